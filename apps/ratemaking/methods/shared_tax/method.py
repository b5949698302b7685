"""Tax in the base year and in the current one, and the part of the change that is shared."""

from collections.abc import Iterator

from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import Value
from apps.ratemaking.income_tax import Tax, tax_on
from apps.ratemaking.methods.protocol import Amount, Method, Turn, Worksheet, Yearly
from apps.ratemaking.methods.shared_tax.inputs import SharedTax
from apps.ratemaking.methods.shared_tax.wording import TaxWording
from apps.ratemaking.problems import Problem
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.records.tax import TaxYear, tax_brackets
from apps.ratemaking.result import Row
from apps.ratemaking.schedules import row
from apps.ratemaking.workings import Workings


class SharedTaxMethod(Method[SharedTax]):
    name, record, wording = "shared_tax", SharedTax, TaxWording

    def problems(self, names: Names) -> Iterator[Problem]:
        yield from located(self.ref, self.settings.faults())
        for year in ("base", "current"):
            brackets = getattr(self.settings, year).provincial
            yield from located(self.ref.inside(year), tax_brackets(brackets))

    def uses(self) -> Iterator[tuple[str, str]]:
        yield "claim", self.name

    def calculate(self, w: Workings, sheet: Worksheet) -> None:
        shared = _share_tax(w, self.settings)
        sheet.offered["shared_tax"] = Amount(shared, "customers' share of the change in tax")

    def yearly(self, data: AreaData) -> Iterator[Yearly]:
        year = self.settings.current
        rates = (
            f"{each.normalize():f}%" for each in (year.federal, *(b.rate for b in year.provincial))
        )
        yield Yearly(self.ref.inside("current"), "The current year’s tax", listed(rates))

    def following(self, turn: Turn, data: AreaData, notes: list[str]) -> SharedTax:
        return self.settings

    def turned(self, turn: Turn, data: AreaData, notes: list[str]) -> None:
        """A rate case puts the whole of the tax into rates again."""


def _share_tax(w: Workings, settings: SharedTax) -> Value:
    """Customers bear `share` % of the change in grossed-up tax."""
    ref = w.filing.ref("shared_tax")
    income = w.given(
        "taxable_income", settings.taxable_income, "Taxable income", "$", ref.at("taxable_income")
    )
    base = _year(w, "base", settings.base, income)
    current = _year(w, "current", settings.current, income)
    change = w.name("tax/change", current[-1] - base[-1], "Change in grossed-up tax")
    share = w.given("tax_share", settings.share, "Customers' share", "%", ref.at("share"))
    shared = w.name("tax/shared", change * share / 100, "Shared tax amount")

    federal, provincial = (
        row("Federal tax", base[0], current[0]),
        row("Provincial tax", base[1], current[1]),
    )
    columns = "Base year", "Current year"
    w.show(
        "incentive",
        "Tax rates",
        ("Year", "Tax", "On income up to ($)", "Rate"),
        [each for year in ("base", "current") for each in _rate_rows(w, settings, year)],
        optional=["On income up to ($)"],
        topic="tax",
    )
    w.show(
        "incentive",
        "Shared tax changes ($)",
        ("", *columns),
        [
            *(row("Taxable income", income, income), federal, provincial),
            row("Tax", base[2], current[2], style="subtotal", of=[federal, provincial]),
            row("Grossed-up tax", base[3], current[3]),
            row("Increase over the base year", "", change, style="subtotal"),
            row("Customers' share", "", share),
            row("Shared tax amount", "", shared, style="total"),
        ],
        [
            "Tax is grossed up by dividing it by one less its share of the taxable income.",
            "A positive amount is recovered from customers; one in parentheses is refunded.",
        ],
        summed=columns,
        topic="tax",
    )
    return shared


def _rate_rows(w: Workings, settings: SharedTax, year: str) -> Iterator[Row]:
    key, name = f"input/tax/{year}", f"{year.capitalize()} year"
    yield row(name, "Federal", None, w.get(f"{key}/federal"))
    for number, _ in enumerate(getattr(settings, year).provincial, 1):
        limit, rate = (w.get(f"{key}/{number}/{part}") for part in ("up_to", "rate"))
        yield row(name, "Provincial" + ", on the income above that" * (number > 1), limit, rate)


def _year(w: Workings, year: str, rates: TaxYear, income: Value) -> Tax:
    ref = w.filing.ref("shared_tax", year)
    return tax_on(w, income, rates, f"tax/{year}", f"{year.capitalize()} year", ref)
