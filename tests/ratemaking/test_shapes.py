"""Other units, daily charges and blocks, blocks of demand, percentages and minimums."""

from datetime import date

import pytest

from apps.ratemaking.billing.bill import make_bill
from apps.ratemaking.billing.feed import DoesNotFitError, feed_row
from apps.ratemaking.billing.request import BillError, BillRequest
from apps.ratemaking.cases.rebilling import rate_change
from apps.ratemaking.dates import Month
from apps.tables.errors import ReadError
from tests.support.areas import D, cedar, found, maple, shapes, therms

DEMAND = {"quantities": {"demand": D(30_000)}}


def bill(code, volume, draft=None, **more):
    period = {"start": date(2026, 11, 1), "end": date(2026, 11, 30)}
    request = BillRequest(rate_class=code, volume=D(volume), **period | more)
    return make_bill((draft or shapes()).read().data, request)


@pytest.mark.parametrize(
    ("code", "volume", "more", "total"),
    [
        ("daily", 0, {"end": date(2026, 11, 25)}, "4.00"),
        ("daily", 0, {"end": date(2026, 12, 1)}, "4.96"),
        ("daily", 0, {"end": date(2026, 12, 5)}, "5.60"),
        ("energy", 200, {}, "65.00"),
        ("energy", 8, {"unit": "GJ"}, "65.00"),
        ("demand", 400_000, DEMAND, "23964.60"),
        ("sized", 900_000, DEMAND, "19850.33"),
        ("zoned", 100, {}, "19.30"),
        ("zoned", 100, {"options": {"zone": "east"}}, "25.20"),
        ("zoned", 100, {"options": {"zone": "east", "supply": "direct"}}, "10.00"),
        ("percent", 100, {}, "82.39"),
        ("percent", 100, {"options": {"income": "low"}}, "61.79"),
        ("minimum", 2, {}, "4.00"),
        ("minimum", 20, {}, "10.00"),
        ("minimum", -2, {}, "-1.00"),
        ("minimum", 2, {"end": date(2027, 1, 12)}, "9.60"),  # 73 days are 2.4 months
    ],
)
def test_a_bill_of_each_shape(code, volume, more, total):
    assert bill(code, volume, **more).total == D(total)


def test_a_daily_block_grows_with_the_days_in_the_areas_own_unit():
    made = bill("1", 100, therms(), start=date(2027, 2, 1), end=date(2027, 2, 28))
    assert [(x.quantity, x.quantity_unit) for x in made.lines] == [(56, "therm"), (44, "therm")]
    assert made.total == 172
    assert bill("1", 10, therms(), unit="Dth").total == 170


def test_a_percentage_that_changes_during_a_period_is_shared_by_days():
    draft = shapes().change(
        "area.toml", "energy_content", 'rate_changes = "prorate"\nenergy_content'
    )
    draft.add("area.toml", 'O2 = { effective = 2026-11-11, status = "final" }')
    draft.add("charges.csv", "O2,percent,city,City tax,rider,percent,,,,,delivery,9,%")
    assert [x.amount for x in bill("percent", 100, draft).lines[-2:]] == [D("1.13"), D("4.74")]


def test_a_percentage_may_name_a_rider_that_has_ended():
    draft = cedar().change("charges.csv", "delivery supply,", "delivery old,")
    draft.write("charges.csv", draft.text("charges.csv").replace("unit\n", "unit,until\n", 1))
    draft.add("charges.csv", "C-1,R,old,Old,rider,volume,,,,,,1,$/GJ,2029-06-30")
    change = rate_change(draft.case(), draft.compute())
    request = BillRequest(
        rate_class="R", start=date(2030, 4, 1), end=date(2030, 4, 30), volume=D(0)
    )
    assert make_bill(change.data, request, lambda day: change.before).total == D("12.37")


def test_a_raised_demand_is_rebilled_in_its_own_blocks():
    draft = shapes().add(
        "charges.csv", "O1,demand,over,Overrun,delivery,overrun_unauthorized,,,,,,9,c/m3"
    )
    quantities = {"demand": D(8000), "overrun_unauthorized": D(1)}
    lines = bill("demand", 9, draft, quantities=quantities, peak=D(9000), months_billed=2).lines
    assert [x.quantity for x in lines if "earlier" in x.label] == [900, 1100]


@pytest.mark.parametrize(
    ("old", "new", "code", "message"),
    [
        ("delivery discount,", "delivery discont,", "percent", 'Did you mean "discount"'),
        ("income=low,delivery,", "income=low,delivery city,", "percent", "in a circle"),
        ("2,422250,15,", "2,422250,,", "sized", "must have a limit above 422,250"),
        ("Daily charge", "Daily", "sized", "sized by contract demand"),
    ],
)
def test_a_bill_that_would_be_wrong_is_refused(old, new, code, message):
    with pytest.raises(BillError, match=message):
        bill(code, 100, shapes().change("charges.csv", old, new))


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("area.toml", "energy_content = 40", "", r"row 4, column 13 \(unit\).*energy content"),
        ("charges.csv", "8.125,$/GJ", "8.125,$/MJ", r'Unknown unit "\$/MJ". Choose from'),
        ("area.toml", "energy_content", 'unit = "cf"\nenergy_content', 'unit "cf". Choose from'),
        ("charges.csv", "0.16,$/day", "0.16,$/month", r"A charge on day is in \$/day"),
        ("charges.csv", "zone=east", "supply=direct", "name each option once"),
        ("charges.csv", ",up_to,", ",up_to (GJ),", "up_to must be in m3, not GJ"),
    ],
)
def test_a_folder_that_misstates_a_shape_says_where(file, old, new, message):
    with pytest.raises(ReadError, match=message):
        shapes().change(file, old, new).read()


