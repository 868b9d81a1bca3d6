"""The reports of the studies that vary a design: `size`, `sweep` and `compare`."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from thermoprobe.core.case import Case
from thermoprobe.core.display import View
from thermoprobe.core.errors import ProbeError
from thermoprobe.formats.figures import svg_of
from thermoprobe.formats.report.blocks import Beside, Lines, Picture, Section, Table
from thermoprobe.formats.report.page import Page, html_of, warnings_section
from thermoprobe.formats.report.wording import UserUnits, capital, typeset, without_keys
from thermoprobe.formats.result import TabularResult
from thermoprobe.probes.setup import scenario_of
from thermoprobe.studies.compare.result import Comparison
from thermoprobe.studies.reporting import sections
from thermoprobe.studies.reporting.strength import strength_section
from thermoprobe.studies.reporting.working import working_section
from thermoprobe.studies.size.result import Sizing
from thermoprobe.studies.sweep.result import Sweep


def _in_words(text: str) -> str:
    return typeset(without_keys(text))


def _sentences(lines: Iterable[str]) -> list[str]:
    return [_in_words(line) for text in lines for line in text.splitlines() if line]


def plot_section(result: Sizing | TabularResult) -> Section:
    from matplotlib.text import Text

    def draw(figure: Any) -> None:
        result._draw(figure)
        for text in figure.findobj(Text):
            text.set_text(_in_words(text.get_text()))

    return Section("", [Picture("The plot", svg_of(draw), "")])


def _grid(view: View) -> Table:
    header = [capital(without_keys(text).replace("_", " ")) for text in view.header]
    return sections.table_of(replace(view, header=header))


def _drawing_of(case: Case, user: UserUnits, title: str) -> list[Section]:
    """A case may be whole only with the keys that are varied, and then has no drawing."""
    with suppress(ProbeError):
        return [sections.drawing_section(scenario_of(case), user, title)]
    return []


def report_of(page: Page, result: Sizing | Sweep | Comparison, case: Case) -> str:
    return html_of(page, result, case, UserUnits(case, result._unit))


def sized_case(sizing: Sizing) -> Case:
    """With the key in the user's unit, as the search has set it in SI."""
    value = sizing.best if sizing.value is None else sizing.value
    return sizing.result.case.replace({sizing.key: sizing._shown(value)})


def sizing_page(sizing: Sizing) -> Page:
    result, view, case = sizing.result, sizing._whole_view(), sized_case(sizing)
    user, scenario = UserUnits(case, sizing._unit), scenario_of(result.case)
    headline, *rest, place = _sentences(view.before)
    bars = sections.error_bars(result, user, sections.decimals_of_error([result], user))
    title = f"The probe {place[0].lower()}{place[1:].rstrip(':')}"
    first = [Section("", [Lines(rest)]), plot_section(sizing), warnings_section(sizing, user)]
    first.append(sections.drawing_section(scenario, user, title))
    detail = [
        Section(title, [Beside([sections.table_of(view), bars]), Lines(_sentences(view.after))]),
        working_section({"": (result, scenario)}, user),
        strength_section({"": sizing.strength}, user),
    ]
    return Page("Sizing", headline, first, detail, "good" if sizing.met else "bad")


def sweep_page(sweep: Sweep) -> Page:
    headline = "The error against " + " and ".join(map(without_keys, sweep.axes))
    return _grid_page("Sweep", headline, sweep, sweep.case)


def comparison_page(comparison: Comparison, case: Case) -> Page:
    headline = f"Simpler models against {comparison.reference}"
    return _grid_page("Comparison", headline, comparison, case)


def _grid_page(purpose: str, headline: str, result: Sweep | Comparison, case: Case) -> Page:
    user, view = UserUnits(case, result._unit), result._whole_view()
    title = "The probe, before any value is varied" if result.axes else "Drawing"
    first = [Section("", [Lines(_sentences(view.after))]), plot_section(result)]
    first += [warnings_section(result, user), *_drawing_of(case, user, title)]
    return Page(purpose, headline, first, [Section("Results", [_grid(view)])])
