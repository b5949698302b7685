"""Making a revision findable. Only its frozen run is read, so no draft's word can get in."""

from collections.abc import Iterator
from contextlib import suppress

from apps.documents.pages.overview import application_text
from apps.filings.models import Revision, SearchText
from apps.ratemaking.cases.pleading import charges_in
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import KINDS
from apps.ratemaking.result import Result, Schedule
from apps.tables.errors import ReadError


def _table_words(table: Schedule) -> Iterator[str]:
    yield from (table.title, *table.columns, *table.remarks, *table.notes)
    yield from (cell.text for row in table.rows for cell in row.cells)


def _printed_words(data: AreaData, result: Result) -> Iterator[str]:
    """Those of every table, of the notice's typical bill, and of the proposed rate schedules."""
    for table in result.schedules:
        yield from _table_words(table)
    if impact := result.impact:
        yield from (*_table_words(impact.table), *impact.explanations)
    for book in result.books:
        yield from (charge.label for charge in charges_in(book).values())
        for sheet in book.sheets:
            yield data.rate_class(sheet.rate_class).title
            yield from (text for term in sheet.terms for text in (term.heading, term.text))


def _texts(revision: Revision) -> Iterator[str]:
    yield from (revision.filing.docket, revision.title, revision.reason)
    with suppress(ReadError):  # a damaged run must not stop an upgrade; `verify` reports it
        case, result = revision.run.case, revision.run.result
        area, filing = case.data.area, case.filing
        yield from (area.utility, area.name, area.code, area.regulator, KINDS[filing.kind])
        for account in case.data.accounts:
            yield from (account.code, account.name, account.number)
        for rider in filing.riders:
            yield from (rider.code, rider.label)
        for charge in result.charges:
            yield from (charge.label, case.data.rate_class(charge.rate_class).title)
        yield from _printed_words(case.data, result)
        yield from (each.title for each in filing.attachments)
        yield from application_text(case, result)


def index_revision(*, revision: Revision) -> None:
    lines = dict.fromkeys(map(SearchText.folded, _texts(revision)))
    SearchText.objects.create(revision=revision, text="\n".join(lines))
