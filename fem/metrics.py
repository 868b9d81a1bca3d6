"""Conduction in a small mesh, from cell geometry that is worked out once.

DOLFINx finds each curved cell's Jacobian anew in every assembly, which is most of its work. A
solve takes dozens of residuals on one mesh, and a response hundreds.
"""

import numpy as np

from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.fem.quadrature import reference_rule

# So many cells at a time stay in the processor's cache.
_CHUNK = 512
# Where each entry of a symmetric 3 by 3 matrix is among its six distinct ones.
_PAIRS = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2))
_ROWS = ((0, 3, 4), (3, 1, 5), (4, 5, 2))


class Metrics:
    """For each quadrature point: its volume, and that times the reference axes' products."""

    def __init__(self, points: Array, cells: Indices, degree: int) -> None:
        self._cells, self._size = cells, len(points)
        weights, self._shapes, self._gradients = reference_rule(3, degree)
        self._chunks = [slice(start, start + _CHUNK) for start in range(0, len(cells), _CHUNK)]
        self._volumes = np.empty((len(cells), len(weights)))
        self._products = np.empty((len(_PAIRS), *self._volumes.shape))
        for rows in self._chunks:
            coordinates = points.T[:, cells[rows]]
            # Far from the origin, a small cell's size would be lost in rounding.
            offsets = coordinates - coordinates[:, :, :1]
            u, v, w = (offsets @ gradient.T for gradient in self._gradients)
            normals = _cross(v, w), _cross(w, u), _cross(u, v)
            determinant = np.abs(np.sum(u * normals[0], axis=0))
            self._volumes[rows], scale = weights * determinant, weights / determinant
            for product, (a, b) in zip(self._products, _PAIRS, strict=True):
                product[rows] = scale * np.einsum("xnq,xnq->nq", normals[a], normals[b])

    def outflow(self, conductivity: Real, field: Array, storage: Real) -> Array:
        """The integral of conductivity ∇field·∇v + storage v, for each point's shape function v."""
        local = np.zeros(self._cells.shape)
        if np.ndim(storage) or storage:
            local += (self._volumes * storage) @ self._shapes
        if np.ndim(conductivity) or conductivity:
            conductivity = np.broadcast_to(conductivity, self._volumes.shape)
            for rows in self._chunks:
                nodal, products = field[self._cells[rows]], self._products[:, rows]
                # Only differences conduct, and they keep more digits.
                slopes = (nodal - nodal[:, :1]) @ self._gradients.transpose(0, 2, 1)
                slopes *= conductivity[rows]
                for gradient, (a, b, c) in zip(self._gradients, _ROWS, strict=True):
                    flux = products[a] * slopes[0]
                    flux += products[b] * slopes[1]
                    flux += products[c] * slopes[2]
                    local[rows] += flux @ gradient
        return np.asarray(np.bincount(self._cells.ravel(), local.ravel(), self._size), float)

    def cell_matrices(self, conductivity: Real, storage: Real) -> Array:
        """The integral of conductivity ∇u·∇v + storage u v, as [pair of nodes, cell].

        The pairs are those of `np.triu_indices`.
        """
        first, second = np.triu_indices(self._cells.shape[1])
        u, v = self._gradients[:, :, first], self._gradients[:, :, second]
        slopes = [u[a] * v[b] + (a != b) * u[b] * v[a] for a, b in _PAIRS]
        table = np.vstack([*slopes, self._shapes[:, first] * self._shapes[:, second]]).T
        conductivity = np.broadcast_to(conductivity, self._volumes.shape)
        stored, local = self._volumes * storage, np.empty((len(first), len(self._cells)))
        for rows in self._chunks:
            weights = np.hstack([*(self._products[:, rows] * conductivity[rows]), stored[rows]])
            local[:, rows] = table @ weights.T
        return local


def _cross(a: Array, b: Array) -> Array:
    return np.array([a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)])
