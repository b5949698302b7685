"""The approved return on equity, and each year's actual one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Annotated, Any

from apps.ratemaking.records.copying import fields_of
from apps.ratemaking.records.declaring import Key
from apps.ratemaking.records.rules import Faults, between, positive, year


@dataclass(frozen=True, kw_only=True, slots=True)
class EarningsYear:
    year: int
    actual_roe: Decimal | None = None
    net_income: Decimal | None = None
    equity: Decimal | None = None

    def faults(self) -> Faults:
        yield from year("year", self.year)
        yield from positive("equity", self.equity)
        if (self.net_income is None) != (self.equity is None):
            name = "equity" if self.equity is None else "net_income"
            yield name, f"{self.year} needs both net income and equity, or neither."
        elif self.actual_roe is None and self.equity is None:
            yield "actual_roe", f"{self.year} needs its return, or its net income and equity."


@dataclass(frozen=True, kw_only=True, slots=True)
class _ByYear:
    actual_roe: Mapping[int, Decimal] = field(default_factory=dict)
    net_income: Mapping[int, Decimal] = field(default_factory=dict)
    equity: Mapping[int, Decimal] = field(default_factory=dict)

    def read(self) -> dict[str, Any]:
        years = (
            EarningsYear(year=each, **{name: by.get(each) for name, by in fields_of(self).items()})
            for each in sorted({*self.actual_roe, *self.net_income, *self.equity})
        )
        return {"years": tuple(years)}

    @staticmethod
    def write(earnings: "Earnings") -> dict[str, Any]:
        return {
            name: {y.year: getattr(y, name) for y in earnings.years if getattr(y, name) is not None}
            for name in fields_of(_ByYear())
        }


@dataclass(frozen=True, kw_only=True, slots=True)
class Earnings:
    approved_roe: Decimal
    off_ramp_points: Decimal = Decimal(300)
    sharing_points: Decimal = Decimal(150)
    share: Annotated[Decimal, Key(always=True)] = Decimal(50)
    refunded: Decimal = Decimal(0)
    account: str = ""
    years: Annotated[tuple[EarningsYear, ...], Key(spelling=_ByYear)] = ()

    def faults(self) -> Faults:
        yield from between("off_ramp_points", self.off_ramp_points, 0)
        yield from between("sharing_points", self.sharing_points, 0)
        yield from between("refunded", self.refunded, 0)
        if self.refunded and self.account:
            yield "refunded", "With a sharing account, its disposed vintages say what was refunded."
        yield from between("share", self.share, 0, 100)
