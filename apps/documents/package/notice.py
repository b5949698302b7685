"""The customer notice. Every amount in it, and its "increase" or "decrease", is a figure's."""

from collections.abc import Iterator

from apps.documents.parts import phrases
from apps.documents.parts.blocks import (
    Block,
    Heading,
    Logo,
    Paragraph,
    Picture,
    TableBlock,
    blocks_html,
)
from apps.documents.parts.charts import bill_chart
from apps.documents.parts.tables import draw
from apps.documents.subject import Subject
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import DASH, dollars, listed, of_gas, words
from apps.ratemaking.methods import wordings_of
from apps.ratemaking.result import Cell, Entry, Impact, Row, Schedule

# The rows that fit on one page, in the two tables together.
MAX_ROWS = 16


def notice_html(subject: Subject) -> str:
    return blocks_html("documents/customer_notice.html", subject, list(notice_blocks(subject)))


def notice_blocks(subject: Subject) -> Iterator[Block]:
    area, filing, impact = subject.case.data.area, subject.case.filing, subject.result.impact
    wordings = wordings_of(subject.case.data, subject.result)
    if logo := subject.logo():
        yield Logo(logo, area.utility)
    if impact and impact.direction == "new":
        yield Heading("Your first natural gas bill", "title")
    else:
        titles = (each.notice_title for each in wordings if each.notice_title)
        yield Heading(next(titles, "Your natural gas rates are changing"), "title")

    regulator = area.regulator or "regulator"
    rates = f"new rates for {area.name}, effective {long_date(filing.effective)}"
    bills = phrases.implementation(area, filing.effective, filing.implemented_on)
    if subject.stage == "approved":
        yield Paragraph(
            f"The {regulator} has approved {area.utility}’s {rates}. They apply to {bills}."
        )
    else:
        yield Paragraph(
            f"{area.utility} is asking the {regulator} to approve {rates}. Once approved, they "
            f"apply to {bills}."
        )
    yield from (Paragraph(text) for each in wordings for text in each.notice())
    if impact:
        yield from _impact(subject, impact)
    questions = (
        f"Questions about your bill: {area.contact}"
        if area.contact
        else "For questions, reach us as shown on your bill."
    )
    yield Heading("To learn more", "minor")
    yield Paragraph(
        f"Every class’s rates are in the rate schedules for {filing.docket}. {questions}"
    )


def _impact(subject: Subject, impact: Impact) -> Iterator[Block]:
    result, is_new = subject.result, impact.direction == "new"
    change, monthly = (dollars(abs(result[key])) for key in (impact.change, impact.monthly))
    if is_new:
        outcome = (
            f"will be about {dollars(result[impact.after])} {impact.period}, or {monthly} a month"
        )
    elif impact.direction == "unchanged":
        outcome = "will stay the same"
    else:
        outcome = f"will {impact.direction} by {change} {impact.period}, about {monthly} a month"
    volume = of_gas(result[impact.volume], subject.case.data.area.unit)
    yield Paragraph(
        f"A typical customer ({impact.customer}) uses about {volume} {impact.period}. That "
        f"customer’s bill {outcome}.",
        "lead",
    )

    span = "for a year" if impact.months == 12 else impact.period
    yield Heading(f"A typical bill {span}", "minor")
    yield TableBlock(draw(impact.table, result))
    yield Picture(bill_chart(impact, result))
    notes = (
        []
        if is_new
        else [f"Compared with {impact.compared_with}.", "Amounts in parentheses are savings."]
    )
    notes += [f"Not counted: {listed(impact.excluded)}."] if impact.excluded else []
    notes.append("Sales tax is extra, and lines may miss their total by a cent.")
    notes.append("Your own bill depends on your rate class and how much gas you use.")
    yield Paragraph(" ".join(notes), "note")

    if shown := impact.rates[: max(MAX_ROWS - len(impact.table.rows), 0)]:
        yield Heading("The rates" if is_new else "The rates that change", "minor")
        rows = tuple(_rate_row(subject, old, new, is_new=is_new) for old, new in shown)
        columns = ("Charge", "Rate") if is_new else ("Charge", "Before", "After")
        yield TableBlock(
            draw(
                Schedule(section="rates", title="", columns=columns, rows=rows),
                result,
                amounts_in_words=True,
            )
        )
        if len(shown) < len(impact.rates):
            yield Paragraph("Other rates change too. The rate schedules have them all.", "note")


def _rate_row(subject: Subject, old: Entry | None, new: Entry | None, *, is_new: bool) -> Row:
    entry = new or old
    assert entry is not None
    charge = entry.charge
    block = phrases.block_in_words(entry, subject.case.data.area) if charge.block else ""
    parts = [block[:1].lower() + block[1:], words(charge.season)]
    if new:
        parts.append(phrases.qualifiers(new))
        if charge.until and charge.until < subject.case.filing.implemented_on:
            parts.append("never billed")
    label = " – ".join(filter(None, [charge.label, "; ".join(filter(None, parts))]))
    before = phrases.rate_in_words(old, subject.result) if old else DASH
    after = phrases.rate_in_words(new, subject.result) if new else "Ends"
    return Row(tuple(map(Cell, (label, after) if is_new else (label, before, after))))
