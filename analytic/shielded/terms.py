"""The network's terms for radiation between its own nodes, and out of an inlet."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from thermoprobe.analytic.network.tangent import DIFFERENCE_STEP, HERE_AND_BEYOND
from thermoprobe.analytic.network.terms import Local, Paired
from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.core.constants import COLDEST, STEFAN_BOLTZMANN
from thermoprobe.core.curve import Curve
from thermoprobe.physics.zones import radiative_conductance
from thermoprobe.probes.scenario import Boundary

# What multiplies an exchange area, from the temperatures at its two ends. None is black.
Grey = Callable[[Real, Real], Real] | None


@dataclass(frozen=True)
class Greyness:
    """A `law` that follows from these emissivities."""

    law: Grey = None
    emissivities: tuple[Curve, ...] = ()

    def applied_to(self, area: Real) -> tuple[Real, Grey]:
        """A constant one goes into the area. That leaves a black term, which joins all others."""
        if self.law is None or not all(curve.is_constant for curve in self.emissivities):
            return area, self.law
        return area * self.law(COLDEST, COLDEST), None


BLACK = Greyness()


def each_moved(ends: Array) -> Array:
    """Along a new second axis: all as they are, and then each in turn a little warmer."""
    return ends[:, None] + _moves(len(ends))


@cache
def _moves(count: int) -> Array:
    return np.eye(count, count + 1, 1)[..., None, None] * DIFFERENCE_STEP


def _clear(area: Real, boundary: Boundary) -> Real:
    """A liquid lets nothing through, but the radiosities still need their equations."""
    clear = boundary.transparency
    return area if isinstance(clear, float) and clear == 1 else area * np.maximum(clear, 1e-12)


def _is_steady(rms: Real) -> bool:
    return isinstance(rms, float) and rms == 0


def _emitted(temperature: Array, rms: Real = 0.0) -> Array:
    """The mean of T⁴, for a normal distribution."""
    square, variance = temperature * temperature, rms * rms
    if _is_steady(rms):
        return square * square
    return square * (square + 6 * variance) + 3 * variance * variance


def _emitted_slope(temperature: Array, rms: Real = 0.0) -> Array:
    square = temperature * temperature
    return 4 * temperature * (square if _is_steady(rms) else square + 3 * rms * rms)


@dataclass(frozen=True)
class Radiating(Paired):
    area: Real
    grey: Grey = None
    # Of the first nodes' temperature in time.
    rms: Real = 0.0
    follows_fluid = False
    itemwise = ("first", "second", "area")

    def _ends(self, temperature: Array) -> Array:
        return temperature.take(self._pairs, axis=0)

    @cached_property
    def _pairs(self) -> Indices:
        return np.array([self.first, self.second])

    def _excess(self, temperature: Array) -> Array:
        """There are many more pairs than nodes, so the powers are taken at the nodes."""
        sent = _emitted(temperature)
        own = sent if _is_steady(self.rms) else _emitted(temperature, self.rms)
        return own.take(self.first, axis=0) - sent.take(self.second, axis=0)

    def _area(self, temperature: Array, boundary: Any) -> Real:
        area = _clear(self.area, boundary)
        return area if self.grey is None else area * self.grey(*self._ends(temperature))

    def loss(self, temperature: Array, boundary: Any) -> Real:
        return STEFAN_BOLTZMANN * self._area(temperature, boundary) * self._excess(temperature)

    def linearised(self, temperature: Array, boundary: Any) -> tuple[Real, Real]:
        area, excess = STEFAN_BOLTZMANN * _clear(self.area, boundary), self._excess(temperature)
        slopes = np.empty((2, *excess.shape))
        slopes[0] = _emitted_slope(temperature, self.rms).take(self.first, axis=0)
        slopes[1] = (-_emitted_slope(temperature)).take(self.second, axis=0)
        if self.grey is not None:
            grey = np.asarray(self.grey(*each_moved(self._ends(temperature))))
            slopes = grey[0] * slopes + (grey[1:] - grey[0]) * (excess / DIFFERENCE_STEP)
            excess *= grey[0]
        slopes *= area
        return area * excess, slopes.reshape(-1, excess.shape[1])

    def frozen(self, temperature: Array, boundary: Any) -> tuple[Real, Mapping[str, Real]]:
        """It only passes heat on, as conduction does. The cause is whatever cools the other end."""
        (first, second), area = self._ends(temperature), self._area(temperature, boundary)
        own = area * radiative_conductance(first, second)
        if _is_steady(self.rms):
            return np.concatenate([own, -own]), {}
        fluctuating = STEFAN_BOLTZMANN * area * (_emitted(first, self.rms) - _emitted(first))
        return np.concatenate([own, -own]), {"radiation": -fluctuating}


@dataclass(frozen=True)
class Opening(Local):
    """What nodes radiate to the surroundings through an inlet."""

    nodes: Indices
    area: Real
    grey: Grey = None
    rms: Real = 0.0
    follows_fluid = True
    itemwise = ("nodes", "area")

    def _area(self, surface: Array, outside: Real, boundary: Any) -> Real:
        area = _clear(self.area, boundary)
        return area if self.grey is None else area * self.grey(surface, outside)

    def _loss(self, surface: Array, boundary: Any) -> Array:
        outside = np.maximum(boundary.radiant_temperature, COLDEST)
        excess = _emitted(surface, self.rms) - outside**4
        return STEFAN_BOLTZMANN * self._area(surface, outside, boundary) * excess

    def loss(self, temperature: Array, boundary: Any) -> Real:
        return self._loss(temperature[self.nodes], boundary)

    def linearised(self, temperature: Array, boundary: Any) -> tuple[Real, Real]:
        loss, beyond = self._loss(temperature[self.nodes] + HERE_AND_BEYOND, boundary)
        return loss, (beyond - loss) / DIFFERENCE_STEP

    def frozen(self, temperature: Array, boundary: Any) -> tuple[Real, Mapping[str, Real]]:
        surface, gas = temperature[self.nodes], boundary.stream.total_temperature
        own = self._area(surface, boundary.radiant_temperature, boundary)
        own = own * radiative_conductance(surface, gas)
        return own, {"radiation": own * (surface - gas) - self._loss(surface, boundary)}
