"""The application's chapters and appendices, with no schedule in more than one of them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from apps.documents.package.notice import notice_blocks
from apps.documents.package.rate_schedules import book_context
from apps.documents.parts.blocks import (
    Block,
    Enclosure,
    Heading,
    Paragraph,
    Picture,
    RateBook,
    TableBlock,
    letters,
    numbered,
    prose,
)
from apps.documents.parts.schedule_charts import chart_of
from apps.documents.parts.tables import draw
from apps.documents.subject import Subject
from apps.folders.uploads import count_pages
from apps.ratemaking.cases.application import CERTIFICATION, ORDERS, PLEADING, Part, parts_of
from apps.ratemaking.cases.pleading import MATTER, SERVICE
from apps.ratemaking.dates import long_date
from apps.ratemaking.methods.wording import Topic
from apps.ratemaking.result import SECTIONS, Schedule
from apps.ratemaking.tariff.placeholders import filing_names, fill

_APPENDICES = {
    "study": "The study in detail",
    "model": "Model",
    "by_class": "Bill impacts by class",
    "accounts": "Continuity schedules",
}


@dataclass(frozen=True, slots=True)
class Chapter:
    title: str
    blocks: list[Block]
    new_page: bool = False
    landscape: bool = False
    kind: str = ""
    is_appendix: bool = False

    @property
    def book(self) -> dict[str, Any] | None:
        """If it is a book of rate schedules."""
        return next((each.context for each in self.blocks if isinstance(each, RateBook)), None)


def outline(subject: Subject) -> list[Chapter]:
    return _Outline(subject).chapters()


class _Outline:
    def __init__(self, subject: Subject) -> None:
        self._subject, data = subject, subject.case.data
        self._names = filing_names(data.area, subject.case.filing)
        self._parts = parts_of(data, subject.result)
        self._paragraphs, self._appendices = count(1), list[Chapter]()
        topics = {each.code for part in self._parts for each in part.topics}
        self._schedules: dict[str, list[Schedule]] = {}
        printed = _printed(subject.result.schedules)
        for section in SECTIONS:
            for each in (s for s in printed if s.section == section):
                home = _home(each)
                home = each.topic if each.topic in topics and home != "study" else home
                self._schedules.setdefault(home, []).append(each)

    def chapters(self) -> list[Chapter]:
        *parts, orders = self._parts
        chapters, numbers = list[Chapter](), count(1)
        noun = "Exhibit" if self._subject.case.filing.kind == "cost_of_service" else "Part"
        for part in parts:
            heading, blocks = part.topics[0].heading, self._blocks(part, numbers)
            if part.code in (CERTIFICATION, PLEADING):
                chapters.append(Chapter(heading, [*blocks, *self._signature()], new_page=True))
            elif blocks:
                title = f"{noun} {len(chapters) - 1}. {heading}"
                chapters.append(Chapter(title, blocks, len(chapters) == 2, _is_wide(blocks)))

        for home, title in _APPENDICES.items():
            self._append(Chapter(title, self._tables(home, self._lettered())))
        # An order is cited by its own paragraphs, and those of accounts that go on come last.
        self._paragraphs, lettered = count(1), self._lettered()
        blocks = self._blocks(Part([*orders.topics[1:]]), lettered) if orders.topics[1:] else []
        lead = list(prose(self._filled(orders.topics[0])))
        if ongoing := self._tables(ORDERS, lettered):
            blocks += [Heading("Entries in existing accounts", "section")] * bool(blocks) + ongoing
        self._append(Chapter(orders.topics[0].heading, [*lead, *blocks]))
        for each in _enclosed(self._subject):
            self._append(each)
        return [*chapters, *self._appendices]

    def _lettered(self) -> Iterator[str]:
        letter = letters(len(self._appendices))
        return (f"{letter}{number}" for number in count(1))

    def _append(self, chapter: Chapter) -> None:
        if chapter.blocks:
            title = f"Appendix {letters(len(self._appendices))}: {chapter.title}"
            is_wide = _is_wide(chapter.blocks)
            self._appendices.append(
                replace(chapter, title=title, new_page=True, landscape=is_wide, is_appendix=True)
            )

    def _filled(self, topic: Topic) -> str:
        return fill(topic.text, self._subject.result.figures, self._names)[0]

    def _tables(self, home: str, numbers: Iterator[object]) -> list[Block]:
        result = self._subject.result
        blocks: list[Block] = []
        for each in self._schedules.get(home, ()):
            blocks.append(
                TableBlock(draw(each, result), f"Table {next(numbers)}. {_title(each, home)}")
            )
            if chart := chart_of(each, result):
                blocks.append(Picture(chart))
        return blocks

    def _blocks(self, part: Part, numbers: Iterator[object]) -> list[Block]:
        blocks: list[Block] = []
        for topic in part.topics:
            if own := [*self._text(topic), *self._tables(topic.code, numbers)]:
                is_headed = topic.code != MATTER and not (
                    topic is part.topics[0] and part in self._parts
                )
                blocks += [Heading(topic.heading, "section")] * is_headed + own
        return blocks

    def _text(self, topic: Topic) -> Iterable[Block]:
        text = self._filled(topic)
        if not text and topic.prompt and self._subject.stage == "draft":
            return [Paragraph(f"To be written. {topic.prompt}", "prompt")]
        if topic.code == MATTER:
            court = [Paragraph(self._subject.case.data.area.regulator, "court")]
            matters = (
                replace(b, style="matter") if isinstance(b, Paragraph) else b for b in prose(text)
            )
            return [*court * bool(court[0].text), *matters]
        is_plain = topic.code in (CERTIFICATION, SERVICE)
        return prose(text) if is_plain else numbered(text, self._paragraphs)

    def _signature(self) -> list[Block]:
        area, filed = self._subject.case.data.area, self._subject.filed
        dated = long_date(filed) if filed else "on the day that it is filed"
        signer = f"{area.signatory or 'Name and title'}\nfor {area.utility}"
        return [Paragraph(f"{signer}\nDated {dated}", "signature")]


def _printed(schedules: Sequence[Schedule]) -> Sequence[Schedule]:
    """Beside a table of the rates that change, each class's list only repeats its rate schedule."""
    if not any(each.topic == "rates" for each in schedules):
        return schedules
    return [each for each in schedules if not each.lists_a_class]


