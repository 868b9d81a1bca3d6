"""Decides where each round of points is solved, and keeps what is finished."""

import os
import re
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from typing import Self

from thermoprobe.core.errors import invalid
from thermoprobe.core.progress import Progress, no_progress
from thermoprobe.core.ranks import is_one_of_several_ranks
from thermoprobe.models.result import Result
from thermoprobe.models.runner.clusters import Cluster, local_cluster, remote_cluster
from thermoprobe.models.runner.dispatch import dispatch
from thermoprobe.models.runner.identity import key_of
from thermoprobe.models.runner.point import Outcome, Point, attempt
from thermoprobe.models.runner.store import Store

MOST_WORKERS = 512

_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[0-9a-fA-F:]+\]):\d{1,5}/?")


@dataclass(frozen=True)
class Resources:
    # The address of a running Dask scheduler, in place of a local cluster.
    scheduler: str | None = None
    # The most local workers. None fits the machine, and 0 solves in this process.
    workers: int | None = None
    # The folder for finished points. None or True is the usual one, and False keeps nothing.
    cache: str | os.PathLike[str] | bool | None = None

    def __post_init__(self) -> None:
        if self.scheduler is not None and not _ADDRESS.fullmatch(str(self.scheduler)):
            raise invalid(
                "scheduler",
                f"{str(self.scheduler)[:60]!r} is not an address. "
                "Write it as `dask scheduler` prints it, like 'tcp://127.0.0.1:8786'.",
            )
        if self.workers is None:
            return
        if not isinstance(self.workers, Integral) or not 0 <= self.workers <= MOST_WORKERS:
            raise invalid("workers", f"{self.workers!r} does not fit. Give 0 to {MOST_WORKERS}.")
        if self.scheduler:
            raise invalid("workers", "a scheduler brings its own. Leave one of the two out.")


# Starting workers takes a few seconds, which less work than this does not repay.
FEWEST_3D_POINTS = 3
FEWEST_SECONDS = 15.0
_SECONDS_TO_START = 4.0

_SECONDS_A_PARCEL = 0.5


class Runner:
    """Solves rounds of points, on one cluster that starts when it is first worth its cost.

    with Runner(resources, progress) as runner:
        runs = run_points(model, case, points, request, runner)

    Unless it `starts_early`, it starts local workers only once its first solves have proved slow.
    Even then, a study that began with a solve here goes on here while its rounds are quick.
    """

    def __init__(
        self, resources: Resources, progress: Progress = no_progress, starts_early: bool = True
    ) -> None:
        self.resources, self.progress, self.starts_early = resources, progress, starts_early
        if is_one_of_several_ranks():
            # The ranks share each solve, so all must solve the same points in the same order.
            self.resources = Resources(workers=0, cache=False)
        # How many points came from the disk, and how many were run.
        self.resumed = self.solved = 0
        # The processor time of each slow point that was solved in this process.
        self._slow_seconds: list[float] = []
        self._cluster: Cluster | None = None
        self._stack = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._cluster = None
        self._stack.close()

    @cached_property
    def _store(self) -> Store:
        return Store(self.resources.cache)

    def stream(
        self, points: Sequence[Point], task: str = "Solving"
    ) -> Iterator[tuple[int, Outcome]]:
        """Each point's index and outcome, as it finishes."""
        for done, (index, outcome) in enumerate(self._outcomes(points, task), 1):
            self.progress(f"{task}: {done:,} of {len(points):,}", done / len(points))
            yield index, outcome

    def _outcomes(self, points: Sequence[Point], task: str) -> Iterator[tuple[int, Outcome]]:
        keys, waiting = [key_of(point) for point in points], {}
        for index, point in enumerate(points):
            if (kept := self._store.get(keys[index], point.case)) is None:
                waiting[index] = point
            else:
                self.resumed += 1
                yield index, kept
        if len(waiting) == len(points) > 0:
            self.progress(f"{task}: 0 of {len(points):,}", 0.0)
        for index, outcome, may_keep in self._solve(waiting, task):
            self.solved += 1
            if isinstance(outcome, Result):
                outcome = replace(outcome, case=points[index].case)
                if may_keep:
                    self._store.put(keys[index], outcome)
            yield index, outcome

    def _solve(self, waiting: dict[int, Point], task: str) -> Iterator[tuple[int, Outcome, bool]]:
        slow = sum(point.model.is_slow for point in waiting.values())
        size, seconds = 1, 0.0
        for count, index in enumerate(list(waiting)):
            # The first solve also pays for the imports, so it says nothing of the others.
            pace = seconds / (count - 1) if count > 1 else 0.0
            if self._is_for_cluster(slow, pace * len(waiting)):
                size = max(1, int(_SECONDS_A_PARCEL / pace)) if pace else 1
                break
            start, used = time.perf_counter(), time.thread_time()
            outcome = attempt(point := waiting.pop(index))
            if point.model.is_slow:
                self._slow_seconds.append(time.thread_time() - used)
            seconds += time.perf_counter() - start if count else 0.0
            yield index, outcome, True
        if waiting:
            text = f"{task}: waiting for workers"
            yield from dispatch(self._started(), waiting, size, lambda: self.progress(text, None))

    def _is_for_cluster(self, slow_points: int, seconds_left: float) -> bool:
        if self.resources.workers == 0:
            return False
        if self.resources.scheduler:
            return True
        is_wanted = self._cluster is not None or self.resources.workers is not None
        is_worth_it = (
            self.starts_early
            and slow_points >= FEWEST_3D_POINTS
            and not self._is_quick(slow_points)
        )
        return (is_wanted and slow_points > 0) or is_worth_it or seconds_left > FEWEST_SECONDS

    def _is_quick(self, slow_points: int) -> bool:
        """Whether the solves so far promise that a round ends before workers would have started."""
        if not (seconds := self._slow_seconds) or sum(seconds) > FEWEST_SECONDS:
            return False
        if len(seconds) == 1:
            # It paid for the imports and the first meshes too, so one more is tried.
            return seconds[0] < _SECONDS_TO_START
        return slow_points * sum(seconds[1:]) / (len(seconds) - 1) < _SECONDS_TO_START

    def _started(self) -> Cluster:
        if self._cluster is None:
            address = self.resources.scheduler
            opener = remote_cluster(address) if address else local_cluster(self.resources.workers)
            self._cluster = self._stack.enter_context(opener)
        return self._cluster


def runner_here(progress: Progress = no_progress) -> Runner:
    """It solves in this process and keeps nothing, so it needs no closing."""
    return Runner(Resources(workers=0, cache=False), progress)
