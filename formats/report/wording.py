"""Keys as words, and numbers in the units of the person who wrote the case."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any

from thermoprobe.core import units
from thermoprobe.core.case import Case, keys
from thermoprobe.core.case.case import unit_typed
from thermoprobe.core.case.spreads import flattened
from thermoprobe.core.display import lengths_in
from thermoprobe.core.drawing import Label
from thermoprobe.core.errors import InputError
from thermoprobe.core.units import Dimension, Unit

# For each dimension that the user has typed no value of: the metric unit, and the US one.
_USUAL = {
    units.LENGTH: ("mm", "in"),
    units.AREA: ("mm^2", "in^2"),
    units.PRESSURE: ("kPa", "psia"),
    units.STRESS: ("MPa", "psi"),
    units.SPEED: ("m/s", "ft/s"),
    units.ANGLE: ("deg", "deg"),
    units.CURRENT: ("mA", "mA"),
    units.MASS_FLOW: ("kg/s", "lb/h"),
    units.MASS_FLUX: ("kg/(m^2 s)", "lb/(ft^2 s)"),
    units.DENSITY: ("kg/m^3", "lb/ft^3"),
    units.VISCOSITY: ("uPa s", "lb/(ft h)"),
    units.CONDUCTIVITY: ("W/(m K)", "Btu/(h ft degF)"),
    units.CONDUCTANCE: ("W/(m^2 K)", "Btu/(h ft^2 degF)"),
    units.SPECIFIC_HEAT: ("J/(kg K)", "Btu/(lb degF)"),
    units.HEAT_FLUX: ("kW/m^2", "Btu/(h ft^2)"),
}
_US_UNIT = re.compile(r"(?i)^(in|mils?$|thou|ft|f[oe]+t|fp[sm]|mph|ps[if]|lb|″)")
_WORDS = {
    "h": "heat transfer coefficient",
    "h_factor": "factor on h",
    "ambient_h": "ambient h",
    "h_front": "h at the front",
    "h_rear": "h at the rear",
    "h_bead": "h of the bead",
    "h_shield_inner": "h inside the shield",
    "h_shield_outer": "h outside the shield",
    "max_error": "largest error",
    "max_uncertainty": "largest uncertainty",
    "max_t90": "longest t90",
    "mach": "Mach number",
    "rms": "fluctuation, rms",
    "positive": "positive wire",
    "negative": "negative wire",
    "outlet_area": "area of the vents",
    "natural": "natural convection",
    "other": "further line",
}
# Tables whose name adds nothing to a label that stands alone.
_UNSPOKEN = ("mounting", "convection", "materials")
_KEY = re.compile(r"\b[a-z]+(?:\.\d)?(?:\.[a-z_]+\d*)+")
_SYMBOLS = {"degC": "°C", "degF": "°F", "degR": "°R", "^2": "²", "^3": "³", "uPa": "µPa"}
_SYMBOLS |= {" um": " µm", "/um": "/µm", " deg": "°"}
_SYMBOL = re.compile(r"\bdeg[CFR]\b|(?<=[a-z])\^[23]\b|\buPa\b|/um\b|(?<=\d) (?:um|deg)\b")
_METRIC = re.compile(r"(?<![\w.'\"])(\d+(?:\.\d+)?(?:e[-+]\d+)?) (m/s|W/m²K|[kM]?Pa)(?![\w/'\"])")


def typeset(text: str) -> str:
    """Units with their proper signs."""
    return _SYMBOL.sub(lambda match: _SYMBOLS[match[0]], text)


def capital(text: str) -> str:
    """A symbol such as h or t90 keeps its case."""
    return text if re.match(r"[a-z]\d*\b", text) else text[:1].upper() + text[1:]


def spoken(name: str) -> str:
    return " ".join(_WORDS.get(word, word.replace("_", " ")) for word in name.split("."))


def words_for(key: str) -> str:
    table, _, rest = key.partition(".")
    return spoken(rest if rest and table in _UNSPOKEN else key)


def without_keys(text: str) -> str:
    known = keys.known_keys()
    return _KEY.sub(lambda match: words_for(match[0]) if match[0] in known else match[0], text)


def figure(value: float, digits: int = 4) -> str:
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded:,.10g}" if abs(rounded) >= 1e4 else f"{rounded:z.10g}"


@cache
def _usual(dimension: Dimension, is_us: bool) -> Unit:
    if dimension not in _USUAL:
        return Unit(dimension.si)
    return units.parse_unit(_USUAL[dimension][is_us], dimension)


class UserUnits:
    """A key keeps the unit that it was typed in. All else follows the rest of the case."""

    def __init__(self, case: Case, temperature: Unit) -> None:
        self.temperature, self.step = temperature, temperature.difference
        self._by_key: dict[str, Unit] = {}
        self._by_dimension: dict[Dimension, Unit] = {}
        for key in keys.given_keys(case.to_dict()):
            record = keys.known_keys().get(key)
            if record and record.quantity and (unit := unit_typed(case, key)):
                self._by_key[key] = unit
                # The weather has units of its own.
                if key != "pipe.wind":
                    self._by_dimension.setdefault(record.quantity.dimension, unit)
        sizes = [unit for key, unit in self._by_key.items() if key.endswith("diameter")][:1]
        others = filter(None, map(self._by_dimension.get, (units.PRESSURE, units.SPEED)))
        # Where the case mixes the systems, most of its units decide, and the temperature a tie.
        votes = [1.5 if temperature.scale != 1 else -1.5]
        votes += [1 if _US_UNIT.search(unit.label) else -1 for unit in (*sizes, *others)]
        self.is_us = sum(votes) > 0
        in_inches = bool(_US_UNIT.search(sizes[0].label)) if sizes else self.is_us
        for dimension in (units.LENGTH, units.AREA):
            self._by_dimension[dimension] = _usual(dimension, in_inches)
        self._by_dimension |= {units.TEMPERATURE: temperature, units.DIFFERENCE: self.step}

    def unit(self, dimension: Dimension, key: str = "") -> Unit:
        typed = self._by_key.get(key) or self._by_dimension.get(dimension)
        return typed or _usual(dimension, self.is_us)

    def shown(self, value: Any, dimension: Dimension, key: str = "", digits: int = 4) -> str:
        unit = self.unit(dimension, key)
        digits += dimension == units.TEMPERATURE
        return typeset(f"{figure(unit.from_si(float(value)), digits)} {unit.label}".strip())

    def label(self, label: Label) -> list[str]:
        """The wording of a drawing whose dimensions have their values."""
        if isinstance(label.value, str):
            return [label.words, label.value] if label.value else [label.words]
        quantity = keys.quantity_of(label.key)
        text = self.shown(label.value, quantity.dimension if quantity else units.NUMBER, label.key)
        return [label.words, "Ø" * label.key.endswith(("diameter", "bore")) + text]

    def default(self, key: str, text: str) -> str:
        """A default, which a result states in SI."""
        if (record := keys.known_keys().get(key)) and record.quantity:
            with suppress(InputError):
                dimension = record.quantity.dimension
                return self.shown(units.parse_quantity(text, dimension), dimension)
        return {"true": "yes", "false": "no"}.get(text) or self.prose(text)

    def prose(self, text: str) -> str:
        """A message of ours, which quotes lengths in mm and the rest in SI."""

        def converted(match: re.Match[str]) -> str:
            dimension = units.dimension_of(match[2]) or units.NUMBER
            # It may be a difference of pressures, so a gauge's zero must not come in.
            unit = _usual(units.STRESS if dimension == units.PRESSURE else dimension, True)
            value = unit.from_si(units.parse_quantity(match[0], dimension))
            return f"{figure(value, 3)} {unit.label}"

        text = lengths_in(text, self.unit(units.LENGTH))
        return typeset(_METRIC.sub(converted, text) if self.is_us else text)


def as_typed(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Mapping):
        return ", ".join(f"{words_for(key)} {as_typed(each)}" for key, each in flattened(value))
    if isinstance(value, list | tuple):
        is_nested = any(isinstance(each, list | tuple | Mapping) for each in value)
        return ("; " if is_nested else ", ").join(map(as_typed, value))
    return typeset(str(value))
