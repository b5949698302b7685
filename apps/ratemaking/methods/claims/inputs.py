"""What is claimed, and the thresholds that a claim must pass."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from apps.ratemaking.records.rules import Faults, between, code, dates


@dataclass(frozen=True, kw_only=True, slots=True)
class ZFactor:
    """An unforeseen event. Its cost is `amount`, or the principal in its own `account`."""

    keyed_by = "code"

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

    def faults(self) -> Faults:
        yield from code("code", self.code)
        yield from dates(self, "occurred", "notified")
        yield from between("threshold", self.threshold, 0)
        if (self.amount is None) == (not self.account):
            yield "amount", "Give either the amount or the account in which it accrues."
        if self.notified and self.notified < self.occurred:
            yield "notified", "Notice cannot come before the event."


@dataclass(frozen=True, kw_only=True, slots=True)
class IncrementalCapital:
    budget: Decimal
    threshold: Decimal
    recovery_percent: Decimal = Decimal(100)
    projects: Mapping[str, Decimal] = field(default_factory=dict)

    def faults(self) -> Faults:
        yield from between("budget", self.budget, 0)
        yield from between("threshold", self.threshold, 0)
        yield from between("recovery_percent", self.recovery_percent, 0, 100)
        for cost in self.projects.values():
            yield from between("projects", cost, 0)
