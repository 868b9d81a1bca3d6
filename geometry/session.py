"""A silent Gmsh that is always shut down, and its mesh as arrays."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np

from thermoprobe.core.arrays import Array, Indices, Mask
from thermoprobe.core.errors import InputError, SolveError

# Gmsh's numbers for the quadratic line, triangle and tetrahedron, and its nodes in our order.
_ELEMENTS = {1: (8, [0, 1, 2]), 2: (9, [0, 1, 2, 3, 4, 5]), 3: (11, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8])}
_QUIET: dict[str, float] = {"General.Terminal": 0, "General.NumThreads": 1}
# Gmsh has one state for the whole process.
_LOCK = threading.Lock()
# A mesh that fails its checks is made again with its cells scaled by the next of these.
_ATTEMPTS = (1.0, 0.91, 0.8, 0.68, 0.55, 0.42)
Made = TypeVar("Made")


class MeshingError(SolveError):
    """One attempt at a mesh failed; another with other sizes may not."""


def with_retries(attempt: Callable[[float], Made], subject: str, remedy: str) -> Made:
    for factor in _ATTEMPTS:
        try:
            return attempt(factor)
        except MeshingError as error:
            reason = str(error)
    raise SolveError(f"{subject} could not be meshed ({reason}). {remedy}")


@contextmanager
def gmsh_session(options: dict[str, float]) -> Iterator[Any]:
    import gmsh

    with _LOCK:
        if gmsh.isInitialized():
            raise InputError("Gmsh is in use by this script. Call gmsh.finalize() before solving.")
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            with meshing_errors():
                for name, value in (_QUIET | options).items():
                    gmsh.option.setNumber(name, value)
                yield gmsh
        finally:
            gmsh.finalize()


@contextmanager
def meshing_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        # Gmsh raises the base class itself.
        if type(error) is not Exception:
            raise
        raise MeshingError(f"Gmsh failed: {error}") from None


def points_by_tag(gmsh: Any) -> Array:
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(tags.max(initial=0)) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    return points


def freedom_of(gmsh: Any, count: int) -> Mask:
    """The axes along which each point can move and stay in its volume, or in its plane face."""
    freedom = np.zeros((count, 3), dtype=bool)
    freedom[gmsh.model.mesh.getNodes(3, returnParametricCoord=False)[0]] = True
    for face in gmsh.model.getEntities(2):
        whole = gmsh.model.mesh.getNodes(*face, True, False)[1].reshape(-1, 3)
        if len(whole) and (is_level := np.ptp(whole, axis=0) < 1e-9).any():
            freedom[gmsh.model.mesh.getNodes(*face, False, False)[0]] = ~is_level
    return freedom


def cells_of(gmsh: Any, dimension: int, entity: int) -> Indices:
    kind, order = _ELEMENTS[dimension]
    nodes = gmsh.model.mesh.getElementsByType(kind, entity)[1]
    if not len(nodes):
        raise MeshingError("Gmsh left a part without cells")
    return nodes.astype(np.int64).reshape(-1, len(order))[:, order]
