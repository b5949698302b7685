"""Which approvals of claims stand, and any that an earlier version let through twice."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import cast

from apps.ratemaking.dates import ONE_DAY, months_after
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.records.accounts import Recovery, order_of
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.claims import Claim, ClaimSource
from apps.ratemaking.records.filing import Filing

_GIVEN_BACK = "Written off or reversed"  # the label of a row that only `claims_of` makes


def standing_claims(rows: Iterable[Claim]) -> list[Claim]:
    """Without those that have been rescinded or taken over."""
    net: Counter[Claim] = Counter()
    for row in rows:
        net[replace(row, undone_by="")] += -1 if row.undone_by else 1
    return list(net.elements())


def claims_of(data: AreaData) -> list[Claim]:
    """All that a later filing must allow for, in the order of the decisions."""
    rows = standing_claims(data.claims)
    rows += _of_past_orders(data, {each.name for each in rows})
    rows += [each for group in _groups(data, rows) for each in _given_back(data, group)]
    return _by_decision(data, (_as_decided(data, each, rows) for each in rows))


def _as_decided(data: AreaData, claim: Claim, rows: Sequence[Claim]) -> Claim:
    """An interim disallowance falls away once the final order has decided the claim itself."""
    finals = {o.docket for o in data.orders if claim.disallowed and claim.order in o.finalizes}
    is_decided_anew = any(
        (each.source, each.subject, each.rate_class)
        == (claim.source, claim.subject, claim.rate_class)
        and (not claim.first or each.days_within(claim.first, claim.last or claim.first))
        for each in (rows if finals else ())
        if each.order in finals
    )
    return replace(claim, disallowed=Decimal(0)) if is_decided_anew else claim


def _by_decision(data: AreaData, rows: Iterable[Claim]) -> list[Claim]:
    ranks = {
        o.docket: (o.decided_on.toordinal(), o.implemented_on.toordinal()) for o in data.orders
    }
    return sorted(rows, key=lambda each: ranks.get(each.order, (0, 0)))


def taken_over_riders(data: AreaData) -> set[str]:
    """The interim riders, as DOCKET/CODE, whose approval a final order has made its own."""
    net: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    for each in data.recovery_entries:
        if each.kind == "approved" and order_of(each.by) not in ("", each.order):
            net[each.name, each.rate_class] += each.amount
    return {name for (name, _), amount in net.items() if amount}


def approved_by_class(data: AreaData, name: str) -> dict[str, Decimal]:
    """What a rider stands approved for, with what the interim riders before it had collected."""
    amounts: dict[str, Decimal] = defaultdict(Decimal)
    for recovery in (each for each in data.recoveries if each.name == name):
        amounts[recovery.rate_class] += recovery.amount
    for entry in data.recovery_entries:
        is_own = entry.name == name and entry.kind == "approved"
        if is_own or (entry.by == name and entry.kind in ("carried", "moved")):
            amounts[entry.rate_class] += entry.amount
    return amounts


def _of_past_orders(data: AreaData, known: set[str]) -> Iterator[Claim]:
    """An order that was typed in has only its riders' recoveries to say what it approved."""
    riders = {r.name: r for r in data.recoveries if r.name not in known}
    gone = taken_over_riders(data) if riders else set()
    for name, recovery in riders.items():
        order, source = data.order(recovery.order), recovery.source
        is_of_balance = source in ("account", "residual") or (not source and recovery.account)
        if order is None or is_of_balance or name in gone:
            continue
        labels = (each.label for each in order.charges if each.code == recovery.rider)
        claim = Claim(
            order=order.docket,
            rider=recovery.rider,
            label=next(labels, recovery.rider),
            amount=Decimal(0),
            total=Decimal(0),
        )
        amounts = approved_by_class(data, name)
        if source == "foregone_revenue" and order.implemented_on > order.effective:
            claim = replace(claim, source="foregone_revenue", first=order.effective)
            claim = replace(claim, last=order.implemented_on - ONE_DAY)
            yield from (
                replace(claim, rate_class=c, amount=n, total=n) for c, n in amounts.items() if n
            )
        elif whole := sum(amounts.values(), Decimal(0)):
            source, subject = _identity(recovery, order.effective.year)
            yield replace(claim, source=source, subject=subject, amount=whole, total=whole)


def _identity(recovery: Recovery, year: int) -> tuple[ClaimSource, str]:
    if through := recovery.shared_through:
        return "earnings_sharing", f"{through}/{through}"
    if recovery.source in ("shared_tax", "incremental_capital"):
        return cast(ClaimSource, recovery.source), str(year)
    return "", recovery.name


def is_interim_of(data: AreaData, filing: Filing, docket: str) -> bool:
    """Whether a filing decides anew what an order decided for the time being.

    It may move the effective date a little. An order from half a year off is another year's.
    """
    order = data.order(docket)
    if order is None or docket not in filing.finalizes:
        return False
    first, last = sorted([order.effective, filing.effective])
    return last < months_after(first, 6)


