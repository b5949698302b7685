"""A filing and its settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from apps.ratemaking.dates import Month
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.tariff import Charge, Order, Season, Term, Upload

FilingStatus = Literal["draft", "filed", "approved", "withdrawn"]
FILING_STATUSES: dict[FilingStatus, str] = {
    "draft": "Draft",
    "filed": "Filed",
    "approved": "Approved",
    "withdrawn": "Withdrawn",
}

Kind = Literal["price_cap", "gas_supply", "stated"]
KINDS: dict[Kind, str] = {
    "price_cap": "Price cap",
    "gas_supply": "Gas supply",
    "stated": "Stated rates",
}

Rule = Literal["escalate", "hold", "step", "restate", "balance", "pass_through"]
RULES: dict[Rule, str] = {
    "escalate": "Escalate",
    "hold": "Hold",
    "step": "Step",
    "restate": "Restate",
    "balance": "Balance",
    "pass_through": "Pass through",
}

Bands = Literal["hold", "escalate"]
BANDS: dict[Bands, str] = {"hold": "Hold", "escalate": "Escalate by the cap"}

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
    "volume": "Volume (¢/m³)",
    "demand": "Contract demand (¢/m³)",
}

BillRates = Literal["published", "unrounded"]
BILL_RATES: dict[BillRates, str] = {"published": "As published", "unrounded": "Unrounded"}


@dataclass(frozen=True, kw_only=True, slots=True)
class CapRule:
    """`amount` is the step, or the earlier rate to restate; only those two may name a season."""

    rate_class: str
    code: str
    season: str = ""
    rule: Rule
    amount: Decimal | None = None
    past_caps: tuple[Decimal, ...] = ()

    @property
    def target(self) -> str:
        return f"{self.code}/{self.season}" if self.season else self.code

    def ref_in(self, docket: str) -> Ref:
        inner = ("from",) if self.rule == "restate" else ()
        path = ("price_cap", "classes", self.rate_class, self.rule, *inner, self.target)
        return Ref("filing", (docket, *path))


@dataclass(frozen=True, kw_only=True, slots=True)
class PriceCap:
    """Inflation is typed, or derived from two years of GDP-IPI and of average weekly earnings."""

    inflation: Decimal | None = None
    gdp_ipi_prior: Decimal | None = None
    gdp_ipi_latest: Decimal | None = None
    awe_prior: Decimal | None = None
    awe_latest: Decimal | None = None
    gdp_ipi_weight: Decimal = Decimal(70)
    productivity: Decimal = Decimal(0)
    stretch: Decimal = Decimal(0)
    bands: Bands = "hold"
    rules: tuple[CapRule, ...] = ()


@dataclass(frozen=True, kw_only=True, slots=True)
class TaxBracket:
    up_to: Decimal | None = None
    rate: Decimal


@dataclass(frozen=True, kw_only=True, slots=True)
class TaxYear:
    federal: Decimal
    provincial: tuple[TaxBracket, ...] = ()


@dataclass(frozen=True, kw_only=True, slots=True)
class SharedTax:
    taxable_income: Decimal
    share: Decimal
    base: TaxYear
    current: TaxYear


@dataclass(frozen=True, kw_only=True, slots=True)
class EarningsYear:
    year: int
    actual_roe: Decimal | None = None
    net_income: Decimal | None = None
    equity: Decimal | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Earnings:
    approved_roe: Decimal
    off_ramp_points: Decimal = Decimal(300)
    sharing_points: Decimal = Decimal(150)
    share: Decimal = Decimal(50)
    refunded: Decimal = Decimal(0)
    account: str = ""
    years: tuple[EarningsYear, ...] = ()


@dataclass(frozen=True, kw_only=True, slots=True)
class ZFactor:
    """An unforeseen event. Its cost is `amount`, or the principal in its own `account`."""

    code: str
    label: str
    amount: Decimal | None = None
    account: str = ""
    threshold: Decimal = Decimal(50_000)
    occurred: date
    notified: date | None = None
    causation: bool = False
    prudence: bool = False
    outside_control: bool = False


@dataclass(frozen=True, kw_only=True, slots=True)
class IncrementalCapital:
    budget: Decimal
    threshold: Decimal
    recovery_percent: Decimal = Decimal(100)
    projects: Mapping[str, Decimal] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, slots=True)
class Rider:
    code: str
    label: str
    source: RiderSource
    classes: tuple[str, ...]
    account: str = ""
    vintages: tuple[int, ...] = ()
    interest_through: Month | None = None
    amount: Decimal | None = None
    foregone_months: Decimal | None = None
    residual_of: str = ""  # DOCKET/CODE
    claim: str = ""
    allocate_by: Allocator | Literal[""] = ""
    recover_by: RecoverBy
    months: int = 12
    starts: date | None = None
    decimals: int | None = None
    round_first: bool = False
    publish: bool = True
    record_in: str = ""
    volumes: Mapping[str, Decimal] = field(default_factory=dict)
    period_volumes: Mapping[str, Decimal] = field(default_factory=dict)

    @property
    def disposes(self) -> bool:
        """A balance leaves its account once it is billed, or recorded somewhere else."""
        return self.publish or bool(self.record_in)


@dataclass(frozen=True, kw_only=True, slots=True)
class GasSupply:
    opening_inventory: Decimal
    unaccounted_for_gas: Decimal = Decimal(0)
    forecast: str = ""
    past_profile: str = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class BillComparison:
    """The "before" side is the current tariff, unless a date or a proposed order is given."""

    name: str
    determinants: str = ""
    profile: str = ""
    months: tuple[int, ...] = ()
    before_date: date | None = None
    before_order: str = ""
    rates: BillRates = "published"
    whole_m3: bool = False
    exclude: tuple[str, ...] = ()
    subtotals: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, slots=True)
class PrintedFigure:
    figure: str
    printed: Decimal
    tolerance: Decimal | None = None
    where: str = ""
    expect: str = ""
    note: str = ""

    @property
    def allowance(self) -> Decimal:
        """The stated tolerance, or half the last printed digit."""
        if self.tolerance is not None:
            return self.tolerance
        return Decimal(5).scaleb(int(self.printed.as_tuple().exponent) - 1)

    def ref_in(self, docket: str) -> Ref:
        return Ref("printed", (docket, self.figure, self.where, str(self.printed)))


@dataclass(frozen=True, kw_only=True, slots=True)
class Passage:
    """Staff's words for a section of the application, in place of the standard ones."""

    code: str
    heading: str = ""
    text: str


