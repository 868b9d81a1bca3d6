"""The network's quick methods against plain ones: term by term, and SciPy's integrator."""

from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import thermoprobe as tp
from thermoprobe.analytic.network.algebra import Algebra
from thermoprobe.analytic.network.terms import Held, Links, Mass, Network, Sensor
from thermoprobe.analytic.network.transient import march
from thermoprobe.core.curve import Curve
from thermoprobe.models.choice import model_for
from thermoprobe.probes.setup import scenario_of

EXAMPLES = Path(__file__).parents[2] / "examples"


def built(name, changes=None):
    case = tp.load_case(EXAMPLES / f"{name}.toml").replace(changes or {})
    scenario, (build,) = scenario_of(case), model_for(case, "1d").solver.solve.args
    return build(scenario, scenario.total_temperature), scenario.total_temperature


@pytest.mark.parametrize("name", ["sheathed", "aspirated"])
def test_joined_terms_lose_what_the_separate_ones_do(name):
    probe, total = built(name)
    algebra, boundary = Algebra(probe.network), probe.boundary_at(total)
    temperature = np.random.default_rng(0).uniform(400, 1000, (algebra.size, 1))
    expected = np.zeros_like(temperature)
    for term in probe.network.terms:
        np.add.at(expected, term.nodes, loss := term.loss(temperature, boundary))
        if term.receivers is not None:
            np.subtract.at(expected, term.receivers, loss)
    assert len(algebra.terms) < len(probe.network.terms)
    assert algebra.loss(temperature, boundary) == pytest.approx(expected, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize(
    ("name", "changes", "points"),
    [
        ("bare", {}, 1),
        ("bare", {}, 70),
        ("sheathed", {}, 70),
        ("aspirated", {}, 1),
        ("aspirated", {"probe.emissivity": None, "probe.rms": 50.0}, 1),
        ("aspirated", {"shield.1.emissivity": None, "suction.mass_flow": 1e-5}, 2),
    ],
)
def test_the_factors_undo_the_slopes_of_the_losses(name, changes, points):
    """Each way to factorise, against a matrix of central differences."""
    probe, total = built(name, changes)
    algebra, boundary = Algebra(probe.network), probe.boundary_at(total)
    random = np.random.default_rng(0)
    one = total - random.uniform(50, 60, (algebra.size, 1))
    moves = 1e-3 * np.eye(algebra.size)
    matrix = (algebra.loss(one + moves, boundary) - algebra.loss(one - moves, boundary)) / 2e-3
    slopes = [term.linearised(one.repeat(points, 1), boundary)[1] for term in algebra.terms]
    factors, heat = algebra.factorised(slopes, points), random.random((algebra.size, points))
    for transposed in (False, True):
        expected = np.linalg.solve(matrix.T if transposed else matrix, heat)
        assert factors.solve(heat, transposed) == pytest.approx(expected, rel=1e-3, abs=1e-6)


def test_a_stiff_chain_follows_its_closed_form():
    """A tiny node lies between a held one and a slow one, so τ is 3 J/K over 1 W/K."""
    network, one = Network(), Curve.constant(1.0)
    nodes = network.new_nodes(3)
    network.terms += [Held(nodes[:1], 400.0), Links(nodes[:2], nodes[1:], 2.0, one)]
    network.masses.append(Mass(nodes, np.array([[1.0], [1e-9], [3.0]]), "all", one))
    start, stops = np.full((3, 1), 300.0), np.array([20.0])
    times, readings = march(Algebra(network), Sensor(nodes[2:]), lambda _: None, start, stops, 3.0)
    assert readings == pytest.approx(400 - 100 * np.exp(-times / 3), abs=1e-3)


def test_a_plunge_and_a_pulse_agree_with_scipys_integrator():
    probe, total = built("bare")
    algebra, rows = Algebra(probe.network), np.array([0.0, 0.1, 0.101, 0.102, 0.2])
    start, free = np.full((algebra.size, 1), 300.0), np.ones((algebra.size, 1))
    for held in (term for term in algebra.terms if isinstance(term, Held)):
        start[held.nodes], free[held.nodes] = held.temperature, 0.0

    def boundary_at(time):
        return probe.boundary_at(np.interp(time, rows, total * np.array([1, 1, 1.2, 1, 0.7])))

    def rate(time, states):
        return -free * algebra.loss(states, boundary_at(time)) / algebra.capacities(states)

    times, readings = march(algebra, probe.sensor, boundary_at, start, rows[1:], 0.05)
    state = start[:, 0]
    for span in pairwise(rows):
        run = solve_ivp(rate, span, state, "BDF", vectorized=True, rtol=1e-6, atol=1e-4)
        state = run.y[:, -1]
        assert np.interp(run.t, times, readings) == pytest.approx(
            probe.sensor.read(run.y), abs=0.03
        )


@pytest.mark.parametrize("model", ["formula", "1d"])
def test_a_batch_of_two_is_not_taken_for_the_two_sides_of_a_stem(model):
    case, factors = tp.load_case(EXAMPLES / "sheathed.toml"), [0.5, 2.0]
    batch = tp.solve(case, model=model, conditions={"convection.h_factor": factors})
    alone = [tp.solve(case.replace({"convection.h_factor": f}), model=model) for f in factors]
    assert batch.reading == pytest.approx([one.reading for one in alone], abs=1e-4)
