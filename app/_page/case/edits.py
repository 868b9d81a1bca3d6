"""The changes to a form that are more than a new value: fields and sections that come and go."""

from collections.abc import Iterable, Mapping

from thermoprobe._page.case.entries import (
    KIND,
    MODEL,
    POINT,
    Entries,
    record_for,
    section_of,
    split_point,
)
from thermoprobe._page.case.fields import is_field, suits
from thermoprobe._page.case.jobs import completed, jobs
from thermoprobe.core import units
from thermoprobe.core.case import keys
from thermoprobe.core.case.key import Table
from thermoprobe.core.case.review_keys import REVIEW_TABLES
from thermoprobe.probes.registry import KINDS

# What stays when the probe becomes another kind.
_CONDITIONS = ("flow", "surroundings", "source", "pipe", "nozzle", "uncertainty", *REVIEW_TABLES)
_KEPT = (*_CONDITIONS, "mounting", "materials", "probe.type", "probe.emissivity")


def _within(name: str, tables: Iterable[str]) -> bool:
    return any(name == table or name.startswith(f"{table}.") for table in tables)


def with_field(entries: Entries, name: str, text: str = "", instead_of: str = "") -> Entries:
    """It takes the place of its alternatives, and brings the fields that it needs."""
    prefix, key = split_point(name)
    own = [split_point(n)[1] for n in entries if split_point(n)[0] == prefix and n != instead_of]
    given = {".".join(n.split(".")[:end]) for n in own for end in range(1, n.count(".") + 2)}
    table = key.rpartition(".")[0]
    lost = {split_point(instead_of)[1]} if instead_of else set()
    if instead_of or any(keys.rivals_among({*given, key, table})):
        lost |= keys.displaced_by([key, table], given)
    added = [key]
    outer = keys.known_keys().get(table)
    if outer and isinstance(outer.holds, Table) and outer.holds.may_be_name:
        added = [*_usual_keys(table), key]
    companions = keys.companions_of(key)
    if companions and not prefix and given.isdisjoint(companions):
        is_implied = keys.records()[companions[0]].implied_by in given
        added += [] if is_implied else companions[:1]
    if (leaders := record_for(name).leaders) and not prefix and given.isdisjoint(leaders):
        return with_field(entries, leaders[0]) | {name: text}
    # A name and the table that it stands for exclude each other.
    gone = [
        n for n in entries if _within(n, [prefix + k for k in (*lost, key)]) or _within(name, [n])
    ]
    new = {prefix + k: entries.get(prefix + k, "") for k in added} | {name: text}
    result: Entries = {}
    for other, typed in entries.items():
        result |= new if other in gone else {other: typed}
    return result | new


def with_values(entries: Entries, changes: Mapping[str, str]) -> Entries:
    for key, text in changes.items():
        holds = record_for(key).holds
        name = f"{key}.name" if isinstance(holds, Table) and holds.expand else keys.canonical(key)
        entries = entries | {name: text} if name in entries else with_field(entries, name, text)
    return entries


def _usual_keys(section: str) -> list[str]:
    """Those that a job has in such a table, or else those without a default."""
    table = section.rstrip("0123456789.")
    for job in jobs():
        if names := [n for n in job.entries if section_of(n) in (table, f"{table}.1")]:
            return [section + name.removeprefix(section_of(name)) for name in names]
    holds, found, groups = keys.records()[table].holds, [], set()
    assert isinstance(holds, Table)
    for word, record in keys.members_of(table, holds).items():
        is_rare = record.otherwise or record.default is not None or record.goes_with
        if record.is_required or (not (is_rare or record.one_of in groups) and is_field(record)):
            found.append(f"{section}.{word}")
            groups |= {record.one_of} - {""}
    return found


def with_section(entries: Entries, section: str) -> Entries:
    if section.startswith(f"{POINT}."):
        # Only points are checked, so the form's own conditions must become one of them.
        if not any(_within(name, [POINT]) for name in entries):
            entries, section = entries | {f"{section}.name": "normal"}, f"{POINT}.2"
        speed = [key for key in keys.speed_keys() if entries.get(key)][:1]
        name = {f"{section}.name": section.replace(".", " ")}
        return entries | name | {f"{section}.{key}": entries[key] for key in speed}
    rivals = keys.displaced_by([section], ())
    kept = {name: text for name, text in entries.items() if not _within(name, rivals)}
    return kept | dict.fromkeys(_usual_keys(section), "")


def without(entries: Entries, removed: str) -> Entries:
    """Without a field or a section. The rows after a row that goes move up."""
    table, _, row = removed.partition(".")
    result = {}
    for name, text in entries.items():
        own_table, _, own_row = section_of(name).partition(".")
        if _within(name, [removed]):
            continue
        if row.isdigit() and own_table == table and int(own_row) > int(row):
            name = name.replace(f".{own_row}.", f".{int(own_row) - 1}.", 1)
        result[name] = text
    return result


def with_kind(entries: Entries, kind: str) -> Entries:
    """The usual dimensions of that kind, with all else that suits it as it was."""
    kept = {n: text for n, text in entries.items() if _within(n, _KEPT) and suits(n, kind)}
    usual = next((job.entries for job in jobs() if job.entries[KIND] == kind), None)
    if usual is None:
        needed = (key.name for key in KINDS[kind].keys if key.is_required)
        own = [name for name in needed if name in keys.known_keys()]
        usual = {KIND: kind, **dict.fromkeys(["probe.diameter", "probe.emissivity", *own], "")}
    rivals = keys.displaced_by(list(kept), ())
    probe = {
        # A temperature of the job's would pass for one of the user's.
        name: "" if _is_temperature(name) else text
        for name, text in usual.items()
        if name != MODEL and name not in rivals and not _within(name, _CONDITIONS)
        if not (_is_temperature(name) and record_for(name).one_of)
    }
    return completed(probe | kept)


def _is_temperature(name: str) -> bool:
    quantity = record_for(name).quantity
    return quantity is not None and quantity.dimension == units.TEMPERATURE
