"""The bodies of a sheathed probe, and the sizes that its mesh must have."""

import math
from dataclasses import replace

import numpy as np

from thermoprobe.core.arrays import Array, Mask, Real, disc_area
from thermoprobe.core.constants import MM
from thermoprobe.core.errors import require
from thermoprobe.geometry.bodies import HOLLOW, Body, Shape, Spot, ball
from thermoprobe.geometry.layout import Layout, ProbeMesh
from thermoprobe.geometry.parametric import Blueprint, Rules, Sizes, mesh_parametric
from thermoprobe.geometry.shapes.element import element_bodies, element_volumes
from thermoprobe.geometry.shapes.stem import (
    nose_sizes,
    on_stem,
    stem_layout,
    stem_zones,
    tube_body,
    tube_sizes,
)
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.stem.shape import nose_length
from thermoprobe.probes.stem.sheathed import Sheathed

# In diameters. Thinner parts than these would take millions of cells at level 0.
_THINNEST_LAYER = 2e-4
_THINNEST_WIRE = 1e-3
# The points of equal area at which a wire's section is sampled.
_RADII = np.sqrt((np.arange(64) + 0.5) / 64)[:, None]
_ANGLES = (np.arange(32) + 0.5) / 32 * math.pi


def layout(scenario: Scenario, total_temperature: float) -> Layout:
    probe = scenario.probe
    assert isinstance(probe, Sheathed)
    # The grading takes no notice of a gap.
    return stem_layout(scenario, replace(probe, gap=None), total_temperature)


def mesh(probe: Sheathed, layout: Layout, level: int) -> ProbeMesh:
    def zones(nodes: Array, parts: Array) -> dict[str, Mask]:
        junction: Rules = [(part, parts == part) for part in ("bead", "positive", "negative")]
        return stem_zones(probe.stem, layout, nodes, junction)

    # Grounded wires are read where they end on the sheath.
    ends = (("positive", "sheath"), ("negative", "sheath"))
    shape, sizes = sheathed_shape(probe, layout), _expected_sizes(probe, layout)
    return mesh_parametric(Blueprint(shape, probe.parts, zones, sizes, ends), layout, level)


def is_convex(probe: Sheathed) -> bool:
    return bool(probe.junction != "exposed" and probe.stem.root_diameter == probe.stem.diameter)


def sheathed_shape(probe: Sheathed, layout: Layout) -> Shape:
    stem, unit = probe.stem, float(probe.stem.diameter)
    _require_thick("probe.wall", stem.wall, _THINNEST_LAYER * unit)
    _require_thick("probe.wire_diameter", probe.wire_diameter, _THINNEST_WIRE * unit)
    if probe.gap is not None:
        _require_thick("probe.gap", probe.gap, _THINNEST_LAYER * unit, "a [[contact]]")
    closed, radius = float(stem.tip_thickness) / unit, float(probe.wire_diameter) / unit / 2
    nose = float(nose_length(stem.tip, stem.bore, stem.cone_angle)) / unit
    bore = Body("insulator", float(stem.bore) / unit / 2, closed, shape=stem.tip, nose_length=nose)
    tube = tube_body(stem, closed if probe.junction == "exposed" else 0.0)
    inner, core, narrows = [bore], bore, [(bore, tube)]
    if probe.gap is not None:
        core = Body(HOLLOW, bore.radius - float(probe.gap) / unit, bore.shoulder)
        inner.append(Body("gap", bore.radius, bore.shoulder, cavity=core))
        narrows.append((core, bore))
    offset = float(probe.wire_pitch) / unit / 2
    start = closed if probe.bead is None else float(probe.bead.centre) / unit
    wires = [
        Body(part, radius, start, x=x) for part, x in (("positive", -offset), ("negative", offset))
    ]
    junction = _junction_bodies(probe)
    bead = junction[0] if junction else None
    # Grounded wires meet the bore's end on purpose, so only its side counts as near.
    side = core if bead else replace(core, shape="flat")
    narrows += [(wires[0], wires[1]), *((wire, side) for wire in wires)]
    if bead is None:
        ends = _depth_of(bore, offset)
        spots = [Spot(wire.x, radius, ends, 1.5 * radius) for wire in wires]
        inner += [replace(wire, within=bore if nose else None) for wire in wires]
    else:
        exits = bead.end if bead.shape == "flat" else start + _rise(bead.radius, offset)
        spots = [Spot(wire.x, radius, exits, 1.5 * radius) for wire in wires]
        inner += [*wires, *junction]
        if probe.junction == "exposed":
            spots += [Spot(wire.x, radius, closed, radius) for wire in wires]
        else:
            narrows += [(bead, bore), (bead, core)]
    return on_stem(stem, layout, [replace(tube, cavity=bore), *inner], spots, narrows)


