"""How long a whole command takes to refuse a file that is past each limit."""

import statistics
import tempfile
import time
from pathlib import Path

from tests.fuzz.oversized import CASES, capped

BUDGET = 2  # seconds


def seconds(arguments, words):
    start, done = time.perf_counter(), capped(arguments)
    assert words in done.stderr
    return time.perf_counter() - start


def main():
    for words, make in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            arguments = make(Path(folder))
            median = statistics.median(seconds(arguments, words) for _ in range(3))
        print(f"{words:28}{median:6.2f} s{median / BUDGET:6.2f} of the budget")
