"""What the tasks share in showing a result."""

import json
import zipfile
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from thermoprobe._page.remedies import in_page_words
from thermoprobe._page.tasks.order import Fault, Order
from thermoprobe.core.result import BaseResult, plain
from thermoprobe.formats.folder import RESULT
from thermoprobe.formats.report.blocks import Beside, Block, Drawing, Lines, Section, Table
from thermoprobe.formats.report.page import fragment_of
from thermoprobe.formats.report.wording import UserUnits
from thermoprobe.models.result import Result
from thermoprobe.studies.steady.report import summary_of

MAIN = "main"
MOST_ROWS_SHOWN = 300
JSON_LABEL = "Numbers (JSON)"


def main_html(sections: Iterable[Section]) -> dict[str, str]:
    """Without a drawing, which has its own place on the screen."""
    kept = [s for s in sections if not any(isinstance(block, Drawing) for block in s.blocks)]
    return {MAIN: markup_of(kept)}


def markup_of(sections: Iterable[Section]) -> str:
    def for_the_page(block: Block) -> Block:
        if isinstance(block, Table) and len(block.rows) > MOST_ROWS_SHOWN:
            more = f"The downloads have all {len(block.rows):,} rows."
            return replace(block, rows=[*block.rows[:MOST_ROWS_SHOWN], [more]])
        if isinstance(block, Lines):
            return replace(block, texts=[in_page_words(text) for text in block.texts])
        return block

    return fragment_of([replace(s, blocks=list(map(for_the_page, s.blocks))) for s in sections])


def answer_blocks(result: Result, user: UserUnits) -> tuple[str, Beside, Lines]:
    """The headline, the figures beside the causes of the error, and any remarks."""
    headline, figures, errors, remarks = summary_of(result, user)
    charted = {"error", *(cause.replace("_", "-") for cause in result.budget)}
    rows = [row for row in figures.rows if str(row[0]).strip().lower() not in charted]
    headline += f", error {errors.bars[-1][-1]}"
    return headline, Beside([replace(figures, rows=rows), errors]), remarks


def warnings_of(result: BaseResult, user: UserUnits) -> list[Fault]:
    return [Fault(each.key, user.prose(each.message)) for each in result._shown_warnings()]


def json_file(result: BaseResult, order: Order) -> dict[str, str]:
    order.target(RESULT).write_text(json.dumps(plain(result), indent=2), encoding="utf-8")
    return {JSON_LABEL: RESULT}


def zipped(files: Iterable[Path], archive: Path) -> str:
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as target:
        for file in files:
            target.write(file, file.name)
    return archive.name