@dataclass(frozen=True, kw_only=True, slots=True)
class Attachment:
    title: str
    file: Upload
    rates: str = ""  # for an exhibit of re-billed customers, the digest of the rates that it used


@dataclass(frozen=True, kw_only=True, slots=True)
class Filing:
    docket: str
    title: str
    status: FilingStatus = "draft"
    effective: date
    implemented: date | None = None
    filed: date | None = None
    decided: date | None = None
    interim: bool = False
    as_of: date | None = None
    complete: bool = False
    finalizes: tuple[str, ...] = ()
    determinants: str = ""
    scenario_of: str = ""
    notice_bill: str = ""
    notice_customer: str = ""
    price_cap: PriceCap | None = None
    shared_tax: SharedTax | None = None
    earnings: Earnings | None = None
    gas_supply: GasSupply | None = None
    incremental_capital: IncrementalCapital | None = None
    z_factors: tuple[ZFactor, ...] = ()
    riders: tuple[Rider, ...] = ()
    bills: tuple[BillComparison, ...] = ()
    seasons: Mapping[str, tuple[Season, ...]] = field(default_factory=dict)
    charges: tuple[Charge, ...] = ()  # those it states
    terms: tuple[Term, ...] = ()
    printed: tuple[PrintedFigure, ...] = ()
    narrative: tuple[Passage, ...] = ()
    attachments: tuple[Attachment, ...] = ()

    def ref(self, *path: str) -> Ref:
        return Ref("filing", (self.docket, *path))

    @property
    def implemented_on(self) -> date:
        return self.implemented or self.effective

    @property
    def kind(self) -> Kind:
        return "price_cap" if self.price_cap else "gas_supply" if self.gas_supply else "stated"

    @property
    def determinant_sets(self) -> list[str]:
        names = [self.determinants, *(bill.determinants for bill in self.bills)]
        return list(dict.fromkeys(filter(None, names)))

    @property
    def typical_profile(self) -> str:
        return next((bill.profile for bill in self.bills if bill.profile), "")

    @property
    def past_profiles(self) -> list[str]:
        """Where to look, in order, for a typical customer's use in the twelve months past."""
        if not self.gas_supply:
            return []
        year_before = self.typical_profile.replace(
            str(self.effective.year), str(self.effective.year - 1)
        )
        return [self.gas_supply.past_profile or year_before, self.typical_profile]

    def as_order(self, *, charges: tuple[Charge, ...], decided: date | None) -> Order:
        return Order(
            docket=self.docket,
            effective=self.effective,
            status="interim" if self.interim else "final",
            complete=self.complete,
            decided=decided,
            implemented=self.implemented,
            finalizes=self.finalizes,
            seasons=self.seasons,
            charges=charges,
            terms=self.terms,
        )
