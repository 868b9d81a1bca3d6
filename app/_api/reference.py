"""What a case file may hold: an example to start from, its schema, and the names that it knows."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib import resources
from typing import Any

from thermoprobe.core.case import Choice
from thermoprobe.core.case.schema import case_schema
from thermoprobe.core.columns import Column
from thermoprobe.core.display import View
from thermoprobe.core.errors import blaming
from thermoprobe.core.notes import warning_registry
from thermoprobe.formats.result import TabularResult
from thermoprobe.physics.correlations.catalogue import CORRELATIONS
from thermoprobe.physics.fluids.choice import fluid_names
from thermoprobe.physics.materials.library import material_named, material_names
from thermoprobe.probes.registry import KINDS


def init(kind: str) -> str:
    """The text of a commented case file to start from.

    Args:
        kind: The kind of probe.

    Examples:
        >>> "[probe]" in tp.init("well")
        True
    """
    with blaming("kind"):
        name = Choice([name for name, each in KINDS.items() if each.has_example]).read(kind)
    return resources.files("thermoprobe.examples").joinpath(f"{name}.toml").read_text("utf-8")


def schema() -> dict[str, Any]:
    """The case file's JSON Schema, for editors and forms.

    Examples:
        >>> tp.schema()["required"]
        ['probe']
    """
    return case_schema()


@dataclass(frozen=True, repr=False, eq=False)
class Listing(TabularResult):
    """The names that can be used. Each entry has its `name`, and some texts about it.

    Attributes:
        subject: What is listed, such as "materials".
        entries: One for each name: its texts, by the heading of their column.
        names: The name of each entry.
    """

    subject: str
    entries: tuple[Mapping[str, str], ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(entry["name"] for entry in self.entries)

    def _columns(self) -> Sequence[Column]:
        return [Column(key, [entry[key] for entry in self.entries]) for key in self.entries[0]]

    def _view(self) -> View:
        header = tuple(self.entries[0])
        return View([tuple(entry.values()) for entry in self.entries], header, labels=len(header))


def _materials() -> Iterator[dict[str, str]]:
    for name, aliases in material_names().items():
        limit = f"{material_named(name).highest_temperature:g} K"
        yield {"name": name, "limit": limit, "aliases": ", ".join(aliases)}


def _correlations() -> Iterator[dict[str, str]]:
    for name, record in CORRELATIONS.items():
        shape = record.shape + ", natural" * record.natural
        yield {"name": name, "shape": shape, "formula": record.nusselt.__doc__ or ""}


_SUBJECTS: dict[str, Callable[[], Iterable[dict[str, str]]]] = {
    "fluids": lambda: ({"name": name, "key": key} for name, key in fluid_names()),
    "materials": _materials,
    "correlations": _correlations,
    "warnings": lambda: (
        {"name": code, "meaning": about["meaning"], "remedy": about["remedy"]}
        for code, about in warning_registry().items()
    ),
}


def list(subject: str) -> Listing:
    """The names that a case can use, or the codes of all warnings.

    Args:
        subject: "fluids", "materials", "correlations" or "warnings".

    Examples:
        >>> "AISI 316" in tp.list("materials").names
        True
    """
    with blaming("subject"):
        subject = Choice(_SUBJECTS).read(subject)
    return Listing(subject, tuple(_SUBJECTS[subject]()))
