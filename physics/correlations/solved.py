"""The laws of a junction, from the solved flow round a wire, a sphere and a bead on its legs.

Each is a boundary layer's √(Re Pr) times a polynomial that is fitted to a table in data/. Its
variables are bounded, so it stays tame while the law passes into the handbook's beyond the table.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from thermoprobe.core.arrays import Indices, Real, Truth, anywhere
from thermoprobe.core.last import Last
from thermoprobe.physics.correlations import cylinders, natural, spheres
from thermoprobe.physics.correlations.fitted import Polynomial, Terms, solved_table
from thermoprobe.physics.correlations.record import SLOW, Correlation, Groups
from thermoprobe.physics.correlations.smooth import ramp

# Where each table ends, and from where on the handbook's law holds alone. The first two are where
# the wakes begin to shed. Thin legs take their heat from close to a large bead, so that it loses
# less by them than isothermal legs would tell.
_WIRE_REYNOLDS, _SPHERE_REYNOLDS, _DIAMETER_RATIO = (47.0, 150.0), (200.0, 600.0), (8.0, 40.0)
_HIGH_PRANDTL, _LOW_PRANDTL = (14.0, 100.0), (0.5, 0.2)
# The handbooks' Nu at rest, and the Péclet numbers below which each law levels off towards it.
# An endless wire has no such limit, but a real one has ends, and buoyancy.
_WIRE_AT_REST, _SPHERE_AT_REST = 0.3, 2.0
_WIRE_PECLET, _SPHERE_PECLET = 0.016, 2.0
# Assumed: in natural convection, a bead loses its legs' shelter between these Nu of a sphere.
_NATURAL_NUSSELT = (2.0, 12.0)
# Below this D/d, the handbook's bead passes into a piece of wire.
_BARELY_A_BEAD = 1.5
# Most junctions are in air or in flames, so the fits weigh the points at this Pr more.
_AIR, _AIR_WEIGHT = 0.7, 4.0
# The least (Ts − T)/(Ts + T) that counts: a surface at a quarter of the gas's temperature.
_COLDEST = -0.6
_USED = ("reynolds", "prandtl", "density_ratio", "diameter_ratio", "sine", "attack")
# Every h of one bead asks twice for its Nu at rest, at the same D/d.
_last_at_rest = Last()

# The first variable stands for Re. The others are those of Pr and of the temperature ratio.
_SPHERE_TERMS: Terms = {
    (0, 0): (0, 4),
    (1, 0): (0, 3),
    (2, 0): (0, 1),
    (0, 1): (0, 3),
    (0, 2): (0, 1),
}
# A last variable carries the temperature ratio's effect on the wire's whole Nu.
_WIRE_TERMS: Terms = {
    (0, 0, 0): (0, 3),
    (1, 0, 0): (0, 2),
    (2, 0, 0): (0, 1),
    (0, 0, 1): (0, 3),
    (0, 1, 1): (0, 0),
}
# A last variable stands for D/d. At rest, nothing else counts.
_BEAD_TERMS: Terms = {
    (0, 0, 1): (0, 3),
    (0, 0, 2): (0, 3),
    (0, 0, 3): (0, 2),
    (0, 0, 4): (0, 1),
    (1, 0, 1): (1, 3),
    (1, 0, 3): (1, 3),
    (2, 0, 2): (1, 2),
    (0, 1, 1): (1, 2),
    (0, 1, 3): (1, 2),
}


def _across(g: Groups) -> Real:
    """Re of the speed across a wire. Assumed: below 30° it levels off at a quarter."""
    if not anywhere(g.sine != 1):
        return g.reynolds
    return g.reynolds * np.where(g.sine < 0.5, 0.25 + g.sine * g.sine, g.sine)


class _Layer:
    """A laminar layer in crossflow, and the variables of the polynomials."""

    def __init__(self, reynolds: Real, prandtl: Real, density_ratio: Real) -> None:
        self.peclet = reynolds * prandtl
        self.root = np.sqrt(self.peclet)
        # In a gas the second is (Ts − T)/(Ts + T), and in a liquid it is next to nothing.
        self.others = 1 / np.sqrt(prandtl), np.maximum(1 - density_ratio, _COLDEST)

    @classmethod
    def of(cls, g: Groups) -> "_Layer":
        return cls(_across(g), g.prandtl, g.density_ratio)

    def form(self, body: str) -> tuple[float, Real, tuple[Real, ...]]:
        """Nu at rest, what the polynomial multiplies, and its variables."""
        root, peclet = self.root, self.peclet
        if body == "wire":
            # About 1/root, but 0 at rest.
            inverse = root / (peclet + _WIRE_PECLET)
            whole = self.others[1] * (root + 0.5) * inverse
            return _WIRE_AT_REST, peclet * inverse, (root / (root + 1.7), *self.others, whole)
        scale = peclet / np.sqrt(peclet + _SPHERE_PECLET)
        return _SPHERE_AT_REST, scale, (root / (root + 3.5), *self.others)

    def lone(self, body: str) -> Real:
        at_rest, scale, variables = self.form(body)
        return at_rest + scale * _lone_fit(body)(*variables)

    def bead_variables(self, diameter_ratio: Real) -> tuple[Real, ...]:
        # It levels off towards rest as the wire's law does.
        root = self.root * self.peclet / (self.peclet + _WIRE_PECLET)
        legs = root / (root + 1.7 * np.sqrt(diameter_ratio))
        return legs, *self.others, 1 - 1 / diameter_ratio


def _weights(g: Groups) -> Real:
    return np.where(g.prandtl == _AIR, _AIR_WEIGHT, 1.0)


@cache
def _lone_fit(body: str) -> Polynomial:
    g, nusselt = solved_table(body)
    at_rest, scale, variables = _Layer.of(g).form(body)
    terms = _WIRE_TERMS if body == "wire" else _SPHERE_TERMS
    return Polynomial.fit(
        terms, variables, (nusselt - at_rest) / scale, _weights(g) * scale / nusselt
    )


def bead_table() -> tuple[Groups, Real]:
    """The area πD² − πd²/2 exceeds what the legs leave free of the bead, πD (D² − d²)^0.5.

    The excess is given the wire's h, so that a bead as thin as its legs is a butt weld.
    """
    g, lumped = solved_table("bead")
    ratio = g.diameter_ratio
    excess = 1 - ratio * np.sqrt(ratio**2 - 1) / (ratio**2 - 0.5)
    return g, lumped + excess * ratio * _Layer(g.wire_reynolds, g.prandtl, g.density_ratio).lone(
        "wire"
    )


@cache
def _bead_fit() -> Polynomial:
    """What a bead's Nu has more than a wire's of the same diameter, as a share of it."""
    g, nusselt = bead_table()
    layer = _Layer.of(g)
    more = nusselt / layer.lone("wire") - 1
    return Polynomial.fit(_BEAD_TERMS, layer.bead_variables(g.diameter_ratio), more, _weights(g))


def _left(value: Real, ends: tuple[float, float]) -> Real:
    """1 on the table's side of the first end, and 0 past the second."""
    first, last = ends
    if not anywhere(value > first if first < last else value < first):
        return 1.0
    return ramp(np.log(np.clip(value, 1e-30, 1e30)), np.log(last), np.log(first))


