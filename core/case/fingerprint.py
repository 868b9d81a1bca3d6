"""What makes two cases the same: their values in SI, and the content of the files they name."""

import hashlib
import math
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any

from thermoprobe.core.case import keys
from thermoprobe.core.case.case import Case, path_of, uploads_of, value_at
from thermoprobe.core.case.review_keys import REVIEW_TABLES
from thermoprobe.core.case.section import Section
from thermoprobe.core.errors import invalid

# How a file names others that hold a part of it. XDMF keeps its numbers in HDF5 or binary files.
_XDMF_DATA = re.compile(
    rb"""Format\s*=\s*["'](?:HDF|Binary)["'][^<>]{0,500}>\s*([^<>]{1,500}?)(?::/[^<>:]*)?\s*<""",
    re.IGNORECASE,
)
_ABAQUS_INCLUDE = re.compile(rb"""(?i),\s*INPUT *= *["']?([^"'\r\n]{1,500})""")
_NASTRAN_INCLUDE = re.compile(rb"""(?im)^ *INCLUDE +["']?([^"'\r\n]{1,500})""")
_LINKS = {
    **dict.fromkeys((".xdmf", ".xmf"), _XDMF_DATA),
    **dict.fromkeys((".bdf", ".nas", ".dat", ".fem"), _NASTRAN_INCLUDE),
    ".inp": _ABAQUS_INCLUDE,
}
_MOST_LINKED = 1000


@dataclass(frozen=True)
class Fingerprint:
    # Each given value in SI, by key. The order counts, as a mesh's regions are numbered by it.
    values: Mapping[str, Any]
    # A digest of what each key's file holds, by key.
    files: Mapping[str, str]

    @property
    def digest(self) -> str:
        return hashlib.sha256(repr((self.values, self.files)).encode()).hexdigest()

    def differences(self, other: "Fingerprint") -> list[str]:
        """The keys that differ by more than rounding. A file counts if both know its content."""
        differing = []
        for key in sorted({*self.values, *other.values}):
            own, others = (each.values.get(key) for each in (self, other))
            if key in self.files and key in other.files:
                is_same = self.files[key] == other.files[key]
            else:
                is_same = is_same_value(own, others)
            differing += [] if is_same else [key]
        return differing


def is_same_value(one: Any, other: Any) -> bool:
    """Apart from rounding and letter case."""
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-6)
    return repr(one).casefold() == repr(other).casefold()


def fingerprint_of(case: Case) -> Fingerprint:
    return Fingerprint(dict(_values(case, "")), file_digests(case))


def _values(holder: Any, key: str) -> Iterator[tuple[str, Any]]:
    if key in REVIEW_TABLES:
        return
    if isinstance(holder, tuple) and keys.most_rows(key):
        holder = dict(enumerate(holder, 1))
    elif isinstance(holder, Section):
        holder = {name: value for name, value in vars(holder).items() if name[0] != "_"}
    if isinstance(holder, dict):
        for name, value in holder.items():
            yield from _values(value, f"{key}.{name}".lstrip("."))
    elif holder is not None:
        yield key, holder


def file_at(case: Case, key: str) -> Path:
    """The file that a key names. Its path starts from the case file's folder."""
    path, typed = path_of(case), value_at(case, key)
    if (uploads := uploads_of(case)) is None:
        return Path(path.parent if path else "", typed)
    # This kind of path ends a folder's name at either slash.
    name = PureWindowsPath(typed).name
    if name not in {file.name for file in uploads.iterdir()}:
        raise invalid(key, f"no file {name[:80]!r} has been uploaded. Upload it.")
    return uploads / name


def _named_files(case: Case) -> dict[str, list[Path]]:
    named = (name for name, key in keys.known_keys().items() if key.names_file)
    files = {key: file_at(case, key) for key in named if value_at(case, key)}
    return {key: [file] if uploads_of(case) else _with_linked(file) for key, file in files.items()}


def _with_linked(file: Path) -> list[Path]:
    """An included file may include others, whatever its own name ends in."""
    files, link = [file], _LINKS.get(file.suffix.lower())
    for each in files if link else ():
        with suppress(OSError, ValueError):
            if link and each.is_file() and (each is file or link is not _XDMF_DATA):
                names = [os.fsdecode(name.strip()) for name in link.findall(each.read_bytes())]
                found = (folder / n for folder in (each.parent, file.parent) for n in names)
                new = [path for path in dict.fromkeys(found) if path not in files]
                files += new[: _MOST_LINKED - len(files)]
    return files


def inputs_of(case: Case) -> list[Path | None]:
    """The case's own file, if it has one, and all files that it names."""
    return [path_of(case), *(file for files in _named_files(case).values() for file in files)]


def file_digests(case: Case) -> dict[str, str]:
    return {key: " ".join(map(_digest, files)) for key, files in _named_files(case).items()}


def _digest(path: Path) -> str:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return "none"
