"""The result of a sweep."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Array
from thermoprobe.core.columns import Column
from thermoprobe.core.display import View
from thermoprobe.core.result import plain
from thermoprobe.core.transient import RESPONSE_TIMES
from thermoprobe.models import result
from thermoprobe.studies.grids.axes import Axis, each_of
from thermoprobe.studies.grids.columns import grid_view
from thermoprobe.studies.strength.points import StrengthPoints
from thermoprobe.studies.strength.result import CAVEAT
from thermoprobe.studies.sweep.plot import draw_sweep


@dataclass(frozen=True, repr=False, eq=False)
class Sweep(result.Result):
    """A Result whose arrays have one dimension for each key in `axes`, in that order.

    Attributes:
        axes: The values of each key that was varied, in SI, by key.
        together: The values in SI, at every point, of the keys that move in step with an axis.
        t50: The time that the reading takes to cover 50 % of the step, in s. None without `initial`
            or `step`.
        t63: The time that the reading takes to cover 63 % of the step, in s.
        t90: The time that the reading takes to cover 90 % of the step, in s.
        resumed: The number of points that were found on disk.
        strength: None unless it was asked for, and then the figures of a Strength by name, with
            "passes" and a "verdict" in words.
    """

    _DERIVED = ("error", "axes", "together", "strength", *RESPONSE_TIMES)

    _axes: tuple[Axis, ...] = ()
    resumed: int = 0
    _strength: StrengthPoints | None = None

    @property
    def axes(self) -> Mapping[str, Array]:
        return {axis.key: axis.array for axis in self._axes}

    @property
    def together(self) -> Mapping[str, Array]:
        return {column.name: column.values for column in self._companions()}

    def _companions(self) -> list[Column]:
        return [
            replace(each.column, values=each.array[place])
            for axis, place in zip(self._axes, np.indices(self.flag.shape), strict=True)
            for each in axis.companions
        ]

    @property
    def strength(self) -> Mapping[str, Any] | None:
        if (checked := self._strength) is None:
            return None
        return {"passes": checked.passes, "verdict": checked.verdicts, **checked.figures}

    def _strength_columns(self) -> list[Column]:
        return [] if self._strength is None else self._strength.columns()

    t50 = property(lambda self: self.details.get("t50"))
    t63 = property(lambda self: self.details.get("t63"))
    t90 = property(lambda self: self.details.get("t90"))

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"codes": plain(result.warning_codes(self))}

    def _coordinates(self) -> list[Column]:
        return [axis.column for axis in self._axes]

    def _columns(self) -> list[Column]:
        varied = [axis.key for axis in each_of(self._axes)]
        thermal = [column for column in super()._columns() if column.name not in varied]
        return thermal + self._companions() + self._strength_columns()

    def _draw(self, figure: Any) -> None:
        checks = () if self._strength is None else self._strength.checks
        loads = [Column(check.name, check.value / check.limit, units.NUMBER) for check in checks]
        draw_sweep(figure, self, self._axes, loads)

    def _view(self) -> View:
        solved, count = int(np.sum(self.flag == "")), self.flag.size
        chosen = [Column(result.answer_name(self), result.answer_of(self), units.TEMPERATURE)]
        chosen = [column for column in self._companions() if column.name != chosen[0].name] + chosen
        chosen += result.error_columns(self) + result.time_columns(self)
        chosen += [c for c in self._strength_columns() if c.name in ("frequency_ratio", "strength")]
        chosen += [Column("flag", self.flag)] * (solved < count)
        kept = f", {self.resumed:,} of them in an earlier run" if self.resumed else ""
        summary = f"{solved:,} of {count:,} points solved with the {self.model} model{kept}."
        caveat = () if self._strength is None else CAVEAT
        return grid_view(self._axes, chosen, self._unit, summary, *caveat)
