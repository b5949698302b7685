"""Review: a second person accepts the results, with a reason for each warning."""

from collections.abc import Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from apps.core.errors import RefusedError
from apps.core.history.changes import histories_under
from apps.core.history.saves import STEP
from apps.core.models import Preferences, Record
from apps.filings.models import Filing, Review
from apps.filings.models.filing import OPEN
from apps.filings.selectors import Standing
from apps.filings.services.runs import locked_draft, request_recompute


def ready(filing: Filing, seen: str) -> Standing:
    """`seen` is the fingerprint of the results that the user was looking at."""
    standing = Standing(locked_draft(filing.pk))
    if standing.obstacle:
        raise RefusedError(standing.obstacle)
    if standing.run is None or standing.run.fingerprint != seen:
        raise RefusedError("The results have changed since you opened them. Look at them again.")
    return standing


@transaction.atomic
def submit(*, filing: Filing, seen: str, user: User) -> Review:
    standing = ready(filing, seen)
    if standing.review:
        return standing.review
    standing.filing.move_to("review")
    return standing.filing.reviews.create(fingerprint=seen, submitted_by=user)


def cannot_review(standing: Standing, user: User) -> str:
    """A preparer is whoever submitted the filing, or since it was filed edited it or a scenario."""
    if Preferences.current().self_review:
        return ""
    if standing.review is None:
        return "Its preparer has not submitted it for review."
    filing, last = standing.filing, standing.filing.revisions.first()
    histories = histories_under(
        Filing, Filing.history.filter(Q(id=filing.pk) | Q(scenario_of_id=filing.pk))
    )
    edits = [each.exclude(history_change_reason=STEP) for each in histories]
    since = {"history_date__gt": last.created_at} if last else {}
    if user == standing.review.submitted_by or any(
        each.filter(history_user=user, **since).exists() for each in edits
    ):
        return "You prepared this filing, so someone else has to review it."
    return ""


@transaction.atomic
def finish(
    *,
    filing: Filing,
    seen: str,
    user: User,
    accept: bool,
    comment: str = "",
    reasons: Sequence[str] = (),
) -> None:
    """`reasons` has one for each warning, in order."""
    standing = ready(filing, seen)
    if refusal := cannot_review(standing, user):
        raise RefusedError(refusal)
    review = submit(filing=filing, seen=seen, user=user)
    if review.outcome:
        raise RefusedError(f"{review.reviewer} has already reviewed these results.")
    warnings = standing.run.result.warnings if standing.run else []
    if accept and (len(reasons) != len(warnings) or not all(reasons)):
        raise RefusedError("Give a reason for each warning.")
    if not accept and not comment:
        raise RefusedError("Say what the preparer should change.")
    review.outcome = "accepted" if accept else "returned"
    review.reviewer, review.finished_at, review.comment = user, timezone.now(), comment
    review.reasons = [
        [each.message, reason] for each, reason in zip(warnings, reasons, strict=False)
    ]
    review.save()
    if not accept:
        Filing.objects.get(pk=filing.pk).move_to("draft")


def reopen(filing: Filing) -> None:
    filing.reviews.filter(outcome="").update(outcome="reopened", finished_at=timezone.now())
    filing.move_to("draft")


@transaction.atomic
def follow_change(*, record: Record, user: Any, **kwargs: Any) -> None:
    """Recompute each open filing that an edit has made stale, and reopen it if it was in review."""
    record.lock()
    touched: Record | None = record
    while touched and not isinstance(touched, Filing):
        touched = touched.parent
    for filing in Filing.objects.filter(area=record.root.pk, status__in=OPEN):
        standing = Standing(filing)
        # With no results to go by, an edit to a shared input may be what a failed try lacked.
        is_stale = standing.is_stale if standing.run else filing == touched or bool(standing.jobs)
        Filing.objects.filter(pk=filing.pk).update(is_stale=is_stale)
        if is_stale:
            if filing.status == "review":
                reopen(filing)
            request_recompute(filing=filing, user=user)
