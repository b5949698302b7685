"""The documents that a filing has."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from apps.documents.notice import notice_html
from apps.documents.pdf import to_pdf
from apps.documents.schedules import book_html
from apps.documents.subject import Stage, Subject
from apps.ratemaking.dates import long_date

__all__ = ["Item", "Stage", "Subject", "catalogue"]


@dataclass(frozen=True, slots=True)
class Item:
    name: str
    title: str
    html: Callable[[], str]

    def render(self) -> bytes:
        return to_pdf(self.html())


def catalogue(subject: Subject) -> list[Item]:
    first, *later = subject.result.books
    return [
        Item("rate-schedules.pdf", "Rate schedules", partial(book_html, subject, first)),
        Item("customer-notice.pdf", "Customer notice", partial(notice_html, subject)),
        *(
            Item(
                f"rate-schedules-{book.on}.pdf",
                f"Rate schedules from {long_date(book.on)}",
                partial(book_html, subject, book),
            )
            for book in later
        ),
    ]
