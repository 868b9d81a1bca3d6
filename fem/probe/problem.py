"""A probe posed as a conduction problem on one mesh."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial

import numpy as np

from thermoprobe.core.arrays import Array, Real
from thermoprobe.core.curve import Curve
from thermoprobe.fem.equations import Equations
from thermoprobe.fem.probe.gas import passings
from thermoprobe.fem.probe.meshes import Discretisation
from thermoprobe.fem.probe.radiation import Irradiation
from thermoprobe.fem.probe.zones import ZoneState, symmetry_planes, within_reach
from thermoprobe.fem.problem import Held, Problem, Property, Solid, Source, Surface
from thermoprobe.fem.quadrature import Quadrature
from thermoprobe.physics.cooling import Cooled, metal_at
from thermoprobe.physics.zones import Zone
from thermoprobe.probes.scenario import Boundary, Scenario

SELF_HEATING = "self_heating"


class ProbeProblem:
    """`boundary_at` gives the boundary for the problem's parameter.

    In a transient the parameter is the time, and by default the fluid's total temperature.
    """

    def __init__(
        self,
        scenario: Scenario,
        discretisation: Discretisation,
        boundary_at: Callable[[float], Boundary] | None = None,
    ) -> None:
        self.scenario, self.discretisation = scenario, discretisation
        self.mesh = discretisation.probe.mesh
        for overlay in scenario.overlays:
            for plane in symmetry_planes(self.mesh):
                overlay.require_symmetry(plane.normal, plane.offset)
        self.boundary = boundary_at or lru_cache(maxsize=4)(scenario.boundary_at)
        self.irradiation = Irradiation(discretisation)
        self.equations = Equations(self._general_problem(), discretisation.space)

    def reading(self, field: Array) -> float:
        return float(self.discretisation.weights @ field)

    def zones(self, parameter: float) -> Iterator[tuple[str, Zone, Quadrature]]:
        zones = self.boundary(parameter).zones
        for name, (where, _) in self.discretisation.zones.items():
            yield name, zones[name], where

    def exchanges(self, field: Array, parameter: float) -> Iterator[ZoneState]:
        boundary = self.boundary(parameter)
        falling = self.irradiation.on_zones(boundary, field)
        warmings = [gas.warming() for gas in passings(self.discretisation, boundary, field)]
        for name, (where, at) in self.discretisation.zones.items():
            zone = boundary.zones[name]
            h, driving = zone.convection(within_reach(where.at(field)), at)
            driving = driving + sum(warming.get(name, 0.0) for warming in warmings)
            yield ZoneState(name, zone, where, h, driving, falling[name])

    def _general_problem(self) -> Problem:
        # The laws must not refer to `self`, or its memory would wait for the garbage collector.
        scenario, mesh, boundary = self.scenario, self.mesh, self.boundary
        discretisation, irradiation = self.discretisation, self.irradiation
        cells, volume = discretisation.probe.sensor_cells, discretisation.sensor_volume

        def loss(name: str, surface: Array, position: Array, parameter: float) -> Real:
            zone, at = boundary(parameter).zones[name], discretisation.zones[name].at
            h, driving = zone.convection(within_reach(surface), at)
            return h * (surface - driving) + zone.radiation(within_reach(surface), at)[0]

        def from_afar(field: Array, parameter: float) -> dict[str, Real]:
            gains = irradiation.gains(boundary(parameter), field)
            for passing in passings(discretisation, boundary(parameter), field):
                for name, gain in passing.gains().items():
                    gains[name] = gains.get(name, 0.0) + gain
            return gains

        def heating(temperature: Array, position: Array, parameter: float) -> Real:
            return scenario.self_heating(temperature) / volume

        sources = []
        if scenario.probe.measuring_current is not None:
            assert cells is not None
            sources.append(Source(SELF_HEATING, cells, heating))
        faces = scenario.probe.held_faces(scenario.environment).items()

        def cooled(metal: Cooled, parameter: float) -> Real:
            return metal_at(metal, boundary(parameter).stream.total_temperature)

        held = [
            Held(
                name,
                np.unique(mesh.faces[name]),
                partial(cooled, at) if isinstance(at, Cooled) else at,
            )
            for name, at in faces
            if name in mesh.faces
        ]
        materials = {part: scenario.materials[part] for part in mesh.regions}
        solids = {
            part: Solid(_law(m.conductivity), _law(m.heat_capacity))
            for part, m in materials.items()
        }
        surfaces = [
            Surface(name, mesh.faces[name], partial(loss, name)) for name in discretisation.zones
        ]
        contacts = scenario.contacts
        return Problem(mesh, solids, surfaces, sources, held, contacts, couplings=[from_afar])


def _law(curve: Curve) -> Property:
    """A constant need not be looked up at every quadrature point."""
    return float(curve(0.0)) if curve.is_constant else curve
