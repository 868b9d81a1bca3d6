"""Rewrite docs/bibliography.md from bibliography.toml and from the product's own citations.

It fails if something is cited that is not listed, or is listed but no longer cited. With --check,
it changes nothing, and also fails if the page is stale.
"""

import ast
import re
import sys
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from thermoprobe.physics.correlations.catalogue import CORRELATIONS
from thermoprobe.physics.correlations.recovery import BODIES
from thermoprobe.physics.materials.library import material_named, material_names
from thermoprobe.validation.cases import references

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs/bibliography.md"
# The start of a source that is the project's own work or assumption.
OWN = re.compile(
    r"Assumed|Solved here|An estimate|A separate|The separate|thermoprobe's own|That of|Recovery of"
)
YEAR = re.compile(r"(?<=[a-zA-Z] )\((?:\w+, )?(?:19|20)\d\d[);]")
# How far before its year a work may be named.
REACH = 50
MOST_NAMED = 3


@dataclass(frozen=True)
class Work:
    work: str
    match: str = ""
    via: str = ""
    use: str = ""

    def is_in(self, text: str) -> bool:
        first_word = re.split(r"\W", self.work)[0]
        return bool(re.search(self.match or rf"\b{first_word}\b", text))


@dataclass(frozen=True)
class Citation:
    text: str
    # The sort of record that it is in, and that record's name. Both are empty for other code.
    sort: str = ""
    name: str = ""


def subjects() -> dict[str, list[Work]]:
    listed = tomllib.loads(Path(__file__).with_name("bibliography.toml").read_text("utf-8"))
    return {subject: [Work(**each) for each in works] for subject, works in listed.items()}


def citations() -> Iterator[Citation]:
    for record in CORRELATIONS.values():
        yield Citation(record.source, "correlation", f"`{record.name}`")
    for name, body in BODIES.items():
        yield Citation(body.source, "recovery factor", name)
    for name in material_names():
        for origin in material_named(name).origins.values():
            yield Citation(origin.source, "material", name)
    for case in references():
        yield Citation(case.source, "validation case", f"`{case.name}`")
    yield from map(Citation, cited_in_code())


def cited_in_code() -> Iterator[str]:
    """The constants that `cite` is called with. Its other arguments come from the records."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    for package, folder in settings["tool"]["setuptools"]["package-dir"].items():
        for path in sorted((ROOT / folder).rglob("*.py")):
            if ".cite(" in (code := path.read_text("utf-8")):
                parts = path.relative_to(ROOT / folder).with_suffix("").parts
                names = vars(import_module(".".join([package, *parts])))
                for node in ast.walk(ast.parse(code)):
                    if isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "cite":
                        yield from (text for each in node.args for text in texts_of(each, names))


def texts_of(argument: ast.expr, names: dict[str, object]) -> Iterator[str]:
    if isinstance(argument, ast.Constant) and argument.value:
        yield str(argument.value)
    for node in ast.walk(argument):
        value = names.get(node.id) if isinstance(node, ast.Name) else None
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            value = getattr(names.get(node.value.id), node.attr, None)
        value = getattr(value, "source", value)
        yield from (x for x in (value if type(value) is tuple else [value]) if isinstance(x, str))


def manual() -> str:
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    return " ".join(word for p in pages if p != PAGE for word in p.read_text("utf-8").split())


def gaps(works: list[Work], cited: list[str], prose: str) -> Iterator[str]:
    def is_listed(text: str) -> bool:
        return any(work.is_in(text) for work in works)

    for text in dict.fromkeys(cited):
        if text and not OWN.match(text) and not is_listed(text):
            yield f"Not listed: {text}"
    for text in dict.fromkeys([*cited, prose]):
        start = 0
        for year in YEAR.finditer(text):
            words, start = text[max(year.start() - REACH, start) : year.end()], year.end()
            if not is_listed(words):
                yield f"Not listed: ...{words}"
    for work in works:
        if not any(map(work.is_in, [*cited, prose])):
            yield f"No longer cited: {work.work}"


def uses_of(work: Work, cited: list[Citation]) -> str:
    uses = [work.use] * bool(work.use)
    found = dict.fromkeys((each.sort, each.name) for each in cited if work.is_in(each.text))
    for sort in dict.fromkeys(sort for sort, _ in found if sort):
        names = [name for other, name in found if other == sort]
        if len(names) > MOST_NAMED:
            uses.append(f"{len(names)} {sort}s")
        else:
            uses.append(f"{sort}{'s' * (len(names) > 1)} {', '.join(names)}")
    return "; ".join(uses)


def tables(listed: dict[str, list[Work]], cited: list[Citation]) -> Iterator[str]:
    for subject, works in listed.items():
        yield from ("", f"## {subject}", "")
        yield from ("| Source | At second hand, from | Used for |", "| --- | --- | --- |")
        for work in works:
            yield f"| {work.work}{' †' * bool(work.via)} | {work.via} | {uses_of(work, cited)} |"


def main() -> None:
    listed, cited = subjects(), list(citations())
    works = [work for each in listed.values() for work in each]
    if missing := list(gaps(works, [each.text for each in cited], manual())):
        sys.exit("\n".join([*missing, "Mend scripts/bibliography.toml."]))
    page, mark = PAGE.read_text("utf-8"), "<!-- bibliography -->"
    fresh = "\n".join(
        [page.partition(mark)[0] + mark, *tables(listed, cited), "", "<!-- end -->\n"]
    )
    if fresh != page and "--check" in sys.argv:
        sys.exit(f"docs/{PAGE.name} is stale. Run: python scripts/write-bibliography.py")
    if fresh != page:
        PAGE.write_text(fresh, encoding="utf-8")


if __name__ == "__main__":
    main()
