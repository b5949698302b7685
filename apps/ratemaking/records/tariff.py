"""Classes, orders, charges and terms."""

import re
from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import Annotated, Literal

from apps.ratemaking.dates import MONTH_NAMES, Month
from apps.ratemaking.graph.display import words
from apps.ratemaking.graph.units import VOLUME_UNITS, Unit
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.copying import record_from
from apps.ratemaking.records.declaring import Key
from apps.ratemaking.records.rules import Faults, between, code, dates, option, positive

Group = Literal["delivery", "rider", "upstream", "carbon", "supply", "service"]
GROUPS: dict[Group, str] = {
    "delivery": "Delivery",
    "rider": "Rate riders",
    "upstream": "Upstream",
    "carbon": "Carbon",
    "supply": "Gas supply",
    "service": "Service",
}

Basis = Literal[
    "month", "volume", "firm_volume", "interruptible_volume", "demand", "transition_volume",
    "shortfall_firm", "shortfall_interruptible", "overrun_authorized", "overrun_unauthorized",
    "event", "day", "percent", "minimum",
]  # fmt: skip
BASES: dict[Basis, str] = {
    "month": "Month",
    "volume": "Volume",
    "firm_volume": "Firm volume",
    "interruptible_volume": "Interruptible volume",
    "demand": "Contract demand",
    "transition_volume": "Transition volume",
    "shortfall_firm": "Firm shortfall",
    "shortfall_interruptible": "Interruptible shortfall",
    "overrun_authorized": "Authorized overrun",
    "overrun_unauthorized": "Unauthorized overrun",
    "event": "Event",
    "day": "Day",
    "percent": "Percentage of other lines",
    "minimum": "Minimum of other lines",
}
ORDINARY = "volume", "firm_volume", "interruptible_volume"  # gas that is no overrun or transition
# The bases that are not gas, each with its one unit.
NOT_GAS: dict[str, Unit] = {
    "month": "$/month", "day": "$/day", "event": "$", "percent": "%", "minimum": "$/month",
}  # fmt: skip

Per = Literal["", "month", "day"]
PERS: dict[Per, str] = {"month": "Month", "day": "Day"}

OrderStatus = Literal["proposed", "interim", "final"]
ORDER_STATUSES: dict[OrderStatus, str] = {
    "proposed": "Proposed (not in force)",
    "interim": "Interim",
    "final": "Final",
}

Origin = Literal["stated", "computed"]
ORIGINS: dict[Origin, str] = {"stated": "Stated", "computed": "Computed"}

Placement = Literal["before", "after"]
PLACEMENTS: dict[Placement, str] = {"before": "Before the rates", "after": "After the rates"}

MAX_BLOCKS = 20
SOLVED_RATES = "reference_price", "gpra"  # the codes that a gas supply adjustment sets


@dataclass(frozen=True, kw_only=True, slots=True)
class Season:
    """Days of the year from `start` to `end` inclusive, as MM-DD. It may wrap the new year."""

    code: str
    start: str
    end: str

    def contains(self, day: date) -> bool:
        month_day = f"{day.month:02}-{day.day:02}"
        # A tariff that says "to February 28" means the end of February.
        end = "02-29" if self.end == "02-28" else self.end
        if self.start <= end:
            return self.start <= month_day <= end
        return month_day >= self.start or month_day <= end

    @property
    def months(self) -> int:
        """How many months begin in it."""
        return sum(self.contains(date(2001, month, 1)) for month in range(1, 13))

    @property
    def days(self) -> int:
        """In a year of 365."""
        return sum(self.contains(date(2001, 1, 1) + timedelta(days)) for days in range(365))

    @property
    def dates(self) -> str:
        days = [f"{MONTH_NAMES[int(day[:2]) - 1]} {int(day[3:])}" for day in (self.start, self.end)]
        return " to ".join(days)

    def faults(self) -> Faults:
        yield from code("code", self.code, reserved=["floor", "ceiling"])
        for name in ("start", "end"):
            day = getattr(self, name)
            try:
                date.fromisoformat(f"2000-{day}" if re.fullmatch(r"\d\d-\d\d", day) else "")
            except ValueError:
                yield name, f'"{day}" is not a day of the year. Write it as MM-DD, such as 04-01.'


