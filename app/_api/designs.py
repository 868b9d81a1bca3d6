"""`sweep`, `compare` and `size`: the studies that vary a design."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any

from thermoprobe._api.inputs import (
    one_value,
    step_or_none,
    temperature_or_none,
    tolerance_of,
    typed_unit,
)
from thermoprobe.core import units
from thermoprobe.core.case import (
    FLUID_TEMPERATURES,
    READING,
    Case,
    CaseLike,
    inputs_of,
    keys,
    read_case,
    temperature_unit,
)
from thermoprobe.core.errors import InputError, invalid
from thermoprobe.core.notes import CaseWarning
from thermoprobe.core.progress import Progress, no_progress
from thermoprobe.core.ranks import is_first_rank
from thermoprobe.core.result import plain
from thermoprobe.core.solution import DEFAULT_TOLERANCE, Request
from thermoprobe.core.transient import SMALL_STEP
from thermoprobe.formats.figures import check_plot_target
from thermoprobe.formats.files import PathLike, check_target, whole_file
from thermoprobe.formats.result import TabularResult, check_table_target, write_result_table
from thermoprobe.models.choice import model_for
from thermoprobe.models.runner import Runner
from thermoprobe.models.runner.runner import Resources
from thermoprobe.studies.compare import run as compare_study
from thermoprobe.studies.compare.own_formula import Formula
from thermoprobe.studies.compare.result import Comparison
from thermoprobe.studies.grids.axes import AxesLike, Axis, count_of, each_of, joined, read_axes
from thermoprobe.studies.reporting import designs as reports
from thermoprobe.studies.size import run as size_study
from thermoprobe.studies.size.design import Design
from thermoprobe.studies.size.result import Sizing
from thermoprobe.studies.sweep import run as sweep_study
from thermoprobe.studies.sweep.result import Sweep


def sweep(
    case: CaseLike,
    vary: AxesLike,
    model: str | None = None,
    *,
    together: str | Sequence[str] | None = None,
    reading: Any = None,
    initial: Any = None,
    step: Any = None,
    strength: bool = False,
    tolerance: Any = DEFAULT_TOLERANCE,
    max_points: int | None = None,
    out: PathLike | None = None,
    plot: PathLike | None = None,
    report: PathLike | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
    cache: PathLike | bool | None = None,
    progress: Progress = no_progress,
) -> Sweep:
    """The probe at every combination of some keys' values.

    Args:
        case: A case, the name of its file, or a dict of the same shape.
        vary: "KEY=FROM:TO:N" or "KEY=A,B,C", a list of those, or a dict of each key's values. The
            reading may be one of the keys.
        model: "formula", "1d" or "3d". The default is the case's, or the usual one of its kind.
        together: Varied keys that move in step and make one axis, like
            "probe.diameter,probe.wall". A list of such texts makes several groups.
        reading: A reading in K to correct at each point, in place of solving.
        initial: Adds the response times of a plunge from this temperature, in K.
        step: Adds those of this step in the fluid's temperature from the steady state, in K.
        strength: Adds the screening of a well's strength at each point.
        tolerance: The mesh error that a 3D solve may leave, in K.
        max_points: Allows a grid larger than the usual limit.
        out: A .csv, .tsv, .xlsx or .nc file to write.
        plot: A .png, .svg or .pdf file to draw.
        report: An .html file to write, with the plot, the drawing and the inputs.
        scheduler: The address of a running Dask scheduler, in place of local workers.
        workers: The most local worker processes. 0 solves in this process.
        cache: The folder for finished points. False keeps none.
        progress: Called with a text and the share that is done, which may be None.

    Examples:
        >>> tp.sweep("examples/bare.toml", "flow.velocity=1 m/s:5 m/s:3").error.shape
        (3,)
    """
    case = read_case(case)
    axes = joined(read_axes(vary, case), together or ())
    request = Request(temperature_or_none(reading, "reading"), tolerance=tolerance_of(tolerance))
    request = replace(request, initial=temperature_or_none(initial, "initial"))
    request = replace(request, step=step_or_none(step, initial))
    grid = sweep_study.Grid(model_for(case, model), case, axes, request)
    check_outputs(case, axes, out, plot)
    _check_report(report, case)
    with Runner(Resources(scheduler, workers, cache), progress) as runner:
        sweep_study.check_grid(grid, runner, count_or_none(max_points, "max_points"))
        result = (sweep_study.sweep_with_strength if strength else sweep_study.sweep)(grid, runner)
    result = replace(result, _unit=unit_shown(axes, reading, result._unit))
    write_outputs(result, case, out, plot, "model")
    _write_report(
        report, lambda: reports.report_of(reports.sweep_page(result), result, result.case)
    )
    return result


def compare(
    case: CaseLike,
    vary: AxesLike | None = None,
    model: str | None = None,
    *,
    formula: Formula | str | None = None,
    reading: Any = None,
    one_pass: bool = False,
    tolerance: Any = 1.0,
    mesh_tolerance: Any = DEFAULT_TOLERANCE,
    max_points: int | None = None,
    out: PathLike | None = None,
    plot: PathLike | None = None,
    report: PathLike | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
    cache: PathLike | bool | None = None,
    progress: Progress = no_progress,
) -> Comparison:
    """The simpler models beside a reference model, and where each of them holds.

    Args:
        case: A case, the name of its file, or a dict of the same shape.
        vary: Keys to vary, as for `sweep`.
        model: The reference. The default is the most detailed model that is installed.
        formula: Your own function of the case. It returns the reading in K (with `reading`, the
            fluid's temperature), or the terms of the error like {"conduction": -2.5}. It is also
            given `h`, `mach`, `velocity`, `recovery_factor` and `reading`, in SI, if it has
            parameters of those names. It may instead be arithmetic as text, like
            "radiation = -probe.emissivity * sigma * (flow.temperature^4 - 300^4) / h".
        reading: A reading in K to correct, in place of solving.
        one_pass: Add the handbook formulas to the reading once, without inverting them.
        tolerance: A shortcut holds where its answer is this close to the reference's, in K. A
            text like "5 %" is that share of the reference's error.
        mesh_tolerance: The mesh error that a 3D solve may leave, in K.
        max_points: Allows a grid larger than the usual limit.
        out: A .csv, .tsv, .xlsx or .nc file to write.
        plot: A .png, .svg or .pdf file to draw.
        report: An .html file to write, with the plot, the drawing and the inputs.
        scheduler: The address of a running Dask scheduler, in place of local workers.
        workers: The most local worker processes. 0 solves in this process.
        cache: The folder for finished points. False keeps none.
        progress: Called with a text and the share that is done, which may be None.

    Examples:
        >>> sorted(tp.compare("examples/bare.toml", model="1d").difference)
        ['formula']
    """
    case = read_case(case)
    axes, share = () if vary is None else read_axes(vary, case), _share_or_none(tolerance)
    request = Request(
        reading=temperature_or_none(reading, "reading"),
        one_pass=one_pass,
        tolerance=tolerance_of(mesh_tolerance, "mesh_tolerance"),
    )
    check_outputs(case, axes, out, plot)
    _check_report(report, case)
    with Runner(Resources(scheduler, workers, cache), progress) as runner:
        comparison = compare_study.compare(
            case,
            axes,
            request,
            runner,
            reference=model,
            formula=formula,
            tolerance=tolerance_of(tolerance) if share is None else share,
            is_relative=share is not None,
            max_points=count_or_none(max_points, "max_points"),
        )
    unit = unit_shown(axes, reading, temperature_unit(case))
    results = {name: replace(result, _unit=unit) for name, result in comparison.results.items()}
    comparison = replace(comparison, results=results, _unit=unit)
    write_outputs(comparison, case, out, plot, "reference", "tolerance")
    _write_report(
        report,
        lambda: reports.report_of(reports.comparison_page(comparison, case), comparison, case),
    )
    return comparison


def size(
    case: CaseLike,
    key: str,
    max_error: Any = None,
    *,
    max_t50: Any = None,
    max_t63: Any = None,
    max_t90: Any = None,
    initial: Any = None,
    step: Any = None,
    strength: bool = True,
    plot: PathLike | None = None,
    report: PathLike | None = None,
    between: Sequence[Any] | None = None,
    model: str | None = None,
    reading: Any = None,
    tolerance: Any = DEFAULT_TOLERANCE,
    scheduler: str | None = None,
    workers: int | None = None,
    cache: PathLike | bool | None = None,
    progress: Progress = no_progress,
) -> Sizing:
    """The values of one key that keep the error, and any response times, within their targets.

    A well must also pass its strength screening, if the case has what that needs. With no target,
    those of the case's [requirement] hold.

    Args:
        case: A case, the name of its file, or a dict of the same shape.
        key: The key to size.
        max_error: The largest error, in K.
        max_t50: The longest time to 50 % of a step, in s.
        max_t63: The same to 63.2 %.
        max_t90: The same to 90 %.
        initial: For response times: the probe's temperature before the plunge, in K.
        step: For response times, in place of `initial`: a step in the fluid's temperature from the
            steady state, in K.
        strength: False leaves a well's strength unchecked.
        plot: A .png, .svg or .pdf file, to draw each requirement against the key.
        report: An .html file to write, with the plot, the drawing and the inputs.
        between: The two ends of the search. The default is from an eighth of the case's value to
            eight times it.
        model: "formula", "1d" or "3d". The default is the case's, or the usual one of its kind.
        reading: A reading in K to correct, in place of solving.
        tolerance: The mesh error that a 3D solve may leave, in K.
        scheduler: The address of a running Dask scheduler, in place of local workers.
        workers: The most local worker processes. 0 solves in this process.
        cache: The folder for finished points. False keeps none.
        progress: Called with a text and the share that is done, which may be None.

    Examples:
        >>> tp.size("examples/sheathed.toml", "mounting.immersion", "60 K", model="1d").met
        True
    """
    case = read_case(case)
    given = {"error": max_error, "t50": max_t50, "t63": max_t63, "t90": max_t90}
    if is_from_case := all(value is None for value in given.values()):
        given = {"error": case.requirement.max_error, "t90": case.requirement.max_t90}
        step = SMALL_STEP if given["t90"] and initial is None and step is None else step
        strength = strength and case.requirement.strength is not False
    targets = _targets(given)
    step = step_or_none(step, initial)
    if (initial is None and step is None) != (set(targets) == {"error"}):
        raise invalid(
            "initial" if step is None else "step",
            "a response time needs both a target, like --max-t63 '1 s', and a start, like "
            "--step '10 K' or a plunge from --initial '293 K'. Give both or neither.",
        )
    request = Request(temperature_or_none(reading, "reading"), tolerance=tolerance_of(tolerance))
    request = replace(request, initial=temperature_or_none(initial, "initial"), step=step)
    design = Design(model_for(case, model), case, keys.canonical(key), request, targets, strength)
    check_outputs(case, (), None, plot)
    _check_report(report, case)
    with Runner(Resources(scheduler, workers, cache), progress) as runner:
        sizing = size_study.size(design, between, runner)
    if is_from_case:
        sizing = replace(sizing, warnings=(*sizing.warnings, *_left_to_evaluate(case)))
    unit = typed_unit(reading) or sizing.result._unit
    sizing = replace(sizing, result=replace(sizing.result, _unit=unit), _unit=unit)
    if plot is not None and is_first_rank():
        sizing.plot(plot)
    _write_report(
        report,
        lambda: reports.report_of(reports.sizing_page(sizing), sizing, reports.sized_case(sizing)),
    )
    return sizing


def _left_to_evaluate(case: Case) -> list[CaseWarning]:
    given = {"point": case.point, "requirement.max_uncertainty": case.requirement.max_uncertainty}
    message = "Sizing leaves this out. Check the value that you choose with `evaluate`."
    return [CaseWarning("left-out", key, message) for key, value in given.items() if value]


def _targets(given: dict[str, Any]) -> dict[str, float]:
    targets = {}
    for name, value in given.items():
        if value is not None:
            dimension = units.DIFFERENCE if name == "error" else units.TIME
            targets[name] = one_value(value, dimension, f"max_{name}")
            if targets[name] <= 0:
                raise InputError(f"max_{name}: {value} can never be met. Give more than 0.")
    if not targets:
        raise InputError("give a target: --max-error '2 K', or --max-t50, --max-t63 or --max-t90.")
    return targets


def _share_or_none(tolerance: Any) -> float | None:
    if not isinstance(tolerance, str) or not tolerance.strip().endswith("%"):
        return None
    number = re.fullmatch(r"\s*(\d{0,3}\.?\d+)\s*%\s*", tolerance[:40])
    if number is None or not 0 < float(number[1]) <= 100:
        raise invalid("tolerance", f"{tolerance[:40]!r} does not fit. Give above 0 to 100 %.")
    return float(number[1]) / 100


def count_or_none(value: Any, key: str) -> int | None:
    if value is not None and (not isinstance(value, Integral) or int(value) < 1):
        raise invalid(key, f"{str(value)[:40]} does not fit. Give a whole number above 0.")
    return None if value is None else int(value)


def unit_shown(axes: Sequence[Axis], reading: Any, otherwise: units.Unit) -> units.Unit:
    """The unit in which the user typed the readings or the fluid's temperatures, if they did."""
    given = (READING, *FLUID_TEMPERATURES)
    typed = next((axis.unit for axis in each_of(axes) if axis.key in given), None)
    return typed or typed_unit(reading) or otherwise


def _check_report(path: PathLike | None, case: Case) -> None:
    if path is not None:
        check_target(path, inputs_of(case), (".html", ".htm"))


def _write_report(path: PathLike | None, page: Callable[[], str]) -> None:
    if path is not None and is_first_rank():
        with whole_file(path) as scratch:
            scratch.write_text(page(), encoding="utf-8")


def check_outputs(
    case: Case, axes: Sequence[Axis], out: PathLike | None, plot: PathLike | None
) -> None:
    if out is not None:
        check_table_target(out, count_of(axes), inputs_of(case))
    if plot is not None:
        check_plot_target(plot, inputs_of(case))


def write_outputs(
    result: TabularResult, case: Case, out: PathLike | None, plot: PathLike | None, *about: str
) -> None:
    if out is not None and is_first_rank():
        names = (*about, "warnings", "defaults", "sources", "versions")
        described = {name: getattr(result, name) for name in names} | {"case": case}
        write_result_table(out, result, plain(described))
    if plot is not None and is_first_rank():
        result.plot(plot)
