"""A mineral-insulated probe: sheath, insulator, two wires and a junction or an RTD's element."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from thermoprobe.core.arrays import Real, disc_area
from thermoprobe.core.case import MATERIAL, Choice, Inputs, Key
from thermoprobe.core.case.quantities import CONDUCTANCE, CURRENT, DISTANCE, SIZE
from thermoprobe.core.drawing import Sketch
from thermoprobe.core.errors import for_all, invalid
from thermoprobe.core.notes import Notes
from thermoprobe.physics.materials.material import Material
from thermoprobe.physics.materials.mixing import radiating_across
from thermoprobe.probes.environment import WettedBody, junction_bodies
from thermoprobe.probes.kind import FINITE_ELEMENTS, FORMULAS, UncertainInput
from thermoprobe.probes.lengths import require_fit
from thermoprobe.probes.scenario import Boundary, Scenario
from thermoprobe.probes.shared_keys import CONTACT_KEYS, WIRE_KEYS, WIRE_PITCH
from thermoprobe.probes.stem.drawing import installation, sheathed_section, sheathed_tip
from thermoprobe.probes.stem.element import (
    CEMENT,
    ELEMENT_CONDUCTANCE_HELP,
    LEAD_COUNT,
    RTD_CURRENT,
    Element,
    inner_values,
    read_element_conductance,
    read_lead_count,
    spread_of_makers,
    warn_of_element_lag,
)
from thermoprobe.probes.stem.probe import STEM_KEYS, StemProbe
from thermoprobe.probes.stem.shape import Stem, nose_length, read_bore, read_stem, read_tip

# Makers' usual proportions, as shares of the diameter.
WALL_SHARE = 0.12
WIRE_SHARE = 0.15
PITCH_IN_WIRES = 4 / 3
# An RTD's element, as a share of the powder's diameter.
ELEMENT_SHARE = 0.7
# Assumed, for the bore and the insulator across the gap.
_GAP_EMISSIVITY = 0.6
_LEGS = ("positive", "negative")
_JUNCTIONS = Choice(("grounded", "ungrounded", "exposed"))
GAP_MATERIAL = Key(
    "materials.gap",
    MATERIAL,
    "The material in the gap between the insulator and the sheath, or in a well's bore "
    "above its filling.",
    "air",
)
_KEYS = (
    Key(
        "probe.junction",
        _JUNCTIONS,
        "Whether the junction is welded to the sheath (grounded), insulated from it "
        "(ungrounded), or out in the flow (exposed).",
        default="ungrounded",
    ),
    WIRE_PITCH,
    Key(
        "probe.bead_gap",
        SIZE,
        "The distance from the inside of the sheath's tip to the bead.",
        "0.12 × the probe's diameter further back than where the bead would touch",
    ),
    Key(
        "probe.exposed_length",
        SIZE,
        "The distance from the front of an exposed bead to the end of the sheath.",
        "the probe's diameter plus the bead's",
    ),
    Key(
        "probe.gap",
        DISTANCE,
        "The width of a radial gap between the insulator and the sheath.",
        "0",
    ),
    Key(
        "probe.element_length", SIZE, "The length of a Pt100's element.", "2 × the probe's diameter"
    ),
    Key("probe.current", CURRENT, "The measuring current of a Pt100.", default=RTD_CURRENT),
    Key("probe.element_conductance", CONDUCTANCE, *ELEMENT_CONDUCTANCE_HELP),
    Key("probe.leads", LEAD_COUNT, "The number of a Pt100's leads.", default=2),
    Key(
        "probe.lead_material",
        MATERIAL,
        "The metal of a Pt100's leads, such as copper.",
        "`materials.positive` and `negative`",
    ),
    GAP_MATERIAL,
)


@dataclass(frozen=True)
class Bead:
    """A sphere on the axis, or with a `length` the cylinder of an RTD's element."""

    diameter: Real
    centre: Real
    length: Real | None = None

    @property
    def half_length(self) -> Real:
        return (self.diameter if self.length is None else self.length) / 2


