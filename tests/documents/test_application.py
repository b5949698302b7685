"""What the application and the notice say."""

import re

import pytest

from tests.support.areas import (
    SAMPLE_FILINGS,
    D,
    fernhollow,
    found,
    northfield,
    ready_to_file,
    sample,
)
from tests.support.documents import said

NOTICE = "customer-notice.pdf"


def test_it_is_an_application_in_law_from_the_areas_settings():
    text = said(ready_to_file())
    for phrase in (
        "IN THE MATTER OF the Gas Utilities Act;",
        "by Northfield Gas Ltd. under section 12 of that Act",
        "asks for a written hearing",
        "current rates be made interim",
        "Address for service 1 Main Street, Northfield",
        "Director of Rates for Northfield Gas Ltd.",
        "N-1, final, effective January 1, 2030",
    ):
        assert phrase in text
    assert "1. The applicant is Northfield Gas Ltd." in text
    assert "2. Northfield Gas Ltd. asks the Energy Board to:" in text


def test_what_only_staff_can_say_is_prompted_in_a_draft_and_is_a_finding():
    result = northfield().compute()
    assert "“The approved plan” is empty" in found(result, "evidence")[0].message
    assert "the statute" in found(result, "proceeding")[0].message
    prompt = "To be written. Say who published the inflation factor"
    assert prompt in said(northfield(), stage="draft")
    assert prompt not in said(northfield())
    assert "Staff wrote of evidence-inflation." in said(ready_to_file(), stage="draft")


@pytest.mark.parametrize("docket", SAMPLE_FILINGS)
def test_a_sample_lacks_no_evidence_setting_or_explanation(docket):
    findings = sample(docket).compute().findings
    assert [f.message for f in findings if f.code in ("evidence", "proceeding", "notice")] == []


def test_a_restatement_is_requested_and_shown_beside_what_was_approved():
    text = said(sample())
    assert "restate the rates of Rates 2, 3, 4 and 5" in text
    assert "Monthly fixed charge $/month 200.00 203.60 209.50 215.58" in text
    assert "Demand charge ¢/m³ 29.0974 29.6806 30.6443 31.5330" in text
    assert "This application works out no incremental capital." in text


def test_a_gap_in_the_record_is_no_new_charge():
    assert "combined) $/month Not available 239.29" in said(sample())
    assert "[earlier rate not available]" in said(sample(), "redline.pdf")


def test_a_year_that_was_billed_at_other_rates_promises_no_change_in_bills():
    draft = sample("EB-2018-0235")
    for text in (said(draft), said(draft, NOTICE)):
        assert re.search(r"would have (been|made that year’s bill) \$9\.15 higher", text)
        assert "will increase" not in text
    assert "Gas supply charge" in said(draft, NOTICE)


def test_a_past_years_bill_has_no_rider_that_ended_before_it():
    draft = sample("EB-2018-0235")
    result = draft.compute()
    delivery = result["bill/annual/1.residential/delivery/change"]
    assert round(result[result.impact.change] - delivery, 2) == 12 * D("0.1125")
    assert "Shared tax changes 2015" not in said(draft, NOTICE)
    assert "the change of $7.59 therefore counts $1.56 of that rider" in said(draft)
    assert "the rates that were billed from October 1, 2016" in said(draft, NOTICE)
    draft.change("charges.csv", "0.13,,,$/month,,2016-09-30", "0.13,,,$/month,,2017-09-30")
    assert "Shared tax changes 2015" in said(draft, NOTICE)


def test_a_comparison_leaves_out_only_what_there_is():
    assert "Left out" not in said(sample("EB-2017-0355"))
    assert "Left out: PGCVA reference price" in said(sample("EB-2018-0235"))


def test_a_new_account_gets_its_accounting_order():
    text = said(sample("EB-2018-0235"), "appendix-3.pdf")
    assert "shall establish the Shared Tax Changes Deferral Account, No. 179-100," in text
    assert "Account 632, Gas Purchases" in text


