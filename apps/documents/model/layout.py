"""Which sheet and cell each figure has.

Sheets are in the order of the method. A figure is calculated in one cell, on the first sheet that
shows it or needs it, so a sheet reads only itself and those before it.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from apps.documents.model.formulas import Address
from apps.documents.model.inputs import SETTINGS, input_sheets, listing
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.graph.formulas import operands
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Result, Schedule

TOP = 3  # the first table's row, under the sheet's title and a line of explanation
MOST_BILL_SHEETS = 4

_QUANTITIES, _BILLS = "Quantities", "Bills"
# By a schedule's topic, or else by its section.
_STAGES = {
    "determinants": (_QUANTITIES, "The billing determinants, and what follows from them alone"),
    "current": (_QUANTITIES, ""),
    **dict.fromkeys(
        ("rate_base", "costs"), ("Costs and rate base", "Assets, and the study’s lines")
    ),
    **dict.fromkeys(
        ("capital", "income-tax", "requirement"),
        ("Requirement", "The return, income tax, and the revenue requirement"),
    ),
    "factors": ("Factors", "Each class’s share of each factor, solved with no circular reference"),
    "allocation": ("Allocation", "Costs by class, by function and by driver; ratios and targets"),
    "revenue": ("Price cap", "The cap, each charge’s new rate, and the revenue proof"),
    "incentive": ("Incentive plan", "Tax, earnings and claims"),
    "purchases": ("Gas purchases", "The cost of gas, by month and by source"),
    "sources": ("Gas purchases", "The cost of gas, by month and by source"),
    "supply": ("Gas supply", "The two accounts, and the rates that clear them"),
    "accounts": ("Accounts", "Balances month by month, with interest"),
    "riders": ("Riders", "Each rider’s amount, its allocation and its rates"),
    "rates": ("Rates", "Every proposed rate, beside any current one"),
    "bills": (_BILLS, "Typical bills"),
    "entries": ("Accounting", "The entries that approval makes"),
}


@dataclass(frozen=True, slots=True)
class Placed:
    schedule: Schedule
    top: int  # its title's row; its headings are under that

    @property
    def cells(self) -> Iterator[tuple[int, int, str]]:
        """The row, column and key of each figure."""
        for at, row in enumerate(self.schedule.rows, self.top + 2):
            yield from ((at, n, cell.figure) for n, cell in enumerate(row.cells) if cell.figure)

    @property
    def end(self) -> int:
        return self.top + 2 + len(self.schedule.rows) + len(self.schedule.notes)


@dataclass(slots=True)
class Sheet:
    name: str
    about: str
    is_input: bool = False
    tables: list[Placed] = field(default_factory=list)

    @property
    def next_row(self) -> int:
        return self.tables[-1].end + 1 if self.tables else TOP

    def add(self, schedule: Schedule) -> None:
        self.tables.append(Placed(schedule, self.next_row))


@dataclass(frozen=True, slots=True)
class Layout:
    sheets: list[Sheet]
    homes: dict[str, Address]
    names: dict[str, str]  # defined names, by key


def lay_out(data: AreaData, result: Result) -> Layout:
    stages = _stages(result)
    stage_of = _stage_of(result, stages)
    needed = [f for key, f in result.figures.items() if f.source and key in stage_of]
    sheets, homes = [], dict[str, Address]()
    for name, tables in input_sheets(data, needed).items():
        about = "Change a shaded cell, and everything that depends on it moves"
        sheets.append(sheet := Sheet(name, about, is_input=True))
        for schedule in tables:
            sheet.add(schedule)
        homes |= {key: Address(name, *at) for t in sheet.tables for *at, key in t.cells}

    for number, sheet in enumerate(stages):
        own = [f for key, f in result.figures.items() if not f.source and stage_of[key] == number]
        keys = {each.key for each in own}
        # A figure is worked in its supporting schedule, if it has one, and summaries point there.
        for table in sorted(sheet.tables, key=lambda each: not each.schedule.detail):
            for row, column, key in table.cells:
                if key in keys:
                    homes.setdefault(key, Address(sheet.name, row, column))
        if steps := [each for each in own if each.key not in homes]:
            sheet.add(listing("Steps that no table shows", steps))
            homes |= {key: Address(sheet.name, *at) for *at, key in sheet.tables[-1].cells}
        sheets += [sheet] * bool(sheet.tables)
    return Layout(
        sheets, homes, _defined_names(f for f in needed if homes[f.key].sheet == SETTINGS)
    )


def _stages(result: Result) -> list[Sheet]:
    """Each comparison of bills starts a sheet, while there are few."""
    sheets: dict[str, Sheet] = {}
    for name, about in _STAGES.values():
        sheets.setdefault(name, Sheet(name, about))
    most = MOST_BILL_SHEETS
    if "cost/base" in result.figures:
        most = 2
        sheets[_QUANTITIES] = Sheet("Revenue", "The forecast, and what current rates earn on it")
        sheets["Price cap"] = Sheet("Rate design", "Unit costs, new rates and the revenue proof")
    bills: list[Sheet] = []
    for each in (*result.schedules, *([result.impact.table] if result.impact else [])):
        name, _ = _STAGES.get(each.topic) or _STAGES[each.section]
        if name != _BILLS:
            sheets[name].add(each)
            continue
        is_notice = result.impact is not None and each is result.impact.table
        if not (each.detail or is_notice) and len(bills) < most:
            bills.append(Sheet(f"{_BILLS} {len(bills) + 1}", each.title))
        bills[-1].add(each)
    if len(bills) == 1:
        bills[0].name = _BILLS
    return [s for name, sheet in sheets.items() for s in (bills if name == _BILLS else [sheet])]


def _stage_of(result: Result, stages: list[Sheet]) -> dict[str, int]:
    """It lacks the inputs that nothing reads."""
    found: dict[str, int] = {}
    for number, sheet in enumerate(stages):
        for table in sheet.tables:
            for *_, key in table.cells:
                found.setdefault(key, number)
    computed = {k: operands(f.formula) for k, f in result.figures.items() if f.formula is not None}
    found |= {key: 0 for key in computed if key.startswith(("determinants/", "quantity/"))}

    def pull() -> None:
        for key, used in reversed(computed.items()):
            for each in used if key in found else ():
                found[each] = min(found.get(each, len(stages)), found[key])

    pull()
    # What no table shows or needs goes with the last thing that it reads, or else with the rates.
    rates = next(n for n, sheet in enumerate(stages) if sheet.name == _STAGES["rates"][0])
    for key, used in computed.items():
        if key not in found:
            found[key] = max((found[each] for each in used if each in computed), default=rates)
    pull()
    return found


def _defined_names(settings: Iterable[Figure]) -> dict[str, str]:
    names: dict[str, str] = {}
    for figure in settings:
        name = re.sub(r"[^A-Za-z0-9]+", "_", figure.key.removeprefix("input/"))
        while name.lower() in map(str.lower, names.values()):
            name += "_"
        names[figure.key] = name
    return names
