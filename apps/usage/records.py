"""What is known of an extract, apart from its rows."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from apps.ratemaking.billing.exact import for_display
from apps.ratemaking.billing.request import BillRequest
from apps.ratemaking.dates import Month
from apps.ratemaking.records.quantities import Determinant, ProfileMonth
from apps.ratemaking.result import Finding
from apps.tables.columns import Answers

MAX_VOLUME = 10**12  # of one row, in the file's unit
MAX_BILL = 10**9  # dollars; with the limit on rows, this keeps every sum within 64 bits
LEAST_PUBLISHED = 25  # customers; a smaller group's figures could give one of them away


@dataclass(frozen=True, slots=True)
class UsageAnswers(Answers):
    rate_class: str = ""
    unit: str = ""
    year_end: Month | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # a heading, by field

    @classmethod
    def among(cls, given: Mapping[str, Any]) -> Self:
        """From a command's options or a form's data."""
        return cls(**{each.name: given[each.name] for each in fields(cls) if given[each.name]})


@dataclass(frozen=True, order=True, slots=True)
class Terms:
    """A row's options and contract, each as sorted (name, value) pairs."""

    options: tuple[tuple[str, str], ...] = ()
    quantities: tuple[tuple[str, Fraction], ...] = ()  # those that every row of the kind has
    rates: tuple[tuple[str, Decimal], ...] = ()
    shares: tuple[tuple[str, Decimal], ...] = ()
    steps: tuple[tuple[str, Fraction], ...] = ()  # what a row's own quantities are counted in

    @property
    def given(self) -> list[str]:
        return [basis for basis, _ in (*self.quantities, *self.steps)]


@dataclass(frozen=True, order=True, slots=True)
class Kind:
    """All that a row says but its account and its quantities. Millions of rows have few kinds."""

    rate_class: str
    start: date
    end: date
    segment: str = ""
    terms: Terms = Terms()

    @property
    def month(self) -> Month:
        """The month that it is billed in."""
        return Month.of(self.end)

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    def request(self, volume: Fraction = Fraction(0), *own: Fraction) -> BillRequest:
        """`own` has a quantity for each of the terms' steps."""
        given = dict(zip(dict(self.terms.steps), own, strict=False))
        return BillRequest(
            rate_class=self.rate_class,
            start=self.start,
            end=self.end,
            volume=volume,
            options=dict(self.terms.options),
            quantities=dict(self.terms.quantities) | given,
            rates=dict(self.terms.rates),
            shares=dict(self.terms.shares),
        )


@dataclass(frozen=True, kw_only=True, slots=True)
class Legend:
    """What the numbers in an extract's shards stand for.

    A shard has the columns `row`, `account`, `kind` (an index into `kinds`) and `quantity` (a whole
    number of `step`s), perhaps `meter`, and one for each basis in a kind's `steps`. It holds all
    the rows of its accounts.
    """

    file: str
    kinds: tuple[Kind, ...]
    step: Fraction
    year_end: Month  # of the twelve billing months that stand for a year
    findings: tuple[Finding, ...] = ()
    unit: str = "m3"

    def volume(self, quantity: int) -> Decimal:
        return for_display(quantity * self.step)

    def steps(self, kind: Kind) -> list[Fraction]:
        """Of the volume, and then of a row's own contract quantities."""
        return [self.step, *(step for _, step in kind.terms.steps)]

    def in_year(self, kind: Kind) -> bool:
        end = self.year_end
        return 0 <= (end.year - kind.end.year) * 12 + end.number - kind.end.month < 12

    @property
    def months_in_year(self) -> int:
        """How many months' worth of days its periods cover."""
        periods = {(k.start.toordinal(), k.end.toordinal()) for k in self.kinds if self.in_year(k)}
        days = last = 0
        for start, end in sorted(periods):
            days, last = days + max(end - max(start - 1, last), 0), max(last, end)
        return min((days * 96 + 1461) // 2922, 12)

    @property
    def part_year(self) -> list[Finding]:
        months = self.months_in_year
        message = f"The extract covers only {months} of a year's twelve months."
        return [Finding("part-year", "warning", message)] if months < 12 else []

    @property
    def year(self) -> str:
        return f"{(self.year_end + -11).name} to {self.year_end.name}"


@dataclass(frozen=True, kw_only=True, slots=True)
class Derived:
    """An extract's determinants and profiles. It is stored, so a new field needs a default."""

    year: str
    determinants: tuple[Determinant, ...]
    profiles: tuple[ProfileMonth, ...]
    findings: tuple[Finding, ...]
    few: tuple[tuple[str, str], ...] = ()  # the profile and class of each small group
    unit: str = "m3"

    @property
    def publishable(self) -> "Derived":
        """Public pages draw on any saved profile, so a small group's is never saved."""
        kept = (row for row in self.profiles if (row.profile, row.rate_class) not in self.few)
        return replace(self, profiles=tuple(kept))

    def named(self, name: str) -> "Derived":
        """A segment's profile is NAME-SEGMENT, and the whole class's is NAME."""
        return replace(
            self,
            determinants=tuple(replace(row, set_name=name) for row in self.determinants),
            profiles=tuple(
                replace(row, profile="-".join(filter(None, (name, row.profile))))
                for row in self.profiles
            ),
        )


def fullest_year(bills: Counter[Month]) -> Month:
    """The end of the twelve months with the most bills, so that a stray bill cannot shift them."""
    return max(bills, key=lambda end: (sum(bills[end + -back] for back in range(12)), end))
