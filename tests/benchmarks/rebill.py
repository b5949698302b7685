"""`rebill` on a million customers, beside polars just scanning the file, and beside PySAM."""

import calendar
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import date
from fractions import Fraction
from pathlib import Path

from apps.exchange.bundled import SAMPLES
from apps.ratemaking.billing.bill import exact_lines
from apps.ratemaking.billing.request import BillRequest
from apps.ratemaking.cases.rebilling import rate_change
from apps.ratemaking.graph.units import is_hundredths
from apps.tables.large import MAX_ROWS
from tests.support.areas import sample
from tests.support.installation import ROOT

CEDAR = ROOT / "tests/support/cedar"
DOCKET = "EB-2022-0183"
CUSTOMERS = 1_000_000
ROUNDS = 5
PYSAM_CUSTOMERS = 200

# In a process of its own, since a child's peak memory starts from its parent's.
GENERATE = """
import sys, numpy as np, polars as pl
folder, count = sys.argv[1], int(sys.argv[2])
random = np.random.default_rng(2023)
year = np.array([350, 320, 280, 160, 90, 50, 40, 40, 55, 110, 220, 320])
months = pl.Series([f"2022-{m:02}" for m in range(1, 13)])

def customers(count):
    tenths = np.outer(random.lognormal(0, 0.6, count), year) * random.uniform(8, 12, (count, 12))
    who = np.repeat(np.arange(count), 12)
    rows = pl.DataFrame({
        "account": pl.Series(np.arange(count)).cast(str).str.zfill(8).gather(who),
        "class": pl.Series(random.choice(["1", "2", "4"], count, p=[0.97, 0.02, 0.01])).gather(who),
        "month": months.gather(np.tile(np.arange(12), count)),
        "volume": tenths.astype(np.int64).ravel(),
    }).with_columns(volume=pl.format("{}.{}", pl.col("volume") // 10, pl.col("volume") % 10))
    return rows, tenths.ravel(), who

rows, tenths, who = customers(count)
rows.write_csv(f"{folder}/by-account.csv")
rows.head(len(rows) // 10).write_csv(f"{folder}/tenth.csv")
rows.sort("month", maintain_order=True).write_csv(f"{folder}/by-month.csv")
rows.filter(pl.col("class") == "1").head(12 * int(sys.argv[3])).write_csv(f"{folder}/sample.csv")
rows.with_columns(volume=tenths / 10).write_csv(f"{folder}/fine.csv", float_precision=3)
days = 18993 + random.integers(0, 21, (count, 1)) + random.integers(28, 34, (count, 13)).cumsum(1)
dates = {"start": days[:, :-1].ravel() + 1, "end": days[:, 1:].ravel()}
periods = rows.drop("month").with_columns(**dates).cast(dict.fromkeys(dates, pl.Date))
periods.write_csv(f"{folder}/periods.csv")
periods.with_columns(pl.lit("R").alias("class"), volume=tenths / 250).write_csv(
    f"{folder}/daily.csv", float_precision=1
)
rows.with_columns(
    pl.lit("3").alias("class"),
    volume=(tenths * 30).astype(np.int64),
    demand=random.integers(700, 9000, count)[who],
).write_csv(f"{folder}/contracts.csv")
customers(int(sys.argv[4]) // 12)[0].sort("month", maintain_order=True).write_csv(
    f"{folder}/limit.csv"
)
"""
SCAN = """
import sys, polars as pl
print(pl.scan_csv(sys.argv[1]).select(pl.col("volume").sum()).collect(engine="streaming"))
"""
FILES = "by-account", "by-month", "periods", "fine", "daily", "contracts", "tenth", "limit"


