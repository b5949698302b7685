"""Every table adds up, and nothing that prints is a code."""

import re
from dataclasses import replace

import pytest

from apps.documents.catalogue import catalogue
from apps.documents.parts.tables import draw
from apps.ratemaking.tariff.determinants import DEMAND_NOTE
from tests.support.areas import SAMPLE_FILINGS, D, cedar, fernhollow, northfield, sample
from tests.support.documents import said, subject, words_of
from tests.support.footing import footing_faults, tables_of
from tests.support.generated_studies import Generated

DRAFTS = {docket: lambda docket=docket: sample(docket) for docket in SAMPLE_FILINGS}
DRAFTS |= {"northfield": northfield, "cedar": cedar, "fernhollow": fernhollow}
DRAFTS |= {f"study-{seed}": Generated(seed).draft for seed in range(3)}
every_filing = pytest.mark.parametrize("name", DRAFTS)


@every_filing
def test_every_table_foots(name):
    result = DRAFTS[name]().compute()
    assert sum(len(table.down) + len(table.across) for table in result.schedules) > 10
    assert footing_faults(result) == []


def test_a_total_that_is_a_cent_out_does_not_foot():
    result, key = northfield().compute(), "bill/annual/R/total/after"
    wrong = result.figures[key]._replace(number=result[key] + D("0.01"))
    faults = footing_faults(replace(result, figures={**result.figures, key: wrong}))
    assert {fault[1:] for fault in faults} >= {("Total", "After ($)"), ("Total", "Change ($)")}


@every_filing
def test_no_rate_prints_with_more_than_six_places(name):
    result = DRAFTS[name]().compute()
    cells = (c.text for t in tables_of(result) for row in draw(t, result).rows for c in row.cells)
    assert [text for text in cells if re.search(r"\.\d{7}", text)] == []


@pytest.mark.parametrize("name", [*SAMPLE_FILINGS, "fernhollow"])
def test_no_code_is_in_print(name):
    about = subject(DRAFTS[name]())
    items = (each for each in catalogue(about) if each.name.endswith(".pdf"))
    text = " ".join(words_of(each.source()) for each in items)
    data = about.case.data
    codes = {row.set_name for row in data.determinants} | {row.profile for row in data.profiles}
    codes |= {row.study for row in data.costs}
    codes |= {
        order.docket for order in data.orders if not re.fullmatch(r"\w+-\d+-\d+", order.docket)
    }
    assert [code for code in codes if code in text] == []
    assert re.findall(r"\w+_\w+|\w+=\w+|\[\[.{20}|\bNone\b[^ ]", text) == []


def test_a_first_tariff_is_compared_with_no_earlier_rates():
    result = sample("EB-2018-0264").compute()
    table = next(each for each in result.schedules if each.title == "Whole yearly bills")
    assert not {"Before ($)", "Change ($)"} & set(table.columns)
    assert [row.cells[0].text for row in table.rows].count("Rate 11 smaller dryer") == 1


def test_a_continuity_schedule_opens_with_its_balance():
    for docket in ("EB-2022-0183", "EB-2017-0355"):
        tables = [
            t for t in sample(docket).compute().schedules if t.columns[-1].startswith("Balance")
        ]
        rolled = [table for table in tables if table.columns[0] == "Month"]
        assert rolled
        assert all(table.rows[0].cells[0].text.startswith("Opening") for table in rolled)


def test_the_rebalancing_account_opens_with_its_inventory():
    text = said(sample("EB-2017-0355"), "appendix-3.pdf")
    assert "Opening 6,063,106 47,081.26" in text
    assert "Opening 6,523,613 (48,418.66)" in text


def test_a_bill_on_contract_demand_says_what_its_quantity_is():
    tables = (t for t in sample("EB-2018-0264").compute().schedules if t.section == "bills")
    noted = {t.title.partition(":")[0] for t in tables if t.detail and DEMAND_NOTE in t.notes}
    assert noted == {"Rate 16"}
