from apps.deferrals.models.accounts import Account, Disposal
from apps.deferrals.models.claims import Claim
from apps.deferrals.models.closing import ClosedMonth
from apps.deferrals.models.gas import Purchase, Throughput
from apps.deferrals.models.ledger import InterestRate, LedgerEntry, Variance
from apps.deferrals.models.recoveries import Billed, Recovery, RecoveryEntry

__all__ = [
    "Account",
    "Billed",
    "Claim",
    "ClosedMonth",
    "Disposal",
    "InterestRate",
    "LedgerEntry",
    "Purchase",
    "Recovery",
    "RecoveryEntry",
    "Throughput",
    "Variance",
]
