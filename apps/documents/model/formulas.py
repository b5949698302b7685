"""A figure's formula, and its number format, in Excel's notation."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from apps.ratemaking.graph.display import shown_places
from apps.ratemaking.graph.figures import Figure, Formula, Step

_INFIX = {"add": ("+", 1), "subtract": ("-", 1), "multiply": ("*", 2), "divide": ("/", 2)}
MAX_LENGTH = 200  # of a formula, so that it can be read
# A spreadsheet's binary arithmetic can leave an exact half a hair short, and so round it the wrong
# way. Rounding first to this many more places puts it back.
GUARD_PLACES = 6


class Address(NamedTuple):
    sheet: str
    row: int
    column: int


class Translator:
    """For one cell. `near` gives a cell of its own table that shows a figure, if one does."""

    def __init__(
        self,
        at: Address,
        homes: Mapping[str, Address],
        names: Mapping[str, str],
        near: Callable[[str], Address | None],
        spill: Callable[[Formula], Address],
    ) -> None:
        """`spill` gives a cell of its own to a part of a formula that would be too long."""
        self._sheet, self._homes, self._names = at.sheet, homes, names
        self._parts: dict[str, Address] = {}
        self._in_table, self._spill = near, spill

    def _near(self, key: str) -> Address | None:
        return self._parts.get(key) or self._in_table(key)

    def formula(self, formula: Formula) -> str:
        while len(text := f"={self._expression(formula)}") > MAX_LENGTH:
            formula = self._shortened(formula)
        return text

    def _shortened(self, formula: Formula) -> Formula:
        assert isinstance(formula, Step)
        operator, operands = formula
        if operator in ("sum", "min", "max") and operands[2:]:
            half = len(operands) // 2
            halves = [
                Step(operator, each) if each[1:] else each[0]
                for each in (operands[:half], operands[half:])
            ]
            return Step(operator, tuple(map(self._apart, halves)))
        longest = max(
            operands, key=lambda each: len(self._expression(each)) * isinstance(each, Step)
        )
        return Step(operator, tuple(self._apart(e) if e is longest else e for e in operands))

    def _apart(self, formula: Formula) -> Formula:
        if not isinstance(formula, Step):
            return formula
        self._parts[key := repr(formula)] = self._spill(formula)
        return key

    def _reference(self, key: str) -> str:
        if (address := self._near(key)) is None and key in self._names:
            return self._names[key]
        address = address or self._homes[key]
        return _range(address, address, self._sheet)

    def _expression(self, formula: Formula, binding: int = 0) -> str:
        if isinstance(formula, str):
            return self._reference(formula)
        if isinstance(formula, Decimal):
            return f"{formula:f}" if formula >= 0 else f"({formula:f})"
        operator, operands = formula
        if operator in _INFIX:
            sign, strength = _INFIX[operator]
            left, right = (
                self._expression(operands[0], strength),
                self._expression(operands[1], strength + 1),
            )
            text = f"{'' if (left, sign) == ('0', '-') else left}{sign}{right}"
            return f"({text})" if strength < binding else text
        if operator == "sum":
            return f"SUM({','.join(self._arguments(operands))})"
        first, *rest = map(self._expression, operands)
        if operator == "round":
            return f"ROUND(ROUND({first},{int(rest[0]) + GUARD_PLACES}),{rest[0]})"
        if operator == "at_least":
            return f"IF(ROUND({first},{GUARD_PLACES})>=ROUND({rest[0]},{GUARD_PLACES}),1,0)"
        return f"{operator.upper()}({','.join([first, *rest])})"

    def _arguments(self, operands: Sequence[Formula]) -> list[str]:
        """Cells that follow each other down a column become a range."""
        runs: list[tuple[Address, Address] | str] = []
        for operand in operands:
            last = runs[-1] if runs else ""
            if not isinstance(operand, str):
                runs.append(self._expression(operand))
                continue
            address = self._near(operand) or self._homes[operand]
            if isinstance(last, tuple) and address == last[1]._replace(row=last[1].row + 1):
                runs[-1] = last[0], address
            else:
                runs.append((address, address))
        return [run if isinstance(run, str) else _range(*run, self._sheet) for run in runs]


def quoted(sheet: str) -> str:
    return sheet if sheet.isalpha() else "'" + sheet.replace("'", "''") + "'"


def _range(first: Address, last: Address, sheet: str) -> str:
    cells = ":".join(
        dict.fromkeys(xl_rowcol_to_cell(each.row, each.column) for each in (first, last))
    )
    return cells if first.sheet == sheet else f"{quoted(first.sheet)}!{cells}"


def number_format(figure: Figure, places: int | None = None, *, dash_for_zero: bool = False) -> str:
    if figure.unit == "test":
        return '"Yes"_);"Yes"_);"No"_)'
    places = shown_places(figure) if places is None else places
    digits = (
        "#,##0" + (f".{'0' * places}" if places else "") + ('"%"' if figure.unit == "%" else "")
    )
    return f"{digits}_);\\({digits}\\)" + (';"–"_)' if dash_for_zero else "")
