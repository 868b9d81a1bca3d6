"""No command loses a file: it replaces only what it was asked for, or wrote itself earlier."""

import inspect
import os
import shlex
import shutil
import stat
from pathlib import Path

import pytest
from cases import EXAMPLES

import thermoprobe as tp
from thermoprobe._cli.main import COMMANDS, run
from thermoprobe.formats.manifest import MANIFEST

RESCALE = '--recovery-factor 0.88 --exponent 0.674 --gamma 1.33 --pressure "241 kPa"'
LOG = "correct duct-bead.toml --log duct-log.csv --column TC1 --missing 999.9"
VARY = '--model 1d --vary "flow.velocity=1 m/s,4 m/s" --no-cache'
AXIS = '--axis "reading=1200 K:1800 K:3" --no-cache'
SIZE = 'size sheathed.toml --model 1d --key mounting.immersion --max-error "60 K" --no-cache'
TRAVERSE = "traverse flame/thin.toml --data flame/traverse.csv"
COMBINE = "combine flame/thin.toml flame/thick.toml --log pair.csv"
# A command up to the option that names its output, that output, and one of its inputs.
WRITERS = [
    ("solve bare.toml --out", "out/report.html", "bare.toml"),
    ('correct bare.toml --reading "1700 K" --out', "out/result.json", "bare.toml"),
    ('response bare.toml --initial "293 K" --out', "out/response.csv", "bare.toml"),
    ("validate --only nist-pool-fires --out", "out/table.md", None),
    (f"{LOG} --out", "o.csv", "duct-log.csv"),
    (f"{LOG} --out new.csv --plot", "o.svg", "duct-log.csv"),
    (f"{TRAVERSE} --out", "o.csv", "flame/traverse.csv"),
    (f"{TRAVERSE} --plot", "o.svg", "flame/traverse.csv"),
    (f"rescale --data flame/calibration.csv {RESCALE} --out", "o.csv", "flame/calibration.csv"),
    (f"compare bare.toml {VARY} --out", "o.xlsx", "bare.toml"),
    (f"compare bare.toml {VARY} --plot", "o.svg", "bare.toml"),
    (f"sweep bare.toml {VARY} --out", "o.nc", "bare.toml"),
    (f"sweep bare.toml {VARY} --plot", "o.svg", "bare.toml"),
    (f"{SIZE} --plot", "o.svg", "sheathed.toml"),
    (f"{SIZE} --report", "o.html", "sheathed.toml"),
    (f"sweep bare.toml {VARY} --report", "o.html", "bare.toml"),
    (f"compare bare.toml {VARY} --report", "o.html", "bare.toml"),
    ("solve bare.toml --uncertainty --budget", "o.xlsx", "bare.toml"),
    ('correct bare.toml --reading "1700 K" --uncertainty --budget', "o.csv", "bare.toml"),
    ("evaluate review.toml --no-uncertainty --out", "out/result.json", "review.toml"),
    (f"table bare.toml {AXIS} --out", "o.nc", "bare.toml"),
    ("export table.nc --out", "o.txt", "table.nc"),
    ("mesh jet.toml --level 0 --out", "o.msh", "jet.toml"),
    ("nastran nastran/nafems-t2.bdf --out", "o.csv", "nastran/nafems-t2.bdf"),
    (f"{COMBINE} --out", "o.csv", "pair.csv"),
    (f"{COMBINE} --out", "o.xlsx", "flame/thick.toml"),
]
# Names that some run writes, and that a user may have chosen too.
OWN_FILES = ("response.csv", "field.vtu", "field.pvd", "field/step-00000.vtu", "table.md")
each_writer = pytest.mark.parametrize(("line", "output", "source"), WRITERS)


@pytest.fixture(autouse=True)
def _beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    shutil.copy(Path(__file__).parents[1] / "released/table-1.nc", tmp_path / "table.nc")
    (tmp_path / "pair.csv").write_text("Time [s],thin [K],thick [K]\n0,1634,1591\n15,1500,1467\n")
    monkeypatch.chdir(tmp_path)


def command(line, output):
    if line.startswith(("mesh", "nastran")):
        pytest.importorskip("dolfinx")
    return run([*shlex.split(line), output.replace(f"out/{Path(output).name}", "out")])


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def put(name, text="the user's own"):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def names_in(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix() for path in files} - {MANIFEST}


def test_every_option_that_writes_is_tried_here():
    options = {
        (function.__name__.partition("_")[0], f"--{name}")
        for function in COMMANDS
        for name in inspect.signature(function).parameters.keys()
        & {"out", "plot", "report", "budget"}
    }
    assert options == {(line.split()[0], line.split()[-1]) for line, _, _ in WRITERS}


@each_writer
def test_a_rerun_keeps_other_files_the_mode_and_the_link_even_on_a_full_disk(
    line, output, source, capsys
):
    for name in {f"out/{name}" for name in OWN_FILES} - {output}:
        put(name)
    before = contents()
    assert command(line, output) == 0
    assert_a_full_disk_is_named_and_costs_no_file(line, output, capsys)
    kept = Path(output).rename("kept")
    kept.chmod(0o600)
    os.utime(kept, (0, 0))
    Path(output).symlink_to(kept.absolute())
    assert command(line, output) == 0
    assert Path(output).is_symlink() and kept.stat().st_mtime > 0
    assert stat.S_IMODE(kept.stat().st_mode) == 0o600
    assert before.items() <= contents().items()
    assert {path.name for path in contents().keys() - before if path.name[0] == "."} <= {MANIFEST}


