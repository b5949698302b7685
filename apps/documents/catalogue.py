"""The documents that a filing has."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, partial
from pathlib import Path

from django.conf import settings

from apps.documents.application.as_pdf import (
    appendix_html,
    application_pdf,
    book_pdf,
    frame_source,
)
from apps.documents.application.outline import Chapter, outline
from apps.documents.package.archive import PACKAGE, package_zip
from apps.documents.package.notice import notice_html
from apps.documents.package.rate_order import rate_order_html
from apps.documents.package.rate_schedules import book_html
from apps.documents.package.redline import applied_for, redline_html, revision_redline_html
from apps.documents.package.requirement import requirement_html
from apps.documents.parts.pdf import to_pdf
from apps.documents.subject import Subject
from apps.folders.writer import fingerprint, write_area
from apps.ratemaking.dates import long_date
from apps.ratemaking.records.filing import Attachment
from apps.ratemaking.result import Book


class UnprintableError(Exception):
    """Staff have to change an input before a document can be made."""


@cache
def _renderer() -> bytes:
    """Changes when the code, the wording or the styles that make documents do."""
    apps, templates = Path(__file__).parents[1], settings.ASSETS / "templates"
    files = [
        *(
            path
            for app in ("documents", "ratemaking")
            for path in sorted((apps / app).rglob("*.py"))
        ),
        *(
            path
            for kind in ("documents", "partials")
            for path in sorted((templates / kind).iterdir())
        ),
        settings.ASSETS / "static/css/print.css",
    ]
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).digest()


def content_key(kind: str, source: str) -> str:
    """The same key means the same document, so it need not be rendered again."""
    return hashlib.sha256(_renderer() + f"{kind}\n{source}".encode()).hexdigest()


def _pdf(source: str, needed: Sequence[bytes]) -> bytes:
    return to_pdf(source)


@dataclass(frozen=True, slots=True)
class Item:
    """`source` gives all that it says, cheaply. `make` turns that, and what it `needs`, into bytes.

    An item with no title is only a part of another.
    """

    name: str
    title: str
    source: Callable[[], str]
    make: Callable[[str, Sequence[bytes]], bytes] = _pdf
    needs: tuple[str, ...] = ()
    is_awaited: bool = False  # it can start only late, so it should not wait its turn as well


def _word(subject: Subject, chapters: list[Chapter], source: str, needed: Sequence[bytes]) -> bytes:
    from apps.documents.application.as_word import application_docx

    return application_docx(subject, chapters)


def _model(subject: Subject, source: str, needed: Sequence[bytes]) -> bytes:
    from apps.documents.model.workbook import model_xlsx

    return model_xlsx(subject)


def _model_source(subject: Subject) -> str:
    filing, result = subject.case.filing, subject.result
    about = filing.docket, filing.title, filing.effective, filing.filed, subject.mark
    return repr((subject.case.data.area, about, result.figures, result.schedules, result.impact))


def _bound_book(subject: Subject, book: Book, source: str, needed: Sequence[bytes]) -> bytes:
    return book_pdf(subject, book, *needed)


def _books(subject: Subject, prefix: str, title: str, parts: Mapping[date, str]) -> list[Item]:
    """`parts` names the appendix that already has the sheets of a day's book."""
    items = []
    for at, book in enumerate(subject.result.books):
        item = Item(f"{prefix}.pdf", title, partial(book_html, subject, book))
        if at:
            later = f"{title} from {long_date(book.on)}"
            item = replace(item, name=f"{prefix}-{book.on}.pdf", title=later)
        if book.sheets and book.on in parts:
            item = replace(item, make=partial(_bound_book, subject, book), needs=(parts[book.on],))
        items.append(item)
    return items


def is_part(name: str) -> bool:
    """Whether an item is rendered only to be bound into another."""
    return name.startswith("appendix-")


def _shown(subject: Subject, attachment: Attachment, source: str, needed: Sequence[bytes]) -> bytes:
    from apps.documents.attachments import as_shown

    try:
        return as_shown(subject.read_upload(attachment.file.sha256))
    except ValueError as error:
        raise UnprintableError(f"{attachment.file.name} cannot be attached. {error}") from None


def _attachments(subject: Subject) -> dict[str, Item]:
    """By the SHA-256 of the upload."""
    return {
        each.file.sha256: Item(
            f"attachment-{number}.pdf",
            f"Attachment: {each.title}",
            partial(str, each.file.sha256),
            partial(_shown, subject, each),
        )
        for number, each in enumerate(subject.case.filing.attachments, 1)
    }


def _appendices(chapters: Sequence[Chapter]) -> dict[str, Chapter]:
    own = (each for each in chapters if each.is_appendix)
    return {f"appendix-{number}.pdf": chapter for number, chapter in enumerate(own, 1)}


