"""Seeded cost studies, and their classes' shares worked another way, in fractions."""

import random
from fractions import Fraction

from tests.support.areas import northfield

CLASSES = "R", "S", "C"
KINDS = "plant", "rate_base", "expense", "depreciation", "tax", "income_tax", "memo"
FILING = """title = "Rate case"
effective = 2031-01-01
determinants = "y2029"
[cost_of_service]
study = "s"
working_capital = 7.5
capital.debt = { share = 60, cost = 4 }
capital.equity = { share = 40, cost = 9, equity = true }
tax.federal = 15
tax.provincial = [{ up_to = 9000, rate = 3 }, { rate = 11.5 }]
tax.adjustments = -900
revenue_costs = { bad_debts = 0.3, franchise = 1 }
blends.mixed = { e0 = 55, i0 = 45 }
[cost_of_service.classes]
R = { set = { fixed = 10 }, balance = ["delivery_1", "delivery_2"] }
S = { ratio = 90, escalate = ["fixed", "delivery"] }
C = { step = { fixed = 5 }, balance = ["demand", "firm"], pass_through = ["interruptible"] }
"""


class Generated:
    def __init__(self, seed):
        self.random = r = random.Random(seed)
        external = [f"e{n}" for n in range(r.randint(1, 4))]
        internal = [f"i{n}" for n in range(r.randint(1, 5))]
        self.weights = {
            (name, code): r.randint(1, 900)
            for name in external
            for code in (CLASSES if name == "e0" else r.sample(CLASSES, r.randint(1, 3)))
        }
        self.drivers = {n: r.choice(["customer", "demand", "commodity", ""]) for n in external}
        # Each internal factor has one line that ties it to an external one.
        self.lines = [
            ("expense", r.randint(9000, 50000), r.choice(external), [n]) for n in internal
        ]
        for _ in range(r.randint(5, 25)):
            factor = r.choice([*external, *internal, "mixed"])
            builds = r.sample(internal, r.randint(0, len(internal)))
            self.lines.append((r.choice(KINDS), r.randint(0, 90000), factor, builds))
        self.lines += [
            ("plant", 900000, "i0", []),
            ("reserve", -200000, "mixed", []),
            ("other_revenue", 800, "e0", []),
        ]

    def draft(self, *, shuffled=False):
        costs = [
            f"s,l{n},{kind},{amount},{factor},{' '.join(builds)},F{n % 3}"
            for n, (kind, amount, factor, builds) in enumerate(self.lines)
        ]
        weights = [f"s,{n},{self.drivers[n]},{c},{w}" for (n, c), w in self.weights.items()]
        if shuffled:
            self.random.shuffle(costs)
            self.random.shuffle(weights)
        draft = northfield().write("filing", FILING)
        draft.add("costs.csv", "study,line,kind,amount,factor,builds,function", *costs)
        return draft.add("factors.csv", "study,factor,driver,class,weight", *weights)

    def shares(self, code):
        """By Gauss-Jordan elimination on all the factors at once."""
        rows = {"mixed": ({"mixed": 1, "e0": Fraction(-55, 100), "i0": Fraction(-45, 100)}, 0)}
        for name in self.drivers:
            whole = sum(w for (n, _), w in self.weights.items() if n == name)
            rows[name] = {name: whole}, self.weights.get((name, code), 0)
        for _, amount, factor, builds in self.lines:
            for name in builds:
                terms = rows.setdefault(name, ({}, 0))[0]
                terms[name] = terms.get(name, 0) + amount
                terms[factor] = terms.get(factor, 0) - amount
        matrix = [
            [*(Fraction(terms.get(n, 0)) for n in rows), Fraction(b)] for terms, b in rows.values()
        ]
        for at, pivot in enumerate(matrix):
            pivot[:] = [each / pivot[at] for each in pivot]
            for other in (each for each in matrix if each is not pivot):
                other[:] = [a - other[at] * b for a, b in zip(other, pivot, strict=True)]
        return {name: row[-1] for name, row in zip(rows, matrix, strict=True)}
