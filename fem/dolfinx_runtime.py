"""DOLFINx, on the MPI that `runtime` has started. A small mesh is solved without it."""

from thermoprobe.fem import runtime  # noqa: F401, I001

import dolfinx

__all__ = ["dolfinx"]
