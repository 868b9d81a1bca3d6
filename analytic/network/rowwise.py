"""Gauss elimination for a chain of nodes at many points, one entry of the matrix at a time.

Each entry is a row with one value a point. Such a row stays in the processor's cache, which a whole
band does not, and the band's zeros cost nothing. Heat flow needs no pivoting.
"""

from collections.abc import Iterable

import numpy as np

from thermoprobe.core.arrays import Array, Indices
from thermoprobe.probes.inverse import require_converged

# With more ties than this at a node, the count of calls outweighs the gain.
_MOST_TIES = 2
# From this many points on, a call for each row is quicker than copying the rows into their order.
LONG_ROWS = 1500

# For each node in its turn, the nodes after it that it is tied to.
Plan = list[tuple[int, list[int]]]
_Entries = dict[tuple[int, int], Array]


def plan_of(size: int, rows: Indices, columns: Indices) -> Plan | None:
    """For a matrix with these entries; None if it is no chain. The least tied node goes first."""
    ties: dict[int, set[int]] = {node: set() for node in range(size)}
    for row, column in zip(rows.tolist(), columns.tolist(), strict=True):
        if row != column:
            ties[row].add(column)
            ties[column].add(row)
    plan = []
    while ties:
        node = min(ties, key=lambda each: len(ties[each]))
        if len(later := ties.pop(node)) > _MOST_TIES:
            return None
        plan.append((node, sorted(later)))
        for other in later:
            ties[other] = (ties[other] | later) - {node, other}
    return plan


def sums(shape: tuple[int, int], losses: Iterable[tuple[int, int, Array]]) -> Array:
    """`losses` has each one's row, the row that gets its opposite or -1, and its values."""
    total = np.zeros(shape)
    rows = list(total)
    for row, opposite, values in losses:
        rows[row] += values
        if opposite >= 0:
            rows[opposite] -= values
    return total


class Factors:
    """`slopes` has each one's row, the row that gets its opposite or -1, its column and its values.

    No row that it is given is written to.
    """

    def __init__(self, plan: Plan, slopes: Iterable[tuple[int, int, int, Array]]) -> None:
        entries: _Entries = {}
        for row, opposite, column, values in slopes:
            known = entries.get((row, column))
            entries[row, column] = values if known is None else known + values
            if opposite >= 0:
                known = entries.get((opposite, column))
                entries[opposite, column] = -values if known is None else known - values
        zero = np.zeros(1)
        # A pivot is kept as its inverse, and the entries below it over it.
        with np.errstate(divide="ignore", invalid="ignore"):
            check: Array = zero
            for node, later in plan:
                pivot = entries.get((node, node), zero)
                entries[node, node] = inverse = 1 / pivot
                check = check + pivot * inverse
                for row in later:
                    entries[row, node] = share = entries.get((row, node), zero) * inverse
                    for column in later:
                        passed = share * entries.setdefault((node, column), zero)
                        entries[row, column] = entries.get((row, column), zero) - passed
        require_converged(np.isfinite(check))
        self._plan, self._entries = plan, entries

    def solve(self, right: Array, transposed: bool = False) -> Array:
        solution, entries = right.copy(), self._entries
        x = list(solution)
        for node, later in self._plan:
            if transposed:
                x[node] *= entries[node, node]
            for other in later:
                x[other] -= entries[(node, other) if transposed else (other, node)] * x[node]
        for node, later in reversed(self._plan):
            for other in later:
                x[node] -= entries[(other, node) if transposed else (node, other)] * x[other]
            if not transposed:
                x[node] *= entries[node, node]
        return solution
