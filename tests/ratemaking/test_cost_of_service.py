"""The rate case, on an invented utility whose figures can be checked by hand."""

from dataclasses import replace

import pytest

from apps.folders.files import as_bytes
from apps.folders.reader import read_folder
from apps.folders.writer import write_area
from apps.ratemaking.cases.case import case_of
from apps.ratemaking.cases.next_filing import roll_forward
from apps.ratemaking.compute import compute
from apps.ratemaking.graph.figures import rounded
from apps.ratemaking.graph.formulas import operands
from apps.tables.errors import ReadError
from tests.support.areas import D, fernhollow, found, northfield, pge_gas


def cents(result, key):
    return rounded(result[key], 2)


def test_the_sample_by_hand():
    result = fernhollow().compute()
    assert result.errors + result.warnings == []
    # 2% of 31.5 million and half of 2 million; the reserve gained 615,000 the year before.
    assert result["cost/asset/mains/2026/depreciation"] == 650000
    assert result["cost/line/mains.plant"] == 32500000
    assert result["cost/line/mains.reserve"] == -(9615000 + 10265000) / D(2)
    assert result["cost/asset/contributions/2026/depreciation"] == -63000
    assert result["cost/working_capital"] == 195000
    assert (result["cost/rate_base"], result["cost/return_percent"]) == (34762875, D("6.26"))
    tax = (D(34762875) * D("0.036") - 550000) * D("0.265") / D("0.735")
    service = (2600000 + 1437750 + 420000 + tax + D("2176155.975")) / D("0.996")
    assert cents(result, "cost/service") == rounded(service, 2)
    assert cents(result, "cost/deficiency") == rounded(service - 150000 - 6286000, 2)
    assert result["rate/1/fixed"] == 22
    growth = result["cost/class/2/target"] / 1422000
    assert result["rate/2/delivery"] == rounded(11 * growth, 4)


def test_a_residential_rate_can_be_followed_down_to_a_pipes_depreciation():
    figures, waiting, reached = fernhollow().compute().figures, ["rate/1/delivery_1"], set()
    while waiting:
        new = set(operands(figures[waiting.pop()].formula)) - reached
        reached |= new
        waiting += new
    assert {"cost/asset/mains/2026/depreciation", "input/cost/asset/mains/2026/percent"} <= reached


def with_asset(*rows, settings=""):
    heading = "study,asset,year,cost,reserve,additions,disposals,percent,factor"
    draft = pge_gas().add("assets.csv", heading, *(f"2020,a,{row},all" for row in rows))
    return draft.add("filing", settings)


@pytest.mark.parametrize(
    ("row", "choices", "depreciation", "reserve", "plant"),
    [
        ("2020,1000,300,200,100,10", "", 105, 305, 1050),
        ("2020,1000,300,200,100,10", 'first_year = "full"\nrate_base = "closing"', 110, 310, 1100),
        ("2020,1000,980,,,10", "", 20, 1000, 1000),
        ("2020,-1000,-980,,,10", "", -20, -1000, -1000),
        ("2020,1000,1000,,1000,10", "", 0, 0, 500),
    ],
)
def test_depreciation(row, choices, depreciation, reserve, plant):
    result = with_asset(row, settings=choices).compute()
    keys = "asset/a/2020/depreciation", "asset/a/2020/reserve", "line/a.plant"
    assert [result[f"cost/{key}"] for key in keys] == [depreciation, reserve, plant]


def test_what_an_asset_builds_need_be_typed_once():
    draft = fernhollow().change(
        "assets.csv", "2000000,0,2,mains,plant,Mains", "2000000,0,2,mains,,"
    )
    assert draft.compute().computed == fernhollow().compute().computed


def test_income_below_zero_bears_no_tax():
    assert fernhollow().change("filing", "-550000", "-5500000").compute()["cost/income_tax"] == 0


def test_a_factor_that_cancels_out_of_its_own_equation_is_still_solved():
    lines = [
        "a,memo,10,x,x",
        "b,memo,5,y,x",
        "c,memo,-5,peak,x",
        "d,memo,10,x,y",
        "e,memo,10,volume,y",
        "f,expense,1000,x,",
    ]
    draft = fernhollow().add(
        "costs.csv", *("test-2026,{},{},,,{},{},{},".format(*each.split(",")) for each in lines)
    )
    result = draft.compute()
    # The first equation says that y is the peak, and the second that y is half x and half volume.
    expected = 2 * result["cost/share/peak/1"] - result["cost/share/volume/1"]
    assert abs(result["cost/share/x/1"] - expected) < D("1e-20")


def test_a_new_charge_counts_toward_its_class_target():
    draft = fernhollow().add(
        "charges.csv", "FH-2025-07,1,safety,Safety charge,delivery,month,,,,1.00,$/month"
    )
    result, before = draft.compute(), fernhollow().compute()
    assert cents(result, "revenue/proposed/1") == cents(before, "cost/class/1/target")
    assert result["charge/1/safety/revenue/proposed"] == 96000


def test_a_stated_rate_is_balanced_around():
    draft = fernhollow().add(
        "charges.csv", "FH-2025-07,3,demand,Demand charge,delivery,demand,,,,65,c/m3"
    )
    result = draft.compute()
    assert (result["rate/3/demand"], cents(result, "revenue/over_target/3")) == (65, 0)


