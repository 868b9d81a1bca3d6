"""The folder of a steady result: its JSON, the field and the report."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from thermoprobe.core import units
from thermoprobe.core.display import View
from thermoprobe.core.notes import CaseWarning
from thermoprobe.formats.fields import write_field
from thermoprobe.formats.figures import COLD, GUIDE, HOT, svg_of
from thermoprobe.formats.folder import CURVE, FIELD, REPORT, SERIES_FILES, filling, stage_result
from thermoprobe.formats.report import cutaway, wake
from thermoprobe.formats.report.blocks import Bars, Lines, Picture, Section, Table
from thermoprobe.formats.report.drawing import REMEDY
from thermoprobe.formats.report.page import Page, html_of, warnings_section
from thermoprobe.formats.report.wording import UserUnits, typeset
from thermoprobe.models.result import Result
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.setup import scenario_of
from thermoprobe.studies.reporting import sections
from thermoprobe.studies.reporting.working import working_section

_SURFACE_CAPTION = (
    "The heat transfer coefficient and the irradiation that the solve used, as the mean on each "
    "triangle. The irradiation is all the radiation that falls on the surface, including that "
    "from the probe's other faces. The cut is grey, and insulated faces are left out."
)


def write_result(result: Result, folder: Path) -> Result:
    """Returns the result, with a warning more if a picture of the field could not be drawn."""
    scenario, user = scenario_of(result.case), UserUnits(result.case, result._unit)
    pictures = []
    if (field := result._field) is not None and field.velocity is not None:
        flow = wake.wake_picture(field, result._unit)
        pictures.append(Picture("The flow and the wake", flow, wake.caption(field)))
    elif field is not None:
        span, missing = scenario.probe.pictured_span, []
        is_across = scenario.probe.is_cut_across_flow
        shown = cutaway.seen_from_upstream(field, span) if is_across else field
        angle = None if is_across else float(scenario.environment.angle)
        plane = (
            "across the flow, and seen from upstream" if is_across else "in the plane of the flow"
        )
        parts = ", ".join(f"{n} {name}" for n, name in enumerate(field.region_names))
        caption = f"Cut along its axis, {plane}. Lines mark the parts, which are "
        caption += f"numbered in field.vtu as its regions: {parts}."
        if picture := cutaway.cutaway(shown, span, angle, result._unit):
            pictures.append(Picture("Inside the probe", picture, caption))
        else:
            missing.append("cut-away")
        if field.surface is not None and field.surface.is_notable:
            if picture := cutaway.surface_picture(shown, span):
                pictures.append(Picture("On the surface", picture, _SURFACE_CAPTION))
            else:
                missing.append("picture of the surface")
        if missing:
            message = f"The report has no {' and no '.join(missing)}. {REMEDY}"
            warning = CaseWarning("no-picture", "out", message)
            result = replace(result, warnings=(*result.warnings, warning))
    pictures += trace_pictures(result, scenario, user)
    page = html_of(_page(result, scenario, user, pictures), result, result.case, user)
    with filling(folder, (FIELD, CURVE, *SERIES_FILES)) as stage:
        stage_result(stage, result.to_dict())
        if field is not None:
            write_field(field, stage(FIELD))
        stage(REPORT).write_text(page, encoding="utf-8")
    return result


def trace_pictures(result: Result, scenario: Scenario, user: UserUnits) -> list[Picture]:
    draw = partial(_draw_traces, result, scenario.probe.charted_lengths(), user)
    return [Picture("Along the probe", svg_of(draw), "")] if result._traces else []


def summary_of(result: Result, user: UserUnits) -> tuple[str, Table, Bars, Lines]:
    """The answer in a line, the other figures, the causes of the error, and any remarks."""
    view = result._whole_view()
    (answer, value), *rows = view.rows
    if result.uncertainty:
        value += f" {rows.pop(0)[1]}"
    errors = sections.error_bars(result, user, max(sections.decimals_of_error([result], user), 1))
    remarks = Lines(list(map(user.prose, view.after)))
    return typeset(f"{answer}: {value}"), sections.table_of(View(rows)), errors, remarks


def _page(result: Result, scenario: Scenario, user: UserUnits, pictures: list[Picture]) -> Page:
    headline, figures, errors, remarks = summary_of(result, user)
    first = [
        Section("", [figures, remarks]),
        warnings_section(result, user),
        sections.drawing_section(scenario, user),
        Section("Where the error comes from", [errors]),
        Section("How sure it is", sections.uncertainty_bars(result, user)),
    ]
    detail = [
        sections.uncertainty_section(result, user),
        working_section({"": (result, scenario)}, user),
        *sections.picture_sections(pictures),
    ]
    purpose = "Correction of a reading" if result._is_correction else "Steady reading"
    return Page(purpose, headline, first, detail)


def _draw_traces(
    result: Result, lengths: tuple[float, float] | None, user: UserUnits, figure: Any
) -> None:
    axes, unit, length = figure.subplots(), result._unit, user.unit(units.LENGTH)
    for name, trace in (result._traces or {}).items():
        axes.plot(
            length.from_si(trace.position),
            unit.from_si(trace.temperature),
            label=name.replace("_", " "),
        )
    axes.axhline(unit.from_si(result.temperature), color=HOT, linestyle="--", label="fluid, total")
    axes.axhline(unit.from_si(result.reading), color=GUIDE, linestyle=":", label="reading")
    if lengths:
        axes.axvspan(0, length.from_si(lengths[0]), color=COLD, alpha=0.08, label="in the flow")
        axes.set_xlim(0, length.from_si(lengths[1]))
    axes.set_xlabel(f"{'Distance from the tip' if lengths else 'Position'}, {length.label}")
    axes.set_ylabel(typeset(f"Temperature, {unit.label}"))
    figure.legend(loc="outside right upper")
