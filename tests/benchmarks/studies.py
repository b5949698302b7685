"""A cost study beside a price cap, and beside one with ten times its lines."""

import statistics
import time
from dataclasses import replace

from apps.ratemaking.cases.case import Case
from apps.ratemaking.compute import compute
from tests.support.areas import rhode_island, sample

ROUNDS = 15


def main():
    study = rhode_island().case()
    lines = tuple(
        replace(each, line=f"{each.line}_{n}") for each in study.data.costs for n in range(10)
    )
    filing = replace(study.filing, printed=())
    cases = {
        "EB-2022-0183": sample().case(),
        "Rhode Island": study,
        "ten times its lines": Case(replace(study.data, costs=lines, filings=(filing,))),
    }
    times = {name: [] for name in cases}
    for _ in range(ROUNDS):
        for name, case in cases.items():
            start = time.perf_counter()
            compute(case)
            times[name].append(time.perf_counter() - start)
    before = None
    for name, own in times.items():
        median = statistics.median(own)
        print(
            f"{name:22}{median * 1000:7.0f} ms"
            + (f"{median / before:7.2f} of the one above" if before else "")
        )
        before = median
