"""The keys of [field]: a boundary from CFD."""

import math

from thermoprobe.core import units
from thermoprobe.core.case.key import Key, Table
from thermoprobe.core.case.quantities import TEMPERATURE, Quantity
from thermoprobe.core.case.values import FILE, NAMES, TEXT, Vector

_SHIFT = Vector(Quantity(units.LENGTH, -1e4, 1e4))
_TURN = Vector(Quantity(units.ANGLE, -2.000001 * math.pi, 2.000001 * math.pi))

FIELD_KEYS = (
    Key(
        "field",
        Table(is_optional=True),
        "Heat transfer coefficients and wall temperatures from a CFD run.",
    ),
    Key(
        "field.file",
        FILE,
        "The file of CFD results: a point cloud, a Fluent profile or a surface mesh.",
        is_required=True,
    ),
    Key(
        "field.temperature",
        TEMPERATURE,
        "The total temperature of the stream in the CFD run.",
        is_required=True,
    ),
    Key(
        "field.unit",
        TEXT,
        "The length unit of the coordinates in the CFD file.",
        "the unit that a table states, or else m",
    ),
    Key(
        "field.rotate",
        _TURN,
        "Three angles that rotate the CFD field about x, then y, then z.",
        "no rotation",
    ),
    Key(
        "field.translate",
        _SHIFT,
        "Three lengths that move the CFD field along x, y and z, after any rotation.",
        "no translation",
    ),
    Key(
        "field.zones",
        NAMES,
        "The zones of the probe's surface that take their values from the CFD field.",
        "all wetted zones",
    ),
    Key(
        "field.mass_flux",
        Quantity(units.MASS_FLUX, 1e-6, 1e6),
        "The stream's density times its speed in the CFD run. With it, h is scaled to other flows.",
        "h is not scaled",
    ),
    Key(
        "field.exponent",
        Quantity(units.NUMBER, 0.0, 1.0),
        "The exponent n with which the CFD field's h is scaled, as the mass flux to the power n.",
        default=0.5,
    ),
)
