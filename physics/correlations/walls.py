"""Forced convection to a shield's walls: a plate outside, a duct inside."""

import numpy as np

from thermoprobe.core.arrays import Real, anywhere
from thermoprobe.physics.correlations.papers import IN_HT, SHIELDED
from thermoprobe.physics.correlations.record import GASES, SUBSONIC, Correlation, Groups
from thermoprobe.physics.correlations.smooth import ramp

TRANSITION = (2300.0, 4000.0)


def flat_plate(g: Groups) -> Real:
    """0.664 Re^0.5 Pr^(1/3)"""
    return 0.664 * np.sqrt(g.reynolds) * np.cbrt(g.prandtl)


def shielded_plate(g: Groups) -> Real:
    """0.33 Re^0.5 Pr^0.33, as printed: the local value, half of the mean"""
    return 0.33 * np.sqrt(g.reynolds) * g.prandtl**0.33


def baehr_stephan(g: Groups) -> Real:
    """the mean over a laminar entry, 3.657 when fully developed"""
    # The floor stands for fully developed flow, which the formula reaches only as a limit.
    graetz = np.maximum(g.peclet / g.length_ratio, 1e-12)
    thermal = 3.657 / np.tanh(2.264 * graetz ** (-1 / 3) + 1.7 * graetz ** (-2 / 3))
    thermal += 0.0499 * graetz * np.tanh(1 / graetz)
    return thermal / np.tanh(2.432 * (g.prandtl / graetz) ** (1 / 6))


def duct(g: Groups) -> Real:
    """baehr-stephan, passing from Re 2300 to 4000 into the larger of it and Gnielinski's law"""
    return _into_turbulence(baehr_stephan(g), g)


def gap(g: Groups) -> Real:
    """(7.541³ + 1.841³ Gz + (2/(1 + 22 Pr))^0.5 Gz^1.5)^(1/3), then turbulent as the duct"""
    graetz = g.peclet / g.length_ratio
    cubed = 7.541**3 + 1.841**3 * graetz + np.sqrt(2 / (1 + 22 * g.prandtl)) * graetz**1.5
    return _into_turbulence(np.cbrt(cubed), g)


def _into_turbulence(laminar: Real, g: Groups) -> Real:
    if not anywhere(g.reynolds > TRANSITION[0]):
        return laminar
    larger = (laminar**10 + _gnielinski(g) ** 10) ** 0.1
    return laminar + ramp(g.reynolds, *TRANSITION) * (larger - laminar)


def _gnielinski(g: Groups) -> Real:
    reynolds = np.maximum(g.reynolds, TRANSITION[0])
    friction = (0.79 * np.log(reynolds) - 1.64) ** -2 / 8
    developed = friction * (reynolds - 1000) * g.prandtl
    developed = developed / (1 + 12.7 * np.sqrt(friction) * (g.prandtl ** (2 / 3) - 1))
    return developed * (1 + g.length_ratio ** (-2 / 3))


RECORDS = (
    Correlation(
        name="flat-plate",
        shape="plate",
        nusselt=flat_plate,
        reference="film",
        ranges={"reynolds": (0, 5e5), "prandtl": (0.6, float("inf")), "mach": SUBSONIC},
        scatter=0.15,
        source=f"The mean over a laminar plate: Baehr and Stephan, Heat and Mass Transfer, {IN_HT}",
    ),
    Correlation(
        name="shielded-plate",
        shape="plate",
        nusselt=shielded_plate,
        reference="fluid",
        ranges={"reynolds": (0, 5e5), "prandtl": GASES, "mach": SUBSONIC},
        scatter=0.5,
        source=SHIELDED,
    ),
    Correlation(
        name="baehr-stephan",
        shape="duct",
        nusselt=baehr_stephan,
        reference="fluid",
        ranges={"reynolds": (0, 2300), "mach": SUBSONIC},
        scatter=0.1,
        source=f"Baehr and Stephan, Heat and Mass Transfer, {IN_HT}",
    ),
    Correlation(
        name="duct",
        shape="duct",
        nusselt=duct,
        reference="fluid",
        ranges={"reynolds": (0, 5e6), "prandtl": (0.5, 2000), "mach": SUBSONIC},
        scatter=0.15,
        source=f"Baehr and Stephan (laminar entry) joined to Gnielinski (1976), both {IN_HT}",
    ),
    Correlation(
        name="gap",
        shape="duct",
        nusselt=gap,
        reference="fluid",
        ranges={"reynolds": (0, 5e6), "prandtl": (0.5, 2000), "mach": SUBSONIC},
        scatter=0.15,
        source="A narrow gap heated from both walls: VDI-Wärmeatlas (2002), Gb 7, as given in the "
        f"Modelica Standard Library, joined to Gnielinski (1976), {IN_HT}",
    ),
)
