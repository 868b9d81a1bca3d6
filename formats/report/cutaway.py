"""Pictures of the field at the probe's tip, and of the boundary on its surface."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from thermoprobe.core.solution import Field
from thermoprobe.core.units import Unit
from thermoprobe.formats.report.drawing import drawn_by

# From the length that fits in the picture to the span of z to show.
Span = Callable[[float], tuple[float, float]]
_DIAMETERS_SHOWN = 4.2


def seen_from_upstream(field: Field, span: Span) -> Field:
    """Turned so that the plane x = 0 is the one that is cut, and cropped at the sides as in z."""
    x, y, z = field.points.T
    is_near = np.abs(y) < _window(field, span)[1] / 2
    kept, surface = is_near[field.cells].any(axis=1), field.surface
    if surface is not None:
        rows = is_near[surface.triangles].any(axis=1)
        values = {name: getattr(surface, name)[rows] for name in ("triangles", "h", "irradiation")}
        surface = replace(surface, **values)
    points, cells, regions = np.column_stack([-y, x, z]), field.cells[kept], field.regions[kept]
    return replace(field, points=points, cells=cells, regions=regions, surface=surface)


def cutaway(field: Field, span: Span, angle: float | None, unit: Unit) -> bytes | None:
    """A PNG of the temperature, or None if it cannot be drawn. `angle` is that of the flow."""
    return drawn_by("render", **scene_of(field, span, angle, unit))


def scene_of(field: Field, span: Span, angle: float | None, unit: Unit) -> dict[str, Any]:
    """What render.py draws. The window is one unit long."""
    z, (low, high) = field.points[:, 2], _window(field, span)
    shown = field.temperature[(z >= low) & (z <= high)]
    size = high - low
    return {
        "points": field.points / size,
        "cells": field.cells,
        "regions": field.regions,
        "temperature": unit.from_si(field.temperature),
        "window": [low / size, high / size],
        "flow": np.zeros(3) if angle is None else np.array([np.sin(angle), 0.0, np.cos(angle)]),
        "unit": unit.label.encode("ascii", "ignore").decode(),
        "form": "%.0f" if np.ptp(shown) > 10 else "%.2f",
    }


def surface_picture(field: Field, span: Span) -> bytes | None:
    """A PNG of h and the irradiation, or None if it cannot be drawn."""
    assert field.surface is not None
    low, high = _window(field, span)
    size = high - low
    return drawn_by(
        "render_surface",
        points=field.points / size,
        cells=field.cells,
        regions=field.regions,
        triangles=field.surface.triangles,
        h=field.surface.h,
        irradiation=field.surface.irradiation / 1e3,
        window=[low / size, high / size],
    )


def _window(field: Field, span: Span) -> tuple[float, float]:
    z, (low, high) = field.points[:, 2], span(_DIAMETERS_SHOWN * float(np.ptp(field.points[:, 0])))
    return max(z.min(), low), min(z.max(), high)