def of_year(data: AreaData, filing: Filing, claims: Iterable[Claim], source: str) -> list[Claim]:
    """The approvals of a filing's year of shared tax or capital, by the orders' present dates."""

    def is_same_year(claim: Claim) -> bool:
        order = data.order(claim.order)
        year = str(order.effective.year) if order else claim.subject
        return year == str(filing.effective.year) or is_interim_of(data, filing, claim.order)

    return [each for each in claims if each.source == source and is_same_year(each)]


def is_taken_over(data: AreaData, filing: Filing, claim: Claim) -> bool:
    """A final rider takes the place of an interim one. What went to an account stays there."""
    return bool(claim.rider) and not claim.account and is_interim_of(data, filing, claim.order)


def of_term(claims: Iterable[Claim], years: Sequence[int]) -> list[Claim]:
    """The shared earnings that were approved for a term of which these are the years so far."""
    return [
        each
        for each in claims
        if each.source == "earnings_sharing"
        and each.years[0] <= max(years)
        and each.years[-1] >= min(years)
    ]


def earnings_before(data: AreaData, filing: Filing, claims: Iterable[Claim]) -> list[Claim]:
    """The approvals of a filing's term of earnings that it has to allow for.

    Where it decides an interim year anew, later years' orders took only what was new since that.
    """
    years = [each.year for each in filing.earnings.years] if filing.earnings else []
    own = of_term(claims, years) if years else []
    if any(is_interim_of(data, filing, each.order) for each in own):
        return [each for each in own if each.years[-1] <= max(years)]
    return own


@dataclass(frozen=True, slots=True)
class ApprovedTwice:
    rows: Sequence[Claim]
    excess: Decimal  # that customers owe, beyond the claim

    @property
    def account(self) -> str:
        """Where it was last recorded. Empty if only riders have it."""
        return next((each.account for each in reversed(self.rows) if each.account), "")

    def __str__(self) -> str:
        places = [
            f"{dollars(abs(each.amount))} by {each.order}, "
            + (f"recorded in {each.account}" if each.account else f"in the rider {each.rider}")
            for each in self.rows
            if each.amount and each.label != _GIVEN_BACK
        ]
        first = self.rows[0]
        what = f"{first.label}, for class {first.rate_class}," if first.first else first.label
        places += ["an earlier order made up some of the same months"] * (len(places) == 1)
        return (
            f"{what} was approved more than once: {'; '.join(places)}. Customers "
            f"are {'charged' if self.excess > 0 else 'refunded'} {dollars(abs(self.excess))} "
            "too much."
        )


def approved_twice(data: AreaData) -> list[ApprovedTwice]:
    claims = claims_of(data)
    # A later true-up has subtracted all that was made up before it, however often.
    trued_up = {(each.after, each.rate_class) for each in claims if each.first}
    return [
        ApprovedTwice(rows, excess)
        for rows in _groups(data, claims)
        if (excess := _excess(rows)) and (rows[-1].order, rows[-1].rate_class) not in trued_up
    ]


def _groups(data: AreaData, rows: Iterable[Claim]) -> list[list[Claim]]:
    """Each claim's approvals. Earnings and foregone revenue accumulate, so they go by order."""
    groups: dict[object, list[Claim]] = {}
    for each in _by_decision(data, rows):
        accumulates = each.source in ("earnings_sharing", "foregone_revenue")
        key = each.source, each.subject, each.rate_class, each.first, each.order * accumulates
        if each.rider:
            groups.setdefault(key, []).append(each)
    return [
        group
        for group in groups.values()
        if group[1:] or (group[0].first and group[0].total != group[0].amount)
    ]


def _excess(rows: Sequence[Claim]) -> Decimal:
    """An order that allowed for all the others knew their sum as its total."""
    approved = sum((each.amount for each in rows), Decimal(0))
    return Decimal(0) if any(each.total == approved for each in rows) else approved - rows[-1].total


def _given_back(data: AreaData, rows: Sequence[Claim]) -> Iterator[Claim]:
    """What staff have written off or reversed of an amount that was approved twice."""
    if not (excess := _excess(rows)) or any(each.label == _GIVEN_BACK for each in rows):
        return
    names, places = {each.name for each in rows}, {(each.order, each.account) for each in rows}
    back = sum(
        (
            each.amount
            for each in data.recovery_entries
            if each.kind == "written_off"
            and each.name in names
            and rows[0].rate_class in ("", each.rate_class)
        ),
        Decimal(0),
    )
    posted = [
        each for each in data.ledger if (each.order, each.account) in places and not each.kind
    ]
    for entry in data.ledger:
        own = [
            each for each in posted if (each.account, each.arose) == (entry.account, entry.arose)
        ]
        is_reversal = any((e.month, -e.amount) == (entry.reverses, entry.amount) for e in own)
        is_write_off = own and (entry.kind, entry.part) == ("written_off", "principal")
        if is_write_off or (is_reversal and not entry.order):
            back += entry.amount * data.account(entry.account).sign
    if back * excess < 0:
        amount = min(abs(back), abs(excess)).copy_sign(back)
        yield replace(rows[-1], label=_GIVEN_BACK, amount=amount, disallowed=Decimal(0))
