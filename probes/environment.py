"""All that a case says of the probe's outside, but for the fluid's own state."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from thermoprobe.core.arrays import Real
from thermoprobe.core.case import Inputs
from thermoprobe.core.constants import STEFAN_BOLTZMANN
from thermoprobe.core.curve import Curve
from thermoprobe.core.errors import for_all, invalid, require
from thermoprobe.physics.convection import ConvectionModel, read_convection
from thermoprobe.physics.cooling import MetalTemperature, read_base, read_cooled
from thermoprobe.physics.correlations.catalogue import BEAD_ON_LEGS, LONE_SPHERE, WIRE
from thermoprobe.physics.correlations.record import Correlation
from thermoprobe.physics.crossflow import Periphery
from thermoprobe.physics.piping.installation import Piping
from thermoprobe.physics.zones import Fixed
from thermoprobe.probes.shared_keys import FRONT_FRACTION

EMISSIVITY_CHECKED_AT = np.linspace(200.0, 2200.0, 21)[:, None]
# Shares that were typed to three digits, such as thirds, still fill the view.
_ROUNDED_SHARES = 1.5e-3
SIDES = ("front", "rear")
SPLIT_KEYS = tuple(f"convection.{name}" for name in ("h_front", "h_rear", "rear_temperature"))


@dataclass(frozen=True)
class WettedBody:
    shape: Literal["cylinder", "sphere"]
    # On which its correlation is evaluated. Only a given h can do without it.
    size: Real | None
    # The key that gives h for it alone.
    h_key: str | None = None
    # Its law if the case names none. None is the handbook's for its shape.
    law: Correlation | None = None
    # A bead's diameter over that of its legs.
    diameter_ratio: Real = math.inf


@dataclass(frozen=True)
class Source:
    temperature: Real
    share: Real
    emissivity: Real
    # A unit vector towards it. None spreads it evenly.
    direction: tuple[float, float, float] | None


@dataclass(frozen=True)
class Environment:
    angle: Real
    # None leaves it to the body's default.
    recovery_factor: Real | None
    # A value, "fluid", "pipe", or None if nothing radiates.
    wall_temperature: MetalTemperature | str | None
    # The emissivities that make the walls matter, in words; empty if nothing radiates.
    radiating: str
    gas_emissivity: Real
    rms: Real
    base_temperature: MetalTemperature | None
    periphery: Periphery | None
    # Of each wetted body.
    films: Mapping[str, ConvectionModel]
    # What the zones "dry" and "mount" lose their heat to, where the probe has them.
    sinks: Mapping[str, Fixed]
    # If it is given, the gas's emissivity follows from it and not from `gas_emissivity`.
    beam_length: Real | None = field(default=None, kw_only=True)
    sources: tuple[Source, ...] = field(default=(), kw_only=True)
    # False if all that radiates in the flow has an irradiation of its own.
    sees_walls: bool = field(default=True, kw_only=True)
    # With it, the walls and the sinks are found anew for each temperature of the fluid.
    piping: Piping | None = field(default=None, kw_only=True)

    @property
    def walls_match_fluid(self) -> bool:
        return isinstance(self.wall_temperature, str) and self.wall_temperature == "fluid"


def junction_bodies(wire: Real | None, bead: Real | None) -> dict[str, WettedBody]:
    """The legs and the bead of these diameters, as far as there are any."""
    legs = () if wire is None else ("positive", "negative")
    bodies = dict.fromkeys(legs, WettedBody("cylinder", wire, law=WIRE))
    return bodies | ({} if bead is None else {"bead": bead_body(bead, wire)})


def bead_body(diameter: Real | None, wire: Real | None = None) -> WettedBody:
    if diameter is None or wire is None:
        return WettedBody("sphere", diameter, "convection.h_bead", LONE_SPHERE)
    return WettedBody("sphere", diameter, "convection.h_bead", BEAD_ON_LEGS, diameter / wire)


def any_radiates(emissivities: Iterable[Curve]) -> bool:
    return any(np.any(emissivity(EMISSIVITY_CHECKED_AT)) for emissivity in emissivities)


def read_environment(
    inputs: Inputs,
    bodies: Mapping[str, WettedBody],
    zones: Collection[str],
    angle: Real,
    radiating: str,
    sinks: Mapping[str, Fixed] | None = None,
) -> Environment:
    films: dict[str, ConvectionModel] = {}
    for zone, body in bodies.items():
        # Zones of one body share their film, which tells a model to evaluate it once.
        alike = next((films[other] for other in films if bodies[other] is body), None)
        films[zone] = alike or read_convection(
            inputs, body.shape, angle, body.h_key, body.law, body.diameter_ratio
        )
    gas_emissivity, rms = inputs.get("surroundings.gas_emissivity"), inputs.get("probe.rms")
    walls, sources = _read_radiant(inputs, "surroundings"), _read_sources(inputs)
    walls = read_cooled(inputs, "surroundings") or walls
    return Environment(
        angle=angle,
        recovery_factor=inputs.get("convection.recovery_factor"),
        wall_temperature=_between_sources(sources) if walls is None else walls,
        radiating=radiating,
        gas_emissivity=0.0 if gas_emissivity is None else gas_emissivity,
        rms=0.0 if rms is None else rms,
        base_temperature=read_base(Inputs(inputs.case)),
        periphery=_read_periphery(inputs, angle) if "front" in zones else None,
        films=films,
        sinks=_read_sinks(inputs, zones) if sinks is None else sinks,
        beam_length=inputs.get("surroundings.beam_length"),
        sources=sources,
    )


def fill_the_view(sources: tuple[Source, ...]) -> bool:
    return for_all(sum(source.share for source in sources) >= 1 - _ROUNDED_SHARES)


def _between_sources(sources: tuple[Source, ...]) -> Real | None:
    """Sources that fill the view leave no walls, so a grey one reflects what they all send."""
    if not fill_the_view(sources):
        return None
    weights = [source.share * source.emissivity for source in sources]
    sent = sum(weight * each.temperature**4 for weight, each in zip(weights, sources, strict=True))
    return (sent / sum(weights)) ** 0.25 if np.all(sum(weights)) else None


def _read_radiant(inputs: Inputs, table: str) -> Any:
    """A table's temperature, or that of the black body which sends its irradiation."""
    if (flux := inputs.get(f"{table}.irradiation")) is None:
        return inputs.get(f"{table}.temperature")
    return (flux / STEFAN_BOLTZMANN) ** 0.25


