"""The tasks on an uploaded log or list: looking at its columns, and then working through it."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import thermoprobe as tp
from thermoprobe._page.tasks.order import FileColumn, Order, Outcome
from thermoprobe._page.tasks.shown import JSON_LABEL, MOST_ROWS_SHOWN, json_file, main_html, zipped
from thermoprobe.core.case import READING, keys, temperature_unit
from thermoprobe.core.errors import InputError, invalid
from thermoprobe.core.progress import Progress
from thermoprobe.formats.folder import RESULT
from thermoprobe.formats.report.blocks import Cell, Lines, Picture, Section, Table
from thermoprobe.formats.report.page import warnings_section
from thermoprobe.formats.report.wording import UserUnits, typeset
from thermoprobe.studies.evaluate.list_result import ListEvaluation
from thermoprobe.studies.evaluate.sheet import TONES

TAG, TIME, COLD_JUNCTION = "tag", "time", "cold junction"
MOST_COLUMNS_SHOWN = 150
_SAMPLES, _MOST_PLOTTED = 3, 12
_ANY_NAME = re.compile(r".*\w.*")


def _samples(cells: Iterable[Any]) -> str:
    return " | ".join([text[:24] for cell in cells if (text := str(cell or "").strip())][:_SAMPLES])


def _reading_options(order: Order) -> dict[str, Any]:
    return {name: order.options.get(name) or None for name in ("encoding", "sheet")}


def log_columns(order: Order, progress: Progress) -> Outcome:
    from thermoprobe.formats.tabular import read_sheet

    sheet, columns = read_sheet(order.uploaded("file"), **_reading_options(order)), []
    for n, header in enumerate(sheet.headers[:MOST_COLUMNS_SHOWN]):
        samples = _samples(sheet.head[str(n)][:50])
        meaning = keys.named_by(header.name) or ""
        columns.append(FileColumn(header.name, header.label, header.unit, samples, meaning))
    return Outcome(columns=columns)


def list_columns(order: Order, progress: Progress) -> Outcome:
    from thermoprobe.formats.tabular.records import cell_text, read_records
    from thermoprobe.studies.evaluate import columns, list_run

    file, options, meanings = order.uploaded("file"), _reading_options(order), {}
    try:
        records = read_records(file, columns.TAG, TAG, list_run.MOST_ROWS, **options)
        meanings[records.name_column] = TAG
    except InputError:
        records = read_records(file, _ANY_NAME, TAG, list_run.MOST_ROWS, **options)
    units = {n: header.unit for n, header in enumerate(records.headers)}
    # If the headers are at odds, the user settles that by choosing.
    with suppress(InputError):
        for column in columns.key_columns(records, order.case, {})[0]:
            meanings[column.index] = ".".join(filter(None, (column.point, column.key)))
            units[column.index] = column.unit
    found = []
    for n, header in enumerate(records.headers[:MOST_COLUMNS_SHOWN]):
        samples = _samples(cell_text(row[n]) for _, row in records.rows[:50])
        found.append(FileColumn(header.name, header.label, units[n], samples, meanings.get(n, "")))
    return Outcome(columns=found)


def _picked(order: Order) -> Iterator[tuple[str, str, FileColumn]]:
    """Each column that has a meaning: that, the column as the commands take it, and its header."""
    seen = {READING: ""}
    for n, (column, pick) in enumerate(
        zip(order.need("columns"), order.need("picks"), strict=True)
    ):
        if meaning := pick["meaning"]:
            if meaning != READING and seen.setdefault(meaning, column.name) is not column.name:
                problem = f"{seen[meaning]!r} and {column.name!r} both give {meaning}."
                raise invalid("picks", f"{problem} Choose one.")
            unit = pick["unit"] or column.unit
            yield meaning, f"#{n + 1}" + f" [{unit}]" * bool(unit), column


def correct_log(order: Order, progress: Progress) -> Outcome:
    log, picked = order.uploaded("file"), list(_picked(order))
    take = {meaning: column for meaning, column, _ in picked if meaning != READING}
    if not (readings := [column for meaning, column, _ in picked if meaning == READING]):
        raise invalid("picks", "choose at least one column as a reading to correct.")
    time = take.pop(TIME, None)
    if order.options.get("lag") and time is None:
        raise invalid("picks", "undoing the lag needs the column of times. Choose it.")
    out = order.target(f"{log.stem[:100]}-corrected{'.xlsx' if '.xls' in log.suffix else '.csv'}")
    plot = order.target("plot.png") if len(readings) <= _MOST_PLOTTED else None
    summary = tp.correct_log(
        order.case,
        log,
        readings,
        out=out,
        cold_junction=take.pop(COLD_JUNCTION, None) or order.options.get("cold_junction") or None,
        take=take,
        time=time,
        missing=order.options.get("missing", "").split(),
        lag=bool(order.options.get("lag")),
        uncertainty=bool(order.options.get("uncertainty")),
        decimal=order.options.get("decimal") or None,
        date_order=order.options.get("date_order") or None,
        plot=plot,
        progress=progress,
        **_reading_options(order),
    )
    summary = replace(summary, out=Path(out.name))
    user = UserUnits(order.case, temperature_unit(order.case))
    lines = [typeset(f"{name}: {channel}") for name, channel in summary.channels.items()]
    found = [Section("", [Lines(lines)]), warnings_section(summary, user)]
    files = {"Corrected log": out.name, **json_file(summary, order)}
    if plot:
        found.append(Section("", [Picture("The raw and corrected log", plot.read_bytes(), "")]))
        files["Plot (PNG)"] = plot.name
    headline = f"{summary.rows:,} row{'s' * (summary.rows != 1)} of {log.name}"
    return Outcome(headline, html=main_html(found), files=files)


def evaluate_list(order: Order, progress: Progress) -> Outcome:
    file, picked = order.uploaded("file"), list(_picked(order))
    # A column that its header would make a key's counts only while it is chosen as that.
    take = {column.meaning: "" for column in order.options["columns"] if column.meaning}
    take |= {
        meaning: header.label if meaning == TAG else typed for meaning, typed, header in picked
    }
    if not take.get(TAG):
        raise invalid("picks", "choose the column that has the tags.")
    result = tp.evaluate(
        order.case,
        list=file,
        take=take,
        out=order.out,
        uncertainty=bool(order.options.get("uncertainty")),
        decimal=order.options.get("decimal") or None,
        progress=progress,
        **_reading_options(order),
    )
    assert isinstance(result, ListEvaluation)
    view, user = result._whole_view(), UserUnits(order.case, result._unit)
    rows: list[list[str | Cell]] = [
        [tag, Cell(verdict, TONES[row.passes]), *map(typeset, rest)]
        for row, (tag, verdict, *rest) in zip(result.rows, view.rows, strict=True)
    ]
    notes = [line for line in view.after if line]
    advice = [
        typeset(f"{row.tag}: {row.advice}") for row in result.rows[:MOST_ROWS_SHOWN] if row.advice
    ]
    found = [
        Section("", [Table(rows, view.header), Lines(notes)]),
        warnings_section(result, user),
        Section("What would help most", [Lines(advice)] if advice else []),
    ]
    files = {"List with results": next(order.out.glob("results.*[vx]")).name}
    if sheets := [order.out / row.file for row in result.rows if row.file]:
        files["Data sheets (ZIP)"] = zipped(sheets, order.target("data-sheets.zip"))
    files[JSON_LABEL] = RESULT
    return Outcome(view.before[0], TONES[result.passes], main_html(found), files)
