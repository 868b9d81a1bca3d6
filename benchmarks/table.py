"""A 3D table with placed nodes: its cost in `solve` commands, its error and its lookups' speed.

python benchmarks/table.py [FOLDER]

With a folder that `pip install --target` has filled, the `solve` is that of the version there.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.interpolate import RegularGridInterpolator

import thermoprobe as tp

CASE = Path(__file__).parents[1] / "examples" / "jet.toml"
AXES = ("reading=600 K:1200 K", "flow.mach=0.1:0.9", "surroundings.temperature=300 K:900 K")
RANDOM_POINTS = 50
LOOKUPS = 2_000_000


def command(*arguments: object, version: str | None = None) -> tuple[float, float]:
    """Its wall time, and its processor time with that of its workers."""
    before = os.times()
    line = [sys.executable, "-m", "thermoprobe", *map(str, arguments)]
    settings = os.environ | ({"PYTHONPATH": version} if version else {})
    subprocess.run(line, check=True, capture_output=True, env=settings)
    _, _, user, system, wall = np.subtract(os.times(), before)
    return wall, user + system


def seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def measure_cost(out: Path, version: str | None = None) -> None:
    # The least of three, as the first may compile the forms.
    single = np.min(
        [command("solve", CASE, "--model", "3d", version=version) for _ in range(3)], axis=0
    )
    axes = [f"--axis={axis}" for axis in AXES]
    whole = command("table", CASE, "--model", "3d", *axes, "--no-cache", "--out", out)
    wall, processor = whole / single
    print(f"table over solve: {wall:.1f} in wall time, {processor:.1f} in CPU time")


def measure_error(table: tp.Table) -> None:
    random = np.random.default_rng(0)
    points = {name: random.uniform(n[0], n[-1], RANDOM_POINTS) for name, n in table.axes.items()}
    reading, mach, walls = points.values()
    conditions = {"flow.mach": mach, "surroundings.temperature": walls}
    solved = tp.correct(CASE, reading, "3d", conditions=conditions, workers=0, cache=False)
    worst = np.abs(table(**points)[0] + solved.error).max()
    print(f"worst of {RANDOM_POINTS} random points beside `correct`: {worst:.3f} K (target 0.2)")


def measure_lookup(table: tp.Table, spacing: str) -> None:
    random = np.random.default_rng(0)
    points = {name: random.uniform(n[0], n[-1], LOOKUPS) for name, n in table.axes.items()}
    by_scipy = RegularGridInterpolator(tuple(table.axes.values()), table.correction)
    rows = np.column_stack(list(points.values()))
    ours, theirs = seconds(lambda: table(**points)), seconds(lambda: by_scipy(rows))
    print(
        f"lookup, {spacing} axes: {LOOKUPS / ours / 1e6:.1f} million points a second (target 2), "
        f"{theirs / ours:.1f} times as fast as RegularGridInterpolator"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        measure_cost(Path(folder, "table.nc"), *sys.argv[1:2])
        table = tp.Table.load(Path(folder, "table.nc"))
    print(table, flush=True)
    measure_lookup(table, "uneven")
    measure_lookup(tp.table(CASE, [f"{axis}:22" for axis in AXES], "formula"), "even")
    measure_error(table)


if __name__ == "__main__":
    main()
