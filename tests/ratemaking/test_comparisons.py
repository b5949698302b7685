from tests.support.areas import D, found, northfield


def compare(*lines, draft=None):
    return (draft or northfield()).add("filing", "[bills.b]", *lines).compute()


def test_a_typical_customer_is_a_row_divided_by_its_customers_and_takes_all_its_gas():
    result = northfield().compute()
    # 240 fixed + 12 levy + 200 + 60 delivery - 8 refund + 240 gas on all 1,600 m³
    assert result["bill/annual/R/total/before"] == 744
    assert result["bill/annual/R/old_refund/after"] == 0
    assert "bill/annual/C/gas/before" not in result.figures


def test_a_seasonal_class_is_shown_for_each_season_and_for_the_year():
    result = northfield().compute()
    before = [result[f"bill/annual/{who}/distribution/before"] for who in ("S.warm", "S.cold", "S")]
    assert before == [986, 986, 1972]


def test_a_profile_runs_through_the_blocks_month_by_month():
    result = compare('profile = "home"')
    assert result["bill/b/R/delivery_1/before"] == 190  # 950 m³
    assert result["bill/b/R/delivery_2/before"] == 65


def test_a_profile_is_blocked_again_when_the_filing_moves_a_limit():
    draft = northfield().add(
        "charges.csv", "N-2,R,delivery_1,,Delivery,delivery,volume,1,200,,20,,,c/m3,,,"
    )
    result = compare('profile = "home"', "months = [1, 2, 3]", draft=draft)
    assert (result["bill/b/R/delivery_1/before"], result["bill/b/R/delivery_1/after"]) == (60, 120)
    assert result["bill/b/R/fixed/after"] == 60


def test_unrounded_rates_differ_from_published_ones_by_the_rounding():
    result = compare('determinants = "y2029"', 'rates = "unrounded"')
    assert round(result["bill/b/R/delivery_1/after"], 6) == D("207.692308")
    assert result["bill/annual/R/delivery_1/after"] == D("207.692")


def test_whole_m3_rounds_each_quantity():
    draft = northfield().change("determinants.csv", "block_2,600000", "block_2,600500")
    result = compare('determinants = "y2029"', "whole_m3 = true", draft=draft)
    assert result["bill/b/R/delivery_2/before"] == D("60.1")


def test_codes_and_groups_can_be_left_out_and_a_misspelt_one_is_found():
    result = compare('determinants = "y2029"', 'exclude = ["supply", "levy", "fixd"]')
    assert result["bill/b/R/total/before"] == 744 - 240 - 12
    assert 'Did you mean "fixed"' in found(result, "unmatched")[0].message


def test_a_percentage_of_nothing_does_not_exist():
    result = compare('determinants = "y2029"', "before = 2020-01-01")
    assert result["bill/b/R/total/before"] == 0
    assert "bill/b/R/total/percent" not in result.figures


def test_a_subtotal_may_be_named_like_a_charge():
    result = compare('determinants = "y2029"', 'subtotals = { delivery = ["delivery"] }')
    assert (result["bill/b/S/delivery/before"], result["bill/b/S/charge.delivery/before"]) == (
        1972,
        1600,
    )


def test_the_notice_speaks_of_the_most_numerous_customer_unless_told_otherwise():
    assert northfield().compute().impact.customer == "Rate R"
    assert northfield().set('notice_customer = "S"').compute().impact.customer == "Rate S"
