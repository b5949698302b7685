"""Deferral and variance accounts, and the gas purchases behind two of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Literal

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars, plain
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.declaring import Key
from apps.ratemaking.records.rules import Faults, between, positive, year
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

# How money leaves a vintage. An entry with no kind defers an amount.
EntryKind = Literal["", "approved", "moved", "written_off"]
ENTRY_KINDS: dict[EntryKind, str] = {
    "approved": "Approved for a rider to collect",
    "moved": "Moved to another account",
    "written_off": "Written off",
}

RecoveryKind = Literal["approved", "carried", "moved", "written_off"]
RECOVERY_KINDS: dict[RecoveryKind, str] = {
    "approved": "Approval changed",
    "carried": "Carried into another rider",
    "moved": "Moved to an account",
    "written_off": "Written off",
}

GAS_ACCOUNTS = ("pgcva", "gpra")


def entry_to_add(account: str, month: Month, vintage: int | None = None) -> Ref:
    """A ledger entry that is not there yet: the start of the key that it would have."""
    return Ref("ledger", (account, str(vintage or ""), str(month)))


@dataclass(frozen=True, kw_only=True, slots=True)
class Disposal:
    """A vintage's whole balance, for an order whose exact amounts are not in the ledger."""

    keyed_by = "vintage"

    vintage: int
    order: str
    month: Month
    booked: Month | None = None  # when it reached the journal, if `month` was already closed
    in_ledger: bool = False  # only in an export, to sum up entries that the ledger has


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
    collection_number: str = ""
    write_off_number: str = ""
    positive: Annotated[Positive, Key(always=True)] = "debit"
    interest: bool = True
    closed_through: Month | None = None
    disposals: Annotated[tuple[Disposal, ...], Key("disposed")] = ()

    @property
    def ref(self) -> Ref:
        return Ref("area", ("accounts", self.code))

    @property
    def sign(self) -> int:
        """Turns its amounts into what customers owe, and back."""
        return 1 if self.positive == "debit" else -1

    def first_open(self, month: Month) -> Month:
        return max(month, self.closed_through + 1) if self.closed_through else month

    def disposal_of(self, vintage: int) -> Disposal | None:
        return next((each for each in self.disposals if each.vintage == vintage), None)


# What an area is given when it names its price of gas.
NEW_GAS_ACCOUNTS = (
    Account(code="pgcva", name="Purchased Gas Commodity Variance Account", positive="credit"),
    Account(code="gpra", name="Gas Purchase Rebalancing Account", positive="credit"),
)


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
    kind: EntryKind = ""
    rider: str = ""  # DOCKET/CODE, of the rider that it was taken for
    as_of: Month | None = None  # the month that it counts from, if that was closed

    @property
    def ref(self) -> Ref:
        key = (self.account, str(self.vintage or ""), str(self.month), self.part, str(self.amount))
        return Ref("ledger", key)

    @property
    def arose(self) -> int:
        return self.vintage or self.month.year

    @property
    def is_whole(self) -> bool:
        """Whether it stands for a `Disposal`, or reverses one. Those name no rider."""
        return self.rider.endswith("/")

    @property
    def counts_from(self) -> Month:
        return self.as_of or self.month

    def faults(self) -> Faults:
        yield from year("vintage", self.vintage)
        if self.kind in ("approved", "moved") and not (self.order and "/" in self.rider):
            yield "kind", "Only an approval makes such an entry, and it names its order and rider."
        if self.as_of and self.as_of > self.month:
            yield "as_of", "An entry cannot count from a month after its own."
        if self.account in GAS_ACCOUNTS and self.kind:
            yield "kind", "The gas supply adjustment clears this account. Enter a plain adjustment."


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
    account: str = ""  # that the amount came from
    month: Month | None = None  # in which it was booked
    source: str = ""  # the rider's
    shared_through: int | None = None  # for a refund of shared earnings, the last year in it

    @property
    def name(self) -> str:
        return f"{self.order}/{self.rider}"

    @property
    def ref(self) -> Ref:
        return Ref("recoveries", (self.order, self.rider, self.rate_class))

    def faults_in(self, versions: Sequence[Order]) -> Faults:
        """`versions` are those of its order, if that has been approved."""
        identity = self.rate_class, self.rider, ""
        if not versions:
            yield "order", f"{self.order} is not an approved order."
        elif not any(
            c.identity == identity and c.rate is not None for o in versions for c in o.charges
        ):
            yield "rider", f"{self.order} sets no rate {self.rider} for class {self.rate_class}."
        if self.account in GAS_ACCOUNTS:
            yield "account", f"The gas supply adjustment clears {self.account}; a rider cannot."


