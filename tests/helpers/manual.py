"""Runs a page of the manual, and compares what it quotes with what is printed."""

import os
import re
import subprocess
import sys
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

ROOT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
KINDS = {"bash", "python", "text", "toml", "csv", "sh", "plain"}
# The digits in a name, such as TC1 or 3d, are no number.
NUMBER = re.compile(r"((?<![\w.])[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?(?!\w|\.\d))")
END_OF_BLOCK = "<end of block>\n"
MARK_END = (
    f"\nprint({END_OF_BLOCK!r}, end='', flush=True)"
    f"\nprint({END_OF_BLOCK!r}, end='', flush=True, file=__import__('sys').stderr)\n"
)
# Only the recipe runs: the environment is taken as made.
DEMO = f"make --silent --file '{ROOT}/Makefile' --old-file env BIN='{BIN}' demo"


@dataclass
class Step:
    """Code in `bash` or `python` with the output quoted below it, or a file's name and content."""

    kind: str
    text: str
    quotes: list[str] = field(default_factory=list)


def steps_of(markdown):
    """A block whose first line is `# file: NAME` is that file. Of `sh`, only `make demo` is run."""
    steps, latest = [], None
    for language, text in BLOCK.findall(markdown):
        if named := re.match(r"# file: (\S+)\n", text):
            steps.append(Step(named[1], text[named.end() :]))
        elif language in ("bash", "python"):
            steps.append(latest := Step(language, text))
        elif language == "sh" and re.search(r"^make demo\b", text, re.MULTILINE):
            latest = Step("bash", DEMO)
        elif language == "text":
            if latest is None:
                latest = Step("bash", "true")
            if not any(step is latest for step in steps):
                steps.append(latest)
            latest.quotes.append(text)
    return steps


def unknown_fences(markdown):
    """The opening fences that `steps_of` would not read: indented, unnamed or of another kind."""
    fences = re.findall(r"^[ \t>]*(?:```|~~~).*", markdown, re.MULTILINE)
    return [fence for fence in fences[::2] if fence not in {f"```{kind}" for kind in KINDS}]


def run_page(markdown, folder):
    """Python blocks share one process, which runs in the place of the last of them."""
    steps = steps_of(markdown)
    snippets = [step for step in steps if step.kind == "python"]
    problems = []
    for step in steps:
        if step.kind == "bash":
            printed = "".join(run(["bash", "-euo", "pipefail", "-c", step.text], folder))
            problems += misquotes(step, printed)
        elif step.kind != "python":
            (folder / step.kind).write_text(step.text, encoding="utf-8")
        elif step is snippets[-1]:
            streams = run([sys.executable, "-c", MARK_END.join(s.text for s in snippets)], folder)
            parts = [stream.split(END_OF_BLOCK) for stream in streams]
            for snippet, stdout, stderr in zip(snippets, *parts, strict=True):
                problems += misquotes(snippet, stdout + stderr)
    if problems:
        raise AssertionError("\n".join(problems))


def run(command, folder):
    environment = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise AssertionError(command[-1].replace(MARK_END, "\n") + done.stderr)
    return done.stdout, done.stderr


def misquotes(step, printed):
    return [
        f"The page quotes this line:\n{line}\n\nBut this block:\n{step.text}\nprinted:\n{printed}"
        for quote in step.quotes
        if (line := first_missing(quote, printed))
    ]


def first_missing(quote, printed):
    """The first quoted line that is not printed in its turn, or None."""
    remaining = iter(printed.splitlines())
    for line in quote.splitlines():
        if line.strip() not in ("", "...") and not any(agree(line, other) for other in remaining):
            return line
    return None


def agree(quoted, printed):
    """Whether two lines differ only by spacing and by one unit in each number's last digit."""
    ours, theirs = NUMBER.split(quoted), NUMBER.split(printed)
    words = [["".join(text.split()) for text in parts[::2]] for parts in (ours, theirs)]
    return words[0] == words[1] and all(
        abs(a - b) <= Decimal(10) ** min(a.as_tuple().exponent, b.as_tuple().exponent)
        for a, b in zip(map(Decimal, ours[1::2]), map(Decimal, theirs[1::2]), strict=True)
    )
