"""The manual's drawings, its bibliography and its navigation keep up with the product."""

import re
import runpy
import subprocess
import sys

import pytest
from manual import ROOT

import thermoprobe as tp
from thermoprobe.core.case.keys import canonical, known_keys

DOCS = ROOT / "docs"


@pytest.mark.parametrize("script", ["draw-probes.py", "write-bibliography.py"])
def test_what_a_script_writes_is_up_to_date(script):
    command = [sys.executable, ROOT / "scripts" / script, "--check"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def test_the_drawings_are_shown_and_are_labelled_with_real_keys():
    page = (DOCS / "probes.md").read_text(encoding="utf-8")
    for drawing in DOCS.glob("images/probe-*.svg"):
        assert drawing.name in page
        labels = re.findall(r">(\w+\.[\w.]+)</text>", drawing.read_text(encoding="utf-8"))
        assert labels and {canonical(label) for label in labels} <= set(known_keys())


def test_the_home_page_lists_every_page():
    listed = re.findall(r"^- \[.*?\]\((.*?)\)", (DOCS / "index.md").read_text("utf-8"), re.M)
    assert {page.name for page in DOCS.glob("*.md")} - set(listed) == {"index.md"}


def test_the_citation_file_has_the_version():
    assert f"\nversion: {tp.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def bibliography():
    return runpy.run_path(str(ROOT / "scripts/write-bibliography.py"))


@pytest.mark.parametrize(
    ("cited", "prose", "gap"),
    [
        (["Known (1990)", "A new data sheet"], "", "Not listed: A new data sheet"),
        (["Known (1990), joined to New (2001)"], "", "Not listed: ..., joined to New (2001)"),
        (["Known (1990)", "Assumed, after New (2001)"], "", "after New (2001)"),
        (["Known (1990)"], "as New and others (2001) found", "New and others (2001)"),
        (["Assumed"], "", "No longer cited: Known (1990)"),
    ],
)
def test_a_gap_in_the_bibliography_is_found(bibliography, cited, prose, gap):
    (found,) = bibliography["gaps"]([bibliography["Work"]("Known (1990)")], cited, prose)
    assert gap in found


@pytest.mark.parametrize("example", ["bare", "kiel", "steam-well"])
def test_the_bibliography_reads_what_a_run_cites(bibliography, example):
    starts = [each.text.partition("{")[0] for each in bibliography["citations"]() if each.text]
    sources = tp.solve(ROOT / f"examples/{example}.toml", "1d").sources
    assert sources and [s for s in sources if not any(start in s for start in starts)] == []
