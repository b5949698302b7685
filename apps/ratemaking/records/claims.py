"""What orders have approved of each amount that can be claimed, so that none is approved twice."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from apps.ratemaking.problems import Ref
from apps.ratemaking.records.rules import Faults, dates

# A vintage and a residual are claims too, but the ledger and the recoveries remember those.
ClaimSource = Literal[
    "", "amount", "shared_tax", "z_factor", "incremental_capital", "earnings_sharing",
    "foregone_revenue",
]  # fmt: skip
CLAIM_SOURCES: dict[ClaimSource, str] = {
    "amount": "A stated amount",
    "shared_tax": "Shared tax changes",
    "z_factor": "A Z-factor",
    "incremental_capital": "Incremental capital",
    "earnings_sharing": "Shared earnings",
    "foregone_revenue": "Foregone revenue",
}


@dataclass(frozen=True, kw_only=True, slots=True)
class Claim:
    """One order's approval of a claim, or of part of one. A positive amount is owed by customers.

    `source` and `subject` say which claim it is. The subject is a year for shared tax and capital,
    FIRST/LAST of a term's years for earnings, DATE/CODE for a Z-factor, and a name for a stated
    amount. Foregone revenue has none: it goes by its class and its days.
    """

    order: str
    rider: str = ""  # none for an entry to a sharing account
    source: ClaimSource = ""  # none for a rider from before Ratecase
    subject: str = ""
    label: str = ""
    rate_class: str = ""
    first: date | None = None
    last: date | None = None
    amount: Decimal
    disallowed: Decimal = Decimal(0)
    total: Decimal  # all that stood approved of the claim, as this order saw it, its own included
    account: str = ""  # that it was recorded in, if no rider bills it
    after: str = ""  # the last earlier order whose approval of the claim it counted on
    undone_by: str = ""  # this row cancels its like: a rescinding, or a final order's DOCKET/CODE

    @property
    def name(self) -> str:
        return f"{self.order}/{self.rider}"

    @property
    def ref(self) -> Ref:
        key = self.order, self.rider, self.subject, self.rate_class, str(self.first or "")
        return Ref("claims", key)

    @property
    def years(self) -> range:
        """Those of the term, for shared earnings."""
        first, _, last = self.subject.partition("/")
        return range(int(first), int(last) + 1)

    def days_within(self, first: date, last: date) -> int:
        """How many of its days are among these, for foregone revenue."""
        if not (self.first and self.last):
            return 0
        return max((min(last, self.last) - max(first, self.first)).days + 1, 0)

    def faults(self) -> Faults:
        yield from dates(self, "first", "last")
        if self.source == "foregone_revenue":
            if not (self.rate_class and self.first and self.last and self.first <= self.last):
                yield "first", "Foregone revenue needs its class, and its first and last days."
        elif not self.subject:
            yield "subject", "Say which claim this is."
        elif self.source == "earnings_sharing":
            first, _, last = self.subject.partition("/")
            if not (first.isdecimal() and last.isdecimal() and len(first) == len(last) == 4):
                yield "subject", "Give the term’s first year and its latest, as in 2020/2022."
