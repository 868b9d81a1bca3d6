"""The weak form of conduction in the volume, compiled once for all problems.

Properties enter as values at quadrature points, so no case ever needs a new form.
"""

import fcntl
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import basix.ufl
import ufl

from thermoprobe.core.errors import SolveError
from thermoprobe.fem.dolfinx_runtime import dolfinx
from thermoprobe.fem.runtime import MPI, environment


@dataclass(frozen=True)
class Forms:
    """Compiled forms, and the symbols of their coefficients."""

    # ∫ conductivity ∇u·∇v + storage u v
    matrix: Any
    # ∫ conductivity ∇temperature·∇v + storage v
    vector: Any
    conductivity: Any
    storage: Any
    temperature: Any


def geometry_element(degree: int) -> Any:
    return basix.ufl.element("Lagrange", "tetrahedron", degree, shape=(3,))


@cache
def compiled_forms(degree: int) -> Forms:
    domain = ufl.Mesh(geometry_element(degree))
    nodal = ufl.FunctionSpace(domain, basix.ufl.element("Lagrange", "tetrahedron", degree))
    pointwise = ufl.FunctionSpace(
        domain, basix.ufl.quadrature_element("tetrahedron", degree=2 * degree)
    )
    conductivity, storage = ufl.Coefficient(pointwise), ufl.Coefficient(pointwise)
    temperature = ufl.Coefficient(nodal)
    u, v = ufl.TrialFunction(nodal), ufl.TestFunction(nodal)
    dx = ufl.dx(metadata={"quadrature_degree": 2 * degree})
    matrix = (conductivity * ufl.inner(ufl.grad(u), ufl.grad(v)) + storage * u * v) * dx
    vector = (conductivity * ufl.inner(ufl.grad(temperature), ufl.grad(v)) + storage * v) * dx
    return Forms(compile_form(matrix), compile_form(vector), conductivity, storage, temperature)


def compile_form(form: Any) -> Any:
    # The environment's compiler is beside its Python, whether or not it has been activated.
    path = os.pathsep.join([str(Path(sys.prefix, "bin")), os.environ.get("PATH", os.defpath)])
    with _own_cache() as folder, environment({"PATH": path}):
        options = {"cache_dir": folder, "cffi_extra_compile_args": ["-O3", "-g0"]}
        try:
            return dolfinx.fem.compile_form(MPI.COMM_SELF, form, jit_options=options)
        except Exception as error:
            reason = str(error).strip().partition("\n")[0]
            raise SolveError(
                f"The 3D model's forms did not compile ({reason}). "
                f"Check the C compiler with 'thermoprobe doctor', or remove {folder}."
            ) from error


@contextmanager
def _own_cache() -> Iterator[Path]:
    """The folder of compiled forms, for this process alone.

    FFCx's lock is a file that outlives a killed compile. The system's lock dies with its holder,
    so whatever is unfinished once we have it is stale.
    """
    try:
        root = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        folder = Path(root, "thermoprobe", "forms").absolute()
        folder.mkdir(parents=True, exist_ok=True)
        lock = (folder / "lock").open("a")
    except (OSError, RuntimeError):
        with tempfile.TemporaryDirectory() as scratch:
            yield Path(scratch)
        return
    with lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        for source in folder.glob("*.c"):
            if not source.with_suffix(".c.cached").exists():
                source.unlink()
        yield folder
