"""The Atom feed: an entry for each revision and for each approval."""

from dataclasses import dataclass
from datetime import datetime, time
from html import escape

from django.contrib.syndication.views import Feed
from django.urls import reverse, reverse_lazy
from django.utils import timezone
from django.utils.feedgenerator import Atom1Feed

from apps.filings.models import Decision, Revision
from apps.ratemaking.dates import long_date
from apps.tariffs.models import Correction

LENGTH = 50


@dataclass(frozen=True, slots=True)
class Event:
    revision: Revision
    what: str
    url: str
    when: datetime


def _anchor(what: str, when: datetime) -> str:
    """Readers show an address once, and a correction is on the same page as the approval."""
    return "" if what == "approved" else f"#{what}-{when:%Y%m%d%H%M%S}"


class FilingsFeed(Feed):  # type: ignore[type-arg]
    feed_type = Atom1Feed
    title = "Rate filings"
    link = reverse_lazy("portal:home")

    def items(self) -> list[Event]:
        revisions = Revision.objects.select_related("filing__area")
        events = [
            Event(
                each,
                "filed"
                if each.number == 1
                else (
                    f"{'rate order filed' if each.decision else 'amended'} (revision {each.number})"
                ),
                reverse("portal:revision", args=[each.filing.docket, each.number]),
                each.created_at,
            )
            for each in revisions.order_by("-id")[:LENGTH]
        ]
        decided = Decision.objects.values_list("filing__docket", "run__read_at")[:LENGTH]
        happened = [(docket, "approved", when) for docket, when in decided]
        for each in (
            Correction.objects.filter(outcome="made")
            .select_related("order")
            .order_by("-id")[:LENGTH]
        ):
            assert each.on is not None
            when = max(each.asked_at, timezone.make_aware(datetime.combine(each.on, time())))
            happened.append(
                (each.order.docket, "rescinded" if each.rescinds else "corrected", when)
            )
        own = revisions.filter(filing__docket__in=[docket for docket, _, _ in happened])
        latest = {each.filing.docket: each for each in own.order_by("number")}
        events += [
            Event(
                latest[docket],
                what,
                reverse("portal:filing", args=[docket]) + _anchor(what, when),
                when,
            )
            for docket, what, when in happened
            if docket in latest
        ]
        return sorted(events, key=lambda event: event.when, reverse=True)[:LENGTH]

    def item_title(self, item: Event) -> str:
        return f"{item.revision.filing.docket} {item.what}: {item.revision.title}"

    def item_description(self, item: Event) -> str:
        area, effective = item.revision.filing.area, long_date(item.revision.effective)
        # Readers take a summary as HTML.
        return escape(f"Rates for {area.name} from {effective}. {area.disclaimer}".strip())

    def item_link(self, item: Event) -> str:
        return item.url

    def item_author_name(self, item: Event) -> str:
        return item.revision.filing.area.utility

    def item_updateddate(self, item: Event) -> datetime:
        return item.when
