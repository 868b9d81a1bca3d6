"""Recovery factors: the share of the dynamic temperature that an unheated body takes on."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np

from thermoprobe.core.arrays import Real
from thermoprobe.physics.correlations.papers import TOMAK, ZHAO
from thermoprobe.physics.correlations.smooth import ramp

# The Mach numbers between which a body across the flow goes from one value to the other.
SONIC_RISE = (1.0, 1.26)
# 1 - Tr/T0, weighted with h, round Beckwith and Gallagher's cylinder at Mach 4.15. The flow behind
# a bow shock changes little with Mach, so it is taken for any supersonic stream.
_SHOCKED_DEFICIT = 0.047
_SHOCKED_SOURCE = "supersonic, from Beckwith and Gallagher's cylinder, as given in ARTLab-GT/hexed"


@dataclass(frozen=True)
class Recovery:
    value: Real
    # Standard uncertainty, absolute.
    standard: Real
    source: str
    # Beyond this, the value is doubtful.
    highest_mach: float = float("inf")


@dataclass(frozen=True)
class Body:
    subsonic: float
    # None follows the cylinder behind a bow shock.
    supersonic: float | None
    # With its axis along the flow, at any Mach number. A sphere has no axis.
    along: float | None
    highest_mach: float
    source: str
    standard: float = 0.05


BODIES = {
    "sheath": Body(
        subsonic=0.6,
        supersonic=0.725,
        along=0.86,
        highest_mach=2.0,
        source=f"Recovery of a sheath: across the flow, {TOMAK}; along it, assumed as for wires",
    ),
    "wire": Body(
        subsonic=0.68,
        supersonic=None,
        along=0.86,
        highest_mach=4.15,
        source="Recovery of wires: assumed, the customary 0.68 across the flow and 0.86 along it "
        f"({ZHAO}, measured 0.88); {_SHOCKED_SOURCE}",
    ),
    "sphere": Body(
        subsonic=0.75,
        supersonic=None,
        along=None,
        highest_mach=4.15,
        source=f"Recovery of a bead: assumed, between a wire's two values; {_SHOCKED_SOURCE}",
        standard=0.07,
    ),
}


@cache
def recovery_along(body: Literal["sheath", "wire", "sphere"]) -> Recovery:
    """In a subsonic flow along the body."""
    return recovery_of(body, 0.0, 0.0)


def recovery_of(
    body: Literal["sheath", "wire", "sphere"], mach: Real, angle: Real = np.pi / 2
) -> Recovery:
    """For the stream's Mach number and the angle in radians between flow and axis."""
    record = BODIES[body]
    # The dynamic temperature is M²/(5 + M²) of the total, in air.
    shocked = 1 - _SHOCKED_DEFICIT * (1 + 5 / np.maximum(mach, SONIC_RISE[0]) ** 2)
    supersonic = shocked if record.supersonic is None else record.supersonic
    value = record.subsonic + ramp(mach, *SONIC_RISE) * (supersonic - record.subsonic)
    # A level value falls ever further short of the measured cylinder as Mach grows.
    shortfall = ramp(mach, 1.5, 3.0) * (shocked - supersonic)
    if record.along is not None:
        # The velocity's parts along and across the axis carry cos² and sin² of its energy.
        axial = np.cos(angle) ** 2
        value, shortfall = value + axial * (record.along - value), (1 - axial) * shortfall
    standard = np.hypot(record.standard, shortfall)
    return Recovery(value, standard, record.source, record.highest_mach)
