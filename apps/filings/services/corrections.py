"""Rescinding or correcting an order, and with it the approval of its filing."""

from dataclasses import replace

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from apps.core.codec import to_json
from apps.core.errors import RefusedError
from apps.core.models import Preferences
from apps.deferrals.models import Billed
from apps.deferrals.services import ledger
from apps.filings.models import Filing
from apps.filings.selectors import area_data
from apps.filings.services import review
from apps.filings.services.approval import follow_order
from apps.filings.services.settings import save_filing
from apps.ratemaking.cases.filing_problems import order_problems
from apps.ratemaking.ledgers.rescinding import rescinding
from apps.ratemaking.records import tariff
from apps.ratemaking.records.names import Names
from apps.ratemaking.tariff.faults import band_fault
from apps.tariffs.models import Correction, Order
from apps.tariffs.selectors import tariff_data
from apps.tariffs.services import check_order, new_edition, save_orders


@transaction.atomic
def ask(*, order: Order, reason: str, replacement: tariff.Order | None, user: User) -> Correction:
    """`replacement` is the order as it should have been recorded. With none, it is rescinded."""
    order.lock()
    if not order.sealed or not order.is_current:
        raise RefusedError(f"This version of {order} is not in force.")
    if order.corrections.filter(outcome="").exists():
        raise RefusedError(f"A correction of {order} is already waiting for consent.")
    if not reason.strip():
        raise RefusedError("Give the reason. It is published with the correction.")
    if replacement:
        _check(order, replacement)
    asked_for = replacement and to_json(replacement)
    return order.corrections.create(
        reason=reason.strip(), rescinds=not replacement, asked_for=asked_for, asked_by=user
    )


def _check(order: Order, replacement: tariff.Order) -> None:
    data = tariff_data(order.area)
    if replacement == order.to_record():
        raise RefusedError("Nothing differs from the order as it is recorded.")
    if replacement.implemented_on < replacement.effective:
        raise RefusedError("Rates cannot be implemented before their effective date.")
    filing = Filing.objects.filter(order=order).first()
    if (
        filing
        and (earliest := filing.decision or filing.filed)
        and replacement.decided_on < earliest
    ):
        raise RefusedError(f"The decision cannot come before {earliest}.")
    for charge in replacement.charges:
        if charge.until and charge.until < replacement.start_of(charge):
            raise RefusedError(f"{charge.path} would end before it starts.")
        if fault := band_fault(charge):
            raise RefusedError(f"{charge.path}: {fault}")
    for problem in order_problems(Names(data), replacement, replacement.ref):
        raise RefusedError(problem.message)
    check_order(data, replacement, reissued=True)


def cannot_consent(correction: Correction, user: User) -> str:
    if user == correction.asked_by and not Preferences.current().self_review:
        return "You asked for this, so someone else has to consent to it."
    return ""


def _waiting(correction: Correction) -> Correction:
    correction.order.lock()
    correction.refresh_from_db()
    if correction.outcome:
        raise RefusedError(f"This has already been {correction.get_outcome_display().lower()}.")
    return correction


@transaction.atomic
def decline(*, correction: Correction, user: User) -> None:
    _answer(_waiting(correction), "declined", user)


def _answer(correction: Correction, outcome: str, user: User) -> None:
    correction.outcome, correction.answered_by, correction.on = outcome, user, timezone.localdate()
    correction.save()


@transaction.atomic
def consent(*, correction: Correction, user: User) -> None:
    order, replacement = _waiting(correction).order, correction.replacement
    if refusal := cannot_consent(correction, user):
        raise RefusedError(refusal)
    area, filing = order.area, Filing.objects.filter(order=order).first()
    if replacement:
        _check(order, replacement)
    else:
        data = area_data(area, area.filings.none())
        ledger.store_effects(area=area, effects=rescinding(data, order.docket))

    billed = Billed.objects.filter(recovery__order__area=area, recovery__order__docket=order.docket)
    correction.billed_through = max(billed.values_list("month", flat=True), default=None)
    _answer(correction, "made", user)
    new_edition(area)
    if replacement:
        save_orders(area=area, records=[replacement], is_correction=True)
    if filing and replacement:
        follow_order(filing=filing, order=replacement, user=user)
    elif filing:
        _back_before_the_regulator(filing)
    review.follow_change(record=area, user=user)


def _back_before_the_regulator(filing: Filing) -> None:
    filed = filing.revisions.all()[0].run.case.filing
    finalizes = filing.to_record().finalizes
    save_filing(area=filing.area, record=replace(filed, finalizes=finalizes))
