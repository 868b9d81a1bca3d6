"""A probe that is called convex from its dimensions is one in which rays find no other face."""

import pytest
from probe_meshes import GROUNDED, SHEATHED, meshed
from shielded_probes import CABLE, kiel_head

from thermoprobe.fem.probe.zones import views_on, zones_on
from thermoprobe.geometry.build import layout_of, mesh_probe
from thermoprobe.probes.setup import scenario_of


@pytest.mark.parametrize(
    ("keys", "is_convex"),
    [
        (SHEATHED | {"gap": 0.1}, True),
        (GROUNDED | {"tip": "round"}, True),
        (GROUNDED | {"tip": "cone"}, True),
        (SHEATHED | {"junction": "exposed"}, False),
        (GROUNDED | {"root_diameter": 8, "step_position": 5}, False),
    ],
)
def test_rays_agree_with_the_dimensions(keys, is_convex):
    built = meshed(keys)
    assert built.is_convex == is_convex
    assert (views_on(built, zones_on(built.mesh)).between is None) == is_convex


def test_a_convex_cable_does_not_make_its_shield_convex():
    scenario = scenario_of(kiel_head(CABLE | {"probe.junction": "grounded"}))
    assert not mesh_probe(scenario.probe, layout_of(scenario, 900.0), 0).is_convex
