"""True-ups, claims and revenue on Tamarack, whose year earns $7,288,000 at its first rates."""

import pytest

from apps.ratemaking.cases.rebilling import rate_change
from apps.ratemaking.compute import compute
from apps.ratemaking.ledgers.claims import approved_twice
from apps.ratemaking.tariff.listing import rates_on
from tests.support.areas import D, found, tamarack
from tests.support.footing import footing_faults
from tests.support.years import day, rider

ALL = '["RES", "COM", "DRY", "CON"]'


def computed(draft):
    result = draft.compute()
    assert footing_faults(result) == []
    return result


def cents(result, key):
    return round(result[key], 2)


def severities(result, code):
    return [each.severity for each in found(result, code)]


def states(draft, *rows):
    """Each row is class, code, group, basis, rate, unit and what it is of."""
    for row in rows:
        code, name, group, basis, rate, unit, *of = row.split()
        cells = [draft.docket, code, name, "", name, group, basis, "", "", "", rate, "", "", unit]
        draft.add("charges.csv", ",".join([*cells, *[""] * 6, "stated", " ".join(of)]))
    return draft


class TestTrueUps:
    def test_a_monthly_charge_that_becomes_a_daily_one(self):
        result = computed(tamarack("monthly-to-daily-late", "S"))
        assert result["rider/true_up_2021/amount"] == 1_000 * (D("1.70") * 365 - 600) / 4 == 5_125

    def test_a_charge_that_keeps_its_code_and_changes_its_basis(self):
        draft = tamarack("monthly-to-daily-late", "S")
        draft.change("charges.csv", "S,COM,daily,", "S,COM,fixed,")
        draft.change(
            "charges.csv",
            "S,COM,fixed,,Fixed,delivery,month,,,,0,",
            "S,CON,fixed,,F,delivery,month,,,,500,",
        )
        assert computed(draft)["rider/true_up_2021/amount"] == 5_125

    def test_a_percentage_counts_where_its_own_rate_changes(self):
        draft = states(tamarack("monthly-to-daily-late", "S"), "COM fee rider percent 5 % delivery")
        base = 1_000 * D("1.70") * 365 + 500_000 * 2
        assert computed(draft)["rider/true_up_2021/amount"] == 5_125 + base * 2 / 100 / 4

    def test_a_charge_outside_delivery_counts_but_the_price_of_gas_does_not(self):
        rows = "COM carbon carbon volume 0.4 $/GJ", "COM reference_price supply volume 9 $/GJ"
        draft = states(tamarack("monthly-to-daily-late", "S"), *rows)
        assert computed(draft)["rider/true_up_2021/amount"] == 5_125 + 500_000 * D("0.4") / 4

    def test_a_class_that_is_split_has_paid_its_old_classs_rates(self):
        draft = tamarack("split-late", "A")
        [asked] = computed(draft).errors
        assert (asked.code, asked.ref.field) == ("billed-as", "billed_as")

        result = computed(draft.set('billed_as = { NEW = "COM" }').add("filing", "[bills.year]"))
        assert result.errors == []
        assert result["cost/deficiency"] == cents(result, "rider/true_up_2021/amount") == 552_000
        assert result["rider/true_up_2021/NEW/amount"] == 200_000 * D("0.444")
        assert (result["rate/NEW/reference_price"], result["rate/NEW/fee"]) == (4, 3)
        assert result["bill/year/NEW/delivery/before"] == 2_000 * 2

    @pytest.mark.parametrize("pair", ['RES = "COM"', 'NEW = "COM", CON = "NEW"'])
    def test_only_a_class_that_opens_is_billed_as_another(self, pair):
        result = tamarack("split-late", "A").set(f"billed_as = {{ {pair} }}").compute()
        assert any("cannot be billed as" in each.message for each in result.errors)

    @pytest.mark.parametrize(
        ("answer", "amount"),
        [
            ("", -72_880),
            ("was_billed = false", 218_640),
            # Half of a year was billed at 4% more, and half at the old rates. DRY's May and June
            # are a third of its $180,000.
            ("billed_until = 2021-06-30", 218_640 - (7_108_000 // 2 + 60_000) * 4 // 100),
        ],
    )
    def test_rescinded_rates_count_for_as_long_as_bills_used_them(self, answer, amount):
        draft = tamarack("rescind-then-true-up", "B")
        draft.change("area.toml", "rescinds = true", f"rescinds = true\n{answer}")
        assert cents(computed(draft), "rider/t/amount") == amount

    def test_a_class_borrows_no_shape_and_forgoes_nothing_out_of_season(self):
        result = computed(tamarack("borrowed-shape", "A"))
        amounts = [cents(result, f"rider/true_up_2021/{c}/amount") for c in ("RES", "DRY", "CON")]
        home = (2_190_000 / D(4) + 2_700_000 * (16 + 14 + 12) / D(90)) * 4 / 100
        assert amounts == [home, 0, 6_180]
        assert "Rate COM and Rate CON" in found(result, "seasonal-volume")[0].message
        assert computed(tamarack("borrowed-shape", "B"))["rider/true_up_2021/DRY/amount"] == 0

    def test_months_from_the_middle_of_one_go_by_the_calendars_seasons(self):
        draft = tamarack("borrowed-shape", "B").change("filing", "2021-04-01", "2021-05-15")
        result = draft.change("filing", "2021-01-01", "2021-04-15").compute()
        # Of its 30 days, 14 are in May, the first of DRY's six months.
        assert cents(result, "rider/true_up_2021/DRY/amount") == 180_000 * 4 // 100 // 6 * 14 // 30

    def test_two_true_ups_make_up_each_class_and_month_once(self):
        draft = tamarack("borrowed-shape", "B").change(
            "filing", "recover_by", "foregone_months = 1.5\nrecover_by"
        )
        result = computed(draft.add("filing", rider("more", "foregone_revenue", classes=ALL)))
        assert [cents(result, f"rider/{code}/CON/amount") for code in ("true_up_2021", "more")] == [
            3_090
        ] * 2
        assert severities(result, "approved-before") == ["warning"]

    @pytest.mark.parametrize(("months", "severity"), [(2, ["warning"]), (3, []), (4, ["error"])])
    def test_months_that_are_typed_cannot_disagree_with_the_dates(self, months, severity):
        draft = tamarack("borrowed-shape", "B")
        draft.change("filing", "recover_by", f"foregone_months = {months}\nrecover_by")
        assert severities(draft.compute(), "foregone-months") == severity

    def test_a_class_that_no_rider_makes_up_for_is_named(self):
        draft = tamarack("borrowed-shape", "B").change(
            "filing", '    "CON",\n]\nrecover_by', "]\nrecover_by"
        )
        [finding] = found(draft.compute(), "unclaimed")
        assert "Rate CON: about $6,180.00 owed by customers" in finding.message

    def test_billed_blocks_that_the_determinants_lack_are_an_error(self):
        draft = tamarack("monthly-to-daily-late", "S").set(
            'ends = ["COM/delivery_1", "COM/delivery_2"]'
        )
        old = "BASE,COM,delivery,,Delivery,delivery,volume,,,,2.0000,,,$/GJ,,,,,,,stated,"
        blocks = [
            old.replace("delivery,,D", f"delivery_{n},,D").replace(
                "volume,,,", f"volume,{n},{limit},"
            )
            for n, limit in ((1, 9), (2, ""))
        ]
        draft.change("charges.csv", old, "\n".join([*blocks, old.replace("BASE", "S")]))
        assert "earns nothing at the rates billed" in draft.compute().errors[0].message

    def test_a_short_rider_is_recovered_only_over_a_classs_own_season(self):
        more = rider("r", "amount", "amount = 1000", "months = 4", classes='["DRY"]')
        result = tamarack("borrowed-shape", "B").add("filing", more).compute()
        assert result["rider/r/DRY/quantity"] == 100_000 * 3 / 6  # April to July, of May to October


class TestClaims:
    PAID = (75_000 + 41_667 + 50_000) * 6 * D("0.1")

    def test_a_final_order_takes_what_its_interim_rider_has_left_and_stops_it(self):
        result = computed(tamarack("final-repeats-rider", "F"))
        assert result["rider/z_final/amount"] == 210_000 - self.PAID == D("109999.80")
        assert {c.until for c in result.charges if c.code == "z"} == {day("2021-06-30")}

    def test_a_typical_bill_has_the_final_rider_in_place_of_the_interim_one(self):
        result = computed(tamarack("final-repeats-rider", "F").add("filing", "[bills.year]"))
        assert result["bill/year/RES/total/change"] == 90 * (D("0.05") - D("0.1"))

    def test_an_event_is_the_same_under_another_code(self):
        draft = tamarack("final-repeats-rider", "F").change(
            "filing", "z_factors.storm", "z_factors.ice"
        )
        result = computed(
            draft.change("filing", '"storm"', '"ice"').change("filing", "210000", "150000")
        )
        assert result["rider/z_final/amount"] == 150_000 - self.PAID

    @pytest.mark.parametrize(("claimed", "left"), [(210_000, 0), (260_000, 50_000)])
    def test_a_later_filing_gets_what_is_left(self, claimed, left):
        draft = tamarack("final-repeats-rider", "F").change("filing", '    "I",\n', "")
        draft.change("filing", "2021-01-01", "2022-01-01").change(
            "filing", "2021-07-01", "2022-01-01"
        )
        result = computed(draft.change("filing", "210000", str(claimed)))
        assert (result["rider/z_final/amount"], severities(result, "approved-before")) == (
            left,
            ["warning"],
        )

    def test_another_years_storm_is_another_claim(self):
        draft = tamarack("final-repeats-rider", "F").change("filing", '    "I",\n', "")
        draft.change("filing", "2020-03-01", "2020-03-09")
        assert draft.compute()["rider/z_final/amount"] == 210_000

    def test_two_riders_share_no_claim(self):
        more = rider("more", "z_factor", 'claim = "storm"', classes=ALL)
        assert (
            computed(tamarack("final-repeats-rider", "F").add("filing", more))["rider/more/amount"]
            == 0
        )

    @pytest.mark.parametrize(("amount", "posted"), [(60_000, []), (50_000, [-10_000])])
    def test_an_amount_is_recorded_in_an_account_once(self, amount, posted):
        result = computed(tamarack("record-in-twice", "F").change("filing", "60000", str(amount)))
        assert [each.amount for each in result.postings] == posted

    def test_a_stated_amount_with_a_claim_of_its_own_is_another(self):
        draft = tamarack("record-in-twice", "F").add("filing", 'claim = "hearing"')
        assert [each.amount for each in draft.compute().postings] == [60_000]

    def test_staff_are_asked_which_final_amount_is_the_interim_one(self):
        draft = tamarack("record-in-twice", "F").change("filing", "riders.a", "riders.b")
        draft.change("filing", "Rider a", "Costs").change("filing", "60000", "70000")
        guessed = draft.compute()
        assert "the final amount of Rider a" in found(guessed, "approved-before")[-1].message
        assert guessed["rider/b/amount"] == 10_000

        draft.add("filing", rider("c", "amount", "amount = 5", classes=ALL))
        assert severities(draft.compute(), "approved-before") == ["error", "error"]
        result = draft.change(
            "filing", 'label = "Costs"', 'label = "Costs"\nclaim = "I/a"'
        ).compute()
        assert (result.errors, result["rider/b/amount"], result["rider/c/amount"]) == (
            [],
            10_000,
            5,
        )

    def test_a_final_order_takes_over_a_refund_of_earnings(self):
        result = computed(tamarack("interim-esm", "F"))
        assert cents(result, "rider/e/amount") == -200_000 * 9 // 12
        assert result.replaced == ("I/e",)

    def test_each_term_of_earnings_has_its_own_total(self):
        draft = tamarack("second-term", "C")
        assert computed(draft)["earnings/entry"] == 0
        # Half of what is above 10.5% of the equity, and none of the first term's $110,000.
        assert draft.change("filing", "1500000", "1700000").compute()["earnings/entry"] == 10_000

    def test_months_that_are_not_entered_count_at_their_forecast(self):
        draft = tamarack("residual-early", "B")
        assert computed(draft)["rider/b/amount"] == 0
        rows = (f"A,a,{code},2021-01,0" for code in ("RES", "COM", "DRY", "CON"))
        result = computed(draft.add("billed.csv", "order,rider,class,month,quantity", *rows))
        assert abs(result["rider/b/amount"] - 210_000 // 12) <= D("0.02")  # a half cent a class

    @pytest.mark.parametrize(("month", "errors"), [("2020-12", 1), ("2022-03", 0), ("2022-04", 1)])
    def test_a_quantity_outside_a_riders_term_is_an_error(self, month, errors):
        draft = tamarack("residual-early", "B")
        draft.add("billed.csv", "order,rider,class,month,quantity", f"A,a,RES,{month},5")
        assert severities(draft.compute(), "billed-outside") == ["error"] * errors

    def test_an_amount_that_stands_approved_twice_is_found_and_cannot_be_taken(self):
        draft = tamarack("recovered-twice", "B")
        assert [each.excess for each in approved_twice(draft.read().data)] == [210_000]
        assert severities(draft.compute(), "recovered-twice") == ["error"]
        draft.add("ledger.csv", "reg,2021,2021-01,principal,-210000.00,Reversal,,2021-01")
        assert (approved_twice(draft.read().data), draft.compute().errors) == ([], [])


class TestNothingDropsOut:
    def test_a_correction_counts_a_charge_that_the_first_order_added(self):
        result = computed(tamarack("correction-drops-new-charge", "RC-c"))
        needed = 7_840_000 * D(1_632_000) / 7_433_760 - 1_000 * 12 * (51 + 20)
        assert result["rate/COM/delivery"] == round(needed / 500_000, 4) == D("1.7384")

    def test_a_final_rate_case_counts_a_charge_that_the_interim_one_added(self):
        draft = tamarack("correction-drops-new-charge", "RC-c").set('finalizes = ["RC"]')
        draft.change(
            "filings/RC.toml", 'status = "approved"', 'status = "approved"\ninterim = true'
        )
        assert draft.compute()["rate/COM/delivery"] == D("1.7384")

    def test_a_charge_with_no_rule_is_held_and_counted(self):
        result = computed(tamarack("no-rule", "A"))
        assert (result["rate/RES/daily"], result["cost/deficiency"]) == (D("0.6"), 552_000)
        assert cents(result, "revenue/proposed/total") == 7_840_000

    def test_a_charge_that_ends_is_in_current_revenue_only(self):
        result = computed(tamarack("no-rule", "A").set('ends = ["RES/daily"]'))
        assert "rate/RES/daily" not in result.figures
        assert result["rate/RES/delivery"] == round(
            7_840_000 * D(4_890_000) / 7_288_000 / 900_000, 4
        )

    def test_a_rate_cases_rates_may_not_collect_more_than_their_target(self):
        draft = tamarack("no-rule", "A").change(
            "filing", 'balance = [\n    "delivery",\n]', "set = { delivery = 9 }"
        )
        assert severities(draft.compute(), "off-target") == ["error"]

    def test_gas_and_fees_go_on_after_a_complete_rate_case_unless_it_ends_them(self):
        draft = tamarack("complete-drops-gas", "RC")
        result = computed(draft)
        assert (result["rate/RES/reference_price"], result["rate/RES/fee"]) == (D("5.002"), 3)
        result = draft.set('ends = ["RES/fee"]').compute()
        assert ("rate/RES/fee" in result.figures, result["rate/COM/fee"]) == (False, 3)

    def test_customers_are_billed_again_with_the_gas_that_a_complete_rate_case_leaves(self):
        case = tamarack("complete-drops-gas", "RC").case()
        rates = {c.code: c.rate for c in rate_change(case, compute(case)).after.of_class("RES")}
        assert (rates["reference_price"], rates["fee"]) == (D("5.002"), 3)

    def test_a_complete_filing_replaces_the_delivery_that_it_states(self):
        draft = tamarack("monthly-to-daily-late", "S").set("complete = true")
        figures = draft.compute().figures
        kept = [f"rate/{path}" in figures for path in ("COM/delivery", "COM/gpra", "RES/delivery")]
        assert kept == [False, True, True]

    def test_ending_a_charge_that_is_not_there_is_an_error(self):
        result = tamarack("no-rule", "A").set('ends = ["RES/dayly"]').compute()
        assert 'Did you mean "RES/daily"' in result.errors[0].message

    def test_a_gas_adjustment_stands_beside_a_complete_order_of_its_day(self):
        listed = rates_on(tamarack("complete-stale-gas").read().data, day("2021-01-01"))
        assert {each["rate"] for each in listed if each["code"] == "reference_price"} == {
            D("5.002")
        }

    @pytest.mark.parametrize(
        ("name", "docket", "code"),
        [
            ("shared-no-rider", "A", "unclaimed"),
            ("recovered-twice", "A", "recovered-twice"),
            ("interest-through-typo", "A", "interest-through"),
        ],
    )
    def test_what_must_be_wrong_is_an_error(self, name, docket, code):
        assert [each.code for each in tamarack(name, docket).compute().errors] == [code]

    @pytest.mark.parametrize(("now", "severity"), [(10, "error"), (30, "warning")])
    def test_the_utility_may_forgo_a_tax_rise_but_not_keep_a_saving(self, now, severity):
        tax = (
            "[shared_tax]\ntaxable_income = 9000\nshare = 50\nbase.federal = 20\ncurrent.federal ="
        )
        result = tamarack("no-rule", "A").add("filing", f"{tax} {now}").compute()
        assert severities(result, "unclaimed") == [severity]

    @pytest.mark.parametrize(("typed", "errors"), [("11.9", []), ("11.88", []), ("9.5", ["error"])])
    def test_a_return_cannot_disagree_with_its_income_and_equity(self, typed, errors):
        draft = tamarack("shared-no-rider", "A").add(
            "filing", "[earnings.actual_roe]", f"2020 = {typed}"
        )
        assert severities(draft.compute(), "disagree") == errors

    def test_a_year_without_its_income_does_not_stop_the_sharing_unnoticed(self):
        draft = tamarack("shared-no-rider", "A").add("filing", "[earnings.actual_roe]", "2019 = 9")
        assert "net income and equity of 2019" in draft.compute().errors[0].message
