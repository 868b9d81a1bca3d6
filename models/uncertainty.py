"""The uncertainty of an answer, and its budget as text in the user's units."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from thermoprobe.core.display import Row, View, shown
from thermoprobe.core.units import Unit

# Lines below this share of the total are shown as one.
_SMALL_SHARE = 0.01
_MOST_DECIMALS = 9
# With more degrees of freedom than these, the coverage factor is shown as 2.
_MANY_DEGREES = 500


@dataclass(frozen=True)
class Uncertainty:
    """Of the answer: the temperature for `correct`, and the reading for `solve`. In K."""

    standard: float
    interval_95: tuple[float, float]
    # The standard uncertainty that each cause gives alone, the largest first.
    contributions: Mapping[str, float]


@dataclass(frozen=True)
class BudgetLine:
    """One uncertain input. Its `value` and `standard` uncertainty are in `unit`, which is SI."""

    name: str
    label: str
    value: float
    standard: float
    unit: str
    distribution: str
    # The change of the answer in K, for one unit more of the input.
    sensitivity: float
    # The size of the sensitivity times the standard uncertainty, in K.
    contribution: float
    source: str
    type: str
    # None stands for infinitely many.
    degrees_of_freedom: float | None
    # That in which people are shown the input.
    _unit: Unit


@dataclass(frozen=True)
class UncertaintyBudget(Uncertainty):
    """The uncertainty of an answer, with its causes.

    Attributes:
        standard: The combined standard uncertainty from the draws, in K.
        interval_95: The interval that holds 95 % of the draws, in K.
        expanded: The expanded uncertainty, which is `coverage_factor` times `standard`, in K.
        coverage_factor: 2, or Student's t at 95.45 % if the degrees of freedom are finite.
        lines: Each uncertain input, the largest contribution first.
        correlations: The names of each pair of correlated inputs, with their coefficient.
        seed: The seed of the random draws.
        draws: The number of the draws.
    """

    expanded: float
    coverage_factor: float
    # The effective number, or None for infinitely many.
    degrees_of_freedom: float | None
    # The combined standard uncertainty by the linear law, from the lines and their correlations.
    linear: float
    lines: tuple[BudgetLine, ...]
    correlations: tuple[tuple[str, str, float], ...]
    seed: int
    draws: int
    # How many points were solved for those draws.
    solves: int


def decimals_for(size: float, digits: int = 2) -> int:
    """The decimals that show a number to that many significant digits."""
    if not 0 < (size := float(f"{abs(size):.{digits - 1}e}")) < math.inf:
        return digits
    return min(max(digits - 1 - math.floor(math.log10(size)), 0), _MOST_DECIMALS)


def line_table(
    budget: UncertaintyBudget, unit: Unit, sources: bool = True, every: bool = False
) -> View:
    """`unit` is that of the answer. The small lines are joined, unless `every` one is asked for."""
    step, least = unit.difference, 0.0 if every else _SMALL_SHARE * budget.standard
    decimals = decimals_for(step.from_si(budget.standard), 3)
    correlated = {name for pair in budget.correlations for name in pair[:2]}
    small = [c for c in budget.lines if c.contribution < least and c.name not in correlated]
    small = small if len(small) > 1 else []
    rows = [_cells(line, step, decimals) for line in budget.lines if line not in small]
    if small:
        size = shown(math.hypot(*(line.contribution for line in small)), step, decimals)
        rows.append([f"{len(small)} smaller ones together", *[""] * 5, size, ""])
    header = ["Input", "Distribution", "Type", "Value", "Standard", "Sensitivity", "Contribution"]
    if sources:
        return View(rows, [*header, "Source"], labels=3)
    return View([row[:-1] for row in rows], header, labels=3)


def _cells(line: BudgetLine, step: Unit, decimals: int) -> list[str]:
    own = line._unit
    places = decimals_for(own.difference.from_si(line.standard))
    per = f"({own.label})" if "/" in own.label else own.label
    slope = f"{step.from_si(line.sensitivity) * own.scale:+z#.3g}".rstrip(".")
    freedom = f", ν = {line.degrees_of_freedom:g}" if line.degrees_of_freedom else ""
    return [
        line.label,
        line.distribution,
        line.type + freedom,
        shown(line.value, own, places),
        shown(line.standard, own.difference, places),
        f"{slope} {step.label}/{per}".rstrip("/"),
        shown(line.contribution, step, decimals),
        line.source,
    ]


def total_rows(budget: UncertaintyBudget, unit: Unit) -> list[Row]:
    step, labels = unit.difference, {line.name: line.label for line in budget.lines}
    decimals = decimals_for(step.from_si(budget.standard), 3)
    factor = f"k = {budget.coverage_factor:.3g}"
    if budget.degrees_of_freedom and budget.degrees_of_freedom < _MANY_DEGREES:
        factor += f", for {budget.degrees_of_freedom:.0f} effective degrees of freedom"
    places = decimals_for(step.from_si(budget.expanded))
    interval = shown(np.array(budget.interval_95), unit, places)
    return [
        *(
            ("Correlation", f"{r:+g} between {labels.get(one, one)} and {labels.get(other, other)}")
            for one, other, r in budget.correlations
        ),
        ("Total by the linear law", shown(budget.linear, step, decimals)),
        ("Combined standard uncertainty", f"{shown(budget.standard, step, decimals)}, Monte Carlo"),
        ("Expanded uncertainty", f"{shown(budget.expanded, step, places)} ({factor})"),
        ("Monte Carlo interval, 95 %", f"{interval} ({budget.draws:,} draws, seed {budget.seed})"),
    ]


def budget_view(budget: UncertaintyBudget, unit: Unit) -> View:
    """The lines, and the totals under them."""
    table = line_table(budget, unit, sources=False)
    totals = View(total_rows(budget, unit)).text().splitlines()
    return View(table.rows, table.header, [""], ["", *totals], table.labels)
