"""An account's statement, apart from any filing: its continuity and its journal."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars, listed
from apps.ratemaking.graph.figures import Value, rounded, total
from apps.ratemaking.ledgers.continuity import (
    Balances,
    Closing,
    is_forecast,
    prescribed_rate,
    who_owes,
)
from apps.ratemaking.ledgers.gas_accounts import GasAccount, Gpra, Pgcva
from apps.ratemaking.ledgers.gas_months import adjustments, gas_months, with_losses
from apps.ratemaking.ledgers.gas_rates import closed_with, past_gpra_rate, past_price
from apps.ratemaking.ledgers.journal import JournalLine, journal_of
from apps.ratemaking.ledgers.recovery import Movement, movements_of
from apps.ratemaking.ledgers.schedules import show_continuity
from apps.ratemaking.ledgers.vintages import (
    Vintages,
    roll_account,
    taken_by,
    takings,
)
from apps.ratemaking.problems import refusal
from apps.ratemaking.records.accounts import GAS_ACCOUNTS, Account, ClosedMonth
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Result
from apps.ratemaking.schedules import row
from apps.ratemaking.tariff.prices import Prices
from apps.ratemaking.workings import Workings

NO_VINTAGE = 0  # the gas supply accounts have one running balance

_Terms = dict[Month, dict[str, Value]]  # what a gas month was worked at, by `ClosedMonth`'s names


@dataclass(frozen=True, slots=True)
class Statement:
    account: Account
    through: Month
    result: Result
    vintages: Mapping[int, list[Closing]]
    journal: list[JournalLine]
    riders: list[Movement]
    closings: list[ClosedMonth]  # each month, as closing it would store it

    @property
    def balance_key(self) -> str:
        return f"account/{self.account.code}/balance"


def latest_month(data: AreaData, code: str, today: Month) -> Month:
    """The last month that a statement can show as fact."""
    entries = (entry for entry in data.ledger if entry.account == code and not entry.kind)
    last = max([today + -1, *(entry.month for entry in entries)])
    if code not in GAS_ACCOUNTS:
        return max([last, *(each.month for each in data.variances if each.account == code)])
    bought = {each.month for each in data.purchases if not each.forecast}
    estimated = {p.month for p in data.purchases if not p.forecast and p.status == "forecast"}
    opened = min((entry.month for entry in data.ledger if entry.account == code), default=last)
    return max([opened, *(bought - estimated)])


def account_statement(data: AreaData, code: str, through: Month) -> Statement:
    account, riders = data.account(code), list[Movement]()
    if code in GAS_ACCOUNTS:
        w, rolled, terms = _roll_gas(data, code, through)
        account, vintages = rolled.account, {NO_VINTAGE: rolled.continuity.months}
        show_continuity(w, account, rolled.continuity.months)
    else:
        w, terms = Workings(data), {}
        vintages = dict(roll_account(w, account, through, takings(data, account)))
        riders = [each for each in movements_of(data, code) if each.month <= through]
    _summarize(w, account, vintages, through)
    _show_rates(w, vintages)
    journal = journal_of(w, account, vintages, riders)
    closings = list(_closings(account, vintages, riders, terms, through))
    return Statement(account, through, w.result(), vintages, journal, riders, closings)


def _roll_gas(data: AreaData, code: str, through: Month) -> tuple[Workings, GasAccount, _Terms]:
    """Nothing about a draft reaches a statement. A filed one does until one is approved."""
    filings = adjustments(data.filings) or adjustments(data.filings, "filed")[:1]
    settings = filings[-1].gas_supply if filings else None
    throughput = data.throughput
    if settings:
        since = Month.of(filings[-1].effective)
        throughput = with_losses(data, filings, settings.unaccounted_for_gas, since)
    w = Workings(
        replace(
            data,
            filings=tuple(filings[-1:]),
            purchases=tuple(each for each in data.purchases if not each.forecast),
            throughput=tuple(each for each in throughput if not each.forecast),
        )
    )
    prices, after = Prices(w), through + 1
    account = Pgcva(w, after) if code == "pgcva" else Gpra(w, after, *_inventory_terms(w))
    gas = gas_months(w, account.opened + 1, through)
    references = {month: past_price(w, month, prices) for month in gas}
    if gas and isinstance(account, Gpra) and not closed_with(data, through, "next_price"):
        references[after] = past_price(w, after, prices)
    terms: _Terms = {}
    for month, moved in gas.items():
        if isinstance(account, Pgcva):
            terms[month] = {"price": account.close(moved, references[month]).reference}
        else:
            each = account.close(moved, references, past_gpra_rate(w, month, prices))
            terms[month] = {name: getattr(each, name) for name in ("price", "next_price", "rate")}
            terms[month]["unaccounted_for_gas"] = each.lost
    if isinstance(account, Gpra):
        terms[account.opened] = {"inventory": account.opening_inventory}
    return w, account, terms


def _inventory_terms(w: Workings) -> tuple[Value, Value]:
    """The opening inventory and the percentage unaccounted for: as filed, or else as closed."""
    closed = [each for each in w.data.closed if each.account == "gpra"]
    if w.data.filings:
        first = last = w.inputs(w.filing.gas_supply, w.filing.ref("gas_supply"))
        inventory = first("opening_inventory", "Opening inventory", w.gas.unit)
    elif closed[1:]:
        first, last = (w.inputs(each, each.ref) for each in (closed[0], closed[-1]))
        inventory = first("inventory", "Opening inventory", w.gas.unit)
    else:
        message = "The GPRA needs an opening inventory. File a gas supply adjustment that has it."
        raise refusal(w.data.account("gpra").ref, message)
    return inventory, last("unaccounted_for_gas", "Unaccounted-for gas", "%")


def _closings(
    account: Account, vintages: Vintages, riders: Sequence[Movement], terms: _Terms, through: Month
) -> Iterator[ClosedMonth]:
    by_month: dict[Month, list[Closing]] = {}
    for closing in (each for months in vintages.values() for each in months):
        by_month.setdefault(closing.month, []).append(closing)
    recovery = Decimal(0)
    for month in min([*by_month, *(each.month for each in riders), through]).through(through):
        closings = by_month.get(month, [])
        recovery -= sum(e.amount for c in closings for e, _ in c.taken if e.kind == "approved")
        outgoing = (r for r in riders if r.month == month and r.kind not in ("approved", "carried"))
        recovery += sum(each.amount for each in outgoing) * account.sign
        yield ClosedMonth(
            account=account.code,
            month=month,
            principal=rounded(total(each.left.principal for each in closings).number, 2),
            interest=rounded(total(each.left.interest for each in closings).number, 2),
            recovery=rounded(recovery, 2),
            **{name: value.number for name, value in terms.get(month, {}).items()},
        )


def _summarize(
    w: Workings, account: Account, vintages: Mapping[int, list[Closing]], through: Month
) -> None:
    rows, still_open = [], []
    for year, months in vintages.items():
        last = months[-1]
        orders = [
            f"{order}, as of {month.name}"
            for order, month in taken_by(w.data.ledger, account, year)
            if month <= through
        ]
        if last.taken and last.left.are_nil:
            state, shown = (
                f"Disposed of by {listed(orders)}" if orders else "Written off",
                Balances(last.principal, last.interest, last.balance),
            )
        else:
            state, shown = f"Open, after {listed(orders)}" if orders else "Open", last.left
            still_open.append(last.left.balance)
        rows.append(row(str(year or "All"), state, *shown))
    balance = w.name(
        f"account/{account.code}/balance", total(still_open), f"{account.name}: open balance"
    )
    w.show(
        "accounts",
        f"Balances at the end of {through.name} ($)",
        ("Vintage", "State", "Principal", "Interest", "Balance"),
        [*rows, row("Open balance", "", "", "", balance, style="total")],
        [who_owes(account, through, balance.number)],
    )
    w.schedules.insert(0, w.schedules.pop())


def _show_rates(w: Workings, vintages: Mapping[int, list[Closing]]) -> None:
    charged = {each.month for months in vintages.values() for each in months if each.percent}
    quarters: dict[tuple[str, str], Month] = {}
    for month in sorted(charged):
        quarters.setdefault((month.quarter, prescribed_rate(w, month).key), month)
    rows = [
        row(
            quarter,
            month.name,
            prescribed_rate(w, month),
            "Forecast" if is_forecast(w, month) else "",
        )
        for (quarter, _), month in quarters.items()
    ]
    if rows:
        columns = "Quarter", "From", "Yearly rate", "Note"
        w.show("accounts", "Prescribed interest by quarter", columns, rows, detail=True)


def moved_months(data: AreaData, statement: Statement) -> Iterator[str]:
    """The closed months whose balances no longer come out as they were stored."""
    account, now = statement.account, {each.month: each for each in statement.closings}
    for then in (
        c for c in data.closed if c.account == account.code and c.month <= statement.through
    ):
        for part in ("principal", "interest", "recovery"):
            if (was := getattr(then, part)) != (
                found := getattr(now.get(then.month), part, Decimal(0))
            ):
                yield (
                    f"{account.name} closed {then.month.name} with {part} of {dollars(was)}, and "
                    f"it now comes to {dollars(found)}."
                )
