"""What approving a filing's riders does to the books: exactly the filed amounts move."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import groupby

from apps.ratemaking.dates import Month
from apps.ratemaking.design.delay import Delay, months_late
from apps.ratemaking.graph.display import listed
from apps.ratemaking.ledgers.claims import claims_of, standing_claims
from apps.ratemaking.ledgers.effects import Effects, latest_booking
from apps.ratemaking.ledgers.recovery import carriers
from apps.ratemaking.ledgers.vintages import standing, taken_by, takings
from apps.ratemaking.methods.riders.accounts import taken_over
from apps.ratemaking.methods.riders.claims import match_claims
from apps.ratemaking.methods.riders.earlier import to_cents
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.records.accounts import PARTS, EntryKind, LedgerEntry, RecoveryEntry
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.going_on import proposed_order


def rivals(filing: Filing, then: AreaData, now: AreaData) -> Iterator[str]:
    """The orders that have, since the filing was frozen, taken what its riders would."""
    for rider in (each for each in filing.riders if each.disposes):
        for year in rider.vintages:
            account = now.account(rider.account)
            was, since = (
                taken_by(data.ledger, data.account(rider.account), year) for data in (then, now)
            )
            for order, month in (each for each in since if each not in was):
                yield (
                    f"{order} has already disposed of the {year} vintage of the {account.name}, "
                    f"as of {month.name}."
                )
            for order, _ in (each for each in was if each not in since):
                yield (
                    f"The filing counts on {order}’s disposal of the {year} vintage of the "
                    f"{account.name}, which no longer stands."
                )
        if name := rider.residual_of:
            was_carried = carriers(then, name)
            for order in (each for each in carriers(now, name) if each not in was_carried):
                yield f"{order} has already carried the residual of {name}."
        for each in now.recoveries:
            if each.name == f"{filing.docket}/{rider.code}" and each.account != _account_of(
                now, rider
            ):
                yield (
                    f"The rescinded {each.name} was for another account, so this rider needs "
                    "another code."
                )


def moved_claims(filing: Filing, result: Result, then: AreaData, now: AreaData) -> Iterator[str]:
    """What other orders have done to its riders' claims, since the filing was frozen."""
    was, since = (
        [each for each in claims_of(data) if each.order != filing.docket] for data in (then, now)
    )
    matched = match_claims(then, filing, was), match_claims(now, filing, since)
    order = proposed_order(then, filing, result.charges)
    for rider in (each for each in filing.riders if each.disposes):
        if rider.source == "foregone_revenue":
            months = rider.foregone_months or months_late(filing)
            delays = [Delay(data, filing, order, months) for data in (then, now)]
            if _differences(delays[0], rider) != _differences(delays[1], rider):
                yield f"The rates billed in the months that {rider.label} makes up have changed."
            old, new = (
                [
                    each
                    for each in claims
                    if each.rate_class in rider.classes
                    and each.days_within(filing.effective, delays[0].last)
                ]
                for claims in (was, since)
            )
        else:
            old, new = (m[rider.code].earlier if rider.code in m else [] for m in matched)
        if orders := _changed(old, new):
            what = (
                "refunds of these earnings"
                if rider.source == "earnings_sharing"
                else f"approvals of what {rider.label} is for"
            )
            yield f"Other orders’ {what} have changed since it was filed: {listed(orders)}."


def _differences(delay: Delay, rider: Rider) -> list[object]:
    return [
        (code, next(run).first, terms)
        for code in rider.classes
        for terms, run in groupby(delay.stretches(code), lambda each: each.terms)
    ]


def _changed(old: Iterable[Claim], new: Iterable[Claim]) -> list[str]:
    """The orders that have more or less of a claim than they had."""
    net: dict[str, Decimal] = defaultdict(Decimal)
    for sign, claims in ((-1, old), (1, new)):
        for each in claims:
            net[each.order] += sign * each.amount
    return [order for order, amount in net.items() if amount]


def _account_of(data: AreaData, rider: Rider) -> str:
    earlier = (each.account for each in data.recoveries if each.name == rider.residual_of)
    return rider.account or next(earlier, "")


