"""What a task is given and what it gives back. Both pass between processes."""

import os
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from thermoprobe._page.remedies import in_page_words
from thermoprobe.core.case import Case, temperature_unit
from thermoprobe.core.case.case import read_confined
from thermoprobe.core.case.document import Document
from thermoprobe.core.errors import InputError, ProbeError, invalid
from thermoprobe.core.progress import Progress
from thermoprobe.formats.report.blocks import Tone
from thermoprobe.formats.report.wording import UserUnits


@dataclass(frozen=True)
class Order:
    document: Document
    # What was entered beside the case, by name.
    options: Mapping[str, Any]
    uploads: Path
    # The folder for the results. It need not exist yet.
    out: Path

    @property
    def case(self) -> Case:
        return read_confined(self.document, self.uploads)

    def need(self, option: str) -> Any:
        if not (value := self.options.get(option)):
            raise invalid(option, "fill this in.")
        return value

    def uploaded(self, option: str) -> Path:
        name = self.options.get(option)
        if (file := next((f for f in self.uploads.iterdir() if f.name == name), None)) is None:
            raise invalid(option, "upload a file first.")
        return file

    def target(self, name: str) -> Path:
        self.out.mkdir(exist_ok=True)
        return self.out / name


@dataclass(frozen=True)
class Fault:
    # The key of the case or the option that it concerns, if any.
    key: str
    message: str

    @property
    def names_its_key(self) -> bool:
        return self.message.startswith(f"{self.key}: ")

    @property
    def reason(self) -> str:
        """For people, and without the key: its field says that."""
        return in_page_words(self.message.removeprefix(f"{self.key}: "))


@dataclass(frozen=True)
class FileColumn:
    name: str
    # The whole cell of the header.
    label: str
    unit: str
    samples: str
    # What its header says that it gives: a key, the tag, or nothing.
    meaning: str


@dataclass(frozen=True)
class Outcome:
    headline: str = ""
    tone: Tone = ""
    # Markup from the reports' templates, by its place on the screen. They escape all users' text.
    html: Mapping[str, str] = field(default_factory=dict)
    # The name of each file in the order's folder, by the label of its link.
    files: Mapping[str, str] = field(default_factory=dict)
    warnings: Sequence[Fault] = ()
    fault: Fault | None = None
    # Each piece of advice, with the changes that would follow it.
    advice: Sequence[tuple[str, Mapping[str, str]]] = ()
    # Plotly figures to turn round, by name.
    views: Mapping[str, dict[str, Any]] = field(default_factory=dict)
    columns: Sequence[FileColumn] = ()


Task = Callable[[Order, Progress], Outcome]


def attempt(task: Task, order: Order, progress: Progress) -> Outcome:
    try:
        return task(order, progress)
    except (ProbeError, OSError) as error:
        return Outcome(fault=fault_of(error, order))
    except Exception as error:
        traceback.print_exc()
        return Outcome(fault=Fault("", f"{error!r}. This is a bug; the terminal shows where."))


def fault_of(error: Exception, order: Order) -> Fault:
    """In the user's units, and without the server's folders."""
    fault = Fault(getattr(error, "key", ""), str(error))
    message = fault.message
    for folder in (order.uploads, order.out):
        message = message.replace(f"{folder}{os.sep}", "")
    with suppress(InputError):
        message = UserUnits(order.case, temperature_unit(order.case)).prose(message)
    return replace(fault, message=message)
