"""The result of a strength check."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Real, Truth
from thermoprobe.core.case.case import Case, temperature_unit, unit_typed
from thermoprobe.core.display import View
from thermoprobe.core.notes import Notes
from thermoprobe.core.result import BaseResult
from thermoprobe.core.units import Unit
from thermoprobe.physics.strength.cantilever import Crossflow, Metal
from thermoprobe.physics.strength.ranges import OUT_OF_RANGE
from thermoprobe.physics.strength.screening import IN_LINE_BAND, Check, Screening
from thermoprobe.probes.kind import Structure

CAVEAT = (
    "This is a screening after ASME PTC 19.3 TW, whose equations are taken at second hand.",
    "It is no certificate, and it does not rate the flange or the thread.",
)
_LABELS = {
    "frequency": "Frequency ratio",
    "fatigue": "Cyclic stress",
    "steady stress": "Steady stress",
    "pressure": "Gauge pressure",
}
_MEGAPASCAL, _MILLIMETRE = Unit("MPa", 1e6), Unit("mm", 1e-3)


@dataclass(frozen=True, repr=False, eq=False)
class Strength(BaseResult):
    """The answer of `strength`, in SI.

    Attributes:
        passes: Whether all four checks pass.
        shedding_frequency: That of the vortices, in Hz.
        natural_frequency: The lowest of the well as it is installed, in Hz.
        frequency_ratio: The first over the second.
        frequency_limit: What that ratio must stay below: 0.4 or 0.8.
        cyclic_stress: The peak amplitude at the root or the step, in Pa.
        fatigue_limit: What that must stay below, in Pa.
        steady_stress: The von Mises stress from the drag and the pressure, in Pa.
        steady_limit: What that must stay below, in Pa.
        pressure_limit: The highest gauge pressure for the shank and the tip, in Pa.
        checks: "frequency", "fatigue", "steady stress" and "pressure", each with its `name`,
            `value`, `limit` and `passes`.
        details: Each step of the calculation by name, such as "reynolds" and "support_factor".
        case: The case that was checked, with its values in SI.
    """

    passes: Truth
    shedding_frequency: Real
    natural_frequency: Real
    frequency_ratio: Real
    frequency_limit: Real
    cyclic_stress: Real
    fatigue_limit: Real
    steady_stress: Real
    steady_limit: Real
    pressure_limit: Real
    checks: tuple[Check, ...]
    details: Mapping[str, Real]
    case: Case

    def _view(self) -> View:
        rows = [
            (
                _LABELS[check.name],
                self._shown(check, check.value),
                self._shown(check, check.limit),
                "passes" if np.all(check.passes) else "FAILS",
            )
            for check in self.checks
        ]
        header = ("Check", "Value", "Limit", "")
        return View(rows, header, [self._verdict(), ""], ["", *self._basis(), *CAVEAT], labels=1)

    def _verdict(self) -> str:
        if failed := [check.name for check in self.checks if not np.all(check.passes)]:
            return f"The well fails the screening: {', '.join(failed)}."
        if any(warning.code == OUT_OF_RANGE for warning in self.warnings):
            return "The well passes the screening, but lies outside the method's range."
        return "The well passes the screening."

    def _basis(self) -> list[str]:
        details, size = self.details, unit_typed(self.case, "probe.diameter") or _MILLIMETRE
        lines = [
            f"Vortices are shed at {_figure(self.shedding_frequency)} Hz, and the natural "
            f"frequency as installed is {_figure(self.natural_frequency)} Hz.",
            f"The unsupported length is {_figure(details['unsupported_length'], size)}, of which "
            f"{_figure(details['shielded_length'], size)} is shielded from the flow.",
        ]
        low, high = IN_LINE_BAND
        if np.all(np.logical_not(self.checks[0].passes) & (self.frequency_ratio <= high)):
            lines.append(f"A ratio from {low} to {high} is too near the in-line resonance.")
        if self.defaults:
            assumed = (f"{key} = {text}" for key, text in self.defaults.items())
            lines += ["Assumed:", *(f"  {line}" for line in assumed)]
        return [*lines, ""]

    def _shown(self, check: Check, value: Real) -> str:
        if check.name == "frequency":
            return _figure(value)
        typed = unit_typed(self.case, "flow.pressure")
        is_us = typed is not None and typed.label.casefold().startswith("psi")
        return _figure(value, units.parse_unit("psi", units.STRESS) if is_us else _MEGAPASCAL)


def _figure(value: Real, unit: Unit | None = None) -> str:
    """To four figures, and the span of an array."""
    values = value if unit is None else unit.from_si(value)
    ends = (float(f"{end:.4g}") for end in (np.min(values), np.max(values)))
    text = " to ".join(dict.fromkeys(f"{end:,.10g}" for end in ends))
    return text if unit is None else f"{text} {unit.label}"


def _number(value: Any) -> Any:
    return np.asarray(value).item() if np.ndim(value) == 0 else value


def strength_from(
    case: Case,
    structure: Structure,
    metal: Metal,
    flow: Crossflow,
    screening: Screening,
    notes: Notes,
) -> Strength:
    """In a batch, every number of a check has one value for each point."""
    shape = np.shape(screening.passes)

    def each(value: Any) -> Any:
        return _number(np.broadcast_to(value, shape))

    checks = tuple(
        Check(check.name, each(check.value), each(check.limit), each(check.passes))
        for check in screening.checks.values()
    )
    frequency, fatigue, steady, pressure = checks
    details = {
        "unsupported_length": structure.shank.length,
        "shielded_length": structure.shank.shielded_length,
        "velocity": flow.velocity,
        "fluid_density": flow.density,
        "elastic_modulus": metal.elastic_modulus,
        "allowable_stress": metal.allowable_stress,
        **screening.figures,
    }
    details = {name: each(value) for name, value in details.items()}
    return Strength(
        passes=each(screening.passes),
        shedding_frequency=details.pop("shedding_frequency"),
        natural_frequency=details.pop("natural_frequency"),
        frequency_ratio=details.pop("frequency_ratio"),
        frequency_limit=frequency.limit,
        cyclic_stress=fatigue.value,
        fatigue_limit=fatigue.limit,
        steady_stress=steady.value,
        steady_limit=steady.limit,
        pressure_limit=pressure.limit,
        checks=checks,
        details=details,
        case=case,
        **notes.provenance(),
        _unit=temperature_unit(case),
    )
