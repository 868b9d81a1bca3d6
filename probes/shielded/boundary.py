"""The boundary of a shielded probe, which all of its models are given."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from thermoprobe.core.arrays import Real
from thermoprobe.core.curve import Curve
from thermoprobe.physics.graetz import axis_share
from thermoprobe.physics.zones import Fixed, Zone
from thermoprobe.probes.boundary import radiant_temperature
from thermoprobe.probes.environment import Environment
from thermoprobe.probes.scenario import Boundary, GasPath, Scenario
from thermoprobe.probes.shielded.films import Entrance, Inside, Outside
from thermoprobe.probes.shielded.passages import Passage, passages_of, stream_past
from thermoprobe.probes.shielded.recovery import shortfalls_of
from thermoprobe.probes.shielded.shielding import Shielding
from thermoprobe.probes.shielded.tubes import ShieldedHead

# The zones of the walls of each shield's passage, and of each shield's outside in the stream.
WALLS = ("bore", "annulus")
OUTSIDES = ("shield 1", "shield 2")
# Only a mesh has these: the first shield's outside where the second covers it, what shuts the
# bore, and the far end of each shield where that is held.
CORE, BACK = "annulus core", "back"
BASES = ("shield 1 base", "shield 2 base")
_DARK = Curve.constant(0.0)


@dataclass(frozen=True)
class ShieldedEnvironment(Environment):
    head: ShieldedHead
    shielding: Shielding


@dataclass(frozen=True)
class ShieldedBoundary(Boundary):
    """Positions are those of the mesh, which has the junction's centre at z = 0."""

    passages: tuple[Passage, ...]
    radiant_temperature: Real
    overall_recovery_factor: Real

    def axis_share(self, z: Real) -> Real:
        """How much of the bore's cooling has reached its axis, at z from the inlet."""
        stream, bore = self.passages[0].stream, self.passages[0].hydraulic_diameter
        assert stream.fluid is not None
        static = stream.static_temperature
        gas = stream.fluid.properties(static, stream.pressure, static)
        return axis_share(z / bore, stream.mass_flux * bore / gas.viscosity, gas.prandtl)


def shields_of(scenario: Scenario) -> tuple[ShieldedHead, Shielding]:
    assert isinstance(scenario.environment, ShieldedEnvironment)
    return scenario.environment.head, scenario.environment.shielding


def shield_emissivity(scenario: Scenario, index: int) -> Curve:
    given = shields_of(scenario)[0].shields[index].emissivity
    return given or scenario.materials["shield"].emissivity


def shielded_boundary(scenario: Scenario, total_temperature: Real) -> ShieldedBoundary:
    (probe, shielding), environment = shields_of(scenario), scenario.environment
    stream = scenario.flow.stream(total_temperature)
    passages = passages_of(probe, shielding, stream, environment.angle)
    radiant = radiant_temperature(scenario, stream)
    clear = scenario.transparency(total_temperature)

    short, zones = shortfalls_of(scenario, probe, shielding, stream, passages), {}
    bodies, by_film = probe.junction.bodies, dict[int, Inside]()
    for name, film in sorted(environment.films.items()):
        size = bodies[name].size
        assert size is not None
        emissivity = scenario.materials[scenario.zone_parts[name]].emissivity.scaled(clear)
        convection = Inside(film, stream_past(probe, passages[0], name), size, short.bodies[name])
        convection = by_film.setdefault(id(film), convection)
        zones[name] = Zone(convection, emissivity, radiant, rms=environment.rms)
    driving = stream.total_temperature - short.outside
    for index, (shield, passage) in enumerate(zip(probe.shields, passages, strict=True)):
        film, width = shielding.inner[index], passage.hydraulic_diameter
        entrance = Entrance(-shield.setback, (shield.outer_diameter - shield.inner_diameter) / 2)
        wall = Inside(film, passage.stream, width, short.walls[index], shield.length, entrance)
        sizes = shield.outer_diameter, shield.length
        outside = Outside(
            shielding, stream, shielding.outer_angle(environment.angle), *sizes, driving, entrance
        )
        emissivity = shield_emissivity(scenario, index).scaled(clear)
        zones[WALLS[index]] = Zone(wall, emissivity, radiant)
        zones[OUTSIDES[index]] = Zone(outside, emissivity, radiant)
    inner, still = zones[WALLS[0]].emissivity, Fixed(0.0, stream.total_temperature)
    if len(passages) > 1:
        zones[CORE] = replace(zones[WALLS[1]], emissivity=inner)
    zones[BACK] = Zone(still, inner, radiant, wetted=False)
    zones |= dict.fromkeys(BASES[: len(passages)], Zone(still, _DARK, radiant, wetted=False))
    boundary = ShieldedBoundary(
        stream, zones, clear, passages, radiant, short.overall_recovery_factor
    )
    return replace(boundary, gas_paths=_gas_paths(scenario, boundary))


def _gas_paths(scenario: Scenario, boundary: ShieldedBoundary) -> tuple[GasPath, ...]:
    if boundary.stream.fluid is None:
        return ()
    bore, *others = (passage.inlet_capacity_rate for passage in boundary.passages)
    share = partial(_reaching_junction, scenario, boundary, bore)
    inner = GasPath(bore, WALLS[:1], tuple(sorted(scenario.environment.films)), share)
    return inner, *(GasPath(rate, (WALLS[1], CORE)) for rate in others)


def _reaching_junction(
    scenario: Scenario, boundary: ShieldedBoundary, brought: Real, z: Real
) -> Real:
    """The share of the bore's cooling that the junction meets at the mesh's z.

    In a creeping flow the junction would take more heat than all the gas brings, so there it
    meets the mixed mean, as in the 1D model.
    """
    head, taken = shields_of(scenario)[0], 0.0 * z
    for name, body in head.junction.bodies.items():
        assert body.size is not None
        length = body.size if name == "bead" else np.maximum(z, 0.0)
        h = boundary.zones[name].convection(boundary.stream.total_temperature)[0]
        taken = taken + h * np.pi * body.size * length
    fresh = brought**4 / np.maximum(brought**4 + taken**4, 1e-300)
    return 1 - fresh * (1 - boundary.axis_share(np.maximum(z + head.shields[0].setback, 0.0)))


def network_boundary(scenario: Scenario, total_temperature: Real) -> ShieldedBoundary:
    """For a model that adds the radiation inside itself, and measures z from each inlet."""
    boundary = scenario.usual_boundary(total_temperature, keep=True)
    from_inlets = {
        name: replace(zone, convection=replace(zone.convection, entrance=None))
        for name, zone in boundary.zones.items()
        if isinstance(zone.convection, Inside | Outside) and zone.convection.entrance
    }
    boundary = scenario.overlaid(replace(boundary, zones={**boundary.zones, **from_inlets}))
    assert isinstance(boundary, ShieldedBoundary)
    zones = {
        name: zone if name in OUTSIDES else replace(zone, emissivity=_DARK)
        for name, zone in boundary.zones.items()
        if name not in (CORE, BACK, *BASES)
    }
    return replace(boundary, zones=zones)
