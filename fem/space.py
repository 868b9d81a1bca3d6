"""A mesh, shared out among the ranks.

Every rank holds whole fields, in the mesh's point order. It owns a share of the points and
assembles all the cells that touch them, so its rows are complete without any exchange.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.core.mesh import Mesh
from thermoprobe.fem.low_order import low_order_matrix
from thermoprobe.fem.metrics import Metrics
from thermoprobe.fem.ordering import dissection_order
from thermoprobe.fem.problem import Property
from thermoprobe.fem.quadrature import degree_of, reference_rule
from thermoprobe.fem.runtime import MPI, world
from thermoprobe.fem.sparsity import Rows, Sparsity

if TYPE_CHECKING:
    from thermoprobe.fem.form_assembly import FormAssembly

# Fewer cells than this a rank are not worth sharing: each rank then solves the whole.
_LEAST_CELLS_A_RANK = 100
# Up to this many cells, their geometry and the matrix's pattern are kept, at 1.3 kB for each.
# DOLFINx assembles larger meshes.
_MOST_CELLS_KEPT = 45_000


class Space:
    """Values "in cells" have a row for each of this rank's cells, a column a quadrature point."""

    def __init__(self, mesh: Mesh, *, shared: bool = True) -> None:
        self.mesh, self.size = mesh, len(mesh.points)
        worth_sharing = len(mesh.cells) >= _LEAST_CELLS_A_RANK * world().size
        self.comm = world() if shared and worth_sharing else MPI.COMM_SELF
        self.owns = np.zeros(self.size, dtype=bool)
        self.owns[_share_of(mesh.points, self.comm.rank, self.comm.size)] = True
        cells = np.flatnonzero(self.owns[mesh.cells].any(axis=1))
        region_of = np.empty(len(mesh.cells), dtype=int)
        for number, members in enumerate(mesh.regions.values()):
            region_of[members] = number
        # In the order of their regions, so that each material's law works on a slice.
        cells = cells[np.argsort(region_of[cells], kind="stable")]
        ends = np.searchsorted(region_of[cells], np.arange(len(mesh.regions) + 1))
        self._regions = {name: slice(*ends[n : n + 2]) for n, name in enumerate(mesh.regions)}
        self._nodes, degree = mesh.cells[cells].astype(np.intp), degree_of(mesh)
        self._shapes, points = reference_rule(3, degree)[1], np.asarray(mesh.points, float)

        is_small = len(mesh.cells) <= _MOST_CELLS_KEPT
        # Whether the rows come in an order that suits a factorisation.
        self.is_dissected = is_small and self.comm.size == 1
        self._assembly: Metrics | FormAssembly
        if is_small:
            self._assembly = Metrics(points, self._nodes, degree)
            order = dissection_order(mesh) if self.is_dissected else np.arange(self.size)
        else:
            self._assembly = _form_assembly(points, self._nodes, degree)
            order = self._assembly.order
        # The points of this rank's rows, and the row of every point.
        self.owned = order[self.owns[order]]
        shares = self.comm.allgather(self.owned)
        self._counts = [len(share) for share in shares]
        self.row_of = np.empty(self.size, dtype=np.int32)
        self.row_of[np.concatenate(shares)] = np.arange(self.size)

    @cached_property
    def _sparsity(self) -> Sparsity:
        first = sum(self._counts[: self.comm.rank])
        return Sparsity(self.row_of[self._nodes], self.size, range(first, first + len(self.owned)))

    def in_cells(self, field: Array) -> Array:
        return field[self._nodes] @ self._shapes.T

    def property_in_cells(self, by_region: Mapping[str, Property], temperature: Array) -> Array:
        values = np.empty_like(temperature)
        for name, rows in self._regions.items():
            law = by_region[name]
            values[rows] = law(temperature[rows]) if callable(law) else law
        return values

    def outflow(self, conductivity: Real, field: Array, storage: Real = 0.0) -> Array:
        """The heat that each point gives up by conduction, and to storage per unit volume."""
        outflow = self._assembly.outflow(conductivity, field, storage)
        return outflow if self.comm.size == 1 else self.gather(outflow[self.owned])

    def rows(self, conductivity: Real, storage: Real) -> Rows:
        """This rank's rows of the conduction matrix plus `storage` times the mass."""
        if isinstance(self._assembly, Metrics):
            return self._sparsity.summed(self._assembly.cell_matrices(conductivity, storage))
        return self._assembly.rows(conductivity, storage, self.owns, self.row_of)

    def low_order_rows(self, conductivity: Real, storage: Real) -> Rows:
        """A sparser preconditioner for `rows`, for a quadratic mesh."""
        means = (np.mean(v, axis=1) if np.ndim(v) else v for v in (conductivity, storage))
        matrix = low_order_matrix(self.mesh.points, self._nodes, *means)[self.owned]
        matrix.indices, matrix.has_sorted_indices = self.row_of[matrix.indices], False
        matrix.sort_indices()
        return matrix.indptr, matrix.indices, matrix.data

    def gather(self, owned_values: Array) -> Array:
        """A whole field from each rank's rows."""
        if self.comm.size == 1:
            return owned_values[self.row_of]
        by_row = np.empty(self.size)
        self.comm.Allgatherv(owned_values, (by_row, self._counts))
        return by_row[self.row_of]


def _form_assembly(points: Array, cells: Indices, degree: int) -> "FormAssembly":
    """Importing DOLFINx takes about as long as solving a small mesh."""
    from thermoprobe.fem.form_assembly import FormAssembly

    return FormAssembly(points, cells, degree)


def _share_of(points: Array, rank: int, ranks: int) -> Indices:
    """One rank's points, by cutting the cloud across its longest side again and again."""
    share = np.arange(len(points))
    while ranks > 1:
        cloud = points[share]
        share = share[np.argsort(cloud[:, np.ptp(cloud, axis=0).argmax()], kind="stable")]
        lower = ranks // 2
        cut = len(share) * lower // ranks
        if rank < lower:
            share, ranks = share[:cut], lower
        else:
            share, rank, ranks = share[cut:], rank - lower, ranks - lower
    return share
