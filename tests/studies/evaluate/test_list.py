"""`evaluate` for an instrument list."""

import csv
import datetime
import math
import random
import re

import openpyxl
import pytest

import thermoprobe as tp
from thermoprobe.studies.evaluate.names import sheet_names

FIN = {
    "probe": {"kind": "well", "diameter": "10 mm", "bore": "6 mm", "emissivity": 0},
    "materials": {"sheath": {"name": "AISI 316", "conductivity": "16 W/m/K"}},
    "flow": {"temperature": "500 K"},
    "surroundings": {"temperature": "fluid"},
    "mounting": {"immersion": "50 mm", "base_temperature": "400 K"},
    "convection": {"h": "100 W/m^2/K"},
    "requirement": {"max_error": "2 K", "strength": False},
}
DEPTH = "mounting.immersion [in]"


def fin_error(inches=50 / 25.4, h=100, excess=100):
    """The handbook's fin with an insulated tip."""
    decay = math.sqrt(h * 0.01 / (16 * (0.01**2 - 0.006**2) / 4))
    return pytest.approx(-excess / math.cosh(0.0254 * inches * decay), rel=1e-3)


@pytest.fixture
def evaluate(tmp_path):
    def evaluate(content, case=FIN, **options):
        path = tmp_path / ("list.csv" if isinstance(content, str) else "list.xlsx")
        if isinstance(content, str):
            path.write_text(content, encoding="utf-8")
        else:
            content.save(path)
        return tp.evaluate(case, "formula", list=path, **options)

    return evaluate


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_list_comes_back_with_its_own_columns_and_a_sheet_for_each_good_row(evaluate, tmp_path):
    result = evaluate(
        f"Unit 4,,,Rev. B\nTag:,several\n\nTag No.,P&ID,{DEPTH},temperature (°F)\n"
        "007,0410,3,\n=1+1,1.50,,530.33\nTE-3,x,deep,\nTE-4,,2,5,8\n,,3,\nTotal,,8,\n",
        out=tmp_path / "out",
    )
    assert [row.error for row in result.rows[:2]] == [fin_error(3), fin_error(excess=150)]
    assert [row.passes for row in result.rows] == [True, *[False] * 5]
    causes = ("'deep'", "5 cells stand under 4", "tag: this is missing", "row of sums")
    assert all(cause in row.flag for cause, row in zip(causes, result.rows[2:], strict=True))
    back = rows_of(tmp_path / "out" / "results.csv")
    assert [(row["Tag No."], row["P&ID"], row["verdict"]) for row in back[:3]] == [
        ("007", "0410", "pass"),
        ("'=1+1", "1.50", "fail"),
        ("TE-3", "x", "flagged"),
    ]
    assert float(back[0]["error [°F]"]) / 1.8 == fin_error(3)
    assert {path.name for path in (tmp_path / "out").glob("*.html")} == {"007.html", "_1_1.html"}


@pytest.mark.parametrize(
    "content",
    [
        f"tag;{DEPTH}\nA;2,5\n",
        f"tag\t{DEPTH}\r\nA\t2.5\r\n",
        "tag,mounting.immersion\n,in\nA,2.5\n",
        "tag,Mounting Immersion (in)\nA,2 1/2\n",
        'tag,mounting_immersion\nA,"2 1/2"""\n',
        f"tag,{DEPTH},remark\nA,63.5 mm,a; b | c\n",
        'tag,mounting.immersion\nA,"63,5mm"\n',
        f"```csv\ntag,{DEPTH}\nA,2.500\n```\n",
    ],
)
def test_each_way_to_write_a_depth_gives_the_same(evaluate, content):
    assert [row.error for row in evaluate(content).rows] == [fin_error(2.5)]


def test_a_number_that_may_be_read_in_two_ways_is_flagged(evaluate):
    content = "tag;convection.h [W/m2K]\nA;1.250\n"
    assert "may be 1.25 or 1250" in evaluate(content).rows[0].flag
    assert evaluate(content, decimal="point").rows[0].error == fin_error(h=1.25)
    assert evaluate(content + "B;80,5\n").rows[0].error == fin_error(h=1250)


def test_gauge_pressures_and_names_reach_the_case(evaluate):
    case = tp.load_case(FIN).replace({"convection.h": None, "flow.velocity": "5 m/s"})
    content = "tag,fluid,material,pressure [psig]\nA,nitrogen,Inconel 600,100\n"
    content += "B,nitrogen,Inconel 600,114.696 psia\nC,,,100 psi\n"
    first, second, third = evaluate(content, case).rows
    changes = {"flow.fluid": "nitrogen", "materials.sheath": "Inconel 600", "flow.pressure": 790801}
    expected = tp.solve(case.replace(changes), "formula").error
    assert [first.error, second.error] == pytest.approx([expected] * 2, rel=1e-4)
    assert "gauge or absolute" in third.flag


