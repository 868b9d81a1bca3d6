"""Puts a result on an HTML page that needs no other file: a first page, and the detail behind."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any

from thermoprobe.core.case import Case, keys, path_of
from thermoprobe.core.result import BaseResult
from thermoprobe.formats.report.blocks import Groups, Lines, Section, Tone
from thermoprobe.formats.report.wording import UserUnits, as_typed, capital, spoken, words_for

_FIELDS = ("service", "project", "revision", "author")


@dataclass(frozen=True)
class Page:
    # Such as "Data sheet".
    purpose: str
    headline: str
    first: Sequence[Section]
    detail: Sequence[Section]
    tone: Tone = ""
    is_signed: bool = False


@cache
def _template(name: str) -> Any:
    import jinja2

    loader = jinja2.FunctionLoader(_text_of)
    environment = jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    return environment.get_template(name)


def _text_of(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text(encoding="utf-8")


def fragment_of(sections: Sequence[Section]) -> str:
    """The sections as HTML, for another page that has `fragment_style`."""
    return str(_template("blocks.html.j2").module.sections(sections))


def fragment_style() -> str:
    return _text_of("blocks.css")


def html_of(page: Page, result: BaseResult, case: Case, user: UserUnits) -> str:
    """The title block, the inputs and the sources are added here."""
    about = vars(case.sheet)
    file = path.name if (path := path_of(case)) else ""
    name = (about["tag"] or "").strip() or file or f"{case.probe.kind.capitalize()} probe"
    fields = [(word.capitalize(), about[word] or "") for word in _FIELDS]
    footer = f"{name[:60]}, revision {about['revision'][:20]}" if about["revision"] else name[:60]
    detail = [
        *page.detail,
        Section("Notes", [Lines([about["notes"]])] if about["notes"] else []),
        _inputs(case, result.defaults, user),
        Section("Sources", [Lines(result.sources, "sources")] if result.sources else []),
    ]
    return str(
        _template("page.html.j2").render(
            page=page,
            name=name,
            file=file,
            fields=[(label, text) for label, text in fields if text or page.is_signed],
            # In a style sheet, only its own escapes keep a text from being read as code.
            footer="".join(f"\\{ord(letter):06x}" for letter in footer),
            detail=detail,
            versions=result.versions,
        )
    )


def warnings_section(result: BaseResult, user: UserUnits) -> Section:
    lines = [
        f"{capital(words_for(each.key))}: {user.prose(each.message)} ({each.code})"
        for each in result._shown_warnings()
    ]
    return Section("Warnings", [Lines(lines, "warnings")] if lines else [])


def _given(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, Mapping):
            yield from _given(value, f"{prefix}{name}.")
        elif not prefix and keys.most_rows(name):
            yield from _given({str(n): row for n, row in enumerate(value, 1)}, f"{name}.")
        else:
            yield f"{prefix}{name}", value


def _inputs(case: Case, defaults: Mapping[str, str], user: UserUnits) -> Section:
    document = {name: table for name, table in case.to_dict().items() if name != "sheet"}
    points = document.pop("point", [])
    entries = [(key, as_typed(value), False) for key, value in _given(document)]
    entries += [(key, user.default(key, text), True) for key, text in defaults.items()]
    groups: dict[str, list[tuple[str, str, bool]]] = {}
    for key, text, is_default in entries:
        table, _, rest = key.partition(".")
        if rest[:1].isdigit() and keys.most_rows(table):
            row, _, rest = rest.partition(".")
            table += f" {row}"
        label = capital(spoken(rest or table))
        title = capital(spoken(table)) if rest else "General"
        groups.setdefault(title, []).append((label, text, is_default))
    for point in points:
        changes = as_typed({key: value for key, value in point.items() if key != "name"})
        entry = (str(point.get("name", "")), changes or "the case as it stands", False)
        groups.setdefault("Operating points", []).append(entry)
    legend = Lines(["A value in italics with a star was not given, and is a default."], "small")
    return Section("Inputs and defaults", [Groups(list(groups.items())), legend])
