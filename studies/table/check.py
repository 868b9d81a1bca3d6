"""Measures a table's errors: the grid's beside the surrogate, and both beside full solves."""

from dataclasses import replace

import numpy as np

from thermoprobe.core.arrays import Array
from thermoprobe.models.model import Model
from thermoprobe.models.result import Result
from thermoprobe.models.runner import Outcome, Runner
from thermoprobe.studies.surrogate.box import Points, joined, taken
from thermoprobe.studies.surrogate.estimate import Surrogate, terms_of
from thermoprobe.studies.table.grid import GridAxis
from thermoprobe.studies.table.holes import without_holes
from thermoprobe.studies.table.record import Checks, Errors, Table
from thermoprobe.studies.table.refine import trial_points

# Cells are sampled at random, and also those where the table bends most.
_RANDOM_CELLS = 150
_BENT_CELLS = 50
# Full solves: where the grid is worst, where the surrogate is least sure, and at random.
_WORST, _UNSURE, _RANDOM = 2, 2, 4


def checked(
    table: Table,
    model: Model,
    surrogate: Surrogate,
    runner: Runner,
    seed: int,
    earlier: Table | None = None,
) -> tuple[Table, list[Outcome]]:
    """The table with its errors and check points, and the full solves that this took.

    The full solves of an `earlier` table of the same surrogate serve again.
    """
    random, axes = np.random.default_rng(seed + 1), table._axes
    groups = [_midpoints(table, [n], random) for n in range(len(axes))]
    groups += [_midpoints(table, list(range(len(axes))), random), _anywhere(axes, random)]
    probes = joined(*groups, trial_points(axes, table.correction, random))
    estimate = surrogate(probes)
    estimated = estimate.answer - probes["reading"]
    table = without_holes(table, surrogate, probes, np.isnan(estimated))
    gaps = np.abs(table(**probes)[0] - estimated)
    by_group = np.split(gaps, np.cumsum([group["reading"].size for group in groups]))
    chosen = _chosen(surrogate, probes, terms_of(estimate), gaps, random)
    points, outcomes = taken(probes, chosen), []
    predicted, solved, mesh = estimated[chosen], estimated[chosen], 0.0
    if model.is_slow and earlier is not None:
        points = dict(zip(probes, earlier._checks.points, strict=True))
        predicted = surrogate(points).answer - points["reading"]
        solved, mesh = earlier._checks.correction, earlier.errors.mesh
    elif model.is_slow:
        outcomes = surrogate.sampler.full_solves(model, points, runner, None, "Checking the table")
        solved = np.array([-o.error if isinstance(o, Result) else np.nan for o in outcomes])
        results = [o for o in (*outcomes, *surrogate.outcomes) if isinstance(o, Result)]
        mesh = _largest(np.array([result.mesh_error for result in results], dtype=float))
    errors = replace(
        table.errors,
        worst=_largest(np.abs(table(**points)[0] - solved)),
        grid=_largest(gaps),
        grid_by_axis={a.name: _largest(g) for a, g in zip(axes, by_group, strict=False)},
        surrogate=_largest(np.abs(predicted - solved)),
        mesh=mesh,
    )
    kept = np.isfinite(solved)
    checks = Checks(np.array(list(points.values()))[:, kept], solved[kept])
    return replace(table, errors=errors, _checks=checks), outcomes


def unchecked(tolerance: float, axes: int) -> tuple[Errors, Checks]:
    errors = Errors(tolerance, np.nan, np.nan, {}, np.nan, np.nan)
    return errors, Checks(np.empty((axes, 0)), np.empty(0))


def _largest(values: Array) -> float:
    return float(np.fmax.reduce(values, initial=np.nan))


def _midpoints(table: Table, across: list[int], random: np.random.Generator) -> Points:
    """Points midway between nodes along the axes `across`, and on nodes along the others."""
    bend = np.zeros(table.correction.shape)
    for n in across:
        bend += _bend(table.correction, table._axes[n].nodes, n)
    for n in across:
        bend = np.delete(bend, 0, n) + np.delete(bend, -1, n)
    valid = np.flatnonzero(np.isfinite(bend))
    most_bent = valid[np.argsort(-bend.ravel()[valid])[:_BENT_CELLS]]
    cells = np.union1d(most_bent, random.permutation(valid)[:_RANDOM_CELLS])
    return {
        axis.key: (axis.nodes[index] + axis.nodes[index + (n in across)]) / 2
        for n, (axis, index) in enumerate(
            zip(table._axes, np.unravel_index(cells, bend.shape), strict=True)
        )
    }


def _bend(values: Array, nodes: Array, axis: int) -> Array:
    """How far each node lies off the line between its neighbours; NaN only where it is NaN."""
    rows, widths = np.moveaxis(values, axis, -1), np.diff(nodes)
    off = np.abs(np.diff(np.diff(rows) / widths)) * (widths[1:] + widths[:-1])
    bend = rows * 0.0
    if off.size:
        bend += np.nan_to_num(np.concatenate([off[..., :1], off, off[..., -1:]], axis=-1))
    return np.moveaxis(bend, -1, axis)


def _anywhere(axes: tuple[GridAxis, ...], random: np.random.Generator) -> Points:
    steps = {axis: random.uniform(0, axis.nodes.size - 1, _RANDOM_CELLS) for axis in axes}
    return {a.key: np.interp(at, np.arange(a.nodes.size), a.nodes) for a, at in steps.items()}


def _chosen(
    surrogate: Surrogate, probes: Points, terms: Array, gaps: Array, random: np.random.Generator
) -> list[int]:
    usable = np.isfinite(gaps)
    places = surrogate.box.places(probes)
    for used in () if surrogate.places is None else surrogate.places.T:
        usable &= np.abs(places.T - used).max(axis=1) > 1e-6
    valid = np.flatnonzero(usable)
    chosen = valid[np.argsort(-gaps[valid])[:_WORST]].tolist()
    if surrogate.difference is not None and valid.size:
        unsure = surrogate.difference.least_sure(places[:, valid], terms[:, valid], _UNSURE)[0]
        chosen += valid[unsure].tolist()
    chosen += random.permutation(valid)[: _WORST + _UNSURE + _RANDOM].tolist()
    return list(dict.fromkeys(chosen))[: _WORST + _UNSURE + _RANDOM]
