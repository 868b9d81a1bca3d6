"""One figure against its limit, and how both are shown to people."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from thermoprobe.core.units import Unit

ERROR, UNCERTAINTY, T90, STRENGTH = "error", "uncertainty", "t90", "strength"
LABELS = {
    ERROR: "Size of the error",
    UNCERTAINTY: "Expanded uncertainty",
    T90: "Response time t90",
    STRENGTH: "Strength, load over limit",
}


@dataclass(frozen=True)
class Check:
    """One requirement at one operating point, in SI.

    Attributes:
        name: "error", "uncertainty", "t90" or "strength".
        value: The size of the error, the expanded uncertainty, the time, or the highest ratio of
            a load to its limit. None if the check could not be made.
        limit: The most that the value may be.
        passes: False also if the check could not be made.
        point: The operating point's name.
        note: Why it could not be made, or else what decides the value.
        margin: The share of the limit that is left. It is negative for a miss.
        load: The value over the limit. It is infinite if the check could not be made.
        outcome: "passes", "FAILS" or "not checked".
    """

    name: str
    value: float | None
    limit: float
    passes: bool
    point: str = ""
    note: str = ""
    margin: float | None = field(init=False)

    def __post_init__(self) -> None:
        margin = None if self.value is None else 1 - self.value / self.limit
        object.__setattr__(self, "margin", margin)

    @property
    def load(self) -> float:
        return math.inf if self.value is None else self.value / self.limit

    @property
    def outcome(self) -> str:
        return "not checked" if self.value is None else "passes" if self.passes else "FAILS"

    def shown(self, temperature: Unit) -> tuple[str, str, str]:
        """The value, the limit and the margin. A value near its limit has more digits."""
        unit = unit_of(self.name, temperature)
        limit = f"{unit.from_si(self.limit):.6g} {unit.label}".strip()
        if self.value is None or self.margin is None:
            return "", limit, ""
        is_close = abs(self.margin) < 0.01
        value = figure(self.name, self.value, temperature, 6 if is_close else 3)
        return value, limit, f"{100 * self.margin:+.{2 if is_close else 0}f} %"


def unit_of(name: str, temperature: Unit) -> Unit:
    return {T90: Unit("s"), STRENGTH: Unit("")}.get(name, temperature.difference)


def figure(name: str, value: float, temperature: Unit, digits: int = 3) -> str:
    unit = unit_of(name, temperature)
    return f"{float(f'{unit.from_si(value):.{digits}g}'):g} {unit.label}".strip()


def within(name: str, value: float, limit: float, point: str, note: str = "") -> Check:
    if not math.isfinite(value):
        return Check(name, None, limit, False, point, "there is no finite answer.")
    return Check(name, float(value), limit, bool(value <= limit), point, note)


def worst_of(checks: Iterable[Check]) -> tuple[Check, ...]:
    """For each requirement, its check at the point that decides it."""
    ranked = sorted(checks, key=lambda check: (not check.passes, check.load), reverse=True)
    firsts = {check.name: check for check in reversed(ranked)}
    return tuple(firsts[name] for name in LABELS if name in firsts)
