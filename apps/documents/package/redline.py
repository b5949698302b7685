"""One book of rate schedules marked against another: rates and terms both."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Literal, TypeVar

from django.template.loader import render_to_string

from apps.documents.package.rate_schedules import Line, Page, Source, pages_of
from apps.documents.subject import Subject
from apps.ratemaking.dates import long_date
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Book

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
        yield MarkedRow("part", whole(was_name or "", name or ""), [])
        lines = keyed(old.sections.get(was_name or "", [])), keyed(new.sections.get(name or "", []))
        for was, now in _paired(*lines):
            line = now or was
            assert line is not None
            if not was and any(map(is_gap, line.charges)):
                was = now = replace(line, label=f"{line.label} [earlier rate not on record]")
            yield MarkedRow(
                "block" if line.is_block else "total" if line.is_total else "",
                by_word(was.text if was else "", now.text if now else ""),
                [whole(*pair) for pair in zip_longest(cells(was), cells(now), fillvalue="")],
            )


def mark_page(old: Page, new: Page, is_gap: _IsGap) -> MarkedPage:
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


def _redline(subject: Subject, old_subject: Subject, old: Book | None, against: str) -> str:
    def keyed(each: Subject, book: Book | None) -> list[tuple[object, Page]]:
        pages = pages_of(Source(each.case.data, each.result), book) if book else []
        return [(page.title, page) for page in pages]

    is_gap = subject.case.filing.lacks_record_of if old_subject is subject else lambda _: False
    pairs = list(_paired(keyed(old_subject, old), keyed(subject, subject.result.books[0])))
    context = {
        "against": against,
        "pages": [
            mark_page(was or Page(""), now or Page(""), is_gap) for was, now in pairs if was != now
        ],
        "unchanged": [now.title for was, now in pairs if now and was == now],
    }
    return render_to_string("documents/redline.html", subject.context() | context)


def redline_html(subject: Subject) -> str:
    current = subject.result.current_book
    if current and current.sheets:
        against = f"the schedules in force on {long_date(current.on)}"
    else:
        against = "a blank book, as this area has had no rates before"
    return _redline(subject, subject, current, against)


def revision_redline_html(subject: Subject, previous: Subject) -> str:
    filed = previous.case.filing.filed
    against = f"the previous revision{f', filed on {long_date(filed)}' if filed else ''}"
    return _redline(subject, previous, previous.result.books[0], against)
