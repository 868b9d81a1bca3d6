"""What the workers do as the server starts."""

from pathlib import Path

import thermoprobe as tp
from thermoprobe.core.case import keys
from thermoprobe.core.case.key import MATERIAL
from thermoprobe.core.progress import Progress

# The shapes of the correlations that each key takes.
_SHAPES = {
    "convection.correlation": ("cylinder", "axial"),
    "convection.bead_correlation": ("sphere",),
    "convection.shield_correlation": ("duct", "plate"),
}


def name_lists(progress: Progress) -> dict[str, list[str]]:
    """By key, the names that it can take. Others may be typed, such as "glycol 25 %"."""
    from thermoprobe.physics.piping.sizes import size_names

    lists = {"pipe.size": size_names()}
    for fluid in tp.list("fluids").entries:
        lists.setdefault(fluid["key"], []).append(fluid["name"])
    laws = tp.list("correlations").entries
    for key, shapes in _SHAPES.items():
        lists[key] = [law["name"] for law in laws if law["shape"] in shapes]
    materials = sorted(tp.list("materials").names, key=str.casefold)
    for key, record in keys.known_keys().items():
        if record.holds is MATERIAL:
            lists[key] = lists[f"{key}.name"] = materials
    return lists


def warm_up(progress: Progress) -> None:
    """The first answer then waits for no import."""
    from thermoprobe._page.case.entries import document_of
    from thermoprobe._page.case.jobs import jobs
    from thermoprobe._page.tasks.answer import answer
    from thermoprobe._page.tasks.order import Order, attempt

    for job in jobs():
        attempt(answer, Order(document_of(job.entries), {}, Path(), Path()), progress)
