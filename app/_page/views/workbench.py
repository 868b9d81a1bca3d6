"""The main screen: the form beside the answer and the studies."""

import json
from collections.abc import Callable, Mapping, Sequence

from nicegui import ui

from thermoprobe._page.case import edits, unit_lists
from thermoprobe._page.case.entries import KIND, Entries, toml_of
from thermoprobe._page.case.jobs import is_slow
from thermoprobe._page.session import Session
from thermoprobe._page.views import case_file
from thermoprobe._page.views.answer import AnswerView
from thermoprobe._page.views.controls import box, button
from thermoprobe._page.views.form import Form
from thermoprobe._page.views.panel import StudyPanel
from thermoprobe._page.views.studies import REVIEW, STUDIES
from thermoprobe.core.errors import InputError

# The browser's own copy of the case, which outlives the server.
STORED_CASE = "sessionStorage.thermoprobe_case"
_ANSWER = "Answer"


class Workbench:
    def __init__(
        self, session: Session, names: Mapping[str, Sequence[str]], on_new: Callable[[], None]
    ) -> None:
        self._session = session
        self._case_file: case_file.CaseFileView | None = None
        # Whether the tabs were built for a slow model. None has them built anew.
        self._was_slow: bool | None = None
        with box("top", "header"):
            ui.label("thermoprobe").classes("brand")
            button("New case", on_new, "note_add")
            self._undo_button = button("Undo", self._undo, "undo")
            button("Download the case", self._download, "download")
            self._units = ui.toggle({False: "SI", True: "US"}, value=session.is_us)
            self._units.on_value_change(lambda event: self._switch_units(bool(event.value)))
            self._units.props(
                "no-caps unelevated dense toggle-color=white toggle-text-color=primary"
            )
        with box("workbench", "main"):
            self._form = Form(session, names, self._edited, self._change)
            self._answer = AnswerView(session, self._form, self._follow_advice)
            with box("results"):
                self._answer.build_summary()
                self._tabs = box("tabs")
                with box("panels") as self._panels:
                    with box("panel") as self._answer_panel:
                        self._answer.build()
                    self._study_panel = box("panel")
        # That of the page before a reload would otherwise go on asking for answers.
        session.stop_following()
        session.stop_following = self._answer.stop
        self._rebuild()

    def _rebuild(self) -> None:
        self._units.value = self._session.is_us
        self._form.build()
        self._was_slow = None
        self._edited()

    def _edited(self) -> None:
        entries = self._session.entries
        self._answer.update()
        self._undo_button.enabled = self._session.can_undo
        self._tabs.client.run_javascript(f"{STORED_CASE} = {json.dumps(json.dumps(entries))}")
        if is_slow(entries) != self._was_slow:
            self._was_slow = is_slow(entries)
            self._build_tabs()
        elif self._case_file:
            self._case_file.update()

    def _change(self, entries: Entries, is_us: bool | None = None) -> None:
        if entries[KIND] != self._session.entries[KIND]:
            self._answer.clear()
        self._session.replace(entries, is_us)
        self._rebuild()

    def _undo(self) -> None:
        self._session.undo()
        self._rebuild()

    def _follow_advice(self, changes: Mapping[str, str]) -> None:
        self._change(edits.with_values(self._session.entries, changes))

    def _switch_units(self, is_us: bool) -> None:
        session = self._session
        if is_us != session.is_us:
            self._change(unit_lists.switched(session.entries, is_us, session.conversions), is_us)

    def _download(self) -> None:
        try:
            ui.download.content(toml_of(self._session.entries), "case.toml", "application/toml")
        except InputError as error:
            ui.notify(f"The case cannot be written: {error}", type="negative")

    def _build_tabs(self) -> None:
        offered = [study.title for study in STUDIES if study.is_offered(self._session.entries)]
        titles = [_ANSWER, *offered, case_file.TITLE]
        chosen = self._session.tab if self._session.tab in titles else _ANSWER
        with self._tabs.clear():
            with ui.tabs() as tabs:
                for title in titles:
                    ui.tab(title)
            tabs.set_value(chosen)
            tabs.on_value_change(lambda event: self._open(str(event.value)))
            tabs.props("dense no-caps align=left active-color=primary")
        self._open(chosen)

    def _open(self, title: str) -> None:
        session = self._session
        if title != session.tab:
            self._panels.client.run_javascript(f"getHtmlElement({self._panels.id}).scrollTop = 0")
        session.tab, self._case_file = title, None
        self._answer_panel.visible = title == _ANSWER
        studies = {study.title: study for study in STUDIES}
        studies |= {_ANSWER: REVIEW} if is_slow(session.entries) else {}
        with self._study_panel.clear():
            if title in studies:
                StudyPanel(session, studies[title], self._follow_advice)
            elif title == case_file.TITLE:
                self._case_file = case_file.CaseFileView(session, self._change)
