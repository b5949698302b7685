"""A decision that differs from the application, and an order that staff put in force."""

from dataclasses import replace

import pytest

from apps.core.errors import RefusedError
from apps.filings.services import lifecycle
from apps.tariffs.models import Order
from apps.workbench.inputs import admin_url
from tests.support import site
from tests.support.areas import D
from tests.support.years import BILLS, cap, day, rider, takes


@pytest.fixture
def decided(years, admin_client):
    """A 3% cap and $100,000 were applied for. The regulator allows 2% and $80,000."""
    years.post("esm", "2021-12", -100_000)
    years.draft("A", "2022-01-01", cap(3), takes("esm", [2021], "2021-12", code="r"), BILLS)
    years.file("A")
    answer = {"decision": "2021-11-30", "reason": "A lower cap <b>and</b> cost."}
    assert site.submit(admin_client, "/admin/cases/A/rate-order/", **answer).status_code == 302
    record = years.filing("A").to_record()
    riders = (replace(record.riders[0], disallowed=D(20_000)),)
    years.change("A", price_cap=replace(record.price_cap, inflation=D(2)), riders=riders)
    return years


def give_reasons(client):
    url = "/admin/cases/A/decision/"
    [first, *_] = (name for name in site.form_data(client.get(url)) if name.startswith("reason_"))
    site.submit(client, url, others="Paragraph 12.", **{first: "Paragraph 7."})


def test_a_rate_order_is_not_filed_until_each_change_has_its_reason(decided, admin_client):
    assert [each.label for each in site.standing("A").changes] == [
        "Inflation",
        "Rider r: principal disallowed",
    ]
    with pytest.raises(RefusedError, match="needs its reason, such as: Inflation"):
        decided.file("A")
    give_reasons(admin_client)
    assert decided.file("A").decision == day("2021-11-30")


def test_a_rider_that_a_decision_adds_or_removes_is_one_change(decided):
    riders = decided.record("", "2022-01-01", rider("late", "foregone_revenue")).riders
    decided.change("A", riders=riders, implemented=day("2022-04-01"))
    changes = [(c.label, c.first, c.second) for c in site.standing("A").changes if not c.key]
    assert changes[-3:] == [
        ("Rider r", "Included", "Removed"),
        ("Implemented", "–", "April 1, 2022"),
        ("Rider late", "–", "Added"),
    ]


def test_the_rate_order_sets_what_was_applied_for_beside_what_was_decided(
    decided, admin_client, client
):
    give_reasons(admin_client)
    site.file("A", day("2021-12-10"))
    site.run_jobs(name_starts="rate-order")
    document = client.get("/filings/A/r2/rate-order.pdf")
    text = " ".join(site.pdf_pages(b"".join(document.streaming_content)))
    for expected in (
        "decided A on November 30, 2021",
        "A lower cap <b>and</b> cost.",
        "Inflation Paragraph 7. 3.00% 2.00%",
        "15.4500 ¢/m³ 15.3000 ¢/m³ (0.1500)",
        "$100,000.00 $80,000.00 (20,000.00)",
        "Typical bills",
    ):
        assert expected in text
    assert "A lower cap &lt;b&gt;" in client.get("/filings/A/").text

    decided.approve("A", "2021-11-30")
    assert (decided.rate("2022-01-01"), decided.position("esm", "2022-01").written_off) == (
        D("15.3"),
        20_000,
    )


def test_abandoning_a_rate_order_leaves_the_application(decided):
    lifecycle.abandon_amendment(filing=decided.filing("A"))
    filing = decided.filing("A")
    assert (filing.status, filing.decision, filing.reason, filing.price_cap.inflation) == (
        "filed",
        None,
        "",
        3,
    )


def test_an_amendment_needs_a_reason_which_the_public_sees(years, admin_client, client):
    years.draft("A", "2022-01-01", cap(3))
    years.file("A")
    url = "/admin/cases/A/steps/amend/"
    assert "required" in site.submit(admin_client, url).text
    site.submit(admin_client, url, reason="A newer index.")
    assert "A newer index." not in client.get("/filings/A/").text
    years.file("A")
    assert "A newer index." in client.get("/filings/A/").text


def test_the_approval_page_shows_all_that_will_happen_and_records_only_that(years, admin_client):
    years.post("reda", "2021-12", 1_000)
    years.draft("A", "2022-01-01", cap(2), takes("reda", [2021], "2021-12"))
    years.draft("B", "2023-01-01", cap(2))
    years.file("A"), years.file("B")
    page = admin_client.get("/admin/cases/A/approve/")
    for expected in (
        "15.3000 ¢ per m³",
        "0.3000",
        "2.00%",
        "(1,000.00)",
        "no longer be approved as filed",
    ):
        assert expected in page.text

    years.post("pgtva", "2021-12", 77)
    answer = {"decided": "2021-12-01", "status": "final"}
    again = admin_client.post("/admin/cases/A/approve/", site.form_data(page) | answer)
    assert ("has changed since you opened" in again.text, "$77.00" in again.text) == (True, True)
    assert admin_client.post("/admin/cases/A/approve/", site.form_data(again)).status_code == 302


def add_order(client, area, **fields):
    row = {"rate_class": area.classes.get(code="R").pk, "code": "delivery", "label": "Delivery"}
    row |= {"rate": "14", "unit": "c/m3", "group": "delivery", "basis": "volume"}
    own = {"docket": "X", "status": "final", "effective": "2022-01-01"} | fields
    return site.submit(client, admin_url(Order, "add", area=area.pk), {"charges": [row]}, **own).url


def test_an_order_is_in_force_only_once_its_effects_have_been_shown(years, admin_client, signed_in):
    url = add_order(admin_client, years.area)
    assert (years.rate("2022-01-01"), "(1.0000)" in admin_client.get(url).text) == (15, True)
    site.consent(signed_in("reviewer", "Reviewer"), site.submit(admin_client, url))
    assert years.rate("2022-01-01") == 14


def test_an_order_that_would_never_be_in_force_is_refused(years, admin_client, signed_in):
    years.draft("A", "2022-01-01", cap(2))
    years.approve("A", "2022-03-20", reissued=True)
    url = add_order(admin_client, years.area)
    assert (
        "would never be in force. Give this order its decision date"
        in site.submit(admin_client, url).text
    )

    Order.objects.filter(docket="X").update(decided=day("2022-05-01"))
    asked = site.submit(admin_client, url)
    assert "would reprice bills" in asked.text
    asked = admin_client.post(url, site.form_data(asked) | {"implemented": "2022-06-01"})
    site.consent(signed_in("reviewer", "Reviewer"), asked)
    assert [years.rate(on, billed=True) for on in ("2022-05-31", "2022-06-01")] == [D("15.3"), 14]
