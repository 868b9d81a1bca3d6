"""Natural convection."""

import numpy as np

from thermoprobe.core.arrays import Real
from thermoprobe.physics.correlations.papers import IN_HT
from thermoprobe.physics.correlations.powers import fourth_root, power
from thermoprobe.physics.correlations.record import Correlation, Groups


def churchill_chu(g: Groups) -> Real:
    """(0.6 + 0.387 B^(1/6))², B = Ra (1 + (0.559/Pr)^(9/16))^(-16/9), lying level"""
    # In place where it can be, as this runs at every node of a batch.
    root = np.sqrt(0.559 / g.prandtl)
    root *= np.sqrt(fourth_root(root))
    root += 1
    with np.errstate(divide="ignore"):
        logarithm = np.log(g.rayleigh) - 16 / 9 * np.log(root)
    logarithm *= 1 / 6
    nusselt = np.exp(logarithm)
    nusselt *= 0.387
    nusselt += 0.6
    nusselt *= nusselt
    return nusselt


def churchill_sphere(g: Groups) -> Real:
    """2 + 0.589 B^0.25 (1 + 7.44e-8 B)^(1/12), B = Ra (1 + (0.469/Pr)^(9/16))^(-16/9)"""
    buoyancy = g.rayleigh / power(1 + power(0.469 / g.prandtl, 9 / 16), 16 / 9)
    return 2 + 0.589 * fourth_root(buoyancy) * power(1 + 7.44e-8 * buoyancy, 1 / 12)


RECORDS = (
    Correlation(
        name="churchill-chu",
        shape="cylinder",
        nusselt=churchill_chu,
        reference="film",
        ranges={"rayleigh": (1e-5, 1e12)},
        scatter=0.15,
        source=f"Churchill and Chu (1975), doi:10.1016/0017-9310(75)90222-7, {IN_HT}",
        natural=True,
    ),
    Correlation(
        name="churchill-sphere",
        shape="sphere",
        nusselt=churchill_sphere,
        reference="film",
        ranges={"rayleigh": (0, 1e13)},
        scatter=0.15,
        source=f"Churchill, in the Heat Exchanger Design Handbook (1987), {IN_HT}",
        natural=True,
    ),
)
