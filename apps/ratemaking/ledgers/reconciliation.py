"""The proof that every dollar is in exactly one place, for each account and month.

    deferred + carrying charges
        = still open + approved and not yet collected + collected + written off

The open balance comes from the account's continuity, and the uncollected one from its riders' own
records, so the two sides agree only if exactly what left the one reached the other. Every amount
is cumulative, and positive where customers owe it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.graph.figures import rounded, total
from apps.ratemaking.ledgers.claims import ApprovedTwice, approved_twice
from apps.ratemaking.ledgers.continuity import Closing
from apps.ratemaking.ledgers.recovery import Movement, is_carried_whole, movements_of
from apps.ratemaking.ledgers.statement import account_statement, latest_month
from apps.ratemaking.ledgers.vintages import vintages_of
from apps.ratemaking.problems import CaseError
from apps.ratemaking.records.accounts import GAS_ACCOUNTS, Account, order_of
from apps.ratemaking.records.area import AreaData

NO_ACCOUNT = Account(code="", name="Riders with no account")


@dataclass(slots=True)
class Position:
    month: Month
    deferred: Decimal = Decimal(0)
    carrying: Decimal = Decimal(0)
    still_open: Decimal = Decimal(0)
    uncollected: Decimal = Decimal(0)
    collected: Decimal = Decimal(0)
    written_off: Decimal = Decimal(0)

    @property
    def difference(self) -> Decimal:
        accounted_for = self.still_open + self.uncollected + self.collected + self.written_off
        return rounded(self.deferred + self.carrying - accounted_for, 2)


@dataclass(frozen=True, slots=True)
class Reconciliation:
    account: Account
    months: list[Position]
    notes: list[str]  # what lies behind a difference, and what could not be followed
    is_exact: bool = True  # every disposal in it is of recorded amounts
    problem: str = ""  # why the account cannot be worked out, if it cannot
    twice: Sequence[ApprovedTwice] = ()  # amounts in it that were approved more than once

    @property
    def gaps(self) -> list[Position]:
        return [each for each in self.months if each.difference]


def last_month(data: AreaData, code: str, today: Month) -> Month:
    """Far enough to take in every entry, since an approval may post to a month still to come."""
    if code in GAS_ACCOUNTS:
        return latest_month(data, code, today)
    entries = (each.month for each in data.ledger if each.account == code)
    riders = (each.month for each in movements_of(data, code))
    return max([latest_month(data, code, today), *entries, *riders])


def reconcile_area(
    data: AreaData, today: Month, through: Month | None = None
) -> list[Reconciliation]:
    found = []
    for account in (*data.accounts, NO_ACCOUNT):
        last = last_month(data, account.code, today)
        if through:
            last = min(through, last) if account.code in GAS_ACCOUNTS else through
        try:
            found.append(reconcile(data, account, last))
        except CaseError as error:
            found.append(Reconciliation(account, [], [], problem=str(error)))
    doubles = approved_twice(data)
    found = [
        replace(each, twice=[d for d in doubles if d.account == each.account.code])
        for each in found
    ]
    return [each for each in found if each.months or each.problem or each.twice]


def reconcile(data: AreaData, account: Account, through: Month) -> Reconciliation:
    closings, riders = (
        list[Closing](),
        [each for each in movements_of(data, account.code) if each.month <= through],
    )
    if account.code and vintages_of(data, account.code):
        statement = account_statement(data, account.code, through)
        account, closings = (
            statement.account,
            [c for each in statement.vintages.values() for c in each],
        )
    tracked = {order_of(each.name) for each in data.recoveries if each.account == account.code}
    untracked = {each.order for each in account.disposals} - tracked

    months, now = [], Position(through)
    for month in min(
        [*(c.month for c in closings), *(r.month for r in riders), through + 1]
    ).through(through):
        now = replace(now, month=month, still_open=Decimal(0))
        for closing in (each for each in closings if each.month == month):
            _add_closing(now, account, closing, untracked)
        for movement in (each for each in riders if each.month == month):
            _add_movement(now, account, movement)
        months.append(now)
    notes = [
        f"{order} has no rider recoveries on record for this account, so all that it disposed of "
        "is shown as not yet collected."
        for order in sorted(untracked)
    ]
    is_exact = not account.disposals and not any(is_carried_whole(data, r) for r in data.recoveries)
    return Reconciliation(
        account, months, [*_gaps(account, closings, riders, tracked), *notes], is_exact
    )


def _add_closing(now: Position, account: Account, closing: Closing, untracked: set[str]) -> None:
    sign = account.sign
    now.deferred += closing.entries.number * sign
    now.carrying += total([closing.carrying_charge, closing.interest_entries]).number * sign
    now.still_open += closing.left.balance.number * sign
    if account.code == "gpra" and closing.derived:  # its own rate collects it
        billed = -closing.derived[-1].number * sign
        now.deferred, now.collected = now.deferred + billed, now.collected + billed
    for entry, _ in closing.taken:
        if entry.kind == "moved":
            now.deferred += entry.amount * sign
        elif entry.kind == "written_off":
            now.written_off -= entry.amount * sign
        elif order_of(entry.rider) in untracked:
            now.uncollected -= entry.amount * sign


def _add_movement(now: Position, account: Account, movement: Movement) -> None:
    now.uncollected += movement.amount
    if movement.kind == "collected":
        now.collected -= movement.amount
    elif movement.kind == "written_off":
        now.written_off -= movement.amount
    elif movement.kind == "moved" or account is NO_ACCOUNT:
        now.deferred += movement.amount


def _gaps(
    account: Account, closings: Sequence[Closing], riders: Sequence[Movement], tracked: set[str]
) -> Iterator[str]:
    """Each whole disposal that is not what its order's riders were given to collect."""
    for order in sorted({each.order for each in account.disposals} & tracked):
        entries = (e for each in closings for e, _ in each.taken if order_of(e.rider) == order)
        left = rounded(-sum((each.amount for each in entries), Decimal(0)) * account.sign, 2)
        own = (each for each in riders if order_of(each.rider) == order and each.kind == "approved")
        if left != (approved := sum((each.amount for each in own), Decimal(0))):
            yield (
                f"{order} cleared {dollars(left)} from the account, and its riders were approved "
                f"to collect {dollars(approved)}. No rider has the difference of "
                f"{dollars(left - approved)}."
            )
