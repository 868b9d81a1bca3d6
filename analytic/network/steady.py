"""A network's steady state, forward or from a reading, with its budget."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from thermoprobe.analytic.network.algebra import Algebra, Factors, changes
from thermoprobe.analytic.network.tangent import DIFFERENCE_STEP
from thermoprobe.analytic.network.terms import Local, Sensor
from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.constants import COLDEST, HOTTEST
from thermoprobe.core.solution import Budget
from thermoprobe.probes.inverse import cause_in_fluid, require_converged, require_reached, stepped

# Newton's last step, in K. What remains after it is far smaller.
_TOLERANCE = 1e-3
_MOST_STEPS = 60
# After this many full steps, shorter ones break the cycles that a kink in a table can start.
_FULL_STEPS = 20
# In K. After a step shorter than the first, the same matrix serves for one more. The search may
# end on that one if the matrix is no further behind than the second.
_SHORT_STEP, _FRESH = 150.0, 0.3
_FEW_POINTS = 8
# Of the iteration that takes over where Newton's fails. It converges linearly, so it goes on to
# shorter steps. The first two are in K, and the least slope is a share of h.
_CAUTIOUS_TOLERANCE, _FIRST_REACH, _LEAST_SLOPE = 1e-5, 10.0, 0.1
_MOST_CAUTIOUS_STEPS = 600

BoundaryAt = Callable[[Real], Any]


@dataclass(frozen=True)
class Steady:
    temperature: Array
    total: Array
    reading: Array
    boundary: Any
    # The change of each node's temperature with the fluid's.
    gain: Array
    jacobian: Factors


def solve_steady(
    algebra: Algebra,
    sensor: Sensor,
    boundary_at: BoundaryAt,
    start: Array,
    span: tuple[Real, Real] | None = None,
    guess: Array | None = None,
    guessed_total: Array | None = None,
) -> Steady:
    """`start` has one value a point: the fluid's temperature, or the reading if `span` says where
    to seek that. The fluid's temperature is then one more unknown of Newton's method."""
    points, total = start.size, start if guessed_total is None else guessed_total
    total = total if span is None else np.clip(total, *span)
    temperature = np.tile(start, (algebra.size, 1)) if guess is None else guess
    boundary, is_reused, last = boundary_at(plain(total)), True, np.full(points, np.inf)
    # On short arrays a new matrix costs next to nothing.
    short_step = _SHORT_STEP if points > _FEW_POINTS else _FRESH

    def gain_now() -> Array:
        warmer = boundary_at(plain(total + DIFFERENCE_STEP))
        change = changes(algebra.terms, losses, linearised_at, warmer)
        return jacobian.solve(_finite(algebra.by_node(change, points)) / -DIFFERENCE_STEP)

    for iteration in range(_MOST_STEPS):
        is_reused = not is_reused and iteration < _FULL_STEPS and last.max() < short_step
        if not is_reused:
            linearised_at = temperature
            losses, jacobian = _linearised(algebra, temperature, boundary)
            residual = algebra.by_node(losses, points)
        elif span is None:
            # The gain will be that of the matrix's own temperatures, whose losses are kept.
            residual = _nearby_loss(algebra, temperature, boundary)
        else:
            linearised_at = temperature
            losses = tuple(term.loss(temperature, boundary) for term in algebra.terms)
            residual = algebra.by_node(losses, points)
        step = -jacobian.solve(_finite(residual))
        damping = 1.0 if iteration < _FULL_STEPS else 0.5
        moved: Real = 0.0
        if span is not None:
            gain = gain_now()
            wanted = (start - sensor.read(temperature + step)) / np.maximum(sensor.read(gain), 1e-9)
            moved = stepped(total, wanted, span) - total
            step, total = step + gain * moved, total + damping * moved
            boundary = boundary_at(plain(total))
        length = np.maximum(np.abs(step).max(axis=0), np.abs(moved))
        if length.max() > temperature.min() / 2:
            step = step.clip(-temperature / 2, temperature)
        temperature = temperature + (step if damping == 1 else damping * step)
        temperature.clip(COLDEST / 2, 2 * HOTTEST, out=temperature)
        converged = length < _TOLERANCE
        if is_reused:
            converged &= last < _FRESH
        last = length
        if converged.all():
            break
    if not converged.all():
        afresh = np.tile(start, (algebra.size, 1)) if guess is None else guess
        temperature = np.where(converged, temperature, afresh)
        total = np.where(converged, total, start if span is None else np.clip(start, *span))
        temperature, total = _settled(algebra, sensor, boundary_at, start, span, temperature, total)
        boundary, linearised_at = boundary_at(total), temperature
        losses, jacobian = _linearised(algebra, temperature, boundary)
        gain = gain_now()
    if span is None:
        return Steady(temperature, total, sensor.read(temperature), boundary, gain_now(), jacobian)
    require_reached(sensor.read(temperature), start, total)
    return Steady(temperature, total, start, boundary, gain, jacobian)


def _linearised(
    algebra: Algebra, temperature: Array, boundary: Any
) -> tuple[tuple[Real, ...], Factors]:
    """Each term's loss, and the matrix of their slopes."""
    losses, slopes = zip(*(t.linearised(temperature, boundary) for t in algebra.terms), strict=True)
    return losses, algebra.factorised(slopes, temperature.shape[1])


