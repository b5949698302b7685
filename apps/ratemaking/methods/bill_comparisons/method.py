"""The bill comparisons' part in a filing."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from apps.ratemaking.dates import months_after
from apps.ratemaking.methods.bill_comparisons.comparison import compare_bills
from apps.ratemaking.methods.bill_comparisons.inputs import BillComparison, subtotal_name
from apps.ratemaking.methods.bill_comparisons.notice import notice_impact
from apps.ratemaking.methods.bill_comparisons.schedules import show_comparison
from apps.ratemaking.methods.bill_comparisons.wording import BillWording
from apps.ratemaking.methods.protocol import Method, Turn, Worksheet, Yearly
from apps.ratemaking.problems import Problem
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.tariff.fold import Tariff
from apps.ratemaking.tariff.side_by_side import compare_rates
from apps.ratemaking.workings import Workings

_NAMES = {"determinants": "determinant set", "profile": "profile", "before_order": "proposed order"}


class BillComparisonMethod(Method[tuple[BillComparison, ...]]):
    name, record, wording = "bills", BillComparison, BillWording

    def tidied(self, rank: Callable[[str], int]) -> tuple[BillComparison, ...]:
        """One that names no customers takes them from the filing's determinants."""
        own = self.filing.determinants
        return tuple(
            b if b.profile else replace(b, determinants=b.determinants or own)
            for b in self.settings
        )

    def problems(self, names: Names) -> Iterator[Problem]:
        for bill in self.settings:
            ref = self.ref.inside(bill.name)
            yield from located(ref, bill.faults())
            for field, kind in _NAMES.items():
                yield from names.check(kind, getattr(bill, field), ref.at(field))
            for name in bill.subtotals:
                yield from (Problem(ref.at("subtotals"), text) for _, text in subtotal_name(name))

    def uses(self) -> Iterator[tuple[str, str]]:
        return ((kind, getattr(b, field)) for b in self.settings for field, kind in _NAMES.items())

    def labels(self) -> Iterator[tuple[str, str]]:
        for bill in self.settings:
            yield "comparison", bill.name
            yield from (("subtotal", name) for name in bill.subtotals)

    def compare(self, w: Workings, sheet: Worksheet, proposed: Tariff) -> None:
        comparisons = [compare_bills(w, bill, sheet, proposed) for bill in self.settings]
        for comparison in comparisons:
            show_comparison(w, comparison)
        applied_for = {each.settings.before_order: each.before for each in comparisons}
        for docket in filter(None, applied_for):
            compare_rates(w, docket, applied_for[docket], proposed, sheet.prices)
        sheet.impact = notice_impact(w, comparisons, sheet, proposed)

    def yearly(self, data: AreaData) -> Iterator[Yearly]:
        """Only once the filing's own determinants have moved on."""
        for bill in self.settings:
            if bill.determinants and self.filing.determinants not in ("", bill.determinants):
                label = f"The set of determinants in the bill comparison {bill.name}"
                yield Yearly(
                    self.ref.inside(bill.name).at("determinants"), label, bill.determinants
                )

    def following(self, turn: Turn, data: AreaData, notes: list[str]) -> tuple[BillComparison, ...]:
        return tuple(
            replace(
                bill,
                months=tuple((month + turn.months - 1) % 12 + 1 for month in bill.months),
                before_date=bill.before_date and months_after(bill.before_date, turn.months),
                before_order="",
            )
            for bill in self.settings
        )