@dataclass(frozen=True)
class Sheathed(StemProbe):
    """The bore's end has the shape of the tip, with its apex at z = `stem.tip_thickness`.

    The wires lie at x = ∓ `wire_pitch` / 2, the positive one upstream. They end at the bore's end
    if grounded, and else at the bead's centre. An exposed bead touches z = 0, and the open sheath
    and the insulator start at `stem.tip_thickness`, with nothing but the wires before them.
    """

    kind = "sheathed"
    keys = (*STEM_KEYS, *WIRE_KEYS, *_KEYS, *CONTACT_KEYS)
    models = {
        "3d": FINITE_ELEMENTS,
        "1d": "thermoprobe.analytic.stem.sheathed",
        "formula": FORMULAS,
    }
    junction_keys = _KEYS
    shape = "thermoprobe.geometry.shapes.sheathed"
    has_example = True
    adjustable = (
        ("mounting.immersion", "mounting.insertion"),
        (
            "probe.diameter",
            "probe.wall",
            "probe.bore",
            "probe.wire_diameter",
            "probe.bead_diameter",
        ),
    )
    usual_materials = {"sheath": "Inconel 600", "insulator": "MgO powder", "gap": "air"}

    # "grounded", "ungrounded", "exposed" or "element"
    junction: str
    wire_diameter: Real
    wire_pitch: Real
    bead: Bead | None
    # A radial gap between the insulator and the straight part of the bore; None if they touch.
    gap: Real | None
    # The measuring current of an RTD.
    current: Real | None
    # From the powder to an RTD's element; None if nothing lies between them.
    element_conductance: Real | None = None
    # The two wires stand for this many leads of their diameter.
    lead_count: Real = 2
    # Whether `probe.lead_material` gives the metal of both.
    has_lead_material: bool = False

    @property
    def parts(self) -> tuple[str, ...]:
        optional = {"bead": self.bead, "gap": self.gap, CEMENT: self.element_conductance}
        present = [part for part, value in optional.items() if value is not None]
        return ("sheath", "insulator", "positive", "negative", *present)

    def skin_of(self, part: str) -> str:
        return CEMENT if part == "bead" and CEMENT in self.parts else part

    @classmethod
    def read(cls, inputs: Inputs) -> Self:
        is_rtd = inputs.need("probe.type") == "Pt100"
        diameter = inputs.need("probe.diameter")
        bore = read_bore(inputs, diameter, WALL_SHARE)
        gap = _read_gap(inputs, bore)
        core = bore if gap is None else bore - 2 * gap
        wire, pitch = _read_wires(inputs, diameter, core)
        junction = "element" if is_rtd else inputs.or_default("probe.junction")
        if junction == "exposed":
            tip, cone_angle = "flat", None
            bead, tip_thickness = _read_exposed_bead(inputs, diameter, wire, pitch)
        else:
            tip, cone_angle = read_tip(inputs)
            tip_thickness = inputs.get("probe.tip_thickness", _closure(diameter, bore, cone_angle))
            bead = None
            if junction != "grounded":
                size = _read_bead_diameter(inputs, wire, pitch, core, is_rtd)
                length = inputs.get("probe.element_length", 2 * diameter) if is_rtd else None
                least = _least_bead_gap(tip, bore, cone_angle, size, is_rtd)
                bead = _place_bead(inputs, Bead(size, 0.0, length), tip_thickness, least, diameter)
        stem = cls.read_stem(inputs, diameter, bore, tip, cone_angle, tip_thickness)
        current = inputs.or_default("probe.current") if is_rtd else None
        probe = cls(stem, junction, wire, pitch, bead, gap, current)
        if is_rtd:
            probe = replace(
                probe,
                element_conductance=read_element_conductance(inputs, "probe.element_conductance"),
                lead_count=_read_leads(inputs, wire, core),
                has_lead_material=inputs.get("probe.lead_material") is not None,
            )
        _check_stem_holds(stem, probe.head_length, junction)
        return probe

    @classmethod
    def read_stem(
        cls,
        inputs: Inputs,
        diameter: Real,
        bore: Real,
        tip: str,
        cone_angle: Real | None,
        tip_thickness: Real,
    ) -> Stem:
        return read_stem(inputs, diameter, bore, tip, cone_angle, tip_thickness)

    @property
    def head_length(self) -> Real:
        """How much of the length the tip and the junction take."""
        stem, bead = self.stem, self.bead
        head = stem.tip_thickness + nose_length(stem.tip, stem.bore, stem.cone_angle)
        return head if bead is None else np.maximum(head, bead.centre + bead.half_length)

    @property
    def bodies(self) -> Mapping[str, WettedBody]:
        if self.junction != "exposed" or self.bead is None:
            return {}
        return junction_bodies(self.wire_diameter, self.bead.diameter)

    @property
    def measuring_current(self) -> Real | None:
        return self.current

    @property
    def element(self) -> Element | None:
        """That of an RTD."""
        if (bead := self.bead) is None or bead.length is None:
            return None
        start = bead.centre - bead.half_length
        return Element(bead.diameter, start, bead.length, self.element_conductance)

    def material_key(self, part: str) -> str:
        if part in _LEGS and self.has_lead_material:
            return "probe.lead_material"
        return super().material_key("bead" if part == CEMENT else part)

    def usual_material(self, inputs: Inputs, part: str) -> Material:
        return super().usual_material(inputs, "bead" if part == CEMENT else part)

    def equivalent_materials(self, materials: Mapping[str, Material]) -> dict[str, Material]:
        found = {}
        if self.gap is not None:
            inner, outer = self.stem.bore - 2 * self.gap, self.stem.bore
            found["gap"] = radiating_across(materials["gap"], inner, outer, _GAP_EMISSIVITY)
        if self.element and self.element_conductance is not None:
            found[CEMENT] = self.element.cement(materials["bead"])
        if np.any(self.lead_count != 2):
            # The further leads take the place of powder, so they add next to no heat capacity.
            for leg in _LEGS:
                conductivity = materials[leg].conductivity.scaled(self.lead_count / 2)
                found[leg] = replace(materials[leg], conductivity=conductivity)
        return found

    def review_response(
        self, scenario: Scenario, boundary: Boundary, reading: Real, notes: Notes
    ) -> None:
        super().review_response(scenario, boundary, reading, notes)
        if self.element_conductance is not None:
            h = boundary.zones[self.sensor_zone].convection(reading)[0]
            warn_of_element_lag(scenario, "probe.element_conductance", h, notes)

    def makers_factor(self, scenario: Scenario) -> float:
        return 1.0 if self.junction == "exposed" else spread_of_makers(scenario)

    def uncertain_inputs(
        self, scenario: Scenario, details: Mapping[str, Real]
    ) -> Iterator[UncertainInput]:
        yield from super().uncertain_inputs(scenario, details)
        yield from inner_values(scenario, "probe.element_conductance")

    def sketches(self, scenario: Scenario) -> list[Sketch]:
        start = float(self.stem.tip_thickness) if self.junction == "exposed" else 0.0
        whole = installation(scenario, self.stem, lambda end: sheathed_section(self, end), start)
        return [whole, sheathed_tip(self)]

    def core_areas(self) -> dict[str, Real]:
        wire = disc_area(self.wire_diameter)
        core = disc_area(self.stem.bore - 2 * (0 if self.gap is None else self.gap))
        return {"insulator": core - 2 * wire, "positive": wire, "negative": wire}


