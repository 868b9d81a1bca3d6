"""The upload of a log or a list, and the choice of what each of its columns gives."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from nicegui import ui

from thermoprobe._page.case import fields
from thermoprobe._page.case.entries import POINT, UNCERTAINTY, record_for, section_of
from thermoprobe._page.case.unit_lists import unit_label
from thermoprobe._page.tasks.order import FileColumn, Task
from thermoprobe._page.tasks.sheets import COLD_JUNCTION, MOST_COLUMNS_SHOWN, TAG, TIME
from thermoprobe._page.uploads import SHEETS
from thermoprobe._page.views import controls
from thermoprobe._page.views.controls import Messages, box, with_props
from thermoprobe._page.views.options import Options
from thermoprobe._page.views.upload import upload_button
from thermoprobe.core import units
from thermoprobe.core.case import FLUID_TEMPERATURES, READING, keys
from thermoprobe.core.case.key import Table
from thermoprobe.core.case.review_keys import REVIEW_TABLES
from thermoprobe.core.units import Dimension

# By meaning: its label, and the dimension of its numbers if it has any.
Meanings = Mapping[str, tuple[str, Dimension | None]]


def _of_keys(names: list[str]) -> dict[str, tuple[str, Dimension | None]]:
    quantities = {name: record_for(name).quantity for name in names}
    return {n: (fields.full_label_of(n), q.dimension if q else None) for n, q in quantities.items()}


def _plain_keys(options: Options) -> list[str]:
    """Those that the case gives come first."""
    names = (*options.entries, *fields.further_fields(options.entries))
    return [
        name for name in names if section_of(name).partition(".")[0] not in (POINT, UNCERTAINTY)
    ]


def log_meanings(options: Options) -> Meanings:
    numbers = [
        name
        for name in _plain_keys(options)
        if record_for(name).quantity and name not in FLUID_TEMPERATURES
        if section_of(name) not in REVIEW_TABLES
    ]
    return {
        READING: ("A reading to correct", units.TEMPERATURE),
        TIME: ("The time", units.TIME),
        COLD_JUNCTION: ("The cold junction", units.TEMPERATURE),
        **_of_keys(numbers),
    }


def list_meanings(options: Options) -> Meanings:
    own = _of_keys([name for name in _plain_keys(options) if name != "sheet.tag"])
    # A material's name in a row replaces the whole material, as it does on the command line.
    meanings = {_without_name(key): about for key, about in own.items()}
    flow = {key: about for key, about in own.items() if section_of(key) == "flow"}
    for section in fields.sections_of(options.entries):
        if point := section.startswith(POINT) and options.entries.get(f"{section}.name"):
            for key, (label, dimension) in flow.items():
                meanings[f"{point}.{key}"] = (f"{label}, at “{point}”", dimension)
    return {TAG: ("The tag", None), **meanings}


def _without_name(key: str) -> str:
    outer = keys.known_keys().get(key.removesuffix(".name"))
    is_material = outer and isinstance(outer.holds, Table) and outer.holds.expand
    return key.removesuffix(".name") if is_material else key


class ColumnPicker:
    def __init__(
        self, options: Options, label: str, look: Task, meanings_of: Callable[[Options], Meanings]
    ) -> None:
        """`look` is the task that finds the file's columns."""
        self._options, self._look, self._meanings = options, look, meanings_of(options)
        with box("file"):
            upload_button(label, options.session, SHEETS, self._open)
            self._name = ui.label(options.values.get("file", ""))
        options.messages["file"] = Messages()
        self._table = box("columns")
        options.messages["picks"] = Messages()
        self._build()

    async def _open(self, file: str) -> None:
        self._options.values |= {"file": file, "columns": [], "picks": []}
        self._name.text = file
        await self.read_again()

    async def read_again(self) -> None:
        options, session = self._options, self._options.session
        run = session.new_run(f"columns of {options.study}", options.values)
        with self._table.clear():
            ui.label("Reading the file…").classes("hint")
        await session.carry_out(run, self._look)
        if run.outcome is None:
            return
        columns = list(run.outcome.columns)
        if columns != options.values.get("columns"):
            options.values |= {"columns": columns, "picks": list(map(self._first_pick, columns))}
        if not self._table.is_deleted:
            fault = run.outcome.fault
            options.messages["file"].show([("error", fault.reason)] if fault else [])
            self._build()

    def _first_pick(self, column: FileColumn) -> dict[str, str]:
        # A list's header counts whatever key it names. A log's is only a hint.
        is_taken = column.meaning in self._meanings or TAG in self._meanings
        alike = [
            name
            for name in self._options.entries
            if name in self._meanings and fields.label_of(name).casefold() == column.name.casefold()
        ]
        guess = alike[0] if len(alike) == 1 and TAG in self._meanings else ""
        return {"meaning": column.meaning if column.meaning and is_taken else guess, "unit": ""}

    def _build(self) -> None:
        columns, picks = (self._options.values.get(name, []) for name in ("columns", "picks"))
        labels = {"": "Leave it as it is"} | {
            name: each[0] for name, each in self._meanings.items()
        }
        with self._table.clear():
            for heading in ("Column", "First values", "What it gives", "Unit") if columns else ():
                ui.label(heading).classes("head")
            for column, pick in zip(columns, picks, strict=True):
                with with_props(box("column"), data_column=column.name):
                    ui.label(column.name)
                    ui.label(column.samples).classes("samples")
                    choice_box, unit_box = box(""), box("")
                choose = partial(self._choose, column, pick, unit_box)
                with choice_box:
                    controls.choice_input(column.name, pick["meaning"], labels, choose, True)
                self._show_unit(column, pick, unit_box)
            if len(columns) == MOST_COLUMNS_SHOWN:
                ui.label(f"Only the first {MOST_COLUMNS_SHOWN} columns can be chosen here.")

    def _choose(self, column: FileColumn, pick: dict[str, Any], place: ui.element, to: str) -> None:
        pick |= {"meaning": to, "unit": ""}
        self._show_unit(column, pick, place)

    def _show_unit(self, column: FileColumn, pick: dict[str, Any], place: ui.element) -> None:
        """A unit that the file does not state is chosen by the user, and never guessed."""
        dimension = self._meanings.get(pick["meaning"], ("", None))[1]
        offered = controls.unit_options(dimension, self._options.session.is_us) if dimension else {}
        offered |= {"mV": "mV"} if pick["meaning"] == READING else {}
        with place.clear():
            if column.unit and not (dimension and _is_no_unit(column.unit)):
                is_pressure = dimension == units.PRESSURE and units.unit_or_none(
                    column.unit, dimension
                )
                ui.label(unit_label(column.unit, units.PRESSURE) if is_pressure else column.unit)
            elif offered:
                store = partial(pick.__setitem__, "unit")
                controls.choice_input(f"Unit of {column.name}", pick["unit"], offered, store)


def _is_no_unit(text: str) -> bool:
    return units.dimension_of(text) is None
