"""Runs the manual: each page's `bash` and `python` blocks, in order, beside a copy of examples/."""

import doctest
import inspect
import re
import shutil

import pytest
from cases import EXAMPLES
from manual import BLOCK, ROOT, run_page, steps_of, unknown_fences

import thermoprobe as tp
from thermoprobe._cli.main import application
from thermoprobe.core.case.keys import known_keys

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
RUN = [page for page in PAGES if steps_of(page.read_text(encoding="utf-8"))]


@pytest.mark.parametrize("page", RUN, ids=lambda page: page.stem)
def test_the_commands_and_snippets_run_and_print_what_is_quoted(page, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    run_page(page.read_text(encoding="utf-8"), tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_block_is_of_a_known_kind(page):
    assert unknown_fences(page.read_text(encoding="utf-8")) == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    pages = [page for page in PAGES if page.parent.name == "docs" and page.name != "index.md"]
    assert [page.name for page in pages if f"docs/{page.name}" not in readme] == []


def test_the_case_reference_has_every_key():
    page = (ROOT / "docs/case-file.md").read_text(encoding="utf-8")
    names = {key.rpartition(".")[2] for key in known_keys()}
    assert [n for n in names if not n.isdigit() and not re.search(rf"[`\[.]{n}[`\]]", page)] == []


def test_the_command_reference_has_every_option():
    from typer.main import get_command

    page = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    commands = get_command(application()).commands
    options = {o for name in commands for p in commands[name].params for o in p.opts if o[0] == "-"}
    assert [word for word in [*commands, *options] if not re.search(rf"{word}\b", page)] == []


FUNCTIONS = [name for name in dir(tp) if inspect.isfunction(getattr(tp, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_explains_its_parameters_and_has_an_example_that_runs(
    name, tmp_path, monkeypatch
):
    function = getattr(tp, name)
    assert re.findall(r"^ {8}(\w+): ", function.__doc__, re.MULTILINE) == list(
        inspect.signature(function).parameters
    )
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    (example,) = doctest.DocTestFinder().find(function, globs={"tp": tp})
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed
