"""The `thermoprobe` command, and its exit status."""

import gc
import io
import os
import sys

import typer

import thermoprobe
from thermoprobe._cli import correct, evaluate, files, readings, reference, serve, strength, studies
from thermoprobe._cli.common import with_resources
from thermoprobe.core.errors import InputError, SolveError
from thermoprobe.core.ranks import is_first_rank

COMMANDS = (
    *(serve.serve, reference.init, readings.solve, correct.correct, readings.response),
    *(readings.traverse, readings.combine, readings.rescale),
    *(studies.compare, studies.sweep, studies.size, studies.table, files.export, studies.fit),
    *(strength.strength, evaluate.evaluate, files.mesh, files.nastran),
    *(reference.schema, reference.list_names, reference.validate, reference.doctor),
)

_INTERRUPTED = 130
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def application(asked: str = "") -> typer.Typer:
    app = typer.Typer(
        help="What a temperature probe reads in a flow, and what the fluid's temperature is.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )

    @app.callback(invoke_without_command=True)
    def options(version: bool = typer.Option(False, "--version", help="Show the version.")) -> None:
        if version:
            print(thermoprobe.__version__)
            raise typer.Exit

    commands = {command.__name__.partition("_")[0]: command for command in COMMANDS}
    # Building only the command that is asked for keeps the start quick.
    for name in [asked] if asked in commands else commands:
        app.command(name)(with_resources(commands[name]))
    return app


def run(arguments: list[str]) -> int:
    try:
        application(*arguments[:1])(arguments, prog_name="thermoprobe")
    except SystemExit as stop:
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except InputError as error:
        return _fail(str(error), 2)
    except (SolveError, OSError) as error:
        return _fail(str(error), 1)
    except Exception as error:
        if os.environ.get("THERMOPROBE_DEBUG"):
            raise
        return _fail(f"{error!r}. This is a bug; THERMOPROBE_DEBUG=1 shows where.", 1)
    return 0


def _fail(message: str, status: int) -> int:
    if is_first_rank():
        print(f"Error: {message}", file=sys.stderr)
    return status


def main() -> None:
    # Imports make many objects and no garbage. Searching them, as they come and again at the
    # exit, would take a fifth of a short run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A pipe on Windows has a code page, which may lack a letter of a name or a unit.
        sys.stdout.reconfigure(errors="backslashreplace")
    status = run(sys.argv[1:])
    gc.freeze()
    sys.exit(status)
