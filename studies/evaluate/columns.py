"""Which columns of an instrument list give keys of the case, and what a row's cells set them to."""

import difflib
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from thermoprobe.core import units
from thermoprobe.core.case import Case, keys
from thermoprobe.core.errors import InputError, blaming, invalid, suggestion
from thermoprobe.core.notes import CaseWarning
from thermoprobe.formats.tabular.cells import Mark, meanings
from thermoprobe.formats.tabular.column_units import column_unit
from thermoprobe.formats.tabular.headers import Header, tidy
from thermoprobe.formats.tabular.records import Records, cell_text
from thermoprobe.studies.evaluate.list_result import earlier_results

TAG = re.compile(
    r"(?i)(sheet[._]|instrument |instr\.? )?tag([ _.-]?(no\.?|nr\.?|number|name|id|#))?"
)
_SHORT_NAMES = {"fluid": "flow.fluid", "material": "materials.sheath"}
_SHORT_NAMES |= {word: f"sheet.{word}" for word in ("service", "project", "revision", "notes")}
_BLANK = re.compile(r"[-–—]*")
_NUMBER_AND_UNIT = re.compile(r"([+\-−]?[\d.,' ]*\d(?:[eE][+-]?\d+)?) ?([^\d\s.,'/-].*|1/\D+)?")
_FRACTION = re.compile(r"(\d+[ -])?\d+/\d+")
_LAST_BRACKET = re.compile(r"(.*?\S) ?\((.+)\)")
_WITH_UNIT = re.compile(r"(.*\S) ?\[([^\[\]]*)\]")
_SAYS_GAUGE_OR_NOT = re.compile(r"(?i).*(g|gauge|abs|(?<!p)a)\)?|atm")
_NEAR = 0.82
_USUAL_KEYS = (
    *("flow.temperature", "flow.pressure", "flow.velocity", "flow.mass_flow", "flow.volume_flow"),
    *("mounting.immersion", "requirement.max_t90"),
)


@dataclass(frozen=True)
class KeyColumn:
    index: int
    key: str
    # The operating point that it is for, or nothing if it is for the case.
    point: str
    unit: str


def key_columns(
    records: Records, case: Case, take: Mapping[str, str]
) -> tuple[list[KeyColumn], list[CaseWarning]]:
    """All other columns are the user's own. One that nearly names a key gets a warning."""
    points = [point.name for point in case.point or ()]
    taken = dict(_taken(records, points, name, typed) for name, typed in take.items())
    columns = {target: column for target, column in taken.items() if column}
    settled = {records.name_column, *(column.index for column in columns.values())}
    warnings, skipped = [], earlier_results([header.label for header in records.headers])
    for index, header in enumerate(records.headers):
        if index in settled or index in skipped:
            continue
        if (column := _column(index, header, points)) is None:
            if near := _nearest(header, case):
                message = f"This column sets nothing. If it is meant as {near}, give it that name."
                if points and keys.known_keys().get(near):
                    message += f" For one operating point, it is like '{points[-1]}.{near}'."
                warnings.append(CaseWarning("unused-column", header.label[:60], message))
            continue
        if (column.point, column.key) in taken:
            continue
        if (quantity := keys.quantity_of(column.key)) and column.unit:
            with blaming(f"{records.path}: column {header.label[:60]!r}"):
                units.parse_unit(column.unit, quantity.dimension)
        if (first := columns.setdefault((column.point, column.key), column)) is not column:
            both = f"{records.headers[first.index].label!r} and {header.label!r}"
            raise InputError(f"{records.path}: {both} both give {column.key}. Rename one.")
    return list(columns.values()), warnings


def _taken(
    records: Records, points: Sequence[str], name: str, typed: str
) -> tuple[tuple[str, str], KeyColumn | None]:
    """The point and the key that `name` means, and the column that is to give it, if any."""
    if (target := _column(0, Header(str(name)), points)) is None:
        problem = f"{str(name)[:60]!r} is no key of a case."
        raise invalid("take", f"{problem} {suggestion(str(name)[:60], keys.known_keys())}")
    if not (typed := tidy(str(typed))):
        return (target.point, target.key), None
    index, unit = _place_of(records, typed), ""
    if index is None and (with_unit := _WITH_UNIT.fullmatch(typed)):
        index, unit = _place_of(records, with_unit[1]), with_unit[2]
    if index is None:
        names = [header.name[:60] for header in records.headers]
        problem = f"there is no column {typed[:60]!r}. {suggestion(typed[:60], names)}"
        raise InputError(f"{records.path}: {problem}", key="take")
    header, quantity = records.headers[index], keys.quantity_of(target.key)
    if quantity and (unit or header.unit):
        column_unit(header, quantity.dimension, unit, f"{records.path}: column {header.name!r}")
    column = replace(target, index=index, unit=(unit or header.unit) if quantity else "")
    return (target.point, target.key), column


def _place_of(records: Records, name: str) -> int | None:
    """As in a log, "#3" is the third column."""
    found = [
        index
        for index, header in enumerate(records.headers)
        if name.casefold() in (header.name.casefold(), header.label.casefold(), f"#{index + 1}")
    ]
    if len(found) > 1:
        problem = f"{len(found)} columns are named {name[:60]!r}"
        raise InputError(f"{records.path}: {problem}. Choose one by its place: '#{found[0] + 1}'.")
    return found[0] if found else None


def own_headers(records: Records, columns: Sequence[KeyColumn]) -> list[Header]:
    """Those of the columns that set nothing."""
    labels = [header.label for header in records.headers]
    used = {records.name_column, *(column.index for column in columns), *earlier_results(labels)}
    return [header for n, header in enumerate(records.headers) if n not in used]


