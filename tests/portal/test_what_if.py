from dataclasses import replace
from decimal import Decimal
from types import SimpleNamespace

import pytest
from django.core.cache import cache
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from apps.filings.services import lifecycle, runs
from apps.portal.what_if import baseline as baselines
from apps.portal.what_if.trial import tried
from apps.ratemaking.compute import compute
from apps.ratemaking.problems import refusal
from tests.support import site
from tests.support.areas import cedar, closed_gas, fernhollow, northfield, rhode_island, sample
from tests.support.loading import loaded

URL = "/filings/N-2/r1/what-if/"


def baseline(draft):
    run = SimpleNamespace(case=draft.case(), result=draft.compute())
    return baselines._baseline.__wrapped__("", run)


@pytest.fixture
def filed(area):
    return site.file("N-2")


@pytest.fixture(autouse=True)
def _nothing_remembered():
    baselines._baseline.cache_clear()


SUPPLY = "EB-2017-0355"
SAME_AS_EDITING = [
    (sample, "inflation", "2.5", "filing", "inflation = 3.3", "inflation = 2.5"),
    (sample, "step/1/fixed", "2.00", "filing", "fixed = 1.00", "fixed = 2.00"),
    (sample, "past_cap/2/1", "1.1", "filing", "[1.8,", "[1.1,"),
    (sample, "rider/reda_2023/months", "6", "filing", "months = 12", "months = 6"),
    (fernhollow, "cost/capital/equity/cost", "8.5", "filing", "cost = 9", "cost = 8.5"),
    (fernhollow, "cost/tax/1/rate", "10", "filing", "11.5", "10"),
    (fernhollow, "cost/ratio/2", "101", "filing", "ratio = 104", "ratio = 101"),
    (fernhollow, "cost/line/152", "90000", "costs.csv", ",150000,", ",90000,"),
    (
        fernhollow,
        "cost/weight/billing/1",
        "5000",
        "factors.csv",
        "billing,customer,1,8000",
        "billing,customer,1,5000",
    ),
    (lambda: sample(SUPPLY), "purchase/2017-01/1/price", "0.2", "purchases.csv", "0.301200", "0.2"),
]


@pytest.mark.parametrize(
    ("make", "name", "text", "file", "old", "new"),
    SAME_AS_EDITING,
    ids=[each[1] for each in SAME_AS_EDITING],
)
def test_a_try_gives_the_figures_of_the_filing_so_edited(make, name, text, file, old, new):
    base = baseline(make())
    computed = tried(base, {name: text}).result.computed
    assert computed == make().change(file, old, new).compute().computed != base.result.computed


@pytest.mark.parametrize(
    "draft",
    [sample(), sample(SUPPLY), sample("EB-2018-0235"), sample("EB-2018-0264"), fernhollow(),
     rhode_island(), cedar()],
    ids=lambda each: each.docket,
)  # fmt: skip
def test_every_input_is_offered_but_what_is_approved_or_is_a_count_of_the_calendar(draft):
    base = baseline(draft)
    stated = {each.ref for each in base.case.filing.charges}
    assert base.is_as_filed
    assert base.case.data.orders == draft.case().data.orders
    assert 0 < sum(not each.group for each in base.assumptions.values()) < 20
    for key, figure in base.result.figures.items():
        if ref := figure.source:
            is_approved = ref.table == "charges" and ref.at("") not in stated
            is_counted = ref.field == "seasons" or key.startswith("input/typical/")
            assert (baselines.name_of(key) in base.assumptions) != (is_approved or is_counted), key


@pytest.mark.parametrize("make", [northfield, cedar])
def test_each_assumption_changes_its_own_input_and_no_other(make):
    base = baseline(make())
    was = {key: each.number for key, each in base.result.figures.items() if each.source}
    for name, each in base.assumptions.items():
        trial = tried(base, {name: str(each.filed + 1)})
        if trial.result and not each.moves:
            now = trial.result.figures
            moved = {key for key in was if key in now and now[key].number != was[key]}
            assert moved == {f"input/{name}"}
        else:
            assert each.moves or list(trial.errors) == [name]


@pytest.mark.parametrize("text", ["0", "-100", "999999999999999", "0.00000000000000000001"])
def test_an_extreme_value_gives_a_result_or_a_message_at_its_field(text):
    for base in map(baseline, (northfield(), fernhollow())):
        kinds = {(a.group or a.name, a.ref and a.ref.field): a for a in base.assumptions.values()}
        for each in (one for one in kinds.values() if one.filed != Decimal(text)):
            trial = tried(base, {each.name: text})
            assert list(trial.errors) == ([] if trial.result else [each.name])


