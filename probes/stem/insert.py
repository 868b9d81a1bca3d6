"""The sensor in a well: its sheath, its leads and its element, and how it sits in the bore."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from thermoprobe.core.arrays import Real, disc_area
from thermoprobe.core.case import MATERIAL, Inputs, Key, Table
from thermoprobe.core.case.quantities import CONDUCTANCE, CURRENT, SHARE, SIZE
from thermoprobe.physics.materials.material import Material
from thermoprobe.physics.materials.mixing import radiating_across, side_by_side
from thermoprobe.probes.lengths import require_fit
from thermoprobe.probes.stem.element import (
    CEMENT,
    ELEMENT_CONDUCTANCE_HELP,
    LEAD_COUNT,
    RTD_CURRENT,
    Element,
    read_element_conductance,
    read_lead_count,
)
from thermoprobe.probes.stem.shape import Stem
from thermoprobe.probes.stem.sheathed import ELEMENT_SHARE, WALL_SHARE, WIRE_SHARE

# Calibrated on one maker's dry wells. See docs/inserts.md.
CONTACT_GAP = 5.5e-5
# Assumed: an RTD's lead as a share of the diameter, and the leads' circle as one of the powder's.
_RTD_LEAD_SHARE = 0.1
_LEAD_CIRCLE = 0.5
INSERT_KEYS = (
    Key(
        "insert",
        Table(is_optional=True),
        "The sensor that is inserted in the well.",
        "the well is empty, and reads the bottom of its bore",
    ),
    Key("insert.diameter", SIZE, "The insert's outside diameter."),
    Key(
        "insert.wall",
        SIZE,
        "The wall thickness of the insert's sheath.",
        "0.12 × the insert's diameter",
    ),
    Key(
        "insert.filling",
        MATERIAL,
        "The material in the gap between the insert and the well, such as oil or thermal paste.",
        "air",
    ),
    Key(
        "insert.filling_depth",
        SIZE,
        "The height of the filling above the bottom of the well's bore. Air lies above it.",
        "the whole bore is filled",
    ),
    Key(
        "insert.tip_gap",
        SIZE,
        "The gap under the tip of an insert that hangs free in the middle of the well's bore.",
        "the insert is spring-loaded: it touches the bottom and leans on the side",
        one_of="seat",
    ),
    Key(
        "insert.contact_gap",
        SIZE,
        "The mean gap that remains where a spring-loaded insert touches the well.",
        f"{CONTACT_GAP * 1e3:g} mm (calibrated)",
        one_of="seat",
    ),
    Key(
        "insert.emissivity",
        SHARE,
        "The emissivity of both the insert and the well's bore, for the radiation between them.",
        default=0.6,
    ),
    Key(
        "insert.element_length",
        SIZE,
        "The sensing length of the insert, over which the reading is averaged.",
        "0.5 × the insert's diameter, or 2 × for an RTD",
    ),
    Key("insert.element_conductance", CONDUCTANCE, *ELEMENT_CONDUCTANCE_HELP),
    Key(
        "insert.current",
        CURRENT,
        "The measuring current of the insert's RTD. Giving it makes the sensor an RTD.",
        "1 mA",
    ),
    Key("insert.leads", LEAD_COUNT, "The number of wires in the insert.", "2, or 4 for an RTD"),
    Key(
        "insert.lead_diameter",
        SIZE,
        "The diameter of each wire in the insert.",
        "0.15 × the insert's diameter, or 0.1 × for an RTD",
    ),
    Key(
        "insert.lead_material",
        MATERIAL,
        "The metal of the wires in the insert, such as copper.",
        "the mean of the thermocouple's two wires, or nickel for an RTD",
    ),
    Key("materials.insert_sheath", MATERIAL, "The material of the insert's sheath.", "AISI 316"),
)


@dataclass(frozen=True)
class Insert:
    """A flat-ended tube ("insert_sheath") of powder ("insulator"), as long as the well.

    The models take it as round about the well's axis, so two things have equivalents. The wires
    and the powder between them are one rod, "leads". An insert that leans on the bore is one in
    the middle, whose gap conducts `leaning` times as well.
    """

    diameter: Real
    wall: Real
    bore: Real
    # The values of z at the bore's bottom and where the filling ends; None if it does not.
    floor: Real
    filling_end: Real | None
    # Under a sprung insert it is widened by `leaning`, so that it conducts as the contact does.
    tip_gap: Real
    leaning: Real
    # An RTD's is "bead". A thermocouple's is the start of the rod of leads.
    element: Element
    lead_count: Real
    lead_diameter: Real
    # The measuring current of an RTD; None for a thermocouple.
    current: Real | None
    # Of both faces of the gap.
    emissivity: Real

    @property
    def tip(self) -> Real:
        return self.floor + self.tip_gap

    @property
    def inside(self) -> Real:
        """The diameter of the powder."""
        return self.diameter - 2 * self.wall

    @property
    def bundle(self) -> Real:
        """The diameter of the rod of leads."""
        return _bundle(self.inside, self.lead_count, self.lead_diameter)

    @property
    def sensed_part(self) -> str:
        return "leads" if self.current is None else "bead"

    @property
    def parts(self) -> tuple[str, ...]:
        optional = {"gap": self.filling_end, "bead": self.current, CEMENT: self.element.conductance}
        present = [part for part, value in optional.items() if value is not None]
        return ("filling", "insert_sheath", "insulator", "leads", *present)

    def equivalent_materials(
        self, materials: Mapping[str, Material]
    ) -> Iterator[tuple[str, Material]]:
        for part in {"filling", "gap"} & set(materials):
            # Radiation crosses a gap of any width alike, so leaning adds to conduction alone.
            leaning = materials[part].conductivity.scaled(self.leaning)
            filling = replace(materials[part], conductivity=leaning)
            yield part, radiating_across(filling, self.diameter, self.bore, self.emissivity)
        metal = self.lead_count * disc_area(self.lead_diameter) / disc_area(self.bundle)
        yield "leads", side_by_side(materials["leads"], materials["insulator"], metal)
        if CEMENT in materials:
            yield CEMENT, self.element.cement(materials["bead"])


def _bundle(inside: Real, count: Real, lead: Real) -> Real:
    """The rod that has the same resistance to the sheath as wires on a circle, by images."""
    circle = _LEAD_CIRCLE * inside
    return (count * lead * circle ** (count - 1) / (1 - _LEAD_CIRCLE ** (2 * count))) ** (1 / count)


def _leaning(bore: Real, diameter: Real, contact_gap: Real) -> Real:
    """The shape factor of an eccentric ring over that of a concentric one."""
    offset = np.maximum((bore - diameter) / 2 - contact_gap, 0.0)
    eccentric = np.arccosh((bore**2 + diameter**2 - 4 * offset**2) / (2 * bore * diameter))
    return np.log(bore / diameter) / eccentric


def read_insert(inputs: Inputs, stem: Stem) -> Insert:
    diameter = inputs.need("insert.diameter")
    message = "{diameter} mm leaves no gap. Keep it under the bore, {bore} mm."
    require_fit(diameter < stem.bore, "insert.diameter", message, diameter=diameter, bore=stem.bore)
    wall = inputs.get("insert.wall", WALL_SHARE * diameter)
    message = "{wall} mm leaves no room inside. Keep it under {half} mm."
    require_fit(2 * wall < diameter, "insert.wall", message, wall=wall, half=diameter / 2)
    is_rtd = inputs.get("probe.type") == "Pt100" or inputs.get("insert.current") is not None
    inside, floor = diameter - 2 * wall, stem.tip_thickness
    tip_gap, leaning = _read_seat(inputs, stem.bore, diameter)
    count, lead = _read_leads(inputs, diameter, inside, is_rtd)
    element = Element(
        diameter=ELEMENT_SHARE * inside if is_rtd else _bundle(inside, count, lead),
        start=floor + tip_gap + wall + WALL_SHARE * diameter,
        length=inputs.get("insert.element_length", (2 if is_rtd else 0.5) * diameter),
        conductance=(
            read_element_conductance(inputs, "insert.element_conductance") if is_rtd else None
        ),
    )
    room = stem.length - element.start
    message = "{length} mm does not fit in the well. Keep it under {room} mm."
    fits = element.length < room
    require_fit(fits, "insert.element_length", message, length=element.length, room=room)
    return Insert(
        diameter=diameter,
        wall=wall,
        bore=stem.bore,
        floor=floor,
        filling_end=_read_filling_end(inputs, stem, tip_gap),
        tip_gap=tip_gap,
        leaning=leaning,
        element=element,
        lead_count=count,
        lead_diameter=lead,
        current=inputs.get("insert.current", RTD_CURRENT) if is_rtd else None,
        emissivity=inputs.or_default("insert.emissivity"),
    )


def _read_seat(inputs: Inputs, bore: Real, diameter: Real) -> tuple[Real, Real]:
    """The gap under the tip, and the factor for leaning."""
    if (given := inputs.get("insert.tip_gap")) is not None:
        return given, 1.0
    contact_gap = inputs.get("insert.contact_gap", CONTACT_GAP)
    leaning = _leaning(bore, diameter, contact_gap)
    return contact_gap * leaning, leaning


def _read_leads(inputs: Inputs, diameter: Real, inside: Real, is_rtd: bool) -> tuple[Real, Real]:
    count = read_lead_count(inputs, "insert.leads", 4 if is_rtd else 2)
    most = _LEAD_CIRCLE * inside * np.sin(np.pi / count)
    usual = (_RTD_LEAD_SHARE if is_rtd else WIRE_SHARE) * diameter
    lead = inputs.get("insert.lead_diameter", np.minimum(usual, 0.8 * most))
    message = "leads of {lead} mm do not fit side by side. Keep them under {most} mm."
    require_fit(lead < most, "insert.lead_diameter", message, lead=lead, most=most)
    return count, lead


def _read_filling_end(inputs: Inputs, stem: Stem, tip_gap: Real) -> Real | None:
    if (depth := inputs.get("insert.filling_depth")) is None:
        return None
    most = stem.length - stem.tip_thickness
    message = (
        "at {depth} mm the filling must reach the insert and end in the bore. "
        "Give between {least} and {most} mm, or remove the key to fill all of it."
    )
    fits = (depth > tip_gap) & (depth < most)
    require_fit(fits, "insert.filling_depth", message, depth=depth, least=tip_gap, most=most)
    return stem.tip_thickness + depth
