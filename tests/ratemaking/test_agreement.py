"""Two inputs that say the same thing cannot disagree unnoticed."""

import pytest

from tests.support.areas import D, found, northfield, sample

DEMAND_BLOCKS = "y2029,C,,,demand_block_1,40000", "y2029,C,,,demand_block_2,8000"


def given(*rows):
    return northfield().add("determinants.csv", *rows)


def disagreements(draft):
    findings = found(draft.compute(), "disagree")
    assert {each.severity for each in findings} <= {"error"}
    return ["/".join(filter(None, each.ref.key[1:])) for each in findings]


@pytest.mark.parametrize("volume", ["-", "0", "16000000", "1601000"])
def test_a_volume_that_is_not_the_sum_of_its_blocks_is_an_error_at_its_row(volume):
    draft = given(f"y2029,R,,,volume,{volume}")
    [error] = found(draft.compute(), "disagree")
    assert (error.severity, "come to 1,600,000 m³" in error.message) == ("error", True)
    assert "determinants.csv, row 14" in str(draft.read().places.of(error.ref))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["y2029,R,,,volume,1600000"], []),
        (["y2029,R,,,volume,1600001"], []),
        (["y2029,R,,,volume,1600000", "y2029,R,,,interruptible_volume,1000"], []),
        (["y2029,C,,,volume,250000"], []),
        (["y2029,C,,,volume,200000"], ["C/volume"]),
        (["y2029,C,,,volume,260000"], ["C/volume"]),
        (["y2029,C,,,volume,260000", "y2029,C,,,overrun_authorized,10000"], []),
        (["y2029,S,,warm,interruptible_volume,1000"], []),
        (["y2029,S,,warm,interruptible_volume,200000"], ["S/warm/volume"]),
        (DEMAND_BLOCKS, []),
        (DEMAND_BLOCKS[:1], ["C/demand"]),
        (["y2029,S,,warm,months,5"], []),
        (["y2029,S,,warm,months,12"], ["S/warm/months"]),
        (["y2029,S,,warm,months,8", "y2029,S,,cold,months,4"], []),
    ],
)
def test_a_whole_agrees_with_its_parts(rows, expected):
    assert disagreements(given(*rows)) == expected


def test_a_seasons_own_monthly_charge_is_not_billed_beyond_it():
    draft = given("y2029,S,,warm,months,8", "y2029,S,,cold,months,4")
    draft.add("charges.csv", "N-1,S,meter,warm,Meter,delivery,month,,,,5,,,$/month,,,")
    assert disagreements(draft) == ["S/warm/months"]


@pytest.mark.parametrize(("volume", "expected"), [(2000000, []), (0, ["R/volume"])])
def test_blocks_that_only_some_customers_have_may_fall_short(volume, expected):
    draft = given(f"y2029,R,,,volume,{volume}")
    draft.change("charges.csv", "volume,1,100,,", "volume,1,100,supply=system,")
    draft.change("charges.csv", "volume,2,,,", "volume,2,,supply=system,")
    assert disagreements(draft) == expected


def test_demand_that_is_left_out_is_the_sum_of_its_blocks():
    draft = given(*DEMAND_BLOCKS).change("determinants.csv", "y2029,C,,,demand,48000\n", "")
    assert draft.compute()["charge/C/demand/revenue/current"] == D("0.25") * 48000


def test_gas_that_is_given_both_as_blocks_and_as_firm_counts_once():
    assert given("y2029,R,,,firm_volume,1600000").compute()["quantity/R/volume"] == 1600000


@pytest.mark.parametrize(("firm", "expected"), [(1600000, []), (0, ["R/firm_volume"])])
def test_blocks_of_firm_gas_agree_with_the_firm_volume(firm, expected):
    draft = given(f"y2029,R,,,firm_volume,{firm}")
    for block in "12":
        draft.change("charges.csv", f"delivery,volume,{block}", f"delivery,firm_volume,{block}")
    assert disagreements(draft) == expected
    assert draft.compute()["quantity/R/volume"] == 1600000


@pytest.mark.parametrize(
    ("rows", "differs"),
    [
        ([("", 900, 1000000, 600000)], True),
        ([("", 1000, 900000, 700000)], True),
        ([("town", 500, 450000, 300000), ("farm", 450, 450000, 300000)], True),
        ([("", 1000, 1000000, 600000)], False),
        ([("town", 500, 500000, 300000), ("farm", 500, 500000, 300000)], False),
        ([("small", 1, 900, 100), ("large", 1, 1200, 3000)], False),
        ([("assisted", 40, 36000, 4000)], False),
    ],
)
def test_typical_bills_are_of_the_filings_own_quantities_or_of_examples(rows, differs):
    draft = northfield().add("filing", "[bills.other]", 'determinants = "other"')
    for segment, *values in rows:
        for quantity, value in zip(("customers", "block_1", "block_2"), values, strict=True):
            draft.add("determinants.csv", f"other,R,{segment},,{quantity},{value}")
    assert disagreements(draft) == ["bills/other"] * differs


def test_southern_bruces_single_customers_disagree_with_no_forecast():
    draft = sample("EB-2018-0264").set('determinants = "forecast"')
    draft.add("determinants.csv", "forecast,1,,,customers,900", "forecast,1,,,block_1,900000")
    assert draft.compute().errors == []
