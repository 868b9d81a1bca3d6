"""The formula model of a shielded probe: one heat balance of the junction, and one of each shield.

Each is at one temperature, nothing is conducted, and the gas is not cooled on its way in.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from thermoprobe.analytic.network.probe import ProbeNetwork, solve_probe
from thermoprobe.analytic.network.steady import Steady
from thermoprobe.analytic.network.terms import Network, Sensor, Surface
from thermoprobe.analytic.shielded.enclosure import emitting
from thermoprobe.analytic.shielded.terms import Opening, Radiating
from thermoprobe.core.arrays import Indices, Real, Truth
from thermoprobe.core.errors import invalid
from thermoprobe.core.notes import Notes
from thermoprobe.core.solution import Request, Solution
from thermoprobe.physics.view_factors import bead_view, between_tubes, wire_view
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.shielded.boundary import (
    OUTSIDES,
    WALLS,
    ShieldedBoundary,
    network_boundary,
    shield_emissivity,
    shields_of,
)
from thermoprobe.probes.shielded.findings import findings
from thermoprobe.probes.solver import Solver

_USES = (
    *("model", "uncertainty*", "flow*", "surroundings*", "convection*", "materials*", "probe*"),
    *("suction*", "shield.*_diameter", "shield.*.length", "shield.*.setback"),
    *("shield.*.emissivity", "shield.*.outlet_area"),
)
_OMISSION = "The two balances leave conduction out. The 1d model counts it."
# In bores squared: the balance of a junction of this area leaves the shield's untouched.
_SPECK = 1e-9
# The share of the gas's cooling that may have reached the junction unremarked.
_COOLED = 0.1


def solve(scenario: Scenario, request: Request) -> Solution:
    if request.one_pass:
        raise invalid("one_pass", "the two balances are solved exactly. Leave this option out.")
    if scenario.probe.measuring_current is not None:
        raise invalid("probe.type", "the two balances leave self-heating out. Use --model 1d.")
    return solve_probe(_build, scenario, replace(request, time_constant=False))


def _build(scenario: Scenario, typical: Real) -> ProbeNetwork:
    probe, network = shields_of(scenario)[0], Network()
    junction, walls = network.new_nodes(1), network.new_nodes(len(probe.shields))
    zone = scenario.probe.sensor_zone
    _add_junction(network, scenario, zone, junction, walls[:1])
    for index, shield in enumerate(probe.shields):
        inside = np.pi * shield.inner_diameter * shield.length
        network.terms.append(Surface(walls[index : index + 1], inside, WALLS[index]))
    outer = probe.shields[-1]
    outside = np.pi * outer.outer_diameter * outer.length
    network.terms.append(Surface(walls[-1:], outside, OUTSIDES[walls.size - 1]))
    if walls.size > 1:
        _add_annulus(network, scenario, walls)
    # The masses only say which material is at which temperature.
    for nodes, part in ((junction, scenario.zone_parts[zone]), (walls, "shield")):
        network.add_mass(nodes, 0.0, part, scenario.materials[part])
    boundary_at, details = partial(network_boundary, scenario), partial(_details, scenario, walls)
    return ProbeNetwork(network, Sensor(junction), boundary_at, details=details)


def _add_junction(
    network: Network, scenario: Scenario, zone: str, junction: Indices, wall: Indices
) -> None:
    shields, view = shields_of(scenario)[0].shields, bead_view if zone == "bead" else wire_view
    views = [view(shield.inner_diameter / 2, shield.setback) for shield in shields]
    inlet, area = np.minimum(views[0], views[-1]), _SPECK * shields[0].inner_diameter ** 2
    emissivity = scenario.materials[scenario.zone_parts[zone]].emissivity
    radiating, grey = emitting(emissivity).applied_to(area)
    rms = scenario.environment.rms
    network.terms += [
        Surface(junction, area, zone),
        Radiating(junction, wall, radiating * (1 - inlet), grey, rms),
        Opening(junction, radiating * inlet, grey, rms),
    ]


def _add_annulus(network: Network, scenario: Scenario, walls: Indices) -> None:
    inner, outer = shields_of(scenario)[0].shields
    behind = np.minimum(inner.length - inner.setback, outer.length - outer.setback)
    covered, girth = np.minimum(inner.setback, outer.setback) + behind, np.pi * inner.outer_diameter
    near, far = (shield_emissivity(scenario, index) for index in range(2))

    def joint(first: Real, second: Real) -> Real:
        return between_tubes(near(first), far(second), inner.outer_diameter / outer.inner_diameter)

    network.terms += [
        Surface(walls[:1], girth * covered, WALLS[1]),
        Surface(walls[:1], girth * np.maximum(inner.length - covered, 0.0), OUTSIDES[0]),
        Radiating(walls[:1], walls[1:], girth * covered, joint),
    ]


def _is_gas_spent(scenario: Scenario, boundary: ShieldedBoundary, wall: Real) -> Truth:
    """Whether the wall's effect reaches the junction, or is more than the gas can feed."""
    shield = shields_of(scenario)[0].shields[0]
    h = boundary.zones[WALLS[0]].convection(wall)[0]
    rate = boundary.passages[0].capacity_rate(wall)
    is_starved = h * np.pi * shield.inner_diameter * shield.length > rate
    return is_starved | (boundary.axis_share(shield.setback) > _COOLED)


def _details(scenario: Scenario, walls: Indices, steady: Steady, notes: Notes) -> dict[str, Real]:
    notes.warn(
        shields_of(scenario)[0].cable is not None,
        "left-out",
        "probe.diameter",
        "The two balances take the junction for a lone bead, or a closed tip for a piece of the "
        "cable's side, and leave out what the cable conducts. The 1d model counts it.",
    )
    if steady.boundary.stream.fluid is not None:
        notes.warn(
            _is_gas_spent(scenario, steady.boundary, steady.temperature[walls[0]]),
            "left-out",
            "shield.1.setback",
            "The gas is markedly cooled or heated on its way through the shield, which the two "
            "balances leave out. The 1d model counts it.",
        )
    return findings(scenario, steady.boundary, list(steady.temperature[walls]), notes)


SOLVER = Solver(solve, uses=_USES, omission=_OMISSION)
