"""The dialog in which the rarer parts and inputs are found."""

from collections.abc import Callable, Sequence
from functools import partial

from nicegui import ui

from thermoprobe._page.case import fields
from thermoprobe._page.case.entries import POINT, section_of
from thermoprobe._page.views.controls import box, icon_button, text_input, with_props

_MOST_SHOWN = 60
_NO_MATCH = "No input matches. The name of a fluid or a material goes into its own field."


class Picker:
    def __init__(self, on_pick: Callable[[str], None]) -> None:
        self._on_pick = on_pick
        # Each name, with its label and its help.
        self._offered: list[tuple[str, str, str]] = []
        with ui.dialog().props("transition-duration=0") as self._dialog, box("picker"):
            with box("heading"):
                self._title = ui.label()
                icon_button("close", "Close", self._dialog.close)
            self._search = text_input("Search", "", self._narrow, "Search, like “wind” or “shield”")
            self._search.props("autofocus")
            self._list = box("choices")

    def open(self, title: str, names: Sequence[str], is_of_one_section: bool) -> None:
        label_of = fields.label_of if is_of_one_section else fields.full_label_of
        self._offered = [(name, label_of(name), _help_of(name)) for name in names]
        self._title.text, self._search.value = title, ""
        self._narrow("")
        self._dialog.open()

    def _narrow(self, typed: str) -> None:
        words = typed.casefold().split()

        def matches(*texts: str) -> bool:
            return all(word in " ".join(texts).casefold() for word in words)

        found = [each for each in self._offered if matches(*each)]
        found.sort(key=lambda each: not matches(each[1]))
        with self._list.clear():
            for name, label, about in found[:_MOST_SHOWN]:
                with with_props(box("choice", "button"), data_choice=name) as choice:
                    ui.label(label).classes("name")
                    ui.label(about)
                choice.on("click", partial(self._pick, name))
            if not found or len(found) > _MOST_SHOWN:
                more = f"{len(found) - _MOST_SHOWN} more. Type a word to find them."
                ui.label(more if found else _NO_MATCH).classes("hint")

    def _pick(self, name: str) -> None:
        self._dialog.close()
        self._on_pick(name)


def _help_of(name: str) -> str:
    is_point = name.startswith(POINT) and section_of(name) == name
    return fields.help_of(POINT if is_point else name)
