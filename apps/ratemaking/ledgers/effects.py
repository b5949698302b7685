"""What an approval, or rescinding one, adds to the books. Nothing in them is ever changed."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal

from apps.ratemaking.dates import Month
from apps.ratemaking.ledgers.vintages import standing, taken_by, takings
from apps.ratemaking.records.accounts import LedgerEntry, Recovery, RecoveryEntry, order_of
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.claims import Claim


@dataclass(slots=True)
class Effects:
    before: AreaData
    docket: str
    month: Month  # for what has no month of its own
    ledger: list[LedgerEntry] = field(default_factory=list)
    recoveries: list[Recovery] = field(default_factory=list)
    entries: list[RecoveryEntry] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.ledger or self.recoveries or self.entries or self.claims)

    @property
    def after(self) -> AreaData:
        own = {each.ref: each for each in (*self.before.recoveries, *self.recoveries)}
        carriers = {e.name: order_of(e.by) for e in self.entries if e.kind in ("carried", "moved")}
        return replace(
            self.before,
            ledger=(*self.before.ledger, *self.ledger),
            recoveries=tuple(
                replace(each, carried_by=each.carried_by or carriers.get(each.name, ""))
                for each in own.values()
            ),
            recovery_entries=(*self.before.recovery_entries, *self.entries),
            claims=(*self.before.claims, *self.claims),
        )

    def first_open(self, account: str, month: Month) -> Month:
        return self.before.account(account).first_open(month) if account else month

    def post(self, entry: LedgerEntry, *, backdated: bool = False) -> None:
        """In the first open month. A `backdated` entry still counts from its own."""
        month = self.first_open(entry.account, entry.month)
        as_of = entry.counts_from if backdated and entry.counts_from < month else None
        if entry.amount:
            self.ledger.append(replace(entry, order=self.docket, month=month, as_of=as_of))

    def defer(self, account: str, amount: Decimal, memo: str, year: int) -> None:
        """Post principal to a year's vintage, or to the next that no order has taken from."""
        while taken_by([*self.before.ledger, *self.ledger], self.before.account(account), year):
            year += 1
        self.post(
            LedgerEntry(
                account=account,
                vintage=year,
                month=self.month,
                part="principal",
                amount=amount,
                memo=memo,
            )
        )

    def reverse(self, entries: Iterable[LedgerEntry], why: str, month: Month) -> None:
        """Each is undone from the month that it counted from, with its carrying charges."""
        for each in standing(entries):
            memo = f"{each.memo or 'An entry'}, now reversed: {why}"
            opposite = replace(each, amount=-each.amount, memo=memo, reverses=each.month)
            self.post(
                replace(opposite, month=max(month, each.month), as_of=each.month), backdated=True
            )


def latest_booking(data: AreaData, account: str, riders: Container[str]) -> Month | None:
    """The last month in which anything was taken from an account for some riders."""
    taken = takings(data, data.account(account)) if account else ()
    return max((each.month for each in taken if each.rider in riders), default=None)


def riders_of(data: AreaData, account: str, name: str) -> list[str]:
    """The riders that collect what was taken under a name. A whole disposal has only DOCKET/."""
    own = (each for each in data.recoveries if each.account == account)
    if name.endswith("/"):
        return list(
            dict.fromkeys(
                r.name for r in own if r.order == order_of(name) and r.source in ("", "account")
            )
        )
    return list(dict.fromkeys(each.name for each in own if each.name == name))
