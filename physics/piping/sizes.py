"""The bore and the wall of a pipe: from its nominal size and schedule, or as given."""

import re
from fractions import Fraction
from typing import Any

from thermoprobe.core.arrays import Real
from thermoprobe.core.case import Inputs
from thermoprobe.core.errors import InputError, invalid, require

SOURCE = "Pipe sizes: ASME B36.10M and B36.19M, as given in the fluids library"
SCHEDULES = (
    *("5", "10", "20", "30", "40", "60", "80", "100", "120", "140", "160"),
    *("STD", "XS", "XXS", "5S", "10S", "40S", "80S"),
)
# From NPS 4 on, DN is 25 times NPS.
_SMALL_DN = {0.125: 6, 0.25: 8, 0.375: 10, 0.5: 15, 0.75: 20, 1: 25, 1.25: 32, 1.5: 40}
_SMALL_DN |= {2: 50, 2.5: 65, 3: 80, 3.5: 90}
_INCHES = r"(?:(\d{1,2})[ -]+)?(\d/[248]|\d{1,2}(?:\.\d{1,3})?)"
_NPS = re.compile(rf'NPS[ -]*{_INCHES}\s*(?:"|IN|INCH)?|{_INCHES}\s*(?:"|IN|INCH)')


def nominal_size(typed: Any) -> float:
    """The NPS of a size such as "DN200", "NPS 8" or "NPS 1-1/2"."""
    text = str(typed).strip().upper()
    if match := re.fullmatch(r"DN[ -]*(\d{1,4})", text):
        number = int(match[1])
        small = [nps for nps, dn in _SMALL_DN.items() if dn == number]
        if small or (number >= 100 and number % 25 == 0):
            return float(small[0]) if small else number / 25
        raise InputError(f"there is no DN{number}. Give a standard size, or pipe.inner_diameter.")
    if match := _NPS.fullmatch(text):
        parts = [part for part in match.groups() if part]
        if len(parts) == 1 or "/" in parts[1]:
            return float(sum(map(Fraction, parts)))
    raise InputError(f'{str(typed)[:40]!r} is no nominal size. Give one like "DN200" or "NPS 8".')


def read_section(inputs: Inputs) -> tuple[Real, Real]:
    """The inner diameter and the wall's thickness."""
    if (bore := inputs.get("pipe.inner_diameter")) is not None:
        return bore, inputs.need("pipe.wall", "pipe.inner_diameter needs it")
    if (size := inputs.get("pipe.size")) is None:
        remedy = 'Add it, like "DN200", with pipe.schedule; or give inner_diameter with wall.'
        raise invalid("pipe.size", f"this is missing. {remedy}")
    from fluids.piping import schedule_lookup

    nps = nominal_size(size)
    sections = {
        name: (table[2][table[0].index(nps)] / 1e3, table[3][table[0].index(nps)] / 1e3)
        for name in SCHEDULES
        if nps in (table := schedule_lookup[name])[0]
    }
    if not sections:
        raise invalid("pipe.size", f"{size} is no standard size. Give inner_diameter with wall.")
    inputs.notes.cite(SOURCE)
    if (wall := inputs.get("pipe.wall")) is not None:
        outer = next(iter(sections.values()))[0]
        message = "it leaves no bore in a pipe of {outer:.4g} mm. Check it."
        require(2 * wall < outer, "pipe.wall", message, outer=1e3 * outer)
        return outer - 2 * wall, wall
    if (schedule := inputs.get("pipe.schedule")) not in sections:
        problem = "this is missing" if schedule is None else f"{size} has no schedule {schedule}"
        raise invalid("pipe.schedule", f"{problem}. Give one of {', '.join(sections)}.")
    outer, wall = sections[schedule]
    return outer - 2 * wall, wall


def size_names() -> list[str]:
    """Each standard size by its DN, and then by its NPS."""
    from fluids.piping import schedule_lookup

    sizes = sorted({nps for name in SCHEDULES for nps in schedule_lookup[name][0]})

    def inches(nps: float) -> str:
        return "-".join(str(part) for part in divmod(Fraction(nps), 1) if part)

    metric = [_SMALL_DN.get(nps) or 25 * nps for nps in sizes if nps in _SMALL_DN or nps % 1 == 0]
    return [*(f"DN{dn:g}" for dn in metric), *(f"NPS {inches(nps)}" for nps in sizes)]
