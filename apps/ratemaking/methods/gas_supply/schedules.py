"""The gas supply schedules: the last twelve months, and the twelve to come."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from apps.ratemaking.graph.display import dollars, of_gas
from apps.ratemaking.graph.figures import Value, rounded, total
from apps.ratemaking.graph.units import PUBLISHED_PLACES
from apps.ratemaking.ledgers.continuity import Closing, customers_owe, who_owes
from apps.ratemaking.ledgers.gas_accounts import GasAccount, Gpra, GpraMonth, PgcvaMonth
from apps.ratemaking.ledgers.gas_months import Bought, GasMonth
from apps.ratemaking.records.accounts import Account
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.result import Cell
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.tariff.determinants import profile_volume
from apps.ratemaking.workings import Workings

_T = TypeVar("_T")

_BALANCES = "Principal ($)", "Interest ($)", "Balance ($)"
_SIGNS = {
    "credit": "A positive balance is owed to customers; one in parentheses is owed by them.",
    "debit": "A positive balance is owed by customers; one in parentheses is owed to them.",
}


def _periods(months: Sequence[_T]) -> Iterator[tuple[str, Sequence[_T]]]:
    if historical := months[-24:-12]:
        yield "historical", historical
    yield "forward", months[-12:]


def _span(first: GasMonth, last: GasMonth) -> str:
    return " to ".join(dict.fromkeys((first.month.name, last.month.name)))


def _forecast(months: Iterable[GasMonth]) -> list[str]:
    return ["* Purchases are a forecast."] * any(each.is_forecast for each in months)


def _price(bought: Bought | GasMonth, price: Value | None) -> Value | None:
    """Cost over a negative volume is no price that anyone paid."""
    return None if bought.volume.number < 0 else price


def _unpriced(bought: Iterable[Bought | GasMonth]) -> list[str]:
    return ["A negative volume has no price."] * any(each.volume.number < 0 for each in bought)


def _month(gas: GasMonth) -> str:
    return gas.month.short_name + ("*" if gas.is_forecast else "")


def _show_account(
    w: Workings,
    account: GasAccount,
    period: str,
    shown: Sequence[PgcvaMonth | GpraMonth],
    own: Mapping[str, Sequence[Value | None]],
    totals: Mapping[str, Value],
    brought: Mapping[str, Value],
) -> None:
    """`own` has the columns that lead to the entries. Some have `totals`, or are `brought` in."""
    code, last = account.account.code, shown[-1].closing
    opening = next(c for c in account.continuity.months if c.month + 1 == shown[0].gas.month)
    adjustments = [_adjustments(w, code, each.closing) for each in shown]
    columns = {
        **own,
        "Adjustments ($)": adjustments,
        "Principal ($)": [m.closing.principal for m in shown],
    }
    columns |= {
        "Interest rate": [each.closing.percent for each in shown],
        "Carrying charge ($)": [each.closing.carrying_charge for each in shown],
        "Interest ($)": [each.closing.interest for each in shown],
        "Balance ($)": [each.closing.balance for each in shown],
    }

    def summed(key: str, heading: str) -> Value:
        label = f"{code.upper()}, {period} months: {heading.removesuffix(' ($)').lower()}"
        return w.name(f"{code}/{period}/{key}", total(columns[heading]), label)

    totals = {**totals, "Carrying charge ($)": summed("carrying_charge", "Carrying charge ($)")}
    if any(adjustments):
        totals["Adjustments ($)"] = summed("adjustments", "Adjustments ($)")

    def ends(closing: Closing, sums: Mapping[str, Value]) -> list[Value | str]:
        balances = closing.principal, closing.interest, closing.balance
        cells = {**sums, **dict(zip(_BALANCES, balances, strict=True))}
        return [cells.get(heading, "") for heading in columns]

    months = [
        row(_month(m.gas), *cells) for m, *cells in zip(shown, *columns.values(), strict=True)
    ]
    w.show(
        "supply",
        f"{account.account.name}: {_span(shown[0].gas, shown[-1].gas)}",
        ("Month", *columns),
        [
            row("Opening", *ends(opening, brought)),
            *months,
            row("Total", *ends(last, totals), style="total", of=months),
        ],
        [_SIGNS[account.account.positive], *_forecast(each.gas for each in shown)],
        remarks=[who_owes(account.account, last.month, last.balance.number)],
        optional=["Adjustments ($)"],
        summed=totals,
        across=[Across("Balance ($)", _BALANCES[:2])],
    )


def _adjustments(w: Workings, code: str, closing: Closing) -> Value | None:
    if not (posted := (*closing.to_principal, *closing.to_interest)):
        return None
    key, label = f"{code}/{closing.month}/adjustments", f"{code.upper()}, {closing.month.name}"
    return w.name(key, total(posted), f"{label}: ledger adjustments")


def _purchased(w: Workings, period: str, months: Sequence[GasMonth]) -> tuple[Value, Value]:
    key, name = f"pgcva/{period}", f"PGCVA, {period} months"
    return (
        w.name(f"{key}/cost", total(m.cost for m in months), f"{name}: cost"),
        w.name(f"{key}/volume", total(m.volume for m in months), f"{name}: volume", w.gas.unit),
    )


def show_pgcva(w: Workings, account: GasAccount, months: Sequence[PgcvaMonth]) -> None:
    for period, shown in _periods(months):
        key, label = f"pgcva/{period}/variance", f"PGCVA, {period} months: variance"
        cost, volume = _purchased(w, period, [each.gas for each in shown])
        bought = f"Volume ({w.gas.sign})"
        own: dict[str, Sequence[Value | None]] = {
            "Cost ($)": [each.gas.cost for each in shown],
            bought: [each.gas.volume for each in shown],
            f"Price ($/{w.gas.one})": [_price(each.gas, each.gas.price) for each in shown],
            f"Reference price ($/{w.gas.one})": [each.reference for each in shown],
            "Variance ($)": [each.variance for each in shown],
        }
        variance = w.name(key, total(own["Variance ($)"]), label)
        totals = {"Cost ($)": cost, bought: volume, "Variance ($)": variance}
        _show_account(w, account, period, shown, own, totals, {})
        if len(shown) == 12:
            _per_customer(w, account.account, period, shown[-1].closing, volume)


def typical_profiles(filing: Filing) -> list[str]:
    """A typical customer's use in the twelve months past, and in those to come."""
    typical = next((bill.profile for bill in filing.bills if bill.profile), "")
    year_before = typical.replace(str(filing.effective.year), str(filing.effective.year - 1))
    return [(filing.gas_supply and filing.gas_supply.past_profile) or year_before, typical]


