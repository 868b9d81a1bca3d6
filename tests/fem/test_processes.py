"""Ranks, compilers and Ctrl-C: what only separate processes can show."""

import gc
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from blocks import box, points_on
from cases import EXAMPLES

from thermoprobe.fem import space
from thermoprobe.fem.problem import Held, Problem, Solid
from thermoprobe.fem.runtime import MPI
from thermoprobe.fem.steady import solve_steady
from thermoprobe.formats.manifest import MANIFEST

BIN = Path(sys.executable).parent
TWO_RANKS = [BIN / "mpiexec", "-n", "2"]
JET = EXAMPLES / "jet-reference.toml"

# A contact, a held face and a varying k, with the cut between the ranks at the contact.
SLABS = """
import json, sys
from blocks import points_on, two_slabs
from thermoprobe.fem import linear, space
from thermoprobe.fem.problem import Held, Problem, Solid, Surface
from thermoprobe.fem.runtime import world
from thermoprobe.fem.steady import solve_steady
from thermoprobe.fem.transient import march

mesh = two_slabs((0.02, 0.01, 0.01), (5, 3, 3))
problem = Problem(
    mesh,
    {"left": Solid(lambda T: 10 + T / 50, 4e6), "right": Solid(5.0, 2e6)},
    [Surface("air", mesh.faces["x1"], lambda T, x, t: 1e5 * x[1] * (T - 300))],
    held=[Held("hot", points_on(mesh, "x0"), 900.0)],
    contacts={("left", "right"): 500.0},
)
fields = next(march(problem, 900.0, [2.0], tolerance=0.5)).temperature.tolist()
for space._MOST_CELLS_KEPT in (10**9, 0):
    for linear.DIRECT_LIMIT in (10**9, 0):
        fields += solve_steady(problem).temperature.tolist()
if world().rank == 0:
    print(json.dumps([world().size, fields]))
"""
COMPILE = "from thermoprobe.fem.forms import compiled_forms; compiled_forms(1)"


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, timeout=300, **options)


def test_two_ranks_give_the_fields_of_one_with_both_solvers_and_assemblies():
    (one, alone), (two, shared) = (
        json.loads(
            run(
                *launcher, sys.executable, "-c", SLABS, cwd=Path(__file__).parents[1] / "helpers"
            ).stdout
        )
        for launcher in ([], TWO_RANKS)
    )
    assert (one, two) == (1, 2)
    assert shared == pytest.approx(alone, abs=1e-3)
    first, *others = np.reshape(alone, (5, -1))[1:]
    assert np.abs(others - first).max() < 1e-3


def test_a_small_mesh_is_solved_without_importing_dolfinx():
    code = f"import sys, thermoprobe; thermoprobe.solve({str(JET)!r}, '3d'); print(*sys.modules)"
    modules = run(sys.executable, "-c", code).stdout.split()
    assert "petsc4py" in modules and "dolfinx" not in modules


def test_the_command_on_two_ranks_prints_and_writes_once(tmp_path):
    command = [BIN / "thermoprobe", "solve", JET, "--json"]
    alone, shared = run(*command), run(*TWO_RANKS, *command, "--out", tmp_path / "out")
    assert (shared.returncode, shared.stderr) == (0, alone.stderr)
    reading = json.loads(shared.stdout)["reading"]
    assert reading == pytest.approx(json.loads(alone.stdout)["reading"], abs=1e-3)
    assert json.loads((tmp_path / "out/result.json").read_text())["reading"] == reading
    assert list(tmp_path.rglob(".*")) == [tmp_path / "out" / MANIFEST]


def test_serial_workers_do_not_share_a_solve():
    code = "from thermoprobe.fem.runtime import world; raise SystemExit(world().size != 1)"
    serial = os.environ | {"THERMOPROBE_SERIAL": "1"}
    assert run(*TWO_RANKS, sys.executable, "-c", code, env=serial).returncode == 0


@pytest.mark.parametrize("launcher", [[], TWO_RANKS], ids=["one rank", "two ranks"])
def test_ctrl_c_ends_a_response_and_leaves_no_file(launcher, tmp_path):
    options = ["--initial", "293 K", "--out", tmp_path / "out"]
    command = [*launcher, BIN / "thermoprobe", "response", JET, *options]
    with subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background would hand on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not list(tmp_path.rglob("*.vtu")):
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        try:
            errors = process.communicate(timeout=120)[1]
        finally:
            process.kill()
    assert process.returncode != 0
    assert "Traceback" not in errors
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def test_forms_compile_at_once_after_a_killed_compile_with_nothing_activated(tmp_path):
    bare = {"XDG_CACHE_HOME": str(tmp_path), "PATH": "/nowhere"}
    command = [sys.executable, "-c", COMPILE]
    with subprocess.Popen(command, env=bare, start_new_session=True) as killed:
        while killed.poll() is None and not list(tmp_path.rglob("*.c")):
            time.sleep(0.01)
        os.killpg(killed.pid, signal.SIGKILL)
    rivals = [subprocess.Popen(command, env=bare, stdout=subprocess.PIPE) for _ in range(2)]
    assert [rival.communicate(timeout=300)[0] for rival in rivals] == [b"", b""]
    assert [rival.returncode for rival in rivals] == [0, 0]


@pytest.mark.parametrize("most_kept", [0, 100], ids=["large", "small"])
def test_a_solve_gives_back_its_communicators(most_kept, monkeypatch):
    monkeypatch.setattr(space, "_MOST_CELLS_KEPT", most_kept)

    def spare_communicators():
        MPI.COMM_SELF.Set_errhandler(MPI.ERRORS_RETURN)
        taken = []
        try:
            while len(taken) < 100_000:
                taken.append(MPI.COMM_SELF.Dup())
        except MPI.Exception:
            pass
        for communicator in taken:
            communicator.Free()
        return len(taken)

    mesh = box((1, 1, 1), (1, 1, 1))
    problem = Problem(mesh, {"body": Solid(1.0)}, held=[Held("", points_on(mesh, "x0"), 1.0)])
    solve_steady(problem)
    gc.collect()
    gc.disable()
    try:
        before = spare_communicators()
        for _ in range(10):
            solve_steady(problem)
        assert spare_communicators() == before
    finally:
        gc.enable()
