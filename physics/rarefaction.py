"""The jump in temperature between a rarefied gas and a surface."""

import numpy as np

from thermoprobe.core.arrays import Real, anywhere
from thermoprobe.physics.fluids.fluid import Properties
from thermoprobe.physics.stream import Stream

SOURCE = (
    "Kinetic theory: the free-molecular conductance at full accommodation, in series with the "
    "continuum's; the limit of the continuum after Rohsenow and Choi (1961), as given in "
    "J. Heat Transfer 123 (2001) 486"
)
# The jump is left out below the first Knudsen number, and counts in full from the second.
CONTINUUM, SLIP = 0.01, 0.02
# Assumed: the relative uncertainty of the jump, which is that of the accommodation.
SCATTER = 0.2


def mean_free_path(gas: Properties, pressure: Real) -> Real:
    return gas.viscosity * np.sqrt(np.pi / 2 / (pressure * gas.density))


def free_molecular_h(gas: Properties, pressure: Real, temperature: Real) -> Real:
    """The most that a gas at rest can transfer, if its molecules accommodate in full."""
    gas_constant = pressure / (gas.density * temperature)
    return (gas.specific_heat - gas_constant / 2) * np.sqrt(pressure * gas.density / (2 * np.pi))


def jump_resistance(stream: Stream, temperature: Real, knudsen: Real) -> Real:
    """In m²K/W, for gas at this temperature."""
    if stream.fluid is None or not anywhere(knudsen > CONTINUUM):
        return 0.0
    pressure, static = stream.pressure, stream.static_temperature
    share = np.asarray((knudsen - CONTINUUM) * (1 / (SLIP - CONTINUUM))).clip(0.0, 1.0)
    gas = stream.fluid.properties(temperature, pressure, static)
    is_gas = np.logical_not(stream.fluid.is_liquid(static, pressure))
    resistance = share * share * (3 - 2 * share) / free_molecular_h(gas, pressure, temperature)
    return resistance if is_gas.all() else np.where(is_gas, resistance, 0.0)
