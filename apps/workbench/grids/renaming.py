"""A class whose code is changed in the grid is still the same class."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from apps.core.history.storing import create_all
from apps.tariffs.models import RateClass


@contextmanager
def keeping_settings(stored: Iterable[RateClass], wanted: Sequence[Any]) -> Iterator[None]:
    """While `wanted` is saved, give each class what the grid does not show: defaults and seasons.

    A new code takes them from a class that has gone: one of its name, or else the one in its place.
    """
    old = {each.code: (at, each) for at, each in enumerate(stored)}
    codes = {each.code for each in wanted}
    gone = dict(each for code, each in old.items() if code not in codes)
    was = {at: old[each.code][1] for at, each in enumerate(wanted) if each.code in old}
    named = {each.name: at for at, each in gone.items()}
    for place_of in (lambda at: named.get(wanted[at].name, -1), lambda at: at):
        for at in (each for each in range(len(wanted)) if each not in was):
            if place_of(at) in gone:
                was[at] = gone.pop(place_of(at))
    seasons = []
    for at, record in enumerate(wanted):
        record.position, record.defaults = at, was.get(at, record).defaults
        if at in was and record.code not in old:
            seasons += [(record.code, each) for each in was[at].seasons.order_by("id")]
    yield
    for code, season in seasons:
        season.pk, season.rate_class = None, wanted[0].area.classes.get(code=code)
    create_all(season for _, season in seasons)
