"""The rates route under gunicorn beside an empty view, and pages with much more data."""

import itertools
import re
import statistics
import subprocess
import tempfile
import threading
import time
from contextlib import ExitStack
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from pathlib import Path

from apps.exchange.bundled import sample_folders
from apps.ratemaking.dates import Month
from tests.support.areas import sample
from tests.support.installation import EMBEDDED, Installation
from tests.support.servers import Postgres, wait_for

AREAS, YEARS, ROUNDS, SECONDS = 50, 20, 7, 2
RATES = "/api/v1/areas/aylmer/rates/?on=2022-08-01"
FILING = "/admin/cases/EB-2022-0183/"
PAGES = (
    *("/admin/", FILING, f"{FILING}inputs/", f"{FILING}results/revenue/", f"{FILING}documents/"),
    *(f"{FILING}history/", "/admin/areas/aylmer/", "/admin/ledgers/1/"),
    *(
        f"/admin/{each}/"
        for each in ("filings/filing", "tariffs/order", "tariffs/rateclass", "tariffs/area")
    ),
)

LOAD = """
from pathlib import Path
from apps.exchange.loading import load
from apps.folders.reader import open_folder
for folder in {folders!r}:
    load(folder=open_folder(Path(folder)))
"""
SETTLE = """
from django.db import connection
from django.test import Client
from tests.support import site
site.recompute("EB-2022-0183")
Job.objects.filter(status="queued").update(status="done")
connection.cursor().execute("ANALYZE")
client = Client()
client.force_login(User.objects.create_superuser("bench"))
print(client.cookies["sessionid"].value)
"""
APPROVE = """
import time
from datetime import date
from tests.support import site
site.file("EB-2022-0183")
site.approve("EB-2022-0183")
print(time.time())
"""


def with_history(code):
    """Aylmer, with a gas supply order for every class in each quarter of twenty years."""
    draft = sample()
    if code != "aylmer":
        own = ("area.toml", "charges.csv", "terms.csv", "determinants.csv", "profiles.csv")
        filings = [name[8:-5] for name in draft.files if name.endswith(".toml") and "/" in name]
        draft.files = {name: draft.files[name] for name in own}
        draft.change("area.toml", '"aylmer"', f'"{code}"').change(
            "area.toml", '"Aylmer"', f'"Town {code}"'
        )
        for name in own[1:3]:
            rows = re.split(r"\n(?=EB-)", draft.text(name))
            draft.write(name, "\n".join(r for r in rows if not r.startswith(tuple(filings))) + "\n")
    for quarter in range(YEARS * 4):
        day, docket = (Month(2002, 2) + quarter * 3).first_day, f"Q-{quarter}"
        draft.add("area.toml", f'[orders.{docket}]\neffective = {day}\nstatus = "final"')
        for charge, rate in ("reference_price", 15), ("gpra", -1), ("system_gas", 0):
            rate = rate + Decimal(quarter) / 100
            cells = f"{charge},,{charge},supply,volume,,,supply=system,{rate},,,c/m3"
            draft.add("charges.csv", f"{docket},1 2 3 4 5 6,{cells}")
    return draft


def started(stack, home, settings, folders):
    site = stack.enter_context(Installation(home, **settings))
    site.manage("migrate")
    site.python(LOAD.format(folders=list(map(str, folders))))
    site.cookie = {"Cookie": f"sessionid={site.python(SETTLE)}"}
    site.spawn("-m", "gunicorn", "--config=python:config.gunicorn", "tests.benchmarks.site")
    wait_for(lambda: site.status("/empty") == 200, "gunicorn")
    return site


def per_second(site, path):
    command = ["wrk", "-t1", "-c8", f"-d{SECONDS}s", site.url + path]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "Non-2xx" not in report
    assert "Socket errors" not in report
    return float(re.search(r"Requests/sec:\s*(\S+)", report)[1])


def milliseconds(site, path):
    start = time.perf_counter()
    assert b'name="password"' not in site.get(path, site.cookie)
    return (time.perf_counter() - start) * 1000


def medians(measures, rounds):
    """Taken in turn, after a round that warms them up."""
    taken = [[measure() for measure in measures] for _ in range(rounds + 1)][1:]
    return [statistics.median(each) for each in zip(*taken, strict=True)]


def stale_answers(site):
    """Of requests that begin after an approval has committed, while four clients keep asking."""
    answers, done = [], threading.Event()

    def ask():
        while not done.is_set():
            began = time.time()
            answers.append(
                (began, b'"order":"EB-2022-0183"' in site.get(RATES.replace("2022", "2023")))
            )

    clients = [threading.Thread(target=ask) for _ in range(4)]
    for each in clients:
        each.start()
    try:
        committed = float(site.python(APPROVE))
        time.sleep(2)
    finally:
        done.set()
    assert not answers[0][1]
    later = [is_new for began, is_new in answers if began > committed]
    return later.count(False), len(later)


def main():
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        folder, postgres = Path(name), stack.enter_context(Postgres())
        served = EMBEDDED | {"DATABASE_URL": postgres.url}
        codes = ["aylmer", *(f"area-{number}" for number in range(AREAS - 2))]
        many = [with_history(code).save(folder / code) for code in codes] + sample_folders()[1:]
        embedded = started(stack, folder / "embedded", EMBEDDED, sample_folders())
        small = started(stack, folder / "small", served, sample_folders())
        large = started(stack, folder / "large", served, many)

        for label, site in ("SQLite", embedded), ("PostgreSQL", small):
            empty, rates = medians(
                [partial(per_second, site, p) for p in ("/empty", RATES)], ROUNDS
            )
            print(f"{label}: empty {empty:,.0f}/s, rates {rates:,.0f}/s, ratio {rates / empty:.2f}")
        few, lots = medians([partial(per_second, site, RATES) for site in (small, large)], ROUNDS)
        print(f"{'rates route':46}{few:8,.0f}/s{lots:8,.0f}/s{few / lots:6.2f} × slower")
        days = (f"{RATES}&as_of={date(2030, 1, 1) + timedelta(n)}" for n in itertools.count())
        for page in (*PAGES, "rates, not yet cached"):
            measures = [
                lambda s=s, p=page: milliseconds(s, p if "/" in p else next(days))
                for s in (small, large)
            ]
            few, lots = medians(measures, 25)
            print(f"{page:46}{few:7.0f} ms{lots:7.0f} ms{lots / few:6.2f} × slower")
        for label, site in ("SQLite", embedded), ("PostgreSQL", small):
            stale, count = stale_answers(site)
            print(f"{label}: {stale} stale answers of {count} after an approval")