def _prandtl_share(g: Groups) -> Real:
    return _left(g.prandtl, _HIGH_PRANDTL) * _left(g.prandtl, _LOW_PRANDTL)


def _joined(
    solved: Real, g: Groups, is_past: Truth, beyond: Callable[[Groups], tuple[Real, Real]]
) -> Real:
    """`beyond` gives the solved law's share and the handbook's Nu, only where they are needed."""
    is_past = is_past | (g.prandtl > _HIGH_PRANDTL[0]) | (g.prandtl < _LOW_PRANDTL[0])
    if not anywhere(is_past):
        return solved
    shape = np.broadcast_shapes(np.shape(solved), np.shape(is_past), np.shape(g.attack))
    nusselt = np.array(np.broadcast_to(solved, shape), order="C")
    where = np.flatnonzero(np.broadcast_to(is_past, shape))
    picked = {name: _picked(getattr(g, name), shape, where) for name in _USED}
    share, handbook = beyond(part := Groups(**picked))
    nusselt.put(where, handbook + share * _prandtl_share(part) * (nusselt.take(where) - handbook))
    return nusselt[()]


def _picked(value: Real, shape: tuple[int, ...], where: Indices) -> Real:
    """Of the value broadcast to this shape, those at the flat indices."""
    if not np.ndim(value):
        return value
    if np.shape(value) == shape[-np.ndim(value) :]:
        return np.take(value, where if np.shape(value) == shape else where % np.size(value))
    return np.broadcast_to(value, shape).flat[where]


def solved_wire(g: Groups) -> Real:
    """a fit to the solved flow, which passes into churchill-bernstein by Re 150"""
    reynolds = _across(g)
    solved = _Layer(reynolds, g.prandtl, g.density_ratio).lone("wire")
    return _joined(solved, g, reynolds > _WIRE_REYNOLDS[0], _beyond_the_wire)


def _beyond_the_wire(g: Groups) -> tuple[Real, Real]:
    forced = cylinders.churchill_bernstein(g) - _WIRE_AT_REST
    return _left(_across(g), _WIRE_REYNOLDS), _WIRE_AT_REST + g.attack * forced


def solved_sphere(g: Groups) -> Real:
    """a fit to the solved flow, which passes into ranz-marshall by Re 600"""
    solved = _Layer(g.reynolds, g.prandtl, g.density_ratio).lone("sphere")
    return _joined(solved, g, g.reynolds > _SPHERE_REYNOLDS[0], _beyond_the_sphere)


