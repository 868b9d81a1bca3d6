"""A bare junction whose legs trail behind it through unlike gas, at many positions at once."""

from dataclasses import replace
from functools import reduce

import numpy as np

from thermoprobe.analytic.bare.junction import add_junction, decay_lengths, support_temperature
from thermoprobe.analytic.network.algebra import Algebra
from thermoprobe.analytic.network.probe import ProbeNetwork, review_probe
from thermoprobe.analytic.network.rod import Rod, graded
from thermoprobe.analytic.network.steady import Steady, solve_steady
from thermoprobe.analytic.network.terms import Network, Sensor, Surface
from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.legs import GasAlongLegs, LegReadings
from thermoprobe.probes.bare import Bare
from thermoprobe.probes.boundary import boundary_in
from thermoprobe.probes.scenario import Boundary, Scenario
from thermoprobe.probes.side_by_side import sheltered

_ELEMENTS = 48
# In decay lengths at the junction. Cooler gas further back may double that length.
_ENDLESS = 30.0
_WARMER, _FASTER = 1e-3, 1e-5
_LEGS = ("positive", "negative")


def follow_legs(scenario: Scenario, gas_along: GasAlongLegs) -> LegReadings:
    probe = scenario.probe
    assert isinstance(probe, Bare)
    rod = _rod(scenario, probe, gas_along)
    # The bead is centred on the position, and the legs start at its surface.
    radius = 0.0 if probe.bead_diameter is None else probe.bead_diameter / 2
    behind = np.zeros((1, gas_along.points))
    if rod is not None:
        reach = (radius + rod.z) * _trailing_share(probe)
        behind = np.vstack([behind, np.broadcast_to(reach, (rod.count, gas_along.points))])
    gas, speed = gas_along.temperature(behind), _speeds(scenario, gas_along, behind)

    def boundary_at(total: Real, factor: float = 1.0) -> Boundary:
        return _boundary(scenario, gas + (total - gas[0]), factor * speed)

    network = Network()
    junction, _ = add_junction(network, scenario, probe, boundary_at(gas[0]), gas[0], rod)
    built = ProbeNetwork(network, Sensor(junction), boundary_at)
    steady = solve_steady(Algebra(network), built.sensor, boundary_at, gas[0])
    by_temperature = _influence(built, steady, boundary_at(gas[0] + _WARMER), behind) / _WARMER
    by_speed = _influence(built, steady, boundary_at(gas[0], 1 + _FASTER), behind) / _FASTER
    notes = review_probe(scenario, built, steady, transient=False)
    return LegReadings(steady.reading, behind, by_temperature, by_speed, notes)


def _trailing_share(probe: Bare) -> Real:
    """Of a leg's length. A V trails along its bisector; with no leg angle, both legs do."""
    return 1.0 if probe.legs is None else np.cos(probe.legs.half_angle)


def _speeds(scenario: Scenario, gas_along: GasAlongLegs, behind: Array) -> Array:
    if gas_along.speed is None:
        return np.full_like(behind, scenario.flow.speed)
    return gas_along.speed(behind)


def _moving(scenario: Scenario, speed: Real) -> Scenario:
    return replace(scenario, flow=replace(scenario.flow, speed=speed))


def _rod(scenario: Scenario, probe: Bare, gas_along: GasAlongLegs) -> Rod | None:
    """For both legs, and fine enough to follow the gas as well as the metal."""
    if probe.wire_diameter is None:
        return None
    here = np.zeros(gas_along.points)
    gas = gas_along.temperature(here)
    boundary = _moving(scenario, _speeds(scenario, gas_along, here)).boundary_at(gas)
    decay = reduce(np.maximum, decay_lengths(scenario, probe, boundary, gas).values())
    length = _ENDLESS * decay if probe.wire_length is None else probe.wire_length
    scale = np.clip(2 * gas_along.spacing, decay / 10, decay)
    is_held = support_temperature(scenario, probe) is not None
    return Rod(graded(0.0, length, _ELEMENTS, scale, both_ends=is_held))


def _boundary(scenario: Scenario, gas: Array, speed: Array) -> Boundary:
    """The first row of the gas is the bead's, and the others are the legs'."""
    at_bead = _moving(scenario, speed[0]).boundary_at(gas[0])
    if len(gas) == 1:
        return at_bead
    along = _moving(scenario, speed[1:]).flow.stream(gas[1:])
    legs = boundary_in(scenario, at_bead.stream, lambda z: along if np.ndim(z) else at_bead.stream)
    assert isinstance(scenario.probe, Bare)
    zones = scenario.overlaid(sheltered(legs, scenario.probe.legs)).zones
    return replace(at_bead, zones={**at_bead.zones, **{leg: zones[leg] for leg in _LEGS}})


def _influence(probe: ProbeNetwork, steady: Steady, changed: Boundary, behind: Array) -> Array:
    """What a changed boundary adds to the reading, place by place, by the adjoint."""
    weights = np.zeros_like(steady.temperature)
    weights[probe.sensor.nodes] = 1.0
    adjoint = steady.jacobian.solve(weights, transposed=True)
    influence = np.zeros_like(behind)
    for term in probe.network.terms:
        if isinstance(term, Surface):
            before, after = (term.loss(steady.temperature, b) for b in (steady.boundary, changed))
            rows = slice(0, 1) if term.zone == "bead" else slice(1, None)
            influence[rows] += adjoint[term.nodes] * (before - after)
    return influence
