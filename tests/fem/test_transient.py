"""Time stepping against exact solutions and NAFEMS T3."""

import numpy as np
import pytest
from blocks import box, point_at, points_on

from thermoprobe.fem import linear, reduced_stepper, transient
from thermoprobe.fem.equations import Equations
from thermoprobe.fem.problem import Held, Problem, Solid, Source, Surface
from thermoprobe.fem.reduced_basis import ReducedBasis
from thermoprobe.fem.transient import march, steps

CUBE = box((1, 1, 1), (1, 1, 1))


def heated_cube(gain, heat_capacity=1.0):
    sources = [Source("heater", CUBE.regions["body"], gain)]
    return Problem(CUBE, {"body": Solid(1.0, heat_capacity)}, sources=sources)


def test_nafems_t3_bar_with_a_swinging_end():
    mesh = box((0.1, 0.005, 0.005), (20, 1, 1))
    held = [
        Held("still", points_on(mesh, "x0"), 0.0),
        Held("swinging", points_on(mesh, "x1"), lambda t: 100 * np.sin(np.pi * t / 40)),
    ]
    problem = Problem(mesh, {"body": Solid(35.0, 7200 * 440.5)}, held=held)
    first, last = march(problem, 0.0, [0.0, 32.0])
    assert not first.temperature.any()
    assert last.temperature[point_at(mesh, 0.08, 0, 0)] == pytest.approx(36.60, abs=0.02)
    assert last.balance.imbalance < 1e-6


def test_steps_are_of_second_order_with_a_varying_heat_capacity():
    # (1 + T) dT/dt = cos t, so T + T² / 2 = sin t.
    problem = heated_cube(lambda T, x, t: np.cos(t), lambda T: 1 + T)

    def error(size):
        with Equations(problem) as equations:
            start = equations.hold(0.0, 0.0)
            *_, last = steps(equations, start, [1.0], size, 1e-9, norm=lambda e: 0, longest=size)
        return abs(last.fields[2][0] - (np.sqrt(1 + 2 * np.sin(1)) - 1))

    assert np.log2(error(1 / 20) / error(1 / 40)) == pytest.approx(2, abs=0.1)


def test_a_very_long_step_lands_on_the_steady_state_without_ringing():
    with Equations(heated_cube(lambda T, x, t: 1 - T)) as equations:
        run = steps(equations, equations.hold(0.0, 0.0), [3e6], 1e6, 1e-9, norm=lambda e: 0)
        assert [step.fields[2][0] for step in run] == pytest.approx([1, 1], abs=1e-5)


def test_the_reduced_basis_solves_a_stage_of_two_decaying_modes_exactly():
    shapes, decays = np.random.default_rng(0).normal(size=(2, 30)), np.array([1.0, 7.0])
    basis = ReducedBasis()
    for time in (0.0, 0.1, 0.2, 0.3):
        heights = np.exp(-decays * time)
        basis.add(300 + heights @ shapes, -decays * heights @ shapes)
    # An implicit step of 0.5 divides each mode by 1 + 0.5 times its rate of decay.
    expected = 300 + 1 / (1 + 0.5 * decays) @ shapes
    assert basis.predict(300 + shapes.sum(axis=0), 0.5) == pytest.approx(expected, abs=1e-8)


def test_steps_are_the_same_when_every_error_is_filtered(monkeypatch):
    def ends():
        with Equations(heated_cube(lambda T, x, t: 1 - T)) as equations:
            run = steps(equations, equations.hold(0.0, 0.0), [8.0], 1e-3, 1e-5)
            return [step.times[2] for step in run]

    usual = ends()
    monkeypatch.setattr(transient, "_MOST_UNFILTERED", 0)
    assert usual == pytest.approx(ends())


def bar_with_cold_ends():
    mesh = box((1, 0.05, 0.05), (20, 1, 1))
    held = [Held(face, points_on(mesh, face), 0.0) for face in ("x0", "x1")]
    return Problem(mesh, {"body": Solid(1.0, 1.0)}, held=held)


