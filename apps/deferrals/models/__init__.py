from apps.deferrals.models.accounts import Account, Disposal
from apps.deferrals.models.gas import Purchase, Throughput
from apps.deferrals.models.ledger import InterestRate, LedgerEntry, Variance
from apps.deferrals.models.recoveries import Billed, Recovery

__all__ = [
    "Account",
    "Billed",
    "Disposal",
    "InterestRate",
    "LedgerEntry",
    "Purchase",
    "Recovery",
    "Throughput",
    "Variance",
]
