"""Generated utilities through years of filings, checked against their bills and not their books.

    billed + still to collect = what the final tariffs would have billed + the approved claims

`LIFETIMES`, `LIFETIME_STEPS` and `LIFETIME_SEED` run more of them, for longer, or others.
"""

import os
import random
from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction

import pytest
from django.db import transaction

from apps.core.errors import RefusedError
from apps.deferrals.models import Recovery
from apps.deferrals.services import ledger
from apps.exchange.loading import load
from apps.filings.outlook import outdated_by
from apps.filings.services import copies, lifecycle
from apps.ratemaking.dates import ONE_DAY
from apps.ratemaking.ledgers.reconciliation import reconcile_area
from apps.ratemaking.ledgers.terms import months_billed
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.listing import rates_on
from apps.tariffs.models import Area
from tests.between.utility import Biller, decimal, folder_of, set_of, town
from tests.support import site
from tests.support.areas import D
from tests.support.years import M, Years, rider, takes

FIRST = int(os.environ.get("LIFETIME_SEED", "0"))
SEEDS = range(FIRST, FIRST + int(os.environ.get("LIFETIMES", "3")))
STEPS = int(os.environ.get("LIFETIME_STEPS", "24"))
EQUITY = 16_000_000


@dataclass
class Year:
    """What staff ask for in a rate year. Each filing for it asks again, as a person might."""

    number: int
    is_rate_case: bool
    opened: tuple  # the later classes that are open in it
    opens: str  # the one of those that it brings in
    term: int  # the first year of its term of earnings
    changes: set
    claims: dict  # the amount of each, by source
    is_recorded: dict  # whether each goes to an account, by source
    dockets: list = field(default_factory=list)  # of the orders that stand, oldest first
    is_open: bool = True  # its last order was rescinded, or it has had none

    @property
    def effective(self):
        return date(self.number, 1, 1)