def approve_riders(filing: Filing, result: Result, effects: Effects) -> None:
    data, docket = effects.before, filing.docket
    settlements = result.settlements or list(_whole_residuals(filing, result))
    # All that concerns a rider is booked in one month, so that the books balance at the end of
    # each.
    months: dict[str, Month] = {}
    for rider in filing.riders:
        account = _account_of(data, rider)
        known = [rider.interest_through or effects.month]
        if rider.account and (booked := latest_booking(data, account, result.replaced)):
            known.append(booked)
        months[rider.code] = effects.first_open(account, max(known))

    for account in dict.fromkeys(rider.account for rider in filing.riders if rider.account):
        taken = takings(data, data.account(account))
        for name, rider in taken_over(filing, data.account(account), standing(taken)).items():
            if name in result.replaced:
                own = (each for each in taken if each.rider == name)
                effects.reverse(own, f"taken over by {docket}", months[rider.code])

    effects.claims += result.claims
    heirs = {each.name: each.by for each in settlements if each.name in result.replaced}
    effects.claims += (
        replace(each, undone_by=heirs[each.name])
        for each in standing_claims(data.claims)
        if each.name in heirs and not each.account
    )
    for rider in (each for each in filing.riders if each.disposes):
        month, name, account = (
            months[rider.code],
            f"{docket}/{rider.code}",
            _account_of(data, rider),
        )
        effects.entries += (replace(each, month=month) for each in settlements if each.by == name)
        _take(filing, rider, result, effects, month)
        years = (
            filing.earnings.years if filing.earnings and rider.source == "earnings_sharing" else ()
        )
        stored = {each.rate_class for each in data.recoveries if each.name == name}
        for each in (each for each in result.recoveries if each.rider == rider.code):
            if each.rate_class in stored:  # from an approval that was rescinded
                effects.entries.append(
                    record_from(
                        each,
                        RecoveryEntry,
                        month=month,
                        kind="approved",
                        by=name,
                        memo="approved again",
                    )
                )
            else:
                last = years[-1].year if years else None
                effects.recoveries.append(
                    replace(
                        each, account=account, month=month, source=rider.source, shared_through=last
                    )
                )
        if rider.record_in:
            amount = result[f"rider/{rider.code}/recorded"]
            effects.defer(rider.record_in, amount, rider.label, filing.effective.year)


def _take(filing: Filing, rider: Rider, result: Result, effects: Effects, month: Month) -> None:
    is_collected = any(each.rider == rider.code for each in result.recoveries)
    kind: EntryKind = "moved" if rider.record_in and not is_collected else "approved"
    entries = []
    for taken in result.disposals:
        if taken.account == rider.account and taken.vintage in rider.vintages:
            for key, how in ((taken.key, kind), (taken.disallowed_key, "written_off")):
                entries += [
                    LedgerEntry(
                        account=taken.account,
                        vintage=taken.vintage,
                        month=month,
                        part=part,
                        amount=-result[f"{key}/{part}"],
                        memo=(
                            f"{'disallowed' if how == 'written_off' else 'disposed of'} by "
                            f"{filing.docket}"
                        ),
                        kind=how,
                        rider=f"{filing.docket}/{rider.code}",
                        as_of=taken.month,
                    )
                    for part in (PARTS if key else ())
                ]
    if entries:
        cents = to_cents(
            dict(enumerate(e.amount for e in entries)), sum((e.amount for e in entries), Decimal(0))
        )
        for number, entry in enumerate(entries):
            effects.post(replace(entry, amount=cents[number]), backdated=True)


def _whole_residuals(filing: Filing, result: Result) -> Iterator[RecoveryEntry]:
    """A result of engine 1 only names the riders whose residuals it carries."""
    for rider in (each for each in filing.riders if each.residual_of in result.carried):
        order, _, code = rider.residual_of.rpartition("/")
        pattern = re.compile(rf"recovery/{re.escape(rider.residual_of)}/([^/]+)/residual")
        for match in filter(None, map(pattern.fullmatch, result.figures)):
            yield RecoveryEntry(
                order=order,
                rider=code,
                rate_class=match[1],
                month=Month.of(filing.effective),
                kind="carried" if rider.is_collected(filing) else "moved",
                amount=-result[match[0]],
                by=f"{filing.docket}/{rider.code}",
            )
