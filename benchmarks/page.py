"""How long the page takes to answer an edit, as a fraction of the `solve` command on that case.

The page's time is measured inside Chromium, from the keystroke to the first frame with the new
answer. Each edit is a dimension that has not been solved before.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "helpers"))
from browser import Tab, chromium, serving

EDITS = 9
# By job: the key that is edited, and its value there.
JOBS = {
    "A well in a pipe": ("mounting.immersion", 80),
    "A furnace probe": ("probe.diameter", 6),
    "A Kiel head": ("shield.1.length", 12),
    "A flame": ("probe.wire_diameter", 125),
}
# Gives the milliseconds until the drawing and the answer are new, and until the verdict is too.
TIMED_EDIT = """async ([key, text]) => {
    const [input, drawing, figures, verdict] = [
        `[data-key="${key}"] input`, ".drawing", ".figures", ".verdict",
    ].map(selector => document.querySelector(selector));
    const until = holds => new Promise(done => {
        const look = () => holds() ? done(performance.now() - start) : requestAnimationFrame(look);
        requestAnimationFrame(look);
    });
    const before = drawing.innerHTML, start = performance.now();
    input.value = text;
    input.dispatchEvent(new Event("input", {bubbles: true}));
    const answer = await until(
        () => drawing.innerHTML !== before && figures.dataset.state === "current"
    );
    return [answer, await until(() => verdict.dataset.state === "current")];
}"""


def command_seconds(case: Path) -> float:
    start = time.perf_counter()
    command = [sys.executable, "-m", "thermoprobe", "solve", case]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    with serving() as address, chromium() as browser, tempfile.TemporaryDirectory() as folder:
        for job, (key, value) in JOBS.items():
            context = browser.new_context(viewport={"width": 1280, "height": 800})
            tab = Tab(context, address).start(job)
            case, times = tab.download("Download the case", folder), []
            for edit in range(1, EDITS + 1):
                with tab.changing():
                    text = f"{value * (1 + edit / 100):g}"
                    on_page = tab.page.evaluate(TIMED_EDIT, [key, text])
                times.append((*(each / 1000 for each in on_page), command_seconds(case)))
            answer, verdict, command = map(statistics.median, zip(*times, strict=True))
            print(
                f"{job}: the answer in {answer / command:.2f} of the command's time "
                f"({answer:.3f} s against {command:.3f} s), the verdict in {verdict / command:.2f}"
            )
            context.close()


if __name__ == "__main__":
    main()
