from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone
from django.utils.html import strip_tags

from apps.filings.services import lifecycle
from apps.filings.services.copies import add_filing
from tests.support import site

URL = "/rates/northfield/calculator/"


@pytest.fixture
def today(monkeypatch):
    return lambda day: monkeypatch.setattr(timezone, "localdate", lambda *_: day)


def answer(page):
    return strip_tags(page.text.partition('id="bill">')[2].partition("</p>")[0])


def test_the_answer_is_one_sentence_for_this_month(area, client, today):
    site.file("N-2")
    today(date(2030, 1, 15))
    page = client.get(f"{URL}?volume=150&filing=N-2")
    _, (before, after, change) = page.context["lines"][-1]
    assert answer(page) == (
        f"For 150 m³ in January, your bill before tax would be {after} at the rates filed in N-2, "
        f"{change} more than before."
    )
    assert before == "$67.75"
    assert page.text.index('id="bill"') < page.text.index("<table") < page.text.index("<form")


def test_a_bills_address_with_no_filing_is_at_todays_rates(area, client, today):
    site.file("N-2")
    today(date(2030, 12, 15))
    assert answer(client.get(f"{URL}?rate_class=R&period=1&volume=150")) == (
        "For 150 m³ in January, your bill before tax would be $67.75 at today’s rates."
    )


def test_it_starts_on_the_filing_that_you_came_from(aylmer, client):
    form = client.get("/rates/aylmer/calculator/?filing=EB-2017-0355&rate_class=2").context["form"]
    assert (form["filing"].value(), form["rate_class"].value()) == ("EB-2017-0355", "2")
    assert not form.errors
    assert "filing=EB-2017-0355&amp;rate_class=1" in client.get("/filings/EB-2017-0355/").text


def test_otherwise_it_starts_on_the_latest_pending_filing_with_rates_to_come(area, client, today):
    def start(day):
        today(day)
        return client.get(URL).context["form"]["filing"].value()

    later = replace(area.filings.get().to_record(), docket="N-3", effective=date(2031, 2, 1))
    site.file("N-2")
    add_filing(area=area, record=later, user=None)
    assert start(date(2030, 6, 1)) == "N-2"  # N-3 is a draft
    site.file("N-3")
    assert (start(date(2030, 6, 1)), start(date(2031, 2, 1))) == ("N-3", "")
    lifecycle.withdraw(filing=site.standing("N-3").filing)
    assert start(date(2030, 6, 1)) == "N-2"
    site.approve("N-2")
    assert start(date(2030, 6, 1)) == ""


def test_contract_demand_is_asked_only_of_a_class_that_has_it(aylmer, client):
    url = "/rates/aylmer/calculator/?period=1&volume=30000&rate_class="
    household = client.get(f"{url}1&demand=1000")  # left over from another class
    assert "demand" not in household.context["form"].fields
    assert answer(household) == answer(client.get(f"{url}1")) != ""
    without, given = client.get(f"{url}3"), client.get(f"{url}3&demand=1000")
    assert "demand" in without.context["form"].fields
    assert ["Give your demand" in each.text for each in (without, given)] == [True, False]
    assert "Demand charge" in dict(given.context["lines"])


@pytest.mark.parametrize("field", ["rate_class", "filing", "period"])
def test_an_unknown_choice_is_refused_at_its_field(area, client, field):
    site.file("N-2")
    assert client.get(f"{URL}?{field}=nothing").status_code == 200
    page = client.get(f"{URL}?volume=5&filing=N-2&{field}=nothing")
    assert list(page.context["form"].errors) == [field]


@pytest.mark.parametrize(
    ("query", "total"),
    [
        # Before: 21 + 20 + 5 for delivery, 22.50 for gas, less a refund of 0.75.
        ("rate_class=R&period=1&volume=150", "$67.75"),
        ("rate_class=R&period=1&volume=150&direct=on", "$45.25"),
        # Twelve of 31 + 15 for gas, and six each of 8 and 16 for delivery.
        ("rate_class=S&period=0&volume=1,200", "$696.00"),
    ],
)
def test_the_calculator_prices_a_month_or_a_year(area, client, query, total):
    site.file("N-2")
    page = client.get(f"/rates/northfield/calculator/?{query}&filing=N-2")
    label, (before, after, change) = page.context["lines"][-1]
    assert (label, before) == ("Total before tax", total)
    assert Decimal(after[1:]) - Decimal(before[1:]) == Decimal(change[1:]) > 0


@pytest.mark.parametrize("volume", ["", "lots", "-1", "NaN", "1e999", "1" * 40])
def test_the_calculator_refuses_what_is_no_volume(area, client, volume):
    page = client.get(f"/rates/northfield/calculator/?rate_class=R&period=0&volume={volume}")
    assert list(page.context["form"].errors) == ["volume"]


def test_the_calculator_names_another_order_that_is_part_of_the_change(aylmer, client):
    url = "/rates/aylmer/calculator/?rate_class=1&period=0&volume=2000&filing="
    assert "from the same day by EB-2016-0266." in client.get(f"{url}EB-2018-0235").text
    assert client.get(f"{url}EB-2017-0355").context["caution"] == ""


def test_the_calculator_leaves_out_a_class_that_has_only_terms(aylmer, client):
    offered = client.get("/rates/aylmer/calculator/").context["form"].fields["rate_class"].choices
    assert [code for code, _ in offered] == [*"123456", "transmission"]  # and no BT1


def test_the_calculator_offers_a_new_class_once_it_is_filed(area, client):
    new = area.classes.create(code="NEW", name="Newcomers")
    area.filings.get().charges.create(
        rate_class=new, code="fixed", label="Fixed", group="delivery", basis="month",
        rate=Decimal("12.34"), unit="$/month",
    )  # fmt: skip
    url = "/rates/northfield/calculator/?rate_class=NEW&period=0&volume=5&filing=N-2"
    assert "Newcomers" not in client.get(url).text
    site.file("N-2")
    page = client.get(url)
    assert page.context["columns"] == ["As filed"]
    assert page.context["lines"][-1] == ("Total before tax", ["$148.08"])
