"""Loading an area's classes, orders, accounts and tables, in the order that they depend on."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from django.db import transaction

from apps.core.errors import RefusedError
from apps.deferrals.services import closing, ledger
from apps.deferrals.services import tables as deferrals
from apps.determinants import services as determinants
from apps.exchange.loading.filings import FilingLoader
from apps.exchange.loading.purchases import check_purchases
from apps.exchange.loading.removals import RemovalError, removals
from apps.exchange.loading.step import Step, keep_uploads
from apps.filings.selectors import area_data
from apps.filings.services.review import follow_change
from apps.folders.gas_accounts import is_listed
from apps.folders.reader import Folder
from apps.ratemaking.cases.area_problems import area_problems
from apps.ratemaking.compute import newly_unsound
from apps.ratemaking.ledgers.terms import stray_quantities
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.accounts import Billed, LedgerEntry, Recovery, RecoveryEntry
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.claims import Claim
from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.records.service_area import FEED_FIELDS
from apps.ratemaking.records.study import STUDY_TABLES
from apps.ratemaking.records.tariff import Correction, Order
from apps.tables.errors import Fault, ReadError
from apps.tariffs import services as tariffs
from apps.tariffs.models import Area

_KEPT = "contact", "disclaimer", "logo", "gas_price", *FEED_FIELDS

# For each flat table: what a part of it is called, the fields that identify one, and its writer.
_PARTS: dict[str, tuple[str, tuple[str, ...], Callable[..., object]]] = {
    "determinants": ("billing determinants", ("set_name",), determinants.save_set),
    "profiles": ("profile", ("profile",), determinants.save_profile),
    **{
        table: (f"{table} of the study", ("study",), partial(determinants.save_study_table, table))
        for table in STUDY_TABLES
    },
    "interest": ("interest from", ("start",), partial(deferrals.save_rows, "interest_rates")),
    "variances": ("variance of", ("account", "month"), deferrals.save_variance),
    "ledger": ("ledger of", ("account",), deferrals.save_ledger),
    "purchases": ("purchases", ("forecast", "month"), partial(deferrals.save_rows, "purchases")),
    "throughput": ("throughput", ("forecast", "month"), partial(deferrals.save_rows, "throughput")),
    "recoveries": ("recovery of", ("order", "rider"), deferrals.save_recoveries),
    "billed": (
        "billed quantity of",
        ("order", "rider", "rate_class", "month"),
        deferrals.save_billed,
    ),
    "recovery_entries": (
        "recovery entries of",
        ("order", "rider"),
        deferrals.save_recovery_entries,
    ),
    "claims": ("claims of", ("order",), deferrals.save_claims),
}


@dataclass(frozen=True, slots=True)
class Loaded:
    changes: list[str]  # a line for each part that was added or changed
    removals: list[str]  # a line for each row or setting that those changes took out


@transaction.atomic
def load(*, folder: Folder, dry_run: bool = False, remove: bool = False) -> list[str]:
    """Returns a line for each thing added, changed or removed. Raises as `apply_folder` does."""
    loaded = apply_folder(folder=folder, remove=remove)
    if dry_run:
        transaction.set_rollback(True)
    return [*loaded.changes, *(f"Removed from {each}" for each in loaded.removals)]


@transaction.atomic
def apply_folder(*, folder: Folder, remove: bool) -> Loaded:
    """Raises `ReadError`, or `RemovalError` if something stored would go and `remove` is false.

    It does not keep such rows beside the folder's, because one that was only corrected or renamed
    would then count twice.
    """
    loaded = _Loader(folder).run()
    if loaded.removals and not remove:
        raise RemovalError(loaded.removals)
    return loaded


class _Loader(Step):
    def __init__(self, folder: Folder) -> None:
        area, new = Area.objects.filter(code=folder.data.area.code).first(), folder.data.area
        if area:
            area.lock()
        old = area_data(area) if area else AreaData(area=new)
        # These are often added in the browser, so a folder without them keeps them.
        record = replace(
            new, **{n: getattr(old.area, n) for n in _KEPT if getattr(new, n) in ("", None, ())}
        )
        if area:
            for _, fault in Area(pk=area.pk, **fields_of(record)).measure_faults():
                raise RefusedError(f"{area}: {fault}")
        is_changed = area is None or record != old.area
        saved = tariffs.save_area(record=record) if is_changed or not area else area
        super().__init__(folder, saved, old, [])
        if is_changed:
            self.note(area, f"area {record.code}")

    def run(self) -> Loaded:
        check_purchases(self.folder, self.old)
        keep_uploads(self.folder)
        self._classes()
        self._orders()
        self._accounts()
        self._check_billed()
        for table in _PARTS:
            self._table(table)
        self._disposals()
        for filing in sorted(
            self.new.filings, key=lambda f: (bool(f.scenario_of), f.decided or f.effective)
        ):
            FilingLoader(self.folder, self.area, self.old, self.changes).load(filing)
        self._settle()
        if not self.changes:
            return Loaded([], [])
        stored = area_data(self.area)
        self._check_together(stored)
        follow_change(record=self.area, user=None)
        return Loaded(self.changes, removals(self.old, stored))

    def _classes(self) -> None:
        old = {each.code: each for each in self.old.classes}
        in_folder = [each.code for each in self.new.classes]
        reordered = [code for code in old if code in in_folder] != in_folder
        for index, record in enumerate(self.new.classes, 1):
            if reordered or record != old[record.code]:
                with self.at(record.ref.at("seasons")):
                    tariffs.save_class(area=self.area, record=record, position=index * 10)
                if record != old.get(record.code) or len(old) >= len(in_folder):
                    self.note(record.code in old, f"class {record.code}")

    def _orders(self) -> None:
        changed, past = [], self._corrections()
        for record in self.new.orders:
            old, filing = self.old.order(record.docket), self.new.filing(record.docket)
            record = self.with_stored_terms(record, old or self.old.filing(record.docket))
            ref = filing.ref("status") if filing else record.ref
            if record == old or (old and _same_rows(record, old)):
                continue
            if old and old.approved:
                raise self._changed_order(record, old, ref)
            if not filing and self.old.filing(record.docket):
                raise self.refusal(ref, f"{record.docket} is a filing here, not a past order.")
            self.note(old, f"order {record.docket}")
            changed.append(record)
        with self.at(Ref("charges")):
            tariffs.save_orders(area=self.area, records=changed, past=past)

    def _corrections(self) -> list[Correction]:
        """A folder brings an order's past only with the order. Making one needs a second person."""
        for docket in {each.docket for each in (*self.old.corrections, *self.new.corrections)}:
            here, there = (
                [c for c in data.corrections if c.docket == docket] for data in (self.old, self.new)
            )
            if here != there and self.old.versions(docket) and self.new.versions(docket):
                message = (
                    f"{docket} has other corrections here than in the folder. Export it again."
                )
                raise self.refusal(Ref("area", ("corrections",)), message)
        past = [each for each in self.new.corrections if not self.old.versions(each.docket)]
        self.changes += (f"Added a correction of {each.docket}" for each in past)
        return past

    def _changed_order(self, record: Order, old: Order, ref: Ref) -> ReadError:
        rows = [*(c for c in record.charges if c not in old.charges)]
        terms = [term for term in record.terms if term not in old.terms]
        if rows or terms:
            ref = rows[0].ref.at("rate") if rows else terms[0].ref.at("text")
        return self.refusal(
            ref,
            f"The order {record.docket} is already approved here, and the folder differs from it. "
            "An approved order is never edited; correct it on its own page, or with a new order.",
        )

    def _accounts(self) -> None:
        stored = {each.code: each for each in self.old.accounts}
        for record in self.new.accounts:
            old = stored.get(record.code)
            if old and not is_listed(self.folder.places, record.code):
                continue  # a gas supply account that the folder only implies
            if not old or old != replace(
                record, disposals=old.disposals, closed_through=old.closed_through
            ):
                with self.at(record.ref):
                    deferrals.save_account(area=self.area, record=record)
                self.note(old, f"account {record.code}")

    def _check_billed(self) -> None:
        """One that is stored already, or is in a month that the folder has closed, is history."""
        stored = {each.ref: each.quantity for each in self.old.billed}
        closed = {
            each.ref.key: self.new.account(each.account).closed_through
            for each in self.new.recoveries
            if each.account
        }
        for row, message in stray_quantities(self.new, self.new.billed):
            through = closed.get(row.ref.key[:3])
            is_closed = through and (row.booked or row.month) <= through
            if stored.get(row.ref) != row.quantity and not is_closed:
                raise self.refusal(row.ref.at("month"), message)

    def _disposals(self) -> None:
        known = {
            (a.code, d.vintage, d.order, d.month) for a in self.old.accounts for d in a.disposals
        }
        for account in self.new.accounts:
            for each in account.disposals:
                if (account.code, each.vintage, each.order, each.month) not in known:
                    with self.at(account.ref.at("disposed")):
                        ledger.dispose(area=self.area, account=account.code, record=each)
                    self.note(None, f"disposal of {account.code} {each.vintage}")

    def _table(self, table: str) -> None:
        name, arguments, save = _PARTS[table]
        stored = _grouped(getattr(self.old, table), arguments)
        for key, rows in _grouped(getattr(self.new, table), arguments).items():
            if not _is_stored(rows, stored.get(key, [])):
                with self.at(rows[0].ref):
                    save(area=self.area, rows=rows, **dict(zip(arguments, key, strict=True)))
                self.note(key in stored, " ".join([name, *filter(None, map(str, key))]))

    def _settle(self) -> None:
        """Close months and carry residuals last, since each stops further writing."""
        carried = {each.name for each in self.old.recoveries if each.carried_by}
        for recovery in self.new.recoveries:
            if recovery.carried_by and recovery.name not in carried:
                carried.add(recovery.name)
                with self.at(recovery.ref.at("carried_by")):
                    ledger.carry(area=self.area, name=recovery.name, by=recovery.carried_by)
                self.changes.append(f"Carried the residual of {recovery.name}")
        for record in self.new.accounts:
            account, through = self.area.accounts.get(code=record.code), record.closed_through
            if through and account.first_open(through) == through:
                stated = (
                    c for c in self.new.closed if c.account == record.code and c.month <= through
                )
                closing.store_figures(account=account, rows=stated)
                with self.at(record.ref.at("closed_through")), self.folder.located():
                    closing.close_months(
                        account=account, through=through, data=area_data(self.area)
                    )
                self.changes.append(f"Closed {record.code} through {through}")

    def _check_together(self, stored: AreaData) -> None:
        """The folder is sound alone, but it may have taken away what a stored record needs."""
        before = set(area_problems(self.old))
        if unsound := newly_unsound(self.old, stored):
            places, dockets = self.folder.places, {each.docket for each in self.new.filings}
            raise ReadError(
                Fault(
                    None
                    if p.ref and p.ref.table == "filing" and p.ref.key[0] not in dockets
                    else places.of(p.ref),
                    p.message,
                )
                for p in unsound
            )
        if problems := [p for p in area_problems(stored) if p not in before]:
            raise ReadError(
                Fault(None, f"With what is already stored: {p.message}") for p in problems
            )


