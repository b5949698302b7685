"""What closing a month does to the rows dated in it."""

from collections.abc import Iterable

from apps.core.history.freezing import EVERYTHING, Frozen
from apps.core.mirroring import Mirror
from apps.deferrals.models.accounts import CLOSED, Account
from apps.ratemaking.dates import Month


def in_closed_month(accounts: str, month: str = "{row}.month") -> Frozen:
    """Nothing may be added, changed or removed in a month that any of `accounts` has closed."""
    closed = f"SELECT 1 FROM deferrals_account a WHERE {accounts} AND a.closed_through >= {month}"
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


def taken_by_order(account: Account, vintage: int, month: Month) -> str:
    """An approved order took this balance, so what made it up must stay as it was."""
    disposal = account.disposals.filter(vintage=vintage, month__gte=month).first()
    if disposal and account.area.orders.filter(docket=disposal.order, sealed=True).exists():
        return f"{disposal.order} has disposed of the {vintage} vintage, so its entries stand."
    return ""
