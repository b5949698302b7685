"""An amount is approved once, whatever becomes of the orders that approve it."""

import csv
from dataclasses import replace

import pytest
from django.db import IntegrityError, connection, transaction

from apps.core.errors import RefusedError
from apps.core.history import freezing
from apps.core.models import Preferences
from apps.deferrals.models import Claim, Recovery
from apps.deferrals.services import ledger
from apps.exchange.exporting import area_files
from apps.exchange.loading import load
from apps.filings.services import copies, lifecycle
from apps.filings.upgrading import store_claims
from apps.filings.verification import Verifier
from apps.folders.reader import read_folder
from apps.ratemaking.compute import compute
from apps.ratemaking.ledgers.reconciliation import reconcile_area
from apps.tables.errors import ReadError
from apps.tariffs.models import Area, Order
from tests.support import site
from tests.support.areas import D, found, tamarack
from tests.support.years import M, Years, cap, day, rider

GAS = "pgcva", "gpra"
FINAL = 'implemented = 2022-07-01\nfinalizes = ["I"]'
STORM = (
    '[z_factors.storm]\nlabel = "Storm"\namount = 120000\noccurred = 2021-03-01\n'
    "notified = 2021-03-02\ncausation = true\nprudence = true\noutside_control = true\n"
)
# Tax of a fifth grosses up to a quarter of the income.
TAX = "[shared_tax]\ntaxable_income = 480000\nshare = 100\nbase.federal = 0\ncurrent.federal = 20\n"
CAPITAL = "[incremental_capital]\nbudget = 120000\nthreshold = 0\nprojects = { Main = 120000 }\n"
CLAIMS = {
    "z_factor": (STORM, 'claim = "storm"'),
    "shared_tax": (TAX, ""),
    "incremental_capital": (CAPITAL, ""),
    "amount": ("", "amount = 120000"),
}


def claim(source, code, *more):
    """Each is for $120,000, which is 2 cents on each of R's cubic metres."""
    settings, own = CLAIMS[source]
    return settings + rider(code, source, own, *more, classes='["R"]')


def owed(years, through="2030-01"):
    """All that customers have paid or will pay, beside their rates."""
    found = reconcile_area(years.data, M(through), M(through))
    assert [each for each in found if each.gaps or each.twice] == []
    last = [each.months[-1] for each in found if each.months and each.account.code not in GAS]
    return sum(each.still_open - each.carrying + each.uncollected + each.collected for each in last)


def opened(name):
    load(folder=tamarack(name).read())
    return Years(Area.objects.get())


@pytest.mark.parametrize("source", CLAIMS)
@pytest.mark.parametrize("code", ["i", "f"])
def test_a_final_rider_takes_the_interim_ones_place_until_it_is_rescinded(years, source, code):
    years.draft("I", "2022-01-01", claim(source, "i"))
    years.approve("I", interim=True)
    years.bill("I/i", "2022-01", "2022-06", R=600_000)
    assert (
        years.draft("F", "2022-01-01", claim(source, code), top=FINAL)[f"rider/{code}/amount"]
        == 48_000
    )
    years.approve("F")
    assert {years.rate("2022-07-01", each) for each in "if"} - {None} == {D("0.8")}
    assert owed(years) == 120_000

    years.correct("F", was_billed=False)
    assert (owed(years), years.rate("2022-07-01", "i")) == (120_000, 2)
    years.approve("F")
    years.correct("I")
    assert owed(years) == 120_000


def test_a_final_rider_takes_over_an_interim_one_for_a_residual(years):
    years.draft("A", "2021-01-01", claim("amount", "a"))
    years.approve("A")
    years.bill("A/a", "2021-01", "2021-12", R=400_000)
    left = rider("left", "residual", 'residual_of = "A/a"', classes='["R"]')
    assert years.draft("I", "2022-01-01", left)["rider/left/amount"] == 24_000
    years.approve("I", interim=True)
    years.bill("I/left", "2022-01", "2022-06", R=500_000)
    result = years.draft("F", "2022-01-01", left, top=FINAL)
    assert (result["rider/left/amount"], result.errors) == (12_000, [])
    years.approve("F")
    assert owed(years) == 120_000


def test_what_was_disallowed_is_not_left_for_a_later_filing(years):
    years.draft("A", "2022-01-01", claim("z_factor", "a", "disallowed = 20000"))
    years.approve("A")
    assert years.draft("B", "2023-01-01", claim("z_factor", "b"))["rider/b/amount"] == 0