def _closure(diameter: Real, bore: Real, cone_angle: Real | None) -> Real:
    """The thickness on the axis of a tip that is as thick as the wall."""
    wall = (diameter - bore) / 2
    return wall if cone_angle is None else wall / np.sin(cone_angle / 2)


def _read_gap(inputs: Inputs, bore: Real) -> Real | None:
    gap = inputs.get("probe.gap")
    if not for_all(gap):
        return None
    message = "{gap} mm does not fit. Give less than half the bore, {half} mm."
    require_fit(2 * gap < bore, "probe.gap", message, gap=gap, half=bore / 2)
    return gap


def _read_wires(inputs: Inputs, diameter: Real, core: Real) -> tuple[Real, Real]:
    wire = inputs.get("probe.wire_diameter", np.minimum(WIRE_SHARE * diameter, 0.3 * core))
    message = "two wires of {wire} mm do not fit side by side. Keep them under {most} mm."
    require_fit(2 * wire < core, "probe.wire_diameter", message, wire=wire, most=core / 2)
    pitch = inputs.get("probe.wire_pitch", np.minimum(PITCH_IN_WIRES * wire, core / 2))
    message = (
        "at {pitch} mm the wires touch each other or the sheath. Give between "
        "{least} and {most} mm, or a smaller probe.wire_diameter."
    )
    fits = (pitch > wire) & (pitch + wire < core)
    require_fit(fits, "probe.wire_pitch", message, pitch=pitch, least=wire, most=core - wire)
    return wire, pitch