@pytest.mark.parametrize(("line", "output", "source"), [row for row in WRITERS if row[2]])
def test_an_input_is_known_by_any_path(line, output, source, capsys):
    Path("out").mkdir()
    Path(output).symlink_to(Path(source).absolute())
    before = contents()
    assert command(line, f"new/../{output}") == 2
    assert "is an input" in capsys.readouterr().err
    assert contents() == before


def assert_a_full_disk_is_named_and_costs_no_file(line, output, capsys):
    resource = pytest.importorskip("resource")
    before, limits = contents(), resource.getrlimit(resource.RLIMIT_FSIZE)
    # A limit on a file's size stops a writer midway, as a full disk does.
    resource.setrlimit(resource.RLIMIT_FSIZE, (Path(output).stat().st_size // 2, limits[1]))
    try:
        status = command(line, output)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert status == 1
    assert "cannot be written: File too large" in capsys.readouterr().err
    assert contents() == before


@each_writer
def test_a_read_only_disk_is_found_before_the_work(line, output, source, monkeypatch, capsys):
    def refuse(*_, **__):
        raise OSError(30, "Read-only file system")

    monkeypatch.setattr("thermoprobe.formats.files.tempfile.TemporaryFile", refuse)
    monkeypatch.setattr("thermoprobe.models.model.Model.run", lambda *_: pytest.fail("solved"))
    assert command(line, output) == 2
    assert "cannot be written: Read-only file system" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("row", "name"),
    [
        *((0, "out/result.json"), (0, "out/report.html"), (0, f"out/{MANIFEST}")),
        *((2, "out/response.csv"), (3, "out/table.md"), (3, "out/overview.png")),
        ([line for line, *_ in WRITERS].index("export table.nc --out"), "o-checks.txt"),
    ],
)
@pytest.mark.parametrize("is_edited", [False, True])
def test_a_users_file_with_an_outputs_name_is_not_replaced(row, name, is_edited, capsys):
    line, output, _ = WRITERS[row]
    assert not is_edited or command(line, output) == 0
    Path("out").mkdir(exist_ok=True)
    with Path(name).open("a") as file:
        file.write("my notes\n")
    before = contents()
    assert command(line, output) == 2
    assert f"{name} would be replaced" in capsys.readouterr().err
    assert contents() == before


def test_a_users_field_is_found_before_a_3d_solve(monkeypatch):
    pytest.importorskip("dolfinx")
    put("out/field.vtu")
    monkeypatch.setattr("thermoprobe.models.model.Model.run", lambda *_: pytest.fail("solved"))
    with pytest.raises(tp.InputError, match=r"field\.vtu would be replaced"):
        tp.solve("jet.toml", "3d", out="out")


@pytest.mark.parametrize("has_manifest", [True, False])
def test_a_later_run_removes_the_earlier_ones_files_and_no_other(has_manifest, monkeypatch):
    pytest.importorskip("dolfinx")
    # The picture is inside the report, and takes seconds to draw.
    monkeypatch.setattr("thermoprobe.formats.report.cutaway.drawn_by", lambda *_, **__: b"\x89PNG")
    put("out/field/notes.txt")
    runs = [
        (lambda: tp.solve("jet.toml", tolerance=5, out="out"), {"field.vtu"}),
        (lambda: tp.response("jet-reference.toml", "293 K", tolerance=5, out="out"), None),
        (lambda: tp.response("bare.toml", "293 K", out="out"), {"response.csv"}),
        (lambda: tp.solve("bare.toml", out="out"), set()),
    ]
    for write, more in runs:
        write()
        names = names_in("out") - {"result.json", "report.html"}
        if more is None:
            assert {"field.pvd", "field/step-00001.vtu"} < names and "field.vtu" not in names
        else:
            assert names == more | {"field/notes.txt"}
        if not has_manifest:
            Path("out", MANIFEST).unlink()


@pytest.mark.parametrize("has_manifest", [True, False])
def test_a_later_validation_removes_a_plot_that_it_does_not_draw(has_manifest):
    tp.validate(only="zhao-measured", out="out")
    assert "errors.png" in names_in("out")
    if not has_manifest:
        Path("out", MANIFEST).unlink()
    tp.validate(only="incropera-bead", out="out")
    assert names_in("out") == {"result.json", "table.md", "overview.png"}


def test_a_folder_of_the_first_release_is_reused_and_the_users_files_in_it_stay():
    for name in OWN_FILES:
        put(f"out/{name}")
    shutil.copy(Path(__file__).parents[1] / "released/result-1-bare.json", "out/result.json")
    tp.solve("bare.toml", out="out")
    assert names_in("out") == {*OWN_FILES, "result.json", "report.html"}


def test_an_output_must_be_an_ordinary_file(capsys):
    os.mkfifo("o.csv")
    assert command(f"{LOG} --out", "o.csv") == 2
    assert "not an ordinary file" in capsys.readouterr().err
