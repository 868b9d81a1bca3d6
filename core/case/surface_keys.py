"""The keys of [[zone]] and [[source]], which every kind of probe has."""

from typing import Any

from thermoprobe.core import units
from thermoprobe.core.case.key import Key, Table
from thermoprobe.core.case.quantities import (
    EMISSIVITY,
    FILM_COEFFICIENT,
    IRRADIATION,
    RECOVERY,
    SHARE,
    TEMPERATURE,
    Quantity,
)
from thermoprobe.core.case.values import TEXT, Vector
from thermoprobe.core.constants import HOTTEST
from thermoprobe.core.errors import InputError

_RADIANT = Quantity(units.TEMPERATURE, 0.0, HOTTEST)
_DIRECTION = Vector(Quantity(units.NUMBER, -1e6, 1e6))


def _check_zone(zone: Any) -> None:
    if zone.temperature is not None and zone.recovery_factor is not None:
        raise InputError("temperature and recovery_factor are alternatives. Keep one.")


def _check_source(source: Any) -> None:
    if (source.temperature is None) == (source.irradiation is None):
        raise InputError("give its temperature or its irradiation, and not both.")
    if source.direction is not None and not any(source.direction):
        raise InputError("its direction has no length. Give one like [0, 1, 0], or remove it.")


SURFACE_KEYS = (
    Key(
        "source",
        Table(most_rows=8, check=_check_source),
        "A flame, heater or cold wall that fills part of the probe's view.",
    ),
    Key(
        "source.temperature",
        _RADIANT,
        "The temperature of the radiation source. Give this or its irradiation.",
    ),
    Key(
        "source.irradiation",
        IRRADIATION,
        "The flux that would fall on the probe if the source filled its whole view. Give "
        "this or the source's temperature.",
    ),
    Key(
        "source.share",
        SHARE,
        "The fraction of all directions round the probe that the source fills.",
        is_required=True,
    ),
    Key(
        "source.emissivity",
        SHARE,
        "The source's emissivity. Below 1, the source also reflects the walls' radiation.",
        "1",
    ),
    Key(
        "source.direction",
        _DIRECTION,
        "The direction from the probe to the source, as [x, y, z].",
        "the source is spread evenly all round",
    ),
    Key(
        "zone",
        Table(most_rows=30, check=_check_zone),
        "Your own boundary conditions on one zone of the probe's surface.",
    ),
    Key(
        "zone.name",
        TEXT,
        'The name of the zone, such as "front" or "bead", or a name in `mesh.zones`.',
        is_required=True,
    ),
    Key(
        "zone.h",
        FILM_COEFFICIENT,
        "The heat transfer coefficient on the zone.",
        "the zone's usual h",
    ),
    Key(
        "zone.temperature",
        TEMPERATURE,
        "The temperature that drives convection on the zone (its adiabatic wall temperature).",
        "the flow's total temperature, if the zone's `h` is given",
    ),
    Key(
        "zone.recovery_factor",
        RECOVERY,
        "The zone's recovery factor, based on the free stream. Give this or the zone's "
        "temperature.",
    ),
    Key("zone.emissivity", EMISSIVITY, "The emissivity of the zone.", "that of the probe"),
    Key(
        "zone.irradiation",
        IRRADIATION,
        "The whole radiant flux that falls on the zone.",
        "found from what the zone sees",
    ),
)
