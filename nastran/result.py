"""The answer to a deck, in the deck's own units."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Array, Indices, Mask
from thermoprobe.core.columns import Column
from thermoprobe.core.display import View
from thermoprobe.core.errors import InputError
from thermoprobe.formats.result import TabularResult


@dataclass(frozen=True, repr=False, eq=False)
class DeckResult(TabularResult):
    """The answer to a deck. Unlike every other result, it is in the deck's own units.

    Attributes:
        title: The title of the subcase that was solved.
        subcase: The number of that subcase.
        heat_flows: The net heat flow into the solids by each path, at the last time.
        stored: The rate at which the solids store heat, at the last time.
        energy_imbalance: The heat that is unaccounted for at the last time, as a share of the heat
            that passes through the solids.
        unknowns: The number of the solids' grids whose temperature is not held.
    """

    _DERIVED = ("temperature",)
    _OMITTED = ("in_solid", "times", "history")

    title: str
    subcase: int
    # The numbers of the solids' grids and of all held points, in rising order.
    grids: Indices
    # Unset for ambient and control points.
    in_solid: Mask
    # The output times of a transient; None for a steady run.
    times: Array | None
    # A row for each time (one, if steady) and a column for each grid.
    history: Array
    # At the last time: the net heat into the solids by each path, and the rate of storage.
    heat_flows: Mapping[str, float]
    stored: float
    energy_imbalance: float
    unknowns: int

    @property
    def temperature(self) -> Array:
        """At each grid, at the last time."""
        return self.history[-1]

    def at(self, grid: int) -> float:
        """The temperature of one grid, at the last time."""
        column = np.flatnonzero(self.grids == grid)
        if not len(column):
            raise InputError(f"grid {grid} has no temperature: it is in no solid and is not held.")
        return float(self.temperature[column[0]])

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"time": None if self.times is None else float(self.times[-1])}

    def _coordinates(self) -> list[Column]:
        times = [] if self.times is None else [Column("time", self.times, units.NUMBER)]
        return [*times, Column("grid", self.grids)]

    def _columns(self) -> list[Column]:
        values = self.temperature if self.times is None else self.history
        return [Column("temperature", values, units.NUMBER)]

    def _view(self) -> View:
        when = "steady" if self.times is None else f"at time {self.times[-1]:g}"
        flows = dict(self.heat_flows)
        if self.times is not None:
            flows["of which stored"] = self.stored
        width = max(map(len, (*flows, "imbalance")))
        solid = np.where(self.in_solid, self.temperature, np.nan)
        extremes = (("lowest", np.nanargmin(solid)), ("highest", np.nanargmax(solid)))
        lines = [
            f"{self.title or 'Deck'}: {len(self.grids):,} points, {when}, in the deck's units",
            *(
                f"  {name:<{width}} {self.temperature[at]:12.6g}  at grid {self.grids[at]}"
                for name, at in extremes
            ),
            "Heat balance, positive into the solids",
            *(f"  {name:<{width}} {flow:12.6g}" for name, flow in flows.items()),
            f"  {'imbalance':<{width}} {self.energy_imbalance:12.1e}  of the heat that passes",
            "The error of the deck's mesh is not estimated.",
        ]
        return View([], before=lines)
