"""Materials made from others: changed by the user, welded, or with radiation across a gap."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from thermoprobe.core.arrays import Real
from thermoprobe.core.constants import HOTTEST, STEFAN_BOLTZMANN
from thermoprobe.core.curve import Curve, added
from thermoprobe.core.last import Last
from thermoprobe.physics.materials.material import Material, Origin

WELDED = "the mean of both wires"
_KNOTS = np.linspace(0.0, HOTTEST, 501)
_RADIATIVE_CONDUCTANCE = Curve.through(list(_KNOTS), list(4 * STEFAN_BOLTZMANN * _KNOTS**3))
_last_weld = Last()


def welded(first: Material, second: Material) -> Material:
    """The library's materials are the same objects in every run, so the last weld is kept."""
    with_first = _last_weld(first, lambda _: Last())
    return with_first(second, partial(_weld, first))


def _weld(first: Material, second: Material) -> Material:
    def mean(name: str) -> Curve:
        return added(getattr(first, name), getattr(second, name)).scaled(0.5)

    density = (first.density + second.density) / 2
    return Material(
        name=WELDED,
        conductivity=mean("conductivity"),
        specific_heat=mean("heat_capacity").scaled(1 / density),
        density=density,
        emissivity=mean("emissivity"),
        origins=first.origins,
        highest_temperature=min(first.highest_temperature, second.highest_temperature),
        catalytic=first.catalytic or second.catalytic,
    )


def side_by_side(wires: Material, matrix: Material, share: Real) -> Material:
    """Wires that take a share of a cross-section, with the matrix between them, as one solid."""

    def mixed(name: str) -> Curve:
        return added(getattr(wires, name).scaled(share), getattr(matrix, name).scaled(1 - share))

    density = share * wires.density + (1 - share) * matrix.density
    specific_heat = mixed("heat_capacity").scaled(1 / density)
    return replace(
        wires, conductivity=mixed("conductivity"), specific_heat=specific_heat, density=density
    )


def unnamed(material: Material) -> Material:
    """The start for a material of the user's own: no limit or strength of this one holds for it."""
    thermal = ("conductivity", "specific_heat", "density", "emissivity")
    return replace(
        material,
        name="the given material",
        origins={name: origin for name, origin in material.origins.items() if name in thermal},
        highest_temperature=np.inf,
        transparent=False,
        elastic_modulus=None,
        allowable_stress=None,
        fatigue_class=None,
    )


def with_property(material: Material, name: str, given: Any) -> Material:
    """The material with a constant or a table of the user's in place of one property."""
    origins = {other: origin for other, origin in material.origins.items() if other != name}
    if isinstance(given, Curve):
        if not given.is_constant:
            origins[name] = Origin("", given.temperatures[0], given.temperatures[-1])
    elif name not in ("density", "fatigue_class"):
        given = Curve.constant(given)
    return replace(material, origins=origins, **{name: given})


def radiating_across(filling: Material, inner: Real, outer: Real, emissivity: Real) -> Material:
    """The filling of an annular gap between two diameters, with radiation added to its k.

    The integral of 4σT³ between the two faces is σ(T₁⁴ − T₂⁴), so this is exact across the gap.
    """
    if not filling.transparent:
        return filling
    exchange = emissivity / (1 + inner / outer * (1 - emissivity))
    width = inner / 2 * np.log(outer / inner)
    radiative = _RADIATIVE_CONDUCTANCE.scaled(exchange * width)
    return replace(filling, conductivity=added(filling.conductivity, radiative))
