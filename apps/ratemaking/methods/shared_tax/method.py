"""Tax in the base year and in the current one, and the part of the change that is shared."""

from collections.abc import Iterator

from apps.ratemaking.graph.display import brief, listed
from apps.ratemaking.graph.figures import Value, greatest, least, total
from apps.ratemaking.methods.protocol import Amount, Method, Worksheet, Yearly
from apps.ratemaking.methods.shared_tax.inputs import SharedTax, TaxYear, tax_brackets
from apps.ratemaking.methods.shared_tax.wording import TaxWording
from apps.ratemaking.problems import Problem, refusal
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.workings import Workings, row


class SharedTaxMethod(Method[SharedTax]):
    name, record, wording = "shared_tax", SharedTax, TaxWording

    def problems(self, names: Names) -> Iterator[Problem]:
        yield from located(self.ref, self.settings.faults())
        for year in ("base", "current"):
            brackets = getattr(self.settings, year).provincial
            yield from located(self.ref.inside(year), tax_brackets(brackets))

    def calculate(self, w: Workings, sheet: Worksheet) -> None:
        shared = _share_tax(w, self.settings)
        sheet.offered["shared_tax"] = Amount(shared, "customers' share of the change in tax")

    def yearly(self) -> Iterator[Yearly]:
        year = self.settings.current
        rates = (
            f"{each.normalize():f}%" for each in (year.federal, *(b.rate for b in year.provincial))
        )
        yield Yearly(self.ref.inside("current"), "The current year’s tax", listed(rates))

    def following(self, data: AreaData, months: int, notes: list[str]) -> SharedTax:
        return self.settings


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

    labels = "Federal tax", "Provincial tax", "Tax", "Grossed-up tax"
    w.show(
        "incentive",
        "Shared tax changes ($)",
        ("", "Base year", "Current year"),
        [
            row("Taxable income", income, income),
            *(row(*cells) for cells in zip(labels, base, current, strict=True)),
            row("Change", "", change, style="subtotal"),
            row("Customers' share", "", share),
            row("Shared tax amount", "", shared, style="total"),
        ],
        ["A positive amount is recovered from customers; one in parentheses is refunded."],
    )
    return shared


def _year(w: Workings, year: str, rates: TaxYear, income: Value) -> tuple[Value, ...]:
    key, name, ref = f"tax/{year}", f"{year.capitalize()} year", w.filing.ref("shared_tax", year)
    federal_rate = w.given(f"{key}/federal", rates.federal, f"{name}: federal rate", "%", ref)
    federal = w.name(f"{key}/federal", income * federal_rate / 100, f"{name}: federal tax")

    brackets = []
    lower = None
    for number, bracket in enumerate(rates.provincial, 1):
        label = f"{name}: provincial bracket {number}"
        rate = w.given(f"{key}/{number}/rate", bracket.rate, f"{label}, rate", "%", ref)
        upper = None
        if bracket.up_to is not None:
            upper = w.given(f"{key}/{number}/up_to", bracket.up_to, f"{label}, limit", "$", ref)
        reached = least(income, upper) if upper else income
        brackets.append((greatest(reached - lower, 0) if lower else reached) * rate / 100)
        lower = upper
    provincial = w.name(f"{key}/provincial", total(brackets), f"{name}: provincial tax")

    tax = w.name(f"{key}/payable", federal + provincial, f"{name}: tax")
    if tax.number >= income.number:
        percent = brief(tax.number * 100 / income.number)
        raise refusal(ref, f"{name} tax is {percent}% of income, so it cannot be grossed up.")
    grossed_up = w.name(key, tax / (1 - tax / income), f"{name}: grossed-up tax")
    return federal, provincial, tax, grossed_up