@dataclass(frozen=True, kw_only=True, slots=True)
class RateClass:
    keyed_by = "code"

    code: str
    name: str
    seasons: tuple[Season, ...] = ()
    defaults: Annotated[Mapping[str, str], Key(sort=True)] = field(default_factory=dict)

    @property
    def ref(self) -> Ref:
        return Ref("area", ("classes", self.code))

    @property
    def options(self) -> dict[str, str]:
        return {"supply": "system", **self.defaults}

    @property
    def short_name(self) -> str:
        """ "Rate 1". A class whose code is a lower-case word goes by its name."""
        is_word = self.code.islower() and not any(letter.isdigit() for letter in self.code)
        return self.name if is_word else f"Rate {self.code}"

    @property
    def title(self) -> str:
        return self.name if self.short_name == self.name else f"{self.short_name} – {self.name}"


@dataclass(frozen=True, kw_only=True, slots=True)
class Charge:
    order: str
    rate_class: str
    code: str
    season: str = ""
    label: str
    group: Group
    basis: Basis
    block: int | None = None
    up_to: Decimal | None = None
    when: str = ""
    rate: Decimal | None = None
    floor: Decimal | None = None
    ceiling: Decimal | None = None
    unit: Unit
    start: date | None = None
    until: date | None = None
    within: tuple[str, ...] = ()
    cites: str = ""
    note: str = ""
    priced_as: str = ""
    origin: Origin = "stated"
    per: Per = ""  # what `up_to` is for; a month if empty
    up_to_days: Decimal | None = None  # of contract demand, added to each month's limit
    of: tuple[str, ...] = ()  # the codes and groups that a percentage or a minimum is of

    def __hash__(self) -> int:
        return hash((self.order, self.rate_class, self.code, self.season))

    @property
    def identity(self) -> tuple[str, str, str]:
        return self.rate_class, self.code, self.season

    @property
    def path(self) -> str:
        """CLASS/CODE[/SEASON], as in figure keys."""
        return "/".join(filter(None, self.identity))

    @property
    def ref(self) -> Ref:
        return Ref("charges", (self.order, *self.identity, str(self.start or "")))

    @property
    def block_label(self) -> str:
        return f"{self.label}, block {self.block}" if self.block else self.label

    @property
    def full_label(self) -> str:
        return f"{self.block_label} ({words(self.season)})" if self.season else self.block_label

    @property
    def conditions(self) -> dict[str, str]:
        return dict(each.partition("=")[::2] for each in self.when.split())

    @property
    def has_limit(self) -> bool:
        return self.up_to is not None or self.up_to_days is not None

    @property
    def has_band(self) -> bool:
        """Whether it is negotiated within limits. Its `rate` is then only the class's average."""
        return self.floor is not None or self.ceiling is not None

    @property
    def is_adjustment(self) -> bool:
        """Whether it is worked from the bill's other lines."""
        return self.basis in ("percent", "minimum")

    def applies(self, *, options: Mapping[str, str], season: str) -> bool:
        return self.season in ("", season) and (
            not self.when or self.conditions.items() <= options.items()
        )

    def is_among(self, names: Container[str]) -> bool:
        """Whether it is named, as CODE for every class or as CLASS/CODE."""
        return self.code in names or f"{self.rate_class}/{self.code}" in names

    def goes_with(self, other: "Charge") -> bool:
        """Whether everyone who pays `other` pays this too."""
        return self.applies(options=other.conditions, season=other.season)

    def _block_faults(self) -> Faults:
        yield from between("block", self.block, 1, MAX_BLOCKS)
        yield from positive("up_to", self.up_to)
        yield from positive("up_to_days", self.up_to_days)
        if self.block and self.basis not in (*ORDINARY, "demand"):
            yield "block", f"Only a charge on volume or demand has blocks; this is on {self.basis}."
        if self.has_limit and not self.block:
            yield "up_to_days" if self.up_to is None else "up_to", "A limit needs a block number."
        if self.per == "day" and not (self.block and self.basis in ORDINARY):
            yield "per", "Only a block of volume has a limit for each day."
        if self.up_to_days is not None and self.basis == "demand":
            yield "up_to_days", "Only a block of volume is sized by contract demand."

    def faults(self) -> Faults:
        yield from code("code", self.code)
        yield from dates(self, "start", "until")
        for name in ("within", "of"):
            yield from (fault for each in getattr(self, name) for fault in code(name, each))
        if (own := NOT_GAS.get(self.basis)) and self.unit != own:
            yield "unit", f"A charge on {self.basis} is in {own}, not {self.unit}."
        elif not own and self.unit not in VOLUME_UNITS:
            yield (
                "unit",
                f"A charge on {self.basis} is in $ or c for a unit of gas, not {self.unit}.",
            )
        yield from self._block_faults()
        for each in self.when.split():
            yield from option("when", each)
        if len(self.conditions) < len(self.when.split()):
            yield "when", "All of the conditions must hold, so name each option once."
        if self.of and not self.is_adjustment:
            yield "of", "Only a percentage or a minimum is of other lines."
        if self.is_adjustment and (self.priced_as or self.within):
            name = "within" if self.within else "priced_as"
            yield name, "A percentage or a minimum has its own rate and its own line."
        if self.code in self.within:
            yield "within", "A charge cannot be printed within itself."
        if self.priced_as and not re.fullmatch(r"[\w.-]+/[\w.-]+", self.priced_as):
            yield "priced_as", f'"{self.priced_as}" must be CLASS/CODE, such as 1/delivery.'
        elif self.priced_as and self.rate is not None:
            yield "rate", "A charge that is priced as another has no rate of its own."


