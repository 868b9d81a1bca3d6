"""The iterations that the compressible relations share."""

from collections.abc import Callable

import numpy as np

from thermoprobe.core.arrays import Real, anywhere

# Far below the step of any numerical derivative, so that results are smooth to their callers.
TOLERANCE = 1e-12
MOST_STEPS = 60
# The static temperature is kept above this share of the total one. Mach 10 gives 0.03 or more.
LEAST_STATIC_SHARE = 0.01


def fixed_point(improve: Callable[[Real], Real], start: Real, tolerance: float = TOLERANCE) -> Real:
    """The fixed point of `improve`. A trial state far from any real one may not reach it."""
    value = start
    last_step: Real = 0.0
    for _ in range(MOST_STEPS):
        value, last = improve(value), value
        step, allowed = np.abs(value - last), tolerance * np.abs(value)
        # Done where this step is small, or where the next, shrinking at this rate, is sure to be.
        if not anywhere((step > allowed) & (10 * step * step > allowed * last_step)):
            break
        last_step = step
    return value


def static_for(total: Real, total_of: Callable[[Real], Real], power: int) -> Real:
    """The static temperature T at which total_of(T) is `total`.

    In a perfect gas total_of(T) - T goes as T to the `power` 0 (at a given speed), 1 (Mach number)
    or 2 (mass flux). Each step solves that law, and so has only the real gas's departure to mend.
    """

    def improve(static: Real) -> Real:
        factor = (total_of(static) - static) / static**power
        if power == 0:
            return np.maximum(total - factor, LEAST_STATIC_SHARE * total)
        if power == 1:
            return total / np.maximum(1 + factor, 0.5)
        return 2 * total / (1 + np.sqrt(np.maximum(1 + 4 * factor * total, 0.0)))

    return fixed_point(improve, total)
