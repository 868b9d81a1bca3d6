"""What a run has to say beside its numbers: warnings, defaults and sources."""

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from thermoprobe.core.arrays import Mask, Real, Truth, anywhere, first_where, points_of

# The code of a model's warning about itself, which another model of the same case does not share.
MODEL_RANGE = "model-range"
# Among a result's defaults, it says that the probe is assumed to survive. It is no warning, as it
# holds for every run of a kind that has a strength check.
UNCHECKED_STRENGTH = "strength"


@dataclass(frozen=True)
class CaseWarning:
    """A reason to doubt a result.

    Attributes:
        code: The name of its kind, such as "model-range".
        key: The input that it concerns.
        message: What is doubtful, in words.
    """

    code: str
    key: str
    message: str
    # The points of a batch that it concerns; None means all.
    points: Mask | None = field(default=None, compare=False, repr=False)


@dataclass
class Notes:
    """Collected during one run."""

    warnings: list[CaseWarning] = field(default_factory=list)
    defaults: dict[str, str] = field(default_factory=dict)
    sources: list[str] = field(default_factory=list)
    # The largest relative uncertainty of an h: from correlations, and by key where it is given.
    scatter: dict[str, float] = field(default_factory=dict)
    # Figures for the result's details, from whatever has been reviewed.
    figures: dict[str, Real] = field(default_factory=dict)

    def warn(self, where: Truth, code: str, key: str, message: str, **values: Any) -> None:
        """Warn if `where` is set anywhere, filling in `message` from the first such place."""
        if anywhere(where):
            quoted = {name: first_where(where, value) for name, value in values.items()}
            text = message.format(**quoted) if values else message
            self.warnings.append(CaseWarning(code, key, text, points_of(where)))

    def note_scatter(self, name: str, scatter: Real) -> None:
        self.scatter[name] = float(np.max(scatter, initial=self.scatter.get(name, 0.0)))

    def cite(self, *sources: str) -> None:
        for source in sources:
            if source and source not in self.sources:
                self.sources.append(source)

    def absorb(self, other: "Notes") -> None:
        self.warnings += other.warnings
        self.defaults |= other.defaults
        self.figures |= other.figures
        for name, scatter in other.scatter.items():
            self.note_scatter(name, scatter)
        self.cite(*other.sources)

    def provenance(self) -> dict[str, Any]:
        """As the arguments of a result."""
        warnings, sources = distinct(self.warnings), tuple(self.sources)
        return {"warnings": warnings, "defaults": self.defaults, "sources": sources}

    def for_all_points(self) -> "Notes":
        return replace(self, warnings=[replace(warning, points=None) for warning in self.warnings])


def distinct(warnings: Iterable[CaseWarning]) -> tuple[CaseWarning, ...]:
    """One warning for each code and key, with the points of all."""
    kept: dict[tuple[str, str], CaseWarning] = {}
    for warning in warnings:
        first = kept.setdefault((warning.code, warning.key), warning)
        if first.points is not None:
            points = None if warning.points is None else first.points | warning.points
            kept[first.code, first.key] = CaseWarning(first.code, first.key, first.message, points)
    return tuple(kept.values())


@cache
def warning_registry() -> dict[str, dict[str, str]]:
    """The meaning and the remedy of each code."""
    return tomllib.loads(Path(__file__).with_name("warnings.toml").read_text(encoding="utf-8"))


def unused_columns(key: str, names: Iterable[str]) -> CaseWarning:
    message = f"These columns name no key of a case, and are left out: {', '.join(names)[:200]}."
    return CaseWarning("unused-column", key, message)
