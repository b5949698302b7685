"""The book of rate schedules."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import count
from typing import Any

from django.template.loader import render_to_string

from apps.documents.parts import phrases
from apps.documents.parts.tables import MAX_PAD, decimals
from apps.documents.subject import Subject
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.tariff import ORDINARY, Charge, Season, Term
from apps.ratemaking.result import Book, Entry, Result, Sheet, SupplySheet
from apps.ratemaking.stops import one_stop
from apps.ratemaking.tariff.books import consolidated
from apps.ratemaking.tariff.fold import priced_like, statuses
from apps.ratemaking.tariff.glossary import definitions
from apps.ratemaking.tariff.naming import block_in_words, classes_named, order_name

_SECTIONS = {
    "month": "Monthly charges",
    "day": "Daily charges",
    "demand": "Demand charges",
    "delivery": "Delivery charges",
    "upstream": "Upstream charges",
    "rider": "Rate riders",
    "carbon": "Carbon charges",
    "supply": "Gas supply",
    "contract": "Other charges under contract",
    "service": "Service charges",
    "minimum": "Minimum bill",
    "percent": "Percentages of the bill",
}


@dataclass(frozen=True, slots=True)
class Rate:
    """A number with its unit, or words where there is no single number."""

    amount: str = ""
    per: str = ""
    words: str = ""
    pad: int = field(default=0, compare=False)

    def __str__(self) -> str:
        return self.words or f"{self.amount} {self.per}".strip()


@dataclass(slots=True)
class Line:
    label: str
    qualifiers: str = ""
    footnotes: list[int] = field(default_factory=list)
    rates: dict[str, Rate] = field(default_factory=dict)  # by season; "" for all of them
    cells: list[Rate | None] = field(default_factory=list)
    charges: list[Charge] = field(default_factory=list, compare=False)
    is_block: bool = False
    is_total: bool = False

    @property
    def text(self) -> str:
        notes = "".join(f" ({number})" for number in self.footnotes)
        return f"{self.label}{notes}{f' – {self.qualifiers}' if self.qualifiers else ''}"


@dataclass(slots=True)
class Page:
    title: str
    seasons: Sequence[Season] = ()
    sections: dict[str, list[Line]] = field(default_factory=dict)
    footnotes: list[str] = field(default_factory=list)
    before: list[tuple[str, str]] = field(default_factory=list)
    after: list[tuple[str, str]] = field(default_factory=list)
    definitions: list[str] = field(default_factory=list)  # the last of `after` prints them


@dataclass(frozen=True, slots=True)
class Source:
    """Where a book's words and numbers come from."""

    data: AreaData
    result: Result


def book_context(subject: Subject, book: Book) -> dict[str, Any]:
    data, filing = subject.case.data, subject.case.filing
    return {
        "effective": book.on,
        "implementation": phrases.implementation(data.area, book.on, filing.implemented_on),
        "order": filing.docket + " (interim)" * subject.is_interim,
        "is_interim": subject.is_interim,
        "pages": pages_of(Source(data, subject.result), book),
    }


def book_html(subject: Subject, book: Book, reserved: Sequence[Sequence[str]] = ()) -> str:
    """`reserved` has the titles on each page of sheets that are bound in afterwards."""
    numbers = count(1)
    context = {"reserved": [[(next(numbers), title) for title in page] for page in reserved]}
    return render_to_string(
        "documents/rate_schedules.html", subject.context() | book_context(subject, book) | context
    )


def tariff_html(data: AreaData, on: date) -> str:
    """The consolidated tariff. Empty if no rates are in force."""
    result = consolidated(data, on)
    [book] = result.books
    dockets = {entry.charge.order for sheet in book.sheets for entry in sheet.entries}
    dockets |= {term.order for sheet in book.sheets for term in sheet.terms}
    status = statuses(data.orders)
    context = {
        "area": data.area,
        "mark": "Consolidated tariff",
        "effective": book.on,
        "orders": [
            (order_name(data, order.docket), order, status[order.docket])
            for order in data.orders
            if order.docket in dockets
        ],
        "pages": pages_of(Source(data, result), book),
    }
    return render_to_string("documents/tariff.html", context) if book.sheets else ""


