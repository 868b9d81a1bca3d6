"""The studies that vary a design: the plot, the sizing, the comparison and the table."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import thermoprobe as tp
from thermoprobe._page.tasks.order import Order, Outcome
from thermoprobe._page.tasks.shown import json_file, main_html, zipped
from thermoprobe.core.case import FLUID_TEMPERATURES
from thermoprobe.core.case.document import typed_at
from thermoprobe.core.errors import InputError, invalid
from thermoprobe.core.progress import Progress
from thermoprobe.core.transient import SMALL_STEP
from thermoprobe.formats.report.blocks import Lines, Section
from thermoprobe.formats.report.page import Page, warnings_section
from thermoprobe.formats.report.wording import UserUnits, typeset
from thermoprobe.studies.reporting import designs, sections

_REPORT, _PLOT, _VALUES = "report.html", "plot.png", "values.xlsx"
_FILES = {"Report (HTML)": _REPORT, "Plot (PNG)": _PLOT}
_TABLE_FILES = {"Excel": "xlsx", "CSV": "csv", "netCDF": "nc", "MATLAB": "mat", "C header": "h"}


def _ends(span: Mapping[str, Any], option: str) -> tuple[str, str]:
    if not (span.get("key") and span.get("from") and span.get("to")):
        raise invalid(option, "choose what to vary, and give both ends.")
    return span["from"], span["to"]


def _axis(order: Order, option: str, count: str = "") -> str:
    span = order.options.get(option, {})
    return f"{span.get('key')}={':'.join(filter(None, (*_ends(span, option), count)))}"


def _targets(order: Order) -> dict[str, Any]:
    return {"plot": order.target(_PLOT), "report": order.target(_REPORT)}


def _outcome(order: Order, page: Page, files: Mapping[str, str]) -> Outcome:
    case, headline = order.case, page.headline.removesuffix(".")
    typed = (typed_at(order.document, key) for key in FLUID_TEMPERATURES)
    is_varied = order.options.get("vary", {}).get("key") in FLUID_TEMPERATURES
    if not is_varied and (fluid := next(filter(None, typed), None)):
        headline += f", with the fluid at {typeset(fluid)}"
    if case.point:
        headline += ". This is for the form's own conditions, and not for the operating points"
    return Outcome(f"{headline}.", page.tone, main_html([*page.first, *page.detail[:1]]), files)


def plot(order: Order, progress: Progress) -> Outcome:
    result = tp.sweep(
        order.case,
        _axis(order, "vary", order.need("count")),
        step=SMALL_STEP if order.options.get("response") else None,
        strength=bool(order.options.get("strength")),
        out=order.target(_VALUES),
        progress=progress,
        **_targets(order),
    )
    files = {**_FILES, "Values (Excel)": _VALUES, **json_file(result, order)}
    return _outcome(order, designs.sweep_page(result), files)


def size(order: Order, progress: Progress) -> Outcome:
    case, span = order.case, order.options.get("vary", {})
    if not (case.requirement.max_error or case.requirement.max_t90):
        raise InputError("Give the largest error or the longest t90 under “Requirement” first.")
    between = _ends(span, "vary")
    result = tp.size(case, span["key"], between=between, progress=progress, **_targets(order))
    return _outcome(order, designs.sizing_page(result), {**_FILES, **json_file(result, order)})


def compare(order: Order, progress: Progress) -> Outcome:
    is_varied = order.options.get("vary", {}).get("key")
    result = tp.compare(
        order.case,
        _axis(order, "vary", order.need("count")) if is_varied else None,
        order.need("model"),
        formula=order.options.get("formula") or None,
        tolerance=order.need("tolerance"),
        out=order.target(_VALUES),
        progress=progress,
        **_targets(order),
    )
    files = {**_FILES, "Values (Excel)": _VALUES, **json_file(result, order)}
    page = designs.comparison_page(result, order.case)
    if not is_varied:
        page = replace(page, first=[page.first[0], *page.detail, *page.first[1:]], detail=[])
    return _outcome(order, page, files)


def table(order: Order, progress: Progress) -> Outcome:
    """The netCDF file is in SI, and the others are in the units that the axes were typed in."""
    spans = [
        name for name in order.options if name.startswith("axis") and order.options[name]["key"]
    ]
    result = tp.table(
        order.case,
        [_axis(order, name) for name in ("readings", *spans)],
        order.need("model"),
        tolerance=order.need("tolerance"),
        uncertainty=bool(order.options.get("uncertainty")),
        progress=progress,
    )
    by_dimension = {axis.dimension: axis.unit for axis in reversed(result._axes)}
    units = [unit.label for unit in by_dimension.values() if unit and unit.label]
    files, remarks = {}, []
    for label, suffix in {**_TABLE_FILES, "LabVIEW": "txt"}.items():
        progress(f"Writing the table for {label}", None)
        try:
            target = order.target(f"table.{suffix}")
            written = tp.export(result, target, units=None if suffix == "nc" else units)
        except InputError as error:
            remarks.append(f"There is no {label} file: {str(error).replace(str(target), 'it')}")
            continue
        files[label] = zipped(written, order.target("labview.zip")) if written[1:] else target.name
    result = replace(result, _unit=result._axes[0].unit or result._unit)
    found = [
        Section("", [sections.table_of(result._whole_view()), Lines(remarks)]),
        warnings_section(result, UserUnits(order.case, result._unit)),
        designs.plot_section(result),
    ]
    headline = "The table of corrections. Add the correction to the reading."
    return Outcome(headline, html=main_html(found), files=files | json_file(result, order))
