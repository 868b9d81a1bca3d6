"""A problem's discrete heat balance: one equation for each point of the mesh."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from thermoprobe.core.arrays import Array, Real
from thermoprobe.fem.linear import LinearSolver
from thermoprobe.fem.problem import Balance, Density, Problem
from thermoprobe.fem.quadrature import Quadrature, across_contact, over_cells, over_triangles
from thermoprobe.fem.space import Space

# As a share of the temperatures' size: the step of a difference quotient, and the difference
# across a boundary below which its heat flow is mostly rounding.
_DIFFERENCE_STEP = 1e-6

# Where heat is exchanged, and the conductance at each quadrature point there.
Film = tuple[Quadrature, Real]


@dataclass(frozen=True)
class Exchange:
    """A surface or a source."""

    name: str
    quadrature: Quadrature
    density: Density
    sign: float

    def loss(self, temperature: Array, parameter: float) -> Real:
        return self.sign * self.density(temperature, self.quadrature.position, parameter)

    def slope(self, field: Array, parameter: float) -> Real:
        """Never negative, so that the matrix stays definite."""
        local, step = self.quadrature.at(field), _increment(field)
        with np.errstate(all="ignore"):
            rise = self.loss(local + step, parameter) - self.loss(local, parameter)
            return np.fmax(rise / step, 0.0)


class Equations:
    """Use it in a `with` block, which frees the solver. A `space` of the same mesh saves time."""

    def __init__(self, problem: Problem, space: Space | None = None) -> None:
        mesh = problem.mesh
        self.problem, self.space = problem, space or Space(mesh, shared=problem.ties is None)
        self.exchanges = [
            Exchange(s.name, over_triangles(mesh, s.triangles), s.loss, 1.0)
            for s in problem.surfaces
        ] + [Exchange(s.name, over_cells(mesh, s.cells), s.gain, -1.0) for s in problem.sources]
        self.contacts = [
            (across_contact(mesh, *sides), problem.contacts[pair])
            for pair, sides in mesh.contacts.items()
        ]
        self._holder = np.full(self.space.size, -1)
        for number, held in enumerate(problem.held):
            self._holder[held.points] = number
        self.held = np.flatnonzero(self._holder >= 0)
        self.linear = LinearSolver(self.space, self.held, problem.ties)
        # Whether a coupling has passed any heat so far.
        self.is_coupled = False
        self._conductivities = {name: s.conductivity for name, s in problem.solids.items()}
        self._capacities = {name: s.heat_capacity for name, s in problem.solids.items()}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        # After Ctrl-C the ranks are out of step, and freeing is something they do together.
        if kind is not KeyboardInterrupt or self.space.comm.size == 1:
            self.linear.close()

    def hold(self, field: Real, parameter: float) -> Array:
        """A copy of the field with the held points at their temperatures."""
        field = np.array(np.broadcast_to(field, self.space.size), dtype=float)
        for held in self.problem.held:
            value = held.temperature
            field[held.points] = value(parameter) if callable(value) else value
        return field if self.problem.ties is None else self.problem.ties @ field

    def expect_couplings(self, field: Array, parameter: float) -> None:
        """What the matrix leaves out takes more iterations, for which a factorisation pays."""
        if any(coupling(field, parameter) for coupling in self.problem.couplings):
            self.is_coupled = True
            self.linear.expect_many_solves()

    def conductivity(self, field: Array) -> Array:
        return self.space.property_in_cells(self._conductivities, self.space.in_cells(field))

    def capacity(self, field: Array) -> Array:
        return self.space.property_in_cells(self._capacities, self.space.in_cells(field))

    def conduction(self, conductivity: Array, field: Array, storage: Real = 0.0) -> Array:
        """The heat that each point gives up within the body, contacts included."""
        outflow = self.space.outflow(conductivity, field, storage)
        for contact, conductance in self.contacts:
            outflow += contact.load(conductance * contact.at(field))
        return outflow

    def losses(self, field: Array, parameter: float) -> Array:
        """The heat that each point loses to surfaces and sources."""
        total = np.zeros(self.space.size)
        for exchange, loss in self._local_losses(field, parameter):
            total += exchange.quadrature.load(loss)
        return total

    def _local_losses(self, field: Array, parameter: float) -> Iterator[tuple[Exchange, Real]]:
        """Couplings count here and not in the matrix, which so stays sparse and symmetric."""
        coupled = [coupling(field, parameter) for coupling in self.problem.couplings]
        self.is_coupled |= any(coupled)
        for exchange in self.exchanges:
            loss = exchange.loss(exchange.quadrature.at(field), parameter)
            yield exchange, loss - sum(gains.get(exchange.name, 0.0) for gains in coupled)

    def residual(self, field: Array, parameter: float, rate: Array | None = None) -> Array:
        """The heat that each point lacks. At a held point, that is what holding it supplies."""
        space, local = self.space, self.space.in_cells(field)
        storage: Real = 0.0
        if rate is not None:
            storage = space.property_in_cells(self._capacities, local) * space.in_cells(rate)
        conductivity = space.property_in_cells(self._conductivities, local)
        return self.conduction(conductivity, field, storage) + self.losses(field, parameter)

    def linearise(self, field: Array, parameter: float, inertia: float = 0.0) -> None:
        """Prepare `linear` with the residual's slope, where the rate's slope is `inertia`.

        The slope of the conductivity is left out, which keeps the matrix symmetric.
        """
        storage = inertia * self.capacity(field) if inertia else 0.0
        films = [(e.quadrature, e.slope(field, parameter)) for e in self.exchanges]
        self.prepare(self.conductivity(field), storage, films)

    def prepare(self, conductivity: Array, storage: Real, films: Iterable[Film]) -> None:
        """Give `linear` the matrix of these coefficients."""
        within = [where.entries(value) for where, value in films]
        between = [where.entries(value) for where, value in self.contacts]
        self.linear.prepare(conductivity, storage, within, between)

    def balance(self, field: Array, parameter: float, rate: Array | None = None) -> Balance:
        gains: dict[str, float] = defaultdict(float)
        passing, least, increment = 0.0, 0.0, _increment(field)
        for exchange, loss in self._local_losses(field, parameter):
            where = exchange.quadrature
            gains[exchange.name] -= where.integral(loss)
            passing += where.integral(np.abs(loss))
            least += where.integral(exchange.slope(field, parameter)) * increment
        supplied = self.residual(field, parameter, rate) if len(self.held) else np.zeros(len(field))
        if self.problem.ties is not None:
            supplied = self.problem.ties.T @ supplied
        for number, held in enumerate(self.problem.held):
            gains[held.name] += float(supplied[self._holder == number].sum())
        passing += float(np.abs(supplied[self.held]).sum())
        if len(self.held):
            lift = np.where(self._holder >= 0, increment, 0.0)
            lifted = self.conduction(self.conductivity(field), lift)
            least += _DIFFERENCE_STEP * float(np.abs(lifted[self.held]).sum())
        storing = np.zeros(1)
        if rate is not None:
            storing = self.space.outflow(
                0.0, field, self.capacity(field) * self.space.in_cells(rate)
            )
        stored, throughput = float(storing.sum()), (passing + float(np.abs(storing).sum())) / 2
        missing = abs(sum(gains.values()) - stored)
        imbalance = missing / max(throughput, least, np.finfo(float).tiny)
        return Balance(dict(gains), stored, float(imbalance))


def _increment(field: Array) -> float:
    return _DIFFERENCE_STEP * max(float(np.abs(field).max()), 1.0)
