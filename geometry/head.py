"""Gmsh meshes the head, which holds all that is curved along z, and the section behind it.

An axisymmetric shape is meshed in the half plane y = 0: its head is triangles, and its section
lines.
"""

import io
from collections import defaultdict
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from thermoprobe.core.arrays import Array, Indices, Mask
from thermoprobe.core.disk_cache import DiskCache
from thermoprobe.geometry.bodies import Shape
from thermoprobe.geometry.jacobians import oriented, straight_volumes
from thermoprobe.geometry.mending import mended
from thermoprobe.geometry.session import (
    MeshingError,
    cells_of,
    freedom_of,
    gmsh_session,
    meshing_errors,
    points_by_tag,
)
from thermoprobe.geometry.sizes import size_formulas
from thermoprobe.geometry.solids import Entities, draw_head, draw_section

# The head reaches this many diameters past what is curved.
_MARGIN = 0.15
_OPTIONS = {
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.LcIntegrationPrecision": 1e-3,
    "Mesh.MinimumCirclePoints": 7,
    "Mesh.ElementOrder": 2,
}
# A head of these levels takes as long to mesh as the probe does to solve, and is small to keep.
_LAST_LEVEL_KEPT = 2
# A larger head of level 0 may be refused for its size, so level 1 waits until it is asked for.
_MOST_POINTS_AHEAD = 10_000
_HEADS = DiskCache("heads", "gmsh", sorted(Path(__file__).parent.glob("*.py")), most_files=200)


@dataclass(frozen=True)
class Head:
    top: float
    points: Array
    cells: Indices
    # The body of each cell.
    owners: Indices
    section: Indices
    # Whether each body covers each cell of the section, as [cell, body].
    covers: Mask


def top_of(shape: Shape) -> float:
    """Where the head ends: at a mark if one is near, so that no thin slice is left."""
    curved = [b.end if b.shape == "ball" else b.shoulder for b in shape.bodies if b.nose_length]
    if not curved:
        return 0.0
    least = max(curved) + _MARGIN / 3
    if shape.length < least + _MARGIN:
        return shape.length
    near = [mark.position for mark in shape.marks if least < mark.position < least + _MARGIN]
    return min(near, default=max(curved) + _MARGIN)


def mesh_head(shape: Shape, level: int, factor: float) -> Head:
    """From the disk, if an earlier run has meshed the same shape."""
    if level > _LAST_LEVEL_KEPT:
        with gmsh_session(_OPTIONS) as gmsh:
            return _Drawing(gmsh, shape).meshed(level, factor)

    def packed() -> bytes:
        with gmsh_session(_OPTIONS) as gmsh:
            drawing = _Drawing(gmsh, shape)
            head = drawing.meshed(level, factor)
            if level == 0 and len(head.points) <= _MOST_POINTS_AHEAD:
                # A solve asks for level 1 next, and drawing takes as long as meshing it does.
                with suppress(MeshingError):
                    _HEADS.get(lambda: _packed(drawing.meshed(1, factor)), key, 1, factor)
        return _packed(head)

    key = astuple(shape)
    with np.load(io.BytesIO(_HEADS.get(packed, key, level, factor))) as saved:
        return Head(**{**saved, "top": float(saved["top"])})


def _packed(head: Head) -> bytes:
    file = io.BytesIO()
    np.savez(file, **vars(head))
    return file.getvalue()


class _Drawing:
    """The head's solids and its section in a session of Gmsh, cut by each other."""

    def __init__(self, gmsh: Any, shape: Shape) -> None:
        self._gmsh, self._shape, self._top = gmsh, shape, top_of(shape)
        occ = gmsh.model.occ
        solids = [draw_head(occ, body, shape, self._top) for body in shape.bodies]
        sections = [draw_section(occ, body, shape, self._top) for body in shape.bodies]
        drawn = [own + more for own, more in zip(solids, sections, strict=True)]
        self._pieces = _fragments(occ, drawn)
        occ.synchronize()

    def meshed(self, level: int, factor: float) -> Head:
        gmsh, shape, top = self._gmsh, self._shape, self._top
        dimension, bodies = 2 if shape.is_axisymmetric else 3, len(shape.bodies)
        with meshing_errors():
            gmsh.model.mesh.clear()
            _set_sizes(gmsh.model.mesh.field, size_formulas(shape, top, level, factor))
            gmsh.model.mesh.generate(dimension)
            points = points_by_tag(gmsh)
            freedom = freedom_of(gmsh, len(points))
            cells, within = _read(gmsh, self._pieces, dimension, bodies)
            section, covers = _read(gmsh, self._pieces, dimension - 1, bodies)
        if dimension == 3:
            cells = oriented(cells, straight_volumes(points, cells))
            points = mended(points, section, freedom)
        owners = (within * np.arange(bodies)).max(axis=1)
        return Head(top, mended(points, cells, freedom), cells, owners, section, covers)


def _fragments(occ: Any, drawn: list[Entities]) -> dict[tuple[int, int], list[int]]:
    """Cut everything by everything else. Gives the bodies that each piece lies in."""
    entities = [entity for own in drawn for entity in own]
    bodies = [index for index, own in enumerate(drawn) for _ in own]
    children = occ.fragment(entities, [])[1] if len(entities) > 1 else [entities]
    pieces = defaultdict(list)
    for body, own in zip(bodies, children, strict=True):
        for piece in own:
            pieces[piece].append(body)
    return pieces


def _set_sizes(fields: Any, formulas: list[str]) -> None:
    field = fields.add("MathEval")
    fields.setString(field, "F", f"min({','.join(formulas)})")
    fields.setAsBackgroundMesh(field)


def _read(
    gmsh: Any, pieces: dict[tuple[int, int], list[int]], dimension: int, bodies: int
) -> tuple[Indices, Mask]:
    cells: list[Indices] = [np.empty((0, (dimension + 1) * (dimension + 2) // 2), dtype=np.int64)]
    within = [np.empty((0, bodies), dtype=bool)]
    for (own_dimension, tag), parents in sorted(pieces.items()):
        if own_dimension == dimension:
            cells.append(cells_of(gmsh, dimension, tag))
            within.append(np.tile(np.isin(np.arange(bodies), parents), (len(cells[-1]), 1)))
    return np.vstack(cells), np.vstack(within)