class Lifetime:
    def __init__(self, seed):
        self.rng, self.month, self.done = random.Random(seed), M("2021-01"), Counter()
        self.biller = Biller(town(self.rng))
        load(folder=folder_of(self.biller.customers).read())
        self.years, self.rate_years = Years(Area.objects.get()), []
        self.approved = {}  # what each standing order decided each claim to be, oldest first
        self.income = {year: self.rng.randint(1_700, 2_000) * 1_000 for year in range(2020, 2100)}
        self.sharing = self.rng.choice(["rider", "account"])
        self.count, self.refused, self.log = 0, [], []

    def step(self):
        weights = {
            self.pass_time: 8, self.next_year: 6, self.finalize: 4, self.rescind: 2,
            self.file_again: 4, self.correct_date: 3, self.rework: 3, self.collect: 2,
            self.claim_again: 1, self.write_off: 1,
        }  # fmt: skip
        [action] = self.rng.choices(list(weights), weights.values())
        if action() is not False:
            self.done[action.__name__] += 1
            self.log.append(f"{self.month} {action.__name__}")

    # Bills

    def pass_time(self, months=0):
        last = self.rate_years[-1].number if self.rate_years else 2020
        if not months and self.month.year > last + 1:
            return False
        data = self.years.data
        for _ in range(months or self.rng.randint(1, 5)):
            self.biller.bill(data, self.month)
            self.month += 1
        if self.rng.random() < 0.6:
            self.enter_quantities()
        return True

    def enter_quantities(self):
        data = self.years.data
        for each in Recovery.objects.select_related("order", "rate_class"):
            key = each.order.docket, each.rider, each.rate_class.code
            billed = {k[3] for k in self.biller.quantities if k[:3] == key}
            due = {m for m in months_billed(data, each.to_record()) if m < self.month}
            for month in (billed | due) - set(each.billed.values_list("month", flat=True)):
                quantity = Fraction(self.biller.quantities[(*key, month)])
                each.billed.create(month=month, quantity=decimal(quantity))

    # Filings

    def docket(self):
        self.count += 1
        return f"F{self.count}"

    def later_day(self, year):
        """A day on which bills can first use new rates: none that have gone out are repriced."""
        month = self.month + self.rng.choice([0, 0, 1, 3])
        standing = (self.years.data.order(each) for y in self.rate_years for each in y.dockets)
        return max(
            year.effective,
            month.first_day.replace(day=self.rng.choice([1, 1, 16])),
            *(each.implemented_on for each in standing if each.effective <= year.effective),
        )

    def next_year(self):
        rng, last = self.rng, self.rate_years[-1] if self.rate_years else None
        number = last.number + 1 if last else 2021
        if any(each.is_open for each in self.rate_years) or number > (self.month + 3).year:
            return False
        is_rate_case, opened = rng.random() < 0.35, last.opened if last else ()
        unopened = [code for code in ("BIG", "NEW") if code not in opened]
        opens = rng.choice(unopened) if unopened and rng.random() < 0.35 else ""
        sources = [s for s in ("z_factor", "amount", "shared_tax") if rng.random() < 0.5]
        year = Year(
            number,
            is_rate_case,
            (*opened, *filter(None, [opens])),
            opens,
            term=number - 1 if not last or last.is_rate_case else last.term,
            changes={c for c in ("daily", "meter", "fee", "complete") if rng.random() < 0.3},
            claims={source: rng.randint(60, 300) * 1_000 for source in sources},
            is_recorded={source: rng.random() < 0.3 for source in sources},
        )
        self.rate_years.append(year)
        return self.apply(year)

    def reachable(self):
        """One set of determinants cannot cover months on both sides of a class's opening."""
        return [each for each in self.rate_years if each.opened == self.rate_years[-1].opened]

    def finalize(self):
        interim = [
            each
            for each in self.reachable()
            if not each.is_open and self.years.filing(each.dockets[-1]).interim
        ]
        if not interim:
            return False
        year = self.rng.choice(interim)
        for source in (each for each in year.claims if self.rng.random() < 0.5):
            year.claims[source] = self.rng.randint(60, 300) * 1_000
        return self.apply(year)

    def file_again(self):
        year = next((each for each in self.rate_years if each.is_open), None)
        return self.apply(year) if year else False

    def apply(self, year):
        rng, docket, implemented = self.rng, self.docket(), self.later_day(year)
        current = rates_on(self.years.data, year.effective - ONE_DAY)
        stated, ends = self.stated(docket, year, current)
        classes = ["RES", "COM", "DRY", "CON", *year.opened]
        rules = {}
        for each in (r for r in current if r["group"] == "delivery"):
            if f"{each['class']}/{each['code']}" not in ends:
                rules.setdefault(each["class"], {})[each["code"]] = each["basis"]
        settings = [
            self.rate_case(docket, rules, classes) if year.is_rate_case else self.cap(rules)
        ]
        decided = {}
        settings += self.claims(docket, year, classes, decided)
        top = [f"implemented = {implemented}", f"ends = {ends}"]
        if implemented > year.effective:
            settings.append(self.rider(f"t{docket}", "foregone_revenue", classes, 'shape = "home"'))
        interim = [each for each in year.dockets if self.years.filing(each).interim]
        top += [f"finalizes = {interim}", f"complete = {str('complete' in year.changes).lower()}"]
        if year.opens:
            top.append(
                f'billed_as = {{ {year.opens} = "{"COM" if year.opens == "BIG" else "NEW"}" }}'
            )
        self.draft(docket, year, settings, top, charges=tuple(stated))
        if implemented > year.effective and rng.random() < 0.3:
            self.decide_later(docket, implemented)
        self.approve(docket, interim=rng.random() < 0.5)
        year.dockets.append(docket)
        year.is_open, self.approved[docket] = False, decided
        self.done.update([*year.changes, *year.claims, year.opens, "rate case" * year.is_rate_case])
        return True

    def draft(self, docket, year, settings, top=(), **fields):
        result = self.years.draft(
            docket,
            year.effective,
            *settings,
            top="\n".join(top),
            determinants=set_of(year.opened),
            **fields,
        )
        assert result.errors == [], self.log
        amounts = {
            k: round(n)
            for k, n in result.computed.items()
            if k.count("/") == 2 and k.startswith("rider/") and k.endswith("/amount")
        }
        self.log.append(
            f"  {docket} for {year.number} {year.opens} {year.changes} {list(top)} {amounts}"
        )
        return result

    def approve(self, docket, interim=False):
        """Each decision is a day after the last, so that none ties."""
        self.count += 1
        decided = date(2020, 1, 1) + self.count * ONE_DAY
        self.years.approve(docket, str(decided), interim=interim)

    def decide_later(self, docket, implemented):
        self.years.file(docket)
        later = (M(str(implemented)[:7]) + self.rng.randint(1, 2)).first_day
        filing = self.years.filing(docket)
        lifecycle.start_rate_order(
            filing=filing, decision=date(2020, 1, 1), reason="So.", user=None, implemented=later
        )
        now = site.recompute(docket)
        reasons = {each.label: "So." for each in now.changes}
        lifecycle.give_reasons(filing=now.filing, reasons=reasons, user=None)
        self.done["rate order"] += 1

    def stated(self, docket, year, current):
        def charge(rate_class, code, basis, rate, unit, group="delivery", **more):
            label = code.title()
            return Charge(
                order=docket, rate_class=rate_class, code=code, label=label, group=group,
                basis=basis, rate=D(rate), unit=unit, **more,
            )  # fmt: skip

        has, rows, ends = {(r["class"], r["code"]) for r in current}, [], []
        if "daily" in year.changes and ("COM", "fixed") in has:
            rows.append(charge("COM", "daily", "day", "1.7000", "$/day"))
            ends.append("COM/fixed")
        if "meter" in year.changes and ("CON", "meter") not in has:
            rows.append(charge("CON", "meter", "month", "900.00", "$/month"))
        if "fee" in year.changes:
            rate = self.rng.choice(["2", "3.5", "4"])
            rows.append(charge("RES", "fee", "percent", rate, "%", "rider", of=("delivery",)))
        if code := year.opens:
            rows.append(charge(code, "fixed", "month", "40.00", "$/month"))
            rows.append(charge(code, "delivery", "volume", self.rng.choice(["1.1", "1.2"]), "$/GJ"))
        if code == "NEW":
            rows.append(charge(code, "fee", "percent", "3", "%", "rider", of=("delivery",)))
            rows.append(charge(code, "carbon", "volume", "1", "$/GJ", "carbon"))
            rows.append(charge(code, "reference_price", "volume", "4", "$/GJ", "supply"))
        return rows, ends

    def cap(self, rules):
        lines = [
            f"[price_cap]\ninflation = {D(self.rng.randint(-10, 60)) / 10}\n[price_cap.classes]"
        ]
        for code, charges in rules.items():
            held = [each for each in charges if self.rng.random() < 0.2]
            moved = [each for each in charges if each not in held]
            lines.append(f"{code} = {{ hold = {held}, escalate = {moved} }}")
        return "\n".join(lines) + "\n"

    def rate_case(self, docket, rules, classes):
        """A class that opens is given costs enough for the rates that the filing states."""
        sizes = {
            c.code: c.year["customers"] * 900 + c.year["volume"] * 3 for c in self.biller.customers
        }
        sizes["RES"] = sizes["RES"] * 2 // 3
        study = self.years.area.studies.create(name=docket)
        for code in classes:
            rate_class = self.years.area.classes.get(code=code)
            study.factors.create(factor=code, rate_class=rate_class, weight=D(1))
            amount = D(sizes[code] * self.rng.randint(100, 115) // 100)
            study.costs.create(line=code, kind="expense", amount=amount, factor=code)
        lines = [f'[cost_of_service]\nstudy = "{docket}"\nreturn = 6\n[cost_of_service.classes]']
        for code in classes:
            charges = rules.get(code, {})
            on_gas = [each for each, basis in charges.items() if basis == "volume"]
            held = [each for each in charges if each not in on_gas and self.rng.random() < 0.5]
            lines.append(f"{code} = {{ ratio = 100, hold = {held}, balance = {on_gas} }}")
        return "\n".join(lines) + "\n"

    def rider(self, code, source, classes, *more):
        months = f"months = {self.rng.choice([12, 12, 18, 24])}"
        by = self.rng.choice(["volume", "month"])
        return rider(code, source, months, *more, classes=str(classes), by=by)

    def claims(self, docket, year, classes, decided, again=False):
        """The settings and riders of a year's claims. `decided` gets the amount of each."""
        for source, amount in year.claims.items():
            if again and source != "z_factor":
                continue
            decided[source, year.number] = amount
            more = ["publish = false", 'record_in = "held"'] * year.is_recorded[source]
            code = self.rng.choice([f"{source}{year.number}", f"{source}{docket}"])
            if source == "z_factor":
                day = f"{year.number - 1}-03-01"
                yield (
                    f'[z_factors.storm]\nlabel = "Storm"\namount = {amount}\noccurred = {day}\n'
                    f"notified = {day}\ncausation = true\nprudence = true\noutside_control = true\n"
                )
                more.append('claim = "storm"')
            elif source == "amount":
                more.append(f"amount = {amount}")
            else:  # tax of a fifth grosses up to a quarter of the income
                yield (
                    f"[shared_tax]\ntaxable_income = {4 * amount}\nshare = 100\n"
                    "base = { federal = 0 }\ncurrent = { federal = 20 }\n"
                )
            text = self.rider(f"again{docket}" if again else code, source, classes, *more)
            if source == "amount":  # staff know it by its label, whatever its code
                text = text.replace(f'"Rider {code}"', f'"Hearing costs of {year.number}"')
                text += f'claim = "hearing-{year.number}"\n' * (year.number % 2)
            yield text
        if not again:
            yield from self.earnings(docket, year, classes, decided)

    def earnings(self, docket, year, classes, decided):
        past = range(year.term, year.number)
        for each in past:  # customers have half of what is earned above 10.5%
            decided["earnings", each] = -(self.income[each] - EQUITY * 105 // 1000) // 2
        income = ", ".join(f"{each} = {self.income[each]}" for each in past)
        equity = ", ".join(f"{each} = {EQUITY}" for each in past)
        yield f"[earnings]\napproved_roe = 9\nnet_income = {{{income}}}\nequity = {{{equity}}}\n"
        if self.sharing == "account":
            yield 'account = "esm"\n'
        else:
            yield self.rider(f"e{docket}", "earnings_sharing", classes)

    def rescind(self):
        years = [each for each in self.reachable() if each.dockets]
        if not years or any(each.is_open for each in self.rate_years):
            return False
        year = years[-1]
        docket = year.dockets[-1]
        implemented = self.years.data.order(docket).implemented_on
        was_billed = implemented < self.month.first_day
        until = self.month.first_day - ONE_DAY if was_billed else None
        try:
            with transaction.atomic():
                self.years.correct(docket, was_billed=was_billed, billed_until=until)
        except RefusedError as error:
            self.refused.append(str(error))
            return False
        lifecycle.withdraw(filing=self.years.filing(docket))
        year.dockets.pop()
        year.is_open = True
        del self.approved[docket]
        self.log.append(f"  {docket} rescinded")
        return True

    def correct_date(self):
        """Bills are to start later than was recorded, and none has gone out yet."""
        year = self.rate_years[-1] if self.rate_years else None
        if not year or year.is_open:
            return False
        order = self.years.data.order(year.dockets[-1])
        if order.implemented_on == order.effective or order.implemented_on < self.month.first_day:
            return False
        later = (M(str(order.implemented_on)[:7]) + self.rng.randint(1, 3)).first_day
        self.years.correct(order.docket, implemented=later.replace(day=self.rng.choice([1, 16])))
        return True

    def rework(self):
        """A later year's rates were worked from ones that have changed since."""
        for year in self.reachable():
            filing = self.years.filing(year.dockets[-1]) if not year.is_open else None
            if filing and not filing.interim and outdated_by(filing):
                docket, implemented = self.docket(), self.later_day(year)
                copies.draft_correction(
                    filing=filing, docket=docket, implemented=implemented, user=None
                )
                riders = self.years.filing(docket).to_record().riders
                self.years.change(docket, riders=tuple(replace(r, shape="home") for r in riders))
                self.approve(docket)
                year.dockets.append(docket)
                self.approved[docket] = {}
                return True
        return False

    def riders_only(self, settings):
        year, docket = self.rate_years[-1], self.docket()
        day = max(self.month.first_day, self.later_day(year))
        result = self.years.draft(docket, day, *settings(docket), determinants=set_of(year.opened))
        if result.errors:
            self.refused.append(result.errors[0].message)
            self.years.filing(docket).delete()
            return None
        self.approve(docket)
        return docket

    def is_settled(self):
        return bool(self.rate_years) and not any(each.is_open for each in self.rate_years)

    def collect(self):
        """Take a residual, or a vintage of an account."""
        if not self.is_settled():
            return False
        data, classes = self.years.data, ["RES", "COM", "DRY", "CON"]
        vintages = sorted({(e.account, e.arose) for e in data.ledger if e.month < self.month})
        names = sorted({each.name for each in data.recoveries})

        def settings(docket):
            if vintages and self.rng.random() < 0.4:
                account, year = self.rng.choice(vintages)
                return [takes(account, [year], self.month + -1, code=docket, classes=str(classes))]
            name = self.rng.choice(names)
            more = f'residual_of = "{name}"', 'allocate_by = "volume"'
            return [self.rider(docket, "residual", classes, *more)]

        return bool(names and self.riders_only(settings))

    def claim_again(self):
        years = [each for each in self.rate_years if "z_factor" in each.claims]
        if not (years and self.is_settled()):
            return False
        year, decided = self.rng.choice(years), {}
        docket = self.riders_only(
            lambda docket: list(self.claims(docket, year, ["RES", "COM"], decided, again=True))
        )
        if docket:
            self.approved[docket] = decided
        return bool(docket)

    def write_off(self):
        if not (recoveries := list(Recovery.objects.order_by("id"))):
            return False
        recovery, data = self.rng.choice(recoveries), self.years.data
        try:
            ledger.write_off(recovery=recovery, month=self.month, reason="Small", data=data)
        except RefusedError:
            return False
        return True

    # The reckoning

    def finish(self):
        """Every year gets its order, and every order reaches the bills."""
        while self.file_again():
            pass
        last = max(each.implemented_on for each in self.years.data.orders)
        while self.month.first_day <= last:
            self.pass_time(3)
        self.enter_quantities()

    def gap(self):
        data = self.years.data
        books = [each.months[-1] for each in reconcile_area(data, self.month) if each.months]
        left = sum(each.still_open + each.uncollected + each.written_off for each in books)
        claims = {}
        for decided in self.approved.values():
            claims |= decided
        billed = self.biller.base + self.biller.riders
        return decimal(billed + Fraction(left) - self.biller.due(data) - sum(claims.values()))

    def allowance(self):
        """A true-up is at unrounded rates, and each month's collection is to the cent."""
        data = self.years.data
        months = {(c.first.year, c.first.month) for c in data.claims if c.first}
        return decimal(self.biller.rounding(len(months))) + D("0.005") * len(data.billed) + 1


@pytest.mark.parametrize("seed", SEEDS)
def test_customers_pay_what_was_finally_approved(db, seed):
    lifetime = Lifetime(seed)
    steps = 0
    while (
        sum(1 for line in lifetime.log if not line.startswith(" ")) < STEPS and steps < 20 * STEPS
    ):
        lifetime.step()
        steps += 1
    lifetime.finish()
    print(*lifetime.log, dict(lifetime.done), *lifetime.refused, sep="\n")
    print("gap", lifetime.gap(), "allowed", lifetime.allowance())
    assert len(lifetime.rate_years) >= 2
    assert abs(lifetime.gap()) <= lifetime.allowance()
    lifetime.years.assert_sound()
