from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from thermoprobe._api.faces import Listed, rows_of, write_faces
from thermoprobe._api.inputs import load_case, tolerance_of
from thermoprobe.core.case import CaseLike, inputs_of
from thermoprobe.core.display import View
from thermoprobe.core.errors import invalid
from thermoprobe.core.notes import Notes
from thermoprobe.core.progress import Progress, no_progress
from thermoprobe.core.ranks import is_first_rank
from thermoprobe.core.result import BaseResult
from thermoprobe.core.solution import DEFAULT_TOLERANCE, Request
from thermoprobe.formats.fields import MESH_SUFFIXES, write_mesh
from thermoprobe.formats.files import PathLike, check_target
from thermoprobe.models.choice import MESHED, model_for
from thermoprobe.probes.setup import scenario_of

_DECK_SUFFIXES = (".bdf", ".dat", ".nas")
PICTURE_SUFFIX = ".png"


@dataclass(frozen=True, repr=False)
class MeshFile(BaseResult):
    """What `mesh` wrote.

    Attributes:
        path: The file that was written.
        unknowns: The number of the mesh's nodes.
        cells: The number of its cells.
        faces: With a picture: the "names", the "area" in m² and the "centre" in m of each face.
        solids: With a picture: the "names", the "volume" in m³ and the "centre" in m of each solid.
    """

    path: str
    unknowns: int
    cells: int
    # The number of each region and face in the file; a deck's comments name its own.
    tags: Mapping[str, int]
    # With a picture: the "names", the "area" or "volume", and the "centre" of each, in SI.
    faces: Listed = ()
    solids: Listed = ()

    def _view(self) -> View:
        if self.faces or self.solids:
            header = ("", "Size", "x, mm", "y, mm", "z, mm")
            rows_listed = rows_of(self.faces, self.solids)
            return View(rows_listed, header, after=[f"Wrote {self.path}"], labels=1)
        rows = [("Wrote", self.path), ("Nodes", f"{self.unknowns:,}"), ("Cells", f"{self.cells:,}")]
        tags = ", ".join(f"{tag} {name}" for name, tag in self.tags.items())
        return View([*rows, ("Tags", tags)] if tags else rows)


def mesh(
    case: CaseLike,
    out: PathLike,
    *,
    level: int | None = None,
    tolerance: Any = DEFAULT_TOLERANCE,
    progress: Progress = no_progress,
) -> MeshFile:
    """Write the probe's mesh in metres, a whole Nastran deck, or a picture of numbered faces.

    Args:
        case: A case, the name of its file, or a dict of the same shape. For a picture it needs
            only `mesh.file`, and it may be the name of a STEP file itself.
        out: A .msh, .vtu or .xdmf mesh, a .bdf deck, or a .png picture of the faces and solids of
            your own geometry, which the result then lists.
        level: A fixed level of refinement, where 0 is the coarsest. The default is the mesh on
            which `solve` meets the tolerance. A picture always shows the coarsest.
        tolerance: The mesh error that a 3D solve may leave, in K.
        progress: Called with a text and the share that is done, which may be None.

    Examples:
        >>> "sheath" in tp.mesh("examples/jet.toml", "jet.msh", level=0).tags
        True
    """
    if Path(out).suffix.lower() == PICTURE_SUFFIX:
        return picture_of_faces(case, out, {})
    case = load_case(case)
    inputs = inputs_of(case)
    suffix = check_target(
        out, inputs, (*MESH_SUFFIXES, *_DECK_SUFFIXES, PICTURE_SUFFIX)
    ).suffix.lower()
    if level is not None and level not in range(30):
        raise invalid("level", f"{level!r} is not a level of mesh. Give 0, 1, 2 and so on.")
    mesher = model_for(case, MESHED.name).solver.mesh
    assert mesher is not None
    scenario, tags = scenario_of(case), {}
    request = Request(tolerance=tolerance_of(tolerance), refinement=level, progress=progress)
    if suffix in _DECK_SUFFIXES:
        from thermoprobe._nastran.export import write_probe_deck

        built, notes = write_probe_deck(out, scenario, request, inputs)
    else:
        built, notes = mesher(scenario, request), Notes()
        if is_first_rank():
            tags = write_mesh(built, out, inputs)
    sizes = len(built.points), len(built.cells)
    return MeshFile(str(out), *sizes, tags, versions=MESHED.versions, **notes.provenance())


def picture_of_faces(source: CaseLike, out: PathLike, changes: Mapping[str, Any]) -> MeshFile:
    nodes, cells, faces, solids = write_faces(source, out, changes)
    return MeshFile(str(out), nodes, cells, {}, faces, solids, versions=MESHED.versions)
