"""A log of several probes at one point, combined row by row."""

import tempfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from thermoprobe.core import display, units
from thermoprobe.core.arrays import Array
from thermoprobe.core.columns import Column, columns_named
from thermoprobe.core.errors import InputError
from thermoprobe.core.notes import distinct
from thermoprobe.formats.files import InputFiles, PathLike
from thermoprobe.formats.result import TabularResult
from thermoprobe.formats.tabular import Sheet, write_sheet
from thermoprobe.models.runner.runner import Runner
from thermoprobe.studies.combine.agreement import ModelledCase, agree, check_unlike, untold
from thermoprobe.studies.combine.unknowns import SPEED, Unknown
from thermoprobe.studies.logs import row_warnings
from thermoprobe.studies.logs.channels import Channel
from thermoprobe.studies.logs.samples import Record
from thermoprobe.studies.logs.spool import Spool, spans

# Each row takes a scan of some forty solves for each probe.
MOST_ROWS = 100_000
_ROWS_AT_ONCE = 500
_SHOWN_ROWS = 10


@dataclass(frozen=True, repr=False, eq=False)
class CombinedLog(TabularResult):
    """One value for each row of the log, in SI, and NaN where a row does not tell it.

    Of the speed and the surroundings' temperature, the one that was not sought is None. The
    uncertainties are standard ones, and count the readings' but not the cases'.

    Attributes:
        temperature: The fluid's total temperature, in K.
        temperature_uncertainty: The standard uncertainty of `temperature`, in K.
        velocity: The fluid's speed, in m/s.
        velocity_uncertainty: The standard uncertainty of `velocity`, in m/s.
        surroundings_temperature: That of the walls, in K.
        surroundings_temperature_uncertainty: The standard uncertainty of
            `surroundings_temperature`, in K.
        models: The name of the model that was used for each case.
        out: The file that was written, if there is one.
    """

    temperature: Array
    temperature_uncertainty: Array
    velocity: Array | None
    velocity_uncertainty: Array | None
    surroundings_temperature: Array | None
    surroundings_temperature_uncertainty: Array | None
    # Empty, or the reason that the row has no temperature.
    flag: np.ndarray
    # The codes of the warnings that concern each row, with spaces between them.
    warning_codes: np.ndarray
    # The log's column for each case.
    columns: tuple[str, ...]
    models: tuple[str, ...]
    out: Path | None = None

    def _numbers(self) -> list[Column]:
        return columns_named(
            self,
            temperature=units.TEMPERATURE,
            temperature_uncertainty=units.DIFFERENCE,
            velocity=units.SPEED,
            velocity_uncertainty=units.SPEED,
            surroundings_temperature=units.TEMPERATURE,
            surroundings_temperature_uncertainty=units.DIFFERENCE,
        )

    def _columns(self) -> list[Column]:
        return [*self._numbers(), Column("flag", self.flag), Column("warnings", self.warning_codes)]

    def _added(self, decimals: int) -> dict[str, Any]:
        """The columns that the log gains."""
        unit = self._unit
        numbers = {c.header(unit): np.round(c.shown(unit), decimals) for c in self._numbers()}
        return numbers | {"flag": row_warnings.flag_texts(self.flag, self.warning_codes)}

    def _view(self) -> display.View:
        added = self._added(2)
        rows = zip(*(values[:_SHOWN_ROWS] for values in added.values()), strict=True)
        counts = Counter(code for codes in self.warning_codes for code in codes.split())
        warned = "".join(f"; {n:,} with the warning {code}" for code, n in counts.items())
        after = [f"Rows: {display.counted(self.flag)}{warned}"]
        after.append(f"Written to {self.out}" if self.out else "Add --out to write every row.")
        cells = [[str(cell).replace("nan", "") for cell in row[:-1]] + [row[-1]] for row in rows]
        before = [f"From {' and '.join(self.columns)} ({', '.join(dict.fromkeys(self.models))})"]
        return display.View(cells, list(added), before, after, labels=len(added))


