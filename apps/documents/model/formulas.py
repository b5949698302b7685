"""A figure's formula, and its number format, in Excel's notation."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from apps.ratemaking.graph.display import shown_places
from apps.ratemaking.graph.figures import Figure, Formula

_INFIX = {"add": ("+", 1), "subtract": ("-", 1), "multiply": ("*", 2), "divide": ("/", 2)}
MAX_ARGUMENTS = 255
# A spreadsheet's binary arithmetic can leave an exact half a hair short, and so round it the wrong
# way. Rounding first to this many more places puts it back.
GUARD_PLACES = 6


class Address(NamedTuple):
    sheet: str
    row: int
    column: int


class Translator:
    def __init__(self, homes: Mapping[str, Address], names: Mapping[str, str]) -> None:
        self._homes, self._names = homes, names

    def reference(self, key: str, sheet: str) -> str:
        return self._names.get(key) or _range(self._homes[key], self._homes[key], sheet)

    def expression(self, formula: Formula, sheet: str, binding: int = 0) -> str:
        if isinstance(formula, str):
            return self.reference(formula, sheet)
        if isinstance(formula, Decimal):
            return f"{formula:f}" if formula >= 0 else f"({formula:f})"
        operator, operands = formula
        if operator in _INFIX:
            sign, strength = _INFIX[operator]
            left, right = (
                self.expression(operands[0], sheet, strength),
                self.expression(operands[1], sheet, strength + 1),
            )
            text = f"{'' if (left, sign) == ('0', '-') else left}{sign}{right}"
            return f"({text})" if strength < binding else text
        if operator == "sum":
            return _sum(self._arguments(operands, sheet))
        first, *rest = (self.expression(operand, sheet) for operand in operands)
        if operator == "round":
            return f"ROUND(ROUND({first},{int(rest[0]) + GUARD_PLACES}),{rest[0]})"
        if operator == "at_least":
            return f"IF(ROUND({first},{GUARD_PLACES})>=ROUND({rest[0]},{GUARD_PLACES}),1,0)"
        return f"{operator.upper()}({','.join([first, *rest])})"

    def _arguments(self, operands: Sequence[Formula], sheet: str) -> list[str]:
        """Cells that follow each other down a column become a range."""
        runs: list[tuple[Address, Address] | str] = []
        for operand in operands:
            last = runs[-1] if runs else ""
            if not isinstance(operand, str):
                runs.append(self.expression(operand, sheet))
            elif isinstance(last, tuple) and self._homes[operand] == last[1]._replace(
                row=last[1].row + 1
            ):
                runs[-1] = last[0], self._homes[operand]
            else:
                runs.append((self._homes[operand], self._homes[operand]))
        return [run if isinstance(run, str) else _range(*run, sheet) for run in runs]


def quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


def _range(first: Address, last: Address, sheet: str) -> str:
    cells = ":".join(
        dict.fromkeys(xl_rowcol_to_cell(each.row, each.column) for each in (first, last))
    )
    return cells if first.sheet == sheet else f"{quoted(first.sheet)}!{cells}"


def _sum(arguments: Sequence[str]) -> str:
    if len(arguments) > MAX_ARGUMENTS:
        starts = range(0, len(arguments), MAX_ARGUMENTS)
        return _sum([_sum(arguments[start : start + MAX_ARGUMENTS]) for start in starts])
    return f"SUM({','.join(arguments)})"


def number_format(figure: Figure, *, dash_for_zero: bool = False) -> str:
    if figure.unit == "test":
        return '"Yes"_);"Yes"_);"No"_)'
    places = shown_places(figure)
    digits = (
        "#,##0" + (f".{'0' * places}" if places else "") + ('"%"' if figure.unit == "%" else "")
    )
    return f"{digits}_);\\({digits}\\)" + (';"–"_)' if dash_for_zero else "")
