"""What the application says of each charge's rule."""

from collections.abc import Iterator, Mapping, Sequence

from apps.ratemaking.graph.display import in_sentence
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.charge_rules import ChargeRule
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.naming import charge_name
from apps.ratemaking.tariff.placeholders import literal

DOES = {
    "step": "Moved by a fixed step",
    "balance": "Set to meet the target",
    "hold": "Held",
    "pass_through": "Passed through unchanged",
}


def charges_named(data: AreaData, result: Result, rules: Sequence[ChargeRule]) -> list[str]:
    """Of one class. A charge whose blocks are all among them is named once."""
    assert result.current_book
    sheets = (s for s in result.current_book.sheets if s.rate_class == rules[0].rate_class)
    charges = [part.charge for s in sheets for e in s.entries for part in (e, *e.includes)]
    own = [
        c for c in charges if any(r.code == c.code and r.season in ("", c.season) for r in rules)
    ]
    parted = {charge.label for charge in charges if charge not in own}
    by_season = any(rule.season for rule in rules)
    names = (
        charge_name(data.area, c, charges, with_season=by_season) if c.label in parted else c.label
        for c in own
    )
    return [literal(in_sentence(name)) for name in dict.fromkeys(names)]


def rules_by_class(
    data: AreaData, result: Result, rules: Sequence[ChargeRule], does: Mapping[str, str]
) -> Iterator[str]:
    """For each class whose rates were designed, its charges under what each rule `does`."""
    for each in (c for c in data.classes if f"revenue/target/{c.code}" in result.figures):
        parts = []
        for rule, words in does.items():
            if own := [r for r in rules if (r.rate_class, r.rule) == (each.code, rule)]:
                parts.append(f"{words}: {'; '.join(charges_named(data, result, own))}.")
        if parts:
            yield f"{literal(each.short_name)}. {' '.join(parts)}"