def _read_sources(inputs: Inputs) -> tuple[Source, ...]:
    sources = []
    for row in range(1, len(inputs.case.source) + 1):
        key = f"source.{row}"
        if (direction := inputs.get(f"{key}.direction")) is not None:
            direction = tuple(part / math.hypot(*direction) for part in direction)
        share, emissivity = inputs.need(f"{key}.share"), inputs.get(f"{key}.emissivity")
        emissivity = 1.0 if emissivity is None else emissivity
        sources.append(Source(_read_radiant(inputs, key), share, emissivity, direction))
        filled = sum(source.share for source in sources)
        message = "the sources' shares add up to {filled:.4g}, more than the whole view. Lower one."
        require(filled <= 1 + 1e-9, f"{key}.share", message, filled=filled)
    return tuple(sources)


def _read_periphery(inputs: Inputs, angle: Real) -> Periphery:
    split_keys = [key for key in SPLIT_KEYS if inputs.get(key) is not None]
    rows = enumerate(inputs.case.zone, 1)
    split_keys += [f"zone.{n}.name" for n, row in rows if row.name.strip().casefold() in SIDES]
    is_split = bool(split_keys) or for_all(np.sin(angle) > 0.49)
    kind = inputs.get("convection.periphery", "split" if is_split else "uniform")
    if kind == "split":
        return Periphery(
            kind,
            front=read_convection(inputs, "cylinder", angle, "convection.h_front"),
            rear=read_convection(inputs, "cylinder", angle, "convection.h_rear"),
            front_fraction=inputs.or_default("convection.front_fraction"),
            rear_temperature=inputs.get("convection.rear_temperature"),
        )
    if split_keys:
        raise invalid(split_keys[0], f"it needs periphery = 'split', not {kind!r}. Remove one.")
    film = read_convection(inputs, "cylinder", angle)
    return Periphery(kind, film, film, FRONT_FRACTION, None)


def _read_sinks(inputs: Inputs, zones: Collection[str]) -> dict[str, Fixed]:
    sinks = {}
    if "dry" in zones:
        sinks["dry"] = Fixed(
            inputs.or_default("mounting.ambient_h"),
            inputs.or_default("mounting.ambient_temperature"),
        )
    if "mount" in zones:
        why = "a mounting that grips the stem needs it"
        sinks["mount"] = Fixed(
            inputs.need("mounting.contact_conductance", why),
            inputs.need("mounting.contact_temperature", why),
        )
    elif inputs.case.mounting.contact_conductance is not None:
        raise invalid(
            "mounting.contact_conductance",
            "nothing grips the stem. Add mounting.contact_length "
            "(for a mesh of your own, a face in the zone 'mount').",
        )
    return sinks
