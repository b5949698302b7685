"""Usage extracts to test with, and re-billing them in the test's own process."""

import csv
import io
from functools import cache

from apps.ratemaking.cases.rebilling import rate_change
from apps.usage.pricing import Pricer
from apps.usage.reader import read_usage
from apps.usage.records import UsageAnswers
from apps.usage.summary import report_of, write_accounts
from tests.support.areas import northfield


@cache
def northfield_rates():
    draft = northfield()
    return draft.case().data, rate_change(draft.case(), draft.compute())


def read(content, data=None, shards=None, **answers):
    source = io.BytesIO(content.encode() if isinstance(content, str) else content)
    data = data or northfield_rates()[0]
    return read_usage("usage.csv", source, data, UsageAnswers(**answers), shards)


def rebill(content, rates=None, shards=None, **answers):
    """The report, and the rows of the accounts' CSV."""
    data, change = rates or northfield_rates()
    usage, table = read(content, data, shards, **answers), io.BytesIO()
    tallies = list(map(Pricer(usage.legend, change).tally, usage))
    write_accounts(tallies, usage.legend, table)
    accounts = list(csv.DictReader(io.StringIO(table.getvalue().decode("utf-8-sig"))))
    return report_of(tallies, usage.legend, change), accounts


def said(result, code):
    return " ".join(finding.message for finding in result.findings if finding.code == code)


def town(residents=30, year=2029):
    """A year of Northfield: residents who use 10, 20, 30... m³ a month, and one contract."""
    rows = ["account,class,month,volume,demand"]
    for month in (f"{year}-{number:02}" for number in range(1, 13)):
        rows += [f"HOME-{n:03},R,{month},{n * 10}," for n in range(1, residents + 1)]
        rows.append(f"SECRET-MILL,C,{month},7777,500")
    return "\n".join(rows) + "\n"
