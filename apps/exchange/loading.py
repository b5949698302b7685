"""An area folder into the database, wholly or not at all.

The folder is the authority on what it holds: each class, order, account ledger, determinant set,
profile, month and draft in it replaces the stored one. What it does not mention is kept, and
what is approved or filed may be repeated but not changed.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.files import keep_upload
from apps.deferrals.services import ledger
from apps.deferrals.services import tables as deferrals
from apps.determinants import services as determinants
from apps.filings.models import Filing
from apps.filings.selectors import area_data, latest_run
from apps.filings.services import lifecycle
from apps.filings.services.review import follow_change
from apps.filings.services.settings import save_filing
from apps.folders.reader import Folder
from apps.folders.writer import write_area
from apps.ratemaking.case import as_filed
from apps.ratemaking.problems import Ref
from apps.ratemaking.records import filing as filings
from apps.ratemaking.records.accounts import LedgerEntry, Recovery
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Order
from apps.ratemaking.result import Result
from apps.ratemaking.validation.area import area_problems
from apps.tables.errors import Fault, ReadError
from apps.tariffs import services as tariffs
from apps.tariffs.models import Area

_KEPT = (
    "contact",
    "disclaimer",
    "logo",
    "sales_tax",
    "feed_class",
    "feed_profile",
    "feed_licence",
    "feed_id",
)

# For each flat table: what a part of it is called, the fields that identify one, and its writer.
_PARTS: dict[str, tuple[str, dict[str, str], Callable[..., object]]] = {
    "determinants": ("billing determinants", {"name": "set_name"}, determinants.save_set),
    "profiles": ("profile", {"name": "profile"}, determinants.save_profile),
    "interest": ("interest from", {"start": "start"}, deferrals.save_interest),
    "ledger": ("ledger of", {"account": "account"}, deferrals.save_ledger),
    "variances": ("variance of", {"account": "account", "month": "month"}, deferrals.save_variance),
    "purchases": (
        "purchases",
        {"forecast": "forecast", "month": "month"},
        deferrals.save_purchases,
    ),
    "throughput": (
        "throughput",
        {"forecast": "forecast", "month": "month"},
        deferrals.save_throughput,
    ),
    "recoveries": ("recovery of", {"order": "order", "rider": "rider"}, deferrals.save_recoveries),
    "billed": (
        "billed quantity of",
        {name: name for name in ("order", "rider", "rate_class", "month")},
        deferrals.save_billed,
    ),
}


@transaction.atomic
def load(*, folder: Folder, dry_run: bool = False) -> list[str]:
    """Returns a line for each thing added or changed. Raises `ReadError`."""
    changes = _Loader(folder).run()
    if dry_run:
        transaction.set_rollback(True)
    return changes


class _Loader:
    def __init__(self, folder: Folder) -> None:
        self._folder, self._new = folder, folder.data
        self._changes: list[str] = []
        area = Area.objects.filter(code=self._new.area.code).first()
        if area:
            area.lock()
        self._old = area_data(area) if area else AreaData(area=self._new.area)
        # These are often added in the browser, so a folder without them keeps them.
        kept = {
            n: getattr(self._old.area, n) for n in _KEPT if getattr(self._new.area, n) in ("", None)
        }
        record = replace(self._new.area, **kept)
        if area is None or record != self._old.area:
            self._note(area, f"area {record.code}")
            area = tariffs.save_area(record=record)
        self._area = area

    def run(self) -> list[str]:
        _keep_uploads(self._folder)
        self._classes()
        self._orders()
        self._accounts()
        for table in _PARTS:
            self._table(table)
        self._disposals()
        for filing in sorted(self._new.filings, key=lambda each: bool(each.scenario_of)):
            self._filing(filing)
        self._settle()
        if self._changes:
            self._check_together()
            follow_change(record=self._area, user=None)
        return self._changes

    def _note(self, old: object, what: str) -> None:
        self._changes.append(f"{'Changed' if old else 'Added'} {what}")

    @contextmanager
    def _at(self, ref: Ref) -> Iterator[None]:
        try:
            yield
        except RefusedError as error:
            raise self._refusal(ref, str(error)) from None

    def _refusal(self, ref: Ref, message: str) -> ReadError:
        return ReadError([Fault(self._folder.places.of(ref), message)])

    def _classes(self) -> None:
        old = {each.code: each for each in self._old.classes}
        in_folder = [each.code for each in self._new.classes]
        reordered = [code for code in old if code in in_folder] != in_folder
        for index, record in enumerate(self._new.classes, 1):
            if reordered or record != old[record.code]:
                with self._at(record.ref.at("seasons")):
                    tariffs.save_class(area=self._area, record=record, position=index * 10)
                if record != old.get(record.code) or len(old) >= len(in_folder):
                    self._note(record.code in old, f"class {record.code}")

    def _with_stored_terms(self, record: Any, old: Any) -> Any:
        """A folder with no terms at all says nothing about them."""
        has_terms = any(o.terms for o in self._new.orders) or any(
            f.terms for f in self._new.filings
        )
        return replace(record, terms=old.terms) if old and not has_terms else record

    def _orders(self) -> None:
        changed = []
        for record in self._new.orders:
            old, filing = self._old.order(record.docket), self._new.filing(record.docket)
            record = self._with_stored_terms(record, old or self._old.filing(record.docket))
            ref = filing.ref("status") if filing else record.ref
            if record == old or (old and _same_rows(record, old)):
                continue
            if old and old.approved:
                raise self._changed_order(record, old, ref)
            if not filing and self._old.filing(record.docket):
                raise self._refusal(ref, f"{record.docket} is a filing here, not a past order.")
            self._note(old, f"order {record.docket}")
            changed.append(record)
        with self._at(Ref("charges")):
            tariffs.save_orders(area=self._area, records=changed)

    def _changed_order(self, record: Order, old: Order, ref: Ref) -> ReadError:
        rows = [*(c for c in record.charges if c not in old.charges)]
        terms = [term for term in record.terms if term not in old.terms]
        if rows or terms:
            ref = rows[0].ref.at("rate") if rows else terms[0].ref.at("text")
        return self._refusal(
            ref,
            f"The order {record.docket} is already approved here, and the folder differs from it. "
            "An approved order is never edited; correct it with a new order.",
        )

    def _accounts(self) -> None:
        stored = {each.code: each for each in self._old.accounts}
        for record in self._new.accounts:
            old = stored.get(record.code)
            if not old or old != replace(
                record, disposals=old.disposals, closed_through=old.closed_through
            ):
                with self._at(record.ref):
                    deferrals.save_account(area=self._area, record=record)
                self._note(old, f"account {record.code}")

    def _disposals(self) -> None:
        known = {
            (a.code, d.vintage, d.order, d.month) for a in self._old.accounts for d in a.disposals
        }
        for account in self._new.accounts:
            for each in account.disposals:
                if (account.code, each.vintage, each.order, each.month) not in known:
                    with self._at(account.ref.at("disposed")):
                        ledger.dispose(area=self._area, account=account.code, record=each)
                    self._note(None, f"disposal of {account.code} {each.vintage}")

    def _table(self, table: str) -> None:
        name, arguments, save = _PARTS[table]
        stored = _grouped(getattr(self._old, table), arguments.values())
        for key, rows in _grouped(getattr(self._new, table), arguments.values()).items():
            if not _is_stored(rows, stored.get(key, [])):
                with self._at(rows[0].ref):
                    save(area=self._area, rows=rows, **dict(zip(arguments, key, strict=True)))
                self._note(key in stored, " ".join([name, *filter(None, map(str, key))]))

    def _filing(self, record: filings.Filing) -> None:
        old = self._old.filing(record.docket)
        record = self._with_stored_terms(record, old)
        filing = Filing.objects.filter(docket=record.docket).first()
        if filing and filing.area != self._area:
            raise self._refusal(
                record.ref(), f"{filing.area} already has a filing {record.docket}."
            )
        if old is None and record.status != "approved" and self._old.order(record.docket):
            raise self._refusal(
                record.ref(), f"{record.docket} is a past order here, not a filing."
            )
        if filing is None or record != old:
            if old and not _may_become(old, record):
                raise self._refusal(
                    record.ref("status"),
                    f"{record.docket} is already {old.status} here, and the folder differs from "
                    "it. What has been filed is never edited.",
                )
            filing = save_filing(area=self._area, record=record)
            self._note(old, f"filing {record.docket}")
        self._revisions(filing, record)
        is_new_approval = record.status == "approved" and (old is None or old.status != "approved")
        if is_new_approval and (run := latest_run(filing)):
            self._check_order_is_whole(record, run.result)
            with self._at(record.ref("status")), self._folder.located():
                lifecycle.issue_final_schedules(filing=filing, user=None)
            self._post(filing, run.result)
            if not any(each.order == record.docket for each in self._new.recoveries):
                with self._at(record.ref("status")):
                    lifecycle.record_recoveries(filing=filing, result=run.result)

    def _post(self, filing: Filing, result: Result) -> None:
        """Make the approval's ledger entries, unless the folder already has them."""
        for posting in result.postings:
            own = (each for each in self._new.ledger if each.account == posting.account)
            if not any(
                each.order == filing.docket or each.amount == posting.amount for each in own
            ):
                lifecycle.post(filing=filing, posting=posting)
                self._changes.append(f"Posted {posting.memo} to {posting.account}")

    def _check_order_is_whole(self, record: filings.Filing, result: Result) -> None:
        order = self._new.order(record.docket)
        stated = {charge.identity for charge in order.charges} if order else set()
        if missing := [charge.path for charge in result.charges if charge.identity not in stated]:
            self._changes.append(
                f"Note: {record.docket} computes {len(missing)} rates, such as {missing[0]}, that "
                "charges.csv does not give it. They are not in force."
            )

    def _revisions(self, filing: Filing, record: filings.Filing) -> None:
        stored = list(filing.revisions.select_related("run").order_by("number"))
        sources = self._folder.revisions.get(record.docket, ())
        if not sources and not stored and record.status != "draft":
            sources = (self._folder,)
        if sources and record.status != "draft":
            frozen = sources[-1].case(record.docket).filing
            for field in ("effective", "implemented_on", "complete"):
                if getattr(frozen, field) != getattr(record, field):
                    message = (
                        f"Revision {len(sources)} was filed with {getattr(frozen, field)} here."
                    )
                    raise self._refusal(record.ref(field.removesuffix("_on")), message)
        for number, source in enumerate(sources, 1):
            case = source.case(record.docket)
            case = as_filed(case, case.filing.filed)
            if number > len(stored):
                with self._at(record.ref()), source.located():
                    _keep_uploads(source)
                    lifecycle.freeze(filing=filing, case=case, user=None)
                self._changes.append(f"Froze {record.docket} as revision {number}")
            elif write_area(case.data) != write_area(stored[number - 1].run.case.data):
                message = f"Revision {number} is already filed here, with other inputs."
                raise ReadError([Fault(source.places.of(record.ref()), message)])

    def _settle(self) -> None:
        """Close months and carry residuals last, since each stops further writing."""
        carried = {each.name for each in self._old.recoveries if each.carried_by}
        for recovery in self._new.recoveries:
            if recovery.carried_by and recovery.name not in carried:
                carried.add(recovery.name)
                with self._at(recovery.ref.at("carried_by")):
                    ledger.carry(area=self._area, name=recovery.name, by=recovery.carried_by)
                self._changes.append(f"Carried the residual of {recovery.name}")
        for record in self._new.accounts:
            account, through = self._area.accounts.get(code=record.code), record.closed_through
            if through and ledger.first_open(account, through) == through:
                with self._at(record.ref.at("closed_through")), self._folder.located():
                    ledger.close_months(
                        account=account, through=through, data=area_data(self._area)
                    )
                self._changes.append(f"Closed {record.code} through {through}")

    def _check_together(self) -> None:
        """The folder is sound alone, but it may have taken away what a stored record needs."""
        before = set(area_problems(self._old))
        if problems := [p for p in area_problems(area_data(self._area)) if p not in before]:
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


