from fractions import Fraction
from itertools import product

import pytest

from apps.ratemaking.billing.tracing import Trace, sign_at


def tiered(gas, demand):
    limit = 30 + demand * Fraction(3, 2)
    if gas == demand or not demand:
        return 7 - gas
    return min(abs(gas), limit) / 3 + max(gas - limit, 0) * 2 + (gas >= 0) + (demand <= 4)


@pytest.mark.parametrize("counts", [(0, 0), (6, 2), (-200, 1), (108, 4), (150, 9)])
def test_a_formula_holds_wherever_its_conditions_do(counts):
    trace, step = Trace(counts), Fraction(1, 3)
    plane, bottom = trace.formula(tiered(trace.quantity(0, step), trace.quantity(1, Fraction(1))))
    alike = [
        point
        for point in product(range(-210, 211, 3), range(12))
        if all(sign_at(each, point) in signs for each, signs in trace.conditions.items())
    ]
    assert len(alike) > 1 or counts == (0, 0)
    for gas, demand in [counts, *alike]:
        formula = Fraction(plane[0] + plane[1] * gas + plane[2] * demand, bottom)
        assert formula == tiered(gas * step, Fraction(demand))


@pytest.mark.parametrize("misuse", [Fraction, round, int, hash, lambda x: x * x, lambda x: 1 / x])
def test_what_would_lose_the_trace_fails(misuse):
    with pytest.raises(TypeError):
        misuse(Trace([5]).quantity(0, Fraction(1)))
