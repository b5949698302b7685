"""The samples' history, as approvals add to it."""

import json
from datetime import date

from apps.exchange.exporting import area_files
from apps.exchange.loading import load
from apps.ratemaking.tariff.listing import rates_on
from apps.tariffs.selectors import tariff_data
from tests.support import site
from tests.support.areas import D, sample


def rates(area, on, as_of=None, rate_class="1"):
    listed = rates_on(tariff_data(area), date.fromisoformat(on), as_of)
    return {row["code"]: row for row in listed if row["class"] == rate_class}


def test_a_retroactive_approval_changes_the_past_and_leaves_gas_supply_alone(aylmer, client):
    site.approve("EB-2018-0235", date(2018, 12, 6), reissued=True)
    now, then = rates(aylmer, "2017-05-01"), rates(aylmer, "2017-05-01", date(2017, 12, 31))
    assert (now["delivery_1"]["rate"], then["delivery_1"]["rate"]) == (D("16.6436"), D("16.2312"))
    assert now["reference_price"] == then["reference_price"]
    assert (now["reference_price"]["rate"], now["gpra"]["rate"]) == (D("18.1486"), D("-0.2377"))

    query = {"class": "1", "code": "delivery_1"}
    history = client.get("/api/v1/areas/aylmer/history/", query).json()["history"]
    assert [(row["from"], row["until"], row["rate"], row["order"]) for row in history] == [
        ("2015-10-01", "2016-09-30", "16.2312", "EB-2015-0115"),
        ("2016-10-01", "2019-09-30", "16.6436", "EB-2018-0235"),
        ("2019-10-01", "2022-06-30", "15.9486", "EB-2018-0331"),
        ("2022-07-01", None, "13.7196", "EB-2022-0173"),
    ]
    assert "16.6436" in client.get("/rates/aylmer/1/delivery_1/").text
    assert "16.6436" not in client.get("/rates/aylmer/1/delivery_1/?as_of=2017-12-31").text
    assert "16.6436" in client.get("/rates/aylmer/?on=2017-05-01").text


def test_the_2016_filing_has_four_books_each_with_its_quarters_gas_supply_charge(aylmer):
    site.render_books("EB-2018-0235")
    documents = site.standing("EB-2018-0235").run.documents.filter(
        name__startswith="rate-schedules"
    )
    texts = [" ".join(site.pdf_pages(document.rendering.file.read())) for document in documents]
    assert [text.split("Total gas supply charge ")[1][:7] for text in texts] == [
        "16.6850",
        "17.4599",
        "17.9472",
        "19.1859",
    ]
    assert all("16.6436" in text for text in texts)


def test_the_tariff_of_october_2019_and_the_lapse_of_its_riders(aylmer):
    october = rates(aylmer, "2019-10-01")
    assert {code: str(row["rate"]) for code, row in october.items()} == {
        "fixed": "15.50",
        "bill32": "1.00",
        "delivery_1": "15.9486",
        "delivery_2": "11.3519",
        "shared_tax_2019": "0.1084",
        "shared_tax_2018_q4": "0.0271",
        "reda_2019": "1.50",
        "rebalancing_2019": "1.8140",
        "unrecovered_irm_2018_q4": "0.2221",
        "pgtva_2019": "-1.7172",
        "cap_trade_disposition": "0.6323",
        "federal_carbon": "3.9100",
        "facility_carbon": "0.0017",
        "reference_price": "16.6782",
        "gpra": "0.1737",
        "system_gas": "0.0363",
    }
    january = rates_on(tariff_data(aylmer), date(2020, 1, 1))
    assert {row["group"] for row in january} == {"delivery", "carbon", "supply"}


def test_aprils_adjustment_carries_on_from_januarys_which_does_not_move(aylmer, tmp_path):
    january = site.standing("EB-2017-0355").run.result
    site.approve("EB-2017-0355", date(2017, 12, 21), interim=True)

    april = sample("EB-2017-0355")
    april.files = dict(area_files(aylmer))
    for month in ("2019-01", "2019-02", "2019-03"):
        april.add("purchases.csv", f"{month},Union Gas,forecast,3000000,0.14,,")
        april.add("throughput.csv", f"{month},7000000,4000000,38.95,")
    settings = 'title = "April"\neffective = 2018-04-01\n[gas_supply]\nopening_inventory = 6063106'
    load(folder=april.write("filings/APRIL.toml", settings).read())

    result = site.recompute("APRIL").run.result
    for key in (
        "pgcva/2017-12/balance",
        "gpra/2017-12/balance",
        "pgcva/2018-03/balance",
        "gpra/2018-02/balance",
    ):
        assert result[key] == january[key]
    assert result["supply/change"] == result["supply/total"] - D("0.168155")
    assert abs(result["pgcva/2019-03/balance"]) < 15
    past = next(s for s in result.schedules if "Account: April 2017 to March 2018" in s.title)
    assert len(past.rows) == 1 + 12 + 1

    april.change("purchases.csv", "3879235,0.159153", "3879235,0.2")
    load(folder=april.read())
    assert site.standing("EB-2017-0355").run.result == january
    printed = json.loads(
        site.command("compute", april.save(tmp_path / "f"), "EB-2017-0355", "--json")
    )
    assert printed["figures"]["supply/total"] == "0.168155"


def test_approval_makes_the_interim_orders_that_a_filing_names_final(aylmer, client):
    filing = aylmer.filings.get(docket="EB-2022-0183")
    filing.finalizes.set(aylmer.orders.filter(docket="EB-2017-0110"))
    site.file("EB-2022-0183")
    assert rates(aylmer, "2017-05-01")["gpra"]["status"] == "interim"
    site.approve("EB-2022-0183")
    assert rates(aylmer, "2017-05-01")["gpra"]["status"] == "final"
    orders = {
        o["docket"]: o["status"]
        for o in client.get("/api/v1/areas/aylmer/orders/").json()["results"]
    }
    assert (orders["EB-2017-0110"], orders["EB-2017-0221"]) == ("final", "interim")
