"""What a probe's mesh needs to know beyond the dimensions, and what comes back."""

import math
from dataclasses import dataclass

import numpy as np

from thermoprobe.core.arrays import Indices, Real
from thermoprobe.core.mesh import Mesh
from thermoprobe.geometry.limits import REFINEMENT
from thermoprobe.physics.zones import Zone
from thermoprobe.probes.scenario import Scenario


@dataclass(frozen=True)
class Layout:
    """Lengths are in metres. The decay lengths only guide the grading, so rough ones do."""

    # The share of the circumference, centred upstream, that is "front". With 1 there is no "rear".
    front_fraction: float = 0.53
    # sqrt(kA / hP) of the stem or the leg, in the flow and out of it.
    wetted_decay: float = math.inf
    dry_decay: float = math.inf
    # How much to mesh of each endless leg of a bare junction; by default, 12 decay lengths.
    leg_length: float | None = None
    # Further values of z at which the boundary has a kink.
    planes: tuple[float, ...] = ()
    # The pairs of parts in imperfect contact. They key `Mesh.contacts`, in the same order.
    contacts: tuple[tuple[str, str], ...] = ()
    # Whether the boundary differs across y = 0, so that half the probe will not do.
    is_whole: bool = False


@dataclass(frozen=True)
class ProbeMesh:
    """A quadratic mesh in metres. Its regions are the probe's parts, and its faces the zones."""

    mesh: Mesh
    # The share of the whole probe that is meshed.
    share: float
    # The reading is the mean over one of these, and the other is None: rows of `mesh.cells`,
    # or triangles as rows of point numbers.
    sensor_cells: Indices | None
    sensor_faces: Indices | None
    # How many times smaller the cells of the next level are.
    refinement: float = REFINEMENT
    # Whether flat faces stand for a curved surface, which no level mends.
    is_faceted: bool = False
    # In a mesh of the user's, a piece might exchange no heat, or be hidden from the stream.
    is_users_own: bool = False
    # Whether the dimensions alone show that no face sees another, so that no rays are needed.
    is_convex: bool = False


def rounded_decay(conductance: Real, diameter: Real, zone: Zone, total_temperature: float) -> float:
    """The decay length as a power of two, so that nearby conditions share a mesh."""
    # Between the fluid and what it radiates to, where natural convection is under way too.
    surface = np.array([0.8 * total_temperature + 0.2 * zone.radiant_temperature])
    film = float(np.max(zone.convection(surface)[0] + np.maximum(zone.radiation(surface)[1], 0)))
    if film <= 0:
        return math.inf
    return 2.0 ** round(math.log2(float(conductance / (film * math.pi * diameter))) / 2)


def plain_layout(scenario: Scenario) -> Layout:
    """With the zones and the contacts, but no grading."""
    periphery = scenario.environment.periphery
    front = float(periphery.front_fraction) if periphery and periphery.kind == "split" else 1.0
    return Layout(front, contacts=tuple(scenario.contacts))
