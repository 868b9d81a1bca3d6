"""The state of a moving fluid, and what becomes of it behind a shock and in a duct."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from thermoprobe.core.arrays import Real, anywhere
from thermoprobe.physics.fluids.fluid import Fluid
from thermoprobe.physics.fluids.gas import IdealGas
from thermoprobe.physics.fluids.iteration import LEAST_STATIC_SHARE, fixed_point

# Below this Mach number a shock loses less than 2e-9 of the total pressure.
_WEAKEST_SHOCK = 1.001
# A liquid never reaches its speed of sound: its flow is greatest when this share of its pressure
# is left. A gas chokes at about a half.
_LEAST_PRESSURE_SHARE = 0.01
# As a share of the speed of sound at rest. An ideal gas chokes at 0.866 of that, or more.
_SURELY_SUBSONIC = 0.85


@dataclass(frozen=True)
class Stream:
    """Fields broadcast against each other. `pressure` and `density` are static.

    With no fluid, velocity, Mach number and density are 0, and `gamma` is 1.
    """

    fluid: Fluid | None
    total_temperature: Real
    static_temperature: Real
    pressure: Real
    velocity: Real
    mach: Real
    gamma: Real
    density: Real

    @classmethod
    def of(cls, fluid: Fluid, total: Real, static: Real, pressure: Real, speed: Real) -> "Stream":
        fluid = fluid.held(total, pressure)
        state = fluid.state(static, pressure, total)
        mach = speed / state.sound_speed
        return cls(fluid, total, static, pressure, speed, mach, state.gamma, state.density)

    @classmethod
    def moving(cls, fluid: Fluid | None, total: Real, pressure: Real, speed: Real) -> "Stream":
        if fluid is None:
            return cls(None, total, total, pressure, 0.0, 0.0, 1.0, 0.0)
        total = np.maximum(total, 1e-3)
        static = fluid.static_temperature(total, pressure, speed) if anywhere(speed) else total
        return cls.of(fluid, total, np.maximum(static, LEAST_STATIC_SHARE * total), pressure, speed)

    @property
    def mass_flux(self) -> Real:
        return self.density * self.velocity

    def local(self, total_temperature: Real, velocity: Real) -> "Stream":
        """The same fluid at the same static pressure elsewhere, as in a boundary layer."""
        return Stream.moving(self.fluid, total_temperature, self.pressure, velocity)

    @cached_property
    def pitot_pressure(self) -> Real:
        """The pressure at rest: behind a normal shock if the stream is supersonic."""
        if self.fluid is None:
            return self.pressure
        slow = self._behind_shock() if anywhere(self.mach > _WEAKEST_SHOCK) else self
        return self.fluid.after_gain(
            slow.static_temperature, slow.pressure, slow.velocity**2 / 2, self.total_temperature
        )[1]

    def _behind_shock(self) -> "Stream":
        shocked = self.mach > _WEAKEST_SHOCK
        slope = (self.gamma + 1) / 2 * np.maximum(self.mach, 1.0) ** 2

        def behind(slowing: Real) -> Stream:
            lost = self.velocity * slowing
            pressure = self.pressure + self.mass_flux * lost
            return Stream.moving(self.fluid, self.total_temperature, pressure, self.velocity - lost)

        def improve(slowing: Real) -> Real:
            # Continuity, divided by its root at no shock, is linear for a perfect gas.
            after = behind(slowing)
            excess = (self.density / after.density - 1 + slowing) * after.pressure / self.pressure
            step = excess / np.maximum(slowing, 1e-6) / slope
            return np.where(shocked, np.clip(slowing - step, 1e-6, 1.0), 0.0)

        start = np.where(shocked, (self.mach**2 - 1) / slope, 0.0)
        return behind(fixed_point(improve, start, 1e-9))

    def expanded(self, velocity: Real) -> "Stream":
        """After isentropic expansion from rest at the pitot pressure to this speed."""
        if self.fluid is None:
            return self
        total = self.total_temperature
        static, pressure = self.fluid.after_gain(
            total, self.pitot_pressure, -(velocity**2) / 2, total
        )
        return Stream.of(self.fluid, total, static, pressure, velocity)

    @cached_property
    def choked(self) -> "Stream":
        """The expansion that carries the greatest mass flux: to Mach 1, for a gas."""
        if self.fluid is None:
            return self
        fluid, total, pitot = self.fluid, self.total_temperature, self.pitot_pressure
        most = -2 * fluid.at_pressure(total, pitot, _LEAST_PRESSURE_SHARE * pitot, total)[1]

        def improve(squared: Real) -> Real:
            static, pressure = fluid.after_gain(total, pitot, -squared / 2, total)
            state = fluid.state(static, pressure, total)
            step = (state.sound_speed**2 - squared) * 2 / (state.gamma + 1)
            return np.clip(squared + step, 0.0, most)

        return self.expanded(np.sqrt(fixed_point(improve, 0.0, 1e-10)))

    @cached_property
    def nearly_choked(self) -> "Stream":
        """An expansion that is no faster than `choked`, carries no more, and needs no search."""
        if not isinstance(self.fluid, IdealGas):
            return self.choked
        total = self.total_temperature
        at_rest = self.fluid.state(total, self.pressure, total)
        return self.expanded(_SURELY_SUBSONIC * at_rest.sound_speed)

    def limit_for(self, mass_flux: Real) -> "Stream":
        """`choked`, or `nearly_choked` if this mass flux stays below even that one's."""
        is_near = anywhere(mass_flux > 0.999 * self.nearly_choked.mass_flux)
        return self.choked if is_near else self.nearly_choked

    @property
    def choking_mass_flux(self) -> Real:
        return self.choked.mass_flux

    def expanded_to_flux(self, mass_flux: Real) -> "Stream":
        """After the subsonic expansion to this mass flux; choked where it is more than can pass."""
        if self.fluid is None:
            return self
        choked = self.limit_for(mass_flux)
        passes = mass_flux < choked.mass_flux * (1 - 1e-10)

        def improve(velocity: Real) -> Real:
            # The flux is concave in the speed, so Newton's steps from rest never overshoot.
            at = self.expanded(velocity)
            step = (mass_flux - at.mass_flux) / (at.density * np.maximum(1 - at.mach**2, 1e-9))
            following = np.minimum(np.maximum(velocity + step, 0.0), choked.velocity)
            return np.where(passes, following, choked.velocity)[()]

        return self.expanded(fixed_point(improve, 0.0, 1e-9))
