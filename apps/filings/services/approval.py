"""Recording the regulator's approval of a filed revision."""

from dataclasses import replace
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.saves import as_step
from apps.deferrals.services import ledger
from apps.filings.models import Decision, Filing, Run
from apps.filings.obstacles import obstacles_to
from apps.filings.selectors import area_data
from apps.filings.services import review
from apps.filings.services.lifecycle import locked_filed, store_frozen
from apps.ratemaking.cases.approval import effects_of, order_from
from apps.ratemaking.cases.case import as_approved
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import Order
from apps.tariffs.services import check_order, classes_by_code, save_orders, save_provisions


def order_for(
    filing: Filing, run: Run, data: AreaData, decided: date | None, *, interim: bool
) -> Order:
    finalizes = tuple(dict.fromkeys(order.docket for order in filing.finalizes.all()))
    approved = replace(run.case.filing, interim=interim, finalizes=finalizes)
    return order_from(run.case, run.result, data, approved, decided)


@transaction.atomic
def approve(
    *,
    filing: Filing,
    decided: date,
    interim: bool,
    user: User | None = None,
    revision: int | None = None,
    reissued: bool = False,
) -> Filing:
    """The last revision's rates become an order, and exactly its amounts move in the books.

    `reissued` says that bills sent between the implementation date and the decision are repriced.
    """
    filing, run = locked_filed(filing, "approved")
    area, data = filing.area, area_data(filing.area, filing.area.filings.none())
    if revision not in (None, run.revision.number):
        raise RefusedError(
            f"{run.revision} has been filed since you opened this page. Look at it first."
        )
    for obstacle in obstacles_to(run, data):
        raise RefusedError(f"{obstacle} Amend the filing.")
    # A rate order is filed after the decision that it carries out.
    if (earliest := filing.decision or filing.filed) and decided < earliest:
        what = "the one that the rate order follows" if filing.decision else "the filing"
        raise RefusedError(f"The decision cannot come before {what}, on {earliest}.")
    if area.orders.filter(docket=filing.docket).exists():
        raise RefusedError(f"There is already an order {filing.docket}.")

    order = order_for(filing, run, data, decided, interim=interim)
    check_order(data, order, reissued=reissued)
    save_orders(area=area, records=[order])
    ledger.store_effects(area=area, effects=effects_of(run.case.filing, run.result, data, decided))
    filing = follow_order(filing=filing, order=order, user=user)
    review.follow_change(record=area, user=user)
    return filing


@as_step()
def follow_order(*, filing: Filing, order: Order, user: User | None) -> Filing:
    """Give a filing its stored order's dates and stated charges, and issue the schedules."""
    stated = tuple(charge for charge in order.charges if charge.origin == "stated")
    if stated != filing.to_record().charges:
        save_provisions(
            owner=filing,
            record=replace(order, charges=stated),
            classes=classes_by_code(filing.area),
        )
    # A rate order's decision moves with its order's date, unless it was a separate, earlier one.
    if filing.decision and (
        filing.decision == filing.decided or filing.decision > order.decided_on
    ):
        filing.decision = order.decided_on
    filing.effective, filing.implemented, filing.decided = (
        order.effective,
        order.implemented,
        order.decided,
    )
    filing.interim, filing.order = (
        order.status == "interim",
        filing.area.orders.get(docket=order.docket),
    )
    filing.complete, filing.ends = order.complete, order.ends
    filing.move_to("approved")
    issue_final_schedules(filing=filing, user=user)
    return filing


@transaction.atomic
def issue_final_schedules(*, filing: Filing, user: User | None) -> None:
    data = area_data(filing.area, Filing.objects.filter(pk=filing.pk))
    run = store_frozen(filing, as_approved(data, filing.docket), "approved", user)
    Decision.objects.create(filing=filing, run=run)
