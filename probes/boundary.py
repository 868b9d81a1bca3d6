"""The one description of the probe's boundary that every model is given."""

from collections.abc import Callable, Mapping
from typing import Literal

import numpy as np

from thermoprobe.core.arrays import Real
from thermoprobe.core.constants import STEFAN_BOLTZMANN
from thermoprobe.core.curve import Curve
from thermoprobe.core.errors import invalid
from thermoprobe.physics.convection import ConvectionModel
from thermoprobe.physics.cooling import metal_at
from thermoprobe.physics.crossflow import round_the_stem
from thermoprobe.physics.stream import Stream
from thermoprobe.physics.zones import Convection, Immersed, Zone
from thermoprobe.probes.environment import WettedBody
from thermoprobe.probes.scenario import Boundary, Scenario
from thermoprobe.probes.sources import mean_irradiation

StreamAt = Callable[[Real], Stream]


def boundary_in(scenario: Scenario, stream: Stream, stream_at: StreamAt) -> Boundary:
    """The boundary when the stream at each z is `stream_at(z)`."""
    environment = scenario.environment
    emissivity = {zone: scenario.materials[p].emissivity for zone, p in scenario.zone_parts.items()}
    wetted: dict[str, Convection] = {}
    by_film: dict[int, Immersed] = {}
    for name, film in environment.films.items():
        if id(film) not in by_film:
            by_film[id(film)] = _immersed(scenario, name, film, stream_at)
        wetted[name] = by_film[id(film)]
    if periphery := environment.periphery:
        stem = _immersed(scenario, "front", periphery.front, stream_at)
        laws = round_the_stem(stem, periphery)
        if {"front", "rear"} <= emissivity.keys():
            emissivity.setdefault("wetted", emissivity["front"])
        # A face of a name of the user's has the stem's mean law.
        others = [name for name in emissivity if name not in (*wetted, *environment.sinks)]
        wetted |= {name: laws.get(name, laws["wetted"]) for name in others}
    radiant, clear = (
        radiant_temperature(scenario, stream),
        scenario.transparency(stream.total_temperature),
    )
    zones = {
        name: Zone(
            convection,
            emissivity[name].scaled(clear),
            radiant,
            rms=environment.rms,
            needs_stream=True,
        )
        for name, convection in wetted.items()
    }
    for name, sink in environment.sinks.items():
        surface = emissivity[name] if name == "dry" else Curve.constant(0.0)
        zones[name] = Zone(sink, surface, sink.temperature, wetted=False)
    return Boundary(stream, zones, clear, stream_at=stream_at)


def radiant_temperature(scenario: Scenario, stream: Stream) -> Real:
    """The one wall that stands for the real walls, the sources and the gas before them."""
    environment = scenario.environment
    wall = environment.wall_temperature
    if not environment.sources:
        if wall is None or isinstance(wall, str):
            return stream.total_temperature
        if environment.beam_length is None and not np.any(environment.gas_emissivity):
            return metal_at(wall, stream.total_temperature)
    return (np.maximum(mean_irradiation(scenario, stream), 0.0) / STEFAN_BOLTZMANN) ** 0.25


def recovery_body(
    bodies: Mapping[str, WettedBody], zone: str
) -> Literal["sheath", "wire", "sphere"]:
    if zone == "front" or not bodies:
        return "sheath"
    # Measured values for wires are for the junction as a whole, its bead included.
    return "wire" if any(body.shape == "cylinder" for body in bodies.values()) else "sphere"


def _immersed(
    scenario: Scenario, zone: str, film: ConvectionModel, stream_at: StreamAt
) -> Immersed:
    body = scenario.probe.bodies.get(zone)

    def size_at(z: Real) -> Real:
        size = scenario.probe.diameter_at(z) if body is None else body.size
        if size is None and film.given is None:
            key = "probe.diameter" if body is None else "probe.bead_diameter"
            raise invalid(key, "the correlation needs it. Add it, or give convection.h.")
        return np.nan if size is None else size

    return Immersed(film, stream_at, size_at, lambda stream: scenario.recovery_factor(stream, zone))
