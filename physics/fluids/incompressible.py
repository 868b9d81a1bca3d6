"""CoolProp's oils, brines and other liquids, named like "INCOMP::T66" or "INCOMP::MEG-30%"."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from thermoprobe.core.arrays import Array, Real, Truth
from thermoprobe.core.errors import invalid
from thermoprobe.core.notes import Notes
from thermoprobe.physics.fluids.fluid import Fluid, Properties, State
from thermoprobe.physics.fluids.real import SOURCE
from thermoprobe.physics.spelling import spelling_remedy

PREFIX = "INCOMP::"
# Assumed. CoolProp gives none, and it sets only a Mach number that is far too low to matter.
SOUND_SPEED = 1500.0
_CELLS = 400
# Above any of these liquids' vapour pressures. Only the specific heat depends on the pressure, and
# linearly, which is followed up to this one.
_SAMPLED_PRESSURE = 2e7


@dataclass(frozen=True)
class Liquid(Fluid):
    """It is not heated by compression, so its static and total temperatures are equal."""

    name: str
    temperatures: Array
    # The fields of Properties, a row each.
    values: Array
    # Zero where CoolProp has none.
    vapour_pressures: Array
    # The specific heat's slope with pressure.
    heat_slopes: Array

    def properties(self, temperature: Real, pressure: Real, bulk: Real) -> Properties:
        low, high = self.temperatures[[0, -1]]
        place = np.fmin(np.fmax((temperature - low) * (_CELLS / (high - low)), 0), _CELLS - 1e-9)
        cell = place.astype(np.intp)
        along = place - cell
        density, viscosity, conductivity, heat, expansion, slope = (
            row.take(cell) + along * np.diff(row).take(cell)
            for row in (*self.values, self.heat_slopes)
        )
        heat = heat + slope * np.minimum(pressure - _SAMPLED_PRESSURE, 0.0)
        return Properties(density, viscosity, conductivity, heat, expansion)

    def state(self, temperature: Real, pressure: Real, bulk: Real) -> State:
        return State(self.properties(temperature, pressure, bulk).density, SOUND_SPEED, 1.0)

    def total_temperature(self, static: Real, pressure: Real, velocity: Real, bulk: Real) -> Real:
        return static

    def static_temperature(self, total: Real, pressure: Real, velocity: Real) -> Real:
        return total

    def after_gain(
        self, temperature: Real, pressure: Real, gain: Real, bulk: Real
    ) -> tuple[Real, Real]:
        density = self.state(temperature, pressure, bulk).density
        return temperature, np.maximum(pressure + density * gain, 1e-6 * pressure)

    def at_pressure(
        self, temperature: Real, pressure: Real, end: Real, bulk: Real
    ) -> tuple[Real, Real]:
        return temperature, (end - pressure) / self.state(temperature, pressure, bulk).density

    def is_liquid(self, bulk: Real, pressure: Real) -> Truth:
        return True

    def review_stream(self, static: Real, total: Real, pressure: Real, notes: Notes) -> None:
        self._review("The stream", static, pressure, notes)

    def review(self, bulk: Real, surface: Real, pressure: Real, notes: Notes) -> None:
        self._review("The probe's surface", surface, pressure, notes)

    def _review(self, what: str, temperature: Real, pressure: Real, notes: Notes) -> None:
        notes.cite(SOURCE.format(name=self.name))
        low, high = self.temperatures[[0, -1]]
        notes.warn(
            np.logical_or(temperature < low, temperature > high),
            "fluid-range",
            "flow.fluid",
            f"{what}, at {{at:.1f}} K, is outside the data for {self.name}, {low:.1f} to "
            f"{high:.1f} K. Properties are held at the nearer end; it may freeze or boil.",
            at=temperature,
        )
        notes.warn(
            np.interp(temperature, self.temperatures, self.vapour_pressures) > pressure,
            "boiling",
            "flow.fluid",
            f"{what}, at {{at:.1f}} K, is above the boiling point. Boiling is not modelled.",
            at=temperature,
        )


def _spelt(typed: str) -> str:
    from CoolProp import CoolProp

    pure, solutions = (
        CoolProp.get_global_param_string(f"incompressible_list_{kind}").split(",")
        for kind in ("pure", "solution")
    )
    bare = typed.strip()[len(PREFIX) :][:40]
    parts = re.fullmatch(r"(.*?)(-\d+(?:\.\d+)?%|\[0?\.\d+\])?", bare, re.DOTALL)
    assert parts
    known = {name.casefold(): name for name in pure + solutions}
    if (name := known.get(parts[1].casefold())) is None:
        remedy = spelling_remedy(parts[1], known.values(), "fluids")
        raise invalid("flow.fluid", f"{bare!r} is unknown. {remedy}")
    if (name in solutions) != bool(parts[2]):
        example = f"{PREFIX}{name}{'-30%' if name in solutions else ''}"
        raise invalid("flow.fluid", f"only a solution has a strength. Write it like {example!r}.")
    return f"{PREFIX}{name}{parts[2] or ''}"


@lru_cache(maxsize=64)
def liquid_of(typed: str) -> Liquid:
    from CoolProp.CoolProp import PropsSI

    name = _spelt(typed)

    def sampled(
        output: str, at: Array, other: str = "P", value: float = _SAMPLED_PRESSURE
    ) -> Array:
        try:
            return np.asarray(PropsSI(output, "T", at, other, value, name))
        except ValueError:
            return np.full_like(at, np.inf)

    # A solution's data stop at its freezing point, which a first pass finds.
    trial = np.linspace(PropsSI("Tmin", name), PropsSI("Tmax", name), 4 * _CELLS)
    valid = trial[np.isfinite(sampled("D", trial))]
    if len(valid) > 1:
        at = np.linspace(valid[0], valid[-1], _CELLS + 1)
        values = np.array([sampled(output, at) for output in "DVLC"])
        if np.all(np.isfinite(values) & (values > 0)):
            expansion = -np.gradient(np.log(values[0]), at)
            vapour = np.nan_to_num(sampled("P", at, "Q", 0.0), posinf=0.0)
            rise = sampled("C", at, value=2 * _SAMPLED_PRESSURE) - values[3]
            slopes = np.nan_to_num(rise / _SAMPLED_PRESSURE, posinf=0.0)
            return Liquid(name, at, np.vstack([values, expansion]), vapour, slopes)
    raise invalid(
        "flow.fluid",
        f"CoolProp lacks data for {name}. Check the strength, name a like fluid, or "
        "remove the speed and give convection.h.",
    )