def _require_thick(key: str, size: Real, least: float, remedy: str = "--model 1d") -> None:
    message = "{size:.3g} mm is too thin to mesh. Give at least {least:.3g} mm, or use {remedy}."
    require(size >= least, key, message, size=size * MM, least=least * MM, remedy=remedy)


def _rise(radius: float, offset: float) -> float:
    return math.sqrt(max(radius**2 - offset**2, 0.0))


def _depth_of(bore: Body, offset: float) -> float:
    """Where a line at `offset` from the axis meets the bore's end."""
    if bore.shape == "round":
        return bore.shoulder - _rise(bore.radius, offset)
    return bore.start + bore.nose_length * offset / bore.radius


def _junction_bodies(probe: Sheathed) -> list[Body]:
    """The outermost comes first."""
    unit = float(probe.stem.diameter)
    if probe.element:
        return element_bodies(probe.element, "bead", unit)
    if (bead := probe.bead) is None:
        return []
    return [ball("bead", float(bead.diameter) / unit / 2, float(bead.centre) / unit, sensed=True)]


def _across_wire(probe: Sheathed) -> tuple[Array, Array]:
    """Points spread evenly over the negative wire's section: their radius and their azimuth."""
    spot = probe.wire_pitch / 2 + probe.wire_diameter / 2 * _RADII * np.exp(1j * _ANGLES)
    return np.abs(spot), np.angle(spot)


def _wire_start(probe: Sheathed) -> Real:
    """The mean z at which a wire leaves the tip or the bead."""
    stem, bead, radius = probe.stem, probe.bead, _across_wire(probe)[0]
    if bead is not None:
        rise = np.sqrt(np.maximum(bead.diameter**2 / 4 - radius**2, 0.0))
        return bead.centre + np.mean(rise if bead.length is None else (rise > 0) * bead.half_length)
    if stem.tip == "round":
        return stem.tip_thickness + np.mean(stem.bore / 2 - np.sqrt(stem.bore**2 / 4 - radius**2))
    return stem.tip_thickness + np.mean(nose_length(stem.tip, 2 * radius, stem.cone_angle))


def _expected_sizes(probe: Sheathed, layout: Layout) -> tuple[Sizes, Sizes]:
    stem, bead, section = probe.stem, probe.bead, disc_area(probe.wire_diameter)
    is_open = probe.junction == "exposed"
    outer, areas = tube_sizes(stem, layout, stem.tip_thickness if is_open else None)
    straight = stem.length - stem.tip_thickness - nose_length(stem.tip, stem.bore, stem.cone_angle)
    bore = nose_sizes(stem, stem.bore)[0] + disc_area(stem.bore) * straight
    wire = section * (stem.length - _wire_start(probe))
    volumes = {"positive": wire, "negative": wire}
    if bead is not None:
        volumes["bead"] = disc_area(bead.diameter) * (bead.length or 2 / 3 * bead.diameter)
    filled = 2 * section * straight if is_open else sum(volumes.values())
    if probe.element:
        volumes |= element_volumes(probe.element, "bead")
    gap = (disc_area(stem.bore) - disc_area(stem.bore - 2 * (probe.gap or 0.0))) * straight
    if is_open:
        azimuth, split = _across_wire(probe)[1], math.pi * layout.front_fraction
        front = section * (np.mean(azimuth < split) + np.mean(math.pi - azimuth < split))
        areas["front"] -= front
        areas["rear"] -= 2 * section - front
        areas |= _exposed(probe)
    return volumes | {"sheath": outer - bore, "insulator": bore - filled - gap, "gap": gap}, areas


def _exposed(probe: Sheathed) -> Sizes:
    assert probe.bead is not None
    ball, wire, offset = probe.bead.diameter / 2, probe.wire_diameter / 2, probe.wire_pitch / 2
    rim = np.abs(offset + wire * np.exp(1j * _ANGLES))
    start = probe.bead.centre + np.sqrt(np.maximum(ball**2 - rim**2, 0.0)).mean()
    overhang = np.mean(_across_wire(probe)[0] > ball) * disc_area(2 * wire)
    leg = 2 * math.pi * wire * (probe.stem.tip_thickness - start) + overhang
    # On a sphere, equal steps in height and in azimuth hold equal areas.
    height = (np.arange(400) + 0.5) / 400 * ball
    radius = np.sqrt(ball**2 - height**2)
    half = np.arccos(np.clip((radius**2 + offset**2 - wire**2) / (2 * radius * offset), -1, 1))
    return {"bead": 4 * ball**2 * (math.pi - half.mean()), "positive": leg, "negative": leg}
