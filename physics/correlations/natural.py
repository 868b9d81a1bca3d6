"""Natural convection."""

from thermoprobe.core.arrays import Real
from thermoprobe.physics.correlations.papers import IN_HT
from thermoprobe.physics.correlations.powers import fourth_root, power, quicker_between
from thermoprobe.physics.correlations.record import Correlation, Groups


@quicker_between(0.6, 0.8)
def _cylinder_factor(prandtl: Real) -> Real:
    return 0.387 / power(1 + power(0.559 / prandtl, 9 / 16), 8 / 27)


@quicker_between(0.6, 0.8)
def _sphere_divisor(prandtl: Real) -> Real:
    return power(1 + power(0.469 / prandtl, 9 / 16), 16 / 9)


def churchill_chu(g: Groups) -> Real:
    """(0.6 + 0.387 B^(1/6))², B = Ra (1 + (0.559/Pr)^(9/16))^(-16/9), lying level"""
    # In place where it can be, as this runs at every node of a batch.
    nusselt = power(g.rayleigh, 1 / 6) * _cylinder_factor(g.prandtl)
    nusselt += 0.6
    nusselt *= nusselt
    return nusselt


def churchill_sphere(g: Groups) -> Real:
    """2 + 0.589 B^0.25 (1 + 7.44e-8 B)^(1/12), B = Ra (1 + (0.469/Pr)^(9/16))^(-16/9)"""
    buoyancy = g.rayleigh / _sphere_divisor(g.prandtl)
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
