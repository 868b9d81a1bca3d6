"""The heat transfer coefficient of one body: given, or from a correlation."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Literal

import numpy as np

from thermoprobe.core.arrays import Real, Truth, anywhere
from thermoprobe.core.case import SPEED_KEYS, Inputs
from thermoprobe.core.constants import GRAVITY
from thermoprobe.core.errors import blaming, invalid
from thermoprobe.core.notes import Notes
from thermoprobe.physics import rarefaction
from thermoprobe.physics.correlations import attack
from thermoprobe.physics.correlations.catalogue import (
    BEAD_ON_LEGS,
    DEFAULTS,
    NATURAL,
    SHELTERED,
    correlation_named,
)
from thermoprobe.physics.correlations.own import power_law
from thermoprobe.physics.correlations.powers import fourth_root
from thermoprobe.physics.correlations.record import Correlation, Groups
from thermoprobe.physics.stream import Stream

# The name under which the scatter of the correlations is noted.
CORRELATED = "correlation"
# What a review notes of the film, with the properties at its correlation's reference temperature.
FILM_FIGURES = ("reynolds", "prandtl", "nusselt", "knudsen")
# The keys under [convection] that choose a law.
LAW_KEYS = tuple(
    body + name
    for body in ("", "bead_")
    for name in ("correlation", "coefficient", "reynolds_exponent", "prandtl_exponent")
)
# Assumed: the relative uncertainty of an h that the user gives.
GIVEN_SCATTER = 0.15
# At half the other's size, a share has this weight in the blend, and adds 1.5 % to it.
_LEAST_WEIGHT = 1 / 17
_ADMITTED_SHAPES = {"cylinder": ("cylinder", "axial"), "sphere": ("sphere", "cylinder", "axial")}
_SYMBOLS = {"reynolds": "Re", "prandtl": "Pr", "rayleigh": "Ra", "peclet": "Re Pr", "mach": "Mach"}
# A law's groups, and the h of Nu = 1.
_Grouped = tuple[Groups, Real]


@dataclass(frozen=True)
class LocalFlow:
    """A body of some size in a stream, and the temperature that drives its surface."""

    stream: Stream
    size: Real
    driving: Real
    recovery_factor: Real = 1.0
    length_ratio: Real = np.inf

    def jump_resistance(self, knudsen: Real) -> Real:
        if self.stream.fluid is None or not anywhere(knudsen > rarefaction.CONTINUUM):
            return 0.0
        return rarefaction.jump_share(knudsen) * self._full_jump_resistance

    @cached_property
    def _full_jump_resistance(self) -> Real:
        return rarefaction.full_jump_resistance(self.stream, self.driving)


@dataclass(frozen=True)
class ConvectionModel:
    key: str
    given: Real | None = None
    forced: Correlation | None = None
    natural: Correlation | None = None
    # On h as a whole, and on the part of it that the flow's direction changes.
    factor: Real = 1.0
    attack: Real = 1.0
    # For a solved law: the fields of `Groups` that tell the body's shape and how it is turned.
    geometry: Mapping[str, Real] = field(default_factory=dict)

    def h(self, local_flow: LocalFlow, surface: Real) -> Real:
        if self.given is not None:
            return self.factor * self.given
        shares = self._shares(local_flow, *self._groups(local_flow, surface))
        continuum, jump = self._in_series(local_flow, *shares)
        if isinstance(jump, np.ndarray) or jump != 0:
            continuum = continuum / (1 + continuum * jump)
        return _times(self.factor, continuum)

    def _in_series(
        self, local_flow: LocalFlow, at_rest: Real, forced: Real, natural: Real, knudsen: Real
    ) -> tuple[Real, Real]:
        """The continuum's h, and the resistance of the temperature jump."""
        # Churchill's blend, of what each flow adds to conduction in a still fluid.
        continuum = at_rest + fourth_root(_fourth_power(forced) + _fourth_power(natural))
        return continuum, local_flow.jump_resistance(knudsen)

    def _groups(self, local_flow: LocalFlow, surface: Real) -> tuple[_Grouped, _Grouped]:
        """Those of the forced law, and of the natural one."""
        assert self.forced is not None
        own = groups_of(self.forced, local_flow, surface, **self.geometry)
        if self.natural is None or self.natural.reference == self.forced.reference:
            return own, own
        return own, groups_of(self.natural, local_flow, surface)

    def _shares(
        self, local_flow: LocalFlow, of_forced: _Grouped, of_natural: _Grouped
    ) -> tuple[Real, Real, Real, Real]:
        """The h at rest, what forced and natural convection add to it, and the Knudsen number."""
        assert self.forced is not None
        groups, unit_h = of_forced
        at_rest = unit_h * _nusselt_at_rest(self.forced, groups)
        forced: Real = 0.0
        if self.forced.at_rest is not None or anywhere(local_flow.stream.velocity):
            forced = _times(self.attack, unit_h * self.forced.nusselt(groups) - at_rest)
        if self.natural is None:
            return at_rest, forced, 0.0, groups.knudsen
        groups, unit_h = of_natural
        natural = np.maximum(unit_h * self.natural.nusselt(groups) - at_rest, 0.0)
        return at_rest, forced, natural, groups.knudsen

    def review(self, local_flow: LocalFlow, surface: Real, notes: Notes) -> None:
        """Cite each correlation that matters here, warn of its range, and note how sure h is."""
        if self.given is not None:
            notes.note_scatter(self.key, GIVEN_SCATTER)
            return
        grouped = self._groups(local_flow, surface)
        shares = self._shares(local_flow, *grouped)
        _, forced, natural, knudsen = shares
        scatter: Real = 0.0
        if anywhere(self.geometry.get("attack", self.attack) != 1.0):
            notes.cite(attack.SOURCE)
        continuum, jump = self._in_series(local_flow, *shares)
        lost = 1 - 1 / (1 + continuum * jump)
        natural, forced = _fourth_power(natural), _fourth_power(forced)
        buoyant = natural / np.maximum(natural + forced, 1e-300)
        laws = zip((self.forced, self.natural), (1 - buoyant, buoyant), grouped, strict=True)
        for correlation, weight, (groups, unit_h) in laws:
            if correlation is None:
                continue
            if correlation is self.forced:
                nusselt = self.factor * continuum * (1 - lost) / unit_h
                numbers = groups.reynolds, groups.prandtl, nusselt, groups.knudsen
                notes.figures |= zip(FILM_FIGURES, numbers, strict=True)
            scatter = scatter + weight * _scatter_at(correlation, groups)
            if anywhere(matters := weight > _LEAST_WEIGHT):
                notes.cite(correlation.source)
                _check_ranges(correlation, groups, matters, self.key, notes)
        notes.note_scatter(CORRELATED, np.hypot((1 - lost) * scatter, lost * rarefaction.SCATTER))
        notes.cite(rarefaction.SOURCE if anywhere(lost) else "")
        message = "At a Knudsen number of {knudsen:.2g} the gas is rarefied, which lowers h by "
        message += "{lost:.0%}. Full accommodation is assumed, so the true h may be lower still."
        notes.warn(lost > 0.05, "rarefied", "flow.pressure", message, knudsen=knudsen, lost=lost)


