"""The result of `validate`."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from thermoprobe.core.columns import Column
from thermoprobe.core.display import View
from thermoprobe.core.result import plain
from thermoprobe.formats.result import TabularResult
from thermoprobe.models.choice import HOW_TO_GET_3D
from thermoprobe.validation.evidence import HEADER, KINDS, by_case, counts_of, summaries, summary_of
from thermoprobe.validation.runner import Verdict


@dataclass(frozen=True, repr=False, eq=False)
class Validation(TabularResult):
    """The answer of `validate`.

    Attributes:
        ok: False if any figure fails. Known misses and skipped figures leave it true.
    """

    _DERIVED = ("ok", "counts", "evidence")

    _verdicts: tuple[Verdict, ...]

    @property
    def ok(self) -> bool:
        return not self.counts["fail"]

    @property
    def counts(self) -> dict[str, int]:
        """Of all the figures that have each status, whether or not they count as evidence."""
        return counts_of(self._verdicts)

    @property
    def evidence(self) -> dict[str, dict[str, Any]]:
        """By kind: the counted, trivial and circular figures, and the first's bias and scatter."""
        return {
            kind: {
                "counted": counts_of(summary.counted),
                "trivial": counts_of(summary.trivial),
                "circular": counts_of(summary.circular),
                "bias": summary.bias,
                "scatter": summary.scatter,
            }
            for kind, summary in summaries(self._verdicts).items()
        }

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"figures": plain(list(map(_record, self._verdicts)))}

    def _columns(self) -> list[Column]:
        records = list(map(_record, self._verdicts))
        names = (name for name in records[0] if name != "band")
        return [Column(name, np.array([record[name] for record in records])) for name in names]

    def _draw(self, figure: Any) -> None:
        from thermoprobe.validation.plots import draw_overview

        draw_overview(
            [verdict for verdict in self._verdicts if math.isfinite(verdict.value)], figure
        )

    def _view(self) -> View:
        rows = []
        for kind, summary in summaries(self._verdicts).items():
            rows.append((KINDS[kind], *summary.cells()))
            cases = by_case(self._verdicts, kind).items()
            rows += [(f"  {name}", *summary_of(own).cells()) for name, own in cases]
        lines = [
            "Bias is the mean of ours over theirs, and scatter its relative standard deviation.",
            "A trivial figure would pass with no correction, and a circular one is no evidence.",
        ]
        if self.counts["miss"]:
            lines.append("A miss is known, and outside its tolerance. --out DIR says why.")
        if self.counts["skipped"]:
            lines.append(f"Skipped figures were not checked: {HOW_TO_GET_3D}.")
        lines += [
            f"FAILED {verdict.case.name} ({verdict.figure.label}): {verdict.fault}"
            for verdict in self._verdicts
            if verdict.status == "fail"
        ]
        return View(rows, header=("", *HEADER), after=lines, labels=1 + len(HEADER))


def _record(verdict: Verdict) -> dict[str, Any]:
    case, figure = verdict.case, verdict.figure
    return {
        "case": case.name,
        "group": case.group,
        "label": figure.label,
        "quantity": figure.quantity,
        "unit": verdict.unit,
        "printed": figure.printed,
        "reference": figure.reference,
        "band": case.tolerance.band(figure.reference),
        "value": verdict.value,
        "status": verdict.status,
        "fault": verdict.fault,
        "circular": bool(case.circular),
        "source": case.source,
        "evidence": case.kind,
        "trivial": verdict.is_trivial,
        "counted": verdict.is_counted,
    }
