"""A process that runs the page's tasks, one at a time. Run as a program; workers.py starts it."""

import os
import pickle
import queue
import sys
import threading
import time
from typing import IO, Any

# From the server comes a call, or this.
STOP = "stop"
# To the server go pairs of one of these and its content.
PROGRESS, FINISHED = "progress", "finished"
LENGTH_BYTES = 8
_SECONDS_BETWEEN_REPORTS = 0.05


class _Stopped(BaseException):
    """Like an interrupt, it passes the handlers that flag a failed point."""


def framed(message: Any) -> bytes:
    content = pickle.dumps(message)
    return len(content).to_bytes(LENGTH_BYTES) + content


def _listen(source: IO[bytes], calls: "queue.Queue[Any]", stop: threading.Event) -> None:
    while length := source.read(LENGTH_BYTES):
        content = source.read(int.from_bytes(length))
        if content == pickle.dumps(STOP):
            stop.set()
        else:
            stop.clear()
            calls.put(content)
    os._exit(0)


def main() -> None:
    # The solvers' libraries print, and must not do so into the pipe to the server.
    source, target = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if hasattr(os, "nice"):
        os.nice(int(sys.argv[1]))
    calls: queue.Queue[bytes] = queue.Queue()
    stop, reported = threading.Event(), ("", 0.0)
    threading.Thread(target=_listen, args=(source, calls, stop), daemon=True).start()

    def send(*message: Any) -> None:
        target.write(framed(message))
        target.flush()

    def progress(text: str, done: float | None) -> None:
        nonlocal reported
        if stop.is_set():
            raise _Stopped
        stage, now = text.partition(":")[0], time.monotonic()
        if stage != reported[0] or now > reported[1] + _SECONDS_BETWEEN_REPORTS:
            reported = (stage, now)
            send(PROGRESS, (text, done))

    while True:
        function, arguments = pickle.loads(calls.get())
        try:
            send(FINISHED, function(*arguments, progress))
        except _Stopped:
            send(FINISHED, None)


if __name__ == "__main__":
    main()
