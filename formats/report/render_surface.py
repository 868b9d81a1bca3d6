"""Draws h and the irradiation on a surface. Run as a program: python -m ... SCENE.npz PICTURE"""

import sys
from typing import Any

import numpy as np
import pyvista as pv
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from thermoprobe.formats.report.views import SLENDER, aim, corners_of, skin_of

_SIZE = (900, 400)
_QUANTITIES = (("h", "h, W/(m² K)", "viridis"), ("irradiation", "Irradiation, kW/m²", "plasma"))
# Of the colours, over the largest value: round-off must not show as a pattern.
_LEAST_SPAN = 0.01
_NEAR, _FAR, _UP = np.array([-0.3, -1, -0.45]), np.array([0.3, 1, -0.45]), np.array([-1, 0, 0])


def _within(shape: Any, low: float, high: float) -> Any:
    # A hair outside, or a flat end would be cut off.
    return shape.clip("z", origin=(0, 0, high + 1e-5)).clip("-z", origin=(0, 0, low - 1e-5))


def _views(scene: Any) -> list[tuple[str, Any, Any, Any]]:
    """Each view's title, its surface with values, its grey parts, and its direction."""
    points, cells, regions = scene["points"], scene["cells"], scene["regions"]
    surface = pv.UnstructuredGrid({pv.CellType.QUADRATIC_TRIANGLE: scene["triangles"]}, points)
    for name, _, _ in _QUANTITIES:
        surface.cell_data[name] = scene[name]
    skin = _within(skin_of(surface), *scene["window"])
    low, high = points[:, 1].min(), points[:, 1].max()
    is_half = abs(low) < 1e-6 * high
    # A wire's cut would hide its values, so it is left hollow.
    exposed = np.zeros(len(points), dtype=bool)
    exposed[scene["triangles"]] = True
    hollow = [
        region
        for region in np.unique(regions)
        for nodes in [np.unique(cells[regions == region])]
        if np.ptp(points[nodes, 1]) < SLENDER * (high - low) and exposed[nodes].mean() > 0.05
    ]
    solid = cells if len(hollow) == len(np.unique(regions)) else cells[~np.isin(regions, hollow)]
    origin = (0, (0 if is_half or low < 0 < high else (low + high) / 2) + 1e-6, 0)
    cap = pv.UnstructuredGrid({pv.CellType.QUADRATIC_TETRA: solid}, points).slice(
        "y", origin=origin
    )
    cap = _within(cap, *scene["window"]) if cap.n_cells else cap
    return [
        *([] if is_half else [("From the side of low y", skin, None, _NEAR)]),
        ("From the side of high y", skin, None, _FAR),
        ("Cut open", skin.clip("-y", origin=origin), cap, _NEAR),
    ]


def draw(scene: Any, picture: str) -> None:
    views = _views(scene)
    plotter = pv.Plotter(off_screen=True, window_size=_SIZE)
    plotter.set_background("white")
    plotter.enable_parallel_projection()
    plotter.show(auto_close=False)
    figure = Figure(figsize=(10, 1.3 + 2.5 * len(views)), layout="constrained")
    places = figure.subplots(len(views), len(_QUANTITIES))
    for column, (name, label, colours) in zip(places.T, _QUANTITIES, strict=True):
        least, most = views[0][1].get_data_range(name)
        limits = least, max(most, least + (_LEAST_SPAN * most or 1.0))
        for axes, (title, skin, cap, eye) in zip(column, views, strict=True):
            plotter.clear_actors()
            style = {"ambient": 0.8, "diffuse": 0.22, "show_scalar_bar": False, "render": False}
            if skin.n_cells:
                plotter.add_mesh(skin.copy(), scalars=name, cmap=colours, clim=limits, **style)
            if cap is not None and cap.n_cells:
                plotter.add_mesh(cap, color="#c8c8c8", lighting=False, render=False)
            aim(plotter, eye, _UP, corners_of(views[0][1]))
            axes.imshow(plotter.screenshot(return_img=True))
            axes.set_title(title, fontsize=11)
            axes.set_axis_off()
        scale = ScalarMappable(Normalize(*limits), colours)
        bar = figure.colorbar(scale, ax=column, location="bottom", shrink=0.85, label=label)
        # A narrow range has long labels, which would run into each other.
        bar.ax.locator_params(axis="x", nbins=5)
    figure.savefig(picture, dpi=150)


if __name__ == "__main__":
    draw(dict(np.load(sys.argv[1])), sys.argv[2])
