from dataclasses import replace

from apps.deferrals.models import ClosedMonth, LedgerEntry, Recovery, Variance
from apps.ratemaking.records.area import AreaData
from apps.tariffs.models import Area


def with_accounts(data: AreaData, area: Area) -> AreaData:
    ledger = LedgerEntry.objects.filter(account__area=area).select_related("account")
    variances = Variance.objects.filter(account__area=area).select_related("account")
    recoveries = Recovery.objects.filter(order__area=area).select_related(
        "order", "rate_class", "account"
    )
    recoveries = recoveries.prefetch_related("billed", "entries")
    closed = ClosedMonth.objects.filter(account__area=area).select_related("account")
    return replace(
        data,
        accounts=tuple(each.to_record() for each in area.accounts.prefetch_related("disposals")),
        interest=tuple(each.to_record() for each in area.interest_rates.all()),
        ledger=tuple(each.to_record() for each in ledger),
        variances=tuple(each.to_record() for each in variances),
        purchases=tuple(each.to_record() for each in area.purchases.all()),
        recoveries=tuple(each.to_record() for each in recoveries),
        billed=tuple(row.to_record() for each in recoveries for row in each.billed.all()),
        recovery_entries=tuple(
            row.to_record() for each in recoveries for row in each.entries.all()
        ),
        claims=tuple(c.to_record() for c in area.claims.select_related("rate_class", "account")),
        closed=tuple(each.to_record() for each in closed),
        throughput=tuple(each.to_record() for each in area.throughput.all()),
    )
