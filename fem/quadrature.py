"""Integrals over some triangles or cells of a mesh, of values given at quadrature points."""

from dataclasses import dataclass
from functools import cache

import basix
import numpy as np

from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.core.mesh import TETRAHEDRON_EDGES, TRIANGLE_EDGES, Mesh

# The points of each element (n, k), and its matrix between them (n, k × k).
Entries = tuple[Indices, Array]


@dataclass(frozen=True)
class Quadrature:
    """For n elements with k nodes and q quadrature points each."""

    nodes: Indices  # (n, k)
    shapes: Array  # (q, k)
    weights: Array  # (n, q): shares of area or volume
    position: Array  # (3, n, q)
    point_count: int
    # Of triangles: (3, n, q), on the side from which their corners turn anticlockwise.
    normal: Array | None = None

    def at(self, field: Array) -> Array:
        return field[self.nodes] @ self.shapes.T

    def integral(self, values: Real) -> float:
        return float(np.sum(self.weights * values))

    def means(self, values: Real) -> Array:
        """Over each element."""
        return np.sum(self.weights * values, axis=1) / self.weights.sum(axis=1)

    def load(self, values: Real) -> Array:
        """The integral of the values times each point's shape function."""
        local = (self.weights * values) @ self.shapes
        return np.asarray(np.bincount(self.nodes.ravel(), local.ravel(), self.point_count), float)

    def entries(self, values: Real) -> Entries:
        """The integrals of the values times each product of two shape functions."""
        q, k = self.shapes.shape
        products = (self.shapes[:, :, None] * self.shapes[:, None, :]).reshape(q, k * k)
        return self.nodes, (self.weights * values) @ products


def over_triangles(mesh: Mesh, triangles: Indices) -> Quadrature:
    nodes = np.reshape(triangles, (-1, 3 if degree_of(mesh) == 1 else 6))
    return _quadrature(mesh, nodes.astype(np.intp), dimension=2)


def over_cells(mesh: Mesh, cells: Indices) -> Quadrature:
    return _quadrature(mesh, mesh.cells[cells].astype(np.intp), dimension=3)


def across_contact(mesh: Mesh, one_side: Indices, other_side: Indices) -> Quadrature:
    """Its `at` gives the jump from the other side to the one."""
    side = over_triangles(mesh, one_side)
    nodes, shapes = np.hstack([side.nodes, other_side]), np.hstack([side.shapes, -side.shapes])
    return Quadrature(nodes, shapes, side.weights, side.position, side.point_count)


def degree_of(mesh: Mesh) -> int:
    return 1 if mesh.cells.shape[1] == 4 else 2


def _quadrature(mesh: Mesh, nodes: Indices, dimension: int) -> Quadrature:
    weights, shapes, gradients = reference_rule(dimension, degree_of(mesh))
    coordinates = np.ascontiguousarray(mesh.points.T)[:, nodes]
    # Far from the origin, a small element's size would be lost in rounding.
    offsets = coordinates - coordinates[:, :, :1]
    tangents = [offsets @ gradient.T for gradient in gradients]
    normal = np.cross(tangents[0], tangents[1], axis=0)
    if dimension == 2:
        measure = np.linalg.norm(normal, axis=0)
        unit = normal / np.maximum(measure, 1e-300)
    else:
        measure, unit = np.abs(np.sum(normal * tangents[2], axis=0)), None
    position = coordinates @ shapes.T
    return Quadrature(nodes, shapes, measure * weights, position, len(mesh.points), unit)


@cache
def reference_rule(dimension: int, degree: int) -> tuple[Array, Array, Array]:
    """Weights (q), shape functions (q, k) and their gradients (dimension, q, k).

    The rule is exact for the product of two shape functions, which come in the mesh's order.
    """
    cell = basix.CellType.triangle if dimension == 2 else basix.CellType.tetrahedron
    points, weights = map(np.asarray, basix.make_quadrature(cell, 2 * degree))
    element = basix.create_element(
        basix.ElementFamily.P, cell, degree, basix.LagrangeVariant.equispaced
    )
    table = np.asarray(element.tabulate(1, points))[..., 0]
    table = table[:, :, np.argsort(basix_order(dimension, degree))]
    return weights, table[0], table[1:]


def basix_order(dimension: int, degree: int) -> list[int]:
    """Which of an element's nodes in the mesh each of Basix's nodes is."""
    corners = list(range(dimension + 1))
    if degree == 1:
        return corners
    cell = basix.CellType.triangle if dimension == 2 else basix.CellType.tetrahedron
    edges: tuple[tuple[int, ...], ...] = TRIANGLE_EDGES if dimension == 2 else TETRAHEDRON_EDGES
    return corners + [len(corners) + edges.index(tuple(e)) for e in basix.topology(cell)[1]]
