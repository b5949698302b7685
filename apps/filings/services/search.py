"""Making a revision findable. Only its frozen run is read, so no draft's word can get in."""

from collections.abc import Iterator
from contextlib import suppress

from apps.documents.pages.overview import application_text
from apps.filings.models import Revision, SearchText
from apps.ratemaking.records.filing import KINDS
from apps.tables.errors import ReadError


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
        yield from (each.title for each in result.schedules)
        yield from (each.title for each in filing.attachments)
        yield from application_text(case, result)


def index_revision(*, revision: Revision) -> None:
    lines = dict.fromkeys(map(SearchText.folded, _texts(revision)))
    SearchText.objects.create(revision=revision, text="\n".join(lines))
