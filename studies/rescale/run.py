"""Zhao's transfer of a probe's calibration to another pressure."""

from dataclasses import dataclass, replace

import numpy as np

from thermoprobe.core import display, units
from thermoprobe.core.arrays import Array
from thermoprobe.core.case import Case
from thermoprobe.core.columns import Column, columns_named
from thermoprobe.core.notes import Notes, distinct
from thermoprobe.core.solution import Request
from thermoprobe.formats.result import TabularResult
from thermoprobe.models.model import Model
from thermoprobe.models.points import run_points
from thermoprobe.physics.correlations.papers import ZHAO

# Of the error that is scaled. Beyond it, conduction is not negligible.
_CONDUCTION_SHARE = 0.1
# Radiation grows at least as the fourth power of the reading, and conduction about as the first.
_LEAST_POWER = 3.0
# The hottest reading over the coldest, for that power to show.
_LEAST_SPAN = 1.1
# Zhao checked the method for a change of Re by 2.4.
_LARGEST_CHANGE = 10.0


@dataclass(frozen=True)
class Calibration:
    mach: Array
    pressure: Array
    temperature: Array
    deviation: Array


@dataclass(frozen=True)
class Law:
    recovery_factor: float
    # Of Re in the probe's Nu.
    exponent: float
    gamma: float
    surroundings: float

    def velocity_part(self, mach: Array, temperature: Array) -> Array:
        kinetic = (self.gamma - 1) / 2 * mach**2
        return (1 - self.recovery_factor) * kinetic / (1 + kinetic) * temperature


@dataclass(frozen=True, repr=False, eq=False)
class Rescaled(TabularResult):
    """A calibration at its new pressure, in SI. A deviation is temperature − reading.

    Attributes:
        mach: The Mach number of each row: the new one, if one was given.
        pressure: The new static pressure, in Pa.
        temperature: The gas's total temperature, in K.
        deviation: The new deviation, in K. It is the sum of the two parts.
        velocity_part: The part that is due to incomplete recovery, in K.
        radiation_part: The rest of the given deviation, scaled to the new Reynolds number, in K.
        radiation_part_balanced: The radiation part in K if it follows the junction's new
            temperature, which the method ignores. NaN where radiation cannot explain the row.
        given_deviation: The deviation of the calibration as it was given, in K.
    """

    mach: Array
    pressure: Array
    temperature: Array
    # The sum of the two parts.
    deviation: Array
    velocity_part: Array
    radiation_part: Array
    # The radiation part if it follows the junction's new temperature, which the method ignores.
    radiation_part_balanced: Array
    # Of the calibration as it was given.
    given_deviation: Array

    def _view(self) -> display.View:
        rows = {
            "Deviation": self.deviation,
            "  velocity": self.velocity_part,
            "  radiation": self.radiation_part,
            "  radiation, balanced": self.radiation_part_balanced,
            "As calibrated": self.given_deviation,
        }
        return display.View([(k, display.shown(v, self._unit, 1)) for k, v in rows.items()])

    def _columns(self) -> list[Column]:
        parts = ("deviation", "velocity_part", "radiation_part", "radiation_part_balanced")
        kinds = {"mach": units.NUMBER, "pressure": units.PRESSURE, "temperature": units.TEMPERATURE}
        return columns_named(self, **kinds, **dict.fromkeys(parts, units.DIFFERENCE))


