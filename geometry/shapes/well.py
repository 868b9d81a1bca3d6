"""The bodies of a well, and the sizes that its mesh must have."""

import numpy as np

from thermoprobe.core.arrays import Array, Mask, disc_area
from thermoprobe.geometry.bodies import HOLLOW, Body, Shape, Spot
from thermoprobe.geometry.grading import SAME
from thermoprobe.geometry.layout import Layout, ProbeMesh
from thermoprobe.geometry.parametric import SENSOR, Blueprint, Rules, Sizes, mesh_parametric
from thermoprobe.geometry.shapes.element import element_bodies, element_volumes
from thermoprobe.geometry.shapes.stem import on_stem, stem_layout, stem_zones, tube_body, tube_sizes
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.stem.shape import Stem
from thermoprobe.probes.stem.well import Well


def layout(scenario: Scenario, total_temperature: float) -> Layout:
    assert isinstance(scenario.probe, Well)
    return stem_layout(scenario, scenario.probe, total_temperature)


def mesh(probe: Well, layout: Layout, level: int) -> ProbeMesh:
    def zones(nodes: Array, parts: Array) -> dict[str, Mask]:
        bore = [] if probe.insert else _bore(probe.stem, nodes)
        return stem_zones(probe.stem, layout, nodes, bore)

    shape, sizes = well_shape(probe, layout), _expected_sizes(probe, layout)
    return mesh_parametric(Blueprint(shape, probe.parts, zones, sizes), layout, level)


def _bore(stem: Stem, nodes: Array) -> Rules:
    """An empty well reads the bottom of its bore, and the rest of that is insulated."""
    (x, y, z), slack = nodes.transpose(2, 0, 1), 2 * SAME * stem.diameter
    bore = ((np.hypot(x, y) < stem.bore / 2 + slack) & (z > stem.tip_thickness - slack)).all(axis=1)
    return [(SENSOR, bore & (z.max(axis=1) < stem.tip_thickness + slack)), (None, bore)]


def well_shape(probe: Well, layout: Layout) -> Shape:
    stem, insert, unit = probe.stem, probe.insert, float(probe.stem.diameter)
    tube, bottom = tube_body(stem, 0.0), float(stem.tip_thickness) / unit
    bore = Body("filling" if insert else HOLLOW, float(stem.bore) / unit / 2, bottom)
    bodies = [tube, bore]
    spots = [Spot(0.0, bore.radius, bore.start, min(bore.radius / 2, 0.15))]
    if insert:
        radius, wall = float(insert.diameter) / unit / 2, float(insert.wall) / unit
        start = float(insert.tip) / unit
        if insert.filling_end is not None:
            level = float(insert.filling_end) / unit
            bodies.append(Body("gap", bore.radius, level))
            spots.append(Spot(0.0, radius, level, radius / 2))
        element = element_bodies(insert.element, insert.sensed_part, unit)
        leads = Body("leads", float(insert.bundle) / unit / 2, element[0].end)
        bodies += [
            Body("insert_sheath", radius, start),
            Body("insulator", radius - wall, start + wall),
            leads,
            *element,
        ]
        spots += [Spot(0.0, body.radius, body.start, radius) for body in element]
        spots.append(Spot(0.0, radius, start, radius / 2))
        # All that the leads conduct crowds through their end.
        spots.append(Spot(0.0, leads.radius, leads.start, leads.radius))
    return on_stem(stem, layout, bodies, spots, [(bore, tube)] if tube.nose_length else [])


def _expected_sizes(probe: Well, layout: Layout) -> tuple[Sizes, Sizes]:
    stem, insert = probe.stem, probe.insert
    outer, areas = tube_sizes(stem, layout)
    depth = stem.length - stem.tip_thickness
    bore = disc_area(stem.bore) * depth
    if insert is None:
        return {"sheath": outer - bore}, areas | {"base": areas["base"] - disc_area(stem.bore)}
    tube = disc_area(insert.diameter) * (depth - insert.tip_gap)
    powder = disc_area(insert.diameter - 2 * insert.wall) * (depth - insert.tip_gap - insert.wall)
    leads = disc_area(insert.bundle) * (stem.length - insert.element.end)
    dry = 0.0 if insert.filling_end is None else stem.length - insert.filling_end
    gap = (disc_area(stem.bore) - disc_area(insert.diameter)) * dry
    volumes = element_volumes(insert.element, insert.sensed_part)
    volumes |= {
        "filling": bore - tube - gap,
        "gap": gap,
        "insert_sheath": tube - powder,
        "insulator": powder - leads - insert.element.volume,
        "leads": leads + volumes.get("leads", 0.0),
    }
    return volumes | {"sheath": outer - bore}, areas
