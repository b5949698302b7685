"""A code in another letter case is that code, unless two codes differ only so."""

from collections.abc import Collection, Iterable
from typing import Any

from apps.folders.keys import AreaFile


def spelt(name: str, known: Collection[str]) -> str:
    if name in known:
        return name
    alike = {each for each in known if each.casefold() == name.casefold()}
    return alike.pop() if len(alike) == 1 else name


class Codes:
    """Those that an area's settings define, by the columns that name them."""

    def __init__(self, spec: AreaFile, dockets: Iterable[str]) -> None:
        classes = {each.code for each in spec.classes}
        seasons = [
            *(each.seasons for each in spec.classes),
            *(own for order in spec.orders for own in order.seasons.values()),
        ]
        self._known = {
            "rate_class": classes,
            "classes": classes,
            "account": {each.code for each in spec.accounts},
            "order": {*(each.docket for each in spec.orders), *dockets},
            "season": {season.code for own in seasons for season in own},
        }

    def respelt(self, values: dict[str, Any]) -> dict[str, Any]:
        own: dict[str, Any] = {}
        for key in values.keys() & self._known.keys():
            value, known = values[key], self._known[key]
            is_one = isinstance(value, str)
            own[key] = spelt(value, known) if is_one else tuple(spelt(v, known) for v in value)
        return values | own
