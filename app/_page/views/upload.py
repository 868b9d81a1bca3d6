"""The button that takes a file."""

import asyncio
import inspect
import secrets
from collections.abc import Awaitable, Callable, Sequence
from typing import Any

from nicegui import events, ui

from thermoprobe._page import uploads
from thermoprobe._page.session import Session
from thermoprobe._page.views.controls import Messages, with_props
from thermoprobe.core.errors import InputError


def file_button(
    label: str, largest: int, too_large: str, receive: Callable[[Any], Awaitable[None]]
) -> ui.upload:
    """`receive` gets NiceGUI's file, and may refuse it with an InputError."""

    async def received(event: events.UploadEventArguments) -> None:
        upload.reset()
        messages.show([])
        try:
            if event.file.size() > largest:
                raise InputError(too_large)
            await receive(event.file)
        except (InputError, OSError) as error:
            messages.show([("error", f"“{event.file.name[:80]}” was not taken: {error}")])

    upload: ui.upload = ui.upload(
        label=label,
        auto_upload=True,
        max_file_size=largest,
        on_upload=received,
        on_rejected=lambda: messages.show([("error", too_large)]),
    )
    messages: Messages = Messages()
    return upload.props("flat hide-upload-btn").classes("upload")


def upload_button(
    label: str, session: Session, suffixes: Sequence[str], on_saved: Callable[[str], Any]
) -> None:
    """It keeps the file among the tab's uploads, and tells its name."""

    async def save(file: Any) -> None:
        place = uploads.place_for(file.name, session.uploads, suffixes)
        # It takes its name only once it has passed the check.
        scratch = session.folder / secrets.token_hex(8)
        try:
            await file.save(scratch)
            await asyncio.to_thread(uploads.check_stands_alone, scratch, place.suffix)
            scratch.replace(place)
        finally:
            scratch.unlink(missing_ok=True)
        session.upload_count += 1
        if inspect.isawaitable(answer := on_saved(place.name)):
            await answer

    made = file_button(label, uploads.LARGEST_UPLOAD, uploads.TOO_LARGE, save)
    hint = f"Up to {uploads.LARGEST_UPLOAD // 10**6} MB: {', '.join(suffixes)}"
    with_props(made, title=hint)
