"""Which fields a form has, in which sections and with which labels, from the keys' records."""

import re

from thermoprobe._page.case.entries import (
    KIND,
    MODEL,
    POINT,
    UNCERTAINTY,
    Entries,
    is_needed,
    record_for,
    section_of,
    split_point,
)
from thermoprobe._page.remedies import in_page_words
from thermoprobe.core.case import Key, keys
from thermoprobe.core.case.common_keys import COMMON_KEYS
from thermoprobe.core.case.inputs import describe
from thermoprobe.core.case.key import Table
from thermoprobe.core.case.review_keys import MOST_OPERATING_POINTS, REVIEW_TABLES
from thermoprobe.core.case.spreads import OTHER
from thermoprobe.formats.report.wording import capital, spoken, typeset, words_for

_TITLES = {POINT: "operating point", "sheet": "data sheet", "field": "field from CFD"}
_USUAL_LINES = ("cold junction", "data system", "drift")
_ROW = re.compile(r"\.\d+")


def sections_of(entries: Entries) -> dict[str, list[str]]:
    """The probe and the flow come first, then the parts of this kind, and last the review."""
    common = [key.name for key in COMMON_KEYS if "." not in key.name]
    own = [name for name in keys.records() if "." not in name and name not in common]
    last = [*REVIEW_TABLES, UNCERTAINTY, MODEL]
    order = list(
        dict.fromkeys(["probe", "flow", *own, *(name for name in common if name not in last)])
    )
    order += last
    sections: dict[str, list[str]] = {}
    for name in entries:
        sections.setdefault(section_of(name), []).append(name)

    def place(section: str) -> tuple[int, int]:
        table, _, row = section.partition(".")
        return order.index(table), int(row or 0)

    return {section: sections[section] for section in sorted(sections, key=place)}


def title_of(section: str) -> str:
    table, _, row = section.partition(".")
    return capital(f"{_TITLES.get(table, table)} {row}".strip())


def label_of(name: str) -> str:
    """Within its section."""
    prefix, key = split_point(name)
    if key.startswith(f"{UNCERTAINTY}."):
        return capital(words_for(key.partition(".")[2].removeprefix(OTHER)))
    if prefix:
        return capital(words_for(key))
    rest = key.removeprefix(section_of(key)).lstrip(".") or key
    return capital(spoken(rest.removesuffix(".name")))


def full_label_of(name: str) -> str:
    is_table = section_of(name) == name
    return title_of(name) if is_table else f"{title_of(section_of(name))}: {label_of(name)}"


def help_of(name: str) -> str:
    return in_page_words(record_for(name).help)


def default_of(name: str) -> str:
    """What holds while the field is empty."""
    record = record_for(name)
    if split_point(name)[0] or is_needed(name) or record.is_required:
        return ""
    default = "" if record.default is None else describe(name, record.default)
    return typeset(record.otherwise.replace("`", "") or default)


def is_field(record: Key) -> bool:
    return not isinstance(record.holds, Table) or record.holds.may_be_name


def suits(name: str, kind: str) -> bool:
    """Whether a probe of this kind may have the entry."""
    key = split_point(name)[1]
    key = key.removeprefix(f"{UNCERTAINTY}.")
    parts = key.split(".")
    within = (".".join(parts[:end]) for end in range(1, len(parts) + 1))
    return all(
        kind in keys.kinds_of(keys.known_keys()[k]) for k in within if k in keys.known_keys()
    )


def is_removable(section: str) -> bool:
    is_row = "." in section
    return is_row or section == UNCERTAINTY or _is_optional(keys.records()[section].holds)


def _is_optional(holds: object) -> bool:
    return isinstance(holds, Table) and holds.is_optional


def further_sections(entries: Entries) -> list[str]:
    """The optional tables that the case lacks, and the next row of each list of tables."""
    shown, found = sections_of(entries), []
    for table, record in keys.records().items():
        if "." in table or not suits(table, entries[KIND]):
            continue
        most = MOST_OPERATING_POINTS if table == POINT else keys.most_rows(table)
        rows = (f"{table}.{row}" for row in range(1, most + 1))
        names = rows if most else [table] * _is_optional(record.holds)
        found += [name for name in names if name not in shown][:1]
    return found


def further_fields(entries: Entries, section: str = "") -> list[str]:
    """The entries that can be added to one section, or else to any that needs no adding itself."""
    if section.startswith(f"{POINT}."):
        own = (n for n in (*entries, *further_fields(entries)) if n not in (KIND, MODEL))
        fit = (n for n in own if section_of(n).partition(".")[0] not in (POINT, "sheet"))
        return [name for key in fit if (name := f"{section}.{key}") not in entries]
    closed = {name.partition(".")[0] for name in further_sections(entries)}
    shown = sections_of(entries)
    known = [
        key
        for key, record in keys.known_keys().items()
        if is_field(record) and "." in key and suits(key, entries[KIND])
        if section_of(key) in shown or key.partition(".")[0] not in closed
        if section_of(key) in shown or not keys.most_rows(key.partition(".")[0])
    ]
    numbers = [n for n in varied_keys(entries) if section_of(n) not in REVIEW_TABLES]
    lines = [*numbers, *(OTHER + line for line in _USUAL_LINES)]
    names = [*known, *(f"{UNCERTAINTY}.{line}" for line in lines)]
    # The properties of a material are many, and rarely given.
    names.sort(key=lambda name: _ROW.sub("", name).removesuffix(".name").count(".") > 1)
    return [name for name in names if name not in entries and section in ("", section_of(name))]


def varied_keys(entries: Entries) -> list[str]:
    """The numbers in the form that a study may vary."""
    return [
        name
        for name in entries
        if name in keys.known_keys() and record_for(name).quantity
        if section_of(name) not in REVIEW_TABLES
    ]


def alternatives_of(name: str) -> list[str]:
    """The other ways to give what this entry gives."""
    prefix, key = split_point(name)
    table = key.rpartition(".")[0]
    outer = keys.known_keys().get(table)
    leader = table if outer and isinstance(outer.holds, Table) and outer.holds.may_be_name else key
    group = next((group for group in keys.alternatives() if leader in group), ())
    others = [other for other in group if other != key and is_field(keys.records()[other])]
    if isinstance(holds := record_for(name).holds, Table) and holds.may_be_name:
        others.append(f"{key}.{next(iter(keys.members_of(key, holds)))}")
    return [prefix + other for other in others]


def field_for(key: str, entries: Entries) -> str | None:
    """The entry beside which a message about this key belongs."""
    if key in entries:
        return key
    within = [name for name in entries if name.startswith(f"{key}.")] if "." in key else []
    outer = [name for name in entries if key.startswith(f"{name}.")]
    rivals = [name for name in entries if key in alternatives_of(name)]
    material = [name for name in (f"{key.rpartition('.')[0]}.name",) if name in entries]
    material = [] if section_of(key) == key.rpartition(".")[0] else material
    return next(iter([*within, *outer, *rivals, *material]), None)
