"""The result of `solve` and `correct`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Real
from thermoprobe.core.case import Case
from thermoprobe.core.columns import Column, columns_named
from thermoprobe.core.display import Row, View, counted, shown
from thermoprobe.core.solution import Budget, Field, Trace
from thermoprobe.core.transient import RESPONSE_TIMES
from thermoprobe.formats.figures import draw_bars
from thermoprobe.formats.result import TabularResult
from thermoprobe.models.uncertainty import Uncertainty as Uncertainty
from thermoprobe.models.uncertainty import UncertaintyBudget, budget_view, decimals_for


@dataclass(frozen=True, repr=False, eq=False)
class Result(TabularResult):
    """The answer of `solve` or `correct`, in SI. For a batch, each number is an array.

    Attributes:
        temperature: The fluid's total temperature, in K.
        static_temperature: Its static temperature, in K.
        reading: What the probe reads, in K.
        budget: The causes of the error, in K. They add up to it.
        sensitivity: The change of the fluid's temperature for 1 K more in the reading.
        details: Further figures by name, such as "h", "mach" and "velocity".
        flag: Empty where all is well, and else the reason that a point of a batch is NaN.
        sensors: Each sensor's reading in K, from a forward solve of a mesh that has several.
        mesh_error: The estimated error of a 3D model's mesh, in K.
        uncertainty: If it was asked for: the answer's uncertainty, and the lines of its budget.
        model: The name of the model that was used, such as "1d".
        case: The case that was solved, with its values in SI.
        energy_imbalance: The heat that a 3D solve leaves unaccounted for, as a share of the heat
            that passes through the probe. None for a model without a mesh.
        unknowns: The number of unknowns of a 3D solve. None for a model without a mesh.
    """

    _DERIVED: ClassVar[tuple[str, ...]] = ("error",)

    temperature: Real
    static_temperature: Real
    reading: Real
    budget: Budget
    sensitivity: Real
    model: str
    case: Case
    details: Mapping[str, Real]
    flag: Any = ""
    mesh_error: Real | None = None
    energy_imbalance: Real | None = None
    unknowns: Real | None = None
    uncertainty: UncertaintyBudget | None = None
    sensors: Mapping[str, Real] | None = None
    # The rest serves the studies and the report, and may change.
    _is_correction: bool = False
    _scatter: Mapping[str, float] | None = None
    _traces: Mapping[str, Trace] | None = None
    _field: Field | None = None
    _refinement: int | None = None

    @property
    def error(self) -> Real:
        """The reading less the fluid's temperature, in K."""
        return self.reading - self.temperature

    def _view(self) -> View:
        return View(rows_of(self))

    def __str__(self) -> str:
        text, spread = super().__str__(), self.uncertainty
        return f"{text}\n{budget_view(spread, self._unit).text()}" if spread else text

    def _repr_html_(self) -> str:
        page, spread = super()._repr_html_(), self.uncertainty
        return page + budget_view(spread, self._unit).html([]) if spread else page

    def _columns(self) -> list[Column]:
        temperatures = ("reading", "temperature", "static_temperature")
        return [
            *columns_named(self, **dict.fromkeys(temperatures, units.TEMPERATURE)),
            *error_columns(self, "budget_"),
            Column("sensitivity", self.sensitivity, units.NUMBER),
            *time_columns(self),
            *status_columns(self),
        ]

    def _draw(self, figure: Any) -> None:
        if np.ndim(self.flag):
            return super()._draw(figure)
        terms = {cause.replace("_", "-"): term for cause, term in self.budget.items()}
        label = "Reading less fluid temperature"
        return draw_bars(figure, terms, self._unit.difference, label, signed=True)


def answer_of(result: Result) -> Real:
    return getattr(result, answer_name(result))


def error_columns(result: Result, prefix: str = "") -> list[Column]:
    terms = {"error": result.error} | {prefix + c: term for c, term in result.budget.items()}
    return [Column(name, term, units.DIFFERENCE) for name, term in terms.items()]


def status_columns(result: Result) -> list[Column]:
    texts = {"warnings": warning_codes(result), "flag": np.asarray(result.flag, dtype=object)}
    return columns_named(result, mesh_error=units.DIFFERENCE) + [Column(*t) for t in texts.items()]


def time_columns(result: Result) -> list[Column]:
    return [Column(n, result.details[n], units.TIME) for n in RESPONSE_TIMES if n in result.details]


def answer_name(result: Result) -> str:
    return "temperature" if result._is_correction else "reading"


def warning_codes(result: Result) -> Any:
    """For each point, the codes of its warnings with spaces between them."""
    codes = np.full(np.shape(result.reading), "", dtype=object)
    for code in dict.fromkeys(warning.code for warning in result.warnings):
        concerned = np.zeros(codes.shape, dtype=bool)
        for warning in result.warnings:
            if warning.code == code:
                concerned |= True if warning.points is None else warning.points
        codes[concerned & (codes != "")] += " "
        codes[concerned] += code
    return codes


# The details that are shown with the answer, where a case has them.
_FOUND_TEMPERATURES = {"wall_temperature": "Pipe's wall", "root_temperature": "Probe's root"}


def rows_of(result: Result) -> list[Row]:
    """The answer first."""
    unit, step = result._unit, result._unit.difference
    spread = result.uncertainty
    # The answer has the digits that its uncertainty supports. The rest keep one decimal at least.
    fitting = decimals_for(step.from_si(spread.expanded)) if spread else 2
    decimals = max(fitting, 1)
    of_fluid, of_reading = (fitting, decimals) if result._is_correction else (decimals, fitting)
    fluid = [("Fluid temperature", shown(result.temperature, unit, of_fluid))]
    if np.any(np.abs(result.temperature - result.static_temperature) > 0.05):
        fluid = [(fluid[0][0], fluid[0][1] + " total")]
        fluid.append(("  static", shown(result.static_temperature, unit, of_fluid)))
    reading = [("Reading", shown(result.reading, unit, of_reading))]
    rows = fluid + reading if result._is_correction else reading + fluid
    if spread:
        expanded = f"±{shown(spread.expanded, step, fitting)} (k = {spread.coverage_factor:.3g})"
        interval = shown(np.array(spread.interval_95), unit, fitting)
        rows[1:1] = [("  uncertainty", expanded), ("  95 % interval", interval)]
    rows.append(("Error", shown(result.error, step, decimals, signed=True)))
    rows += [
        (f"  {cause.replace('_', '-')}", shown(term, step, decimals, signed=True))
        for cause, term in result.budget.items()
    ]
    rows += [
        (f"Sensor {name}", shown(value, unit)) for name, value in (result.sensors or {}).items()
    ]
    rows += [
        (label, shown(result.details[name], unit, 1))
        for name, label in _FOUND_TEMPERATURES.items()
        if name in result.details
    ]
    rows.append(("Sensitivity", shown(result.sensitivity, units.Unit(""))))
    rows.append(("Model", _model_line(result)))
    if np.ndim(result.flag):
        rows.append(("Points", counted(result.flag)))
    return rows


def _model_line(result: Result) -> str:
    if result.mesh_error is None or np.ndim(result.mesh_error):
        return result.model
    step = result._unit.difference
    return (
        f"{result.model}, {result.unknowns:,} unknowns, "
        f"mesh error {step.from_si(result.mesh_error):.2g} {step.label}, "
        f"energy imbalance {result.energy_imbalance:.0e}"
    )
