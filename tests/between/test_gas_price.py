"""An area whose price of gas has a code of its own, from its first adjustment on."""

from dataclasses import replace

import pytest

from apps.core.errors import RefusedError
from apps.deferrals.services.gas import set_up_gas
from apps.exchange.loading import load
from apps.filings.services import copies
from apps.ratemaking.billing.feed import feed_row
from apps.ratemaking.methods.gas_supply.method import GasSupplyMethod
from apps.ratemaking.records.accounts import LedgerEntry
from apps.ratemaking.records.tariff import Order
from apps.tables.errors import ReadError
from apps.tariffs.models import Area
from apps.tariffs.services import put_in_force, save_orders
from tests.support import site
from tests.support.areas import D, found, maple, sample
from tests.support.loading import loaded
from tests.support.years import GAS, M, Years, day

OLD, COST, BOUGHT, SOLD = D("0.115114"), D("0.18"), 850_000, 840_000
PAGE = "/admin/areas/southern-bruce/gas/"


def southern_bruce():
    return sample("EB-2018-0264")


def first_adjustment(*settings):
    """From April 2020, with March bought at a loss and no interest."""
    draft = southern_bruce().change("area.toml", "sales_tax", "\n".join([*settings, "sales_tax"]))
    draft.docket, months = "G", list(M("2020-03").through(M("2021-03")))
    draft.write("filing", f'title = "T"\neffective = 2020-04-01\n{GAS.format(0)}')
    draft.write("interest.csv", "from,percent\n2020-01,0\n")
    draft.add("purchases.csv", "month,source,volume,price")
    draft.add("purchases.csv", *(f"{month},Hub,{BOUGHT},{COST}" for month in months))
    return draft.add("throughput.csv", "month,throughput", *(f"{m},{SOLD}" for m in months))


def opened(draft):
    rows = (f"{code},2020-02,principal,0" for code in ("pgcva", "gpra"))
    return draft.add("ledger.csv", "account,month,part,amount", *rows)


def supply(order, code, rate, until="", classes="1 6 11"):
    return f"{order},{classes},{code},,Gas,supply,volume,,,supply=system,{rate},,,c/m3,,{until},,,"


PRICE = round(COST + (COST - OLD) / 12, 6)
RATE = round(-(PRICE - OLD) * (1_000_000 + BOUGHT - SOLD) / (12 * SOLD), 6)


def test_a_folder_is_told_what_to_say():
    with pytest.raises(ReadError, match=r"gas_price\)\. The tariff has gas_supply") as refused:
        first_adjustment().compute()
    assert [each.place.file for each in refused.value.faults] == ["area.toml"]


def test_a_folder_names_the_charge_and_has_the_accounts():
    result = opened(first_adjustment('gas_price = "gas_supply"')).compute()
    assert result.errors == []
    assert {(c.rate_class, c.code): c.rate for c in result.charges} == {
        (rate_class, code): rate * 100
        for rate_class in ("1", "6", "11")
        for code, rate in (("gas_supply", PRICE), ("gpra", RATE))
    }
    assert (result["supply/current/total"], result["supply/total"]) == (OLD, PRICE + RATE)


def test_a_stated_price_wins_under_the_areas_code():
    draft = opened(first_adjustment('gas_price = "gas_supply"'))
    result = draft.add("charges.csv", supply("G", "gas_supply", 20)).compute()
    assert result["pgcva/2020-04/variance"] == (D("0.2") - COST) * BOUGHT


def test_accounts_that_open_as_the_price_changes_have_an_application_and_a_warning():
    draft = first_adjustment('gas_price = "gas_supply"')
    assert found(opened(draft).compute(), "not-revalued") == []
    draft.write("ledger.csv", draft.text("ledger.csv").replace("2020-02", "2020-03"))
    result = draft.compute()
    [warning] = found(result, "not-revalued")
    assert f"${(COST - OLD) * 1_000_000:,.2f}" in warning.message
    case = draft.case()
    topics = GasSupplyMethod.wording(case.filing.gas_supply, case.data, result).topics()
    assert "revaluation" not in repr(list(topics))


def test_the_gpra_rate_cannot_be_the_price():
    with pytest.raises(ReadError, match="cannot be the price of gas"):
        first_adjustment('gas_price = "gpra"').read()


@pytest.mark.parametrize("setting", ["", "gas_supply", "reference_price"])
def test_adding_a_reference_price_beside_the_gas_is_an_error(setting):
    draft = first_adjustment(f'gas_price = "{setting}"')
    draft.write("filing", 'title = "T"\neffective = 2020-04-01\n')
    errors = found(
        draft.add("charges.csv", supply("G", "reference_price", 12)).compute(), "gas-twice"
    )
    assert [each.severity for each in errors] == ["error"] * 3
    assert "as gas_supply (EB-2018-0264) and as reference_price (G)" in errors[0].message
    assert errors[0].ref.key[:3] == ("G", "1", "reference_price")


def test_both_in_one_order_is_an_error_until_staff_say_that_the_other_is_not_gas():
    def errors(*settings):
        draft = first_adjustment(*settings).write("filing", 'title = "T"\neffective = 2020-04-01')
        draft.add("charges.csv", supply("EB-2018-0264", "reference_price", 12))
        return found(draft.compute(), "gas-twice")

    assert [each.ref.field for each in errors()] == ["gas_price"] * 3
    assert len(errors('gas_price = "gas_supply"')) == 3
    assert errors('gas_price = "reference_price"') == []


def test_a_small_supply_charge_is_no_second_price():
    draft = opened(first_adjustment('gas_price = "gas_supply"'))
    assert draft.add("charges.csv", supply("G", "storage", "0.5")).compute().errors == []