def _same_rows(one: Order, other: Order) -> bool:
    """Sorting charges.csv in a spreadsheet does not change an approved order."""
    return (
        other.approved
        and replace(one, charges=()) == replace(other, charges=())
        and (set(one.charges) == set(other.charges))
    )


def _is_stored(rows: list[Any], stored: list[Any]) -> bool:
    """Apart from what approvals have done since the folder was written."""
    if isinstance(rows[0], Claim):
        return not Counter(rows) - Counter(stored)
    if isinstance(rows[0], LedgerEntry | RecoveryEntry):
        extra = Counter(stored) - Counter(rows)
        is_posted = (isinstance(each, RecoveryEntry) or each.order for each in extra)
        return not Counter(rows) - Counter(stored) and all(is_posted)
    if isinstance(rows[0], Recovery | Billed) and len(rows) == len(stored):
        stored = [
            replace(old, **{k: v for k, v in fields_of(new).items() if v in ("", None)})
            for new, old in zip(rows, stored, strict=True)
        ]
    return rows == stored


def _grouped(rows: Iterable[Any], fields: Iterable[str]) -> dict[tuple[Any, ...], list[Any]]:
    groups: dict[tuple[Any, ...], list[Any]] = {}
    for row in rows:
        groups.setdefault(tuple(getattr(row, field) for field in fields), []).append(row)
    return groups
