"""Sums a network's terms into a vector and a banded matrix for each point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from thermoprobe.analytic.network import banded, rowwise
from thermoprobe.analytic.network.joining import joined, stacked
from thermoprobe.analytic.network.terms import Mass, Network, Term
from thermoprobe.core.arrays import Array, Indices, Real

# From this many points on, a chain of nodes is eliminated entry by entry.
_MANY_POINTS = 64


class _Adder:
    """Adds item i into row `targets[i]`, and takes it from row `opposites[i]` unless that is -1."""

    def __init__(self, size: int, targets: Indices, opposites: Indices | None = None) -> None:
        self._size, self._count = size, targets.size
        opposites = targets[:0] if opposites is None else opposites
        paired = np.flatnonzero(opposites >= 0)
        self._targets = np.concatenate([targets, opposites[paired]])
        self._items = np.concatenate([np.arange(targets.size), paired])
        self._signs = np.repeat([1.0, -1.0], [targets.size, paired.size])

    @cached_property
    def _matrix(self) -> sparse.csr_array:
        entries = self._signs, (self._targets, self._items)
        return sparse.csr_array(entries, (self._size, self._count))

    def __call__(self, items: Array) -> Array:
        if items.shape[1] > 1:
            return np.asarray(self._matrix @ items)
        sums = np.bincount(self._targets, self._signs * items.take(self._items), self._size)
        return np.asarray(sums[:, None], float)


class _Layout:
    """The order of nodes that keeps the band narrow, and where each loss and each slope goes."""

    def __init__(self, size: int, losses: Indices, slopes: Indices) -> None:
        rows, opposites, columns = slopes
        self.nodal, self.by_row = _Adder(size, *losses), _Adder(size, rows, opposites)
        is_paired = opposites >= 0
        ties = np.append(rows, opposites[is_paired]), np.append(columns, columns[is_paired])
        graph = sparse.csr_array((np.ones(ties[0].size), ties), (size, size))
        self.order = reverse_cuthill_mckee(graph).astype(np.intp)
        self.place = place = np.argsort(self.order)
        width = int(np.abs(place[ties[0]] - place[ties[1]]).max())

        def into(length: int, stride: int, offset: int) -> _Adder:
            own, other = (place[columns] * stride + offset + place[r] for r in (rows, opposites))
            return _Adder(size * length, own, np.where(is_paired, other, -1))

        self.band = into(2 * width + 1, 2 * width, width)
        # Radiation can make the band wider than the matrix.
        self.full = into(size, size, 0) if 2 * width >= size else None
        self.losses, self.slopes, self._ties = losses, slopes, ties

    @cached_property
    def plan(self) -> rowwise.Plan | None:
        return rowwise.plan_of(self.order.size, *self._ties)


@lru_cache(maxsize=32)
def _layout_of(size: int, losses: bytes, slopes: bytes) -> _Layout:
    """Probes of one construction share their pattern, whatever their sizes and conditions."""
    by_loss, by_slope = (np.frombuffer(pattern, np.intp) for pattern in (losses, slopes))
    return _Layout(size, by_loss.reshape(2, -1), by_slope.reshape(3, -1))


@dataclass(frozen=True)
class BandFactors:
    """A matrix ready to solve with, in the network's own order of nodes."""

    reordered: banded.Factors
    # The node at each place of that matrix, and the place of each node.
    order: Indices
    place: Indices

    def solve(self, right: Array, transposed: bool = False) -> Array:
        solution = self.reordered.solve(right.take(self.order, axis=0), transposed)
        return solution.take(self.place, axis=0)


Factors = BandFactors | rowwise.Factors


