"""Chooses the steps in time, so that each adds an error within the tolerance."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.errors import SolveError
from thermoprobe.fem.equations import Equations
from thermoprobe.fem.problem import Problem, Snapshot
from thermoprobe.fem.reduced_stepper import ReducedStepper
from thermoprobe.fem.runtime import together
from thermoprobe.fem.stepper import Step, Stepper, largest

# A step that fails shrinks by this factor or more.
_WORTH_SHRINKING = 1.6
# A stage is solved to this share of the error that a step may make.
_STAGE_TOLERANCE = 0.1
_MOST_FAILURES = 40
# A share of the tolerance.
_SAFELY_WITHIN = 0.7
_MOST_UNFILTERED = 4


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


def steps(
    equations: Equations,
    start: Array,
    stops: Iterable[float],
    size: float,
    tolerance: float,
    *,
    norm: Callable[[Array], float] = largest,
    longest: float = np.inf,
    constant_loads: bool = False,
) -> Iterator[Step]:
    """Accepted steps from time 0, the first of about `size`, landing on each of the stops.

    `constant_loads` promises that nothing depends on the time itself, which saves matrices.
    """
    equations.linear.expect_many_solves()
    if constant_loads:
        equations.expect_couplings(start, 0.0)
    # What the matrix leaves out, or solves only roughly, would spoil the basis's snapshots.
    is_reduced = constant_loads and equations.linear.is_direct and not equations.is_coupled
    stepper = (ReducedStepper if is_reduced else Stepper)(equations, _STAGE_TOLERANCE * tolerance)
    gauge = _ErrorGauge(stepper, lambda error: norm(error) / tolerance)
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
            factor = stepper.safety / max(excess, 1e-9) ** (1 / 3)
            if excess <= 1:
                yield step
                if factor * (end - time) >= stepper.worth_growing * size:
                    size = min(factor, stepper.most_growth) * (end - time)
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

    def __init__(self, stepper: Stepper, norm: Callable[[Array], float]) -> None:
        self._lasting, self._norm = stepper.lasting, norm
        # The error below which a step grows, with a margin.
        self._grows_below = 1.1 * (stepper.safety / stepper.worth_growing) ** 3
        # Of the last step that was filtered: its size, and the share of its error that was left.
        self._size, self._share, self._unfiltered = 0.0, 0.0, 0

    def excess(self, step: Step, error: Array) -> float:
        size, whole = step.times[2] - step.times[0], self._norm(error)
        is_alike = abs(size - self._size) < 0.01 * size and self._unfiltered < _MOST_UNFILTERED
        if is_alike and whole < _SAFELY_WITHIN and min(self._share, 1) * whole > self._grows_below:
            self._unfiltered += 1
            return whole
        lasting = self._norm(self._lasting(error, step.fields[2]))
        self._size, self._share, self._unfiltered = size, lasting / max(whole, 1e-300), 0
        return lasting
