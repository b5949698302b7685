"""Loading filings: their settings, their frozen revisions, and what their approval does."""

from dataclasses import replace

from apps.deferrals.services import ledger
from apps.deferrals.services.tables import add_claims
from apps.exchange.loading.step import Step, keep_uploads
from apps.filings.models import Filing, Run
from apps.filings.selectors import area_data, latest_run
from apps.filings.services import approval, lifecycle
from apps.filings.services.settings import save_filing
from apps.folders.writer import write_area
from apps.ratemaking.cases.approval import is_recorded, missing_effects, unrecorded_claims
from apps.ratemaking.cases.case import as_filed
from apps.ratemaking.records import filing as filings
from apps.ratemaking.result import Result
from apps.tables.errors import Fault, ReadError


class FilingLoader(Step):
    def load(self, record: filings.Filing) -> None:
        old = self.old.filing(record.docket)
        record = self.with_stored_terms(record, old)
        filing = Filing.objects.filter(docket=record.docket).first()
        if filing and filing.area != self.area:
            raise self.refusal(record.ref(), f"{filing.area} already has a filing {record.docket}.")
        if old is None and record.status != "approved" and self.old.order(record.docket):
            raise self.refusal(record.ref(), f"{record.docket} is a past order here, not a filing.")
        if filing is None or record != old:
            if old and not _may_become(old, record):
                raise self.refusal(
                    record.ref("status"),
                    f"{record.docket} is already {old.status} here, and the folder differs from "
                    "it. What has been filed is never edited.",
                )
            filing = save_filing(area=self.area, record=record)
            self.note(old, f"filing {record.docket}")
        self._revisions(filing, record)
        is_new_approval = record.status == "approved" and (old is None or old.status != "approved")
        if is_new_approval and (run := latest_run(filing)):
            self._check_order_is_whole(record, run.result)
            with self.at(record.ref("status")), self.folder.located():
                approval.issue_final_schedules(filing=filing, user=None)
                self._record_effects(filing, run)

    def _record_effects(self, filing: Filing, run: Run) -> None:
        """Do to the books what the approval did, unless the folder's tables already have."""
        data = area_data(self.area, self.area.filings.none())
        if not is_recorded(data, filing.docket):
            effects = missing_effects(run.case.filing, run.result, data, filing.decided)
            ledger.store_effects(area=self.area, effects=effects)
            posted = dict.fromkeys((each.memo, each.account) for each in effects.ledger)
            self.changes += (f"Posted {memo} to {account}" for memo, account in posted)
            data = effects.after
        claims = unrecorded_claims(run.case.filing, data, lambda: run.result)
        add_claims(area=self.area, rows=claims)

    def _check_order_is_whole(self, record: filings.Filing, result: Result) -> None:
        order = self.new.order(record.docket)
        stated = {charge.identity for charge in order.charges} if order else set()
        if missing := [charge.path for charge in result.charges if charge.identity not in stated]:
            self.changes.append(
                f"Note: {record.docket} computes {len(missing)} rates, such as {missing[0]}, that "
                "charges.csv does not give it. They are not in force."
            )

    def _revisions(self, filing: Filing, record: filings.Filing) -> None:
        stored = list(filing.revisions.select_related("run").order_by("number"))
        sources = self.folder.revisions.get(record.docket, ())
        if not sources and not stored and record.status != "draft":
            sources = (self.folder,)
        is_corrected = any(each.docket == record.docket for each in self.new.corrections)
        if sources and record.status != "draft" and not is_corrected:
            frozen = sources[-1].case(record.docket).filing
            for field in ("effective", "implemented_on"):
                if getattr(frozen, field) != getattr(record, field):
                    message = (
                        f"Revision {len(sources)} was filed with {getattr(frozen, field)} here."
                    )
                    raise self.refusal(record.ref(field.removesuffix("_on")), message)
        for number, source in enumerate(sources, 1):
            case = source.case(record.docket)
            case = as_filed(case, case.filing.filed)
            if number > len(stored):
                with self.at(record.ref()), source.located():
                    keep_uploads(source)
                    lifecycle.freeze(filing=filing, case=case, user=None)
                self.changes.append(f"Froze {record.docket} as revision {number}")
            elif write_area(case.data) != write_area(stored[number - 1].run.case.data):
                message = f"Revision {number} is already filed here, with other inputs."
                raise ReadError([Fault(source.places.of(record.ref()), message)])


def _may_become(old: filings.Filing, new: filings.Filing) -> bool:
    """A draft may become anything, and a filed filing may be approved or withdrawn as it is."""
    undecided = replace(new, status="filed", decided=old.decided, interim=old.interim)
    # Approved, it lists the charges that it computed too, perhaps without marking them so, and
    # approval settles what it ends and which of other orders' rates stand.
    settled = replace(undecided, charges=old.charges, complete=old.complete, ends=old.ends)
    kept = {charge.identity for charge in new.charges}
    own = {c for c in old.charges if c.group == "delivery" or c.identity in kept}
    is_as_filed = settled == old and own <= set(new.charges)
    return old.status == "draft" or (
        old.status == "filed" and new.status in ("approved", "withdrawn") and is_as_filed
    )
