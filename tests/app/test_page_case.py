"""The case as the page's form holds it. None of this needs a browser."""

import json
import random
import tomllib

import pytest
from cases import EXAMPLES

import thermoprobe as tp
from thermoprobe._page import uploads
from thermoprobe._page.case import edits, fields, unit_lists
from thermoprobe._page.case.entries import (
    document_of,
    entries_of,
    read_entries,
    require_filled,
    restored,
    toml_of,
)
from thermoprobe._page.case.jobs import jobs
from thermoprobe._page.remedies import in_page_words
from thermoprobe.core import units
from thermoprobe.core.case import keys
from thermoprobe.core.case.case import read_confined
from thermoprobe.core.case.fingerprint import file_at, fingerprint_of
from thermoprobe.probes.registry import KINDS

WELL, FURNACE, KIEL, FLAME = (job.entries for job in jobs())
WALLS = "surroundings.temperature"
RICH = """
[probe]
kind = "sheathed"
diameter = "1/8 in"
emissivity = [["500 K", 0.6], ["1200 K", 0.85]]
[materials]
sheath = { name = "316L", conductivity = "20 W/m/K" }
insulator = "3 W/m/K"
[flow]
composition = { N2 = 0.79, O2 = 0.21 }
velocity = "3 m/s"
[mounting]
immersion = "2 in"
[[source]]
temperature = "2000 K"
share = 0.2
direction = [0, 1, 0]
[sheet]
tag = "[A] {1}"
[uncertainty]
"probe.emissivity" = 0.05
"flow.velocity" = { half_width = "1 m/s", source = "pitot" }
other."cold junction" = "0.3 K"
[[point]]
name = "hot"
"flow.velocity" = "9 m/s"
materials.sheath = "AISI 304"
"""


def case_of(entries):
    return read_confined(tomllib.loads(toml_of(entries)), EXAMPLES)


TEXTS = {"rich": RICH} | {
    p.stem: p.read_text(encoding="utf-8") for p in sorted(EXAMPLES.glob("*.toml"))
}


@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
def test_a_case_comes_through_the_form_unchanged(text):
    original = read_confined(tomllib.loads(text), EXAMPLES)
    through = case_of(read_entries(text.encode()))
    for table in ("_spreads", "point", *(name for name in vars(original) if name[0] != "_")):
        assert repr(getattr(through, table)) == repr(getattr(original, table))


@pytest.mark.parametrize("kind", KINDS)
def test_every_key_of_a_kind_can_be_reached_in_the_form(kind):
    entries = edits.with_kind(FURNACE, kind)
    reached = {*entries, *fields.further_fields(entries)}
    for section in fields.further_sections(entries):
        opened = edits.with_section(entries, section)
        reached |= {*opened, *fields.further_fields(opened, section)}
    wanted = {
        key
        for key, record in keys.known_keys().items()
        if fields.is_field(record) and fields.suits(key, kind) and key != "point"
        if not any(part.isdigit() and part != "1" for part in key.split("."))
    }
    assert wanted - reached == set()


@pytest.mark.parametrize("start", [WELL, KIEL], ids=["well", "kiel"])
@pytest.mark.parametrize("kind", [kind for kind, each in KINDS.items() if each.has_example])
def test_another_kind_keeps_the_flow(start, kind):
    walls = {} if kind in ("well", "sheathed") and start is WELL else {WALLS: "fluid"}
    entries = edits.with_kind(start | {"probe.type": "N"}, kind) | walls
    case = tp.solve(case_of(entries)).case
    assert (case.probe.kind, case.probe.type, case.flow) == (kind, "N", case_of(start).flow)
    assert case.mounting.base_temperature is None
    assert [shield.base_temperature for shield in case.shield if start is WELL] in ([], [None])


def test_another_kind_keeps_the_mounting_and_the_materials():
    own = {"mounting.immersion": "400 mm", "materials.sheath.name": "AISI 310"}
    assert own.items() < edits.with_kind(edits.with_kind(FURNACE | own, "well"), "sheathed").items()


def test_the_first_operating_point_keeps_the_forms_own_conditions_in_the_verdict():
    entries = edits.with_section(WELL, "point.1") | {"flow.velocity": "60 m/s"}
    review = tp.evaluate(case_of(entries), uncertainty=False)
    assert [point.strength.passes for point in review.points] == [False, True]


def test_a_fuel_that_is_left_empty_is_not_air():
    with pytest.raises(tp.InputError, match=r"flow\.fuel: fill this in"):
        require_filled(edits.with_field(WELL, "flow.fuel"))


@pytest.mark.parametrize(
    ("typed", "chosen", "taken"),
    [("2 bar", "psig", "2 barg"), ("2 bara", "barg", "2 bara"), ("2 bar", "kPa", "2 bar")],
)
def test_a_typed_pressure_is_gauge_if_its_list_is(typed, chosen, taken):
    assert unit_lists.gauge_like(typed, chosen) == taken


def test_any_series_of_edits_gives_a_case_or_a_clear_error():
    draw = random.Random(0)
    for job in jobs():
        entries = job.entries
        for _ in range(40):
            sections = fields.sections_of(entries)
            offered = fields.further_fields(entries, draw.choice(list(sections)))
            removable = [*filter(fields.is_removable, sections), *list(entries)[1:]]
            entries = draw.choice(
                [
                    edits.with_section(entries, draw.choice(fields.further_sections(entries))),
                    edits.without(
                        entries, draw.choice([n for n in removable if n != "probe.kind"])
                    ),
                    *(edits.with_field(entries, name, "1") for name in offered[:1]),
                ]
            )
            assert all(fields.label_of(name) and fields.help_of(name) for name in entries)
            assert restored(json.dumps(entries)) == entries
            try:
                read_confined(document_of(entries), EXAMPLES)
            except tp.InputError as error:
                assert "no such key" not in str(error)