def test_a_heading_in_cubic_metres_is_refused_in_an_area_of_gigajoules():
    with pytest.raises(ReadError, match="value must be in GJ, not m3"):
        cedar().change("determinants.csv", "(GJ)", "(m3)").read()


def test_a_code_in_another_case_is_that_code_unless_two_differ_only_so():
    draft = maple().add("ledger.csv", "PGTVA,2021-01,principal,5")
    assert "pgtva" in {entry.account for entry in draft.read().data.ledger}
    with pytest.raises(ReadError, match='Unknown account "PGTVA"'):
        draft.change("area.toml", "reda = ", 'Pgtva = { name = "Other" }\nreda = ').read()


def test_a_price_cap_in_gigajoules_counts_days_and_shows_the_franchise_fee():
    result = cedar().compute()
    assert result["revenue/current/R"] == 146_000 + 350_000 + 80_000
    assert [result[f"rate/R/{code}"] for code in ("daily", "delivery_1", "costs", "franchise")] == [
        D("0.41"), D("5.125"), D("0.1"), D("3.0928"),
    ]  # fmt: skip
    assert result["percentage/R/franchise/current"] == (576_000 + 270_000) * D("0.030928")
    assert result["percentage/R/franchise/proposed/base"] == 590_400 + 270_000
    assert result["bill/average/R/total/before"] == 846 * D("1.030928")
    assert not result.errors


@pytest.mark.parametrize("minimum", [[], ["C-1,R,least,Minimum,delivery,minimum,,,,,,45,$/month"]])
def test_a_typical_year_is_twelve_real_bills_but_for_their_rounding(minimum):
    draft = cedar().add("charges.csv", *minimum)
    data = draft.read().data
    months = ((each, Month(2029, each.month)) for each in data.profiles)
    bills = [bill("R", p.volume, draft, start=m.first_day, end=m.last_day) for p, m in months]
    assert any(x.code == "least" for each in bills for x in each.lines) == bool(minimum)
    typical = draft.compute()["bill/home/R/total/before"]
    assert abs(typical - sum(each.total for each in bills)) < D("0.06")


def test_a_percentage_is_not_escalated_on_top_of_what_it_is_of():
    draft = cedar().change("filing", '"delivery_2"], hold = ["franchise"]', '"franchise"]')
    with pytest.raises(ReadError, match="franchise is a percentage"):
        draft.compute()


def test_demand_earns_by_its_blocks_or_is_found_unpriced():
    draft = cedar().change("filing", '"daily",', '"daily", "d_1", "d_2",')
    draft.add("charges.csv", "C-1,R,d_1,Demand,delivery,demand,1,5,,,,9,$/GJ")
    draft.add("charges.csv", "C-1,R,d_2,Demand,delivery,demand,2,,,,,2,$/GJ")
    [finding] = found(draft.add("determinants.csv", "y,R,demand,30").compute(), "unpriced")
    assert "demand that is not split" in finding.message
    result = draft.add(
        "determinants.csv", "y,R,demand_block_1,20", "y,R,demand_block_2,10"
    ).compute()
    assert (result["revenue/current/R"], found(result, "unpriced")) == (576_200, [])


def test_the_feed_has_storage_and_adjustments_where_staff_mark_them():
    rows = ("BASE,R,storage,Storage", "BASE,R,moved,Transportation adjustment")
    draft = maple().write(
        "charges.csv",
        "order,classes,code,label,group,basis,rate,unit\nBASE,R,delivery,D,delivery,volume,15,c/m3\n"
        f"{rows[0]},upstream,volume,1.5,c/m3\n{rows[1]},rider,volume,-0.25,c/m3\n",
    )

    def fields():
        row = feed_row(draft.read().data, date(2022, 1, 1)).fields
        return [row[name] for name in ("TC", "DCPA", "SC", "TCPA")]

    assert fields() == [D("0.015"), D("-0.0025"), 0, 0]
    marks = 'feed_storage = ["storage"]\nfeed_transportation_adjustment = ["moved"]\n'
    draft.change("area.toml", "energy_content", f"{marks}energy_content")
    assert fields() == [0, 0, D("0.015"), D("-0.0025")]
    draft.change("area.toml", '["storage"]', '["storge"]')
    with pytest.raises(DoesNotFitError, match='Did you mean "storage"'):
        fields()


@pytest.mark.parametrize("code", ["daily", "energy", "sized", "percent", "minimum"])
def test_the_feed_leaves_out_a_shape_that_it_cannot_hold(code):
    draft = shapes().change("area.toml", "energy_content", f'feed_class = "{code}"\nenergy_content')
    with pytest.raises(DoesNotFitError):
        feed_row(draft.read().data, date(2026, 6, 1))
