"""Inputs fitted to a calibration, by least squares on the readings."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from thermoprobe.core import display, units
from thermoprobe.core.arrays import Array
from thermoprobe.core.case import (
    FLUID_TEMPERATURES,
    Case,
    describe,
    keys,
    temperature_unit,
    value_at,
)
from thermoprobe.core.columns import Column, columns_named
from thermoprobe.core.errors import ProbeError, SolveError, invalid
from thermoprobe.core.notes import Notes
from thermoprobe.core.result import notes_of
from thermoprobe.core.solution import Request
from thermoprobe.formats.result import TabularResult
from thermoprobe.models.choice import fast_model_for
from thermoprobe.models.model import Model
from thermoprobe.models.points import run_points
from thermoprobe.models.result import Result
from thermoprobe.models.runner import Runner
from thermoprobe.probes.setup import scenario_of
from thermoprobe.studies.surrogate.box import Points

MOST_KEYS = 6
ALIKE = 0.95

_STEP = 1e-3
# In K: a key that moves no reading by this much over its whole scale cannot be fitted.
_NO_EFFECT = 1e-3
# Where to start a key that the case leaves to a default.
_STARTS = {"emissivity": 0.5, "recovery_factor": 0.75, "conductance": 1000.0, "factor": 1.0}


@dataclass(frozen=True, repr=False, eq=False)
class Fit(TabularResult):
    """In SI, by key. A standard error is infinite where the data cannot give one.

    Attributes:
        values: The fitted value of each key, in its SI unit.
        standard_errors: The standard error of each value, in the same unit.
        residuals: The model's reading less the measured one at each point, in K.
        rms: The root mean square of the residuals, in K.
        model: The name of the model that was used, such as "1d".
    """

    values: Mapping[str, float]
    standard_errors: Mapping[str, float]
    # Between the errors of the fitted values, in their order.
    correlations: Array
    # The model's reading less the measured one at each point, and their root mean square.
    residuals: Array
    rms: float
    model: str
    # With the fitted values in it.
    case: Case

    def _view(self) -> display.View:
        errors = {key: float(f"{error:.2g}") for key, error in self.standard_errors.items()}
        rows = [
            (key, f"{describe(key, value)} ± {describe(key, errors[key])}")
            for key, value in self.values.items()
        ]
        misfit = display.shown(self.rms, self._unit.difference)
        rows += [
            ("RMS residual", f"{misfit} at {self.residuals.size} points"),
            ("Model", self.model),
        ]
        return display.View(rows)

    def _columns(self) -> list[Column]:
        return columns_named(self, residuals=units.DIFFERENCE)


@dataclass(frozen=True)
class _Unknown:
    """A key as the optimiser sees it: near 1, and in logarithms if it may span decades."""

    key: str
    start: float
    limits: tuple[float, float]

    @property
    def is_wide(self) -> bool:
        return self.limits[0] > 0 and self.limits[1] > 1e4 * self.limits[0]

    def value(self, x: float) -> float:
        value = self.start * np.exp(x - 1) if self.is_wide else self.start * x
        return float(np.clip(value, *self.limits))

    @property
    def bounds(self) -> Array:
        ends = np.array(self.limits) / self.start
        return 1 + np.log(ends) if self.is_wide else ends


def _unknown(case: Case, key: str) -> _Unknown:
    if (quantity := keys.quantity_of(key)) is None:
        raise invalid(key, "this key holds no number, so it cannot be fitted.")
    starts = [value_at(case, key), *(v for end, v in _STARTS.items() if key.endswith(end))]
    start = next((value for value in starts if isinstance(value, float) and value > 0), None)
    if start is None:
        start = scenario_of(case).values.get(key)
    if not isinstance(start, float) or start <= 0:
        raise invalid(key, "the fit starts from the case's value. Give it one above 0.")
    if quantity.dimension == units.TEMPERATURE:
        return _Unknown(key, start, (max(quantity.low, 1.0), quantity.high))
    return _Unknown(key, start, (quantity.low, quantity.high))


def fit_keys(
    model: Model,
    case: Case,
    names: Sequence[str],
    points: Points,
    readings: Array,
    request: Request,
    runner: Runner,
) -> Fit:
    """`points` has the conditions of each reading."""
    case = case.replace({key: float(column[0]) for key, column in points.items()})
    for key in set(names) & set(FLUID_TEMPERATURES):
        case = case.replace({key: value_at(case, key) or float(readings.mean())})
    unknowns = [_unknown(case, key) for key in names]

    def case_at(x: Array) -> Case:
        return case.replace({u.key: u.value(at) for u, at in zip(unknowns, x, strict=True)})

    def misfit_by(chosen: Model) -> Callable[[Array], Array]:
        return lambda x: _predicted(chosen, case_at(x), points, request, runner).reading - readings

    start = np.ones(len(unknowns))
    if model.is_slow:
        if fast := fast_model_for(case):
            with suppress(ProbeError):
                start = _least_squares(misfit_by(fast), start, unknowns).x
        # One mesh for all, or its steps would drown the slopes.
        request = replace(request, refinement=model.run(case_at(start), request)._refinement)
    best = _least_squares(misfit_by(model), start, unknowns)
    notes = notes_of(_predicted(model, case_at(best.x), points, request, runner))
    errors, correlations = _errors(best, unknowns, notes)
    values = {u.key: u.value(x) for u, x in zip(unknowns, best.x, strict=True)}
    return Fit(
        values=values,
        standard_errors={
            u.key: float(error * (values[u.key] if u.is_wide else u.start))
            for u, error in zip(unknowns, errors, strict=True)
        },
        correlations=correlations,
        residuals=best.fun,
        rms=float(np.sqrt(np.mean(best.fun**2))),
        model=model.name,
        **notes.provenance(),
        versions=model.versions,
        _unit=temperature_unit(case),
        case=case_at(best.x),
    )


def _predicted(
    model: Model, case: Case, points: Points, request: Request, runner: Runner
) -> Result:
    runs = run_points(model, case, points, request, runner if model.is_slow else None, "Fitting")
    result = runs.checked()
    for row in np.flatnonzero(result.flag != "")[:1]:
        reason = runs.failures[row].message if row in runs.failures else result.flag[row]
        raise invalid("data", f"point {row + 1} cannot be solved ({reason}). Mend or remove it.")
    return result


def _least_squares(misfit: Callable[[Array], Array], start: Array, unknowns: list[_Unknown]) -> Any:
    low, high = np.transpose([unknown.bounds for unknown in unknowns])
    at_start, latest = misfit(start), dict[bytes, Array]()
    # The keys that other keys stop from growing, as the length does the immersion.
    blocked = np.zeros(start.size, dtype=bool)

    def guarded(x: Array) -> Array:
        if x.tobytes() not in latest:
            latest.clear()
            try:
                latest[x.tobytes()] = misfit(x)
            except ProbeError:
                # A trial that does not fit together is a bad step, and the optimiser shortens it.
                latest[x.tobytes()] = np.full_like(at_start, np.nan)
        return latest[x.tobytes()]

    def slopes(x: Array) -> Array:
        here, columns = guarded(x), []
        for n, move in enumerate(np.diag(np.where(x + _STEP < high, _STEP, -_STEP))):
            there = guarded(x + move)
            blocked[n] = np.isnan(there).any()
            columns.append((here - misfit(x - move) if blocked[n] else there - here) / move[n])
        return np.transpose(columns)

    latest[start.tobytes()] = at_start
    best = least_squares(guarded, start, slopes, (low, high), xtol=1e-4, ftol=1e-7, max_nfev=100)
    if not best.success:
        raise SolveError(
            "The fit did not converge. Fit fewer keys, or start them nearer with --set."
        )
    best.at_limit = blocked | (np.minimum(best.x - low, high - best.x) < _STEP)
    return best


def _errors(best: Any, unknowns: list[_Unknown], notes: Notes) -> tuple[Array, Array]:
    """From the scatter about the fit, so they hold only as far as the model does."""
    sizes = np.linalg.norm(best.jac, axis=0)
    directions = best.jac / np.maximum(sizes, 1e-300)
    inverse = np.linalg.inv(directions.T @ directions + 1e-14 * np.eye(len(sizes)))
    spread = np.sqrt(np.diag(inverse))
    correlations, spare = inverse / np.outer(spread, spread), best.fun.size - len(sizes)
    errors = np.full(len(sizes), np.inf)
    if spare > 0:
        is_identifiable = (sizes > _NO_EFFECT) & (spread < 1e4)
        np.divide(np.sqrt(2 * best.cost / spare) * spread, sizes, out=errors, where=is_identifiable)
    message = "There are no more points than keys, so the fit has no standard errors."
    notes.warn(spare <= 0, "too-few-points", "data", message)
    for unknown, size, is_at_limit in zip(unknowns, sizes, best.at_limit, strict=True):
        message = "These points do not depend on it, so its value says nothing."
        notes.warn(size <= _NO_EFFECT, "no-effect", unknown.key, message)
        message = "The fit ends at this key's limit: something else in the case is likely wrong."
        notes.warn(is_at_limit, "at-limit", unknown.key, message)
    for i, j in combinations(range(len(sizes)), 2):
        notes.warn(
            abs(correlations[i, j]) > ALIKE,
            "not-separable",
            unknowns[i].key,
            f"The data cannot tell it from {unknowns[j].key} (correlation "
            f"{correlations[i, j]:+.3f}). Fix one, or add points in other conditions.",
        )
    return errors, correlations
