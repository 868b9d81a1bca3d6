"""Gather the site's sources in the folder that is named: python stage.py FOLDER

The manual's pages are plain Markdown, with links that work in the repository. Here they get their
navigation, and each file or folder outside docs/ that they link to gets a page of its own.
"""

import os
import re
import shutil
import sys
from pathlib import Path

import api

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
# Code comes first among the alternatives, so that a link within it is left alone.
LINK = re.compile(r"(?ms)^```.*?^```$|`[^`\n]*`|(?<=\]\()(?![a-z]+:)(?P<target>[^)#\s]+)")
PICTURES = (".png", ".svg")
LANGUAGES = {".py": "python", ".toml": "toml", ".yml": "yaml", ".cff": "yaml"}
ORPHAN = "---\norphan: true\nnosearch: true\n---\n\n"
API_REFERENCE = """
## API reference

- [Functions](api-functions.rst): the parameters of each, with an example.
- [Results](api-results.rst): the attributes of what the functions return.
- [The case and the errors](api-case.rst): the remaining public types.
"""


class Stage:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.added: set[Path] = set()

    def place_of(self, path: Path) -> Path:
        if path.suffix == ".md" and path.parent == ROOT:
            return self.folder / path.name.lower()
        if path.is_relative_to(DOCS) and path.suffix in (".md", *PICTURES):
            return self.folder / path.relative_to(DOCS)
        name = "-".join(path.relative_to(ROOT).parts).lstrip(".")
        return self.folder / "files" / (name if path.suffix in PICTURES else f"{name}.md")

    def add(self, path: Path) -> Path:
        """Stage a file with all that it links to, and give its place."""
        place = self.place_of(path)
        if path not in self.added:
            self.added.add(path)
            place.parent.mkdir(parents=True, exist_ok=True)
            if path.suffix in PICTURES:
                shutil.copy(path, place)
            else:
                place.write_text(self.page_of(path), encoding="utf-8")
        return place

    def link(self, origin: Path, target: Path) -> str:
        if not target.exists():
            sys.exit(f"{origin.relative_to(ROOT)} links to {target}, which does not exist.")
        return os.path.relpath(self.add(target.resolve()), self.place_of(origin).parent)

    def page_of(self, path: Path) -> str:
        if path.suffix == ".md":
            text = LINK.sub(
                lambda found: self.link(path, path.parent / found[0]) if found[1] else found[0],
                path.read_text(encoding="utf-8"),
            )
            if path == DOCS / "index.md":
                text += API_REFERENCE
                return text + navigation(text)
            # A page in a subfolder is reached from the page that it belongs to.
            return text if path.parent in (ROOT, DOCS) else "---\norphan: true\n---\n\n" + text
        title = f"{ORPHAN}# {path.relative_to(ROOT)}\n\n"
        if path.is_dir():
            files = sorted(each for each in path.iterdir() if each.name[0] not in "._")
            return title + "".join(f"- [{f.name}]({self.link(path, f)})\n" for f in files)
        try:
            content = path.read_text(encoding="utf-8")
        except UnicodeDecodeError:
            return title + "This file is not text. You will find it in the repository.\n"
        return f"{title}````{LANGUAGES.get(path.suffix, 'text')}\n{content}\n````\n"


def navigation(home: str) -> str:
    """The sidebar has a group for each of the home page's lists of pages."""
    trees = []
    for section in home.split("\n## ")[1:]:
        links = re.findall(r"^- \[(.*?)\]\((.*?)\.(?:md|rst)\)", section, re.MULTILINE)
        options = [":hidden:", f":caption: {section.splitlines()[0]}", ""]
        entries = [f"{title} <{name}>" for title, name in links]
        trees += ["", "```{toctree}", *options, *entries, "```", ""] * bool(links)
    return "\n".join(trees)


def main(folder: Path) -> None:
    stage = Stage(folder)
    for page in DOCS.glob("*.md"):
        stage.add(page)
    for name, text in api.pages().items():
        (folder / f"{name}.rst").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
