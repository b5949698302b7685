"""What other assumptions do to a result: its headlines, rates and bills, each beside its own."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from apps.documents.pages.headlines import headlines
from apps.ratemaking.graph.display import DASH, shown_places, with_unit
from apps.ratemaking.graph.figures import Figure, rounded
from apps.ratemaking.result import Finding, Result


@dataclass(frozen=True, slots=True)
class Effect:
    key: str
    label: str
    was: str
    now: str
    change: str  # signed, as in +0.25

    @property
    def has_moved(self) -> bool:
        return self.was != self.now


@dataclass(frozen=True, slots=True)
class Effects:
    headlines: list[Effect]
    rates: list[Effect]
    bills: list[Effect]
    bills_title: str
    errors: list[Finding]

    @property
    def moved(self) -> int:
        return sum(each.has_moved for each in (*self.headlines, *self.rates, *self.bills))

    @property
    def tables(self) -> list[tuple[str, list[Effect]]]:
        return [each for each in ((self.bills_title, self.bills), ("Rates", self.rates)) if each[1]]


def effects(base: Result | None, tried: Result) -> Effects:
    """With no `base`, nothing is marked as moved."""
    base = base or tried
    lines = ({each.figure: each for each in headlines(side)} for side in (base, tried))
    was, now = lines
    summary = [
        Effect(
            key,
            each.label,
            was[key].text if key in was else DASH,
            now[key].text if key in now else DASH,
            _change(base.figures.get(key), tried.figures.get(key)),
        )
        for key, each in (was | now).items()
    ]
    keys = {**tried.figures, **base.figures}
    rates = (k for k in keys if k.startswith("rate/") and (_is_new(base, k) or _is_new(tried, k)))
    impact = tried.impact or base.impact
    side = "after" if impact and impact.direction == "new" else "change"
    comparison = impact.after.split("/")[1] if impact else ""
    pattern = re.compile(f"bill/{re.escape(comparison)}/([^/]+)/total/{side}")
    customers = {found[1]: key for key in keys if (found := pattern.fullmatch(key))}
    # A season's bill is left to its year's.
    bills = (key for who, key in customers.items() if who.rpartition(".")[0] not in customers)
    title = "Typical bills" if side == "after" else "Change in typical bills"
    return Effects(
        summary,
        _effects(base, tried, rates, ", proposed"),
        _effects(base, tried, bills, f" bill: Total, {side}"),
        f"{title}, {impact.period}" if impact else title,
        tried.errors,
    )


def _is_new(result: Result, key: str) -> bool:
    """Whether a rate differs from the current one."""
    proposed, current = (result.figures.get(each) for each in (key, f"current_{key}"))
    return proposed is not None and (current is None or current.number != proposed.number)


def _effects(base: Result, tried: Result, keys: Iterable[str], suffix: str) -> list[Effect]:
    found = []
    for key in keys:
        was, now = base.figures.get(key), tried.figures.get(key)
        label = (now or base.figures[key]).label.removesuffix(suffix)
        texts = [with_unit(each) if each else DASH for each in (was, now)]
        found.append(Effect(key, label, texts[0], texts[1], _change(was, now)))
    return found


def _change(was: Figure | None, now: Figure | None) -> str:
    """Between the two as they are shown, so that the three numbers agree."""
    if not (was and now):
        return ""
    before, after = (rounded(each.number, shown_places(each)) for each in (was, now))
    return f"{after - before:+,f}".replace("-", "−") if after != before else ""
