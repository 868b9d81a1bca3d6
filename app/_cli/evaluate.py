"""The command for a design review."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

import thermoprobe as tp
from thermoprobe._cli import common

_Take = Annotated[
    list[str] | None,
    Option(
        metavar="KEY=COLUMN", help="The list's column for a key or the tag. It may be repeated."
    ),
]


def evaluate(
    case: common.CaseFile,
    list: Annotated[
        Path | None,
        Option("--list", metavar="FILE", help="An instrument list in CSV or xlsx, a tag a row."),
    ] = None,
    take: _Take = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="A folder for the data sheets and the results.")
    ] = None,
    uncertainty: Annotated[
        bool | None,
        Option(
            "--uncertainty/--no-uncertainty",
            help="Whether to run it where no requirement needs it. By default, not for a list.",
        ),
    ] = None,
    seed: common.Seed = 0,
    decimal: common.Decimal = None,
    encoding: Annotated[
        str | None, Option(help="The list's encoding, like cp1251, if it is misread.")
    ] = None,
    sheet: Annotated[str | None, Option(help="The worksheet; else the first with tags.")] = None,
    settings: common.Settings = None,
    model: common.ModelName = None,
    tolerance: common.Tolerance = "0.1 K",
    as_json: common.AsJson = False,
    **resources: Any,
) -> None:
    """Whether a design meets its [requirement], what would help most, and its data sheet."""
    options = dict(locals())
    options["take"] = dict(common.split_setting(text, "--take") for text in take or ())
    common.answer(tp.evaluate, options)
