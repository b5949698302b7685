"""Claims outside the price cap: Z-factors and incremental capital."""

from dataclasses import dataclass

from apps.ratemaking.dates import ONE_DAY, last_day_of_term, long_date
from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import Value, at_least, greatest, least, total
from apps.ratemaking.ledgers.continuity import principal_posted
from apps.ratemaking.methods.claims.inputs import IncrementalCapital, ZFactor
from apps.ratemaking.methods.earnings.method import EarningsReview
from apps.ratemaking.workings import Workings, row

NOTICE_MONTHS = 6
CAPITAL_RETURN_POINTS = 300

_ATTESTATIONS = {
    "causation": "Caused by the event",
    "prudence": "Prudently incurred",
    "outside_control": "Outside management's control",
}


@dataclass(frozen=True, slots=True)
class Claim:
    code: str
    label: str
    account: str
    qualifies: bool
    eligible: Value


def assess_claim(w: Workings, claim: ZFactor) -> Claim:
    """An event qualifies if it is material, was notified in time, and staff attest to it."""
    key, ref = f"z_factor/{claim.code}", w.filing.ref("z_factors", claim.code)

    def given(field: str, label: str, unit: str) -> Value:
        number = getattr(claim, field)
        return w.given(f"{key}/{field}", number, f"{claim.label}: {label}", unit, ref.at(field))

    if claim.account:
        account = w.data.account(claim.account)
        accrued = principal_posted(w, account)
        cost = accrued if account.positive == "debit" else -accrued
    else:
        cost = given("amount", "amount", "$")
    cost = w.name(f"{key}/amount", cost, f"{claim.label}: amount")
    threshold = given("threshold", "materiality threshold", "$")

    # An unforeseen saving is as material as a cost of the same size.
    material = at_least(greatest(cost, -cost), threshold)
    deadline = last_day_of_term(claim.occurred, NOTICE_MONTHS) + ONE_DAY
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
    )
    return Claim(claim.code, claim.label, claim.account, bool(qualifies.number), eligible)


def assess_capital(
    w: Workings, settings: IncrementalCapital, earnings: EarningsReview | None
) -> Value:
    """The budget above the threshold, up to the projects' cost. Returns a rider's amount."""
    ref = w.filing.ref("incremental_capital")

    def given(field: str, label: str, unit: str = "$") -> Value:
        return w.given(f"capital/{field}", getattr(settings, field), label, unit, ref.at(field))

    budget, threshold = (
        given("budget", "Capital budget"),
        given("threshold", "Materiality threshold"),
    )
    room = w.name("capital/room", greatest(budget - threshold, 0), "Budget above the threshold")
    projects = [
        w.given(f"capital/project/{number}", cost, name, "$", ref.at("projects"))
        for number, (name, cost) in enumerate(settings.projects.items(), 1)
    ]
    listed_cost = w.name("capital/projects", total(projects), "Listed projects")
    rows = [*map(w.line, (budget, threshold)), w.line(room, "subtotal")]
    rows += [*map(w.line, projects), w.line(listed_cost, "subtotal")]

    eligible = least(room, listed_cost)
    if earnings:
        label = f"Return at most {CAPITAL_RETURN_POINTS} basis points above approved"
        test = w.name(
            "capital/return_test", at_least(CAPITAL_RETURN_POINTS, earnings.points), label, "test"
        )
        rows.append(w.line(test))
        eligible *= test
    else:
        message = "Incremental capital depends on the return on equity. Add the filing's earnings."
        w.warn("return-untested", message, ref)
    eligible = w.name("capital/eligible", eligible, "Eligible amount")
    percent = given("recovery_percent", "Share that a rider recovers", "%")
    recovery = w.name("capital/recovery", eligible * percent / 100, "Amount for a rider")
    rows += [w.line(eligible, "total"), w.line(percent), w.line(recovery, "subtotal")]
    w.show("incentive", "Incremental capital ($)", ("", "Value"), rows)
    return recovery
