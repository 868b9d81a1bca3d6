"""The shortcuts that spare evaluations of h must not show in the answer."""

from pathlib import Path

import numpy as np
import pytest

import thermoprobe as tp
from thermoprobe.analytic.network import probe
from thermoprobe.analytic.network.tangent import Tangent
from thermoprobe.analytic.shielded import exchange, gas
from thermoprobe.physics.correlations import natural
from thermoprobe.physics.correlations.record import Groups
from thermoprobe.physics.fluids.gas import gas_of
from thermoprobe.physics.stream import Stream

BARE = Path(__file__).parents[2] / "examples" / "bare.toml"


def quarter_power(surface, at=None):
    return 5 * np.abs(surface - 300.0) ** 0.25, 300.0


def test_a_tangent_gives_h_close_by():
    tangent = Tangent.of(quarter_power, np.array([[900.0]]))
    assert tangent.flux()[1] == pytest.approx(1.25 * 5 * 600**0.25, rel=1e-6)
    assert tangent.near(np.array([[900.2]]))[0] == pytest.approx(5 * 600.2**0.25, rel=1e-7)


@pytest.mark.parametrize(("surface", "moved"), [(900.0, 901.0), (302.0, 302.2)])
def test_a_tangent_declines_far_off_or_where_h_is_steep(surface, moved):
    assert Tangent.of(quarter_power, np.array([[surface]])).near(np.array([[moved]])) is None


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"probe.leg_angle": "60 deg"},
        {"probe.bead_diameter": None},
        {"mounting.base_temperature": None, "surroundings.temperature": "1500 K"},
        {"convection.h": 300.0},
    ],
)
def test_a_batch_is_the_same_without_the_shortcuts(changes, monkeypatch):
    case, random = tp.load_case(BARE).replace(changes), np.random.default_rng(1)
    conditions = {
        "flow.temperature": random.uniform(300, 2000, 200),
        "flow.velocity": np.append(np.zeros(20), 10 ** random.uniform(-2, 2, 180)),
        "probe.wire_diameter": random.uniform(25e-6, 160e-6, 200),
    }
    quick = tp.solve(case, conditions=conditions)
    monkeypatch.setattr(probe, "improved", lambda algebra, guess, boundary: guess)
    monkeypatch.setattr(Tangent, "near", lambda self, surface: None)
    full = tp.solve(case, conditions=conditions)
    assert not quick.flag.any()
    assert quick.reading == pytest.approx(full.reading, abs=1e-4)
    assert quick.sensitivity == pytest.approx(full.sensitivity, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("shielded", {}),
        ("shielded", {"flow.mach": 0.01}),
        ("kiel", {}),
        ("aspirated", {}),
        ("aspirated", {"suction.mass_flow": 1e-4}),
    ],
)
def test_a_shielded_probe_is_the_same_without_the_shortcuts(name, changes, monkeypatch):
    case = tp.load_case(BARE.with_stem(name)).replace(changes)
    quick = tp.solve(case, "1d")
    monkeypatch.setattr(exchange, "REACH", -1.0)
    monkeypatch.setattr(gas, "FEW_PLACES", 0)
    full = tp.solve(case, "1d")
    assert quick.reading == pytest.approx(full.reading, abs=1e-6)
    assert dict(quick.budget) == pytest.approx(dict(full.budget), abs=1e-6)
    assert quick.sensitivity == pytest.approx(full.sensitivity, rel=1e-5)


def test_a_batch_of_shielded_probes_with_a_given_h_is_its_points():
    case = tp.load_case(BARE.with_stem("shielded")).replace({"convection.h": 400.0})
    batch = tp.solve(case, "1d", conditions={"flow.temperature": np.array([1000.0, 1100.0])})
    assert batch.reading[1] == pytest.approx(tp.solve(case, "1d").reading, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "changes"), [("bare", {}), ("bare", {"flow.pressure": 2e3}), ("sheathed", {})]
)
def test_a_long_batch_is_its_points(name, changes):
    case = tp.load_case(BARE.with_stem(name)).replace(changes)
    totals = np.linspace(800.0, 1200.0, 2020)
    batch = tp.solve(case, "1d", conditions={"flow.temperature": totals})
    for point in (0, -1):
        single = tp.solve(case.replace({"flow.temperature": totals[point]}), "1d")
        assert batch.reading[point] == pytest.approx(single.reading, abs=1e-4)
        for cause, share in single.budget.items():
            assert batch.budget[cause][point] == pytest.approx(share, abs=1e-4)


@pytest.mark.parametrize("span", [(0.6, 0.8), (0.5, 7.0)])
def test_natural_convection_on_a_long_array_is_the_published_formula(span):
    prandtl, rayleigh = np.linspace(*span, 3000), np.geomspace(1e-5, 1e10, 3000)
    groups = Groups(prandtl=prandtl, rayleigh=rayleigh)
    cylinder, sphere = (
        rayleigh * (1 + (constant / prandtl) ** (9 / 16)) ** (-16 / 9)
        for constant in (0.559, 0.469)
    )
    expected = (0.6 + 0.387 * cylinder ** (1 / 6)) ** 2
    assert natural.churchill_chu(groups) == pytest.approx(expected, rel=1e-10)
    expected = 2 + 0.589 * sphere**0.25 * (1 + 7.44e-8 * sphere) ** (1 / 12)
    assert natural.churchill_sphere(groups) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("species", ["AR", "N2", "CO2"])
def test_the_nearly_choked_stream_stays_below_the_choked_one(species):
    stream = Stream.moving(gas_of({species: 1.0}), np.linspace(250.0, 2500.0, 10), 1e5, 100.0)
    assert np.all(stream.nearly_choked.mach < 1)
    assert np.all(stream.nearly_choked.mass_flux < stream.choking_mass_flux)
    assert stream.limit_for(0.5 * stream.choking_mass_flux) is stream.nearly_choked
    assert stream.limit_for(stream.choking_mass_flux) is stream.choked
