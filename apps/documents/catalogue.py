"""The documents that a filing has."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

from django.conf import settings

from apps.documents.application.as_pdf import application_html, application_pdf
from apps.documents.notice import notice_html
from apps.documents.package import PACKAGE, package_zip
from apps.documents.pdf import to_pdf
from apps.documents.redline import redline_html, revision_redline_html
from apps.documents.schedules import book_html
from apps.documents.subject import Subject
from apps.ratemaking.dates import long_date


@cache
def _renderer() -> bytes:
    """Changes when the code or the styles that make documents do."""
    files = [
        *sorted(Path(__file__).parent.rglob("*.py")),
        settings.BASE_DIR / "static/css/print.css",
    ]
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).digest()


def content_key(kind: str, source: str) -> str:
    """The same key means the same document, so it need not be rendered again."""
    return hashlib.sha256(_renderer() + f"{kind}\n{source}".encode()).hexdigest()


@dataclass(frozen=True, slots=True)
class Item:
    """`source` gives all that the document says, cheaply; `make` turns that into its bytes."""

    name: str
    title: str
    source: Callable[[], str]
    make: Callable[[str], bytes] = to_pdf

    def render(self) -> bytes:
        return self.make(self.source())


def _word(subject: Subject, source: str) -> bytes:
    from apps.documents.application.as_word import application_docx

    return application_docx(subject)


def _model(subject: Subject, source: str) -> bytes:
    from apps.documents.model.workbook import model_xlsx

    return model_xlsx(subject)


def _model_source(subject: Subject) -> str:
    filing, result = subject.case.filing, subject.result
    about = filing.docket, filing.title, filing.effective, filing.filed, subject.mark
    return repr((subject.case.data.area, about, result.figures, result.schedules))


def _books(subject: Subject, prefix: str, title: str) -> list[Item]:
    first, *later = subject.result.books
    return [
        Item(f"{prefix}.pdf", title, partial(book_html, subject, first)),
        *(
            Item(
                f"{prefix}-{b.on}.pdf",
                f"{title} from {long_date(b.on)}",
                partial(book_html, subject, b),
            )
            for b in later
        ),
    ]


def catalogue(subject: Subject) -> list[Item]:
    """The slowest is first, so that it is never left for last."""
    previous = subject.previous
    if subject.stage == "approved":
        assert previous is not None
        notice = partial(notice_html, replace(previous, stage="approved"))
        return [
            *_books(subject, "approved-rate-schedules", "Approved rate schedules"),
            Item("approved-customer-notice.pdf", "Approved customer notice", notice),
        ]
    application = partial(application_html, subject)
    items = [
        Item("application.pdf", "Application", application, partial(application_pdf, subject)),
        Item("application.docx", "Application (Word)", application, partial(_word, subject)),
        Item(
            "model.xlsx", "Excel model", partial(_model_source, subject), partial(_model, subject)
        ),
        *_books(subject, "rate-schedules", "Rate schedules"),
        Item("redline.pdf", "Redline against current schedules", partial(redline_html, subject)),
    ]
    if previous:
        changes = partial(revision_redline_html, subject, previous)
        items.append(Item("redline-revision.pdf", "Redline against the previous revision", changes))
    return [*items, Item("customer-notice.pdf", "Customer notice", partial(notice_html, subject))]


def render_all(subject: Subject) -> dict[str, bytes]:
    documents = {item.name: item.render() for item in catalogue(subject)}
    if subject.stage != "approved":
        documents[PACKAGE] = package_zip(subject, documents)
    return documents
