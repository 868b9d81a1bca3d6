"""The 3D model of a probe."""

from dataclasses import replace
from functools import partial

import numpy as np

from thermoprobe.core.arrays import Real
from thermoprobe.core.mesh import Mesh
from thermoprobe.core.notes import Notes
from thermoprobe.core.solution import Request, Solution
from thermoprobe.core.transient import Transient, TransientRequest
from thermoprobe.fem.probe.refinement import ConvergedSolution, refine
from thermoprobe.fem.probe.response import cheapest_mesh, delays_agree, follow
from thermoprobe.fem.probe.summary import (
    field_of,
    mean_h,
    notes_of,
    sensors_of,
    surface_at,
    surface_of,
    traces_of,
)
from thermoprobe.fem.runtime import together
from thermoprobe.geometry import limits
from thermoprobe.geometry.build import layout_of, mesh_probe
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.solver import Solver

# For grading the mesh of a case that has no fluid temperature.
_TYPICAL_TEMPERATURE = 800.0


def solve(scenario: Scenario, request: Request) -> Solution:
    guess = scenario.total_temperature if request.reading is None else request.reading
    with together():
        refined = refine(scenario, request, float(guess))
    problem, field, total = refined.finest.problem, refined.finest.field, refined.finest.total
    notes = notes_of(problem, field, total)
    if request.refinement is None:
        _review_mesh(refined, request.tolerance, notes)
    states, surface = list(problem.exchanges(field, total)), partial(surface_at, problem, field)
    details: dict[str, Real] = {"h": mean_h(states, scenario.probe.sensor_zone)}
    details |= scenario.probe.findings(scenario, problem.boundary(total), surface, notes)
    return Solution(
        temperature=total,
        reading=refined.finest.reading if request.reading is None else float(request.reading),
        budget=refined.finest.budget,
        sensitivity=refined.sensitivity,
        notes=notes,
        details=details,
        traces=traces_of(problem, field),
        field=replace(field_of(problem.mesh, field), surface=surface_of(problem, states)),
        sensors=sensors_of(problem, field),
        mesh_error=refined.mesh_error,
        energy_imbalance=refined.balance.imbalance,
        unknowns=len(field),
        refinement=refined.finest.level,
    )


def respond(scenario: Scenario, request: TransientRequest) -> Transient:
    history = request.history
    total = np.max(history[1]) if history else scenario.total_temperature + request.step
    steady = Request(tolerance=request.tolerance, progress=request.progress)
    with together():
        # A plunge is reviewed with the gains on the mesh that it is followed on.
        is_plunge = request.initial is not None and not history
        refined = refine(scenario, steady, float(total), delays_agree, with_coarser_gains=is_plunge)
        curves = follow(cheapest_mesh(refined, request.tolerance), request)
    _review_mesh(refined, request.tolerance, curves.notes)
    if refined.coarser and not delays_agree(refined.coarser, refined.finest):
        message = "The response still changes with the mesh, and a finer one would be too large."
        curves.notes.warn(True, "mesh-error", "tolerance", message)
    return curves


def _review_mesh(refined: ConvergedSolution, tolerance: float, notes: Notes) -> None:
    error, limit = refined.mesh_error, f"the limit of {limits.MAX_UNKNOWNS:,} unknowns"
    if error is None:
        message = f"The mesh error is not known, as a finer mesh would pass {limit}."
    else:
        message = (
            f"The mesh error is about {error:.2g} K, above the tolerance of {tolerance:g} K, "
            f"and a finer mesh would pass {limit}."
        )
    notes.warn(error is None or error > tolerance, "mesh-error", "tolerance", message)


def mesh(scenario: Scenario, request: Request) -> Mesh:
    """The one on which `solve` meets the tolerance, or else that of the level asked for."""
    total = scenario.flow.total_temperature
    if total is not None and request.refinement is None:
        with together():
            return refine(scenario, request, float(total)).finest.problem.mesh
    layout = layout_of(scenario, _TYPICAL_TEMPERATURE if total is None else float(total))
    level = 1 if request.refinement is None else request.refinement
    return mesh_probe(scenario.probe, layout, level).mesh


SOLVER = Solver(solve, respond, mesh=mesh)
