"""The controls that the form and the studies share. None of them reads a text as markup."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from nicegui import ui

from thermoprobe._page.case import unit_lists
from thermoprobe.core import units
from thermoprobe.core.units import Dimension
from thermoprobe.formats.report.wording import capital

Element = TypeVar("Element", bound=ui.element)
# The words on a button, and what it does.
Remedy = tuple[str, Callable[[], Any]]
OnText = Callable[[str], Any]
_TEXT_ON_LEAVING = """event => {
    const next = event.relatedTarget, field = event.target.closest(".q-field");
    if (!next?.closest(".q-menu") && !field.contains(next)) emit(event.target.value ?? null);
}"""
_LOOK = "dense outlined hide-bottom-space"


def box(classes: str, tag: str = "div") -> ui.element:
    return ui.element(tag).classes(classes)


def with_props(element: Element, **props: Any) -> Element:
    """`element.props(text)` would parse a user's text. An underscore here stands for a hyphen."""
    element.props.update({name.replace("_", "-"): value for name, value in props.items()})
    return element


def button(text: str, on_click: Callable[[], Any], icon: str | None = None) -> ui.button:
    return ui.button(text, on_click=lambda: on_click(), icon=icon).props("flat no-caps dense")


def icon_button(icon: str, label: str, on_click: Callable[[], Any] | None = None) -> ui.button:
    made = ui.button(icon=icon, color=None, on_click=(lambda: on_click()) if on_click else None)
    return with_props(made.props("flat round dense size=sm"), aria_label=label, title=label)


def report_html(markup: str = "") -> ui.html:
    """Only for markup from the reports' templates, which escape all text."""
    return ui.html(markup, sanitize=False).classes("report")


def text_input(label: str, text: str, on_change: OnText, placeholder: str = "") -> ui.input:
    made = ui.input(value=text, on_change=lambda event: on_change((event.value or "").strip()))
    made.props(f"{_LOOK} autocomplete=off spellcheck=false")
    return with_props(made, aria_label=label, placeholder=placeholder)


def choice_input(
    label: str,
    chosen: str,
    options: Sequence[str] | Mapping[str, str],
    on_change: OnText,
    is_searched: bool = False,
) -> ui.select:
    """A value that is not among the options is added, so that what is shown is what counts."""
    labels = dict(options) if isinstance(options, Mapping) else {name: name for name in options}
    labels = labels if chosen in labels or not chosen else {chosen: chosen, **labels}
    made = ui.select(
        labels,
        value=chosen if chosen in labels else None,
        with_input=is_searched,
        on_change=lambda event: on_change(event.value or ""),
    )
    return with_props(made.props(f"{_LOOK} options-dense"), aria_label=label)


def name_input(
    label: str, text: str, names: Sequence[str], on_change: OnText, placeholder: str = ""
) -> ui.select:
    """A list that narrows as one types, and that also takes a name which it lacks."""
    made = ui.select(
        list(dict.fromkeys(filter(None, [*names, text]))),
        value=text or None,
        new_value_mode="add-unique",
        on_change=lambda event: on_change((event.value or "").strip()),
    )

    def take_typed(event: Any) -> None:
        if isinstance(event.args, str) and (typed := event.args.strip()) != (made.value or ""):
            made.set_options(
                list(dict.fromkeys(filter(None, [*names, typed]))), value=typed or None
            )

    # Leaving the field takes the text, as in any other field. The list alone would drop it.
    made.on("focusout", take_typed, js_handler=_TEXT_ON_LEAVING)
    return with_props(
        made.props(f"{_LOOK} options-dense"), aria_label=label, placeholder=placeholder
    )


def unit_options(dimension: Dimension, is_us: bool) -> dict[str, str]:
    """The chosen system's units come first."""
    names = [*unit_lists.unit_names(dimension, is_us), *unit_lists.unit_names(dimension, not is_us)]
    return {name: unit_lists.unit_label(name, dimension) for name in names}


class QuantityInput:
    """A number and a list of units. Choosing another unit keeps the number."""

    def __init__(
        self,
        label: str,
        text: str,
        dimension: Dimension,
        is_us: bool,
        on_change: OnText,
        placeholder: str = "",
        further_units: Sequence[str] = (),
    ) -> None:
        self._dimension, self._on_change, self._text = dimension, on_change, text
        options = unit_options(dimension, is_us) | {name: name for name in further_units}
        number, unit = unit_lists.split(text, dimension)
        for name in further_units:
            if text.endswith(f" {name}"):
                number, unit = text.removesuffix(name).strip(), name
        if unit and unit not in options:
            options[unit] = unit_lists.unit_label(unit, dimension)
        # Gauge or absolute is never chosen for the user, and nor is a unit that a file left out.
        if not text and dimension != units.PRESSURE:
            unit = next(iter(options), None)
        self.unit: ui.select | None = None
        with box("quantity"):
            self.number = text_input(label, number, lambda _: self._changed(), placeholder)
            if options:
                self.unit = choice_input(f"Unit of {label}", unit or "", options, self._chosen)
                self.number.on("blur", self._tidy)

    def _changed(self) -> None:
        text = unit_lists.joined(self.number.value or "", self.unit.value if self.unit else None)
        if self._dimension == units.PRESSURE and self.unit and self.unit.value:
            text = unit_lists.gauge_like(text, self.unit.value)
        if text != self._text:
            self._text = text
            self._on_change(text)

    def _chosen(self, unit: str) -> None:
        self.number.value = unit_lists.split(self.number.value or "", self._dimension)[0]
        self._changed()

    def _tidy(self) -> None:
        """A unit that was typed after the number moves into the list."""
        number, unit = unit_lists.split(self._text, self._dimension)
        if unit and self.unit:
            assert isinstance(self.unit.options, dict)
            label = unit_lists.unit_label(unit, self._dimension)
            self.unit.set_options({unit: label} | self.unit.options, value=unit)
            self.number.value = number


class Messages:
    """The errors and warnings that stand beside a field."""

    def __init__(self) -> None:
        self._box = box("messages")
        self._shown: list[tuple[str, str]] = []

    def show(
        self, messages: Sequence[tuple[str, str]], remedies: Mapping[str, Remedy] | None = None
    ) -> None:
        """Each is "error" or "warning", with its text. `remedies` has a button for some texts."""
        if list(messages) == self._shown:
            return
        self._shown = list(messages)
        with self._box.clear():
            for kind, text in messages:
                with box(kind):
                    ui.label(capital(text))
                    if remedies and text in remedies:
                        button(*remedies[text], "add")
