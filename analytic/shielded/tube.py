"""One shield as a row of rings that conduct, with the gas in its passage."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from thermoprobe.analytic.network.rod import Rod, graded, rod_through
from thermoprobe.analytic.network.terms import Held, Mass, Network, Surface
from thermoprobe.analytic.shielded.gas import Carried, Walls
from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.core.curve import Curve
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.shielded.boundary import (
    OUTSIDES,
    WALLS,
    ShieldedBoundary,
    shield_emissivity,
    shields_of,
)
from thermoprobe.probes.shielded.tubes import Shield

# Quadratic elements before and behind the junction.
ELEMENTS = (6, 6)
# In bores: what stands in for a length of nothing.
SLIVER = 1e-4
_ROUND_A_CUT = np.array([[-1.0], [0.0], [1.0]])


@dataclass(frozen=True)
class Tube:
    index: int
    shield: Shield
    emissivity: Curve
    nodes: Indices
    # From the inlet: each node, and the edges of the rings that the nodes stand for.
    z: Array
    edges: Array
    # The gas that leaves each ring; None without a fluid.
    gas: Indices | None
    # The wetted perimeter of its passage.
    perimeter: Real

    def beside_junction(self, temperature: Array) -> Array:
        nearest = np.argmin(np.abs(self.z - self.shield.setback), axis=0)
        return np.take_along_axis(temperature[self.nodes], nearest[None], axis=0)[0]

    @cached_property
    def lengths(self) -> Array:
        return self.edges[1:] - self.edges[:-1]

    @cached_property
    def film_z(self) -> Array:
        """Where an h that falls as 1/√z has its mean over each ring."""
        return (np.sqrt(self.edges[1:]) + np.sqrt(self.edges[:-1])) ** 2 / 4


def add_tube(
    network: Network, scenario: Scenario, index: int, boundary: ShieldedBoundary, typical: Real
) -> Tube:
    probe, material = shields_of(scenario)[0], scenario.materials["shield"]
    shield = probe.shields[index]
    rod = _rod(shield, probe.shields[-1])
    nodes, lengths = network.new_nodes(rod.count), rod.lumped()
    network.terms.append(rod.links(nodes, shield.wall_area, material.conductivity))
    network.add_mass(nodes, lengths * shield.wall_area, "shield", material)
    if shield.base_temperature is not None:
        network.terms.append(Held(nodes[-1:], shield.base_temperature))
    gas, passage = None, boundary.passages[index]
    if (fluid := passage.stream.fluid) is not None:
        gas = network.new_nodes(rod.count)
        state = fluid.properties(typical, passage.stream.pressure, typical)
        capacity = Curve.constant(state.density * state.specific_heat)
        network.terms.append(Carried(gas, index))
        network.masses.append(Mass(gas, lengths * passage.area, "gas", capacity))
    edges = np.concatenate([0 * lengths[:1], lengths.cumsum(axis=0)])
    # A cable is no wall of the bore: it meets the gas on the axis, as the junction does.
    perimeter = np.pi * (shield.inner_diameter + (probe.core_diameter(index) if index else 0.0))
    emissivity = shield_emissivity(scenario, index)
    tube = Tube(index, shield, emissivity, nodes, rod.z, edges, gas, perimeter)
    areas = np.pi * shield.inner_diameter * tube.lengths
    add_wall_convection(network, tube, nodes, np.arange(rod.count), areas)
    return tube


def _rod(shield: Shield, cover: Shield) -> Rod:
    """Its rings are short at the inlet, the junction, a held end, and the ends of its cover."""
    bore, behind = np.atleast_1d(shield.inner_diameter), shield.length - shield.setback
    setback = np.maximum(shield.setback, SLIVER * bore)
    end, is_held = setback + behind, shield.base_temperature is not None
    front = np.maximum(shield.setback - cover.setback, 0.0)
    rear = np.maximum(behind - (cover.length - cover.setback), 0.0)
    scale_behind = np.minimum(bore / 4 + setback / 2, bore)
    edges = [
        graded(0.0, setback, ELEMENTS[0], bore / 2, both_ends=True),
        graded(setback, end, ELEMENTS[1], scale_behind, both_ends=is_held),
    ]
    for cut, uncovered in ((front, front), (end - rear, rear)):
        edges.append((cut + _ROUND_A_CUT * np.minimum(bore, uncovered / 2)).clip(0.0, end))
    return rod_through(edges, SLIVER * bore / 100)


def expose(network: Network, tube: Tube, lengths: Array, rim_share: Real = 1.0) -> None:
    """Put this much of each ring's outside, and of the rim round the inlet, in the stream."""
    shield, zone = tube.shield, OUTSIDES[tube.index]
    # The rim takes the mean h of a plate as long as the wall is thick.
    rim_z = (shield.outer_diameter - shield.inner_diameter) / 8
    network.terms += [
        Surface(tube.nodes, np.pi * shield.outer_diameter * lengths, zone, tube.film_z),
        Surface(tube.nodes[:1], shield.wall_area * rim_share, zone, rim_z),
    ]


def add_wall_convection(
    network: Network, tube: Tube, nodes: Indices, rings: Indices, area: Array
) -> None:
    """Make these areas walls of a tube's passage, each beside one of its rings."""
    zone, z = WALLS[tube.index], tube.film_z[rings]
    if tube.gas is None:
        network.terms.append(Surface(nodes, area, zone, z))
    else:
        cell_area = tube.perimeter * tube.lengths[rings]
        network.terms.append(Walls(nodes, tube.gas, rings, area, zone, z, tube.index, cell_area))


def pairs_of(table: Array) -> tuple[Indices, Indices, Array]:
    """The rows, columns and values of those entries that are above 0 at any point."""
    rows, columns = np.nonzero((table > 0).any(axis=2))
    return rows, columns, table[rows, columns]
