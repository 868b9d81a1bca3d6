"""The drawing, the budgets and the pictures, as sections of a page."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from thermoprobe.core import units
from thermoprobe.core.display import View, shown
from thermoprobe.formats.report.blocks import Bars, Drawing, Lines, Picture, Section, Table
from thermoprobe.formats.report.svg import svg_drawing
from thermoprobe.formats.report.wording import UserUnits, capital, typeset
from thermoprobe.models.result import Result
from thermoprobe.models.uncertainty import BudgetLine, decimals_for, line_table, total_rows
from thermoprobe.probes.scenario import Scenario

_MOST_BARS, _MOST_COLUMNS = 5, 4


def drawing_section(scenario: Scenario, user: UserUnits, title: str = "Drawing") -> Section:
    return Section(title, [Drawing(svg_drawing(scenario.probe.sketches(scenario), user.label))])


def picture_sections(pictures: Iterable[Picture]) -> list[Section]:
    return [Section(picture.title, [picture]) for picture in pictures]


def table_of(view: View) -> Table:
    rows = [[typeset(cell) for cell in row] for row in view.rows]
    numbers = range(view.labels, len(view.header))
    return Table(rows, [typeset(text) for text in view.header], numbers)


def by_point(columns: Mapping[str, Mapping[str, str]]) -> list[Table]:
    """Figures by their labels, with a column for each operating point."""
    labels = dict.fromkeys(label for column in columns.values() for label in column)
    tables, names = [], list(columns)
    for start in range(0, len(names) if labels else 0, _MOST_COLUMNS):
        some = names[start : start + _MOST_COLUMNS]
        rows = [[label, *(columns[name].get(label, "") for name in some)] for label in labels]
        header = ["", *some] if any(some) else []
        tables.append(Table(rows, header, range(1, len(some) + 1)))
    return tables


def decimals_of_error(results: Sequence[Result], user: UserUnits) -> int:
    """Two digits of the largest error, or more if the uncertainty supports them."""
    largest = max(abs(float(term)) for r in results for term in (r.error, *r.budget.values()))
    spreads = [result.uncertainty.expanded for result in results if result.uncertainty]
    # Terms of a few hundredths would not seem to add up with only two decimals.
    most = 3 if 0.001 < user.step.from_si(largest) < 0.1 and not spreads else 2
    own = min(decimals_for(user.step.from_si(largest), 2 if spreads else 3), most)
    return max([own, *(min(decimals_for(user.step.from_si(size)), 3) for size in spreads)])


def cause_in_words(cause: str) -> str:
    return capital(cause.replace("_", "-"))


def error_bars(result: Result, user: UserUnits, decimals: int, place: str = "") -> Bars:
    terms = {cause_in_words(cause): term for cause, term in result.budget.items()}
    bars = [
        (label, float(term), typeset(shown(term, user.step, decimals, signed=True)))
        for label, term in (terms | {"Error, their sum": result.error}).items()
    ]
    return Bars(f"Causes of the error{place}. A negative one reads low.", bars)


def uncertainty_bars(result: Result, user: UserUnits, place: str = "") -> list[Bars]:
    if (budget := result.uncertainty) is None:
        return []
    decimals = decimals_for(user.step.from_si(budget.standard), 3)
    sizes = [(line.label, line.contribution) for line in budget.lines[:_MOST_BARS]]
    sizes = [(label, size) for label, size in sizes if size >= 0.01 * budget.standard]
    bars = [
        (label, size, typeset(shown(size, user.step, decimals)))
        for label, size in [*sizes, ("All combined", budget.standard)]
    ]
    return [Bars(f"Largest standard uncertainties{place}.", bars)]


def _in_user_units(line: BudgetLine, user: UserUnits) -> BudgetLine:
    """A line for a default has no typed unit, and would be in SI."""
    dimension = units.dimension_of(line.unit) if line.unit else None
    if dimension in (None, units.TEMPERATURE) or line._unit.label != line.unit:
        return line
    assert dimension is not None
    return replace(line, _unit=user.unit(dimension, line.name))


def uncertainty_section(
    result: Result, user: UserUnits, place: str = "", every: bool = True
) -> Section:
    """Unless `every` line is asked for, the small ones are joined."""
    if (budget := result.uncertainty) is None:
        return Section("", [])
    budget = replace(budget, lines=tuple(_in_user_units(line, user) for line in budget.lines))
    view = line_table(budget, user.temperature, every=every)
    # The sources are long, so they stand under the table as numbered notes.
    sources = list(dict.fromkeys(row[-1] for row in view.rows if row[-1]))
    rows = [
        [row[0], *map(typeset, row[1:-1]), str(sources.index(row[-1]) + 1) if row[-1] else ""]
        for row in view.rows
    ]
    totals = [(label, typeset(text)) for label, text in total_rows(budget, user.temperature)]
    notes = Lines([f"{n}. {source}" for n, source in enumerate(sources, 1)], "small")
    answer = "fluid's temperature" if result._is_correction else "reading"
    blocks = [Table(rows, view.header, range(view.labels, len(view.header))), Table(totals)]
    return Section(f"Uncertainty budget of the {answer}{place}", [*blocks, notes])
