"""Draws numbered faces and solids. Run as a program: python -m ... SCENE.npz PICTURE.png"""

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyvista as pv
from matplotlib import colormaps
from matplotlib.figure import Figure
from scipy import ndimage
from scipy.optimize import isotonic_regression

from thermoprobe.formats.report.views import SLENDER, aim, corners_of, skin_of

_WIDTH, _HEIGHT = 1500, 620
_PALETTE = np.array(colormaps["Set3"].colors)[[0, 2, 3, 4, 5, 6, 7, 9, 11]]  # type: ignore[attr-defined]
_GREY = (0.8, 0.8, 0.8)
# In a picture of labels: nothing, and what has no number.
_NOTHING, _PLAIN = -2, -1
# Fewer pixels than these are a crack between two cells.
_LEAST_PIXELS = 6


@dataclass
class _Panel:
    title: str
    # The label and the brightness of each pixel.
    labels: Any
    light: Any
    # From a point in space to its pixel.
    projection: Any

    def pixel(self, point: Any) -> tuple[float, float]:
        x, y, _, w = self.projection @ [*point, 1.0]
        return (1 + x / w) * _WIDTH / 2, (1 - y / w) * _HEIGHT / 2


def _panel(plotter: Any, title: str, shape: Any, eye: Any, up: Any, box: Any) -> _Panel:
    """Each label is drawn as a colour of its own, which tells what can be seen, and where."""
    code = shape.cell_data["label"] - _NOTHING
    colours = np.column_stack([code % 256, code // 256 % 256, code // 256**2]).astype(np.uint8)
    pictures = []
    for style in (
        {"scalars": colours, "rgb": True, "preference": "cell", "lighting": False},
        {"color": "white", "ambient": 0.55, "diffuse": 0.5},
    ):
        plotter.add_mesh(shape.copy(), name="shape", reset_camera=False, render=False, **style)
        aim(plotter, eye, up, box)
        pictures.append(plotter.screenshot(return_img=True).astype(int))
    matrix = plotter.camera.GetCompositeProjectionTransformMatrix(_WIDTH / _HEIGHT, -1, 1)
    labels = pictures[0] @ [1, 256, 256**2] + _NOTHING
    return _Panel(title, labels, pictures[1][..., :1] / 255, pv.array_from_vtkmatrix(matrix))


def _panels(scene: Any) -> list[_Panel]:
    points = scene["points"]
    outer = pv.UnstructuredGrid({pv.CellType.QUADRATIC_TRIANGLE: scene["outer"]}, points)
    grid = pv.UnstructuredGrid({pv.CellType.QUADRATIC_TETRA: scene["cells"]}, points)
    outer.cell_data["label"], grid.cell_data["label"] = scene["face_of"], scene["solid_of"]
    skin = skin_of(outer)
    low, high = np.reshape(skin.bounds, (3, 2)).T
    box = corners_of(skin)
    length = 2 if (high - low)[2] >= 0.99 * max(high - low) else int(np.argmax(high - low))
    depth = 0 if length == 1 else 1
    along, away, up = np.eye(3)[length], np.eye(3)[depth], -np.eye(3)[3 - length - depth]
    margin = 0.1 * (high - low)[depth]
    level = 0.0 if low[depth] + margin < 0 < high[depth] - margin else box.mean(axis=0)[depth]
    # A hair aside, as nodes often lie in the plane itself.
    origin = (level + 1e-6) * away
    section = grid.slice(away, origin=origin).triangulate()
    plain = section.copy()
    plain.cell_data["label"] = np.full(plain.n_cells, _PLAIN)
    solids = [skin_of(grid.extract_cells(grid["label"] == n)) for n in np.unique(grid["label"])]
    # A wire is left whole, as its cut would hide its face.
    is_wire = np.zeros(len(points), dtype=bool)
    for n in np.unique(scene["solid_of"]):
        nodes = scene["cells"][scene["solid_of"] == n]
        is_wire[nodes] |= np.ptp(points[nodes, depth]) < SLENDER * (high - low)[depth]
    on_wire = is_wire[scene["outer"]].all(axis=1)
    wires = [skin_of(outer.extract_cells(on_wire))] if on_wire.any() else []

    def cut(shape: Any, sign: int, *others: Any) -> Any:
        parts = [shape.clip(-sign * away, origin=origin), *others]
        return pv.merge([part for part in parts if part.n_cells], merge_points=False)

    near, far = -away - 0.45 * along + 0.3 * up, away + 0.45 * along - 0.3 * up
    whole = pv.merge(solids, merge_points=False)
    axis, name = "xyz"[length], f"{'xyz'[depth]} = {level * scene['size']:.4g} mm"
    views = [
        (f"Faces, seen from the end of low {axis}", skin, near, up),
        (f"Faces, seen from the end of high {axis} and from behind", skin, far, up),
        (
            f"Faces, cut at {name}; the cut is grey, and thin parts are whole",
            cut(skin, 1, plain, *wires),
            near,
            up,
        ),
        ("Faces of the other half", cut(skin, -1, plain, *wires), far, up),
        (f"Solids, cut at {name}", cut(whole, 1, section), near, up),
    ]
    plotter = pv.Plotter(off_screen=True, window_size=(_WIDTH, _HEIGHT))
    plotter.set_background("black")
    plotter.disable_anti_aliasing()
    plotter.enable_parallel_projection()
    plotter.show(auto_close=False)
    return [_panel(plotter, *view, box) for view in views]


def _picture(panel: _Panel) -> Any:
    labels = panel.labels
    colours = np.where(labels[..., None] >= 0, _PALETTE[labels % len(_PALETTE)], _GREY)
    picture = np.where(labels[..., None] == _NOTHING, 1.0, colours * panel.light)
    picture[ndimage.grey_dilation(labels, size=2) != ndimage.grey_erosion(labels, size=2)] = 0.2
    return picture


def _anchors(panel: _Panel) -> dict[int, tuple[float, float]]:
    """For each label that shows, the pixel that lies deepest inside it."""
    anchors = {}
    for label, box in enumerate(ndimage.find_objects(np.maximum(panel.labels + 1, 0))):
        if box and (own := np.pad(panel.labels[box] == label, 1)).sum() >= _LEAST_PIXELS:
            row, column = np.unravel_index(ndimage.distance_transform_edt(own).argmax(), own.shape)
            anchors[label] = (float(box[1].start + column - 1), float(box[0].start + row - 1))
    return anchors


def _annotate(axes: Any, anchors: dict[int, Any], names: Any, hidden: set[int]) -> None:
    """The numbers stand in a row above and a row below, in the order of their faces."""
    by_height = sorted(anchors, key=lambda label: anchors[label][1])
    half = (len(by_height) + 1) // 2
    for row, y in ((by_height[:half], -25), (by_height[half:], _HEIGHT + 25)):
        row.sort(key=lambda label: anchors[label][0])
        for label, x in zip(row, _spread([(anchors[n][0], names[n]) for n in row]), strict=True):
            line = {"arrowstyle": "-", "lw": 0.8, "ls": "--" if label in hidden else "-"}
            axes.annotate(
                names[label],
                anchors[label],
                (x, y),
                ha="center",
                va="center",
                fontsize=12,
                parse_math=False,
                bbox={"boxstyle": "round", "fc": _PALETTE[label % len(_PALETTE)], "lw": 0.5},
                arrowprops=line | {"shrinkB": 0},
            )
            axes.plot(*anchors[label], "k.", markersize=4)


def _spread(wanted: list[tuple[float, str]]) -> Any:
    """The nearest places at which the texts do not overlap."""
    if not wanted:
        return []
    widths = np.array([34 + 19 * len(text) for _, text in wanted], dtype=float)
    widths *= min(1.0, _WIDTH / widths.sum())
    packed = np.cumsum(widths) - widths / 2
    shifts = isotonic_regression(np.array([x for x, _ in wanted]) - packed).x
    return packed + np.clip(shifts, 0, max(_WIDTH - widths.sum(), 0))


def draw(scene: Any, picture: str) -> None:
    panels = _panels(scene)
    anchors = [_anchors(panel) for panel in panels]
    figure = Figure(figsize=(16, 12.6), layout="constrained")
    places = figure.subplots(3, 2).ravel()
    # Whatever no view shows gets a dashed line in the first cut.
    for views, host, kind, cells in (
        (range(4), 2, "face", "outer"),
        (range(4, 5), 4, "solid", "cells"),
    ):
        labels = scene[f"{kind}_of"]
        hidden = set(labels[labels >= 0].tolist()).difference(*(anchors[n] for n in views))
        for label in hidden:
            node = scene[cells][np.argmax(labels == label), -1]
            anchors[host][label] = panels[host].pixel(scene["points"][node])
        for n in views:
            places[n].imshow(_picture(panels[n]))
            _annotate(places[n], anchors[n], scene[f"{kind}_names"], hidden)
            places[n].set(xlim=(0, _WIDTH), ylim=(_HEIGHT + 55, -55), title=panels[n].title)
    for axes in places:
        axes.set_axis_off()
    note = "A dashed line leads to something that no view shows.\nA face that lies wholly between "
    note += "two solids takes no zone, and is left out."
    places[-1].text(0.5, 0.5, note, ha="center", fontsize=12, transform=places[-1].transAxes)
    figure.savefig(picture, dpi=110)


if __name__ == "__main__":
    draw(dict(np.load(sys.argv[1])), sys.argv[2])
