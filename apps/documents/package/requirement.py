"""A rate case on one page: rate base, capital, the requirement, and each class's part of it."""

from collections.abc import Iterator
from dataclasses import replace

from apps.documents.parts.blocks import Block, Heading, Logo, Paragraph, TableBlock, blocks_html
from apps.documents.parts.tables import draw
from apps.documents.subject import Subject
from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import DASH
from apps.ratemaking.methods import wordings_of
from apps.ratemaking.result import Cell, Role, Schedule
from apps.ratemaking.tariff.placeholders import filing_names, fill

MAX_LINES = 31  # of tables, that fit on the page with a logo
_LETTERS = 24  # of a class's name, on a line
_ROLES: tuple[Role, ...] = "rate_base", "capital", "requirement"


def requirement_html(subject: Subject) -> str:
    return blocks_html("documents/requirement.html", subject, list(_blocks(subject)))


def _blocks(subject: Subject) -> Iterator[Block]:
    data, filing, result = subject.case.data, subject.case.filing, subject.result
    if logo := subject.logo():
        yield Logo(logo, data.area.utility)
    yield Heading("Revenue requirement summary", "title")
    yield Paragraph(f"{filing.docket}: {filing.title}, effective {long_date(filing.effective)}.")
    wording = next(each for each in wordings_of(data, result) if each.section == "requirement")
    text, _ = fill(" ".join(wording.summary()), result.figures, filing_names(data.area, filing))
    yield Paragraph(text)

    found = {each.role: each for each in result.schedules}
    tables, notes = [found[role] for role in _ROLES], list(found["requirement"].notes)
    if targets := found.get("targets"):
        lines = sum(len(each.rows) for each in tables)
        lines += sum(1 + len(row.cells[0].text) // _LETTERS for row in targets.rows)
        if lines <= MAX_LINES:
            tables.append(_with_ratios(targets, found.get("ratios")))
        else:
            notes.append("The application’s exhibit on cost allocation has each class’s target.")
    yield from (TableBlock(draw(replace(t, notes=()), result), t.title) for t in tables)
    yield Paragraph(" ".join(notes), "note")


def _with_ratios(targets: Schedule, ratios: Schedule | None) -> Schedule:
    if ratios is None:
        return targets
    at = ratios.columns.index("Proposed")
    proposed = {row.cells[0]: row.cells[at] for row in ratios.rows}
    rows = (
        replace(row, cells=(*row.cells, proposed.get(row.cells[0], Cell(DASH))))
        for row in targets.rows
    )
    return replace(targets, columns=(*targets.columns, "Revenue to cost"), rows=tuple(rows))
