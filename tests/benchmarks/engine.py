"""How long `compute` takes on each sample."""

import statistics
import time

from apps.ratemaking.compute import compute
from tests.support.areas import SAMPLE_FILINGS, sample

ROUNDS = 40
BUDGET_MS = 100


def milliseconds(work):
    times = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        work()
        times.append((time.perf_counter() - start) * 1000)
    return times


def main():
    print(f"{'filing':14}{'figures':>8}{'median':>10}{'slowest':>10}{'/ budget':>10}")
    for docket in SAMPLE_FILINGS:
        case = sample(docket).case()
        times = milliseconds(lambda case=case: compute(case))
        median = statistics.median(times)
        print(
            f"{docket:14}{len(compute(case).figures):8}{median:7.0f} ms{max(times):7.0f} ms"
            f"{median / BUDGET_MS:10.2f}"
        )
