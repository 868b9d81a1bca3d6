"""`serve`: the page in the browser."""

import subprocess
import sys
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from numbers import Integral

from thermoprobe.core.errors import SolveError, invalid

_SECONDS_TO_STOP = 10


def serve(port: int | None = None, *, browser: bool = True) -> None:
    """Serve the page on this computer alone, print its address, and return at Ctrl+C.

    Args:
        port: The port to listen on, or 0 for any that is free. The default is 8640 if it is free.
        browser: Whether to open the page in the default browser.

    Examples:
        >>> tp.serve()  # doctest: +SKIP
        The page is at http://127.0.0.1:8640. Press Ctrl+C to stop it.
        >>> tp.serve(port=70000)
        Traceback (most recent call last):
        thermoprobe.core.errors.InputError: port: 70000 does not fit. Give 0 to 65535.
    """
    serve_announced(port, browser, announce)


def announce(address: str) -> None:
    print(f"The page is at {address}. Press Ctrl+C to stop it.", flush=True)


def serve_announced(port: int | None, browser: bool, on_ready: Callable[[str], None]) -> None:
    """The server gets a process of its own, as its framework takes one over for good."""
    if port is not None and not (isinstance(port, Integral) and 0 <= port <= 65535):
        raise invalid("port", f"{port!r} does not fit. Give 0 to 65535.")
    command = [sys.executable, "-P", "-m", "thermoprobe._page", *[str(port)] * (port is not None)]
    # It stops when its input closes, so it never outlives this process.
    pipe = subprocess.PIPE
    server = subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, start_new_session=True)
    assert server.stdout is not None
    try:
        with suppress(KeyboardInterrupt):
            answer = server.stdout.readline().strip()
            if answer and not answer.startswith("http://"):
                raise invalid("port", answer)
            if answer:
                on_ready(answer)
            if answer and browser:
                webbrowser.open(answer)
            if server.wait():
                raise SolveError("the page's server has stopped. Its own message is above.")
    finally:
        try:
            server.communicate(timeout=_SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            server.kill()
