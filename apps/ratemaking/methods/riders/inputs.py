"""Where a rider's amount comes from, who pays it, and over what."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from apps.ratemaking.dates import Month, last_day_of_term
from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.problems import unknown
from apps.ratemaking.records.accounts import GAS_ACCOUNTS
from apps.ratemaking.records.declaring import Key
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.rules import Faults, between, code, dates, year
from apps.ratemaking.tariff.overlap import months_from

RiderSource = Literal[
    "account",
    "shared_tax",
    "amount",
    "foregone_revenue",
    "residual",
    "earnings_sharing",
    "z_factor",
    "incremental_capital",
]
RIDER_SOURCES: dict[RiderSource, str] = {
    "account": "A deferral account's balance",
    "shared_tax": "Shared tax changes",
    "amount": "A stated amount",
    "foregone_revenue": "Foregone revenue",
    "residual": "An earlier rider's residual",
    "earnings_sharing": "Earnings sharing",
    "z_factor": "A Z-factor claim",
    "incremental_capital": "Incremental capital",
}
SOURCE_FIELDS = {
    "account": ("account", "vintages", "interest_through"),
    "amount": ("amount", "claim"),
    "foregone_revenue": ("foregone_months", "shape"),
    "residual": ("residual_of",),
    "z_factor": ("claim",),
}
_OPTIONAL = {"amount": ("claim",), "foregone_revenue": SOURCE_FIELDS["foregone_revenue"]}
# What a rider lacks if its source is another method, and that has offered no amount.
SOURCE_NEEDS = {
    "shared_tax": "the filing's shared tax settings",
    "earnings_sharing": "each year's net income and equity, and no sharing account. Where there is "
    "an account, a rider takes its balance instead",
    "incremental_capital": "the filing's incremental capital settings",
}
Allocator = Literal["customers", "volume", "demand", "revenue"]
ALLOCATORS: dict[Allocator, str] = {
    "customers": "Customers",
    "volume": "Volume",
    "demand": "Contract demand",
    "revenue": "Current revenue",
}
RecoverBy = Literal["month", "volume", "demand"]
RECOVERIES: dict[RecoverBy, str] = {
    "month": "Customer-months ($/month)",
    "volume": "Volume",
    "demand": "Contract demand",
}


@dataclass(frozen=True, kw_only=True, slots=True)
class Rider:
    keyed_by = "code"

    code: str
    label: str
    source: RiderSource
    classes: tuple[str, ...]
    account: str = ""
    vintages: tuple[int, ...] = ()
    interest_through: Month | None = None
    waits: bool = False  # for its balance to be entered
    amount: Decimal | None = None
    foregone_months: Decimal | None = None
    shape: str = ""  # a profile, whose months say when gas is used
    residual_of: str = ""  # DOCKET/CODE
    claim: str = ""  # a Z-factor's code; for a stated amount, its name or an earlier DOCKET/CODE
    disallowed: Decimal | None = None
    allocate_by: Literal[Allocator, ""] = ""
    recover_by: RecoverBy
    months: int = 12
    starts: date | None = None
    decimals: int | None = None
    round_first: bool = False
    publish: bool = True
    record_in: str = ""
    volumes: Annotated[Mapping[str, Decimal], Key(sort=True)] = field(default_factory=dict)
    period_volumes: Annotated[Mapping[str, Decimal], Key(sort=True)] = field(default_factory=dict)

    @property
    def disposes(self) -> bool:
        """A balance leaves its account once it is billed, or recorded somewhere else."""
        return self.publish or bool(self.record_in)

    @property
    def offer(self) -> str:
        """The name under which another method offers the amount that it takes."""
        return f"z_factor/{self.claim}" if self.source == "z_factor" else self.source

    @property
    def why_it_waits(self) -> str:
        years = listed(map(str, self.vintages))
        return f"{self.label} waits for its account’s {years} balance, and is left out until then."

    def is_billed(self, filing: Filing) -> bool:
        """One that lapses before implementation never is."""
        return self.publish and self.ends(filing) >= filing.implemented_on

    def is_collected(self, filing: Filing) -> bool:
        """Whether it has a balance to collect. If it lapses unbilled, that is its residual."""
        return self.is_billed(filing) if self.record_in else self.publish

    def ends(self, filing: Filing) -> date:
        return last_day_of_term(self.starts or filing.implemented_on, self.months)

    def repeats_the_delay(self, filing: Filing) -> bool:
        """Whether its months foregone only say what the filing's dates do."""
        typed, late = self.foregone_months, months_from(filing.effective, filing.implemented_on)
        return typed is not None and rounded(typed, 2) == rounded(late, 2)

    def claim_faults(self, filing: Filing) -> Faults:
        claims = {claim.code: claim.account for claim in filing.z_factors}
        if self.source != "z_factor":
            return
        if self.claim and self.claim not in claims:
            yield "claim", unknown("Z-factor claim", self.claim, claims)
        elif account := claims.get(self.claim):
            yield (
                "claim",
                f"That claim accrues in {account}. Take the account, so that it is disposed of.",
            )

    def faults(self) -> Faults:
        yield from code("code", self.code)
        yield from dates(self, "starts")
        for source, fields in SOURCE_FIELDS.items():
            for name in fields:
                given = getattr(self, name) not in (None, "", ())
                if given and name not in SOURCE_FIELDS.get(self.source, ()):
                    yield (
                        name,
                        f"This is only for a rider whose source is {source}. Leave it empty.",
                    )
                elif not given and source == self.source and name not in _OPTIONAL.get(source, ()):
                    yield (
                        name,
                        f"A rider whose source is {source} needs {name.replace('_', ' ')}.",
                    )
        if self.source == "foregone_revenue" and self.allocate_by:
            yield "allocate_by", "Each class recovers its own foregone revenue, with no allocation."
        elif self.source not in ("foregone_revenue", "residual") and not self.allocate_by:
            yield "allocate_by", "Say how the amount is allocated to the classes."
        if self.waits and self.source != "account":
            yield "waits", "Only a rider that takes an account’s balance can wait for it."
        if self.account in GAS_ACCOUNTS:
            yield "account", f"The gas supply adjustment clears {self.account}; a rider cannot."
        if len(set(self.vintages)) < len(self.vintages):
            yield "vintages", "A vintage is listed twice."
        for vintage in self.vintages:
            yield from year("vintages", vintage)
        yield from between("months", self.months, 1, 600)
        yield from between("decimals", self.decimals, 0, 10)
        yield from between("foregone_months", self.foregone_months, 0, 600)
