"""The drawing of a shielded probe: the head in the stream, and a detail of its junction."""

import math

from thermoprobe.core.drawing import Sketch, rod, tube
from thermoprobe.probes.bare import Bare
from thermoprobe.probes.drawing import note_junction, note_support, size_of, trailing_section
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.shielded.cable import Cable
from thermoprobe.probes.shielded.tubes import ShieldedHead
from thermoprobe.probes.stem.drawing import sheathed_section, sheathed_tip


def head_sketches(head: ShieldedHead, scenario: Scenario) -> list[Sketch]:
    """The first shield's inlet is at x = 0."""
    inner, junction = head.shields[0], head.junction
    centre, end = float(inner.setback), float(inner.length)
    sketch = Sketch("Head", flow=float(scenario.environment.angle))
    width = float(head.shields[-1].outer_diameter)
    sketch.shapes.append(rod("fluid", -math.inf, math.inf, 1.5 * width))
    for row in range(len(head.shields), 0, -1):
        _add_shield(sketch, scenario, head, row)
    sketch.length("Setback", "shield.1.setback", 0.0, centre)
    if isinstance(junction, Cable):
        section = sheathed_section(junction, float(junction.stem.length))
        sketch.shapes += [shape.moved(float(head.cable_start)) for shape in section]
        plain = float(head.cable_start + junction.head_length)
        at, size = plain + 0.2 * (end - plain), float(junction.stem.diameter)
        sketch.diameter("Cable", "probe.diameter", at, size)
        detail = sheathed_tip(junction)
    else:
        radius, legs = float(junction.bead_radius), junction.wire_length
        reach = end - centre if legs is None else radius + float(legs)
        section = trailing_section(junction, _offset(junction), reach)
        sketch.shapes += [shape.moved(centre) for shape in section]
        if legs is not None:
            sketch.length("Each leg", "probe.wire_length", centre + radius, centre + reach)
        detail = _junction_detail(junction)
    for key in ("suction.velocity", "suction.mass_flow"):
        if key in scenario.values:
            drawn = float(scenario.values[key])
            sketch.note("Suction", key, drawn, end, float(inner.inner_diameter) / 3)
    return [sketch, detail]


def _offset(junction: Bare) -> float:
    """The models do not space the legs in a shield, so they are drawn just clear of each other."""
    return 0.6 * float(junction.coated(junction.wire_diameter or 0.0))


def _junction_detail(junction: Bare) -> Sketch:
    reach, offset = 2.5 * size_of(junction), _offset(junction)
    sketch = Sketch("Detail of the junction", trailing_section(junction, offset, reach))
    sketch.cuts += [reach] * (junction.wire_diameter is not None)
    note_junction(sketch, junction, 0.6 * reach, offset)
    return sketch


def _add_shield(sketch: Sketch, scenario: Scenario, head: ShieldedHead, row: int) -> None:
    shield, table = head.shields[row - 1], f"shield.{row}"
    bore, outside = float(shield.inner_diameter), float(shield.outer_diameter)
    start = float(head.shields[0].setback - shield.setback)
    end, which = start + float(shield.length), "Outer " * (row > 1)
    step = min(bore, (end - start) / 4)
    sketch.shapes += tube("metal", start, end, bore, outside)
    words = f"{which}bore".capitalize()
    sketch.diameter(words, f"{table}.inner_diameter", start + 0.2 * step * row, bore)
    words = f"{which}shield".capitalize()
    at = start + (end - start) * row / (len(head.shields) + 2)
    sketch.note(words, f"{table}.outer_diameter", outside, at, outside / 2)
    sketch.length(words, f"{table}.length", start, end, -outside / 2)
    if start:
        sketch.length("Outer setback", f"{table}.setback", start, float(head.shields[0].setback))
    is_vented = shield.outlet_area is not None
    if shield.outlet_area is not None:
        # Only their area is known, so their place and width are schematic.
        sketch.shapes += tube("void", end - 0.7 * step, end - 0.3 * step, bore, outside)
        area = float(shield.outlet_area)
        sketch.note("Vents, in all", f"{table}.outlet_area", area, end - step / 2, outside / 2)
        sketch.shapes.append(rod("wall", end, end + 0.3 * step, outside))
    if shield.base_temperature is not None:
        if not is_vented:
            sketch.shapes += tube("wall", end, end + 0.3 * step, bore, 1.15 * outside)
        holder = table if f"{table}.base_temperature" in scenario.values else "mounting"
        note_support(sketch, scenario, holder, end + 0.15 * step, outside / 2)
