"""A cut-away as a Plotly figure, which a browser lets people turn round."""

from typing import Any

import numpy as np

from thermoprobe.formats.figures import COLD
from thermoprobe.formats.report.render import OUTLINE_COLOUR, colour_limits, cut_open

_DIGITS = 5


def turnable_figure(scene: dict[str, Any], unit: str) -> dict[str, Any]:
    """`scene` is that of a cut-away, and `unit` is the label of its temperatures."""
    from matplotlib import colormaps
    from matplotlib.colors import to_hex

    skin, outlines = cut_open(scene, subdivision=1)
    skin = skin.triangulate()
    coldest, hottest = colour_limits(skin)
    body = {
        "type": "mesh3d",
        **_placed(skin.points),
        **dict(zip("ijk", skin.regular_faces.T.tolist(), strict=True)),
        "intensity": np.round(skin["temperature"], 3).tolist(),
        "cmin": coldest,
        "cmax": hottest,
        "colorscale": [[n / 8, to_hex(colormaps["inferno"](n / 8))] for n in range(9)],
        "colorbar": {"title": {"text": unit}, "thickness": 14, "len": 0.8},
        "lighting": {"ambient": 0.85, "diffuse": 0.25, "specular": 0},
        "hovertemplate": f"%{{intensity:.2f}} {unit}<extra></extra>",
    }
    pairs = np.concatenate([each.points[each.lines.reshape(-1, 3)[:, 1:]] for each in outlines])
    # A point that is not a number lifts the pen.
    strokes = np.concatenate([pairs, np.full_like(pairs[:, :1], np.nan)], axis=1).reshape(-1, 3)
    edges = {"mode": "lines", "line": {"color": OUTLINE_COLOUR, "width": 3}, **_placed(strokes)}
    traces = [body, {"type": "scatter3d", "hoverinfo": "skip", **edges}]
    hidden = {f"{axis}axis": {"visible": False, "showspikes": False} for axis in "xyz"}
    camera = {"eye": {"x": -0.6, "y": -2.3, "z": 0.75}}
    view = {"aspectmode": "data", "dragmode": "orbit", "camera": camera, **hidden}
    return {
        "data": traces + (_flow_arrow(skin, scene["flow"]) if scene["flow"].any() else []),
        "layout": {"scene": view, "showlegend": False, "margin": dict.fromkeys("lrtb", 0)},
        "config": {"displayModeBar": False, "responsive": True},
    }


def _placed(points: Any) -> dict[str, list[float | None]]:
    """The probe's axis lies across the screen, and a crossflow comes from above."""
    x, y, z = np.round(np.asarray(points, dtype=float), _DIGITS).T
    lists = (np.where(np.isnan(each), np.array(None), each).tolist() for each in (z, y, -x))
    return dict(zip("xyz", lists, strict=True))


def _flow_arrow(skin: Any, flow: Any) -> list[dict[str, Any]]:
    width, _, length = np.ptp(skin.points, axis=0)
    size = max(0.4 * width, 0.08 * length)
    head = np.array(skin.center) - flow * np.array([0.62 * width, 0, 0.52 * length])
    back, aside = -0.3 * size * flow, 0.15 * size * np.array([flow[2], 0, -flow[0]])
    stroke = [head - size * flow, head, head + back + aside, head, head + back - aside]
    style = {"line": {"color": COLD, "width": 5}, "text": ["flow"], "textposition": "top center"}
    return [
        {"type": "scatter3d", "mode": "lines+text", "hoverinfo": "skip", **style, **_placed(stroke)}
    ]
