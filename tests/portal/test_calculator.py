from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.html import strip_tags

from apps.exchange.loading import load
from apps.filings.services import corrections, lifecycle
from apps.filings.services.copies import add_filing
from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import dollars
from apps.ratemaking.records.tariff import Charge, Order
from apps.tariffs.services import save_orders
from tests.support import site
from tests.support.areas import sample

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
        f"For 150 m³ in January 2031, your bill before tax would be {after} with N-2 as filed. "
        f"That is {change} more than at today’s rates."
    )
    assert before == "$67.75"
    assert page.text.index('id="bill"') < page.text.index("<table") < page.text.index("<form")


def test_a_bills_address_with_no_filing_is_at_that_months_approved_rates(area, client, today):
    site.file("N-2")
    today(date(2030, 12, 15))
    assert answer(client.get(f"{URL}?rate_class=R&period=1&volume=150")) == (
        # The refund of 0.5 cents on 150 m³ ends with December.
        "For 150 m³ in January 2031, your bill before tax would be $68.50 at the approved rates. "
        "That is $0.75 more than at today’s rates."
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


def test_the_calculator_names_another_order_that_is_part_of_the_change(area, client):
    site.file("N-2")
    url = f"{URL}?rate_class=R&volume=100&filing=N-2&period="
    gas = Charge(
        order="Q-2", rate_class="R", code="gas", label="Gas supply", group="supply",
        basis="volume", when="supply=system", rate=Decimal("0.25"), unit="$/m3",
    )  # fmt: skip
    order = Order(docket="Q-2", effective=date(2031, 4, 1), status="interim", charges=(gas,))
    save_orders(area=area, records=[order])
    assert "Q-2" not in client.get(f"{url}3").text
    april = client.get(f"{url}4")
    assert april.context["caution"] == (  # 21 + 20 for delivery, and 25 for gas
        "Not all of the change comes from N-2: it includes rates set by Q-2. Without this filing, "
        "the bill would be $66.00."
    )
    assert "The rates of Q-2 are interim" in april.text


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


def total(client, query, url=URL):
    """The bill itself, which stands after any that it is compared with."""
    amounts = client.get(f"{url}?{query}").context["lines"][-1][1]
    return amounts[1] if amounts[1:] else amounts[0]


def billed(client, month, area="northfield", **body):
    body |= {"start": str(month.first_day), "end": str(month.last_day)}
    bill = client.post(f"/api/v1/areas/{area}/bill/", body, content_type="application/json")
    return Decimal(bill.json()["total"])


@pytest.mark.parametrize("rate_changes", ["by_bill_date", "prorate"])
@pytest.mark.parametrize("implemented", [None, date(2031, 3, 15)])
def test_each_month_is_the_real_bill_before_approval_and_after(
    area, client, today, rate_changes, implemented
):
    area.rate_changes = rate_changes
    area.save()
    area.filings.update(implemented=implemented)
    site.file("N-2")
    today(date(2030, 12, 15))
    queries = {number: f"rate_class=R&volume=150&period={number}" for number in (1, 2, 3, 4, 12)}
    foretold = {n: total(client, f"{query}&filing=N-2") for n, query in queries.items()}
    site.approve("N-2")

    def real(first, number):
        month = next(each for each in first.through(first + 11) if each.number == number)
        return dollars(billed(client, month, **{"class": "R", "volume": "150"}))

    for number, query in queries.items():
        assert total(client, query) == real(Month(2030, 12), number)
        expected = real(Month(2031, 3 if implemented else 1), number)
        assert foretold[number] == total(client, f"{query}&filing=N-2") == expected
    # N-2 is in force in February either way, but late bills are still 21 + 25 + 22.50.
    today(date(2031, 2, 10))
    assert (total(client, queries[2]) == "$68.50") == bool(implemented)


def test_a_year_is_twelve_real_bills(area, client, today):
    site.file("N-2")
    site.approve("N-2")
    today(date(2030, 9, 3))
    months = Month(2030, 9).through(Month(2031, 8))
    year = sum(billed(client, each, **{"class": "S", "volume": "100"}) for each in months)
    assert total(client, "rate_class=S&volume=1200&period=0") == dollars(year)


def test_a_corrected_or_rescinded_order_is_followed_and_told_of(area, client, today):
    site.file("N-2")
    site.approve("N-2")
    today(date(2030, 12, 15))
    query = "rate_class=R&volume=150&period=1"
    filed = Decimal(total(client, f"{query}&filing=N-2")[1:])

    def put_right(replacement, reason):
        asker, other = (User.objects.get(username=name) for name in ("first", "second"))
        order = area.orders.current().get(docket="N-2")
        asked = corrections.ask(order=order, reason=reason, replacement=replacement, user=asker)
        corrections.consent(correction=asked, user=other)

    order = area.orders.get(docket="N-2").to_record()
    charges = tuple(
        replace(c, rate=c.rate + 3) if c.path == "R/delivery_1" else c for c in order.charges
    )
    put_right(replace(order, charges=charges), "Mistyped <b>.")
    for each in (query, f"{query}&filing=N-2"):
        assert total(client, each) == dollars(filed + 3)  # 3 cents on the first 100 m³
        assert "Mistyped &lt;b&gt;." in client.get(f"{URL}?{each}").text
    put_right(None, "Never issued.")
    assert total(client, query) == "$68.50"
    assert "Never issued." in client.get(f"{URL}?{query}").text
    assert total(client, f"{query}&filing=N-2") == dollars(filed)


def test_a_past_year_is_compared_with_what_was_billed(aylmer, client):
    page = client.get(
        "/rates/aylmer/calculator/?rate_class=1&period=1&volume=300&filing=EB-2018-0235"
    )
    was = billed(client, Month(2017, 1), "aylmer", **{"class": "1", "volume": "300"})
    # Delivery on 300 m³ goes from $48.69 to $49.93, and the tax rider is 11 cents.
    assert answer(page) == (
        f"For 300 m³ in January 2017, your bill before tax would have been "
        f"{dollars(was + Decimal('1.35'))} with EB-2018-0235 as filed. That is $1.35 more than at "
        "the rates that were billed."
    )


def test_a_rise_on_todays_bill_is_called_a_rise(aylmer, client, today):
    site.file("EB-2022-0183")
    today(date(2023, 6, 10))  # the riders of 2022 have ended
    page = client.get(
        "/rates/aylmer/calculator/?rate_class=1&period=6&volume=300&filing=EB-2022-0183"
    )
    now = billed(client, Month(2023, 6), "aylmer", **{"class": "1", "volume": "300"})
    site.approve("EB-2022-0183")
    rise = billed(client, Month(2023, 6), "aylmer", **{"class": "1", "volume": "300"}) - now
    assert rise > 0
    assert f"That is {dollars(rise)} more than at today’s rates, and " in answer(page)
    assert answer(page).endswith("less than at the rates of December 31, 2022.")


@pytest.mark.parametrize(
    ("number", "overrun", "note"),
    [(2, "3000", "pays the authorized overrun"), (12, "0", "in season for 15 days"), (7, "0", "")],
)
def test_a_seasonal_class_has_a_bill_in_every_month(db, client, today, number, overrun, note):
    load(folder=sample("EB-2018-0264").read())
    today(date(2021, 1, 5))
    url, query = "/rates/southern-bruce/calculator/", "rate_class=11&volume=3000&period="
    body = {"class": "11", "volume": "3000", "quantities": {"overrun_authorized": overrun}}
    real = billed(client, Month(2021, number), "southern-bruce", **body)
    assert total(client, f"{query}{number}", url) == dollars(real)
    notes = " ".join(client.get(f"{url}?{query}{number}").context["assumptions"])
    assert note in notes if note else not notes
    assert "overrun" not in str(client.get(f"{url}?{query}0").context["lines"])


def test_a_complete_filing_leaves_gas_on_the_bill(area, client):
    area.filings.update(complete=True)
    site.file("N-2")
    lines = dict(client.get(f"{URL}?rate_class=R&period=1&volume=100&filing=N-2").context["lines"])
    assert lines["Gas supply"] == ["$15.00", "$15.00", "$0.00"]
