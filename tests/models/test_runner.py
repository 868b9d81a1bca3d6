import itertools
import os
import time
from dataclasses import replace

import psutil
import pytest
import unruly_model
from fin_case import FIN

import thermoprobe as tp
from thermoprobe.core.solution import Request
from thermoprobe.models.choice import model_for
from thermoprobe.models.model import Model
from thermoprobe.models.runner import Point, Resources, Runner, clusters, store
from thermoprobe.models.runner.identity import key_of

CASE = tp.load_case(FIN).replace({"surroundings.temperature": "20 degC"})
FORMULA = model_for(CASE, "formula")
UNRULY = Model("formula", "unruly_model", is_vectorised=False, seconds_a_point=5.0)


def points(model, *emissivities):
    return [Point(model, CASE.replace({"probe.emissivity": e})) for e in emissivities]


def solved(runner, batch):
    return [outcome for _, outcome in sorted(runner.stream(batch), key=lambda pair: pair[0])]


def run(batch, **resources):
    with Runner(Resources(**resources)) as runner:
        return solved(runner, batch), runner.resumed


def test_a_local_cluster_loses_only_the_points_at_fault(tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("UNRULY_MARK", str(tmp_path / "died"))
    monkeypatch.delenv("THERMOPROBE_DEBUG", raising=False)
    faults = (unruly_model.KILLS, unruly_model.RAISES, unruly_model.KILLS_ONCE)
    batch, before = points(UNRULY, 0.1, *faults, 0.5, 0.9), set(psutil.Process().children())
    with Runner(Resources(workers=2, cache=False)) as runner:
        first, killer, raiser, *rest = solved(runner, batch)
        workers = set(psutil.Process().children()) - before
        (again,) = solved(runner, points(UNRULY, 0.3))
        workers |= set(psutil.Process().children()) - before
        listening = {
            connection.laddr.ip
            for process in (psutil.Process(), *filter(psutil.Process.is_running, workers))
            for connection in process.net_connections()
            if connection.status == psutil.CONN_LISTEN
        }
    assert killer.flag == "worker died"
    assert raiser.flag == "not solved" and "a slip" in raiser.message
    for point, result in zip([batch[0], *batch[3:]], [first, *rest], strict=True):
        assert result.reading == FORMULA.run(point.case).reading
        assert result.details["THERMOPROBE_SERIAL"] == result.details["OPENBLAS_NUM_THREADS"] == 1
    assert again.details["pid"] in {worker.pid for worker in workers}
    assert listening == {"127.0.0.1"}
    assert not any(worker.is_running() for worker in workers)
    assert capfd.readouterr() == ("", "")


def test_workers_that_cannot_start_are_reported(monkeypatch):
    monkeypatch.setenv("PYTHONMALLOC", "no-such-allocator")
    with pytest.raises(tp.SolveError, match=r"do not start.*--workers 0"):
        run(points(UNRULY, 0.1), workers=1, cache=False)


def test_little_work_starts_no_cluster(monkeypatch):
    monkeypatch.setattr(clusters, "_LocalWorkers", None)
    results, _ = run(points(UNRULY, 0.1, 0.2), cache=False)
    assert [result.details["pid"] for result in results] == [os.getpid()] * 2


@pytest.mark.parametrize(("seconds", "stays_here"), [(0.3, 4), (2.0, 1), (6.0, 0)])
def test_later_rounds_start_workers_only_if_the_solves_are_slow(seconds, stays_here, monkeypatch):
    clock, sent = itertools.count(step=seconds), []
    monkeypatch.setattr(time, "thread_time", lambda: next(clock))
    monkeypatch.setattr(Runner, "_started", lambda self: None)
    monkeypatch.setattr(
        "thermoprobe.models.runner.runner.dispatch", lambda _, rest, *__: sent.extend(rest) or ()
    )
    with Runner(Resources(cache=False)) as runner:
        solved(runner, points(UNRULY, 0.1))
        here = solved(runner, points(UNRULY, 0.2, 0.3, 0.5, 0.9))
    assert (len(here), len(sent)) == (stays_here, 4 - stays_here)


def test_a_kept_point_comes_back_whole(tmp_path):
    case = CASE.replace({"flow.temperature": "250 degC", "mounting.standoff": "5 mm"})
    batch = [Point(FORMULA, case, Request(reading=450.0))]
    ((solved,), none), ((kept,), one) = run(batch, cache=tmp_path), run(batch, cache=tmp_path)
    assert (none, one) == (0, 1)
    assert solved.warnings
    assert kept.to_dict() == solved.to_dict()
    assert repr(kept) == repr(solved)


@pytest.mark.parametrize("damage", ["", "[]", '{"format_version": 2}', '{"form'])
def test_a_damaged_point_is_solved_again(tmp_path, damage):
    (solved,), _ = run(points(FORMULA, 0.5), cache=tmp_path)
    (file,) = tmp_path.rglob("*.json")
    file.write_text(damage)
    (again,), resumed = run(points(FORMULA, 0.5), cache=tmp_path)
    assert (resumed, again.reading) == (0, solved.reading)


def test_whatever_changes_the_answer_changes_the_key():
    point = Point(FORMULA, CASE)
    others = [
        replace(point, model=model_for(CASE, "1d")),
        replace(point, case=CASE.replace({"mounting.immersion": 0.05 + 1e-12})),
        replace(point, request=Request(initial=300.0)),
        *(
            replace(point, request=Request(**{name: value}))
            for name, value in {"reading": 400.0, "tolerance": 1.0, "refinement": 0}.items()
        ),
    ]
    assert len({key_of(p) for p in [point, *others]}) == 1 + len(others)
    assert key_of(replace(point, request=Request(progress=print))) == key_of(point)


def test_the_key_follows_the_content_of_a_mesh(tmp_path):
    file = tmp_path / "probe.msh"
    mesh = {"file": str(file), "sensor": "a", "regions": {"a": "iron"}, "zones": {}}
    point = Point(FORMULA, tp.load_case({"probe": {"kind": "custom"}, "mesh": mesh}))
    file.write_text("one")
    before = key_of(point)
    file.write_text("two")
    assert key_of(point) != before


def test_other_code_gets_no_old_numbers_and_drops_them_in_time(tmp_path, monkeypatch):
    run(points(FORMULA, 0.5), cache=tmp_path)
    (old,) = tmp_path.iterdir()
    monkeypatch.setattr(store, "code_version", lambda: "0" * 16)
    assert run(points(FORMULA, 0.5), cache=tmp_path)[1] == 0
    assert any(old.iterdir())
    (old / "notes.txt").touch()
    os.utime(old, (0, time.time() - 86400 * (store.DAYS_KEPT + 1)))
    run(points(FORMULA, 0.5), cache=tmp_path)
    assert [file.name for file in old.iterdir()] == ["notes.txt"]


def test_the_folder_comes_from_the_option_or_else_the_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("THERMOPROBE_CACHE", str(tmp_path / "usual"))
    run(points(FORMULA, 0.1), cache=False)
    assert not any(tmp_path.iterdir())
    run(points(FORMULA, 0.1))
    run(points(FORMULA, 0.1, 0.2), cache=tmp_path / "own")
    counts = [len(list((tmp_path / name).rglob("*.json"))) for name in ("usual", "own")]
    assert counts == [1, 2]


@pytest.mark.parametrize(
    ("resources", "told"),
    [
        ({"scheduler": "my cluster"}, "not an address"),
        ({"workers": -1}, "Give 0 to"),
        ({"workers": 1.5}, "Give 0 to"),
        ({"scheduler": "127.0.0.1:8786", "workers": 2}, "brings its own"),
    ],
)
def test_bad_resources_are_refused(resources, told):
    with pytest.raises(tp.InputError, match=told):
        Resources(**resources)


def test_a_cache_that_cannot_be_written_is_refused(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(tp.InputError, match="cannot be written"):
        run(points(FORMULA, 0.1), cache=tmp_path / "file")
