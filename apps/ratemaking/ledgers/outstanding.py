"""What is still open in an area's books, for a later filing to take."""

from dataclasses import dataclass, replace
from decimal import Decimal

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.ledgers.recovery import is_carried_whole, track_recovery
from apps.ratemaking.ledgers.terms import months_billed
from apps.ratemaking.ledgers.vintages import roll_account, standing, takings
from apps.ratemaking.problems import CaseError
from apps.ratemaking.records.accounts import GAS_ACCOUNTS, Account
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.workings import Workings


@dataclass(frozen=True, slots=True)
class OpenVintage:
    account: Account
    year: int
    owed: Decimal  # by customers

    def __str__(self) -> str:
        return f"the {self.year} vintage of the {self.account.name}, {who_is_owed(self.owed)}"


@dataclass(frozen=True, slots=True)
class OpenResidual:
    name: str  # DOCKET/CODE
    title: str
    owed: Decimal
    is_billed: bool  # every month of it has its quantities

    def __str__(self) -> str:
        so_far = "" if self.is_billed else " on the quantities entered so far"
        return f"the residual of {self.title}, {who_is_owed(self.owed)}{so_far}"


def who_is_owed(owed: Decimal) -> str:
    return f"{dollars(abs(owed))} owed {'by' if owed > 0 else 'to'} customers"


def open_vintages(data: AreaData, account: Account, through: Month) -> list[OpenVintage]:
    """With interest to `through`, or to the last entry if that is later."""
    later = (each.counts_from for each in data.ledger if each.account == account.code)
    last = max([through, *later, *(each.month for each in account.disposals)])
    try:
        rolled = roll_account(Workings(data), account, last, standing(takings(data, account)))
    except CaseError:  # there are no interest rates yet
        rolled = roll_account(
            Workings(data),
            bare := replace(account, interest=False),
            last,
            standing(takings(data, bare)),
        )
    balances = {year: rounded(months[-1].left.balance.number, 2) for year, months in rolled.items()}
    return [
        OpenVintage(account, year, left * account.sign) for year, left in balances.items() if left
    ]


def all_open_vintages(data: AreaData, through: Month) -> list[OpenVintage]:
    accounts = (each for each in data.accounts if each.code not in GAS_ACCOUNTS)
    return [vintage for each in accounts for vintage in open_vintages(data, each, through)]


def open_residuals(data: AreaData, before: Month) -> list[OpenResidual]:
    """Those of riders that are off the bills by a month."""
    found = []
    for name, recovery in {each.name: each for each in data.recoveries}.items():
        if max(
            months_billed(data, recovery), default=before + -1
        ) < before and not is_carried_whole(data, recovery):
            tracked = track_recovery(Workings(data), name)
            if any(each.residual.number for each in tracked.by_class.values()):
                found.append(
                    OpenResidual(
                        name, tracked.title, tracked.whole.residual.number, not tracked.unbilled
                    )
                )
    return found
