"""Powers for the default correlations, which run at every node of a batch.

NumPy takes logarithms, exponentials and square roots of several numbers at once, but on most
processors not `**` or `cbrt`. These agree with those to rounding.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from thermoprobe.core.arrays import Array, Real

# Up to this many values, the cost is in the number of calls.
FEW_VALUES = 150
_DEGREE, _MANY_VALUES = 8, 2000

_Function = Callable[[Real], Real]


def power(base: Real, exponent: float) -> Real:
    """For a positive exponent."""
    if getattr(base, "size", np.inf) <= FEW_VALUES:
        return base**exponent
    with np.errstate(divide="ignore"):
        return np.exp(exponent * np.log(base))


def fourth_root(base: Real) -> Real:
    return np.sqrt(np.sqrt(base))


def quicker_between(low: float, high: float) -> Callable[[_Function], _Function]:
    """Has a polynomial stand for a smooth function, on a long array that lies within this span.

    The span must be short enough for the two to agree to 1e-10, as a gas's span of Pr is.
    """
    middle = (low + high) / 2

    def decorate(function: _Function) -> _Function:
        @cache
        def coefficients() -> Array:
            places = (high - middle) * np.polynomial.chebyshev.chebpts1(_DEGREE + 1)
            return np.polyfit(places, function(middle + places), _DEGREE)

        def quicker(x: Real) -> Real:
            if not isinstance(x, np.ndarray) or x.size < _MANY_VALUES:
                return function(x)
            if not (low <= x.min() and x.max() <= high):
                return function(x)
            first, second, *others = coefficients()
            place = x - middle
            value: Real = first * place + second
            for coefficient in others:
                value *= place
                value += coefficient
            return value

        return quicker

    return decorate
