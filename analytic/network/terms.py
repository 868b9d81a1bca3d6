"""The pieces of a thermal network. Values have the shape (items, points), or broadcast to it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np

from thermoprobe.analytic.network.rowwise import LONG_ROWS
from thermoprobe.analytic.network.tangent import Tangent
from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.core.curve import Curve
from thermoprobe.physics.cooling import Cooled, MetalTemperature, metal_at
from thermoprobe.physics.fluids.gas import IdealGas
from thermoprobe.physics.materials.material import Material
from thermoprobe.physics.zones import Convection, Position, Zone

# In W/K: far above any real conductance.
_RIGID = 1e12


class Term(Protocol):
    """Heat that leaves `nodes`, with slopes at (`rows`, `columns`). Numbers may repeat."""

    @property
    def nodes(self) -> Indices: ...
    @property
    def receivers(self) -> Indices | None:
        """The node that each loss enters, if it stays in the network. `rows` then repeats `nodes`
        whole, and the receivers' rows get the opposite slopes."""

    @property
    def rows(self) -> Indices: ...
    @property
    def columns(self) -> Indices: ...
    @property
    def follows_fluid(self) -> bool:
        """Whether the loss depends on the boundary."""

    def loss(self, temperature: Array, boundary: Any) -> Real:
        """A term for which this is costly may have a `nearby_loss` too, as `Surface` has."""

    def linearised(self, temperature: Array, boundary: Any) -> tuple[Real, Real]:
        """The loss, and its slopes."""

    def frozen(self, temperature: Array, boundary: Any) -> tuple[Real, Mapping[str, Real]]:
        """For the budget: the loss as conductances on T − T_total, less a gain from each cause."""


class Local:
    """A term that ties each node to nothing but itself."""

    nodes: Indices
    receivers = None
    rows = columns = property(lambda self: self.nodes)


@dataclass(frozen=True)
class Paired:
    """Heat that flows from each node of `first` to its `second`."""

    first: Indices
    second: Indices
    nodes = property(lambda self: self.first)
    receivers = property(lambda self: self.second)

    @property
    def rows(self) -> Indices:
        return np.concatenate([self.first, self.first])

    @cached_property
    def columns(self) -> Indices:
        return np.concatenate([self.first, self.second])


@dataclass(frozen=True)
class Links(Paired):
    """Conduction through one material: each link carries shape × ∫k dT between its two nodes."""

    shape: Real
    conductivity: Curve
    follows_fluid = False
    itemwise = ("first", "second", "shape")

    @cached_property
    def _ends(self) -> tuple[Indices, Indices, Indices]:
        """The distinct nodes, and where each link's two ends are among them."""
        is_used = np.bincount(self.columns) > 0
        place = is_used.cumsum() - 1
        return is_used.nonzero()[0], place[self.first], place[self.second]

    def _flow(self, temperature: Array) -> tuple[Array, Array]:
        """Along each link, and the conductivity at each distinct node."""
        distinct, first, second = self._ends
        at_nodes = self.conductivity.with_integral(temperature.take(distinct, axis=0))
        k, potential = map(np.asarray, at_nodes)
        flow = _differences(potential, first, second)
        flow *= self.shape
        return flow, k

    def loss(self, temperature: Array, boundary: Any) -> Real:
        return self._flow(temperature)[0]

    def linearised(self, temperature: Array, boundary: Any) -> tuple[Real, Real]:
        flow, k = self._flow(temperature)
        slopes = np.empty((2, *flow.shape))
        np.multiply(k.take(self._ends[1], axis=0), self.shape, out=slopes[0])
        np.multiply((-k).take(self._ends[2], axis=0), self.shape, out=slopes[1])
        return flow, slopes.reshape(-1, flow.shape[1])

    def frozen(self, temperature: Array, boundary: Any) -> tuple[Real, Mapping[str, Real]]:
        flow, k = self._flow(temperature)
        drop = _differences(temperature, self.first, self.second)
        slopes = np.empty((2, *flow.shape))
        np.multiply(k.take(self._ends[1], axis=0), self.shape, out=slopes[0])
        np.divide(flow, drop, out=slopes[0], where=np.abs(drop) > 1e-5)
        np.negative(slopes[0], out=slopes[1])
        return slopes.reshape(-1, flow.shape[1]), {}


def _differences(values: Array, first: Indices, second: Indices) -> Array:
    """The rows `first` less the rows `second`."""
    if values.shape[1] < LONG_ROWS:
        return values.take(first, axis=0) - values.take(second, axis=0)
    differences, rows = np.empty((first.size, values.shape[1])), list(values)
    for one, other, out in zip(first.tolist(), second.tolist(), differences, strict=True):
        np.subtract(rows[one], rows[other], out)
    return differences


class _Linearisation(NamedTuple):
    zone: Zone
    # Of the whole network.
    temperature: Array
    radiated: Real
    tangent: Tangent


