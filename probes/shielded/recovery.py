"""How far below the total temperature the gas drives each surface, and what that adds up to."""

from dataclasses import dataclass

import numpy as np

from thermoprobe.core.arrays import Real, anywhere
from thermoprobe.physics.correlations.recovery import BODIES, recovery_along, recovery_of
from thermoprobe.physics.stream import Stream
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.shielded.passages import Passage, passages_of, stream_past
from thermoprobe.probes.shielded.shielding import Shielding
from thermoprobe.probes.shielded.tubes import ShieldedHead

# Assumed: the standard uncertainty of a calibration, as a share.
_CALIBRATED = 0.01
# In K: below this, a dynamic temperature is rounding.
_AT_REST = 1e-6


@dataclass(frozen=True)
class Shortfalls:
    """In K, below the total temperature."""

    # By zone, of the junction's bodies and a cable.
    bodies: dict[str, Real]
    # Of each passage's walls.
    walls: tuple[Real, ...]
    outside: Real
    overall_recovery_factor: Real


def _dynamic(stream: Stream) -> Real:
    return stream.total_temperature - stream.static_temperature


def shortfalls_of(
    scenario: Scenario,
    head: ShieldedHead,
    shielding: Shielding,
    stream: Stream,
    passages: tuple[Passage, ...],
) -> Shortfalls:
    angle, scale, zones = scenario.environment.angle, shielding.recovery_scale, head.junction.bodies
    if (calibrated := shielding.calibrated_recovery(stream.mach, angle)) is not None:
        # A calibration is of the whole probe, so it holds only if every part is driven alike.
        alike = (1 - scale * calibrated) * _dynamic(stream)
        walls = (alike,) * len(passages)
        return Shortfalls(dict.fromkeys(zones, alike), walls, alike, scale * calibrated)
    if shielding.is_vented and anywhere(angle):
        # Yaw slows the gas inside, but nothing says that the recovery gains by it.
        passages = passages_of(head, shielding, stream, 0.0)
    streams = {zone: stream_past(head, passages[0], zone) for zone in zones}
    own = {z: (1 - scenario.recovery_factor(s, z)) * _dynamic(s) for z, s in streams.items()}
    sensor = head.junction.sensor_zone
    # Suction may be faster than the stream, which may even be at rest.
    dynamic = np.maximum(_dynamic(stream), _dynamic(streams[sensor]))
    overall = 1 - np.where(dynamic > _AT_REST, own[sensor] / np.maximum(dynamic, _AT_REST), 0.0)
    more, along = (1 - scale) * overall * dynamic, recovery_along("sheath").value
    return Shortfalls(
        {zone: shortfall + more for zone, shortfall in own.items()},
        tuple((1 - along) * _dynamic(passage.stream) + more for passage in passages),
        (1 - recovery_of("sheath", stream.mach, angle).value) * _dynamic(stream) + more,
        scale * overall,
    )


def overall_uncertainty(shielding: Shielding, angle: Real, overall: Real) -> Real:
    """The standard uncertainty of the overall recovery factor, as a share, from a table's own and
    from yaw that no calibration covers.

    Assumed: at 90° to what is known, the shroud may be no better than a bare sheath across the
    stream. The bound of the loss grows as the sine squared, and the loss is uniform within it.
    """
    table = shielding.calibration
    known = 0.0 if table is None else table.nearest_angle(angle)
    unknown = shielding.is_vented * np.abs(np.sin(angle) ** 2 - np.sin(known) ** 2)
    loss = np.maximum(1 - BODIES["sheath"].subsonic / np.maximum(overall, 1e-9), 0.0) * unknown
    return np.hypot(0.0 if table is None else _CALIBRATED, loss / np.sqrt(3))
