"""A column of written numbers as scaled integers, with no digit lost."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np
import polars as pl

from apps.tables.numbers import decimal_mark, parse_number
from apps.usage.arrays import Array, array_of, size_of, type_for
from apps.usage.grouping import Numbering
from apps.usage.integers import largest, width_for
from apps.usage.kinds import MAX_FAULTS
from apps.usage.records import MAX_VOLUME

# Polars reads numbers within these limits. It would round surplus decimals, so the rest, and any
# that are decorated, go through the parser that reads every other table.
_DIGITS, _PLACES = 9, 6
_REMEMBERED = 1_000_000  # numbers
# What is left when a spreadsheet takes 0.3 from 0.1 + 0.2.
_NOISE = re.compile(r"-?(\d\.\d{10,}e-(1[1-9]|[2-9]\d)|0\.0{10}\d{11,})", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Scaled:
    numbers: Array  # each is its cell × 10 ** places
    places: int
    errors: dict[str, ValueError]


def mark_shown(columns: Sequence[pl.Series], usual: str | None, answer: str | None) -> str | None:
    cells = pl.concat([pl.Series([""]), *columns]).drop_nulls()
    marked = cells.filter(cells.str.contains("[.,]")).unique(maintain_order=True)
    return decimal_mark(marked.head(5000).str.replace_all("[2-9]", "1").unique(), usual, answer)


class NumberReader:
    """Millions of cells hold few different numbers, and each of those is read once."""

    def __init__(self, mark: str | None) -> None:
        self._mark = mark
        self._forget()

    def _forget(self) -> None:
        self._texts, self._places = Numbering(), 0
        self._numbers: Array = np.zeros(0, np.int64)

    def scaled(self, cells: pl.Series, hashes: Array) -> Scaled:
        """An empty cell is 0."""
        texts = self._texts.add(hashes)
        errors = self._learn(cells.gather(texts.firsts)) if len(texts.firsts) else {}
        scaled = Scaled(self._numbers.take(texts.of_row), self._places, errors)
        if errors or len(self._numbers) > _REMEMBERED:
            self._forget()
        return scaled

    def _learn(self, texts: pl.Series) -> dict[str, ValueError]:
        new = _scaled(texts.fill_null("0"), self._mark)
        places = max(self._places, new.places)
        parts = (self._numbers, self._places), (new.numbers, new.places)
        self._numbers = np.concatenate([_shifted(each, places - own) for each, own in parts])
        self._places = places
        return new.errors


def _shifted(numbers: Array, places: int) -> Array:
    if not places:
        return numbers
    shifted: Array = numbers.astype(type_for((size_of(numbers) + 1) * 10**places)) * 10**places
    return shifted


def _scaled(cells: pl.Series, mark: str | None) -> Scaled:
    places = _places(cells.head(200), mark)
    if not places:
        whole = cells.cast(pl.Int64, strict=False)
        if not whole.has_nulls() and largest(whole) < MAX_VOLUME:
            return Scaled(array_of(whole), 0, {})
    if _is_plain(cells, mark, places).all():
        return Scaled(array_of(_plain(cells, mark, places)), places, {})

    places = _places(cells, mark)
    is_plain = _is_plain(cells, mark, places)
    others, errors = _parsed(cells.filter(~is_plain), mark)
    most = max([places, *(-int(each.as_tuple().exponent) for each in others.values())])
    width = width_for(MAX_VOLUME * 10**most)
    exact = pl.Series([int(Fraction(each) * 10**most) for each in others.values()], dtype=width)
    plain = _plain(cells.set(~is_plain, "0"), mark, places).cast(width or pl.Int128)
    numbers = pl.lit(plain) * pl.lit(10 ** (most - places), width)
    if others:
        numbers = pl.lit(cells).replace_strict(list(others), exact, default=numbers)
    return Scaled(array_of(pl.select(numbers).to_series()), most, errors)


def _is_plain(cells: pl.Series, mark: str | None, places: int) -> pl.Series:
    decimals = f"([{mark}][0-9]{{1,{places}}})?" if mark and places else ""
    return cells.str.contains(f"^-?[0-9]{{1,{_DIGITS}}}{decimals}$")


def _places(cells: pl.Series, mark: str | None) -> int:
    plain = cells.filter(_is_plain(cells, mark, _PLACES))
    return largest(plain.str.len_bytes() - plain.str.find(mark or ".", literal=True) - 1)


def _plain(cells: pl.Series, mark: str | None, places: int) -> pl.Series:
    pointed = cells.str.replace(",", ".", literal=True) if mark == "," else cells
    return pointed.cast(pl.Decimal(18, places)).to_physical().cast(pl.Int64)


def _parsed(cells: pl.Series, mark: str | None) -> tuple[dict[str, Decimal], dict[str, ValueError]]:
    numbers: dict[str, Decimal] = {}
    errors: dict[str, ValueError] = {}
    for text in cells:
        try:
            number = Decimal(0) if _NOISE.fullmatch(text) else parse_number(text[:200], mark)
            if abs(number) >= MAX_VOLUME:
                raise ValueError(f"{text} is too large: a volume must be under {MAX_VOLUME:,}.")
            numbers[text] = number
        except ValueError as error:
            errors[text] = error
            if len(errors) >= MAX_FAULTS:
                break
    return numbers, errors
