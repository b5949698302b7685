"""One book of rate schedules marked against another: rates and terms both."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Literal, TypeVar

from django.template.loader import render_to_string

from apps.documents.package.rate_schedules import Line, Page, Source, defining, pages_of
from apps.documents.subject import Subject
from apps.ratemaking.dates import long_date
from apps.ratemaking.records.tariff import Charge, Order
from apps.ratemaking.result import Book, Result
from apps.ratemaking.tariff.books import as_proposed

_T = TypeVar("_T")

_IsGap = Callable[[Charge], bool]  # whether the earlier book lacks it only for want of a record
Mark = tuple[Literal["same", "del", "ins"], str]


@dataclass(frozen=True, slots=True)
class MarkedRow:
    style: str
    label: list[Mark]
    cells: list[list[Mark]]


@dataclass(frozen=True, slots=True)
class MarkedPage:
    title: list[Mark]
    before: list[tuple[list[Mark], list[Mark]]]
    columns: list[list[Mark]]
    rows: list[MarkedRow]
    footnotes: list[list[Mark]]
    after: list[tuple[list[Mark], list[Mark]]]


def whole(old: str, new: str) -> list[Mark]:
    """A rate is struck out whole, never digit by digit."""
    marks: list[Mark] = [("same", new)] if old == new else [("del", old), ("ins", new)]
    return [mark for mark in marks if mark[1]]


def by_word(old: str, new: str) -> list[Mark]:
    was, now = (re.findall(r"\S+\s*", f"{text} ") for text in (old, new))
    blocks = SequenceMatcher(None, was, now, autojunk=False).get_opcodes()
    return [m for _, a, b, c, d in blocks for m in whole("".join(was[a:b]), "".join(now[c:d]))]


def _paired(
    old: Sequence[tuple[object, _T]], new: Sequence[tuple[object, _T]]
) -> Iterator[tuple[_T | None, _T | None]]:
    """Two keyed lists side by side, in order."""
    keys = [[key for key, _ in items] for items in (old, new)]
    for kind, a, b, c, d in SequenceMatcher(None, keys[0], keys[1], autojunk=False).get_opcodes():
        if kind == "equal":
            yield from ((was, now) for (_, was), (_, now) in zip(old[a:b], new[c:d], strict=True))
        else:
            yield from ((was, None) for _, was in old[a:b])
            yield from ((None, now) for _, now in new[c:d])


def _passages(
    old: list[tuple[str, str]], new: list[tuple[str, str]]
) -> list[tuple[list[Mark], list[Mark]]]:
    pairs = _paired([(each[0], each) for each in old], [(each[0], each) for each in new])
    texts = ((was or ("", ""), now or ("", "")) for was, now in pairs)
    return [(whole(was[0], now[0]), by_word(was[1], now[1])) for was, now in texts]


def _rows(old: Page, new: Page, width: int, is_gap: _IsGap) -> Iterator[MarkedRow]:
    def keyed(lines: list[Line]) -> list[tuple[object, Line]]:
        return [
            ((line.label, line.qualifiers if "ends" in line.qualifiers else ""), line)
            for line in lines
        ]

    def cells(line: Line | None) -> list[str]:
        texts = [str(cell or "") for cell in line.cells] if line else [""]
        return texts * width if len(texts) == 1 else texts

    for was_name, name in _paired([(n, n) for n in old.sections], [(n, n) for n in new.sections]):
        charges = [c for line in new.sections.get(name or "", []) for c in line.charges]
        is_old = charges and all(map(is_gap, charges))
        yield MarkedRow("part", whole((name if is_old else was_name) or "", name or ""), [])
        lines = keyed(old.sections.get(was_name or "", [])), keyed(new.sections.get(name or "", []))
        for was, now in _paired(*lines):
            line = now or was
            assert line is not None
            if not was and any(map(is_gap, line.charges)):
                was = now = replace(line, label=f"{line.label} [earlier rate not available]")
            yield MarkedRow(
                "block" if line.is_block else "total" if line.is_total else "",
                by_word(was.text if was else "", now.text if now else ""),
                [whole(*pair) for pair in zip_longest(cells(was), cells(now), fillvalue="")],
            )


def mark_page(old: Page, new: Page, is_gap: _IsGap) -> MarkedPage:
    both = sorted({*old.definitions, *new.definitions})  # they are no terms, so none is marked
    old, new = defining(old, both), defining(new, both)
    dates = ([season.dates for season in page.seasons] for page in (old, new))
    columns = [whole(*pair) for pair in zip_longest(*dates, fillvalue="")] or [
        whole("Rate", "Rate")
    ]
    return MarkedPage(
        whole(old.title, new.title),
        _passages(old.before, new.before),
        columns,
        list(_rows(old, new, len(columns), is_gap)),
        [by_word(*pair) for pair in zip_longest(old.footnotes, new.footnotes, fillvalue="")],
        _passages(old.after, new.after),
    )


def _pages(subject: Subject, book: Book | None, result: Result | None = None) -> list[Page]:
    return pages_of(Source(subject.case.data, result or subject.result), book) if book else []


def _redline(
    subject: Subject, old: list[Page], against: str, is_gap: _IsGap, *, has_terms: bool = True
) -> str:
    """Without `has_terms`, the earlier book's are not on record, so only rates are marked."""
    new = _pages(subject, subject.result.books[0])
    if not has_terms:
        old, new = (
            [replace(page, before=[], after=[], definitions=[]) for page in each]
            for each in (old, new)
        )
    pages, unchanged, unrecorded = [], [], []
    for was, now in _paired([(p.title, p) for p in old], [(p.title, p) for p in new]):
        if now and was == now:
            unchanged.append(now.title)
        elif now and not was and _is_unrecorded(now, is_gap, has_terms=has_terms):
            unrecorded.append(now.title)
        else:
            pages.append(mark_page(was or Page(""), now or Page(""), is_gap))
    context = {
        "against": against,
        "has_terms": has_terms,
        "pages": pages,
        "unchanged": unchanged,
        "unrecorded": unrecorded,
    }
    return render_to_string("documents/redline.html", subject.context() | context)


def _is_unrecorded(page: Page, is_gap: _IsGap, *, has_terms: bool) -> bool:
    charges = [c for lines in page.sections.values() for line in lines for c in line.charges]
    return all(map(is_gap, charges)) if charges else not has_terms


def applied_for(subject: Subject) -> Order | None:
    """An area's first rates have no current ones, so they are marked against any applied for."""
    current, data = subject.result.current_book, subject.case.data
    orders = (data.order(bill.before_order) for bill in subject.case.filing.bills)
    proposed = (order for order in orders if order and not order.approved)
    return None if current and current.sheets else next(proposed, None)


def redline_html(subject: Subject) -> str:
    current, is_gap = subject.result.current_book, subject.case.filing.lacks_record_of
    if order := applied_for(subject):
        result = as_proposed(subject.case.data, order)
        old = _pages(subject, result.books[0], result)
        return _redline(subject, old, "the rates applied for", is_gap, has_terms=bool(order.terms))
    if current and current.sheets:
        against = f"the schedules in force on {long_date(current.on)}"
    else:
        against = "a blank book, as this area has had no rates before"
    return _redline(subject, _pages(subject, current), against, is_gap)


def revision_redline_html(subject: Subject, previous: Subject) -> str:
    filed = previous.case.filing.filed
    against = f"the previous revision{f', filed on {long_date(filed)}' if filed else ''}"
    return _redline(subject, _pages(previous, previous.result.books[0]), against, lambda _: False)
