"""The gas that was bought and moved each month."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TypeVar

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import counted
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.problems import CaseError, Problem, Ref
from apps.ratemaking.records.accounts import GAS_ACCOUNTS, Purchase, Throughput
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.workings import Workings

_Row = TypeVar("_Row", Purchase, Throughput)


@dataclass(frozen=True, slots=True)
class Bought:
    source: str
    volume: Value
    price: Value | None
    per_gj: Value | None
    cost: Value


@dataclass(frozen=True, slots=True)
class GasMonth:
    month: Month
    is_forecast: bool
    sources: tuple[Bought, ...]
    cost: Value
    volume: Value
    price: Value | None
    per_gj: Value | None
    throughput: Value
    direct_purchase: Value
    sales: Value
    lost: Value | None  # the percentage unaccounted for, if the month has its own


def _by_month(rows: tuple[_Row, ...]) -> dict[Month, list[_Row]]:
    """The chosen forecast's months replace the unnamed rows. A case holds no other forecast."""
    replaced = {row.month for row in rows if row.forecast}
    months: dict[Month, list[_Row]] = {}
    for row in rows:
        if row.forecast or row.month not in replaced:
            months.setdefault(row.month, []).append(row)
    return months


def missing_gas(data: AreaData, first: Month, last: Month) -> Iterator[Problem]:
    for ref, entered in (
        (Ref("purchases"), {each.month for each in data.purchases}),
        (Ref("throughput"), {each.month for each in data.throughput}),
    ):
        if missing := [month for month in first.through(last) if month not in entered]:
            more = f" and {counted(len(missing) - 1, 'later month')}" if missing[1:] else ""
            message = (
                f"The gas supply accounts roll from {first.name} to {last.name}, but {ref.table} "
                f"for {missing[0].name}{more} have not been entered."
            )
            yield Problem(ref, message)


def gas_months(w: Workings, first: Month, last: Month) -> dict[Month, GasMonth]:
    if missing := list(missing_gas(w.data, first, last)):
        raise CaseError(missing)
    purchases, throughput = _by_month(w.data.purchases), _by_month(w.data.throughput)
    return {m: _month(w, purchases[m], throughput[m][0]) for m in first.through(last)}


def _month(w: Workings, purchases: list[Purchase], moved: Throughput) -> GasMonth:
    month = moved.month
    given = w.inputs(moved, moved.ref, f"throughput/{month}/", f"{month.name}: ")
    heat = None
    if w.gas.unit == "m3" and moved.heat_value is not None:
        heat = given("heat_value", "heat value", "MJ/m3")
    elif w.gas.unit == "m3" and w.data.area.energy_content:
        heat = w.energy_content()
    sources = tuple(_bought(w, number, each, heat) for number, each in enumerate(purchases, 1))
    key, name = f"pgcva/{month}", f"{month.name} purchases"
    cost = w.name(f"{key}/cost", total(each.cost for each in sources), f"{name}: cost")
    volume = w.name(
        f"{key}/volume", total(s.volume for s in sources), f"{name}: volume", w.gas.unit
    )
    price = _average(w, key, name, cost, volume)
    throughput = given("throughput", "throughput", w.gas.unit)
    direct = given("direct_purchase", "direct purchase", w.gas.unit)
    return GasMonth(
        month=month,
        is_forecast=any(each.status == "forecast" for each in purchases),
        sources=sources,
        cost=cost,
        volume=volume,
        price=price,
        per_gj=_per_gj(w, key, name, price, heat),
        throughput=throughput,
        direct_purchase=direct,
        sales=w.name(
            f"gpra/{month}/sales", throughput - direct, f"{month.name}: sales", w.gas.unit
        ),
        lost=None
        if moved.unaccounted_for_gas is None
        else given("unaccounted_for_gas", "unaccounted-for gas", "%"),
    )


def _bought(w: Workings, number: int, purchase: Purchase, heat: Value | None) -> Bought:
    key, name = f"purchase/{purchase.month}/{number}", f"{purchase.source}, {purchase.month.name}"
    given = w.inputs(purchase, purchase.ref, f"{key}/", f"{name}: ")
    volume = given("volume", "volume", w.gas.unit)
    price: Value | None
    if purchase.cost is None:
        price = given("price", "price", w.gas.price)
        cost = w.name(f"{key}/cost", volume * price, f"{name}: cost")
    else:
        _check_cost(w, purchase)
        cost = given("cost", "cost")
        price = _average(w, key, name, cost, volume)
    return Bought(purchase.source, volume, price, _per_gj(w, key, name, price, heat), cost)


def is_closed(data: AreaData, purchase: Purchase) -> bool:
    """Whether either gas supply account has closed its month, so that it cannot be edited."""
    closed = (each for each in data.closed if each.account in GAS_ACCOUNTS)
    return not purchase.forecast and any(each.month >= purchase.month for each in closed)


def _check_cost(w: Workings, purchase: Purchase) -> None:
    if not purchase.disagreement:
        return
    if is_closed(w.data, purchase):
        message = (
            f"{purchase.source}, {purchase.month.name}: the cost is not volume × price. The month "
            "was closed on the cost, which stands. If that was wrong, post the difference to the "
            "PGCVA in an open month."
        )
        w.note("purchase-cost", message, purchase.ref.at("cost"))
    else:
        w.error("purchase-cost", purchase.disagreement, purchase.ref.at("cost"))


def _average(w: Workings, key: str, name: str, cost: Value, volume: Value) -> Value | None:
    if not volume.number:
        return None
    return w.name(f"{key}/price", (cost / volume).round(6), f"{name}: average price", w.gas.price)


def _per_gj(
    w: Workings, key: str, name: str, price: Value | None, heat: Value | None
) -> Value | None:
    if not (price and heat):
        return None
    return w.name(f"{key}/per_gj", price * 1000 / heat, f"{name}: price per GJ", "$/GJ")


def adjustments(filings: Iterable[Filing], status: str = "approved") -> list[Filing]:
    """Gas supply filings, in the order that they take effect."""
    found = (each for each in filings if each.gas_supply and each.status == status)
    return sorted(found, key=lambda each: (each.effective, each.decided or each.effective))


def with_losses(
    data: AreaData, earlier: Sequence[Filing], own: Decimal, since: Month
) -> tuple[Throughput, ...]:
    """A filing's unaccounted-for gas applies from its own months on, and the first one's before.

    Each month before `since` is given its percentage, where that is not `own`.
    """
    percents = [
        (Month.of(f.effective), f.gas_supply.unaccounted_for_gas) for f in earlier if f.gas_supply
    ]

    def filled(row: Throughput) -> Throughput:
        percent = next((p for first, p in reversed(percents) if first <= row.month), percents[0][1])
        is_own = row.month >= since or row.unaccounted_for_gas is not None or percent == own
        return row if is_own else replace(row, unaccounted_for_gas=percent)

    return tuple(map(filled, data.throughput)) if percents else data.throughput
