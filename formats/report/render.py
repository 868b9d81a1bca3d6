"""Draws a cut-away with PyVista. Run as a program: python -m ... SCENE.npz PICTURE.png"""

import sys
from typing import Any

import numpy as np
import pyvista as pv

_SIZE = (1500, 800)
OUTLINE_COLOUR = "#2c7fb8"
# Of the colours, in degrees: round-off in a uniform field must not show as a pattern.
_LEAST_SPAN = 0.04


def _grid(scene: Any) -> Any:
    grid = pv.UnstructuredGrid({pv.CellType.QUADRATIC_TETRA: scene["cells"]}, scene["points"])
    grid["temperature"], grid.cell_data["region"] = scene["temperature"], scene["regions"]
    return grid


def _shown_part(grid: Any, low: float, high: float) -> Any:
    """Whole cells where they can be kept, for clipping makes curved cells flat."""
    z = grid.points[grid.cells_dict[pv.CellType.QUADRATIC_TETRA], 2]
    return grid.extract_cells((z.max(axis=1) > low) & (z.min(axis=1) < high))


def _skin(part: Any, low: float, high: float, subdivision: int = 3) -> Any:
    skin = part.extract_surface(nonlinear_subdivision=subdivision, algorithm="dataset_surface")
    # A hair outside, or a flat end would be cut off.
    return skin.clip("z", origin=(0, 0, high + 1e-5)).clip("-z", origin=(0, 0, low - 1e-5))


def cut_open(scene: Any, subdivision: int = 3) -> tuple[Any, list[Any]]:
    """The skin of the half with y > 0 within the scene's window, and the edges of each part."""
    low, high = scene["window"]
    part = _shown_part(_grid(scene), low, high)
    y_low, y_high = part.bounds[2:4]
    is_whole = y_low < -0.01 * (y_high - y_low) and y_high > 0

    def halved(shape: Any) -> Any:
        return shape.clip("-y", origin=(0, 0, 0)) if is_whole else shape

    outlines = []
    for region in np.unique(part["region"]):
        # The skin is cut, not the cells: that would leave cracks, and they would be outlined.
        own = halved(_skin(part.extract_cells(part["region"] == region), low, high, subdivision))
        own = own.clean(tolerance=1e-6)
        outline = own.extract_feature_edges(50, non_manifold_edges=False, manifold_edges=False)
        outlines += [outline] if outline.n_points else []
    return _skin(halved(part), low, high, subdivision), outlines


def colour_limits(skin: Any) -> tuple[float, float]:
    coldest, hottest = skin.get_data_range("temperature")
    margin = max(_LEAST_SPAN - (hottest - coldest), 0.0) / 2
    return float(coldest - margin), float(hottest + margin)


def draw(scene: Any, picture: str) -> None:
    skin, outlines = cut_open(scene)
    plotter = pv.Plotter(off_screen=True, window_size=_SIZE)
    plotter.set_background("white")
    bar = {
        "title": f"Temperature, {scene['unit']}\n",
        "color": "black",
        "fmt": scene["form"].item(),
    }
    bar |= {"position_x": 0.25, "position_y": 0.03, "width": 0.5, "height": 0.1}
    plotter.add_mesh(
        skin,
        scalars="temperature",
        cmap="inferno",
        clim=colour_limits(skin),
        ambient=0.75,
        diffuse=0.35,
        scalar_bar_args=bar | {"title_font_size": 24, "label_font_size": 22},
    )
    for outline in outlines:
        tubes = outline.tube(radius=0.0011 * np.ptp(scene["window"]), n_sides=8)
        plotter.add_mesh(tubes, color=OUTLINE_COLOUR, lighting=False)
    width, length = np.ptp(skin.points[:, 0]), np.ptp(skin.points[:, 2])
    centre = np.array(skin.center)
    if scene["flow"].any():
        _add_flow(plotter, centre, scene["flow"], width, length)
    # From the cut side and a little above, so that the half that faces the flow shows.
    plotter.camera_position = [
        centre + 10 * length * np.array([-0.45, -1, -0.35]),
        centre,
        (-1, 0, 0),
    ]
    plotter.enable_parallel_projection()
    plotter.camera.parallel_scale = max(0.31 * length, 1.35 * width)
    plotter.enable_anti_aliasing("ssaa")
    plotter.screenshot(picture)


def _add_flow(plotter: Any, centre: Any, flow: Any, width: float, length: float) -> None:
    size = max(0.4 * width, 0.08 * length)
    start = centre - flow * np.array([0.62 * width + size, 0, 0.52 * length + size])
    plotter.add_mesh(pv.Arrow(start=start, direction=flow, scale=float(size)), color="#33597f")
    label = {"font_size": 24, "text_color": "black", "shape": None, "show_points": False}
    plotter.add_point_labels(
        [start + 0.4 * size * flow + (0, 0, 0.2 * size)], ["flow"], always_visible=True, **label
    )


if __name__ == "__main__":
    draw(np.load(sys.argv[1]), sys.argv[2])
