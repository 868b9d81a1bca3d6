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


def full_jump_resistance(stream: Stream, temperature: Real) -> Real:
    """In m²K/W, for gas at this temperature. A liquid has none."""
    assert stream.fluid is not None
    pressure, static = stream.pressure, stream.static_temperature
    gas = stream.fluid.properties(temperature, pressure, static)
    is_liquid = stream.fluid.is_liquid(static, pressure)
    resistance = 1 / free_molecular_h(gas, pressure, temperature)
    return np.where(is_liquid, 0.0, resistance) if anywhere(is_liquid) else resistance


def jump_share(knudsen: Real) -> Real:
    """How much of the jump counts."""
    share = np.asarray((knudsen - CONTINUUM) * (1 / (SLIP - CONTINUUM))).clip(0.0, 1.0)
    return share * share * (3 - 2 * share)
