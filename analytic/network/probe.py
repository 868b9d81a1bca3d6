"""A probe as a network: what every 1D model does once it has built its own."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from thermoprobe.analytic.network import transient
from thermoprobe.analytic.network.algebra import Algebra
from thermoprobe.analytic.network.small_step import small_step_times
from thermoprobe.analytic.network.steady import (
    BoundaryAt,
    Steady,
    budget_of,
    improved,
    plain,
    solve_steady,
    time_constant,
)
from thermoprobe.analytic.network.terms import Network, Sensor, Surface
from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.core.case.case import point_count
from thermoprobe.core.errors import require
from thermoprobe.core.notes import Notes
from thermoprobe.core.solution import Budget, Request, Solution, Trace
from thermoprobe.core.transient import Transient, TransientRequest
from thermoprobe.probes.history import (
    BoundaryOf,
    boundary_in_time,
    review_drift,
    review_step,
    scenario_at,
)
from thermoprobe.probes.inverse import search_span
from thermoprobe.probes.review import Extent, review
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.solver import Solver

# A step response ends when this share of the step remains.
_RESIDUAL_SHARE = 1e-3
# A step response that is not steady after this many time constants never will be.
_MOST_TIME_CONSTANTS = 1e4
_MOST_STOPS = 20_000
# From this many points on, the cost of h is in the arithmetic and not in the number of calls.
_MANY_POINTS = 64


@dataclass(frozen=True)
class ProbeNetwork:
    network: Network
    sensor: Sensor
    boundary_at: BoundaryAt
    # Each trace's positions and nodes.
    lines: Mapping[str, tuple[Array, Indices]] = field(default_factory=dict)
    # The model's own further figures; it may add to the notes.
    details: Callable[[Steady, Notes], Mapping[str, Real]] = lambda steady, notes: {}
    # The nodes' temperatures to start from, given an even one, if the model knows better than that.
    guess: Callable[[Array], Array | None] = lambda even: None
    # A boundary that is cheaper for a large batch, and close to the true one near this guess.
    rough_boundary: Callable[[Array], Any] | None = None
    # Whether an inverse solve is repeated on the nodes that the forward one would have.
    is_respaced: bool = False
    # They warn where the model does not suit the probe, for a steady answer or for a response.
    review_error: Callable[[Steady, Budget, Notes], None] = lambda steady, budget, notes: None
    review_lag: Callable[[Steady, Notes], None] = lambda steady, notes: None
    # As `boundary_at`, for the scenario at any moment of a history.
    boundary_of: BoundaryOf = field(default_factory=lambda: Scenario.boundary_at)


# From the scenario and a temperature typical of the probe's, which guides the spacing of the nodes.
Builder = Callable[[Scenario, Real], ProbeNetwork]


def network_solver(build: Builder, **more: Any) -> Solver:
    """A model only builds its network, and gets its inverse, budget and response."""
    return Solver(partial(solve_probe, build), partial(respond_probe, build), **more)


def solve_probe(build: Builder, scenario: Scenario, request: Request) -> Solution:
    is_inverse = request.reading is not None
    known = scenario.total_temperature if request.reading is None else request.reading
    start = np.broadcast_to(known, (max(np.size(known), point_count(scenario.case)),)).astype(float)
    probe = build(scenario, known)
    algebra = Algebra(probe.network)
    span = search_span(scenario, known) if is_inverse else None
    guess = None if is_inverse and probe.is_respaced else probe.guess(start)
    if guess is not None and probe.rough_boundary and not is_inverse and start.size >= _MANY_POINTS:
        guess = improved(algebra, guess, probe.rough_boundary(guess))
    steady = solve_steady(algebra, probe.sensor, probe.boundary_at, start, span, guess)
    if is_inverse and probe.is_respaced:
        probe, first = build(scenario, steady.total), (steady.temperature, steady.total)
        algebra = Algebra(probe.network)
        steady = solve_steady(algebra, probe.sensor, probe.boundary_at, start, span, *first)
    notes = review_probe(
        scenario, probe, steady, transient=request.time_constant or bool(request.step)
    )
    zone = steady.boundary.zones[scenario.probe.sensor_zone]
    details = {"h": zone.convection(plain(steady.reading))[0]}
    if request.time_constant:
        details["time_constant"] = time_constant(algebra, probe.sensor, steady)
    if request.step:
        notes.absorb(review_step(scenario, steady.total, request.step))
        after = probe.boundary_at(plain(steady.total + request.step))
        details |= small_step_times(algebra, probe.sensor, steady, request.step, after)
        probe.review_lag(steady, notes)
    gain, budget = probe.sensor.read(steady.gain), budget_of(algebra, probe.sensor, steady)
    probe.review_error(steady, budget, notes)
    return Solution(
        temperature=plain(steady.total),
        reading=plain(steady.reading),
        budget=budget,
        sensitivity=1 / np.where(np.abs(gain) > 1e-12, gain, 1e-12),
        notes=notes,
        details=details | dict(probe.details(steady, notes)),
        traces={
            name: Trace(position[:, 0], steady.temperature[nodes, 0])
            for name, (position, nodes) in (probe.lines.items() if start.size == 1 else ())
        },
    )


def respond_probe(build: Builder, scenario: Scenario, request: TransientRequest) -> Transient:
    times, totals = request.history or (
        np.zeros(1),
        scenario.total_temperature + np.array([0.0, request.step]),
    )
    probe = build(scenario, float(totals[-1]))
    algebra, last = Algebra(probe.network), totals[-1:]
    steady = solve_steady(algebra, probe.sensor, probe.boundary_at, last, guess=probe.guess(last))
    final = float(steady.reading[0])
    if request.initial is None:
        first = partial(probe.boundary_of, scenario_at(scenario, request, times[0]))
        initial = solve_steady(algebra, probe.sensor, first, totals[:1]).temperature
    else:
        initial = np.full((probe.network.size, 1), request.initial)
    delay = steady.jacobian.solve(algebra.capacities(steady.temperature))
    slowest = abs(float(probe.sensor.read(delay)[0]))
    options: dict[str, Any]
    if request.history:
        options = {"stops": _stops(times - times[0])}
    else:
        rise = final - float(probe.sensor.read(initial)[0])
        message = "the reading moves by less than 0.001 K. Give a larger step."
        require(abs(rise) > 1e-3 or not request.step, "step", message)
        require(
            abs(rise) > 1e-3,
            "initial",
            "the probe already reads {final:.5g} K. Start it from another temperature.",
            final=final,
        )
        options = {
            "stops": np.array([_MOST_TIME_CONSTANTS * slowest]),
            "until": final - _RESIDUAL_SHARE * rise,
            "precision": 1e-5 * abs(rise),
        }
    boundary_at = boundary_in_time(scenario, request, probe.boundary_of)
    elapsed, readings = transient.march(
        algebra, probe.sensor, boundary_at, initial, time_constant=slowest, **options
    )
    notes = review_probe(scenario, probe, steady, transient=True)
    probe.details(steady, notes)
    probe.review_lag(steady, notes)
    if request.initial is not None and not request.history:
        stored = algebra.capacities(steady.temperature) * (steady.temperature - initial)
        plunge_delay = probe.sensor.read(steady.jacobian.solve(stored))[0] / rise
        review_drift(plunge_delay, time_constant(algebra, probe.sensor, steady)[0], notes)
    return Transient(elapsed + times[0], readings, final, notes)


def _stops(elapsed: Array) -> Array:
    """A step ends at each row of a history, so as to miss no pulse, unless they are very dense."""
    if elapsed.size <= _MOST_STOPS:
        return elapsed[1:]
    slots = np.ceil(elapsed * (_MOST_STOPS / elapsed[-1]))
    return elapsed[np.append(slots[1:] > slots[:-1], True)][1:]


def review_probe(scenario: Scenario, probe: ProbeNetwork, steady: Steady, transient: bool) -> Notes:
    nodes: dict[str, list[Indices]] = {}
    for mass in probe.network.masses:
        nodes.setdefault(mass.part, []).append(mass.nodes)
    extents: dict[str, Extent] = {}
    for part in nodes.keys() & scenario.materials.keys():
        temperatures = steady.temperature[np.concatenate(nodes[part])]
        extents[part] = _extent_of(temperatures)
    firsts = {t.zone: int(t.nodes[0]) for t in probe.network.terms[::-1] if isinstance(t, Surface)}
    # Zones that start at one node get one array, by which a film that they share is reviewed once.
    at_node = {node: plain(steady.temperature[node]) for node in firsts.values()}
    surfaces = {zone: at_node[node] for zone, node in firsts.items()}
    extents = dict(sorted(extents.items()))
    wetted, reading = _wetted_extent(probe, steady), plain(steady.reading)
    return review(scenario, steady.boundary, reading, extents, surfaces, transient, wetted)


def _wetted_extent(probe: ProbeNetwork, steady: Steady) -> Extent:
    touched = [steady.reading[None]]
    for term in probe.network.terms:
        if isinstance(term, Surface) and steady.boundary.zones[term.zone].wetted:
            # In a batch, a node may be in the flow at some points only.
            touched.append(np.where(term.area > 0, steady.temperature[term.nodes], steady.reading))
    return _extent_of(np.concatenate(touched))


def _extent_of(temperatures: Array) -> Extent:
    return plain(temperatures.min(axis=0)), plain(temperatures.max(axis=0))
