"""Convection between solid nodes and gas nodes, with a tangent that spares evaluating h again."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from thermoprobe.analytic.network.tangent import DIFFERENCE_STEP, REACH, is_steep
from thermoprobe.analytic.shielded.terms import each_moved
from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.physics.fluids.gas import IdealGas


class Exchange(ABC):
    """Each solid node loses a conductance times its excess over a driving temperature."""

    nodes: Indices
    follows_fluid = True
    # The boundary, the ends' temperatures and the exchanges of the last linearisation.
    _kept: list[tuple[Any, Array, Array]]

    def __post_init__(self) -> None:
        object.__setattr__(self, "_kept", [])

    @property
    @abstractmethod
    def ends(self) -> Indices:
        """The nodes on which each exchange depends: a row of the solid's, then rows of gas."""

    @abstractmethod
    def exchange(self, ends: Array, boundary: Any) -> tuple[Real, Real, Real]:
        """At these temperatures: the conductance, the driving temperature, and one more figure."""

    @property
    def rows(self) -> Indices:
        return np.concatenate([self.nodes] * len(self.ends))

    @property
    def columns(self) -> Indices:
        return self.ends.ravel()

    def _exchanges(self, ends: Array, boundary: Any) -> Array:
        values = np.empty((3, *ends.shape[1:]))
        values[0], values[1], values[2] = self.exchange(ends, boundary)
        return values

    def loss(self, temperature: Array, boundary: Any) -> Real:
        ends = temperature.take(self.ends, axis=0)
        conductance, driving, _ = self.exchange(ends, boundary)
        return conductance * (ends[0] - driving)

    def linearised(self, temperature: Array, boundary: Any) -> tuple[Real, Real]:
        moved = each_moved(ends := temperature.take(self.ends, axis=0))
        values = self._exchanges(moved, boundary)
        self._kept[:] = [(boundary, ends, values)]
        flows = values[0] * (moved[0] - values[1])
        slopes = (flows[1:] - flows[0]) / DIFFERENCE_STEP
        return flows[0], slopes.reshape(-1, temperature.shape[1])

    def nearby(self, temperature: Array, boundary: Any) -> Array:
        """As `exchange`, and from the last linearisation if that will do.

        A real fluid's h may bend too sharply.
        """
        ends = temperature.take(self.ends, axis=0)
        for then, start, values in self._kept:
            if then is not boundary or not isinstance(boundary.stream.fluid, IdealGas):
                continue
            if np.abs(moved := ends - start).max() <= REACH:
                changes = ((values[:, 1:] - values[:, :1]) * (moved / DIFFERENCE_STEP)).sum(axis=1)
                if not is_steep(values[0, 0], changes[0], ends[0] - values[1, 0]):
                    return np.asarray(values[:, 0] + changes)
        return self._exchanges(ends, boundary)

    def nearby_loss(self, temperature: Array, boundary: Any) -> Real:
        values = self.nearby(temperature, boundary)
        return np.asarray(values[0] * (temperature.take(self.nodes, axis=0) - values[1]))
