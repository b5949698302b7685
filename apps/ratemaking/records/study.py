"""A cost-of-service study: its costs, its assets, and the factors that share them out."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Literal

from apps.ratemaking.problems import Problem, Ref
from apps.ratemaking.records.rules import Faults, between, code, name, year

CostKind = Literal[
    "plant",
    "reserve",
    "rate_base",
    "expense",
    "depreciation",
    "tax",
    "income_tax",
    "other_revenue",
    "revenue",
    "memo",
]
COST_KINDS: dict[CostKind, str] = {
    "plant": "Gross plant",
    "reserve": "Accumulated depreciation",
    "rate_base": "Other rate base",
    "expense": "Operating expenses",
    "depreciation": "Depreciation",
    "tax": "Taxes other than income tax",
    "income_tax": "Income tax",
    "other_revenue": "Other revenue",
    "revenue": "Revenue at current rates",
    "memo": "Memo",
}
Driver = Literal["", "customer", "demand", "commodity", "revenue"]
DRIVERS: dict[Driver, str] = {
    "customer": "Customer",
    "demand": "Demand",
    "commodity": "Commodity",
    "revenue": "Revenue",
}
ASSET_LINES: tuple[CostKind, ...] = "plant", "reserve", "depreciation"
STUDY_TABLES = "costs", "assets", "factors"


@dataclass(frozen=True, kw_only=True, slots=True)
class CostLine:
    study: str
    line: str
    kind: CostKind
    account: str = ""
    label: str = ""
    amount: Decimal
    factor: str
    builds: tuple[str, ...] = ()
    function: str = ""

    @property
    def ref(self) -> Ref:
        return Ref("costs", (self.study, self.line))

    def faults(self) -> Faults:
        yield from code("line", self.line)
        yield from _allocation_faults(self)


@dataclass(frozen=True, kw_only=True, slots=True)
class AssetYear:
    """`cost` and `reserve` are opening balances, which only an asset's first year needs."""

    study: str
    asset: str
    account: str = ""
    label: str = ""
    year: int
    cost: Decimal | None = None
    reserve: Decimal | None = None
    additions: Decimal | None = None
    disposals: Decimal | None = None
    percent: Decimal
    factor: str
    builds: tuple[str, ...] = ()
    function: str = ""

    @property
    def ref(self) -> Ref:
        return Ref("assets", (self.study, self.asset, str(self.year)))

    def faults(self) -> Faults:
        yield from code("asset", self.asset)
        yield from year("year", self.year)
        yield from between("percent", self.percent, 0, 100)
        yield from _allocation_faults(self)
        if (self.cost or 0) * (self.reserve or 0) < 0:
            yield (
                "reserve",
                "Give the reserve the sign of the cost: positive, but for a contribution.",
            )
        if (self.cost or 0) * (self.disposals or 0) < 0:
            yield "disposals", "Give a disposal the sign of the cost that it takes away."


@dataclass(frozen=True, kw_only=True, slots=True)
class Weight:
    study: str
    factor: str
    driver: Driver = ""
    rate_class: str
    weight: Decimal

    @property
    def ref(self) -> Ref:
        return Ref("factors", (self.study, self.factor, self.rate_class))

    def faults(self) -> Faults:
        yield from name("study", self.study)
        yield from code("factor", self.factor)


def naturally(code: str) -> tuple[object, ...]:
    """A sort key that puts line 9 before line 10."""
    parts = re.split(r"(\d+)", code)
    return [int(each) if at % 2 else each.casefold() for at, each in enumerate(parts)], code


def _allocation_faults(row: CostLine | AssetYear) -> Faults:
    yield from name("study", row.study)
    yield from code("factor", row.factor)
    for each in row.builds:
        yield from code("builds", each)


def study_problems(
    costs: Sequence[CostLine], assets: Sequence[AssetYear], weights: Sequence[Weight]
) -> Iterator[Problem]:
    """What is wrong with rows taken together, whichever filing uses them."""
    if misspelt := list(_other_capitals([*costs, *assets, *weights])):
        yield from misspelt
        return
    years: dict[tuple[str, str], list[AssetYear]] = {}
    for each in sorted(assets, key=lambda row: row.year):
        years.setdefault((each.study, each.asset), []).append(each)
    for before, after in (pair for rows in years.values() for pair in pairwise(rows)):
        if after.year > before.year + 1:
            message = (
                f"The asset {after.asset} has no row for {before.year + 1}. It needs one for each "
                "year."
            )
            yield Problem(after.ref.at("year"), message)
    for line in costs:
        asset, _, part = line.line.rpartition(".")
        if part in ASSET_LINES and (line.study, asset) in years:
            message = f"The asset {asset} gives the line {line.line} itself. Choose another code."
            yield Problem(line.ref.at("line"), message)
    yield from _weight_problems(weights)


def _other_capitals(rows: Sequence[CostLine | AssetYear | Weight]) -> Iterator[Problem]:
    """Such a row would quietly fall out of its study, its factor or its asset."""
    uses: dict[tuple[str, ...], list[tuple[str, CostLine | AssetYear | Weight, str]]] = {}
    for row in rows:
        named = [("study", "study", row.study), ("factor", "factor", row.factor)]
        if not isinstance(row, Weight):
            named += (("factor", "builds", each) for each in row.builds)
        if isinstance(row, AssetYear):
            named.append(("asset", "asset", row.asset))
        for what, field, text in named:
            within = row.study * (what != "study")
            uses.setdefault((what, within, text.casefold()), []).append((text, row, field))
    for (what, *_), own in uses.items():
        [(usual, _)] = Counter(text for text, _, _ in own).most_common(1)
        for text, row, field in (each for each in own if each[0] != usual):
            message = f'Other rows spell the {what} "{text}" another way. Did you mean "{usual}"?'
            yield Problem(row.ref.at(field), message)


def _weight_problems(weights: Sequence[Weight]) -> Iterator[Problem]:
    factors: dict[tuple[str, str], list[Weight]] = {}
    for each in weights:
        factors.setdefault((each.study, each.factor), []).append(each)
    for (_, factor), rows in factors.items():
        if not sum(row.weight for row in rows):
            message = f"The weights of {factor} sum to zero, so they give no shares."
            yield Problem(rows[0].ref.at("weight"), message)
        driven = [row for row in rows if row.driver]
        for row in [each for each in driven if each.driver != driven[0].driver][:1]:
            message = (
                f"{factor} has two drivers, {driven[0].driver} and {row.driver}. Blend two "
                "factors instead."
            )
            yield Problem(row.ref.at("driver"), message)