def test_a_column_that_nearly_names_a_key_is_warned_of_in_each_verdict(evaluate):
    near = ["mounting.imersion [in]", "Immersion [in]", "Design pressure [barg]", "Well material"]
    own = ["Model", "Pipe", "Line number", "Type", "Manufacturer", "Zone", "Location"]
    result = evaluate(",".join(["tag", DEPTH, *near, *own]) + "\nA,3\n")
    assert [warning.key for warning in result.warnings] == near
    assert result.rows[0].verdict == "pass with warnings"


def test_a_row_and_the_operating_points(evaluate):
    low, usual = {"name": "low", "convection": {"h": "50 W/m2K"}}, {"name": "usual"}
    content = "tag,convection.h [W/m2K],low.convection.h [W/m2K]\nA,300,200\nB,300,\n"
    given, overruled = evaluate(content, FIN | {"point": [low, usual]}).rows
    assert (given.error, given.warnings) == (fin_error(h=200), ())
    assert (overruled.error, overruled.codes) == (fin_error(h=50), "point-overrules")
    assert "every [[point]]" in evaluate(content, FIN | {"point": [low]}).rows[1].flag


def test_a_workbook_keeps_its_types(evaluate, tmp_path):
    book, day = openpyxl.Workbook(), datetime.datetime(2024, 3, 1)
    book.active["A1"] = "A cover"
    sheet = book.create_sheet("Index")
    for row in ([7, 2.125, day], [day, None, 1.234], ["=B1", "=1+2", "'x"], ["D", None, "0410"]):
        sheet.append([None, "tag", DEPTH, "own"]) if sheet.max_column == 1 else None
        sheet.append([None, *row])
    sheet["B2"].number_format = "0000"
    sheet.merge_cells("C2:C3")
    rows = evaluate(book, out=tmp_path / "out").rows
    assert [row.tag for row in rows] == ["0007", "2024-03-01", "=B1", "D"]
    assert [row.error for row in rows] == [fin_error(2.125), fin_error(2.125), None, fin_error()]
    back = openpyxl.load_workbook(tmp_path / "out" / "results.xlsx").active
    assert [cell.value for cell in back["C"]] == ["own", day, 1.234, "'x", "0410"]
    assert (back["A4"].value, back["A4"].data_type) == ("=B1", "s")


def test_a_list_that_came_back_can_be_run_again(evaluate, tmp_path):
    evaluate(f"tag,flag,{DEPTH}\n=A,mine,3\n", out=tmp_path / "one")
    first = (tmp_path / "one" / "results.csv").read_text(encoding="utf-8")
    assert evaluate(first, out=tmp_path / "two").warnings == ()
    assert (tmp_path / "two" / "results.csv").read_text(encoding="utf-8") == first


def test_no_file_of_the_users_is_replaced_and_no_stale_sheet_stays(evaluate, tmp_path):
    out = tmp_path / "out"
    evaluate(f"tag,{DEPTH}\nA,3\nB,3\n", out=out)
    evaluate(f"tag,{DEPTH}\nA,3\nB,?\n", out=out)
    assert not (out / "B.html").exists()
    (out / "A.html").write_text("signed")
    with pytest.raises(tp.InputError, match="would be replaced"):
        evaluate(f"tag,{DEPTH}\nA,3\n", out=out)
    assert (out / "A.html").read_text() == "signed"
    with pytest.raises(tp.InputError, match="is an input"):
        tp.evaluate(FIN, list=out / "results.csv", out=out)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,fluid\nA,air\n", "no column is named 'tag'"),
        ("tag,fluid\n", "no rows"),
        ("tag,fluid,flow.fluid\nA,air,air\n", "both give flow.fluid"),
        ("tag,mounting.immersion [kg]\nA,3\n", "not a unit of length"),
        ('tag,fluid\nA,"air\nB,air\n', "line 2: a quoted cell"),
        pytest.param("tag\n" + "A\n" * 5001, "more than 5,000 rows", id="long"),
    ],
)
def test_a_fault_of_the_whole_list_is_named(evaluate, content, message):
    with pytest.raises(tp.InputError, match=message):
        evaluate(content)


