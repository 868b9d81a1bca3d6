"""A zone: the heat that a piece of the probe's surface exchanges, from its local temperature."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Protocol, runtime_checkable

import numpy as np

from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.constants import STEFAN_BOLTZMANN
from thermoprobe.core.curve import Curve
from thermoprobe.core.last import Last
from thermoprobe.core.notes import Notes
from thermoprobe.physics.convection import ConvectionModel, LocalFlow
from thermoprobe.physics.stream import Stream


class Position(NamedTuple):
    """Places on the probe's surface, in metres. The tip is at z = 0, and the flow runs along +x.

    A model that has one temperature round the circumference gives z alone.
    """

    z: Real = 0.0
    x: Real = 0.0
    y: Real = 0.0
    # On a mesh: the outward unit normals, of shape (3, ...), and the area of each place.
    normal: Array | None = None
    area: Array | None = None
    # On a mesh, a law may keep here what is costly to find at these places.
    memo: dict[Hashable, Any] | None = None

    @classmethod
    def of(cls, xyz: Array) -> "Position":
        return cls(xyz[2], xyz[0], xyz[1])

    @property
    def azimuth(self) -> Real:
        """The angle from the side that faces the flow."""
        return np.arctan2(np.abs(self.y), 0.0 - self.x)


TIP = Position()
# Up to this many places, one evaluation of a film on two sets of values is quicker than two.
FEW_PLACES = 2000


class Convection(Protocol):
    def __call__(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        """h and the driving temperature, to broadcast."""

    def review(self, surface: Real, notes: Notes) -> None: ...


@runtime_checkable
class Correlated(Protocol):
    """A convection that has one film, whose working a report can show."""

    def film_at_tip(self) -> tuple[ConvectionModel, LocalFlow]: ...


@dataclass(frozen=True)
class Zone:
    convection: Convection
    emissivity: Curve
    radiant_temperature: Real
    wetted: bool = True
    # The standard deviation of the surface's temperature in time.
    rms: Real = 0.0
    # All that falls on it in W/m², if the user gives that. It takes the place of the radiant
    # temperature, of any sources and of what other faces send.
    irradiation: Callable[[Position], Real] | None = None
    # Whether its h is one for a surface that the stream reaches. 3D warns if it is hidden.
    needs_stream: bool = False

    def received(self, at: Position = TIP) -> Real:
        """The irradiation in W/m², if the surface sees nothing but the surroundings."""
        if self.irradiation is None:
            return STEFAN_BOLTZMANN * self.radiant_temperature**4
        return self.irradiation(at)

    def radiation(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        """The net flux that a grey surface radiates, and its slope with temperature."""
        excess, square = self._black_flux(surface, at)
        emissivity, rise = self.emissivity.with_slope(surface)
        slope = 4 * STEFAN_BOLTZMANN * emissivity * surface * square
        return emissivity * excess, slope if self.emissivity.is_constant else slope + rise * excess

    def radiated(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        """The same flux without the work for its slope, and the emissivity."""
        # On a batch, this look-up is quicker than the one without the slope.
        emissivity = self.emissivity.with_slope(surface)[0]
        return emissivity * self._black_flux(surface, at)[0], emissivity

    def _black_flux(self, surface: Real, at: Position) -> tuple[Real, Real]:
        """The net flux of a black surface, and its slope over 4σT."""
        square, received = surface * surface, self.received(at)
        if isinstance(self.rms, float) and self.rms == 0:
            return STEFAN_BOLTZMANN * square * square - received, square
        # The mean of T⁴, for a normal distribution, and the same for its slope.
        variance = self.rms * self.rms
        emitted = square * (square + 6 * variance) + 3 * variance**2
        return STEFAN_BOLTZMANN * emitted - received, square + 3 * variance

    def radiates_as(self, other: "Zone") -> bool:
        """Whether the two are known to radiate alike, as at two temperatures of a clear gas."""
        return type(self) is type(other) is Zone and all(
            getattr(self, name) is getattr(other, name)
            for name in ("emissivity", "radiant_temperature", "rms", "irradiation")
        )

    def loss(self, surface: Real, at: Position = TIP) -> Real:
        """The whole flux out of the surface."""
        h, driving = self.convection(surface, at)
        return h * (surface - driving) + self.radiated(surface, at)[0]

    def frozen(
        self, surface: Real, at: Position = TIP, known: tuple[Real, Real] | None = None
    ) -> tuple[Real, Real, Real]:
        """For the budget: the loss is a conductance × (surface − driving), plus a remainder.

        Radiation down to the driving temperature only ties the surface to it, as convection does.
        The remainder is what a surface at that temperature would still radiate. `known` is h and
        the driving temperature, if the caller has them.
        """
        h, driving = known or self.convection(surface, at)
        radiated, emissivity = self.radiated(surface, at)
        secant = radiative_conductance(surface, driving) * emissivity
        return h + secant, driving, radiated - secant * (surface - driving)


@dataclass(frozen=True)
class Fixed:
    h: Real
    temperature: Real

    def __call__(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        return self.h, self.temperature

    def review(self, surface: Real, notes: Notes) -> None:
        pass


@dataclass(frozen=True)
class Immersed:
    """A body at its recovery temperature all round."""

    film: ConvectionModel
    stream_at: Callable[[Real], Stream]
    size_at: Callable[[Real], Real]
    recovery_at: Callable[[Stream], Real]
    _last_flow: Last = field(default_factory=Last, init=False, repr=False, compare=False)
    _last_review: Last = field(default_factory=Last, init=False, repr=False, compare=False)

    def local_flow(self, z: Real) -> LocalFlow:
        """A solver asks for the same places again and again."""
        if isinstance(z, float) and z == 0:
            return self._at_tip
        return self._last_flow(z, self._local_flow)

    @cached_property
    def _at_tip(self) -> LocalFlow:
        return self._local_flow(0.0)

    def _local_flow(self, z: Real) -> LocalFlow:
        stream = self.stream_at(z)
        recovery, static = self.recovery_at(stream), stream.static_temperature
        driving = stream.total_temperature - (1 - recovery) * (stream.total_temperature - static)
        return LocalFlow(stream, self.size_at(z), driving, recovery)

    def __call__(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        local_flow = self.local_flow(at.z)
        return self.film.h(local_flow, surface), local_flow.driving

    def review(self, surface: Real, notes: Notes) -> None:
        notes.absorb(self._last_review(surface, self._reviewed))

    def film_at_tip(self) -> tuple[ConvectionModel, LocalFlow]:
        return self.film, self._at_tip

    def _reviewed(self, surface: Real) -> Notes:
        self.film.review(self._at_tip, surface, notes := Notes())
        return notes


def radiative_conductance(first: Real, second: Real) -> Real:
    """σ(T₁⁴ − T₂⁴) over T₁ − T₂."""
    return STEFAN_BOLTZMANN * (first * first + second * second) * (first + second)
