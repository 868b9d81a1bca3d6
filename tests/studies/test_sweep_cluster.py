"""A sweep gives the same numbers whatever happens to the processes that run it."""

import json
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import psutil
import pytest
from fin_case import FIN, fin_error

import thermoprobe as tp
from thermoprobe.models.runner import clusters, dispatch

IMMERSIONS = np.linspace(0.02, 0.1, 24)
ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
JET = Path(__file__).parents[2] / "examples" / "jet-reference.toml"
# A lone bead has the smallest mesh of any probe.
BEAD = {
    "probe": {"kind": "bare", "type": "K", "bead_diameter": "1 mm", "emissivity": 0.85},
    "flow": {"fluid": "air", "pressure": "1 atm", "velocity": "5 m/s"},
    "surroundings": {"temperature": "293 K"},
}

# No guard round the call, as users write it. It is killed as its first point arrives.
SCRIPT = """
import os, signal, sys
import psutil
import thermoprobe as tp

def die(task, done):
    if done:
        print(*(child.pid for child in psutil.Process().children()), flush=True)
        os.kill(os.getpid(), signal.SIGKILL)

tp.sweep(sys.argv[1], sys.argv[2], "3d", tolerance="2 K", cache=sys.argv[3], progress=die)
"""


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.fixture
def scheduler(tmp_path):
    """The address of a scheduler that was started as a user would, and its two workers."""
    from distributed import Client

    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *ON_LOOPBACK]
            process = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        file = tmp_path / "scheduler.json"
        start("scheduler", "--port", "0", "--scheduler-file", str(file))
        wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        workers = [start("worker", address, "--no-nanny", "--nthreads", "2") for _ in range(2)]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, workers


def test_a_scheduler_a_lost_worker_and_an_interruption_change_nothing(
    scheduler, tmp_path, monkeypatch
):
    address, workers = scheduler

    def sweep(cache, on_eighth_point=lambda: None):
        def progress(task, done):
            if done == 8 / len(IMMERSIONS):
                on_eighth_point()

        vary = {"mounting.immersion": IMMERSIONS}
        return tp.sweep(FIN, vary, "formula", scheduler=address, cache=cache, progress=progress)

    def interrupt():
        raise KeyboardInterrupt

    undisturbed = sweep(False)
    assert undisturbed.error == pytest.approx(fin_error(IMMERSIONS), abs=1e-6)
    with pytest.raises(KeyboardInterrupt):
        sweep(tmp_path / "kept", interrupt)
    resumed = sweep(tmp_path / "kept")
    assert resumed.resumed == 8
    with monkeypatch.context() as patch, pytest.raises(tp.InputError, match="another version"):
        patch.setattr(dispatch, "code_version", lambda: "another")
        sweep(False)
    survived = sweep(False, workers[0].kill)
    assert workers[0].wait() == -signal.SIGKILL
    for result in (resumed, survived):
        assert np.array_equal(result.reading, undisturbed.reading)
        assert np.array_equal(result.budget.conduction, undisturbed.budget.conduction)

    monkeypatch.setattr(dispatch, "SECONDS_WITHOUT_WORKERS", 0.5)
    deserted = sweep(False, workers[1].kill)
    assert np.array_equal(deserted.reading[:8], undisturbed.reading[:8])
    assert set(deserted.flag[8:]) == {"no workers"}


def test_a_3d_table_on_a_scheduler_resumes_and_equals_a_local_one(scheduler, tmp_path):
    def table(**resources):
        return tp.table(BEAD, "reading=700 K:800 K:3", "3d", tolerance="4 K", **resources)

    def interrupt(task, done):
        if task.startswith("Checking the table"):
            raise KeyboardInterrupt

    def kept():
        return {path: path.stat().st_mtime_ns for path in cache.rglob("*.json")}

    address, cache = scheduler[0], tmp_path / "kept"
    with pytest.raises(KeyboardInterrupt):
        table(scheduler=address, cache=cache, progress=interrupt)
    before = kept()
    resumed = table(scheduler=address, cache=cache)
    assert 0 < len(before) < len(kept()) == resumed.solves
    assert before.items() <= kept().items()
    assert resumed.correction == pytest.approx(table(workers=0, cache=False).correction, abs=1e-3)


def test_a_scheduler_that_does_not_answer_is_bad_input(monkeypatch):
    monkeypatch.setattr(clusters, "SECONDS_TO_CONNECT", 0.3)
    with socket.socket() as deaf, pytest.raises(tp.InputError, match="no Dask scheduler answers"):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        tp.sweep(FIN, "mounting.immersion=1 cm,2 cm", "formula", scheduler=address, cache=False)


def test_a_scheduler_of_another_dask_is_named_as_that():
    from distributed import LocalCluster

    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as old:
        # As Dask 2024.8 does, it refuses the greeting of a newer client.
        old.scheduler.handlers["identity"] = lambda: 1 + "n_workers"
        old.scheduler.handlers["versions"] = lambda: {"packages": {"distributed": "2020.1"}}
        address = old.scheduler_address
        with pytest.raises(tp.InputError, match=r"runs Dask 2020\.1, and this is Dask"):
            tp.sweep(FIN, "mounting.immersion=1 cm,2 cm", "formula", scheduler=address, cache=False)


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_killed_3d_sweep_leaves_no_workers_and_resumes(tmp_path):
    vary, script = "mounting.immersion=12.5 mm,10 mm,15 mm", tmp_path / "study.py"
    script.write_text(SCRIPT)
    killed = subprocess.run(
        [sys.executable, script, JET, vary, tmp_path], capture_output=True, text=True, cwd=tmp_path
    )
    assert (killed.returncode, killed.stderr) == (-signal.SIGKILL, "")
    workers = [int(pid) for pid in killed.stdout.split()]
    assert workers
    wait_until(lambda: all(map(is_gone, workers)))
    resumed = tp.sweep(JET, vary, "3d", tolerance="2 K", cache=tmp_path)
    fresh = tp.sweep(JET, vary, "3d", tolerance="2 K", cache=False, workers=0)
    assert resumed.resumed == 1
    assert resumed.reading == pytest.approx(fresh.reading, abs=1e-4)
    # The converged value that examples/jet-reference.toml quotes.
    assert resumed.reading[0] == pytest.approx(764.45, abs=0.2)
