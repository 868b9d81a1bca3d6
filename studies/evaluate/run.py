"""One design against its requirement, at each of its operating points."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from thermoprobe.core.case import Case, temperature_unit
from thermoprobe.core.case.review_keys import OperatingPoint
from thermoprobe.core.errors import ProbeError
from thermoprobe.core.notes import CaseWarning, Notes
from thermoprobe.core.result import notes_of
from thermoprobe.studies.evaluate.advice import advise
from thermoprobe.studies.evaluate.checks import worst_of
from thermoprobe.studies.evaluate.point import Settings, evaluate_point
from thermoprobe.studies.evaluate.result import Evaluation, PointEvaluation, listed


def evaluate(
    case: Case,
    settings: Settings,
    points: Sequence[OperatingPoint] | None = None,
    advises_on: Collection[bool] = (True, False),
) -> Evaluation:
    """`points` take the place of the case's own. `advises_on` has the verdicts that get advice."""
    points = points or case.point or [OperatingPoint("", {})]
    found = tuple(_at(case, point, settings) for point in points)
    checks, notes = worst_of(check for point in found for check in point.checks), _notes(found)
    if not any(any(vars(point.case.requirement).values()) for point in found):
        message = 'The case sets no limit. Add one, like max_error = "0.5 K".'
        notes.warn(True, "no-requirement", "requirement", message)
    is_advised = all(check.passes for check in checks) in advises_on
    advice, remarks = advise(found, settings) if checks and is_advised else ((), ())
    return Evaluation(
        checks=checks,
        points=found,
        advice=advice,
        remarks=remarks,
        sheet={name: text for name, text in vars(case.sheet).items() if text},
        case=case,
        **notes.provenance(),
        versions=found[0].result.versions,
        _unit=temperature_unit(found[0].case),
    )


def _at(case: Case, point: OperatingPoint, settings: Settings) -> PointEvaluation:
    try:
        return evaluate_point(case, point, settings)
    except ProbeError as error:
        if not point.changes:
            raise
        message = f"At the point {point.name!r}: {error}"
        raise type(error)(message, key=error.key, flag=error.flag) from None


def _notes(points: Sequence[PointEvaluation]) -> Notes:
    """Each warning once. One that holds at only some of the points names them."""
    notes, places = Notes(), dict[tuple[str, str], dict[str, CaseWarning]]()
    for point in points:
        for part in filter(None, (point.result, point.strength)):
            own = notes_of(part)
            for key, text in own.defaults.items():
                is_same = notes.defaults.get(key, text) == text
                notes.defaults[key] = text if is_same else "differs from point to point"
            notes.cite(*own.sources)
            for warning in own.warnings:
                places.setdefault((warning.code, warning.key), {}).setdefault(point.name, warning)
    for by_point in places.values():
        (name, first), *others = by_point.items()
        message = first.message
        if len(by_point) < len(points) or any(other != first for _, other in others):
            also = f" So too at {listed([name for name, _ in others])}." if others else ""
            message = f"At {name}: {message}{also}"
        notes.warnings.append(replace(first, message=message, points=None))
    return notes
