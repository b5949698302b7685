"""What computing a case gives. It is plain data, and refers to numbers only by figure key."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.figures import Figure
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.accounts import Recovery, RecoveryEntry
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.tariff import Charge, Season, Term

Severity = Literal["error", "warning", "note"]

Section = Literal[
    "rates", "rate_base", "current", "costs", "capital", "requirement", "allocation", "revenue",
    "incentive", "supply", "accounts", "riders", "bills", "entries",
]  # fmt: skip
SECTIONS: dict[Section, str] = {
    "rates": "Rates",
    "rate_base": "Rate base",
    "current": "Operating revenue",
    "costs": "Operating costs",
    "capital": "Cost of capital",
    "requirement": "Revenue requirement",
    "allocation": "Cost allocation",
    "revenue": "Revenue proof",
    "incentive": "Incentive plan",
    "supply": "Gas supply",
    "accounts": "Accounts",
    "riders": "Riders",
    "bills": "Bill impacts",
    "entries": "Accounting",
}

Role = Literal["", "rate_base", "capital", "requirement", "walk", "targets", "ratios"]
RowStyle = Literal["", "heading", "subtotal", "total"]


@dataclass(frozen=True, slots=True)
class Finding:
    code: str
    severity: Severity
    message: str
    ref: Ref | None = None


@dataclass(frozen=True, slots=True)
class Cell:
    """Text, a figure, or both: then the text stands in for the figure when that is zero."""

    text: str = ""
    figure: str = ""
    places: int | None = None  # to show it with, if not its own


@dataclass(frozen=True, slots=True)
class Sum:
    """One row or column is the sum of others, less some more. All are indexes."""

    total: int
    adds: tuple[int, ...]
    less: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Row:
    cells: tuple[Cell, ...]
    style: RowStyle = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class Schedule:
    """A table of figures, described once for whatever draws it."""

    section: Section
    title: str
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()
    detail: bool = False  # supports a summary that stands before it
    remarks: tuple[str, ...] = ()  # notes that tell of its figures, and so are not in the workbook
    topic: str = ""  # the section of the application that it follows, if not its section's first
    down: tuple[Sum, ...] = ()  # of rows, which holds in each `summed` column
    summed: tuple[int, ...] = ()
    across: tuple[Sum, ...] = ()  # of columns, which holds in each row that has the total
    role: Role = ""  # for those that are charted, or that a summary picks out

    @property
    def lists_a_class(self) -> bool:
        """Whether it is one class's rates, each beside the current one."""
        return (self.section, self.topic) == ("rates", "")


@dataclass(frozen=True, kw_only=True, slots=True)
class Entry:
    """A charge as a rate schedule prints it: with the charges `within` it added in."""

    charge: Charge
    rate: str = ""
    floor: str = ""
    ceiling: str = ""
    includes: tuple["Entry", ...] = ()
    starts: date | None = None  # set when it is not yet in force on the book's date
    block_above: Decimal | None = None
    block_size: Decimal | None = None
    days_above: Decimal | None = None  # these two are days of contract demand
    days_size: Decimal | None = None
    is_daily: bool = False  # its block's limits are for each day
    of: tuple[str, ...] = ()  # in words


@dataclass(frozen=True, kw_only=True, slots=True)
class Sheet:
    """One class's rate schedule."""

    rate_class: str
    seasons: tuple[Season, ...]
    entries: tuple[Entry, ...]
    terms: tuple[Term, ...]


@dataclass(frozen=True, kw_only=True, slots=True)
class SupplySheet:
    """The gas supply charge of the classes that pay the same one."""

    classes: tuple[str, ...]
    entries: tuple[Entry, ...]
    total: str = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class Book:
    on: date
    sheets: tuple[Sheet, ...]
    supply: tuple[SupplySheet, ...]


@dataclass(frozen=True, kw_only=True, slots=True)
class Impact:
    """The typical customer that the notice speaks of."""

    rate_class: str
    customer: str
    months: int
    volume: str
    before: str
    after: str
    change: str
    monthly: str
    direction: Literal["increase", "decrease", "unchanged", "new"]
    compared_with: str
    excluded: tuple[str, ...]
    table: Schedule
    explanations: tuple[str, ...] = ()  # for customers, of each row of the table
    is_past: bool = False  # it is of a year that has been billed at other rates

    @property
    def period(self) -> str:
        return "a year" if self.months == 12 else f"over {self.months} months"


@dataclass(frozen=True, kw_only=True, slots=True)
class VintageTaken:
    account: str
    vintage: int
    month: Month
    # Where the principal, interest and balance are among the figures: of what the rider takes, if
    # that is not the whole vintage, and of what is disallowed.
    part_key: str = ""
    disallowed_key: str = ""

    @property
    def key(self) -> str:
        return self.part_key or f"account/{self.account}/{self.vintage}/{self.month}"


@dataclass(frozen=True, kw_only=True, slots=True)
class Posting:
    account: str
    amount: Decimal
    figure: str
    memo: str


@dataclass(frozen=True, kw_only=True, slots=True)
class Outcome:
    """All of a result but its figures."""

    findings: tuple[Finding, ...]
    schedules: tuple[Schedule, ...]
    books: tuple[Book, ...] = ()
    current_book: Book | None = None
    impact: Impact | None = None
    # What approval does: the order's rows, the vintages it disposes of, its ledger entries, the
    # amounts that its riders are to collect, and the earlier riders (DOCKET/CODE) that it settles.
    charges: tuple[Charge, ...] = ()
    disposals: tuple[VintageTaken, ...] = ()
    postings: tuple[Posting, ...] = ()
    recoveries: tuple[Recovery, ...] = ()
    carried: tuple[str, ...] = ()
    # The changes to those riders' balances, and the interim riders that it takes over.
    settlements: tuple[RecoveryEntry, ...] = ()
    replaced: tuple[str, ...] = ()
    claims: tuple[Claim, ...] = ()  # what approval is to remember


@dataclass(frozen=True, kw_only=True, slots=True)
class Result(Outcome):
    figures: Mapping[str, Figure]

    def __getitem__(self, key: str) -> Decimal:
        return self.figures[key].number

    @property
    def computed(self) -> dict[str, Decimal]:
        """Every figure but the inputs."""
        return {key: each.number for key, each in self.figures.items() if each.source is None}

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "warning"]