def _read_leads(inputs: Inputs, wire: Real, core: Real) -> Real:
    count = read_lead_count(inputs, "probe.leads", 2)
    most = core / (1 + 1 / np.sin(np.pi / count))
    message = "so many leads of {wire} mm do not fit. Keep probe.wire_diameter under {most} mm."
    require_fit(wire < most, "probe.leads", message, wire=wire, most=most)
    return count


def _read_bead_diameter(inputs: Inputs, wire: Real, pitch: Real, room: Real, is_rtd: bool) -> Real:
    span = pitch + wire
    usual = np.maximum(1.15 * span, ELEMENT_SHARE * room) if is_rtd else 1.15 * span
    size = inputs.get("probe.bead_diameter", np.minimum(usual, (span + room) / 2))
    message = (
        "{size} mm must reach both wires and clear the sheath. Give between {pitch} and {room} mm."
    )
    fits = (size > pitch) & (size < room)
    require_fit(fits, "probe.bead_diameter", message, size=size, pitch=pitch, room=room)
    return size


def _least_bead_gap(
    tip: str, bore: Real, cone_angle: Real | None, size: Real, is_rtd: bool
) -> Real:
    """How far from the apex of the bore's end the bead is when it touches."""
    if cone_angle is not None:
        half = cone_angle / 2
        return size / 2 * (1 / np.tan(half) if is_rtd else 1 / np.sin(half) - 1)
    if tip == "round" and is_rtd:
        return (bore - np.sqrt(bore**2 - size**2)) / 2
    return 0.0


def _place_bead(inputs: Inputs, bead: Bead, start: Real, least: Real, diameter: Real) -> Bead:
    gap = inputs.get("probe.bead_gap", least + WALL_SHARE * diameter)
    message = "at {gap} mm the bead cuts into the tip. Give more than {least} mm."
    require_fit(gap > least, "probe.bead_gap", message, gap=gap, least=least)
    return Bead(bead.diameter, start + gap + bead.half_length, bead.length)


def _read_exposed_bead(
    inputs: Inputs, diameter: Real, wire: Real, pitch: Real
) -> tuple[Bead, Real]:
    if inputs.case.probe.tip not in (None, "flat"):
        raise invalid("probe.tip", "an exposed junction leaves the sheath open. Remove the key.")
    size = _read_bead_diameter(inputs, wire, pitch, 2 * diameter, is_rtd=False)
    exposed = inputs.get("probe.exposed_length", size + diameter)
    message = "{exposed} mm does not clear the bead. Give more than {size} mm."
    require_fit(exposed > size, "probe.exposed_length", message, exposed=exposed, size=size)
    return Bead(size, size / 2), exposed


def _check_stem_holds(stem: Stem, head: Real, junction: str) -> None:
    message = "the tip and the junction take {head} mm of {length} mm. Lengthen the probe."
    require_fit(stem.length > head, "probe.length", message, head=head, length=stem.length)
    if junction == "exposed":
        message = "{head} mm reaches past the immersion or the step. Shorten it."
        fits = np.minimum(stem.immersion, stem.root_position) > head
        require_fit(fits, "probe.exposed_length", message, head=head)
