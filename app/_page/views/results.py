"""What every view of a result has: its state, its links and its words for a fault."""

from nicegui import ui

from thermoprobe._page.case import fields
from thermoprobe._page.case.entries import Entries
from thermoprobe._page.remedies import in_page_words
from thermoprobe._page.session import Run
from thermoprobe._page.tasks.order import Fault
from thermoprobe._page.views.controls import with_props
from thermoprobe.core.case import keys
from thermoprobe.formats.report.wording import capital


def set_state(element: ui.element, is_current: bool, tone: str | None = None) -> None:
    """What no longer matches the inputs is faded. Without a tone, the last one stays."""
    wanted = {"data-state": "current" if is_current else "stale"}
    wanted |= {} if tone is None else {"data-tone": tone}
    if wanted.items() - element.props.items():
        element.props.update(wanted)


def download_links(run: Run) -> None:
    for label, name in run.outcome.files.items() if run.outcome else ():
        with_props(ui.link(label, run.address_of(name)), download=name).classes("download")


def in_words(fault: Fault, entries: Entries) -> str:
    """With the field's label in place of the key."""
    is_known = fault.key in entries or fault.key in keys.known_keys()
    if is_known and fault.names_its_key:
        return f"{fields.full_label_of(fault.key)}: {fault.reason}"
    return capital(in_page_words(fault.message))
