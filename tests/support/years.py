"""Taking Maple through its filings, by the services that staff's pages call."""

from collections import Counter
from dataclasses import replace
from datetime import date

from django.contrib.auth.models import User

from apps.deferrals.models import Recovery
from apps.deferrals.services import closing, ledger
from apps.exchange.exporting import area_files
from apps.exchange.loading import load
from apps.filings.models import Filing
from apps.filings.selectors import area_data
from apps.filings.services import copies, corrections, review
from apps.filings.services.settings import save_filing
from apps.filings.verification import Verifier
from apps.folders.reader import read_folder
from apps.folders.toml import read_toml
from apps.ratemaking.cases.canonical import with_tidy_settings
from apps.ratemaking.dates import Month
from apps.ratemaking.ledgers.reconciliation import reconcile
from apps.ratemaking.ledgers.statement import account_statement
from apps.ratemaking.records import filing as records
from apps.ratemaking.records.accounts import LedgerEntry
from apps.ratemaking.tariff.listing import rates_on
from tests.support import site
from tests.support.areas import D
from tests.support.footing import footing_faults

M, day = Month.parse, date.fromisoformat


def cap(percent, rules='escalate = ["fixed", "delivery"]', classes="RGS"):
    lines = "".join(f"{code} = {{ {rules} }}\n" for code in classes)
    return f"[price_cap]\ninflation = {percent}\n[price_cap.classes]\n{lines}"


def rider(code, source, *more, classes='["R", "G", "S"]', by="volume", allocate="volume"):
    lines = [f"[riders.{code}]", f'label = "Rider {code}"', f'source = "{source}"', *more]
    lines += [f"classes = {classes}", f'recover_by = "{by}"']
    if source not in ("foregone_revenue", "residual"):
        lines.append(f'allocate_by = "{allocate}"')
    return "\n".join(lines) + "\n"


def takes(account, vintages, through, *more, code="", **options):
    settings = f'account = "{account}"', f"vintages = {vintages}", f'interest_through = "{through}"'
    return rider(code or account, "account", *settings, *more, **options)


GAS = "[gas_supply]\nopening_inventory = 1000000\nunaccounted_for_gas = {}\n"
BILLS = '[bills.annual]\ndeterminants = "y"\n'


def balances(statement):
    """Each general ledger number's, a debit being positive."""
    totals = Counter()
    for line in statement.journal:
        totals[line.number] += (line.debit or 0) - (line.credit or 0)
    return {number: total for number, total in totals.items() if total}


class Years:
    def __init__(self, area):
        self.area = area

    @property
    def data(self):
        return area_data(self.area)

    def filing(self, docket):
        return Filing.objects.get(docket=docket)

    def record(self, docket, effective, *settings, top=""):
        text = f'title = "T"\neffective = {effective}\ndeterminants = "y"\n{top}\n' + "".join(
            settings
        )
        record = read_toml("f.toml", text.encode(), records.Filing, docket=docket)[0]
        return with_tidy_settings(record, self.data.classes)

    def draft(self, docket, effective, *settings, top="", **fields):
        record = replace(self.record(docket, effective, *settings, top=top), **fields)
        copies.add_filing(area=self.area, record=record, user=None)
        return self.result(docket)

    def change(self, docket, **fields):
        filing = save_filing(
            area=self.area, record=replace(self.filing(docket).to_record(), **fields)
        )
        review.follow_change(record=filing, user=None)
        return self.result(docket)

    def result(self, docket):
        now = site.recompute(docket)
        assert not now.failed_jobs, now.failed_jobs[0].error
        assert footing_faults(now.run.result) == []
        return now.run.result

    def file(self, docket):
        return site.file(docket, date(2020, 1, 1))

    def approve(self, docket, decided=None, **options):
        """Filing it first if need be, and deciding in good time unless a date is given."""
        if not self.filing(docket).locked:
            self.file(docket)
        filing = self.filing(docket)
        return site.approve(
            docket, day(decided) if decided else filing.implemented or filing.effective, **options
        )

    def following(self, docket, new):
        return copies.start_next(filing=self.filing(docket), docket=new, title="T", user=None)[1]

    def correct(self, docket, was_billed=None, billed_until=None, **fields):
        """Rescinds it, if no field is to differ."""
        asker, second = (User.objects.get_or_create(username=n)[0] for n in ("first", "second"))
        order = self.area.orders.get(docket=docket)
        replacement = replace(order.to_record(), **fields) if fields else None
        asked = corrections.ask(
            order=order,
            reason="Wrong.",
            replacement=replacement,
            user=asker,
            was_billed=was_billed,
            billed_until=billed_until,
        )
        corrections.consent(correction=asked, user=second)

    def post(self, account, month, amount, **more):
        entry = LedgerEntry(
            account=account, month=M(month), part="principal", amount=D(amount), **more
        )
        ledger.enter(area=self.area, records=[entry])

    def interest(self, **percents):
        for quarter, percent in percents.items():
            self.area.interest_rates.create(
                start=M(quarter[1:].replace("_", "-")), percent=D(percent)
            )

    def bill(self, name, first, last, **monthly):
        order, code = name.split("/")
        for each in Recovery.objects.filter(
            order__docket=order, rider=code, rate_class__code__in=monthly
        ):
            for month in M(first).through(M(last)):
                each.billed.create(month=month, quantity=D(monthly[each.rate_class.code]))

    def buy_gas(self, first, last, price="0.18"):
        for month in M(first).through(M(last)):
            self.area.purchases.create(month=month, source="Hub", volume=D(850_000), price=D(price))
            self.area.throughput.create(month=month, throughput=D(840_000))

    def close(self, account, through):
        closing.close_months(
            account=self.area.accounts.get(code=account), through=M(through), data=self.data
        )

    def statement(self, account, through):
        return account_statement(self.data, account, M(through))

    def books(self, account, through):
        return balances(self.statement(account, through))

    def position(self, account, through):
        found = reconcile(self.data, self.data.account(account), M(through))
        assert found.gaps == []
        return found.months[-1]

    def rate(self, on, code="delivery", rate_class="R", **options):
        listed = rates_on(self.data, day(on), **options)
        return next(
            (r["rate"] for r in listed if (r["class"], r["code"]) == (rate_class, code)), None
        )

    def assert_sound(self):
        assert list(Verifier().differences()) == []
        exported = read_folder(area_files(self.area))
        assert exported.data == self.data
        assert load(folder=exported) == []
