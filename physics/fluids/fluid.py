"""What the models need of a fluid. All methods broadcast, and are quick on a million points."""

from dataclasses import dataclass
from typing import Protocol

from thermoprobe.core.arrays import Real, Truth
from thermoprobe.core.constants import COLDEST, HOTTEST
from thermoprobe.core.notes import Notes
from thermoprobe.physics.fluids.iteration import static_for


@dataclass(frozen=True)
class Properties:
    density: Real
    viscosity: Real
    conductivity: Real
    specific_heat: Real
    # Volumetric, at constant pressure, in 1/K.
    expansion: Real

    @property
    def prandtl(self) -> Real:
        return self.viscosity * self.specific_heat / self.conductivity


@dataclass(frozen=True)
class State:
    density: Real
    sound_speed: Real
    # 1 + expansion * sound_speed**2 / specific_heat, which in an ideal gas is cp/cv. In any fluid
    # it makes T0/T = 1 + (gamma - 1)/2 M**2 hold at low speed.
    gamma: Real


class Fluid(Protocol):
    """Results are finite at any temperature, as a solver's trial values may be far off.

    A fluid stays in the phase that it has at the temperature `bulk`, or that its name says.
    """

    def properties(self, temperature: Real, pressure: Real, bulk: Real) -> Properties:
        """What convection needs."""

    def viscosity(self, temperature: Real, pressure: Real, bulk: Real) -> Real:
        """For what needs no thermal property, as a case may not give those."""
        return self.properties(temperature, pressure, bulk).viscosity

    def specific_heat_at(self, temperature: Real, pressure: Real, bulk: Real) -> Real:
        return self.properties(temperature, pressure, bulk).specific_heat

    def state(self, temperature: Real, pressure: Real, bulk: Real) -> State:
        """What the compressible relations need."""

    def total_temperature(self, static: Real, pressure: Real, velocity: Real, bulk: Real) -> Real:
        """The temperature on coming to rest without loss, from the static `pressure`."""

    def static_temperature(self, total: Real, pressure: Real, velocity: Real) -> Real:
        """The inverse. Zero or less where the speed takes more enthalpy than there is."""
        return static_for(total, lambda t: self.total_temperature(t, pressure, velocity, total), 0)

    def after_gain(
        self, temperature: Real, pressure: Real, gain: Real, bulk: Real
    ) -> tuple[Real, Real]:
        """Temperature and pressure after an isentropic gain of enthalpy, in J/kg."""

    def at_pressure(
        self, temperature: Real, pressure: Real, end: Real, bulk: Real
    ) -> tuple[Real, Real]:
        """Temperature and gain of enthalpy after an isentropic change to the pressure `end`."""

    def held(self, bulk: Real, pressure: Real) -> "Fluid":
        """The fluid kept in the phase that it has here, whatever `bulk` is passed later."""
        return self

    def is_liquid(self, bulk: Real, pressure: Real) -> Truth:
        """Where the fluid is taken as a liquid."""

    def mole_fractions(self) -> dict[str, Real]:
        """By formula in capitals, as far as they are known."""
        return {}

    def phase_change(self, pressure: Real) -> Real:
        """The saturation temperature where the temperature decides the phase, and else NaN."""
        return float("nan")

    def span(self, reading: Real, pressure: Real) -> tuple[Real, Real]:
        """The temperatures among which to seek the fluid's, given a reading."""
        return COLDEST, HOTTEST

    def review_stream(self, static: Real, total: Real, pressure: Real, notes: Notes) -> None:
        """Cite the data; warn of ranges that the stream leaves; refuse an impossible state."""

    def review(self, bulk: Real, surface: Real, pressure: Real, notes: Notes) -> None:
        """Cite the data; warn of ranges that the film leaves, and of boiling or condensation."""