def test_a_draft_rate_order_says_what_it_is():
    text = said(sample("EB-2018-0264"))
    assert "On the application of April 11, 2019, decided November 28, 2019" in text
    assert "It applied on" not in text  # that was the day of a refiling
    assert "Filed December 11, 2019" in text


def test_a_notice_with_no_typical_bill_has_the_rates_that_change():
    draft = northfield()
    draft.write("filing", draft.text("filing").partition("[bills.annual]")[0])
    assert "20.0000 20.7692" in said(draft, NOTICE)


def test_an_acronym_on_the_notice_is_a_finding_until_staff_explain_it():
    draft = ready_to_file().change("filing", "Cost recovery", "XYZ recovery")
    assert "does not say what XYZ is" in found(draft.compute(), "notice")[0].message
    draft.add("area.toml", "[labels]", '"explanation/costs_2031" = "Pays for last year’s storm."')
    assert found(draft.compute(), "notice") == []
    assert "Pays for last year’s storm." in said(draft, NOTICE)


def test_the_effect_of_restating_on_a_bill_is_computed():
    assert "$26.70 in Rate 2, $567.33 in Rate 3, $92.67 in Rate 4" in said(sample())
    assert "$92.67" not in said(sample().change("filing", "3.3", "6.3"))


def test_the_evidence_for_the_two_stated_rates_works_out():
    result, text = sample().compute(), said(sample())
    assert "$222.00, restated as" in text
    assert "the caps of 1.80%, 2.90% and 2.90%. The shortfall rate is 8.1474" in text
    cap = result["price_cap/factor"]
    assert round(222 * D("1.018") * D("1.029") * cap, 2) == result["rate/3/fixed_combined"]
    assert round(D("8.1474") * cap, 4) == result["rate/5/shortfall_interruptible"]


def test_the_years_regulatory_expenses_add_up_to_their_principal():
    entries = re.search(r"entered as they arose:(.*?)\.", said(sample()))[1]
    principal = sample().compute()["account/reda/2021/2022-12/principal"]
    assert sum(map(int, re.findall(r"\$(\d+)", entries))) == principal


def test_an_account_with_no_number_goes_by_its_name():
    text = said(sample(), "appendix-4.pdf")
    assert "for recovery Regulatory Expense Deferral Account 2,111.00" in text


def test_a_class_average_says_why_no_schedule_has_it():
    text = said(sample("EB-2018-0235"))
    assert "class average ¢/m³ 7.1995 7.3434" in text
    assert "The rate schedule has the range" in text


@pytest.mark.parametrize("docket", ["EB-2017-0355", "EB-2018-0235"])
def test_a_rate_that_another_proceeding_set_is_carried_and_not_requested(docket):
    requests, _, rest = said(sample(docket)).partition("Decisions relied on")
    assert "cap and trade" not in requests
    assert "customer charge for Rates 1, 2, 3, 4 and 5 as set in a separate proceeding" in rest
    assert "Cap and trade customer charge ¢/m³" not in rest  # among the rates that change


@pytest.mark.parametrize("cites", ["", "cap-and-trade-2017", "EB-2018-0235"])
def test_a_stated_rate_is_requested_unless_it_newly_cites_another_proceeding(cites):
    draft = sample("EB-2018-0235").change("charges.csv", "01,,,cap-and-trade,", f"01,,,{cites},")
    repeated = "cap_trade_facility,,Cap and trade facility charge,carbon,volume,,,,0.03414,,,c/m3"
    draft.add("charges.csv", f"EB-2018-0235,1,{repeated},2017-01-01,,,,")  # as another order has it
    text = said(draft)
    assert "January 1, 2017, the cap and trade customer charge for Rates 1, 2, 3, 4 and 5;" in text
    assert "The schedules carry" not in text


def test_a_later_rate_is_requested_if_it_differs_from_the_filings_own_earlier_one():
    later = (
        "EB-2018-0235,1,delivery_2,,Delivery charge,delivery,volume,2,,,10.9099,,,c/m3,2017-06-01"
    )
    draft = sample("EB-2018-0235").add("charges.csv", f"{later},,,,")
    assert "from June 1, 2017, the delivery charge for Rate 1;" in said(draft)


