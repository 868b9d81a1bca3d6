"""Each study's tab, in a real browser, against the Python API."""

import zipfile

import numpy as np
import pandas as pd
import pytest
from browser import expect
from cases import EXAMPLES

import thermoprobe as tp

WELL = tp.load_case(EXAMPLES / "review.toml").replace({"point": None, "model": "1d"})
JET, BEAD = EXAMPLES / "jet.toml", EXAMPLES / "duct-bead.toml"


def fill_span(option, low, high):
    option.get_by_label("from", exact=True).fill(low)
    option.get_by_label("to", exact=True).fill(high)


def column(tab, name):
    return tab(f'[data-column="{name}"]')


def test_a_reading_is_corrected_in_a_kiel_head(tab, tmp_path):
    tab.start("A Kiel head")
    expect(tab(".summary")).to_contain_text(f"{tp.solve(EXAMPLES / 'kiel.toml').reading:.2f} K")
    tab.go_to("Correct")
    tab.option("reading").locator("input").first.fill("1050")
    tab.page.get_by_text("With the uncertainty").click()
    expected = tp.correct(EXAMPLES / "kiel.toml", "1050 K")
    assert f"{expected.temperature:.2f} K" in tab.run("Correct the reading")
    assert tab.numbers(tmp_path)["budget"] == pytest.approx(dict(expected.budget), abs=1e-6)
    tab(".result").get_by_role("button", name="Apply").click()
    expect(tab(".summary")).to_contain_text("Reading: 1050.00 K")


def test_a_voltage_is_corrected_with_its_uncertainty(tab, tmp_path):
    tab.open_case(BEAD).go_to("Correct")
    tab.press("Correct the reading")
    expect(tab.option("reading")).to_contain_text("Fill this in")
    tab.option("reading").locator("input").first.fill("21")
    tab.choose(tab.option("reading"), "mV")
    tab.option("cold_junction").locator("input").first.fill("25")
    tab.run("Correct the reading")
    expected = tp.correct(BEAD, "21 mV", cold_junction="25 degC", uncertainty=True)
    found = tab.numbers(tmp_path)
    assert found["temperature"] == pytest.approx(expected.temperature)
    assert found["uncertainty"]["expanded"] == pytest.approx(expected.uncertainty.expanded)
    assert zipfile.is_zipfile(tab.download("Uncertainty budget", tmp_path))


def test_3d_is_solved_and_turned_round_and_compared(tab, tmp_path):
    tab.open_case(JET).go_to("3D")
    tab.run("Solve in 3D")
    expected = tp.compare(JET)
    in_3d = expected.results["3d"].reading
    assert tab.numbers(tmp_path)["reading"] == pytest.approx(in_3d, abs=1e-4)
    assert b"temperature" in tab.download("Field for ParaView", tmp_path).read_bytes()
    view = tab(".field-view")
    view.locator("canvas").first.wait_for()
    shown = np.array(view.evaluate("plot => plot.data[0].intensity"))
    assert shown.min() < in_3d < shown.max() < expected.results["3d"].temperature
    eye = "plot => plot._fullLayout.scene._scene.getCamera().eye"
    before = view.evaluate(eye)
    view.drag_to(view, source_position={"x": 200, "y": 150}, target_position={"x": 400, "y": 200})
    tab.page.wait_for_function(
        f"before => Math.abs(({eye})(document.querySelector('.field-view')).x - before.x) > 0.1",
        arg=before,
    )
    tab.go_to("Compare")
    assert "3d" in tab.run("Compare the models")
    assert tab.numbers(tmp_path)["difference"] == pytest.approx(expected.difference, abs=1e-4)
    assert set(expected.difference) == {"formula", "1d"}


def test_a_well_is_plotted_and_sized(tab, tmp_path):
    tab.start("A well in a pipe").go_to("Plot")
    fill_span(tab.option("vary"), "30", "150")
    tab.option("count").locator("input").fill("4")
    tab.run("Make the plot")
    expect(tab(".result img")).to_be_visible()
    expected = tp.sweep(WELL, "mounting.immersion=30 mm:150 mm:4", step=10, strength=True)
    found = tab.numbers(tmp_path)
    assert found["error"] == pytest.approx(expected.error, abs=1e-6)
    assert found["t90"] == pytest.approx(expected.t90)
    assert found["strength"]["frequency_ratio"] == pytest.approx(
        expected.strength["frequency_ratio"]
    )
    assert len(pd.read_excel(tab.download("Values", tmp_path))) == 4
    tab.go_to("Size")
    tab.run("Find the values")
    sized = tp.size(WELL, "mounting.immersion", between=["40 mm", "160 mm"])
    assert tab.numbers(tmp_path)["value"] == pytest.approx(sized.value)


def test_a_table_is_made(tab, tmp_path):
    tab.open_case(BEAD).go_to("Table")
    fill_span(tab.option("readings"), "400", "700")
    tab.choose(tab.option("axis 1"), "Flow: Velocity", 0)
    expect(tab.option("axis 1").get_by_label("to", exact=True)).to_have_value("10")
    tab.run("Make the table")
    expected = tp.table(BEAD, ["reading=400 degC:700 degC", "flow.velocity=2.5 m/s:10 m/s"])
    found = tp.Table.load(tab.download("netCDF", tmp_path))
    assert found.correction == pytest.approx(expected.correction)
    assert "degC" in tab.download("CSV", tmp_path).read_text(encoding="utf-8")
    assert zipfile.is_zipfile(tab.download("LabVIEW", tmp_path))