def _application(subject: Subject, chapters: list[Chapter]) -> list[Item]:
    attached = _attachments(subject)
    frame = cache(partial(frame_source, subject, chapters))
    parts = [
        Item(name, "", cache(partial(appendix_html, chapter)))
        for name, chapter in _appendices(chapters).items()
    ]

    def whole() -> str:
        return frame() + "".join(part.source() for part in parts)

    def bind(source: str, needed: Sequence[bytes]) -> bytes:
        shown = dict(zip(attached, needed[len(parts) :], strict=True))
        return application_pdf(subject, chapters, needed[: len(parts)], shown)

    needs = tuple(item.name for item in (*parts, *attached.values()))
    return [
        *parts,
        Item("application.pdf", "Application", frame, bind, needs, is_awaited=True),
        Item("application.docx", "Application (Word)", whole, partial(_word, subject, chapters)),
        *attached.values(),
    ]


def _package(subject: Subject, items: Sequence[Item]) -> Item:
    names = tuple(item.name for item in items if item.title)

    def pack(source: str, needed: Sequence[bytes]) -> bytes:
        documents = dict(zip(names, needed, strict=True))
        shown = {sha256: documents[item.name] for sha256, item in _attachments(subject).items()}
        return package_zip(subject, documents, shown)

    return Item(
        PACKAGE,
        "Whole package (zip)",
        lambda: fingerprint(write_area(subject.case.data)),
        pack,
        names,
        is_awaited=True,
    )


def _is_as_filed(approved: Subject, filed: Subject) -> bool:
    """Once an order's rates or dates have been corrected, the notice that was filed is not true."""
    now, then = approved.case.filing, filed.case.filing
    rates = {(c.identity, c.start): c.rate for c in now.charges}
    return (now.effective, now.implemented_on) == (then.effective, then.implemented_on) and all(
        rates.get((c.identity, c.start), c.rate) == c.rate
        for c in filed.result.charges
        if c.group != "supply"
    )


def _as_decided(approved: Subject, filed: Subject) -> Subject:
    """The filed figures, under the order's dates, status and corrections."""
    order = approved.case.filing
    filing = replace(
        filed.case.filing,
        effective=order.effective,
        implemented=order.implemented,
        interim=order.interim,
    )
    case = replace(filed.case, data=replace(filed.case.data, filings=(filing,)))
    return replace(filed, case=case, stage="approved", corrections=approved.corrections)


def _approved(subject: Subject, filed: Subject) -> list[Item]:
    decided, mark = _as_decided(subject, filed), " (corrected)" * bool(subject.corrected)
    if not filed.has_rates:
        title, summary = f"Approved revenue requirement{mark}", partial(requirement_html, decided)
        return [Item("approved-revenue-requirement.pdf", title, summary)]
    items = _books(subject, "approved-rate-schedules", "Approved rate schedules", {})
    if _is_as_filed(subject, filed):
        notice = partial(notice_html, decided)
        items.append(Item("approved-customer-notice.pdf", "Approved customer notice", notice))
    return [replace(item, title=item.title + mark) for item in items]


def _of_rates(subject: Subject, chapters: Sequence[Chapter]) -> list[Item]:
    parts = {c.book["effective"]: name for name, c in _appendices(chapters).items() if c.book}
    against = "the rates applied for" if applied_for(subject) else "current schedules"
    items = [
        *_books(subject, "rate-schedules", "Rate schedules", parts),
        Item("redline.pdf", f"Redline against {against}", partial(redline_html, subject)),
    ]
    if subject.previous:
        changes = partial(revision_redline_html, subject, subject.previous)
        items.append(Item("redline-revision.pdf", "Redline against the previous revision", changes))
    return [*items, Item("customer-notice.pdf", "Customer notice", partial(notice_html, subject))]


def catalogue(subject: Subject) -> list[Item]:
    if subject.stage == "approved":
        assert subject.previous is not None
        return _approved(subject, subject.previous)
    chapters = outline(subject)
    items = _application(subject, chapters)
    if subject.applied:
        order = partial(rate_order_html, subject, subject.applied)
        items.insert(0, Item("rate-order.pdf", "Draft rate order", order))
    if subject.case.filing.kind == "cost_of_service":
        summary = partial(requirement_html, subject)
        items.append(Item("revenue-requirement.pdf", "Revenue requirement summary", summary))
    items.append(
        Item("model.xlsx", "Excel model", partial(_model_source, subject), partial(_model, subject))
    )
    items += _of_rates(subject, chapters) if subject.has_rates else ()
    return [*items, _package(subject, items)]


def render(subject: Subject, *names: str) -> dict[str, bytes]:
    """Some documents or all of them, in this process."""
    items = {item.name: item for item in catalogue(subject)}

    @cache
    def content(name: str) -> bytes:
        item = items[name]
        return item.make(item.source(), [content(each) for each in item.needs])

    return {name: content(name) for name in names or [n for n, item in items.items() if item.title]}
