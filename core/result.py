"""What every result has: its warnings, its provenance, and its forms as text, HTML and JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, ClassVar, TypeVar

import numpy as np

from thermoprobe.core.display import View, in_unit, warning_lines
from thermoprobe.core.notes import UNCHECKED_STRENGTH, CaseWarning, Notes
from thermoprobe.core.units import KELVIN, Unit

_LIBRARIES = ("thermoprobe", "numpy", "scipy", "cantera", "CoolProp")
_version = cache(metadata.version)


def versions_with(*libraries: str) -> dict[str, str]:
    return {library: _version(library) for library in (*_LIBRARIES, *libraries)}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class BaseResult:
    """The base of all results.

    Attributes:
        warnings: Each has a `code`, the `key` that it concerns, and a `message`.
        defaults: What was assumed, by key.
        sources: The publications behind the correlations and the data that were used.
        versions: Those of thermoprobe and of the libraries that decide its numbers.
        format_version: The version of the format in which the result is stored.
    """

    format_version: ClassVar[int] = 1
    # The properties that the JSON has beside the public fields, and the fields that it lacks.
    _DERIVED: ClassVar[tuple[str, ...]] = ()
    _OMITTED: ClassVar[tuple[str, ...]] = ()

    warnings: tuple[CaseWarning, ...] = ()
    defaults: Mapping[str, str] = field(default_factory=dict)
    sources: tuple[str, ...] = ()
    versions: Mapping[str, str] = field(default_factory=versions_with)
    # That in which people are shown temperatures.
    _unit: Unit = KELVIN

    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it."""
        stored = sorted(fields(self), key=lambda each: bool(each.kw_only))
        names = ("format_version", *self._DERIVED, *(each.name for each in stored))
        return {n: plain(getattr(self, n)) for n in names if n[0] != "_" and n not in self._OMITTED}

    def _view(self) -> View:
        raise NotImplementedError

    def _whole_view(self) -> View:
        view = self._view()
        return replace(view, after=[*view.after, *unchecked_lines(self.defaults)])

    def _shown_warnings(self) -> list[CaseWarning]:
        return in_unit(self.warnings, self._unit)

    def __str__(self) -> str:
        return self._whole_view().text()

    def __repr__(self) -> str:
        return "\n".join([str(self), *warning_lines(self._shown_warnings())])

    def _repr_html_(self) -> str:
        return self._whole_view().html(self._shown_warnings())


AnyResult = TypeVar("AnyResult", bound=BaseResult)


def unchecked_lines(defaults: Mapping[str, str]) -> list[str]:
    return [f"Strength is {defaults[UNCHECKED_STRENGTH]}"] if UNCHECKED_STRENGTH in defaults else []


def strength_checked(result: AnyResult) -> AnyResult:
    """For a study that has checked the strength: the result, no longer saying that it has not."""
    kept = {key: text for key, text in result.defaults.items() if key != UNCHECKED_STRENGTH}
    return replace(result, defaults=kept)


def notes_of(result: BaseResult) -> Notes:
    return Notes(list(result.warnings), dict(result.defaults), list(result.sources))


def plain(value: Any) -> Any:
    """The value in JSON's own types, with null for a number that is not finite."""
    if isinstance(value, CaseWarning):
        return {"code": value.code, "key": value.key, "message": value.message}
    if hasattr(value, "to_dict"):
        return plain(value.to_dict())
    if is_dataclass(value):
        return {name: plain(item) for name, item in vars(value).items() if name[0] != "_"}
    if isinstance(value, Path):
        return str(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not np.isfinite(value) else value
