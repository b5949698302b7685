"""What filing makes public besides the documents, in words for staff to check."""

from collections.abc import Iterator, Sequence

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import counted, listed
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.stops import one_stop


def disclosed(data: AreaData) -> Iterator[str]:
    """`data` is what the package holds."""
    filing = data.filings[0]
    yield "The filing’s settings and evidence, the area’s settings, and its approved orders."
    if proposed := [each.docket for each in data.orders if not each.approved]:
        yield f"The rates of {listed(proposed)}, which no order has approved."
    for name in dict.fromkeys(each.set_name for each in data.determinants):
        yield f"The billing determinants {name}: each class’s customers and volumes."
    for name in dict.fromkeys(each.profile for each in data.profiles):
        yield one_stop(f"The profile {name}.")
    if data.costs or data.assets:
        lines, assets = len(data.costs), len({each.asset for each in data.assets})
        yield (
            f"The cost study: {counted(lines, 'line').lower()}, {counted(assets, 'asset').lower()}"
            ", and the allocation factors."
        )
    memos = "with their memos" if filing.publish_memos else "without staff’s memos"
    for account in data.accounts:
        if months := [each.month for each in data.ledger if each.account == account.code]:
            yield f"The ledger of the {account.name}: {_rows(months)}, {memos}."
        if months := [each.month for each in data.variances if each.account == account.code]:
            yield f"The monthly costs and volumes of the {account.name}: {_rows(months)}."
    if data.purchases:
        sources = listed(sorted({each.source for each in data.purchases}))
        months = [each.month for each in data.purchases]
        yield f"Gas purchases, with the volume and price from {sources}: {_rows(months)}."
    if data.throughput:
        yield f"Throughput: {_rows([each.month for each in data.throughput])}."
    for name in dict.fromkeys(each.name for each in data.billed):
        months = [each.month for each in data.billed if each.name == name]
        yield f"What the rider {name} was billed on: {_rows(months)}."
    if filing.printed:
        yield f"{counted(len(filing.printed), 'printed figure')} to tie out to, with their notes."
    for rider in filing.waiting:
        yield f"The settings of {rider.label}, which waits for its balance."
    for attachment in filing.attachments:
        yield f"The attachment “{attachment.title}”, and its file’s name, {attachment.file.name}."


def _rows(months: Sequence[Month]) -> str:
    first, last = min(months), max(months)
    when = f"in {first.name}" if first == last else f"from {first.name} to {last.name}"
    return f"{counted(len(months), 'row')} {when}"
