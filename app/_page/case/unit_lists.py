"""The units that a field offers, and the switch between SI and US units."""

import math
import re
from contextlib import suppress

from thermoprobe._page.case.entries import Entries, record_for
from thermoprobe.core import units
from thermoprobe.core.errors import InputError
from thermoprobe.core.units import Dimension, Unit
from thermoprobe.formats.report.wording import typeset

# The metric units and the US ones, with the usual one first.
_UNITS = {
    units.LENGTH: ("mm, um, m", "in, mil, ft"),
    units.AREA: ("mm^2, m^2", "in^2"),
    units.TEMPERATURE: ("degC, K", "degF, degR"),
    units.DIFFERENCE: ("K", "degF"),
    units.PRESSURE: ("bara, barg, kPa, kPag, MPa, MPag, mbar, mbarg, Pa, atm", "psia, psig"),
    units.STRESS: ("MPa, GPa", "ksi, psi"),
    units.SPEED: ("m/s, km/h", "ft/s, ft/min, mph"),
    units.MASS_FLUX: ("kg/(m^2 s)", "lb/(ft^2 s)"),
    units.MASS_FLOW: ("kg/s, kg/h, t/h, g/s", "lb/h, lb/s"),
    units.VOLUME_FLOW: ("m^3/h, L/min, L/s", "gpm, cfm"),
    units.STANDARD_FLOW: ("Nm3/h, Sm3/h", "scfm, MMSCFD"),
    units.CONDUCTIVITY: ("W/(m K)", "Btu/(h ft degF)"),
    units.CONDUCTANCE: ("W/(m^2 K)", "Btu/(h ft^2 degF)"),
    units.DENSITY: ("kg/m^3", "lb/ft^3"),
    units.SPECIFIC_HEAT: ("J/(kg K), kJ/(kg K)", "Btu/(lb degF)"),
    units.HEAT_FLUX: ("kW/m^2, W/m^2", "Btu/(h ft^2)"),
    units.VISCOSITY: ("cP, Pa s", "cP, lb/(ft h)"),
    units.EXPANSION: ("1/K", "1/degF"),
    units.ANGLE: ("deg", "deg"),
    units.TIME: ("s, ms, min", "s, ms, min"),
    units.CURRENT: ("mA", "mA"),
}
_DIGITS = 6
_ONLY_A_NUMBER = re.compile(r"[-+−\d.,/ ]*([eE][-+]?\d+)?")
_GAUGE_OR_NOT = re.compile(r"(?i)(?<=bar|psi|.pa)[ _]?\(?(g|gauge|a|abs)\)?$")


def unit_names(dimension: Dimension, is_us: bool) -> list[str]:
    """Those of one system."""
    return _UNITS[dimension][is_us].split(", ") if dimension in _UNITS else []


def unit_label(name: str, dimension: Dimension) -> str:
    """A pressure always says whether it is gauge or absolute."""
    if dimension != units.PRESSURE:
        return typeset(f"1 {name}")[1:].strip()
    reference = "gauge" if units.parse_unit(name, dimension).offset else "absolute"
    return f"{_GAUGE_OR_NOT.sub('', name)} {reference}"


def split(text: str, dimension: Dimension) -> tuple[str, str | None]:
    """The number as it was typed, and its unit. Any other text stays whole."""
    with suppress(InputError):
        label = units.split_quantity(text, dimension)[1].label
        if label and text.endswith(label):
            return text.removesuffix(label).strip(), listed_as(label, dimension)
    return text, None


def listed_as(name: str, dimension: Dimension) -> str:
    """The lists' own spelling of a unit, if they have it."""
    unit = units.parse_unit(name, dimension)
    listed = (*unit_names(dimension, False), *unit_names(dimension, True))
    return next((n for n in listed if _is_same(units.parse_unit(n, dimension), unit)), name)


def _is_same(one: Unit, other: Unit) -> bool:
    return math.isclose(one.scale, other.scale) and math.isclose(one.offset, other.offset)


def joined(number: str, unit: str | None) -> str:
    """A unit that is typed after the number overrules the list's."""
    number = number.strip()
    return f"{number} {unit}" if number and unit and _ONLY_A_NUMBER.fullmatch(number) else number


def gauge_like(text: str, chosen: str) -> str:
    """A typed pressure that says neither gauge nor absolute is what the chosen unit is."""
    if units.parse_unit(chosen, units.PRESSURE).offset and re.search(r"(?i)(bar|psi|pa)$", text):
        return f"{text}g"
    return text


def written(value: float, unit: Unit, digits: int = _DIGITS) -> str:
    return f"{float(f'{unit.from_si(value):.{digits}g}'):z.12g} {unit.label}".strip()


def in_system(text: str, dimension: Dimension, is_us: bool) -> str:
    """A gauge pressure stays one. What is no number with a unit stays as it is."""
    try:
        number, unit = units.split_quantity(text, dimension)
    except InputError:
        return text
    offered = [units.parse_unit(name, dimension) for name in unit_names(dimension, is_us)]
    if not offered or any(_is_same(unit, each) for each in offered):
        return text
    alike = [each for each in offered if dimension != units.PRESSURE or each.offset == unit.offset]
    return written(unit.to_si(number), alike[0])


def switched(entries: Entries, is_us: bool, conversions: dict[str, tuple[str, str]]) -> Entries:
    """`conversions` is kept up, so that switching back gives each value exactly as it was typed."""
    result = dict(entries)
    for name, text in entries.items():
        if quantity := record_for(name).quantity:
            result[name] = in_system(text, quantity.dimension, is_us)
            converted, typed = conversions.get(name, ("", ""))
            if text == converted and in_system(typed, quantity.dimension, is_us) == typed:
                result[name] = typed
            elif result[name] != text:
                conversions[name] = (result[name], text)
    return result


def is_mostly_us(entries: Entries) -> bool:
    def changes(is_us: bool) -> int:
        return len(switched(entries, is_us, {}).items() - entries.items())

    return changes(False) > changes(True)