def _fourth_power(value: Real) -> Real:
    square = value * value
    square *= square
    return square


def _times(factor: Real, value: Real) -> Real:
    """Most factors are 1, which spares a pass over a batch."""
    return value if isinstance(factor, float) and factor == 1 else factor * value


def _nusselt_at_rest(correlation: Correlation, groups: Groups) -> Real:
    if correlation.at_rest is not None:
        return correlation.at_rest(groups)
    constant = _constant_at_rest(correlation.nusselt)
    return correlation.nusselt(replace(groups, reynolds=0.0)) if constant is None else constant


@cache
def _constant_at_rest(nusselt: Callable[[Groups], Real]) -> float | None:
    """Most correlations end in a constant at Re = 0, which saves evaluating them twice."""
    unlike = Groups(prandtl=5.0, temperature_ratio=2.0, prandtl_ratio=2.0, viscosity_ratio=2.0)
    value = float(nusselt(Groups()))
    return value if value == nusselt(unlike) else None


def _scatter_at(correlation: Correlation, groups: Groups) -> Real:
    """Assumed: outside its range it grows, to twice its size at ten times the limit. That of a
    solved law becomes the handbook's instead, by twice the limit."""
    decades = _decades_outside(correlation, groups)
    if correlation.beyond is None:
        return correlation.scatter * (1 + np.minimum(decades, 1.0))
    more = _scatter_at(correlation.beyond, groups) - correlation.scatter
    return correlation.scatter + more * np.minimum(decades / np.log10(2), 1.0)


