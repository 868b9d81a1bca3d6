"""Each row of an instrument list as a design. A bad row is flagged, and stops no other."""

import os
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from thermoprobe.core import units
from thermoprobe.core.case import FLUID_TEMPERATURES, Case, keys, temperature_unit
from thermoprobe.core.case.review_keys import OperatingPoint
from thermoprobe.core.display import lengths_in
from thermoprobe.core.errors import InputError, ProbeError, invalid
from thermoprobe.core.notes import CaseWarning, Notes
from thermoprobe.core.progress import no_progress
from thermoprobe.formats.files import PathLike
from thermoprobe.formats.tabular.cells import Mark
from thermoprobe.formats.tabular.headers import tidy
from thermoprobe.formats.tabular.read import _MARKS
from thermoprobe.formats.tabular.records import Record, Records, cell_text, read_records
from thermoprobe.models.runner.point import Failure
from thermoprobe.studies.evaluate.columns import (
    TAG,
    KeyColumn,
    cell_value,
    decimal_mark,
    key_columns,
    own_headers,
)
from thermoprobe.studies.evaluate.list_result import ListEvaluation, TagEvaluation
from thermoprobe.studies.evaluate.point import Settings
from thermoprobe.studies.evaluate.result import Evaluation, listed
from thermoprobe.studies.evaluate.row_changes import changes_of, tables_first
from thermoprobe.studies.evaluate.run import evaluate

MOST_ROWS = 5_000
_SUM = re.compile(r"(?i)((grand |sub-?)?totals?|sum):?")
# Takes a row's place in the list and its evaluation, and gives the name of the file that it wrote.
SheetWriter = Callable[[int, Evaluation], str]


@dataclass(frozen=True)
class InstrumentList:
    records: Records
    columns: Sequence[KeyColumn]
    mark: Mark | None
    # They concern every row.
    warnings: Sequence[CaseWarning]

    @property
    def tags(self) -> list[str]:
        cells = (row[self.records.name_column] for _, row in self.records.rows)
        tags = (cell_text(cell).strip() for cell in cells)
        # A CSV file keeps a text from being a formula with an apostrophe.
        return [tag[1:] if tag[:2] in ("'=", "'+", "'-", "'@") else tag for tag in tags]

    def unit(self, dimension: units.Dimension, among: Sequence[str] = ()) -> units.Unit | None:
        """That of the first such column which has one in its header."""
        columns = (c for c in self.columns if c.unit and (c.key in among or not among))
        return next(filter(None, (units.unit_or_none(c.unit, dimension) for c in columns)), None)


def read_list(
    path: PathLike,
    case: Case,
    take: Mapping[str, str],
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
) -> InstrumentList:
    """`take` names the column of the tags, or of a key, where its header does not."""
    if decimal is not None and decimal.casefold() not in _MARKS:
        raise InputError(f"--decimal: {decimal[:20]!r} is unknown. Choose point or comma.")
    take = dict(take)
    tag = tidy(str(take.pop("tag", "")))
    pattern = re.compile(re.escape(tag), re.IGNORECASE) if tag else TAG
    records = read_records(path, pattern, tag or "tag", MOST_ROWS, encoding=encoding, sheet=sheet)
    columns, warnings = key_columns(records, case, take)
    if records.other_parts:
        message = (
            f"These worksheets have tags too, and were not read: {listed([*records.other_parts])}."
        )
        warnings.append(CaseWarning("other-sheets", "sheet", message))
    if all(column.key.startswith("sheet.") for column in columns):
        message = "No column names a key, like 'mounting.immersion [mm]'. So each row is the case."
        warnings.append(CaseWarning("unused-column", "list", message))
    mark = _MARKS[decimal.casefold()] if decimal else decimal_mark(records, columns)
    return InstrumentList(records, columns, mark, warnings)


