"""Each check is silent on Northfield as it stands, and speaks up, at the input, for its slip."""

import pytest

from tests.support.areas import fernhollow, found, northfield, ready_to_file

EARNINGS = "[earnings]\napproved_roe = 9\nactual_roe = { 2028 = 9, 2029 = 12.01 }\n[bills.annual]"


def states(row):
    return "charges.csv", "N-1,R S C,gas", f"N-2,{row}\nN-1,R S C,gas"


SEVERITIES = {
    **dict.fromkeys(["ends-before-start", "blocks", "seasons", "outside-band"], "error"),
    **dict.fromkeys(["disposed-twice", "no-quantity", "placeholder"], "error"),
    "system-volume": "error",
    **dict.fromkeys(["rising-block", "forecast-interest"], "note"),
}
SLIPS = [
    (
        "ends-before-start",
        states("R,x,,X,rider,month,,,,1,,,$/month,,2030-12-31,"),
        "row 14, column 16",
    ),
    ("blocks", ("charges.csv", "volume,2,,", "volume,3,,"), "N-2.toml"),
    ("blocks", states("R,delivery_2,,D,delivery,volume,2,500,,10,,,c/m3,,,"), "row 14, column 9"),
    ("blocks", states("R,delivery_3,,D,delivery,volume,3,,,9,,,c/m3,,,"), "N-2.toml"),
    ("seasons", ("area.toml", '"04-30"', '"04-29"'), "area.toml, row 12"),
    ("seasons", ("area.toml", '"04-30"', '"05-01"'), "area.toml, row 12"),
    ("outside-band", ("charges.csv", "4.0000,6.0000", "4.0000,5.0500"), "N-2.toml, row 13"),
    (
        "unit-slip",
        states("R,gas,,Gas,supply,volume,,,supply=system,0.90,,,$/m3,,,"),
        "row 14, column 11",
    ),
    ("system-volume", ("determinants.csv", "1200000", "1700000"), "determinants.csv, row 5"),
    (
        "rider-volume",
        ("filing", 'recover_by = "volume"', 'recover_by = "volume"\nvolumes.R = 1'),
        "volumes",
    ),
    ("volume-equals-demand", ("determinants.csv", "48000", "250000"), "determinants.csv"),
    ("unpriced", ("charges.csv", ",5.0000,4.0000", ",,4.0000"), "determinants.csv, row 13"),
    ("off-target", ("filing", 'escalate = ["fixed", "delivery"]', 'hold = ["fixed"]'), "row 12"),
    ("charge-lapses", ("charges.csv", "$/m3,,", "$/m3,,2031-06-30"), "row 14, column 16"),
    ("bill-impact", ("filing", "2.5", "14"), "bills.annual"),
    ("off-ramp", ("filing", "[bills.annual]", EARNINGS), "earnings"),
    ("rising-block", states("R,delivery_2,,D,delivery,volume,2,,,21,,,c/m3,,,"), "row 14"),
]


def test_a_sound_filing_has_no_errors_or_warnings():
    assert [finding.code for finding in ready_to_file().compute().findings] == ["forecast-interest"]


@pytest.mark.parametrize(("code", "edit", "place"), SLIPS)
def test_a_slip_is_found_at_its_input(code, edit, place):
    draft = northfield().change(*edit)
    finding = found(draft.compute(), code)[0]
    assert finding.severity == SEVERITIES.get(code, "warning")
    assert place in str(draft.read().places.of(finding.ref))


def test_gas_in_a_block_that_the_tariff_lacks_is_an_error():
    draft = northfield().change("determinants.csv", "block_2", "block_3")
    [finding] = found(draft.compute(), "unpriced")
    assert finding.severity == "error"
    assert "determinants.csv, row 4" in str(draft.read().places.of(finding.ref))


def test_the_same_rate_in_another_unit_is_no_slip():
    edit = states("R,gas,,Gas,supply,volume,,,supply=system,15,,,c/m3,,,")
    assert not found(northfield().change(*edit).compute(), "unit-slip")


def test_a_season_that_ends_on_february_28_covers_the_leap_day():
    draft = (
        northfield().change("area.toml", '"04-30"', '"02-28"').change("area.toml", "05-01", "03-01")
    )
    assert not found(draft.compute(), "seasons")


@pytest.mark.parametrize(
    ("row", "differs"),
    [("20.77,", False), ("20.7,", True), ("20.7,0.07", False), ("20.7693,", True)],
)
def test_the_tie_out_allows_half_the_last_printed_digit(row, differs):
    draft = northfield().write(
        "filings/N-2.printed.csv", f"figure,printed,tolerance\nrate/R/delivery_1,{row}"
    )
    assert bool(found(draft.compute(), "tie-out")) == differs


def severities(draft, code):
    return [each.severity for each in found(draft.compute(), code)]


def test_the_old_number_under_a_new_unit_is_an_error():
    edit = states("R,gas,,Gas,supply,volume,,,supply=system,0.16,,,c/m3,,,")
    assert severities(northfield().change(*edit), "unit-slip") == ["error"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["y2029,R,,,system_volume,1600001"], []),
        (["y2029,R,,,system_volume,1700000", "y2029,R,,,overrun_authorized,100000"], []),
        (["y2029,R,,,system_volume,1700000", "y2029,R,,,demand,100000"], ["warning"]),
        (["y2029,R,,,system_volume,1700000", "y2029,R,,,demand,90000"], ["error"]),
    ],
)
def test_more_system_gas_than_was_delivered_is_an_error_unless_it_is_explained(rows, expected):
    draft = northfield().change("determinants.csv", "y2029,R,,,system_volume,1200000\n", "")
    assert severities(draft.add("determinants.csv", *rows), "system-volume") == expected