def test_neither_cap_and_trade_charge_prints_as_new_or_replaced():
    draft = sample("EB-2017-0355")
    assert "replaces" not in said(draft) + said(draft, "appendix-2.pdf") + said(draft, NOTICE)
    assert draft.compute()["rate_change/1/cap_trade_facility"] == 0
    assert "That earlier rate is inferred" in said(draft)


def test_a_negative_volume_of_gas_has_no_price():
    draft = sample("EB-2017-0355")
    assert "Aug 2017 Union Gas (19,360) – – 9,436.00" in said(draft, "appendix-1.pdf")
    assert "Jul 2017 12,535.99 (17,575) – 0.197724" in said(draft, "appendix-3.pdf")


def test_the_summary_says_which_way_a_rider_goes():
    assert "“REDA recovery”, is to recover $2,147.59 for the 2021 balance" in said(sample())
    refund = fernhollow().change("ledger.csv", "30000.00", "-30000.00")
    assert "“Property tax recovery”, is to refund $31,200.00 for" in said(refund)


def test_amounts_that_are_rounded_apart_do_not_disagree():
    assert "the whole bill would decrease by $7.56, to $1,213.84." in said(sample())
    draft = sample("EB-2018-0235")
    recorded = sum(each.amount for each in draft.compute().postings)
    assert f"An amount of ${recorded:,}, for all customers" in said(draft, NOTICE)


def test_a_rate_in_dollars_is_quoted_as_money():
    assert "of Rate 1 by $1.00 per month;" in said(sample())
    assert "from ($0.000935) per m³ to $0.001932 per m³;" in said(sample("EB-2017-0355"))


@pytest.mark.parametrize(("rate", "printed"), [("0.160000", "16.0000"), ("0.1612345", "16.12345")])
def test_a_rate_in_dollars_gains_no_places_in_cents(rate, printed):
    draft = fernhollow().change("charges.csv", "0.160000", rate)
    assert f"Gas supply charge {printed}¢ per m³" in said(draft, NOTICE)


def test_the_notice_gives_the_gas_prices_basis_and_makes_no_claim_about_mark_up():
    text = said(sample("EB-2017-0355"), NOTICE)
    assert "It rests on a forecast of what the gas will cost" in text
    assert "mark-up" not in text


def test_an_entry_is_a_later_one_only_after_another():
    assert "To record an amount that" in said(sample("EB-2017-0355"), "appendix-4.pdf")
    assert "To record any later amount that" in said(sample(), "appendix-4.pdf")


def test_a_notice_says_that_blocks_are_monthly_and_whether_rates_are_interim():
    final, interim = said(sample(), NOTICE), said(sample("EB-2017-0355"), NOTICE)
    assert "first 1,000 m³ a month" in final
    assert "all over 1,000 m³ a month" in final
    assert "nterim" not in final
    assert "new interim rates for Aylmer" in interim
    assert "can be adjusted when they are made final" in interim


def test_each_gas_rate_follows_from_the_two_figures_that_the_text_gives():
    text = said(sample("EB-2017-0355"))
    working = r"the amount to recover, \$([\d,.]+), divided by ([\d,]+)"
    pairs = ([D(n.replace(",", "")) for n in each] for each in re.findall(working, text))
    assert [str(round(owed / volume, 6)) for owed, volume in pairs] == ["0.165860", "0.001932"]


def test_an_application_with_several_books_says_how_they_differ():
    text = said(sample("EB-2018-0235"))
    assert "The books differ in the PGCVA reference price, the GPRA recovery rate, the cap" in text
    assert "is passed through" not in text


def test_an_area_with_no_rates_yet_is_not_said_to_have_customers():
    assert "those who take, or will take, natural gas" in said(sample("EB-2018-0264"))


def test_a_riders_table_shows_what_its_rounded_rates_collect():
    assert sample().compute()["rider/reda_2023/yield"] == D("0.02") * 9711 * 12
    assert "Total 9,711 2,147.59 2,330.64" in said(sample())
    assert "Yield" not in said(sample("EB-2018-0235"))  # neither of its riders is billed
