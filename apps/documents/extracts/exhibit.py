"""The exhibit of bill impacts. It is made from totals alone, and only those of large classes."""

from collections.abc import Sequence
from typing import Any

from django.template.loader import render_to_string

from apps.documents.extracts.rebill import BANDS, aggregate_tables, published
from apps.documents.parts.blocks import Block, Paragraph, Picture, TableBlock
from apps.documents.parts.charts import COLOURS, Chart
from apps.documents.parts.pdf import to_pdf
from apps.ratemaking.cases.rebilling import RateChange
from apps.ratemaking.dates import long_date
from apps.usage.records import LEAST_PUBLISHED
from apps.usage.report import Impacts, Report

TITLE = "Bill impacts across all customers"


def impact_chart(classes: Sequence[Impacts], change: RateChange) -> Chart | None:
    """The largest classes, each as shares of its own customers."""
    shown = sorted((c for c in classes if any(c.bands)), key=lambda c: -c.customers)[: len(COLOURS)]

    def plot(axes: Any) -> None:
        width = 0.8 / len(shown)
        for at, each in enumerate(shown):
            places = [band + (at - (len(shown) - 1) / 2) * width for band in range(len(BANDS))]
            shares = [100 * count / sum(each.bands) for count in each.bands]
            axes.bar(places, shares, width, label=change.names[each.rate_class], color=COLOURS[at])
        axes.set_xticks(range(len(BANDS)), BANDS)
        axes.set_ylabel("Share of the class (%)")
        axes.grid(axis="y")
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))

    description = "Customers by the change in their bills. A table holds the same figures."
    return Chart(description, plot, (8.5, 2.4)) if shown else None


def exhibit_pdf(report: Report, change: RateChange) -> bytes | None:
    """None if no class is large enough to publish."""
    if not (shown := published(report)):
        return None
    text = (
        f"Every bill from {report.period} is priced twice, to the cent: at the rates in force on "
        f"{long_date(change.before.on)}, and at those proposed for {long_date(change.after.on)}."
    )
    if note := change.other_orders_note([each.rate_class for each in shown]):
        text += f" {note}"
    if len(shown) < len(report.classes):
        text += (
            f" A class of fewer than {LEAST_PUBLISHED} customers is left out, so that no "
            "customer's bills can be worked out."
        )
    if report.errors:
        text += " Some rows of the usage could not be priced, and are not counted."
    blocks: list[Block] = [Paragraph(text)]
    if chart := impact_chart(shown, change):
        blocks.append(Picture(chart))
    tables = aggregate_tables(report, change.names, is_public=True)
    blocks += [TableBlock(table, table.title) for table in tables]
    chapter = {"title": TITLE, "blocks": blocks}
    return to_pdf(render_to_string("documents/appendix.html", {"chapter": chapter}))
