"""View factors in a tube. An exchange area, A × F, is one number for both ways: reciprocity."""

import numpy as np

from thermoprobe.core.arrays import Array, Real

# Beyond this many rings, a sum over them and its integral agree.
_STEPS = 8
_COUNTS = np.arange(1.0, _STEPS + 1)


def between_discs(radius: Real, distance: Real) -> Real:
    """The view factor between two cross-sections of a tube."""
    half = np.abs(distance) / (2 * radius)
    return 1 / np.square(np.sqrt(1 + half * half) + half)


def bead_view(radius: Real, distance: Real) -> Real:
    """The share of a small sphere's view, from the axis, that lies beyond a cross-section."""
    return (1 - distance / np.hypot(distance, radius)) / 2


def wire_view(radius: Real, distance: Real) -> Real:
    """The same for a piece of thin wire along the axis."""
    angle = np.arctan2(radius, distance)
    return (angle - np.sin(2 * angle) / 2) / np.pi


def shares_of(beyond: Real) -> Array:
    """The views of the inlet, each ring and the far end, from the view beyond each ring's edge."""
    shares = np.empty((np.shape(beyond)[0] + 1, *np.shape(beyond)[1:]))
    shares[:-1], shares[-1] = beyond, 1.0
    shares[1:] -= beyond
    return shares


def tube_exchange(radius: Real, edges: Array) -> Array:
    """The exchange areas among the inlet, the rings between `edges` and the far end, of shape
    (surfaces, surfaces, points). Each row adds up to its surface's area."""
    # Whatever crosses two cross-sections is known, and a ring takes what crosses only one edge.
    through = np.pi * radius**2 * between_discs(radius, edges[:, None] - edges[None, :])
    exchange = np.zeros((len(edges) + 1, len(edges) + 1, np.shape(through)[2]))
    exchange[1:, :-1] = through
    exchange[:-1, :-1] -= through
    exchange[:, 1:] -= exchange[:, :-1]
    areas = np.empty_like(exchange[0])
    areas[0] = areas[-1] = np.pi * radius**2
    areas[1:-1] = 2 * np.pi * radius * (edges[1:] - edges[:-1])
    own = np.arange(len(exchange))
    exchange[own, own] += areas
    return exchange


def step_excess(radius: Real, spacing: Array) -> Array:
    """The exchange area by which even rings overstate what passes between two neighbours.

    A radiosity that rises steadily along a tube sends the integral of `between_discs` through a
    cross-section. Rings turn the rise into steps, and so that integral into a coarse sum.
    """
    steps = np.sum(between_discs(radius, np.multiply.outer(_COUNTS, spacing)), axis=0)
    half = (_STEPS + 0.5) * spacing / (2 * radius)
    integral = 2 * radius * (half + 2 / 3 * (1 + half**3 - np.hypot(1, half) ** 3))
    return np.pi * radius**2 * (1 + 2 * steps - 2 * integral / spacing)


def through_slot(width: Real, depth: Real) -> Real:
    """The exchange area, for each metre of a slot's rim, of its mouth with one wall up to a depth.
    By Hottel's crossed strings."""
    depth = np.maximum(depth, 0.0)
    return (width + depth - np.hypot(width, depth)) / 2


def between_tubes(inner: Real, outer: Real, ratio: Real) -> Real:
    """The joint emissivity of two long grey tubes, on the inner's area; `ratio` is of diameters."""
    return inner * outer / np.maximum(outer + ratio * inner * (1 - outer), 1e-12)
