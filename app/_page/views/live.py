"""Keeps one task up with the typing. Only the newest state of the case is ever shown."""

import asyncio
from collections.abc import Callable

from nicegui import background_tasks

from thermoprobe._page.session import Run, Session
from thermoprobe._page.tasks.order import Task


class Follower:
    def __init__(
        self,
        session: Session,
        name: str,
        on_finished: Callable[[], None],
        pause: float = 0.0,
        is_urgent: bool = False,
    ) -> None:
        """It starts once the typing has rested for `pause` seconds."""
        self._session, self._name, self._on_finished = session, name, on_finished
        self._pause, self._is_urgent = pause, is_urgent
        self._due: Task | None = None
        self._started: Run | None = None
        self._is_following = False
        # The finished run for the case as it is now, if there is one.
        self.run: Run | None = None

    def ask(self, task: Task | None) -> None:
        """The case has changed. Without a task, there is nothing to find for it."""
        self._due, self.run = task, None
        if self._started:
            self._started.is_cancelled = True
        if task and not self._is_following:
            self._is_following = True
            background_tasks.create(self._follow())

    async def _follow(self) -> None:
        try:
            while task := self._due:
                self._due = None
                self._started = run = self._session.new_run(self._name)
                await asyncio.sleep(self._pause)
                await self._session.carry_out(run, task, self._is_urgent)
                if not run.is_cancelled:
                    self.run = run
                    self._on_finished()
        finally:
            self._is_following = False
