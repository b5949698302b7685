import json
from datetime import date

from apps.ratemaking.cases.rebilling import rate_change
from apps.ratemaking.dates import Month
from apps.ratemaking.tariff.fold import tariff_on
from apps.usage.derivation import derive
from tests.support import site
from tests.support.areas import D, northfield
from tests.support.usage import northfield_rates, read, rebill, said, town


def derived(text, **answers):
    data, usage = northfield_rates()[0], read(text, **answers)
    return derive(usage.legend, usage, data, tariff_on(data.classes, data.orders, date(2030, 6, 1)))


def values(result):
    keys = ("rate_class", "segment", "season", "quantity")
    return {
        ".".join(filter(None, (getattr(r, k) for k in keys))): r.value for r in result.determinants
    }


def test_a_year_gives_customers_blocks_contract_quantities_and_profiles():
    result = derived(town(), shards=3)
    assert values(result) == {
        "R.customers": 30,
        "R.block_1": (550 + 20 * 100) * 12,
        "R.block_2": 2100 * 12,
        "R.system_volume": 4650 * 12,
        "C.customers": 1,
        "C.demand": 6000,
        "C.firm_volume": 7777 * 12,
        "C.system_volume": 0,
    }
    assert [row.volume for row in result.profiles if row.rate_class == "R"] == [155] * 12


def test_a_period_is_shared_between_seasons_and_its_limits_scale():
    result = derived(
        "account,class,segment,supply,start,end,volume\n"
        "a,S,,,2029-04-21,2029-05-20,300\n"
        "b,R,Shops,direct,2029-01-01,2029-03-14,300\n"  # 73 days are 2.4 months
        "c,R,Shops,system,2029-01-01,2029-01-31,-130\n"
    )
    assert values(result) == {
        "R.shops.customers": D("0.283333"),
        "R.shops.block_1": 240 - 100,
        "R.shops.block_2": 60 - 30,
        "R.shops.system_volume": -130,
        "S.cold.customers": D("0.055556"),
        "S.cold.volume": 100,
        "S.cold.system_volume": 100,
        "S.warm.customers": D("0.111111"),
        "S.warm.volume": 200,
        "S.warm.system_volume": 200,
    }
    assert "R.shops system_volume" in said(result, "below-zero")
    assert (bool(said(result, "part-year")), result.profiles) == (True, ())


def test_a_correction_is_gas_but_not_another_customer_and_other_rows_are_reported():
    result = derived(town(1) + "HOME-001,R,2029-05,-4,\nHOME-001,R,2030-01,9,\nx,Q,2029-01,3,\n")
    assert (values(result)["R.customers"], values(result)["R.block_1"]) == (1, 116)
    assert "row 26" in said(result, "cancelled")
    assert "outside January 2029 to December 2029" in said(result, "other-year")
    assert "row 28" in said(result, "unknown-class")


def test_another_year_can_be_chosen():
    text = town(2) + town(1, 2028).partition("\n")[2]
    assert values(derived(text))["R.customers"] == 2
    assert values(derived(text, year_end=Month(2028, 12)))["R.customers"] == 1


def test_a_filing_on_the_derived_set_proves_the_revenue_that_its_extract_bills(tmp_path):
    draft, usage, out = northfield(), tmp_path / "u.csv", tmp_path / "determinants.csv"
    usage.write_text(town() + "".join(f"farm,S,2029-{m:02},{m * 70},\n" for m in range(1, 13)))
    arguments = draft.save(tmp_path / "a"), usage, "--set=y2029", "--on=2030-06-01"
    printed = json.loads(site.command("determinants", *arguments, "--json", "--out", out))
    assert printed["profiles"][0] == {
        "profile": "y2029",
        "class": "R",
        "month": 1,
        "volume": "155.0",
    }
    assert "Block 2 volume" in site.command("determinants", *arguments)

    draft.write("determinants.csv", out.read_text())
    report, _ = rebill(
        usage.read_text(), (draft.case().data, rate_change(draft.case(), draft.compute()))
    )
    assert len(report.revenue) == 6
    assert all(abs(row.percent) <= D("0.01") for row in report.revenue)


def test_an_option_that_no_bill_would_take_is_left_out_of_the_determinants_too():
    draft = northfield().change(
        "area.toml", 'name = "Residential"', 'name = "Residential", defaults = { meter = "small" }'
    )
    data = draft.case().data
    usage = read("account,class,month,volume,meter\na,R,2029-01,5,small\nb,R,2029-01,7,smal", data)
    tariff = tariff_on(data.classes, data.orders, date(2030, 6, 1))
    result = derive(usage.legend, usage, data, tariff)
    assert values(result)["R.block_1"] == 5
    assert 'Did you mean "small"? Left out: 1 row' in said(result, "unpriced")
