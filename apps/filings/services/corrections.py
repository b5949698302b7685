"""Rescinding or correcting an order, and with it the approval of its filing."""

from dataclasses import replace
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from apps.core.codec import to_json
from apps.core.errors import RefusedError
from apps.core.history.saves import as_step
from apps.deferrals.models import Billed
from apps.deferrals.services import ledger
from apps.filings.models import Filing
from apps.filings.outlook import of_order
from apps.filings.services import review
from apps.filings.services.approval import follow_order
from apps.filings.services.consents import cannot_consent
from apps.filings.services.settings import save_filing
from apps.ratemaking.cases.filing_problems import order_problems
from apps.ratemaking.ledgers.effects import Effects
from apps.ratemaking.ledgers.rescinding import counts_on
from apps.ratemaking.records import tariff
from apps.ratemaking.records.names import Names
from apps.ratemaking.tariff.faults import band_fault
from apps.tariffs.models import Correction, Order
from apps.tariffs.selectors import tariff_data
from apps.tariffs.services import check_order, new_edition, save_orders


@transaction.atomic
def ask(
    *,
    order: Order,
    reason: str,
    replacement: tariff.Order | None,
    user: User,
    was_billed: bool | None = None,
    billed_until: date | None = None,
) -> Correction:
    """`replacement` is the order as it should have been recorded. With none, it is rescinded.

    `was_billed` says whether bills used the order as it is, until `billed_until` or the consent.
    """
    order.lock()
    if not order.sealed or not order.is_current:
        raise RefusedError(f"This version of {order} is not in force.")
    if order.corrections.filter(outcome="").exists():
        raise RefusedError(f"A correction of {order} is already waiting for consent.")
    if not reason.strip():
        raise RefusedError("Give the reason. It is published with the correction.")
    if was_billed is None:
        was_billed = not replacement or bool(billed_until)
    if billed_until and not (was_billed and billed_until >= order.to_record().implemented_on):
        raise RefusedError(
            "Give a last bill’s date only if bills used the rates, and none before they began to."
        )
    if (
        was_billed
        and replacement
        and replacement.implemented_on != order.to_record().implemented_on
    ):
        raise RefusedError(
            "The implementation date is the day on which bills first used the rates. If they "
            "followed the order as it is recorded, that date is right."
        )
    replacement, _ = _checked(order, replacement)
    asked_for = replacement and to_json(replacement)
    return order.corrections.create(
        reason=reason.strip(),
        rescinds=not replacement,
        asked_for=asked_for,
        asked_by=user,
        was_billed=was_billed,
        billed_until=billed_until,
    )


def _checked(
    order: Order, asked: tariff.Order | None
) -> tuple[tariff.Order | None, Effects | None]:
    """The order as it would stand, with all that follows from the change."""
    if asked and asked.implemented_on < asked.effective:
        raise RefusedError("Rates cannot be implemented before their effective date.")
    outlook = of_order(order.area, order.docket, asked)
    if outlook.order:
        _check(order, outlook.order)
    elif reason := counts_on(outlook.before, order.docket):
        raise RefusedError(reason)
    return outlook.order, outlook.effects


def _check(order: Order, replacement: tariff.Order) -> None:
    data = tariff_data(order.area)
    if replacement == order.to_record():
        raise RefusedError("Nothing differs from the order as it is recorded.")
    filing = Filing.objects.filter(order=order).first()
    # A rate order is filed after its decision, so it is the application that came first.
    applied = filing and filing.revisions.filter(decision=None).order_by("number").last()
    earliest = filing and (applied.filed if applied else filing.applied)
    if earliest and replacement.decided_on < earliest:
        raise RefusedError(f"The decision cannot come before {earliest}, when it was applied for.")
    for charge in replacement.charges:
        if charge.until and charge.until < replacement.start_of(charge):
            raise RefusedError(f"{charge.path} would end before it starts.")
        if fault := band_fault(charge):
            raise RefusedError(f"{charge.path}: {fault}")
    for problem in order_problems(Names(data), replacement, replacement.ref):
        raise RefusedError(problem.message)
    check_order(data, replacement, reissued=True)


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
    replacement, effects = _checked(order, replacement)
    if effects:
        ledger.store_effects(area=area, effects=effects)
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


@as_step()
def _back_before_the_regulator(filing: Filing) -> None:
    filed = filing.revisions.all()[0].run.case.filing
    finalizes = filing.to_record().finalizes
    save_filing(area=filing.area, record=replace(filed, finalizes=finalizes))
