"""The web application: the page, its downloads, and their start and end."""

import asyncio
import os
import socket
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import uvicorn
from fastapi import FastAPI, HTTPException
from fastapi.responses import FileResponse
from nicegui import ui

from thermoprobe._page.guard import Guard
from thermoprobe._page.session import DOWNLOADS, Sessions
from thermoprobe._page.views.screen import show_screen

# A tab in the background may be slow to answer the server's heartbeat.
_SECONDS_TO_RECONNECT = 30.0


def run(listener: socket.socket, folder: Path) -> None:
    """Serve until the standard input closes. Uploads and results are kept in `folder`."""
    sessions = Sessions(folder)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        sessions.start()
        print("http://{}:{}".format(*listener.getsockname()), flush=True)
        # Nobody reads that pipe from here on.
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        yield
        await sessions.close()

    application = FastAPI(lifespan=lifespan, openapi_url=None)

    @application.get(DOWNLOADS + "/{token}/{name}")
    def download(token: str, name: str) -> FileResponse:
        if (file := sessions.offered(token, name)) is None:
            raise HTTPException(404, "This result has been replaced by a newer one.")
        return FileResponse(file, filename=name)

    @ui.page("/", response_timeout=60)
    async def page() -> None:
        await show_screen(sessions)

    ui.run_with(
        application,
        title="thermoprobe",
        favicon="🌡",
        language="en-GB",
        tailwind=False,
        binding_refresh_interval=None,
        reconnect_timeout=_SECONDS_TO_RECONNECT,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    settings = uvicorn.Config(
        Guard(application), log_level="warning", proxy_headers=False, timeout_graceful_shutdown=1
    )
    server = uvicorn.Server(settings)

    def stop_with_parent() -> None:
        while os.read(sys.stdin.fileno(), 1024):
            pass
        server.should_exit = True

    threading.Thread(target=stop_with_parent, daemon=True).start()
    asyncio.run(server.serve([listener]))
