"""A study's lines as figures, in an order that does not depend on that of its rows."""

from collections.abc import Sequence
from dataclasses import dataclass

from apps.ratemaking.graph.display import sentence_case, words
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.problems import Ref
from apps.ratemaking.records.study import COST_KINDS, CostKind, naturally
from apps.ratemaking.result import Row, Section
from apps.ratemaking.schedules import row
from apps.ratemaking.workings import Workings

RATE_BASE: tuple[CostKind, ...] = "plant", "reserve", "rate_base"
OPERATING: tuple[CostKind, ...] = "expense", "depreciation", "tax"
ROUNDED = "Amounts are worked unrounded, so a total may differ slightly from its printed parts."
_MOST_IN_AN_EXHIBIT = 45


@dataclass(frozen=True, slots=True)
class Line:
    code: str
    kind: CostKind
    account: str
    label: str
    amount: Value
    factor: str
    builds: tuple[str, ...]
    function: str
    ref: Ref


def titled(code: str) -> str:
    return sentence_case(words(code))


def factor_name(w: Workings, code: str) -> str:
    return w.data.area.label("factor", code, titled(code))


def stated_lines(w: Workings) -> list[Line]:
    lines = []
    for each in sorted(w.data.costs, key=lambda line: naturally(line.line)):
        key, label = f"cost/line/{each.line}", each.label or titled(each.line)
        amount = w.name(key, w.given(key, each.amount, label, "$", each.ref.at("amount")), label)
        lines.append(
            Line(
                each.line,
                each.kind,
                each.account,
                label,
                amount,
                each.factor,
                tuple(dict.fromkeys(each.builds)),
                each.function,
                each.ref,
            )
        )
    return lines


def sums_by_kind(w: Workings, lines: Sequence[Line]) -> dict[CostKind, Value]:
    """Of the kinds that the study has."""
    return {
        kind: w.name(f"cost/kind/{kind}", total(own), f"{label} in the study")
        for kind, label in COST_KINDS.items()
        if (own := [each.amount for each in lines if each.kind == kind])
    }


def show_lines(
    w: Workings, section: Section, title: str, lines: Sequence[Line], kinds: Sequence[CostKind]
) -> None:
    rows: list[Row] = []
    has_accounts = any(each.account for each in lines if each.kind in kinds)
    for kind in kinds:
        own = [
            row(each.label, *[each.account] * has_accounts, each.amount)
            for each in lines
            if each.kind == kind
        ]
        if own:
            blank, name = [""] * has_accounts, COST_KINDS[kind]
            whole = row(
                f"Total {name.lower()}",
                *blank,
                w.get(f"cost/kind/{kind}"),
                style="subtotal",
                of=own,
            )
            rows += [row(name, *blank, "", style="heading"), *own, whole]
    if rows:
        columns = "", *["Account"] * has_accounts, "Amount ($)"
        w.show(
            section,
            title,
            columns,
            rows,
            detail=len(rows) > _MOST_IN_AN_EXHIBIT,
            summed=["Amount ($)"],
        )
