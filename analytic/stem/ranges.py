"""Warns of the stems that the 1D model does not suit, and the 3D model does."""

import numpy as np

from thermoprobe.analytic.network.ranges import SMALL_CONDUCTION, doubt
from thermoprobe.analytic.network.steady import Steady, plain
from thermoprobe.core.arrays import Real, Truth, disc_area
from thermoprobe.core.notes import MODEL_RANGE, Notes
from thermoprobe.core.solution import Budget
from thermoprobe.physics.view_factors import bead_view
from thermoprobe.physics.zones import Position
from thermoprobe.probes.scenario import Scenario
from thermoprobe.probes.stem.shape import Stem

# `benchmarks/fast_against_3d.py` shows how far the models part within these limits, and beyond.
_SHORTEST_STEM = 3.0
# The difference between front and rear, as a multiple of the error.
_MOST_ACROSS = 0.6
_SIDES = {"front": Position(x=-1.0), "rear": Position(x=1.0)}
# In K: a third of the tolerance of a Pt100 of class A.
_SMALL_FOR_RTD = 0.05
_SHARPEST_CONE = np.radians(59.9)
# The wall's Biot number, up to which a shaped tip or a flat one may be simplified.
MOST_BIOT_SHAPED, MOST_BIOT_FLAT = 0.02, 0.1
# The estimated miss as a share of the error. An error under `_LEAST_ERROR` K counts as that much.
_MOST_EXPOSED_MISS, _LEAST_ERROR = 0.04, 5.0
# The share of the junction's view in which bead and wires see each other, as 3D solves suggest.
_BEAD_TO_WIRES = 0.015


def review_error(
    scenario: Scenario, stem: Stem, steady: Steady, budget: Budget, notes: Notes
) -> None:
    review_conduction(scenario, stem, budget, notes)
    if "probe.exposed_length" in scenario.values:
        _review_exposed(scenario, steady, budget, notes)
    zones, reading = steady.boundary.zones, plain(steady.reading)
    sides = (zones[name].convection(reading, at) for name, at in _SIDES.items())
    (h_front, front), (h_rear, rear) = sides
    biot = (
        (h_front + h_rear)
        / 2
        * stem.diameter**2
        / (4 * stem.wall)
        / scenario.materials["sheath"].conductivity(reading)
    )
    across = np.abs(front - rear) * biot / (1 + biot)
    message = doubt("The front is about {across:.0f} K warmer than the rear", "error")
    matters = across > np.maximum(
        _MOST_ACROSS * np.abs(reading - steady.total), 20 * SMALL_CONDUCTION
    )
    notes.warn(matters, MODEL_RANGE, "convection.periphery", message, across=across)


def review_conduction(scenario: Scenario, stem: Stem, budget: Budget, notes: Notes) -> None:
    matters = np.abs(budget.conduction) > SMALL_CONDUCTION
    _review_stem(scenario, stem, matters, "conduction error", notes)


def review_leads(
    scenario: Scenario, stem: Stem, steady: Steady, budget: Budget, notes: Notes
) -> None:
    """Where the film holds the sheath at the fluid's temperature, a Pt100 loses its heat along
    the leads, whose way into the element the layers simplify."""
    review_error(scenario, stem, steady, budget, notes)
    h = steady.boundary.zones["wetted"].convection(steady.reading)[0]
    biot = h * stem.wall / scenario.materials["sheath"].conductivity(steady.reading)
    notes.warn(
        (biot > MOST_BIOT_SHAPED) & (np.abs(budget.conduction) > _SMALL_FOR_RTD),
        MODEL_RANGE,
        "probe.leads",
        "The leads carry the Pt100's conduction error, which the 1d model then puts up to a "
        "quarter too high. Check it with --model 3d.",
    )


def review_lag(
    scenario: Scenario,
    stem: Stem,
    steady: Steady,
    key: str,
    most: Real,
    notes: Notes,
    zone: str = "wetted",
) -> None:
    """`key` is what the layers simplify most, and `most` the Biot number up to which they may."""
    _review_stem(scenario, stem, True, "response", notes)
    h = steady.boundary.zones[zone].convection(steady.reading)[0]
    biot = h * stem.wall / scenario.materials["sheath"].conductivity(steady.reading)
    message = doubt("At a Biot number of {biot:.2g} the tip's shape sets the lag", "response")
    notes.warn(biot > most, MODEL_RANGE, key, message, biot=biot)


def _review_exposed(scenario: Scenario, steady: Steady, budget: Budget, notes: Notes) -> None:
    """The model lets the bead and its wires see only the surroundings, and lets heat pass freely
    into and out of the wires. Both overstate the error. The estimates serve the warning alone."""
    miss = _shaded_share(scenario, steady) * np.abs(budget.radiation)
    miss = miss + _constricted_share(scenario, steady) * np.abs(budget.conduction)
    error = np.maximum(np.abs(plain(steady.reading) - steady.total), _LEAST_ERROR)
    notes.warn(
        miss > _MOST_EXPOSED_MISS * error,
        MODEL_RANGE,
        "probe.junction",
        "The 1d model leaves out that an exposed junction's parts shade each other, and that heat "
        "crowds at its wires' ends. Its error may be off by 5 % or more. Check it with --model 3d.",
    )


def _shaded_share(scenario: Scenario, steady: Steady) -> Real:
    """The share of an exposed junction's radiation that the probe's own parts absorb."""
    sizes = scenario.values
    ratio = sizes["probe.wire_pitch"] / sizes["probe.wire_diameter"]
    # By Hottel's crossed strings. The wires count as half of the junction's surface.
    other_wire = (np.arcsin(1 / ratio) + np.sqrt(ratio**2 - 1) - ratio) / np.pi
    distance = sizes["probe.exposed_length"] - sizes["probe.bead_diameter"] / 2
    view = other_wire / 2 + _BEAD_TO_WIRES + bead_view(sizes["probe.diameter"] / 2, distance)
    return view * steady.boundary.zones["bead"].emissivity(plain(steady.reading))


def _constricted_share(scenario: Scenario, steady: Steady) -> Real:
    """The share that the wires' ends add to the resistance from the fluid to the insulator.
    Each end resists as π/8 diameters more of wire."""
    sizes, reading = scenario.values, plain(steady.reading)
    wire, bead = sizes["probe.wire_diameter"], sizes["probe.bead_diameter"]
    along = sum(scenario.materials[leg].conductivity(reading) for leg in ("positive", "negative"))
    film = steady.boundary.zones["bead"].convection(reading)[0] * np.pi * bead**2
    length = sizes["probe.exposed_length"] - bead + along * disc_area(wire) / film
    return np.pi / 4 * wire / length


def _review_stem(scenario: Scenario, stem: Stem, matters: Truth, figure: str, notes: Notes) -> None:
    length = (stem.immersion - stem.nose_length) / stem.root_diameter
    notes.warn(
        matters & (length < _SHORTEST_STEM * (1 - 1e-9)),
        MODEL_RANGE,
        # A cable in a shield has no immersion of its own.
        "mounting.immersion" if "mounting.immersion" in scenario.values else "probe.diameter",
        doubt("The wetted stem is only {length:.2g} diameters long", figure),
        length=length,
    )
    if stem.cone_angle is not None:
        notes.warn(
            matters & (stem.cone_angle < _SHARPEST_CONE),
            MODEL_RANGE,
            "probe.cone_angle",
            doubt("The cone is too sharp to be taken for a flat tip", figure),
        )