@dataclass(frozen=True, kw_only=True, slots=True)
class Billed:
    """The quantity that a rider was billed on in a month: gas, or customer-months."""

    order: str
    rider: str
    rate_class: str
    month: Month
    quantity: Decimal
    booked: Month | None = None  # when it reached the journal, if `month` was already closed

    @property
    def name(self) -> str:
        return f"{self.order}/{self.rider}"

    @property
    def ref(self) -> Ref:
        return Ref("billed", (self.order, self.rider, self.rate_class, str(self.month)))


@dataclass(frozen=True, kw_only=True, slots=True)
class RecoveryEntry:
    """A change in what a rider has left to collect from a class, other than by billing."""

    order: str
    rider: str
    rate_class: str
    month: Month
    kind: RecoveryKind
    amount: Decimal
    by: str = ""  # DOCKET/CODE of the rider whose approval made it
    memo: str = ""

    @property
    def name(self) -> str:
        return f"{self.order}/{self.rider}"

    @property
    def ref(self) -> Ref:
        key = self.order, self.rider, self.rate_class, str(self.month), self.kind, str(self.amount)
        return Ref("recovery_entries", key)


@dataclass(frozen=True, kw_only=True, slots=True)
class ClosedMonth:
    """An account's balances as they were closed, and for gas the terms that they were worked at."""

    account: str
    month: Month
    principal: Decimal
    interest: Decimal
    recovery: Decimal = Decimal(0)
    price: Decimal | None = None  # the reference price
    next_price: Decimal | None = None  # that the inventory was revalued at
    rate: Decimal | None = None
    inventory: Decimal | None = None
    unaccounted_for_gas: Decimal | None = None

    @property
    def ref(self) -> Ref:
        return Ref("closed", (self.account, str(self.month)))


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

    @property
    def disagreement(self) -> str:
        """Says so if the cost is not volume × price, allowing for how each was rounded.

        It is not among `faults`, because a frozen revision that has such a row must still be read.
        """
        if self.price is None or self.cost is None:
            return ""
        # A spreadsheet's dash is read as 0, which is not a price rounded to the dollar.
        rounding = _half_a_digit(self.price) * abs(self.volume) if self.price else 0
        if abs(self.volume * self.price - self.cost) <= rounding + _half_a_digit(self.cost):
            return ""
        return (
            f"{self.source}, {self.month.name}: a volume of {self.volume:,f} at "
            f"{plain(self.price)} comes to {dollars(self.volume * self.price)}, but the cost is "
            f"{dollars(self.cost)}. Correct one of them, or give only the price or the cost."
        )


def _half_a_digit(number: Decimal) -> Decimal:
    """The most that rounding can have moved a number, going by the decimals that it has."""
    return Decimal("0.5").scaleb(min(0, int(number.as_tuple().exponent)))


@dataclass(frozen=True, kw_only=True, slots=True)
class Throughput:
    month: Month
    throughput: Decimal
    direct_purchase: Decimal = Decimal(0)
    heat_value: Decimal | None = None
    forecast: str = ""
    unaccounted_for_gas: Decimal | None = None

    @property
    def ref(self) -> Ref:
        return Ref("throughput", (self.forecast, str(self.month)))

    def faults(self) -> Faults:
        yield from positive("heat_value", self.heat_value)
        yield from between("unaccounted_for_gas", self.unaccounted_for_gas, -100, 100)


def order_of(rider: str) -> str:
    """The docket in DOCKET/CODE."""
    return rider.rpartition("/")[0]
