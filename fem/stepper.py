"""One step in time with TR-BDF2: second order, L-stable, and with its own error estimate.

Each step is a trapezoidal stage and then a BDF2 stage, which share one matrix. A reduced basis
predicts each stage, so that one correction from the full equations is usually enough.
"""

from dataclasses import dataclass

import numpy as np

from thermoprobe.core.arrays import Array, Real
from thermoprobe.fem.equations import Equations
from thermoprobe.fem.iteration import converge
from thermoprobe.fem.reduced_basis import ReducedBasis
from thermoprobe.fem.steady import correction

# Where the first stage ends, and the weights of a stage's own rate and of the earlier rates.
_STAGE = 2 - np.sqrt(2)
_OWN = _STAGE / 2
_EARLIER = (1 - _OWN) / 2
# The three rates' weights, less those of the third-order rule on the same stages.
_ERROR_WEIGHTS = ((4 * _EARLIER - 1) / 3, -1 / 3, 2 * _OWN / 3)


@dataclass(frozen=True)
class Step:
    """The fields at a step's start, at its inner stage and at its end."""

    times: tuple[float, float, float]
    fields: tuple[Array, Array, Array]
    # At the end.
    rate: Array

    def weights(self, time: Real) -> tuple[Real, Real, Real]:
        """Of the three fields, for the parabola through them."""
        a, b, c = self.times
        return (
            (time - b) * (time - c) / ((a - b) * (a - c)),
            (time - a) * (time - c) / ((b - a) * (b - c)),
            (time - a) * (time - b) / ((c - a) * (c - b)),
        )

    def at(self, time: float) -> Array:
        (a, b, c), (first, inner, last) = self.weights(time), self.fields
        return a * first + b * inner + c * last


def largest(error: Array) -> float:
    return float(np.abs(error).max())


class Stepper:
    # A step aims at this share of the size that would just meet the tolerance. A new size costs a
    # new matrix, so it grows only by a factor between these two.
    safety, worth_growing, most_growth = 0.85, 2.5, 8.0

    def __init__(self, equations: Equations, tolerance: float) -> None:
        self._equations, self._tolerance = equations, tolerance
        # That of the matrix in hand.
        self._inertia = 0.0
        self._basis = ReducedBasis()
        # Whether it came nearer to the last stage than the plain guess, as after a kink it may not.
        self._trusts_basis = False

    def attempt(
        self, field: Array, rate: Array | None, time: float, end: float
    ) -> tuple[Step, Array]:
        """One step, and the error that it adds."""
        if rate is None:
            return self._first(field, time, end)
        size = end - time
        own, inner_time = _OWN * size, time + _STAGE * size
        base = field + own * rate
        inner, inner_rate = self._stage(base, base + own * rate, inner_time, own)
        base = field + _EARLIER * size * (rate + inner_rate)
        guess = base + own * (rate + (inner_rate - rate) / _STAGE)
        last, last_rate = self._stage(base, guess, end, own)
        a, b, c = _ERROR_WEIGHTS
        error = size * (a * rate + b * inner_rate + c * last_rate)
        step = Step((time, inner_time, end), (field, inner, last), last_rate)
        return step, error

    def _first(self, field: Array, time: float, end: float) -> tuple[Step, Array]:
        """With no rate to start from: the L-stable SDIRK2 rule, which has the same matrix."""
        size = end - time
        own = _OWN * size
        inner, inner_rate = self._stage(field, field, time + own, own)
        base = field + (size - own) * inner_rate
        last, last_rate = self._stage(base, inner, end, own)
        step = Step((time, time + own, end), (field, inner, last), last_rate)
        return step, own * (last_rate - inner_rate)

    def _stage(self, base: Array, guess: Array, time: float, own: float) -> tuple[Array, Array]:
        """The field that equals `base` plus `own` times its rate, and that rate."""
        equations = self._equations

        def linearise(field: Array) -> None:
            equations.linearise(field, time, 1 / own)
            self._inertia = 1 / own

        predicted = self._basis.predict(base, own)
        start = predicted if self._trusts_basis else guess
        # So it stays if this stage fails.
        self._trusts_basis = False
        field = converge(
            lambda field: correction(equations, field, time, (field - base) / own),
            linearise,
            equations.hold(start, time),
            self._tolerance,
            prepared=0.8 < self._inertia * own < 1.25,
            most_iterations=60 if equations.is_coupled else 20,
            is_coupled=lambda: equations.is_coupled,
        )
        self._trusts_basis = largest(predicted - field) < largest(guess - field)
        self._basis.add(field, rate := (field - base) / own)
        return field, rate

    def lasting(self, error: Array, field: Array) -> Array:
        """The estimate without the fast modes, which the step damps and it overstates."""
        equations = self._equations
        storage = self._inertia * equations.capacity(field) * equations.space.in_cells(error)
        return equations.linear.solve(equations.space.outflow(0.0, field, storage))
