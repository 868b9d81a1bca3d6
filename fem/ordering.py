"""An order of a mesh's points in which a Cholesky factor stays sparse."""

import numpy as np

from thermoprobe.core.arrays import Indices
from thermoprobe.core.mesh import TETRAHEDRON_EDGES, Mesh
from thermoprobe.fem.quadrature import degree_of
from thermoprobe.fem.runtime import MPI, PETSc


def dissection_order(mesh: Mesh) -> Indices:
    """Nested dissection of the corners alone, which are a seventh of a quadratic mesh's points.

    A mid-node belongs to a separator only if both ends of its edge do. So it goes just before the
    earlier end, and the factor is nearly as sparse as from dissecting all the points.
    """
    corners = _dissected_corners(mesh)
    place = np.zeros(len(mesh.points))
    place[corners] = np.arange(len(corners))
    if degree_of(mesh) == 2:
        first, second = (place[mesh.cells[:, end]] for end in np.transpose(TETRAHEDRON_EDGES))
        earlier, later = np.minimum(first, second), np.maximum(first, second)
        place[mesh.cells[:, 4:]] = earlier - 1 + later / len(corners)
    return np.argsort(place, kind="stable")


def _dissected_corners(mesh: Mesh) -> Indices:
    is_corner = np.zeros(len(mesh.points), dtype=bool)
    is_corner[mesh.cells[:, :4]] = True
    number, count = np.cumsum(is_corner) - 1, np.count_nonzero(is_corner)
    across = (np.hstack([one[:, :3], other[:, :3]]) for one, other in mesh.contacts.values())
    groups = [number[corners] for corners in (mesh.cells[:, :4], *across)]
    links = np.sort(np.concatenate([(g[:, :, None] * count + g[:, None]).ravel() for g in groups]))
    links = links[np.r_[True, links[1:] != links[:-1]]]
    starts = np.searchsorted(links, count * np.arange(count + 1))
    rows = (starts.astype(PETSc.IntType), (links % count).astype(PETSc.IntType))
    graph = PETSc.Mat().createAIJ((count, count), csr=rows, comm=MPI.COMM_SELF)
    orders = graph.getOrdering("metisnd" if PETSc.Sys.hasExternalPackage("metis") else "nd")
    corners = np.flatnonzero(is_corner)[orders[0].indices]
    for item in (*orders, graph):
        item.destroy()
    return corners
