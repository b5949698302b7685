"""Charges, blocks and orders in a reader's words. No code is printed as it is."""

from collections.abc import Sequence
from decimal import Decimal

from apps.ratemaking.graph.display import brief, listed, of_gas, words
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.service_area import Area
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.result import Entry
from apps.ratemaking.tariff.fold import block_below

NOT_ON_RECORD = "Not available"
_SUPPLIES = {"system": "for gas bought from the utility", "direct": "for gas bought elsewhere"}


def order_name(data: AreaData, docket: str) -> str:
    order = data.order(docket)
    return data.area.label(
        "order", docket, "the application" if order and not order.approved else docket
    )


def season_name(area: Area, code: str) -> str:
    return area.label("season", code, words(code))


def condition_words(area: Area, key: str, value: str) -> str:
    usual = _SUPPLIES.get(value) if key == "supply" else None
    return area.label("option", f"{key}={value}", usual or f"with {words(value)} {words(key)}")


def classes_named(data: AreaData, codes: Sequence[str]) -> str:
    """Such as Rates 1, 2 and 5."""
    names = [data.rate_class(code).short_name for code in codes]
    numbered = [code for name, code in zip(names, codes, strict=True) if name == f"Rate {code}"]
    if not numbered[1:]:
        return listed(names)
    others = [name for name, code in zip(names, codes, strict=True) if code not in numbered]
    return f"Rates {listed(numbered)}" + f", and {listed(others)}" * bool(others)


def in_ladder(charge: Charge, charges: Sequence[Charge]) -> Entry:
    """With only its block's place among its class's `charges`."""
    siblings = [c for c in charges if c.rate_class == charge.rate_class and c.goes_with(charge)]
    below = block_below(charge, siblings) if charge.block else None
    above, days_above = (below.up_to, below.up_to_days) if below else (None, None)
    return Entry(
        charge=charge,
        block_above=above,
        block_size=None if charge.up_to is None else charge.up_to - (above or 0),
        days_above=days_above,
        days_size=charge.up_to_days and charge.up_to_days - (days_above or 0),
        is_daily=(charge if charge.up_to or not below else below).per == "day",
    )


def block_in_words(entry: Entry, area: Area, *, per_month: str = " per month") -> str:
    def extent(volume: Decimal | None, days: Decimal | None) -> str:
        gas = of_gas(volume, area.unit, 6) if volume else ""
        demand = f"{brief(days, 6)} days of contract demand" if days else ""
        if entry.charge.basis == "demand":
            return gas
        if entry.is_daily and gas:
            return f"{gas} per day" + (f", plus {demand}{per_month}" if demand else "")
        return f"{' plus '.join(filter(None, (gas, demand)))}{per_month}"

    is_first = not (entry.block_above or entry.days_above)
    if entry.charge.has_limit:
        return f"{'First' if is_first else 'Next'} {extent(entry.block_size, entry.days_size)}"
    return "All volumes" if is_first else f"All over {extent(entry.block_above, entry.days_above)}"


def charge_name(
    area: Area,
    charge: Charge,
    charges: Sequence[Charge],
    *,
    was: Charge | None = None,
    with_season: bool = True,
    per_month: str = "",
) -> str:
    """Such as "Delivery charge, first 1,000 m³ (summer)". `was` is the charge that it replaces."""
    name = charge.label
    if charge.block:
        others = [each for each in charges if each.identity != charge.identity]
        block = block_in_words(in_ladder(charge, [*others, charge]), area, per_month=per_month)
        name += f", {block[0].lower()}{block[1:]}"
    notes = [season_name(area, charge.season)] if charge.season and with_season else []
    notes += [f"replaces {was.label}"] if was and was.label != charge.label else []
    return f"{name} ({'; '.join(notes)})" if notes else name
