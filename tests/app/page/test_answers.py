"""The form and what follows the typing, in a real browser, against the Python API."""

import json
import tomllib

import pytest
from browser import Tab, expect, serving
from cases import EXAMPLES

import thermoprobe as tp
from thermoprobe._cli.main import run

WELL = tp.load_case(EXAMPLES / "review.toml").replace({"point": None, "model": "1d"})


def headline(tab):
    return tab(".summary .headline")


def test_a_well_follows_the_typing_and_its_file_gives_the_same_numbers(tab, tmp_path, capsys):
    tab.start("A well in a pipe")
    expect(tab(".verdict")).to_have_text(tp.evaluate(WELL, uncertainty=False).verdict)
    with tab.changing():
        tab.type("mounting.immersion", "70")
        tab.choose(tab.field("materials.sheath.name"), "AISI 304")
        tab.choose(tab.field("pipe.size"), "DN150")
        tab.type("flow.velocity", "25")
    changes = {"mounting.immersion": "70 mm", "materials.sheath": "AISI 304"}
    case = WELL.replace(changes | {"pipe.size": "DN150", "flow.velocity": "25 m/s"})
    expected = tp.evaluate(case)
    reading = expected.points[0].result.reading
    expect(tab(".drawing")).to_contain_text("Immersion 70 mm")
    expect(tab(".checks")).to_contain_text("25 m/s")
    expect(tab(".verdict")).to_have_text(expected.verdict)
    expect(headline(tab)).to_contain_text(f"Reading: {reading - 273.15:.2f} °C")
    numbers = tab.settled().numbers(tmp_path)
    found = {check["name"]: check["value"] for check in numbers["checks"]}
    assert found == pytest.approx({check.name: check.value for check in expected.checks})
    assert expected.verdict in tab.download("Data sheet", tmp_path).read_text(encoding="utf-8")
    assert run(["solve", str(tab.download("Download the case", tmp_path)), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["reading"] == pytest.approx(reading, abs=1e-6)


def test_the_units_switch_and_a_pressure_says_whether_it_is_gauge(tab, tmp_path):
    tab.start("A well in a pipe")
    pressure = tab.field("flow.pressure")
    expect(pressure).to_contain_text("bar gauge")
    with tab.changing():
        tab.press("US")
    expect(tab.field("flow.temperature").locator("input").first).to_have_value("752")
    expect(pressure).to_contain_text("psi gauge")
    reading = tp.solve(WELL).reading
    expect(headline(tab)).to_contain_text(f"{reading * 1.8 - 459.67:.2f} °F")
    with tab.changing():
        tab.press("SI")
    expect(tab.field("probe.diameter").locator("input").first).to_have_value("19")
    with tab.changing():
        tab.choose(pressure, "bar absolute")
    found = tab.numbers(tmp_path)["points"][0]["result"]
    assert found["reading"] == pytest.approx(
        tp.solve(WELL.replace({"flow.pressure": 39e5})).reading
    )
    assert found["case"]["flow"]["pressure"] == "39 bara"


def test_faults_stand_beside_their_fields_and_rare_keys_can_be_added(tab):
    tab.start("A furnace probe")
    tab.type("probe.diameter", "6,5")
    tab.type("probe.emissivity", "3")
    expect(tab.field("probe.diameter")).to_contain_text("decimal point")
    expect(tab.field("probe.emissivity")).to_contain_text("Give 0 to 1")
    expect(headline(tab)).to_contain_text("No answer")
    expect(tab(".figures")).to_have_attribute("data-state", "stale")
    tab.type("probe.diameter", "1/4 in")
    tab.type("probe.emissivity", "0.5")
    expect(tab.field("probe.wall")).to_have_count(0)
    tab.add("probe.wall")
    tab.type("probe.wall", "4")
    expect(tab.field("probe.wall").locator(".error")).to_be_visible()
    tab.type("probe.wall", "0.8")
    tab.type("flow.temperature", "1000")
    tab.type("surroundings.temperature", "950")
    expect(tab.field("materials.sheath.name").locator(".warning").first).to_contain_text("Inconel")
    tab.press("Other ways to give Velocity")
    tab.page.get_by_text("Give mach number instead").click()
    tab.type("flow.mach", "0.1")
    probe = {"kind": "sheathed", "type": "K", "diameter": "6.35 mm", "wall": "0.8 mm"}
    case = {
        "probe": probe | {"junction": "ungrounded", "emissivity": 0.5},
        "materials": {"sheath": "Inconel 600"},
        "flow": {"temperature": "1000 degC", "mach": 0.1},
        "surroundings": {"temperature": "950 degC"},
        "mounting": {"immersion": "150 mm"},
    }
    expect(headline(tab)).to_contain_text(f"{tp.solve(case, '1d').reading - 273.15:.2f} °C")


def test_a_name_that_the_list_lacks_is_taken_on_leaving_its_field(tab):
    tab.start("A well in a pipe")
    tab.type("flow.temperature", "40")
    tab.type("flow.velocity", "1")
    tab.field("flow.fluid").locator("input").click()
    tab.page.keyboard.type("glycol 25 %")
    tab.field("probe.diameter").locator("input").first.click()
    changes = {"flow.fluid": "glycol 25 %", "flow.temperature": "40 degC", "flow.velocity": 1}
    expect(tab(".checks")).to_contain_text("Glycol 25 %")
    expect(headline(tab)).to_contain_text(f"{tp.solve(WELL.replace(changes)).reading - 273.15:.2f}")
    tab.field("flow.fluid").locator("input").fill("")
    tab.field("probe.diameter").locator("input").first.click()
    expect(tab.field("flow.fluid")).to_contain_text("Fill this in")


def test_advice_can_be_applied_and_undone(tab):
    tab.start("A well in a pipe")
    with tab.changing():
        tab.type("flow.velocity", "36")
    expect(tab(".verdict")).to_contain_text("Fails on strength")
    with tab.changing():
        tab(".advice .line").filter(has_text="then passes").get_by_role("button").first.click()
    expect(tab(".verdict")).to_contain_text("Passes")
    tab.press("Undo")
    expect(tab(".verdict")).to_contain_text("Fails on strength")


def test_a_reload_loses_nothing_and_two_tabs_keep_apart(tab, context, address):
    flame = tp.load_case(EXAMPLES / "bare.toml").replace({"flow.temperature": "1750 K"})
    other = Tab(context, address).start("A flame")
    tab.start("A flame")
    tab.type("flow.velocity", "7")
    other.type("flow.velocity", "3")
    tab.go_to("Correct")
    tab.option("reading").locator("input").first.fill("1500")
    corrected = tab.run("Correct the reading")
    tab.page.reload()
    expect(tab(".result .headline")).to_have_text(corrected)
    expect(tab.option("reading").locator("input").first).to_have_value("1500")
    for each, speed in ((tab, 7), (other, 3)):
        reading = tp.solve(flame.replace({"flow.velocity": speed})).reading
        expect(headline(each)).to_contain_text(f"{reading:.2f} K")
    tab.type("flow.velocity", "8")
    expect(tab(".remark")).to_contain_text("The inputs have changed")


def test_the_case_outlives_the_server(context):
    with serving() as address:
        tab = Tab(context, address).start("A flame")
        with tab.changing():
            tab.type("flow.velocity", "4.5")
        # The page would otherwise reload itself just as the test loads it.
        tab.page.goto("about:blank")
    with serving(port=address.rpartition(":")[2]):
        tab.page.goto(address)
        expect(tab.field("flow.velocity").locator("input").first).to_have_value("4.5")


def test_a_case_of_ones_own_keeps_its_points_and_its_text_stays_text(tab, tmp_path):
    markup = "<img src=x onerror=alert(1)>{{ 1 + 1 }}"
    text = (EXAMPLES / "review.toml").read_text(encoding="utf-8")
    text = text.replace("TE-101", markup).replace('"minimum"', '"<b id=bold>low</b>"')
    (file := tmp_path / "own.toml").write_text(text, encoding="utf-16")
    tab.open_case(file).settled()
    expect(tab.field("sheet.tag").locator("input")).to_have_value(markup)
    expect(tab(".checks")).to_contain_text("<b id=bold>low</b>")
    assert tab.numbers(tmp_path)["error"] == pytest.approx(tp.evaluate(file, "1d").error)
    saved = tomllib.loads(tab.download("Download the case", tmp_path).read_text(encoding="utf-8"))
    assert saved == tomllib.loads(text) | {"model": "1d"}
    tab.go_to("Case file")
    source = tab.page.get_by_label("Text of the case file")
    source.fill(text.replace("bore =", "boar =", 1))
    tab.press("Apply the text")
    expect(tab(".panel .error")).to_contain_text("Did you mean 'bore'")
    source.fill(text.replace('"steam"', f'"{markup}"'))
    tab.press("Apply the text")
    expect(tab.field("flow.fluid").locator(".error")).to_contain_text("<img src=x")
    expect(tab("#bold, img[src=x]")).to_have_count(0)


def test_a_file_that_is_no_case_is_refused_with_its_reason(tab):
    tab(".start input[type=file]").set_input_files(EXAMPLES / "duct-log.csv")
    expect(tab(".error")).to_contain_text("not valid TOML")