def _samples(
    sheet: Sheet, channels: Sequence[Channel], missing: Sequence[str | float], runner: Runner
) -> tuple[Array, dict[str, Array], np.ndarray]:
    """A row of readings for each probe, the conditions, and each row's flag."""
    count = 0
    for chunk in sheet.chunks():
        if (count := count + chunk.height) > MOST_ROWS:
            raise InputError(
                f"{sheet.path} has more than {MOST_ROWS:,} rows. Average or split them."
            )
    with tempfile.TemporaryDirectory(prefix="thermoprobe-") as folder:
        record = Record(sheet, Spool(Path(folder)), missing)
        record.load(channels, None, runner.progress)
        samples = [record.samples(channel, range(record.count)) for channel in channels]
    codes = np.max([each.codes for each in samples], axis=0)
    conditions = {key: samples[0].values[key] for key in channels[0].taken}
    readings = np.array([each.values["reading"] for each in samples])
    return readings, conditions, np.array(record.flags.reasons, dtype=object)[codes]


def combined_log(
    probes: Sequence[ModelledCase],
    sheet: Sheet,
    channels: Sequence[Channel],
    missing: Sequence[str | float],
    unknown: Unknown,
    noise: float,
    runner: Runner,
) -> CombinedLog:
    cases = [case for _, case in probes]
    notes = check_unlike(cases, unknown)
    readings, conditions, flag = _samples(sheet, channels, missing, runner)
    sound = np.flatnonzero(flag == "")
    temperature, spread, other, other_spread = np.full((4, flag.size), np.nan)
    for span in spans(sound.size, _ROWS_AT_ONCE):
        runner.progress("Combining", span.start / sound.size)
        rows = sound[span]
        given = {key: values[rows] for key, values in conditions.items()}
        found, _ = agree(probes, readings[:, rows], noise, runner, unknown, given)
        temperature[rows], flag[rows] = found.temperature, found.flag
        spread[rows] = found.temperature_uncertainty + 0 * found.temperature
        if unknown is SPEED:
            other[rows], other_spread[rows] = found.velocity, found.velocity_uncertainty
        else:
            other[rows], other_spread[rows] = found.surroundings, found.surroundings_uncertainty
        local = distinct(found.notes.warnings + untold(found, unknown))
        found.notes.warnings = [row_warnings.among(w, rows, flag.size) for w in local]
        notes.absorb(found.notes)
        notes.warnings = list(distinct(notes.warnings))
    notes.warnings += row_warnings.implausible(readings[0], temperature)
    solved = np.isfinite(temperature)
    codes = row_warnings.codes_by_row(notes.warnings, solved)
    counts = [
        int(np.sum(solved if w.points is None else solved & w.points)) for w in notes.warnings
    ]
    notes.warnings = [
        row_warnings.with_count(warning, count, int(solved.sum()))
        for warning, count in zip(notes.warnings, counts, strict=True)
        if count
    ] + unknown.unused_in(cases)
    message = "No row has a result. See the flags, and check the order of the columns."
    notes.warn(not solved.any(), "no-result", "log", message)
    is_speed = unknown is SPEED
    return CombinedLog(
        temperature=temperature,
        temperature_uncertainty=spread,
        velocity=other if is_speed else None,
        velocity_uncertainty=other_spread if is_speed else None,
        surroundings_temperature=None if is_speed else other,
        surroundings_temperature_uncertainty=None if is_speed else other_spread,
        flag=flag,
        warning_codes=codes,
        columns=tuple(channel.name for channel in channels),
        models=tuple(model.name for model, _ in probes),
        **notes.provenance(),
        versions={name: text for model, _ in probes for name, text in model.versions.items()},
        _unit=channels[0].unit,
    )


def write_combined(path: PathLike, result: CombinedLog, sheet: Sheet, inputs: InputFiles) -> None:
    """A column of the user's under one of the new names is kept, under another."""
    new = result._added(3)
    names = {label.partition(" ")[0] for label in new}
    old = {
        f"given {label}" if label.partition(" ")[0].casefold() in names else label: values
        for label, values in sheet.columns().items()
    }
    write_sheet(path, old | new, inputs)
