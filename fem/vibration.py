"""The natural frequencies of an elastic solid, by DOLFINx and SLEPc."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
import ufl
from basix.ufl import element
from scipy import sparse

from thermoprobe.core.arrays import Array, Indices
from thermoprobe.core.errors import SolveError
from thermoprobe.core.mesh import Mesh
from thermoprobe.fem.dolfinx_runtime import dolfinx
from thermoprobe.fem.forms import compile_form, geometry_element
from thermoprobe.fem.quadrature import basix_order, degree_of
from thermoprobe.fem.runtime import MPI, PETSc


@dataclass(frozen=True)
class ElasticSolid:
    """Isotropic and linear, in SI."""

    elastic_modulus: float
    poisson_ratio: float
    density: float

    @property
    def lame_constants(self) -> tuple[float, float]:
        shear = self.elastic_modulus / (2 * (1 + self.poisson_ratio))
        return 2 * shear * self.poisson_ratio / (1 - 2 * self.poisson_ratio), shear


@dataclass(frozen=True)
class VibrationProblem:
    mesh: Mesh
    # By region.
    solids: Mapping[str, ElasticSolid]
    # The faces that cannot move. They must hold the body in every direction.
    clamped: tuple[str, ...]
    # By face, the one axis along which it cannot move, as on a plane of symmetry.
    sliding: Mapping[str, int] = field(default_factory=dict)


def natural_frequencies(problem: VibrationProblem, count: int = 1) -> Array:
    """The lowest ones, in Hz. Each process solves the whole."""
    mesh = problem.mesh
    if mesh.contacts or not problem.clamped:
        raise SolveError("A vibrating body needs a clamped face, and parts that are bonded.")
    # In units of the body's size and of its stiffest solid, so that tolerances mean the same.
    size = float(np.ptp(mesh.points, axis=0).max())
    stiffest = max(problem.solids.values(), key=lambda solid: solid.elastic_modulus)
    stiffness, mass, point_of_node = _assemble(problem, size, stiffest)
    is_free = np.ones((len(mesh.points), 3), dtype=bool)
    for face in problem.clamped:
        is_free[mesh.faces[face]] = False
    for face, axis in problem.sliding.items():
        is_free[mesh.faces[face], axis] = False
    free = np.flatnonzero(is_free[point_of_node])
    squares = _lowest_eigenvalues(stiffness[free][:, free], mass[free][:, free], count)
    return np.sqrt(squares * stiffest.elastic_modulus / stiffest.density) / (2 * np.pi * size)


@cache
def _compiled(degree: int) -> tuple[Any, Any, Any, Any]:
    """The displacement's element, the solid's coefficient, and the stiffness and mass forms."""
    domain = ufl.Mesh(geometry_element(degree))
    vector = element("Lagrange", "tetrahedron", degree, shape=(3,))
    space = ufl.FunctionSpace(domain, vector)
    solid = ufl.Coefficient(ufl.FunctionSpace(domain, element("DG", "tetrahedron", 0, shape=(3,))))
    first, shear, density = (solid[n] for n in range(3))
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    dx = ufl.dx(domain, degree=2 * degree)
    strains = ufl.inner(ufl.sym(ufl.grad(u)), ufl.sym(ufl.grad(v)))
    stiffness = (first * ufl.div(u) * ufl.div(v) + 2 * shear * strains) * dx
    return vector, solid, compile_form(stiffness), compile_form(density * ufl.inner(u, v) * dx)


def _assemble(
    problem: VibrationProblem, size: float, unit: ElasticSolid
) -> tuple[Any, Any, Indices]:
    """The stiffness and the mass, with three rows for each node, and each node's point."""
    mesh, degree, fem = problem.mesh, degree_of(problem.mesh), dolfinx.fem
    vector, coefficient, *forms = _compiled(degree)
    nodes = mesh.cells[:, basix_order(3, degree)].astype(np.int64)
    shape = ufl.Mesh(geometry_element(degree))
    domain = dolfinx.mesh.create_mesh(MPI.COMM_SELF, nodes, shape, mesh.points / size)
    order = np.asarray(domain.topology.original_cell_index)
    space = fem.functionspace(domain, vector)
    point_of_node = np.empty(len(mesh.points), dtype=np.intp)
    point_of_node[space.dofmap.list] = nodes[order]

    in_cells = np.empty((len(mesh.cells), 3))
    for region, cells in mesh.regions.items():
        solid = problem.solids[region]
        moduli = np.divide(solid.lame_constants, unit.elastic_modulus)
        in_cells[cells] = *moduli, solid.density / unit.density
    solids = fem.Function(fem.functionspace(domain, coefficient.ufl_element()))
    solids.x.array.reshape(-1, 3)[solids.function_space.dofmap.list[:, 0]] = in_cells[order]

    def matrix(form: Any) -> Any:
        bound = fem.create_form(form, [space, space], domain, {}, {coefficient: solids}, {})
        return sparse.csr_matrix(fem.assemble_matrix(bound).to_scipy().tocsr(), copy=True)

    return matrix(forms[0]), matrix(forms[1]), point_of_node


def _lowest_eigenvalues(stiffness: Any, mass: Any, count: int) -> Array:
    from slepc4py import SLEPc

    def in_petsc(matrix: Any) -> Any:
        matrix.sort_indices()
        rows = matrix.indptr.astype(PETSc.IntType), matrix.indices.astype(PETSc.IntType)
        return PETSc.Mat().createAIJ(matrix.shape, csr=(*rows, matrix.data), comm=MPI.COMM_SELF)

    operators, solver = (in_petsc(stiffness), in_petsc(mass)), SLEPc.EPS().create(MPI.COMM_SELF)
    try:
        solver.setOperators(*operators)
        solver.setProblemType(SLEPc.EPS.ProblemType.GHEP)
        solver.setDimensions(count)
        # Shifted to 0 and inverted, the lowest modes are the first to converge.
        solver.setTarget(0.0)
        solver.setWhichEigenpairs(SLEPc.EPS.Which.TARGET_MAGNITUDE)
        solver.getST().setType(SLEPc.ST.Type.SINVERT)
        factorisation = solver.getST().getKSP().getPC()
        factorisation.setType("cholesky")
        factorisation.setFactorSolverType("mumps")
        solver.solve()
        if solver.getConverged() < count:
            raise SolveError(f"Only {solver.getConverged()} of {count} modes converged.")
        return np.sort([solver.getEigenvalue(n).real for n in range(count)])
    finally:
        for each in (solver, *operators):
            each.destroy()