def _column(index: int, header: Header, points: Sequence[str]) -> KeyColumn | None:
    readings = [(header.name, header.unit)]
    if not header.unit and (bracket := _LAST_BRACKET.fullmatch(header.name)):
        readings.append((bracket[1], bracket[2]))
    for name, unit in readings:
        for point, rest in _points_in(name, points):
            if (key := _key_named(rest)) and (_takes_a_unit(key) or not unit.strip(" -–—")):
                return KeyColumn(index, key, point, unit)
    return None


def _takes_a_unit(key: str) -> bool:
    """After a name that takes none, brackets make it another thing, as in "Material (flange)"."""
    record = keys.record_of(key)
    return record is None or record.quantity is not None or key not in _SHORT_NAMES.values()


def _points_in(name: str, points: Sequence[str]) -> Iterator[tuple[str, str]]:
    yield "", name
    for point in points:
        if found := re.fullmatch(rf"(?i){re.escape(point)}[.:_ ]+(.+)", name):
            yield point, found[1]


def _key_named(name: str) -> str | None:
    """A table's bare name is no key here: "model" or "pipe" is more likely the user's own."""
    folded = name.casefold()
    if short := _SHORT_NAMES.get(folded):
        return short
    for spelling in (name, folded) if "." in name else ():
        with suppress(InputError):
            return key if (key := keys.canonical(spelling)) != "sheet.tag" else None
    joined = folded.replace(" ", "_")
    dotted = (key for key in keys.known_keys() if "." in key and key != "sheet.tag")
    found = next((k for k in dotted if k.replace(".", "_") == joined), keys.named_by(joined))
    return None if found == keys.READING else found


def _nearest(header: Header, case: Case) -> str | None:
    name = re.sub(r"\s*[(\[].*", "", header.name.casefold())[:80]
    known = [
        key
        for key, record in keys.known_keys().items()
        if "." in key and case.probe.kind in keys.kinds_of(record) and not re.search(r"\.\d", key)
        if not key.startswith("sheet.")
    ]
    spelt, words = name.replace(" ", "_"), {key.rpartition(".")[2]: key for key in reversed(known)}
    # Without a unit, a plain word such as "type" or "size" is too common to mean a key.
    words = {w: key for w, key in words.items() if keys.quantity_of(key)} | {
        word: key for word, key in _SHORT_NAMES.items() if key in known
    }
    if near := difflib.get_close_matches(spelt, [*known, *words], 1, _NEAR):
        return words.get(near[0], near[0])
    if name.partition(".")[0] in keys.records() and "." in name:
        return difflib.get_close_matches(spelt, known, 1, 0)[0]
    if tail := next((key for key in known if name.endswith(key)), None):
        return tail
    parts = [words[word] for word in re.split(r"[\W_]+", name) if word in words]
    if fitting := [key for key in parts if _fits(header.unit, key)]:
        return fitting[0]
    if parts and (header.unit or not keys.quantity_of(parts[-1])):
        return parts[-1]
    # Whatever its name, a column in such a unit is likely meant to count.
    usual = (key for key in _USUAL_KEYS if key in known and _fits(header.unit, key))
    return next((f"a key such as {key}" for key in usual), None)


def _fits(unit: str, key: str) -> bool:
    quantity = keys.quantity_of(key)
    return bool(unit and quantity and units.unit_or_none(unit, quantity.dimension))


def decimal_mark(records: Records, columns: Sequence[KeyColumn]) -> Mark | None:
    """That of the cells which can be read in only one way, if they agree."""
    numeric = [column.index for column in columns if keys.quantity_of(column.key)]
    cells = (row[n] for _, row in records.rows for n in numeric if isinstance(row[n], str))
    numbers = (found[1] for cell in cells if (found := _NUMBER_AND_UNIT.fullmatch(tidy(cell))))
    shown = {mark for number in numbers if len(marks := meanings(number)) == 1 for mark in marks}
    return shown.pop() if len(shown) == 1 else None


def cell_value(cell: Any, column: KeyColumn, mark: Mark | None, separator: str) -> str | None:
    """As a case file would have it, or None for a blank cell."""
    text = tidy(cell_text(cell))
    if column.key.startswith("sheet."):
        return cell_text(cell).strip() or None
    if _BLANK.fullmatch(text):
        return None
    record = keys.record_of(column.key)
    if record is not None and record.quantity is None:
        return text
    if isinstance(cell, int | float) or _FRACTION.fullmatch(text):
        return f"{text} {column.unit}".strip()
    if not (found := _NUMBER_AND_UNIT.fullmatch(text.removeprefix("'"))):
        return text
    number, unit = found[1], found[2] or column.unit
    if found[2] and column.unit and record and record.quantity:
        _check_gauge(text, unit, column, record.quantity.dimension)
    if not (values := meanings(number)):
        return text
    if len(set(values.values())) > 1:
        # Where commas part the cells, or in a workbook, a point is a decimal point.
        mark = mark or ("." if "." in number and separator in ("", ",") else None)
        if mark is None:
            low, high = sorted(values.values())
            problem = f"{text!r} may be {low:g} or {high:g}."
            raise invalid(column.key, f"{problem} Say which with --decimal point or comma.")
        values = {mark: values[mark]}
    return f"{next(iter(values.values())):.15g} {unit}".strip()


def _check_gauge(text: str, unit: str, column: KeyColumn, dimension: units.Dimension) -> None:
    """Under "psig", "150 psi" may mean either."""
    is_gauge = dimension == units.PRESSURE and units.parse_unit(column.unit, dimension).offset
    if is_gauge and not _SAYS_GAUGE_OR_NOT.fullmatch(unit):
        problem = f"{text!r} stands under {column.unit}, and may be gauge or absolute."
        raise invalid(column.key, f"{problem} Add g or a to its unit.")
