"""A case as the user typed it: nested tables of strings, before any checking of values."""

import codecs
import itertools
import re
import sys
import tomllib
from collections.abc import Mapping, Sized
from pathlib import Path
from typing import Any

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.case import keys
from thermoprobe.core.case.key import Table
from thermoprobe.core.case.spreads import flattened, quantity_listed, replaced_by
from thermoprobe.core.errors import InputError, invalid, located

Document = dict[str, Any]

FORMAT_VERSION = 1
LARGEST_FILE = 1_000_000
DEEPEST_NESTING = 8
MOST_VALUES = 100_000
LONGEST_KEY = 200
LONGEST_TEXT = 10_000

# Each may lack its end, so that no search starts twice over the same stretch.
_TEXT_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]|\\.)*+"?'
    r"|'''(?:[^']|'(?!''))*+'{0,5}|'[^'\n]*+'?|#[^\n]*+",
    re.DOTALL,
)
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{DEEPEST_NESTING}}}")
_TOO_DEEP = f"tables and lists nest more than {DEEPEST_NESTING} deep. Flatten them."
_TOO_MANY = f"a case holds at most {MOST_VALUES:,} values. Give fewer."


def read_document(path: Path) -> Document:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}.") from None
    return parse_document(content)


def parse_document(content: bytes) -> Document:
    if len(content) > LARGEST_FILE:
        raise InputError(f"a case file has at most {LARGEST_FILE:,} bytes. Is this the right file?")
    text = re.sub(r"\r\n?", "\n", _decoded(content)).replace("\u00a0", " ")
    check_toml(text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"this is not valid TOML: {str(error)[:100]}. Put straight quotes round text and "
            'round values with a unit, as in diameter = "3.5 mm", and use a decimal point.'
        ) from None


def check_toml(text: str) -> None:
    """Call it before the parser, whose cost grows with the square of a dotted key's depth."""
    bare = _TEXT_OR_COMMENT.sub("text", text)
    if _DEEP_KEY.search(bare):
        raise InputError(_TOO_DEEP)
    if sum(map(bare.count, ".,=[")) > 2 * MOST_VALUES:
        raise InputError(_TOO_MANY)


def setting_value(text: str) -> Any:
    """Text stays text, so that a number without its unit is refused as it is in a file."""
    if not text.startswith(("[", "{", '"', "'")):
        return text or None
    with located(f"{text[:20]!r}..."):
        check_toml(text)
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        raise InputError(f"{text[:60]!r} is not a list or a table as TOML writes them.") from None


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-le" if content[0] else "utf-16-be", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def _copied(whole: Any) -> Any:
    """In plain types. It counts as it goes, since a small dict may hold one list many times."""
    count = itertools.count(1)

    def copy(value: Any, depth: int) -> Any:
        if depth > DEEPEST_NESTING:
            raise InputError(_TOO_DEEP)
        if next(count) > MOST_VALUES or _size(value) > MOST_VALUES:
            raise InputError(_TOO_MANY)
        if isinstance(value, np.generic | np.ndarray):
            value = value.tolist()
        if isinstance(value, Mapping):
            return {_name(k): copy(v, depth + 1) for k, v in value.items() if v is not None}
        if isinstance(value, list | tuple):
            return [copy(item, depth + 1) for item in value]
        if isinstance(value, str) and len(value) > LONGEST_TEXT:
            raise InputError(f"{value[:20]!r}... is too long: at most {LONGEST_TEXT:,} letters.")
        if isinstance(value, int) and abs(value) > sys.float_info.max:
            raise InputError("a whole number has more than 308 digits. Give a smaller one.")
        return f"{value.magnitude} {value.units:~}" if hasattr(value, "magnitude") else value

    return copy(whole, 0)


def _size(value: Any) -> int:
    value = getattr(value, "magnitude", value)
    if isinstance(value, np.ndarray):
        return max((value.size, *value.shape))
    return len(value) if isinstance(value, Sized) and not isinstance(value, str) else 1


def _name(key: Any) -> str:
    if len(name := str(key)) > LONGEST_KEY:
        raise InputError(f"the key {name[:20]!r}... is too long: at most {LONGEST_KEY} letters.")
    return name


