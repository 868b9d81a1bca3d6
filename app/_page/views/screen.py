"""The whole page of one tab: the start screen, and then the workbench."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from importlib import resources
from typing import Any

from nicegui import ui

from thermoprobe._page.case import unit_lists
from thermoprobe._page.case.entries import Entries, read_entries, restored
from thermoprobe._page.case.jobs import Job, completed, jobs
from thermoprobe._page.session import Session, Sessions
from thermoprobe._page.views.controls import box, button
from thermoprobe._page.views.upload import file_button
from thermoprobe._page.views.workbench import STORED_CASE, Workbench
from thermoprobe.core.case.document import LARGEST_FILE
from thermoprobe.formats.figures import COLD
from thermoprobe.formats.report.page import fragment_style
from thermoprobe.models.choice import HOW_TO_GET_3D, MESHED

_SECONDS_TO_CONNECT = 30.0


@cache
def _style() -> str:
    own = resources.files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    return f"<style>.report {{ {fragment_style()} }}\n{own}</style>"


async def show_screen(sessions: Sessions) -> None:
    ui.add_head_html(_style())
    ui.colors(primary=COLD)
    root, client = box("screen"), ui.context.client
    with root:
        ui.label("Starting…").classes("hint")
    # Only a connected browser says which of its tabs this is.
    with suppress(TimeoutError):
        await client.connected(_SECONDS_TO_CONNECT)
        session = sessions.of_tab(str(client.tab_id))
        if not session.entries:
            stored = await ui.run_javascript(f"{STORED_CASE} || ''", timeout=_SECONDS_TO_CONNECT)
            entries = restored(stored)
            session.replace(entries, unit_lists.is_mostly_us(entries))
        screen = _Screen(root, session, await sessions.names())
        screen.show_workbench() if session.entries else screen.show_start()


class _Screen:
    def __init__(
        self, root: ui.element, session: Session, names: Mapping[str, Sequence[str]]
    ) -> None:
        self._root, self._session, self._names = root, session, names

    def show_workbench(self) -> None:
        with self._root.clear():
            Workbench(self._session, self._names, self.show_start)

    def show_start(self) -> None:
        self._session.stop_following()
        with self._root.clear():
            with box("top", "header"):
                ui.label("thermoprobe").classes("brand")
                if self._session.entries:
                    button("Back to my case", self.show_workbench, "arrow_back")
            with box("start", "main"):
                ui.label("How wrong does my probe read?").classes("title")
                ui.label(
                    "A thermocouple or a Pt100 shows its own temperature, and not the fluid's. "
                    "Start from the job that is nearest to yours. You can change all of it."
                )
                with box("jobs"):
                    for job in jobs():
                        with box("job", "button").on("click", partial(self._begin_job, job)):
                            ui.label(job.title).classes("name")
                            ui.label(job.about)
                too_large = f"A case file has at most {LARGEST_FILE:,} bytes."
                file_button("Open a case file of your own", LARGEST_FILE, too_large, self._open)
                if not MESHED.is_installed:
                    note = f"This install has the formulas and the 1D models. {HOW_TO_GET_3D}."
                    ui.label(note.replace("`", "").replace(". 3d", ". 3D")).classes("hint")

    def _begin_job(self, job: Job) -> None:
        is_us = self._session.is_us
        self._begin(unit_lists.switched(job.entries, is_us, self._session.conversions), is_us)

    async def _open(self, file: Any) -> None:
        entries = completed(read_entries(await file.read()))
        self._begin(entries, unit_lists.is_mostly_us(entries))

    def _begin(self, entries: Entries, is_us: bool) -> None:
        self._session.forget_work()
        self._session.replace(entries, is_us)
        self.show_workbench()
