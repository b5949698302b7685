"""Filing, amending, withdrawing and approving."""

from dataclasses import replace
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from apps.core.errors import RefusedError
from apps.deferrals.services import ledger, tables
from apps.documents.subject import Stage
from apps.filings.models import Decision, Filing, Revision, Run
from apps.filings.selectors import Standing, area_data
from apps.filings.services import review
from apps.filings.services.documents import queue_documents
from apps.filings.services.runs import locked_draft, locked_filing, request_recompute, store_run
from apps.filings.services.settings import save_filing
from apps.folders.reader import read_case
from apps.folders.writer import write_area
from apps.ratemaking.cases.basis import moved_basis
from apps.ratemaking.cases.case import Case, as_approved, as_filed
from apps.ratemaking.compute import compute
from apps.ratemaking.dates import Month
from apps.ratemaking.records.accounts import Disposal, LedgerEntry
from apps.ratemaking.records.tariff import Order
from apps.ratemaking.result import Posting, Result
from apps.ratemaking.tariff.fold import tariff_on
from apps.tables.errors import ReadError
from apps.tariffs.selectors import tariff_data
from apps.tariffs.services import save_orders


def _store(filing: Filing, case: Case, stage: Stage, user: User | None) -> Run:
    """The figures come from the run's own copy of the inputs, as a reader's would."""
    try:
        case = read_case(write_area(case.data))
    except ReadError as error:
        raise RefusedError(f"The inputs cannot be frozen as they are:\n{error}") from None
    run = store_run(
        filing=filing, case=case, result=compute(case), read_at=timezone.now(), stage=stage
    )
    queue_documents(run=run, user=user)
    return run


@transaction.atomic
def freeze(*, filing: Filing, case: Case, user: User | None) -> Revision:
    run = _store(filing, case, "filed", user)
    filing.runs.filter(stage="draft").only("pk").delete()
    number = filing.revisions.count() + 1
    public = {name: getattr(case.filing, name) for name in Revision.PUBLIC}
    return filing.revisions.create(number=number, run=run, filed_by=user, **public)


@transaction.atomic
def issue_final_schedules(*, filing: Filing, user: User | None) -> None:
    data = area_data(filing.area, Filing.objects.filter(pk=filing.pk))
    run = _store(filing, as_approved(data, filing.docket), "approved", user)
    Decision.objects.create(filing=filing, run=run)


@transaction.atomic
def file(*, filing: Filing, filed: date, reviewed: str, user: User | None) -> Revision:
    """`reviewed` is the fingerprint of the results that the user was looking at."""
    standing = review.ready(filing, reviewed)
    if standing.filing_obstacle:
        raise RefusedError(standing.filing_obstacle)
    filing = standing.filing
    if filing.filed and filed < filing.filed:
        raise RefusedError(f"An amendment cannot come before the last revision, on {filing.filed}.")
    revision = freeze(filing=filing, case=as_filed(standing.case, filed), user=user)
    filing.filed = filed
    filing.move_to("filed")
    return revision


def _filed(filing: Filing, action: str) -> tuple[Filing, Run]:
    filing = locked_filing(filing.pk)
    run = Standing(filing).run
    if filing.status != "filed" or run is None:
        status = filing.get_status_display().lower()
        raise RefusedError(f"{filing.docket} is {status}; only a filed one can be {action}.")
    return filing, run


@transaction.atomic
def amend(*, filing: Filing, user: User | None) -> None:
    """Reopen a filed filing as the draft of its next revision. The last one stays public."""
    filing, _ = _filed(filing, "amended")
    filing.move_to("draft")
    request_recompute(filing=filing, user=user)


@transaction.atomic
def abandon_amendment(*, filing: Filing) -> None:
    filing = locked_draft(filing.pk)
    if (revision := filing.revisions.first()) is None:
        raise RefusedError(f"{filing.docket} has never been filed.")
    review.reopen(filing)
    save_filing(area=filing.area, record=revision.run.case.filing)
    filing.runs.filter(stage="draft").only("pk").delete()


@transaction.atomic
def withdraw(*, filing: Filing) -> None:
    _filed(filing, "withdrawn")[0].move_to("withdrawn")


@transaction.atomic
def approve(
    *,
    filing: Filing,
    decided: date,
    interim: bool,
    user: User | None = None,
    revision: int | None = None,
) -> Filing:
    """Record the regulator's approval: the last revision's rates become an order."""
    filing, run = _filed(filing, "approved")
    area = filing.area
    if revision not in (None, run.revision.number):
        raise RefusedError(
            f"{run.revision} has been filed since you opened this page. Look at it first."
        )
    if moved := moved_basis(run.case, run.result, tariff_data(area)):
        raise RefusedError(f"{moved} Amend the filing.")
    if filing.filed and decided < filing.filed:
        raise RefusedError(f"The decision cannot come before the filing, on {filing.filed}.")
    if area.orders.filter(docket=filing.docket).exists():
        raise RefusedError(f"There is already an order {filing.docket}.")

    # The frozen case leaves out finalized orders that it could not see, so take the filing's own.
    finalizes = tuple(order.docket for order in filing.finalizes.all())
    approved = replace(run.case.filing, interim=interim, finalizes=finalizes)
    order = approved.as_order(charges=run.result.charges, decided=decided)
    [filing.order] = save_orders(area=area, records=[order])
    _check_prevails(filing, order)

    for taken in run.result.disposals:
        disposal = Disposal(vintage=taken.vintage, order=filing.docket, month=taken.month)
        ledger.dispose(area=area, account=taken.account, record=disposal)
    filing.status, filing.decided, filing.interim = "approved", decided, interim
    for posting in run.result.postings:
        post(filing=filing, posting=posting)
    record_recoveries(filing=filing, result=run.result)
    filing.move_to("approved")
    issue_final_schedules(filing=filing, user=user)
    review.follow_change(record=area, user=user)
    return filing


def post(*, filing: Filing, posting: Posting) -> None:
    entry = LedgerEntry(
        account=posting.account,
        vintage=filing.effective.year,
        month=Month.of(max(filing.decided or filing.effective, filing.effective)),
        part="principal",
        amount=posting.amount,
        memo=posting.memo,
        order=filing.docket,
    )
    ledger.post(area=filing.area, record=entry)


def record_recoveries(*, filing: Filing, result: Result) -> None:
    """What the order's riders are to collect, and the earlier residuals that they take over."""
    area, docket = filing.area, filing.docket
    published = {
        (charge.rate_class, charge.code)
        for charge in area.orders.get(docket=docket).to_record().charges
    }
    for rider in dict.fromkeys(each.rider for each in result.recoveries):
        rows = [
            r for r in result.recoveries if r.rider == rider and (r.rate_class, rider) in published
        ]
        tables.save_recoveries(area=area, order=docket, rider=rider, rows=rows)
    for name in result.carried:
        ledger.carry(area=area, name=name, by=docket)


def _check_prevails(filing: Filing, order: Order) -> None:
    """The filing was computed as the latest order. An earlier decision date could undo that."""
    data = tariff_data(filing.area)
    tariff = tariff_on(data.classes, data.orders, order.effective)
    in_force = {charge.identity: charge.order for charge in (*tariff.charges, *tariff.lapsed)}
    for charge in order.charges:
        rival = in_force.get(charge.identity, "A complete order")
        if order.start_of(charge) == order.effective and rival != order.docket:
            raise RefusedError(
                f"{rival} was decided after {order.decided} and takes effect on the same day, so "
                f"this filing's {charge.path} would never be in force."
            )
