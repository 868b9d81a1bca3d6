"""The studies that have a tab: what each asks for, and the task that runs it."""

from collections.abc import Callable
from dataclasses import dataclass

from nicegui import ui

from thermoprobe._page.case import fields
from thermoprobe._page.case.entries import KIND, MODEL, Entries
from thermoprobe._page.case.jobs import installed_models
from thermoprobe._page.tasks import answer, designs, sheets, steady
from thermoprobe._page.tasks.order import Task
from thermoprobe._page.views import columns
from thermoprobe._page.views.controls import box, button
from thermoprobe._page.views.options import Options, span_about
from thermoprobe.core import units
from thermoprobe.core.case import FLUID_TEMPERATURES, READING
from thermoprobe.probes.registry import KINDS

_FURTHER_AXES = 3


@dataclass(frozen=True)
class Study:
    title: str
    purpose: str
    # The words on its button.
    action: str
    task: Task
    ask: Callable[[Options], None]
    is_offered: Callable[[Entries], bool] = lambda entries: True


def _fluid_temperature(entries: Entries) -> str:
    return next(filter(None, map(entries.get, FLUID_TEMPERATURES)), "")


def _ask_review(options: Options) -> None:
    options.check(answer.UNCERTAINTY, "With the uncertainty, which takes several more solves")


def _ask_correct(options: Options) -> None:
    usual = _fluid_temperature(options.entries)
    options.values.setdefault(READING, usual)
    options.quantity(READING, "The probe reads", units.TEMPERATURE, further_units=["mV"])
    options.quantity("cold_junction", "Cold junction, for mV", units.TEMPERATURE, "0 degC")
    options.check("uncertainty", "With the uncertainty", True)


def _mesh_models(entries: Entries) -> list[str]:
    return [model.name for model in installed_models(entries) if model.has_mesh]


def _ask_mesh(options: Options) -> None:
    models = _mesh_models(options.entries)
    options.choice("model", "Model", models, models[0])


def _ask_plot(options: Options) -> None:
    options.span("vary", "Vary", fields.varied_keys(options.entries))
    options.text("count", "Number of points", "15")
    options.check("response", "With the response times", True)
    if KINDS[options.entries[KIND]].has_strength_check:
        options.check("strength", "With the strength", True)
    else:
        options.values.pop("strength", None)


def _ask_size(options: Options) -> None:
    options.span("vary", "Search", fields.varied_keys(options.entries))


def _ask_compare(options: Options) -> None:
    models = installed_models(options.entries)
    usual = [model.name for model in models if not model.is_on_request]
    options.choice("model", "Against the model", [model.name for model in models], usual[-1])
    options.quantity("tolerance", "Close enough is", units.DIFFERENCE, "1 K", ["%"])
    options.span("vary", "Vary", fields.varied_keys(options.entries), is_optional=True)
    options.text("count", "Number of points, if so", "5")
    example = "radiation = -probe.emissivity * sigma * (flow.temperature^4 - 300^4) / h"
    options.text("formula", "Your own formula, in SI", placeholder=example)


def _ask_table(options: Options) -> None:
    entries = options.entries
    readings = {"key": READING, **span_about(_fluid_temperature(entries), READING)}
    options.values.setdefault("readings", readings)
    with options.row("readings", "Readings"), box("ends"):
        options.ends("readings", READING)
    among = [key for key in fields.varied_keys(entries) if key not in FLUID_TEMPERATURES]
    for axis in range(_FURTHER_AXES):
        options.span(f"axis {axis + 1}", "And over", among, is_optional=True)
    options.quantity("tolerance", "A lookup may be off by", units.DIFFERENCE, "0.2 K")
    models = [model.name for model in installed_models(entries)]
    options.choice("model", "Model", models, entries[MODEL] if entries[MODEL] in models else "")
    options.check("uncertainty", "With the uncertainty")


def _ask_how_to_read(options: Options, picker: columns.ColumnPicker) -> None:
    marks = {"": "as the file shows", "point": "point", "comma": "comma"}
    options.choice("decimal", "Decimal mark", marks, "")
    options.text("sheet", "Worksheet", placeholder="the first")
    options.text("encoding", "Encoding", placeholder="as the file shows, or like cp1251")
    button("Read the file again", picker.read_again, "refresh")


def _ask_log(options: Options) -> None:
    picker = columns.ColumnPicker(options, "Upload a log", sheets.log_columns, columns.log_meanings)
    options.text("missing", "Values that mean no sample", placeholder="like 999.9 -9999")
    options.check("uncertainty", "With each row's uncertainty")
    options.check("lag", "Undo the probe's lag too")
    with ui.expansion("If the file is misread, or holds voltages").props("dense"):
        options.quantity("cold_junction", "Cold junction, if no column has it", units.TEMPERATURE)
        orders = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}
        options.choice("date_order", "Dates", {"": "as the file shows", **orders}, "")
        _ask_how_to_read(options, picker)


def _ask_list(options: Options) -> None:
    look, meanings = sheets.list_columns, columns.list_meanings
    picker = columns.ColumnPicker(options, "Upload a list of tags", look, meanings)
    options.check("uncertainty", "With each tag's uncertainty")
    with ui.expansion("If the file is misread").props("dense"):
        _ask_how_to_read(options, picker)


# It stands on the first tab when the case's model is too slow to follow the typing.
REVIEW = Study(
    "Evaluate",
    "Solve the case, check it against its requirement, and write its data sheet.",
    "Evaluate the design",
    answer.review,
    _ask_review,
)
STUDIES = (
    Study(
        "Correct",
        "Find the fluid's temperature for a reading. The temperature in the form is not used.",
        "Correct the reading",
        steady.correct,
        _ask_correct,
    ),
    Study(
        "3D",
        "Mesh the probe and solve it with finite elements, to check the quick answer.",
        "Solve in 3D",
        steady.solve_on_mesh,
        _ask_mesh,
        lambda entries: bool(_mesh_models(entries)),
    ),
    Study(
        "Plot",
        "Plot the error, the response and a well's strength against a dimension or a condition.",
        "Make the plot",
        designs.plot,
        _ask_plot,
    ),
    Study(
        "Size",
        "Find the values of one dimension that meet every limit under “Requirement”.",
        "Find the values",
        designs.size,
        _ask_size,
    ),
    Study(
        "Compare",
        "See whether the handbook formulas, or your own, come close to a more detailed model.",
        "Compare the models",
        designs.compare,
        _ask_compare,
        lambda entries: len(installed_models(entries)) > 1,
    ),
    Study(
        "Table",
        "Make a table of the correction, for a spreadsheet or a data system.",
        "Make the table",
        designs.table,
        _ask_table,
    ),
    Study(
        "Log",
        "Correct every row of a logger's file. A condition that no column gives is the form's.",
        "Correct the log",
        sheets.correct_log,
        _ask_log,
    ),
    Study(
        "List",
        "Evaluate each tag of an instrument list. What a row leaves blank is the form's.",
        "Evaluate the list",
        sheets.evaluate_list,
        _ask_list,
    ),
)
