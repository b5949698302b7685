"""The codes that a filing's documents put into words, which staff can do their own way."""

from collections.abc import Iterator

from apps.ratemaking.dates import months_after
from apps.ratemaking.methods import methods_of
from apps.ratemaking.records.area import AreaData


def label_keys(data: AreaData) -> list[str]:
    """For a case's data, as KIND/CODE."""
    return list(dict.fromkeys(f"{kind}/{code}" for kind, code in _codes(data) if code))


def _codes(data: AreaData) -> Iterator[tuple[str, str]]:
    filing = data.filings[0]
    for row in data.determinants:
        yield from (("determinants", row.set_name), ("segment", row.segment))
    yield from (("profile", row.profile) for row in data.profiles)
    yield from (("order", order.docket) for order in data.orders)
    yield from (("order", charge.cites) for charge in filing.charges)
    for rows in (data.costs, data.assets, data.factors):
        yield from (("factor", row.factor) for row in rows)
    for account in data.accounts:
        yield from (
            ("ledger", n) for n in (account.offset, account.interest_offset) if n[:1].isdigit()
        )
    for method in methods_of(filing):
        yield from method.labels()
    since = months_after(filing.effective, -12)
    for charge in (each for each in data.charges if not each.until or each.until >= since):
        yield "season", charge.season
        yield from (("option", each) for each in charge.when.split())
        if charge.basis != "event":
            yield "explanation", "supply" if charge.group == "supply" else charge.code