class Algebra:
    """Its `terms` are the network's, with those of one law joined."""

    def __init__(self, network: Network) -> None:
        self.size, self.terms = network.size, joined(network.terms)
        self._masses = network.masses
        nodes, rows = [term.nodes for term in self.terms], [term.rows for term in self.terms]
        self._node_counts, self._entry_counts = [n.size for n in nodes], [r.size for r in rows]
        receivers, opposites = [], []
        for term, count, entries in zip(
            self.terms, self._node_counts, self._entry_counts, strict=True
        ):
            if term.receivers is None:
                opposites.append(np.full(entries, -1))
                receivers.append(opposites[-1][:count])
            else:
                opposites += [term.receivers] * (entries // max(count, 1))
                receivers.append(term.receivers)
        self._columns = np.concatenate([term.columns for term in self.terms], dtype=np.intp)
        losses = np.concatenate([*nodes, *receivers], dtype=np.intp)
        slopes = np.concatenate([*rows, *opposites, self._columns], dtype=np.intp)
        self._layout = _layout_of(self.size, losses.tobytes(), slopes.tobytes())

    def by_node(self, losses: Sequence[Real], points: int) -> Array:
        """The sum at each node of one value from each term."""
        if points < rowwise.LONG_ROWS:
            return self._layout.nodal(stacked(losses, self._node_counts, points))
        values = _rows(losses, self._node_counts, points)
        return rowwise.sums(
            (self.size, points), zip(*self._layout.losses.tolist(), values, strict=True)
        )

    def loss(self, temperature: Array, boundary: object) -> Array:
        """The heat that leaves each node."""
        losses = [term.loss(temperature, boundary) for term in self.terms]
        return self.by_node(losses, temperature.shape[1])

    def capacities(self, temperature: Array) -> Array:
        """Each node's, in J/K."""
        masses, nodal = self._storage
        each = [mass.volume * mass.heat_capacity(temperature[mass.nodes]) for mass in masses]
        return nodal(stacked(each, [mass.nodes.size for mass in masses], temperature.shape[1]))

    @cached_property
    def _storage(self) -> tuple[list[Mass], _Adder]:
        masses = joined(self._masses)
        return masses, _Adder(self.size, np.concatenate([mass.nodes for mass in masses]))

    def entries(self, slopes: Sequence[Real], points: int) -> Array:
        """The slopes of all terms end to end, from one value for each term."""
        return stacked(slopes, self._entry_counts, points)

    def product(self, entries: Array, vector: Array) -> Array:
        return self._layout.by_row(entries * vector.take(self._columns, axis=0))

    def factorised(self, slopes: Sequence[Real], points: int) -> Factors:
        if points < _MANY_POINTS or (plan := self._layout.plan) is None:
            return self.factors_of(self.entries(slopes, points))
        values = _rows(slopes, self._entry_counts, points)
        return rowwise.Factors(plan, zip(*self._layout.slopes.tolist(), values, strict=True))

    def factors_of(self, entries: Array, diagonal: Array | None = None) -> BandFactors:
        """Of the matrix with these entries, and with `diagonal` added."""
        layout, points = self._layout, entries.shape[1]
        if points == 1 and layout.full is not None:
            flat = layout.full(entries)
            if diagonal is not None:
                flat[:: self.size + 1] += diagonal[layout.order]
            matrix = banded.Full(flat.reshape(self.size, -1).T)
            return BandFactors(matrix, layout.order, layout.place)
        band = layout.band(entries).reshape(self.size, -1, points)
        if diagonal is not None:
            band[:, band.shape[1] // 2] += diagonal[layout.order]
        return BandFactors(banded.factorise(band), layout.order, layout.place)


def _rows(values: Sequence[Real], counts: Sequence[int], points: int) -> Iterator[Array]:
    """The rows that `stacked` would have, without copying them."""
    for value, count in zip(values, counts, strict=True):
        is_whole = isinstance(value, np.ndarray) and value.shape == (count, points)
        yield from np.asarray(value) if is_whole else np.broadcast_to(value, (count, points))


def changes(
    terms: Sequence[Term], losses: Sequence[Real], temperature: Array, boundary: object
) -> list[Real]:
    """How each term's loss differs under another boundary."""
    pairs = zip(terms, losses, strict=True)
    return [t.loss(temperature, boundary) - loss if t.follows_fluid else 0.0 for t, loss in pairs]
