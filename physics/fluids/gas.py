"""An ideal gas of frozen composition, which may differ from point to point of a batch."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from thermoprobe.core.arrays import Array, Indices, Real, Truth
from thermoprobe.core.constants import COLDEST
from thermoprobe.core.notes import Notes
from thermoprobe.physics.fluids import gas_limits
from thermoprobe.physics.fluids.fluid import Fluid, Properties, State
from thermoprobe.physics.fluids.gas_table import NODES, Mixture, cell_of, table_of
from thermoprobe.physics.fluids.iteration import LEAST_STATIC_SHARE, fixed_point
from thermoprobe.physics.fluids.species import SOURCES, species_name

# Dry air by mole, as CoolProp takes it.
AIR = {"N2": 0.7812, "O2": 0.2096, "AR": 0.0092}

# Newton's method squares its error, so a last step of this size leaves none.
_NEWTON_TOLERANCE = 1e-7
_ROWS = ("viscosity", "conductivity", "specific_heat", "enthalpy", "entropy")


class IdealGas(Fluid):
    """At each point, mixture number `first` with a `share` of the next one in the list."""

    def __init__(
        self, key: str, mixtures: Sequence[Mixture], first: int | Indices = 0, share: Real = 0.0
    ) -> None:
        self._key, self._mixtures, self._first, self._share = key, mixtures, first, share
        tables = [table_of(mixture) for mixture in mixtures]
        self._gas_constant = self._blend([table.gas_constant for table in tables])
        self._varies = np.ndim(share) > 0
        rows = {name: [getattr(table, name) for table in tables] for name in _ROWS}
        self._rows = {
            name: np.concatenate(row, axis=-1) if self._varies else self._blend(row)
            for name, row in rows.items()
        }
        self._rows["convective"] = np.stack([self._rows[name] for name in _ROWS[:3]], axis=1)

    def _blend(self, each: Sequence[Real]) -> Array:
        values = np.array([*each, each[-1]])
        return values[self._first] + self._share * (values[self._first + 1] - values[self._first])

    def _cell(self, temperature: Real) -> int | Indices:
        cell = cell_of(temperature)
        return cell + self._first * len(NODES) if self._varies else cell

    def _take(self, row: Array, cell: int | Indices) -> Any:
        if isinstance(cell, int) and not self._varies:
            return row[cell] if row.ndim == 1 else (row[0].T[cell], row[1].T[cell])
        value = row.take(cell, -1, mode="clip")  # quicker than checking the bounds
        if self._varies:
            value += self._share * (row[..., len(NODES) :].take(cell, -1, mode="clip") - value)
        return value

    def _lines(self, name: str, cell: int | Indices, temperature: Real) -> Any:
        """The rows of several properties lie together, so that one look-up finds them all."""
        pair = self._take(self._rows[name], cell)
        b = pair[1] * temperature
        b += pair[0]
        return b

    def _enthalpy(self, temperature: Real) -> tuple[Real, Real]:
        """From 0 K, with its slope."""
        cell = self._cell(temperature)
        a, b = self._take(self._rows["specific_heat"], cell)
        rise = b * temperature
        return self._take(self._rows["enthalpy"], cell) + (a + rise / 2) * temperature, a + rise

    def _entropy(self, temperature: Real) -> tuple[Real, Real]:
        """At a fixed pressure, with its slope against ln T."""
        cell = self._cell(temperature)
        a, b = self._take(self._rows["specific_heat"], cell)
        rise = b * temperature
        return self._take(self._rows["entropy"], cell) + a * np.log(temperature) + rise, a + rise

    def _heated(self, temperature: Real, gain: Real) -> Real:
        start, slope = self._enthalpy(temperature)
        target = start + gain

        def improve(trial: Real) -> Real:
            enthalpy, specific_heat = self._enthalpy(trial)
            return trial + (target - enthalpy) / specific_heat

        return fixed_point(improve, temperature + gain / slope, _NEWTON_TOLERANCE)

    def properties(self, temperature: Real, pressure: Real, bulk: Real) -> Properties:
        temperature = _at_least(temperature, COLDEST)
        each = self._lines("convective", self._cell(temperature), temperature)
        expansion = 1 / temperature
        density = pressure / self._gas_constant * expansion
        return Properties(density, each[0], each[1], each[2], expansion)

    def specific_heat_at(self, temperature: Real, pressure: Real, bulk: Real) -> Real:
        temperature = _at_least(temperature, COLDEST)
        heat: Real = self._lines("specific_heat", self._cell(temperature), temperature)
        return heat

    def state(self, temperature: Real, pressure: Real, bulk: Real) -> State:
        specific_heat = self._lines("specific_heat", self._cell(temperature), temperature)
        gamma = specific_heat / (specific_heat - self._gas_constant)
        work = self._gas_constant * temperature
        return State(pressure / work, np.sqrt(gamma * work), gamma)

    def total_temperature(self, static: Real, pressure: Real, velocity: Real, bulk: Real) -> Real:
        return self._heated(static, velocity**2 / 2)

    def static_temperature(self, total: Real, pressure: Real, velocity: Real) -> Real:
        return self._heated(total, -(velocity**2) / 2)

    def static_at_mach(self, total: Real, mach: Real) -> Real:
        """As `static_for` would find it, in a third of the time: this is the usual case."""
        target, specific_heat = self._enthalpy(total)
        constant = self._gas_constant
        kinetic = mach**2 * constant / 2

        def improve(static: Real) -> Real:
            enthalpy, heat = self._enthalpy(static)
            slope = kinetic * heat / (heat - constant)
            return static + (target - enthalpy - slope * static) / (heat + slope)

        return fixed_point(improve, total / (1 + kinetic / (specific_heat - constant)))

    def after_gain(
        self, temperature: Real, pressure: Real, gain: Real, bulk: Real
    ) -> tuple[Real, Real]:
        end = _at_least(self._heated(temperature, gain), LEAST_STATIC_SHARE * temperature)
        rise = self._entropy(end)[0] - self._entropy(temperature)[0]
        return end, pressure * np.exp(rise / self._gas_constant)

    def at_pressure(
        self, temperature: Real, pressure: Real, end: Real, bulk: Real
    ) -> tuple[Real, Real]:
        start, slope = self._entropy(temperature)
        rise = self._gas_constant * np.log(end / pressure)

        def improve(trial: Real) -> Real:
            entropy, specific_heat = self._entropy(trial)
            return trial * np.exp((start + rise - entropy) / specific_heat)

        reached = fixed_point(improve, temperature * np.exp(rise / slope), _NEWTON_TOLERANCE)
        return reached, self._enthalpy(reached)[0] - self._enthalpy(temperature)[0]

    def is_liquid(self, bulk: Real, pressure: Real) -> Truth:
        return False

    def mole_fractions(self) -> dict[str, Real]:
        each = [dict(mixture) for mixture in self._mixtures]
        return {name: self._blend([shares[name] for shares in each]) for name in each[0]}

    def review_stream(self, static: Real, total: Real, pressure: Real, notes: Notes) -> None:
        notes.cite(*SOURCES)
        gas_limits.review_stream(self._key, self.mole_fractions(), static, total, pressure, notes)

    def review(self, bulk: Real, surface: Real, pressure: Real, notes: Notes) -> None:
        notes.cite(*SOURCES)
        gas_limits.review_surface(self._key, self.mole_fractions(), surface, pressure, notes)


def _at_least(value: Real, least: Real) -> Real:
    """As `np.maximum`, which is slow for one number."""
    if isinstance(value, float) and isinstance(least, float):
        return np.float64(least if value < least else value)
    return np.maximum(value, least)


def gas_of(composition: Mapping[str, float], key: str = "flow.composition") -> IdealGas:
    """The gas of these mole fractions, by species in any letter case."""
    fractions: dict[str, float] = {}
    for typed, share in composition.items():
        name = species_name(typed)
        fractions[name] = fractions.get(name, 0.0) + share
    return IdealGas(key, [tuple(item for item in fractions.items() if item[1] > 0)])
