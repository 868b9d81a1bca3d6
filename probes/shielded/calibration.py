"""The overall recovery factor from a tunnel, as a table against Mach number and yaw."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.case import Inputs, Key, Quantity, Table
from thermoprobe.core.case.quantities import RECOVERY
from thermoprobe.core.case.section import Section
from thermoprobe.core.case.values import Plain, Series
from thermoprobe.core.errors import InputError
from thermoprobe.core.notes import Notes

FACTORS_KEY = "calibration.overall_recovery_factor"
_MOST_ENTRIES = 100
# So that a run at the table's own last value is not outside it by rounding.
_ROUNDING = 1e-6


def _read_factors(typed: Any) -> tuple[float, ...] | tuple[tuple[float, ...], ...]:
    if isinstance(typed, list) and typed and all(isinstance(row, list) for row in typed):
        return tuple(map(Series(RECOVERY).read, typed))
    return Series(RECOVERY).read(typed)


def _check(table: Section) -> None:
    axes = {name: axis for name in ("mach", "angle") if (axis := getattr(table, name)) is not None}
    if not axes:
        raise InputError("give mach, angle or both, each as a list of rising values.")
    for name, axis in axes.items():
        if len(axis) > _MOST_ENTRIES:
            raise InputError(f"{name} has {len(axis)} values. Give at most {_MOST_ENTRIES}.")
        if any(later <= earlier for earlier, later in pairwise(axis)):
            raise InputError(f"the values of {name} must rise. Sort them, and the factors too.")
    shape = tuple(map(len, axes.values()))
    if np.array(table.overall_recovery_factor, dtype=object).shape != shape:
        wanted = f"one list of {shape[0]} values, one for each {next(iter(axes))}"
        if len(shape) == 2:
            wanted = f"{shape[0]} rows, one for each mach, of {shape[1]} values, one for each angle"
        raise InputError(f"overall_recovery_factor needs {wanted}.")


CALIBRATION_KEYS = (
    Key(
        "calibration",
        Table(is_optional=True, check=_check),
        "The whole probe's recovery factor, as measured against Mach number and yaw.",
        one_of="recovery",
    ),
    Key(
        "calibration.mach",
        Series(Quantity(units.NUMBER, 0.0, 10.0)),
        "The stream's Mach numbers in the calibration, in rising order.",
        "the factors apply at any Mach number",
    ),
    Key(
        "calibration.angle",
        Series(Quantity(units.ANGLE, 0.0, np.pi)),
        "The yaw angles in the calibration, in rising order, measured as `flow.angle` is.",
        "the factors are for 0°",
    ),
    Key(
        FACTORS_KEY,
        Plain(_read_factors, {"type": "array", "minItems": 2}),
        "The measured recovery factors: a row for each Mach number, with a value for each "
        "angle. If only the Mach number or only the angle varies, give a single list.",
        is_required=True,
    ),
)


@dataclass(frozen=True)
class Calibration:
    """It is linear between its entries, and level beyond them."""

    # None if it holds at any Mach number.
    machs: tuple[float, ...] | None
    angles: tuple[float, ...]
    # Of shape (Mach numbers or 1, angles).
    factors: Array

    def at(self, mach: Real, angle: Real) -> Real:
        weights = _weights(self.machs or (0.0,), mach), _weights(self.angles, angle)
        return np.einsum("...i,ij,...j->...", weights[0], self.factors, weights[1])[()]

    def nearest_angle(self, angle: Real) -> Real:
        return np.clip(angle, self.angles[0], self.angles[-1])

    def review(self, mach: Real, angle: Real, notes: Notes) -> None:
        for key, words, axis, value in (
            ("mach", "Mach {:.3g}", self.machs, mach),
            ("angle", "{:.3g} deg", np.degrees(self.angles), np.degrees(angle)),
        ):
            if axis is None:
                continue
            covered = " to ".join(dict.fromkeys(map(words.format, (axis[0], axis[-1]))))
            notes.warn(
                (value < axis[0] - _ROUNDING) | (value > axis[-1] + _ROUNDING),
                "recovery-range",
                f"calibration.{key}",
                f"The calibration covers {covered}, not {words.replace('{', '{value')}. "
                "Its nearest values are used.",
                value=value,
            )


def _weights(axis: tuple[float, ...], value: Real) -> Array:
    """The share of each entry of an axis, along a new last dimension."""
    return np.stack([np.interp(value, axis, entry) for entry in np.eye(len(axis))], axis=-1)


def read_calibration(inputs: Inputs) -> Calibration | None:
    if (table := inputs.case.calibration) is None:
        return None
    angles = table.angle or (0.0,)
    return Calibration(table.mach, angles, np.reshape(inputs.get(FACTORS_KEY), (-1, len(angles))))
