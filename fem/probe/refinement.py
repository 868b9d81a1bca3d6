"""Solves a probe on finer and finer meshes, until two in a row agree."""

import itertools
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from thermoprobe.core.arrays import Array
from thermoprobe.core.solution import DEFAULT_TOLERANCE, Budget, Request
from thermoprobe.fem.probe.budget import budget_of
from thermoprobe.fem.probe.inverse import approach, gains_of, invert, sensitivity_of
from thermoprobe.fem.probe.meshes import discretise
from thermoprobe.fem.probe.problem import ProbeProblem
from thermoprobe.fem.problem import Balance
from thermoprobe.fem.steady import TOLERANCE, require_anchored, solve_newton
from thermoprobe.geometry.build import layout_of
from thermoprobe.geometry.layout import Layout
from thermoprobe.geometry.limits import MeshTooLargeError
from thermoprobe.probes.inverse import search_span
from thermoprobe.probes.scenario import Scenario

# A forward solve refines as the inverse would, so that the one undoes the other on the same
# mesh. Past this sensitivity that costs more than it is worth.
_MOST_SENSITIVITY_FOLLOWED = 5.0
_MOST_IMBALANCE = 5e-7
# The share of the tolerance that the iterations may leave. Multigrid pays dearly for more digits.
_DIRECT_SHARE, _MULTIGRID_SHARE = 1e-3, 1e-2
_SLOWEST_RATE = 1.3


@dataclass(frozen=True)
class MeshSolution:
    """The answer on one mesh."""

    problem: ProbeProblem
    level: int
    field: Array
    total: float
    budget: Budget
    adjoint: Array

    @property
    def reading(self) -> float:
        return self.problem.reading(self.field)

    @property
    def is_direct(self) -> bool:
        return bool(self.problem.equations.linear.is_direct)

    @cached_property
    def gains(self) -> Array:
        return gains_of(self.problem, self.field, self.total)

    @property
    def sensitivity(self) -> float:
        return sensitivity_of(self.problem, self.gains)

    @cached_property
    def delay(self) -> float:
        """About how long the reading lags behind a change in the fluid's temperature."""
        equations = self.problem.equations
        capacities = equations.space.outflow(0.0, self.field, equations.capacity(self.field))
        return float(self.adjoint @ capacities)


@dataclass(frozen=True)
class ConvergedSolution:
    finest: MeshSolution
    # The level before, and the error of the answer in K, unless there was only one level.
    coarser: MeshSolution | None
    mesh_error: float | None
    sensitivity: float
    balance: Balance


def refine(
    scenario: Scenario,
    request: Request,
    total: float,
    also_agree: Callable[[MeshSolution, MeshSolution], bool] = lambda coarse, fine: True,
    *,
    with_coarser_gains: bool = False,
) -> ConvergedSolution:
    """`total` is the fluid's temperature, or with a reading in the request, a guess at it."""
    with ExitStack() as solvers:
        sequence = _MeshSequence(scenario, request, solvers)
        if request.refinement == 1 and request.reading is not None:
            # No error is estimated, so the coarsest mesh is needed only for a guess.
            fine = sequence.solved_from(*sequence.approached(total, float(request.reading)), 1)
            return ConvergedSolution(fine, None, None, fine.sensitivity, _closed_balance(fine))
        fine, coarse, error = sequence.first(total), None, None
        # A coarse mesh has the sensitivity to about a thousandth, so it comes from the last one
        # on which that is cheap.
        sensitive = fine
        if request.refinement:
            fine = sequence.refined_to(fine, request.refinement)
            sensitive = fine if fine.is_direct else sensitive
        last_change = np.inf
        for level in itertools.count(1) if request.refinement is None else ():
            try:
                finer = sequence.refined_to(fine, level)
            except MeshTooLargeError:
                break
            sensitive = finer if finer.is_direct else sensitive
            sensitivity = sensitive.sensitivity
            coarse, fine = sequence.at_temperature(fine, finer.total), finer
            if with_coarser_gains and coarse.is_direct:
                # They are cheap now, but would need a new matrix later.
                _ = coarse.gains
            coarse.problem.equations.linear.close()
            change = sum(abs(float(fine.budget[key] - coarse.budget[key])) for key in fine.budget)
            left, last_change = _still_to_come(last_change, change), change
            error = left * (1.0 if request.reading is None else abs(sensitivity))
            followed = np.clip(abs(sensitivity), 1.0, _MOST_SENSITIVITY_FOLLOWED)
            if max(error, left * followed) <= request.tolerance and also_agree(coarse, fine):
                break
        return ConvergedSolution(fine, coarse, error, sensitive.sensitivity, _closed_balance(fine))


