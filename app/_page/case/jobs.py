"""The cases to start from, and what a case needs before the page can show it."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib import resources

from thermoprobe._page.case.entries import KIND, MODEL, Entries, entries_of
from thermoprobe.core.case import FLUID_TEMPERATURES
from thermoprobe.models.choice import MODELS
from thermoprobe.models.model import Model
from thermoprobe.probes.registry import KINDS

# Every form shows these, filled in or not.
_ALWAYS_SHOWN = ("requirement.max_error", "requirement.max_t90", "sheet.tag")


@dataclass(frozen=True)
class Job:
    title: str
    about: str
    entries: Entries


@cache
def jobs() -> list[Job]:
    text = resources.files(__package__).joinpath("jobs.toml").read_text(encoding="utf-8")
    typed = tomllib.loads(text)["job"]
    return [Job(job["title"], job["about"], completed(entries_of(job["case"]))) for job in typed]


def installed_models(entries: Entries) -> list[Model]:
    """Those of this kind of probe, the simplest first."""
    own = KINDS[entries[KIND]].models
    return [model for name, model in MODELS.items() if name in own and model.is_installed]


def is_slow(entries: Entries) -> bool:
    """Whether the case's model is too slow to follow the typing."""
    name = entries.get(MODEL, "").strip().casefold() or next(iter(KINDS[entries[KIND]].models))
    return name in MODELS and MODELS[name].is_slow and MODELS[name].is_installed


def completed(entries: Entries) -> Entries:
    """The case names its model, so that its file gives the page's numbers on the command line."""
    own = KINDS[entries[KIND]].models
    fast = [name for name, model in MODELS.items() if name in own and not model.is_slow]
    has_field = any(name.startswith("field.") for name in entries)
    model = entries.get(MODEL) or (fast[-1] if fast and not has_field else next(iter(own)))
    shown = [
        *_ALWAYS_SHOWN,
        *FLUID_TEMPERATURES[:1] * entries.keys().isdisjoint(FLUID_TEMPERATURES),
    ]
    return entries | {name: entries.get(name, "") for name in shown} | {MODEL: model}
