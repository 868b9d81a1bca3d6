"""Smooth fits to the tables that scripts/solve-nusselt-tables.py makes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import resources
from operator import iadd, imul

import numpy as np

from thermoprobe.core.arrays import Array, Real
from thermoprobe.physics.correlations.record import Groups

# By the powers of the further variables, the lowest and the highest power of the first.
Terms = Mapping[tuple[int, ...], tuple[int, int]]


def solved_table(body: str) -> tuple[Groups, Array]:
    """The groups of each solved point, with Re on the body's own diameter, and its Nu."""
    text = resources.files(__package__).joinpath("data", f"{body}.csv").read_text()
    rows = np.array([line.split(",") for line in text.splitlines()[1:]], dtype=float)
    reynolds, diameter_ratio, temperature_ratio, prandtl, nusselt = rows.T
    groups = Groups(
        reynolds=reynolds * diameter_ratio,
        prandtl=prandtl,
        density_ratio=2 / (1 + temperature_ratio),
        diameter_ratio=diameter_ratio,
    )
    return groups, nusselt


@dataclass(frozen=True)
class Polynomial:
    """In several variables. It is written out, as NumPy's own is too slow for a batch."""

    # For each term: the further variables' powers, and the first's coefficients from the highest.
    terms: tuple[tuple[tuple[int, ...], tuple[float, ...]], ...]

    @classmethod
    def fit(cls, terms: Terms, at: Sequence[Real], values: Real, weights: Real) -> "Polynomial":
        first, *others = at
        columns = [
            weights * first**power * np.prod([x**n for x, n in zip(others, key, strict=True)], 0)
            for key, (low, high) in terms.items()
            for power in range(high, low - 1, -1)
        ]
        found = iter(np.linalg.lstsq(np.transpose(columns), weights * values, rcond=None)[0])
        return cls(
            tuple(
                (key, (*(float(next(found)) for _ in range(low, high + 1)), *[0.0] * low))
                for key, (low, high) in terms.items()
            )
        )

    def __call__(self, first: Real, *others: Real) -> Real:
        # In place, as far as the shapes allow: `term` is always a new array.
        is_alike = all(np.shape(other) == np.shape(first) for other in others)
        total: Real | None = None
        for powers, coefficients in self.terms:
            term: Real = coefficients[0]
            for coefficient in coefficients[1:]:
                term *= first
                if coefficient:
                    term += coefficient
            if isinstance(term, float) and term == 0:
                continue
            for variable, power in zip(others, powers, strict=True):
                for _ in range(power):
                    term = imul(term, variable) if is_alike else term * variable
            total = term if total is None else iadd(total, term) if is_alike else total + term
        return 0.0 if total is None else total
