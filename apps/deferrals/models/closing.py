"""What closing a month does to the rows dated in it."""

from collections.abc import Iterable
from decimal import Decimal

from django.db import models

from apps.core.fields import ExactDecimalField, MonthField
from apps.core.history.freezing import EVERYTHING, Frozen
from apps.core.mirroring import Mirror
from apps.deferrals.models.accounts import CLOSED, Account
from apps.ratemaking.dates import Month
from apps.ratemaking.ledgers.vintages import taken_by
from apps.ratemaking.records import accounts


def in_closed_month(which: str, month: str = "{row}.month") -> Frozen:
    """Nothing may be added, changed or removed in a month that any of the accounts has closed."""
    closed = f"SELECT 1 FROM deferrals_account a WHERE {which} AND a.closed_through >= {month}"
    return Frozen(CLOSED, f"EXISTS ({closed})", EVERYTHING)


class Dated(Mirror):
    """A row that belongs to a month, and so is fixed once that month is closed."""

    month_field = "month"

    class Meta:
        abstract = True

    def closers(self) -> Iterable[Account]:
        raise NotImplementedError

    @property
    def locked(self) -> str:
        """By the row as it is stored, whatever a form has since put in this one."""
        stored = self.pk and type(self)._default_manager.filter(pk=self.pk).first()
        return stored.locked_out if stored else ""

    @property
    def locked_out(self) -> str:
        month, closings = (
            getattr(self, self.month_field),
            (a.closed_through for a in self.closers()),
        )
        return CLOSED if any(closed and closed >= month for closed in closings) else ""


def takers(account: Account, vintage: int) -> list[tuple[str, Month]]:
    taken = (each.to_record() for each in account.entries.filter(vintage=vintage).exclude(rider=""))
    return taken_by(taken, account.to_record(), vintage)


def taken_by_order(account: Account, vintage: int, month: Month) -> str:
    """An approved order took this balance, so what made it up must stay as it was."""
    for order, through in takers(account, vintage):
        if month <= through and account.area.orders.filter(docket=order, sealed=True).exists():
            return f"{order} has disposed of the {vintage} vintage, so its entries stand."
    return ""


class ClosedMonth(Mirror):
    """The figures that a month was closed with. `verify` works them out again."""

    record = accounts.ClosedMonth
    reshaped = ("engine_version",)
    parent_field = "account"
    frozen = (Frozen("A closed month's figures are never changed."),)

    account = models.ForeignKey(Account, models.PROTECT, related_name="closed")
    month = MonthField()
    principal = ExactDecimalField()
    interest = ExactDecimalField()
    recovery = ExactDecimalField(default=Decimal(0))
    price = ExactDecimalField(null=True)
    next_price = ExactDecimalField(null=True)
    rate = ExactDecimalField(null=True)
    inventory = ExactDecimalField(null=True)
    unaccounted_for_gas = ExactDecimalField(null=True)
    engine_version = models.CharField()

    class Meta:
        ordering = ["month"]
        constraints = [models.UniqueConstraint(fields=["account", "month"], name="closed_once")]

    def __str__(self) -> str:
        return f"{self.account.code} {self.month}"
