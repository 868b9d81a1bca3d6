"""The answer, the drawing, the verdict and the budgets, which follow the typing."""

from collections.abc import Callable, Mapping
from functools import partial

from nicegui import ui

from thermoprobe._page.case.entries import MODEL
from thermoprobe._page.case.jobs import is_slow
from thermoprobe._page.session import Session
from thermoprobe._page.tasks import answer
from thermoprobe._page.tasks.order import Fault, Outcome
from thermoprobe._page.tasks.shown import MAIN
from thermoprobe._page.views.controls import box, button, report_html
from thermoprobe._page.views.form import Form
from thermoprobe._page.views.live import Follower
from thermoprobe._page.views.results import download_links, in_words, set_state
from thermoprobe.core.case import FLUID_TEMPERATURES

_PAUSE_BEFORE_REVIEW = 0.35


class AnswerView:
    def __init__(
        self, session: Session, form: Form, on_advice: Callable[[Mapping[str, str]], None]
    ) -> None:
        self._session, self._form, self._on_advice = session, form, on_advice
        self._answer = Follower(session, "answer", self._show, is_urgent=True)
        self._verdict = Follower(session, "verdict", self._show)
        self._review = Follower(session, "review", self._show, _PAUSE_BEFORE_REVIEW)
        self._own_faults: list[Fault] = []
        self._shown_review: Outcome | None = None

    def build_summary(self) -> None:
        """The two lines that stay in sight on every tab."""
        with box("summary").props("role=status"):
            self._headline = ui.label("Solving…").classes("headline")
            self._judgement = ui.label().classes("verdict")
            self._remedy = box("remedy")

    def build(self) -> None:
        self._figures = report_html().classes("figures")
        self._drawing = report_html().classes("drawing")
        with box("judged") as self._judged:
            self._checks = report_html().classes("checks")
            self._waiting = ui.label("Finding the uncertainty, and what would help…").classes(
                "hint"
            )
            with box("review") as self._reviewed:
                self._links = box("links")
                self._advice = box("advice")
                self._budgets = report_html()

    def clear(self) -> None:
        """A faded answer for another kind of probe would only mislead."""
        for element in (self._figures, self._drawing, self._checks, self._budgets):
            element.content = ""
        self._advice.clear()

    def update(self) -> None:
        """The case has changed."""
        self._own_faults = self._form.own_faults()
        is_sound, is_live = not self._own_faults, not is_slow(self._session.entries)
        self._answer.ask((answer.answer if is_live else answer.drawing) if is_sound else None)
        self._verdict.ask(answer.verdict if is_sound and is_live else None)
        self._review.ask(answer.review if is_sound and is_live else None)
        self._show()

    def stop(self) -> None:
        for follower in (self._answer, self._verdict, self._review):
            follower.ask(None)

    def _show(self) -> None:
        if self._headline.is_deleted:
            return
        first, verdict, review = (
            each.run.outcome if each.run else None
            for each in (self._answer, self._verdict, self._review)
        )
        faults = self._own_faults or ([first.fault] if first and first.fault else [])
        is_live = not is_slow(self._session.entries)
        judged = None if faults else review or verdict
        self._show_answer(first, faults, is_live)
        self._show_verdict(judged, is_live and not faults)
        self._show_review(None if faults or (review and review.fault) else review)
        self._waiting.visible = bool(judged and not judged.fault and not review)
        self._judged.visible = is_live
        if first or faults:
            faults = faults or ([judged.fault] if judged and judged.fault else [])
            newest = judged if judged and not judged.fault else first
            self._form.show(faults, newest.warnings if newest else [])

    def _show_answer(self, first: Outcome | None, faults: list[Fault], is_live: bool) -> None:
        html = first.html if first else {}
        for element, place in ((self._figures, MAIN), (self._drawing, answer.DRAWING)):
            element.content = html.get(place, element.content)
            set_state(element, place in html)
        self._figures.visible = is_live
        # Such a case is whole, as it serves to correct readings.
        has_no_fluid = not any(map(self._session.entries.get, FLUID_TEMPERATURES))
        is_for_readings = has_no_fluid and [f.key for f in faults] == [FLUID_TEMPERATURES[0]]
        tone = "bad" if faults and not is_for_readings else ""
        set_state(self._headline, bool(first or faults), tone if first or faults else None)
        if not (first or faults):
            return
        self._remedy.clear()
        if is_for_readings:
            self._headline.text = (
                "Give the fluid's temperature, or correct a reading from the tabs."
            )
        elif faults:
            self._headline.text = f"No answer. {in_words(faults[0], self._session.entries)}"
            if remedy := self._form.remedy_for(faults[0]):
                with self._remedy:
                    button(*remedy, "add")
        elif first:
            model = self._session.entries.get(MODEL) or "usual"
            slow = f"The {model} model is too slow to follow the typing. Run it from the tabs."
            self._headline.text = first.headline if is_live else slow

    def _show_verdict(self, judged: Outcome | None, is_shown: bool) -> None:
        self._judgement.visible = is_shown
        set_state(self._checks, bool(judged and not judged.fault))
        tone = None if judged is None else "bad" if judged.fault else judged.tone
        set_state(self._judgement, bool(judged), tone)
        if judged and judged.fault:
            self._judgement.text = f"No verdict. {in_words(judged.fault, self._session.entries)}"
        elif judged:
            self._judgement.text, self._checks.content = judged.headline, judged.html[answer.CHECKS]

    def _show_review(self, review: Outcome | None) -> None:
        set_state(self._reviewed, bool(review))
        if not (review and self._review.run) or review is self._shown_review:
            return
        self._shown_review, self._budgets.content = review, review.html[answer.UNCERTAINTY]
        with self._links.clear():
            download_links(self._review.run)
        with self._advice.clear():
            show_advice(review, self._on_advice)


def show_advice(review: Outcome, on_advice: Callable[[Mapping[str, str]], None]) -> None:
    if review.advice and answer.CHECKS in review.html:
        ui.label("What would help most").classes("subheading")
    for text, changes in review.advice:
        with box("line"):
            ui.label(text)
            if changes:
                button("Apply", partial(on_advice, changes))
