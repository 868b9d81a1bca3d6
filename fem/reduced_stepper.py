"""Steps under constant loads, where one factorisation serves steps of many sizes.

A correction by the matrix of another step size does not solve a stage, but it does give a field
and a rate that belong together. That snapshot joins the reduced basis, in which the stage is then
solved. This is a rational Krylov method, enriched until the full equations have nothing to add.
"""

import numpy as np

from thermoprobe.core.arrays import Array
from thermoprobe.fem.equations import Equations
from thermoprobe.fem.reduced_basis import ReducedBasis
from thermoprobe.fem.steady import correction
from thermoprobe.fem.stepper import Step, Stepper, largest

_BASIS_SIZE = 14
# How far a snapshot may be off, as a share of a stage's tolerance. With a tenth of this, the
# blends amplify the snapshots' errors wherever the equations are far from linear.
_NOISE = 0.1
# A matrix is made for a longer step than the present one, since steps grow. It suits those that
# are within a factor of its own.
_AHEAD, _SUITS_WITHIN = 2.4, 2.5
_MOST_CORRECTIONS = 6


class ReducedStepper(Stepper):
    # A new size is free, so the steps grow smoothly.
    safety, worth_growing, most_growth = 0.8, 1.05, 2.0

    def __init__(self, equations: Equations, tolerance: float) -> None:
        super().__init__(equations, tolerance)
        self._basis = ReducedBasis(_BASIS_SIZE, _NOISE * tolerance)
        # The weight of the last stage's own rate.
        self._own = 0.0

    def attempt(
        self, field: Array, rate: Array | None, time: float, end: float
    ) -> tuple[Step, Array]:
        """The step ends without its estimated error, which makes it of third order."""
        step, error = super().attempt(field, rate, time, end)
        if rate is None:
            return step, error
        # Filtered only once, the fastest modes would grow from step to step.
        once, _ = self._basis.response(error, self._own)
        twice, left = self._basis.response(once, self._own)
        first, inner, last = step.fields
        last = self._equations.hold(last - twice, end)
        rate = step.rate - (twice + left - once) / self._own
        return Step(step.times, (first, inner, last), rate), error

    def _stage(self, base: Array, guess: Array, time: float, own: float) -> tuple[Array, Array]:
        self._own = own
        if not self._basis.is_empty:
            if (field := self._enriched(base, time, own)) is not None:
                return field, (field - base) / own
            # Newton's method takes over, with a new matrix and a new basis.
            self._inertia, self._trusts_basis = 0.0, False
            self._basis = ReducedBasis(_BASIS_SIZE, _NOISE * self._tolerance)
        return super()._stage(base, guess, time, own)

    def _enriched(self, base: Array, time: float, own: float) -> Array | None:
        """The stage's field, unless the corrections do not die away."""
        equations, last = self._equations, np.inf
        field = equations.hold(self._basis.predict(base, own), time)
        for count in range(_MOST_CORRECTIONS):
            # Even a matrix that does not suit is tried once.
            is_suited = 1 / _SUITS_WITHIN < self._inertia * own < _SUITS_WITHIN
            if not self._inertia or (count and not is_suited):
                self._inertia, last = 1 / (_AHEAD * own), np.inf
                equations.linearise(field, time, self._inertia)
            rate = (field - base) / own
            change = correction(equations, field, time, rate)
            if not (size := largest(change)) < 2 * last:
                return None
            self._basis.add(field + change, rate + self._inertia * change)
            field, left = self._basis.solve(base, own)
            field, last = equations.hold(field, time), size
            if max(size, largest(left)) <= self._tolerance:
                return field
        return None

    def lasting(self, error: Array, field: Array) -> Array:
        """What the basis cannot explain is kept whole."""
        if abs(self._inertia * self._own - 1) < 1e-6:
            return super().lasting(error, field)
        filtered, left = self._basis.response(error, self._own)
        return filtered + left
