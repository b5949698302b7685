"""A comparison's billing determinants, where they are not the filing's."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from apps.ratemaking.graph.display import listed
from apps.ratemaking.methods.bill_comparisons.inputs import BillComparison
from apps.ratemaking.records.quantities import QUANTITIES
from apps.ratemaking.tariff.determinants import Usage
from apps.ratemaking.tariff.splits import agree
from apps.ratemaking.workings import Workings

# What a typical bill is worked from. It takes all its gas as system gas.
_BILLED = {"customer_months", *QUANTITIES} - {"customers", "months", "system_volume"}


def check_set(w: Workings, bill: BillComparison, sets: Mapping[str, Sequence[Usage]]) -> None:
    """Typical bills must be of the same customers and gas that the rates were set for."""
    own = w.filing.determinants
    if not own or bill.determinants in ("", own):
        return
    differing = [
        each.short_name
        for each in w.data.classes
        if _differ(
            [usage for usage in sets[bill.determinants] if usage.rate_class == each.code],
            [usage for usage in sets[own] if usage.rate_class == each.code],
        )
    ]
    if differing:
        message = (
            f"The bill comparison {bill.name} uses the determinants {bill.determinants}, whose "
            f"quantities for {listed(differing)} differ from those in the filing’s, {own}. Use "
            "one set for both."
        )
        w.error("disagree", message, w.filing.ref("bills", bill.name).at("determinants"))


def _differ(compared: Sequence[Usage], filed: Sequence[Usage]) -> bool:
    """Rows of one customer each are examples, and a segment of their own may be a few of many."""
    if not filed or all(usage.get("customers").number <= 1 for usage in compared):
        return False
    segments = {usage.segment for usage in compared}
    if segments <= {usage.segment for usage in filed}:
        filed = [usage for usage in filed if usage.segment in segments]
    elif "" not in segments and 2 * _customer_months(compared) < _customer_months(filed):
        return False
    names = Counter(name for rows in (compared, filed) for name in _names(rows))
    return not all(
        agree(
            sum((usage.get(name).number for usage in filed), Decimal(0)),
            [usage.get(name).number for usage in compared],
        )
        for name, count in names.items()
        if count == 2
    )


def _customer_months(rows: Iterable[Usage]) -> Decimal:
    return sum((usage.get("customer_months").number for usage in rows), Decimal(0))


def _names(rows: Iterable[Usage]) -> set[str]:
    return {name for usage in rows for name in usage.quantities if name in _BILLED}
