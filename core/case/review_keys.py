"""The keys of [requirement], [sheet] and [[point]]. They judge a design, and change no solve."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from thermoprobe.core import units
from thermoprobe.core.case.key import Key, Table
from thermoprobe.core.case.quantities import Quantity
from thermoprobe.core.case.values import FLAG, TEXT, Plain
from thermoprobe.core.errors import InputError

REVIEW_TABLES = ("requirement", "sheet", "point")
MOST_OPERATING_POINTS = 12
_LONGEST_NAME = 40
_LIMIT = Quantity(units.DIFFERENCE, 1e-4, 3000.0)
_EXAMPLE = 'name = "maximum" and flow.velocity = "60 m/s"'


@dataclass(frozen=True)
class OperatingPoint:
    name: str
    # As typed, by dotted key.
    changes: Mapping[str, Any]


def _read_points(typed: Any) -> tuple[OperatingPoint, ...]:
    rows = [typed] if isinstance(typed, dict) else typed
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise InputError(f"start each with a line [[point]], then lines like {_EXAMPLE}.")
    if len(rows) > MOST_OPERATING_POINTS:
        raise InputError(f"give at most {MOST_OPERATING_POINTS} [[point]] tables.")
    points: dict[str, OperatingPoint] = {}
    for row in rows:
        name = TEXT.read(row.get("name", "")).strip()
        if not 0 < len(name) <= _LONGEST_NAME:
            raise InputError(f"give each a name of 1 to {_LONGEST_NAME} letters, like 'maximum'.")
        if name.casefold() in points:
            raise InputError(f"two are named {name!r}. Rename one.")
        changes = dict(_changes({word: row[word] for word in row if word != "name"}))
        if own := [key for key in changes if key.partition(".")[0] in ("sheet", "point")]:
            raise InputError(f"{own[0]} cannot differ from point to point. Remove it.")
        points[name.casefold()] = OperatingPoint(name, changes)
    return tuple(points.values())


def _changes(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """TOML nests a dotted key. A value that is itself a table, as a composition is, stays one."""
    # The registry of keys imports this module.
    from thermoprobe.core.case import keys

    for word, value in table.items():
        key = f"{prefix}{word}"
        record = None if key.partition(".")[0] == "uncertainty" else keys.record_of(key)
        is_nested = record is None or not isinstance(record.holds, Plain)
        if isinstance(value, Mapping) and is_nested:
            yield from _changes(value, key + ".")
        else:
            is_quantity = record is None or record.quantity is not None
            yield keys.canonical(key), _as_text(value) if is_quantity else value


def _as_text(value: Any) -> Any:
    """A number that lacks its unit is then refused, and not taken as SI."""
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


_POINT = {"type": "object", "properties": {"name": TEXT.schema()}, "required": ["name"]}
_POINTS = Plain(
    _read_points, {"type": ["array", "object"], "items": _POINT, "maxItems": MOST_OPERATING_POINTS}
)

REVIEW_KEYS = (
    Key("requirement", Table(), "The limits that `evaluate` checks the design against."),
    Key("requirement.max_error", _LIMIT, "The largest error that is allowed, of either sign."),
    Key(
        "requirement.max_uncertainty",
        _LIMIT,
        "The largest expanded uncertainty that is allowed, at 95 % coverage.",
    ),
    Key(
        "requirement.max_t90",
        Quantity(units.TIME, 1e-6, 1e6),
        "The longest time that the reading may take to cover 90 % of a small step in the "
        "fluid's temperature.",
    ),
    Key(
        "requirement.strength",
        FLAG,
        "Whether a well must pass the strength screening.",
        "true, if the case has all that the screening needs",
    ),
    Key("sheet", Table(), "The text of the data sheet."),
    Key("sheet.tag", TEXT, "The instrument's tag, which also names the data sheet's file."),
    Key("sheet.service", TEXT, "The service that the instrument measures, for the data sheet."),
    Key("sheet.project", TEXT, "The name of the project or the plant, for the data sheet."),
    Key("sheet.author", TEXT, "The person who prepared the data sheet."),
    Key("sheet.revision", TEXT, "The revision of the data sheet."),
    Key("sheet.notes", TEXT, "Any remarks to print on the data sheet."),
    Key(
        "point",
        _POINTS,
        "The operating points for `evaluate`. Each has a `name` and the keys that differ.",
        "the case as it stands",
    ),
)
