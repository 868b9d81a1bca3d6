"""A case as one text for each key, which is how a form holds it, and the way to a document.

An entry's name is a dotted key. That of an operating point is like "point.2.flow.velocity". An
empty text is a field that is shown and not filled in.
"""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import tomli_w

from thermoprobe.core.case import FLUID_TEMPERATURES, Key, Quantity, keys
from thermoprobe.core.case.common_keys import KIND_NAMES
from thermoprobe.core.case.document import (
    LONGEST_TEXT,
    Document,
    normalised,
    parse_document,
    setting_value,
)
from thermoprobe.core.case.key import Named, Table
from thermoprobe.core.case.review_keys import MOST_OPERATING_POINTS
from thermoprobe.core.case.values import (
    COMPOSITION,
    FILE,
    FLAG,
    TEXT,
    Choice,
    Plain,
    Series,
    Vector,
)
from thermoprobe.core.errors import InputError, blaming, invalid

Entries = dict[str, str]
KIND, MODEL, POINT, UNCERTAINTY = "probe.kind", "model", "point", "uncertainty"
MOST_ENTRIES = 1000

_IN_POINT = re.compile(rf"{POINT}\.(\d+)\.(.+)", re.DOTALL)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?")
_POINT_NAME = Key("name", TEXT, "The operating point's name, such as “maximum”.")
_SPREAD = Key(
    UNCERTAINTY,
    Plain(lambda typed: typed, {}),
    'A standard deviation with its unit, like 5 K, or two limits, like ["650 K", "750 K"].',
)


def split_point(name: str) -> tuple[str, str]:
    """The prefix of its operating point, like "point.2." or else nothing, and its key."""
    found = _IN_POINT.fullmatch(name)
    return (f"{POINT}.{found[1]}.", found[2]) if found else ("", name)


def record_for(name: str) -> Key:
    prefix, key = split_point(name)
    if prefix and key == _POINT_NAME.name:
        return _POINT_NAME
    return keys.record_of(key) or _SPREAD


def section_of(name: str) -> str:
    """The table that it stands in, with the number of its row."""
    table, *rest = name.split(".")
    is_row = rest and (table == POINT or keys.most_rows(table))
    return f"{table}.{rest[0]}" if is_row else table


def is_name(record: Key) -> bool:
    """Whether its value is always a text, whatever that looks like."""
    return record.holds in (TEXT, FILE) or isinstance(record.holds, Choice | Table)


def entries_of(typed: Mapping[str, Any]) -> Entries:
    """The values may be wrong, so that they can be mended in the form. The keys may not."""
    document, entries = normalised(typed), Entries()
    points = document.pop(POINT, [])
    points = [points] if isinstance(points, dict) else points
    if not isinstance(points, list) or not all(isinstance(point, dict) for point in points):
        raise invalid(POINT, "start each operating point with a line [[point]].")
    if len(points) > MOST_OPERATING_POINTS:
        raise invalid(POINT, f"give at most {MOST_OPERATING_POINTS} [[point]] tables.")
    for table, value in document.items():
        entries |= _flattened(table, value)
    for row, point in enumerate(points, 1):
        entries[f"{POINT}.{row}.name"] = _text_of(point.pop("name", ""))
        for key, value in point.items():
            entries |= {f"{POINT}.{row}.{k}": v for k, v in _flattened(key, value, False)}
    if len(entries) > MOST_ENTRIES:
        raise InputError(f"the form holds at most {MOST_ENTRIES:,} values. Use the command line.")
    with blaming(KIND):
        return entries | {KIND: Choice(KIND_NAMES).read(entries.get(KIND, ""))}


def _flattened(key: str, value: Any, expands: bool = True) -> Iterator[tuple[str, str]]:
    record = keys.record_of(key)
    table = record.holds if record and isinstance(record.holds, Table) else None
    if table and table.expand and expands:
        with blaming(key):
            value = table.expand(value)
    if table and table.most_rows and isinstance(value, list):
        value = dict(enumerate(value, 1))
    if isinstance(value, Mapping) and (table or record is None):
        for word, inner in value.items():
            yield from _flattened(f"{key}.{word}", inner, expands)
    elif table and not (table.may_be_name or table.expand):
        raise invalid(key, f"this must be a table. Start it with a line [{key}].")
    elif record and is_name(record) and isinstance(value, list | Mapping):
        raise invalid(key, "give one name or text, not a list or a table.")
    else:
        yield keys.canonical(key), _text_of(value)