def test_constant_loads_need_fewer_matrices_and_follow_the_fourier_series(monkeypatch):
    problem, prepare = bar_with_cold_ends(), linear.LinearSolver.prepare
    waves = np.pi * np.arange(1, 40, 2)
    heights = 400 / waves * np.exp(-(waves**2) * 0.2)
    expected = np.sin(np.outer(problem.mesh.points[:, 0], waves)) @ heights

    def matrices_and_error(**options):
        made = []
        monkeypatch.setattr(linear.LinearSolver, "prepare", lambda *a: made.append(prepare(*a)))
        with Equations(problem) as equations:
            *_, last = steps(equations, equations.hold(100.0, 0.0), [0.2], 1e-5, 0.03, **options)
        return np.array([len(made), np.abs(last.fields[2] - expected).max()])

    assert all(matrices_and_error(constant_loads=True) < 0.7 * matrices_and_error())


@pytest.mark.parametrize("corrections", [reduced_stepper._MOST_CORRECTIONS, 0])
def test_radiative_cooling_is_followed_with_the_basis_or_by_newton(corrections, monkeypatch):
    monkeypatch.setattr(reduced_stepper, "_MOST_CORRECTIONS", corrections)
    with Equations(heated_cube(lambda T, x, t: -(T**4))) as equations:
        run = steps(equations, equations.hold(3.0, 0.0), [10.0], 1e-4, 1e-4, constant_loads=True)
        times, values = np.transpose([(step.times[2], step.fields[2][0]) for step in run])
    assert values == pytest.approx((3.0**-3 + 3 * times) ** (-1 / 3), abs=2e-3)


def test_the_third_order_correction_does_not_excite_fast_modes():
    with Equations(heated_cube(lambda T, x, t: 1 - T)) as equations:
        start, long = equations.hold(0.0, 0.0), {"longest": 20.0, "constant_loads": True}
        run = steps(equations, start, [200.0], 20.0, 1e-9, norm=lambda e: 0, **long)
        left = np.abs([step.fields[2][0] - 1 for step in run])
    assert left[-1] < 1e-3 * left[0]


def test_a_short_pulse_between_stops_is_not_missed():
    problem = heated_cube(lambda T, x, t: 100.0 * (50 < t <= 50.1))
    before, after = march(problem, -5.0, [49.0, 100.0], stops=[50, 50.1])
    assert before.temperature == pytest.approx(-5.0)
    assert after.temperature == pytest.approx(5.0, abs=5e-3)


def test_a_face_held_suddenly_follows_the_error_function():
    from scipy.special import erfc

    mesh = box((1, 0.02, 0.02), (50, 1, 1))
    problem = Problem(mesh, {"body": Solid(1.0, 1.0)}, held=[Held("", points_on(mesh, "x0"), 100)])
    for instant in march(problem, 0.0, [0.005, 0.02], tolerance=0.01):
        expected = 100 * erfc(mesh.points[:, 0] / (2 * np.sqrt(instant.time)))
        assert instant.temperature == pytest.approx(expected, abs=0.3)


def test_a_body_without_heat_capacity_follows_its_surroundings_at_once():
    surface = Surface("air", CUBE.faces["x0"], lambda T, x, t: T - 10 - t)
    (instant,) = march(Problem(CUBE, {"body": Solid(1.0)}, [surface]), 0.0, [5.0])
    assert instant.temperature == pytest.approx(15.0)


@pytest.mark.parametrize("degree", [1, 2])
def test_multigrid_copes_with_steps_so_short_that_little_is_conducted(degree, monkeypatch):
    monkeypatch.setattr(linear, "DIRECT_LIMIT", 0)
    mesh = box((1, 1, 1), (8 // degree,) * 3, degree)
    source = Source("heater", mesh.regions["body"], lambda T, x, t: x[0])
    problem = Problem(mesh, {"body": Solid(1e-9, 1.0)}, sources=[source])
    (instant,) = march(problem, 0.0, [2.0], tolerance=1e-5)
    assert instant.temperature == pytest.approx(2 * mesh.points[:, 0], abs=1e-4)