def test_a_tariff_may_move_to_the_reserved_code_by_ending_its_own():
    draft = opened(first_adjustment('gas_price = "gas_supply"'))
    draft.change(
        "area.toml", "[orders]", '[orders]\nE = { effective = 2020-02-01, status = "final" }'
    )
    draft.add("charges.csv", supply("E", "gas_supply", OLD * 100, "2020-03-31"))
    result = draft.add("charges.csv", supply("G", "reference_price", 20)).compute()
    assert result.errors == []
    assert {each.code for each in result.charges} == {"reference_price", "gpra"}
    assert result["pgcva/2020-03/variance"] == (OLD - COST) * BOUGHT


@pytest.fixture
def bruce(db):
    years = Years(loaded(southern_bruce))
    years.buy_gas("2020-03", "2021-09")
    years.interest(q2020_01="0", q2020_04="0", q2020_07="0")
    record = replace(years.record("G", "2020-04-01", GAS.format(0)), determinants="")
    copies.add_filing(area=years.area, record=record, user=None)
    return years


def name_the_price(years):
    entries = [
        LedgerEntry(account=code, month=M("2020-02"), part="principal", amount=D(0))
        for code in ("pgcva", "gpra")
    ]
    set_up_gas(area=years.area, gas_price="gas_supply", brought_forward=entries)


def test_an_order_that_bills_the_gas_twice_is_not_put_in_force(bruce):
    own = (c for c in bruce.data.order("EB-2018-0264").charges if c.code == "gas_supply")
    charges = tuple(replace(each, order="X", code="reference_price") for each in own)
    record = Order(docket="X", effective=day("2020-02-01"), status="proposed", charges=charges)
    [order] = save_orders(area=bruce.area, records=[record])
    with pytest.raises(RefusedError, match="pay for its gas twice"):
        put_in_force(order=order, status="final")


def test_southern_bruce_goes_from_its_first_task_to_its_second_quarter(bruce, admin_client):
    orders = bruce.data.orders
    url = admin_client.get("/admin/cases/G/tasks/next/").url
    assert url.startswith(PAGE)
    assert "Gas supply charge (gas_supply), 11.5114¢ per m³" in admin_client.get(url).text
    late = site.submit(admin_client, url, gas_price="gas_supply", month="2020-04")
    assert "Give a month before April 2020" in late.text
    saved = site.submit(admin_client, url, gas_price="gas_supply", month="2020-02", pgcva="10,200")
    assert saved.url == "/admin/cases/G/"
    bruce.area.refresh_from_db()
    assert (bruce.data.orders, bruce.data.area.gas_price) == (orders, "gas_supply")

    bruce.approve("G")
    first = PRICE - D("0.001")  # 10,200 over a year's purchases
    assert bruce.rate("2020-04-01", "gas_supply", "1") == first * 100
    assert bruce.rate("2020-04-01", "reference_price", "1") is None
    bruce.close("gpra", "2020-03")
    with pytest.raises(RefusedError, match="has not been approved yet"):
        bruce.close("gpra", "2020-06")

    bruce.following("G", "H")
    bruce.approve("H")
    owed = 10_200 + (OLD - COST) * BOUGHT + 3 * (first - COST) * BOUGHT
    assert (
        bruce.rate("2020-07-01", "gas_supply", "6") == round(COST - owed / (12 * BOUGHT), 6) * 100
    )
    bruce.close("gpra", "2020-06")
    with pytest.raises(RefusedError, match="has reset gas_supply as the price of gas"):
        set_up_gas(area=bruce.area, gas_price="other")
    bruce.area.refresh_from_db()
    bruce.assert_sound()


def test_the_feed_has_the_price_and_the_gpra_rate_apart(bruce):
    name_the_price(bruce)
    bruce.approve("G")
    fields = feed_row(bruce.data, day("2020-04-01")).fields
    assert (fields["CM"], fields["CMPA"]) == (PRICE, RATE)


def test_a_new_class_takes_the_price_under_the_areas_code(bruce):
    name_the_price(bruce)
    bruce.area.classes.create(code="N", name="New")
    like = (c for c in bruce.data.order("EB-2018-0264").charges if c.rate_class == "6")
    charges = tuple(replace(each, order="new", rate_class="N") for each in like)
    bruce.draft("new", "2020-05-01", charges=charges, determinants="")
    bruce.file("new")
    bruce.approve("G"), bruce.approve("new")
    assert bruce.rate("2020-05-01", "gas_supply", "N") == PRICE * 100


def test_loading_a_folder_keeps_the_setting_and_what_staff_gave_the_accounts(db):
    draft = opened(first_adjustment('gas_price = "gas_supply"'))
    load(folder=draft.read())
    Area.objects.get().accounts.filter(code="pgcva").update(number="179-27")
    assert load(folder=draft.read()) == load(folder=southern_bruce().read()) == []
    area = Area.objects.get()
    assert (area.gas_price, area.accounts.get(code="pgcva").number) == ("gas_supply", "179-27")


def test_an_area_with_the_reserved_code_is_given_only_its_accounts(db, admin_client):
    draft = maple().remove("ledger.csv")
    for code in ("pgcva", "gpra"):
        draft.change("area.toml", f"\n{code} =", f"\n# {code} =")
    load(folder=draft.read())
    years = Years(Area.objects.get())
    copies.add_filing(
        area=years.area, record=years.record("Q", "2022-01-01", GAS.format(0)), user=None
    )
    url = admin_client.get("/admin/cases/Q/tasks/next/").url
    assert site.submit(admin_client, url, gas_price="reference_price", gpra="-5").status_code == 302
    assert Area.objects.get().gas_price == ""
    assert [(e.account, e.month, e.amount) for e in years.data.ledger] == [
        ("gpra", M("2021-11"), -5),
        ("pgcva", M("2021-11"), 0),
    ]
