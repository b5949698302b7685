"""An account's statement, apart from any filing: its continuity and its journal."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.figures import total
from apps.ratemaking.ledgers.continuity import Closing, is_forecast, prescribed_rate, who_owes
from apps.ratemaking.ledgers.gas_accounts import GasAccount, Gpra, Pgcva
from apps.ratemaking.ledgers.gas_months import gas_months, past_rates
from apps.ratemaking.ledgers.journal import JournalLine, journal_of
from apps.ratemaking.ledgers.vintages import roll_account, show_continuity
from apps.ratemaking.problems import refusal
from apps.ratemaking.records.accounts import GAS_ACCOUNTS, Account
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.prices import Prices
from apps.ratemaking.workings import Workings, row

NO_VINTAGE = 0  # the gas supply accounts have one running balance


@dataclass(frozen=True, slots=True)
class Statement:
    account: Account
    through: Month
    result: Result
    vintages: Mapping[int, list[Closing]]
    journal: list[JournalLine]

    @property
    def balance_key(self) -> str:
        return f"account/{self.account.code}/balance"


def latest_month(data: AreaData, code: str, today: Month) -> Month:
    """The last month that a statement can show as fact."""
    last = max([today + -1, *(entry.month for entry in data.ledger if entry.account == code)])
    if code not in GAS_ACCOUNTS:
        return max([last, *(each.month for each in data.variances if each.account == code)])
    bought = {each.month for each in data.purchases if not each.forecast}
    estimated = {p.month for p in data.purchases if not p.forecast and p.status == "forecast"}
    opened = min((entry.month for entry in data.ledger if entry.account == code), default=last)
    return max([opened, *(bought - estimated)])


def account_statement(data: AreaData, code: str, through: Month) -> Statement:
    # Of the filings, only the latest gas supply adjustment matters: it holds the opening inventory.
    adjustments = sorted((f for f in data.filings if f.gas_supply), key=lambda f: f.effective)
    data = replace(
        data,
        filings=tuple(adjustments[-1:]),
        purchases=tuple(each for each in data.purchases if not each.forecast),
        throughput=tuple(each for each in data.throughput if not each.forecast),
    )
    w, account = Workings(data), data.account(code)
    if code in GAS_ACCOUNTS:
        rolled = _roll_gas(w, code, through)
        account, vintages = rolled.account, {NO_VINTAGE: rolled.continuity.months}
        show_continuity(w, account, rolled.continuity.months)
        journal = journal_of(w, account, vintages)
    else:
        vintages = dict(roll_account(w, account, through))
        # The books went on accruing until a disposal was booked, so the journal rolls that far.
        as_booked = tuple(replace(d, month=d.booked or d.month) for d in account.disposals)
        books = Workings(data)
        rolled_on = roll_account(books, replace(account, disposals=as_booked), through)
        journal = journal_of(books, account, rolled_on)
    _summarize(w, account, vintages, through)
    _show_rates(w, vintages)
    return Statement(account, through, w.result(), vintages, journal)


def _roll_gas(w: Workings, code: str, through: Month) -> GasAccount:
    prices, after = Prices(w), through + 1
    account: Pgcva | Gpra
    if code == "pgcva":
        account = Pgcva(w, after)
    elif w.data.filings and w.filing.gas_supply:
        account = Gpra(w, after)
    else:
        message = "The GPRA needs an opening inventory. Enter it in a gas supply adjustment."
        raise refusal(w.data.account(code).ref, message)
    gas = gas_months(w, account.opened + 1, through)
    rates = {month: past_rates(w, month, prices) for month in (*gas, after)} if gas else {}
    references = {month: reference for month, (reference, _) in rates.items()}
    for month in gas.values():
        if isinstance(account, Pgcva):
            account.close(month, references[month.month])
        else:
            account.close(month, references, rates[month.month][1])
    return account


def _summarize(
    w: Workings, account: Account, vintages: Mapping[int, list[Closing]], through: Month
) -> None:
    rows, still_open = [], []
    for year, months in vintages.items():
        disposal, last = account.disposal_of(year), months[-1]
        if disposal and disposal.month <= through:
            state = f"Disposed of by {disposal.order}, as of {disposal.month.name}"
        else:
            state = "Open"
            still_open.append(last.balance)
        rows.append(row(str(year or "All"), state, last.principal, last.interest, last.balance))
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
