"""The processes in which all solving is done, so that the server always stays free to answer."""

import asyncio
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from thermoprobe._page import worker
from thermoprobe.core.errors import SolveError
from thermoprobe.core.progress import Progress, no_progress

Answer = TypeVar("Answer")
Process = asyncio.subprocess.Process
_SECONDS_BETWEEN_LOOKS = 0.05
# A task stops at its next report of progress. One that makes none for this long is killed.
_SECONDS_TO_STOP = 3.0


class Workers:
    def __init__(self, folder: Path, most: int, most_idle: int, niceness: int = 0) -> None:
        self._folder, self._most_idle, self._niceness = folder, most_idle, niceness
        self._places = asyncio.Semaphore(most)
        self._idle: list[Process] = []
        self._all: set[Process] = set()

    async def run(
        self,
        function: Callable[..., Answer],
        *arguments: Any,
        progress: Progress = no_progress,
        is_wanted: Callable[[], bool] = lambda: True,
    ) -> Answer | None:
        """Call it with the arguments and a `progress`. None if its answer is no longer wanted."""
        async with self._places:
            if not is_wanted():
                return None
            self._idle = [process for process in self._idle if process.returncode is None]
            process = self._idle.pop() if self._idle else await self._started()
            _send(process, (function, arguments))
            reply = asyncio.create_task(_reply(process, progress))
            # As the server stops, nobody is left to hear that the worker has ended.
            reply.add_done_callback(lambda task: task.cancelled() or task.exception())
            while is_wanted() and not reply.done():
                await asyncio.wait([reply], timeout=_SECONDS_BETWEEN_LOOKS)
            if not reply.done():
                _send(process, worker.STOP)
                await asyncio.wait([reply], timeout=_SECONDS_TO_STOP)
            is_sound = reply.done() and reply.exception() is None
            if is_sound and len(self._idle) < self._most_idle:
                self._idle.append(process)
            else:
                reply.cancel()
                await self._end(process)
            if not is_wanted():
                return None
            if not is_sound:
                raise SolveError("the solver's process has ended, perhaps for lack of memory.")
            return reply.result()

    async def _started(self) -> Process:
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", worker.__name__, str(self._niceness)),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            # What a killed worker leaves behind then goes when the server stops.
            env={"OMP_NUM_THREADS": "1"} | os.environ | {"TMPDIR": str(self._folder)},
        )
        self._all.add(process)
        return process

    async def _end(self, process: Process) -> None:
        with suppress(ProcessLookupError):
            process.kill()
        self._all.discard(process)
        await process.wait()

    async def close(self) -> None:
        await asyncio.gather(*map(self._end, list(self._all)))


def _send(process: Process, message: Any) -> None:
    assert process.stdin is not None
    process.stdin.write(worker.framed(message))


async def _reply(process: Process, progress: Progress) -> Any:
    assert process.stdout is not None
    while True:
        length = int.from_bytes(await process.stdout.readexactly(worker.LENGTH_BYTES))
        kind, content = pickle.loads(await process.stdout.readexactly(length))
        if kind == worker.FINISHED:
            return content
        progress(*content)
