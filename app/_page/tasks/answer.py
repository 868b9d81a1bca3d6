"""The tasks that follow the typing: the answer, then the verdict, then the whole review."""

from dataclasses import replace

import thermoprobe as tp
from thermoprobe._page.remedies import in_page_words
from thermoprobe._page.tasks.order import Order, Outcome, fault_of
from thermoprobe._page.tasks.shown import JSON_LABEL, MAIN, answer_blocks, markup_of, warnings_of
from thermoprobe.core.case import temperature_unit
from thermoprobe.core.errors import ProbeError
from thermoprobe.core.progress import Progress
from thermoprobe.core.solution import Request
from thermoprobe.formats.folder import RESULT
from thermoprobe.formats.report.blocks import Drawing, Lines, Section
from thermoprobe.formats.report.page import warnings_section
from thermoprobe.formats.report.svg import svg_drawing
from thermoprobe.formats.report.wording import UserUnits, typeset
from thermoprobe.models.runner.runner import runner_here
from thermoprobe.probes.setup import scenario_of
from thermoprobe.studies.evaluate import run, sheet
from thermoprobe.studies.evaluate.point import Settings
from thermoprobe.studies.evaluate.result import Evaluation
from thermoprobe.studies.reporting import sections

DRAWING, CHECKS, UNCERTAINTY = "drawing", "checks", "uncertainty"


def drawing(order: Order, progress: Progress) -> Outcome:
    case = order.case
    scenario, user = scenario_of(case), UserUnits(case, temperature_unit(case))
    svg = svg_drawing(scenario.probe.sketches(scenario), user.label)
    return Outcome(html={DRAWING: markup_of([Section("", [Drawing(svg)])])})


def answer(order: Order, progress: Progress) -> Outcome:
    """A probe that cannot be solved is still drawn."""
    drawn = drawing(order, progress)
    try:
        result = tp.solve(order.case)
    except ProbeError as error:
        return replace(drawn, fault=fault_of(error, order))
    user = UserUnits(result.case, result._unit)
    headline, figures, _ = answer_blocks(result, user)
    html = {**drawn.html, MAIN: markup_of([Section("", [figures])])}
    return Outcome(headline, html=html, warnings=warnings_of(result, user))


def verdict(order: Order, progress: Progress) -> Outcome:
    """Without the advice and the uncertainty, which take far longer."""
    settings = Settings(None, Request(progress=progress), runner_here(progress), False, seed=0)
    return _judged(run.evaluate(order.case, settings, advises_on=()))


def review(order: Order, progress: Progress) -> Outcome:
    """All that `evaluate` gives."""
    with_uncertainty = bool(order.options.get(UNCERTAINTY, True))
    evaluation = tp.evaluate(
        order.case, out=order.out, uncertainty=with_uncertainty, progress=progress
    )
    assert isinstance(evaluation, Evaluation)
    user = UserUnits(evaluation.points[0].case, evaluation._unit)
    decimals = sections.decimals_of_error([point.result for point in evaluation.points], user)
    blocks = sheet.budget_blocks(evaluation, user, decimals)
    budgets = Section("Error and uncertainty", blocks)
    # While it follows the typing, the causes of one point's error stand above already.
    if len(evaluation.points) == 1 and UNCERTAINTY not in order.options:
        result = evaluation.points[0].result
        budgets = Section("Uncertainty", [*sections.uncertainty_bars(result, user), *blocks[1:]])
    advice = [(each.text, dict(each.changes)) for each in evaluation.advice]
    advice += [(remark, {}) for remark in evaluation.remarks]
    judged = _judged(evaluation)
    return replace(
        judged,
        html={**judged.html, UNCERTAINTY: markup_of([budgets])},
        files={"Data sheet (HTML)": next(order.out.glob("*.html")).name, JSON_LABEL: RESULT},
        advice=[(typeset(in_page_words(text)), changes) for text, changes in advice],
    )


def _judged(evaluation: Evaluation) -> Outcome:
    user = UserUnits(evaluation.points[0].case, evaluation._unit)
    decimals = sections.decimals_of_error([point.result for point in evaluation.points], user)
    checks = sheet.check_blocks(evaluation, user, decimals)
    hint = Lines(["For a verdict, give a limit under “Requirement” in the form."], "small")
    shown = [Section("", checks if evaluation.checks else [hint])]
    html = {CHECKS: markup_of([*shown, warnings_section(evaluation, user)])}
    tone = sheet.TONES[evaluation.passes]
    headline = evaluation.verdict
    if evaluation.checks and all(point.changes for point in evaluation.points):
        headline += " This is for the operating points alone: none has the form's own conditions."
    return Outcome(headline, tone, html, warnings=warnings_of(evaluation, user))