def _still_to_come(last_change: float, change: float) -> float:
    """The sum of all further changes, if each is at best half the one before.

    At the edge of a crack they fall more slowly than that, and the rate seen is used.
    """
    rate = min(max(last_change / change, _SLOWEST_RATE), 2.0) if change else 2.0
    return change / (rate - 1)


class _MeshSequence:
    def __init__(self, scenario: Scenario, request: Request, solvers: ExitStack) -> None:
        self._scenario, self._request, self._solvers = scenario, request, solvers
        self._layout = Layout()

    def _start(self, total: float) -> tuple[ProbeProblem, Array]:
        self._layout = layout_of(self._scenario, total)
        problem = self._pose(0)
        field = problem.equations.hold(total, total)
        if problem.discretisation.probe.is_users_own:
            require_anchored(problem.equations, field, total)
        return problem, field

    def approached(self, total: float, reading: float) -> tuple[ProbeProblem, Array, float]:
        """A close guess on the coarsest mesh. Later meshes are laid out for its temperature."""
        total = float(np.clip(total, *search_span(self._scenario, reading)))
        problem, field = self._start(total)
        problem.equations.expect_couplings(field, total)
        field, total = approach(problem, reading, field, total)
        self._layout = layout_of(self._scenario, total)
        return problem, field, total

    def first(self, total: float) -> MeshSolution:
        if (reading := self._request.reading) is None:
            problem, field = self._start(total)
            return self._solve(problem, 0, field, total)
        posed_for = layout_of(
            self._scenario, float(np.clip(total, *search_span(self._scenario, reading)))
        )
        problem, field, total = self.approached(total, float(reading))
        if self._layout == posed_for:
            solved = self._solve(problem, 0, field, total)
        else:
            solved = self.solved_from(problem, field, total, 0)
        if (layout := layout_of(self._scenario, solved.total)) == self._layout:
            return solved
        self._layout = layout
        return self.refined_to(solved, 0)

    def refined_to(self, below: MeshSolution, level: int) -> MeshSolution:
        return self.solved_from(below.problem, below.field, below.total, level)

    def solved_from(
        self, below: ProbeProblem, field: Array, total: float, level: int
    ) -> MeshSolution:
        problem = self._pose(level)
        # The mean in each plane across the stem is guess enough.
        planes, plane_of = np.unique(below.mesh.points[:, 2], return_inverse=True)
        means = np.bincount(plane_of, field) / np.bincount(plane_of)
        guess = np.interp(problem.mesh.points[:, 2], planes, means)
        return self._solve(problem, level, guess, total)

    def at_temperature(self, solved: MeshSolution, total: float) -> MeshSolution:
        if total == solved.total:
            return solved
        problem, accuracy = solved.problem, self._accuracy(solved.problem)
        field = solve_newton(problem.equations, solved.field, total, accuracy, prepared=True)
        budget, adjoint = budget_of(problem, field, total, accuracy)
        return MeshSolution(problem, solved.level, field, total, budget, adjoint)

    def _accuracy(self, problem: ProbeProblem) -> float:
        share = _DIRECT_SHARE if problem.equations.linear.is_direct else _MULTIGRID_SHARE
        return max(share * min(self._request.tolerance, DEFAULT_TOLERANCE), TOLERANCE)

    def _pose(self, level: int) -> ProbeProblem:
        self._request.progress(f"Meshing level {level}", None)
        problem = ProbeProblem(self._scenario, discretise(self._scenario, self._layout, level))
        self._solvers.enter_context(problem.equations)
        return problem

    def _solve(self, problem: ProbeProblem, level: int, guess: Array, total: float) -> MeshSolution:
        self._request.progress(f"Solving level {level}: {len(guess):,} unknowns", None)
        problem.equations.expect_couplings(guess, total)
        reading, accuracy = self._request.reading, self._accuracy(problem)
        tolerance = TOLERANCE if problem.equations.linear.is_direct else accuracy
        if reading is None:
            field = solve_newton(problem.equations, guess, total, tolerance)
        else:
            field, total = invert(problem, float(reading), guess, total, tolerance)
        budget, adjoint = budget_of(problem, field, total, accuracy)
        return MeshSolution(problem, level, field, total, budget, adjoint)


def _closed_balance(solved: MeshSolution) -> Balance:
    """Where little heat passes, the usual tolerance in kelvin leaves a visible share of it."""
    equations, field, total = solved.problem.equations, solved.field, solved.total
    balance = equations.balance(field, total)
    for _ in range(4):
        if balance.imbalance <= _MOST_IMBALANCE:
            break
        field += equations.linear.solve(-equations.residual(field, total))
        balance = equations.balance(field, total)
    return balance