def test_an_input_takes_the_place_of_its_alternatives_and_brings_what_it_needs():
    def flow(entries):
        return [name.removeprefix("flow.") for name in entries if name.startswith("flow.")]

    by_mass = ["fluid", "temperature", "pressure", "mass_flow"]
    assert flow(edits.with_field(WELL, "flow.mass_flow")) == by_mass
    assert flow(edits.with_field(FURNACE, "flow.mass_flow")) == [*by_mass, "pipe_diameter"]
    assert flow(edits.with_field(FURNACE, "flow.fuel"))[:2] == ["fuel", "equivalence_ratio"]
    assert flow(edits.with_field(FLAME, "flow.fluid"))[:2] == ["fluid", "temperature"]
    given = edits.with_field(FLAME, "flow.fluid.density")
    words = ["density", "viscosity", "specific_heat", "conductivity"]
    assert flow(given)[:5] == [*(f"fluid.{word}" for word in words), "temperature"]
    assert flow(edits.with_field(given, "flow.fluid"))[:2] == ["fluid", "temperature"]


def test_a_part_that_is_added_and_left_empty_is_asked_for():
    with pytest.raises(tp.InputError, match="missing"):
        case_of(edits.with_section(edits.without(WELL, "nozzle"), "nozzle"))


def test_rows_move_up_when_one_goes():
    two = edits.with_section(WELL, "point.1")
    assert edits.without(two, "point.1")["point.1.name"] == "point 2"


@pytest.mark.parametrize("job", jobs(), ids=lambda job: job.title)
def test_us_units_give_the_same_case_and_switching_back_gives_what_was_typed(job):
    conversions = {}
    in_us = unit_lists.switched(job.entries, True, conversions)
    assert unit_lists.is_mostly_us(in_us) and not unit_lists.is_mostly_us(job.entries)
    converted, typed = (fingerprint_of(case_of(each)).values for each in (in_us, job.entries))
    numbers = {key: value for key, value in typed.items() if isinstance(value, float)}
    assert converted == typed | {key: pytest.approx(n, rel=1e-5) for key, n in numbers.items()}
    assert unit_lists.switched(in_us, False, conversions) == job.entries


@pytest.mark.parametrize(
    ("typed", "dimension", "in_us"),
    [
        ("25.4 mm", units.LENGTH, "1 in"),
        ("100 degC", units.TEMPERATURE, "212 degF"),
        ("5 K", units.DIFFERENCE, "9 degF"),
        ("1 barg", units.PRESSURE, "14.5038 psig"),
        ("1 atm", units.PRESSURE, "14.6959 psia"),
        ("fluid", units.TEMPERATURE, "fluid"),
    ],
)
def test_a_value_is_converted(typed, dimension, in_us):
    assert unit_lists.in_system(typed, dimension, True) == in_us


def test_every_dimension_of_a_key_has_units_that_parse():
    dimensions = {key.quantity.dimension for key in keys.known_keys().values() if key.quantity}
    for dimension in dimensions - {units.NUMBER}:
        metric, us = (unit_lists.unit_names(dimension, is_us) for is_us in (False, True))
        assert metric and us
        assert all(units.parse_unit(name, dimension).scale > 0 for name in metric + us)


@pytest.mark.parametrize("name", ["{}/b.csv", "../b.csv", "..\\b.csv", "..", "", "."])
def test_a_confined_case_names_only_uploads(name, tmp_path):
    (folder := tmp_path / "uploads").mkdir()
    (tmp_path / "b.csv").write_text("outside")
    field = {"field.file": "a.csv", "field.temperature": "900 K"}
    case = read_confined(document_of(FURNACE | field), folder)
    # So does a case made from it, as by an operating point or a row of a list.
    case = case.replace({"field.file": name.format(tmp_path)})
    with pytest.raises(tp.InputError, match="has been uploaded"):
        file_at(case, "field.file")
    if name.endswith("b.csv"):
        (folder / "b.csv").write_text("inside")
        assert file_at(case, "field.file").read_text() == "inside"


def test_an_upload_stays_in_its_folder_and_may_name_no_other_file(tmp_path):
    assert uploads.place_for("..\\up/../log.CSV", tmp_path) == tmp_path / "log.CSV"
    for name in ("a.inp", "a.xdmf", "a.bdf", "a.pvtu", "..", "a\0.csv", "a" * 300 + ".csv"):
        with pytest.raises(tp.InputError):
            uploads.place_for(name, tmp_path)
    (step := tmp_path / "a.step").write_text("#7=DOCUMENT_FILE('part.step','',$,#8,'',$);")
    with pytest.raises(tp.InputError, match="refers to other files"):
        uploads.check_stands_alone(step, ".STEP")


@pytest.mark.parametrize("typed", [{"flow": 3}, {"probe": {"boar": 1}}, {"point": [1]}, {}])
def test_a_file_whose_structure_is_wrong_is_refused(typed):
    with pytest.raises(tp.InputError):
        entries_of(typed)


@pytest.mark.parametrize("stored", ["", "[1]", '{"probe.kind": "x"}', '{"a": "b"}', None])
def test_a_stored_case_that_does_not_fit_is_dropped(stored):
    assert restored(stored) == {}


def test_a_remedy_names_the_pages_own_controls():
    message = "It may be off. Check it with --model 3d. `size` searches mounting.immersion."
    expected = "It may be off. Check it on the 3D tab. The Size tab searches immersion."
    assert in_page_words(message) == expected
