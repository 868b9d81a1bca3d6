"""A probe, exported and solved again as a deck."""

import re
import tomllib

import numpy as np
import pytest
from clouds import HEADER, jet_points, write_csv
from decks import EXAMPLES

import thermoprobe as tp
from thermoprobe._nastran.card import real_of
from thermoprobe._nastran.read import read_deck
from thermoprobe._nastran.writing import comment, large_card

JET = EXAMPLES.parent / "jet.toml"
RESOLVED = tomllib.loads(JET.read_text()) | {"convection": {"periphery": "resolved"}}
FINE_WIRE = {
    "probe": {
        "kind": "bare",
        "type": "R",
        "wire_diameter": "12.5 um",
        "bead_diameter": "35 um",
        "wire_length": "0.8 mm",
        "emissivity": [["500 K", 0.08], ["2000 K", 0.25]],
    },
    "flow": {"fluid": "air", "temperature": "1900 K", "pressure": "1 atm", "velocity": "2 m/s"},
    "surroundings": {"temperature": "300 K"},
    "mounting": {"base_temperature": "900 K"},
}
HEATED_WELL = {
    "probe": {"kind": "well", "type": "Pt100", "diameter": "9 mm", "wall": "1 mm"},
    "insert": {"diameter": "6 mm", "current": "10 mA"},
    "flow": {"fluid": "air", "temperature": "600 K", "pressure": "1 atm", "velocity": "0.1 m/s"},
    "surroundings": {"temperature": "450 K"},
    "mounting": {"immersion": "60 mm", "base_temperature": "400 K"},
}


def junction_temperature(path):
    """As the deck's own comments define it."""
    text, result = path.read_text(), tp.nastran(path)
    assert result.warnings == ()
    last = int(re.search(r"^\$ Junction grids: 1 THRU (\d+)$", text, re.MULTILINE)[1])
    grids, weights = np.array(re.findall(r"^\$ +(\d+) +(\S+E\S+)$", text, re.MULTILINE), float).T
    assert grids.tolist() == list(range(1, last + 1))
    reading = result.temperature[:last] @ weights
    assert reading == pytest.approx(float(re.search(r"the reading is (\S+) K", text)[1]), abs=1e-3)
    return reading


@pytest.mark.parametrize(
    ("case", "options"),
    # Deck and solve share a mesh, so it need not be fine. The well's default has 100,000 grids.
    [(JET, {}), (RESOLVED, {}), (FINE_WIRE, {}), (HEATED_WELL, {"tolerance": 0.5})],
    ids=["jet", "resolved", "wire", "well"],
)
def test_the_deck_gives_the_probes_reading(tmp_path, case, options):
    tp.mesh(case, tmp_path / "probe.bdf", **options)
    expected = tp.solve(case, "3d", **options).reading
    assert junction_temperature(tmp_path / "probe.bdf") == pytest.approx(expected, abs=0.1)


def test_a_field_reaches_the_deck_face_by_face(tmp_path):
    x, y, z = (points := jet_points(60, 30)).T
    columns = 300 - 1e5 * x, 870 + 5e3 * y, 3e5 * np.exp(-z / 5e-3)
    write_csv(tmp_path / "cfd.csv", points, *columns, header=HEADER + ",irradiation [W/m2]")
    case = tomllib.loads((JET.parent / "jet-reference.toml").read_text()) | {"convection": {}}
    case["field"] = {"file": str(tmp_path / "cfd.csv"), "temperature": "892 K"}
    tp.mesh(case, path := tmp_path / "probe.bdf", level=0)
    text = path.read_text()
    assert min(text.count(card) for card in ("PCONV", "RADBC")) > 20
    assert "By symmetry" not in text
    # The irradiation adds some 250 K. One value a face misses 1 % of that on so coarse a mesh,
    # and the deck must say so.
    words = " ".join(text[:5000].replace("$", "").split())
    miss = abs(junction_temperature(path) - float(re.search(r"finds (\S+)", words)[1]))
    assert miss < 3
    assert float(re.search(r"deck reads (\S+) K off", words)[1]) == pytest.approx(miss, abs=0.06)


def test_a_shielded_probe_keeps_the_radiation_between_its_faces(tmp_path):
    tp.mesh(JET.parent / "shielded.toml", path := tmp_path / "probe.bdf", level=0)
    expected = float(re.search(r"finds[\s$]+(\S+)", path.read_text())[1])
    assert junction_temperature(path) == pytest.approx(expected, abs=0.1)


def test_the_deck_keeps_to_nastrans_columns_and_handedness(tmp_path):
    path = tmp_path / "probe.bdf"
    tp.mesh(FINE_WIRE, path, level=0)
    text = path.read_text(encoding="ascii")
    assert "$ Units: m, kg, s, W, K." in text and "FROZEN" in text
    assert "$ Warning: materials." in text
    assert max(map(len, text.splitlines())) <= 72
    deck = read_deck(path)
    corners = np.array(
        [[deck.grids[g].position for g in s.grids[:4]] for s in deck.solids.values()]
    )
    assert np.linalg.det(corners[:, 1:] - corners[:, :1]).min() > 0


def test_a_contact_resistance_is_refused(tmp_path):
    contact = [{"between": ["sheath", "insulator"], "conductance": "1000 W/m2K"}]
    with pytest.raises(tp.InputError, match="cannot carry a contact resistance"):
        tp.mesh(tomllib.loads(JET.read_text()) | {"contact": contact}, tmp_path / "probe.bdf")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("text", ["a\nSPC,1,1,1,0.\r\x0c\x85\u2028ENDDATA", "Сталь\0" * 40, ""])
def test_text_stays_a_comment(text):
    for line in comment(text).splitlines():
        assert line.startswith("$") and line.isascii() and line.isprintable() and len(line) <= 72


def test_reals_keep_ten_digits_within_their_field():
    rng = np.random.default_rng(1)
    for value in [1e-5, 1e10, -3.0, *(rng.normal(size=300) * 10.0 ** rng.integers(-20, 20, 300))]:
        line = large_card("X", float(value), 1).splitlines()[0]
        assert line[24:] == "1" and "." in line[8:24]
        assert real_of(line[8:24].strip()) == pytest.approx(value, rel=1e-9, abs=0)
