"""The flow through each shield: the first one's bore, and the annulus inside the second."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from thermoprobe.core.arrays import Real, Truth, anywhere, disc_area
from thermoprobe.physics.stream import Stream
from thermoprobe.probes.shielded.cable import CABLE
from thermoprobe.probes.shielded.shielding import Shielding
from thermoprobe.probes.shielded.tubes import ShieldedHead

# Measured: the inner speed over the stream's is this times the vents' area over the passage's.
VENT_RULE = 0.6
# Assumed: the discharge coefficient of a choked hole.
CHOKED_DISCHARGE = 0.85


@dataclass(frozen=True)
class Passage:
    # At the inlet, before any heat is exchanged.
    stream: Stream
    area: Real
    hydraulic_diameter: Real
    # The key of the vents that set its speed, and their area over its own; None without vents.
    vent_key: str
    vent_ratio: Real | None
    is_choked: Truth
    # The share of the shield's bore that is left round what stands in it.
    open_share: Real = 1.0

    @cached_property
    def ahead_of_core(self) -> Stream:
        """The same flow where it has the whole bore."""
        return self.stream.expanded_to_flux(self.open_share * self.stream.mass_flux)

    @property
    def mass_flow(self) -> Real:
        return self.stream.mass_flux * self.area

    @cached_property
    def inlet_capacity_rate(self) -> Real:
        return self.capacity_rate(self.stream.total_temperature)

    def capacity_rate(self, gas: Real) -> Real:
        """In W/K, for gas at this temperature."""
        stream = self.stream
        assert stream.fluid is not None
        heat = stream.fluid.specific_heat_at(gas, stream.pressure, stream.static_temperature)
        return self.mass_flow * heat


def passages_of(
    probe: ShieldedHead, shielding: Shielding, stream: Stream, angle: Real
) -> tuple[Passage, ...]:
    # Only the stream's speed along the axis is turned into pressure at the inlet.
    if anywhere(angle):
        axial = stream.velocity * np.maximum(np.cos(angle), 0.0)
        stream = stream.local(stream.total_temperature, axial)
    areas = [probe.flow_area(index) for index in range(len(probe.shields))]
    passages: list[Passage] = []
    last_ratio: Real | None = None
    for index, (key, ratio) in enumerate(_vents(probe)):
        if ratio is not last_ratio or not passages:
            drawn, last_ratio = _drawn_in(stream, shielding, ratio, sum(areas)), ratio
        inside, is_choked = drawn
        width = probe.shields[index].inner_diameter - probe.core_diameter(index)
        share = areas[index] / disc_area(probe.shields[index].inner_diameter)
        passages.append(Passage(inside, areas[index], width, key, ratio, is_choked, share))
    return tuple(passages)


def stream_past(probe: ShieldedHead, bore: Passage, zone: str) -> Stream:
    """At a body in the bore. Ahead of its cable, an exposed junction has the whole bore's flow."""
    if probe.cable is None or zone == CABLE:
        return bore.stream
    return bore.ahead_of_core


def _vents(probe: ShieldedHead) -> list[tuple[str, Real | None]]:
    """For each passage, the key of the vents that set its speed and their share of its area."""
    first, *others = (shield.outlet_area for shield in probe.shields)
    second = others[0] if others else None
    if first is None and second is not None:
        return [("shield.2.outlet_area", second / (probe.flow_area(0) + probe.flow_area(1)))] * 2
    bore = "shield.1.outlet_area", None if first is None else first / probe.flow_area(0)
    if second is None:
        return [bore] * len(probe.shields)
    return [bore, ("shield.2.outlet_area", second / probe.flow_area(1))]


def _drawn_in(
    ahead: Stream, shielding: Shielding, ratio: Real | None, area: Real
) -> tuple[Stream, Truth]:
    if ahead.fluid is None:
        return ahead, False
    opening = 1.0 if ratio is None else np.minimum(CHOKED_DISCHARGE * ratio, 1.0)
    if shielding.suction_mass_flow is not None:
        flux = shielding.suction_mass_flow / area
        most = opening * ahead.limit_for(flux / np.maximum(opening, 1e-30)).mass_flux
        return ahead.expanded_to_flux(np.minimum(flux, most)), flux > most
    if (wanted := shielding.suction_velocity) is None:
        assert ratio is not None
        wanted = VENT_RULE * np.minimum(ratio, 1.0) * ahead.velocity
    limit = ahead.choked if anywhere(wanted > ahead.nearly_choked.velocity) else ahead.nearly_choked
    inside = ahead.expanded(np.minimum(wanted, limit.velocity))
    most = opening * ahead.limit_for(inside.mass_flux / np.maximum(opening, 1e-30)).mass_flux
    is_choked = (wanted > limit.velocity) | (inside.mass_flux > most)
    if anywhere(is_choked):
        inside = ahead.expanded(np.where(is_choked, ahead.expanded_to_flux(most).velocity, wanted))
    return inside, is_choked
