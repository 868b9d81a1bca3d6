"""The form of the case."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from nicegui import ui

from thermoprobe._page.case import edits, fields, unit_lists
from thermoprobe._page.case.entries import (
    KIND,
    MODEL,
    POINT,
    Entries,
    example_of,
    fault_in,
    record_for,
    section_of,
    split_point,
)
from thermoprobe._page.case.jobs import installed_models
from thermoprobe._page.session import Session
from thermoprobe._page.tasks.order import Fault
from thermoprobe._page.uploads import SUFFIXES
from thermoprobe._page.views import controls
from thermoprobe._page.views.controls import Messages, Remedy, box, button, icon_button, with_props
from thermoprobe._page.views.picker import Picker
from thermoprobe._page.views.upload import upload_button
from thermoprobe.core.case import Choice, keys
from thermoprobe.core.case.key import Table
from thermoprobe.core.case.values import FLAG

_SHOW_NEW_FIELD = """setTimeout(
    () => document.querySelector(".field.new")?.scrollIntoView({block: "center"}), 50
)"""


class Form:
    """`on_edit` is called after a new value, and `on_change` is given any larger change."""

    def __init__(
        self,
        session: Session,
        names: Mapping[str, Sequence[str]],
        on_edit: Callable[[], None],
        on_change: Callable[[Entries], None],
    ) -> None:
        self._session, self._names = session, names
        self._on_edit, self._on_change = on_edit, on_change
        self._picker = Picker(self._add)
        self._box = box("form")
        # By entry, by section, and under "" for the whole form.
        self._messages: dict[str, Messages] = {}
        self._focus = ""

    @property
    def _entries(self) -> Entries:
        return self._session.entries

    def build(self) -> None:
        self._messages = {}
        with self._box.clear():
            button("Add a part or an input", self._offer_all, "search").classes("add-any")
            self._messages[""] = Messages()
            for section, names in fields.sections_of(self._entries).items():
                with with_props(box("section", "section"), data_section=section):
                    self._heading(section)
                    for name in names:
                        self._field(name)
        if self._focus:
            self._box.client.run_javascript(_SHOW_NEW_FIELD)
        self._focus = ""

    def _heading(self, section: str) -> None:
        title = fields.title_of(section)
        with box("heading"):
            ui.label(title).props("role=heading aria-level=2")
            if fields.further_fields(self._entries, section):
                more = button("More", partial(self._offer, section), "add")
                with_props(more, aria_label=f"More for {title}")
            if fields.is_removable(section):
                icon_button("delete", f"Remove {title}", partial(self._remove, section))
        self._messages[section] = Messages()

    def _field(self, name: str) -> None:
        label = fields.label_of(name)
        with with_props(box("field" + " new" * (name == self._focus)), data_key=name):
            with ui.label(label).classes("label"):
                default = fields.default_of(name)
                ui.tooltip(
                    f"{fields.help_of(name)}{f' If empty: {default}.' * bool(default)} ({name})"
                ).props("delay=300 max-width=24em")
            control = self._control(name, label)
            if name == self._focus and control is not None:
                control.props("autofocus")
            self._menu(name, label)
            self._messages[name] = Messages()

    def _control(self, name: str, label: str) -> ui.element | None:
        record, text, default = record_for(name), self._entries[name], fields.default_of(name)
        edit = partial(self._edit, name)
        if name == KIND:
            assert isinstance(record.holds, Choice)
            return controls.choice_input(label, text, list(record.holds.names), self._set_kind)
        if name == MODEL:
            models = [model.name for model in installed_models(self._entries)]
            return controls.choice_input(label, text, models, edit)
        if record.quantity:
            dimension, is_us = record.quantity.dimension, self._session.is_us
            return controls.QuantityInput(label, text, dimension, is_us, edit, default).number
        if isinstance(record.holds, Choice):
            return controls.choice_input(label, text, list(record.holds.names), edit)
        if record.holds is FLAG:
            return controls.choice_input(label, text, {"true": "yes", "false": "no"}, edit)
        if record.names_file:
            with box("file"):
                ui.label(text or "No file yet")
                upload_button("Upload", self._session, SUFFIXES, partial(self._set_file, name))
            return None
        if names := self._names.get(split_point(name)[1]):
            return controls.name_input(label, text, names, edit, default)
        return controls.text_input(label, text, edit, default or example_of(name))

    def _menu(self, name: str, label: str) -> None:
        is_name_of_point = name.startswith(POINT) and split_point(name)[1] == "name"
        if name in (KIND, MODEL) or is_name_of_point:
            box("no-menu")
            return
        others = [n for n in fields.alternatives_of(name) if fields.suits(n, self._entries[KIND])]
        if not others:
            icon_button("close", f"Remove {label}", partial(self._remove, name)).classes("quiet")
            return
        with icon_button("swap_horiz", f"Other ways to give {label}"), ui.menu():
            for other in others:
                is_part = other.startswith(f"{name}.")
                words = "its own properties" if is_part else fields.label_of(other).lower()
                ui.menu_item(f"Give {words} instead", partial(self._add, other, name))
            ui.menu_item("Remove", partial(self._remove, name))

    def _edit(self, name: str, text: str) -> None:
        # A field that has just been removed may still report its last change.
        if self._entries.get(name, text) != text:
            self._session.edit(name, text)
            self._on_edit()

    def _set_kind(self, kind: str) -> None:
        entries = edits.with_kind(self._entries, kind)
        probe = {name: text for name, text in entries.items() if self._entries.get(name) != text}
        ui.notify("Your dimensions do not carry over to another kind of probe. Enter its own.")
        self._on_change(entries | unit_lists.switched(probe, self._session.is_us, {}))

    def _set_file(self, name: str, file: str) -> None:
        self._on_change(self._entries | {name: file})

    def _offer(self, section: str) -> None:
        title = f"More for “{fields.title_of(section)}”"
        self._picker.open(title, fields.further_fields(self._entries, section), bool(section))

    def _offer_all(self) -> None:
        names = [*fields.further_sections(self._entries), *fields.further_fields(self._entries)]
        self._picker.open("Add a part or an input", names, False)

    def _add(self, name: str, instead_of: str = "") -> None:
        before = self._entries
        if section_of(name) == name:
            entries = edits.with_section(before, name)
        else:
            entries = edits.with_field(before, name, instead_of=instead_of)
        lost = [fields.label_of(n) for n in before if before[n] and n not in (*entries, instead_of)]
        if lost:
            ui.notify(f"This takes the place of: {', '.join(lost)}. Undo brings that back.")
        self._focus = next((n for n in (name, *entries) if n in entries and n not in before), "")
        self._on_change(entries)

    def _remove(self, name: str) -> None:
        self._on_change(edits.without(self._entries, name))

    def own_faults(self) -> list[Fault]:
        """Those that a value has on its own, which need no solve."""
        found = ((name, fault_in(name, text)) for name, text in self._entries.items())
        return [Fault(name, f"{name}: {fault}") for name, fault in found if fault]

    def show(self, faults: Sequence[Fault], warnings: Sequence[Fault]) -> None:
        """A message whose field is not shown stands at the head of its section."""
        placed: dict[str, list[tuple[str, str]]] = {}
        remedies: dict[str, Remedy] = {}
        for kind, each in [*(("error", f) for f in faults), *(("warning", w) for w in warnings)]:
            if field := fields.field_for(each.key, self._entries):
                placed.setdefault(field, []).append((kind, each.reason))
            elif each.key in keys.known_keys():
                section = section_of(each.key)
                text = f"{fields.label_of(each.key)}: {each.reason}"
                is_shown = section in self._messages
                if remedy := self.remedy_for(each):
                    remedies[text] = remedy
                if is_shown or kind == "error":
                    placed.setdefault(section * is_shown, []).append((kind, text))
        for name, messages in self._messages.items():
            messages.show(placed.get(name, []), remedies)

    def remedy_for(self, fault: Fault) -> Remedy | None:
        """If the fault's key has no field yet: the words for adding it, and the way to."""
        key = fault.key
        if key not in keys.known_keys() or fields.field_for(key, self._entries):
            return None
        if isinstance(holds := record_for(key).holds, Table) and holds.expand:
            key += ".name"
        key += ".1" * bool(keys.most_rows(key))
        offered = [*fields.further_sections(self._entries), *fields.further_fields(self._entries)]
        name = next((name for name in (key, section_of(key)) if name in offered), None)
        return (f"Add “{fields.full_label_of(name)}”", partial(self._add, name)) if name else None
