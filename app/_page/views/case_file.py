"""The tab with the case as a file, for those who would rather type it."""

from collections.abc import Callable

from nicegui import ui

from thermoprobe._page.case.entries import Entries, read_entries, toml_of
from thermoprobe._page.case.jobs import completed
from thermoprobe._page.session import Session
from thermoprobe._page.views.controls import Messages, box, button, with_props
from thermoprobe.core.errors import InputError

TITLE = "Case file"


class CaseFileView:
    def __init__(self, session: Session, on_change: Callable[[Entries], None]) -> None:
        self._session, self._on_change = session, on_change
        # It has the text that has been typed and not yet applied.
        self._draft = session.options.setdefault(TITLE, {})
        self._written = ""
        purpose = "This is the form as a file. The command line gives the same numbers for it."
        ui.label(purpose).classes("purpose")
        with box("actions"):
            ui.button("Apply the text", on_click=self._apply).props("no-caps unelevated")
            button("Discard my changes", self._discard)
        self._messages = Messages()
        self._text = ui.textarea(on_change=self._typed).props("outlined autogrow spellcheck=false")
        with_props(self._text, aria_label="Text of the case file").classes("source")
        self.update()

    def update(self) -> None:
        try:
            self._written = toml_of(self._session.entries)
        except InputError as error:
            self._messages.show([("error", f"The form cannot be written as a file: {error}")])
            return
        self._text.value = self._draft.get("text", self._written)
        self._say_if_unapplied()

    def _typed(self) -> None:
        if self._text.value == self._written:
            self._draft.clear()
        else:
            self._draft |= {
                "text": self._text.value,
                "from": self._draft.get("from", self._written),
            }
        self._say_if_unapplied()

    def _say_if_unapplied(self) -> None:
        message = "This text has changes that are not applied yet, so the results are not for it."
        if self._draft.get("from", self._written) != self._written:
            message += " The form has changed since, and applying the text undoes that."
        self._messages.show([("warning", message)] if self._draft else [])

    def _discard(self) -> None:
        self._draft.clear()
        self.update()

    def _apply(self) -> None:
        try:
            entries = completed(read_entries((self._text.value or "").encode(errors="replace")))
        except InputError as error:
            self._messages.show([("error", f"The text was not applied: {error}")])
            return
        self._draft.clear()
        self._on_change(entries)
