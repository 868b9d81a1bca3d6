"""The options that commands share, and how they show their results."""

import inspect
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from inspect import Parameter
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from thermoprobe.core.case import Case, keys, read_case
from thermoprobe.core.case.case import length_unit, read_changed
from thermoprobe.core.case.document import setting_value
from thermoprobe.core.display import lengths_in, warning_lines
from thermoprobe.core.errors import InputError
from thermoprobe.core.progress import Progress, no_progress
from thermoprobe.core.ranks import is_first_rank
from thermoprobe.core.result import BaseResult, plain

CaseFile = Annotated[Path, Argument(metavar="CASE", help="The case file, in TOML.")]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Change a key of the case. It may be repeated."),
]
ModelName = Annotated[
    str | None, Option("--model", metavar="formula|1d|3d|flow", help="The model.")
]
AsJson = Annotated[bool, Option("--json", help="Print one JSON object, in SI.")]
Tolerance = Annotated[str, Option(help="The mesh error that the 3D model may leave.")]
WithUncertainty = Annotated[
    bool, Option("--uncertainty", help="Add the uncertainty and its budget.")
]
Decimal = Annotated[
    str | None, Option(metavar="point|comma", help="The decimal mark, if a file leaves it open.")
]
Step = Annotated[
    str | None,
    Option(help='For response times: a step in the fluid from the steady state, like "10 K".'),
]
BudgetFile = Annotated[
    Path | None, Option(metavar="FILE", help="Write the uncertainty's budget, as .xlsx or .csv.")
]
Seed = Annotated[int, Option(min=0, help="The seed of the draws for --uncertainty.")]

_RESOURCES = {
    "scheduler": (str, Option(metavar="ADDRESS", help="A running Dask scheduler to use.")),
    "workers": (int, Option(help="The most local workers; 0 solves in this process.")),
    "cache": (Path, Option(metavar="DIR", help="The folder for finished points.")),
    "no_cache": (bool, Option("--no-cache", help="Neither read nor keep finished points.")),
}


def with_resources(command: Any) -> Any:
    """A command that takes `**resources` gets the options that say where many runs go."""
    parameters = dict(inspect.signature(command).parameters)
    for name, (kind, option) in _RESOURCES.items() if parameters.pop("resources", 0) else ():
        command.__annotations__[name] = hint = Annotated[kind | None, option]
        parameters[name] = Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=hint)
    command.__signature__ = inspect.Signature([*parameters.values()])
    return command


def split_setting(text: str, option: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"{option} {text[:60]!r}: write it as KEY=VALUE, in quotes.")
    return key.strip(), value.strip()


def changes_of(settings: list[str] | None) -> dict[str, Any]:
    pairs = (split_setting(text, "--set") for text in settings or [])
    return {key: setting_value(value) for key, value in pairs}


@contextmanager
def opened_case(path: Path, changes: dict[str, Any]) -> Iterator[Case]:
    """The case with its --set changes. Within the block, a fault in a key names the file."""
    try:
        case = read_changed(path, changes) if changes else read_case(path)
    except InputError as error:
        if not changes:
            raise
        raise InputError(f"{_origin(error, path, changes)} {error}", key=error.key) from None
    try:
        yield case
    except InputError as error:
        table, dot, _ = error.key.partition(".")
        if not (dot and table in keys.records() and str(error).startswith(error.key)):
            raise
        message = lengths_in(str(error), length_unit(case, error.key))
        raise InputError(f"{'--set' if error.key in changes else f'{path}:'} {message}") from None


def _origin(error: InputError, path: Path, changes: dict[str, Any]) -> str:
    """The changes are at fault if they name the key, or if the file is sound without them."""
    try:
        read_case(path)
    except InputError:
        return "--set" if error.key in changes else f"{path}:"
    return "--set"


def answer(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    """Call a public function with a command's options, named alike, and show the result."""
    options = dict(options)
    options |= options.pop("resources", {})
    as_json, changes = options.pop("as_json"), changes_of(options.pop("settings", None))
    options |= {"cache": False} if options.pop("no_cache", False) else {}
    if paths := options.get("cases"):
        options["cases"] = []
        for path in paths:
            with opened_case(path, changes) as case:
                options["cases"].append(case)
    with ExitStack() as stack:
        for name in filter(options.get, ("second", "case")):
            options[name] = stack.enter_context(opened_case(options[name], changes))
        if "progress" in inspect.signature(function).parameters:
            options["progress"] = stack.enter_context(progress_bar())
        result = function(**options)
    show(result, as_json, options.get("case"))
    return result


def show(result: BaseResult, as_json: bool, case: Case | None = None) -> None:
    """The warnings are for people, in the units of the case. Those within the JSON stay in SI."""
    if not is_first_rank():
        return
    warnings = result._shown_warnings()
    if case is not None:
        warnings = [
            replace(each, message=lengths_in(each.message, length_unit(case, each.key)))
            for each in warnings
        ]
    for line in warning_lines(warnings):
        print(line, file=sys.stderr)
    print(json.dumps(plain(result), indent=2) if as_json else result)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """On a terminal's standard error, gone again when the block ends."""
    if not (sys.stderr.isatty() and is_first_rank()):
        yield no_progress
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=1.0)
        yield lambda text, done: bar.update(task, description=text, completed=done)
