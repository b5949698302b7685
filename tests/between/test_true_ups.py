"""From interim rates to final ones, and rates that are billed late."""

import pytest

from apps.documents.package.notice import notice_html
from apps.documents.subject import Subject
from apps.filings.outlook import outdated_by
from apps.tariffs.services import LateDecisionError
from tests.support import site
from tests.support.areas import D, found
from tests.support.years import BILLS, cap, rider, takes

TRUE_UP = rider("t", "foregone_revenue")
FINAL = 'implemented = 2022-04-01\nfinalizes = ["I"]'


def interim(years, *settings, top=""):
    years.draft("I", "2022-01-01", *settings, top=top)
    years.approve("I", interim=True)


def test_the_true_up_and_the_notice_are_measured_from_what_was_billed(years):
    interim(years, cap(3))
    result = years.draft("F", "2022-01-01", cap(2), TRUE_UP, BILLS, top=FINAL)
    assert result["rider/t/amount"] == -5_370
    # The rates fall by 1% of a bill of $540, and the rider refunds a quarter of that.
    assert (result.impact.direction, result[result.impact.change]) == ("decrease", D("-6.75"))
    notice = notice_html(Subject(site.standing("F").case, result, "filed", bytes))
    assert ("$6.75" in notice, "billed under I" in notice) == (True, True)
    years.approve("F")
    assert [years.rate("2022-02-01", billed=billed) for billed in (True, False)] == [
        D("15.45"),
        D("15.3"),
    ]


@pytest.mark.parametrize(("has_own_true_up", "amount"), [(False, 0), (True, -5_370)])
def test_a_month_before_the_interim_rates_were_billed_is_made_up_once(
    years, has_own_true_up, amount
):
    own = rider("i", "foregone_revenue") * has_own_true_up
    interim(years, cap(3), own, top="implemented = 2022-02-01")
    result = years.draft("F", "2022-01-01", cap(2), TRUE_UP, top=FINAL)
    assert round(result["rider/t/amount"], 2) == amount


def test_a_final_order_that_holds_a_charge_undoes_the_interim_rise(years):
    interim(years, cap(3))
    result = years.draft(
        "F", "2022-01-01", cap(2, 'hold = ["fixed"], escalate = ["delivery"]'), TRUE_UP, top=FINAL
    )
    assert result["rate/R/fixed"] == 20
    assert round(result["rider/t/amount"], 2) == -(888_000 * 3 + 1_260_000) // 400


@pytest.mark.parametrize("code", ["r", "other"])
def test_a_final_rider_takes_over_the_disposal_less_what_was_collected(years, admin_client, code):
    years.post("reda", "2021-12", 100_000)
    interim(years, takes("reda", [2021], "2021-12", code="r"))
    final = takes("reda", [2021], "2021-12", "disallowed = 10000", "months = 9", code=code)
    assert found(years.draft("F", "2022-01-01", final, top=FINAL), "residual-early")

    years.bill("I/r", "2022-01", "2022-03", R=900_000, G=250_000, S=100_000)
    result = years.result("F")
    assert [result[f"rider/{code}/{each}amount"] for each in ("", "R/", "G/", "S/")] == [
        52_500,
        27_000,
        19_500,
        6_000,
    ]
    unwritten = {"evidence", "proceeding", "notice"}
    assert {f.code for f in result.findings} - unwritten <= {"seasonal-volume", "forecast-interest"}
    years.interest(q2022_01="0.57")
    years.close("reda", "2022-03")
    years.file("F")
    page = admin_client.get("/admin/cases/F/approve/").text
    assert "The interim rates of I become final." in page
    assert "may need correcting" not in page
    years.approve("F")
    position = years.position("reda", "2022-04")
    assert (
        position.still_open,
        position.uncollected,
        position.collected,
        position.written_off,
    ) == (0, 52_500, 37_500, 10_000)
    assert years.rate("2022-03-31", "r") == 1
    assert {years.rate("2022-04-01", each) for each in ("r", code)} - {None} == {D("0.6")}

    years.correct("F")
    position = years.position("reda", "2022-04")
    assert (position.still_open, position.uncollected, position.written_off) == (0, 62_500, 0)


