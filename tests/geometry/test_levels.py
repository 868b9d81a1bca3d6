"""Refinement, limits, and the checks that a mesh must pass."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest
from probe_meshes import GROUNDED, SHEATHED, meshed, volumes_of

from thermoprobe.core.errors import InputError, SolveError
from thermoprobe.geometry import head, limits, parametric
from thermoprobe.geometry.checks import check_mesh
from thermoprobe.geometry.jacobians import measure
from thermoprobe.geometry.limits import MeshTooLargeError
from thermoprobe.geometry.mending import mended
from thermoprobe.geometry.session import MeshingError
from thermoprobe.geometry.shapes import sheathed
from thermoprobe.geometry.simplices import raised


def corner_cell():
    return raised(np.vstack([np.zeros(3), np.eye(3)]), np.arange(4)[None])


def test_levels_grow_steadily_and_curved_volumes_converge_at_fourth_order():
    meshes = [meshed({"bead_diameter": 1}, "bare", level=level) for level in (1, 3, 5)]
    errors = np.array([pi / 6 - volumes_of(built)["bead"] for built in meshes])
    assert np.log(errors[:-1] / errors[1:]) / np.log(1.5**2) == pytest.approx([4, 4], abs=0.6)
    counts = np.array([len(meshed(GROUNDED, level=level).mesh.points) for level in range(4)])
    assert counts[0] < 5000
    assert np.all((counts[1:] > 2 * counts[:-1]) & (counts[1:] < 4 * counts[:-1]))


def test_the_same_probe_gives_the_same_mesh_anew_and_from_the_disk(tmp_path, monkeypatch):
    meshes = []
    for cache in ("one", "other"):
        monkeypatch.setenv("THERMOPROBE_CACHE", str(tmp_path / cache))
        meshes.append(meshed(SHEATHED).mesh)
    monkeypatch.delattr(head, "gmsh_session")
    for again in (meshes[1], meshed(SHEATHED).mesh):
        assert np.array_equal(meshes[0].points, again.points)
        assert np.array_equal(meshes[0].cells, again.cells)
    # Another shape is not served this head.
    with pytest.raises(NameError, match="gmsh_session"):
        meshed(SHEATHED | {"wire_diameter": 0.601})


def test_level_1_is_the_same_whether_or_not_it_came_with_level_0(tmp_path, monkeypatch):
    monkeypatch.setenv("THERMOPROBE_CACHE", str(tmp_path / "alone"))
    alone = meshed(SHEATHED, level=1).mesh
    monkeypatch.setenv("THERMOPROBE_CACHE", str(tmp_path / "together"))
    meshed(SHEATHED, level=0)
    monkeypatch.delattr(head, "gmsh_session")
    together = meshed(SHEATHED, level=1).mesh
    assert np.array_equal(alone.points, together.points)
    assert np.array_equal(alone.cells, together.cells)


@pytest.mark.parametrize("level", [2, 9, 1000])
def test_a_mesh_past_the_limit_is_refused_before_it_is_built(level, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNKNOWNS", 5000)
    monkeypatch.delattr(parametric.sweep, "swept")
    with pytest.raises(MeshTooLargeError, match="past the limit of 5,000"):
        meshed(GROUNDED, level=level)


def test_a_gap_too_thin_to_mesh_is_refused():
    with pytest.raises(InputError, match=r"probe.gap: .* at least 0.0008 mm, or use a \[\[contact"):
        meshed(SHEATHED | {"gap": 0.0001})


def test_a_mesh_that_misses_the_dimensions_is_never_returned(monkeypatch):
    true = sheathed.sheathed_shape
    monkeypatch.setattr(sheathed, "sheathed_shape", lambda *a: replace(true(*a), unit=4.1e-3))
    with pytest.raises(SolveError, match=r"could not be meshed .*volume"):
        meshed(GROUNDED)


def test_a_lost_zone_fails_the_check():
    mesh = meshed({"bead_diameter": 1}, "bare").mesh
    sizes = {"bead": pi / 6 * 1e-9}, {"bead": pi * 1e-6}
    check_mesh(mesh, 0.5, *sizes)
    with pytest.raises(MeshingError, match="area of 'bead' is 0"):
        check_mesh(replace(mesh, faces={}), 0.5, *sizes)


@pytest.mark.parametrize(("shift", "is_sound"), [(0.24, True), (0.26, False)])
def test_a_mid_node_past_the_quarter_point_inverts_a_cell(shift, is_sound):
    points, cells = corner_cell()
    points[cells[0, 4], 0] += shift
    assert (measure(points, cells)[1][0] > 0) == is_sound


def test_mending_moves_free_nodes_before_those_on_a_surface():
    points, cells = corner_cell()
    points[cells[0, 4]] += [0, 0.15, 0.15]
    assert measure(points, cells)[1][0] < 0
    freedom = np.ones(points.shape, dtype=bool)
    freedom[cells[0, 4]] = False
    for allowed, stays in ((freedom, True), (None, False)):
        moved = mended(points, cells, allowed)
        assert measure(moved, cells)[1][0] > 0
        assert np.array_equal(moved[cells[0, 4]], points[cells[0, 4]]) == stays


def test_a_script_keeps_its_own_gmsh_session(tmp_path, monkeypatch):
    import gmsh

    monkeypatch.setenv("THERMOPROBE_CACHE", str(tmp_path))
    gmsh.initialize(interruptible=False)
    try:
        with pytest.raises(InputError, match=r"gmsh.finalize"):
            meshed(GROUNDED)
        assert gmsh.isInitialized()
    finally:
        gmsh.finalize()