def _decades_outside(correlation: Correlation, groups: Groups) -> Real:
    ratio: Real = 1.0
    for name, (low, high) in correlation.ranges.items():
        value = getattr(groups, name)
        if low > 0 and anywhere(value < low):
            ratio = np.maximum(ratio, low / np.maximum(value, 1e-30))
        if anywhere(value > high):
            ratio = np.maximum(ratio, value / high)
    return np.log10(ratio)


def _check_ranges(
    correlation: Correlation, groups: Groups, matters: Truth, key: str, notes: Notes
) -> None:
    if (handbook := correlation.beyond) is not None:
        if anywhere(outside := matters & (_decades_outside(correlation, groups) > 0)):
            notes.cite(handbook.source)
            _check_ranges(handbook, groups, outside, key, notes)
        return
    for name, (low, high) in correlation.ranges.items():
        value = getattr(groups, name)
        notes.warn(
            matters & ((value < low) | (value > high)),
            "correlation-range",
            key,
            f"{_SYMBOLS.get(name, name.replace('_', ' '))} = {{value:.3g}} is outside the range "
            f"of {correlation.name}, {low:g} to {high:g}, so h is extrapolated.",
            value=value,
        )


def reference_state(
    correlation: Correlation, local_flow: LocalFlow, surface: Real
) -> tuple[Real, Real]:
    """The temperature at which the properties are taken, and a factor on the density there."""
    static, driving = local_flow.stream.static_temperature, local_flow.driving
    if correlation.reference == "static":
        return static, 1.0
    # Gas that is heated by being slowed is also compressed. This keeps the stream's mass
    # flux in Re, as it is behind a bow shock, and is 1 at low speed.
    return (driving + surface) / 2 if correlation.reference == "film" else driving, driving / static


def groups_of(
    correlation: Correlation, local_flow: LocalFlow, surface: Real, **geometry: Real
) -> tuple[Groups, Real]:
    """The groups at the correlation's reference temperature, and the h of Nu = 1."""
    stream, size, driving = local_flow.stream, local_flow.size, local_flow.driving
    assert stream.fluid is not None
    static = stream.static_temperature
    reference, compression = reference_state(correlation, local_flow, surface)
    fluid = stream.fluid.properties(reference, stream.pressure, static)
    prandtl = fluid.prandtl
    per_viscosity = fluid.density / fluid.viscosity * (compression * size)
    buoyancy = np.abs(fluid.expansion * (surface - driving)) * (GRAVITY * size)
    groups = Groups(
        reynolds=per_viscosity * stream.velocity,
        prandtl=prandtl,
        rayleigh=buoyancy * per_viscosity * per_viscosity * prandtl,
        mach=stream.mach,
        gamma=stream.gamma,
        recovery_factor=local_flow.recovery_factor,
        temperature_ratio=surface / driving,
        length_ratio=local_flow.length_ratio,
        knudsen=rarefaction.mean_free_path(fluid, stream.pressure) / size,
        density_ratio=fluid.density * (compression / stream.density) if correlation.beyond else 1.0,
        **geometry,
    )
    if correlation.reference == "fluid":
        wall = stream.fluid.properties(surface, stream.pressure, static)
        groups = replace(
            groups,
            prandtl_ratio=prandtl / wall.prandtl,
            viscosity_ratio=fluid.viscosity / wall.viscosity,
        )
    return groups, fluid.conductivity / size


