"""Check that the built site is whole and needs no network: python check.py FOLDER"""

import json
import re
import sys
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import api

import thermoprobe

OUTSIDE = re.compile(r"(?:https?:)?//")
OUTSIDE_IN_STYLE = re.compile(r"""(?:url\(|@import)\s*["']?(?:https?:)?//""")
OUTSIDE_IN_SCRIPT = re.compile(r"""(?:fetch\(|import\(|from|src\s*=)\s*["'`](?:https?:)?//""")


class Page(HTMLParser):
    """What a page loads, what it links to, and its anchors."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.loads: list[str] = []
        self.links: list[str] = []
        self.anchors = {""}
        self.text = path.read_text(encoding="utf-8")
        self.feed(self.text)

    def handle_starttag(self, tag: str, attributes: list[tuple[str, str | None]]) -> None:
        for name, value in attributes:
            if name == "id" and value:
                self.anchors.add(value)
            elif name in ("href", "src", "srcset", "data") and value:
                (self.links if tag == "a" else self.loads).append(value)


def outside_loads(site: Path, pages: dict[Path, Page]) -> Iterator[str]:
    for path, page in pages.items():
        yield from (f"{path} loads {url}" for url in page.loads if OUTSIDE.match(url))
    for path in site.rglob("*"):
        if path.suffix in (".html", ".css", ".js", ".svg"):
            text = path.read_text(encoding="utf-8")
            if OUTSIDE_IN_STYLE.search(text) or OUTSIDE_IN_SCRIPT.search(text):
                yield f"{path} loads something from outside the site"


def broken_links(pages: dict[Path, Page]) -> Iterator[str]:
    for path, page in pages.items():
        for url in map(urlsplit, {*page.links, *page.loads}):
            if url.scheme or url.netloc:
                continue
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            has_anchor = target not in pages or unquote(url.fragment) in pages[target].anchors
            if not target.exists() or not has_anchor:
                yield f"{path} has a broken link to {url.geturl()}"


def omissions(site: Path, pages: dict[Path, Page]) -> Iterator[str]:
    script = (site / "searchindex.js").read_text(encoding="utf-8")
    index = json.loads(script[script.index("{") : script.rindex("}") + 1])
    if "kiel" not in index["terms"]:
        yield "The search does not know the manual's words"
    described = {entry[-1] for entry in index["objects"].get("thermoprobe", [])}
    for name in sorted(described ^ set(dir(thermoprobe))):
        yield f"The API reference and the public names differ by {name}"
    for name in api.undescribed():
        yield f'{name} has no description. Add it under "Attributes:" in its class\'s docstring'
    if "thermoprobe.Result.temperature" not in pages[site / "api-results.html"].anchors:
        yield "The API reference lacks the results' attributes"
    if "<mfrac>" not in pages[site / "concepts.html"].text:
        yield "The equations are not typeset"


def main(site: Path) -> None:
    pages = {path: Page(path) for path in site.rglob("*.html")}
    if problems := [*outside_loads(site, pages), *broken_links(pages), *omissions(site, pages)]:
        sys.exit("\n".join(problems))
    print(f"The site has {len(pages)} pages. Open {site / 'index.html'}")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
