"""[[zone]]: the user's own h, driving temperature, emissivity and irradiation on named faces."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.case import Inputs
from thermoprobe.core.constants import STEFAN_BOLTZMANN
from thermoprobe.core.curve import Curve, added
from thermoprobe.core.errors import invalid, suggestion
from thermoprobe.core.notes import Notes
from thermoprobe.physics.convection import GIVEN_SCATTER, has_speed, read_h_factor
from thermoprobe.physics.stream import Stream
from thermoprobe.physics.zones import TIP, Convection, Position, Zone
from thermoprobe.probes.environment import SIDES, any_radiates
from thermoprobe.probes.scenario import Boundary, Scenario

_VALUES = ("h", "temperature", "recovery_factor", "emissivity", "irradiation")


class _OwnEmissivity(Curve):
    """By its type, a review tells the user's 0 from one that a model has put in its place."""


@dataclass(frozen=True)
class OwnValues:
    """One [[zone]]. None leaves a value as the kind of probe has it."""

    # Such as "zone.1".
    key: str
    h: Real | None
    temperature: Real | None
    recovery_factor: Real | None
    emissivity: Curve | None
    irradiation: Real | None


@dataclass(frozen=True)
class OwnConvection:
    """The law `usual`, with the user's h or driving temperature in place of its own."""

    usual: Convection
    own: OwnValues
    h_factor: Real
    # None out of the flow, where the driving temperature stays that of the ambient or the fitting.
    stream_at: Callable[[Real], Stream] | None

    def __call__(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        h = self.usual(surface, at)[0] if self.own.h is None else self.h_factor * self.own.h
        if self.own.temperature is None and self.stream_at is None:
            return h, self.usual(surface, at)[1]
        return h, self._driving(at.z)

    def _driving(self, z: Real) -> Real:
        if self.own.temperature is not None:
            return self.own.temperature
        assert self.stream_at is not None
        stream, recovery = self.stream_at(z), self.own.recovery_factor
        if recovery is None:
            return stream.total_temperature
        dynamic = stream.total_temperature - stream.static_temperature
        return stream.total_temperature - (1 - recovery) * dynamic

    @property
    def shortfall(self) -> Real:
        """How far below the total temperature it is driven, for a face in a passage."""
        assert self.stream_at is not None
        return self.stream_at(0.0).total_temperature - self._driving(0.0)

    def in_gas(self, surface: Real, gas: Real, z: Real) -> tuple[Real, Real]:
        """In a passage whose gas has come to the total temperature `gas`."""
        return self(surface, Position(z))[0], gas - self.shortfall

    def review(self, surface: Real, notes: Notes) -> None:
        if self.own.h is None:
            self.usual.review(surface, notes)
        else:
            notes.note_scatter(f"{self.own.key}.h", GIVEN_SCATTER)


@dataclass(frozen=True)
class _MeanConvection:
    front: Convection
    rear: Convection
    share: Real

    def __call__(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        (h_front, front), (h_rear, rear) = self.front(surface, at), self.rear(surface, at)
        h = self.share * h_front + (1 - self.share) * h_rear
        return h, front + (1 - self.share) * h_rear / np.maximum(h, 1e-300) * (rear - front)

    def review(self, surface: Real, notes: Notes) -> None:
        self.front.review(surface, notes)
        self.rear.review(surface, notes)


@dataclass(frozen=True)
class _MeanZone(Zone):
    """A front and a rear at one temperature. Each absorbs its own irradiation."""

    sides: tuple[tuple[Real, Zone], ...] = field(default=(), kw_only=True)

    def radiation(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        each = [(share, *side.radiation(surface, at)) for share, side in self.sides]
        return sum(w * flux for w, flux, _ in each), sum(w * slope for w, _, slope in each)

    def radiated(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        return self.radiation(surface, at)[0], self.emissivity(surface)


def _mean_of(front: Zone, rear: Zone, share: Real) -> Zone:
    fourth_power = share * front.radiant_temperature**4 + (1 - share) * rear.radiant_temperature**4
    return _MeanZone(
        _MeanConvection(front.convection, rear.convection, share),
        added(front.emissivity.scaled(share), rear.emissivity.scaled(1 - share)),
        fourth_power**0.25,
        rms=front.rms,
        sides=((share, front), (1 - share, rear)),
    )


@dataclass(frozen=True)
class OwnZones:
    by_name: Mapping[str, OwnValues]
    h_factor: Real
    is_symmetric = True
    mesh_key = ""

    def require_symmetry(self, normal: Array, offset: float) -> None:
        """A zone's values hold on its mirror image too."""

    def rows_of(self, name: str) -> list[OwnValues]:
        """Those that hold on a zone, of which a later one wins."""
        names = ("wetted", name) if name in SIDES else (name,)
        return [self.by_name[each] for each in names if each in self.by_name]

    def __call__(self, scenario: Scenario, boundary: Boundary) -> Boundary:
        zones = dict(boundary.zones)
        for name in zones:
            for own in self.rows_of(name):
                zones[name] = self._laid_on(zones[name], own, boundary)
        is_mean = "wetted" in zones and "wetted" not in scenario.zone_parts
        if is_mean and not self.by_name.keys().isdisjoint(SIDES):
            assert scenario.environment.periphery is not None
            share = scenario.environment.periphery.front_fraction
            zones["wetted"] = _mean_of(zones["front"], zones["rear"], share)
        return replace(boundary, zones=zones)

    def _laid_on(self, zone: Zone, own: OwnValues, boundary: Boundary) -> Zone:
        if any(value is not None for value in (own.h, own.temperature, own.recovery_factor)):
            usual = zone.convection
            if isinstance(usual, OwnConvection):
                own, usual = _completed(own, usual.own), usual.usual
            if zone.wetted:
                law = OwnConvection(usual, own, self.h_factor, boundary.stream_along)
            else:
                law = OwnConvection(usual, own, 1.0, None)
            zone = replace(zone, convection=law, needs_stream=zone.needs_stream and own.h is None)
        if own.emissivity is not None:
            clear = boundary.transparency if zone.wetted else 1.0
            zone = replace(zone, emissivity=own.emissivity.scaled(clear))
        if (flux := own.irradiation) is not None:
            radiant = (flux / STEFAN_BOLTZMANN) ** 0.25
            zone = replace(zone, radiant_temperature=radiant, irradiation=lambda at: flux)
        return zone


def own_rows(scenario: Scenario, zone: str) -> list[OwnValues]:
    """The user's values on a zone, of which a later one wins."""
    overlays = (each for each in scenario.overlays if isinstance(each, OwnZones))
    return [row for each in overlays for row in each.rows_of(zone)]


def warn_of_other_zones(scenario: Scenario, notes: Notes) -> None:
    """For a model that is a balance at the sensor's zone, and no more."""
    zone = scenario.probe.sensor_zone
    counted = {zone, *SIDES} if zone == "wetted" else {zone}
    for name, own in _rows_by_name(scenario).items():
        message = f"This model counts the zone {name!r} in part or not at all. Use a fuller one."
        notes.warn(name not in counted, "left-out", own.key, message)


def review_own_zones(scenario: Scenario, boundary: Boundary, notes: Notes) -> None:
    """`boundary` is a model's own, which may lack a zone, or find a zone's radiation itself."""
    for name, own in _rows_by_name(scenario).items():
        if (zone := boundary.zones.get(name)) is None:
            message = f"This model leaves out the zone {name!r}. The 3d model counts it."
            notes.warn(name != "wetted", "left-out", own.key, message)
            continue
        if isinstance(zone.emissivity, _OwnEmissivity) or any_radiates([zone.emissivity]):
            continue
        whole = scenario.boundary_at(boundary.stream.total_temperature).zones[name].emissivity
        is_dropped = isinstance(whole, _OwnEmissivity) or any_radiates([whole])
        for word in ("emissivity", "irradiation"):
            notes.warn(
                is_dropped and getattr(own, word) is not None,
                "left-out",
                f"{own.key}.{word}",
                f"This model finds the radiation of {name!r} from the probe's other keys, and "
                "leaves this value out. The 3d model counts it.",
            )


def _rows_by_name(scenario: Scenario) -> Mapping[str, OwnValues]:
    return next((each.by_name for each in scenario.overlays if isinstance(each, OwnZones)), {})


def _completed(side: OwnValues, wetted: OwnValues) -> OwnValues:
    """A side's convection, with what it leaves open taken from the [[zone]] of both sides."""
    if side.h is None:
        side = replace(side, key=wetted.key, h=wetted.h)
    if side.temperature is None and side.recovery_factor is None:
        side = replace(side, temperature=wetted.temperature, recovery_factor=wetted.recovery_factor)
    return side


def read_own_zones(inputs: Inputs, zones: Mapping[str, Zone]) -> OwnZones:
    """`zones` are those that the probe has."""
    by_name: dict[str, OwnValues] = {}
    for row in range(1, len(inputs.case.zone) + 1):
        key = f"zone.{row}"
        name = _zone_named(inputs.need(f"{key}.name"), f"{key}.name", zones)
        if name in by_name:
            raise invalid(f"{key}.name", f"{by_name[name].key} is {name!r} too. Merge the two.")
        values = {word: inputs.get(f"{key}.{word}") for word in _VALUES}
        if isinstance(given := values["emissivity"], Curve):
            values["emissivity"] = _OwnEmissivity(given.temperatures, given.values)
        elif given is not None:
            values["emissivity"] = _OwnEmissivity.constant(given)
        by_name[name] = own = OwnValues(key, **values)
        if own.recovery_factor is None:
            continue
        if name in zones and not zones[name].wetted:
            raise invalid(f"{key}.recovery_factor", f"{name!r} is not in the flow. Remove it.")
        message = "This has no effect: the flow has no speed."
        inputs.notes.warn(not has_speed(inputs), "unused-key", f"{key}.recovery_factor", message)
    return OwnZones(by_name, read_h_factor(inputs))


def _zone_named(typed: str, key: str, zones: Collection[str]) -> str:
    names = [*zones, *["wetted"] * ("wetted" not in zones and any(s in zones for s in SIDES))]
    for name in (typed, typed.strip().casefold()):
        if name in names:
            return name
    raise invalid(key, f"the probe has no zone {typed[:40]!r}. {suggestion(typed[:40], names)}")
