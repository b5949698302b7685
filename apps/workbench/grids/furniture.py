"""Headings and totals in a pasted block, told by their look and not by their names."""

import re
from collections.abc import Callable, Sequence

from apps.tables.headings import SEARCH_ROWS

_NUMBER = re.compile(r"[-+−($\s]*\d[\d.,\s]*[%)]*")
_YEAR = re.compile(r"(19|20|21)\d\d")
_TOTAL = re.compile(
    r"(grand |sub-? ?)?totals?\b.*|.*\b(sub-?)?totals?:?"
    r"|(net|gross|operating) (income|loss|profit|margin|earnings)( ?[(/].*)?",
    re.IGNORECASE,
)


def names_a_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(text[:200]))


def likely_headings(rows: Sequence[Sequence[str]], is_value: Callable[[str], bool]) -> list[str]:
    """Words that stand over a column of numbers, in a row with no number but a year."""
    for at, cells in enumerate(rows[:SEARCH_ROWS]):
        if any(_NUMBER.fullmatch(each) and not _YEAR.fullmatch(each) for each in cells):
            break
        for column, cell in enumerate(cells):
            below = [row[column] for row in rows[at + 1 : at + 11] if row[column:] and row[column]]
            is_over_numbers = 2 * sum(bool(_NUMBER.fullmatch(each)) for each in below) > len(below)
            if is_over_numbers and re.search(r"[^\W\d_]", cell) and not is_value(cell):
                return [each for each in cells if each]
    return []
