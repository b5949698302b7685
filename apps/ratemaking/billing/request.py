"""What a bill is asked for with, and what it comes back as."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

MAX_DAYS = 3660

Quantity = Decimal | Fraction  # gas converted from energy has no exact decimal


class BillError(Exception):
    """The bill cannot be made. `field` is the part of the request at fault."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True, kw_only=True, slots=True)
class BillRequest:
    rate_class: str
    start: date
    end: date
    volume: Quantity  # all the gas taken
    unit: str = ""  # of the volume, if it is not the area's
    rendered: date | None = None
    options: Mapping[str, str] = field(default_factory=dict)
    quantities: Mapping[str, Quantity] = field(default_factory=dict)  # by basis or service code
    rates: Mapping[str, Decimal] = field(default_factory=dict)
    shares: Mapping[str, Decimal] = field(default_factory=dict)
    overdue: Decimal | None = None
    # A contract year's minimum volume, and the gas that counted toward it before this bill.
    minimum: Decimal | None = None
    taken: Decimal = Decimal(0)
    # The highest day's use in an overrun, and the contract year's months already billed.
    peak: Decimal | None = None
    months_billed: int = 0
    # Percentages for the daily nomination.
    unaccounted: Decimal | None = None
    fuel: Decimal | None = None

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def bill_date(self) -> date:
        return self.rendered or self.end


@dataclass(frozen=True, kw_only=True, slots=True)
class BillLine:
    code: str
    label: str
    group: str
    season: str | None = None
    quantity: Decimal
    quantity_unit: str
    rate: Decimal
    unit: str
    amount: Decimal
    order: str | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Bill:
    days: int
    months: Decimal
    lines: tuple[BillLine, ...]
    total: Decimal
    notes: tuple[str, ...]
    nomination: Decimal | None
