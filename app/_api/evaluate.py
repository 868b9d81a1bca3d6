"""`evaluate`: a design, or a list of them, against the requirement."""

from collections.abc import Mapping
from functools import partial
from numbers import Integral
from typing import Any

from thermoprobe._api.inputs import tolerance_of
from thermoprobe.core.case import CaseLike, read_case
from thermoprobe.core.errors import invalid
from thermoprobe.core.progress import Progress, no_progress
from thermoprobe.core.ranks import is_first_rank
from thermoprobe.core.solution import DEFAULT_TOLERANCE, Request
from thermoprobe.formats.files import PathLike
from thermoprobe.models.choice import model_for
from thermoprobe.models.runner.runner import Resources, Runner
from thermoprobe.studies.evaluate import files, run
from thermoprobe.studies.evaluate.list_result import ListEvaluation
from thermoprobe.studies.evaluate.point import Settings
from thermoprobe.studies.evaluate.result import Evaluation


def evaluate(
    case: CaseLike,
    model: str | None = None,
    *,
    list: PathLike | None = None,
    take: Mapping[str, str] | None = None,
    out: PathLike | None = None,
    uncertainty: bool | None = None,
    seed: int = 0,
    tolerance: Any = DEFAULT_TOLERANCE,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
    cache: PathLike | bool | None = None,
    progress: Progress = no_progress,
) -> Evaluation | ListEvaluation:
    """Check a design against its [requirement] at each [[point]], or do so for each row of a list.

    A design that fails is an answer, and no error: see `passes`.

    Args:
        case: A case, the name of its file, or a dict of the same shape.
        model: "formula", "1d" or "3d". The default is the case's, or the usual one of its kind.
        list: An instrument list in CSV or xlsx. It has a column `tag`, and one for each key that
            differs from the case.
        take: The list's column for a key or for "tag", where its header is another, like
            {"flow.temperature": "Design temp [degF]"}. An empty name leaves that key as it is.
        out: A folder for the data sheets, the JSON, and the list with its results.
        uncertainty: Whether to run the uncertainty where no requirement needs it. The default is
            to do so for one case, and not for a list.
        seed: That of the random draws for the uncertainty.
        tolerance: The mesh error that a 3D solve may leave, in K.
        decimal: "point" or "comma", if the list leaves its decimal mark open.
        encoding: The list's encoding, if it is misread.
        sheet: The list's worksheet. The default is the first that has tags.
        scheduler: The address of a running Dask scheduler, for the uncertainty of a 3D model.
        workers: The most local worker processes for that. 0 solves in this process.
        cache: The folder for its finished points. False keeps none.
        progress: Called with a text and the share that is done, which may be None.

    Examples:
        >>> review = tp.evaluate("examples/review.toml", uncertainty=False)
        >>> review.passes, [check.name for check in review.checks]
        (True, ['error', 't90', 'strength'])
    """
    case = read_case(case)
    if not isinstance(seed, Integral) or seed < 0:
        raise invalid("seed", f"{seed!r} does not fit. Give a whole number from 0 up.")
    if not isinstance(take or {}, Mapping):
        raise invalid("take", 'give a dict like {"flow.velocity": "Speed [m/s]"}.')
    for_list = {"take": take or None, "decimal": decimal, "encoding": encoding, "sheet": sheet}
    for name, value in for_list.items():
        if list is None and value is not None:
            raise invalid(name, "this is for a list. Add --list FILE, or leave it out.")
    model_for(case, model)
    request = Request(tolerance=tolerance_of(tolerance), progress=progress)
    with_uncertainty = list is None if uncertainty is None else bool(uncertainty)
    out = out if is_first_rank() else None
    with Runner(Resources(scheduler, workers, cache), progress, starts_early=False) as runner:
        settings = Settings(model, request, runner, with_uncertainty, seed)
        if list is None:
            one = partial(run.evaluate, case, settings)
            return one() if out is None else files.write_one(out, case, one)
        # Only a list needs the readers of tables, which are slow to import.
        from thermoprobe.studies.evaluate.list_run import evaluate_list, read_list

        index = read_list(list, case, take or {}, decimal, encoding, sheet)
        each = partial(evaluate_list, case, index, settings)
        return each(None) if out is None else files.write_list(out, case, index, each)
