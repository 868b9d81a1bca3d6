"""A seeded few of the benchmarks' probes."""

import runpy
from pathlib import Path

import pytest

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"
RANDOM = runpy.run_path(str(BENCHMARKS / "random_probes.py"))
MESH_ERROR = runpy.run_path(str(BENCHMARKS / "mesh_error.py"))


@pytest.mark.parametrize("seed", [*range(7), 13, 42, 63])
def test_random_valid_probes_mesh_and_solve(seed):
    assert RANDOM["fault_of"](RANDOM["random_scenario"](seed), level=0) is None


@pytest.mark.parametrize("name", ["water-held", "well-gas", "butt-weld"])
def test_the_true_mesh_error_is_within_the_tolerance(name):
    answer, reference = MESH_ERROR["compare"](name, tolerance=0.2, unknowns=0)
    assert reference.unknowns > 6 * answer.unknowns
    assert abs(answer.reading - reference.reading) < answer.mesh_error <= 0.2
    assert answer.energy_imbalance < 1e-6


def test_the_estimate_holds_where_an_inserts_leads_carry_the_error():
    """With coarse cells at the leads' end, the second refinement moved it more than the first."""
    scenario = MESH_ERROR["scenario_of"](MESH_ERROR["read_case"](MESH_ERROR["CASES"]["well-water"]))
    solve, request = MESH_ERROR["solve"], MESH_ERROR["Request"]
    answer = solve(scenario, request())
    finer = solve(scenario, request(refinement=answer.refinement + 1))
    assert abs(finer.reading - answer.reading) < answer.mesh_error / 2
