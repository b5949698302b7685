"""Everything known about one service area."""

from dataclasses import dataclass

from apps.ratemaking.problems import refusal, unknown
from apps.ratemaking.records.accounts import (
    Account,
    Billed,
    ClosedMonth,
    InterestRate,
    LedgerEntry,
    Purchase,
    Recovery,
    RecoveryEntry,
    Throughput,
    Variance,
)
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.records.quantities import Determinant, ProfileMonth
from apps.ratemaking.records.service_area import Area
from apps.ratemaking.records.study import AssetYear, CostLine, Weight
from apps.ratemaking.records.tariff import Charge, Correction, Order, RateClass


@dataclass(frozen=True, kw_only=True, slots=True)
class AreaData:
    """An approved filing is here twice: its settings in `filings`, its rates in `orders`."""

    area: Area
    classes: tuple[RateClass, ...] = ()
    orders: tuple[Order, ...] = ()
    accounts: tuple[Account, ...] = ()
    determinants: tuple[Determinant, ...] = ()
    profiles: tuple[ProfileMonth, ...] = ()
    costs: tuple[CostLine, ...] = ()
    assets: tuple[AssetYear, ...] = ()
    factors: tuple[Weight, ...] = ()
    interest: tuple[InterestRate, ...] = ()
    ledger: tuple[LedgerEntry, ...] = ()
    variances: tuple[Variance, ...] = ()
    purchases: tuple[Purchase, ...] = ()
    throughput: tuple[Throughput, ...] = ()
    recoveries: tuple[Recovery, ...] = ()
    billed: tuple[Billed, ...] = ()
    recovery_entries: tuple[RecoveryEntry, ...] = ()
    claims: tuple[Claim, ...] = ()
    closed: tuple[ClosedMonth, ...] = ()
    corrections: tuple[Correction, ...] = ()  # oldest first
    filings: tuple[Filing, ...] = ()

    @property
    def charges(self) -> list[Charge]:
        """All that any order sets or any filing states."""
        return [
            *(charge for order in self.orders for charge in order.charges),
            *(charge for filing in self.filings for charge in filing.charges),
        ]

    @property
    def billed_as(self) -> dict[str, str]:
        """For each class that an order has opened, the class that its customers came from."""
        return {new: old for o in self.orders if o.approved for new, old in o.billed_as.items()}

    def rate_class(self, code: str) -> RateClass:
        return next(each for each in self.classes if each.code == code)

    def account(self, code: str) -> Account:
        if account := next((each for each in self.accounts if each.code == code), None):
            return account
        raise refusal(None, unknown("account", code, (each.code for each in self.accounts)))

    def order(self, docket: str) -> Order | None:
        return next((each for each in self.orders if each.docket == docket), None)

    def versions(self, docket: str) -> list[Order]:
        """An approved order as it has stood, oldest first. A rescinded one has only past ones."""
        current = [each for each in self.orders if each.docket == docket and each.approved]
        return [*(each.was for each in self.corrections if each.docket == docket), *current]

    def filing(self, docket: str) -> Filing | None:
        return next((each for each in self.filings if each.docket == docket), None)
