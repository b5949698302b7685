"""A value that has no effect is reported at its input: as an error, if money depends on it."""

import pytest

from apps.ratemaking.cases.application import parts_of
from tests.support.areas import (
    SAMPLE_FILINGS,
    fernhollow,
    found,
    northfield,
    pge_gas,
    rhode_island,
    sample,
)

STUDY = 'title = "T"\neffective = 2031-01-01\n{}\n[cost_of_service]\nstudy = "s"\nreturn = 5\n'
BY_VOLUME = 'allocate_by = "volume"\nrecover_by = "volume"'


def top(line):
    return lambda: northfield().set(line)


def edit(old, new, start=northfield):
    return lambda: start().change("filing", old, new)


def row(file, *rows, start=northfield):
    return lambda: start().add(file, *rows)


def study(*lines, kind="expense", top=""):
    """A rate case with no assets, determinants or current revenue."""
    draft = northfield().write("filing", STUDY.format(top)).add("filing", *lines)
    draft.write("costs.csv", f"study,line,kind,amount,factor\ns,a,{kind},1000,f\n")
    return draft.write("factors.csv", "study,factor,class,weight\ns,f,R,1\n")


def unruled_band():
    draft = northfield().change("filing", ', "interruptible"]', "]")
    return draft.change("filing", "stretch = 0.3", 'stretch = 0.3\nbands = "escalate"')


def reopened_account():
    draft = northfield().set('opens = ["costs"]')
    disposed = 'offset = "700", disposed = { 2028 = { order = "N-1", month = "2029-12" } }'
    draft.add("ledger.csv", "costs,2028,2028-12,principal,5,")
    return draft.change("area.toml", 'offset = "700"', disposed)


def closed_class(*settings):
    order = 'N-1a = { effective = 2030-06-01, status = "final", closes = ["S"] }'
    draft = northfield().add("area.toml", order).change("filing", '"R", "S", "C"', '"R", "C"')
    return draft.set(*settings)


def past_season():
    order = '[orders.N-0]\neffective = 2020-01-01\nstatus = "proposed"'
    seasons = 'seasons.S = { all = ["01-01", "12-31"] }'
    draft = northfield().add("area.toml", order, seasons)
    draft.add("filing", "[bills.applied]", 'profile = "home"', 'before = "N-0"')
    return draft.add("determinants.csv", "y2029,S,,all,customers,10")


def banded_and_priced_as():
    draft = northfield()
    head, *rows = draft.text("charges.csv").splitlines()
    draft.write("charges.csv", "").add("charges.csv", f"{head},priced_as", *(f"{r}," for r in rows))
    return draft.add("charges.csv", "N-2,C,o,,O,delivery,overrun_authorized,,,,,1,,c/m3,,,,C/firm")


