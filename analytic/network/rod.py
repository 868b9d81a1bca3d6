"""A length of rod in quadratic elements with Simpson's rule: fourth order, and still a network."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from thermoprobe.analytic.network.joining import stacked
from thermoprobe.analytic.network.terms import Links
from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.core.curve import Curve

_INSIDE = np.array([1e-6, 0.5, 1 - 1e-6])[:, None, None]
# The three links of an element whose area does not vary, over that area by its length.
_EVEN_LINKS = np.array([8 / 3, 8 / 3, -1 / 3])[:, None, None]


@dataclass(frozen=True)
class Rod:
    """What varies along it is given at `stations`, and may jump from one element to the next."""

    # The ends of the elements, of shape (elements + 1, points or 1).
    edges: Array

    @property
    def count(self) -> int:
        """The number of its nodes."""
        return 2 * len(self.edges) - 1

    @cached_property
    def z(self) -> Array:
        """The positions of its nodes."""
        z = np.repeat(self.edges, 2, axis=0)
        return (z[1:] + z[:-1]) / 2

    @cached_property
    def _lengths(self) -> Array:
        return self.edges[1:] - self.edges[:-1]

    @cached_property
    def stations(self) -> Array:
        """The start, middle and end of each element, just inside it: (3, elements, points or 1)."""
        return self.edges[:-1] + _INSIDE * self._lengths

    def between(self, start: Real, end: Real) -> Array:
        """1 for the elements that lie between two of the edges, and 0 for the others."""
        return ((self.stations[1] > start) & (self.stations[1] < end)).astype(float)

    def lumped(self, per_length: Real = 1.0) -> Array:
        """Each node's share of the integral along the rod."""
        start, middle, end = _at_stations(per_length * self._lengths / 6)
        shares = np.zeros((self.count, start.shape[1]))
        shares[1::2] = 4 * middle
        shares[:-1:2] += start
        shares[2::2] += end
        return shares

    def at(self, position: Real) -> Array:
        """1 for the node at a position, and 0 for the others."""
        nearest = np.argmin(np.abs(self.z - position), axis=0)
        return (np.arange(self.count)[:, None] == nearest).astype(float)

    def links(self, nodes: Indices, area: Real, conductivity: Curve) -> Links:
        """Conduction along it."""
        each = area / self._lengths
        if each.ndim == 2:
            shape = (_EVEN_LINKS * each).reshape(-1, each.shape[1])
        else:
            start, middle, end = _at_stations(each / 6)
            shape = np.concatenate(
                [12 * start + 4 * end, 4 * start + 12 * end, 4 * middle - 3 * (start + end)]
            )
        used = shape.any(axis=1)
        first, second = nodes.take(_linked(self.count).compress(used, axis=1))
        return Links(first, second, shape if used.all() else shape[used], conductivity)


@cache
def _linked(count: int) -> Indices:
    """Each link's two ends: across the elements' first halves, second halves and wholes."""
    start, middle, end = (np.arange(0, count - 1, 2) + offset for offset in range(3))
    return np.array([np.r_[start, middle, start], np.r_[middle, end, end]])


def _at_stations(values: Array) -> tuple[Array, Array, Array]:
    """What does not vary within an element lacks the first axis."""
    if values.ndim == 2:
        return values, values, values
    return values[0], values[len(values) // 2], values[-1]


def graded(start: Real, end: Real, elements: int, scale: Real, both_ends: bool = False) -> Array:
    """Edges that spread geometrically from `start`, or from both ends, to follow a disturbance
    that fades over `scale`. Their number is the same for every point of a batch."""
    share = np.arange(elements + 1)[:, None] / elements
    length = end - start
    if not both_ends:
        return np.asarray(start + scale * np.expm1(share * np.log1p(length / scale)))
    inward = scale * np.expm1(2 * np.minimum(share, 1 - share) * np.log1p(length / 2 / scale))
    return np.where(share <= 0.5, start + inward, end - inward)


def rod_through(positions: Sequence[Real], shortest: Real) -> Rod:
    """A rod with an edge at each position. Their order may differ from point to point."""
    rows = [np.array(position, ndmin=2) for position in positions]
    edges = stacked(rows, [len(row) for row in rows], max(row.shape[1] for row in rows))
    edges.sort(axis=0)
    edges = np.concatenate([edges[:1], edges[1:][(edges[1:] - edges[:-1] > shortest).any(axis=1)]])
    lengths = np.maximum(edges[1:] - edges[:-1], shortest)
    return Rod(np.concatenate([edges[:1], edges[0] + lengths.cumsum(axis=0)]))
