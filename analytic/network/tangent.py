"""A surface's convection with its slopes, which spares evaluating h again close by."""

from dataclasses import dataclass

import numpy as np

from thermoprobe.core.arrays import Array, Real, anywhere
from thermoprobe.physics.zones import FEW_PLACES, TIP, Convection, Position

DIFFERENCE_STEP = 1e-4
# Along a new first axis, so that one evaluation gives a value and its slope.
HERE_AND_BEYOND = np.array([0.0, DIFFERENCE_STEP])[:, None, None]
# The tangent stands for h within this many kelvin, if h changes by less than this share there.
# What it leaves out is of the order of that share squared.
REACH, _MOST_CHANGE = 0.3, 3e-4


@dataclass(frozen=True)
class Tangent:
    """Each pair is h and the driving temperature: at `surface`, and their slopes with it."""

    surface: Array
    values: tuple[Real, Real]
    slopes: tuple[Real, Real]

    @classmethod
    def of(cls, convection: Convection, surface: Array, at: Position = TIP) -> "Tangent":
        if surface.size <= FEW_PLACES or len(surface) == 1:
            both = convection(surface + HERE_AND_BEYOND, at)
            (h, next_h), (driving, next_driving) = map(_here_and_beyond, both)
        else:
            h, driving = convection(surface, at)
            next_h, next_driving = convection(surface + DIFFERENCE_STEP, at)
        slopes = (next_h - h) / DIFFERENCE_STEP, (next_driving - driving) / DIFFERENCE_STEP
        return cls(surface, (h, driving), slopes)

    def flux(self) -> tuple[Real, Real]:
        """The convected flux, and its slope."""
        (h, driving), (h_slope, driving_slope) = self.values, self.slopes
        excess = self.surface - driving
        return h * excess, h * (1 - driving_slope) + h_slope * excess

    def near(self, surface: Array) -> tuple[Real, Real] | None:
        """h and the driving temperature, or None if the surface has moved too far for that."""
        moved = surface - self.surface
        if np.abs(moved).max() > REACH:
            return None
        (h, driving), (h_slope, driving_slope) = self.values, self.slopes
        change = h_slope * moved
        if is_steep(h, change, surface - driving):
            return None
        return h + change, driving + driving_slope * moved


def is_steep(h: Real, change: Real, excess: Real) -> bool:
    """Whether h changes too much for a tangent, on a surface this far from its driving temperature.

    Buoyancy makes h steep next to that temperature, but there it carries no heat.
    """
    change, most = np.abs(change), _MOST_CHANGE * h
    return anywhere(change > most) and anywhere(change * np.minimum(np.abs(excess), 1.0) > most)


def _here_and_beyond(value: Real) -> tuple[Real, Real]:
    """What does not depend on the surface's temperature lacks the first axis."""
    if isinstance(value, np.ndarray) and value.ndim == 3:
        return value[0], value[-1]
    return value, value