def test_revenue_that_the_study_states_is_not_asked_of_the_rates_again():
    result = fernhollow().add("costs.csv", "test-2026,x,revenue,,,9000,billing,,").compute()
    assert result["cost/current"] == 6295000
    assert cents(result, "revenue/proposed/1") == cents(result, "cost/class/1/target") - 8000


@pytest.mark.parametrize(
    ("file", "old", "new", "code", "severity"),
    [
        ("filing", "1 = { set", "1 = { ratio = 100, set", "targets", "error"),
        ("filing", "[80, 120]", "[99, 101]", "ratio-band", "warning"),
        ("filing", "ratio = 104", "ratio = 110", "ratio-away", "warning"),
        ("filing", "ratio = 100", "ratio = 118", "class-increase", "warning"),
        ("filing", '["fixed", "delivery"]', '["delivery"]', "no-rule", "note"),
        (
            "costs.csv",
            "150000,peak,operations",
            "150000,peak,operation",
            "unused-factor",
            "error",
        ),
        ("factors.csv", "peak,demand,3", "peek,demand,3", "unused-factor", "error"),
        ("costs.csv", ",90000,", ",-90000,", "sign", "error"),
    ],
)
def test_checks(file, old, new, code, severity):
    findings = found(fernhollow().change(file, old, new).compute(), code)
    assert {each.severity for each in findings} == {severity}


RING = "test-2026,x,memo,,,5,a,b,\ntest-2026,y,memo,,,5,b,a,\ntest-2026,152"


@pytest.mark.parametrize(
    ("file", "old", "new", "place", "words"),
    [
        ("costs.csv", "150000,peak", "150000,Peak", "costs.csv, row 8", 'Did you mean "peak"'),
        ("costs.csv", "test-2026,721", "Test-2026,721", "costs.csv, row 12", 'mean "test-2026"'),
        ("factors.csv", "peak,demand,3", "Peak,demand,3", "factors.csv, row 4", 'mean "peak"'),
        ("assets.csv", "0,2,mains,plant", "0,2,mains,Plant", "assets.csv, row 2", 'mean "plant"'),
        ("assets.csv", "mains,475,Mains,2026", "Mains,475,,2026", "assets.csv, row 3", '"mains"'),
        ("factors.csv", "demand,3", "demand,9", "factors.csv, row 4", 'Unknown class "9"'),
        ("factors.csv", "3,40000", "3,-260000", "factors.csv, row 2", "sum to zero"),
        ("factors.csv", "demand,3", "customer,3", "factors.csv, row 4", "two drivers"),
        ("assets.csv", "Mains,2025", "Mains,2024", "assets.csv, row 3", "no row for 2025"),
        ("assets.csv", "Mains,2026,,", "Mains,2026,5,", "assets.csv, row 3", "closes 2025"),
        ("assets.csv", "2000000,0,2", "2000000,90000000,2", "assets.csv, row 3", "takes away more"),
        ("filing", "working_capital", "year = 2027\nworking_capital", "assets.csv", "ends in 2026"),
        ("costs.csv", "test-2026,152", RING, "costs.csv, row 3", "factors a and b"),
        (
            "costs.csv",
            "150000,peak,operations",
            "150000,peak,peak",
            "costs.csv, row 8",
            "cannot build",
        ),
        ("filing", "share = 56", "share = 55", "FH-2025-07.toml, row", "sum to 99"),
        ("filing", "peak = 50", "peak = 51", "FH-2025-07.toml, row 14", "sum to 101"),
        ("filing", "peak = 50", "peek = 50", "FH-2025-07.toml, row 14", 'Unknown factor "peek"'),
        ("filing", "[bills", "[price_cap]\ninflation = 2\n[bills", "FH-2025-07.toml", "not both"),
    ],
)
def test_bad_input_is_located(file, old, new, place, words):
    with pytest.raises(ReadError) as error:
        fernhollow().change(file, old, new).compute()
    assert place in str(error.value)
    assert words in str(error.value)


def test_the_folder_is_written_as_it_was_read():
    data = fernhollow().read().data
    assert read_folder(as_bytes(write_area(data))).data == data


def test_the_next_filing_is_a_price_cap_on_its_rates_determinants_and_return():
    data, result = fernhollow().read().data, fernhollow().compute()
    case = data.filings[0]
    following, _ = roll_forward(data, case, "FH-2026-01", "2027")
    assert (following.kind, following.determinants) == ("price_cap", "forecast-2026")
    assert following.earnings.approved_roe == 9
    following = replace(
        following, riders=(), price_cap=replace(following.price_cap, inflation=D(2))
    )
    order = case.as_order(charges=result.charges, decided=case.effective)
    capped = compute(
        case_of(replace(data, orders=(*data.orders, order), filings=(following,)), "FH-2026-01")
    )
    assert capped["rate/1/fixed"] == D("22.44")
    assert capped["revenue/current/total"] == result["revenue/published/total"]


def test_a_rate_case_starts_from_the_price_caps_rules():
    data = northfield().read().data
    following, _ = roll_forward(data, data.filings[0], "N-3", "Rebasing", study="test")
    assert (following.kind, following.price_cap) == ("cost_of_service", None)
    assert [r.rule for r in following.charge_rules if r.rate_class == "R"] == [
        "balance",
        "balance",
        "hold",
    ]
