"""The gas supply schedules: the last twelve months, and the twelve to come."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from apps.ratemaking.graph.display import dollars, of_gas
from apps.ratemaking.graph.figures import Value, rounded, total
from apps.ratemaking.ledgers.continuity import Closing, who_owes
from apps.ratemaking.ledgers.gas_accounts import GpraMonth, PgcvaMonth
from apps.ratemaking.ledgers.gas_months import GasMonth
from apps.ratemaking.records.accounts import Account
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.tariff.determinants import profile_volume
from apps.ratemaking.workings import Workings, row

_T = TypeVar("_T")

_BALANCES = (
    *("Adjustments ($)", "Principal ($)", "Interest rate"),
    *("Carrying charge ($)", "Interest ($)", "Balance ($)"),
)
_SIGNS = "A positive balance is owed to customers; one in parentheses is owed by them."
_FORECAST = "* Purchases are a forecast."


def _periods(months: Sequence[_T]) -> Iterator[tuple[str, Sequence[_T]]]:
    if historical := months[-24:-12]:
        yield "historical", historical
    yield "forward", months[-12:]


def _month(gas: GasMonth) -> str:
    return gas.month.short_name + ("*" if gas.is_forecast else "")


def _balances(w: Workings, code: str, closing: Closing) -> tuple[Value | None, ...]:
    adjustments = None
    if posted := (*closing.to_principal, *closing.to_interest):
        key, label = f"{code}/{closing.month}/adjustments", f"{code.upper()}, {closing.month.name}"
        adjustments = w.name(key, total(posted), f"{label}: ledger adjustments")
    return (
        *(adjustments, closing.principal, closing.percent),
        *(closing.carrying_charge, closing.interest, closing.balance),
    )


def show_pgcva(w: Workings, account: Account, months: Sequence[PgcvaMonth]) -> None:
    for period, shown in _periods(months):
        key, name, closing = f"pgcva/{period}", f"PGCVA, {period} months", shown[-1].closing
        cost = w.name(f"{key}/cost", total(m.gas.cost for m in shown), f"{name}: cost")
        volume = w.name(
            f"{key}/volume", total(m.gas.volume for m in shown), f"{name}: volume", w.gas.unit
        )
        variance = w.name(f"{key}/variance", total(m.variance for m in shown), f"{name}: variance")
        rows = [
            row(
                *(_month(m.gas), m.gas.cost, m.gas.volume, m.gas.price, m.reference, m.variance),
                *_balances(w, "pgcva", m.closing),
            )
            for m in shown
        ]
        totals = row(
            "Total", cost, volume, "", "", variance, *[""] * 5, closing.balance, style="total"
        )
        w.show(
            "supply",
            f"{account.name}: {period} months",
            (
                *(
                    "Month",
                    "Cost ($)",
                    f"Volume ({w.gas.sign})",
                    f"Price ($/{w.gas.one})",
                    f"Reference price ($/{w.gas.one})",
                ),
                *("Variance ($)", *_BALANCES),
            ),
            [*rows, totals],
            [_SIGNS, who_owes(account, closing.month, closing.balance.number), _FORECAST],
            optional=["Adjustments ($)"],
        )
        if len(shown) == 12:
            _per_customer(w, period, closing, volume)


def typical_profiles(filing: Filing) -> list[str]:
    """A typical customer's use in the twelve months past, and in those to come."""
    typical = next((bill.profile for bill in filing.bills if bill.profile), "")
    year_before = typical.replace(str(filing.effective.year), str(filing.effective.year - 1))
    return [(filing.gas_supply and filing.gas_supply.past_profile) or year_before, typical]


def _per_customer(w: Workings, period: str, closing: Closing, purchased: Value) -> None:
    """The balance per unit of gas purchased, times a typical customer's year."""
    past, coming = typical_profiles(w.filing)
    names = [past, coming] if period == "historical" else [coming]
    rows = next(filter(None, ([p for p in w.data.profiles if p.profile == n] for n in names)), [])
    if not rows or not purchased.number:
        return
    key, when = f"pgcva/{period}", f"at the end of {closing.month.name}"
    year = total(profile_volume(w, each) for each in rows if each.rate_class == rows[0].rate_class)
    use = w.name(
        f"{key}/typical_volume",
        year,
        f"A year's use in {rows[0].profile} ({w.gas.sign})",
        w.gas.unit,
    )
    per_m3 = w.name(
        f"{key}/per_m3",
        closing.balance / purchased,
        f"Balance per {w.gas.one} purchased ($/{w.gas.one})",
        w.gas.price,
    )
    share = w.name(f"{key}/per_customer", per_m3 * use, "Balance per typical customer ($)")
    cents, yearly = rounded(share.number, 2), of_gas(use.number, w.gas.unit, 2)
    verdict = (
        f"{'a rebate' if cents > 0 else 'a charge'} of {dollars(abs(cents))}" if cents else "nil"
    )
    w.show(
        "supply",
        f"PGCVA balance per typical customer {when}",
        ("", "Value"),
        [w.line(per_m3), w.line(use), w.line(share, "total")],
        [f"For a customer who uses {yearly} a year, the balance is {verdict}."],
    )


def show_gpra(w: Workings, account: Account, months: Sequence[GpraMonth]) -> None:
    for period, shown in _periods(months):
        w.show(
            "supply",
            f"{account.name}: {period} months",
            (
                *(
                    "Month",
                    f"Sales ({w.gas.sign})",
                    f"Inventory ({w.gas.sign})",
                    "Revaluation ($)",
                    f"Rate ($/{w.gas.one})",
                ),
                *("Recovery ($)", *_BALANCES),
            ),
            [
                row(
                    *(_month(m.gas), m.gas.sales, m.inventory, m.revaluation, m.rate, m.recovery),
                    *_balances(w, "gpra", m.closing),
                )
                for m in shown
            ],
            [
                _SIGNS,
                who_owes(account, shown[-1].gas.month, shown[-1].closing.balance.number),
                _FORECAST,
            ],
            optional=["Adjustments ($)"],
        )


def show_purchases(w: Workings, months: Sequence[GasMonth]) -> None:
    for period, shown in _periods(months):
        rows, by_gj = [], w.gas.unit == "m3"
        for gas in shown:
            rows += [
                row(_month(gas), s.source, s.volume, s.price, *[s.per_gj] * by_gj, s.cost)
                for s in gas.sources
            ]
            whole = gas.volume, gas.price, *[gas.per_gj] * by_gj, gas.cost
            rows.append(row(_month(gas), "All sources", *whole, style="subtotal"))
        w.show(
            "supply",
            f"Purchases by source: {period} months",
            (
                "Month",
                "Source",
                f"Volume ({w.gas.sign})",
                f"Price ($/{w.gas.one})",
                *["Price ($/GJ)"] * by_gj,
                "Cost ($)",
            ),
            rows,
            [_FORECAST],
            detail=True,
        )
