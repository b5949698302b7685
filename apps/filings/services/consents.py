"""An order that staff typed in goes into force only with a second person's consent."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from apps.core.errors import RefusedError
from apps.core.models import Preferences
from apps.filings.models import Revision
from apps.filings.services import review
from apps.tariffs.models import Area, ConsentRequest, Correction, Order
from apps.tariffs.services import put_in_force


@transaction.atomic
def ask(
    *,
    order: Order,
    status: str,
    user: User,
    implemented: date | None = None,
    reissued: bool = False,
) -> ConsentRequest:
    """Refused if the order could not go into force. In a one-person team it does so at once."""
    order.lock_and_reload()
    if earlier := order.consent_requests.filter(outcome="").first():
        if earlier.is_waiting:
            raise RefusedError(f"{earlier.asked_by} has already asked to put {order} in force.")
        _answer(earlier, "lapsed", None)
    asked = order.consent_requests.create(
        digest=order.current_digest(),
        status=status,
        implemented=implemented,
        reissued=reissued,
        asked_by=user,
    )
    if Preferences.current().self_review:
        consent(asked=asked, user=user)
    else:
        with transaction.atomic():  # a trial, so that the one who asks hears of any refusal
            _put_in_force(asked)
            transaction.set_rollback(True)
    return asked


def cannot_consent(asked: ConsentRequest | Correction, user: User) -> str:
    if user == asked.asked_by and not Preferences.current().self_review:
        return "You asked for this, so someone else has to consent to it."
    return ""


@transaction.atomic
def consent(*, asked: ConsentRequest, user: User) -> None:
    require_waiting(asked)
    if refusal := cannot_consent(asked, user):
        raise RefusedError(refusal)
    _put_in_force(asked)
    _answer(asked, "consented", user)
    review.follow_change(record=asked.order, user=user)


@transaction.atomic
def decline(*, asked: ConsentRequest, user: User) -> None:
    """The order stays proposed. A request that has lapsed can be declined too, to be rid of it."""
    _require_unanswered(asked)
    _answer(asked, "declined", user)


def require_waiting(asked: ConsentRequest) -> None:
    _require_unanswered(asked)
    if not asked.is_waiting:
        raise RefusedError(f"{asked.order} has changed since this was asked for. Ask again.")


def _require_unanswered(asked: ConsentRequest) -> None:
    """Takes the area's lock, so the answer holds until the transaction ends."""
    asked.order.lock_and_reload()
    asked.refresh_from_db()
    if asked.answered_by:
        raise RefusedError(f"This has already been {asked.standing.lower()}.")
    if asked.outcome:
        raise RefusedError(f"{asked.order} has changed since this was asked for.")


def _put_in_force(asked: ConsentRequest) -> None:
    put_in_force(
        order=Order.objects.get(pk=asked.order_id),
        status=asked.status,
        implemented=asked.implemented,
        reissued=asked.reissued,
    )


def _answer(asked: ConsentRequest, outcome: str, user: User | None) -> None:
    asked.outcome, asked.answered_by, asked.answered_at = outcome, user, timezone.now()
    asked.save()


@contextmanager
def nothing_unreviewed(area_code: str) -> Iterator[None]:
    """Refuse an upload that puts an order in force, or files a revision that could be approved.

    A new area is let through, since it comes with its past. Use this in a transaction.
    """
    if Preferences.current().self_review or not Area.objects.filter(code=area_code).exists():
        yield
        return
    orders = Order.objects.filter(area__code=area_code, sealed=True)
    revisions = Revision.objects.filter(filing__area__code=area_code)
    old_orders, old_revisions = (list(e.values_list("pk", flat=True)) for e in (orders, revisions))
    yield
    if revision := revisions.exclude(pk__in=old_revisions).first():
        raise RefusedError(
            f"This would file {revision.filing.docket} with no review. Upload it as a draft, then "
            "submit it for review."
        )
    if order := orders.exclude(pk__in=old_orders).first():
        raise RefusedError(
            f"This would put {order} in force with no second person. Upload an order as proposed, "
            "then ask for consent. Record a filing's approval on its own page."
        )
