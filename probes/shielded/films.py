"""Convection at the junction and at the shields' walls.

`z` is the distance from an inlet, except in a position given to a film that has an `Entrance`.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from thermoprobe.core.arrays import Real, anywhere
from thermoprobe.core.last import Last
from thermoprobe.core.notes import Notes
from thermoprobe.physics.convection import ConvectionModel, LocalFlow
from thermoprobe.physics.correlations.powers import fourth_root
from thermoprobe.physics.stream import Stream
from thermoprobe.physics.zones import FEW_PLACES, TIP, Position
from thermoprobe.probes.shielded.shielding import Shielding

_STEP = 0.02


def _h_at(mean_up_to: Callable[[Real], Real], z: Real, length: Real, surface: Real) -> Real:
    """h at z, from its mean between the inlet and z.

    The inlet itself has no finite h, so z = 0 stands for the mean over the whole length.
    """
    if not anywhere(z):
        return mean_up_to(length)
    further, nearer = 1 + _STEP, 1 - _STEP
    if np.ndim(surface) >= max(np.ndim(z), 2) and np.size(surface) <= FEW_PLACES:
        # Both at once, along an axis before those of the places and of a batch's points.
        ends = np.array([further, nearer]).reshape(2, *[1] * np.ndim(surface))
        both = ends * mean_up_to(ends * z)
        return np.asarray(both[0] - both[1]) / (2 * _STEP)
    return (further * mean_up_to(further * z) - nearer * mean_up_to(nearer * z)) / (2 * _STEP)


@dataclass(frozen=True)
class Entrance:
    """Where a shield's inlet lies on a mesh."""

    z: Real
    # h is unbounded at the inlet, so the rim and this much behind it get the mean over that length.
    rim_length: Real


def _from_inlet(entrance: Entrance | None, at: Position) -> Real:
    if entrance is None or at is TIP:
        return at.z
    z = at.z - entrance.z
    # An h that falls as 1/√z has its mean at a quarter of the length.
    return np.where(z < entrance.rim_length, entrance.rim_length / 4, z)


@dataclass(frozen=True)
class Inside:
    """A body in a passage, or with a `length` the passage's wall."""

    film: ConvectionModel
    stream: Stream
    size: Real
    # How far below the gas's total temperature the surface is driven.
    shortfall: Real
    length: Real | None = None
    entrance: Entrance | None = None
    _last_review: Last = field(default_factory=Last, init=False, repr=False, compare=False)

    def __call__(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        return self.in_gas(surface, self.stream.total_temperature, _from_inlet(self.entrance, at))

    def in_gas(self, surface: Real, gas: Real, z: Real) -> tuple[Real, Real]:
        """h and the driving temperature where the gas's total temperature has become `gas`."""
        driving = np.maximum(gas - self.shortfall, 1e-3)

        def mean_up_to(length: Real | None) -> Real:
            return self.film.h(self._local_flow(driving, length), surface)

        h = mean_up_to(None) if self.length is None else _h_at(mean_up_to, z, self.length, surface)
        return h, driving

    def _local_flow(self, driving: Real, length: Real | None) -> LocalFlow:
        ratio = np.inf if length is None else length / self.size
        return LocalFlow(self.stream, self.size, driving, length_ratio=ratio)

    def film_at_tip(self) -> tuple[ConvectionModel, LocalFlow]:
        driving = self.stream.total_temperature - self.shortfall
        return self.film, self._local_flow(driving, self.length)

    def review(self, surface: Real, notes: Notes) -> None:
        notes.absorb(self._last_review(surface, self._reviewed))

    def _reviewed(self, surface: Real) -> Notes:
        self.film.review(self.film_at_tip()[1], surface, notes := Notes())
        return notes


@dataclass(frozen=True)
class Outside:
    """A plate to the stream's speed along the axis, and a cylinder to its speed across it."""

    shielding: Shielding
    stream: Stream
    angle: Real
    diameter: Real
    length: Real
    driving: Real
    entrance: Entrance | None = None

    def __call__(self, surface: Real, at: Position = TIP) -> tuple[Real, Real]:
        across = self.shielding.across.h(self._across, surface)
        # A plate in a fluid at rest has no h.
        if (film := self.shielding.along) is None or not anywhere(self._along.velocity):
            return across, self.driving

        def mean_up_to(length: Real) -> Real:
            return film.h(LocalFlow(self._along, length, self.driving), surface)

        along = _h_at(mean_up_to, _from_inlet(self.entrance, at), self.length, surface)
        across, along = across * across, along * along
        return fourth_root(across * across + along * along), self.driving

    @cached_property
    def _across(self) -> LocalFlow:
        return LocalFlow(self._part_of_stream(np.sin(self.angle)), self.diameter, self.driving)

    @cached_property
    def _along(self) -> Stream:
        return self._part_of_stream(np.cos(self.angle))

    def _part_of_stream(self, share: Real) -> Stream:
        return replace(self.stream, velocity=self.stream.velocity * np.abs(share))

    def review(self, surface: Real, notes: Notes) -> None:
        if self.shielding.along is None:
            return
        films = (
            (self.shielding.across, self._across),
            (self.shielding.along, LocalFlow(self._along, self.length, self.driving)),
        )
        sizes = [film.h(local_flow, surface) for film, local_flow in films]
        for (film, local_flow), own, other in zip(films, sizes, sizes[::-1], strict=True):
            if anywhere(own > other / 2):
                film.review(local_flow, surface, notes)
