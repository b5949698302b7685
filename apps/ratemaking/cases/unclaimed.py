"""Amounts that a filing shows to be owed, and sends to no rider and no account."""

from collections.abc import Iterator
from decimal import Decimal

from apps.ratemaking.dates import long_date
from apps.ratemaking.design.delay import Delay, Period, made_up, months_late, revenue_of
from apps.ratemaking.graph.display import listed, sentence_case
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.ledgers.claims import earnings_before, of_year
from apps.ratemaking.ledgers.outstanding import who_is_owed
from apps.ratemaking.methods.protocol import Worksheet
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.tariff import Order
from apps.ratemaking.tariff.prices import Prices
from apps.ratemaking.workings import Workings


def check_unclaimed(w: Workings, sheet: Worksheet, order: Order) -> None:
    """The utility may do without what it is owed, but it may not keep what it owes."""
    taken = {rider.offer for rider in w.filing.riders if rider.disposes}
    for offer, amount in sheet.offered.items():
        if offer in taken or not (found := _earlier(w, offer)):
            continue
        ref, earlier = found
        settled = sum(each.amount + each.disallowed for each in earlier)
        if owed := rounded(amount.value.number - settled, 2):
            message = (
                f"{sentence_case(amount.origin)} comes to {who_is_owed(owed)}, and no rider or "
                "account takes it. Add a rider, which may record it in an account."
            )
            (w.error if owed < 0 else w.warn)("unclaimed", message, ref)
    if missed := dict(_not_made_up(w, sheet, order)):
        message = (
            f"Bills use other rates until {long_date(w.filing.implemented_on)}, and no rider makes "
            f"up the difference for {listed(map(w.class_name, missed))}: about "
            f"{who_is_owed(sum(missed.values(), Decimal(0)))}."
        )
        w.warn("unclaimed", message, w.filing.ref().at("implemented"))


def _earlier(w: Workings, offer: str) -> tuple[Ref, list[Claim]] | None:
    """Where an offer is entered, and its approvals so far. None if it waits in an account."""
    filing, (source, _, code) = w.filing, offer.partition("/")
    claims = [each for each in w.data.claims if each.source == source]
    if source == "earnings_sharing" and filing.earnings:
        return filing.ref("earnings"), earnings_before(w.data, filing, claims)
    for event in (each for each in filing.z_factors if each.code == code):
        own = [each for each in claims if each.subject == f"{event.occurred}/{code}"]
        return None if event.account else (filing.ref("z_factors", code), own)
    return filing.ref(source), of_year(w.data, filing, claims, source)


def _not_made_up(w: Workings, sheet: Worksheet, order: Order) -> Iterator[tuple[str, Decimal]]:
    """What a late implementation forgoes in each class that has no rider for that."""
    filing, scratch = w.filing, Workings(w.data)
    riders = (each for each in filing.riders if each.source == "foregone_revenue" and each.disposes)
    covered = {code for each in riders for code in each.classes}
    covered |= {new for new, old in filing.billed_as.items() if new == old}
    usages = [u for u in sheet.usages.get(filing.determinants, ()) if u.rate_class not in covered]
    if not usages or filing.implemented_on == filing.effective or not sheet.current.charges:
        return
    delay, prices = Delay(w.data, filing, order, months_late(filing)), Prices(scratch)
    for code in dict.fromkeys(
        each.rate_class for each in usages if each.rate_class not in filing.closes
    ):
        own, owed = [each for each in usages if each.rate_class == code], Decimal(0)
        for each in delay.stretches(code):
            due, billed = (
                revenue_of(scratch, prices, each, s, own) for s in (each.due, each.billed)
            )
            earlier = made_up(w.data.claims, code, Period(each.first, each.last, Decimal(0)))
            owed += due.number - billed.number - sum(c.amount * n / of for c, n, of in earlier)
        if rounded(owed, 0):
            yield code, rounded(owed, 2)
