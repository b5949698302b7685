"""The books of rate schedules: what is printed for each class, on each date."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from apps.ratemaking.dates import last_day_of_term, long_date
from apps.ratemaking.graph.display import listed, words
from apps.ratemaking.graph.figures import total
from apps.ratemaking.graph.units import VOLUME_UNITS, comparable
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import GROUPS, Charge, Order
from apps.ratemaking.result import Book, Entry, Result, Sheet, SupplySheet
from apps.ratemaking.tariff.fold import Tariff, approved, as_latest, tariff_on, turning_points
from apps.ratemaking.tariff.naming import in_ladder
from apps.ratemaking.tariff.placeholders import filled_term
from apps.ratemaking.tariff.prices import Prices, describe
from apps.ratemaking.workings import Workings

_FIXED = {"month": "monthly", "day": "daily", "demand": "demand"}


def issue_dates(w: Workings) -> list[date]:
    """The effective date, and each date in the first twelve months on which a rate is set."""
    first = w.filing.effective
    dates = {charge.start or first for charge in w.filing.charges}
    for order in approved(w.data.orders):
        dates |= {order.effective, *map(order.start_of, order.charges)}
    last = last_day_of_term(first, 12)
    return [first, *sorted(day for day in dates if first < day <= last)]


def book_of(w: Workings, tariff: Tariff, prices: Prices, *, is_proposed: bool = True) -> Book:
    sheets = [
        Sheet(
            rate_class=rate_class.code,
            seasons=tariff.seasons[rate_class.code],
            entries=entries_of(w, tariff, rate_class.code, prices, f"book/{tariff.on}"),
            terms=tuple(
                filled_term(w, t, tariff, checked=is_proposed)
                for t in tariff.terms[rate_class.code]
            ),
        )
        for rate_class in w.data.classes
    ]
    return Book(
        on=tariff.on,
        sheets=tuple(
            sheet
            for sheet in sheets
            if sheet.entries or (sheet.terms and sheet.rate_class not in tariff.closed)
        ),
        supply=_supply_sheets(w, tariff.on, sheets, prices),
    )


def consolidated(data: AreaData, on: date) -> Result:
    """The one book of everything in force on a date, dated from the day that it last changed."""
    w = Workings(data)
    since = max((day for day in turning_points(approved(data.orders)) if day <= on), default=on)
    tariff = tariff_on(data.classes, data.orders, since)
    book = book_of(w, tariff, Prices(w), is_proposed=False)
    return w.result(books=(book,))


def as_proposed(data: AreaData, order: Order) -> Result:
    """The book that a proposed order would have made."""
    orders = tuple(as_latest(each) if each is order else each for each in data.orders)
    return consolidated(replace(data, orders=orders), order.effective)


def entries_of(
    w: Workings, tariff: Tariff, rate_class: str, prices: Prices, key: str
) -> tuple[Entry, ...]:
    charges = tariff.of_class(rate_class)
    parts = {host: [c for c in charges if _prints_within(c, host)] for host in charges}
    absorbed = {part for each in parts.values() for part in each}

    def entry(charge: Charge, inner: Sequence[Charge] = ()) -> Entry:
        price, rate = prices[charge], prices[charge].rate
        if inner:
            rates = (
                w.gas.converted(r, c.unit, charge.unit) for c in inner if (r := prices[c].rate)
            )
            label = f"{describe(w, charge)}, as printed"
            rate = w.name(f"{key}/{charge.path}", total([rate, *rates]), label, charge.unit)
        return replace(
            in_ladder(charge, charges),
            rate=rate.key if rate else "",
            floor=price.floor.key if price.floor else "",
            ceiling=price.ceiling.key if price.ceiling else "",
            includes=tuple(entry(part) for part in inner),
            starts=charge.start if charge.start and charge.start > tariff.on else None,
            of=tuple(_line_in_words(name, charges, w.data.charges) for name in charge.of),
        )

    return tuple(entry(charge, parts[charge]) for charge in charges if charge not in absorbed)


def _line_in_words(name: str, own: Sequence[Charge], others: Sequence[Charge]) -> str:
    """A schedule prints the delivery group under several headings, so each is named."""
    if name == "delivery":
        bases = {charge.basis for charge in own if charge.group == name}
        kinds = (word for basis, word in _FIXED.items() if basis in bases)
        return f"{listed([*kinds, name])} charges"
    labels = {c.code: c.label for c in (*others, *own) if c.rate_class == own[0].rate_class}
    labels |= {group: f"{title.lower()} charges" for group, title in GROUPS.items()}
    return (labels | {"rider": "rate riders"}).get(name, words(name))


def _prints_within(part: Charge, host: Charge) -> bool:
    """Only where every customer who pays the host also pays the part, on the same quantity."""
    return (
        host.code in part.within
        and not host.within
        and host.floor is None
        and None not in (part.rate, host.rate)
        and part.basis == host.basis
        and comparable(part.unit, host.unit)
        and part.goes_with(host)
    )


def _supply_sheets(
    w: Workings, on: date, sheets: Sequence[Sheet], prices: Prices
) -> tuple[SupplySheet, ...]:
    alike: dict[frozenset[Charge], list[tuple[str, list[Entry]]]] = {}
    for sheet in sheets:
        if entries := [entry for entry in sheet.entries if entry.charge.group == "supply"]:
            charges = (part.charge for entry in entries for part in (entry, *entry.includes))
            signature = frozenset(replace(charge, rate_class="") for charge in charges)
            alike.setdefault(signature, []).append((sheet.rate_class, entries))
    return tuple(
        SupplySheet(
            classes=tuple(code for code, _ in members),
            entries=tuple(members[0][1]),
            total=_supply_total(w, on, members[0][1], prices),
        )
        for members in alike.values()
    )


def _supply_total(w: Workings, on: date, entries: Sequence[Entry], prices: Prices) -> str:
    """The parts have a total only if each is a flat rate on the same gas."""
    charges = [part.charge for entry in entries for part in (entry, *entry.includes)]
    first = charges[0]
    flat = all(
        charge.unit in VOLUME_UNITS
        and charge.rate is not None
        and (charge.basis, charge.when, charge.season, charge.block)
        == (first.basis, first.when, "", None)
        for charge in charges
    )
    if len(entries) < 2 or not flat:
        return ""
    rates = (w.gas.converted(r, c.unit, first.unit) for c in charges if (r := prices[c].rate))
    label = f"{w.class_name(first.rate_class)}: total gas supply charge on {long_date(on)}"
    return w.name(f"supply_charge/{on}/{first.rate_class}", total(rates), label, first.unit).key
