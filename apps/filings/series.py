"""What the next filing takes from the area's earlier ones, besides the one it is started from."""

from django.db.models import QuerySet

from apps.filings.models import Filing
from apps.filings.selectors import Standing, area_data, latest_run
from apps.ratemaking.cases.next_filing import Past, tariff_notes
from apps.ratemaking.dates import months_after


def _before_next(filing: Filing) -> QuerySet[Filing]:
    """The filings that take effect before next year's would, the latest first."""
    next_year = months_after(filing.effective, 12)
    earlier = filing.area.filings.filter(effective__lt=next_year, scenario_of=None)
    return earlier.exclude(status="withdrawn")


def _latest(filings: QuerySet[Filing]) -> Filing | None:
    """One that has gone to the regulator, if any has."""
    sent = filings.filter(filed__isnull=False) | filings.filter(status__in=("filed", "approved"))
    return sent.first() or filings.first()


def last_case(filing: Filing) -> Filing | None:
    """The filing itself if it is a rate case; otherwise the last one before it."""
    if filing.parts("cost_of_service"):
        return filing
    return _latest(_before_next(filing).filter(cost_of_service__isnull=False))


def past_of(filing: Filing) -> Past:
    earlier, ruled = _before_next(filing), filing
    cases = earlier.filter(cost_of_service__isnull=False)
    if not (filing.parts("price_cap") or filing.parts("cost_of_service")):
        ruled = _latest(cases | earlier.filter(price_cap__isnull=False)) or filing
    case, approved = last_case(filing), cases.filter(status="approved").first()
    run = latest_run(approved) if approved else None
    return Past(
        ruled=ruled.to_record(),
        seen=[order.docket for order in Standing(ruled).case.data.orders],
        case=case.to_record() if case else None,
        approved=run.result if run else None,
    )


def changes_since(filing: Filing) -> list[str]:
    """How the rules of the next filing will differ from this one's, since the tariff does."""
    data = area_data(filing.area, Filing.objects.filter(pk=filing.pk))
    return tariff_notes(data, data.filings[0], past_of(filing))