def rescaled(
    given: Calibration,
    law: Law,
    pressure: float,
    mach: float | None,
    probe: tuple[Model, Case] | None,
) -> Rescaled:
    """Re goes as pressure times Mach number. `probe` serves only to judge the conduction."""
    rest = given.deviation - law.velocity_part(given.mach, given.temperature)
    new = replace(
        given,
        pressure=np.full_like(rest, pressure),
        mach=given.mach if mach is None else np.full_like(rest, mach),
    )
    change = pressure / given.pressure * (1.0 if mach is None else mach / given.mach)
    radiation, velocity = rest / change**law.exponent, law.velocity_part(new.mach, new.temperature)
    reading, notes = given.temperature - given.deviation, Notes()
    radiates = rest * (reading - law.surroundings) > 0
    balanced = _balanced(radiation, reading, new.temperature - velocity, law.surroundings)
    notes.warn(
        ~radiates & (np.abs(rest) > 1),
        "not-radiation",
        "deviation",
        "Without its velocity error, {deviation:.3g} K leaves {rest:.3g} K, which radiation to "
        "{wall:.0f} K cannot cause. Check the sign (temperature − reading), the recovery factor "
        "and --surroundings.",
        deviation=given.deviation,
        rest=rest,
        wall=law.surroundings,
    )
    notes.warn(
        np.abs(np.log(change)) > np.log(_LARGEST_CHANGE),
        "large-change",
        "pressure",
        "Re changes by a factor of {change:.3g}, over which one exponent may not hold.",
        change=change,
    )
    if probe is None:
        _judge_by_trend(given, rest, law, notes)
    else:
        _judge_by_model(*probe, (given, new), notes)
    return Rescaled(
        mach=new.mach,
        pressure=new.pressure,
        temperature=new.temperature,
        deviation=radiation + velocity,
        velocity_part=velocity,
        radiation_part=radiation,
        radiation_part_balanced=np.where(radiates | (rest == 0), balanced, np.nan),
        given_deviation=given.deviation,
        warnings=distinct(notes.warnings),
        sources=(ZHAO,),
    )


def _balanced(radiation: Array, reading: Array, recovery: Array, wall: float) -> Array:
    """The radiation part in proportion to T⁴ − T_wall⁴ at the new reading."""
    excess = reading**4 - wall**4
    factor = np.abs(np.divide(radiation, excess, out=np.zeros_like(excess), where=excess != 0))
    # The balance is convex, so Newton's steps from above never overshoot.
    junction = np.maximum(recovery, wall)
    for _ in range(60):
        imbalance = junction - recovery + factor * (junction**4 - wall**4)
        junction = junction - imbalance / (1 + 4 * factor * junction**3)
    return np.asarray(recovery - junction)


def _judge_by_trend(given: Calibration, rest: Array, law: Law, notes: Notes) -> None:
    """At one pressure and Mach number h barely changes with temperature, so the trend shows."""
    usable = (rest > 0) & (given.mach > 0)
    reading = (given.temperature - given.deviation)[usable]
    if not usable.any() or reading.max() < _LEAST_SPAN * reading.min():
        message = (
            "The method needs negligible conduction, which these rows cannot show. "
            "Give --case to check it."
        )
        notes.warn(True, "conduction-unchecked", "deviation", message)
        return
    at_one_reynolds = (rest * (given.pressure * given.mach) ** law.exponent)[usable]
    power = np.polyfit(np.log(reading), np.log(at_one_reynolds), 1)[0]
    notes.warn(
        power < _LEAST_POWER,
        "conduction",
        "deviation",
        "The part that is scaled grows as the reading to the power {power:.1f}, and radiation as 4 "
        "or more. Conduction may not be negligible, and it scales otherwise. Give --case to check.",
        power=power,
    )


def _judge_by_model(
    model: Model, case: Case, states: tuple[Calibration, ...], notes: Notes
) -> None:
    conditions = {
        f"flow.{name}": np.array([getattr(state, name) for state in states])
        for name in ("mach", "pressure", "temperature")
    }
    result = run_points(model, case, conditions, Request()).checked()
    # Keys that the check left out may be the very ones that make the probe conduct.
    ignored = [w for w in result.warnings if w.code in ("unused-key", "left-out")]
    notes.warnings += [replace(warning, points=None) for warning in ignored]
    budget = result.budget
    conduction = np.abs(budget.conduction)
    share = (conduction / np.maximum(conduction + np.abs(budget.radiation), 0.1)).max(axis=0)
    notes.warn(
        share > _CONDUCTION_SHARE,
        "conduction",
        "deviation",
        "At {temperature:.0f} K, conduction is {share:.0%} of this probe's heat loss, and it does "
        "not scale as radiation does. Use `fit` and `sweep` instead.",
        temperature=states[0].temperature,
        share=share,
    )
    message = "The case cannot be solved at {temperature:.0f} K, so conduction is not checked."
    temperature = states[0].temperature
    notes.warn(np.isnan(share), "conduction-unchecked", "case", message, temperature=temperature)
