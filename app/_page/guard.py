"""Lets only this page's own requests through to the application."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from thermoprobe._page.uploads import LARGEST_UPLOAD, TOO_LARGE

# Any other name would be a site that has pointed its own name at this computer.
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d{1,5})?")
_FORM_OVERHEAD = 100_000
# Vue compiles its templates in the browser, and so needs the two "unsafe" sources.
_POLICY = (
    "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'; "
    "frame-ancestors 'none'; form-action 'none'; base-uri 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    def __init__(self, application: ASGIApp) -> None:
        self.application = application

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = None if scope["type"] == "lifespan" else _refusal(Headers(scope=scope))
        if refusal is None:
            await self.application(scope, receive, send_guarded)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await refusal(scope, receive, send_guarded)


def _refusal(headers: Headers) -> PlainTextResponse | None:
    host = headers.get("host", "")
    is_own = (
        _OWN_HOST.fullmatch(host)
        and headers.get("origin", f"http://{host}") == f"http://{host}"
        and headers.get("sec-fetch-site", "none") in ("none", "same-origin")
    )
    if not is_own:
        message = "thermoprobe answers only its own page. Type its address into the browser."
        return PlainTextResponse(message, 403)
    if "transfer-encoding" in headers:
        return PlainTextResponse("A request must state its length.", 411)
    if int(headers.get("content-length", 0)) > LARGEST_UPLOAD + _FORM_OVERHEAD:
        return PlainTextResponse(TOO_LARGE, 413)
    return None
