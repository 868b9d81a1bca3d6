"""How the flow varies along a stem, by distance from the wall. It is level beyond the ends."""

from itertools import pairwise

import numpy as np

from thermoprobe.core import units
from thermoprobe.core.arrays import Real
from thermoprobe.core.case import Key, Quantity, Table
from thermoprobe.core.case.quantities import DISTANCE, TEMPERATURE
from thermoprobe.core.case.section import Section
from thermoprobe.core.case.values import Series
from thermoprobe.core.errors import InputError, invalid, require
from thermoprobe.physics.fluids.iteration import LEAST_STATIC_SHARE
from thermoprobe.physics.stream import Stream
from thermoprobe.probes.boundary import StreamAt
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.stem.shape import Stem

# Shares of the immersion, at which a profile is checked.
_STATIONS = np.linspace(0.0, 1.0, 17)[:, None]
_SPEEDS, _TEMPERATURES = (Series(Quantity(units.NUMBER, low, 3.0)) for low in (0.0, -1.0))


def _check(profile: Section) -> None:
    shares = [s for s in (profile.speed_share, profile.temperature_share) if s is not None]
    if not shares or any(len(share) != len(profile.distance) for share in shares):
        raise InputError("give speed_share or temperature_share, one value for each distance.")
    if any(later <= earlier for earlier, later in pairwise(profile.distance)):
        raise InputError("the distances must rise. Sort them, starting at the wall.")
    if profile.temperature_share and profile.edge_temperature is None:
        raise InputError("give edge_temperature, the temperature at a temperature_share of 0.")


PROFILE_KEYS = (
    Key("profile", Table(is_optional=True, check=_check), "How the flow varies along the stem."),
    Key(
        "profile.distance",
        Series(DISTANCE),
        "The distances from the wall at which the profile is given, in rising order.",
        is_required=True,
    ),
    Key(
        "profile.speed_share",
        _SPEEDS,
        "The local speed at each distance, as a fraction of the flow's speed.",
        "1",
    ),
    Key(
        "profile.temperature_share",
        _TEMPERATURES,
        "The local temperature at each distance, on a scale where 0 is the edge temperature "
        "and 1 is the flow's temperature.",
        "1",
    ),
    Key(
        "profile.edge_temperature",
        TEMPERATURE,
        "The fluid's temperature where the profile's temperature share is 0, as at the wall.",
    ),
)


def along_the_stem(scenario: Scenario, stem: Stem, stream: Stream) -> StreamAt:
    if (profile := scenario.case.profile) is None:
        return lambda z: stream
    if profile.speed_share and not scenario.flow.has_speed:
        raise invalid("profile.speed_share", "it needs the speed. Add flow.velocity.")

    def stream_at(z: Real) -> Stream:
        local, velocity, distance = stream.total_temperature, stream.velocity, stem.immersion - z
        if profile.temperature_share:
            share = np.interp(distance, profile.distance, profile.temperature_share)
            local = profile.edge_temperature + share * (local - profile.edge_temperature)
        if profile.speed_share:
            velocity = velocity * np.interp(distance, profile.distance, profile.speed_share)
        return stream.local(local, velocity)

    return stream_at


def check_profile(scenario: Scenario, stem: Stem, stream: Stream) -> None:
    if scenario.case.profile is None:
        return
    local = along_the_stem(scenario, stem, stream)(_STATIONS * stem.immersion)
    require(
        local.static_temperature > LEAST_STATIC_SHARE * local.total_temperature,
        "profile",
        "it has {speed:.4g} m/s at a total temperature of {total:.1f} K, which takes more energy "
        "than the fluid has. Lower speed_share there.",
        flag="impossible speed",
        speed=local.velocity,
        total=local.total_temperature,
    )
