"""Where the entries of the cells' symmetric matrices go in the whole matrix."""

import numpy as np

from thermoprobe.core.arrays import Array, Indices

# A matrix in CSR: where each row starts, the columns and the values.
Rows = tuple[Indices, Indices, Array]


class Sparsity:
    """`cells` has the row of each node. Only the rows in `wanted` are made."""

    def __init__(self, cells: Indices, size: int, wanted: range) -> None:
        by_node, bits = np.ascontiguousarray(cells.T, np.int64), size.bit_length()
        pairs = np.transpose(np.triu_indices(len(by_node)))
        by_pair = np.empty((len(pairs), len(cells)), dtype=np.int64)
        for key, (first, second) in zip(by_pair, pairs, strict=True):
            one, other = by_node[first], by_node[second]
            key[:] = (np.minimum(one, other) << bits) | np.maximum(one, other)
        keys = by_pair.ravel()
        order = _sort(keys)
        is_new = np.r_[True, keys[1:] != keys[:-1]]
        # Each entry of a cell adds to one of the distinct entries on or above the diagonal.
        self._entry_of = np.empty(len(keys), dtype=np.int32)
        self._entry_of[order] = np.cumsum(is_new, dtype=np.int32) - 1
        upper, mask = np.compress(is_new, keys), (1 << bits) - 1
        rows, columns = upper >> bits, upper & mask
        mirrored = np.flatnonzero(rows != columns)
        order = _sort(keys := np.r_[upper, ((columns << bits) | rows)[mirrored]])
        starts = np.searchsorted(keys, np.arange(wanted.start, wanted.stop + 1) << bits)
        own = slice(starts[0], starts[-1])
        self._sources = np.r_[: len(upper), mirrored].astype(np.int32).take(order[own])
        self._starts, self._columns = starts - starts[0], keys[own].astype(np.int32) & mask

    def summed(self, local: Array) -> Rows:
        """`local` has a row for each pair of `np.triu_indices`, and a column for each cell."""
        upper = np.bincount(self._entry_of, local.ravel())
        return self._starts, self._columns, upper.take(self._sources)


def _sort(keys: Indices) -> Indices:
    """Sorts in place, and says where each was. With both in one number, this beats `argsort`."""
    bits = len(keys).bit_length()
    assert int(keys.max()).bit_length() + bits < 64
    keys <<= bits
    keys |= (order := np.arange(len(keys)))
    keys.sort()
    np.bitwise_and(keys, (1 << bits) - 1, out=order)
    keys >>= bits
    return order
