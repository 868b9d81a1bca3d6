"""The data sheet of one design."""

from thermoprobe.core import units
from thermoprobe.core.display import shown
from thermoprobe.formats.report.blocks import Beside, Block, Cell, Lines, Section, Table, Tone
from thermoprobe.formats.report.page import Page, html_of, warnings_section
from thermoprobe.formats.report.wording import UserUnits, capital, typeset, without_keys
from thermoprobe.models.uncertainty import decimals_for
from thermoprobe.probes.setup import scenario_of
from thermoprobe.studies.evaluate.checks import ERROR, LABELS, STRENGTH, Check
from thermoprobe.studies.evaluate.result import Evaluation, PointEvaluation
from thermoprobe.studies.reporting import sections
from thermoprobe.studies.reporting.strength import strength_section
from thermoprobe.studies.reporting.working import working_section
from thermoprobe.studies.strength.result import CAVEAT

# A value that is nearer to its limit than this share keeps all its digits.
_CLOSE = 0.1
TONES: dict[bool | None, Tone] = {True: "good", False: "bad", None: ""}


def data_sheet(evaluation: Evaluation) -> str:
    """One HTML page that needs no other file."""
    points, governing = evaluation.points, evaluation.governing
    user = UserUnits(points[0].case, evaluation._unit)
    solved = {point.name: (point.result, scenario_of(point.case)) for point in points}
    decimals = sections.decimals_of_error([point.result for point in points], user)
    advice = [*(each.text for each in evaluation.advice), *evaluation.remarks]
    advice = [typeset(without_keys(text)) for text in advice]
    # The points may differ in the probe itself.
    is_moved = any(not key.startswith(("flow.", "surr")) for p in points for key in p.changes)
    title = f"Drawing{_place(governing.name) * is_moved}"
    first = [
        Section("", check_blocks(evaluation, user, decimals)),
        Section("What would help most", [Lines(advice)] if advice else []),
        warnings_section(evaluation, user),
        sections.drawing_section(solved[governing.name][1], user, title),
        Section("Error and uncertainty", budget_blocks(evaluation, user, decimals)),
    ]
    figures = {point.name: _figures(point, user, decimals) for point in points}
    detail = [
        Section("Results", sections.by_point(figures)),
        working_section(solved, user),
        strength_section({point.name: point.strength for point in points}, user),
    ]
    for point in points:
        every = point is _least_certain(evaluation)
        detail.append(sections.uncertainty_section(point.result, user, _place(point.name), every))
    tone = TONES[evaluation.passes]
    page = Page("Temperature probe data sheet", evaluation.verdict, first, detail, tone, True)
    return html_of(page, evaluation, evaluation.case, user)


def _place(point: str) -> str:
    return f" at “{point}”" if point else ""


def check_blocks(evaluation: Evaluation, user: UserUnits, decimals: int) -> list[Block]:
    """A row for each point, and a column for each requirement."""
    names = [check.name for check in evaluation.checks]
    rows: list[list[str | Cell]] = []
    for point in evaluation.points:
        own = {check.name: _cell(check, user, decimals) for check in point.checks}
        rows.append([point.name or "As stated", _conditions(point, user)])
        rows[-1] += [own.get(name, "") for name in names]
    header = ["Operating point", "Fluid", *(LABELS[name] for name in names)]
    notes = [
        f"{LABELS[check.name]}{_place(check.point)}: {user.prose(check.note)}"
        for check in evaluation.checks
        if check.note
    ]
    if any(check.name == STRENGTH and check.value is not None for check in evaluation.checks):
        notes.append(" ".join(CAVEAT))
    return [Table(rows, header, range(2, len(header))), Lines(notes, "small")]


def _conditions(point: PointEvaluation, user: UserUnits) -> str:
    flow, details = point.case.flow, point.result.details
    words = [user.shown(point.result.temperature, units.TEMPERATURE)]
    if flow.pressure is not None:
        words.append(user.shown(flow.pressure, units.PRESSURE, "flow.pressure"))
    if details.get("velocity"):
        words.append(user.shown(details["velocity"], units.SPEED, "flow.velocity", 3))
    fluid = flow.fluid if isinstance(flow.fluid, str) else ""
    fluid = f"products of {flow.fuel}" if isinstance(flow.fuel, str) else fluid
    return f"{capital(fluid)}\n{', '.join(words)}".strip()


def _cell(check: Check, user: UserUnits, decimals: int) -> Cell:
    value, limit, margin = check.shown(user.temperature)
    if check.value is None or check.margin is None:
        return Cell(typeset(f"limit {limit}\n{check.outcome}"), "bad")
    if check.name == ERROR and abs(check.margin) > _CLOSE and decimals_for(check.limit, 1) < 3:
        value = shown(check.value, user.step, decimals)
    text = f"{value}, limit {limit}\n{check.outcome}, margin {margin}"
    return Cell(typeset(text), TONES[check.passes])


def _least_certain(evaluation: Evaluation) -> PointEvaluation:
    def size(point: PointEvaluation) -> float:
        return point.result.uncertainty.expanded if point.result.uncertainty else -1.0

    return max(evaluation.points, key=size)


def budget_blocks(evaluation: Evaluation, user: UserUnits, decimals: int) -> list[Block]:
    governing = evaluation.governing
    errors = sections.error_bars(governing.result, user, decimals, _place(governing.name))
    if (point := _least_certain(evaluation)).result.uncertainty is None:
        return [Beside([errors, Lines(["The uncertainty was not evaluated."], "small")])]
    figures = _figures(point, user, decimals)
    summary = (
        f"The reading{_place(point.name)} is {figures['Reading']}, with an expanded uncertainty of "
        f"{figures['Expanded uncertainty']}."
    )
    bars = sections.uncertainty_bars(point.result, user, _place(point.name))
    return [Beside([errors, *bars]), Lines([summary])]


def _figures(point: PointEvaluation, user: UserUnits, decimals: int) -> dict[str, str]:
    result, spread = point.result, point.result.uncertainty
    fitting = decimals_for(user.step.from_si(spread.expanded)) if spread else decimals
    rows = {
        "Fluid temperature": shown(result.temperature, user.temperature, fitting),
        "Reading": shown(result.reading, user.temperature, fitting),
    }
    if spread:
        size = shown(spread.expanded, user.step, fitting)
        rows["Expanded uncertainty"] = f"±{size} (k = {spread.coverage_factor:.3g})"
    rows["Error"] = shown(result.error, user.step, decimals, signed=True)
    for cause, term in result.budget.items():
        rows[f"  {sections.cause_in_words(cause)}"] = shown(term, user.step, decimals, signed=True)
    for name, time in point.times.items():
        rows[f"Response time {name}"] = user.shown(time, units.TIME, digits=3)
    if point.times and point.step:
        rows["  For a step of"] = shown(point.step, user.step, 0, signed=True)
    if result.mesh_error is not None:
        rows["Mesh error"] = user.shown(result.mesh_error, units.DIFFERENCE, digits=2)
    return {label: typeset(text) for label, text in rows.items()} | {"Model": result.model}
