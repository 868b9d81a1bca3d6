"""Solves a stage in time among the last few, without a residual or a linear solve.

Each solved stage is a snapshot: a field, and the rate that the full nonlinear equations give it.
A blend of snapshots has nearly that blend of their rates, so the stage's equation can be solved
among the blends, by least squares.
"""

import numpy as np

from thermoprobe.core.arrays import Array


class ReducedBasis:
    """Keeps `size` changes between snapshots. Those below `noise` degrees count for little."""

    def __init__(self, size: int = 7, noise: float = 0.0) -> None:
        self._size, self._noise, self._count = size, noise, 0
        self._last: tuple[Array, Array] | None = None
        self._fields = self._rates = np.empty((size, 0))
        # The products of the changes with each other: fields, field and rate, and rates.
        self._products = np.zeros((3, size, size))

    @property
    def is_empty(self) -> bool:
        return not self._count

    def add(self, field: Array, rate: Array) -> None:
        last, self._last = self._last, (field, rate)
        if last is None:
            self._fields, self._rates = np.zeros((2, self._size, len(field)))
            return
        row, self._count = self._count % self._size, self._count + 1
        fields, rates, (of_fields, mixed, of_rates) = self._fields, self._rates, self._products
        fields[row], rates[row] = field - last[0], rate - last[1]
        of_fields[row] = of_fields[:, row] = fields @ fields[row]
        mixed[row] = mixed[:, row] = fields @ rates[row] + rates @ fields[row]
        of_rates[row] = of_rates[:, row] = rates @ rates[row]

    def predict(self, base: Array, own: float) -> Array:
        """The blend that comes nearest to `base` plus `own` times its rate."""
        return self.solve(base, own)[0] if self._count else base

    def solve(self, base: Array, own: float) -> tuple[Array, Array]:
        """That blend, and the part of `base` that it leaves unexplained."""
        assert self._last is not None
        field, rate = self._last
        change, left = self.response(base - field + own * rate, own)
        return field + change, left

    def response(self, change: Array, own: float) -> tuple[Array, Array]:
        """How a stage's field follows a change of its base, and the part left unexplained."""
        of_fields, mixed, of_rates = self._products
        products = of_fields - own * mixed + own**2 * of_rates
        products += self._noise**2 * len(change) * np.eye(self._size)
        wanted = self._fields @ change - own * (self._rates @ change)
        shares = np.linalg.lstsq(products, wanted, rcond=1e-14)[0]
        response = shares @ self._fields
        return response, change - response + own * (shares @ self._rates)
