"""The claims of riders that were approved before claims were kept, read from the books."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from typing import cast

from apps.ratemaking.dates import months_after
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.ledgers.claims import approved_by_class, standing_claims, taken_over_riders
from apps.ratemaking.methods.riders.claims import match_claims
from apps.ratemaking.methods.riders.earlier import to_cents
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.claims import CLAIM_SOURCES, Claim, ClaimSource
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.result import Result


def claims_in_books(
    filing: Filing, books: AreaData, filed: Callable[[], Result | None]
) -> Iterator[Claim]:
    """Such a rider was approved as if none had come before it, so its total is its own amount."""
    standing = standing_claims(books.claims)
    known = {*(each.name for each in standing), *taken_over_riders(books)}
    riders = [
        rider
        for rider in filing.riders
        if rider.source in CLAIM_SOURCES and f"{filing.docket}/{rider.code}" not in known
    ]
    others = [each for each in standing if each.order != filing.docket]
    matches = match_claims(books, filing, others, only_surely=True) if riders else {}
    posted: set[tuple[str, str]] = set()
    for rider in riders:
        claim = Claim(
            order=filing.docket,
            rider=rider.code,
            source=cast(ClaimSource, rider.source),
            subject=matches[rider.code].subject if rider.code in matches else "",
            label=rider.label,
            amount=Decimal(0),
            total=Decimal(0),
        )
        yield from _rows(filing, rider, claim, approved_by_class(books, claim.name), others)
        if rider.record_in and (rider.record_in, rider.label) not in posted:
            posted.add((rider.record_in, rider.label))
            amounts = _recorded(filing, rider, books, filed)
            yield from _rows(
                filing, rider, replace(claim, account=rider.record_in), amounts, others
            )


def _recorded(
    filing: Filing, rider: Rider, books: AreaData, filed: Callable[[], Result | None]
) -> dict[str, Decimal]:
    """The ledger has only the sum. Foregone revenue is shared among the classes as it was filed."""
    memos = rider.label, f"{rider.label}, now reversed"
    whole = books.account(rider.record_in).sign * sum(
        (
            each.amount
            for each in books.ledger
            if (each.order, each.account, each.kind) == (filing.docket, rider.record_in, "")
            and (each.memo == memos[0] or each.memo.startswith(memos[1]))
        ),
        Decimal(0),
    )
    if rider.source != "foregone_revenue" or not whole:
        return {"": whole}
    figures = result.computed if (result := filed()) else {}
    parts = {c: figures.get(f"rider/{rider.code}/{c}/amount", Decimal(0)) for c in rider.classes}
    if not sum(parts.values()):
        parts = dict.fromkeys(parts, Decimal(1))
    return to_cents({c: whole * each / sum(parts.values()) for c, each in parts.items()}, whole)


def _rows(
    filing: Filing, rider: Rider, claim: Claim, amounts: dict[str, Decimal], others: Sequence[Claim]
) -> Iterator[Claim]:
    whole, refused = sum(amounts.values(), Decimal(0)), rider.disallowed or Decimal(0)
    if not whole:
        return
    if rider.source != "foregone_revenue":
        yield replace(claim, amount=whole, total=whole, disallowed=refused)
        return
    after = filing.implemented_on
    if (months := rider.foregone_months) and not rider.repeats_the_delay(filing):
        after = months_after(filing.effective, int(months)) + timedelta(round(months % 1 * 30))
    last = max(after - timedelta(1), filing.effective)
    shares = to_cents({code: each * refused / whole for code, each in amounts.items()}, refused)
    for code, amount in amounts.items():
        own = replace(claim, rate_class=code, first=filing.effective, last=last)
        # It allowed for an earlier true-up that was billed, but not for one that was recorded.
        missed = sum(
            c.amount * c.days_within(filing.effective, last) / c.days_within(date.min, date.max)
            for c in others
            if c.account and c.rate_class == code
        )
        left = amount - rounded(Decimal(missed), 2)
        yield replace(own, amount=amount, total=left, disallowed=shares[code])
