"""Northfield's R pays $21 a month, 20 and 10 c/m³ for delivery, and 14.5 c/m³ for the rest."""

import json

import pytest
from django.core.management.base import CommandError

from apps.documents.extracts.exhibit import exhibit_pdf
from apps.documents.extracts.rebill import aggregate_tables
from apps.ratemaking.cases.rebilling import rate_change
from apps.ratemaking.dates import Month
from tests.support import site
from tests.support.areas import D, northfield, sample
from tests.support.usage import northfield_rates, rebill, said, town

HEADING = "account,class,month,volume\n"


def rates_of(draft):
    return draft.case().data, rate_change(draft.case(), draft.compute())


@pytest.fixture(scope="module")
def dearer():
    """Only R's monthly charge changes, by $4.20."""
    draft = northfield().write("filing", 'title = "T"\neffective = 2030-07-01\n')
    return rates_of(
        draft.add("charges.csv", "N-2,R,fixed,,Monthly,delivery,month,,,,24.20,,,$/month,,,")
    )


def test_the_distribution_can_be_checked_by_hand(dearer):
    report, accounts = rebill(town(), dearer)
    homes = report.classes[0]
    # A home of 60 m³ pays $41.70, so $4.20 is just over 10%; one of 260 m³ pays $94.70.
    assert accounts[5] == {
        "account": "HOME-006", "class": "R", "volume": "720",
        "before": "500.40", "after": "550.80", "change": "50.40",
    }  # fmt: skip
    assert (homes.customers, homes.bills, homes.over_10_percent) == (30, 360, 6)
    assert homes.bands == (0, 0, 0, 0, 9, 15, 6)
    assert set(homes.annual_change.values()) == {D("50.40")}
    assert homes.annual_percent[50] == D("5.98")  # the fifteenth lowest: 160 m³, $70.20
    assert [each.account for each in report.most_by_percent[:2]] == ["HOME-001", "HOME-002"]
    assert (report.everyone.customers, report.everyone.bands[2]) == (31, 1)


def test_a_rise_of_exactly_ten_percent_is_not_over_it(dearer):
    """Direct purchase at 19.5 c/m³ and then 9.5: these come to $42.00 and to $41.99."""
    text = "account,class,month,volume,supply\na,R,2029-01,115.8,direct\nb,R,2029-01,115.7,direct"
    report, accounts = rebill(text, dearer)
    assert [row["before"] for row in accounts] == ["42.00", "41.99"]
    assert report.everyone.over_10_percent == 1


def test_more_than_a_year_is_scaled_to_one_and_less_is_not(dearer):
    rows = [f"long,R,{year}-{month:02},5" for year in (2027, 2028, 2029) for month in range(1, 13)]
    report, _ = rebill(HEADING + "\n".join([*rows, "short,R,2029-01,5"]), dearer)
    assert [(each.change, each.annual_change) for each in report.most_by_dollars] == [
        (D("151.20"), D("50.40")),
        (D("4.20"), D("4.20")),
    ]
    assert report.everyone.part_year == 1


def test_billing_the_determinants_themselves_gives_the_revenue_proof():
    warm = range(5, 11)
    rows = [
        f"{n},S,2029-{m:02},{D(100_000 if m in warm else 50_000) / 60:.8f}"
        for n in range(10)
        for m in range(1, 13)
    ]
    report, _ = rebill(HEADING + "\n".join([*rows, "r,R,2029-01,5"]))
    seasonal = {row.tariff: row for row in report.revenue if row.rate_class == "S"}
    assert (seasonal["current"].proof, seasonal["proposed"].proof) == (19_600, 19_992)
    assert all(abs(row.difference) <= D("0.60") for row in seasonal.values())  # 120 half cents
    assert said(report, "revenue-differs").startswith("Rate R's billed revenue is 100.00% under")
    assert "Rate S" not in said(report, "revenue-differs")


@pytest.mark.parametrize(
    ("code", "rate", "is_named"), [("R", 2, True), ("R", 1, False), ("S", 2, False)]
)
def test_another_order_of_the_same_day_is_named_if_it_changes_these_bills(code, rate, is_named):
    draft = northfield().add("area.toml", 'G-1 = { effective = 2031-01-01, status = "final" }')
    for order, price in (("N-1", 1), ("G-1", rate)):
        draft.add(
            "charges.csv", f"{order},{code},carbon,,Carbon,supply,volume,,,,{price},,,c/m3,,,"
        )
    data, change = rates_of(draft)
    report, _ = rebill(town(), (data, change))
    assert said(report, "other-orders").endswith("by G-1.") == is_named
    assert ("by G-1." in site.pdf_pages(exhibit_pdf(report, change))[0]) == is_named


ODD = town(3) + (
    "HOME-001,R,2029-03,11,\nHOME-002,R,2029-04,-20,\nHOME-003,S,2029-12,1,\n"
    "x,Rate 9,2029-01,40,\ny,Rate 9,2029-01,2,\nz,R,2029-01,5,70\n"
)


def test_odd_rows_are_reported_and_never_dropped_silently():
    report, accounts = rebill(ODD)
    assert "1 row with 11 m³ (at row 50)" in said(report, "duplicate")
    assert "1 row with -20 m³ (at row 51)" in said(report, "cancelled")
    assert 'class "Rate 9"' in said(report, "unknown-class")
    assert "2 rows with 42 m³ (at rows 53 and 54)" in said(report, "unknown-class")
    assert "no charge on demand" in said(report, "unpriced")
    assert (report.everyone.bills, report.everyone.customers, len(accounts)) == (49, 4, 5)