@dataclass(frozen=True, kw_only=True, slots=True)
class Term:
    """A passage of a rate schedule. Empty text withdraws the earlier term of the same code."""

    order: str
    classes: tuple[str, ...]
    code: str
    heading: str = ""
    placement: Placement = "after"
    text: Annotated[str, Key(prose=True)] = ""

    @property
    def ref(self) -> Ref:
        return Ref("terms", (self.order, self.code, *sorted(self.classes)))

    def faults(self) -> Faults:
        yield from code("code", self.code)
        if self.text and not self.heading:
            yield "heading", "A term needs a heading."


@dataclass(frozen=True, kw_only=True, slots=True)
class Order:
    keyed_by = "docket"

    docket: str
    effective: date
    status: OrderStatus
    complete: bool = False
    decided: date | None = None
    implemented: date | None = None
    finalizes: tuple[str, ...] = ()
    closes: tuple[str, ...] = ()  # classes that have no rates from the effective date
    ends: tuple[str, ...] = ()  # earlier orders' charges that stop then, as CODE or CLASS/CODE
    # For each class that opens, the class whose rates its customers pay until it is implemented.
    billed_as: Annotated[Mapping[str, str], Key(sort=True)] = field(default_factory=dict)
    seasons: Annotated[Mapping[str, tuple[Season, ...]], Key(sort=True)] = field(
        default_factory=dict
    )
    charges: Annotated[tuple[Charge, ...], Key(elsewhere=True)] = ()
    terms: Annotated[tuple[Term, ...], Key(elsewhere=True)] = ()

    @property
    def ref(self) -> Ref:
        return Ref("area", ("orders", self.docket))

    @property
    def approved(self) -> bool:
        return self.status != "proposed"

    @property
    def decided_on(self) -> date:
        return self.decided or self.effective

    @property
    def implemented_on(self) -> date:
        return self.implemented or self.effective

    @property
    def precedence(self) -> tuple[date, date]:
        return self.effective, self.decided_on

    @property
    def class_codes(self) -> set[str]:
        """Every class that it names."""
        codes = {charge.rate_class for charge in self.charges}
        codes |= {c.priced_as.partition("/")[0] for c in self.charges if c.priced_as}
        return codes | {
            *self.seasons,
            *self.closes,
            *self.billed_as,
            *self.billed_as.values(),
            *(code for term in self.terms for code in term.classes),
        }

    def start_of(self, charge: Charge) -> date:
        return charge.start or self.effective

    def first_billed(self, charge: Charge) -> date:
        return max(self.start_of(charge), self.implemented_on)


@dataclass(frozen=True, kw_only=True, slots=True)
class Correction:
    """An approved order was recorded wrongly. The rest of the fields are the order as it was."""

    docket: str
    on: date
    reason: str
    rescinds: bool = False  # nothing took its place
    billed_through: Month | None = None  # its riders had been billed, as they were, to this month
    was_billed: bool | None = None  # whether bills used its rates; if not said, a rescinded one's
    billed_until: date | None = None  # the last such bill's date, if not the day it was put right

    effective: date
    status: OrderStatus
    complete: bool = False
    decided: date | None = None
    implemented: date | None = None
    finalizes: tuple[str, ...] = ()
    closes: tuple[str, ...] = ()
    ends: tuple[str, ...] = ()
    billed_as: Annotated[Mapping[str, str], Key(sort=True)] = field(default_factory=dict)
    seasons: Annotated[Mapping[str, tuple[Season, ...]], Key(sort=True)] = field(
        default_factory=dict
    )
    charges: tuple[Charge, ...] = ()
    terms: tuple[Term, ...] = ()

    @property
    def was(self) -> Order:
        return record_from(self, Order)

    @property
    def last_billed(self) -> date | None:
        """The last day on which bills used the order as it was. None if they never did."""
        was_billed = self.rescinds if self.was_billed is None else self.was_billed
        return (self.billed_until or self.on) if was_billed else None
