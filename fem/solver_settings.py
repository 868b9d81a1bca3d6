"""What PETSc's solvers are told."""

import itertools
from collections.abc import Mapping
from typing import Any

from thermoprobe.core.errors import SolveError
from thermoprobe.fem.runtime import PETSc
from thermoprobe.fem.space import Space

# Below this many, the search for the best ordering takes longer than it saves.
_QUICK_ORDERING_LIMIT = 20_000
MULTIGRID = {
    "ksp_type": "cg",
    "ksp_norm_type": "natural",
    # Callers iterate on the true residual, so one Krylov solve need not go far.
    "ksp_rtol": 1e-2,
    "ksp_atol": 0.0,
    "ksp_max_it": 1000,
    "pc_type": "hypre",
    # Swept cells are long, so only the strongest links should guide the coarsening.
    "pc_hypre_boomeramg_strong_threshold": 0.7,
    "pc_hypre_boomeramg_coarsen_type": "Falgout",
    "pc_hypre_boomeramg_interp_type": "classical",
    "pc_hypre_boomeramg_P_max": 4,
    "pc_hypre_boomeramg_max_row_sum": 1.0,
    # One sweep each way would be cheaper, but is not symmetric where the coarsening stalls, as
    # it does for short time steps.
    "pc_hypre_boomeramg_relax_type_down": "l1scaled-SOR/Jacobi",
    "pc_hypre_boomeramg_relax_type_up": "l1scaled-SOR/Jacobi",
    "pc_hypre_boomeramg_no_CF": True,
}
_serial_numbers = itertools.count()


def cholesky(space: Space, is_tied: bool) -> dict[str, Any]:
    alone = space.comm.size == 1 and PETSc.Sys.hasExternalPackage("cholmod")
    settings: dict[str, Any] = {"ksp_type": "preonly", "pc_type": "cholesky"}
    settings["pc_factor_mat_solver_type"] = "cholmod" if alone else "mumps"
    # Ties join points that the dissection took to be apart.
    if alone and space.is_dissected and not is_tied:
        settings |= {"pc_factor_mat_ordering_type": "natural", "mat_cholmod_nmethods": 1}
    elif alone and space.size < _QUICK_ORDERING_LIMIT:
        settings["mat_cholmod_nmethods"] = 2
    return settings


def configure(solver: Any, settings: Mapping[str, Any]) -> None:
    """PETSc's options are global, so each solver has its own prefix and leaves none behind."""
    solver.setOptionsPrefix(prefix := f"thermoprobe{next(_serial_numbers)}_")
    options = PETSc.Options(prefix)
    try:
        for name, value in settings.items():
            options[name] = value
        solver.setFromOptions()
        solver.setUp()
    except PETSc.Error as error:
        raise failure(error.ierr) from None
    finally:
        for name in settings:
            del options[name]


def failure(code: int) -> SolveError:
    return SolveError(
        f"The linear solver failed (PETSc code {code}). Check that conductivities are positive, "
        "that heat can leave every part, and that there is memory to spare.",
        flag="not converged",
    )
