"""Deferral and variance accounts, and the gas purchases behind two of them."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Literal

from apps.ratemaking.dates import Month
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.declaring import Key
from apps.ratemaking.records.rules import Faults, positive, year
from apps.ratemaking.records.tariff import Order

Positive = Literal["debit", "credit"]
POSITIVES: dict[Positive, str] = {
    "debit": "Customers owe the utility (debit)",
    "credit": "The utility owes customers (credit)",
}

Part = Literal["principal", "interest"]
PARTS: dict[Part, str] = {"principal": "Principal", "interest": "Interest"}

PurchaseStatus = Literal["actual", "forecast"]
PURCHASE_STATUSES: dict[PurchaseStatus, str] = {"actual": "Actual", "forecast": "Forecast"}

GAS_ACCOUNTS = ("pgcva", "gpra")


@dataclass(frozen=True, kw_only=True, slots=True)
class Disposal:
    keyed_by = "vintage"

    vintage: int
    order: str
    month: Month
    booked: Month | None = None  # when it reached the journal, if `month` was already closed


@dataclass(frozen=True, kw_only=True, slots=True)
class Account:
    keyed_by = "code"

    code: str
    name: str
    number: str = ""
    offset: str = ""
    interest_number: str = ""
    interest_offset: str = ""
    recovery_number: str = ""
    positive: Positive = "debit"
    interest: bool = True
    closed_through: Month | None = None
    disposals: Annotated[tuple[Disposal, ...], Key("disposed")] = ()

    @property
    def ref(self) -> Ref:
        return Ref("area", ("accounts", self.code))

    def disposal_of(self, vintage: int) -> Disposal | None:
        return next((each for each in self.disposals if each.vintage == vintage), None)


@dataclass(frozen=True, kw_only=True, slots=True)
class InterestRate:
    start: Month
    percent: Decimal

    @property
    def ref(self) -> Ref:
        return Ref("interest", (str(self.start),))


@dataclass(frozen=True, kw_only=True, slots=True)
class LedgerEntry:
    account: str
    vintage: int | None = None
    month: Month
    part: Part
    amount: Decimal
    memo: str = ""
    order: str = ""  # the approval that posted it, if one did
    reverses: Month | None = None  # the month of the entry that it cancels

    @property
    def ref(self) -> Ref:
        key = (self.account, str(self.vintage or ""), str(self.month), self.part, str(self.amount))
        return Ref("ledger", key)

    @property
    def arose(self) -> int:
        return self.vintage or self.month.year

    def faults(self) -> Faults:
        yield from year("vintage", self.vintage)


@dataclass(frozen=True, kw_only=True, slots=True)
class Variance:
    account: str
    month: Month
    cost: Decimal
    volume: Decimal
    reference_price: Decimal

    @property
    def ref(self) -> Ref:
        return Ref("variances", (self.account, str(self.month)))


@dataclass(frozen=True, kw_only=True, slots=True)
class Recovery:
    """What an approved rider is to collect from one class."""

    order: str
    rider: str
    rate_class: str
    amount: Decimal
    carried_by: str = ""  # the later order whose rider took over the residual

    @property
    def name(self) -> str:
        return f"{self.order}/{self.rider}"

    @property
    def ref(self) -> Ref:
        return Ref("recoveries", (self.order, self.rider, self.rate_class))

    def faults_in(self, order: Order | None) -> Faults:
        if order is None or not order.approved:
            yield "order", f"{self.order} is not an approved order."
        elif not any(
            each.identity == (self.rate_class, self.rider, "") and each.rate is not None
            for each in order.charges
        ):
            yield "rider", f"{self.order} sets no rate {self.rider} for class {self.rate_class}."


@dataclass(frozen=True, kw_only=True, slots=True)
class Billed:
    """The quantity that a rider was billed on in a month: m³, or customer-months."""

    order: str
    rider: str
    rate_class: str
    month: Month
    quantity: Decimal

    @property
    def name(self) -> str:
        return f"{self.order}/{self.rider}"

    @property
    def ref(self) -> Ref:
        return Ref("billed", (self.order, self.rider, self.rate_class, str(self.month)))


@dataclass(frozen=True, kw_only=True, slots=True)
class Purchase:
    month: Month
    source: str
    status: PurchaseStatus = "actual"
    volume: Decimal
    price: Decimal | None = None
    cost: Decimal | None = None
    forecast: str = ""

    @property
    def ref(self) -> Ref:
        return Ref("purchases", (self.forecast, str(self.month), self.source))

    def faults(self) -> Faults:
        if self.price is None and self.cost is None:
            yield "price", "Give the price or the cost."


@dataclass(frozen=True, kw_only=True, slots=True)
class Throughput:
    month: Month
    throughput: Decimal
    direct_purchase: Decimal = Decimal(0)
    heat_value: Decimal | None = None
    forecast: str = ""

    @property
    def ref(self) -> Ref:
        return Ref("throughput", (self.forecast, str(self.month)))

    def faults(self) -> Faults:
        yield from positive("heat_value", self.heat_value)
