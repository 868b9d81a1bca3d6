"""A case with every default filled in and every part checked: what the models work from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from thermoprobe.core.arrays import Array, Real, anywhere
from thermoprobe.core.case import Case
from thermoprobe.core.errors import invalid
from thermoprobe.core.notes import Notes
from thermoprobe.physics.flow import Flow
from thermoprobe.physics.fluids.fluid import Fluid
from thermoprobe.physics.materials.material import Material
from thermoprobe.physics.materials.sensors import pt100_resistance
from thermoprobe.physics.stream import Stream
from thermoprobe.physics.zones import Zone
from thermoprobe.probes.environment import Environment

if TYPE_CHECKING:
    from thermoprobe.probes.kind import Probe


@dataclass(frozen=True)
class DirectedSource:
    """A source that fills a cone of the view. The zones' radiant temperature holds its mean."""

    # A unit vector towards it, and its share of the whole sphere of directions.
    direction: tuple[float, float, float]
    share: Real
    # In W/m²: how much more a surface would receive from it alone than from what it hides.
    excess: Real


@dataclass(frozen=True)
class GasPath:
    """Gas that enters at the total temperature, and passes some zones on its way along +z."""

    # In W/K, through the whole probe.
    capacity_rate: Real
    # The zones that meet its mixed mean temperature.
    walls: tuple[str, ...]
    # The zones on its axis, and the share of its cooling that has reached the axis at each z.
    on_axis: tuple[str, ...] = ()
    axis_share: Callable[[Real], Real] = np.ones_like


class Overlay(Protocol):
    """Values of the user's own, which replace some of what the kind of probe has made."""

    def __call__(self, scenario: "Scenario", boundary: "Boundary") -> "Boundary": ...

    @property
    def mesh_key(self) -> str:
        """The key to blame if a model has no mesh, or nothing if any model can take it."""

    @property
    def is_symmetric(self) -> bool:
        """Whether it is the same on both sides of y = 0, so that half a probe will do."""

    def require_symmetry(self, normal: Array, offset: float) -> None:
        """Refuse values that differ across a plane at which the user's own mesh is cut."""


@dataclass(frozen=True)
class Boundary:
    """A stem has "front", "rear", "wetted" (their mean), and perhaps "nozzle", "mount" and "dry".

    Bare metal in the flow has "bead", "positive" and "negative".
    """

    stream: Stream
    zones: Mapping[str, Zone]
    # 1 in a gas. In a liquid it is 0, as no radiation gets through.
    transparency: Real
    # Only a 3D model takes notice of these.
    sources: tuple[DirectedSource, ...] = field(default=(), kw_only=True)
    gas_paths: tuple[GasPath, ...] = field(default=(), kw_only=True)
    # The stream at each z, if it varies along the probe.
    stream_at: Callable[[Real], Stream] | None = field(default=None, kw_only=True)
    # For the formulas: the stem's temperature where it enters the flow, if that follows the fluid.
    fin_root: Real | None = field(default=None, kw_only=True)

    def stream_along(self, z: Real) -> Stream:
        return self.stream if self.stream_at is None else self.stream_at(z)


@dataclass(frozen=True)
class Scenario:
    case: Case
    probe: "Probe"
    materials: Mapping[str, Material]
    # The part whose surface each zone is.
    zone_parts: Mapping[str, str]
    flow: Flow
    environment: Environment
    contacts: Mapping[tuple[str, str], Real]
    # The values that were read, given or by default, by key and in SI.
    values: Mapping[str, Any]
    notes: Notes
    # The fluid that the case names, even if a given h leaves the flow without one.
    medium: Fluid | None
    # A later one wins.
    overlays: tuple[Overlay, ...] = ()

    @property
    def total_temperature(self) -> Real:
        """The fluid's, for a forward run."""
        if self.flow.total_temperature is None:
            raise invalid(
                "flow.temperature",
                "this is missing. Add it, like '900 K', "
                "or use `correct` to find it from a reading.",
            )
        return self.flow.total_temperature

    def boundary_at(self, total_temperature: Real) -> Boundary:
        return self.overlaid(self.usual_boundary(total_temperature))

    def usual_boundary(self, total_temperature: Real, keep: bool = False) -> Boundary:
        """Before the user's own values are laid over it.

        With `keep`, that at the case's own temperature serves the review too. It refers back to
        the scenario, which is then freed late, so a model with a mesh should not ask for that.
        """
        own, total = self.flow.total_temperature, total_temperature
        is_own = isinstance(own, float) and isinstance(total, float) and total == own
        if is_own and self._kept:
            return self._kept[0]
        boundary = self.probe.boundary(self, total)
        if is_own and keep:
            self._kept.append(boundary)
        return boundary

    @cached_property
    def _kept(self) -> list[Boundary]:
        return []

    def overlaid(self, boundary: Boundary) -> Boundary:
        for overlay in self.overlays:
            boundary = overlay(self, boundary)
        return boundary

    def recovery_factor(self, stream: Stream, zone: str = "") -> Real:
        """As given, or else the usual one of a zone's body or of the body that is read."""
        given = self.environment.recovery_factor
        return self.probe.recovery(self.environment, stream, zone).value if given is None else given

    def self_heating(self, reading: Real) -> Real:
        """The power in W that the measuring current leaves in the sensing element."""
        current = self.probe.measuring_current
        return 0.0 if current is None else current**2 * pt100_resistance(reading)

    def transparency(self, total_temperature: Real) -> Real:
        medium, pressure = self.medium, self.flow.pressure
        is_liquid = medium is not None and medium.is_liquid(total_temperature, pressure)
        return np.where(is_liquid, 0.0, 1.0) if anywhere(is_liquid) else 1.0
