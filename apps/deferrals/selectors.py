from dataclasses import replace

from apps.deferrals.models import LedgerEntry, Variance
from apps.ratemaking.records.area import AreaData
from apps.tariffs.models import Area


def with_accounts(data: AreaData, area: Area) -> AreaData:
    ledger = LedgerEntry.objects.filter(account__area=area).select_related("account")
    variances = Variance.objects.filter(account__area=area).select_related("account")
    return replace(
        data,
        accounts=tuple(each.to_record() for each in area.accounts.prefetch_related("disposals")),
        interest=tuple(each.to_record() for each in area.interest_rates.all()),
        ledger=tuple(each.to_record() for each in ledger),
        variances=tuple(each.to_record() for each in variances),
        purchases=tuple(each.to_record() for each in area.purchases.all()),
        throughput=tuple(each.to_record() for each in area.throughput.all()),
    )
