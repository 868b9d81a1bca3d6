"""Solves with one symmetric positive definite matrix, through PETSc."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.fem.quadrature import Entries, degree_of
from thermoprobe.fem.runtime import PETSc
from thermoprobe.fem.solver_settings import MULTIGRID, cholesky, configure, failure
from thermoprobe.fem.space import Space
from thermoprobe.fem.sparsity import Rows

# Above this many unknowns, multigrid is about as quick as a factorisation, and much smaller.
DIRECT_LIMIT = 60_000
# Times that limit: where many solves share a factorisation, and where multigrid struggles.
_DIRECT_IF_REUSED, _DIRECT_IF_NEEDED = 3, 6
_USUAL_ITERATIONS = 45
_CAUTIOUS_REDUCTION = 1e-4


class LinearSolver:
    """Keeps its factorisation or multigrid hierarchy until `prepare` is called again."""

    def __init__(self, space: Space, held: Indices, ties: Any = None) -> None:
        self._space, self._held, self._ties = space, held, ties
        self._unknowns = space.size if ties is None else np.count_nonzero(ties.diagonal())
        self.is_direct = self._unknowns <= DIRECT_LIMIT
        self._is_struggling = False
        # The solver, its answer and right side, perhaps a preconditioning matrix, and the matrix.
        self._objects: list[Any] = []

    @property
    def is_prepared(self) -> bool:
        return bool(self._objects)

    def expect_many_solves(self) -> None:
        """A factorisation that is used often pays on a larger mesh."""
        self.close()
        self.is_direct = self._unknowns <= _DIRECT_IF_REUSED * DIRECT_LIMIT

    def prepare(
        self,
        conductivity: Real,
        storage: Real,
        within: Sequence[Entries],
        between: Sequence[Entries],
    ) -> None:
        """Take a new matrix: that of the volume, plus entries within its cells and between them."""
        if not self.is_direct or self._ties is not None:
            self.close()
        matrix = self._assembled(self._space.rows(conductivity, storage), within, between)
        if self._objects:
            # The pattern is the same, so the factorisation keeps its ordering.
            matrix.copy(self._objects[-1], PETSc.Mat.Structure.SAME)
            matrix.destroy()
            self._objects[-1].setOption(PETSc.Mat.Option.SPD, True)
            return
        preconditioner = None
        if not self.is_direct and self._ties is None and degree_of(self._space.mesh) == 2:
            preconditioner = self._assembled(
                self._space.low_order_rows(conductivity, storage), (), [*within, *between]
            )
        self._start(matrix, preconditioner)

    def _start(self, matrix: Any, preconditioner: Any = None) -> None:
        matrix.setOption(PETSc.Mat.Option.SPD, True)
        solver = PETSc.KSP().create(self._space.comm)
        solver.setOperators(matrix, preconditioner or matrix)
        self._objects = [solver, *matrix.createVecs(), *filter(None, [preconditioner]), matrix]
        is_tied = self._ties is not None
        configure(solver, cholesky(self._space, is_tied) if self.is_direct else MULTIGRID)

    def _assembled(self, volume: Rows, within: Sequence[Entries], beyond: Sequence[Entries]) -> Any:
        """Entries `within` the volume's pattern are added in place, which is much quicker."""
        space, index = self._space, PETSc.IntType
        sizes = ((len(space.owned), space.size),) * 2
        starts, columns, values = volume
        parts = (starts.astype(index), columns.astype(index, copy=False), values)
        matrix = PETSc.Mat().createAIJ(sizes, csr=parts, comm=space.comm)
        del volume, parts, columns, values
        # A surface of the user's might not lie on the sides of cells.
        matrix.setOption(PETSc.Mat.Option.NEW_NONZERO_ALLOCATION_ERR, False)
        for nodes, values in within:
            columns = space.row_of[nodes].astype(index, copy=False)
            # PETSc passes over negative rows.
            matrix.setValuesRCV(np.where(space.owns[nodes], columns, -1), columns, values, True)
        matrix.assemble()
        if beyond:
            rows, columns, values = map(np.concatenate, zip(*map(_listed, beyond), strict=True))
            mine = space.owns[rows]
            extra = PETSc.Mat().createAIJ(sizes, nnz=0, comm=space.comm)
            extra.setPreallocationCOO(space.row_of[rows[mine]], space.row_of[columns[mine]])
            extra.setValuesCOO(values[mine])
            matrix.axpy(1.0, extra, PETSc.Mat.Structure.DIFFERENT)
            extra.destroy()
        if self._ties is not None:
            matrix = _tied(matrix, self._ties[space.owned][:, space.owned])
        if len(self._held):
            matrix.zeroRowsColumns(space.row_of[self._held[space.owns[self._held]]].astype(index))
        return matrix

    def solve(self, load: Array) -> Array:
        """The field that a load causes, with the held points at zero."""
        load = load.copy() if self._ties is None else self._ties.T @ load
        load[self._held] = 0.0
        reason = self._attempt(load)
        if not self.is_direct and not self._is_struggling:
            self._is_struggling = reason < 0 or self._objects[0].its > _USUAL_ITERATIONS
            if self._is_struggling:
                self._strengthen()
                reason = self._attempt(load)
        if reason < 0:
            raise failure(reason)
        field = self._space.gather(self._objects[1].array_r)
        return field if self._ties is None else self._ties @ field

    def _attempt(self, load: Array) -> int:
        solver, answer, right_side, *_ = self._objects
        right_side.array[:] = load[self._space.owned]
        if self._is_struggling and not self.is_direct:
            solver.setTolerances(rtol=_CAUTIOUS_REDUCTION)
        try:
            solver.solve(right_side, answer)
        except PETSc.Error as error:
            raise failure(error.ierr) from None
        return int(solver.getConvergedReason())

    def _strengthen(self) -> None:
        """Very thin cells, as in a gap, leave multigrid blind to some errors."""
        if self._unknowns <= _DIRECT_IF_NEEDED * DIRECT_LIMIT:
            matrix, self.is_direct = self._objects.pop(), True
            self.close()
            self._start(matrix)

    def close(self) -> None:
        """Free PETSc's memory now: under MPI the garbage collector cannot."""
        while self._objects:
            self._objects.pop(0).destroy()


def _listed(entries: Entries) -> tuple[Indices, Indices, Array]:
    """As rows, columns and values, which add up where they repeat."""
    nodes, values = entries
    count = nodes.shape[1]
    return np.repeat(nodes, count, axis=1).ravel(), np.tile(nodes, count).ravel(), values.ravel()


def _tied(matrix: Any, ties: Any) -> Any:
    """The matrix for the independent points, with rows of the identity for the others."""
    from scipy.sparse import csr_array, diags_array

    comm, rows = matrix.comm, csr_array(matrix.getValuesCSR()[::-1], shape=ties.shape)
    rows = (ties.T @ rows @ ties + diags_array(1 - ties.diagonal())).tocsr()
    rows.sort_indices()
    parts = (rows.indptr.astype(PETSc.IntType), rows.indices.astype(PETSc.IntType), rows.data)
    tied = PETSc.Mat().createAIJ(rows.shape, csr=parts, comm=comm)
    matrix.destroy()
    return tied