def _home(schedule: Schedule) -> str:
    """The chapter or the appendix for a schedule that follows no section of its own."""
    section = schedule.section
    if section == "bills":
        return "by_class" if schedule.detail else section
    if section == "accounts" or (section == "supply" and len(schedule.columns) > 8):
        return "accounts"
    if schedule.detail and section in ("rate_base", "current", "costs", "allocation"):
        return "study"
    return "model" if schedule.detail or section == "rates" else section


def _title(schedule: Schedule, home: str) -> str:
    """A class has a table of rates and one of revenue, side by side in the model."""
    is_by_class = home == "model" and schedule.section in ("rates", "revenue")
    if is_by_class and schedule.columns[0] == "Charge":
        return f"{SECTIONS[schedule.section]}: {schedule.title}"
    return schedule.title


def _is_wide(blocks: Iterable[Block]) -> bool:
    return any(isinstance(block, TableBlock) and block.table.is_wide for block in blocks)


def _enclosed(subject: Subject) -> Iterator[Chapter]:
    if subject.has_rates:
        for book in subject.result.books:
            title = f"Rate schedules from {long_date(book.on)}"
            yield Chapter(title, [RateBook(book_context(subject, book))])
        yield Chapter("Customer notice", list(notice_blocks(subject)), kind="notice")
    for attachment in subject.case.filing.attachments:
        file = attachment.file
        pages = count_pages(subject.read_upload(file.sha256))
        yield Chapter(attachment.title, [Enclosure(file.name, file.sha256, pages)])