def evaluate_list(
    case: Case, index: InstrumentList, settings: Settings, write_sheet: SheetWriter | None
) -> ListEvaluation:
    """Only a few figures of each row are kept, so the memory does not grow with the list."""
    tags, rows, notes = index.tags, [], Notes(list(index.warnings))
    counts, progress = Counter(tag.casefold() for tag in tags), settings.request.progress
    settings = replace(settings, request=replace(settings.request, progress=no_progress))
    for n, (tag, record) in enumerate(zip(tags, index.records.rows, strict=True)):
        progress(f"Evaluating: {n + 1:,} of {len(tags):,}", n / len(tags))
        warnings = [w for w in index.warnings if w.code == "unused-column"]
        if counts[tag.casefold()] > 1:
            warnings.append(CaseWarning("repeated-tag", "tag", "Another row has this tag too."))
        try:
            evaluation = _evaluated(case, tag, record, index, settings, warnings)
        except Exception as error:
            if os.environ.get("THERMOPROBE_DEBUG") and not isinstance(error, ProbeError):
                raise
            flag = lengths_in(Failure.of(error).message, index.unit(units.LENGTH))
            rows.append(TagEvaluation(tag, record[0], flag=flag))
            continue
        notes.cite(*evaluation.sources)
        rows.append(
            _summary(evaluation, tag, record[0], write_sheet(n, evaluation) if write_sheet else "")
        )
    unit = index.unit(units.TEMPERATURE, FLUID_TEMPERATURES) or temperature_unit(case)
    own = tuple(header.label for header in own_headers(index.records, index.columns))
    return ListEvaluation(
        rows=tuple(rows), own_columns=own, case=case, **notes.provenance(), _unit=unit
    )


def _evaluated(
    case: Case,
    tag: str,
    record: Record,
    index: InstrumentList,
    settings: Settings,
    warnings: list[CaseWarning],
) -> Evaluation:
    cells, width = record[1], len(index.records.headers)
    if len(cells) > width:
        problem = f"{len(cells)} cells stand under {width} names"
        raise InputError(f"{problem}. Name each column, and quote a cell that holds the separator.")
    if not tag:
        raise invalid("tag", "this is missing. Give each row one.")
    if _SUM.fullmatch(tag):
        raise invalid("tag", f"{tag!r} marks a row of sums, and no instrument. Remove the row.")
    changes: dict[str, dict[str, Any]] = {"": {}}
    for column in index.columns:
        value = cell_value(cells[column.index], column, index.mark, index.records.separator)
        if value is not None:
            changes.setdefault(column.point, {})[column.key] = value
    shared, left_out = changes_of(case, changes[""])
    own = case.replace({**shared, "sheet.tag": tag})
    kept = [_without(point, changes.get(point.name, {})) for point in case.point or ()]
    warnings = [*warnings, *left_out, *_overruled(changes[""], kept)]
    points = [
        replace(p, changes={**p.changes, **tables_first(changes.get(p.name, {}))}) for p in kept
    ]
    evaluation = evaluate(own, settings, points, advises_on=[False])
    return replace(evaluation, warnings=(*warnings, *evaluation.warnings))


def _overrules(changes: Mapping[str, Any], key: str) -> bool:
    return key in changes or key in keys.displaced_by(list(changes), [key])


def _without(point: OperatingPoint, changes: Mapping[str, Any]) -> OperatingPoint:
    kept = {key: value for key, value in point.changes.items() if not _overrules(changes, key)}
    return replace(point, changes=kept)


def _overruled(changes: Mapping[str, Any], points: Sequence[OperatingPoint]) -> list[CaseWarning]:
    """A point of the case keeps its own value, which may not suit this row."""
    warnings = []
    for key in changes:
        if names := [point.name for point in points if _overrules(point.changes, key)]:
            remedy = f"Give the row's in a column like '{names[0]}.{key}'."
            if len(names) == len(points):
                raise invalid(key, f"every [[point]] of the case has its own value. {remedy}")
            message = f"At {listed(names)}, the case's [[point]] has its own value. {remedy}"
            warnings.append(CaseWarning("point-overrules", key, message))
    return warnings


def _summary(evaluation: Evaluation, tag: str, line: int, file: str) -> TagEvaluation:
    points = evaluation.points
    times = [point.times["t90"] for point in points if point.times]
    spreads = [
        point.result.uncertainty.expanded * abs(float(point.result.sensitivity))
        for point in points
        if point.result.uncertainty
    ]
    advice = [*(advice.text for advice in evaluation.advice[:1]), *evaluation.remarks]
    return TagEvaluation(
        tag,
        line,
        evaluation.passes,
        evaluation.error,
        max(times) if len(times) == len(points) else None,
        max(spreads) if len(spreads) == len(points) else None,
        evaluation.checks,
        advice=" ".join(advice),
        warnings=evaluation.warnings,
        file=file,
    )
