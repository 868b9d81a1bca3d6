"""Puts the shields, the gas and the junction of a shielded probe into one network."""

from dataclasses import replace
from functools import partial

import numpy as np

from thermoprobe.analytic.network.probe import ProbeNetwork, network_solver
from thermoprobe.analytic.network.steady import Steady, starting_with
from thermoprobe.analytic.network.terms import Surface
from thermoprobe.analytic.shielded.annulus import add_annulus
from thermoprobe.analytic.shielded.cable import cable_alone
from thermoprobe.analytic.shielded.enclosure import Inlet, add_enclosure
from thermoprobe.analytic.shielded.junction import Chamber, gas_weights, junction_alone
from thermoprobe.analytic.shielded.ranges import with_ranges
from thermoprobe.analytic.shielded.tube import Tube, add_tube, expose
from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.core.notes import Notes
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.shielded.boundary import OUTSIDES, network_boundary, shields_of
from thermoprobe.probes.shielded.cable import Cable
from thermoprobe.probes.shielded.findings import findings


def build(scenario: Scenario, typical: Real) -> ProbeNetwork:
    probe, boundary = shields_of(scenario)[0], network_boundary(scenario, typical)
    boundary_at = starting_with(partial(network_boundary, scenario), typical, boundary)
    if isinstance(probe.junction, Cable):
        alone, enclose = cable_alone(scenario, probe.junction)
    else:
        alone, enclose = junction_alone(scenario, probe.junction, boundary, typical)
    network = alone.network
    surfaces = [term for term in network.terms if isinstance(term, Surface)]
    network.terms[:] = [term for term in network.terms if not isinstance(term, Surface)]

    tubes = [add_tube(network, scenario, i, boundary, typical) for i in range(len(probe.shields))]
    expose(network, tubes[-1], tubes[-1].lengths)
    inlet = add_annulus(network, *tubes) if len(tubes) > 1 else Inlet()
    radiosities = add_enclosure(network, tubes[0], inlet)
    enclose(Chamber(scenario, tubes[0], radiosities, inlet, boundary), surfaces)

    # All positions are measured from the junction.
    lines, details = {**alone.lines, **_lines(tubes)}, partial(_details, scenario, tubes)
    whole = replace(
        alone, boundary_at=boundary_at, boundary_of=network_boundary, lines=lines, details=details
    )
    return with_ranges(scenario, whole)


def _lines(tubes: list[Tube]) -> dict[str, tuple[Array, Indices]]:
    lines = {}
    for tube, gas in zip(tubes, ("gas in the bore", "gas in the annulus"), strict=False):
        lines[OUTSIDES[tube.index]] = tube.z - tube.shield.setback, tube.nodes
        if tube.gas is not None:
            lines[gas] = tube.edges[1:] - tube.shield.setback, tube.gas
    return lines


def _details(
    scenario: Scenario, tubes: list[Tube], steady: Steady, notes: Notes
) -> dict[str, Real]:
    walls = [tube.beside_junction(steady.temperature) for tube in tubes]
    figures, inner = findings(scenario, steady.boundary, walls, notes), tubes[0]
    if inner.gas is not None:
        z = np.atleast_2d(inner.shield.setback)
        mixed = np.sum(gas_weights(inner, z)[0] * steady.temperature[inner.gas], axis=0)
        cooling = steady.boundary.axis_share(z[0]) * (mixed - steady.total)
        figures["inner_gas_temperature"] = steady.total + cooling
    return figures


# Radiation ties every ring to every other, so a point takes about 0.8 MB with two shields.
SOLVER = network_solver(build, points_at_once=256)