def _beyond_the_sphere(g: Groups) -> tuple[Real, Real]:
    return _left(g.reynolds, _SPHERE_REYNOLDS), spheres.ranz_marshall(g)


def solved_bead(g: Groups) -> Real:
    """a fit to the solved flow, less what the legs lose in the bead's shelter"""
    layer, ratio = _Layer.of(g), g.diameter_ratio
    solved = layer.lone("wire") * (1 + _bead_fit()(*layer.bead_variables(ratio)))
    # The bead itself meets the whole speed, however its legs are turned.
    sheds = (_across(g) > _WIRE_REYNOLDS[0] * ratio) | (g.reynolds > _SPHERE_REYNOLDS[0])
    return _joined(solved, g, sheds | (ratio > _DIAMETER_RATIO[0]), _beyond_the_bead)


def _beyond_the_bead(g: Groups) -> tuple[Real, Real]:
    reynolds, ratio, unsheltered = _across(g), g.diameter_ratio, solved_sphere(g)
    share = _left(reynolds / ratio, _WIRE_REYNOLDS) * _left(g.reynolds, _SPHERE_REYNOLDS)
    if anywhere(ratio < _BARELY_A_BEAD):
        wire = solved_wire(g)
        unsheltered = wire + ramp(ratio, 1.0, _BARELY_A_BEAD) * (unsheltered - wire)
    return share * _left(ratio, _DIAMETER_RATIO), unsheltered


def _bead_at_rest(g: Groups) -> Real:
    unsheltered, shelter = _last_at_rest(g.diameter_ratio, _at_rest_by_size)
    return unsheltered + _prandtl_share(g) * shelter


def _at_rest_by_size(ratio: Real) -> tuple[Real, Real]:
    """The handbook's Nu at rest, and what the solved law adds to it."""
    solved = _WIRE_AT_REST * (1 + _bead_fit()(0.0, 0.0, 0.0, 1 - 1 / ratio))
    unsheltered = _WIRE_AT_REST + ramp(ratio, 1.0, _BARELY_A_BEAD) * (
        _SPHERE_AT_REST - _WIRE_AT_REST
    )
    return unsheltered, _left(ratio, _DIAMETER_RATIO) * (solved - unsheltered)


def sheltered_sphere(g: Groups) -> Real:
    """churchill-sphere, less the legs' shelter at rest, which fades out by Nu 12"""
    lone = natural.churchill_sphere(g)
    return lone - (_SPHERE_AT_REST - _bead_at_rest(g)) * (1 - ramp(lone, *_NATURAL_NUSSELT))


_SOURCE = (
    "Solved here: the steady laminar flow round {}, with a gas's properties varying. The ± is "
    "assumed, for a real junction's shape and the stream's turbulence"
)
_RANGES = {
    "prandtl": (_LOW_PRANDTL[0], _HIGH_PRANDTL[0]),
    "temperature_ratio": (0.3, 3.5),
    "mach": SLOW,
}
_YAW = {"sine": (0.499, 1.0)}
_HANDBOOK = {record.name: record for record in (*cylinders.RECORDS, *spheres.RECORDS)}
RECORDS = (
    Correlation(
        name="solved-wire",
        shape="cylinder",
        nusselt=solved_wire,
        reference="film",
        ranges={"reynolds": (0.03, _WIRE_REYNOLDS[0]), **_RANGES, **_YAW},
        scatter=0.05,
        source=_SOURCE.format("an endless wire"),
        beyond=_HANDBOOK["churchill-bernstein"],
    ),
    Correlation(
        name="solved-bead",
        shape="sphere",
        nusselt=solved_bead,
        reference="film",
        ranges={
            "wire_reynolds": (0.03, _WIRE_REYNOLDS[0]),
            "wire_peclet": (0, 170),
            "reynolds": (0, _SPHERE_REYNOLDS[0]),
            "diameter_ratio": (1, _DIAMETER_RATIO[0]),
            **_RANGES,
            **_YAW,
        },
        scatter=0.08,
        source=_SOURCE.format("a bead between legs in line"),
        at_rest=_bead_at_rest,
        beyond=_HANDBOOK["ranz-marshall"],
    ),
    Correlation(
        name="solved-sphere",
        shape="sphere",
        nusselt=solved_sphere,
        reference="film",
        ranges={"reynolds": (0, _SPHERE_REYNOLDS[0]), **_RANGES},
        scatter=0.05,
        source=_SOURCE.format("a sphere"),
        beyond=_HANDBOOK["ranz-marshall"],
    ),
    Correlation(
        name="sheltered-sphere",
        shape="sphere",
        nusselt=sheltered_sphere,
        reference="film",
        ranges={"rayleigh": (0, 1e13)},
        scatter=0.2,
        source="Assumed, for a bead on legs: Churchill's sphere, in the Heat Exchanger Design "
        "Handbook (1987), as given in the ht library, starting from the solved bead's Nu at rest",
        natural=True,
    ),
)