def test_two_pending_filings_are_not_both_approved_for_one_claim(years):
    for docket, effective in ("A", "2022-01-01"), ("B", "2022-04-01"):
        years.draft(docket, effective, claim("z_factor", docket.lower()))
        years.file(docket)
    years.approve("A")
    with pytest.raises(RefusedError, match="approvals of what Rider b is for have changed"):
        years.approve("B")


def test_an_order_is_not_rescinded_from_under_one_that_took_only_the_rest(years):
    recorded = claim("amount", "k", "publish = false", 'record_in = "esm"')
    years.draft("I", "2022-01-01", recorded)
    years.approve("I", interim=True)
    years.draft("F", "2022-01-01", recorded, top=FINAL)
    years.approve("F")
    with pytest.raises(RefusedError, match="Rescind F first"):
        years.correct("I")
    assert owed(years) == 120_000
    years.correct("F"), years.correct("I")
    assert owed(years) == 0


def test_an_interim_true_up_of_one_class_leaves_the_others_to_the_final_one(years):
    own = rider("i", "foregone_revenue", classes='["R"]')
    years.draft("I", "2022-01-01", cap(3), own, top="implemented = 2022-04-01")
    years.approve("I", interim=True)
    result = years.draft("F", "2022-01-01", cap(3), rider("t", "foregone_revenue"), top=FINAL)
    assert [round(result[f"rider/t/{code}/amount"], 2) for code in "RG"] == [0, 420_000 * 3 // 400]


def test_a_true_up_is_not_approved_once_other_rates_have_been_billed(years):
    years.draft(
        "F", "2022-01-01", cap(2), rider("t", "foregone_revenue"), top="implemented = 2022-07-01"
    )
    years.file("F")
    years.draft("I", "2022-01-01", cap(3))
    years.approve("I", interim=True)
    with pytest.raises(RefusedError, match="rates billed in the months"):
        years.approve("F")


def test_a_rate_case_is_not_approved_without_a_charge_that_has_come_in_since(db):
    years = opened("no-rule")
    years.file("A")
    meter = replace(years.data.order("BASE").charges[2], order="M", code="meter")
    years.draft("M", "2021-01-01", charges=(meter,))
    years.approve("M", "2020-12-01")
    with pytest.raises(RefusedError, match="M has since set COM/meter"):
        years.approve("A")


class TestAMovedDate:
    """A cap of 2% on $2,148,000 forgoes $3,580 a month."""

    @pytest.fixture
    def late(self, years):
        other = claim("amount", "a")
        years.draft("A", "2022-01-01", cap(2), other, top="implemented = 2022-02-15")
        copies.add_true_up(filing=years.filing("A"), user=None)
        assert round(years.result("A")["rider/true_up_2022/amount"], 2) == 5_370
        return years

    @pytest.mark.parametrize("typed", [None, D("1.5")])
    def test_a_rate_order(self, late, typed):
        other, own = late.filing("A").to_record().riders
        late.change("A", riders=(other, replace(own, foregone_months=typed)))
        late.file("A")
        lifecycle.start_rate_order(
            filing=late.filing("A"),
            decision=day("2022-03-01"),
            reason="So.",
            user=None,
            implemented=day("2022-04-01"),
        )
        assert round(late.result("A")["rider/true_up_2022/amount"], 2) == 10_740

    @pytest.mark.parametrize(
        ("implemented", "months", "last"),
        [("2022-04-01", 3, "2023-03-31"), ("2022-01-01", 0, "2022-12-31")],
    )
    def test_a_correction(self, late, admin_client, implemented, months, last):
        late.approve("A", "2021-12-01")
        Preferences.objects.update_or_create(pk=1, defaults={"self_review": True})
        url = f"/admin/orders/{Order.objects.get(docket='A').pk}/correct/"
        url = site.submit(
            admin_client, url, action="correct", reason="So.", implemented=implemented
        ).url
        assert "Approval changed" in admin_client.get(url).text
        site.submit(admin_client, url, action="consent")

        assert owed(late) == 120_000 + 3_580 * months
        riders = [each for each in late.data.order("A").charges if each.group == "rider"]
        assert {(c.start or day("2022-01-01"), c.until) for c in riders} == {
            (day(implemented), day(last))
        }
        # R forgoes $2,700 a month, over 36,000 customer-months.
        assert late.rate(implemented, "true_up_2022") == round(
            D(2_700) * months / 36_000 + D("1e-9"), 2
        )


@pytest.mark.parametrize(("answer", "percent"), [("", -1), ("yes", -1), ("no", 3)])
def test_rescinding_asks_whether_bills_used_the_rates(years, admin_client, answer, percent):
    years.draft("A", "2022-01-01", cap(4))
    years.approve("A")
    Preferences.objects.update_or_create(pk=1, defaults={"self_review": True})
    url = f"/admin/orders/{Order.objects.get(docket='A').pk}/correct/"
    url = site.submit(admin_client, url, action="rescind", reason="So.", was_billed=answer).url
    site.submit(admin_client, url, action="consent")
    true_up = rider("t", "foregone_revenue")
    result = years.draft("B", "2022-01-01", cap(3), true_up, top="implemented = 2023-01-01")
    assert round(result["rider/t/amount"], 2) == 21_480 * percent
    years.approve("B")


class TestBilledQuantities:
    @pytest.fixture
    def recovery(self, years):
        years.draft("A", "2022-01-01", claim("amount", "a"))
        years.approve("A")
        return Recovery.objects.get()

    @pytest.mark.parametrize(
        ("month", "error"), [("2023-03", ""), ("2030-01", "ended in December 2022")]
    )
    def test_the_form_refuses_a_month_outside_the_term(self, recovery, admin_client, month, error):
        url = f"/admin/deferrals/recovery/{recovery.pk}/change/"
        said = site.errors(
            site.submit(admin_client, url, {"billed": [{"month": month, "quantity": 5}]})
        )
        assert (error in said, recovery.billed.count()) == (True, int(not error))

    def test_a_new_recovery_with_no_order_is_asked_for_one(self, years, admin_client):
        rows = {"billed": [{"month": "2022-01", "quantity": 5}]}
        assert "required" in site.errors(
            site.submit(admin_client, "/admin/deferrals/recovery/add/", rows)
        )

    def test_a_folder_is_refused_at_the_row(self, years, recovery):
        files = area_files(years.area) | {
            "billed.csv": b"order,rider,class,month,quantity\nA,a,R,2030-01,5\n"
        }
        with pytest.raises(ReadError, match=r"billed.csv, row 2.*cannot have been billed"):
            load(folder=read_folder(files))

    def test_a_write_off_asks_for_them_first(self, years, recovery):
        def write_off():
            ledger.write_off(recovery=recovery, month=M("2023-01"), reason="Small", data=years.data)

        years.bill("A/a", "2022-01", "2022-10", R=490_000)
        with pytest.raises(RefusedError, match="November 2022 to December 2022 first"):
            write_off()
        years.bill("A/a", "2022-11", "2022-12", R=490_000)
        write_off()
        assert owed(years) == 12 * 490_000 * 2 // 100


class TestTamarack:
    def test_a_filing_that_is_marked_approved_has_the_books_of_its_approval(self, db):
        def books(years):
            data = years.data
            return data.order("A").charges, data.ledger, data.recoveries, data.claims

        with transaction.atomic():
            load(
                folder=tamarack("flip-approved", "A")
                .change("filing", '"approved"', '"filed"')
                .read()
            )
            years = Years(Area.objects.get())
            years.approve("A")
            expected = books(years)
            transaction.set_rollback(True)
        years = opened("flip-approved")
        assert books(years) == expected
        assert years.position("reg", "2021-01").uncollected == 101_500
        assert load(folder=tamarack("flip-approved").read()) == []
        years.assert_sound()

    @pytest.mark.parametrize("is_filed_first", [True, False])
    def test_a_complete_rate_case_leaves_a_later_gas_order_standing(self, db, is_filed_first):
        draft = tamarack("complete-stale-gas")
        draft.files = {name: text for name, text in draft.files.items() if "/r1/" not in name}
        rows = draft.text("charges.csv").splitlines()
        draft.write("charges.csv", "\n".join(each for each in rows if ",computed," not in each))
        for docket in ("Q1", "RC"):
            draft.change(f"filings/{docket}.toml", '"approved"', '"draft"')
        load(folder=draft.read())
        years = Years(Area.objects.get())
        if is_filed_first:
            years.file("RC")
        years.approve("Q1", "2020-12-10"), years.approve("RC", "2020-12-20")
        assert [years.rate("2021-01-01", code, "RES") for code in ("reference_price", "fee")] == [
            D("5.002"),
            3,
        ]
        years.assert_sound()

    def test_approving_a_second_term_leaves_the_firsts_amount(self, db):
        years = opened("second-term")
        years.approve("C")
        assert years.position("esm", "2024-12").still_open == -110_000

    def test_an_upgrade_remembers_what_was_approved_and_shows_what_was_twice(
        self, db, admin_client
    ):
        years = opened("recovered-twice")
        expected = years.data.claims
        with pytest.raises(IntegrityError), transaction.atomic():
            Claim.objects.all().delete()
        connection.check_constraints()
        freezing.remove(connection)
        Claim.objects.all().delete()
        freezing.install(connection)
        store_claims(using="default"), store_claims(using="default")
        assert years.data.claims == expected

        url = "/admin/areas/tamarack/reconciliation"
        assert "charged $210,000.00 too much" in admin_client.get(f"{url}/").text
        rows = csv.DictReader(admin_client.get(f"{url}.csv").text.splitlines())
        assert [row["approved_twice"] for row in rows if row["approved_twice"]] == ["210000.00"]
        assert ["more than once" in each.message for each in Verifier().differences()] == [True]

        again = rider("back", "amount", "amount = 210000", 'claim = "A/a"', classes='["RES"]')
        result = years.draft("C", "2022-01-01", again)
        assert (result["rider/back/amount"], len(found(result, "approved-before"))) == (-210_000, 1)
        years.approve("C")
        assert "approved twice" not in admin_client.get(f"{url}/").text
        years.assert_sound()


def test_a_later_true_up_knows_what_a_split_class_paid_until_its_rates_were_billed(db):
    years = opened("split-late")
    years.change("A", billed_as={"NEW": "COM"}, implemented=day("2022-04-01"))
    years.approve("A")
    true_up = rider("t", "foregone_revenue", classes='["NEW"]')
    result = years.draft(
        "B", "2022-01-01", cap(10, classes=["NEW"]), true_up, top="implemented = 2022-07-01"
    )
    assert round(result["rider/t/amount"], 2) == (100 * 600 + 200_000 * D("2.444")) / 10 / 2


def test_a_final_order_that_holds_a_charge_brings_back_one_that_the_interim_ended(years):
    years.draft("I", "2022-01-01", top='ends = ["R/fixed"]')
    years.approve("I", interim=True)
    held = cap(2, 'hold = ["fixed", "delivery"]')
    assert years.draft("F", "2022-01-01", held, top=FINAL)["rate/R/fixed"] == 20
    assert years.draft("G", "2022-01-01", top=FINAL + '\nends = ["R/fixed"]').errors == []


def interim_then_final(
    years, *more, code="f", top=FINAL, effective="2022-01-01", source="z_factor"
):
    years.draft("I", "2022-01-01", claim(source, "i", *more))
    years.approve("I", interim=True)
    result = years.draft("F", effective, claim(source, code), top=top)
    years.approve("F")
    return result


def test_a_rider_that_was_taken_over_leaves_no_residual_but_what_its_bills_show(years):
    interim_then_final(years)
    left = rider("left", "residual", 'residual_of = "I/i"', classes='["R"]')
    assert years.draft("B", "2024-01-01", left)["rider/left/amount"] == 0
    years.bill("I/i", "2022-01", "2022-06", R=600_000)
    assert years.result("B")["rider/left/amount"] == 60_000 - 72_000


def test_a_rider_that_a_late_order_ends_is_billed_until_that_is_implemented(years):
    years.draft("A", "2022-01-01", claim("amount", "a"))
    years.approve("A")
    ending = years.draft("E", "2022-04-01", top='implemented = 2022-07-01\nends = ["a"]')
    assert "June 30, 2022. The $60,000.00" in found(ending, "rider-cut-short")[0].message
    years.approve("E")
    left = rider("left", "residual", 'residual_of = "A/a"', classes='["R"]')
    assert years.draft("B", "2024-01-01", left)["rider/left/amount"] == 60_000


def test_a_final_order_counts_what_every_interim_rider_before_it_collected(years):
    years.draft("I0", "2022-01-01", claim("z_factor", "first"))
    years.approve("I0", interim=True)
    years.bill("I0/first", "2022-01", "2022-03", R=500_000)
    second = 'implemented = 2022-04-01\nfinalizes = ["I0"]'
    years.draft("I", "2022-01-01", claim("z_factor", "i"), top=second)
    years.approve("I", interim=True)
    years.bill("I/i", "2022-04", "2022-06", R=500_000)
    result = years.draft("F", "2022-01-01", claim("z_factor", "f"), top=FINAL)
    assert result["rider/f/amount"] == 120_000 - 30_000 - 22_500


@pytest.mark.parametrize("source", ["shared_tax", "amount"])
def test_a_final_order_may_move_the_effective_date(years, source):
    interim_then_final(years, source=source, effective="2021-12-01")
    assert owed(years) == 120_000


def test_a_final_order_may_restate_an_events_day_and_its_code(years):
    years.draft("I", "2022-01-01", claim("z_factor", "i"))
    years.approve("I", interim=True)
    restated = claim("z_factor", "f").replace("storm", "ice").replace("03-01", "02-27")
    result = years.draft("F", "2022-01-01", restated, top=FINAL)
    assert (result["rider/f/amount"], len(found(result, "approved-before"))) == (60_000, 1)


def test_a_disallowance_that_the_final_order_reversed_is_forgotten(years):
    for docket, more, top in ("I", "disallowed = 20000", ""), ("F", "", FINAL):
        recorded = claim("z_factor", "z", "publish = false", 'record_in = "esm"', more)
        years.draft(docket, "2022-01-01", recorded, top=top)
        years.approve(docket, interim=not top)
    assert owed(years) == 120_000
    assert years.draft("B", "2023-01-01", claim("z_factor", "b"))["rider/b/amount"] == 0


@pytest.mark.parametrize(
    ("months", "last", "rate"), [(12, "2022-09-30", "0.5"), (8, "2022-08-31", "0")]
)
def test_a_corrected_date_moves_the_day_on_which_the_final_rider_takes_over(
    years, months, last, rate
):
    interim_then_final(years, f"months = {months}")
    years.correct("F", implemented=day("2022-10-01"))
    assert [c.until for c in years.data.order("F").charges if c.code == "i"] == [day(last)]
    assert (years.rate("2022-10-01", "f"), owed(years)) == (D(rate), 120_000)


def test_an_interim_order_can_be_corrected_after_it_is_made_final(years):
    years.draft("I", "2022-01-01", cap(3))
    years.approve("I", interim=True)
    years.draft("F", "2022-01-01", cap(2), top=FINAL)
    years.approve("F")
    years.correct("I", implemented=day("2022-02-01"))
    assert years.rate("2022-01-15", billed=True) == 15


@pytest.mark.parametrize("docket", ["A", "B"])
def test_a_filing_is_told_of_what_a_rescinded_rider_collected(years, docket):
    years.draft("A", "2022-01-01", claim("z_factor", "a"))
    years.approve("A")
    years.bill("A/a", "2022-01", "2022-06", R=500_000)
    years.correct("A", billed_until=day("2022-06-30"))
    if docket == "A":
        lifecycle.amend(filing=years.filing("A"), user=None)
        result = years.change("A", implemented=day("2022-09-01"))
    else:
        result = years.draft("B", "2022-09-01", claim("z_factor", "b"))
    assert "$60,000.00 owed to customers" in found(result, "left-open")[0].message
    years.approve(docket)
    assert owed(years) == 120_000


@pytest.mark.parametrize(
    ("more", "left"), [("foregone_months = 2", 3_580), ("disallowed = 5000", 0)]
)
def test_a_corrected_date_shortens_typed_months_and_a_disallowance(years, more, left):
    true_up = rider("t", "foregone_revenue", more)
    years.draft("A", "2022-01-01", cap(2), true_up, top="implemented = 2022-04-01")
    years.approve("A", "2021-12-01")
    with pytest.raises(RefusedError, match="that date is right"):
        years.correct("A", was_billed=True, implemented=day("2022-02-01"))
    years.correct("A", implemented=day("2022-02-01"))
    assert owed(years) == left


def test_what_an_earlier_engine_got_wrong_is_not_approved(years, monkeypatch):
    def doubled(case):
        result = compute(case)
        twice = (replace(each, amount=2 * each.amount) for each in result.recoveries)
        return replace(result, recoveries=tuple(twice))

    for docket, engine in ("A", doubled), ("B", compute):
        years.draft(docket, "2022-01-01", claim("amount", "a"))
        with monkeypatch.context() as earlier:
            earlier.setattr("apps.filings.services.runs.ENGINE_VERSION", "5")
            earlier.setattr("apps.filings.selectors.ENGINE_VERSION", "5")
            earlier.setattr("apps.filings.services.lifecycle.compute", engine)
            years.file(docket)
    with pytest.raises(RefusedError, match="works out the amount of a for class R otherwise"):
        years.approve("A")
    years.approve("B")
