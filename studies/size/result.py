"""The result of sizing a probe."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from thermoprobe.core import display
from thermoprobe.core.arrays import Array
from thermoprobe.core.case import unit_typed
from thermoprobe.core.result import BaseResult
from thermoprobe.core.units import Unit
from thermoprobe.formats.figures import figure_file
from thermoprobe.formats.files import PathLike
from thermoprobe.models.result import Result, rows_of
from thermoprobe.studies.size.obstacles import Miss
from thermoprobe.studies.size.plot import draw_sizing
from thermoprobe.studies.size.strength import STRENGTH
from thermoprobe.studies.strength.result import CAVEAT, Strength

Spans = tuple[tuple[float, float], ...]


@dataclass(frozen=True, repr=False, eq=False)
class Sizing(BaseResult):
    """Which values of one key meet the requirements: the targets, and a well's strength. In SI.

    Attributes:
        key: The key that was varied. `value`, `best` and the spans are in its SI unit.
        intervals: Each span of values that meets all the requirements.
        between: The lowest and the highest value that were searched.
        strength: The screening of a well at the same value as `result`, if it was made.
        strength_unchecked: The reason, if a well's strength was not checked.
        met: Whether some value meets all the requirements.
        model: The name of the model that was used, such as "1d".
    """

    _DERIVED = ("met", "model", "obstacles")

    key: str
    # The limit, where they are all met on one side of it; else the best value. None if unmet.
    value: float | None
    # Each span of values that meets them all, and the span that was searched.
    intervals: Spans
    between: tuple[float, float]
    # The value that comes closest to them, or furthest within them.
    best: float
    # If unmet: the budget's term, the response time or "strength", whichever is most in the way.
    obstacle: str | None
    # The most that "error" (in size), "t50", "t63" or "t90" may be.
    targets: Mapping[str, float]
    # The probe at `value`, or if unmet at `best`.
    result: Result
    # For each target, and for "strength" if it was checked: the spans that meet it.
    ranges: Mapping[str, Spans]
    # The check at the same value as `result`; and why a well's strength was not checked.
    strength: Strength | None
    strength_unchecked: str | None
    _key_unit: Unit
    _misses: Mapping[str, Miss]
    # For each requirement: the values tried, and the ratio of its figure to its limit at each.
    _curves: Mapping[str, tuple[Array, Array]]

    @property
    def met(self) -> bool:
        return self.value is not None

    @property
    def model(self) -> str:
        return self.result.model

    @property
    def obstacles(self) -> tuple[str, ...]:
        """The requirements that no value meets, or else the fewest that no value meets together."""
        return tuple(self._misses)

    def plot(self, path: PathLike | None = None) -> Any:
        """Return a Matplotlib figure. It is also written to `path`: a .png, .svg or .pdf file."""
        with figure_file(path) as figure:
            self._draw(figure)
        return figure

    def _draw(self, figure: Any) -> None:
        draw_sizing(figure, self)

    def _view(self) -> display.View:
        times = [name for name in self.targets if name != "error"]
        rows = rows_of(self.result)
        rows[-1:-1] = [(name, f"{self.result.details[name]:.4g} s") for name in times]
        if self.strength is not None:
            rows.insert(-1, ("Strength", _screened(self.strength)))
        place = f"At {self._shown(self.best if self.value is None else self.value)}:"
        before = [*self._verdict(), *self._each_range(), "", place]
        return display.View(rows, before=before, after=["", *CAVEAT] * (STRENGTH in self.ranges))

    def _shown(self, value: float) -> str:
        return f"{self._key_unit.from_si(value):.7g} {self._key_unit.label}".strip()

    def _span(self, ends: tuple[float, float]) -> str:
        return " to ".join(map(self._shown, ends))

    def _aim(self, name: str) -> str:
        step = self.result._unit.difference
        if name == "error":
            return f"the error within {step.from_si(self.targets[name]):g} {step.label}"
        return f"{name} within {self.targets[name]:g} s"

    def _verdict(self) -> list[str]:
        aim = "keeps " + " and ".join(map(self._aim, self.targets))
        aim += ", and passes the strength screening" * (STRENGTH in self.ranges)
        searched = self._span(self.between)
        if self.value is None:
            return [f"No {self.key} from {searched} {aim}.", *self._reasons()]
        if self.intervals == (self.between,):
            return [f"Every {self.key} from {searched} {aim}."]
        if self.intervals == ((self.value, self.between[1]),):
            spans = f"of at least {self._shown(self.value)}"
        elif self.intervals == ((self.between[0], self.value),):
            spans = f"of at most {self._shown(self.value)}"
        else:
            spans = "from " + " or from ".join(map(self._span, self.intervals))
        return [
            f"Any {self.key} {spans} {aim}.",
            f"Of {searched}, the best is {self._shown(self.best)}.",
        ]

    def _each_range(self) -> list[str]:
        if len(self.ranges) == 1:
            return []
        rows = [
            (f"  {name}", " and ".join(map(self._span, spans)) or "no value")
            for name, spans in self.ranges.items()
        ]
        return ["", display.View(rows, before=["Each requirement alone is met by:"]).text()]

    def _reasons(self) -> list[str]:
        lines, is_conflict = [], all(self.ranges[name] for name in self._misses)
        if is_conflict:
            lines.append(f"The requirements for {_listed(self._misses)} exclude each other.")
        for name, miss in self._misses.items():
            subject, figure = self._missed(name, miss)
            if is_conflict:
                others = _listed(other for other in self._misses if other != name)
                place = f"At {self._shown(miss.value)}, the best that suits {others}"
                lines.append(f"{place}, {subject} is in the way: {figure}.")
            else:
                subject = (
                    subject if name in self.targets.keys() - {"error"} else subject.capitalize()
                )
                place = f"at the best value, {self._shown(miss.value)}"
                lines.append(f"{subject} is in the way: {figure} {place}.")
            if isinstance(miss.figure, Strength):
                lines.append(_lengths(miss.figure))
        return lines

    def _missed(self, name: str, miss: Miss) -> tuple[str, str]:
        if miss.figure is None:
            return name, "the screening refuses the probe"
        if isinstance(miss.figure, Strength):
            return name, f"it {_screened(miss.figure)}"
        if name != "error":
            return name, f"it is {miss.figure:.4g} s"
        size = display.shown(miss.figure, self.result._unit.difference, signed=True)
        return f"the {miss.cause.replace('_', '-')} term", f"it is {size}"


def _listed(names: Iterable[str]) -> str:
    return " and ".join(names)


def _lengths(strength: Strength) -> str:
    unit = unit_typed(strength.case, "probe.diameter") or Unit("mm", 1e-3)
    whole, shielded = (
        f"{unit.from_si(strength.details[name]):.4g} {unit.label}"
        for name in ("unsupported_length", "shielded_length")
    )
    return f"Its unsupported length there is {whole}, of which {shielded} is outside the flow."


def _screened(strength: Strength) -> str:
    ratio = f"ratio {strength.frequency_ratio:.3g}, limit {strength.frequency_limit:g}"
    if strength.passes:
        return f"passes (frequency {ratio})"
    return "fails on " + _listed(
        f"{check.name} ({ratio})"
        if check.name == "frequency"
        else f"{check.name} ({check.value / check.limit:.3g} times the limit)"
        for check in strength.checks
        if not check.passes
    )
