"""The application's chapters and appendices, with every schedule in exactly one of them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import count
from string import ascii_uppercase

from apps.documents.application.wording import passages_of
from apps.documents.package.notice import notice_blocks
from apps.documents.package.rate_schedules import book_context
from apps.documents.parts.blocks import Block, Enclosure, Paragraph, RateBook, TableBlock, prose
from apps.documents.parts.tables import draw
from apps.documents.subject import Subject
from apps.folders.uploads import count_pages
from apps.ratemaking.dates import long_date
from apps.ratemaking.result import SECTIONS, Schedule
from apps.ratemaking.tariff.placeholders import filing_names, fill

_APPENDICES = {
    "model": "Model",
    "by_class": "Bill impacts by class",
    "accounts": "Continuity schedules",
    "entries": "Accounting orders",
}


@dataclass(frozen=True, slots=True)
class Chapter:
    title: str
    blocks: list[Block]
    new_page: bool = False
    landscape: bool = False
    kind: str = ""
    is_appendix: bool = False


def _home(schedule: Schedule) -> str:
    """The chapter or appendix that a schedule belongs in."""
    section = schedule.section
    if section == "bills":
        return "by_class" if schedule.detail else section
    if section == "accounts" or (section == "supply" and len(schedule.columns) > 8):
        return "accounts"
    return "model" if schedule.detail or section == "rates" else section


def outline(subject: Subject) -> list[Chapter]:
    case, result, numbers = subject.case, subject.result, count(1)
    names = filing_names(case.data.area, case.filing)

    def tables(home: str, numbers: Iterator[object]) -> list[Block]:
        own = (
            s
            for name in SECTIONS
            for s in result.schedules
            if (s.section, _home(s)) == (name, home)
        )
        return [TableBlock(draw(s, result), f"Table {next(numbers)}. {_title(s)}") for s in own]

    certification, *passages = passages_of(case, result)
    signature = [Paragraph(each, "signature") for each in ("Signature", "Name and title", "Date")]
    text = fill(certification.text, result.figures, names)[0]
    chapters = [Chapter(certification.heading, [*prose(text), *signature], new_page=True)]
    for passage in passages:
        own = tables(passage.code, numbers) if passage.code not in _APPENDICES else []
        if blocks := [*prose(fill(passage.text, result.figures, names)[0]), *own]:
            title = f"{len(chapters)}. {passage.heading or passage.code}"
            chapters.append(Chapter(title, blocks, len(chapters) == 1, _is_wide(own)))

    def next_letter() -> str:
        index = sum(chapter.is_appendix for chapter in chapters)
        return ascii_uppercase[index % 26] * (index // 26 + 1)

    def append(each: Chapter) -> None:
        title = f"Appendix {next_letter()}: {each.title}"
        chapters.append(replace(each, title=title, new_page=True, is_appendix=True))

    for home, title in _APPENDICES.items():
        if blocks := tables(home, (f"{next_letter()}{number}" for number in count(1))):
            append(Chapter(title, blocks, landscape=_is_wide(blocks)))
    for each in _enclosed(subject):
        append(each)
    return chapters


def _title(schedule: Schedule) -> str:
    """A class has a table of rates and one of revenue, side by side in the model."""
    is_by_class = _home(schedule) == "model" and schedule.section != "supply"
    prefix = f"{SECTIONS[schedule.section]}: "
    return (
        prefix + schedule.title
        if is_by_class and not schedule.title.startswith("Rates")
        else schedule.title
    )


def _is_wide(blocks: Iterable[Block]) -> bool:
    return any(isinstance(block, TableBlock) and block.table.is_wide for block in blocks)


def _enclosed(subject: Subject) -> Iterator[Chapter]:
    for book in subject.result.books:
        yield Chapter(
            f"Rate schedules from {long_date(book.on)}", [RateBook(book_context(subject, book))]
        )
    yield Chapter("Customer notice", list(notice_blocks(subject)), kind="notice")
    for attachment in subject.case.filing.attachments:
        file = attachment.file
        pages = count_pages(subject.read_upload(file.sha256))
        yield Chapter(attachment.title, [Enclosure(file.name, file.sha256, pages)])
