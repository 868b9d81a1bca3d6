"""The junction on the bore's axis: what it sees, and the gas that it lies in."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from thermoprobe.analytic.bare.junction import (
    add_junction,
    review_junction_error,
    review_junction_lag,
)
from thermoprobe.analytic.network.probe import ProbeNetwork
from thermoprobe.analytic.network.rod import Rod, graded
from thermoprobe.analytic.network.terms import Network, Sensor, Surface
from thermoprobe.analytic.shielded.enclosure import Inlet, emitting
from thermoprobe.analytic.shielded.gas import OnAxis
from thermoprobe.analytic.shielded.terms import Radiating
from thermoprobe.analytic.shielded.tube import Tube, pairs_of
from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.physics.view_factors import bead_view, shares_of, wire_view
from thermoprobe.probes.bare import Bare
from thermoprobe.probes.scenario import Boundary, Scenario
from thermoprobe.probes.shielded.boundary import shields_of

LEG_ELEMENTS = 8
# In wire diameters: about the shortest length over which a leg's temperature settles in a gas.
_DECAY = 3.0
# From a tube's radius and the distance to a cross-section, the share of the view beyond that.
View = Callable[[Real, Real], Real]


@dataclass(frozen=True)
class Chamber:
    scenario: Scenario
    tube: Tube
    radiosities: Indices
    inlet: Inlet
    boundary: Boundary

    def place(
        self,
        network: Network,
        surface: Surface,
        z: Real,
        view: View,
        passed: Real,
        radius: Real = 0.0,
    ) -> None:
        """Add a surface that lies at z from the inlet, and at `radius` from the axis.

        `passed` is all the surface on the axis that the gas has passed by then.
        """
        shape = np.ones((surface.nodes.size, 1))
        at = np.asarray(shape * np.minimum(z, self.tube.edges[-1]))
        self._radiate(network, surface, at, view, radius)
        if self.tube.gas is None:
            network.terms.append(surface)
            return
        own, cells, area = pairs_of((shape * surface.area)[:, None] * gas_weights(self.tube, at))
        gas, passed = self.tube.gas[cells], np.asarray(shape * passed)[own]
        zone = self._first_alike(surface.zone)
        network.terms.append(OnAxis(surface.nodes[own], gas, area, zone, at[own], passed))

    def _first_alike(self, name: str) -> str:
        """Zones that share their convection, as both legs do, are evaluated as one."""
        zones = self.boundary.zones
        return next(other for other in zones if zones[other].convection is zones[name].convection)

    def _radiate(
        self, network: Network, surface: Surface, z: Array, view: View, radius: Real
    ) -> None:
        scenario, shield = self.scenario, self.tube.shield
        # A thick cable sees the wall as a wire does that is as far from it.
        gap = shield.inner_diameter / 2 - radius
        views = shares_of(view(gap, z[None] - self.tube.edges[:, None]))
        grey = emitting(scenario.materials[scenario.zone_parts[surface.zone]].emissivity)
        rings, own, area = pairs_of(views[1:] * surface.area)
        rms = scenario.environment.rms
        network.terms.append(
            Radiating(surface.nodes[own], self.radiosities[rings], *grey.applied_to(area), rms)
        )
        clear: Real = 1.0
        if self.inlet.overhang is not None:
            outer = shields_of(scenario)[0].shields[1]
            depth = z + np.maximum(outer.setback - shield.setback, 0.0)
            clear = np.minimum(view(outer.inner_diameter / 2 - radius, depth) / views[0], 1.0)
        self.inlet.add(network, surface.nodes, views[0] * surface.area, clear, grey, rms)


# Puts the surfaces of what lies on the axis into the shield, once that has been added.
Enclose = Callable[[Chamber, list[Surface]], None]


def junction_alone(
    scenario: Scenario, junction: Bare, boundary: Boundary, typical: Real
) -> tuple[ProbeNetwork, Enclose]:
    network, rod = Network(), _leg_rod(scenario, junction)
    node, lines = add_junction(network, scenario, junction, boundary, typical, rod)
    alone = ProbeNetwork(
        network,
        Sensor(node),
        scenario.boundary_at,
        # Both legs run the same way here.
        {leg: (np.abs(z), nodes) for leg, (z, nodes) in lines.items()},
        review_error=partial(review_junction_error, scenario, junction),
        review_lag=partial(review_junction_lag, scenario, junction),
    )
    return alone, partial(_enclose, network, junction.bead_radius)


def _enclose(network: Network, radius: Real, chamber: Chamber, surfaces: list[Surface]) -> None:
    setback, bead = chamber.tube.shield.setback, 4 * np.pi * radius**2
    for surface in surfaces:
        if surface.zone == "bead":
            chamber.place(network, surface, setback, bead_view, bead)
        else:
            passed = bead + 2 * np.cumsum(surface.area, axis=0)
            chamber.place(network, surface, setback + (radius + surface.z), wire_view, passed)


def _leg_rod(scenario: Scenario, junction: Bare) -> Rod | None:
    """Spaced by the dimensions alone, so that `solve` and `correct` work on the same nodes."""
    probe = shields_of(scenario)[0]
    wire, length = junction.wire_diameter, junction.wire_length
    if wire is None or length is None:
        return None
    bases = (scenario.environment.base_temperature, *(s.base_temperature for s in probe.shields))
    both_ends = any(base is not None for base in bases)
    return Rod(graded(0.0, length, LEG_ELEMENTS, _DECAY * wire, both_ends))


def gas_weights(tube: Tube, z: Array) -> Array:
    """To interpolate among the gas nodes at each z: of shape (places, cells, points)."""
    passed = ((z[:, None] - tube.edges[1:-1]) / tube.lengths[1:]).clip(0.0, 1.0)
    weights = np.empty((len(z), len(tube.lengths), passed.shape[2]))
    weights[:, 0], weights[:, 1:] = 1.0, passed
    weights[:, :-1] -= passed
    return weights
