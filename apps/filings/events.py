"""What has happened on the public record, each thing once, and when it was recorded."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from django.db.models import Max, Min, OuterRef, Subquery

from apps.filings.models import Decision, Filing, Revision
from apps.tariffs.models import Area, Correction
from apps.tariffs.selectors import sealed_versions

MADE_FINAL, INTERIM_AGAIN = "made final", "interim again"

_Key = tuple[int, str]  # an area's id, and a docket


@dataclass(frozen=True, slots=True)
class Event:
    area: Area
    docket: str
    what: str  # in words that follow the docket, such as "made final"
    when: datetime
    name: str = ""  # tells it from the docket's other events, unless `revision` does
    revision: Revision | None = None
    reason: str = ""


def latest_events(most: int) -> list[Event]:
    """The latest first. An order that no filing led to has only its corrections."""
    dockets = "filing__area", "filing__docket"
    revisions = Revision.objects.order_by().values_list(*dockets)
    filed = {
        (area, docket): (first, last)
        for area, docket, first, last in revisions.annotate(Min("created_at"), Max("created_at"))
    }
    decisions = Decision.objects.order_by().values_list(*dockets)
    decided = {(area, docket): at for area, docket, at in decisions.annotate(Min("run__read_at"))}
    events = list(_revisions(most))
    for event in (*_changing_status(_of_orders()), *_withdrawals()):
        key = event.area.pk, event.docket
        if key in filed:
            # Loading a folder stores its orders before the revisions that led to them.
            first, last = filed[key]
            is_loaded = event.when < first
            events.append(replace(event, when=decided.get(key, last)) if is_loaded else event)
        elif event.what in ("corrected", "rescinded"):
            events.append(event)
    return sorted(events, key=lambda event: event.when)[::-1][:most]


def _revisions(most: int) -> Iterator[Event]:
    latest = Revision.objects.select_related("filing__area").order_by("-id")[:most]
    for each in reversed(list(latest)):
        what = f"{'rate order filed' if each.decision else 'amended'} (revision {each.number})"
        yield Event(
            each.filing.area,
            each.filing.docket,
            "filed" if each.number == 1 else what,
            each.created_at,
            revision=each,
            reason=each.reason,
        )


def _withdrawals() -> Iterator[Event]:
    history = Filing.history.filter(id=OuterRef("pk"), status="withdrawn").order_by("history_date")
    withdrawn = Filing.objects.filter(status="withdrawn").select_related("area")
    for each in withdrawn.annotate(when=Subquery(history.values("history_date")[:1])):
        yield Event(each.area, each.docket, "withdrawn", each.when, "withdrawn")


def _changing_status(events: Iterable[Event]) -> Iterator[Event]:
    """Leave out a finalizing, or its rescinding, while another order makes the same one final."""
    finalizers = Counter[_Key]()
    for event in sorted(events, key=lambda event: event.when):
        key = event.area.pk, event.docket
        before = finalizers[key]
        finalizers[key] += {MADE_FINAL: 1, INTERIM_AGAIN: -1}.get(event.what, 0)
        if before == finalizers[key] or not (before and finalizers[key]):
            yield event


def _of_orders() -> Iterator[Event]:
    made = Correction.objects.filter(outcome="made").defer("asked_for")
    corrections = {each.order_id: each for each in made}
    versions: dict[_Key, list[Any]] = defaultdict(list)
    rows = sealed_versions().select_related("area").prefetch_related("finalizes")
    for each in rows.order_by("version", "pk"):
        versions[each.area_id, each.docket].append(each)
    for own in versions.values():
        yield from _of_order(own, corrections)


def _of_order(versions: Iterable[Any], corrections: dict[int, Correction]) -> Iterator[Event]:
    """Its approvals and corrections in turn, and what they did to the orders that it finalizes."""
    when, is_approved = None, False
    for order in versions:
        area, docket, number = order.area, order.docket, order.version
        finalized = dict.fromkeys(each.docket for each in order.finalizes.all())
        # A folder brings all the versions at once, in no order.
        when = max(when or order.sealed_at, order.sealed_at)
        if not is_approved:
            is_first = number == 1
            what = "approved" if is_first else "approved again"
            yield Event(area, docket, what, when, "" if is_first else f"approved-{number}")
            for other in finalized:
                yield Event(area, other, MADE_FINAL, when, f"final-{docket}-{number}")
            is_approved = True
        if correction := corrections.get(order.pk):
            when = max(when, correction.answered_at or when)
            what = "rescinded" if correction.rescinds else "corrected"
            yield Event(area, docket, what, when, f"{what}-{number}", reason=correction.reason)
            if correction.rescinds:
                is_approved = False
                for other in finalized:
                    yield Event(area, other, INTERIM_AGAIN, when, f"interim-{docket}-{number}")
