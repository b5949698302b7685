"""Findings of a kind, taken together."""

from collections.abc import Iterable
from dataclasses import dataclass

from apps.ratemaking.graph.display import sentence_case
from apps.ratemaking.result import Finding, Severity

# For the checks that can find many. Any other goes by its code.
_TITLES = {
    "after-disposal": "Entries after a balance is taken",
    "approved-before": "Amounts that have been approved before",
    "below-zero": "Delivery rates below zero",
    "bill-impact": "Typical bills that rise by 10% or more",
    "billed-outside": "Quantities outside a rider’s term",
    "carried-over": "Inputs carried over from the last filing",
    "charge-lapses": "Charges that lapse",
    "disagree": "Inputs that disagree",
    "evidence": "Evidence to be written",
    "goes-on": "Charges that go on",
    "ignored": "Inputs that have no effect",
    "left-open": "Balances left open",
    "no-rule": "Charges with no rule",
    "notice": "The customer notice",
    "of": "What percentages are of",
    "off-target": "Revenue that is off its target",
    "proceeding": "The area’s settings",
    "ratio-away": "Ratios that move away from 100%",
    "ratio-band": "Ratios outside the band",
    "rising-block": "Blocks that cost more than the one before",
    "tie-out": "Printed figures that differ from the computed ones",
    "unclaimed": "Amounts that no rider takes",
    "unit-slip": "Rates that may be in the wrong unit",
    "unpriced": "Gas that meets no rate",
    "waiting": "Riders that wait for their balances",
}


@dataclass(frozen=True, slots=True)
class Kind:
    code: str
    severity: Severity
    findings: list[Finding]

    @property
    def title(self) -> str:
        return _TITLES.get(self.code, sentence_case(self.code.replace("-", " ")))

    @property
    def is_many(self) -> bool:
        return len(self.findings) > 4


def kinds_of(findings: Iterable[Finding]) -> list[Kind]:
    kinds: dict[tuple[str, Severity], Kind] = {}
    for each in findings:
        key = each.code, each.severity
        kinds.setdefault(key, Kind(*key, [])).findings.append(each)
    return list(kinds.values())
