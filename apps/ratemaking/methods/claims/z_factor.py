"""Z-factors: the cost of an unforeseen event."""

from collections.abc import Iterator

from apps.ratemaking.dates import long_date, months_after
from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import ZERO, Value, at_least, greatest, least, total
from apps.ratemaking.ledgers.vintages import principal_by_vintage, standing, takings
from apps.ratemaking.methods.claims.inputs import ZFactor
from apps.ratemaking.methods.claims.wording import ZFactorWording
from apps.ratemaking.methods.protocol import Amount, Method, Worksheet
from apps.ratemaking.problems import Problem
from apps.ratemaking.records.accounts import order_of
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.schedules import row
from apps.ratemaking.workings import Workings

NOTICE_MONTHS = 6

_ATTESTATIONS = {
    "causation": "Caused by the event",
    "prudence": "Prudently incurred",
    "outside_control": "Outside management's control",
}


class ZFactorMethod(Method[tuple[ZFactor, ...]]):
    name, record, wording = "z_factors", ZFactor, ZFactorWording

    def problems(self, names: Names) -> Iterator[Problem]:
        for claim in self.settings:
            ref = self.ref.inside(claim.code)
            yield from located(ref, claim.faults())
            yield from names.check("account", claim.account, ref.at("account"))

    def uses(self) -> Iterator[tuple[str, str]]:
        yield "claim", "z_factor"
        yield from (("ledger", claim.account) for claim in self.settings)

    def calculate(self, w: Workings, sheet: Worksheet) -> None:
        for claim in self.settings:
            origin = f"the Z-factor claim for {claim.label}"
            sheet.offered[f"z_factor/{claim.code}"] = Amount(_assess(w, claim), origin)


def _assess(w: Workings, claim: ZFactor) -> Value:
    """An event qualifies if it is material, was notified in time, and staff attest to it."""
    key, ref = f"z_factor/{claim.code}", w.filing.ref("z_factors", claim.code)
    given = w.inputs(claim, ref, f"{key}/", f"{claim.label}: ")
    if claim.account:
        account = w.data.account(claim.account)
        # What an order has disposed of is not claimed again, unless this filing makes it final.
        taken = standing(takings(w.data, account))
        taken = [each for each in taken if order_of(each.rider) not in w.filing.finalizes]
        vintages = principal_by_vintage(w, account, taken).values()
        accrued = total(part for each in vintages for part in each if part is not ZERO)
        cost = accrued if account.positive == "debit" else -accrued
    else:
        cost = given("amount", "amount", "$")
    cost = w.name(f"{key}/amount", cost, f"{claim.label}: amount")
    threshold = given("threshold", "materiality threshold", "$")

    # An unforeseen saving is as material as a cost of the same size.
    material = at_least(greatest(cost, -cost), threshold)
    deadline = months_after(claim.occurred, NOTICE_MONTHS)
    in_time = claim.notified is not None and claim.notified <= deadline
    timely = f"Notified by {long_date(deadline)}"
    tests = {
        "At least the threshold": w.name(
            f"{key}/material", material, f"{claim.label}: material", "test"
        ),
        timely: w.given(
            f"{key}/timely", in_time, f"{claim.label}: {timely}", "test", ref.at("notified")
        ),
        **{label: given(field, label.lower(), "test") for field, label in _ATTESTATIONS.items()},
    }
    qualifies = w.name(
        f"{key}/qualifies", least(*tests.values()), f"{claim.label}: qualifies", "test"
    )
    eligible = w.name(f"{key}/eligible", cost * qualifies, f"{claim.label}: eligible amount")
    if failed := [label[0].lower() + label[1:] for label, test in tests.items() if not test.number]:
        w.warn("z-factor", f"{claim.label} is not shown to be {listed(failed)}.", ref)
    w.show(
        "incentive",
        f"Z-factor: {claim.label}",
        ("", "Value"),
        [
            row("Amount ($)", cost),
            row("Materiality threshold ($)", threshold),
            *(row(label, test) for label, test in tests.items()),
            row("Eligible amount ($)", eligible, style="total"),
        ],
        [f"The event was on {long_date(claim.occurred)}."],
        topic="z-factors",
    )
    for rider in () if qualifies.number else w.filing.riders:
        if rider.offer == f"z_factor/{claim.code}" or (
            claim.account and rider.account == claim.account
        ):
            message = f"{rider.label} recovers {claim.label}, which does not qualify as a Z-factor."
            w.error("not-eligible", message, w.filing.ref("riders", rider.code).at("source"))
    return eligible
