"""A bare junction in a network: two unlike legs, and a bead at one temperature."""

import numpy as np

from thermoprobe.analytic.bare.facing import FacingSurface
from thermoprobe.analytic.network.ranges import SMALL_CONDUCTION, doubt, review_inner_lag
from thermoprobe.analytic.network.rod import Rod, graded
from thermoprobe.analytic.network.steady import Steady
from thermoprobe.analytic.network.terms import Held, Network, Surface
from thermoprobe.core.arrays import Array, Indices, Real, disc_area
from thermoprobe.core.constants import STEFAN_BOLTZMANN
from thermoprobe.core.notes import MODEL_RANGE, Notes
from thermoprobe.core.solution import Budget
from thermoprobe.physics.cooling import MetalTemperature
from thermoprobe.probes.bare import Bare
from thermoprobe.probes.scenario import Boundary, Scenario

# A leg's elements, toward the junction and toward the support.
_NEAR, _FAR = 5, 3
# In decay lengths: nothing further along a leg reaches the junction.
_ENDLESS = 16.0
# Heat that crowds from a bead into a leg meets the resistance of π/8 diameters more of leg.
_SHORTEST_LEG = 20.0
# Of the coating: its resistance over that of the surface.
_MOST_COATING_BIOT = 0.04
Lines = dict[str, tuple[Array, Indices]]


def add_junction(
    network: Network,
    scenario: Scenario,
    probe: Bare,
    boundary: Boundary,
    typical: Real,
    own_rod: Rod | None = None,
) -> tuple[Indices, Lines]:
    """Returns the junction's node, and each leg's positions and nodes."""
    junction, lines = network.new_nodes(1), {}
    if probe.bead_diameter is not None:
        _add_bead(network, scenario, probe, probe.bead_diameter, junction)
    if (wire := probe.wire_diameter) is not None:
        outside = probe.coated(wire)
        decays = {} if own_rod else decay_lengths(scenario, probe, boundary, typical)
        for leg, side in (("positive", -1), ("negative", 1)):
            rod = own_rod or _leg_rod(scenario, probe, decays[leg])
            nodes = np.append(junction, network.new_nodes(rod.count - 1))
            lengths = rod.lumped()
            surface = Surface(nodes, lengths * (np.pi * outside), leg, rod.z)
            if (legs := probe.legs) is not None:
                surface = FacingSurface(**vars(surface), view=legs.view(legs.start + rod.z))
            network.terms.append(surface)
            areas = {leg: disc_area(wire), "coating": np.pi / 4 * (outside**2 - wire**2)}
            for part in sorted(areas.keys() & set(probe.parts)):
                material = scenario.materials[part]
                network.terms.append(rod.links(nodes, areas[part], material.conductivity))
                network.add_mass(nodes, lengths * areas[part], part, material)
            if (base := support_temperature(scenario, probe)) is not None:
                network.terms.append(Held(nodes[-1:], base))
            lines[leg] = side * _with_middle(probe, rod.z), nodes
    return junction, lines


def _add_bead(network: Network, scenario: Scenario, probe: Bare, size: Real, node: Indices) -> None:
    outside, wire = probe.coated(size), probe.wire_diameter
    covered = 0.0 if wire is None else np.pi / 2 * probe.coated(wire) ** 2
    network.terms.append(Surface(node, np.pi * outside**2 - covered, "bead"))
    volumes = {"bead": np.pi / 6 * size**3, "coating": np.pi / 6 * (outside**3 - size**3)}
    for part in volumes.keys() & set(probe.parts):
        network.add_mass(node, volumes[part], part, scenario.materials[part])


def support_temperature(scenario: Scenario, probe: Bare) -> MetalTemperature | None:
    """The temperature at which the legs' ends are held; None if they are endless or insulated."""
    return None if probe.wire_length is None else scenario.environment.base_temperature


def decay_lengths(
    scenario: Scenario, probe: Bare, boundary: Boundary, typical: Real
) -> dict[str, Real]:
    """Of each leg: over this length a disturbance of its temperature falls to 1/e."""
    wire, film = probe.wire_diameter, None
    lengths: dict[str, Real] = {}
    assert wire is not None
    outside, materials = probe.coated(wire), scenario.materials
    for leg in ("positive", "negative"):
        if (zone := boundary.zones[leg]).convection is not film:
            film, h = zone.convection, zone.convection(typical)[0]
        cooling = np.maximum(h + zone.radiation(typical)[1], 1e-3)
        along = materials[leg].conductivity(typical) * wire**2
        if "coating" in probe.parts:
            along = along + materials["coating"].conductivity(typical) * (outside**2 - wire**2)
        lengths[leg] = np.sqrt(along / (4 * outside * cooling))
    return lengths


def _leg_rod(scenario: Scenario, probe: Bare, decay: Real) -> Rod:
    """A long leg's middle is left out: it changes nothing, and coarse elements there would pass
    on some of the support's cold."""
    length = np.minimum(
        _ENDLESS * decay, np.inf if probe.wire_length is None else probe.wire_length
    )
    if support_temperature(scenario, probe) is None:
        return Rod(graded(0.0, length, _NEAR + _FAR, decay))
    near_part = graded(0.0, 0.6 * length, _NEAR, decay)
    far_part = length - graded(0.0, 0.4 * length, _FAR, decay)[::-1]
    return Rod(np.vstack([near_part, far_part[1:]]))


def _with_middle(probe: Bare, z: Array) -> Array:
    """The true positions of a leg's nodes."""
    if probe.wire_length is None:
        return z
    return np.asarray(z + (z > z[2 * _NEAR]) * (probe.wire_length - z[-1]))


def review_junction_lag(scenario: Scenario, probe: Bare, steady: Steady, notes: Notes) -> None:
    size = probe.wire_diameter if probe.bead_diameter is None else probe.bead_diameter
    assert size is not None
    review_inner_lag(scenario, steady, probe.sensor_zone, size, probe.coating_thickness, notes)


def review_junction_error(
    scenario: Scenario, probe: Bare, steady: Steady, budget: Budget, notes: Notes
) -> None:
    """A lone sphere is at one temperature in the steady state. Heat that legs carry is not."""
    if (wire := probe.wire_diameter) is None:
        return
    if probe.wire_length is not None and probe.bead_diameter is not None:
        length = probe.wire_length / wire
        matters = (np.abs(budget.conduction) > SMALL_CONDUCTION) & (length < _SHORTEST_LEG)
        message = doubt("Each leg is only {length:.2g} diameters long", "conduction error")
        notes.warn(matters, MODEL_RANGE, "probe.wire_length", message, length=length)
    if probe.coating_thickness is not None:
        reading, coating = steady.reading, scenario.materials["coating"]
        h = steady.boundary.zones["positive"].convection(reading)[0]
        h = h + 4 * STEFAN_BOLTZMANN * coating.emissivity(reading) * reading**3
        biot = h * probe.coating_thickness / coating.conductivity(reading)
        matters = np.abs(budget.radiation) + np.abs(budget.conduction) > SMALL_CONDUCTION
        message = doubt("At a Biot number of {biot:.2g} the coating insulates the metal", "error")
        notes.warn(
            matters & (biot > _MOST_COATING_BIOT),
            MODEL_RANGE,
            "probe.coating_thickness",
            message,
            biot=biot,
        )