def _may_become(old: filings.Filing, new: filings.Filing) -> bool:
    """A draft may become anything, and a filed filing may be approved or withdrawn as it is."""
    undecided = replace(new, status="filed", decided=old.decided, interim=old.interim)
    # Approved, it lists the charges that it computed too, perhaps without marking them so.
    is_as_filed = replace(undecided, charges=old.charges) == old and set(old.charges) <= set(
        new.charges
    )
    return old.status == "draft" or (
        old.status == "filed" and new.status in ("approved", "withdrawn") and is_as_filed
    )


def _keep_uploads(folder: Folder) -> None:
    for content in folder.uploads.values():
        keep_upload(content)


def _is_stored(rows: list[Any], stored: list[Any]) -> bool:
    """Apart from what approvals have done since the folder was written."""
    if isinstance(rows[0], Recovery):
        rows, stored = ([replace(each, carried_by="") for each in side] for side in (rows, stored))
    elif isinstance(rows[0], LedgerEntry):
        stored = [each for each in stored if each.order in {"", *(row.order for row in rows)}]
    return rows == stored


def _grouped(rows: Iterable[Any], fields: Iterable[str]) -> dict[tuple[Any, ...], list[Any]]:
    groups: dict[tuple[Any, ...], list[Any]] = {}
    for row in rows:
        groups.setdefault(tuple(getattr(row, field) for field in fields), []).append(row)
    return groups