def normalised(typed: Mapping[str, Any]) -> Document:
    """A copy with one spelling of each thing that a file may spell in two ways."""
    document: Document = _copied(typed)
    if (version := document.pop("format_version", FORMAT_VERSION)) != FORMAT_VERSION:
        problem = f"this release reads {FORMAT_VERSION}, not {version!r:.40}. Upgrade it."
        raise invalid("format_version", problem)
    for name in filter(keys.most_rows, list(document)):
        most = keys.most_rows(name)
        if isinstance(document.get(name), dict):
            document[name] = [document[name]]
        rows = document.get(name, [])
        if not isinstance(rows, list) or len(rows) > most:
            raise InputError(f"{name}: give at most {most} [[{name}]] tables.")
    if not isinstance(document.get("uncertainty", {}), dict):
        raise InputError('uncertainty: give a table of lines like "probe.emissivity" = 0.05.')
    if "uncertainty" in document:
        document["uncertainty"] = dict(flattened(document["uncertainty"]))
    return document


def typed_at(document: Document, key: str) -> Any:
    """What the user typed for a canonical key, or None."""
    value: Any = document
    for part in key.split("."):
        if isinstance(value, list):
            value = dict(enumerate(value, 1)).get(int(part))
        else:
            value = value.get(part) if isinstance(value, dict) else None
    return value


def changed(document: Document, changes: Mapping[str, Any]) -> Document:
    """A copy with new values. None removes a key, and a key displaces its alternatives."""
    result: Document = _copied(document)
    # For its limits, which come before any work on the values.
    _copied(changes)
    spelt = {keys.canonical(_name(key)): value for key, value in changes.items()}
    given = [key for key, value in spelt.items() if value is not None]
    # A key within a table gives that table too.
    given += [key.rpartition(".")[0] for key in given]
    flow = document.get("flow")
    had = {f"flow.{name}" for name in flow} if isinstance(flow, Mapping) else set()
    removed = {key for key, value in spelt.items() if value is None}
    if keys.STATIC_PRESSURE in removed and keys.TOTAL_PRESSURE in given:
        # The total pressure takes the static one's place, so the speed stays.
        had.add(keys.TOTAL_PRESSURE)
    for key in keys.displaced_by(given, had - removed) - spelt.keys():
        _put(result, key, None)
    for key, value in spelt.items():
        _put(result, key, None if value is None else _as_typed(key, value))
    return result


def _as_typed(key: str, value: Any) -> Any:
    """From Python, a bare number is SI."""
    listed = key.removeprefix("uncertainty.")
    is_spread = listed != key
    if is_spread and isinstance(value, Mapping):
        return {name: _as_typed(f"{key}.{name}", v) for name, v in _copied(value).items()}
    quantity = quantity_listed(listed) if is_spread else keys.quantity_of(key)
    if quantity is None or isinstance(value, str | bool):
        return _copied(value)
    if isinstance(value, list | tuple):
        return [_as_typed(key, end) for end in value] if is_spread else _copied(value)
    is_step = is_spread and quantity.dimension == units.TEMPERATURE
    number = units.to_si(value, units.DIFFERENCE if is_step else quantity.dimension, key)
    if np.ndim(number):
        raise invalid(key, "a case holds one value. Pass arrays as `conditions`.")
    return f"{number!r} {quantity.dimension.si}" if quantity.dimension.si else number


def _put(document: Document, key: str, value: Any) -> None:
    *path, name = key.split(".", 1 if key.startswith("uncertainty.") else -1)
    table: Any = document
    for depth, part in enumerate(path, 1):
        within = ".".join(path[:depth])
        if isinstance(table, list):
            table += [{} for _ in range(int(part) - len(table))]
            table = table[int(part) - 1]
            continue
        if part not in table and value is None:
            return
        table.setdefault(part, [] if keys.most_rows(within) else {})
        record = keys.record_of(within)
        if record and isinstance(record.holds, Table) and record.holds.expand:
            table[part] = record.holds.expand(table[part])
        is_name = record and isinstance(record.holds, Table) and record.holds.may_be_name
        if is_name and not isinstance(table[part], dict):
            if value is None:
                return
            table[part] = {}
        table = table[part]
        if not isinstance(table, list if keys.most_rows(within) else dict):
            raise InputError(f"{within}: this must be a table, since {key} is set within it.")
    for stale in replaced_by(name, table) if path == ["uncertainty"] else ():
        table.pop(stale, None)
    if isinstance(table, list):
        table[int(name) - 1 : int(name)] = [] if value is None else [value]
    elif value is None:
        table.pop(name, None)
    else:
        table[name] = value