def test_a_later_cap_on_interim_rates_is_named_and_one_action_corrects_it(years, admin_client):
    interim(years, cap(3))
    years.draft("Y2", "2023-01-01", cap(3))
    years.approve("Y2")
    result = years.draft(
        "F", "2022-01-01", cap(2), TRUE_UP, top='implemented = 2023-04-01\nfinalizes = ["I"]'
    )
    assert "Y2 set rates" in found(result, "later-order")[0].message
    assert round(result["rider/t/amount"], 2) == -21_480  # 2022 alone: 2023 is Y2's to make up
    years.file("F")
    assert "may need correcting" in admin_client.get("/admin/cases/F/approve/").text
    years.approve("F")
    assert years.rate("2023-06-01") == D("15.9135")

    assert "Draft the correction" in admin_client.get("/admin/cases/Y2/").text
    assert (
        site.submit(admin_client, "/admin/cases/Y2/rework/", implemented="2023-07-01").status_code
        == 302
    )
    result = years.result("Y2-correction")
    assert result["rate/R/delivery"] == D("15.7590")
    # Half a year of $12,978.00 on volume and $9,230.40 of monthly charges.
    assert round(result["rider/true_up_2023/amount"], 2) == D("-11104.20")
    years.approve("Y2-correction")
    assert (years.rate("2023-06-01"), outdated_by(years.filing("Y2"))) == (D("15.7590"), "")


# A home uses 45% of its gas by March, which adds a fifth of 3.3% of R's $900,000 to a flat quarter.
@pytest.mark.parametrize(
    ("shape", "amount", "flat"),
    [("", 17_721, "Rate R, Rate G and Rate S"), ('shape = "home"', 23_661, "Rate G and Rate S")],
)
def test_revenue_on_volume_follows_its_own_classs_profile_or_warns(years, shape, amount, flat):
    result = years.draft(
        "A",
        "2022-01-01",
        cap("3.3"),
        rider("t", "foregone_revenue", shape),
        top="implemented = 2022-04-01",
    )
    assert round(result["rider/t/amount"], 2) == amount
    assert f"the gas of {flat} as" in found(result, "seasonal-volume")[0].message


def test_a_decision_after_the_first_bills_asks_when_they_change(years, admin_client):
    years.draft("A", "2022-01-01", cap("3.3"), '[bills.home]\nprofile = "home"\n')
    years.file("A")
    with pytest.raises(LateDecisionError):
        years.approve("A", "2022-03-20")
    url = "/admin/cases/A/approve/"
    assert site.form_data(admin_client.get(url))["decided"] == [""]
    asked = site.submit(admin_client, url, decided="2022-03-20", status="final")
    assert ("Implementation date" in asked.text, "foregone revenue" in asked.text) == (True, True)

    answer = site.form_data(asked) | {"implemented": "2022-04-01", "foregone": "on"}
    assert admin_client.post(url, answer).url == "/admin/cases/A/decision/"
    assert round(years.result("A")["rider/true_up_2022/amount"], 2) == 23_661
    site.submit(admin_client, "/admin/cases/A/decision/", others="Decided late.")
    years.approve("A", "2022-03-20")
    assert [years.rate(on, billed=True) for on in ("2022-01-15", "2022-04-01")] == [15, D("15.495")]


def test_making_interim_rates_final_as_they_are_asks_nothing(years):
    interim(years, cap(3))
    years.draft("F", "2022-01-01", cap(3), top='finalizes = ["I"]')
    assert years.approve("F", "2022-03-20").status == "approved"


def test_rates_say_when_they_are_first_billed(years, client, tmp_path):
    years.draft("A", "2022-01-01", cap(2), top="implemented = 2022-02-01")
    years.approve("A")

    def delivery(**query):
        listed = client.get("/api/v1/areas/maple/rates/", {"on": "2022-01-15", **query}).json()
        return next(
            (c["rate"], c["implemented"]) for c in listed["charges"] if c["code"] == "delivery"
        )

    assert (delivery(), delivery(billed="true")) == (
        ("15.3000", "2022-02-01"),
        ("15.0000", "2021-01-01"),
    )
    page = client.get("/rates/maple/", {"on": "2022-01-15"}).text
    assert "bills use them only from" in page
    assert "15.3000" not in client.get("/rates/maple/", {"on": "2022-01-15", "billed": "true"}).text
    site.command("export", "maple", tmp_path / "maple")
    rates = "rates", tmp_path / "maple", "--on", "2022-01-15"
    assert "only from 2022-02-01" in site.command(*rates)
    assert "15.3000" not in site.command(*rates, "--billed")
