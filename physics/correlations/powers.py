"""Powers for the default correlations, which run at every node of a batch.

NumPy takes logarithms, exponentials and square roots of several numbers at once, but on most
processors not `**` or `cbrt`. These agree with those to rounding.
"""

import numpy as np

from thermoprobe.core.arrays import Real

# Up to this many values, the cost is in the number of calls.
FEW_VALUES = 150


def power(base: Real, exponent: float) -> Real:
    """For a positive exponent."""
    if getattr(base, "size", np.inf) <= FEW_VALUES:
        return base**exponent
    with np.errstate(divide="ignore"):
        return np.exp(exponent * np.log(base))


def fourth_root(base: Real) -> Real:
    return np.sqrt(np.sqrt(base))
