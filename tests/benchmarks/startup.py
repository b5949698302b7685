"""The time that commands on a folder spend on imports, beside the released version's."""

import re
import statistics
import subprocess
import sys

from apps.exchange.bundled import SAMPLES
from tests.benchmarks.released import released
from tests.support.installation import ROOT

ROUNDS = 11
FOLDER = SAMPLES / "aylmer"
COMMANDS = {
    "rates": ["--on=2022-08-01"],
    "bill": ["--class=1", "--start=2022-08-01", "--end=2022-08-31", "--volume=100"],
    "compute": ["EB-2022-0183"],
}


def imports(tree, name):
    folder = tree / FOLDER.relative_to(ROOT)
    command = [sys.executable, "-X", "importtime", "manage.py", name, folder, *COMMANDS[name]]
    done = subprocess.run(command, cwd=tree, capture_output=True, text=True, check=True)
    return sum(map(int, re.findall(r"^import time: +(\d+)", done.stderr, re.MULTILINE))) / 1e6


def main():
    with released() as old:
        for name in COMMANDS:
            pairs = [(imports(old, name), imports(ROOT, name)) for _ in range(ROUNDS)]
            then, now = map(statistics.median, zip(*pairs, strict=True))
            print(f"{name:8}{now:5.2f} s, against {then:.2f} s: {now / then:.2f}")