def test_overlapping_periods_are_reported_and_adjoining_ones_are_not():
    periods = "01-05,2029-03-04", "01-20,2029-01-25", "03-04,2029-04-03", "04-04,2029-05-03"
    text = "account,class,start,end,volume\n" + "".join(
        f"{a},R,2029-{p},1\n" for a in "ab" for p in periods
    )
    assert "4 rows with 4 m³ (at rows 3, 4, 7 and 8)" in said(rebill(text)[0], "overlap")


@pytest.mark.parametrize("shards", [2, 3, 17])
def test_the_result_is_the_same_however_the_extract_is_split(shards, chunked):
    text = ODD + town(40, 2028).partition("\n")[2]
    assert rebill(text, shards=shards) == rebill(text, shards=1)


def test_gas_that_no_charge_prices_is_left_out_but_its_empty_month_is_billed():
    data, change = rates_of(sample("EB-2018-0264"))
    report, accounts = rebill(
        HEADING + "a,11,2020-01,0\nb,11,2020-01,5\nc,1,2020-01,5", (data, change)
    )
    assert "no delivery charge" in said(report, "unpriced")
    assert [(row["account"], row["before"]) for row in accounts] == [("a", "0.00"), ("c", "0.00")]
    assert (report.everyone.percent, bool(said(report, "new-class"))) == (None, True)


def test_an_account_that_looks_like_a_formula_stays_text():
    assert rebill(HEADING + "=1+1,R,2029-01,5")[1][0]["account"] == "'=1+1"


def test_the_public_tables_leave_out_a_small_class_and_any_total_that_holds_it():
    report, names = rebill(town())[0], northfield_rates()[1].names

    def classes(**options):
        tables = aggregate_tables(report, names, **options)
        return {row.cells[0].text for table in tables for row in table.rows}

    assert classes() == {"Rate R", "Rate C", "All classes"}
    assert classes(is_public=True) == {"Rate R"}


def test_the_command_prints_json_and_writes_the_accounts(tmp_path):
    folder, usage, out = northfield().save(tmp_path / "a"), tmp_path / "u.csv", tmp_path / "o.csv"
    usage.write_text("month,volume\n2029-01,150\n")
    result = json.loads(
        site.command("rebill", folder, "N-2", usage, "--class=R", "--json", "--out", out)
    )
    assert [result[key] for key in ("customers", "bills", "volume", "before")] == [
        1,
        1,
        "150",
        "67.75",
    ]
    heading, row = out.read_text().splitlines()
    assert heading == "account,class,volume,before,after,change"
    assert row == f"customer,R,150,67.75,{result['after']},{result['change']}"
    assert "Most affected accounts" in site.command("rebill", folder, "N-2", usage, "--class=R")

    with pytest.raises(CommandError, match="Answer with --class") as refused:
        site.command("rebill", folder, "N-2", usage)
    assert refused.value.returncode == 2
    usage.write_text(ODD)
    with pytest.raises(CommandError, match=r"not whole\.\nUnknown class") as refused:
        site.command("rebill", folder, "N-2", usage)
    assert refused.value.returncode == 1


def test_a_stray_old_bill_is_one_more_month_and_not_ten_more_years(dearer):
    rows = [f"a,R,{month},5" for month in ("2019-05", *(f"2029-{n:02}" for n in range(1, 13)))]
    assert rebill(HEADING + "\n".join(rows), dearer)[0].most_by_dollars[0].annual_change == D(
        "50.40"
    )


def test_a_year_of_bimonthly_bills_is_a_whole_year():
    rows = [f"a,R,2029-{n:02}-01,{Month(2029, n + 1).last_day},5" for n in range(1, 13, 2)]
    report, _ = rebill("account,class,start,end,volume\n" + "\n".join(rows))
    assert (said(report, "part-year"), report.everyone.part_year) == ("", 0)


def test_what_the_biller_assumes_is_said_and_another_classs_columns_are_ignored():
    report, accounts = rebill(
        "account,class,month,volume,service,share federal_carbon,Contract Demand m3/day\n"
        "a,1,2022-01,5,Gas,,0\nb,3,2022-01,5,Single,100,\nc,6,2022-01,5,,100,\nd,3,2022-01,5,,,9",
        rates_of(sample()),
    )
    assert len(accounts) == 4
    assert said(report, "assumed").startswith("Rate 3: No contract demand was given")
    assert "1 row with 5 m³ (at row 3)" in said(report, "assumed")


def test_a_few_very_large_bills_leave_the_repeated_small_ones_as_they_are():
    large = [f"MILL-{n},R,2029-01,{volume}," for n, volume in enumerate([9**8, -(9**8), 9**8])]
    heading = town().partition("\n")[0]
    apart = rebill(town())[1] + rebill("\n".join([heading, *large]))[1]
    report, together = rebill(town() + "\n".join(large))
    assert together == sorted(apart, key=lambda row: row["account"])
    assert report.everyone.bills == 31 * 12 + 3


def test_an_overlap_is_found_even_where_a_gap_makes_up_for_it():
    periods = {
        "chain": ["01-05,2029-02-04", "02-05,2029-03-04", "03-05,2029-04-04"],
        "gap": ["01-05,2029-02-04", "02-08,2029-03-04"],
        "both": ["01-05,2029-02-04", "02-02,2029-03-04", "03-08,2029-04-04"],
        "twice": ["01-05,2029-02-04", "01-05,2029-02-04"],
    }
    rows = [f"{name},R,2029-{each},1" for name, own in periods.items() for each in own]
    report = rebill("\n".join(["account,class,start,end,volume", *rows]))[0]
    assert "1 row with 1 m³ (at row 8)" in said(report, "overlap")
    assert "1 row with 1 m³ (at row 11)" in said(report, "repeated")