def pages_of(source: Source, book: Book) -> list[Page]:
    """The classes, then gas supply, then the schedules of service charges."""
    names = {
        supply: f"Schedule A{number if len(book.supply) > 1 else ''}"
        for number, supply in enumerate(book.supply, 1)
    }
    supplied = {code: name for supply, name in names.items() for code in supply.classes}
    classes: list[Page] = []
    services: list[Page] = []
    for sheet in book.sheets:
        page = _class_page(source, book, sheet, supplied.get(sheet.rate_class, ""))
        is_service = sheet.entries and all(e.charge.group == "service" for e in sheet.entries)
        (services if is_service else classes).append(page)
    seasons = {sheet.rate_class: sheet.seasons for sheet in book.sheets}
    supplies = [_supply_page(source, s, name, seasons[s.classes[0]]) for s, name in names.items()]
    return [*classes, *supplies, *services]


def _section(charge: Charge) -> str:
    if charge.is_adjustment:
        return _SECTIONS[charge.basis]
    if charge.group != "delivery":
        return _SECTIONS[charge.group]
    if charge.basis in ORDINARY:
        return _SECTIONS["delivery"]
    return _SECTIONS.get(charge.basis, _SECTIONS["contract"])


def _passages(terms: Sequence[Term], placement: str) -> list[tuple[str, str]]:
    return [(term.heading, term.text) for term in terms if term.placement == placement]


def _is_for_customers(source: Source, book: Book, sheet: Sheet) -> bool:
    """Not a named service, such as transmission, for those whom the utility brings no gas."""
    rate_class = source.data.rate_class(sheet.rate_class)
    return (
        rate_class.short_name != rate_class.name
        or not book.supply
        or "supply" in rate_class.defaults
        or any(entry.charge.group in ("supply", "service") for entry in sheet.entries)
    )


def _class_page(source: Source, book: Book, sheet: Sheet, supply_schedule: str) -> Page:
    entries = [entry for entry in sheet.entries if entry.charge.group != "supply"]
    page = Page(
        source.data.rate_class(sheet.rate_class).title,
        _columns(entries, sheet.seasons),
        before=_passages(sheet.terms, "before"),
        after=_passages(sheet.terms, "after"),
    )
    sections: dict[str, list[Line]] = {name: [] for name in _SECTIONS.values()}
    for entry in entries:
        _add(source, page, sections[_section(entry.charge)], entry)
    if supply_schedule:
        line = Line("Gas supply charge", "for gas bought from the utility")
        line.rates[""] = Rate(words=f"See {supply_schedule}")
        sections[_SECTIONS["supply"]].append(line)
    page.sections = {name: lines for name, lines in sections.items() if lines}
    late = phrases.late_payment(source.data.area)
    if entries and late and _is_for_customers(source, book, sheet):
        page.after.append(("Late payment", late))
    return defining(_with_cells(page), _abbreviations(source.data, entries))


def _supply_page(source: Source, supply: SupplySheet, name: str, seasons: Sequence[Season]) -> Page:
    classes = classes_named(source.data, supply.classes)
    page = Page(f"{name} – Gas Supply Charges", _columns(supply.entries, seasons))
    page.before = [("Who pays it", f"Customers on {classes} who buy their gas from the utility.")]
    lines: list[Line] = []
    for entry in supply.entries:
        order = source.data.order(entry.charge.order)  # one that was only applied for set nothing
        set_by = "" if order and not order.approved else entry.charge.order
        _add(source, page, lines, entry, docket=entry.charge.cites or set_by)
    if supply.total:
        charge = supply.entries[0].charge
        total = Rate(phrases.amount(source.result[supply.total], charge.unit), phrases.per(charge))
        charges = [entry.charge for entry in supply.entries]
        lines.append(
            Line("Total gas supply charge", rates={"": total}, charges=charges, is_total=True)
        )
    page.sections = {_SECTIONS["supply"]: lines}
    return defining(_with_cells(page), _abbreviations(source.data, supply.entries))


