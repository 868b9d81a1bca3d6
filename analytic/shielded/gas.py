"""The network's terms for gas that moves along it. A gas node is what leaves one cell, mixed."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from thermoprobe.analytic.shielded.exchange import Exchange
from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.core.last import Last
from thermoprobe.physics.fluids.gas import IdealGas
from thermoprobe.physics.zones import FEW_PLACES

# Up to this share of mixed gas, the junction's h is interpolated between none and that much.
_LITTLE_MIXED = 0.01


@dataclass(frozen=True)
class OnAxis(Exchange):
    """Convection from the junction's nodes to the bore's gas."""

    nodes: Indices
    receivers: Indices
    area: Real
    zone: str
    z: Real
    # All of the junction's surface that the gas has passed by then.
    passed_area: Real
    itemwise = ("nodes", "receivers", "area", "z", "passed_area")

    @cached_property
    def ends(self) -> Indices:
        return np.array([self.nodes, self.receivers])

    def exchange(self, ends: Array, boundary: Any) -> tuple[Real, Real, Real]:
        """The last is how far the driving temperature follows the gas node."""
        total, film = boundary.stream.total_temperature, boundary.zones[self.zone].convection
        solid, cooling = ends[0], ends[1] - total
        brought, on_axis = self._bore(boundary, self._in_bore)
        # On short arrays, one evaluation in three gases is quicker than two in turn.
        is_at_once = solid.size <= FEW_PLACES // 3 and isinstance(boundary.stream.fluid, IdealGas)
        if is_at_once:
            gases = np.zeros((3, *solid.shape))
            gases[1], gases[2] = on_axis, on_axis + _LITTLE_MIXED * (1 - on_axis)
            each = np.empty_like(gases)
            each[:] = film.in_gas(solid[None].repeat(3, 0), total + gases * cooling, self.z)[0]
        # In a creeping flow the junction cannot draw on fresh gas: it would take more heat than all
        # the gas brings. There it gets the mixed mean.
        taken = (each[0] if is_at_once else film(solid)[0]) * self.passed_area
        mixed = 1 - brought**4 / np.maximum(brought**4 + np.square(taken * taken), 1e-300)
        share = on_axis + mixed * (1 - on_axis)
        gas = total + share * cooling
        if is_at_once and mixed.max() <= _LITTLE_MIXED:
            h = each[1] + mixed / _LITTLE_MIXED * (each[2] - each[1])
            return self.area * h, gas - film.shortfall, share
        h, driving = film.in_gas(solid, gas, self.z)
        return self.area * h, driving, share

    def _in_bore(self, boundary: Any) -> tuple[Real, Real]:
        """The gas's capacity rate, and how much of its cooling has reached the axis."""
        return boundary.passages[0].inlet_capacity_rate, boundary.axis_share(self.z)

    @cached_property
    def _bore(self) -> Last:
        return Last()

    def frozen(self, temperature: Array, boundary: Any) -> tuple[Real, Mapping[str, Real]]:
        own, _, share = self.nearby(temperature, boundary)
        driven = -own * boundary.zones[self.zone].convection.shortfall
        return np.concatenate([own, -share * own]), {"velocity": driven}


@dataclass(frozen=True)
class Walls(Exchange):
    """Convection from pieces of a passage's walls to the gas of the cell beside each."""

    nodes: Indices
    # All of the passage's gas nodes, and each piece's place among them.
    gas: Indices
    cells: Indices
    area: Real
    zone: str
    z: Real
    passage: int
    # All the wall of each piece's cell.
    cell_area: Real
    itemwise = ("nodes", "cells", "area", "z", "cell_area")

    @cached_property
    def receivers(self) -> Indices:
        return self.gas[self.cells]

    @cached_property
    def ends(self) -> Indices:
        return np.array([self.nodes, self.gas[np.maximum(self.cells - 1, 0)], self.receivers])

    def exchange(self, ends: Array, boundary: Any) -> tuple[Real, Real, Real]:
        """The last is the weight of the entering gas in the cell's mean."""
        solid, leaving, film = ends[0], ends[2], boundary.zones[self.zone].convection
        entering = np.where(self.cells[:, None] > 0, ends[1], boundary.stream.total_temperature)
        middle = (entering + leaving) / 2
        h = film.in_gas(solid, middle, self.z)[0]
        rate = np.maximum(boundary.passages[self.passage].capacity_rate(middle), 1e-30)
        # The gas nears the walls exponentially.
        units = np.maximum(h * self.cell_area / rate, 1e-3)
        weight = 1 / units - np.exp(-units) / -np.expm1(-units)
        return self.area * h, leaving + weight * (entering - leaving) - film.shortfall, weight

    def frozen(self, temperature: Array, boundary: Any) -> tuple[Real, Mapping[str, Real]]:
        own, _, weight = self.nearby(temperature, boundary)
        conductances = [own, -own * weight * (self.cells[:, None] > 0), -own * (1 - weight)]
        driven = -own * boundary.zones[self.zone].convection.shortfall
        return np.concatenate(conductances), {"velocity": driven}


@dataclass(frozen=True)
class Carried:
    """The heat that a passage's gas carries from cell to cell, entering at T_total."""

    nodes: Indices
    passage: int
    receivers = None
    follows_fluid = True

    @cached_property
    def rows(self) -> Indices:
        return np.concatenate([self.nodes, self.nodes[1:]])

    @cached_property
    def columns(self) -> Indices:
        return np.concatenate([self.nodes, self.nodes[:-1]])

    def _cells(self, temperature: Array, boundary: Any) -> tuple[Array, Array]:
        """The gas that leaves each cell, and its rise across the cell."""
        leaving = temperature.take(self.nodes, axis=0)
        rise = leaving.copy()
        rise[0] -= boundary.stream.total_temperature
        rise[1:] -= leaving[:-1]
        return leaving, rise

    def _rate(self, gas: Array, boundary: Any) -> Array:
        rate = np.empty_like(gas)
        rate[:] = boundary.passages[self.passage].capacity_rate(gas)
        return rate

    def loss(self, temperature: Array, boundary: Any) -> Real:
        leaving, rise = self._cells(temperature, boundary)
        return self._rate(leaving - rise / 2, boundary) * rise

    def linearised(self, temperature: Array, boundary: Any) -> tuple[Real, Real]:
        leaving, rise = self._cells(temperature, boundary)
        rates = self._rate(np.array([leaving - rise / 2, leaving]), boundary)
        return rates[0] * rise, np.concatenate([rates[1], -rates[1, :-1]])

    def frozen(self, temperature: Array, boundary: Any) -> tuple[Real, Mapping[str, Real]]:
        leaving, rise = self._cells(temperature, boundary)
        rate = self._rate(leaving - rise / 2, boundary)
        return np.concatenate([rate, -rate[1:]]), {}
