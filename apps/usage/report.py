"""What re-billing an extract shows. It is stored, so a new field needs a default."""

from dataclasses import dataclass
from decimal import Decimal

from apps.ratemaking.result import Finding

PERCENTILES = 5, 10, 25, 50, 75, 90, 95
EDGES = -10, -5, 0, 2, 5, 10  # percent; a band holds its upper edge
MOST_AFFECTED = 20
PROOF_PERCENT = Decimal("0.5")  # billed revenue this far from the proof is a warning


@dataclass(frozen=True, kw_only=True, slots=True)
class Totals:
    volume: Decimal
    before: Decimal
    after: Decimal
    change: Decimal
    percent: Decimal | None  # None where nothing was billed before


@dataclass(frozen=True, kw_only=True, slots=True)
class Impacts(Totals):
    """Of one class, or of everyone."""

    rate_class: str
    customers: int
    bills: int
    over_10_percent: int
    part_year: int  # customers billed for under twelve months
    bands: tuple[int, ...]  # customers up to each of `EDGES`, and then over the last
    annual_change: dict[int, Decimal]  # at each of `PERCENTILES`
    annual_percent: dict[int, Decimal]


@dataclass(frozen=True, kw_only=True, slots=True)
class Affected(Totals):
    account: str
    rate_class: str
    annual_change: Decimal


@dataclass(frozen=True, kw_only=True, slots=True)
class Revenue:
    """A year's billing under the charges in the revenue proof, beside the proof."""

    rate_class: str
    tariff: str  # current or proposed
    billed: Decimal
    proof: Decimal
    difference: Decimal
    percent: Decimal | None


@dataclass(frozen=True, kw_only=True, slots=True)
class Report:
    period: str
    year: str
    everyone: Impacts
    classes: tuple[Impacts, ...]
    revenue: tuple[Revenue, ...]
    findings: tuple[Finding, ...]
    # These two are account-level, for staff alone.
    most_by_dollars: tuple[Affected, ...]
    most_by_percent: tuple[Affected, ...]
    unit: str = "m3"

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]
