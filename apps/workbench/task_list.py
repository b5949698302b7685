"""What is left to do on a draft. It is worked out afresh, so a task stays until it is done."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.urls import reverse

from apps.deferrals.models import LedgerEntry
from apps.filings.selectors import Standing, passages_of
from apps.ratemaking.cases.late_rates import with_true_up
from apps.ratemaking.cases.sequence import unconfirmed
from apps.ratemaking.dates import long_date
from apps.ratemaking.methods import methods_of
from apps.ratemaking.problems import CaseError, Ref
from apps.ratemaking.stops import one_stop
from apps.workbench.first_steps import ways_to_begin
from apps.workbench.inputs import admin_url, offers
from apps.workbench.sources import form_url
from apps.workbench.steps import Action

_SETTINGS = "proceeding", "notice"  # the warnings that are put right by entering something


@dataclass(frozen=True, slots=True)
class Task:
    status: str
    text: str
    url: str
    actions: Sequence[Action] = ()
    key: str = ""  # with one, it may be set aside
    section: str = ""  # the code of the evidence that it asks for
    prompt: str = ""


class Tasks:
    def __init__(self, standing: Standing, today: date) -> None:
        self._standing, self._filing = standing, standing.filing
        self.open, self.set_aside = list[Task](), list[Task]()
        if self._filing.locked:
            return
        self._own, self._today = standing.case.filing, today
        dismissed = set(self._filing.dismissals.values_list("key", flat=True))
        kinds = self._missing, self._carried, self._balances, self._late, self._found
        for task in (each for kind in kinds for each in kind()):
            (self.set_aside if task.key in dismissed else self.open).append(task)

    def _form(self, ref: Ref | None) -> str:
        return form_url(self._filing.area, ref) if ref else self._route("inputs")

    def _route(self, name: str) -> str:
        return reverse(f"workbench:{name}", args=[self._filing.docket])

    def _missing(self) -> Iterator[Task]:
        for problem in self._standing.problems:
            yield Task("Enter", problem.message, self._form(problem.remedy or problem.ref))
        own = self._own
        if not (
            own.charges or own.terms or own.waiting or {m.name for m in methods_of(own)} - {"bills"}
        ):
            text = (
                "Say what the filing asks for: a price cap, a rate case, gas supply, riders or "
                "stated rates."
            )
            ways = list(ways_to_begin(self._filing))
            yield Task("Enter", text, self._route("inputs"), ways, key="method")
        for method in methods_of(self._own):
            for each in method.reminders(self._standing.case.data):
                yield Task("Enter", each.text, self._form(each.ref), key=each.key)

    def _carried(self) -> Iterator[Task]:
        for each in unconfirmed(self._standing.case.data, self._own):
            url, actions = (
                self._form(each.ref),
                [Action("Confirm", self._route("confirm_inputs"), {"key": each.key})],
            )
            if each.key == "determinants":
                actions.append(Action("Choose another set", url))
                url = reverse("workbench:new_grid", args=[self._filing.area.code, "determinants"])
            text = one_stop(f"{each.label} is still the last filing’s: {each.value}.")
            yield Task("Confirm", text, url, actions)

    def _balances(self) -> Iterator[Task]:
        area = self._filing.area
        for rider in self._filing.riders.filter(code__in=[each.code for each in self._own.waiting]):
            year, record = rider.vintages[-1], rider.to_record()
            entry = {
                "account": rider.account_id,
                "vintage": year,
                "month": min(f"{year}-12", str(record.interest_through)),
            }
            others = (
                Action(
                    "Upload entries", reverse("exchange:upload_table", args=[area.code, "ledger"])
                ),
                Action("Remove the rider", admin_url(rider, "delete")),
            )
            yield Task(
                "Waiting", record.why_it_waits, admin_url(LedgerEntry, "add", **entry), others
            )
        for offer in offers(self._filing):
            yield Task("Dispose of", f"{offer.name}, is in no rider.", offer.url, key=offer.summary)

    def _late(self) -> Iterator[Task]:
        own, dates = self._own, self._form(self._own.ref().at("implemented"))
        effective = long_date(own.effective)
        if own.implemented is None and own.effective < self._today:
            text = (
                f"The effective date, {effective}, has passed. Say when bills will first use the "
                "new rates."
            )
            yield Task("Decide", text, dates, key=f"implemented/{own.effective}")
        elif own.implemented and self._forgoes_revenue():
            text = (
                f"Bills will not use the new rates from {effective} until "
                f"{long_date(own.implemented)}, and no rider makes up the difference."
            )
            add = Action("Add the rider", self._route("task"), {"do": "true_up"})
            yield Task("Decide", text, dates, [add], key=f"foregone/{own.implemented}")

    def _forgoes_revenue(self) -> bool:
        try:
            return with_true_up(self._standing.case.data, self._own) != self._own
        except CaseError:
            return False

    def _found(self) -> Iterator[Task]:
        """What the last results' checks ask for."""
        run = self._standing.run
        for finding in run.result.findings if run else ():
            is_asked = finding.severity == "warning" and finding.code in _SETTINGS
            if (is_asked or finding.severity == "error") and not self._standing.is_stale:
                yield Task(
                    "Enter" if is_asked else "Put right", finding.message, self._form(finding.ref)
                )
        for each in passages_of(self._standing):
            if each.prompt and not each.text:
                url = self._form(self._own.ref("narrative", each.code))
                yield Task("Write", each.heading, url, section=each.code, prompt=each.prompt)
