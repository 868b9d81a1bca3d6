"""Legs in a V or parallel on a mesh, against the fast model and against legs in line."""

import math

import numpy as np
import pytest

import thermoprobe as tp
from thermoprobe.core.errors import InputError
from thermoprobe.fem.probe.flow.problem import JunctionProblem
from thermoprobe.geometry.flow.bent import bent_mesh
from thermoprobe.geometry.flow.revolved import Resolution
from thermoprobe.geometry.jacobians import measure
from thermoprobe.geometry.layout import Layout
from thermoprobe.geometry.shapes.bent import mesh_bent
from thermoprobe.geometry.shapes.bent_head import Fork
from thermoprobe.probes.legs import BentLegs, widest_gap
from thermoprobe.probes.setup import scenario_of


def junction(angle, speed=4, **probe):
    sizes = {"wire_diameter": "100 um", "bead_diameter": "300 um", "leg_angle": f"{angle} deg"}
    return {
        "probe": {"kind": "bare", "type": "S", "emissivity": 0.2} | sizes | probe,
        "flow": {"temperature": "1700 K", "velocity": f"{speed} m/s"},
        "surroundings": {"temperature": "300 K"},
    }


def test_a_v_has_its_volumes_and_its_legs_stand_across_the_flow():
    mesh = mesh_bent(BentLegs(math.pi / 4, 0.0, 1.0, 3.0), 0.0, 10.0, Layout(), 1).mesh
    sizes, neck = measure(mesh.points, mesh.cells)[0], math.sqrt(2)
    cap = math.pi / 3 * (1.5 - neck) ** 2 * (3 + neck)
    assert sizes[mesh.regions["bead"]].sum() == pytest.approx(4.5 * math.pi, rel=0.01)
    assert sizes[mesh.regions["positive"]].sum() == pytest.approx(2.5 * math.pi - cap, rel=0.005)
    end = mesh.points[mesh.faces["base"]].reshape(-1, 3)
    reach = (neck + 10) / math.sqrt(2)
    assert end[end[:, 1] > 0].mean(axis=0) == pytest.approx([0, reach, 1.5 + reach], abs=0.1)
    assert mesh.points[mesh.cells[mesh.regions["positive"]], 1].max() < 0
    assert mesh.points[:, 2].min() == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_any_junction_that_fits_is_meshed_with_its_fluid(seed):
    """Both meshers check every volume and area. The first seeds have legs flush with the bead."""
    rng = np.random.default_rng(seed)
    half, bead = math.radians(rng.uniform(0, 80)) * (seed % 2), rng.uniform(2.1, 5)
    gap = min(widest_gap(half, 1.0, bead), 2.0) * (1 if seed < 2 else rng.uniform(0.2, 1))
    legs, coat = BentLegs.at_pitch(half, 1 + gap, 1.0, bead), 0.05 * (seed % 3 == 2)
    length = rng.uniform(2, 30) * bead
    solid = mesh_bent(legs, coat, length, Layout(wetted_decay=15), 0).mesh
    both = bent_mesh(Resolution(10 ** rng.uniform(-1, 1.3), 0.7, 0), Fork.of(legs, coat), length)
    assert set(both.regions) == set(solid.regions) - {"positive"} | {"fluid"}
    assert measure(both.points, both.cells)[1].min() > 0


@pytest.mark.parametrize(
    "case",
    [
        junction(0, emissivity=0.9),
        junction(40, wire_length="3 mm") | {"mounting": {"base_temperature": "1200 K"}},
    ],
)
def test_the_fast_model_follows_3d_where_legs_see_each_other(case):
    full = tp.solve(case, model="3d", tolerance=0.5)
    # Within the band wherever in its mesh error the converged answer lies.
    assert abs(tp.solve(case).error - full.error) + full.mesh_error < 0.015 * abs(full.error)


def flow_error(case):
    return JunctionProblem(scenario_of(tp.solve(case).case), 1700.0, 0).solve(1700.0) - 1700


def test_tetrahedra_round_a_flat_v_agree_with_the_grid_round_legs_in_line():
    assert flow_error(junction(179)) == pytest.approx(flow_error(junction(180)), rel=0.015)


def test_the_fast_model_follows_the_flow_round_parallel_legs():
    assert tp.solve(junction(0)).error == pytest.approx(flow_error(junction(0)), rel=0.03)


def test_close_legs_shed_as_one_body():
    with pytest.raises(InputError, match="leg pair"):
        tp.solve(junction(0, speed=190, wire_pitch="190 um"), model="flow")
