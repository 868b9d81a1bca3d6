"""The base of the results that are tables: data frames, plots, sheets and netCDF files."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.columns import Column
from thermoprobe.core.errors import require
from thermoprobe.core.result import BaseResult
from thermoprobe.formats.figures import figure_file, some_of
from thermoprobe.formats.files import InputFiles, PathLike, check_target, whole_file
from thermoprobe.formats.udunits import si_spelling

SUFFIXES = (".csv", ".tsv", ".xlsx", ".nc")
MOST_LINES = 10
# CF's way to keep a converter from adding 273.15 to a difference.
_SCALES = {units.TEMPERATURE: "temperature: on_scale", units.DIFFERENCE: "temperature: difference"}


@dataclass(frozen=True, repr=False, eq=False)
class TabularResult(BaseResult):
    def _columns(self) -> Sequence[Column]:
        """Each has one dimension for each coordinate."""
        raise NotImplementedError

    def _coordinates(self) -> list[Column]:
        shape = np.shape(self._columns()[0].values)
        names = ["point"] if len(shape) == 1 else [f"index_{n}" for n in range(len(shape))]
        return [Column(name, np.arange(size)) for name, size in zip(names, shape, strict=True)]

    def to_xarray(self) -> Any:
        """The table as an xarray Dataset, in SI. Each variable has the attribute `units`."""
        import xarray

        axes = {axis.name.replace(".", "_"): axis for axis in self._coordinates()}
        return xarray.Dataset(
            {
                c.name: (list(axes), np.asarray(c.values), cf_units(c.dimension))
                for c in self._columns()
            },
            {n: (n, a.values, {"key": a.name, **cf_units(a.dimension)}) for n, a in axes.items()},
            {"format_version": self.format_version},
        )

    def to_pandas(self) -> Any:
        """The table as a pandas DataFrame, in SI, with one row for each point."""
        dataset = self.to_xarray()
        frame = (dataset if dataset.dims else dataset.expand_dims("point")).to_dataframe()
        frame = frame.reset_index()
        frame.attrs["units"] = {n: v.attrs.get("units", "") for n, v in dataset.variables.items()}
        return frame

    def plot(self, path: PathLike | None = None) -> Any:
        """Return a Matplotlib figure. It is also written to `path`: a .png, .svg or .pdf file."""
        with figure_file(path) as figure:
            self._draw(figure)
        return figure

    def _draw(self, figure: Any) -> None:
        """A panel for each dimension, along the first coordinate."""
        (along, *others), unit = self._coordinates(), self._unit
        numbers = [column for column in self._columns() if column.dimension]
        require(bool(numbers), "plot", "this result has no numbers to draw.")
        kinds = list(dict.fromkeys(column.dimension for column in numbers))
        figure.set_figheight(1.5 + 2 * len(kinds))
        panels = figure.subplots(len(kinds), sharex=True, squeeze=False)[:, 0]
        for column in numbers:
            panel = panels[kinds.index(column.dimension)]
            curves = np.reshape(column.shown(unit), (len(along.values), -1))
            chosen, marks = some_of(curves.shape[1], MOST_LINES), "." + "-" * bool(along.dimension)
            if len(numbers) == 1 and len(chosen) > 1:
                places = [_place(others, curve, unit) for curve in chosen]
                panel.plot(along.shown(unit), curves[:, chosen], marks, label=places)
                panel.set_ylabel(column.header(unit))
            else:
                style = f"C{len(panel.get_legend_handles_labels()[1])}{marks}"
                lines = panel.plot(along.shown(unit), curves[:, chosen], style)
                lines[0].set_label(column.header(unit))
            panel.legend(loc="upper left", bbox_to_anchor=(1, 1))
        panels[-1].set_xlabel(along.header(unit))


def _place(axes: Sequence[Column], index: int, temperature: units.Unit) -> str:
    """The values of the axes at one of their combinations."""
    places = np.unravel_index(index, [len(axis.values) for axis in axes])
    values = (axis.shown(temperature)[n] for axis, n in zip(axes, places, strict=True))
    texts = (f"{value:.4g}" if isinstance(value, float) else str(value) for value in values)
    return ", ".join(f"{a.header(temperature)} = {t}" for a, t in zip(axes, texts, strict=True))


def cf_units(dimension: units.Dimension | None) -> dict[str, str]:
    scale = {"units_metadata": _SCALES[dimension]} if dimension in _SCALES else {}
    scale |= {"comment": "At 0 degC and 1 atm."} if dimension == units.STANDARD_FLOW else {}
    return {"units": si_spelling(dimension), **scale} if dimension else {}


def check_table_target(path: PathLike, rows: int, inputs: InputFiles) -> None:
    if check_target(path, inputs, SUFFIXES).suffix.lower() == ".xlsx":
        from thermoprobe.formats.tabular.write import check_workbook_size

        check_workbook_size(path, rows + 1, 1)


def write_result_table(path: PathLike, result: TabularResult, about: Mapping[str, Any]) -> None:
    """Sheets are in the user's units. netCDF is in SI, and also holds `about`."""
    if Path(path).suffix.lower() == ".nc":
        texts = {k: v if isinstance(v, str | float) else json.dumps(v) for k, v in about.items()}
        with whole_file(path) as scratch:
            result.to_xarray().assign_attrs(texts).to_netcdf(scratch, engine="netcdf4")
        return
    from thermoprobe.formats.tabular import write_sheet

    axes, unit = result._coordinates(), result._unit
    places = np.meshgrid(*(axis.values for axis in axes), indexing="ij")
    columns = [replace(axis, values=place) for axis, place in zip(axes, places, strict=True)]
    write_sheet(
        path, {c.header(unit): np.ravel(c.shown(unit)) for c in (*columns, *result._columns())}
    )