def _text_of(value: Any, is_nested: bool = False) -> str:
    """As `--set` takes it."""
    if isinstance(value, Mapping):
        pairs = (f"{_text_of(k, not k.isalnum())} = {_text_of(v, True)}" for k, v in value.items())
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list):
        return f"[{', '.join(_text_of(each, True) for each in value)}]"
    if isinstance(value, bool) or (is_nested and isinstance(value, str)):
        return json.dumps(value, ensure_ascii=False)
    return str(value)


def value_of(name: str, text: str) -> Any:
    record = record_for(name)
    if is_name(record):
        return text
    if (record.holds is FLAG or record is _SPREAD) and text in ("true", "false"):
        return text == "true"
    if (record.quantity or record is _SPREAD) and _NUMBER.fullmatch(text) and len(text) < 40:
        return int(text) if text.isdigit() else float(text)
    with blaming(name):
        return setting_value(text) if text.startswith(("[", "{")) else text


def is_needed(name: str) -> bool:
    """One way among several was chosen to give a thing, so no default may stand in for it."""
    return bool(record_for(name).one_of) and split_point(name)[1] not in FLUID_TEMPERATURES


def example_of(name: str) -> str:
    """For a value that is typed as in a case file."""
    holds = record_for(name).holds
    if isinstance(holds, Series | Vector):
        example = json.dumps(holds.quantity.dimension.example)
        return f"[{example}, {example}, {example}]"
    if isinstance(holds, Named):
        return '{ tip = "copper" }' if isinstance(holds.each, Table) else '{ outside = "wetted" }'
    return "{ N2 = 0.79, O2 = 0.21 }" if holds is COMPOSITION else ""


def require_filled(entries: Entries) -> None:
    for name, text in entries.items():
        if not text and is_needed(name):
            raise invalid(name, fault_in(name, text))


def fault_in(name: str, text: str) -> str:
    """What is wrong with one value on its own, if anything."""
    holds = record_for(name).holds
    if not text and is_needed(name):
        return "fill this in, or remove the field."
    if text and isinstance(holds, Named) and not text.startswith("{"):
        return f"write it like {example_of(name)}."
    if len(text) > LONGEST_TEXT:
        return f"This is too long: at most {LONGEST_TEXT:,} letters."
    try:
        value = value_of(name, text) if text else None
        if value is not None and isinstance(holds, Quantity | Choice | Plain):
            holds.read(value)
    except InputError as error:
        return str(error).removeprefix(f"{name}: ")
    return ""


def document_of(entries: Entries) -> Document:
    document: Document = {}
    for name, text in entries.items():
        table = name.partition(".")[0]
        holds = keys.records()[table].holds if table in keys.records() else None
        if table == POINT or (isinstance(holds, Table) and (holds.is_optional or holds.most_rows)):
            # Even with no value yet, so that it is asked for and not left out in silence.
            _table_at(document, section_of(name).split("."))
        if text:
            *path, word = _path_of(name)
            _table_at(document, path)[word] = value_of(name, text)
    for table, rows in document.items():
        if table == POINT or keys.most_rows(table):
            document[table] = [rows[row] for row in sorted(rows, key=int)]
    return _shortened(document)


def _path_of(name: str) -> list[str]:
    """The name of a line of [uncertainty] keeps its dots."""
    prefix, key = split_point(name)
    return prefix.split(".")[:-1] + key.split(".", 1 if key.startswith(UNCERTAINTY) else -1)


def _table_at(document: Document, path: list[str]) -> Document:
    for depth, word in enumerate(path, 1):
        if not isinstance(document := document.setdefault(word, {}), dict):
            raise invalid(".".join(path[:depth]), "give it as a whole or by its parts, not both.")
    return document


def _shortened(table: Document, prefix: str = "") -> Document:
    """A material that has only a name is written as that name."""
    for word, value in table.items():
        record = keys.known_keys().get(prefix + word)
        if record and isinstance(holds := record.holds, Table) and isinstance(value, dict):
            is_short = holds.expand and "name" in value and holds.expand(value["name"]) == value
            table[word] = value["name"] if is_short else _shortened(value, f"{prefix}{word}.")
    return table


def toml_of(entries: Entries) -> str:
    return tomli_w.dumps(document_of(entries))


def read_entries(content: bytes) -> Entries:
    """From a case file."""
    return entries_of(parse_document(content))


def restored(stored: Any) -> Entries:
    """From the browser's own copy, which outlives the server. One that does not fit is empty."""
    with suppress(ValueError, TypeError, AttributeError, KeyError):
        entries = dict(json.loads(stored))
        is_text = all(isinstance(text, str) and record_for(n) for n, text in entries.items())
        if is_text and len(entries) <= MOST_ENTRIES and not fault_in(KIND, entries[KIND] or "?"):
            return entries
    return {}
