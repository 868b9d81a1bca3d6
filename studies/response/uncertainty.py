"""How sure the response times are. Each cause is varied alone, and their factors combine."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from thermoprobe.core.arrays import Array
from thermoprobe.core.case import READING, Case
from thermoprobe.core.case.case import spreads_of
from thermoprobe.core.errors import invalid
from thermoprobe.core.solution import Request
from thermoprobe.core.transient import RESPONSE_TIMES, TransientRequest
from thermoprobe.models.model import Model
from thermoprobe.models.points import run_points
from thermoprobe.models.uncertainty import Uncertainty
from thermoprobe.probes.setup import scenario_of
from thermoprobe.studies.uncertainty.causes import causes_of
from thermoprobe.studies.uncertainty.correlations import independent_parts
from thermoprobe.studies.uncertainty.distributions import ANSWER

MAKERS = "spread between makers"
_COVERAGE_95 = 1.96
# One standard deviation to either side, as probabilities.
_SIDES = np.array([NormalDist().cdf(side) for side in (-1.0, 1.0)])
# As shares of the time: a cause below the first is not listed, and below the second not shown.
_NO_EFFECT, _SHOWN = 1e-4, 5e-3


@dataclass(frozen=True)
class TimesUncertainty:
    """That of each response time, in s. The intervals are even in the logarithm of the time.

    Attributes:
        t50: The `standard` uncertainty of t50, its `interval_95` and the `contributions`, in s.
        t63: The `standard` uncertainty of t63, its `interval_95` and the `contributions`, in s.
        t90: The `standard` uncertainty of t90, its `interval_95` and the `contributions`, in s.
    """

    t50: Uncertainty
    t63: Uncertainty
    t90: Uncertainty

    def rows(self) -> Iterator[tuple[str, str]]:
        for name in RESPONSE_TIMES:
            low, high = getattr(self, name).interval_95
            yield f"{name}, 95 % interval", f"{low:.3g} to {high:.3g} s"
        yield "Standard uncertainty of t90", f"{self.t90.standard:.2g} s"
        t90 = np.sqrt(np.prod(self.t90.interval_95))
        for cause, size in self.t90.contributions.items():
            if size > _SHOWN * t90:
                yield f"  {cause}", f"{size:.2g} s"


def uncertainty_of(
    model: Model, case: Case, request: TransientRequest, times: Mapping[str, float | None]
) -> TimesUncertainty:
    """`times` are those of the case as it is given."""
    if None in times.values():
        raise invalid("uncertainty", "the reading hardly moves, so there is no time to vary.")
    widths, totals = _widths(model, case, request)
    if not widths:
        raise invalid("uncertainty", "nothing is uncertain. List a key in [uncertainty].")
    found = {
        name: _combined(
            times[name] or 0.0,
            float(totals[column]),
            {cause: row[column] for cause, row in widths.items()},
        )
        for column, name in enumerate(RESPONSE_TIMES)
    }
    return TimesUncertainty(**found)


def _widths(model: Model, case: Case, request: TransientRequest) -> tuple[dict[str, Array], Array]:
    """The standard deviation of the logarithm of each time: by cause, and of all together."""
    scenario, steady = scenario_of(case), model.run(case, Request(tolerance=request.tolerance))
    causes = [cause for cause in causes_of(scenario, steady) if cause.key not in (READING, ANSWER)]
    widths, totals = {}, np.zeros(len(RESPONSE_TIMES))
    if causes:
        points = {cause.key: np.full((len(causes), 2), cause.nominal) for cause in causes}
        for row, cause in enumerate(causes):
            points[cause.key][row] = cause.quantile(_SIDES)
        timed = Request(
            tolerance=request.tolerance,
            initial=request.initial,
            step=request.step or None,
            progress=request.progress,
        )
        details = run_points(model, case, points, timed).checked().details
        logs = np.array([np.log(details[name]) for name in RESPONSE_TIMES])
        effects = (logs[:, :, 1] - logs[:, :, 0]).T / 2
        widths = {cause.name: np.abs(row) for cause, row in zip(causes, effects, strict=True)}
        totals = np.linalg.norm(independent_parts(case, causes) @ effects, axis=0)
    if spreads_of(case).defaults and (factor := scenario.probe.makers_factor(scenario)) > 1:
        widths[MAKERS] = np.full(len(RESPONSE_TIMES), np.log(factor) / _COVERAGE_95)
        totals = np.hypot(totals, widths[MAKERS])
    return widths, totals


def _combined(time: float, width: float, widths: Mapping[str, float]) -> Uncertainty:
    factor = float(np.exp(_COVERAGE_95 * width))
    ranked = sorted(widths.items(), key=lambda item: -item[1])
    lines = {cause: float(time * own) for cause, own in ranked if own > _NO_EFFECT}
    return Uncertainty(time * width, (time / factor, time * factor), lines)
