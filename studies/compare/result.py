"""The result of a comparison."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from thermoprobe.core import display, units
from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.columns import Column
from thermoprobe.formats.result import TabularResult
from thermoprobe.models.result import Result, answer_name, answer_of, error_columns, status_columns
from thermoprobe.studies.grids import columns
from thermoprobe.studies.grids.axes import Axis


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(TabularResult):
    """Each shortcut against the reference, in SI. With `axes`, every number is an array.

    Attributes:
        reference: The name of the model that the others are judged against.
        relative_tolerance: The tolerance as a share of the reference's error, if it was given so.
        axes: The values of each key that was varied, in SI, by key.
    """

    _DERIVED = ("axes", "difference", "holds")

    # By name, the reference last: "yours", "formula", "1d", "3d".
    results: Mapping[str, Result]
    reference: str
    # In K. If it was given as a share of the reference's error, each point has its own.
    tolerance: Real
    _axes: tuple[Axis, ...] = ()
    relative_tolerance: float | None = None

    @property
    def axes(self) -> Mapping[str, Array]:
        return {axis.key: axis.array for axis in self._axes}

    @property
    def difference(self) -> Mapping[str, Real]:
        """Each shortcut's answer minus the reference's: readings, or corrected temperatures."""
        answer = answer_name(judge := self.results[self.reference])
        return {
            name: getattr(result, answer) - getattr(judge, answer)
            for name, result in self.results.items()
            if name != self.reference
        }

    @property
    def holds(self) -> Mapping[str, Any]:
        """Whether the difference is within the tolerance. False where either has no answer."""
        return {
            name: (gap <= self.tolerance) & (gap >= -self.tolerance)
            for name, gap in self.difference.items()
        }

    def _coordinates(self) -> list[Column]:
        return [axis.column for axis in self._axes]

    def _columns(self) -> list[Column]:
        """A verdict is 1 or 0, and missing where it is not known."""
        found = []
        for name, gap in self.difference.items():
            verdict = np.where(np.isnan(gap), np.nan, self.holds[name])
            found += [Column(f"difference_{name}", gap, units.DIFFERENCE)]
            found += [Column(f"holds_{name}", verdict, units.NUMBER)]
        for name, result in self.results.items():
            own = [Column(answer_name(result), answer_of(result), units.TEMPERATURE)]
            own += error_columns(result, "budget_") + status_columns(result)
            found += [replace(column, name=f"{column.name}_{name}") for column in own]
        return found

    def _draw(self, figure: Any) -> None:
        from thermoprobe.studies.compare.plot import draw_comparison

        draw_comparison(figure, self)

    def _view(self) -> display.View:
        verdicts = ["", *(_verdict(self, name) for name in self.difference)]
        if not self._axes:
            header, *rows = _term_rows(self)
            return display.View(rows, header, after=verdicts, labels=1)
        judge = self.results[self.reference]
        chosen = [Column(f"error in {judge.model}", judge.error, units.DIFFERENCE)]
        for name, gap in self.difference.items():
            marks = np.where(np.isnan(gap), "-", np.where(self.holds[name], "yes", "no"))
            chosen += [Column(f"{name} - {judge.model}", gap, units.DIFFERENCE)]
            chosen += [Column("holds", marks)]
        return columns.grid_view(self._axes, chosen, self._unit, *verdicts)


def causes_in(comparison: Comparison) -> list[str]:
    return list(dict.fromkeys(c for result in comparison.results.values() for c in result.budget))


def _term_rows(comparison: Comparison) -> list[list[str]]:
    results, judge = comparison.results, comparison.results[comparison.reference]

    def row(label: str, values: list[Any], dimension: units.Dimension) -> list[str]:
        unit = Column(label, None, dimension).unit(judge._unit)
        return [label, *(columns.number_text(value, dimension, unit) for value in values)]

    def term(result: Result, cause: str) -> Real:
        return result.budget.get(cause, 0 * result.budget.conduction)

    everyone = list(results.values())
    rows = [
        [f"[{judge._unit.label}]", *results],
        row("Reading", [result.reading for result in everyone], units.TEMPERATURE),
        row("Fluid temperature", [result.temperature for result in everyone], units.TEMPERATURE),
        row("Error", [result.error for result in everyone], units.DIFFERENCE),
    ]
    for cause in causes_in(comparison):
        terms = [term(result, cause) for result in everyone]
        rows.append(row(f"  {cause.replace('_', '-')}", terms, units.DIFFERENCE))
    gaps = [comparison.difference.get(name, "") for name in results]
    return [*rows, row(f"Difference from {judge.model}", gaps, units.DIFFERENCE)]


def _verdict(comparison: Comparison, name: str) -> str:
    judge, axes = comparison.results[comparison.reference], comparison._axes
    gap, holds, step = comparison.difference[name], comparison.holds[name], judge._unit.difference
    if (share := comparison.relative_tolerance) is None:
        within = f"within {step.from_si(comparison.tolerance):g} {step.label} of {judge.model}"
    else:
        within = f"within {100 * share:g} % of {judge.model}'s error"
    if np.all(np.isnan(gap)):
        return f"{name} has no answer ({np.ravel(comparison.results[name].flag)[0]})."
    if not axes:
        return (
            f"{name} is {within}."
            if holds
            else f"{name} is not {within}{_blame(comparison, name)}."
        )
    largest = np.ravel(gap)[
        worst := int(np.nanargmax(np.abs(gap) / (comparison.tolerance + 1e-300)))
    ]
    return (
        f"{name} is {within} at {np.sum(holds):,} of {np.sum(np.isfinite(gap)):,} points"
        f"{_spans(axes, holds)}. Its worst is {display.shown(largest, step, signed=True)}, "
        f"at {columns.place_of(axes, worst)}."
    )


def _blame(comparison: Comparison, name: str) -> str:
    own, judge = comparison.results[name].budget, comparison.results[comparison.reference].budget
    gaps = {c: abs(float(own.get(c, 0.0) - judge.get(c, 0.0))) for c in causes_in(comparison)}
    cause = max(gaps, key=gaps.__getitem__)
    return "" if np.isnan(gaps[cause]) else f": its {cause.replace('_', '-')} term differs most"


def _spans(axes: tuple[Axis, ...], holds: Any) -> str:
    if len(axes) > 1 or not axes[0].is_numeric or not holds.any():
        return ""
    points = sorted(zip(axes[0].values, holds, strict=True))
    runs = [list(run) for held, run in groupby(points, lambda point: point[1]) if held]
    ends = [dict.fromkeys(axes[0].shown(run[n][0]) for n in (0, -1)) for run in runs]
    return f" ({', '.join(' to '.join(pair) for pair in ends)})" if len(ends) <= 4 else ""
