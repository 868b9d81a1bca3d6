"""The case itself: immutable, picklable and in SI."""

import copy
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Array
from thermoprobe.core.case import keys
from thermoprobe.core.case.common_keys import FLUID_TEMPERATURES
from thermoprobe.core.case.document import Document, changed, normalised, read_document, typed_at
from thermoprobe.core.case.key import Table
from thermoprobe.core.case.section import Section, read_table
from thermoprobe.core.case.spreads import Spreads, read_spreads
from thermoprobe.core.errors import InputError, located


class Case(Section):
    """One probe in one flow. Its attributes mirror the case file, with None for a key not given."""

    _document: Document
    _spreads: Spreads
    _path: Path | None
    # If there is such a folder, the case can name only the files in it.
    _uploads: Path | None
    # How many points its arrays hold, if it is a batch.
    _points: int

    def replace(self, changes: Mapping[str, Any]) -> "Case":
        """A copy with new values by dotted key. A float is SI, and None removes the key."""
        return _validated(changed(self._document, changes), self._path, self._uploads)

    def to_dict(self) -> dict[str, Any]:
        """The case as it was typed, in the shape that `load_case` takes."""
        return copy.deepcopy(self._document)

    def __repr__(self) -> str:
        return f"Case({self._document})"

    __str__ = __repr__


CaseLike = Case | Mapping[str, Any] | str | os.PathLike[str]


def read_case(source: CaseLike) -> Case:
    """A case from a TOML file or a dict. Each key is checked, but not yet that the parts fit."""
    if isinstance(source, Case):
        return source
    if isinstance(source, Mapping):
        return _validated(source, None)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a case is a file's name or a dict, not a {type(source).__name__}.")
    with located(source):
        return _validated(read_document(Path(source)), Path(source).absolute())


def read_changed(path: Path, changes: Mapping[str, Any]) -> Case:
    """A file's case with changes, which are made first: a value that they replace may be bad."""
    return _validated(changed(normalised(read_document(path)), changes), path.absolute())


def read_confined(typed: Mapping[str, Any], uploads: Path) -> Case:
    """A case that reads no file outside a folder, and nor does any case that is made from it."""
    return _validated(typed, None, uploads)


def _validated(typed: Mapping[str, Any], path: Path | None, uploads: Path | None = None) -> Case:
    document = normalised(typed)
    tables = {name: table for name, table in document.items() if name != "uncertainty"}
    values = vars(read_table(tables, "", Table(), ""))
    keys.check_combination(set(keys.given_keys(tables)), values["probe"].kind)
    spreads = read_spreads(document.get("uncertainty", {}))
    origin = {"_document": document, "_path": path, "_uploads": uploads}
    return Case(values | origin | {"_spreads": spreads, "_points": 1})


def value_at(case: Case, key: str) -> Any:
    """The value of a dotted key in SI, or None where it is not given."""
    value: Any = case
    for part in keys.canonical(key).split("."):
        if isinstance(value, tuple):
            value = dict(enumerate(value, 1)).get(int(part))
        else:
            value = value.get(part) if isinstance(value, dict) else getattr(value, part, None)
    return value


def unit_typed(case: Case, key: str) -> units.Unit | None:
    """The unit in which the user gave a key, for text that people read."""
    typed, quantity = typed_at(case._document, keys.canonical(key)), keys.quantity_of(key)
    if quantity is None or not isinstance(typed, str) or typed.strip().casefold() in quantity.words:
        return None
    return units.split_quantity(typed, quantity.dimension)[1]


def path_of(case: Case) -> Path | None:
    return case._path


def uploads_of(case: Case) -> Path | None:
    return case._uploads


def spreads_of(case: Case) -> Spreads:
    return case._spreads


def with_arrays(case: Case, arrays: Mapping[str, Array]) -> Case:
    """A batch: the case with one value a point under some of its keys, which it must have already.

    The values are not checked here, and `to_dict` and `replace` do not know of them.
    """
    for key, values in arrays.items():
        case = _with(case, keys.canonical(key).split("."), values)
    return Case(vars(case) | {"_points": max(map(np.size, arrays.values()), default=1)})


def _with(holder: Any, path: list[str], values: Array) -> Any:
    if not path:
        return values
    name, rest = path[0], path[1:]
    if isinstance(holder, Section):
        return type(holder)(vars(holder) | {name: _with(getattr(holder, name), rest, values)})
    if isinstance(holder, dict):
        return holder | {name: _with(holder[name], rest, values)}
    rows = enumerate(holder, 1)
    return tuple(_with(row, rest, values) if n == int(name) else row for n, row in rows)


def point_count(case: Case) -> int:
    return case._points


def length_unit(case: Case, key: str) -> units.Unit | None:
    """The unit in which this user typed the key, if that is a length, or else the probe's size."""
    for name in (key, "probe.diameter", "probe.wire_diameter"):
        record = keys.known_keys().get(name)
        is_length = record and record.quantity and record.quantity.dimension == units.LENGTH
        if is_length and (unit := unit_typed(case, name)):
            return unit
    return None


def temperature_unit(case: Case) -> units.Unit:
    """The unit in which this user types temperatures."""
    typed = (unit_typed(case, key) for key in (*FLUID_TEMPERATURES, "surroundings.temperature"))
    return next(filter(None, typed), units.KELVIN)