def test_tags_as_names_of_files():
    tags = ["a/1", "a_1", "A_1", "../x", "CON", "nul.x", "007", "007", "007_2"]
    stems = ["a_1_2", "a_1", "A_1_3", "_._x", "CON_", "nul_.x", "007", "007_3", "007_2"]
    assert sheet_names(tags) == [f"{stem}.html" for stem in stems]
    draw = random.Random(0)
    tags = [
        "".join(draw.choices('aAß./\\:*" _2\0é温', k=draw.choice([1, 2, 300]))) for _ in range(500)
    ]
    names = sheet_names(tags)
    assert len({name.casefold() for name in names}) == len(tags)
    assert all(re.fullmatch(r"\w[\w.-]*", name) and len(name.encode()) < 255 for name in names)


@pytest.mark.parametrize(
    "content",
    [
        "tag,materials.sheath.conductivity [W/mK],material\nA,16,AISI 304\n",
        "tag,material,materials.sheath.conductivity [W/mK]\nA,AISI 304,16\n",
        "tag,material\nA,316 SS\n",
    ],
)
def test_the_name_of_a_material_does_not_wipe_out_its_values(evaluate, content):
    (row,) = evaluate(content).rows
    assert (row.error, row.warnings) == (fin_error(), ())


def test_another_material_says_what_it_leaves_out(evaluate):
    (row,) = evaluate("tag,material\nA,AISI 304\n").rows
    assert "conductivity" in row.warnings[0].message


def test_a_row_of_another_kind_leaves_out_the_keys_that_it_cannot_have(evaluate):
    case = FIN | {"insert": {"diameter": "5.9 mm"}}
    content = "tag,probe.kind,probe.type\nA,Sheathed,K\nB,well\nC,wel\n"
    changed, same, misspelt = evaluate(content, case).rows
    probe = FIN["probe"] | {"kind": "sheathed", "type": "K"}
    assert changed.error == tp.solve(FIN | {"probe": probe}, "formula").error
    assert "insert" in changed.warnings[0].message
    assert same.error == tp.solve(case, "formula").error
    assert "'well'" in misspelt.flag


def test_no_column_is_passed_over_in_silence(evaluate):
    meant = ["Material (flange)", "Temp [degF]", "U [in]", "P [psig]", "Insertion length [in]"]
    result = evaluate(",".join(["tag", DEPTH, *meant, "Medium"]) + "\nA,3,A105,1,1,1,1,oil\n")
    assert result.rows[0].error == fin_error(3)
    assert [warning.key for warning in result.warnings] == meant
    assert "mounting.insertion" in result.warnings[-1].message
    assert result.own_columns == (*meant, "Medium")
    assert "Medium" in str(result)


def test_a_number_that_is_merged_across_columns_holds_for_each(evaluate):
    book, points = openpyxl.Workbook(), [{"name": "low"}, {"name": "high"}]
    book.active.append(["tag", "low.convection.h [W/m2K]", "high.convection.h [W/m2K]"])
    book.active.append(["A", 300])
    book.active.merge_cells("B2:C2")
    assert evaluate(book, FIN | {"point": points}).rows[0].error == fin_error(h=300)


def test_columns_are_taken_whatever_their_headers(evaluate):
    content = f"Loop,Depth,h (W/m2K),{DEPTH},flow.temperature [K]\nA,1.5,300,9,700\n"
    take = {"tag": "loop", "mounting.immersion": "Depth [in]", "convection.h": "#3"}
    result = evaluate(content, take=take | {"flow.temperature": ""})
    assert (result.rows[0].tag, result.rows[0].error) == ("A", fin_error(1.5, h=300))
    assert result.own_columns == (DEPTH, "flow.temperature [K]")


@pytest.mark.parametrize(
    ("take", "said"),
    [
        ({"mounting.immersion": "Dept"}, "Did you mean 'Depth'"),
        ({"mounting.immersion": "Depth [in]"}, "is in mm, but in was given"),
        ({"mounting.imersion": "Depth"}, "Did you mean 'mounting.immersion'"),
        ({"flow.velocity": "Depth"}, "not a unit of speed"),
        ({"tag": "Loop"}, "no column is named 'Loop'"),
    ],
)
def test_a_column_that_cannot_be_taken_is_refused(evaluate, take, said):
    with pytest.raises(tp.InputError, match=said):
        evaluate("tag,Depth [mm]\nA,40\n", take=take)


def test_a_letter_that_the_file_system_lacks_is_left_out_of_a_sheets_name(monkeypatch):
    monkeypatch.setattr("sys.getfilesystemencoding", lambda: "ascii")
    assert sheet_names(["Süd", "Säd"]) == ["S_d.html", "S_d_2.html"]
