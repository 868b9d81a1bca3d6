"""Radiation in the bore: a grey, diffuse enclosure of rings, open at the inlet and shut behind."""

from dataclasses import dataclass

import numpy as np

from thermoprobe.analytic.network.terms import Mass, Network
from thermoprobe.analytic.shielded.terms import BLACK, Greyness, Opening, Radiating
from thermoprobe.analytic.shielded.tube import Tube, pairs_of
from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.core.curve import Curve
from thermoprobe.physics.view_factors import step_excess, tube_exchange

# A black wall's radiosity is its own emission; this much reflectance keeps the two nodes apart.
_LEAST_REFLECTANCE = 1e-6
# In J/(m³ K): a radiosity stores no heat, but a node must if it is to be marched in time.
_TOKEN_CAPACITY = Curve.constant(1e-2)


@dataclass(frozen=True)
class Inlet:
    """What the inner shield's inlet opens on: the surroundings, or partly a second shield."""

    # The radiosity of the second shield where it stands out in front; None if there is none.
    overhang: Indices | None = None
    # The share of diffuse radiation that passes that overhang.
    clear: Real = 1.0

    def add(
        self,
        network: Network,
        nodes: Indices,
        area: Array,
        clear: Real,
        greyness: Greyness,
        rms: Real = 0.0,
    ) -> None:
        counted, grey = greyness.applied_to(area)
        network.terms.append(Opening(nodes, counted * clear, grey, rms))
        if self.overhang is not None:
            overhang = np.repeat(self.overhang, nodes.size)
            network.terms.append(Radiating(nodes, overhang, counted * (1 - clear), grey, rms))


def emitting(emissivity: Curve) -> Greyness:
    """For a small body, whose reflections are not followed."""
    return Greyness(lambda own, other: emissivity(own), (emissivity,))


def reflecting(emissivity: Curve) -> Greyness:
    """Between a grey surface and its own radiosity: ε / (1 − ε)."""

    def law(own: Real, other: Real) -> Real:
        absorbed = emissivity(own)
        return absorbed / np.maximum(1 - absorbed, _LEAST_REFLECTANCE)

    return Greyness(law, (emissivity,))


def new_radiosities(network: Network, volumes: Array) -> Indices:
    nodes = network.new_nodes(len(volumes))
    network.masses.append(Mass(nodes, volumes, "radiosity", _TOKEN_CAPACITY))
    return nodes


def add_enclosure(network: Network, tube: Tube, inlet: Inlet) -> Indices:
    """Returns the radiosity of each ring and of the far end, which is as hot as the last ring."""
    radius = tube.shield.inner_diameter / 2
    exchange = tube_exchange(radius, tube.edges)
    areas, walls = exchange.sum(axis=1)[1:], np.append(tube.nodes, tube.nodes[-1])
    radiosities = new_radiosities(network, areas * radius / 2)
    grey = reflecting(tube.emissivity)
    network.terms.append(Radiating(walls, radiosities, *grey.applied_to(areas)))
    # Left in, this excess would lead the inlet's radiation too far down a bright bore.
    ring, spacing = np.arange(1, tube.nodes.size), (tube.lengths[1:] + tube.lengths[:-1]) / 2
    exchange[ring, ring + 1] -= np.minimum(step_excess(radius, spacing), exchange[ring, ring + 1])
    above = (radiosities[:, None] < radiosities)[..., None]
    first, second, area = pairs_of(exchange[1:, 1:] * above)
    network.terms.append(Radiating(radiosities[first], radiosities[second], area))
    inlet.add(network, radiosities, exchange[0, 1:], inlet.clear, BLACK)
    return radiosities
