"""A sweep's error, response times and strength against the first number that it varies."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.columns import Column
from thermoprobe.formats.figures import GUIDE, some_of
from thermoprobe.formats.result import MOST_LINES
from thermoprobe.models.result import Result, error_columns, time_columns
from thermoprobe.studies.grids.axes import Axis, count_of
from thermoprobe.studies.grids.columns import place_of
from thermoprobe.studies.grids.figures import draw_along, finish_along

_LOAD = "strength: load over limit"
_HIGHEST_LOAD_SHOWN = 4.0


def draw_sweep(figure: Any, sweep: Result, axes: tuple[Axis, ...], loads: list[Column]) -> None:
    """`loads` has each strength check's value over its limit, if strength was checked."""
    errors = [replace(c, name=c.name.replace("_", "-")) for c in error_columns(sweep)]
    if len(axes) == 1:
        _plot_terms(figure, sweep, axes[0], errors, loads)
    else:
        highest = [np.max([load.values for load in loads], axis=0)] if loads else []
        worst = [Column(_LOAD, values, units.NUMBER) for values in highest]
        _plot_families(figure, sweep, axes, [*errors, *time_columns(sweep)[1:], *worst])


def _title(sweep: Result) -> str:
    missing = int(np.sum(sweep.flag != ""))
    gaps = f"; no answer at {missing:,} of {sweep.flag.size:,} points" if missing else ""
    return f"{sweep.case.probe.kind.capitalize()} probe, {sweep.model} model{gaps}"


def _plot_terms(
    figure: Any, sweep: Result, axis: Axis, errors: list[Column], loads: list[Column]
) -> None:
    groups = {f"reading − fluid temperature [{sweep._unit.label}]": errors}
    groups |= {"response time [s]": times} if (times := time_columns(sweep)) else {}
    groups |= {_LOAD: loads} if loads else {}
    figure.set_size_inches(10, 2 + 2.1 * len(groups))
    panels = figure.subplots(len(groups), 1, sharex=True, squeeze=False).flat
    for panel, (label, columns) in zip(panels, groups.items(), strict=True):
        for column in columns:
            style = {"color": "black", "linewidth": 2.2} if column.name == "error" else {}
            draw_along(panel, axis, column.shown(sweep._unit), label=column.name, **style)
        if label == _LOAD:
            panel.axhline(1, color=GUIDE, linestyle="--", label="limit")
            # Near resonance a stress has no bound, and would flatten the other curves.
            panel.set_ylim(0, min(panel.get_ylim()[1], _HIGHEST_LOAD_SHOWN))
        finish_along(panel, axis)
        panel.set_ylabel(label)
        panel.label_outer()
        panel.legend(loc="upper left", bbox_to_anchor=(1, 1))
    figure.suptitle(_title(sweep))


def _plot_families(
    figure: Any, sweep: Result, axes: tuple[Axis, ...], columns: list[Column]
) -> None:
    """A panel for each figure, and a line for each combination of the other keys."""
    along = next((n for n, a in enumerate(axes) if a.is_numeric and len(a.values) > 1), 0)
    axis, others = axes[along], axes[:along] + axes[along + 1 :]
    lines, down = some_of(count_of(others), MOST_LINES), math.ceil(len(columns) / 2)
    across = 2 if len(others) == 1 else 1
    figure.set_size_inches(10, 0.8 + 3 * down + 0.22 * len(lines) / across)
    for place, column in enumerate(columns, 1):
        panel = figure.add_subplot(down, 2, place)
        curves = np.moveaxis(column.shown(sweep._unit), along, -1).reshape(count_of(others), -1)
        for line in lines:
            label = place_of(others, line)[:120] if place == 1 else None
            draw_along(panel, axis, curves[line], label=label)
        finish_along(panel, axis)
        panel.set_ylabel(column.header(sweep._unit))
    figure.legend(loc="outside lower center", ncols=across, frameon=False)
    some = f"; {len(lines)} of {count_of(others):,} curves" * (len(lines) < count_of(others))
    figure.suptitle(_title(sweep) + some)
