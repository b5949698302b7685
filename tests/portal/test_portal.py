from decimal import Decimal
from xml.etree import ElementTree

import pytest

from tests.support import site


def test_a_draft_is_nowhere_public(area, client):
    site.recompute("N-2")
    site.run_jobs(name_starts="rate-schedules")
    for url in ("/", "/api/v1/filings/", "/api/v1/areas/northfield/orders/"):
        assert "N-2" not in client.get(url).text
    for url in ("/filings/N-2/", "/filings/N-2/r1/rate-schedules.pdf", "/api/v1/filings/N-2/"):
        assert client.get(url).status_code == 404
    assert client.get("/admin/cases/N-2/documents/rate-schedules.pdf").status_code == 302


def test_users_text_stays_text_on_pages(area, client, admin_client):
    area.filings.update(title="<script>alert(1)</script>")
    area.filings.get().riders.update(label="<script>alert(2)</script>")
    site.file("N-2")
    staff = [f"/admin/cases/N-2/{path}" for path in ("", "inputs/", "results/riders/")]
    for page in [client.get("/"), client.get("/filings/N-2/"), *map(admin_client.get, staff)]:
        assert "&lt;script&gt;alert" in page.text
        assert "<script>alert" not in page.text


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("q=n-2+ADJUST", True),
        ("area=northfield&kind=price_cap&status=filed&year=2031", True),
        ("q=N-9", False),
        ("kind=gas_supply", False),
        ("status=approved", False),
        ("year=2030", False),
        ("year=soon", False),
    ],
)
def test_filings_are_searched(area, client, query, found):
    site.file("N-2")
    assert ("/filings/N-2/" in client.get(f"/?{query}").text) == found


def test_the_atom_feed_tells_of_filing_and_approval(area, client):
    area.filings.update(title="Rates & <b>riders</b>")
    site.file("N-2")
    site.approve("N-2")
    feed = ElementTree.fromstring(client.get("/filings.atom").content)
    assert [each.text for each in feed.findall("{*}entry/{*}title")] == [
        "N-2 approved: Rates & <b>riders</b>",
        "N-2 filed: Rates & <b>riders</b>",
    ]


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
