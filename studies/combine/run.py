"""Several probes of different size at one point: the fluid's temperature without its speed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from thermoprobe.core import display, units
from thermoprobe.core.arrays import Array
from thermoprobe.core.case import Case, value_at
from thermoprobe.core.columns import Column, columns_named
from thermoprobe.core.errors import invalid
from thermoprobe.formats.result import TabularResult
from thermoprobe.models.runner.runner import Runner
from thermoprobe.studies.combine.agreement import ModelledCase, agree, check_unlike, untold
from thermoprobe.studies.combine.unknowns import SPEED, Unknown

# The first of these in which the probes differ is their size.
_SIZE_KEYS = ("probe.diameter", "probe.wire_diameter", "probe.bead_diameter")


@dataclass(frozen=True, repr=False, eq=False)
class Combination(TabularResult):
    """In SI. The uncertainties are standard ones, and count the readings' but not the cases'.

    Attributes:
        temperature: The fluid's total temperature that fits the readings best, in K.
        temperature_uncertainty: The standard uncertainty of `temperature`, in K.
        velocity: The fluid's speed, in m/s. None where it cannot be told, or was known.
        velocity_uncertainty: The standard uncertainty of `velocity`, in m/s.
        extrapolated: The straight line through reading against diameter, at a diameter of zero, in
            K. None if no diameter differs.
        readings: Each probe's reading, in K.
        temperatures: Each probe's own corrected temperature at the best fit, in K.
        models: The name of the model that was used for each probe.
        surroundings_temperature: That of the walls, in K. None unless it was sought and can be
            told.
        surroundings_temperature_uncertainty: The standard uncertainty of
            `surroundings_temperature`, in K.
    """

    temperature: float
    temperature_uncertainty: float
    # None where the speed cannot be told, or was known.
    velocity: float | None
    velocity_uncertainty: float | None
    # The straight line through reading against diameter, at zero. None if no diameter differs.
    extrapolated: float | None
    readings: Array
    # Each probe's own correction at the best speed.
    temperatures: Array
    models: tuple[str, ...]
    # The key that was found beside the temperature.
    found: str = SPEED.key
    # None unless it was sought and can be told.
    surroundings_temperature: float | None = None
    surroundings_temperature_uncertainty: float | None = None

    def _view(self) -> display.View:
        unit, other = self._unit, "cannot be told"
        if self.velocity is not None:
            other = f"{self.velocity:.3g} ± {self.velocity_uncertainty:.2g} m/s"
        if self.surroundings_temperature is not None:
            step = display.shown(self.surroundings_temperature_uncertainty or 0, unit.difference, 1)
            other = f"{display.shown(self.surroundings_temperature, unit, 1)} ± {step}"
        spread = display.shown(self.temperature_uncertainty, unit.difference, 1)
        line = np.nan if self.extrapolated is None else self.extrapolated
        rows = [
            ("Fluid temperature", f"{display.shown(self.temperature, unit, 1)} ± {spread}"),
            ("Speed" if self.found == SPEED.key else "Surroundings", other),
            ("At zero diameter", display.shown(line, unit, 1)),
        ]
        pairs = zip(self.readings, self.temperatures, strict=True)
        for number, pair in enumerate(pairs, 1):
            raw, corrected = (display.shown(value, unit, 1) for value in pair)
            rows.append((f"Probe {number}", f"reads {raw}, corrected {corrected}"))
        return display.View([*rows, ("Model", ", ".join(dict.fromkeys(self.models)))])

    def _columns(self) -> list[Column]:
        return columns_named(self, readings=units.TEMPERATURE, temperatures=units.TEMPERATURE)


def combination_of(
    probes: Sequence[ModelledCase],
    readings: Array,
    noise: float,
    runner: Runner,
    unknown: Unknown = SPEED,
) -> Combination:
    cases = [case for _, case in probes]
    notes = check_unlike(cases, unknown)
    found, results = agree(probes, readings[:, None], noise, runner, unknown)
    if found.flag[0]:
        low, high = unknown.span(readings)
        known = "surroundings.temperature" if unknown is SPEED else "the speed"
        raise invalid(
            "reading",
            f"at no {unknown.name} from {low:g} to {high:.0f} {unknown.unit} do these "
            "readings give one temperature. Check that they are in the order of the cases, and "
            f"check the sizes, the emissivities and {known}.",
        )
    notes.absorb(found.notes)
    notes.warnings += untold(found, unknown) + unknown.unused_in(cases)
    return Combination(
        temperature=float(found.temperature[0]),
        temperature_uncertainty=float(found.temperature_uncertainty[0]),
        velocity=_told(found.velocity),
        velocity_uncertainty=_told(found.velocity_uncertainty),
        found=unknown.key,
        surroundings_temperature=_told(found.surroundings),
        surroundings_temperature_uncertainty=_told(found.surroundings_uncertainty),
        extrapolated=_at_zero_diameter(cases, readings),
        readings=readings,
        temperatures=np.concatenate([result.temperature for result in results]),
        models=tuple(model.name for model, _ in probes),
        **notes.for_all_points().provenance(),
        versions={k: v for model, _ in probes for k, v in model.versions.items()},
    )


def _told(values: Array | None) -> float | None:
    return None if values is None or np.isnan(values[0]) else float(values[0])


def _at_zero_diameter(cases: Sequence[Case], readings: Array) -> float | None:
    for key in _SIZE_KEYS:
        sizes = [value_at(case, key) for case in cases]
        if None not in sizes and np.ptp(sizes) > 1e-6 * max(sizes):
            return float(np.polyfit(sizes, readings, 1)[1])
    return None