def _per_customer(
    w: Workings, account: Account, period: str, closing: Closing, purchased: Value
) -> None:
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
        f"A typical customer's use in a year ({w.gas.sign})",
        w.gas.unit,
    )
    per_m3 = w.name(
        f"{key}/per_m3",
        closing.balance / purchased,
        f"Balance per {w.gas.one} purchased ($/{w.gas.one})",
        w.gas.price,
    )
    share = w.name(f"{key}/per_customer", per_m3 * use, "Balance per typical customer ($)")
    if period == "forward":  # which the reference price brings to nothing
        return
    cents, yearly = rounded(share.number, 2), of_gas(use.number, w.gas.unit, 2)
    kind = "a charge" if customers_owe(account, cents) else "a rebate"
    verdict = f"{kind} of {dollars(abs(cents))}" if cents else "nil"
    w.show(
        "supply",
        f"PGCVA balance per typical customer {when}",
        ("", "Value"),
        [
            row("Balance ($)", closing.balance),
            row(f"Purchases in the twelve months ({w.gas.sign})", purchased),
            row(w.figures[per_m3.key].label, Cell(figure=per_m3.key, places=6)),
            *(w.line(use), w.line(share, "total")),
        ],
        [_SIGNS[account.positive]],
        remarks=[f"For a customer who used {yearly} in those months, the balance is {verdict}."],
        topic="pgcva",
    )


