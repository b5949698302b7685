"""The Atom feed: an entry for each revision and for each approval."""

from dataclasses import dataclass
from datetime import datetime
from html import escape

from django.contrib.syndication.views import Feed
from django.urls import reverse, reverse_lazy
from django.utils.feedgenerator import Atom1Feed

from apps.filings.models import Decision, Revision
from apps.ratemaking.dates import long_date

LENGTH = 50


@dataclass(frozen=True, slots=True)
class Event:
    revision: Revision
    what: str
    url: str
    when: datetime


class FilingsFeed(Feed):  # type: ignore[type-arg]
    feed_type = Atom1Feed
    title = "Rate filings"
    link = reverse_lazy("portal:home")

    def items(self) -> list[Event]:
        revisions = Revision.objects.select_related("filing__area")
        events = [
            Event(
                each,
                "filed" if each.number == 1 else f"amended (revision {each.number})",
                reverse("portal:revision", args=[each.filing.docket, each.number]),
                each.created_at,
            )
            for each in revisions.order_by("-id")[:LENGTH]
        ]
        decided = dict(
            Decision.objects.order_by("-id").values_list("filing_id", "run__read_at")[:LENGTH]
        )
        latest = {
            each.filing_id: each for each in revisions.filter(filing__in=decided).order_by("number")
        }
        events += [
            Event(
                each, "approved", reverse("portal:filing", args=[each.filing.docket]), decided[pk]
            )
            for pk, each in latest.items()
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