def test_a_charge_that_another_row_follows_does_not_lapse():
    draft = northfield().add(
        "charges.csv",
        "N-2,R,fee,,Fee,delivery,month,,,,1,,,$/month,,2031-06-30,",
        "N-2,R,fee,,Fee,delivery,month,,,,2,,,$/month,2031-07-01,,",
    )
    assert severities(draft, "charge-lapses") == []


def test_a_block_that_lapses_while_the_others_go_on_is_an_error():
    edit = states("R,delivery_2,,D,delivery,volume,2,,,10,,,c/m3,,2031-06-30,")
    assert severities(northfield().change(*edit), "charge-lapses") == ["error"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [("fixd", ["error"]), ("ended", ["warning"]), ("costs_2030", ["warning"]), ("old_refund", [])],
)
def test_a_misspelt_name_in_a_comparison_is_an_error_and_last_years_is_not(name, expected):
    draft = northfield().add("filing", f'exclude = ["{name}"]')
    draft.add("charges.csv", "N-1,R,ended,,Ended,rider,month,,,,1,,,$/month,,2030-06-30,")
    assert severities(draft, "unmatched") == expected


@pytest.mark.parametrize(("other", "expected"), [("C/firm", []), ("C/frim", ["error"])])
def test_a_charge_priced_as_nothing_is_an_error(other, expected):
    draft = northfield()
    head, *rows = draft.text("charges.csv").splitlines()
    draft.write("charges.csv", "").add("charges.csv", f"{head},priced_as", *(f"{r}," for r in rows))
    draft.add("charges.csv", f"N-2,C,over,,Over,delivery,overrun_authorized,,,,,,,c/m3,,,,{other}")
    assert severities(draft, "unmatched") == expected


CREDIT = "R,credit,,Credit,{},month,,,,-2,,,$/month,,,"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["N-2," + CREDIT.format("delivery")], ["error"]),
        (["N-2,R,fixed,,Monthly charge,delivery,month,,,,-20,,,$/month,,,"], ["error"]),
        (["N-2," + CREDIT.format("rider")], []),
        (["N-2,R,discount,,Discount,delivery,percent,,,,-5,,,%,,,"], []),
        (["N-1," + CREDIT.format("delivery"), "N-2," + CREDIT.format("delivery")], []),
    ],
)
def test_a_stated_delivery_rate_is_below_zero_only_as_an_approved_credit(rows, expected):
    assert severities(northfield().add("charges.csv", *rows), "below-zero") == expected


def test_a_computed_delivery_rate_below_zero_is_an_error_at_its_rules():
    draft = fernhollow().change("filing", "fixed = 22.00", "fixed = 60.00")
    findings = found(draft.compute(), "below-zero")
    assert [each.severity for each in findings] == ["error", "error"]
    assert findings[0].ref.key[1:] == ("cost_of_service", "classes", "1")
    assert "A new credit goes in the rider group" in findings[0].message


@pytest.mark.parametrize(
    ("year", "balances", "expected"),
    [(2027, "500,0,", "error"), (2028, "500,0,", "warning"), (2027, ",,500", "note")],
)
def test_an_asset_that_existed_in_the_test_year_must_be_in_it(year, balances, expected):
    draft = fernhollow().add("assets.csv", f"test-2026,x,,,{year},{balances},,2,peak,,")
    assert severities(draft, "later-asset") == [expected]


@pytest.mark.parametrize(
    ("file", "row", "expected"),
    [
        ("costs.csv", "test-2026,x,expense,,,5,peak,labour,", "warning"),
        ("costs.csv", "test-2026,x,expense,,,5,peak,operations_2,", "warning"),
        ("costs.csv", "test-2026,x,expense,,,5,peak,operations operation,", "warning"),
        ("costs.csv", "test-2026,x,expense,,,5,peak,opreations,", "error"),
        ("factors.csv", "test-2026,peaks,demand,1,5", "note"),
    ],
)
def test_an_unused_factor_is_an_error_only_if_one_in_use_lacks_its_rows(file, row, expected):
    assert severities(fernhollow().add(file, row), "unused-factor") == [expected]


def test_a_ratio_for_a_class_with_no_costs_is_an_error():
    draft = fernhollow().change("area.toml", "[classes]\n", '[classes]\n9 = { name = "Nine" }\n')
    draft.change("filing", "2 = { ratio", "9 = { ratio = 100 }\n2 = { ratio")
    assert severities(draft, "targets") == ["error"]


def test_capital_beside_earnings_with_no_years_is_untested_and_no_crash():
    capital = "[incremental_capital]", "budget = 900", "threshold = 600", "projects = { a = 400 }"
    draft = northfield().add("filing", *capital, "[earnings]", "approved_roe = 9")
    assert severities(draft, "return-untested") == ["warning"]
    assert draft.compute()["capital/eligible"] == 300
