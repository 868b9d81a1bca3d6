"""What one tab of the browser has: its case, its uploads, and the work that it has asked for."""

import asyncio
import copy
import secrets
import shutil
import time
from collections.abc import Callable, Coroutine
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote

from thermoprobe._page.case.entries import Entries, document_of, require_filled
from thermoprobe._page.tasks.names import name_lists, warm_up
from thermoprobe._page.tasks.order import Fault, Order, Outcome, Task, attempt
from thermoprobe._page.workers import Workers
from thermoprobe.core.errors import ProbeError

DOWNLOADS = "/downloads"
MOST_TABS, MOST_UNDOS = 100, 50


@dataclass
class Run:
    """One task for one state of the inputs. It goes on through a reload."""

    entries: Entries
    options: dict[str, Any]
    upload_count: int
    folder: Path
    started: float = field(default_factory=time.monotonic)
    stage: str = "Starting"
    done: float | None = None
    outcome: Outcome | None = None
    is_cancelled: bool = False

    @property
    def is_running(self) -> bool:
        return self.outcome is None and not self.is_cancelled

    def report(self, stage: str, done: float | None) -> None:
        self.stage, self.done = stage, done

    def address_of(self, name: str) -> str:
        return f"{DOWNLOADS}/{self.folder.name}/{quote(name)}"


class Session:
    def __init__(self, sessions: "Sessions") -> None:
        self._sessions = sessions
        self.folder = sessions.folder / secrets.token_hex(16)
        self.uploads = self.folder / "uploads"
        self.uploads.mkdir(parents=True)
        # It changes with every upload, as a new file may have an earlier one's name.
        self.upload_count = 0
        self.entries: Entries = {}
        self.is_us = False
        # By entry: its text as the switch of units made it, and as it was typed.
        self.conversions: dict[str, tuple[str, str]] = {}
        self.tab = ""
        # By study: what was entered beside the case, and the latest run.
        self.options: dict[str, dict[str, Any]] = {}
        self.runs: dict[str, Run] = {}
        self.stop_following: Callable[[], None] = lambda: None
        self._earlier: list[tuple[Entries, bool]] = []
        self._last_edited = ""

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    def replace(self, entries: Entries, is_us: bool | None = None) -> None:
        """One step, which `undo` takes back."""
        self._last_edited = ""
        if self.entries:
            self._earlier = [*self._earlier[1 - MOST_UNDOS :], (self.entries, self.is_us)]
        self.entries, self.is_us = dict(entries), self.is_us if is_us is None else is_us

    def edit(self, name: str, text: str) -> None:
        """All that is typed into one field in a row is one step."""
        if name != self._last_edited:
            self.replace(self.entries)
        self.entries[name], self._last_edited = text, name

    def undo(self) -> None:
        self._last_edited = ""
        if self._earlier:
            self.entries, self.is_us = self._earlier.pop()

    def forget_work(self) -> None:
        for name in list(self.runs):
            self._drop(name)
        self.options, self.tab = {}, ""
        # Another case may name another file of the same name.
        for file in self.uploads.iterdir():
            file.unlink()

    def is_current(self, name: str) -> bool:
        """Whether a study's latest run was made for the inputs as they are now."""
        run = self.runs[name]
        now = (_given(self.entries), self.options.get(name, {}), self.upload_count)
        return (_given(run.entries), run.options, run.upload_count) == now

    def new_run(self, name: str, options: dict[str, Any] | None = None) -> Run:
        self._drop(name)
        options = copy.deepcopy(self.options.get(name, {}) if options is None else options)
        folder = self.folder / secrets.token_hex(16)
        self.runs[name] = Run(dict(self.entries), options, self.upload_count, folder)
        return self.runs[name]

    def _drop(self, name: str) -> None:
        if earlier := self.runs.pop(name, None):
            earlier.is_cancelled = True
            shutil.rmtree(earlier.folder, ignore_errors=True)

    def start(self, name: str, task: Task) -> None:
        self._sessions.in_background(self.carry_out(self.new_run(name), task))

    async def carry_out(self, run: Run, task: Task, is_urgent: bool = False) -> None:
        workers = self._sessions.urgent if is_urgent else self._sessions.patient
        try:
            require_filled(run.entries)
            order = Order(document_of(run.entries), run.options, self.uploads, run.folder)
            run.outcome = await workers.run(
                attempt, task, order, progress=run.report, is_wanted=lambda: not run.is_cancelled
            )
        except ProbeError as error:
            run.outcome = Outcome(fault=Fault(error.key, str(error)))
        if run.is_cancelled:
            shutil.rmtree(run.folder, ignore_errors=True)


def _given(entries: Entries) -> Entries:
    return {name: text for name, text in entries.items() if text}


class Sessions:
    """The tabs, and the workers that they share."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # The answer to an edit never waits behind long work.
        self.urgent = Workers(folder, most=3, most_idle=2)
        self.patient = Workers(folder, most=8, most_idle=3, niceness=5)
        self._by_tab: dict[str, Session] = {}
        self._tasks: set[asyncio.Task[Any]] = set()

    def start(self) -> None:
        self.in_background(self.urgent.run(warm_up))
        self._names = self.in_background(self.patient.run(name_lists))

    async def names(self) -> dict[str, list[str]]:
        """By key, the names that its list offers."""
        return await asyncio.shield(self._names) or {}

    def in_background(self, work: Coroutine[Any, Any, Any]) -> "asyncio.Task[Any]":
        self._tasks.add(task := asyncio.create_task(work))
        task.add_done_callback(self._tasks.discard)
        return task

    def of_tab(self, tab: str) -> Session:
        """Past the limit, the tab that was loaded longest ago loses its uploads and results."""
        self._by_tab[tab] = self._by_tab.pop(tab) if tab in self._by_tab else Session(self)
        if len(self._by_tab) > MOST_TABS:
            self._by_tab.pop(next(iter(self._by_tab))).forget_work()
        return self._by_tab[tab]

    def offered(self, token: str, name: str) -> Path | None:
        """Only a file that a run has named as one of its results."""
        for run in (
            run for each in list(self._by_tab.values()) for run in list(each.runs.values())
        ):
            if run.folder.name == token and run.outcome and name in run.outcome.files.values():
                return run.folder / name
        return None

    async def close(self) -> None:
        for task in list(self._tasks):
            task.cancel()
        await asyncio.gather(self.urgent.close(), self.patient.close())
