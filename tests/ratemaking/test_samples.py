"""The real filings, from their folders."""

from decimal import ROUND_DOWN, localcontext

import pytest

from apps.ratemaking.graph.formulas import operands
from tests.support.areas import SAMPLE_FILINGS, D, assert_ties_out, found, sample
from tests.support.formulas import evaluate


@pytest.mark.parametrize("docket", SAMPLE_FILINGS)
def test_a_filing_reproduces_what_it_printed_except_where_that_was_wrong(docket):
    draft = sample(docket)
    assert_ties_out(draft.compute().computed, draft.case().filing.printed)


def test_the_2023_filing_has_its_headline_figures():
    result = sample().compute()
    assert [str(result[f"rate/1/{code}"]) for code in ("fixed", "delivery_1", "delivery_2")] == [
        "19.50",
        "13.8914",
        "11.1644",
    ]
    assert result["rider/pgtva_2023/1/rate"] == D("0.4355")
    assert round(result["bill/annual/1.residential/total/change"], 2) == D("-7.56")


def test_the_2016_filing_forgoes_119619_dollars():
    assert round(sample("EB-2018-0235").compute()["rider/unrecovered_irm_2016/amount"]) == 119_619


def test_printed_figures_move_nothing_but_the_tie_out():
    without = sample().remove("filings/EB-2022-0183.printed.csv").compute()
    assert without.figures == sample().compute().figures
    assert not found(without, "tie-out")


@pytest.mark.parametrize("docket", SAMPLE_FILINGS)
def test_every_figure_follows_from_its_formula_down_to_located_inputs(docket):
    draft = sample(docket)
    result, places = draft.compute(), draft.read().places
    assert evaluate(result.figures, {}) == {k: f.number for k, f in result.figures.items()}
    for figure in result.figures.values():
        assert (figure.formula is None) != (figure.source is None)
        assert set(operands(figure.formula)) <= result.figures.keys()
        assert figure.source is None or places.of(figure.source).row, figure.key


@pytest.mark.parametrize(
    ("docket", "key", "file", "old", "new"),
    [
        ("EB-2022-0183", "input/inflation", "filing", "3.3", "3.7"),
        ("EB-2018-0235", "input/taxable_income", "filing", "793363", "400000"),
        ("EB-2022-0183", "input/interest/2022-07", "interest.csv", "2.20", "4.75"),
        ("EB-2017-0355", "input/purchase/2018-01/3/price", "purchases.csv", "0.159153", "0.210000"),
    ],
)
def test_the_formulas_follow_a_changed_input_to_what_the_engine_gives(docket, key, file, old, new):
    before = sample(docket).compute()
    after = sample(docket).change(file, old, new).compute()
    followed = evaluate(before.figures, {key: D(new)})
    shared = after.computed.keys() & followed.keys()
    assert {k: followed[k] for k in shared} == {k: after[k] for k in shared}
    assert sum(after[k] != before[k] for k in shared) > 20


def test_the_callers_decimal_context_moves_no_figure():
    expected = sample().compute()
    draft = sample()
    with localcontext(prec=6, rounding=ROUND_DOWN):
        assert draft.compute().figures == expected.figures


def test_the_checks_find_the_slips_in_the_samples_and_no_error():
    results = {docket: sample(docket).compute() for docket in SAMPLE_FILINGS}
    assert not [error for result in results.values() for error in result.errors]
    assert sum(len(found(result, "tie-out")) for result in results.values()) == 6
    assert (
        "exactly its contract demand" in found(results["EB-2018-0235"], "system-volume")[0].message
    )
    assert "902,180" in found(results["EB-2018-0235"], "rider-volume")[0].message
    assert "Rate 16" in found(results["EB-2018-0264"], "volume-equals-demand")[0].message
