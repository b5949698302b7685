"""Accounts as ledgers: statements, journals, closing, reversals, and riders' recoveries."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_http_methods, require_safe

from apps.core.admin.pages import refusals, staff, staff_page
from apps.core.signals import input_changed
from apps.deferrals.models import Account, LedgerEntry, Recovery
from apps.deferrals.services import closing, ledger
from apps.documents.pages.explanation import explain
from apps.documents.pages.journal import journal_csv
from apps.documents.parts.charts import balance_chart
from apps.documents.parts.tables import draw
from apps.filings.selectors import area_data
from apps.ratemaking.dates import Month
from apps.ratemaking.ledgers.outstanding import who_is_owed
from apps.ratemaking.ledgers.recovery import track_recovery
from apps.ratemaking.ledgers.statement import Statement, account_statement, latest_month
from apps.ratemaking.problems import CaseError
from apps.ratemaking.result import Result
from apps.ratemaking.workings import Workings
from apps.workbench.forms import CloseForm, ReverseForm, StatementForm, WriteOffForm


def _account(request: HttpRequest, pk: int) -> Account:
    staff(request, "deferrals.view_account")
    return get_object_or_404(Account.objects.select_related("area"), pk=pk)


def _statement(account: Account, through: Month | None) -> Statement:
    data = area_data(account.area)
    through = through or latest_month(data, account.code, Month.of(timezone.localdate()))
    return account_statement(data, account.code, through)


def _months(form: StatementForm) -> tuple[Month | None, Month | None]:
    if not form.is_valid():
        raise Http404("That is not a month.")
    return form.cleaned_data["through"], form.cleaned_data["month"]


def _explained(
    request: HttpRequest, result: Result, key: str, title: str, **context: object
) -> HttpResponse:
    if key not in result.figures:
        raise Http404("There is no such figure.")
    return staff_page(request, "ledger_figure", title, explanation=explain(result, key), **context)


@require_safe
def statement(request: HttpRequest, pk: int) -> HttpResponse:
    account, form = _account(request, pk), StatementForm(request.GET)
    through, month = _months(form) if form.is_valid() else (None, None)
    context = {"account": account, "area": account.area, "form": form}
    try:
        found = _statement(account, through)
    except CaseError as error:
        return staff_page(request, "statement", account.name, problems=error.problems, **context)
    summary, *tables = (draw(schedule, found.result) for schedule in found.result.schedules)
    month = month or max((line.month for line in found.journal), default=found.through)
    return staff_page(
        request,
        "statement",
        account.name,
        statement=found,
        problems=[each for each in found.result.findings if each.severity != "note"],
        summary=summary,
        tables=tables,
        chart=balance_chart(found),
        month=month,
        journal=[line for line in found.journal if line.month == month],
        figure_url=f"{account.statement_url}{found.through}/figures/",
        **context,
    )


@require_safe
def statement_figure(request: HttpRequest, pk: int, through: str, key: str) -> HttpResponse:
    account = _account(request, pk)
    try:
        found = _statement(account, _months(StatementForm({"through": through}))[0])
    except CaseError:
        return redirect(f"{account.statement_url}?through={through}")
    back, figures = account.statement_url, f"{account.statement_url}{found.through}/figures/"
    return _explained(
        request, found.result, key, account.name, area=account.area, back=back, figure_url=figures
    )


@require_safe
def journal(request: HttpRequest, pk: int) -> HttpResponse:
    """One month's entries, or all of them through a month."""
    account = _account(request, pk)
    through, month = _months(StatementForm(request.GET))
    try:
        found = _statement(account, month or through)
    except CaseError:
        return redirect(f"{account.statement_url}?through={month or through or ''}")
    lines = [line for line in found.journal if month in (None, line.month)]
    name = f"{account.area.code}-{account.code}-journal-{month or f'to-{found.through}'}.csv"
    disposition = content_disposition_header(True, name) or ""
    return HttpResponse(
        journal_csv(lines), "text/csv", headers={"Content-Disposition": disposition}
    )


@require_http_methods(["GET", "POST"])
def close(request: HttpRequest, pk: int) -> HttpResponse:
    staff(request, "deferrals.change_account")
    account, form = _account(request, pk), CloseForm(request.POST or None)
    if form.is_valid():
        through = form.cleaned_data["through"]
        with refusals(form):
            with transaction.atomic():
                account.lock()
                closing.close_months(account=account, through=through, data=area_data(account.area))
                input_changed.send(Account, record=account, user=request.user)
            messages.success(request, f"{account} is closed through {through.name}.")
            return redirect(account.statement_url)
    return staff_page(request, "close", f"Close months of {account}", account=account, form=form)


@require_http_methods(["GET", "POST"])
def reverse_entry(request: HttpRequest, pk: int) -> HttpResponse:
    staff(request, "deferrals.add_ledgerentry")
    entry = get_object_or_404(LedgerEntry, pk=pk)
    initial = {"month": entry.account.first_open(entry.month)}
    form = ReverseForm(request.POST or None, initial=initial)
    if form.is_valid():
        with refusals(form):
            with transaction.atomic():
                ledger.reverse(entry=entry, **form.cleaned_data)
                input_changed.send(LedgerEntry, record=entry, user=request.user)
            messages.success(request, "The entry is reversed. Add the right one if there is one.")
            return redirect(entry.account.statement_url)
    return staff_page(request, "reverse", "Reverse an entry", entry=entry, form=form)


@require_safe
def recovery(request: HttpRequest, pk: int, key: str = "") -> HttpResponse:
    staff(request, "deferrals.view_recovery")
    row = get_object_or_404(Recovery, pk=pk)
    area, name = row.order.area, row.to_record().name
    w = Workings(area_data(area, area.filings.none()))
    tracked, result = track_recovery(w, name), w.result()
    back = reverse("workbench:recovery", args=[pk])
    if key:
        return _explained(
            request, result, key, tracked.title, area=area, back=back, figure_url=f"{back}figures/"
        )
    return staff_page(
        request,
        "recovery",
        tracked.title,
        tracked=tracked,
        name=name,
        classes=Recovery.objects.filter(
            order__area=area, order__docket=row.order.docket, rider=row.rider
        ).select_related("rate_class"),
        tables=[draw(schedule, result) for schedule in result.schedules],
        figure_url=f"{back}figures/",
    )


@require_http_methods(["GET", "POST"])
def write_off(request: HttpRequest, pk: int) -> HttpResponse:
    user, row = staff(request, "deferrals.add_recoveryentry"), get_object_or_404(Recovery, pk=pk)
    area, form, back = (
        row.order.area,
        WriteOffForm(request.POST or None),
        reverse("workbench:recovery", args=[pk]),
    )
    if form.is_valid():
        with refusals(form), transaction.atomic():
            row.lock_and_reload()
            ledger.write_off(
                recovery=row, data=area_data(area, area.filings.none()), **form.cleaned_data
            )
            input_changed.send(Recovery, record=row, user=user)
            return redirect(back)
    tracked = track_recovery(Workings(area_data(area, area.filings.none())), row.to_record().name)
    owed = who_is_owed(tracked.whole.residual.number)
    return staff_page(
        request,
        "write_off",
        f"Write off the residual of {tracked.title}",
        form=form,
        owed=owed,
        back=back,
    )