def show_gpra(w: Workings, account: Gpra, months: Sequence[GpraMonth]) -> None:
    held, inventory = {m.gas.month + 1: m.inventory for m in months}, f"Inventory ({w.gas.sign})"
    for period, shown in _periods(months):
        sales, name = f"Sales ({w.gas.sign})", f"GPRA, {period} months"
        own: dict[str, Sequence[Value | None]] = {
            f"Purchases ({w.gas.sign})": [each.gas.volume for each in shown],
            sales: [each.gas.sales for each in shown],
            inventory: [each.inventory for each in shown],
            "Revaluation ($)": [each.revaluation for each in shown],
            f"Rate ($/{w.gas.one})": [each.rate for each in shown],
            "Recovery ($)": [each.recovery for each in shown],
        }
        totals = {
            heading: w.name(f"gpra/{period}/{key}", total(own[heading]), f"{name}: {key}", unit)
            for heading, key, unit in (
                (sales, "sales", w.gas.unit),
                ("Revaluation ($)", "revaluation", "$"),
                ("Recovery ($)", "recovery", "$"),
            )
        }
        opening = held.get(shown[0].gas.month, account.opening_inventory)
        _show_account(w, account, period, shown, own, totals, {inventory: opening})


def show_purchases(w: Workings, months: Sequence[GasMonth]) -> None:
    by_gj, volume = w.gas.unit == "m3", f"Volume ({w.gas.sign})"

    def cells(bought: Bought | GasMonth) -> tuple[Value | None, ...]:
        prices = (_price(bought, each) for each in (bought.price, *[bought.per_gj] * by_gj))
        return bought.volume, *prices, bought.cost

    for period, shown in _periods(months):
        rows = []
        for gas in shown:
            sources = [row(_month(gas), each.source, *cells(each)) for each in gas.sources]
            rows += [
                *sources,
                row(_month(gas), "All sources", *cells(gas), style="subtotal", of=sources),
            ]
        w.show(
            "supply",
            f"Purchases by month: {_span(shown[0], shown[-1])}",
            (
                "Month",
                "Source",
                volume,
                f"Price ($/{w.gas.one})",
                *["Price ($/GJ)"] * by_gj,
                "Cost ($)",
            ),
            rows,
            [*_forecast(shown), *_unpriced(each for gas in shown for each in gas.sources)],
            detail=True,
            topic="purchases",
            summed=[volume, "Cost ($)"],
        )
        _show_sources(w, period, shown)


def _show_sources(w: Workings, period: str, months: Sequence[GasMonth]) -> None:
    bought: dict[str, list[Bought]] = {}
    for each in (source for month in months for source in month.sources):
        bought.setdefault(each.source, []).append(each)
    all_cost, all_volume = _purchased(w, period, months)

    def cells(key: str, name: str, cost: Value, volume: Value) -> tuple[Value | None, ...]:
        share = w.percent(f"{key}/share", volume, all_volume, f"{name}: share of volume")
        if not volume.number:
            return volume, share, cost, None
        price = (cost / volume).round(PUBLISHED_PLACES[w.gas.price])
        return volume, share, cost, w.name(f"{key}/price", price, f"{name}: price", w.gas.price)

    rows = []
    for number, (source, own) in enumerate(bought.items(), 1):
        key, name = f"pgcva/{period}/source/{number}", f"{source}, {period} months"
        volume = w.name(
            f"{key}/volume", total(b.volume for b in own), f"{name}: volume", w.gas.unit
        )
        cost = w.name(f"{key}/cost", total(b.cost for b in own), f"{name}: cost")
        rows.append(row(source, *cells(key, name, cost, volume)))
    whole = cells(f"pgcva/{period}", f"All sources, {period} months", all_cost, all_volume)
    columns = f"Volume ({w.gas.sign})", "Share", "Cost ($)"
    w.show(
        "supply",
        f"Sources of gas: {_span(months[0], months[-1])}",
        ("Source", *columns, f"Average price ($/{w.gas.one})"),
        [*rows, row("Total", *whole, style="total", of=rows)],
        topic="sources",
        summed=columns,
    )
