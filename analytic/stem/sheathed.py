"""What is inside a sheathed probe: the insulator, both wires as one layer, and the junction."""

from dataclasses import replace
from functools import partial

import numpy as np

from thermoprobe.analytic.network.probe import ProbeNetwork, network_solver
from thermoprobe.analytic.network.ranges import review_inner_lag
from thermoprobe.analytic.network.rod import Rod, graded
from thermoprobe.analytic.network.steady import Steady
from thermoprobe.analytic.network.terms import Sensor, Surface
from thermoprobe.analytic.stem.element import add_cemented, add_element, element_edges
from thermoprobe.analytic.stem.ranges import (
    MOST_BIOT_FLAT,
    MOST_BIOT_SHAPED,
    review_lag,
    review_leads,
)
from thermoprobe.analytic.stem.tube import Ring, Tube, annulus, flat_equivalent
from thermoprobe.core.arrays import Indices, Real, disc_area
from thermoprobe.core.curve import Curve
from thermoprobe.core.errors import for_all, invalid
from thermoprobe.core.notes import Notes
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.stem.element import Element
from thermoprobe.probes.stem.shape import nose_length
from thermoprobe.probes.stem.sheathed import Bead, Sheathed

# A contact resistance is a layer of this share of the bore.
_CONTACT_LAYER = 1e-4
# As a share of the bore.
_TIGHT_BEAD = 0.75
_LEGS = ("positive", "negative")


def _build(scenario: Scenario, typical: Real) -> ProbeNetwork:
    probe = scenario.probe
    assert isinstance(probe, Sheathed)
    tube, sensor, wires = layers_of(scenario, probe)
    network = tube.finished(sensor, {"wires": wires}, partial(review_sheathed_lag, tube, probe))
    if probe.element_conductance is None:
        return network
    return replace(network, review_error=partial(review_leads, scenario, probe.stem))


def layers_of(
    scenario: Scenario, probe: Sheathed, zone: str = "wetted"
) -> tuple[Tube, Sensor, Indices]:
    """The filled tube with its wetted surface in `zone`, the sensor, and the wires' layer."""
    stem, is_exposed = probe.stem, probe.junction == "exposed"
    start = stem.tip_thickness if is_exposed else flat_equivalent(stem, stem.nose_length)
    bore_nose = nose_length(stem.tip, stem.bore, stem.cone_angle)
    floor = stem.tip_thickness + flat_equivalent(stem, bore_nose)
    floor = start if is_exposed else np.maximum(floor, start + stem.tip_thickness / 5)
    contact = _contact(scenario, probe)
    contact_layer = 0.0 if contact is None else _CONTACT_LAYER * stem.bore
    powder = floor if is_exposed else floor + contact_layer
    bead = None if is_exposed else probe.bead
    bead_start, bead_end = (floor, floor) if bead is None else _as_cylinder(bead, powder, stem.bore)
    planes = [floor, powder, bead_start, bead_end, bead_end + stem.bore / 4, bead_end + stem.bore]
    size = 0.0 if bead is None else bead.diameter
    element = Element(size, bead_start, bead_end - bead_start, probe.element_conductance)
    if element.conductance is not None:
        planes.append(element_edges(element))
    tube = Tube(scenario, stem, start, planes, zone)
    rod = tube.rod
    in_tip, in_bore = rod.between(-1.0, floor), rod.between(floor, np.inf)

    rim, core = tube.bore, stem.bore
    if probe.gap is not None or contact is not None:
        if contact is not None:
            thin = Curve.constant(contact * contact_layer)
            tube.materials["gap"] = replace(tube.materials["insulator"], conductivity=thin)
        rim = tube.new_layer()
        core = stem.bore - 2 * (contact_layer if probe.gap is None else probe.gap)
        gap = annulus(stem.bore, core)
        tube.fill("sheath", in_tip, tube.bore, rim, gap)
        tube.fill("gap", in_bore, tube.bore, rim, gap)
        tube.expose_face(rim, gap.outer_area + gap.inner_area)

    wires = tube.new_layer()
    round_wires = _round_both_wires(core, probe.wire_diameter, probe.wire_pitch)
    wire_area = disc_area(probe.wire_diameter)
    whole = replace(round_wires, inner_area=round_wires.inner_area + 2 * wire_area)
    tube.expose_face(rim, whole.outer_area)
    tube.expose_face(wires, (round_wires if is_exposed else whole).inner_area)
    tube.fill("sheath", in_tip, rim, wires, whole)
    if contact is not None:
        tube.fill("gap", rod.between(floor, powder), rim, wires, whole)
    behind = rod.between(np.maximum(bead_end, powder), np.inf)
    if bead is not None:
        beside = rod.between(bead_start, bead_end)
        tube.fill("insulator", rod.between(powder, bead_start), rim, wires, whole)
        tube.fill("insulator", beside, rim, wires, annulus(core, bead.diameter))
    if element.conductance is not None:
        # The rod that has the wires' resistance to the sheath.
        bundle = core * np.exp(-2 * np.pi / round_wires.shape)
        sensor, wires = add_cemented(tube, rim, wires, element, core, bundle)
        between = np.maximum(disc_area(np.minimum(bundle, size)) - 2 * wire_area, 0.0)
        tube.run_along("insulator", wires, behind * between)
    else:
        tube.fill("insulator", behind, rim, wires, round_wires)
        if is_exposed:
            sensor = _expose_junction(tube, probe, wires)
        elif bead is None:
            sensor = tube.sensor(wires, rod.at(floor))
        else:
            sensor = add_element(tube, wires, element, "bead")
    for leg in _LEGS:
        tube.run_along(leg, wires, rod.between(bead_end, np.inf) * wire_area)
    return tube, sensor, wires


