name: thermoprobe
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - fenics-dolfinx=0.11
  # With BLIS, which may be chosen otherwise, a factorisation takes 3 times as long.
  - libblas=*=*openblas
  - mpich
  - petsc4py
  - python-gmsh=4.15
  - pip
