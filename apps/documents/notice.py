"""The customer notice. Every amount in it, and its "increase" or "decrease", is a figure's."""

from dataclasses import dataclass

from django.template.loader import render_to_string

from apps.documents import phrases
from apps.documents.subject import Subject
from apps.documents.tables import draw
from apps.ratemaking.display import DASH, brief, dollars, listed, padded, words
from apps.ratemaking.result import Entry, Impact, Result


@dataclass(frozen=True, slots=True)
class RateChange:
    label: str
    qualifiers: str
    before: str
    after: str


def notice_html(subject: Subject) -> str:
    area, filing, impact = subject.case.data.area, subject.case.filing, subject.result.impact
    context: dict[str, object] = {
        "implementation": phrases.implementation(area, filing.effective, filing.implemented_on),
        "supply": _supply(subject.result) if filing.gas_supply else None,
    }
    if impact:
        context |= _impact(subject, impact)
    return render_to_string("documents/customer_notice.html", subject.context() | context)


def _supply(result: Result) -> dict[str, str]:
    change = result["supply/change"]
    return {
        "direction": "increase" if change > 0 else "decrease" if change < 0 else "",
        "change": f"${padded(abs(change), '$/m3')}",
        "total": phrases.amount(result["supply/total"], "$/m3"),
    }


def _impact(subject: Subject, impact: Impact) -> dict[str, object]:
    result = subject.result
    return {
        "impact": impact,
        "period": "a year" if impact.months == 12 else f"over {impact.months} months",
        "volume": brief(result[impact.volume], 0),
        "after": dollars(result[impact.after]),
        "change": dollars(abs(result[impact.change])),
        "monthly": dollars(abs(result[impact.monthly])),
        "excluded": listed(impact.excluded),
        "table": draw(impact.table, result),
        "rates": [_rate_change(subject, old, new) for old, new in impact.rates],
    }


def _rate_change(subject: Subject, old: Entry | None, new: Entry | None) -> RateChange:
    entry = new or old
    assert entry is not None
    charge = entry.charge
    parts = [phrases.block_in_words(entry).lower() if charge.block else "", words(charge.season)]
    if new:
        parts.append(phrases.qualifiers(new))
        if charge.until and charge.until < subject.case.filing.implemented_on:
            parts.append("never billed, as it ends before the first new bill")
    return RateChange(
        charge.label,
        "; ".join(filter(None, parts)),
        phrases.rate_in_words(old, subject.result) if old else DASH,
        phrases.rate_in_words(new, subject.result) if new else "Ends",
    )
