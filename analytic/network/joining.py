"""Joins terms of one law into one term: on short arrays, the cost is in the number of calls."""

from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from functools import cache
from typing import Any, TypeVar

import numpy as np

from thermoprobe.core.arrays import Array, Real

Piece = TypeVar("Piece")


def stacked(values: Iterable[Real], counts: Sequence[int], points: int) -> Array:
    """The values end to end, each broadcast to its count of rows."""
    whole, start = np.empty((sum(counts), points)), 0
    for value, count in zip(values, counts, strict=True):
        whole[start : start + count] = value
        start += count
    return whole


def joined(pieces: Iterable[Piece]) -> list[Piece]:
    """A piece names in `itemwise` its fields that have a row for each item, its nodes first.
    It is joined with those that share all its other fields."""
    groups: dict[object, list[Any]] = {}
    for piece in pieces:
        groups.setdefault(_law_of(piece), []).append(piece)
    return [group[0] if len(group) == 1 else _as_one(group) for group in groups.values()]


def _law_of(piece: Any) -> tuple[object, ...]:
    if not hasattr(piece, "itemwise"):
        return (id(piece),)
    kind: Any = type(piece)
    shared = [getattr(piece, name) for name in _shared_fields(kind)]
    return kind, *[v if isinstance(v, (str, float)) else id(v) for v in shared]


@cache
def _shared_fields(kind: Any) -> list[str]:
    return [field.name for field in fields(kind) if field.name not in kind.itemwise]


def _as_one(group: list[Any]) -> Any:
    names = group[0].itemwise
    counts, whole = [len(getattr(piece, names[0])) for piece in group], {}
    for name in names:
        values = [getattr(piece, name) for piece in group]
        shapes = [getattr(value, "shape", ()) for value in values]
        if shapes[0] and values[0].dtype.kind == "i":
            whole[name] = np.concatenate(values)
        else:
            whole[name] = stacked(values, counts, max(s[-1] if s else 1 for s in shapes))
    return replace(group[0], **whole)
