"""The tab of one study: its options, its progress and its result."""

import time
from collections.abc import Callable, Mapping
from typing import Any

from nicegui import ui

from thermoprobe._page.session import Run, Session
from thermoprobe._page.tasks.order import Outcome
from thermoprobe._page.views.answer import show_advice
from thermoprobe._page.views.controls import box, button, report_html
from thermoprobe._page.views.options import Options
from thermoprobe._page.views.results import download_links, in_words, set_state
from thermoprobe._page.views.studies import Study

_SECONDS_BETWEEN_LOOKS = 0.1
# Only if the options leave it little room.
_SCROLL_TO_RESULT = """setTimeout(() => {
    const actions = document.querySelector(".actions");
    if (actions?.getBoundingClientRect().top > innerHeight / 2.5) actions.scrollIntoView();
}, 100)"""


class StudyPanel:
    """The run belongs to the session, and this only watches it. So a reload does not stop it."""

    def __init__(
        self, session: Session, study: Study, on_advice: Callable[[Mapping[str, str]], None]
    ) -> None:
        self._session, self._study, self._on_advice = session, study, on_advice
        self._shown: Outcome | None = None
        ui.label(study.purpose).classes("purpose")
        with box("options"):
            self._options = Options(session, study.title)
            study.ask(self._options)
        with box("actions"):
            self._start = ui.button(study.action, on_click=self._run).props("no-caps unelevated")
            with box("progress") as self._progress:
                self._bar = ui.linear_progress(show_value=False).props("instant-feedback rounded")
                self._stage = ui.label()
                button("Cancel", self._cancel, "stop")
            self._remark = ui.label().classes("remark")
        self._result = box("result")
        ui.timer(_SECONDS_BETWEEN_LOOKS, self._look)
        self._is_awaited = False
        self._look()

    def _run(self) -> None:
        self._is_awaited = True
        self._session.start(self._study.title, self._study.task)
        self._look()

    def _cancel(self) -> None:
        if (run := self._session.runs.get(self._study.title)) and run.is_running:
            run.is_cancelled = True
        self._look()

    def _look(self) -> None:
        run = self._session.runs.get(self._study.title)
        is_running = bool(run and run.is_running)
        self._progress.visible, self._start.enabled = is_running, not is_running
        if run and is_running:
            self._stage.text = f"{run.stage} ({time.monotonic() - run.started:.0f} s)"
            self._bar.value = run.done or 0
            if self._bar.props.get("indeterminate") != (not run.done):
                self._bar.props["indeterminate"] = not run.done
        outcome = run.outcome if run else None
        is_current = bool(outcome) and self._session.is_current(self._study.title)
        set_state(self._result, is_current)
        self._remark.text = _remark(run, is_current)
        if outcome is not self._shown:
            self._shown = outcome
            for messages in self._options.messages.values():
                messages.show([])
            with self._result.clear():
                if run and outcome:
                    self._show(run, outcome)
            if outcome and not outcome.fault and self._is_awaited:
                self._start.client.run_javascript(_SCROLL_TO_RESULT)

    def _show(self, run: Run, outcome: Outcome) -> None:
        if fault := outcome.fault:
            if beside := self._options.messages.get(fault.key):
                beside.show([("error", fault.reason)])
            text = "See the message above." if beside else in_words(fault, run.entries)
            ui.label(f"No result. {text}").classes("headline").props("data-tone=bad")
            return
        ui.label(outcome.headline).classes("headline").props(f'data-tone="{outcome.tone}"')
        with box("links"):
            download_links(run)
        with box("advice"):
            show_advice(outcome, self._on_advice)
        if outcome.views:
            _show_views(outcome.views)
        for markup in outcome.html.values():
            report_html(markup)


def _remark(run: Run | None, is_current: bool) -> str:
    if run and run.is_cancelled and not run.outcome:
        return "Cancelled."
    is_stale = run and run.outcome and not is_current
    return "The inputs have changed since this result. Run it again." if is_stale else ""


def _show_views(views: Mapping[str, dict[str, Any]]) -> None:
    first = next(iter(views))
    with box("turning"):
        ui.toggle(
            list(views), value=first, on_change=lambda e: field.update_figure(views[e.value])
        ).props("no-caps dense unelevated")
        ui.label("The probe is cut along its axis. Drag to turn it, and scroll to zoom.")
    field: ui.plotly = ui.plotly(views[first]).classes("field-view")