def test_months_foregone_cannot_run_off_the_calendar():
    name = "rider/unrecovered_irm_2016/foregone_months"
    assert "from 0 to 600" in tried(baseline(sample("EB-2018-0235")), {name: "1e9"}).errors[name]


def test_arithmetic_that_the_engine_does_not_foresee_is_a_message_too(monkeypatch):
    monkeypatch.setattr("apps.portal.what_if.trial.compute", lambda case: Decimal(1) / 0)
    assert "no answer" in tried(baseline(northfield()), {"stretch": "1"}).errors["stretch"]


def test_a_sweep_moves_the_forecast_but_not_the_past_or_a_row_with_its_own_value():
    base = baseline(sample(SUPPLY))
    past, held, swept = (f"purchase/{m}/1/price" for m in ("2017-12", "2018-01", "2018-02"))
    result = tried(base, {"all/prices": "10%", held: str(base.assumptions[held].filed)}).result
    assert [result[f"input/{n}"] / base.assumptions[n].filed for n in (past, held, swept)] == [
        1,
        1,
        Decimal("1.1"),
    ]
    assert result["supply/total"] > base.result["supply/total"]


def test_a_large_study_follows_a_change_to_its_expenses():
    base = baseline(rhode_island())
    result = tried(base, {"all/expenses": "-10"}).result
    expenses = sum(each.amount for each in base.case.data.costs if each.kind == "expense")
    assert round(base.result["cost/service"] - result["cost/service"]) == round(expenses / 10)


def test_a_problem_is_put_at_the_change_that_causes_it():
    given = {
        "cost/working_capital": "6",
        "cost/capital/long_term_debt/cost": "5",
        "cost/capital/equity/share": "35",
    }
    base = baseline(fernhollow())
    assert tried(base, given).errors == {
        "cost/capital/equity/share": "The shares of the capital sum to 95, not to 100."
    }
    assert tried(base, given | {"cost/capital/long_term_debt/share": "61"}).result


def test_the_form_gives_an_address_with_only_what_changed(filed):
    client = Client(enforce_csrf_checks=True)
    form = site.form_data(client.get(URL))
    stretch = filed.run.result["input/stretch"]
    posted = client.post(URL, form | {"inflation": " 4.5% ", "stretch": f"{stretch:.3f}"})
    assert (posted.status_code, posted.url) == (303, f"{URL}?inflation=4.5")
    assert client.post(URL, form).url == URL
    assert not client.cookies


def test_a_try_is_marked_stores_nothing_and_leaves_the_filing_as_it_was(filed, client):
    with CaptureQueriesContext(connection) as queries:
        page = client.get(f"{URL}?inflation=4.5&utm_source=mail")
    assert {each["sql"].split()[0] for each in queries} == {"SELECT"}
    rate = next(each for each in page.context["effects"].rates if each.key == "rate/S/fixed")
    assert (rate.was, rate.now) == ("30.60 $/month", "31.20 $/month")
    assert "With inflation at 4.5% (filed: " in page.text
    assert "This is not the filing." in page.text
    assert (page["X-Robots-Tag"], page.context["unknown"]) == ("noindex", [])
    assert client.get(URL).context["effects"].moved == 0
    assert "30.60" in client.get("/filings/N-2/r1/figures/rate/S/fixed").text


def test_it_reads_only_what_the_revision_published(filed, area, client):
    def results():
        page = client.get(f"{URL}?stretch=1")
        baselines._baseline.cache_clear()
        return page.context["effects"], page.context["main"], page.context["groups"]

    before = results()
    lifecycle.amend(filing=area.filings.get(), user=None, reason="Secret.")
    area.filings.get().riders.update(label="Secret")
    area.determinant_sets.first().rows.filter(quantity="customers").update(value=7)
    site.recompute("N-2")
    assert results() == before
    assert client.get("/filings/N-2/r2/what-if/").status_code == 404


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("inflation", "<b>", '"<b>" is not a number.'),
        ("inflation", "NaN", "is not a number"),
        ("inflation", "1e999", "too many digits"),
        ("inflation", "101", "it must be from -100 to 100"),
        ("rider/costs_2031/months", "1.5", "not a whole number"),
        ("rider/costs_2031/months", "0", "it must be from 1 to 600"),
        ("all/volumes", "-101", "Give a change from −100"),
    ],
)
def test_a_bad_value_is_refused_at_its_field(filed, client, name, text, message):
    page = client.post(URL, {name: text, "stretch": "1"}, follow=True)
    [field] = [each for each in page.context["main"] if each.error]
    assert (field.name, field.text, message in field.error) == (name, text, True)
    assert ("<b>" in page.text, page.context["effects"].moved) == (False, 0)


