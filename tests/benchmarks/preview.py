"""How long a preview takes to answer, beside the engine's own time for the same filing."""

import json
import tempfile
from pathlib import Path

from tests.support.installation import ROOT, Installation

# Runs inside the installation. The request passes through all of the middleware.
MEASURE = """
import html, json, re, statistics, time
from urllib.parse import urlencode
from django.test import Client
from apps.ratemaking.compute import compute
from apps.workbench.inputs import admin_url
from tests.support import site

client, rows = Client(SERVER_NAME="127.0.0.1"), []
client.force_login(User.objects.create_superuser("benchmark"))

def seconds(work, *arguments):
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start

def measure(name, docket, url, field, values):
    case, page = site.recompute(docket).case, client.get(url)
    address = html.unescape(re.search(r'data-preview="([^"]+)"', page.text)[1])
    data = site.form_data(page) | {"action": "preview", "_page": name}

    def preview(value):
        typed = urlencode(data | {field: value(data.get(field, [""])[0])}, doseq=True)
        answer = client.post(address, typed, content_type="application/x-www-form-urlencoded")
        assert "would move" in answer.text, answer.text

    first = seconds(preview, values(0))
    pairs = [(seconds(compute, case), seconds(preview, values(n))) for n in range(1, 26)]
    rows.append([name, first, *map(statistics.median, zip(*pairs))])

cap, case = (Filing.objects.get(docket=each) for each in ("EB-2022-0183", "FH-2025-07"))
number = lambda n: lambda was: f"4.{n:02}"
measure("A price cap", cap.docket, admin_url(cap.price_cap), "inflation", number)
grid = f"{cap.determinants.grid_url}?next={cap.staff_url}"
customers = lambda n: lambda was: was.replace("8983", str(9000 + n))
measure("Its determinants", cap.docket, grid, "rows", customers)
measure("A rate case", case.docket, admin_url(case.cost_of_service), "capital-2-cost", number)
grid = f"{case.cost_of_service.study.grid_url}?next={case.staff_url}"
cost = lambda n: lambda was: was.replace("700000", str(710000 + n))
measure("Its costs", case.docket, grid, "rows", cost)
print(json.dumps(rows))
"""


def main():
    with tempfile.TemporaryDirectory() as home, Installation(Path(home)) as site:
        site.manage("migrate")
        for name in ("aylmer", "fernhollow"):
            site.manage("load", ROOT / "apps/exchange/samples" / name)
        print(f"{'':18}{'engine':>9}{'preview':>10}{'ratio':>7}{'first':>10}")
        for name, first, engine, preview in json.loads(site.python(MEASURE)):
            times = f"{engine * 1000:6.0f} ms{preview * 1000:7.0f} ms"
            print(f"{name:18}{times}{preview / engine:7.2f}{first * 1000:7.0f} ms")