def _nearby_loss(algebra: Algebra, temperature: Array, boundary: Any) -> Array:
    losses = [
        getattr(term, "nearby_loss", term.loss)(temperature, boundary) for term in algebra.terms
    ]
    return algebra.by_node(losses, temperature.shape[1])


def improved(algebra: Algebra, guess: Array, boundary: Any) -> Array:
    """A guess after two steps with one matrix, at the points where those close in."""
    losses, jacobian = _linearised(algebra, guess, boundary)
    first = jacobian.solve(algebra.by_node(losses, guess.shape[1])).clip(-guess, guess / 2)
    second = jacobian.solve(algebra.loss(guess - first, boundary))
    closes_in = np.abs(second).max(axis=0) <= np.abs(first).max(axis=0) / 4
    return np.where(closes_in, guess - first - second, guess)


def plain(values: Array) -> Real:
    """One point's value as a number, with which arithmetic is many times quicker."""
    return values[0] if values.size == 1 else values


def starting_with(boundary_at: BoundaryAt, total: Real, boundary: Any) -> BoundaryAt:
    """For a model that needed the boundary at `total` to build its network."""
    return lambda other: boundary if np.array_equal(other, total) else boundary_at(other)


def _settled(
    algebra: Algebra,
    sensor: Sensor,
    boundary_at: BoundaryAt,
    start: Array,
    span: tuple[Real, Real] | None,
    temperature: Array,
    total: Array,
) -> tuple[Array, Array]:
    """The nodes' and the fluid's temperatures, by a slower iteration than Newton's.

    Near a critical point h has a sharp peak, past which a warmer surface loses less heat, so
    Newton's steps run the wrong way or leap to and fro. Here no surface's slope is negative, and
    each unknown has a longest step, which is halved whenever it turns back.
    """
    points = start.size
    reach = np.full((algebra.size + 1, points), _FIRST_REACH)
    last = np.zeros_like(reach)
    for _ in range(_MOST_CAUTIOUS_STEPS):
        boundary, losses, slopes = boundary_at(total), [], []
        for term in algebra.terms:
            loss, slope = term.linearised(temperature, boundary)
            if isinstance(term, Local) and term.follows_fluid:
                slope = np.maximum(slope, _LEAST_SLOPE * term.frozen(temperature, boundary)[0])
            losses.append(loss)
            slopes.append(slope)
        matrix = algebra.factorised(slopes, points)
        step = -matrix.solve(_finite(algebra.by_node(losses, points)))
        moved = np.zeros(points)
        if span is not None:
            wanted = start - sensor.read(temperature + step)
            change = changes(
                algebra.terms, losses, temperature, boundary_at(total + DIFFERENCE_STEP)
            )
            gain = matrix.solve(algebra.by_node(change, points) / -DIFFERENCE_STEP)
            moved = (
                stepped(total, wanted / np.maximum(sensor.read(gain), _LEAST_SLOPE), span) - total
            )
            step = step + np.maximum(gain, 0.0) * np.clip(moved, -reach[-1], reach[-1])
        steps = np.vstack([step, moved])
        converged = np.abs(steps).max(axis=0) < _CAUTIOUS_TOLERANCE
        if converged.all():
            break
        is_cut = np.abs(steps) > reach
        reach = np.where(
            steps * last < 0,
            np.maximum(np.minimum(reach, np.abs(last)) / 2, _CAUTIOUS_TOLERANCE / 10),
            np.where(is_cut, 1.3 * reach, reach),
        )
        last = np.where(converged, 0.0, np.clip(steps, -reach, reach))
        temperature = np.clip(temperature + last[:-1], COLDEST / 2, 2 * HOTTEST)
        total = total + last[-1]
    else:
        require_converged(converged, cause_in_fluid(boundary.stream, temperature, converged))
    return temperature, total


def _finite(values: Array) -> Array:
    require_converged(np.isfinite(values.sum(axis=0)))
    return values


def budget_of(algebra: Algebra, sensor: Sensor, steady: Steady) -> Budget:
    """Each cause's heat, weighted with the adjoint of the frozen, linear problem."""
    points = steady.total.size
    frozen = [term.frozen(steady.temperature, steady.boundary) for term in algebra.terms]
    weights = np.zeros_like(steady.temperature)
    weights[sensor.nodes] = sensor.weights
    matrix = algebra.factorised([conductances for conductances, _ in frozen], points)
    adjoint = matrix.solve(weights, transposed=True)
    causes = dict.fromkeys(Budget(0, 0, 0), np.zeros(points))
    for term, (_, gains) in zip(algebra.terms, frozen, strict=True):
        if gains:
            worth = adjoint.take(term.nodes, axis=0)
            if term.receivers is not None:
                worth -= adjoint.take(term.receivers, axis=0)
        for cause, gain in gains.items():
            causes[cause] = causes.get(cause, 0.0) + (worth * gain).sum(axis=0)
    return Budget(**causes)


def time_constant(algebra: Algebra, sensor: Sensor, steady: Steady) -> Array:
    """The mean delay of the reading behind a small change in the fluid's temperature."""
    lag = steady.jacobian.solve(algebra.capacities(steady.temperature) * steady.gain)
    # In a vacuum the reading does not follow the fluid at all, and there is no such delay.
    with np.errstate(invalid="ignore"):
        return sensor.read(lag) / sensor.read(steady.gain)
