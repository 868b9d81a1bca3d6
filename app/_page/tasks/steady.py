"""The correction of one reading, and the solve in 3D."""

import math

import thermoprobe as tp
from thermoprobe._api.voltage import is_voltage
from thermoprobe._page.case.unit_lists import written
from thermoprobe._page.tasks.order import Order, Outcome
from thermoprobe._page.tasks.shown import JSON_LABEL, answer_blocks, main_html
from thermoprobe.core.case import FLUID_TEMPERATURES
from thermoprobe.core.display import shown
from thermoprobe.core.progress import Progress
from thermoprobe.formats.folder import FIELD, REPORT, RESULT
from thermoprobe.formats.report import cutaway, wake
from thermoprobe.formats.report.blocks import Lines, Picture, Section
from thermoprobe.formats.report.page import warnings_section
from thermoprobe.formats.report.wording import UserUnits, typeset
from thermoprobe.models.choice import fast_model_for
from thermoprobe.models.result import Result
from thermoprobe.probes.setup import scenario_of
from thermoprobe.studies.reporting import sections
from thermoprobe.studies.steady.report import trace_pictures

_FILES = {"Report (HTML)": REPORT, JSON_LABEL: RESULT}


def correct(order: Order, progress: Progress) -> Outcome:
    reading, is_uncertain = order.need("reading"), bool(order.options.get("uncertainty"))
    budget = order.out.with_suffix(".xlsx") if is_uncertain else None
    result = tp.correct(
        order.case,
        reading,
        cold_junction=order.need("cold_junction") if is_voltage(reading) else None,
        budget=budget,
        out=order.out,
        progress=progress,
    )
    files = dict(_FILES)
    if budget:
        files["Uncertainty budget (Excel)"] = budget.rename(order.target("budget.xlsx")).name
    user = UserUnits(result.case, result._unit)
    headline, figures, remarks = answer_blocks(result, user)
    found = [
        Section("", [figures, remarks]),
        warnings_section(result, user),
        Section("How sure it is", sections.uncertainty_bars(result, user)),
        sections.uncertainty_section(result, user, every=False),
    ]
    fluid = written(float(result.temperature), result._unit)
    offer = f"The other tabs use the form's temperature. Put {typeset(fluid)} into the form?"
    advice = [(offer, {FLUID_TEMPERATURES[0]: fluid})]
    return Outcome(headline, html=main_html(found), files=files, advice=advice)


def solve_on_mesh(order: Order, progress: Progress) -> Outcome:
    result = tp.solve(order.case, order.need("model"), out=order.out, progress=progress)
    user, scenario = UserUnits(result.case, result._unit), scenario_of(result.case)
    headline, figures, remarks = answer_blocks(result, user)
    pictures, views = trace_pictures(result, scenario, user), {}
    field = result._field
    assert field is not None
    progress("Drawing the field", None)
    if field.velocity is not None:
        flow = wake.wake_picture(field, result._unit)
        pictures.insert(0, Picture("The flow and the wake", flow, wake.caption(field)))
    else:
        from thermoprobe.formats.report.turnable import turnable_figure

        probe = scenario.probe
        angle = None if probe.is_cut_across_flow else float(scenario.environment.angle)
        spans = {"Tip": probe.pictured_span, "Whole probe": lambda _: (-math.inf, math.inf)}
        for name, span in spans.items():
            seen = cutaway.seen_from_upstream(field, span) if angle is None else field
            scene = cutaway.scene_of(seen, span, angle, result._unit)
            views[name] = turnable_figure(scene, typeset(result._unit.label))
    found = [
        Section("", [Lines(_against_fast_model(result)), figures, remarks]),
        warnings_section(result, user),
        *sections.picture_sections(pictures),
    ]
    files = {**_FILES, "Field for ParaView (VTU)": FIELD}
    return Outcome(headline, html=main_html(found), files=files, views=views)


def _against_fast_model(result: Result) -> list[str]:
    if (model := fast_model_for(result.case)) is None:
        return []
    try:
        fast = tp.solve(result.case, model.name)
    except (tp.InputError, tp.SolveError) as error:
        return [f"The {model.name} model has no answer: {error}"]
    gap = shown(fast.reading - result.reading, result._unit.difference, signed=True)
    reading = shown(fast.reading, result._unit)
    return [typeset(f"The {model.name} model reads {reading}, which is {gap} from this.")]
