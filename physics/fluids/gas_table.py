"""An ideal gas's properties on a uniform grid of temperature: they do not depend on pressure."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from thermoprobe.core.arrays import Array, Indices, Real
from thermoprobe.core.constants import ATMOSPHERE
from thermoprobe.physics.fluids.species import FITTED, mixture_of

STEP = 10.0
NODES = np.arange(0.0, FITTED[1] + STEP, STEP)
# Below the fits, viscosity and conductivity fall as this power of temperature (assumed).
_COLD_EXPONENT = 0.9

# Species and their mole fractions.
Mixture = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class GasTable:
    """Each property is a pair of rows: in the cell from a node up, it is `a + b * T`.

    Enthalpy and entropy are the exact integrals of that specific heat, so they are smooth and
    consistent; their rows hold the constant of integration. Several tables may lie end to end.
    """

    gas_constant: float
    viscosity: Array
    conductivity: Array
    specific_heat: Array
    enthalpy: Array
    entropy: Array


def cell_of(temperature: Real) -> int | Indices:
    if isinstance(temperature, float):
        return int(min(temperature * (1 / STEP), len(NODES) - 1)) if temperature > 0 else 0
    place = np.asarray(temperature * (1 / STEP))
    # In place, for speed. fmax also gives a NaN a cell.
    return np.fmin(np.fmax(place, 0.0, out=place), len(NODES) - 1.0, out=place).astype(np.intp)


@lru_cache(maxsize=512)
def table_of(mixture: Mixture) -> GasTable:
    import cantera

    names, fractions = zip(*mixture, strict=True)
    gas = mixture_of(names)
    gas.X = fractions
    fitted = np.maximum(NODES, FITTED[0])
    samples = []
    for temperature in fitted.tolist():
        gas.TP = temperature, ATMOSPHERE
        samples.append((gas.viscosity, gas.thermal_conductivity, gas.cp_mass))
    viscosity, conductivity, specific_heat = np.transpose(samples)
    cold = (np.maximum(NODES, 1.0) / fitted) ** _COLD_EXPONENT
    a, b = heat = _lines(specific_heat)
    # At each node the constant takes up the step between the two cells' integrals.
    da, db, inner = np.diff(a), np.diff(b), NODES[1:]
    return GasTable(
        gas_constant=cantera.gas_constant / gas.mean_molecular_weight,
        viscosity=_lines(viscosity * cold),
        conductivity=_lines(conductivity * cold),
        specific_heat=heat,
        enthalpy=-np.cumsum(np.append(0.0, da * inner + db * inner**2 / 2)),
        entropy=-np.cumsum(np.append(0.0, da * np.log(inner) + db * inner)),
    )


def _lines(values: Array) -> Array:
    slopes = np.append(np.diff(values) / STEP, 0.0)
    return np.array([values - slopes * NODES, slopes])
