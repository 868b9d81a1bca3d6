"""How quickly a probe follows the fluid."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from thermoprobe.core import display, units
from thermoprobe.core.arrays import Array
from thermoprobe.core.case import Case, temperature_unit
from thermoprobe.core.columns import Column, columns_named
from thermoprobe.core.transient import RESPONSE_TIMES, TransientRequest
from thermoprobe.formats.figures import COLD, HOT
from thermoprobe.formats.result import TabularResult
from thermoprobe.models.model import Model
from thermoprobe.probes.setup import scenario_of
from thermoprobe.studies.response.history import step_delay
from thermoprobe.studies.response.uncertainty import TimesUncertainty


@dataclass(frozen=True, repr=False, eq=False)
class Response(TabularResult):
    """The reading in time, in s and K.

    `t50`, `t63` and `t90` are when it has gone that share of the way from its start to
    `steady_reading`. They are None where a history is not one step, or never takes it there.

    Attributes:
        t50: The time that the reading takes to cover 50 % of the step, in s.
        t63: The time that the reading takes to cover 63 % of the step, in s.
        t90: The time that the reading takes to cover 90 % of the step, in s.
        time: The times of the curves, in s.
        reading: What the probe reads at each time, in K.
        temperature: The fluid's total temperature at each time, in K.
        steady_reading: The reading at which the probe would settle in the final conditions, in K.
        model: The name of the model that was used, such as "1d".
        case: The case that was solved, with its values in SI.
    """

    t50: float | None
    t63: float | None
    t90: float | None
    time: Array
    reading: Array
    # The fluid's total temperature at each time.
    temperature: Array
    steady_reading: float
    model: str
    case: Case
    # That of the three times, if it was asked for.
    uncertainty: TimesUncertainty | None = None
    # From the start to the step; None if the history is not one.
    _step_delay: float | None = 0.0

    def _view(self) -> display.View:
        times = {name: getattr(self, name) for name in RESPONSE_TIMES}
        absent = "none: the history is no step" if self._step_delay is None else "not reached"
        rows = [(name, absent if t is None else f"{t:.4g} s") for name, t in times.items()]
        rows += self.uncertainty.rows() if self.uncertainty else []
        rows.append(("First reading", display.shown(self.reading[0], self._unit)))
        rows.append(("Steady reading", display.shown(self.steady_reading, self._unit)))
        return display.View([*rows, ("Model", self.model)])

    def _coordinates(self) -> list[Column]:
        return columns_named(self, time=units.TIME)

    def _columns(self) -> list[Column]:
        return columns_named(self, temperature=units.TEMPERATURE, reading=units.TEMPERATURE)

    def _draw(self, figure: Any) -> None:
        axes, unit = figure.subplots(), self._unit
        axes.plot(self.time, unit.from_si(self.temperature), "--", color=HOT, label="fluid, total")
        axes.plot(self.time, unit.from_si(self.reading), color=COLD, label="reading")
        for name in RESPONSE_TIMES:
            if (elapsed := getattr(self, name)) is not None:
                time = self.time[0] + (self._step_delay or 0.0) + elapsed
                place = time, unit.from_si(np.interp(time, self.time, self.reading))
                axes.plot(*place, "o", color=COLD)
                axes.annotate(name, place, (8, -10), textcoords="offset points")
        axes.set(xlabel="Time, s", ylabel=f"Temperature, {unit.label}")
        figure.legend(loc="outside right upper")


def response_of(model: Model, case: Case, request: TransientRequest) -> Response:
    curves = model.respond(case, request)
    if request.history:
        temperature = np.interp(curves.time, *request.history)
    else:
        temperature = np.full_like(curves.time, scenario_of(case).total_temperature + request.step)
    times = curves.response_times()
    delay = step_delay(request, times["t50"])
    t50, t63, t90 = (
        None if delay is None or time is None else time - delay for time in times.values()
    )
    return Response(
        t50=t50,
        t63=t63,
        t90=t90,
        _step_delay=delay,
        time=curves.time,
        reading=curves.reading,
        temperature=temperature,
        steady_reading=curves.steady_reading,
        model=model.name,
        **curves.notes.provenance(),
        versions=model.versions,
        _unit=temperature_unit(case),
        case=case,
    )
