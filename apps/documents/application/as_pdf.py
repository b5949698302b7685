"""The application as one PDF.

Each appendix is rendered by itself, so workers can share them and an edit to the narrative, or
filing a draft, renders none of them again. The chapters are then rendered as a frame around them.
A book of rate schedules is a second frame around the sheets of its appendix.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from django.template.loader import render_to_string

from apps.documents.application.outline import Chapter
from apps.documents.application.paging import paged
from apps.documents.package.rate_schedules import book_html
from apps.documents.parts.blocks import Enclosure, Logo
from apps.documents.parts.pdf import to_pdf
from apps.documents.subject import Subject
from apps.ratemaking.result import Book


@dataclass(frozen=True, slots=True)
class Reserved:
    """An appendix's pages in the frame, each with the titles of the bookmarks on it."""

    chapter: Chapter
    pages: list[list[str]]


def appendix_html(chapter: Chapter) -> str:
    context = {"chapter": replace(chapter, blocks=list(paged(chapter)))}
    return render_to_string("documents/appendix.html", context)


def _frame_html(subject: Subject, chapters: Sequence[Chapter], reserved: Sequence[Reserved]) -> str:
    logo = subject.logo()
    context = {
        "chapters": [chapter for chapter in chapters if not chapter.is_appendix],
        "reserved": reserved,
        "logo": logo and Logo(logo, subject.case.data.area.utility),
    }
    return render_to_string("documents/application.html", subject.context() | context)


def frame_source(subject: Subject, chapters: Sequence[Chapter]) -> str:
    """All that the application says outside its appendices."""
    return _frame_html(subject, chapters, [])


def application_pdf(
    subject: Subject,
    chapters: Sequence[Chapter],
    parts: Sequence[bytes],
    shown: Mapping[str, bytes],
) -> bytes:
    """`shown` has each attachment as it is published, by the SHA-256 of its upload."""
    from apps.documents.application.binding import Binder, bookmarks_by_page, opened

    def enclosures(chapter: Chapter) -> list[Enclosure]:
        return [block for block in chapter.blocks if isinstance(block, Enclosure)]

    reserved, pdfs = [], [opened(part) for part in parts]
    for chapter, part in zip((each for each in chapters if each.is_appendix), pdfs, strict=True):
        attached = sum(each.pages for each in enclosures(chapter))
        reserved.append(Reserved(chapter, bookmarks_by_page(part) + [[]] * attached))

    binder = Binder(
        to_pdf(_frame_html(subject, chapters, reserved)), sum(len(each.pages) for each in reserved)
    )
    for each, part in zip(reserved, pdfs, strict=True):
        binder.add_part(part, each.chapter.title)
        for enclosure in enclosures(each.chapter):
            binder.add_attachment(shown[enclosure.sha256])
    return binder.bound()


def book_pdf(subject: Subject, book: Book, part: bytes) -> bytes:
    from apps.documents.application.binding import Binder, bookmarks_by_page, opened

    sheets = opened(part)
    pages = bookmarks_by_page(sheets)
    binder = Binder(to_pdf(book_html(subject, book, pages)), len(pages))
    binder.add_part(sheets, "Rate schedules")
    return binder.bound()
