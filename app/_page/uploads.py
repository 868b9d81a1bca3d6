"""Which files may be uploaded. Each must stand alone, so that reading it opens no other file."""

import mmap
import re
from collections.abc import Sequence
from pathlib import Path, PureWindowsPath

from thermoprobe.core.errors import InputError

LARGEST_UPLOAD, MOST_UPLOADS = 200_000_000, 50
TOO_LARGE = f"An upload has at most {LARGEST_UPLOAD // 10**6} MB. The command line takes more."
_READ = mmap.ACCESS_READ
_STEP = (".step", ".stp")
SHEETS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".dat", ".log", ".asc", ".lvm", ".tdms")
SUFFIXES = (*SHEETS, *_STEP, ".msh", ".vtu", ".vtk", ".vtp", ".prof")
_PLAIN_NAME = re.compile(r'[^\x00-\x1f<>:"|?*]{1,150}')
# The entities by which an assembly names the files of its parts, in full and in short.
_STEP_LINK = re.compile(
    rb"(?i)DOCUMENT_FILE|EXTERNAL_IDENTIFICATION|WITH_ASSOCIATED_DOCUMENTS|DCMFL|AEIA\s*\(|PDWAD"
)


def place_for(name: str, folder: Path, suffixes: Sequence[str] = SUFFIXES) -> Path:
    """Where an upload of this name is to be kept."""
    name = PureWindowsPath(name).name
    if not _PLAIN_NAME.fullmatch(name) or len(name.encode(errors="replace")) > 200:
        raise InputError("the file's name is too long or has unusual signs. Rename it.")
    if Path(name).suffix.lower() not in suffixes:
        raise InputError(
            f"this takes files that end in {', '.join(suffixes)}. "
            "Save it as one of those, or use the command line."
        )
    if len({name, *(file.name for file in folder.iterdir())}) > MOST_UPLOADS:
        raise InputError(f"a tab holds at most {MOST_UPLOADS} uploads. Go on in a new tab.")
    return folder / name


def check_stands_alone(file: Path, suffix: str) -> None:
    if not file.stat().st_size:
        raise InputError("the file is empty.")
    if suffix.lower() in _STEP:
        with file.open("rb") as opened, mmap.mmap(opened.fileno(), 0, access=_READ) as content:
            is_linked = _STEP_LINK.search(content) is not None
        if is_linked:
            raise InputError("this STEP file refers to other files. Export it as a single file.")
