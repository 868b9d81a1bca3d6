"""The four checks of a shank in a flow: frequency, fatigue, steady stress and pressure."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np

from thermoprobe.core.arrays import Real, Truth
from thermoprobe.physics.strength import frequency, shedding, stress
from thermoprobe.physics.strength.cantilever import Cantilever, Crossflow, Metal

SOURCE = (
    "ASME PTC 19.3 TW, Thermowells: its equations and worked examples at second hand, as public "
    "programs give them. The standard itself was not consulted."
)
CHECKS = ("frequency", "fatigue", "steady stress", "pressure")
# The frequency ratios round the in-line resonance, and the highest short of the transverse one.
IN_LINE_BAND = 0.4, 0.6
HIGHEST_RATIO = 0.8
# A fluid is too light to drive the in-line resonance above this Scruton number and below this Re.
_DAMPED_SCRUTON, DAMPED_REYNOLDS = 2.5, 1e5


@dataclass(frozen=True)
class Check:
    """A check passes where its value is below its limit. Both are in SI.

    Attributes:
        name: "frequency", "fatigue", "steady stress" or "pressure".
        value: The ratio of the frequencies, or else the stress or the pressure in Pa.
        limit: What the value must stay below, in the same unit.
        passes: Whether it does.
    """

    name: str
    value: Real
    limit: Real
    passes: Truth


@dataclass(frozen=True)
class Screening:
    # By the names in CHECKS.
    checks: Mapping[str, Check]
    # Every step on the way, by name and in SI.
    figures: Mapping[str, Real]

    @property
    def passes(self) -> Truth:
        return reduce(np.logical_and, (check.passes for check in self.checks.values()))


def screen(shank: Cantilever, metal: Metal, flow: Crossflow) -> Screening:
    figures = _frequencies(shank, metal, flow)
    sections = stress.critical_sections(shank)
    at = {name: _stresses(section, shank, flow, figures) for name, section in sections.items()}
    for place, stresses in at.items():
        figures |= {f"{place}_{name}": value for name, value in stresses.items()}
    figures["wall_rating"] = stress.wall_rating(shank, metal)
    figures["tip_rating"] = stress.tip_rating(shank, metal)

    def worst(name: str) -> Real:
        return reduce(np.maximum, (stresses[name] for stresses in at.values()))

    endurance = stress.fatigue_limit(shank, metal)
    limit = frequency_limit(
        figures["frequency_ratio"],
        (figures["scruton"] > _DAMPED_SCRUTON) & (figures["reynolds"] < DAMPED_REYNOLDS),
        worst("resonance_stress") < endurance,
    )
    pairs = (
        (figures["frequency_ratio"], limit),
        (worst("cyclic_stress"), endurance),
        (worst("steady_stress"), 1.5 * metal.allowable_stress),
        (np.abs(flow.pressure), np.minimum(figures["wall_rating"], figures["tip_rating"])),
    )
    checks = {
        name: Check(name, value, most, np.less(value, most))
        for name, (value, most) in zip(CHECKS, pairs, strict=True)
    }
    return Screening(checks, figures)


def frequency_limit(ratio: Real, is_damped: Truth, bears_resonance: Truth) -> Real:
    """A shank that bears the in-line resonance may pass through it, but not dwell in it.

    Within that band the limit is the band's lower end, so that a ratio passes only below its limit.
    """
    low, high = IN_LINE_BAND
    dwells = np.greater_equal(ratio, low) & np.less_equal(ratio, high)
    return np.where(is_damped | (bears_resonance & ~dwells), HIGHEST_RATIO, low)[()]


def _frequencies(shank: Cantilever, metal: Metal, flow: Crossflow) -> dict[str, Real]:
    tip, kinematic = shank.tip_diameter, flow.viscosity / flow.density
    reynolds = flow.velocity * tip / kinematic
    strouhal = shedding.strouhal_number(reynolds)
    factors = {
        "beam_frequency": frequency.beam_frequency(shank, metal),
        "shape_factor": frequency.shape_factor(shank),
        "fluid_mass_factor": frequency.fluid_mass_factor(flow.density, metal),
        "sensor_mass_factor": frequency.sensor_mass_factor(shank, metal),
    }
    clamped, support = reduce(np.multiply, factors.values()), frequency.support_factor(shank)
    natural, shed = clamped * support, strouhal * flow.velocity / tip
    return {
        "reynolds": reynolds,
        "strouhal": strouhal,
        "scruton": shedding.scruton_number(metal.density, flow.density, shank.bore, tip),
        "shedding_frequency": shed,
        **factors,
        "clamped_frequency": clamped,
        "support_factor": support,
        "natural_frequency": natural,
        "frequency_ratio": shed / natural,
        "resonance_velocity": shedding.speed_at_frequency(natural / 2, tip, kinematic, reynolds),
    }


def _stresses(
    section: stress.CrossSection, shank: Cantilever, flow: Crossflow, figures: Mapping[str, Real]
) -> dict[str, Real]:
    def bending(coefficient: float, velocity: Real) -> Real:
        return section.bending_factor * coefficient * flow.density * velocity**2 / 2

    ratio, steady = figures["frequency_ratio"], bending(stress.STEADY_DRAG, flow.velocity)
    # The drag swings twice for each swing of the lift.
    drag = bending(stress.CYCLIC_DRAG, flow.velocity) * shedding.magnification(2 * ratio)
    lift = bending(stress.LIFT, flow.velocity) * shedding.magnification(ratio)
    resonant = bending(stress.CYCLIC_DRAG, figures["resonance_velocity"])
    return {
        "bending_factor": section.bending_factor,
        "concentration": section.concentration,
        "resonance_stress": section.concentration * resonant * shedding.magnification(1.0),
        "steady_drag_stress": steady,
        "steady_stress": stress.von_mises(steady, flow.pressure, shank.bore, section.diameter),
        "cyclic_drag_stress": drag,
        "lift_stress": lift,
        "cyclic_stress": section.concentration * np.hypot(drag, lift),
    }
