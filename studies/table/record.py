"""A table of corrections, with what is known of its errors and origin."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Array
from thermoprobe.core.columns import Column, columns_named
from thermoprobe.core.display import View
from thermoprobe.core.errors import InputError, suggestion
from thermoprobe.core.notes import CaseWarning
from thermoprobe.formats.files import PathLike
from thermoprobe.formats.result import TabularResult
from thermoprobe.studies.table.grid import CHUNK, GridAxis, corners, interpolate, name_of

MOST_AXES = 5
MOST_NODES = 2_000_000
MOST_WARNINGS = 32


@dataclass(frozen=True)
class Errors:
    """The worst errors that a table's check found, in K. NaN is an error that is not known.

    Attributes:
        tolerance: The error that a lookup was allowed.
        grid: That of interpolating between the nodes.
        grid_by_axis: That of interpolating along each axis alone, by name.
    """

    tolerance: float
    # Of a lookup, beside full solves.
    worst: float
    # Of interpolating between the nodes, and that along each axis alone, by name.
    grid: float
    grid_by_axis: Mapping[str, float]
    # Of the values at the nodes.
    surrogate: float
    # Of the full solves themselves.
    mesh: float


@dataclass(frozen=True, eq=False)
class Checks:
    """Full solves at points that had no part in making the table."""

    # (axes, points), in SI.
    points: Array
    correction: Array


@dataclass(frozen=True, repr=False, eq=False)
class Table(TabularResult):
    """The correction (temperature less reading) over a grid of readings and conditions, in SI.

    Call it to look points up: `correction, flag = table(reading=readings, flow_mach=0.4)`. Loading
    and lookups need neither the models nor their libraries. Its JSON lacks the nodes' values.

    Attributes:
        errors: The worst errors that the table's check found, in K.
        model: The name of the model that the table was made with.
    """

    _DERIVED = ("axes",)
    _OMITTED = ("correction", "uncertainty")

    # The reading is the first.
    _axes: tuple[GridAxis, ...]
    # The temperature less the reading at each node, in K; NaN at a node that has no answer.
    correction: Array
    # For each node, an index into `_reasons`, whose first is "".
    _codes: np.ndarray
    _reasons: tuple[str, ...]
    errors: Errors
    _checks: Checks
    model: str
    # The case as it was typed.
    case: Mapping[str, Any]
    # The 3D solves that went into making and checking it.
    solves: int
    # Of the files that the case names, by key. Older tables have none.
    _file_digests: Mapping[str, str]
    # The expanded uncertainty (k = 2) of the corrected temperature at each node in K, if asked for.
    uncertainty: Array | None = field(default=None, kw_only=True)

    @classmethod
    def load(cls, path: PathLike) -> "Table":
        """Read the netCDF file that `table` wrote."""
        from thermoprobe.studies.table.files.netcdf import read_netcdf

        return read_netcdf(path)

    def to_dict(self) -> dict[str, Any]:
        holes = int(np.count_nonzero(self._codes))
        return super().to_dict() | {"nodes": self._codes.size, "invalid_nodes": holes}

    def _view(self) -> View:
        from thermoprobe.studies.table.summary import axis_rows, rows_of

        return View([*axis_rows(self), *rows_of(self)])

    def _coordinates(self) -> list[Column]:
        return [Column(axis.key, axis.nodes, axis.dimension, axis.unit) for axis in self._axes]

    def _columns(self) -> list[Column]:
        return columns_named(
            self, correction=units.DIFFERENCE, uncertainty=units.DIFFERENCE, flag=None
        )

    @property
    def axes(self) -> dict[str, Array]:
        """The nodes of each axis in SI, by the name that a lookup takes."""
        return {axis.name: axis.nodes for axis in self._axes}

    @property
    def flag(self) -> np.ndarray:
        """For each node: empty, or the reason that its correction is NaN."""
        return np.array(self._reasons, dtype=object)[self._codes]

    def __call__(self, /, **points: Any) -> tuple[Any, Any]:
        """The correction in K and its flag, for numbers or arrays under the axes' names.

        Where there is no answer the correction is NaN and the flag says why; else it is empty.
        """
        shape, columns = self._inputs(points)
        found, flags = np.empty(columns[0].size), np.empty(columns[0].size, dtype=object)
        flags.fill("")
        for start in range(0, found.size, CHUNK):
            part = slice(start, start + CHUNK)
            self._fill(found[part], flags[part], [column[part] for column in columns])
        if not shape:
            return float(found[0]), flags[0]
        return found.reshape(shape), flags.reshape(shape)

    def uncertainty_at(self, /, **points: Any) -> Any:
        """The expanded uncertainty (k = 2) in K at these points, and NaN where a lookup is."""
        if self.uncertainty is None:
            raise InputError("uncertainty: this table has none. Make it with --uncertainty.")
        return replace(self, correction=self.uncertainty)(**points)[0]

    def warnings_at(self, /, **points: Any) -> tuple[CaseWarning, ...]:
        """The warnings of the nodes that these points draw on, each with its mask of `points`."""
        shape, columns = self._inputs(points)
        bits, found = self._warning_bits().ravel(), np.zeros(columns[0].size, np.uint32)
        for start in range(0, found.size if bits.any() else 0, CHUNK):
            part = [column[start : start + CHUNK] for column in columns]
            for index, _ in corners(self._axes, part):
                found[start : start + CHUNK] |= bits.take(index)
        for axis, column in zip(self._axes, columns, strict=True):
            found *= axis.holds(column)
        masks = [(w, (found & bit).reshape(shape) > 0) for bit, w in self._node_warnings()]
        return tuple(replace(warning, points=mask) for warning, mask in masks if mask.any())

    def _node_warnings(self) -> list[tuple[int, CaseWarning]]:
        """Each with its bit. Any past the last bit share it."""
        local = [warning for warning in self.warnings if warning.points is not None]
        return [(1 << min(n, MOST_WARNINGS - 1), warning) for n, warning in enumerate(local)]

    def _warning_bits(self) -> np.ndarray:
        bits = np.zeros(self.correction.shape, np.uint32)
        for bit, warning in self._node_warnings():
            bits[warning.points] |= np.uint32(bit)
        return bits

    def _inputs(self, points: Mapping[str, Any]) -> tuple[tuple[int, ...], list[Array]]:
        given = {name_of(name): value for name, value in points.items()}
        for name in given.keys() - self.axes.keys():
            raise InputError(f"{name}: the table has no such axis. {suggestion(name, self.axes)}")
        if missing := [name for name in self.axes if name not in given]:
            raise InputError(f"{missing[0]}: the table has this axis, so give a value for it.")
        arrays = [np.asarray(units.to_si(given[a.name], a.dimension, a.name)) for a in self._axes]
        try:
            arrays = list(np.broadcast_arrays(*arrays))
        except ValueError:
            shapes = ", ".join(f"{n} {np.shape(a)}" for n, a in zip(self.axes, arrays, strict=True))
            raise InputError(f"the shapes do not broadcast together: {shapes}.") from None
        return arrays[0].shape, [array.reshape(-1) for array in arrays]

    def _fill(self, found: Array, flags: np.ndarray, columns: list[Array]) -> None:
        found[:] = interpolate(self._axes, self.correction, columns)
        if (doubtful := np.flatnonzero(np.isnan(found))).size:
            # A point on the face of a cell does not need the corners beyond it.
            total, codes = np.zeros(doubtful.size), np.zeros(doubtful.size, self._codes.dtype)
            for index, weight in corners(self._axes, [column[doubtful] for column in columns]):
                total += weight * self.correction.take(index)
                codes = np.maximum(codes, self._codes.take(index))
            found[doubtful], flags[doubtful] = total, np.array(self._reasons, dtype=object)[codes]
        for axis, column in zip(self._axes[::-1], columns[::-1], strict=True):
            if not (inside := axis.holds(column)).all():
                found[~inside], flags[~inside] = np.nan, f"outside {axis.key}"
                flags[np.isnan(column)] = f"missing {axis.key}"
