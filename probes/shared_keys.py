"""The keys that several kinds of probe share, but not all."""

from thermoprobe.core import units
from thermoprobe.core.case import MATERIAL, Choice, Key, Quantity, Table
from thermoprobe.core.case.common_keys import law_keys
from thermoprobe.core.case.quantities import CONDUCTANCE, FILM_COEFFICIENT, SIZE, TEMPERATURE
from thermoprobe.core.case.values import PAIR
from thermoprobe.core.constants import COLDEST, HOTTEST

FRONT_FRACTION = 0.53
_REAR = Quantity(units.TEMPERATURE, COLDEST, HOTTEST, words=("static",))
_PERIPHERY = Choice(("split", "uniform", "resolved"))

# Of a body whose zones are those of a stem: "front", "rear", "dry" and "mount".
MOUNTED_KEYS = (
    Key(
        "probe.diameter",
        SIZE,
        "The probe's outside diameter at the tip. In a shield, it is that of the sheathed cable.",
    ),
    Key(
        "mounting.ambient_temperature",
        TEMPERATURE,
        "The temperature of the air round the part of the stem that is outside the flow.",
        default=293.15,
    ),
    Key(
        "mounting.ambient_h",
        FILM_COEFFICIENT,
        "The heat transfer coefficient on the part of the stem that is outside the flow.",
        default=10.0,
    ),
    Key(
        "mounting.contact_conductance",
        CONDUCTANCE,
        "The contact conductance between the stem and the fitting that grips it.",
    ),
    Key(
        "mounting.contact_temperature",
        TEMPERATURE,
        "The temperature of the fitting that grips the stem.",
    ),
    Key(
        "convection.h_front",
        FILM_COEFFICIENT,
        "Your own heat transfer coefficient for the side of the stem that faces the flow.",
    ),
    Key(
        "convection.h_rear",
        FILM_COEFFICIENT,
        "Your own heat transfer coefficient for the side of the stem that is in the wake.",
    ),
    Key(
        "convection.periphery",
        _PERIPHERY,
        "How convection varies round the stem: split into a front and a rear, uniform, or "
        "resolved by angle.",
        "split, or uniform if the flow is within 30° of the axis",
    ),
    Key(
        "convection.front_fraction",
        Quantity(units.NUMBER, 0.1, 0.9),
        "The fraction of the stem's circumference that counts as its front.",
        default=FRONT_FRACTION,
    ),
    Key(
        "convection.rear_temperature",
        _REAR,
        'The temperature that drives convection on the stem\'s rear. Give "static" for the '
        "stream's static temperature or, unless you are correcting a reading, a value.",
        "the value that makes the mean round the stem equal the recovery temperature",
    ),
)
BEAD_KEYS = (
    Key(
        "probe.bead_diameter",
        SIZE,
        "The diameter of the junction's bead, or of a Pt100's element.",
        "in a sheath, 1.15 × (wire pitch + wire diameter) as far as that fits, and for an "
        "element at least 0.7 × the bore; bare wires are butt-welded",
    ),
    Key("convection.h_bead", FILM_COEFFICIENT, "Your own heat transfer coefficient for the bead."),
    *law_keys(
        "bead_",
        "a bead",
        "solved-bead, or solved-sphere without legs, or ranz-marshall in a shield",
    ),
)
BEAD_MATERIAL = Key(
    "materials.bead",
    MATERIAL,
    "The material of the junction's bead, or of a Pt100's element.",
    "the mean of the two wires, or alumina for a Pt100",
)
WIRE_PITCH = Key(
    "probe.wire_pitch",
    SIZE,
    "The distance between the centres of the two wires. For bare legs, it is measured "
    "where they leave the bead.",
    "4/3 × the wire diameter, but at most half of the bore or of a bare bead",
)
WIRE_KEYS = (
    *BEAD_KEYS,
    Key(
        "probe.wire_diameter",
        SIZE,
        "The diameter of each wire, without any coating.",
        "in a sheath, 0.15 × the probe's diameter, but at most 0.3 × the bore; a bare bead "
        "is a sphere without legs",
    ),
    Key(
        "materials.positive",
        MATERIAL,
        "The material of the positive wire.",
        "that of the thermocouple's type, or nickel for a Pt100",
    ),
    Key(
        "materials.negative",
        MATERIAL,
        "The material of the negative wire.",
        "that of the thermocouple's type, or nickel for a Pt100",
    ),
    BEAD_MATERIAL,
)
CONTACT_KEYS = (
    Key("contact", Table(most_rows=20), "A contact resistance between two parts."),
    Key(
        "contact.between",
        PAIR,
        'The two parts that are in contact, such as ["sheath", "insulator"].',
        is_required=True,
    ),
    Key(
        "contact.conductance",
        CONDUCTANCE,
        "The thermal conductance of the contact, per unit area.",
        is_required=True,
    ),
)
