"""Where a 1D model parts from 3D, it says so."""

import pytest
from cases import example

import thermoprobe as tp

WATER = {"flow.fluid": "water", "flow.temperature": 350.0, "flow.velocity": 2.0}
WATER |= {"surroundings.temperature": "fluid"}


def doubted(result):
    return [warning.key for warning in result.warnings if warning.code == "model-range"]


@pytest.mark.parametrize(
    ("name", "changes", "keys"),
    [
        ("well", {}, []),
        ("well", {"mounting.immersion": "30 mm"}, ["mounting.immersion"]),
        ("well", {"probe.root_diameter": "24 mm"}, ["mounting.immersion"]),
        ("sheathed", {"probe.tip": "cone", "mounting.immersion": "20 mm"}, []),
        (
            "sheathed",
            {"probe.tip": "cone", "probe.cone_angle": "30 deg", "mounting.immersion": "20 mm"},
            ["probe.cone_angle"],
        ),
        ("bare", {}, []),
        ("bare", {"probe.wire_length": "2 mm"}, ["probe.wire_length"]),
        ("bare", {"probe.wire_length": "2 mm", "probe.bead_diameter": None}, []),
    ],
)
def test_a_shape_that_is_not_slender_is_named(name, changes, keys):
    assert doubted(tp.solve(example(name, changes), "1d")) == keys


def test_a_stubby_stem_without_a_conduction_error_is_doubted_only_in_time():
    case = example("sheathed", {"mounting.immersion": "6 mm", "probe.length": "6 mm"})
    assert doubted(tp.solve(case, "1d")) == []
    assert doubted(tp.response(case, 300.0, "1d")) == ["mounting.immersion"]


def test_a_batch_marks_the_points_that_are_doubted():
    result = tp.solve(example("well"), conditions={"mounting.immersion": [0.03, 0.06]})
    (warning,) = (warning for warning in result.warnings if warning.code == "model-range")
    assert list(warning.points) == [True, False]


def test_the_lag_within_a_bead_is_that_of_a_sphere():
    """A sphere's time constant is longer than a lump's by Bi/5, here 0.5/5."""
    sphere = {
        "probe": {"kind": "bare", "type": "K", "bead_diameter": "2 mm", "emissivity": 0},
        "materials": {"bead": "20 W/m/K"},
        "flow": {"temperature": "350 K"},
        "convection": {"h": "10000 W/m2K"},
    }
    (warning,) = tp.response(sphere, 300.0).warnings
    assert (warning.code, warning.key) == ("model-range", "probe.bead_diameter")
    assert "about 10%" in warning.message
    assert not tp.response(sphere | {"convection": {"h": "1000 W/m2K"}}, 300.0).warnings


@pytest.mark.parametrize(
    ("changes", "keys"),
    [
        ({}, []),
        ({"probe.junction": "grounded"}, ["probe.junction"]),
        ({"probe.tip": "round"}, ["probe.tip"]),
        ({"probe.bead_diameter": "2.1 mm"}, ["probe.bead_diameter"]),
    ],
)
def test_a_tip_that_sets_the_lag_in_water_does_not_in_slow_air(changes, keys):
    case = example("sheathed", changes)
    assert doubted(tp.response(case, 300.0, "1d")) == []
    assert doubted(tp.response(case.replace(WATER), 300.0, "1d")) == keys


def test_a_log_hears_that_its_time_constant_is_in_doubt(tmp_path):
    (log := tmp_path / "in.csv").write_text("t [s],T [K]\n0,330\n1,331\n2,332\n")
    for junction, keys in (("ungrounded", []), ("grounded", ["lag"])):
        case = example("sheathed", WATER | {"probe.junction": junction})
        options = {"out": tmp_path / "out.csv", "time": "t", "lag": True, "model": "1d"}
        assert doubted(tp.correct_log(case, log, "T", **options)) == keys


def test_an_exposed_bead_lags_within_in_water_and_not_in_air():
    case = example("sheathed", {"probe.junction": "exposed"})
    assert doubted(tp.response(case, 300.0, "1d")) == []
    assert doubted(tp.response(case.replace(WATER), 300.0, "1d")) == ["probe.bead_diameter"]


EXPOSED = {"probe.junction": "exposed"}


@pytest.mark.parametrize(
    ("changes", "error_in_3d", "keys"),
    [
        ({}, -29.17, ["probe.junction"]),
        ({"mounting.immersion": "12 mm"}, -37.59, ["probe.junction"]),
        ({"probe.exposed_length": "15 mm"}, -24.78, ["probe.junction"]),
        ({"probe.emissivity": 0.2}, -9.43, []),
        ({"surroundings.temperature": "890 K"}, -2.07, []),
        (
            {
                "probe.emissivity": 0,
                "mounting.immersion": "12 mm",
                "probe.exposed_length": "2 mm",
                "flow.velocity": "60 m/s",
            },
            -6.65,
            ["probe.junction"],
        ),
    ],
)
def test_an_exposed_junction_is_doubted_where_it_is_5_percent_from_3d(changes, error_in_3d, keys):
    result = tp.solve(example("sheathed", EXPOSED | changes), "1d")
    assert doubted(result) == keys
    assert (abs(result.error - error_in_3d) > 0.05 * max(abs(error_in_3d), 5)) == bool(keys)


def test_a_batch_marks_the_exposed_junctions_that_radiate_much():
    result = tp.solve(
        example("sheathed", EXPOSED), "1d", conditions={"probe.emissivity": [0.2, 0.8]}
    )
    (warning,) = (warning for warning in result.warnings if warning.code == "model-range")
    assert list(warning.points) == [False, True]


@pytest.mark.parametrize("name", ["bare", "shielded"])
def test_an_insulating_coat_is_doubted_in_the_open_and_in_a_shield(name):
    coat = {
        "probe.coating_thickness": 2e-5,
        "materials.coating": "0.1 W/m/K",
        "probe.emissivity": 0.95,
    }
    case = example(name, coat)
    assert "probe.coating_thickness" in doubted(tp.solve(case))
    assert "probe.bead_diameter" in doubted(tp.response(case, 300))
    assert not doubted(
        tp.solve(case.replace({"probe.coating_thickness": 2e-6, "materials.coating": None}))
    )


def test_a_stem_whose_front_and_rear_differ_much_is_doubted():
    changes = {"probe.diameter": 6e-3, "flow.mach": 1.8, "flow.pressure": 2e5}
    assert doubted(tp.solve(example("sheathed", changes), "1d")) == ["convection.periphery"]
