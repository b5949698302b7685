"""A filing and its settings."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Literal

from apps.ratemaking.dates import months_after
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.charge_rules import ChargeRule
from apps.ratemaking.records.declaring import Key
from apps.ratemaking.records.rules import Faults, between, code, dates
from apps.ratemaking.records.service_area import Upload
from apps.ratemaking.records.tariff import Charge, Order, Season, Term

if TYPE_CHECKING:  # the methods are a layer above, and the folder format finds these through them
    from apps.ratemaking.methods.bill_comparisons.inputs import BillComparison
    from apps.ratemaking.methods.claims.inputs import IncrementalCapital, ZFactor
    from apps.ratemaking.methods.cost_of_service.inputs import CostOfService
    from apps.ratemaking.methods.earnings.inputs import Earnings
    from apps.ratemaking.methods.gas_supply.inputs import GasSupply
    from apps.ratemaking.methods.price_cap.inputs import PriceCap
    from apps.ratemaking.methods.riders.inputs import Rider
    from apps.ratemaking.methods.shared_tax.inputs import SharedTax

FilingStatus = Literal["draft", "filed", "approved", "withdrawn"]
FILING_STATUSES: dict[FilingStatus, str] = {
    "draft": "Draft",
    "filed": "Filed",
    "approved": "Approved",
    "withdrawn": "Withdrawn",
}

NEEDS_DETERMINANTS = "A price cap or a rider needs the filing's billing determinants to be chosen."
ONE_OR_THE_OTHER = "A filing has a price cap or a cost of service, not both."

Kind = Literal["price_cap", "cost_of_service", "gas_supply", "stated"]
KINDS: dict[Kind, str] = {
    "price_cap": "Price cap",
    "cost_of_service": "Cost of service",
    "gas_supply": "Gas supply",
    "stated": "Stated rates",
}
BASE_RATE_KINDS: tuple[Kind, ...] = "price_cap", "cost_of_service"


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

    def faults(self) -> Faults:
        yield from between("tolerance", self.tolerance, 0)


@dataclass(frozen=True, kw_only=True, slots=True)
class Passage:
    """Staff's words for a section of the application, in place of the standard ones."""

    keyed_by = "code"

    code: str
    heading: str = ""
    text: Annotated[str, Key(prose=True)]


@dataclass(frozen=True, kw_only=True, slots=True)
class Attachment:
    title: str
    file: Annotated[Upload, Key(inline=True)]
    rates: str = ""  # for an exhibit of re-billed customers, the digest of the rates that it used


@dataclass(frozen=True, kw_only=True, slots=True)
class Filing:
    keyed_by = "docket"

    docket: str
    title: str
    status: Annotated[FilingStatus, Key(always=True)] = "draft"
    effective: date
    implemented: date | None = None
    filed: date | None = None
    decided: date | None = None
    interim: bool = False
    as_of: date | None = None
    complete: bool = False
    finalizes: tuple[str, ...] = ()
    closes: tuple[str, ...] = ()
    ends: tuple[str, ...] = ()
    billed_as: Annotated[Mapping[str, str], Key(sort=True)] = field(default_factory=dict)
    opens: tuple[str, ...] = ()  # the accounts that it asks to establish
    unrecorded: tuple[str, ...] = ()  # charges in force that the orders on record lack
    determinants: str = ""
    scenario_of: str = ""
    notice_bill: str = ""
    notice_customer: str = ""
    publish_memos: bool = False
    reason: Annotated[str, Key(prose=True)] = ""  # why it was revised
    decision: date | None = None  # makes it the draft rate order that follows that day's decision
    applied: date | None = None  # for a rate order, when the application was filed
    pending: tuple[str, ...] = ()  # in a case, the undecided filings that come before it
    reasons: Annotated[Mapping[str, str], Key(sort=True)] = field(default_factory=dict)  # by change
    # The inputs that it inherited and staff have yet to confirm, with the values they came with.
    carried: Annotated[Mapping[str, str], Key(sort=True)] = field(default_factory=dict)
    seasons: Annotated[Mapping[str, tuple[Season, ...]], Key(sort=True)] = field(
        default_factory=dict
    )
    price_cap: PriceCap | None = None
    cost_of_service: CostOfService | None = None
    shared_tax: SharedTax | None = None
    earnings: Earnings | None = None
    gas_supply: GasSupply | None = None
    incremental_capital: IncrementalCapital | None = None
    z_factors: tuple[ZFactor, ...] = ()
    riders: tuple[Rider, ...] = ()
    waiting: tuple[Rider, ...] = ()  # in a case, the riders whose balances are not entered yet
    bills: tuple[BillComparison, ...] = ()
    charges: Annotated[tuple[Charge, ...], Key(elsewhere=True)] = ()  # those it states
    terms: Annotated[tuple[Term, ...], Key(elsewhere=True)] = ()
    printed: Annotated[tuple[PrintedFigure, ...], Key(elsewhere=True)] = ()
    narrative: tuple[Passage, ...] = ()
    attachments: tuple[Attachment, ...] = ()

    def ref(self, *path: str) -> Ref:
        return Ref("filing", (self.docket, *path))

    @property
    def implemented_on(self) -> date:
        return self.implemented or self.effective

    @property
    def is_for_past_year(self) -> bool:
        """Its rate year will have been billed, at other rates, before these are implemented."""
        return self.implemented_on >= months_after(self.effective, 12)

    def lacks_record_of(self, charge: Charge) -> bool:
        return not {charge.code, charge.group}.isdisjoint(self.unrecorded)

    def only_carries(self, charge: Charge, replaced: Charge | None) -> bool:
        """Whether another proceeding set a rate that this filing states.

        It must cite one that the rate it replaces does not: a citation left over says nothing.
        """
        earlier = (replaced.order, replaced.cites) if replaced else ()
        return charge.cites not in ("", self.docket, *earlier)

    @property
    def kind(self) -> Kind:
        if self.price_cap or self.cost_of_service:
            return "price_cap" if self.price_cap else "cost_of_service"
        return "gas_supply" if self.gas_supply else "stated"

    @property
    def series(self) -> tuple[Kind, ...]:
        """The kinds of filing that follow one another with this one."""
        return BASE_RATE_KINDS if self.kind in BASE_RATE_KINDS else (self.kind,)

    @property
    def charge_rules(self) -> tuple[ChargeRule, ...]:
        settings = self.price_cap or self.cost_of_service
        return settings.rules if settings else ()

    def as_order(self, *, charges: tuple[Charge, ...], decided: date | None) -> Order:
        return Order(
            docket=self.docket,
            effective=self.effective,
            status="interim" if self.interim else "final",
            complete=self.complete,
            decided=decided,
            implemented=self.implemented,
            finalizes=self.finalizes,
            closes=self.closes,
            ends=self.ends,
            billed_as=self.billed_as,
            seasons=self.seasons,
            charges=charges,
            terms=self.terms,
        )

    def faults(self) -> Faults:
        yield from code("docket", self.docket)
        yield from dates(
            self, "effective", "implemented", "filed", "decided", "as_of", "decision", "applied"
        )
        if self.applied and not (self.decision and self.applied <= self.decision):
            yield "applied", "Only a rate order has this date, which comes before its decision."
        if self.implemented and self.implemented < self.effective:
            yield "implemented", "Rates cannot be implemented before their effective date."
