"""The workbook's inputs: lists, and grids for whatever goes by month or by customer."""

import re
from collections.abc import Iterator, Sequence

from apps.ratemaking.dates import MONTH_NAMES, Month
from apps.ratemaking.graph.display import sentence_case, unit_sign
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.study import STUDY_TABLES
from apps.ratemaking.result import Cell, Row, Schedule
from apps.ratemaking.schedules import row, schedule

SETTINGS = "Inputs - settings"
_SHEETS = {
    "filing": SETTINGS,
    "area": SETTINGS,
    "charges": "Inputs - rates",
    "determinants": "Inputs - quantities",
    "profiles": "Inputs - quantities",
    **dict.fromkeys(STUDY_TABLES, "Inputs - study"),
    "purchases": "Inputs - gas",
    "throughput": "Inputs - gas",
}
_OTHERS = "Inputs - accounts"

_Place = tuple[str, str, str]  # a grid's title, a row and a column


def input_sheets(data: AreaData, figures: Sequence[Figure]) -> dict[str, list[Schedule]]:
    sheets: dict[str, list[Figure]] = {name: [] for name in (*_SHEETS.values(), _OTHERS)}
    for figure in figures:
        assert figure.source
        is_quantity = figure.key.startswith(("input/determinants/", "input/typical/"))
        table = "determinants" if is_quantity else figure.source.table
        sheets[_SHEETS.get(table, _OTHERS)].append(figure)
    return {name: list(_tables(data, own)) for name, own in sheets.items() if own}


def listing(title: str, figures: Sequence[Figure]) -> Schedule:
    rows = (row(f.label, Cell(figure=f.key), unit_sign(f.unit), f.key) for f in figures)
    return schedule("rates", title, ("Item", "Value", "Unit", "Key"), rows)


def _tables(data: AreaData, figures: Sequence[Figure]) -> Iterator[Schedule]:
    grids: dict[str, dict[str, dict[str, str]]] = {}
    rest = []
    for figure in sorted(figures, key=_month_of):
        title, line, column = _place(data, figure) or ("", "", "")
        unit = unit_sign(figure.unit)
        column = sentence_case(column if unit in column else f"{column} ({unit})")
        if (
            not title
            or grids.setdefault(title, {}).setdefault(line, {}).setdefault(column, figure.key)
            != figure.key
        ):
            rest.append(figure)
    for title, lines in grids.items():
        columns = list(dict.fromkeys(column for own in lines.values() for column in own))
        rows = (
            Row((Cell(name), *(Cell(figure=own.get(each, "")) for each in columns)))
            for name, own in lines.items()
        )
        yield schedule("rates", title, ("", *columns), rows)
    if rest:
        order = {figure.key: at for at, figure in enumerate(figures)}
        yield listing("Other inputs" if grids else "", sorted(rest, key=lambda f: order[f.key]))


def _month_of(figure: Figure) -> str:
    found = re.search(r"/(\d{4}-\d\d)/|^input/profile/.*/(\d+)$", figure.key)
    return (found[1] or found[2].zfill(2)) if found else ""


def _place(data: AreaData, figure: Figure) -> _Place | None:
    whose, _, what = figure.label.rpartition(": ")
    match figure.key.split("/")[1:]:
        case "purchase", month, _, _:
            return "Purchases", _named(month), f"{whose.rpartition(', ')[0]}: {what}"
        case "cost", "line", code:
            return "Lines", f"{figure.label} ({code})", "amount"
        case "cost", "asset", _, _, _:
            return "Assets", whose, what
        case "cost", "weight", _, _:
            return "Factors", whose, what
        case "throughput", month, _:
            return "Throughput", _named(month), what
        case "variance", code, month, _:
            return data.account(code).name, _named(month), what
        case "profile", name, _, number:
            title = data.area.label("profile", name) or _nth(
                "Monthly use", name, [p.profile for p in data.profiles]
            )
            return sentence_case(title), MONTH_NAMES[int(number) - 1], whose
        case "determinants", name, _, _:
            names = [each.set_name for each in data.determinants]
            return (
                sentence_case(
                    data.area.label("determinants", name)
                    or _nth("Billing determinants", name, names)
                ),
                whose,
                what,
            )
    return None


def _named(month: str) -> str:
    return Month.parse(month).name


def _nth(title: str, name: str, names: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return f"{title} {distinct.index(name) + 1}" if distinct[1:] else title
