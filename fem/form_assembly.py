"""Conduction in a large mesh, assembled by DOLFINx from the compiled forms."""

import numpy as np
import ufl

from thermoprobe.core.arrays import Array, Indices, Mask, Real
from thermoprobe.fem.dolfinx_runtime import dolfinx
from thermoprobe.fem.forms import compiled_forms, geometry_element
from thermoprobe.fem.quadrature import basix_order
from thermoprobe.fem.runtime import MPI
from thermoprobe.fem.sparsity import Rows


class FormAssembly:
    """Binds the forms to some cells, which DOLFINx puts in an order of its own."""

    def __init__(self, points: Array, cells: Indices, degree: int) -> None:
        fem, forms = dolfinx.fem, compiled_forms(degree)
        nodes, self._size = cells[:, basix_order(3, degree)], len(points)
        used = np.zeros(len(points), dtype=bool)
        used[nodes] = True
        domain = dolfinx.mesh.create_mesh(
            MPI.COMM_SELF,
            (np.cumsum(used) - 1)[nodes],
            ufl.Mesh(geometry_element(degree)),
            points[used],
        )
        order = np.asarray(domain.topology.original_cell_index)
        nodal = fem.functionspace(domain, forms.temperature.ufl_element())
        pointwise = fem.functionspace(domain, forms.storage.ufl_element())
        # The point of each degree of freedom.
        self.order = np.empty(np.count_nonzero(used), dtype=np.intp)
        self.order[nodal.dofmap.list] = nodes[order]
        self._pointwise_dofs = pointwise.dofmap.list[np.argsort(order)]
        self._conductivity, self._storage = fem.Function(pointwise), fem.Function(pointwise)
        self._temperature = fem.Function(nodal)
        functions = {
            forms.conductivity: self._conductivity,
            forms.storage: self._storage,
            forms.temperature: self._temperature,
        }
        self._matrix = fem.create_form(forms.matrix, [nodal, nodal], domain, {}, functions, {})
        self._vector = fem.create_form(forms.vector, [nodal], domain, {}, functions, {})

    def outflow(self, conductivity: Real, field: Array, storage: Real) -> Array:
        """The integral of conductivity ∇field·∇v + storage v, for each point's shape function v."""
        self._set(conductivity, storage)
        # Only differences conduct, and without the mean they keep more digits.
        self._temperature.x.array[:] = field[self.order] - field.mean()
        local, by_point = np.zeros(len(self.order)), np.zeros(self._size)
        dolfinx.fem.assemble_vector(local, self._vector)
        by_point[self.order] = local
        return by_point

    def rows(self, conductivity: Real, storage: Real, owns: Mask, row_of: Indices) -> Rows:
        """Those of the owned points, which `row_of` must number as they come in `order`."""
        self._set(conductivity, storage)
        local = dolfinx.fem.create_matrix(self._matrix)
        dolfinx.fem.assemble_matrix(local, self._matrix)
        starts, columns, values = local.indptr, local.indices, np.array(local.data)
        if owns.all():
            return np.array(starts), np.array(columns), values
        is_owned, lengths = owns[self.order], np.diff(starts)
        kept = np.repeat(is_owned, lengths)
        columns = row_of[self.order][columns[kept]]
        return np.r_[0, np.cumsum(lengths[is_owned])], columns, values[kept]

    def _set(self, conductivity: Real, storage: Real) -> None:
        self._conductivity.x.array[self._pointwise_dofs] = conductivity
        self._storage.x.array[self._pointwise_dofs] = storage
