"""A key of the case file is one record.

Its validation, its JSON Schema, its row in the manual and its part in a fingerprint derive from it.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from thermoprobe.core import units
from thermoprobe.core.case.quantities import EMISSIVITY, FACTOR, Quantity
from thermoprobe.core.case.values import FILE, TEXT, Choice, Value
from thermoprobe.core.errors import InputError


@dataclass(frozen=True)
class Key:
    # Dotted, and without the number of a row: "shield.length".
    name: str
    holds: "Value | Table | Named"
    help: str
    # What holds if it is not given: in words, or else as a value in SI that `Inputs` fills in.
    otherwise: str = ""
    default: Any = None
    # A table that is given must have this key.
    is_required: bool = False
    # Of the keys that share this word a case gives one, and setting one removes the others.
    one_of: str = ""
    # The key that needs this one or an alternative, and without which it means nothing.
    # Where any of several keys does, they are joined by " or ".
    goes_with: str = ""
    # A table that gives the same, so that the key which needs this one can do without it.
    implied_by: str = ""
    # A run that finds temperatures reads only such keys, and does not call the others unused.
    is_thermal: bool = True

    @property
    def leaders(self) -> list[str]:
        return self.goes_with.split(" or ") if self.goes_with else []

    @property
    def quantity(self) -> Quantity | None:
        return self.holds if isinstance(self.holds, Quantity) else None

    @property
    def names_file(self) -> bool:
        return self.holds is FILE


@dataclass(frozen=True)
class Table:
    """A key that holds others: its `members`, and all records whose names continue its own."""

    # Above 0, it is a list of that many tables at most.
    most_rows: int = 0
    # If such a table is not given it is None, and any other is empty.
    is_optional: bool = False
    members: tuple[Key, ...] = ()
    # Turns a short form into the table that it stands for.
    expand: Callable[[Any], Any] | None = None
    # A name may stand in its place, and then stays a text.
    may_be_name: bool = False
    # Refuses values that do not fit together.
    check: Callable[[Any], None] | None = None


@dataclass(frozen=True)
class Named:
    """A table whose names are the user's own."""

    each: Value | Table


def _material_as_table(typed: Any) -> Any:
    if isinstance(typed, Mapping):
        return typed
    if not isinstance(typed, str | int):
        raise InputError("give a material's name, or a table like { conductivity = '3 W/m/K' }.")
    # "3 W/m/K" is a conductivity, but "316L" and "316/316L" are names.
    return {"conductivity" if re.match(r"\s*[\d.].*/\D", str(typed)) else "name": str(typed)}


_CONDUCTIVITY = Quantity(units.CONDUCTIVITY, 1e-4, 1e7, may_be_table=True)
_SPECIFIC_HEAT = Quantity(units.SPECIFIC_HEAT, 0.1, 1e5, may_be_table=True)
_MODULUS = Quantity(units.STRESS, 1e8, 1.5e12, may_be_table=True)
_ALLOWABLE = Quantity(units.STRESS, 1e5, 3e9, may_be_table=True)
_IF_KNOWN = "that of the named material, if it has one"
_PROPERTIES = (
    Key("name", TEXT, "The name of a built-in material.", "the part's default material"),
    Key(
        "conductivity",
        _CONDUCTIVITY,
        "The material's thermal conductivity.",
        "that of the named material",
    ),
    Key("conductivity_factor", FACTOR, "A multiplier on the material's thermal conductivity.", "1"),
    Key(
        "density",
        Quantity(units.DENSITY, 1e-3, 3e4),
        "The material's density.",
        "that of the named material",
    ),
    Key(
        "specific_heat",
        _SPECIFIC_HEAT,
        "The material's specific heat.",
        "that of the named material",
    ),
    Key(
        "emissivity",
        EMISSIVITY,
        "The emissivity of the material's surface.",
        "that of the named material",
    ),
    Key(
        "elastic_modulus",
        _MODULUS,
        "The material's Young's modulus, for the strength check of a well.",
        _IF_KNOWN,
        is_thermal=False,
    ),
    Key(
        "allowable_stress",
        _ALLOWABLE,
        "The stress that the design code allows in the material, for the strength check of a well.",
        _IF_KNOWN,
        is_thermal=False,
    ),
    Key(
        "fatigue_class",
        Choice(("A", "B")),
        "The alloy's fatigue class in ASME PTC 19.3 TW, for the strength check of a well.",
        _IF_KNOWN,
        is_thermal=False,
    ),
)
MATERIAL = Table(is_optional=True, members=_PROPERTIES, expand=_material_as_table)
