"""A probe's reading in time, after a plunge or a step, or through a history of the fluid."""

from collections.abc import Iterator

import numpy as np

from thermoprobe.core.arrays import Array
from thermoprobe.core.errors import SolveError
from thermoprobe.core.notes import Notes
from thermoprobe.core.transient import Transient, TransientRequest
from thermoprobe.fem.probe.problem import ProbeProblem
from thermoprobe.fem.probe.refinement import ConvergedSolution, MeshSolution
from thermoprobe.fem.probe.summary import extents_of, field_of, notes_of
from thermoprobe.fem.runtime import from_first_rank
from thermoprobe.fem.steady import TOLERANCE, solve_newton
from thermoprobe.fem.stepper import Step
from thermoprobe.fem.transient import steps
from thermoprobe.probes.history import boundary_in_time, review_drift

_DONE = 0.999
# From one level to the next, as a share.
_DELAY_CHANGE = 0.02
# One step may add at most this share of the whole swing to the error.
_STEP_ERROR = 3e-4
_LEAST_SWING = 1e-2
# In mean delays of the reading.
_FIRST_STEP, _LONGEST_RUN = 2e-3, 1e6
_SAMPLES_A_STEP = 8


def delays_agree(coarse: MeshSolution, fine: MeshSolution, within: float = _DELAY_CHANGE) -> bool:
    """A probe with no steady error may still need a fine mesh for its response."""
    return abs(coarse.delay / fine.delay - 1) <= within


def cheapest_mesh(refined: ConvergedSolution, tolerance: float) -> MeshSolution:
    """The coarser of the last two, if it agrees with the finer well enough to stand for it."""
    coarser, error = refined.coarser, refined.mesh_error
    if coarser is None or error is None or error > tolerance / 2:
        return refined.finest
    is_close = delays_agree(coarser, refined.finest, _DELAY_CHANGE / 4)
    return coarser if is_close else refined.finest


def follow(steady: MeshSolution, request: TransientRequest) -> Transient:
    """On the mesh of a steady solution, which for a plunge or a step is also where it ends."""
    times, totals = request.history or (np.zeros(1), np.array([steady.total]))
    clock = times - times[0]
    scenario, discretisation = steady.problem.scenario, steady.problem.discretisation
    problem = ProbeProblem(scenario, discretisation, boundary_in_time(scenario, request))
    with problem.equations as equations:
        final = _steady_at(problem, steady, clock[-1], totals[-1])
        if request.initial is None:
            start = solve_newton(equations, steady.field, -1.0 if request.step else 0.0, TOLERANCE)
            # A cooled root takes its share of a step at once.
            start = equations.hold(start, 0.0)
        else:
            start = equations.hold(request.initial, 0.0)
        time, reading = [np.zeros(1)], [np.array([problem.reading(start)])]
        coldest, hottest = np.minimum(start, final), np.maximum(start, final)
        _record(request, problem, times[0], start)
        for step in _run(problem, steady, request, start, final, clock, totals):
            time.append(np.linspace(step.times[0], step.times[2], _SAMPLES_A_STEP + 1)[1:])
            readings = [problem.reading(field) for field in step.fields]
            reading.append(np.array(readings) @ np.array(step.weights(time[-1])))
            if request.history:
                coldest = np.minimum(coldest, step.fields[2])
                hottest = np.maximum(hottest, step.fields[2])
            _record(request, problem, times[0] + step.times[2], step.fields[2])
        extents = extents_of(problem.mesh, coldest, hottest)
    notes = notes_of(steady.problem, steady.field, steady.total, extents)
    if request.initial is not None and not request.history:
        _review_drift(steady, request.initial, notes)
    if request.history:
        # The steady solution is for the hottest fluid, and ranges have two ends.
        notes.absorb(notes_of(problem, coldest, clock[totals.argmin()], {}))
    return Transient(
        times[0] + np.concatenate(time), np.concatenate(reading), problem.reading(final), notes
    )


def _review_drift(steady: MeshSolution, initial: float, notes: Notes) -> None:
    problem, field = steady.problem, steady.field
    if abs(steady.reading - initial) < 10 * TOLERANCE:
        return
    with problem.equations as equations:

        def delay(change: Array) -> float:
            storage = equations.capacity(field) * equations.space.in_cells(change)
            stored = equations.space.outflow(0.0, field, storage)
            return float(steady.adjoint @ stored) / problem.reading(change)

        review_drift(delay(field - initial), delay(steady.gains), notes)


def _run(
    problem: ProbeProblem,
    steady: MeshSolution,
    request: TransientRequest,
    start: Array,
    final: Array,
    clock: Array,
    totals: Array,
) -> Iterator[Step]:
    equations, first = problem.equations, problem.reading(start)
    way = problem.reading(final) - first
    swing = max(abs(way), np.ptp(totals), 1e-3 * np.abs(final - start).max(), _LEAST_SWING)
    tolerance = min(request.tolerance, _STEP_ERROR * swing)
    delay = steady.delay
    stops = _kinks(clock, totals, tolerance) if request.history else [_LONGEST_RUN * delay]
    for values in request.conditions.values():
        stops = sorted({*stops, *_kinks(clock, values, _STEP_ERROR * np.ptp(values))})

    def norm(error: Array) -> float:
        # The reading comes first. The rest of the field counts because it reaches it later.
        return max(abs(problem.reading(error)), float(np.sqrt(np.mean(error**2))) / 3)

    size, is_constant = _FIRST_STEP * delay, not request.history
    for step in steps(
        equations, start, stops, size, tolerance, norm=norm, constant_loads=is_constant
    ):
        yield step
        if request.history:
            done = step.times[2] / clock[-1]
        else:
            left = (way + first - problem.reading(step.fields[2])) * np.sign(way)
            done = 1.0 if left <= 10 * TOLERANCE else 1 - left / abs(way)
        request.progress("Stepping in time", float(np.clip(done, 0.0, 1.0)))
        if done >= _DONE and not request.history:
            return
    if not request.history:
        raise SolveError("The reading never settles. Check the materials' heat capacities.")


def _steady_at(problem: ProbeProblem, known: MeshSolution, time: float, total: float) -> Array:
    if total == known.total:
        return known.field
    return solve_newton(problem.equations, known.field, time, TOLERANCE)


def _kinks(clock: Array, totals: Array, tolerance: float) -> list[float]:
    """Times between which the history is straight to within the tolerance (Douglas-Peucker)."""
    kept, spans = {len(clock) - 1}, [(0, len(clock) - 1)]
    while spans:
        first, last = spans.pop()
        ends, inside = [first, last], slice(first, last + 1)
        away = np.abs(totals[inside] - np.interp(clock[inside], clock[ends], totals[ends]))
        if away.max() > tolerance:
            kept.add(kink := first + int(away.argmax()))
            spans += [(first, kink), (kink, last)]
    return [float(clock[index]) for index in sorted(kept)]


def _record(request: TransientRequest, problem: ProbeProblem, time: float, field: Array) -> None:
    """Only the first rank writes, but all must hear of its refusal."""
    record = request.record
    from_first_rank(lambda: record and record(float(time), field_of(problem.mesh, field.copy())))
