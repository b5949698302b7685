"""Rows that staff should know of, counted so that shards' counts add up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from heapq import nsmallest

from apps.ratemaking.graph.display import listed, of_gas
from apps.ratemaking.result import Finding, Severity
from apps.usage.records import Legend

EXAMPLES = 5

_WORDS: dict[str, tuple[Severity, str]] = {
    "unknown-class": ("error", "{detail} Left out: {rows}."),
    "unpriced": ("error", "{detail} Left out: {rows}."),
    "assumed": ("warning", "{detail} This holds for {rows}."),
    "duplicate": ("warning", "Repeats of an account's period, kept as they are: {rows}."),
    "overlap": ("warning", "Periods that overlap another of their account, kept: {rows}."),
    "repeated": ("note", "Exact repeats of an earlier row, left out: {rows}."),
    "cancelled": ("note", "Reversals, each set against the bill for its period: {rows}."),
    "negative": ("note", "Negative volumes, kept as corrections: {rows}."),
    "other-year": ("note", "Billed outside {detail}, so left out: {rows}."),
}


@dataclass(frozen=True, slots=True)
class Flag:
    code: str
    detail: str
    count: int
    quantity: int
    rows: tuple[int, ...]  # the first few


@dataclass(slots=True)
class Noted:
    """Rows of one sort, gathered as a file is read."""

    count: int = 0
    first: list[int] = field(default_factory=list)

    def add(self, rows: Sequence[int]) -> None:
        self.count += len(rows)
        self.first = nsmallest(EXAMPLES, [*self.first, *rows])

    def findings(self, code: str, severity: Severity, words: str) -> list[Finding]:
        """One, if there are any rows. They follow the words."""
        rows = f"{self.count:,} row{'s' * (self.count > 1)} {_at(self.count, self.first)}"
        return [Finding(code, severity, f"{words}: {rows}.")] if self.count else []


def _at(count: int, first: Sequence[int]) -> str:
    rows = listed(map(str, first))
    return f"({'first ' * (count > len(first))}at row{'s' * (len(first) > 1)} {rows})"


def findings_of(flags: Iterable[Flag], legend: Legend) -> list[Finding]:
    """The gravest first. They name rows, never accounts."""
    alike: dict[tuple[str, str], list[Flag]] = {}
    for flag in sorted(flags, key=lambda each: (list(_WORDS).index(each.code), each.detail)):
        alike.setdefault((flag.code, flag.detail), []).append(flag)
    findings = []
    for (code, detail), own in alike.items():
        count, volume = sum(f.count for f in own), legend.volume(sum(f.quantity for f in own))
        first = sorted({row for flag in own for row in flag.rows})[:EXAMPLES]
        findings.append(finding_about(code, detail, count, volume, legend.unit, first))
    return findings


def finding_about(
    code: str, detail: str, count: int, volume: Decimal, unit: str, first: Sequence[int]
) -> Finding:
    """`first` has the numbers of the first few of the `count` rows."""
    rows = f"{count:,} row{'s' * (count > 1)} with {of_gas(volume, unit, 2)} {_at(count, first)}"
    severity, words = _WORDS[code]
    return Finding(code, severity, words.format(detail=detail, rows=rows))
