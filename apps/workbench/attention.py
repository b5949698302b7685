"""What in one service area needs staff's attention."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from django.db.models import Q

from apps.deferrals.models import Account
from apps.filings.selectors import area_data
from apps.ratemaking.billing.feed import DoesNotFitError, feed_row
from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars, listed
from apps.ratemaking.ledgers.continuity import customers_owe
from apps.ratemaking.ledgers.statement import account_statement, latest_month
from apps.ratemaking.methods import METHODS
from apps.ratemaking.problems import CaseError
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.tariff.fold import tariff_on
from apps.tariffs.models import Area

NOTICE = timedelta(days=90)


@dataclass(frozen=True, slots=True)
class Balance:
    account: Account
    through: Month
    amount: str
    remark: str


@dataclass
class Attention:
    area: Area
    today: date

    @cached_property
    def _data(self) -> AreaData:
        has = (Q(**{f"{each.name}__isnull": False}) for each in METHODS if each.every == 3)
        quarterly = self.area.filings.filter(Q(*has, _connector=Q.OR), scenario_of=None)
        return area_data(self.area, quarterly.exclude(status="withdrawn"))

    @cached_property
    def lapsing(self) -> list[tuple[date, str, str]]:
        """The last day, label and classes of each charge that ends soon."""
        classes: dict[tuple[date, str], dict[str, None]] = {}
        for charge in tariff_on(self._data.classes, self._data.orders, self.today).charges:
            if charge.until and charge.until <= self.today + NOTICE:
                classes.setdefault((charge.until, charge.label), {})[charge.rate_class] = None
        return sorted((*key, listed(codes)) for key, codes in classes.items())

    @cached_property
    def balances(self) -> list[Balance]:
        return [self._balance(account) for account in self.area.accounts.all()]

    def _balance(self, account: Account) -> Balance:
        through = latest_month(self._data, account.code, Month.of(self.today))
        try:
            statement = account_statement(self._data, account.code, through)
        except CaseError as error:
            return Balance(account, through, "", error.problems[0].message)
        amount = statement.result[statement.balance_key]
        is_theirs = customers_owe(statement.account, amount)
        remark = "Owed by customers" if is_theirs else "Owed to customers"
        return Balance(account, through, dollars(abs(amount)), remark if amount else "")

    @cached_property
    def last_quarterly(self) -> Filing | None:
        return max(self._data.filings, key=lambda filing: filing.effective, default=None)

    @property
    def next_quarter(self) -> Month | None:
        return Month.of(self.last_quarterly.effective) + 3 if self.last_quarterly else None

    @cached_property
    def feed_problem(self) -> str:
        try:
            row = feed_row(self._data, self.today)
        except DoesNotFitError as error:
            return f"{self.area} is left out of the bill feed. {error}"
        return f"The bill feed lacks {listed(row.gaps)}." if row and row.gaps else ""
