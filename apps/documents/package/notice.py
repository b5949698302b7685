"""The customer notice. Every amount in it, and its "increase" or "decrease", is a figure's."""

from collections.abc import Iterator
from dataclasses import replace

from apps.documents.parts import phrases
from apps.documents.parts.blocks import Block, Heading, Logo, Paragraph, TableBlock, blocks_html
from apps.documents.parts.tables import Line, Table, Text, draw
from apps.documents.subject import Subject
from apps.ratemaking.dates import last_day_of_term, long_date
from apps.ratemaking.graph.display import DASH, dollars, listed, of_gas, rate_in_words, shown_places
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.methods import wordings_of
from apps.ratemaking.result import Impact, Result
from apps.ratemaking.stops import one_stop
from apps.ratemaking.tariff.glossary import UNITS_IN_FULL

MAX_RATES = 24  # that fit on the page, where there is no typical bill


def notice_html(subject: Subject) -> str:
    return blocks_html("documents/customer_notice.html", subject, list(notice_blocks(subject)))


def notice_blocks(subject: Subject) -> Iterator[Block]:
    area, filing, impact = subject.case.data.area, subject.case.filing, subject.result.impact
    wordings = wordings_of(subject.case.data, subject.result)
    if logo := subject.logo():
        yield Logo(logo, area.utility)
    if impact and impact.direction == "new":
        yield Heading("Your natural gas bill", "title")
    elif filing.is_for_past_year:
        yield Heading("Natural gas rates for a past year", "title")
    else:
        titles = (each.notice_title for each in wordings if each.notice_title)
        change = "are changing" if _is_decided(subject) else "may change"
        yield Heading(next(titles, f"Your natural gas rates {change}"), "title")
    yield Paragraph(_news(subject))
    yield from (Paragraph(text) for each in wordings for text in each.notice())
    yield from _impact(subject, impact) if impact else _rates(subject.result)
    questions = (
        f"Questions about your bill: {area.contact}"
        if area.contact
        else "For questions, reach us as shown on your bill."
    )
    yield Heading("To learn more", "minor")
    yield Paragraph(
        f"Every class’s rates are in the rate schedules for case {filing.docket}. {questions}"
    )


def _is_decided(subject: Subject) -> bool:
    return subject.stage == "approved" or bool(subject.case.filing.decision)


def _news(subject: Subject) -> str:
    area, filing = subject.case.data.area, subject.case.filing
    regulator, first = area.regulator or "regulator", long_date(filing.effective)
    rates = f"new {'interim ' * subject.is_interim}rates for {area.name}, effective {first}"
    when = f"apply to {phrases.implementation(area, filing.effective, filing.implemented_on)}."
    if filing.is_for_past_year:
        last = long_date(last_day_of_term(filing.effective, 12))
        rates = f"{'interim ' * subject.is_interim}rates for {area.name} for the year from "
        rates += f"{first} to {last}"
        when = (
            "change none of your past bills. They would be billed only from "
            f"{long_date(filing.implemented_on)}, and only if later rates have not replaced them."
        )
    when += " Interim rates can be adjusted when they are made final." * subject.is_interim
    if subject.stage == "approved":
        return f"The {regulator} has approved {area.utility}’s {rates}. They {when}"
    if filing.decision:
        return (
            f"The {regulator} decided on {long_date(filing.decision)} to set {area.utility}’s "
            f"{rates}. Once its rate order is issued, they {when}"
        )
    return f"{area.utility} is asking the {regulator} to approve {rates}. If approved, they {when}"


def _outcome(impact: Impact, result: Result, will: str) -> str:
    change, monthly = (dollars(abs(result[key])) for key in (impact.change, impact.monthly))
    if impact.direction == "new":
        return (
            f"at these rates {will} be about {dollars(result[impact.after])} {impact.period}, or "
            f"{monthly} a month"
        )
    if impact.direction == "unchanged":
        return f"{will} stay the same"
    if impact.is_past:
        way = "higher" if impact.direction == "increase" else "lower"
        return f"for that year would have been {change} {way}, about {monthly} a month"
    return f"{will} {impact.direction} by {change} {impact.period}, about {monthly} a month"


def _impact(subject: Subject, impact: Impact) -> Iterator[Block]:
    result, unit = subject.result, subject.case.data.area.unit
    volume = of_gas(result[impact.volume], unit)
    yield Paragraph(
        f"A typical customer ({impact.customer}) uses about {volume} of gas {impact.period}. That "
        f"customer’s bill {_outcome(impact, result, 'will' if _is_decided(subject) else 'would')}.",
        "lead",
    )
    span = "for a year" if impact.months == 12 else impact.period
    yield Heading(f"A typical bill {span}, line by line", "minor")
    yield TableBlock(_explained(impact, result))
    notes = [f"Gas is measured in {UNITS_IN_FULL[unit]}."]
    if impact.direction != "new":
        notes += [f"“Before” is at {impact.compared_with}.", "Amounts in parentheses are savings."]
    if impact.is_past:
        first = long_date(subject.case.filing.effective)
        notes.append(
            f"Charges that other orders set, such as for gas, are as on {first} in both columns, "
            "without their later changes."
        )
    else:
        notes.append("This example uses the same rates throughout; real ones can change or end.")
    notes += [f"Not counted: {listed(impact.excluded)}."] if impact.excluded else []
    notes.append("Any sales tax is extra, and lines may miss their total by a cent or two.")
    notes.append("Your own bill depends on your rate class and how much gas you use.")
    yield Paragraph(" ".join(notes), "note")


def _explained(impact: Impact, result: Result) -> Table:
    """Rates have their units beside them, and each line its sentence."""
    table, hints = draw(impact.table, result), map(one_stop, impact.explanations)

    def in_words(cell: Text) -> Text:
        figure = result.figures.get(cell.figure)
        if figure is None or figure.unit == "$":
            return cell
        return Text(rate_in_words(rounded(figure.number, shown_places(figure)), figure.unit), True)

    rows = (
        Line((label, *map(in_words, rest)), row.style, next(hints, ""))
        for row in table.rows
        for label, *rest in [row.cells]
    )
    names = {"Rate after": "Rate", "After ($)": "Amount ($)"} if impact.direction == "new" else {}
    columns = tuple(replace(each, text=names.get(each.text, each.text)) for each in table.columns)
    return replace(table, columns=columns, rows=tuple(rows))


def _rates(result: Result) -> Iterator[Block]:
    """Those that change, class by class."""
    rows: list[Line] = []
    for table in (draw(s, result) for s in result.schedules if s.lists_a_class):
        at = {column.text: index for index, column in enumerate(table.columns)}
        lines = [
            (
                *cells[:2],
                cells[at["Current"]] if "Current" in at else Text(DASH, True),
                cells[at["Proposed"]],
            )
            for cells in (row.cells for row in table.rows)
        ]
        if changed := [Line(each, "") for each in lines if each[2].text != each[3].text]:
            rows += [Line((Text(table.title, False), *[Text("", True)] * 3), "heading"), *changed]
    if not rows:
        yield Paragraph("No rate changes.", "lead")
        return
    columns = tuple(
        Text(text, at > 1) for at, text in enumerate(("Charge", "Unit", "Before", "After"))
    )
    shown = rows[:MAX_RATES]
    shown = shown[:-1] if shown[-1].style == "heading" else shown
    yield Heading("The rates that change", "minor")
    yield TableBlock(Table("", columns, tuple(shown), (), False))
    if len(shown) < len(rows):
        yield Paragraph("Other rates change too. The rate schedules have them all.", "note")
