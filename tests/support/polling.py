"""A clock that a test moves, and a billing system that learns of new rates only by polling."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from django.test import Client
from django.utils import timezone

AREA = "/api/v1/areas/maple/"


class Clock:
    """Each reading is a millisecond later than the last."""

    def __init__(self, monkeypatch, start):
        self.set(start)
        monkeypatch.setattr(timezone, "now", self._read)

    def set(self, moment):
        self._now = datetime.fromisoformat(moment).astimezone(UTC)

    def advance(self, **span):
        self._now += timedelta(**span)

    def _read(self):
        self.advance(milliseconds=1)
        return self._now


def orders(since=""):
    return {
        each["docket"]: each
        for each in Client().get(f"{AREA}orders/", {"since": since}).json()["results"]
    }


def rates(days):
    """Those in force and those billed, on each day."""
    return {
        (on, billed): Client().get(f"{AREA}rates/", {"on": on, "billed": billed}).json()["charges"]
        for on in days
        for billed in ("false", "true")
    }


class BillingSystem:
    """It asks since the day of its last poll in `zone`, or with none, since the latest `changed`.

    It reads the rates again only when a poll gives it an order that differs from its copy.
    """

    def __init__(self, zone, days):
        self.zone, self.days, self.since, self.orders, self.rates = zone, days, "", {}, {}
        self.poll()

    def poll(self):
        found = orders(self.since)
        if any(self.orders.get(docket) != order for docket, order in found.items()):
            self.orders |= found
            self.rates = rates(self.days)
        if self.zone:
            self.since = timezone.localdate(timezone=ZoneInfo(self.zone))
        else:
            self.since = max(each["changed"] for each in self.orders.values())