def _contact(scenario: Scenario, probe: Sheathed) -> Real | None:
    """The conductance between sheath and insulator, which is the one that layers can carry."""
    for pair, conductance in scenario.contacts.items():
        if len(scenario.contacts) == 1 and {*pair} == {"sheath", "insulator"} and probe.gap is None:
            return conductance
        raise invalid(
            "contact.1.between",
            "the 1d model takes one contact, between sheath and insulator, "
            "and none beside probe.gap. Use --model 3d.",
        )
    return None


def _as_cylinder(bead: Bead, floor: Real, bore: Real) -> tuple[Real, Real]:
    """The ends of a cylinder with the bead's diameter and volume, clear of the bore's flat end."""
    length = 2 / 3 * bead.diameter if bead.length is None else bead.length
    start = np.maximum(bead.centre - length / 2, floor + bore / 100)
    return start, start + length


def _round_both_wires(core: Real, wire: Real, pitch: Real) -> Ring:
    """By the method of images, for two line sources in a cylinder."""
    shape = 4 * np.pi / np.log((core**4 - pitch**4) / (2 * pitch * wire * core**2))
    within = np.maximum(shape * (core**2 - pitch**2 - wire**2) / 16, 2.2 * disc_area(wire))
    return Ring(shape, disc_area(core) - within, within - 2 * disc_area(wire))


def _expose_junction(tube: Tube, probe: Sheathed, wires: Indices) -> Sensor:
    """The bead, and each bare wire from it to the insulator."""
    assert probe.bead is not None
    network, wire, size = tube.network, probe.wire_diameter, probe.bead.diameter
    bead = network.new_nodes(1)
    emerges = probe.bead.centre + np.sqrt(size**2 - probe.wire_pitch**2) / 2
    rod = Rod(graded(emerges, tube.start, 6, 2 * wire, both_ends=True))
    for leg in _LEGS:
        nodes = np.r_[bead, network.new_nodes(rod.count - 2), wires[0]]
        material = tube.materials[leg]
        network.terms.append(rod.links(nodes, disc_area(wire), material.conductivity))
        network.terms.append(Surface(nodes, rod.lumped(np.pi * wire), leg, rod.z))
        network.add_mass(nodes, rod.lumped(disc_area(wire)), leg, material)
    network.terms.append(Surface(bead, np.pi * size**2 - 2 * disc_area(wire), "bead"))
    network.add_mass(bead, np.pi / 6 * size**3, "bead", tube.materials["bead"])
    return Sensor(bead)


def review_sheathed_lag(tube: Tube, probe: Sheathed, steady: Steady, notes: Notes) -> None:
    scenario, key, most, bead = tube.scenario, "", np.inf, probe.bead
    if probe.stem.tip != "flat":
        key, most = "probe.tip", MOST_BIOT_SHAPED
    elif bead is None:
        key, most = "probe.junction", MOST_BIOT_FLAT
    elif probe.junction == "ungrounded" and for_all(bead.diameter > _TIGHT_BEAD * probe.stem.bore):
        key, most = "probe.bead_diameter", MOST_BIOT_SHAPED
    review_lag(scenario, probe.stem, steady, key, most, notes, tube.zone)
    if bead and probe.junction == "exposed":
        review_inner_lag(scenario, steady, "bead", bead.diameter, None, notes)


SOLVER = network_solver(_build)
