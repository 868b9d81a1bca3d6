"""Convection that varies round a stem: in two zones, or from point to point."""

from dataclasses import dataclass, field, replace

import numpy as np

from thermoprobe.core.arrays import Real
from thermoprobe.core.constants import COLDEST
from thermoprobe.core.errors import invalid
from thermoprobe.core.notes import Notes
from thermoprobe.physics.convection import ConvectionModel, LocalFlow
from thermoprobe.physics.correlations import periphery as distribution
from thermoprobe.physics.zones import FEW_PLACES, TIP, Convection, Immersed, Position


@dataclass(frozen=True)
class Periphery:
    """How convection varies round a stem."""

    kind: str
    front: ConvectionModel
    rear: ConvectionModel
    front_fraction: Real
    # A value, "static", or None to keep the mean at the recovery temperature.
    rear_temperature: Real | str | None

    @property
    def is_alike(self) -> bool:
        """Whether both sides have one correlation. Only a given h is for one side alone."""
        return self.front.given is None and self.front.forced is self.rear.forced

    def h_of_sides(self, local_flow: LocalFlow, rear: Real, surface: Real) -> tuple[Real, Real]:
        """With the front driven by the total temperature, and the rear by `rear`."""
        total = local_flow.stream.total_temperature
        # The sides' axis must lie before those of the places and of a batch's points.
        if not self.is_alike or np.ndim(surface) < 2 or np.size(surface) > FEW_PLACES:
            h_front = self.front.h(replace(local_flow, driving=total), surface)
            return h_front, self.rear.h(replace(local_flow, driving=rear), surface)
        driving = np.empty((2, *np.broadcast(total, rear, surface, local_flow.size).shape))
        driving[0], driving[1] = total, rear
        h = np.asarray(self.front.h(replace(local_flow, driving=driving), surface))
        return h[0], h[1]


@dataclass(frozen=True)
class Split:
    """The "front" or the "rear" of a split periphery, or as "wetted" the mean of both."""

    body: Immersed
    periphery: Periphery
    side: str
    # Shared by the sides: both h at the tip for the last lone temperature, which reviews ask again.
    known: dict[float, tuple[Real, Real]] = field(default_factory=dict, repr=False, compare=False)

    def __call__(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        local_flow, periphery = self.body.local_flow(at.z), self.periphery
        total, share = local_flow.stream.total_temperature, periphery.front_fraction
        if self.side == "front":
            return periphery.front.h(replace(local_flow, driving=total), surface), total
        rear = self._rear_temperature(local_flow)
        h_front, h_rear = self._h_of_sides(at.z, rear, surface)
        h_mean = share * h_front + (1 - share) * h_rear
        rear_weight = (1 - share) * h_rear / np.maximum(h_mean, 1e-300)
        if periphery.rear_temperature is None:
            # A rear that exchanges next to nothing cannot make up the mean.
            rear = total - (total - local_flow.driving) / np.maximum(rear_weight, 1e-9)
            rear = np.maximum(rear, np.minimum(COLDEST, total))
        if self.side == "rear":
            return h_rear, rear
        return h_mean, total - rear_weight * (total - rear)

    def film_at_tip(self) -> tuple[ConvectionModel, LocalFlow]:
        return self.body.film_at_tip()

    def _h_of_sides(self, z: Real, rear: Real, surface: Real) -> tuple[Real, Real]:
        local_flow = self.body.local_flow(z)
        if not (isinstance(surface, float) and isinstance(z, float) and z == 0):
            return self.periphery.h_of_sides(local_flow, rear, surface)
        if (both := self.known.get(surface)) is None:
            self.known.clear()
            both = self.known[surface] = self.periphery.h_of_sides(local_flow, rear, surface)
        return both

    def _rear_temperature(self, local_flow: LocalFlow) -> Real:
        """As given, or else as it would be with equal h in both zones."""
        given, stream = self.periphery.rear_temperature, local_flow.stream
        if given is not None:
            return stream.static_temperature if isinstance(given, str) else given
        total = stream.total_temperature
        rear = total - (total - local_flow.driving) / (1 - self.periphery.front_fraction)
        return np.maximum(rear, stream.static_temperature / 2)

    def review(self, surface: Real, notes: Notes) -> None:
        if self.periphery.is_alike:
            self.body.review(surface, notes)
            return
        for side, film in (("front", self.periphery.front), ("rear", self.periphery.rear)):
            if self.side in (side, "wetted"):
                film.review(self.body.local_flow(0.0), surface, notes)


@dataclass(frozen=True)
class Resolved:
    """A measured distribution round a cylinder, scaled to the body's mean h and recovery."""

    body: Immersed

    def __call__(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        local_flow = self.body.local_flow(at.z)
        stream = local_flow.stream
        h_share, deficit_share = distribution.local_shape(
            at.azimuth, _reynolds(local_flow), stream.mach
        )
        deficit = stream.total_temperature - local_flow.driving
        h = self.body.film.h(local_flow, surface)
        return h * h_share, stream.total_temperature - deficit * deficit_share

    def film_at_tip(self) -> tuple[ConvectionModel, LocalFlow]:
        return self.body.film_at_tip()

    def review(self, surface: Real, notes: Notes) -> None:
        self.body.review(surface, notes)
        notes.cite(distribution.SOURCE)
        local_flow = self.body.local_flow(0.0)
        for name, value in (("reynolds", _reynolds(local_flow)), ("mach", local_flow.stream.mach)):
            low, high = distribution.RANGES[name]
            notes.warn(
                (value < low) | (value > high),
                "correlation-range",
                "convection.periphery",
                f"A {name.title()} number of {{value:.3g}} is outside {low:g} to {high:g}, so the "
                "distribution round the stem is assumed.",
                value=value,
            )


def _reynolds(local_flow: LocalFlow) -> Real:
    stream = local_flow.stream
    if stream.fluid is None:
        raise invalid("convection.periphery", "'resolved' needs the speed. Add flow.velocity.")
    fluid = stream.fluid.properties(local_flow.driving, stream.pressure, stream.static_temperature)
    return stream.density * stream.velocity * local_flow.size / fluid.viscosity


def round_the_stem(body: Immersed, periphery: Periphery) -> dict[str, Convection]:
    """The zones "front" and "rear", and "wetted", their mean round the circumference."""
    if periphery.kind == "split":
        known: dict[float, tuple[Real, Real]] = {}
        return {side: Split(body, periphery, side, known) for side in ("front", "rear", "wetted")}
    local = Resolved(body) if periphery.kind == "resolved" else body
    return {"front": local, "rear": local, "wetted": body}
