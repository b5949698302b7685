"""What a row says of its contract, as far as its own class has such a thing."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from apps.ratemaking.billing.contract import OVERRUN
from apps.ratemaking.records.area import AreaData
from apps.usage.records import Terms


class ClassTerms:
    """An extract has the same columns for every class, so most of them mean nothing for most."""

    def __init__(self, data: AreaData, code: str) -> None:
        charges = [charge for charge in data.charges if charge.rate_class == code]
        options = [
            pair for each in data.classes if each.code == code for pair in each.options.items()
        ]
        options += [pair for charge in charges for pair in charge.conditions.items()]
        self._spelt = {(key, value.casefold()): value for key, value in options}
        codes = {charge.code for charge in charges}
        self._names = {"option": {key for key, _ in options}, "rate": codes, "share": codes}
        # A zero says something only where the class has a charge on that demand or overrun.
        self._telling = {charge.basis for charge in charges} & {"demand", *OVERRUN}

    def terms(self, given: Mapping[str, Any], sizes: Mapping[str, Fraction]) -> Terms:
        """`sizes` has the unit of each contract quantity, or 0 for one that is zero."""
        named: dict[str, list[tuple[str, Any]]] = {field: [] for field in self._names}
        for role in sorted(given):
            field, _, name = role.partition(":")
            if name in self._names.get(field, ()):
                named[field].append((name, given[role]))
        return Terms(
            tuple((key, self._spelt.get((key, v.casefold()), v)) for key, v in named["option"]),
            tuple((b, each) for b, each in sizes.items() if not each and b in self._telling),
            tuple(named["rate"]),
            tuple(named["share"]),
            tuple((basis, each) for basis, each in sizes.items() if each),
        )