def measured(*arguments):
    """A fresh process's seconds, peak megabytes and output."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *map(str, arguments)], cwd=ROOT, stdout=subprocess.PIPE
    )
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - start, usage.ru_maxrss / 1024, output


def rebill(path):
    """Cedar has a daily charge, daily blocks and a franchise fee."""
    filing = (CEDAR, "C-2") if path.stem == "daily" else (SAMPLES / "aylmer", DOCKET)
    return measured("manage.py", "rebill", *filing, path, "--json")


def pysam_model(tariff):
    """Rate 1 as an electricity tariff, with a kWh standing for a m³."""
    from PySAM import Utilityrate5

    charges = [
        c for c in tariff.of_class("1") if c.applies(options={"supply": "system"}, season="")
    ]

    def dollars(some):
        return float(sum(Fraction(c.rate) / (100 if is_hundredths(c.unit) else 1) for c in some))

    flat = [c for c in charges if c.basis == "volume" and not c.block]
    tiers = [
        [1, c.block, float(c.up_to or 1e38), 0, dollars([c, *flat]), 0] for c in charges if c.block
    ]
    model = Utilityrate5.new()
    model.Lifetime.assign(
        {"analysis_period": 1, "system_use_lifetime_output": 0, "inflation_rate": 0}
    )
    model.SystemOutput.assign({"gen": [0] * 8760, "degradation": [0]})
    model.ElectricityRates.assign(
        {
            "en_electricity_rates": 1,
            "ur_monthly_fixed_charge": dollars(c for c in charges if c.basis == "month"),
            "ur_ec_tou_mat": tiers,
            "ur_ec_sched_weekday": [[1] * 24] * 12,
            "ur_ec_sched_weekend": [[1] * 24] * 12,
        }
    )
    return model


def beside_pysam(path):
    draft = sample(DOCKET)
    change = rate_change(draft.case(), draft.compute())
    volumes = [Fraction(line.split(",")[3]) for line in path.read_text().splitlines()[1:]]
    customers = [volumes[at : at + 12] for at in range(0, len(volumes), 12)]
    days = [calendar.monthrange(2022, month)[1] for month in range(1, 13)]

    def unrounded(months, tariff):
        requests = (
            BillRequest(rate_class="1", start=date(2022, m, 1), end=date(2022, m, d), volume=v)
            for m, (d, v) in enumerate(zip(days, months, strict=True), 1)
        )
        bills = (exact_lines(change.data, request, lambda _: tariff) for request in requests)
        return sum(sum(line.values()) for bill in bills for line in bill.lines.values())

    report, seconds, gap = json.loads(rebill(path)[2]), 0, 0
    for side in ("before", "after"):
        tariff, total = getattr(change, side), 0
        model = pysam_model(tariff)
        for months in customers:
            hourly = [
                x for v, d in zip(months, days, strict=True) for x in [float(v / d / 24)] * d * 24
            ]
            start = time.perf_counter()
            model.Load.load = hourly
            model.execute()
            theirs = model.Outputs.utility_bill_wo_sys_year1
            seconds += time.perf_counter() - start
            gap, total = max(gap, abs(theirs - float(unrounded(months, tariff)))), total + theirs
        print(f"{side}: PySAM ${total:,.2f} unrounded; rebill ${report[side]} in rounded lines")
    print(f"largest gap on one customer's unrounded year: ${gap:.1e}")
    assert gap < 1e-6
    return len(customers) / seconds


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measured("-c", GENERATE, folder, CUSTOMERS, PYSAM_CUSTOMERS, MAX_ROWS - 1)
        seconds, reports = {}, {}
        for name in FILES:
            path = folder / f"{name}.csv"
            pairs = [(measured("-c", SCAN, path), rebill(path)) for _ in range(ROUNDS)]
            scan, seconds[name] = (statistics.median(p[at][0] for p in pairs) for at in (0, 1))
            peak, reports[name] = max(each[1][1] for each in pairs), json.loads(pairs[0][1][2])
            print(
                f"{name:11}{reports[name]['bills']:11,} bills{path.stat().st_size / 1e6:5.0f} MB:"
                f"{seconds[name]:6.2f} s{peak:5.0f} MB{seconds[name] / scan:6.2f} × its scan"
                f" of {scan:.2f} s"
            )
        assert reports["by-account"] == reports["by-month"]
        assert {reports[name]["bills"] for name in FILES[:-2]} == {CUSTOMERS * 12}
        print(f"all / a tenth: {seconds['by-account'] / seconds['tenth']:.2f}")
        theirs, ours = beside_pysam(folder / "sample.csv"), CUSTOMERS / seconds["by-account"]
        print(f"customers a second, both tariffs: PySAM {theirs:,.0f}, rebill {ours:,.0f}")
