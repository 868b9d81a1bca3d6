"""Where the legs of a bare junction lie, if they form a V or run parallel.

The stream runs along +x, and the legs stand side by side in the plane x = 0, with their bisector
along +z. The negative leg lies at y > 0, and the positive one is its mirror image.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Real, Truth
from thermoprobe.core.case import Inputs, Key, Quantity
from thermoprobe.core.errors import require
from thermoprobe.physics.zones import Zone
from thermoprobe.probes.lengths import require_fit

LEG_ANGLE = Key(
    "probe.leg_angle",
    Quantity(units.ANGLE, 0.0, math.pi * (1 + 1e-12)),
    "The angle between the two bare legs. At 180° they are in line, below that they form "
    "a V, and at 0° they are parallel.",
    "180°",
)
# In the wire's diameter: the usual gap between the legs at the bead, and the least.
_USUAL_GAP, _LEAST_GAP = 1 / 3, 0.02
# In radians: an angle that is typed to four digits still counts as exact.
_SLACK = 5e-4
_ROUND_THE_LEG = np.cos((np.arange(32) + 0.5) * math.pi / 32)


@dataclass(frozen=True)
class BentLegs:
    """The diameters include any coating. In a batch, some of the points may have legs in line."""

    # Between a leg and the bisector.
    half_angle: Real
    # How far a leg's axis passes from the bead's centre.
    offset: Real
    wire: Real
    bead: Real

    @classmethod
    def at_pitch(cls, half_angle: Real, pitch: Real, wire: Real, bead: Real) -> Self:
        """The axes meet at the bead's centre, unless the legs would be nearer than at `pitch`."""
        inner_edge = np.arcsin(np.clip((pitch - wire) / bead, 0.0, 1.0))
        offset = np.maximum(wire / 2 + bead / 2 * np.sin(inner_edge - half_angle), 0.0)
        return cls(half_angle, offset * (half_angle < math.pi / 2), wire, bead)

    @property
    def is_bent(self) -> Truth:
        return self.half_angle < math.pi / 2

    @cached_property
    def start(self) -> Real:
        """Where a leg leaves the bead, on average round it, along its axis from the centre."""
        inside = self.bead**2 / 4 - self.wire**2 / 4 - self.offset**2
        squares = [inside - cos * self.offset * self.wire for cos in _ROUND_THE_LEG]
        return np.sqrt(np.maximum(np.array(squares), 0.0)).mean(axis=0)

    @property
    def joint_width(self) -> float:
        """Across both legs of one probe, if they are close enough to have one wake, and else 0."""
        spacing = float(self.spacing(self.start + 2 * self.wire))
        return spacing + float(self.wire) if spacing < 2.2 * self.wire else 0.0

    def spacing(self, along: Real) -> Real:
        """Between the two axes, at a distance along the legs from the bead's centre."""
        return 2 * (self.offset * np.cos(self.half_angle) + along * np.sin(self.half_angle))

    def spacing_in_line(self, along: Real) -> Real:
        """What that would be for legs in line, whose effect the bead's own law counts."""
        return 2 * np.hypot(self.offset, along)

    def along(self, y: Real, z: Real) -> Real:
        """How far along its leg a point lies. All three are measured from the bead's centre."""
        return np.abs(y) * np.sin(self.half_angle) + z * np.cos(self.half_angle)

    def view(self, along: Real) -> Real:
        """The share of a leg's view that the other leg fills, at that distance along it.

        It is that of parallel cylinders by Hottel's crossed strings, times what a V leaves of it
        between thin wires.
        """
        ratio = np.maximum(self.spacing(np.maximum(along, self.start)) / self.wire, 1.0)
        parallel = (np.arcsin(1 / ratio) - 1 / (ratio + np.sqrt(ratio**2 - 1))) / math.pi
        angle = 2 * self.half_angle
        left = (math.pi - angle) * np.cos(angle) + np.sin(angle)
        return self.is_bent * parallel * left / (math.pi * np.maximum(np.cos(angle / 2), _SLACK))


def shaded(zone: Zone, view: Real, surface: Real) -> Zone:
    """A leg's zone, if a grey leg at the same temperature fills the share `view` of its view."""
    if zone.irradiation is not None:
        return zone
    share = (1 - view) / (1 - view * (1 - zone.emissivity(surface)))
    return replace(zone, emissivity=zone.emissivity.scaled(share))


def read_legs(inputs: Inputs, wire: Real, bead: Real | None) -> BentLegs | None:
    """From the coated diameters. None is legs in line."""
    angle = inputs.get("probe.leg_angle")
    if angle is None or not np.any(is_bent := angle < math.pi - _SLACK):
        return None
    in_line = np.logical_not(is_bent)
    message = "legs in a V or parallel meet in a bead. Add it, or remove probe.leg_angle."
    require(in_line | (bead is not None), "probe.bead_diameter", message)
    assert bead is not None
    _require_crossflow(inputs, in_line)
    half = np.where(is_bent, angle / 2, math.pi / 2)[()]
    room = widest_gap(half, wire, bead)
    least = _LEAST_GAP * wire
    require(
        in_line | (room >= 2 * least),
        "probe.bead_diameter",
        "at {angle:.3g}° the legs would touch outside a bead this small. Widen probe.leg_angle, or "
        "give a larger bead: 2.1 times the wire fits any angle. A coating counts in both sizes.",
        flag="",
        angle=np.degrees(angle),
    )
    pitch = inputs.get("probe.wire_pitch", usual_pitch(half, wire, bead))
    gap = pitch - wire
    require_fit(
        in_line | ((gap >= least * (1 - 1e-9)) & (gap <= room + 1e-9 * wire)),
        "probe.wire_pitch",
        "at {pitch} mm the legs do not both leave the bead, clear of each other. Give {least} to "
        "{most} mm. Legs that spread to wider supports are a V: give its probe.leg_angle alone.",
        pitch=pitch,
        least=wire + least,
        most=wire + room,
    )
    legs = BentLegs.at_pitch(half, pitch, wire, bead)
    if not np.any(legs.offset):
        inputs.notes.defaults.pop("probe.wire_pitch", None)
    return legs


def widest_gap(half_angle: Real, wire: Real, bead: Real) -> Real:
    """Between the legs where they leave the bead, when each is flush with the bead's side."""
    return bead * np.sin(np.minimum(half_angle + np.arcsin(1 - 2 * wire / bead), math.pi / 2))


def usual_pitch(half_angle: Real, wire: Real, bead: Real) -> Real:
    return wire + np.minimum(_USUAL_GAP * wire, widest_gap(half_angle, wire, bead) / 2)


def _require_crossflow(inputs: Inputs, in_line: Truth) -> None:
    if (angle := inputs.get("flow.angle")) is not None:
        require(
            in_line | (np.abs(angle - math.pi / 2) < _SLACK),
            "flow.angle",
            "legs in a V or parallel are modelled only across the flow, at 90°. For an estimate, "
            "remove probe.leg_angle and give the angle between the flow and each leg.",
        )


def require_clear_ends(legs: BentLegs, length: Real) -> None:
    """A mesh needs the flat end of each leg to lie beyond the bead."""
    least = 0.55 * legs.bead - legs.start
    message = "on a mesh, {length} mm does not clear the bead. Give more than {least} mm."
    require_fit(length > least, "probe.wire_length", message, length=length, least=least)