def has_speed(inputs: Inputs) -> bool:
    return any(inputs.get(key) is not None for key in SPEED_KEYS)


def has_own_h(inputs: Inputs) -> bool:
    """Whether a [[zone]] or a [field] gives an h, so that the case may do without a speed."""
    case = inputs.case
    return getattr(case, "field", None) is not None or any(row.h is not None for row in case.zone)


def read_h_factor(inputs: Inputs) -> Real:
    factor = inputs.get("convection.h_factor")
    return 1.0 if factor is None else factor


def read_given_h(inputs: Inputs, own_h: str | None, factor: Real) -> ConvectionModel | None:
    """The h of the key `own_h` or of convection.h. Without either, the case must give a speed."""
    for key in filter(None, (own_h, "convection.h")):
        if (given := inputs.get(key)) is not None:
            return ConvectionModel(key, given, factor=factor)
    if not has_speed(inputs) and has_own_h(inputs):
        # A stand-in. The scenario is refused if the user's own h does not replace it on every zone.
        return ConvectionModel("convection.h", np.nan)
    if not has_speed(inputs):
        raise invalid(
            "flow.velocity",
            "the speed decides the answer and has no default. Give velocity "
            f"(0 m/s in a still fluid), mach or mass_flux, or else {own_h or 'convection.h'}.",
        )
    return None


def read_convection(
    inputs: Inputs,
    shape: Literal["cylinder", "sphere"],
    angle: Real,
    own_h: str | None = None,
    usual: Correlation | None = None,
    diameter_ratio: Real = np.inf,
) -> ConvectionModel:
    """`own_h` is a key that gives h for this body alone, and `usual` its law if none is named.

    `diameter_ratio` is a bead's diameter over that of its legs.
    """
    factor = read_h_factor(inputs)
    if given := read_given_h(inputs, own_h, factor):
        return given
    key, forced = _read_law(inputs, shape, usual or DEFAULTS[shape])
    natural = SHELTERED if forced is BEAD_ON_LEGS else NATURAL[shape]
    is_natural = inputs.get("convection.natural") is not False
    film = ConvectionModel(key, None, forced, natural if is_natural else None, factor)
    is_across = shape == forced.shape == "cylinder"
    if forced.beyond is None:
        return replace(film, attack=attack.angle_factor(angle)) if is_across else film
    if not is_across and forced is not BEAD_ON_LEGS:
        return film
    geometry = {"sine": np.abs(np.sin(angle)), "attack": attack.angle_factor(angle)}
    return replace(film, geometry=geometry | {"diameter_ratio": diameter_ratio})


def _read_law(
    inputs: Inputs, shape: Literal["cylinder", "sphere"], usual: Correlation
) -> tuple[str, Correlation]:
    """The key that chooses it, and the user's own law or a named one."""
    prefix = "convection.bead_" if shape == "sphere" else "convection."
    if (coefficient := inputs.get(key := f"{prefix}coefficient")) is not None:
        powers = (
            inputs.need(f"{prefix}reynolds_exponent", "your own law needs it"),
            inputs.get(f"{prefix}prandtl_exponent", 0.0),
        )
        return key, power_law(shape, coefficient, *powers, GIVEN_SCATTER)
    key = f"{prefix}correlation"
    before = inputs.notes.defaults.get(key)
    with blaming(key):
        law = correlation_named(inputs.get(key, usual.name), _ADMITTED_SHAPES[shape])
    # A stem and the wires that jut out of it share the key, but not its default.
    if before is not None:
        both = before if law.name in before else f"{before}, {law.name}"
        inputs.notes.defaults[key] = inputs.values[key] = both
    return key, law
