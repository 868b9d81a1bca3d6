"""Steps in time with TR-BDF2: second order, L-stable, and with its own error estimate.

Each step is a trapezoidal stage and then a BDF2 stage, which share one matrix. A reduced basis
predicts each stage, so that one correction from the full equations is usually enough.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.errors import SolveError
from thermoprobe.fem.equations import Equations
from thermoprobe.fem.iteration import converge
from thermoprobe.fem.problem import Problem, Snapshot
from thermoprobe.fem.reduced_basis import ReducedBasis
from thermoprobe.fem.runtime import together
from thermoprobe.fem.steady import correction

# Where the first stage ends, and the weights of a stage's own rate and of the earlier rates.
_STAGE = 2 - np.sqrt(2)
_OWN = _STAGE / 2
_EARLIER = (1 - _OWN) / 2
# The three rates' weights, less those of the third-order rule on the same stages.
_ERROR_WEIGHTS = ((4 * _EARLIER - 1) / 3, -1 / 3, 2 * _OWN / 3)

# A new step size costs a new matrix, so it changes only by these factors or more.
_WORTH_GROWING, _WORTH_SHRINKING = 2.5, 1.6
_MOST_GROWTH = 8.0
_SAFETY = 0.85
# A stage is solved to this share of the error that a step may make.
_STAGE_TOLERANCE = 0.1
_MOST_FAILURES = 40
# As shares of the tolerance: the error below which a step grows, and one that is safely within it.
_GROWS_BELOW, _SAFELY_WITHIN = (_SAFETY / _WORTH_GROWING) ** 3, 0.7
_MOST_UNFILTERED = 4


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


def march(
    problem: Problem,
    initial: Real,
    times: Sequence[float] | Array,
    *,
    tolerance: float = 1e-3,
    stops: Iterable[float] = (),
) -> Iterator[Snapshot]:
    """The field at each of the rising `times`, from `initial` at time 0.

    `tolerance` is the error that one step may add at any point, in degrees. Steps choose their
    own size, so name in `stops` every time at which a load has a kink or a jump.
    """
    with together(), Equations(problem) as equations:
        start = equations.hold(initial, 0.0)
        pending = [float(time) for time in reversed(times)]
        ends = sorted({stop for stop in stops if 0 < stop < pending[0]} | {pending[0]})
        first = min((time for time in pending if time > 0), default=1.0)
        if pending[0] <= 0:
            ends = [first]
        for step in steps(equations, start, ends, first / 100, tolerance):
            end, balance = step.times[2], None
            while pending and pending[-1] <= end:
                time = pending.pop()
                balance = balance or equations.balance(step.fields[2], end, step.rate)
                field = equations.hold(step.at(time), time) if time > 0 else start
                yield Snapshot(time, field, balance)
            if not pending:
                return


def _largest(error: Array) -> float:
    return float(np.abs(error).max())


def steps(
    equations: Equations,
    start: Array,
    stops: Iterable[float],
    size: float,
    tolerance: float,
    *,
    norm: Callable[[Array], float] = _largest,
    longest: float = np.inf,
) -> Iterator[Step]:
    """Accepted steps from time 0, the first of about `size`, landing on each of the stops."""
    equations.linear.expect_many_solves()
    stepper = _Stepper(equations, _STAGE_TOLERANCE * tolerance)
    gauge = _ErrorGauge(stepper.lasting, lambda error: norm(error) / tolerance)
    time, field, rate, failures = 0.0, start, None, 0
    for stop in stops:
        while time < stop:
            size = min(size, longest)
            count = np.ceil((stop - time) / size - 1e-6)
            end = stop if count <= 1 else time + ((stop - time) / count if count < 9 else size)
            try:
                step, error = stepper.attempt(field, rate, time, end)
                excess = gauge.excess(step, error)
            except SolveError:
                excess = np.inf
            factor = _SAFETY / max(excess, 1e-9) ** (1 / 3)
            if excess <= 1:
                yield step
                if factor * (end - time) >= _WORTH_GROWING * size:
                    size = min(factor, _MOST_GROWTH) * (end - time)
                time, field, rate, failures = end, step.fields[2], step.rate, 0
                continue
            failures += 1
            size = (end - time) * min(max(factor, 0.1), 1 / _WORTH_SHRINKING)
            if failures > 1:
                # The rate that the last step ended with is wrong after a jump in a load.
                rate = None
            if failures > _MOST_FAILURES or size < 1e-13 * time:
                raise SolveError(
                    f"The time step shrank to nothing at time {time:.6g}. Check for loads or "
                    "properties that jump there, and for parts with no heat capacity.",
                    flag="not converged",
                )


class _ErrorGauge:
    """A step's error over the tolerance, without the fast modes where they could matter.

    Filtering them out costs a solve, and among equal steps it takes off much the same share. So
    it is left out while the step would neither fail without it, nor grow with it.
    """

    def __init__(
        self, lasting: Callable[[Array, Array], Array], norm: Callable[[Array], float]
    ) -> None:
        self._lasting, self._norm = lasting, norm
        # Of the last step that was filtered: its size, and the share of its error that was left.
        self._size, self._share, self._unfiltered = 0.0, 0.0, 0

    def excess(self, step: Step, error: Array) -> float:
        size, whole = step.times[2] - step.times[0], self._norm(error)
        is_alike = abs(size - self._size) < 0.01 * size and self._unfiltered < _MOST_UNFILTERED
        if is_alike and whole < _SAFELY_WITHIN and min(self._share, 1) * whole > 1.1 * _GROWS_BELOW:
            self._unfiltered += 1
            return whole
        lasting = self._norm(self._lasting(error, step.fields[2]))
        self._size, self._share, self._unfiltered = size, lasting / max(whole, 1e-300), 0
        return lasting


class _Stepper:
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
        self._trusts_basis = _largest(predicted - field) < _largest(guess - field)
        self._basis.add(field, rate := (field - base) / own)
        return field, rate

    def lasting(self, error: Array, field: Array) -> Array:
        """The estimate without the fast modes, which the step damps and it overstates."""
        equations = self._equations
        storage = self._inertia * equations.capacity(field) * equations.space.in_cells(error)
        return equations.linear.solve(equations.space.outflow(0.0, field, storage))