def _abbreviations(data: AreaData, entries: Sequence[Entry]) -> list[str]:
    return definitions(data, (p.charge for e in entries for p in (e, *e.includes)))


def defining(page: Page, found: list[str]) -> Page:
    """With these definitions at its end, in place of any that it has."""
    terms = page.after[:-1] if page.definitions else page.after
    last = [("Abbreviations", " ".join(found))] * bool(found)
    return replace(page, after=terms + last, definitions=found)


def _columns(entries: Sequence[Entry], seasons: Sequence[Season]) -> Sequence[Season]:
    return seasons if any(entry.charge.season for entry in entries) else ()


def _add(source: Source, page: Page, lines: list[Line], entry: Entry, docket: str = "") -> None:
    """Put a charge on its line, beside its other seasons. Blocks stand under their label."""
    charge, area = entry.charge, source.data.area
    docket = (docket or charge.cites) and order_name(source.data, docket or charge.cites)
    printed_note = charge.note if charge.group == "service" and entry.rate else ""
    notes = phrases.qualifiers(entry, area), _unbilled(source.data, charge), printed_note, docket
    qualifiers = "; ".join(filter(None, notes))
    line, start, end = Line(charge.label, qualifiers), 0, len(lines)
    if charge.block:
        headings = (n for n, each in enumerate(lines) if not each.rates and _alike(each, line))
        if (heading := next(headings, None)) is None:
            lines.append(line)
            heading = end
        start = heading + 1
        end = next((n for n in range(start, len(lines)) if not lines[n].is_block), len(lines))
        line = Line(block_in_words(entry, area), is_block=True)

    def has_room(other: Line) -> bool:
        return bool(charge.season and other.rates) and not {"", charge.season} & set(other.rates)

    beside = next((o for o in lines[start:end] if _alike(o, line) and has_room(o)), None)
    if beside is None:
        lines.insert(end, line)
    line = beside or line
    line.rates[charge.season] = _rate(source, entry)
    line.charges.append(charge)
    for part in entry.includes:
        ends = f", {text}" if (text := phrases.qualifiers(part, area)) else ""
        rate = phrases.rate_in_words(part, source.result)
        note = one_stop(f"Includes {rate}: {part.charge.label}{ends}.")
        if note not in page.footnotes:
            page.footnotes.append(note)
        line.footnotes = sorted({*line.footnotes, page.footnotes.index(note) + 1})


def _unbilled(data: AreaData, charge: Charge) -> str:
    """A rider can end before the order that sets it is first billed."""
    own = (each for each in data.filings if each.docket == charge.order)
    order = data.order(charge.order) or next(own, None)
    is_over = order and charge.until and charge.until < order.implemented_on
    return "never billed under this order" if is_over and charge.group == "rider" else ""


def _alike(one: Line, other: Line) -> bool:
    return (one.label, one.qualifiers) == (other.label, other.qualifiers)


def _rate(source: Source, entry: Entry) -> Rate:
    charge = entry.charge
    if charge.priced_as:
        return Rate(words=_priced_as(source, charge))
    if entry.rate and not (entry.floor or entry.ceiling):
        return Rate(phrases.amount(source.result[entry.rate], charge.unit), phrases.per(charge))
    return Rate(words=phrases.charge_in_words(charge))


def _priced_as(source: Source, charge: Charge) -> str:
    rate_class, _, code = charge.priced_as.partition("/")
    sheets = (sheet for book in source.result.books for sheet in book.sheets)
    others = priced_like(charge, (entry.charge for sheet in sheets for entry in sheet.entries))
    label = others[0].label if others else code
    return f"As {source.data.rate_class(rate_class).short_name}: {label}"


def _with_cells(page: Page) -> Page:
    columns = [season.code for season in page.seasons] or [""]
    lines = [line for each in page.sections.values() for line in each]
    most = max((decimals(rate.amount) for line in lines for rate in line.rates.values()), default=0)
    for line in lines:
        rates = (line.rates.get(code) or line.rates.get("") for code in columns)
        line.cells = [r and replace(r, pad=min(most - decimals(r.amount), MAX_PAD)) for r in rates]
    return page