@dataclass(frozen=True)
class Surface(Local):
    """Area that belongs to one of the boundary's zones."""

    nodes: Indices
    area: Real
    zone: str
    z: Real = 0.0
    follows_fluid = True
    itemwise: ClassVar[tuple[str, ...]] = ("nodes", "area", "z")

    def loss(self, temperature: Array, boundary: Any) -> Real:
        zone, surface = boundary.zones[self.zone], temperature[self.nodes]
        for kept in self._kept:
            # The gain asks for the loss at the same temperatures, in a warmer fluid.
            if kept.temperature is temperature and zone.radiates_as(kept.zone):
                h, driving = zone.convection(surface, Position(self.z))
                return self.area * (h * (surface - driving) + kept.radiated)
        return self.area * zone.loss(surface, Position(self.z))

    def linearised(self, temperature: Array, boundary: Any) -> tuple[Real, Real]:
        zone, surface = boundary.zones[self.zone], temperature[self.nodes]
        radiated, slope = zone.radiation(surface, Position(self.z))
        self._kept.clear()
        tangent = Tangent.of(zone.convection, surface, Position(self.z))
        self._kept.append(_Linearisation(zone, temperature, radiated, tangent))
        convected, convected_slope = tangent.flux()
        return self.area * (convected + radiated), self.area * (slope + convected_slope)

    @cached_property
    def _kept(self) -> list[_Linearisation]:
        """The last one, if there is any."""
        return []

    def _convection(self, surface: Array, boundary: Any) -> tuple[Real, Real]:
        """From the last tangent if that will do. A real fluid's h may bend too sharply."""
        convection: Convection = boundary.zones[self.zone].convection
        if isinstance(boundary.stream.fluid, IdealGas):
            for kept in self._kept:
                if kept.zone.convection is convection and (near := kept.tangent.near(surface)):
                    return near
        return convection(surface, Position(self.z))

    def nearby_loss(self, temperature: Array, boundary: Any) -> Real:
        """As `loss`, and quicker close to the last linearisation, but not for a difference."""
        zone, surface = boundary.zones[self.zone], temperature[self.nodes]
        h, driving = self._convection(surface, boundary)
        return self.area * (h * (surface - driving) + zone.radiated(surface, Position(self.z))[0])

    def frozen(self, temperature: Array, boundary: Any) -> tuple[Real, Mapping[str, Real]]:
        zone, surface = boundary.zones[self.zone], temperature[self.nodes]
        convection = self._convection(surface, boundary)
        h, driving, remainder = zone.frozen(surface, Position(self.z), convection)
        driven = self.area * h * (driving - boundary.stream.total_temperature)
        radiated = -self.area * remainder
        if zone.wetted:
            return self.area * h, {"velocity": driven, "radiation": radiated}
        return self.area * h, {"conduction": driven + radiated}


@dataclass(frozen=True)
class Held(Local):
    """Nodes that the mounting holds at a temperature."""

    nodes: Indices
    temperature: MetalTemperature

    @property
    def follows_fluid(self) -> bool:
        return isinstance(self.temperature, Cooled)

    def at(self, boundary: Any) -> Real:
        if not isinstance(self.temperature, Cooled):
            return self.temperature
        return metal_at(self.temperature, boundary.stream.total_temperature)

    def loss(self, temperature: Array, boundary: Any) -> Real:
        return _RIGID * (temperature[self.nodes] - self.at(boundary))

    def linearised(self, temperature: Array, boundary: Any) -> tuple[Real, Real]:
        return self.loss(temperature, boundary), _RIGID

    def frozen(self, temperature: Array, boundary: Any) -> tuple[Real, Mapping[str, Real]]:
        excess = self.at(boundary) - boundary.stream.total_temperature
        return _RIGID, {"conduction": _RIGID * excess}


@dataclass(frozen=True)
class Sensor:
    """The reading is the mean of some nodes. The weights add up to 1."""

    nodes: Indices
    weights: Real = 1.0

    def read(self, temperature: Array) -> Array:
        return np.asarray((self.weights * temperature[self.nodes]).sum(axis=0))


@dataclass(frozen=True)
class SelfHeating(Local):
    """The measuring current's power, spread over the element. Its slope is too small to matter."""

    nodes: Indices
    sensor: Sensor
    power: Callable[[Real], Real]
    follows_fluid = False

    def loss(self, temperature: Array, boundary: Any) -> Real:
        return -self.sensor.weights * self.power(self.sensor.read(temperature))

    def linearised(self, temperature: Array, boundary: Any) -> tuple[Real, Real]:
        return self.loss(temperature, boundary), 0.0

    def frozen(self, temperature: Array, boundary: Any) -> tuple[Real, Mapping[str, Real]]:
        return 0.0, {"self_heating": -self.loss(temperature, boundary)}


@dataclass(frozen=True)
class Mass:
    """The volume of one part that some nodes stand for."""

    nodes: Indices
    volume: Real
    part: str
    heat_capacity: Curve
    itemwise = ("nodes", "volume")


@dataclass
class Network:
    """Built up node by node. Every node needs some mass if it is to respond in time."""

    size: int = 0
    terms: list[Term] = field(default_factory=list)
    masses: list[Mass] = field(default_factory=list)

    def new_nodes(self, count: int) -> Indices:
        self.size += count
        return np.arange(self.size - count, self.size)

    def add_mass(self, nodes: Indices, volume: Real, part: str, material: Material) -> None:
        self.masses.append(Mass(nodes, volume, part, material.heat_capacity))