ERRORS = {
    "finalizes": top('finalizes = ["N-1"]'),
    "unrecorded": top('unrecorded = ["fixd"]'),
    "bands": unruled_band,
    "volumes": edit(BY_VOLUME, 'allocate_by = "customers"\nrecover_by = "month"\nvolumes.R = 5'),
    "volumes beside period_volumes": edit(
        BY_VOLUME,
        'allocate_by = "customers"\nrecover_by = "volume"\nvolumes.R = 5\nperiod_volumes.R = 6',
    ),
    "fixed set and stated": row(
        "charges.csv", "FH-2025-07,1,fixed,M,delivery,month,,,,23,$/month", start=fernhollow
    ),
    "working_capital": lambda: study("working_capital = 5", kind="tax"),
    "R has rules and no target": lambda: study(
        "classes.C = { hold = ['fixed'] }",
        "classes.R = { set = { fixed = 5 } }",
        top='determinants = "none"',
    ).add("determinants.csv", "none,R,,,customers,0"),
    "start": row("charges.csv", "N-2,R,gas,,G,supply,volume,,,,0.16,,,$/m3,2029-01-01,,"),
    "rate_class is closed": row(
        "charges.csv", "N-2,S,gas,,G,supply,volume,,,,0.16,,,$/m3,,,", start=closed_class
    ),
    "floor": banded_and_priced_as,
    "season": past_season,
    "value of volume that is billed as firm": row("determinants.csv", "y2029,C,new,,volume,500"),
}
WARNINGS = {
    "reasons": top('reasons = { a = "Because." }'),
    "interim": top("interim = true"),
    "closes": lambda: closed_class('closes = ["S"]'),
    "opens": reopened_account,
    "unrecorded": top('unrecorded = ["fixed"]'),
    "notice_customer": lambda: study(top='notice_customer = "R"'),
    "evidence-gone": row("filing", "[narrative.evidence-gone]", 'text = "Words."'),
    "gdp_ipi_weight": edit("stretch = 0.3", "stretch = 0.3\ngdp_ipi_weight = 60"),
    "round_first": edit(BY_VOLUME, f"{BY_VOLUME}\nround_first = true"),
    "rates": lambda: study("[bills.b]", 'profile = "home"', 'rates = "unrounded"'),
    "determinants with no customers": lambda: study("[bills.b]", 'determinants = "none"').add(
        "determinants.csv", "none,R,,,customers,0"
    ),
    "first_year": lambda: study('first_year = "full"'),
    "rate_base": lambda: study('rate_base = "closing"'),
    "band": lambda: study("band = [80, 120]"),
    "spare": lambda: study("blends.spare = { f = 100 }"),
    "builds": row("costs.csv", "test-2026,x,memo,,,5,peak,,", start=fernhollow),
    "factor": lambda: fernhollow().change("assets.csv", "0,2,mains,", "0,2,peak,"),
    "within nothing": row("charges.csv", "N-2,R,x,,X,delivery,month,,,,1,,,$/month,,,fixd"),
    "within another basis": row("charges.csv", "N-2,R,x,,X,delivery,volume,,,,1,,,c/m3,,,fixed"),
    "value of demand": row("determinants.csv", "y2029,R,,,demand,500"),
    "value of overrun": row("determinants.csv", "y2029,C,,,overrun_authorized,500"),
}


@pytest.mark.parametrize(
    ("severity", "name"), [*(("error", n) for n in ERRORS), *(("warning", n) for n in WARNINGS)]
)
def test_it_is_found_at_the_input_that_its_name_begins_with(severity, name):
    draft = (ERRORS if severity == "error" else WARNINGS)[name]()
    [finding] = found(draft.compute(), "ignored")
    assert finding.severity == severity
    assert (finding.ref.field or finding.ref.key[-1]) == name.split()[0]
    assert draft.read().places.of(finding.ref).row


SOUND = {
    **{docket: lambda docket=docket: sample(docket) for docket in SAMPLE_FILINGS},
    "Fernhollow": fernhollow,
    "Rhode Island": rhode_island,
    "PG&E": pge_gas,
    "a plain study": study,
    "rules left over for a closed class": closed_class,
    "volumes that allocate": edit('recover_by = "volume"', 'recover_by = "month"\nvolumes.R = 5'),
    "within a host": row("charges.csv", "N-2,R,x,,X,delivery,month,,,,1,,,$/month,,,fixed"),
    "a rate that is set and stated alike": row(
        "charges.csv", "FH-2025-07,1,fixed,M,delivery,month,,,,22,$/month", start=fernhollow
    ),
}


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_filing_ignores_nothing(name):
    assert found(SOUND[name]().compute(), "ignored") == []


def test_an_interim_order_can_be_made_final():
    draft = northfield().change("area.toml", '"final"', '"interim"').set('finalizes = ["N-1"]')
    assert found(draft.compute(), "ignored") == []


def test_as_of_does_not_hide_an_order_that_the_filing_makes_final():
    order = 'N-i = { effective = 2031-01-01, decided = 2030-12-20, status = "interim" }'
    draft = northfield().add("area.toml", order).set('finalizes = ["N-i"]', "as_of = 2030-12-01")
    assert draft.case().filing.finalizes == ("N-i",)


def test_the_last_approved_requirement_is_compared_even_with_no_current_revenue():
    draft = study("last_approved = { expense = 800 }")
    result = draft.compute()
    assert (result["cost/last_approved"], result["cost/change"]) == (800, 200)
    [table] = (each for each in result.schedules if each.topic == "causes")
    assert table.title == "Against the last approved requirement"
    assert "causes" in [t.code for part in parts_of(draft.case().data, result) for t in part.topics]


def test_whole_m3_rounds_a_profiles_months():
    draft = northfield().change("profiles.csv", "R,1,300", "R,1,300.4")
    draft.add("filing", "[bills.b]", 'profile = "home"', "whole_m3 = true")
    assert draft.compute()["typical/b/R/volume"] == 1600
