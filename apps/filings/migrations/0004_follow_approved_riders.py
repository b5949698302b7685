"""Tie each approved rider to the account that its money came from, and record what it carried."""

from decimal import Decimal
from typing import Any

from django.db import migrations

from apps.ratemaking.dates import Month


def follow_riders(apps: Any, schema_editor: Any) -> None:
    recoveries = apps.get_model("deferrals", "Recovery").objects
    entries = apps.get_model("deferrals", "RecoveryEntry").objects
    approved = apps.get_model("filings", "Filing").objects.filter(status="approved")
    for filing in approved.order_by("decided", "effective"):
        in_area = recoveries.filter(order__area=filing.area_id)
        for rider in filing.riders.all():
            own = in_area.filter(order=filing.order_id, rider=rider.code)
            docket, _, code = rider.residual_of.rpartition("/")
            earlier = list(in_area.filter(order__docket=docket, rider=code))
            account = earlier[0].account if earlier else rider.account
            own.update(account=account, source=rider.source)
            if rider.source == "earnings_sharing":
                own.update(shared_through=max(each.year for each in filing.earnings.years.all()))

            carried = [each for each in earlier if each.carried_by == filing.docket]
            if carried:
                month = Month.of(max(filing.decided or filing.effective, filing.effective))
                month = _first_open(account, month)
                own.update(month=month)
                filed = filing.revisions.order_by("-number")[0].run.output["figures"]
                figures = {key: Decimal(number) for key, _, _, number, *_ in filed}
                for each in carried:
                    key = f"recovery/{rider.residual_of}/{each.rate_class.code}/residual"
                    entries.create(
                        recovery=each,
                        month=month,
                        kind="moved" if rider.record_in and not own else "carried",
                        amount=-figures.get(key, Decimal(0)),
                        by=f"{filing.docket}/{rider.code}",
                    )

    # Collections are new to the journal, and a closed month's does not change.
    for billed in apps.get_model("deferrals", "Billed").objects.exclude(recovery__account=None):
        if (month := _first_open(billed.recovery.account, billed.month)) != billed.month:
            billed.booked = month
            billed.save(update_fields=["booked"])


def _first_open(account: Any, month: Month) -> Month:
    closed = account and account.closed_through
    return max(month, closed + 1) if closed else month


class Migration(migrations.Migration):
    dependencies = [
        ("deferrals", "0002_between_filings"),
        ("filings", "0003_between_filings"),
        ("tariffs", "0003_between_filings"),
    ]

    operations = [migrations.RunPython(follow_riders, migrations.RunPython.noop)]
