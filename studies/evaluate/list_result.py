"""The result of evaluating an instrument list."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from thermoprobe.core import units
from thermoprobe.core.case import Case
from thermoprobe.core.columns import Column
from thermoprobe.core.display import View, shown
from thermoprobe.core.notes import CaseWarning
from thermoprobe.core.result import BaseResult
from thermoprobe.studies.evaluate.checks import LABELS, STRENGTH, T90, Check, figure
from thermoprobe.studies.strength.result import CAVEAT

_PER_CENT = units.Unit("%", 0.01)


@dataclass(frozen=True)
class TagEvaluation:
    """One row of a list, in SI. Each figure is that of the operating point where it is largest.

    Attributes:
        tag: As it was typed.
        line: The row's line in the file.
        passes: False also for a row with a flag, and None if nothing was checked.
        error: The reading less the fluid's temperature.
        t90: The time to 90 % of a small step, if it was found.
        uncertainty: The expanded uncertainty of the fluid's temperature, if it was run.
        checks: As those of an `Evaluation`.
        flag: Empty, or else why the row has no answer.
        advice: For a row that fails, what would help most.
        warnings: The row's own.
        file: The name of its data sheet, if one was written.
        verdict: "pass", "pass with warnings", "fail", "no verdict" or "flagged".
        misses: The checks that do not pass, in words.
        codes: The codes of the row's warnings, with spaces between them.
    """

    tag: str
    line: int
    passes: bool | None = False
    error: float | None = None
    t90: float | None = None
    uncertainty: float | None = None
    checks: tuple[Check, ...] = ()
    flag: str = ""
    advice: str = ""
    warnings: tuple[CaseWarning, ...] = ()
    file: str = ""

    @property
    def verdict(self) -> str:
        if self.flag:
            return "flagged"
        if self.passes:
            return "pass with warnings" if self.warnings else "pass"
        return "no verdict" if self.passes is None else "fail"

    @property
    def misses(self) -> str:
        return ", ".join(
            check.name
            + f" at {check.point}" * bool(check.point)
            + f" (not checked: {check.note})" * (check.value is None)
            for check in self.checks
            if not check.passes
        )

    @property
    def codes(self) -> str:
        return " ".join(dict.fromkeys(warning.code for warning in self.warnings))


@dataclass(frozen=True, repr=False, eq=False)
class ListEvaluation(BaseResult):
    """The answer of `evaluate` for an instrument list.

    Attributes:
        passes: Whether every row passes. None if none fails, but some had nothing to check.
        rows: Each has its `tag`, `passes`, `error`, `checks`, `flag`, `advice` and `warnings`.
        own_columns: The names of the list's columns that set nothing.
        case: The case that each row of the list changes.
    """

    _DERIVED = ("passes",)

    rows: tuple[TagEvaluation, ...]
    own_columns: tuple[str, ...]
    case: Case

    @property
    def passes(self) -> bool | None:
        verdicts = {row.passes for row in self.rows}
        return False if False in verdicts else None if None in verdicts else True

    def _view(self) -> View:
        unit, counts = self._unit, Counter(row.verdict for row in self.rows)
        rows = [
            (
                " ".join(row.tag.split()),
                row.verdict,
                ", ".join(
                    c.name + " (unchecked)" * (c.value is None) for c in row.checks if not c.passes
                ),
                "" if row.error is None else shown(row.error, unit.difference, signed=True),
                "" if row.t90 is None else figure(T90, row.t90, unit),
                row.codes,
            )
            for row in self.rows
        ]
        total = f"{len(rows):,} tag{'s' * (len(rows) > 1)}: "
        total += ", ".join(f"{count:,} {verdict}" for verdict, count in counts.items()) + "."
        after = [f"Line {row.line}, {row.tag[:60]!r}: {row.flag}" for row in self.rows if row.flag]
        after = [""] * bool(after) + after
        if own := [" ".join(name.split())[:60] for name in self.own_columns]:
            after += ["", f"These columns set nothing: {'; '.join(own)}."]
        if any(check.name == STRENGTH for row in self.rows for check in row.checks):
            after += ["", *CAVEAT]
        header = ("Tag", "Verdict", "Fails on", "Error", "t90", "Warnings")
        return View(rows, header, [total, ""], after, labels=len(header))


def result_columns(rows: Sequence[TagEvaluation]) -> list[Column]:
    """Those that are added to the user's list."""
    checks = [{check.name: check for check in row.checks} for row in rows]

    def texts(name: str, field: str) -> Column:
        return Column(name, [getattr(row, field) for row in rows])

    def margins(name: str) -> Column:
        values = [own[name].margin if name in own else None for own in checks]
        return Column(f"{name} margin", values, units.NUMBER, _PER_CENT)

    return [
        texts("verdict", "verdict"),
        texts("fails on", "misses"),
        Column("error", [row.error for row in rows], units.DIFFERENCE),
        Column("uncertainty", [row.uncertainty for row in rows], units.DIFFERENCE),
        Column("t90", [row.t90 for row in rows], units.TIME),
        *map(margins, LABELS),
        texts("would help", "advice"),
        texts("warnings", "codes"),
        texts("flag", "flag"),
        texts("data sheet", "file"),
    ]


def earlier_results(labels: Sequence[str]) -> range:
    """Where a list that has come back from an earlier run has that run's columns."""
    names = [label.removeprefix("thermoprobe ").partition(" [")[0] for label in labels]
    ours = [column.name for column in result_columns(())]
    starts = (n for n in range(len(names)) if names[n : n + len(ours)] == ours)
    return next((range(start, start + len(ours)) for start in starts), range(0))
