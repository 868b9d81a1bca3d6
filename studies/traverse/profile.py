"""A traverse's rows, checked, corrected and flagged."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from thermoprobe.core import display, units
from thermoprobe.core.arrays import Array, Mask
from thermoprobe.core.columns import Column, columns_named
from thermoprobe.core.notes import Notes
from thermoprobe.core.result import notes_of
from thermoprobe.core.solution import Request
from thermoprobe.formats.result import TabularResult
from thermoprobe.models.points import run_points
from thermoprobe.models.runner.runner import Runner
from thermoprobe.physics.correlations.papers import AKBARI
from thermoprobe.studies.combine.agreement import FlowEstimate, ModelledCase, agree, check_unlike
from thermoprobe.studies.combine.unknowns import SPEED
from thermoprobe.studies.logs.row_warnings import among, codes_by_row, implausible
from thermoprobe.studies.traverse.noise import FEWEST_READINGS, noise_of, strays_of
from thermoprobe.studies.traverse.trailing import invert

LEGS = ("trailing", "isothermal")
# A temperature that the noise leaves this uncertain, as a share, is flagged.
_DOUBTFUL = 0.05
_METRES_A_SECOND, _MILLIMETRES = units.Unit("m/s"), units.Unit("mm", 1e-3)


@dataclass(frozen=True, repr=False, eq=False)
class Traverse(TabularResult):
    """A corrected profile in SI, with one value for each row of the data.

    The uncertainties are standard ones, and count the readings' noise but not the case's inputs.
    The second reading and the speed are None for one probe, and the speed is NaN where it cannot
    be told.

    Attributes:
        position: The position along the line, in m.
        reading: What the probe read, in K.
        reading_2: What the second probe read, in K.
        temperature: The fluid's total temperature, in K.
        temperature_uncertainty: The standard uncertainty of `temperature`, in K.
        velocity: The fluid's speed, in m/s.
        velocity_uncertainty: The standard uncertainty of `velocity`, in m/s.
        noise: The readings' standard deviation that was used, in K: one value for all rows.
        legs: How the legs were taken to lie: "trailing" or "isothermal".
        model: The name of the first probe's model.
    """

    position: Array
    reading: Array
    reading_2: Array | None
    temperature: Array
    temperature_uncertainty: Array
    velocity: Array | None
    velocity_uncertainty: Array | None
    # Empty where all is well.
    flag: np.ndarray
    # The codes of the warnings that concern each row, with spaces between them.
    warning_codes: np.ndarray
    noise: float
    legs: str
    model: str
    _length_unit: units.Unit = _MILLIMETRES

    def _view(self) -> display.View:
        unit, step = self._unit, self._unit.difference
        rows = [
            ("Fluid temperature", display.shown(self.temperature, unit, 1)),
            ("  uncertainty from noise", display.shown(self.temperature_uncertainty, step, 1)),
            ("Reading", display.shown(self.reading, unit, 1)),
            ("Error", display.shown(self.reading - self.temperature, step, 1, signed=True)),
        ]
        if self.velocity is not None:
            rows.append(("Speed", display.shown(self.velocity, _METRES_A_SECOND)))
        rows += [
            ("Noise", display.shown(self.noise, step)),
            ("Model", f"{self.model}, {self.legs} legs"),
            ("Points", display.counted(self.flag)),
        ]
        return display.View(rows)

    def _coordinates(self) -> list[Column]:
        return [Column("position", self.position, units.LENGTH, self._length_unit)]

    def _columns(self) -> list[Column]:
        kinds = dict.fromkeys(("reading", "reading_2", "temperature"), units.TEMPERATURE)
        kinds |= dict.fromkeys(("velocity", "velocity_uncertainty"), units.SPEED)
        named = columns_named(self, **kinds, temperature_uncertainty=units.DIFFERENCE, flag=None)
        return [*named, Column("warnings", self.warning_codes)]

    def _draw(self, figure: Any) -> None:
        from thermoprobe.studies.traverse.files import draw_traverse

        draw_traverse(figure, self)


def traverse_of(
    probes: Sequence[ModelledCase],
    columns: Mapping[str, Array],
    legs: str,
    noise: float | None,
    runner: Runner,
) -> Traverse:
    """A row with NaN in it is left out. Without `noise`, it is estimated from the readings."""
    flag = np.full(columns["position"].size, "", dtype=object)
    for name, values in columns.items():
        flag[np.isnan(values)] = f"missing {name}"
    if legs == "trailing" and noise != 0:
        whole = np.flatnonzero(flag == "")
        kept = {name: values[whole] for name, values in columns.items()}
        flag[whole[strays_of(*_line_of(kept))]] = "stray reading"
    used = flag == ""
    notes = check_unlike([case for _, case in probes]) if len(probes) > 1 else Notes()
    kept = {name: values[used] for name, values in columns.items()}
    found = _corrected(probes, kept, legs, noise, runner)
    notes.absorb(found.notes)
    notes.cite(AKBARI if legs == "trailing" else "")
    if noise is None:
        too_few = used.sum() < FEWEST_READINGS
        origin = "assumed" if too_few else "from the readings"
        notes.defaults["noise"] = f"{found.noise:.2g} K, {origin}"
        notes.warn(
            too_few,
            "noise-unknown",
            "noise",
            f"Fewer than {FEWEST_READINGS} rows do not show the readings' noise, so the "
            "uncertainties may be far too small. State it, as in --noise '2 K'.",
        )
    flag[used] = _flags(found)
    notes.warnings += implausible(kept["reading"], found.temperature)
    by_row = [among(warning, used, used.size) for warning in notes.warnings]
    temperature = _spread(found.temperature, used)
    if len(probes) > 1:
        notes.warnings += SPEED.unused_in([case for _, case in probes])
    return Traverse(
        position=columns["position"],
        reading=columns["reading"],
        reading_2=columns.get("reading_2"),
        temperature=temperature,
        temperature_uncertainty=_spread(
            found.temperature_uncertainty + 0 * found.temperature, used
        ),
        velocity=_spread(found.velocity, used),
        velocity_uncertainty=_spread(found.velocity_uncertainty, used),
        flag=flag,
        warning_codes=codes_by_row(by_row, np.isfinite(temperature)),
        noise=found.noise,
        legs=legs,
        model=probes[0][0].name,
        **notes.for_all_points().provenance(),
        versions=probes[0][0].versions,
    )


def _corrected(
    probes: Sequence[ModelledCase],
    columns: Mapping[str, Array],
    legs: str,
    noise: float | None,
    runner: Runner,
) -> FlowEstimate:
    (distance, readings), velocity = _line_of(columns), columns.get("velocity")
    scatter = noise_of(distance, readings) if noise is None else noise
    if legs == "trailing":
        runner.progress("Fitting the profile", None)
        # The value is a stand-in, which makes the velocity the cases' measure of speed.
        by_velocity = {"flow.velocity": 1.0} if len(probes) > 1 or velocity is not None else {}
        sensings = [model.follower_of_legs(case.replace(by_velocity)) for model, case in probes]
        # The fit judges the noise better than the readings alone do, but only raises a given one.
        least = scatter / 3 if noise is None else noise
        return invert(sensings, distance, readings, velocity, scatter, least)
    if len(probes) > 1:
        return agree(probes, readings, scatter, runner)[0]
    conditions = {} if velocity is None else {"flow.velocity": velocity}
    result = run_points(*probes[0], conditions, Request(readings[0]), runner).checked()
    spread = scatter * np.abs(result.sensitivity)
    return FlowEstimate(
        np.asarray(result.temperature), spread, None, None, result.flag, scatter, notes_of(result)
    )


def _line_of(columns: Mapping[str, Array]) -> tuple[Array, Array]:
    """The distances from the first row, and a row of readings for each probe."""
    readings = [columns[name] for name in ("reading", "reading_2") if name in columns]
    return np.abs(columns["position"] - columns["position"][0]), np.array(readings)


def _flags(found: FlowEstimate) -> np.ndarray:
    flag = found.flag.copy()
    doubtful = found.temperature_uncertainty > _DOUBTFUL * found.temperature
    flag[(flag == "") & doubtful] = "temperature uncertain"
    if found.velocity is not None:
        flag[(flag == "") & np.isnan(found.velocity)] = "speed unknown"
    return flag


def _spread(values: Array | None, used: Mask) -> Any:
    """Over all the rows."""
    if values is None:
        return None
    whole = np.full(used.size, np.nan)
    whole[used] = values
    return whole
