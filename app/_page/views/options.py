"""The inputs that a study asks for beside the case. Their values are kept through a reload."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import numpy as np
from nicegui import ui

from thermoprobe._page.case import fields, unit_lists
from thermoprobe._page.case.entries import KIND, Entries
from thermoprobe._page.session import Session
from thermoprobe._page.views import controls
from thermoprobe._page.views.controls import Messages, QuantityInput, box, with_props
from thermoprobe.core import units
from thermoprobe.core.case import keys
from thermoprobe.core.errors import InputError
from thermoprobe.core.units import Dimension
from thermoprobe.probes.registry import KINDS

# As factors on the case's value.
_USUAL_SPAN, _TEMPERATURE_SPAN = (0.5, 2.0), (0.8, 1.05)


class Options:
    def __init__(self, session: Session, study: str) -> None:
        self.session, self.values = session, session.options.setdefault(study, {})
        self.study = study
        # By option, for a fault that names it.
        self.messages: dict[str, Messages] = {}

    @property
    def entries(self) -> Entries:
        return self.session.entries

    def setter(self, name: str) -> Callable[[Any], None]:
        return partial(self.values.__setitem__, name)

    @contextmanager
    def row(self, name: str, label: str) -> Iterator[ui.element]:
        with with_props(box("option"), data_option=name) as row:
            ui.label(label).classes("label")
            yield row
            self.messages[name] = Messages()

    def text(self, name: str, label: str, default: str = "", placeholder: str = "") -> None:
        with self.row(name, label):
            text = self.values.setdefault(name, default)
            controls.text_input(label, text, self.setter(name), placeholder)

    def check(self, name: str, label: str, default: bool = False) -> None:
        value, store = self.values.setdefault(name, default), self.setter(name)
        made = ui.checkbox(label, value=value, on_change=lambda event: store(event.value))
        made.props("dense").classes("check")

    def choice(
        self, name: str, label: str, options: Sequence[str] | Mapping[str, str], default: str
    ) -> None:
        if self.values.get(name) not in options:
            self.values[name] = default
        with self.row(name, label):
            controls.choice_input(label, self.values[name], options, self.setter(name))

    def quantity(
        self,
        name: str,
        label: str,
        dimension: Dimension,
        default: str = "",
        further_units: Sequence[str] = (),
    ) -> None:
        is_us = self.session.is_us
        text = self.values.setdefault(name, unit_lists.in_system(default, dimension, is_us))
        with self.row(name, label):
            QuantityInput(label, text, dimension, is_us, self.setter(name), "", further_units)

    def span(self, name: str, label: str, among: Sequence[str], is_optional: bool = False) -> None:
        """A key of the case, and the two ends of its range."""
        if self.values.get(name, {}).get("key") not in (*among, *[""] * is_optional):
            self.values[name] = self._usual_span("" if is_optional else self._usual_key(among))
        labels = {"": "nothing"} if is_optional else {}
        labels |= {key: fields.full_label_of(key) for key in among}

        def choose(key: str) -> None:
            self.values[name] = self._usual_span(key)
            with ends.clear():
                self.ends(name, key)

        with self.row(name, label), box("span"):
            controls.choice_input(label, self.values[name]["key"], labels, choose)
            with box("ends") as ends:
                self.ends(name, self.values[name]["key"])

    def ends(self, name: str, key: str) -> None:
        span = self.values[name]
        if quantity := key and keys.quantity_of(key):
            for end in ("from", "to"):
                ui.label(end)
                store = partial(span.__setitem__, end)
                QuantityInput(end, span[end], quantity.dimension, self.session.is_us, store)

    def _usual_key(self, among: Sequence[str]) -> str:
        adjustable = (key for group in KINDS[self.entries[KIND]].adjustable for key in group)
        return next(
            (key for key in (*adjustable, *among) if key in among and self.entries[key]), ""
        )

    def _usual_span(self, key: str) -> dict[str, str]:
        return {"key": key, **span_about(self.entries.get(key, ""), key)}


def span_about(text: str, key: str) -> dict[str, str]:
    """A range round the value of a key, in its unit. It is empty if the text is no number."""
    with suppress(InputError):
        if quantity := key and keys.quantity_of(key):
            number, unit = units.split_quantity(text, quantity.dimension)
            is_temperature = quantity.dimension == units.TEMPERATURE
            factors = _TEMPERATURE_SPAN if is_temperature else _USUAL_SPAN
            ends = np.clip(np.multiply(factors, unit.to_si(number)), quantity.low, quantity.high)
            low, high = (unit_lists.written(end, unit, 3) for end in ends)
            return {"from": low, "to": high}
    return {"from": "", "to": ""}
