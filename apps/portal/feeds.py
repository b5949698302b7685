"""The Atom feed: an entry for each event, which also says where its docket stands now."""

from dataclasses import dataclass
from datetime import datetime
from html import escape
from urllib.parse import quote

from django.contrib.syndication.views import Feed
from django.urls import reverse, reverse_lazy
from django.utils.feedgenerator import Atom1Feed

from apps.filings.events import Event, latest_events
from apps.filings.public import public_filings
from apps.filings.public_standing import PublicStanding, standing_of
from apps.portal.standing import when_rates_start, where_it_stands

LENGTH = 50


@dataclass(frozen=True, slots=True)
class Entry:
    event: Event
    standing: PublicStanding | None  # None for an order that no filing led to


class FilingsFeed(Feed):  # type: ignore[type-arg]
    feed_type = Atom1Feed
    title = "Rate filings"
    link = reverse_lazy("portal:home")

    def items(self) -> list[Entry]:
        events = latest_events(LENGTH)
        filings = public_filings().prefetch_related(None)
        standings = {
            (each.area_id, each.docket): standing_of(each)
            for each in filings.filter(docket__in={event.docket for event in events})
        }
        return [Entry(event, standings.get((event.area.pk, event.docket))) for event in events]

    def item_title(self, item: Entry) -> str:
        event, named = item.event, item.event.revision or item.standing
        title = named.title if named else f"Rates in {event.area.name}"
        return f"{event.docket} {event.what}: {title}"

    def item_description(self, item: Entry) -> str:
        event, standing = item.event, item.standing
        now = standing and f"{where_it_stands(standing)} {when_rates_start(standing)}".strip()
        paragraphs = event.reason, now and f"Where it stands now: {now}", event.area.disclaimer
        # Readers take a summary as HTML.
        return "".join(f"<p>{escape(each)}</p>" for each in paragraphs if each)

    def item_link(self, item: Entry) -> str:
        """It is the entry's id too, and a reader shows each id once."""
        event = item.event
        if event.revision:
            return reverse("portal:revision", args=[event.docket, event.revision.number])
        if item.standing:
            page, name = reverse("portal:filing", args=[event.docket]), event.name
        else:
            page = reverse("portal:rates", args=[event.area.code])
            name = f"{event.docket}-{event.name}"
        return f"{page}#{quote(name)}" if name else page

    def item_author_name(self, item: Entry) -> str:
        return item.event.area.utility

    def item_updateddate(self, item: Entry) -> datetime:
        return item.event.when
