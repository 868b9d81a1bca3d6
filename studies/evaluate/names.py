"""From tags, which may be any text, to the names of files that every system takes."""

import re
import sys
import unicodedata
from collections.abc import Sequence

_LONGEST = 50
# Windows' devices, whatever follows their first dot; and the report of other commands.
_RESERVED = re.compile(r"(?i)(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(?=\.|$)|report$")


def _stem(tag: str) -> str:
    stem = re.sub(r"[^\w.-]|\.(?=\.)|^\W", "_", unicodedata.normalize("NFC", tag)[:_LONGEST])
    encoding = sys.getfilesystemencoding()
    stem = stem.encode(encoding, "replace").decode(encoding).replace("?", "_")
    reserved = _RESERVED.match(stem)
    return f"{reserved[0]}_{stem[reserved.end() :]}" if reserved else stem or "_"


def sheet_names(tags: Sequence[str]) -> list[str]:
    """No two differ only in letter case. A tag that is a good name as it stands keeps it."""
    stems, names, taken = [_stem(tag) for tag in tags], dict[int, str](), set[str]()
    for n in sorted(range(len(tags)), key=lambda n: stems[n] != tags[n]):
        if stems[n].casefold() not in taken:
            names[n] = stems[n]
            taken.add(stems[n].casefold())
    counts: dict[str, int] = {}
    for n, stem in enumerate(stems):
        while n not in names:
            counts[stem] = counts.get(stem, 1) + 1
            if (name := f"{stem}_{counts[stem]}").casefold() not in taken:
                names[n] = name
                taken.add(name.casefold())
    return [f"{names[n]}.html" for n in range(len(tags))]