def test_a_name_that_the_revision_lacks_is_not_passed_over_in_silence(filed, client):
    page = client.get(f"{URL}?inflaton=4&charge/N-1/R/fixed/rate=1&ask=<i>")
    assert page.context["unknown"] == ["inflaton", "charge/N-1/R/fixed/rate", "<i>"]
    assert ("is left out" in page.text, "<i>" in page.text) == (True, False)


def test_more_changes_than_a_link_holds_are_kept_in_the_form(aylmer, client):
    url = f"/filings/{SUPPLY}/r1/what-if/"
    page = client.post(url, dict.fromkeys(site.form_data(client.get(url)), "7"))
    assert "too many changes for one link" in page.text
    assert set(map(tuple, site.form_data(page).values())) == {("7",)}


def test_an_inputs_explanation_leads_to_its_box(filed, client):
    figures = "/filings/N-2/r1/figures/input/"
    name = next(key[6:] for key in filed.run.result.figures if key.startswith("input/ledger/"))
    link = client.get(figures + name).context["try_url"]
    assert client.get(link).context["main"][0].name == name
    approved = client.get(f"{figures}charge/N-1/R/fixed/rate")
    assert (approved.status_code, "Try another value" in approved.text) == (200, False)


def test_an_earlier_engines_figures_are_recomputed_before_they_are_compared(
    area, client, monkeypatch
):
    def earlier(*, result, **others):
        rate = result.figures["rate/S/fixed"]._replace(number=Decimal("30.61"))
        result = replace(result, figures={**result.figures, rate.key: rate})
        return runs.store_run(result=result, **others)

    monkeypatch.setattr(lifecycle, "store_run", earlier)
    site.file("N-2")
    page = client.get(f"{URL}?inflation=4.5")
    rate = next(each for each in page.context["effects"].rates if each.key == "rate/S/fixed")
    assert (rate.was, page.context["base"]) == ("30.60 $/month", "Recomputed")
    assert "computed by an earlier version" in page.text


def test_a_revision_that_todays_engine_refuses_says_so(filed, client, monkeypatch):
    def refuse(case):
        raise refusal(None, "A newer rule.")

    monkeypatch.setattr(baselines, "compute", refuse)
    assert "does not accept its inputs" in client.get(f"{URL}?inflation=4").text
    assert "Try another value" not in client.get("/filings/N-2/r1/figures/input/inflation").text


def test_a_weight_shows_in_a_study_that_sets_no_rates(db, client):
    loaded(rhode_island)
    figures = site.file("25-45-GE").run.result.figures
    weight = next(key[6:] for key in figures if key.startswith("input/cost/weight/"))
    page = client.get("/filings/25-45-GE/r1/what-if/", {weight: "12345678"})
    assert page.context["others"]
    assert "Other results that moved" in page.text


def test_it_has_a_throttle_of_its_own(filed, client, settings, request):
    settings.THROTTLES = {"public": 100, "what_if": 2}
    cache.clear()
    request.addfinalizer(cache.clear)
    assert [client.get(f"{URL}?inflation={n}").status_code for n in (1, 2, 3)] == [200, 200, 429]
    assert client.get("/filings/N-2/").status_code == 200
    assert client.get(URL, REMOTE_ADDR="192.0.2.7").status_code == 200


def test_trying_another_cost_does_not_set_a_purchase_against_its_own_price():
    draft = closed_gas().change("filing", '"filed"', '"draft"').remove("closed.csv")
    draft.change("purchases.csv", "06,Hub,actual,850000,5.00,", "06,Hub,actual,850000,5.00,4250000")
    case = draft.case()
    run = SimpleNamespace(case=case, result=compute(case))
    result = tried(baselines._baseline.__wrapped__("", run), {"all/prices": "10"}).result
    assert (result["pgcva/2021-06/cost"], result.errors) == (4_675_000, [])