def test_a_log_is_corrected_with_the_columns_that_are_picked(tab, tmp_path):
    log = EXAMPLES / "duct-log.csv"
    tab.open_case(BEAD).go_to("Log")
    tab(".panel input[type=file]").set_input_files(log)
    tab.choose(column(tab, "TC1"), "A reading to correct", 0)
    tab.choose(column(tab, "Speed"), "Flow: Velocity", 0)
    tab.choose(column(tab, "Wall"), "Surroundings: Temperature", 0)
    tab.option("missing").locator("input").fill("999.9")
    tab.run("Correct the log")
    take = {"flow.velocity": "Speed", "surroundings.temperature": "Wall"}
    tp.correct_log(BEAD, log, "TC1", take=take, missing=999.9, out=tmp_path / "own.csv")
    assert (
        tab.download("Corrected log", tmp_path).read_bytes() == (tmp_path / "own.csv").read_bytes()
    )


def test_a_list_with_its_own_headers_is_evaluated(tab, tmp_path):
    (file := tmp_path / "index.csv").write_text(
        "Loop;Depth;Line speed (ft/s);Remark\n<i id=loop>1</i>;60;50;a\nTE-2;90;200;b\nTE-3;x;9;c\n"
    )
    tab.start("A well in a pipe").go_to("List")
    tab(".panel input[type=file]").set_input_files(file)
    tab.choose(column(tab, "Depth"), "Mounting: Immersion", 0)
    tab.choose(column(tab, "Line speed"), "Flow: Velocity", 0)
    tab.press("Evaluate the list")
    expect(tab(".panel .error")).to_contain_text("has the tags")
    tab.choose(column(tab, "Loop"), "The tag", 0)
    tab.choose(column(tab, "Depth"), "mm")
    assert tab.run("Evaluate the list").startswith("3 tags")
    first, second, third = tab.numbers(tmp_path)["rows"]
    for row, depth, speed in ((first, 0.06, "50 ft/s"), (second, 0.09, "200 ft/s")):
        case = WELL.replace({"mounting.immersion": depth, "flow.velocity": speed})
        assert row["error"] == pytest.approx(tp.solve(case).error, abs=1e-6)
        assert row["passes"] == tp.strength(case).passes
    assert (first["passes"], second["passes"]) == (True, False) and "immersion" in third["flag"]
    expect(tab(".result")).to_contain_text("<i id=loop>1</i>")
    assert len(zipfile.ZipFile(tab.download("Data sheets", tmp_path)).namelist()) == 2


def test_long_work_shows_progress_and_can_be_cancelled_while_the_page_goes_on(tab, tmp_path):
    (file := tmp_path / "long.csv").write_text(
        "tag,flow.velocity [m/s]\n" + "".join(f"T{n},{1 + n / 100}\n" for n in range(2000))
    )
    tab.start("A flame").go_to("List")
    tab(".panel input[type=file]").set_input_files(file)
    expect(column(tab, "tag")).to_contain_text("T0 | T1")
    tab.press("Evaluate the list")
    expect(tab(".progress")).to_contain_text("of 2,000")
    tab.type("flow.temperature", "1600")
    reading = tp.solve(EXAMPLES / "bare.toml", conditions={"flow.temperature": 1600}).reading
    expect(tab(".summary")).to_contain_text(f"{reading:.2f} K")
    tab.page.reload()
    tab.press("Cancel")
    expect(tab(".remark")).to_have_text("Cancelled.")
    file.write_text("tag,flow.velocity [m/s]\nlast,2\n")
    tab(".panel input[type=file]").set_input_files(file)
    expect(column(tab, "tag")).to_contain_text("last")
    assert tab.run("Evaluate the list").startswith("1 tag")


def test_a_case_reads_only_the_files_that_were_uploaded(tab, tmp_path):
    points = np.random.default_rng(0).normal(size=(400, 3))
    field = tmp_path / "cfd.csv"
    rows = "".join(f"{x},{y},{z},100,900\n" for x, y, z in points)
    field.write_text(f"x [m],y [m],z [m],h [W/m2K],temperature [K]\n{rows}")
    text = (EXAMPLES / "sheathed.toml").read_text(encoding="utf-8")
    (case := tmp_path / "case.toml").write_text(
        f"{text}\n[field]\nfile = '{field}'\ntemperature = '900 K'\n"
    )
    tab.open_case(case)
    expect(tab.field("field.file")).to_contain_text("No file 'cfd.csv' has been uploaded")
    (linked := tmp_path / "cfd.xdmf").write_text("<Xdmf/>")
    tab.field("field.file").locator("input[type=file]").set_input_files(linked)
    expect(tab.field("field.file")).to_contain_text("was not taken")
    tab.field("field.file").locator("input[type=file]").set_input_files(field)
    expect(tab(".summary")).to_contain_text("too slow to follow the typing")
