"""The command that opens the page."""

import json
from typing import Annotated

from typer import Option


def serve(
    port: Annotated[
        int | None, Option(metavar="N", help="The port. By default 8640, if it is free.")
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    as_json: Annotated[bool, Option("--json", help="Print the address as JSON.")] = False,
) -> None:
    """Open the page in the browser. It is served to this computer alone."""
    from thermoprobe._api.serve import announce, serve_announced

    def print_json(address: str) -> None:
        print(json.dumps({"address": address}), flush=True)

    serve_announced(port, not no_browser, print_json if as_json else announce)
