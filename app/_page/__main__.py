"""The server's process. Its first line of output is the page's address, or why there is none."""

import os
import socket
import sys
import tempfile
from pathlib import Path

LOOPBACK, USUAL_PORT = "127.0.0.1", 8640


def listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return listening(0)
        print(f"{port} cannot be used ({os.strerror(error.errno or 0)}). Give another.")
        sys.exit(2)


def main() -> None:
    listener = listening(int(sys.argv[1]) if sys.argv[1:] else None)
    with tempfile.TemporaryDirectory(prefix="thermoprobe-", ignore_cleanup_errors=True) as folder:
        # NiceGUI reads this as it is imported, and would otherwise write to the user's folder.
        os.environ["NICEGUI_STORAGE_PATH"] = folder
        from thermoprobe._page.server import run

        run(listener, Path(folder))


if __name__ == "__main__":
    main()
