"""What lies between two shields: a passage, and radiation across it and out of its mouth."""

import numpy as np

from thermoprobe.analytic.network.terms import Network
from thermoprobe.analytic.shielded.enclosure import Inlet, new_radiosities, reflecting
from thermoprobe.analytic.shielded.terms import Greyness, Opening, Radiating
from thermoprobe.analytic.shielded.tube import SLIVER, Tube, add_wall_convection, expose, pairs_of
from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.curve import Curve
from thermoprobe.physics.view_factors import between_discs, between_tubes, through_slot

# How much of its view a slot's wall has of the mouth, averaged over where that radiation falls.
_VIEW_OF_MOUTH = 1 - np.pi / 4


def add_annulus(network: Network, inner: Tube, outer: Tube) -> Inlet:
    """Join two shields, either of which may stand out of the other."""
    shift = outer.shield.setback - inner.shield.setback
    edges, girth = inner.edges + shift, np.pi * inner.shield.outer_diameter
    overlap = np.maximum(
        np.minimum(edges[1:, None], outer.edges[None, 1:])
        - np.maximum(edges[:-1, None], outer.edges[None, :-1]),
        0.0,
    )
    near, far, shared = pairs_of(overlap)
    add_wall_convection(network, outer, inner.nodes[near], far, girth * shared)
    inlet = _add_overhang(network, outer, shift)
    expose(network, inner, np.maximum(inner.lengths - overlap.sum(axis=1), 0.0), inlet.clear)

    gap = (outer.shield.inner_diameter - inner.shield.outer_diameter) / 2
    mouth, middle = np.maximum(shift, 0.0), girth + np.pi * gap
    leaks = [
        middle * np.diff(through_slot(gap, places - mouth), axis=0)
        for places in (edges, outer.edges)
    ]
    for tube, facing, leak in zip((inner, outer), (outer, inner), leaks, strict=True):
        grey = _in_slot(tube.emissivity, facing.emissivity)
        inlet.add(network, tube.nodes, leak, inlet.clear, grey)
    _add_exchange(network, inner, outer, overlap, leaks[0])
    return inlet


def _in_slot(own: Curve, facing: Curve) -> Greyness:
    """What a ring absorbs of the radiation from the mouth.

    The facing wall gets as much, and the two reflect it to and fro.
    """

    def absorbed(surface: Real, outside: Real) -> Real:
        there, back = ((1 - _VIEW_OF_MOUTH) * (1 - wall(surface)) for wall in (facing, own))
        return own(surface) * (1 + there) / np.maximum(1 - there * back, 1e-12)

    return Greyness(absorbed, (own, facing))


def _add_exchange(network: Network, inner: Tube, outer: Tube, overlap: Array, leak: Array) -> None:
    """Each ring exchanges with those that face it, all of its view that the mouth does not take."""
    girth = np.pi * inner.shield.outer_diameter
    kept = np.maximum(girth - leak / inner.lengths, 0.0)
    near, far, shared = pairs_of(overlap)
    ratio = inner.shield.outer_diameter / outer.shield.inner_diameter

    def joint(first: Real, second: Real) -> Real:
        return between_tubes(inner.emissivity(first), outer.emissivity(second), ratio)

    grey = Greyness(joint, (inner.emissivity, outer.emissivity)).applied_to(kept[near] * shared)
    network.terms.append(Radiating(inner.nodes[near], outer.nodes[far], *grey))


def _add_overhang(network: Network, outer: Tube, overhang: Real) -> Inlet:
    """The part of the outer shield in front of the inner one, as one surface."""
    if np.all(overhang <= 0):
        return Inlet()
    radius = outer.shield.inner_diameter / 2
    overhang = np.maximum(overhang, SLIVER**2 * radius)
    clear, disc = between_discs(radius, overhang), np.pi * radius**2
    opening = new_radiosities(network, np.atleast_2d(disc * radius))
    areas = 2 * np.pi * radius * np.diff(np.minimum(outer.edges, overhang), axis=0)
    rings, _, area = pairs_of(areas[:, None])
    own = np.repeat(opening, rings.size)
    grey = reflecting(outer.emissivity)
    network.terms.append(Radiating(outer.nodes[rings], own, *grey.applied_to(area)))
    network.terms.append(Opening(opening, disc * (1 - clear)))
    return Inlet(opening, clear)
