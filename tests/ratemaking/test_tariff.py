"""The tariff as a fold of orders."""

from datetime import date

import pytest

from apps.ratemaking.tariff.fold import tariff_on
from apps.ratemaking.tariff.listing import rates_on
from apps.tables.errors import ReadError
from tests.support.areas import D, northfield


def with_order(settings, *rates, draft=None, docket="N-9"):
    """Northfield with one more order, which sets R's fixed charge: (rate, from, until)."""
    draft = (draft or northfield()).add("area.toml", f"{docket} = {{ {settings} }}")
    for rate, start, until in rates:
        row = (
            f"{docket},R,fixed,,Monthly charge,delivery,month,,,,{rate},,,$/month,{start},{until},"
        )
        draft.add("charges.csv", row)
    return draft


def rates(draft, on, as_of=None):
    as_of = as_of and date.fromisoformat(as_of)
    listed = rates_on(draft.read().data, date.fromisoformat(on), as_of)
    return {row["code"]: row for row in listed if row["class"] == "R"}


def test_an_order_changes_only_the_charges_it_names():
    draft = with_order('effective = 2030-07-01, status = "final"', (21, "", ""))
    assert rates(draft, "2030-06-30")["fixed"]["rate"] == 20
    july = rates(draft, "2030-07-01")
    assert (july["fixed"]["rate"], july["fixed"]["order"]) == (21, "N-9")
    assert july["delivery_1"]["order"] == "N-1"


def test_there_is_no_tariff_before_the_first_order():
    assert rates(northfield(), "2029-12-31") == {}


def test_a_rider_stands_through_its_last_day_and_then_lapses():
    assert "old_refund" in rates(northfield(), "2030-12-31")
    assert "old_refund" not in rates(northfield(), "2031-01-01")


def test_a_lapsed_row_does_not_bring_back_the_one_before_it():
    draft = with_order('effective = 2030-07-01, status = "final"', (21, "", "2030-08-31"))
    assert "fixed" not in rates(draft, "2030-09-01")


def test_a_retroactive_order_changes_the_past_without_erasing_what_was_known():
    draft = with_order(
        'effective = 2030-01-01, decided = 2032-05-01, status = "final"', (22, "", "")
    )
    assert rates(draft, "2030-03-01")["fixed"]["rate"] == 22
    assert rates(draft, "2030-03-01", as_of="2032-04-30")["fixed"]["rate"] == 20
    assert rates(draft, "2030-03-01", as_of="2032-05-01")["fixed"]["rate"] == 22


def test_a_complete_order_removes_earlier_orders_future_rows_and_all():
    draft = with_order('effective = 2030-03-01, status = "final"', (25, "2031-06-01", ""))
    complete = 'effective = 2031-01-01, status = "final", complete = true'
    with_order(complete, (23, "", ""), draft=draft, docket="N-10")
    assert {code: row["rate"] for code, row in rates(draft, "2031-07-01").items()} == {"fixed": 23}
    assert "delivery_1" in rates(draft, "2030-12-31")


def test_a_proposed_order_and_a_draft_are_never_in_force():
    draft = with_order('effective = 2030-07-01, status = "proposed"', (99, "", ""))
    draft.add("charges.csv", "N-2,R,fixed,,Monthly charge,delivery,month,,,,98,,,$/month,,,")
    assert rates(draft, "2031-06-01")["fixed"]["rate"] == 20


def test_a_full_tie_is_refused_at_its_row():
    with pytest.raises(ReadError, match=r"charges.csv, row 15.*N-1 and N-9 both set R/fixed"):
        with_order('effective = 2030-01-01, status = "final"', (21, "", "")).read()


def test_an_interim_order_is_final_from_the_decision_that_makes_it_so():
    draft = with_order('effective = 2030-07-01, status = "interim"', (21, "", ""))
    draft.add(
        "area.toml", 'N-10 = { effective = 2031-01-01, status = "final", finalizes = ["N-9"] }'
    )
    assert rates(draft, "2030-08-01", as_of="2030-12-31")["fixed"]["status"] == "interim"
    assert rates(draft, "2030-08-01")["fixed"]["status"] == "final"


def test_seasons_and_terms_change_from_their_orders_date():
    seasons = 'seasons = { S = { warm = ["04-01", "10-31"], cold = ["11-01", "03-31"] } }'
    draft = with_order(f'effective = 2030-07-01, status = "final", {seasons}')
    data = (
        draft.add(
            "terms.csv", "N-9,R,eligibility,Who qualifies,before,Homes.", "N-9,S,eligibility,,,"
        )
        .read()
        .data
    )
    old, new = (tariff_on(data.classes, data.orders, date(year, 4, 15)) for year in (2030, 2031))
    assert (old.season_on("S", old.on), new.season_on("S", new.on)) == ("cold", "warm")
    assert [t.text for t in (*old.terms["R"], *new.terms["R"])] == [
        "Anyone on the mains.",
        "Homes.",
    ]
    assert new.terms["S"] == ()


def test_a_filing_sees_only_the_orders_decided_by_its_as_of_date():
    draft = with_order(
        'effective = 2030-07-01, decided = 2030-11-01, status = "final"', (21, "", "")
    )
    assert draft.compute()["rate/R/fixed"] == 21
    assert draft.set("as_of = 2030-10-31").compute()["rate/R/fixed"] == 20


def test_an_approved_filing_does_not_see_its_own_order_or_its_computed_rows():
    draft = (
        northfield().set('status = "approved"').change("charges.csv", "within\n", "within,origin\n")
    )
    draft.add(
        "charges.csv", "N-2,S,fixed,,Monthly charge,delivery,month,,,,77,,,$/month,,,,computed"
    )
    result = draft.compute()
    assert result["rate/S/fixed"] == D("30.60")
    assert not result.errors


def test_books_are_issued_for_each_order_in_the_first_twelve_months():
    draft = with_order('effective = 2031-04-01, status = "final"', (21, "", ""))
    with_order('effective = 2032-01-01, status = "final"', (22, "", ""), draft=draft, docket="N-10")
    assert [str(book.on) for book in draft.compute().books] == ["2031-01-01", "2031-04-01"]
