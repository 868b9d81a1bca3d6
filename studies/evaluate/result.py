"""The result of evaluating one design."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from thermoprobe.core.case import Case
from thermoprobe.core.display import View, shown
from thermoprobe.core.result import BaseResult
from thermoprobe.models.result import Result
from thermoprobe.studies.evaluate.checks import LABELS, STRENGTH, Check, figure
from thermoprobe.studies.strength.result import CAVEAT, Strength


@dataclass(frozen=True)
class PointEvaluation:
    """The design at one operating point, in SI.

    Attributes:
        name: The point's name. It is empty if the case has no [[point]].
        changes: The keys that differ from the case, as they were typed.
        result: The steady solve, with its `uncertainty` if that was run.
        times: "t50", "t63" and "t90" in s, or nothing if they were not found.
        step: The step in the fluid's temperature that those times are for, in K.
        strength: The screening of a well, if it was made.
        checks: One for each requirement.
        case: The case with this point's changes.
    """

    name: str
    changes: Mapping[str, Any]
    result: Result
    times: Mapping[str, float]
    step: float | None
    strength: Strength | None
    checks: tuple[Check, ...]

    @property
    def case(self) -> Case:
        return self.result.case


@dataclass(frozen=True)
class Advice:
    """A change that was tried at every operating point.

    Attributes:
        changes: The new values by key, as `--set` takes them.
        passes: Whether the design then meets every requirement.
        checks: Each requirement with that change, at the point that decides it.
        breaks: The requirements that the design meets now, and would then miss.
        text: All that in a sentence or two.
    """

    changes: Mapping[str, str]
    passes: bool
    checks: tuple[Check, ...]
    breaks: tuple[str, ...]
    text: str


@dataclass(frozen=True, repr=False, eq=False)
class Evaluation(BaseResult):
    """The answer of `evaluate` for one case, in SI.

    Attributes:
        passes: Whether every check passes at every point. None if nothing was checked.
        verdict: That in a sentence, which also counts the warnings.
        error: The reading less the fluid's temperature, at the point where it is largest.
        checks: Each requirement at the point that decides it, with its `name`, `value`, `limit`,
            `passes`, `margin`, `point` and `note`.
        points: Each operating point, with its `name`, `result`, `times`, `strength` and `checks`.
        advice: The changes that would help most, the best first.
        remarks: What else was found in the search for them.
        sheet: The texts of [sheet] that are given, by name.
        case: The case that was evaluated, with its values in SI.
        model: The name of the model that was used, such as "1d".
    """

    _DERIVED = ("passes", "verdict", "error", "model")

    checks: tuple[Check, ...]
    points: tuple[PointEvaluation, ...]
    advice: tuple[Advice, ...]
    remarks: tuple[str, ...]
    sheet: Mapping[str, str]
    case: Case

    @property
    def passes(self) -> bool | None:
        return all(check.passes for check in self.checks) if self.checks else None

    @property
    def governing(self) -> PointEvaluation:
        """The point with the largest error."""
        return max(self.points, key=lambda point: abs(float(point.result.error)))

    @property
    def error(self) -> float:
        return float(self.governing.result.error)

    @property
    def model(self) -> str:
        return self.points[0].result.model

    @property
    def verdict(self) -> str:
        missed = [c.name for c in self.checks if not c.passes and c.value is not None]
        unmade = [c.name for c in self.checks if c.value is None]
        if not self.checks:
            text = "No verdict: the case states no requirement"
        elif missed:
            text = f"Fails on {listed(missed)}"
            text += f", and {listed(unmade)} could not be checked" * bool(unmade)
        elif unmade:
            text = f"Does not pass: {listed(unmade)} could not be checked"
        else:
            text = f"Passes on {listed([check.name for check in self.checks])}"
        if count := len(self.warnings):
            codes = ", ".join(dict.fromkeys(warning.code for warning in self.warnings))
            text += f", with {count} warning{'s' * (count > 1)} ({codes})"
        is_unchecked = any(w.key == STRENGTH for w in self.warnings) and not any(
            check.name == STRENGTH for check in self.checks
        )
        return text + "." + " Its strength is unchecked." * is_unchecked

    def _view(self) -> View:
        title = ", ".join(self.sheet[name] for name in ("tag", "service") if name in self.sheet)
        before = [title] * bool(title) + [self.verdict, ""]
        checks = [check for point in self.points for check in point.checks]
        checks.sort(key=lambda check: list(LABELS).index(check.name))
        rows = [(LABELS[c.name], c.point, *c.shown(self._unit), c.outcome) for c in checks]
        header = ("Check", "Point" * bool(self.points[0].name), "Value", "Limit", "Margin", "")
        after = [""] * bool(rows) + [self._figures().text()]
        if notes := [f"{LABELS[c.name]}: {c.note}" for c in self.checks if c.note]:
            after += ["", *notes]
        if lines := [*(advice.text for advice in self.advice), *self.remarks]:
            after += ["", "What would help most:", *(f"  {line}" for line in lines)]
        if any(check.name == STRENGTH and check.value is not None for check in checks):
            after += ["", *CAVEAT]
        return View(rows, header if rows else (), before, after)

    def _figures(self) -> View:
        unit, columns = self._unit, []
        for point in self.points:
            result = point.result
            column = {
                "Fluid temperature": shown(result.temperature, unit),
                "Error": shown(result.error, unit.difference, signed=True),
            }
            for cause, term in result.budget.items():
                column[f"  {cause.replace('_', '-')}"] = shown(term, unit.difference, signed=True)
            if result.uncertainty:
                standard = shown(result.uncertainty.standard, unit.difference)
                column["Standard uncertainty"] = standard
            if point.times:
                column["t90"] = figure("t90", point.times["t90"], unit)
            columns.append(column | {"Model": result.model})
        labels = dict.fromkeys(label for column in columns for label in column)
        rows = [(label, *(column.get(label, "") for column in columns)) for label in labels]
        names = [point.name for point in self.points]
        return View(rows, ("", *names) if names[0] else (), labels=1)


def listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
