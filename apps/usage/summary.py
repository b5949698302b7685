"""Shards' tallies as one report, and as a table of accounts."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import IO, Any

import numpy as np
import polars as pl

from apps.ratemaking.billing.exact import to_places
from apps.ratemaking.cases.rebilling import RateChange
from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import listed
from apps.ratemaking.result import Finding
from apps.tables.threads import overlapped
from apps.tables.writer import FORMULA
from apps.usage.arrays import array_of
from apps.usage.flags import findings_of
from apps.usage.integers import divided, largest, times, width_for
from apps.usage.pricing import Tally
from apps.usage.records import Legend
from apps.usage.report import (
    EDGES,
    MOST_AFFECTED,
    PERCENTILES,
    PROOF_PERCENT,
    Affected,
    Impacts,
    Report,
    Revenue,
)
from apps.usage.shapes import SIDES


def _hundredths(number: int) -> Decimal:
    return Decimal(f"{number}e-2")


def _percent(part: Fraction | int, whole: Fraction | int) -> Decimal | None:
    return to_places(Fraction(part * 100, whole), 2) if whole > 0 else None


def accounts_of(tallies: Sequence[Tally]) -> pl.DataFrame:
    """With `annual` in cents, `percent` in hundredths, and `band`, an index into `EDGES`."""
    accounts = pl.concat([tally.accounts for tally in tallies])
    width = width_for(sum(largest(accounts[side]) for side in SIDES) * 20_002) or pl.Int128
    before, after = (pl.col(side).cast(width) for side in SIDES)
    change, had_bill = after - before, pl.when(before > 0)
    worked = accounts.lazy().with_columns(
        annual=divided(change * 12, pl.col("months").clip(12).cast(width)),
        percent=had_bill.then(divided(change * 10_000, before.clip(1))),
        band=had_bill.then(pl.sum_horizontal(change * 100 > before * edge for edge in EDGES)),
    )
    return worked.collect(engine="streaming")  # a little at a time, so with no large temporaries


def report_of(tallies: Sequence[Tally], legend: Legend, change: RateChange) -> Report:
    accounts, counts = accounts_of(tallies), [tally.counts for tally in tallies]
    present, customers = set(accounts["class"].unique()), sum(each.customers for each in counts)

    def impacts(code: str) -> Impacts:
        bills = sum(n for each in counts for own, n in each.bills.items() if code in ("", own))
        if not code:
            return _impacts(code, accounts.get_column, customers, bills, legend)
        is_own = accounts["class"] == code
        return _impacts(
            code, lambda name: accounts[name].filter(is_own), int(is_own.sum()), bills, legend
        )

    everyone, *classes = overlapped(impacts, ["", *(c for c in change.names if c in present)])
    revenue = [row for each in classes for row in _revenue(each.rate_class, tallies, change)]
    findings = [
        *findings_of((flag for each in counts for flag in each.flags), legend),
        *_checks(classes, revenue, legend, change),
        *legend.findings,
    ]
    first, last = min(k.start for k in legend.kinds), max(k.end for k in legend.kinds)
    return Report(
        period=f"{Month.of(first).name} to {Month.of(last).name}",
        year=legend.year,
        unit=legend.unit,
        everyone=everyone,
        classes=tuple(classes),
        revenue=tuple(revenue),
        findings=tuple(findings),
        most_by_dollars=_most(accounts, "annual", legend),
        most_by_percent=_most(accounts, "percent", legend),
    )


def _totals(quantity: int, before: int, after: int, legend: Legend) -> dict[str, Any]:
    return {
        "volume": legend.volume(quantity),
        "before": _hundredths(before),
        "after": _hundredths(after),
        "change": _hundredths(after - before),
        "percent": _percent(after - before, before),
    }


def _percentiles(hundredths: pl.Series) -> dict[int, Decimal]:
    """By nearest rank, so each is a figure that some customer really has."""
    ranked = np.sort(array_of(hundredths.drop_nulls()))
    ranks = {each: -(-each * len(ranked) // 100) for each in PERCENTILES}
    return {each: _hundredths(ranked[rank - 1]) for each, rank in ranks.items() if rank}


def _impacts(
    code: str, own: Callable[[str], pl.Series], customers: int, bills: int, legend: Legend
) -> Impacts:
    """`own` gives a column of their accounts, so that only one is copied at a time."""
    bands = np.bincount(array_of(own("band").drop_nulls()), minlength=len(EDGES) + 1).tolist()
    quantity, before, after = (int(own(name).sum()) for name in ("quantity", *SIDES))
    return Impacts(
        rate_class=code,
        customers=customers,
        bills=bills,
        over_10_percent=bands[-1],
        part_year=int((own("months") < 12).sum()),
        bands=tuple(bands),
        annual_change=_percentiles(own("annual")),
        annual_percent=_percentiles(own("percent")),
        **_totals(quantity, before, after, legend),
    )


def _most(accounts: pl.DataFrame, by: str, legend: Legend) -> tuple[Affected, ...]:
    """Ties go by account, so that the list does not depend on how the extract was split."""
    least = accounts[by].drop_nulls().top_k(MOST_AFFECTED).min()
    top = accounts.filter(pl.col(by) >= least) if least is not None else accounts.clear()
    top = top.sort(by, "account", "class", descending=[True, False, False]).head(MOST_AFFECTED)
    return tuple(
        Affected(
            account=row["account"],
            rate_class=row["class"],
            annual_change=_hundredths(row["annual"]),
            **_totals(row["quantity"], row["before"], row["after"], legend),
        )
        for row in top.iter_rows(named=True)
    )


def _revenue(code: str, tallies: Sequence[Tally], change: RateChange) -> Iterator[Revenue]:
    lines = [each for each in change.proof if each.rate_class == code]
    for at, tariff in enumerate(("current", "proposed") if lines else ()):
        billed = Fraction(sum(each.counts.proved.get(code, (0, 0))[at] for each in tallies), 100)
        proof = sum((Fraction(getattr(line, SIDES[at])) for line in lines), Fraction(0))
        yield Revenue(
            rate_class=code,
            tariff=tariff,
            billed=to_places(billed, 2),
            proof=to_places(proof, 2),
            difference=to_places(billed, 2) - to_places(proof, 2),
            percent=_percent(billed - proof, proof),
        )


def _checks(
    classes: Sequence[Impacts], revenue: Sequence[Revenue], legend: Legend, change: RateChange
) -> Iterator[Finding]:
    name = change.names.__getitem__
    for row in revenue:
        if row.tariff == "proposed" and row.percent and abs(row.percent) > PROOF_PERCENT:
            message = (
                f"{name(row.rate_class)}'s billed revenue is {abs(row.percent)}% "
                f"{'over' if row.percent > 0 else 'under'} the revenue proof: the extract and the "
                "filing's determinants differ."
            )
            yield Finding("revenue-differs", "warning", message)
    billed = {each.rate_class for each in classes}
    if missing := [c for c in dict.fromkeys(p.rate_class for p in change.proof) if c not in billed]:
        message = f"In the revenue proof but not in the extract: {listed(map(name, missing))}."
        yield Finding("class-absent", "note", message)
    if message := change.other_orders_note(billed):
        yield Finding("other-orders", "note", message)
    yield from legend.part_year
    for each in classes:
        if not change.has_rates(each.rate_class, "before"):
            message = f"{name(each.rate_class)} has no current rates, so its bills before are 0."
            yield Finding("new-class", "note", message)


def write_accounts(tallies: Sequence[Tally], legend: Legend, target: IO[bytes]) -> None:
    """As CSV, in order of account. A spreadsheet opens its text as text."""

    def text(name: str) -> pl.Expr:
        return pl.col(name).cast(pl.String).str.replace(f"^({FORMULA.pattern})", "'$1")

    def pointed(number: pl.Expr, places: int) -> pl.Expr:
        digits = number.abs().cast(pl.String).str.zfill(places + 1)
        sign = pl.when(number < 0).then(pl.lit("-")).otherwise(pl.lit(""))
        return pl.concat_str(sign, digits.str.head(-places), pl.lit("."), digits.str.tail(places))

    accounts = pl.concat([tally.accounts for tally in tallies]).sort("account", "class")
    millionths = pl.lit(times(accounts["quantity"], legend.step * 10**6))
    accounts.select(
        *map(text, ("account", "class")),
        volume=pointed(millionths, 6).str.strip_chars_end("0").str.strip_suffix("."),
        **{side: pointed(pl.col(side), 2) for side in SIDES},
        change=pointed(pl.col("after") - pl.col("before"), 2),
    ).write_csv(target, include_bom=accounts["account"].str.contains(r"[^\x00-\x7f]").any())
