"""Forms bound to some cells of a mesh in DOLFINx, and integrals over cells and faces."""

from functools import cache

import basix
import numpy as np
import ufl
from scipy import sparse

from thermoprobe.core.arrays import Array, Indices
from thermoprobe.fem.dolfinx_runtime import dolfinx
from thermoprobe.fem.flow.forms import Forms, quadratic
from thermoprobe.fem.runtime import MPI
from thermoprobe.geometry.flow.mesh import SHAPES


@cache
def _basix_order(nodes: int) -> Indices:
    """The column of a cell's row that holds each of Basix's nodes."""
    shape, ours = SHAPES[nodes]
    theirs = quadratic(shape).basix_element.points
    return np.linalg.norm(theirs[:, None] - ours, axis=2).argmin(axis=1)


class Assembler:
    """Each process solves the whole problem, so it needs no exchange with others."""

    def __init__(self, forms: Forms, points: Array, cells: Indices) -> None:
        fem, nodes = dolfinx.fem, cells[:, _basix_order(cells.shape[1])]
        used, renumbered = np.unique(nodes, return_inverse=True)
        geometry = ufl.Mesh(quadratic(SHAPES[cells.shape[1]][0], 3))
        rows = np.ascontiguousarray(renumbered.reshape(nodes.shape), dtype=np.int64)
        domain = dolfinx.mesh.create_mesh(MPI.COMM_SELF, rows, geometry, points[used])
        # For each of DOLFINx's cells: its row of `cells`, and its points in Basix's order.
        self.order = np.asarray(domain.topology.original_cell_index)
        self.nodes = nodes[self.order]
        elements = {symbol.ufl_element() for symbol in forms.symbols.values()}
        spaces = {element: fem.functionspace(domain, element) for element in elements}
        bound = {s: fem.Function(spaces[s.ufl_element()]) for s in forms.symbols.values()}
        self._functions = {name: bound[symbol] for name, symbol in forms.symbols.items()}
        space = self._functions["state"].function_space
        self._matrix = fem.create_form(forms.matrix, [space, space], domain, {}, bound, {})
        self._residual = fem.create_form(forms.residual, [space], domain, {}, bound, {})

    def dofs(self, name: str) -> Indices:
        """A row for each cell."""
        return np.asarray(self._functions[name].function_space.dofmap.list)

    def values(self, name: str) -> Array:
        return np.asarray(self._functions[name].x.array)

    def set_in_cells(self, name: str, values: Array) -> None:
        """From a scalar or a vector at each of `nodes`."""
        self.values(name).reshape(-1, *values.shape[2:])[self.dofs(name)] = values

    def residual(self) -> Array:
        vector = np.zeros(len(self.values("state")))
        dolfinx.fem.assemble_vector(vector, self._residual)
        return vector

    def matrix(self) -> sparse.csr_matrix:
        return sparse.csr_matrix(dolfinx.fem.assemble_matrix(self._matrix).to_scipy(), copy=True)


def nodal_weights(points: Array, rows: Indices) -> Array:
    """Each point's share of the volume of these cells, or of the area of these faces."""
    element = quadratic(SHAPES[rows.shape[1]][0]).basix_element
    places, weights = basix.make_quadrature(element.cell_type, 6)
    table, nodes = element.tabulate(1, places)[..., 0], rows[:, _basix_order(rows.shape[1])]
    tangents = np.einsum("dqn,cnx->cqdx", table[1:], points[nodes], optimize=True)
    sizes = np.sqrt(np.abs(np.linalg.det(tangents @ tangents.swapaxes(2, 3))))
    shares = (sizes * weights) @ table[0]
    return np.bincount(nodes.ravel(), shares.ravel(), minlength=len(points))
