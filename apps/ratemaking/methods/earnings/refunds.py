"""Giving shared earnings back once: through an account, or by riders alone."""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from apps.ratemaking.graph.figures import ZERO, Value, constant, greatest, total
from apps.ratemaking.ledgers.claims import claims_of, of_term, standing_claims
from apps.ratemaking.ledgers.effects import Effects
from apps.ratemaking.ledgers.vintages import Principal, principal_by_vintage, standing, takings
from apps.ratemaking.methods.earnings.inputs import Earnings
from apps.ratemaking.records.accounts import Account, LedgerEntry
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.result import Posting, Result
from apps.ratemaking.workings import Workings

MEMO = "Earnings sharing"


def term_of(settings: Earnings) -> list[int]:
    return [each.year for each in settings.years]


def refunded(w: Workings, claims: Iterable[Claim]) -> Value:
    """What earlier orders have given customers of a term's earnings."""
    amounts = (
        w.given(
            f"earnings/refund/{number}",
            each.amount,
            f"{each.label} ({each.order})",
            "$",
            each.ref.at("amount"),
        )
        for number, each in enumerate(claims, 1)
    )
    return -total(amounts)


def _is_of_term(data: AreaData, entry: LedgerEntry, years: Sequence[int]) -> bool:
    """An order's entry is of the term that it reported, and any other of its vintage's term."""
    own = [c for c in data.claims if (c.order, c.source) == (entry.order, "earnings_sharing")]
    if own:
        return bool(of_term(own, years))
    order = data.order(entry.order)
    return order.effective.year > min(years) if order else entry.arose >= min(years)


def _entry(
    w: Workings, account: Account, shared: Value, years: Sequence[int], taking: Container[int]
) -> tuple[Value, Value, dict[int, Value]]:
    """The entry, the term's principal so far, and what will still be open of it in each vintage.

    What has been refunded stays refunded, even if the cumulative amount then falls. That includes
    the vintages in `taking`, which the filing's own riders refund.
    """
    taken = standing(takings(w.data, account))
    whole = principal_by_vintage(w, account, taken)
    vintages = principal_by_vintage(w, account, taken, lambda e: _is_of_term(w.data, e, years))
    for year, own in vintages.items():
        if own.deferred.number != whole[year].deferred.number:  # it has two terms' earnings
            part = own.taken * own.deferred
            part = part / whole[year].deferred if whole[year].deferred.number else ZERO
            vintages[year] = Principal(own.deferred, part)
    held = total(each.deferred for each in vintages.values())
    disposed = total(
        each.deferred if year in taking else -each.taken for year, each in vintages.items()
    )
    if elsewhere := [c for c in of_term(w.data.claims, years) if c.account != account.code]:
        shared = greatest(shared - refunded(w, elsewhere), 0)
    target = (
        -greatest(shared, -disposed) if account.positive == "debit" else greatest(shared, disposed)
    )
    still_open = {year: total(each) for year, each in vintages.items() if year not in taking}
    return (target - held).round(2), held, still_open


def move_account(w: Workings, settings: Earnings, shared: Value) -> Posting:
    code = settings.account
    account, riders = (
        w.data.account(code),
        [r for r in w.filing.riders if r.account == code and r.disposes],
    )
    taking = {year for each in riders for year in each.vintages}
    entry, held, _ = _entry(w, account, shared, term_of(settings), taking)
    entry = w.name("earnings/entry", entry, f"Entry to the {account.name}")
    held = w.name("earnings/held", held, "Principal posted for this term so far")
    rows = w.line(shared), w.line(held), w.line(entry, "total")
    w.show(
        "incentive",
        f"{account.name} ($)",
        ("", "Amount"),
        rows,
        ["Approval posts the entry."],
        topic="earnings",
    )
    vintages = principal_by_vintage(w, account, standing(takings(w.data, account)))
    still_open = {year: total(each) for year, each in vintages.items()}
    for rider in riders:
        if total(still_open.get(year) for year in rider.vintages).number * account.sign > 0:
            message = (
                f"{rider.label} would charge customers for shared earnings, which they never owe."
            )
            w.error("not-eligible", message, w.filing.ref("riders", rider.code).at("vintages"))
    return Posting(account=code, amount=entry.number, figure=entry.key, memo=MEMO)


def post_sharing(filing: Filing, settings: Earnings, result: Result, effects: Effects) -> None:
    """Bring the term's part of the account, as it stands on approval, to the cumulative amount."""
    code, years = settings.account, term_of(settings)
    data = replace(effects.before, claims=tuple(claims_of(effects.before)))
    account = data.account(code)
    entries = (e for e in data.ledger if (e.account, e.memo) == (code, MEMO))
    posters = (data.order(each.order) for each in entries if _is_of_term(data, each, years))
    if any(order and order.effective > filing.effective for order in posters):
        return  # a later year's order has already done so
    taking = {each.vintage for each in result.disposals if each.account == code}
    shared = constant(result["earnings/shared"])
    entry, _, still_open = _entry(Workings(data), account, shared, years, taking)
    rest, earlier = entry.number, [each.order for each in of_term(data.claims, years)]
    claim = _claim(filing, settings, rest * account.sign + 0)
    effects.claims.append(replace(claim, after=earlier[-1] if earlier else ""))
    # It first cancels what it can in the open vintages, so that none is left owed by customers.
    for year, principal in sorted(still_open.items(), reverse=True):
        if principal.number * rest < 0:
            part = min(abs(rest), abs(principal.number)).copy_sign(rest)
            effects.post(
                LedgerEntry(
                    account=code,
                    vintage=year,
                    month=effects.month,
                    part="principal",
                    amount=part,
                    memo=MEMO,
                )
            )
            rest -= part
    year = max([filing.effective.year, *(each + 1 for each in taking)])
    effects.defer(code, rest, MEMO, year)


def _claim(filing: Filing, settings: Earnings, amount: Decimal) -> Claim:
    years = term_of(settings)
    return Claim(
        order=filing.docket,
        source="earnings_sharing",
        subject=f"{min(years)}/{max(years)}",
        label=MEMO,
        amount=amount,
        total=amount,
        account=settings.account,
    )


def claim_in_books(filing: Filing, settings: Earnings, books: AreaData) -> Iterator[Claim]:
    """What an approval posted to the sharing account, where no claim says so."""
    if any((c.order, c.rider) == (filing.docket, "") for c in standing_claims(books.claims)):
        return
    own = (e for e in books.ledger if (e.order, e.account) == (filing.docket, settings.account))
    if posted := sum(each.amount for each in own if each.memo.startswith(MEMO) and not each.kind):
        yield _claim(filing, settings, Decimal(posted) * books.account(settings.account).sign)
