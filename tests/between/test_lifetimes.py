"""Generated utilities, through years of whatever can happen to them.

`LIFETIMES`, `LIFETIME_STEPS` and `LIFETIME_SEED` run more of them, for longer, or others.
"""

import os
import random
from collections import Counter
from dataclasses import replace

import pytest
from django.db import transaction

from apps.core.errors import RefusedError
from apps.deferrals.models import Recovery
from apps.deferrals.services import ledger
from apps.exchange.exporting import area_files
from apps.exchange.loading import load
from apps.filings.models import Filing, Revision
from apps.filings.services import copies, lifecycle
from apps.filings.services.settings import save_filing
from apps.filings.verification import Verifier
from apps.folders.reader import read_folder
from apps.ratemaking.ledgers.journal import numbers_of
from apps.ratemaking.ledgers.reconciliation import reconcile_area
from apps.ratemaking.ledgers.statement import account_statement
from apps.ratemaking.ledgers.terms import months_billed
from apps.ratemaking.problems import CaseError
from apps.tariffs.models import Area
from tests.support import site
from tests.support.areas import D, maple
from tests.support.years import GAS, M, Years, balances, cap, rider, takes

FIRST = int(os.environ.get("LIFETIME_SEED", "0"))
SEEDS = range(FIRST, FIRST + int(os.environ.get("LIFETIMES", "1")))
STEPS = int(os.environ.get("LIFETIME_STEPS", "26"))
ACCOUNTS = "reda", "pgtva", "esm"


def utility(rng):
    draft = maple()
    for old in ("R,volume,6000000", "G,volume,3000000", "S,volume,1000000", "R,customers,3000"):
        name, _, number = old.rpartition(",")
        draft.change("determinants.csv", old, f"{name},{rng.randint(int(number), 3 * int(number))}")
    if rng.random() < 0.5:
        draft.change(
            "area.toml", '"Regulatory Expense"', '"Regulatory Expense", positive = "credit"'
        )
    quarters = (month for month in M("2021-04").through(M("2021-12")) if month.number % 3 == 1)
    draft.add("interest.csv", *(f"{month},{D(rng.randint(0, 600)) / 100}" for month in quarters))
    return draft.add(
        "ledger.csv",
        *(f"{code},2021-{rng.randint(1, 12):02},principal,{money(rng)}" for code in ACCOUNTS),
    )


def money(rng):
    return D(rng.randint(-3_000_000, 9_000_000)) / 100


