"""The rate order: what was applied for, beside what was decided."""

import re
from collections.abc import Iterator

from apps.documents.pages.differences import compare, difference
from apps.documents.parts.blocks import (
    Block,
    Heading,
    Logo,
    Paragraph,
    TableBlock,
    blocks_html,
    prose,
)
from apps.documents.parts.phrases import implementation
from apps.documents.parts.tables import Table, plain_table
from apps.documents.subject import Subject
from apps.ratemaking.cases.case import Case
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import DASH
from apps.ratemaking.result import Result

_Side = tuple[Case, Result]
_COLUMNS = "Applied for", "Decided", "Change"
_PARTS = {
    "Revenue requirement": r"cost/(rate_base|return(_percent)?|income_tax|service|base|deficiency)",
    "Revenue targets": r"cost/class/[^/]+/target",
    "Rates": r"rate/.*",
    "Riders": r"rider/[^/]+/(amount|[^/]+/amount)",
    "Typical bills": r"bill/.*/total/(after|change)",
}


def side_by_side(applied: _Side, decided: _Side) -> list[Table]:
    """The inputs that changed with their reasons, then the costs, rates, riders and bills."""
    reasons = decided[0].filing.reasons
    rows = (
        (each.label, reasons.get(each.label, ""), each.first, each.second)
        for each in compare(applied, decided).inputs
    )
    tables = [plain_table("Inputs that changed", ("Input", "Reason", *_COLUMNS[:2]), rows, words=2)]
    one, other = applied[1].figures, decided[1].figures
    own = {f"rate/{c.path}" for _, result in (applied, decided) for c in result.charges}
    targets = (f"cost/class/{each.code}/target" for each in decided[0].data.classes)
    in_order = dict.fromkeys([*(key for key in targets if key in other), *other, *one])
    for title, pattern in _PARTS.items():
        keys = (key for key in in_order if re.fullmatch(pattern, key))
        lines = {key: difference(one.get(key), other.get(key)) for key in keys}
        # Another order's rate is listed only if it has moved since the application.
        shown = [
            each
            for key, each in lines.items()
            if title != "Rates" or key in own or each.first != each.second
        ]
        if shown:
            cells = (
                (
                    each.label.removesuffix(", proposed"),
                    each.first,
                    each.second,
                    each.change or DASH,
                )
                for each in shown
            )
            tables.append(plain_table(title, ("", *_COLUMNS), cells))
    return tables


def _blocks(subject: Subject, applied: Subject) -> Iterator[Block]:
    area, filing = subject.case.data.area, subject.case.filing
    assert filing.decision is not None
    if logo := subject.logo():
        yield Logo(logo, area.utility)
    yield Heading(f"Draft rate order: {filing.title}", "title")
    last = applied.case.filing.filed
    first = filing.applied or last
    dated = f" on {long_date(first)}" if first else ""
    amended = (
        f", and amended its application on {long_date(last)}" if last and last != first else ""
    )
    yield Paragraph(
        f"{area.utility} applied{dated} for new rates in {area.name}{amended}. "
        f"The {area.regulator or 'regulator'} decided {filing.docket} on "
        f"{long_date(filing.decision)}, and this order carries out that decision."
    )
    yield from prose(filing.reason)
    bills = implementation(area, filing.effective, filing.implemented_on)
    if subject.has_rates:
        yield Paragraph(
            f"The rates are effective {long_date(filing.effective)}, and apply to {bills}. The "
            "rate schedules filed with this order set them out in full."
        )
    tables = side_by_side((applied.case, applied.result), (subject.case, subject.result))
    if not tables[0].rows:
        yield Paragraph("No input differs from the application.")
    for number, table in enumerate((each for each in tables if each.rows), 1):
        yield TableBlock(table, f"Table {number}. {table.title}")


def rate_order_html(subject: Subject, applied: Subject) -> str:
    return blocks_html("documents/rate_order.html", subject, list(_blocks(subject, applied)))
