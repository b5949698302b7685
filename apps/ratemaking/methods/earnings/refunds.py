"""Giving shared earnings back once: through an account, or by riders alone."""

from collections.abc import Container

from apps.ratemaking.graph.figures import Value, constant, greatest, total
from apps.ratemaking.ledgers.effects import Effects
from apps.ratemaking.ledgers.vintages import principal_by_vintage, standing, takings
from apps.ratemaking.methods.earnings.inputs import Earnings
from apps.ratemaking.records.accounts import Account, LedgerEntry, Recovery, RecoveryEntry
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.result import Posting, Result
from apps.ratemaking.workings import Workings

MEMO = "Earnings sharing"


def refunds(w: Workings, settings: Earnings, *, but: str = "") -> list[Value]:
    """What approved riders were to give back of this term's earnings. A refund is negative."""
    first = min(each.year for each in settings.years)
    rows = {
        r.ref.key: r
        for r in w.data.recoveries
        if r.order != but and (r.shared_through or 0) >= first
    }
    changes = (e for e in w.data.recovery_entries if e.kind == "approved" and e.ref.key[:3] in rows)
    amounts: list[Recovery | RecoveryEntry] = [*rows.values(), *changes]
    return [
        w.given(
            f"earnings/refund/{number}",
            each.amount,
            f"{each.name}: approved for {w.class_name(each.rate_class)}",
            "$",
            each.ref.at("amount"),
        )
        for number, each in enumerate(amounts, 1)
    ]


def _entry(
    w: Workings, account: Account, shared: Value, taking: Container[int]
) -> tuple[Value, Value, dict[int, Value]]:
    """The entry, the principal posted so far, and each vintage's that will still be open.

    What has been refunded stays refunded, even if the cumulative amount then falls. That includes
    the vintages in `taking`, which the filing's own riders refund.
    """
    vintages = principal_by_vintage(w, account, standing(takings(w.data, account)))
    held = total(each.deferred for each in vintages.values())
    disposed = total(
        each.deferred if year in taking else -each.taken for year, each in vintages.items()
    )
    target = (
        -greatest(shared, -disposed) if account.positive == "debit" else greatest(shared, disposed)
    )
    still_open = {year: total(each) for year, each in vintages.items() if year not in taking}
    return (target - held).round(2), held, still_open


def move_account(w: Workings, code: str, shared: Value) -> Posting:
    account, riders = (
        w.data.account(code),
        [r for r in w.filing.riders if r.account == code and r.disposes],
    )
    entry, held, _ = _entry(w, account, shared, {year for each in riders for year in each.vintages})
    entry = w.name("earnings/entry", entry, f"Entry to the {account.name}")
    held = w.name("earnings/held", held, "Principal posted to the account so far")
    rows = w.line(shared), w.line(held), w.line(entry, "total")
    w.show(
        "incentive",
        f"{account.name} ($)",
        ("", "Amount"),
        rows,
        ["Approval posts the entry."],
        topic="earnings",
    )
    still_open = _entry(w, account, shared, ())[2]
    for rider in riders:
        if total(still_open.get(year) for year in rider.vintages).number * account.sign > 0:
            message = (
                f"{rider.label} would charge customers for shared earnings, which they never owe."
            )
            w.error("not-eligible", message, w.filing.ref("riders", rider.code).at("vintages"))
    return Posting(account=code, amount=entry.number, figure=entry.key, memo=MEMO)


def post_sharing(filing: Filing, code: str, result: Result, effects: Effects) -> None:
    """Bring the account, as it stands on approval, to the cumulative amount."""
    data, account = effects.before, effects.before.account(code)
    posters = (data.order(e.order) for e in data.ledger if e.account == code and e.memo == MEMO)
    if any(order and order.effective > filing.effective for order in posters):
        return  # a later year's order has already done so
    taking = {each.vintage for each in result.disposals if each.account == code}
    entry, _, still_open = _entry(
        Workings(data), account, constant(result["earnings/shared"]), taking
    )
    rest = entry.number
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
