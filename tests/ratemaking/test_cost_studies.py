"""Two real studies, and what must hold of any."""

from fractions import Fraction

import pytest

from tests.support.areas import D, assert_ties_out, fernhollow, pge_gas, rhode_island
from tests.support.footing import footing_faults
from tests.support.formulas import evaluate
from tests.support.generated_studies import CLASSES, Generated

HAIR = D("1e-15")
seeds = pytest.mark.parametrize("seed", range(25))


@pytest.mark.parametrize(("study", "rows"), [(rhode_island, 378), (pge_gas, 5)])
def test_a_real_study_gives_every_printed_figure(study, rows):
    assert_ties_out(study().compute(), study().case().filing.printed, at_least=rows)


@pytest.mark.parametrize("study", [rhode_island, pge_gas, fernhollow])
def test_tables_foot_and_formulas_give_the_figures(study):
    result = study().compute()
    assert footing_faults(result) == []
    assert evaluate(result.figures, {}) == {
        key: each.number for key, each in result.figures.items()
    }


def test_with_no_current_revenue_nothing_needs_it():
    keys = pge_gas().compute().figures.keys()
    assert "cost/class/all/base" in keys
    assert not keys & {"cost/current", "cost/deficiency", "cost/class/all/target"}


@seeds
def test_each_line_is_shared_as_the_exact_solution_says_and_its_shares_sum_to_it(seed):
    study = Generated(seed)
    figures, shares = study.draft().compute().computed, {c: study.shares(c) for c in CLASSES}
    for number, (_, amount, factor, _) in enumerate(study.lines):
        parts = {code: figures.get(f"cost/line/l{number}/{code}", 0) for code in CLASSES}
        assert abs(sum(parts.values()) - amount) < HAIR
        assert all(abs(Fraction(parts[c]) - amount * shares[c][factor]) < HAIR for c in CLASSES)


@seeds
def test_classes_functions_and_drivers_each_sum_to_the_requirement(seed):
    result = Generated(seed).draft().compute()
    figures = result.computed

    def summed(prefix):
        return sum(n for key, n in figures.items() if key.rpartition("/")[0] == prefix)

    by_class = {code: figures[f"cost/class/{code}/service"] for code in CLASSES}
    for whole in (sum(by_class.values()), summed("cost/function"), summed("cost/driver")):
        assert abs(whole - figures["cost/service"]) < HAIR
    assert all(abs(summed(f"cost/class/{c}/driver") - by_class[c]) < HAIR for c in CLASSES)
    assert footing_faults(result) == []


@seeds
def test_designed_rates_meet_their_targets_before_rounding(seed):
    result = Generated(seed).draft().compute()
    for code, passed in {"R": 0, "S": 0, "C": 2500}.items():
        assert (
            abs(result[f"revenue/proposed/{code}"] - passed - result[f"cost/class/{code}/target"])
            < HAIR
        )
    assert abs(result["revenue/proposed/total"] - 2500 - result["cost/base"]) < HAIR
    assert abs(result["cost/class/S/ratio/proposed"] - 90) < HAIR


@seeds
def test_the_order_of_rows_never_matters(seed):
    study = Generated(seed)
    assert study.draft(shuffled=True).compute().computed == study.draft().compute().computed
