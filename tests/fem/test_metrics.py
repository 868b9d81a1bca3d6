"""The kept geometry of a small mesh gives the same heat flows as DOLFINx's assembly."""

from dataclasses import replace

import numpy as np
import pytest
from blocks import box
from scipy.sparse import csr_array
from scipy.sparse.linalg import splu

from thermoprobe.fem import space


def by_point(mesh_space, conductivity, storage):
    matrix = csr_array(mesh_space.rows(conductivity, storage)[::-1])
    return matrix[mesh_space.row_of][:, mesh_space.row_of]


@pytest.mark.parametrize("degree", [1, 2])
def test_small_and_large_meshes_are_assembled_alike(degree, monkeypatch):
    straight = box((1, 2, 3), (6, 6, 6), degree=degree)
    mesh = replace(straight, points=straight.points + 0.1 * np.sin(straight.points[:, [1, 2, 0]]))
    small = space.Space(mesh)
    monkeypatch.setattr(space, "_MOST_CELLS_KEPT", 0)
    large = space.Space(mesh)
    field, first, second = np.random.default_rng(0).uniform(1, 2, (3, len(mesh.points)))
    for pair in [(small.in_cells(first), small.in_cells(second)), (2.0, 0.0), (0.0, 3.0)]:
        conductivity, storage = pair
        expected = large.outflow(conductivity, field, storage)
        assert small.outflow(conductivity, field, storage) == pytest.approx(expected, abs=1e-12)
        assert abs(by_point(small, *pair) - by_point(large, *pair)).max() < 1e-12


@pytest.mark.parametrize("degree", [1, 2])
def test_the_order_of_a_small_mesh_keeps_its_factor_sparse(degree):
    dissected = space.Space(box((1, 1, 1), (14 // degree,) * 3, degree))
    matrix = by_point(dissected, 1.0, 1.0)

    def entries_of_factor(order):
        return splu(matrix[order][:, order].tocsc(), "NATURAL", diag_pivot_thresh=0).L.nnz

    assert np.array_equal(np.sort(dissected.owned), np.arange(dissected.size))
    # The box numbers its points plane by plane, which gives a band.
    assert entries_of_factor(dissected.owned) < 0.6 * entries_of_factor(np.arange(dissected.size))