class Lifetime:
    """Each step is something that staff do, and that the product may refuse."""

    def __init__(self, seed):
        self.rng, self.month, self.done = random.Random(seed), M("2022-01"), Counter()
        load(folder=utility(self.rng).read())
        self.years, self.closed, self.filed = Years(Area.objects.get()), {}, {}
        self.refused = []
        self.years.buy_gas("2021-01", "2022-12")

    def step(self):
        """Returns whether it did anything. What has not happened yet is likelier."""
        weights = {
            self.pass_time: 4, self.enter: 2, self.close: 3, self.bill: 4, self.write_off: 1,
            self.apply: 5, self.finalize: 3, self.amend: 1, self.decide_otherwise: 2,
            self.approve: 6, self.approve_interim: 3, self.withdraw: 1, self.rescind: 1,
            self.correct: 1,
        }  # fmt: skip
        odds = [weight if self.done[each.__name__] else 30 for each, weight in weights.items()]
        [action] = self.rng.choices(list(weights), odds)
        try:
            with transaction.atomic():
                action()
        except (RefusedError, CaseError) as error:
            self.refused.append(f"{action.__name__}: {error}")
            return False
        except NoCandidateError:
            return False
        self.done[action.__name__] += 1
        self.undone = [each.__name__ for each in weights if not self.done[each.__name__]]
        return True

    def pick(self, things):
        if not (things := list(things)):
            raise NoCandidateError
        return self.rng.choice(things)

    def docket(self, status):
        return self.pick(Filing.objects.filter(status=status).order_by("id")).docket

    def pass_time(self):
        for _ in range(self.rng.randint(2, 7)):
            if self.month.number % 3 == 1:
                self.years.area.interest_rates.create(
                    start=self.month, percent=D(self.rng.randint(0, 600)) / 100
                )
            self.years.buy_gas(*[str(self.month + 12)] * 2, price=D(self.rng.randint(12, 25)) / 100)
            self.month += 1

    def enter(self):
        rng = self.rng
        vintage = rng.choice([None, rng.randint(2021, self.month.year)])
        self.years.post(
            rng.choice(ACCOUNTS), str(self.month + -rng.randint(0, 3)), money(rng), vintage=vintage
        )

    def close(self):
        account, through = (
            self.rng.choice([*ACCOUNTS * 2, "pgcva", "gpra"]),
            str(self.month + -self.rng.randint(1, 3)),
        )
        self.years.close(account, through)
        self.closed[account, through] = self.years.statement(account, through).journal

    def bill(self):
        """Up to date, or up to some months ago."""
        chosen, through = self.pick(Recovery.objects.order_by("id")), self.rng.choice([1, 1, 3])
        self.enter_quantities(chosen, self.month + -through)

    def enter_quantities(self, chosen, through):
        data = self.years.data
        own = Recovery.objects.filter(order__docket=chosen.order.docket, rider=chosen.rider)
        for each in own.order_by("id"):
            for month in months_billed(data, each.to_record()):
                if month <= through and not each.billed.filter(month=month).exists():
                    each.billed.create(month=month, quantity=D(self.rng.randint(100, 400_000)))

    def write_off(self):
        recovery = self.pick(Recovery.objects.order_by("id"))
        self.enter_quantities(recovery, self.month)
        ledger.write_off(recovery=recovery, month=self.month, reason="Small", data=self.years.data)

    def riders(self, number, effective, accounts):
        rng, data = self.rng, self.years.data
        for account in accounts:
            years = sorted(
                {e.arose for e in data.ledger if e.account == account and e.month < effective}
            )
            more = [f"months = {rng.choice([3, 12, 24])}"]
            if rng.random() < 0.15:
                more += ["publish = false", f'record_in = "{rng.choice(ACCOUNTS)}"']
            vintages = sorted(rng.sample(years, rng.randint(1, len(years)))) if years else [2021]
            code = rng.choice([account, f"{account}_{number}"])
            yield takes(
                account,
                vintages,
                effective + -1,
                *more,
                code=code,
                by=rng.choice(["volume", "month"]),
            )
        if data.recoveries and rng.random() < 0.4:
            yield rider(
                f"residual_{number}",
                "residual",
                f'residual_of = "{rng.choice(data.recoveries).name}"',
            )
        if rng.random() < 0.3:
            yield rider(f"stated_{number}", "amount", f"amount = {money(rng)}")

    def finalize(self):
        self.apply(is_final=True)

    def apply(self, is_final=False):
        rng, number = self.rng, Filing.objects.count() + 1
        docket, effective, top = f"F{number}", self.month + rng.randint(0, 3), ""
        interim = list(
            Filing.objects.filter(
                status="approved", interim=True, price_cap__isnull=False
            ).order_by("id")
        )
        accounts = rng.sample(ACCOUNTS, rng.randint(0, 2))
        if is_final:
            first = self.pick(interim)
            effective, accounts = (
                M(str(first.effective)[:7]),
                [*{r.account.code: 0 for r in first.riders.all() if r.account}],
            )
            top = (
                f'finalizes = ["{first.docket}"]\nimplemented = {max(effective, self.month) + 1}-01'
            )
        if not is_final and rng.random() < 0.2:
            settings = [GAS.format(D(rng.randint(0, 20)) / 10)]
            effective = self.month
        else:
            settings = [
                cap(D(rng.randint(-10, 50)) / 10),
                *self.riders(number, effective, accounts),
            ]
            if is_final:
                settings.append(rider(f"true_up_{number}", "foregone_revenue"))
            elif rng.random() < 0.3:
                income = {year: rng.randint(80, 160) * 1000 for year in range(2021, effective.year)}
                results = ", ".join(f"{year} = {each}" for year, each in income.items())
                equity = ", ".join(f"{year} = 1000000" for year in income)
                settings.append(
                    f'[earnings]\napproved_roe = 9\naccount = "esm"\n'
                    f"net_income = {{{results}}}\nequity = {{{equity}}}\n"
                )
        record = self.years.record(docket, f"{effective}-01", *settings, top=top)
        copies.add_filing(area=self.years.area, record=record, user=None)
        self.file(docket)

    def file(self, docket):
        now = site.recompute(docket)
        for job in now.failed_jobs:
            assert "unexpected" not in job.error.lower(), job.error
            raise RefusedError(job.error)
        if now.changes:
            lifecycle.give_reasons(
                filing=now.filing, reasons={each.label: "So." for each in now.changes}, user=None
            )
        self.years.file(docket)

    def amend(self):
        docket = self.docket("filed")
        lifecycle.amend(filing=self.years.filing(docket), user=None, reason="So.")
        self.file(docket)

    def decide_otherwise(self):
        rng, docket = self.rng, self.docket("filed")
        filing = self.years.filing(docket)
        later = max(filing.effective, (self.month + 1).first_day) if rng.random() < 0.5 else None
        is_late = bool(later and later > filing.effective and hasattr(filing, "price_cap"))
        lifecycle.start_rate_order(
            filing=filing,
            decision=self.month.first_day,
            reason="So.",
            user=None,
            implemented=later,
            foregone=is_late,
        )
        record = self.years.filing(docket).to_record()
        riders = (
            replace(each, disallowed=rng.choice([None, D(rng.randint(1, 90_000)) / 100]))
            if each.account
            else each
            for each in record.riders
        )
        save_filing(area=filing.area, record=replace(record, riders=tuple(riders)))
        self.file(docket)

    def decided(self):
        return self.month.first_day.replace(day=self.rng.randint(1, 28))

    def approve(self, interim=False):
        docket = self.docket("filed")
        self.years.approve(docket, str(self.decided()), interim=interim, reissued=True)

    def approve_interim(self):
        self.approve(interim=True)

    def withdraw(self):
        lifecycle.withdraw(filing=self.years.filing(self.docket("filed")))

    def rescind(self):
        self.years.correct(self.docket("approved"))

    def correct(self):
        docket = self.docket("approved")
        charges = self.years.data.order(docket).charges
        moved = (replace(c, rate=c.rate + D("0.01")) if c.group == "rider" else c for c in charges)
        self.years.correct(docket, decided=self.decided(), charges=tuple(moved))

    def check(self):
        data = self.years.data
        for found in reconcile_area(data, self.month):
            assert found.gaps == [], found.account.code
            assert not found.problem or found.account.code == "gpra"
            if found.months and found.account.code in ACCOUNTS:
                self.check_journal(data, found)
        for (account, through), journal in self.closed.items():
            assert account_statement(data, account, M(through)).journal == journal
        for pk, digest in Revision.objects.values_list("pk", "run__digest"):
            assert self.filed.setdefault(pk, digest) == digest
        assert self.filed.keys() == set(Revision.objects.values_list("pk", flat=True))
        exported = read_folder(area_files(self.years.area))
        assert exported.data == data
        return exported

    def check_journal(self, data, found):
        """The general ledger has the same balances as the reconciliation."""
        last, numbers = found.months[-1], numbers_of(found.account)
        books = balances(account_statement(data, found.account.code, last.month))
        still_open = sum(books.get(each, 0) for each in {numbers.principal, numbers.interest})
        others = (
            books.get(each, 0) for each in (numbers.recovery, numbers.collection, numbers.write_off)
        )
        assert (still_open, *others) == (
            last.still_open,
            last.uncollected,
            last.collected,
            last.written_off,
        )


class NoCandidateError(Exception):
    pass


@pytest.mark.parametrize("seed", SEEDS)
def test_every_dollar_stays_in_one_place(db, seed):
    with transaction.atomic():
        lifetime = Lifetime(seed)
        for _ in range(20 * STEPS):
            if lifetime.step():
                assert load(folder=lifetime.check()) == []
            if lifetime.done.total() >= STEPS and not lifetime.undone:
                break
        print(seed, lifetime.month, dict(lifetime.done), *lifetime.refused, sep="\n")
        assert lifetime.undone == []
        assert list(Verifier().differences()) == []
        files = area_files(lifetime.years.area)
        transaction.set_rollback(True)
    load(folder=read_folder(files))
    assert area_files(Area.objects.get()) == files
    assert list(Verifier().differences()) == []
