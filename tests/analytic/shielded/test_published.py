"""Ma, Shi and Tian's CFD: the error that cold walls add, bare and shielded."""

import re
from pathlib import Path

import numpy as np
import pytest

import thermoprobe as tp

PAGE = Path(__file__).parents[3] / "docs" / "model-shielded.md"
BARE = {
    "probe": {"kind": "bare", "type": "K", "emissivity": 0.8}
    | {"bead_diameter": "1.5 mm", "wire_diameter": "0.5 mm", "wire_length": "8 mm"},
    "flow": {"fluid": "air", "temperature": "1073 K", "mach": 0.1},
}
SHIELDED = {
    "probe.kind": "shielded",
    "shield.1.inner_diameter": "4 mm",
    "shield.1.outer_diameter": "6 mm",
    "shield.1.emissivity": 0.3,
    "shield.1.outlet_area": np.pi * 1e-6,
}
HELD = {"mounting.base_temperature": 1073.0, "shield.1.base_temperature": 1073.0}


def added_by_cold_walls(changes, model="1d"):
    walls = {"surroundings.temperature": np.array([1000.0, 293.0])}
    warm, cold = tp.solve(
        tp.load_case(BARE).replace(changes), model=model, conditions=walls
    ).reading
    return warm - cold


@pytest.mark.parametrize("model", ["formula", "1d"])
def test_the_shielded_probe_is_within_the_band(model):
    assert added_by_cold_walls(SHIELDED, model) == pytest.approx(20, rel=0.3)


@pytest.mark.parametrize(
    ("row", "changes"),
    [
        ("shielded, with the defaults", SHIELDED),
        ("shielded, with two such vents", SHIELDED | {"shield.1.outlet_area": 2 * np.pi * 1e-6}),
        (
            "shielded, with a setback of 2 mm in place of 6 mm",
            SHIELDED | {"shield.1.setback": "2 mm"},
        ),
        ("shielded, with the legs and the shield held at 1073 K", SHIELDED | HELD),
        ("bare, with the legs across the flow (the default)", {}),
        ("bare, with the legs along the flow", {"flow.angle": 0.0}),
    ],
)
def test_the_docs_state_the_misses_truly(row, changes):
    stated = re.search(rf"\| {re.escape(row)} \| ([\d.]+) K \|", PAGE.read_text(encoding="utf-8"))
    assert added_by_cold_walls(changes) == pytest.approx(float(stated[1]), abs=0.1)
