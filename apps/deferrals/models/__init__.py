from apps.deferrals.models.accounts import Account, Disposal, InterestRate, LedgerEntry, Variance
from apps.deferrals.models.gas import Purchase, Throughput

__all__ = [
    "Account",
    "Disposal",
    "InterestRate",
    "LedgerEntry",
    "Purchase",
    "Throughput",
    "Variance",
]
