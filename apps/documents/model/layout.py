"""Which sheet and cell each figure has. A figure is calculated in one cell; others point at it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from apps.documents.model.formulas import Address
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.result import SECTIONS, Result, Schedule

HEADING_ROW = 2  # under the title and a line of explanation
VALUE_COLUMN = 1

_INPUT_SHEETS = {
    "filing": "Inputs - settings",
    "area": "Inputs - settings",
    "charges": "Inputs - rates",
    "determinants": "Inputs - quantities",
    "profiles": "Inputs - quantities",
    "purchases": "Inputs - gas",
    "throughput": "Inputs - gas",
}
_OTHER_INPUTS = "Inputs - accounts"
WORKINGS = "Workings"


@dataclass(slots=True)
class Layout:
    inputs: dict[str, list[Figure]] = field(default_factory=dict)
    schedules: dict[str, Schedule] = field(default_factory=dict)
    workings: list[Figure] = field(default_factory=list)
    homes: dict[str, Address] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)  # defined names, by key


def lay_out(result: Result) -> Layout:
    layout = Layout({name: [] for name in (*_INPUT_SHEETS.values(), _OTHER_INPUTS)})
    for figure in result.figures.values():
        if figure.source:
            is_quantity = figure.key.startswith(("input/determinants/", "input/typical/"))
            table = "determinants" if is_quantity else figure.source.table
            layout.inputs[_INPUT_SHEETS.get(table, _OTHER_INPUTS)].append(figure)
    layout.inputs = {name: figures for name, figures in layout.inputs.items() if figures}
    for name, figures in layout.inputs.items():
        _list(layout, name, figures)

    ordered = (each for section in SECTIONS for each in result.schedules if each.section == section)
    layout.schedules = {_sheet_name(number, each): each for number, each in enumerate(ordered, 1)}
    # A figure is worked in its supporting schedule, if it has one, and summaries point there.
    for name, schedule in sorted(layout.schedules.items(), key=lambda each: not each[1].detail):
        for row, line in enumerate(schedule.rows, HEADING_ROW + 1):
            for column, cell in enumerate(line.cells):
                if cell.figure:
                    layout.homes.setdefault(cell.figure, Address(name, row, column))
    layout.workings = [figure for key, figure in result.figures.items() if key not in layout.homes]
    _list(layout, WORKINGS, layout.workings)
    layout.names = _defined_names(layout.inputs.get(_INPUT_SHEETS["filing"], []))
    return layout


def _list(layout: Layout, sheet: str, figures: Iterable[Figure]) -> None:
    for row, figure in enumerate(figures, HEADING_ROW + 1):
        layout.homes[figure.key] = Address(sheet, row, VALUE_COLUMN)


def _sheet_name(number: int, schedule: Schedule) -> str:
    prefix = {"rates": "Rates", "bills": "Bill", "entries": "Entries"}.get(schedule.section, "")
    prefix = "Revenue" if schedule.section == "revenue" and schedule.detail else prefix
    # Long account names differ only at their ends, so they go by their initials.
    title = re.sub(
        r"(?:[A-Z]\w+ ){2,}Account", lambda m: "".join(w[0] for w in m[0].split()), schedule.title
    )
    words = re.findall(r"[^\W_]+", re.sub(r"\(.*?\)", "", title))
    return " ".join([str(number), *filter(None, [prefix]), *words])[:31].strip()


def _defined_names(settings: Iterable[Figure]) -> dict[str, str]:
    names: dict[str, str] = {}
    for figure in settings:
        name = re.sub(r"[^A-Za-z0-9]+", "_", figure.key.removeprefix("input/"))
        while name.lower() in map(str.lower, names.values()):
            name += "_"
        names[figure.key] = name
    return names
