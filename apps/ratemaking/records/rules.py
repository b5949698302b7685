"""Faults that an area's record shows on its own, as (field, message) pairs."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from apps.ratemaking.dates import YEARS
from apps.ratemaking.graph.units import VOLUME_UNITS
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.accounts import (
    LedgerEntry,
    Purchase,
    Recovery,
    Throughput,
)
from apps.ratemaking.records.quantities import MAX_BLOCKS, QUANTITIES, Determinant, ProfileMonth
from apps.ratemaking.records.tariff import Area, Charge, Order, Season, Term

Faults = Iterator[tuple[str, str]]

# Codes become parts of figure keys, routes and file names.
CODE = re.compile(r"\w[\w.-]{0,63}\Z")
CODE_RULE = "Use up to 64 letters, digits, dots, hyphens and underscores, with no spaces."


def code(field: str, value: str, *, reserved: Sequence[str] = ()) -> Faults:
    if not CODE.match(value):
        yield field, f'"{value}" cannot be a code. {CODE_RULE}'
    elif value in reserved:
        yield field, f'"{value}" is reserved. Choose another code.'


def name(field: str, value: str) -> Faults:
    if not 0 < len(value) <= 64 or "/" in value or not value.isprintable():
        yield field, f'"{value}" cannot be a name. Use 1 to 64 characters, with no slash.'


def between(field: str, value: Decimal | int | None, low: int, high: int | None = None) -> Faults:
    if value is not None and (value < low or (high is not None and value > high)):
        limits = f"at least {low}" if high is None else f"from {low} to {high}"
        yield field, f"{value} is out of range: it must be {limits}."


def positive(field: str, value: Decimal | None) -> Faults:
    if value is not None and value <= 0:
        yield field, f"{value} is out of range: it must be more than 0."


def year(field: str, value: int | None) -> Faults:
    yield from between(field, value, YEARS[0], YEARS[-1])


def dates(record: object, *fields: str) -> Faults:
    for field in fields:
        day = getattr(record, field)
        if day and day.year not in YEARS:
            yield field, f"{day} is not between the years {YEARS[0]} and {YEARS[-1]}."


def area(record: Area) -> Faults:
    yield from code("code", record.code)
    yield from positive("energy_content", record.energy_content)
    yield from between("late_percent", record.late_percent, 0, 100)
    yield from between("late_minimum", record.late_minimum, 0)
    yield from between("sales_tax", record.sales_tax, 0, 100)
    yield from between("late_days", record.late_days, 0, 365)


def class_code(value: str) -> Faults:
    yield from code("code", value, reserved=["total"])


def season(record: Season) -> Faults:
    yield from code("code", record.code, reserved=["floor", "ceiling"])
    for field in ("start", "end"):
        day = getattr(record, field)
        try:
            date.fromisoformat(f"2000-{day}" if re.fullmatch(r"\d\d-\d\d", day) else "")
        except ValueError:
            yield field, f'"{day}" is not a day of the year. Write it as MM-DD, such as 04-01.'


def season_of(rate_class: str, season: str, known: Sequence[str]) -> Faults:
    if season and not known:
        yield "season", f"Class {rate_class} has no seasons."
    elif season and season not in known:
        yield "season", unknown("season", season, known)


def option(field: str, value: str) -> Faults:
    if not re.fullmatch(r"[\w.-]+=[\w.-]+", value):
        yield field, f'"{value}" is not an option. Write key=value, such as supply=system.'


def charge(record: Charge) -> Faults:
    yield from code("code", record.code)
    yield from dates(record, "start", "until")
    for host in record.within:
        yield from code("within", host)
    units = {"month": ("$/month",), "event": ("$",)}.get(record.basis, VOLUME_UNITS)
    if record.unit not in units:
        yield "unit", f"A charge on {record.basis} is in {' or '.join(units)}, not {record.unit}."
    yield from between("block", record.block, 1, MAX_BLOCKS)
    yield from positive("up_to", record.up_to)
    if record.block and record.basis not in ("volume", "firm_volume", "interruptible_volume"):
        yield "block", f"Only a charge on volume has blocks; this one is on {record.basis}."
    if record.up_to is not None and not record.block:
        yield "up_to", "A limit needs a block number."
    if record.when:
        yield from option("when", record.when)
    if record.code in record.within:
        yield "within", "A charge cannot be printed within itself."
    if record.priced_as and not re.fullmatch(r"[\w.-]+/[\w.-]+", record.priced_as):
        yield "priced_as", f'"{record.priced_as}" must be CLASS/CODE, such as 1/delivery.'
    elif record.priced_as and record.rate is not None:
        yield "rate", "A charge that is priced as another has no rate of its own."


def term(record: Term) -> Faults:
    yield from code("code", record.code)
    if record.text and not record.heading:
        yield "heading", "A term needs a heading."


def determinant(record: Determinant) -> Faults:
    if record.segment:
        yield from name("segment", record.segment)
    if record.quantity not in QUANTITIES:
        yield "quantity", unknown("quantity", record.quantity, QUANTITIES)
    yield from between("value", record.value, 0, 12 if record.quantity == "months" else None)


def seasonless_rows(rows: Sequence[Determinant]) -> Iterator[tuple[Determinant, str]]:
    """A year's row beside seasons' rows would count the same customers twice."""
    seasonal = {(row.set_name, row.rate_class, row.segment) for row in rows if row.season}
    for row in rows:
        if not row.season and (row.set_name, row.rate_class, row.segment) in seasonal:
            yield (
                row,
                f"Other rows of class {row.rate_class} name a season, so {row.quantity} must.",
            )


def profile_month(record: ProfileMonth) -> Faults:
    yield from between("month", record.month, 1, 12)
    yield from between("volume", record.volume, 0)


def ledger_entry(record: LedgerEntry) -> Faults:
    yield from year("vintage", record.vintage)


def recovery(record: Recovery, order: Order | None) -> Faults:
    if order is None or not order.approved:
        yield "order", f"{record.order} is not an approved order."
    elif not any(
        each.identity == (record.rate_class, record.rider, "") and each.rate is not None
        for each in order.charges
    ):
        yield "rider", f"{record.order} sets no rate {record.rider} for class {record.rate_class}."


def purchase(record: Purchase) -> Faults:
    if record.price is None and record.cost is None:
        yield "price", "Give the price or the cost."


def throughput(record: Throughput) -> Faults:
    yield from positive("heat_value", record.heat_value)
