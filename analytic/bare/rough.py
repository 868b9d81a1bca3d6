"""A cheap h for a batch's first steps. The answer is still found with the true one."""

from dataclasses import dataclass, replace

import numpy as np

from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.notes import Notes
from thermoprobe.physics.zones import TIP, Convection, Position
from thermoprobe.probes.scenario import Boundary

# The bead is one node, so its samples span far less than the legs'.
_LEG_SAMPLES, _BEAD_SAMPLES = 4, 2
# The share of the highest temperature by which the span is widened, as the guess is rough.
_MARGIN = 0.04


@dataclass(frozen=True)
class _Interpolated:
    """h as a polynomial in the surface's temperature, and level outside the sampled span."""

    middle: Array
    half_span: Array
    coefficients: Array
    driving: Real

    @classmethod
    def of(cls, convection: Convection, temperatures: Array, count: int) -> "_Interpolated":
        places = np.polynomial.chebyshev.chebpts1(count)
        low, high = temperatures.min(axis=0), temperatures.max(axis=0)
        middle, half_span = (high + low) / 2, (high - low) / 2 + _MARGIN * high
        samples = np.maximum(middle + half_span * places[:, None], low / 2)
        h, driving = convection(samples)
        coefficients = np.linalg.inv(np.vander(places)) @ np.broadcast_to(h, samples.shape)
        return cls(middle, half_span, coefficients, np.broadcast_to(driving, samples.shape)[0])

    def __call__(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        place = np.asarray(surface - self.middle)
        place /= self.half_span
        place.clip(-1.0, 1.0, out=place)
        h = self.coefficients[0] * place + self.coefficients[1]
        for coefficient in self.coefficients[2:]:
            h *= place
            h += coefficient
        return h, self.driving

    def review(self, surface: Real, notes: Notes) -> None:
        pass


def rough_boundary(boundary: Boundary, temperatures: Array) -> Boundary:
    """With h interpolated over the span of these temperatures, of which the first is the
    junction's. One leg's serves for both."""
    zones = dict(boundary.zones)
    law = _Interpolated.of(zones["positive"].convection, temperatures, _LEG_SAMPLES)
    zones |= {leg: replace(zones[leg], convection=law) for leg in ("positive", "negative")}
    if (bead := zones.get("bead")) is not None:
        law = _Interpolated.of(bead.convection, temperatures[:1], _BEAD_SAMPLES)
        zones["bead"] = replace(bead, convection=law)
    return replace(boundary, zones=zones)
