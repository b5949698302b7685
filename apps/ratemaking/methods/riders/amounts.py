"""What each rider has to recover, by its source."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.ledgers.recovery import track_recovery
from apps.ratemaking.ledgers.vintages import Vintages, roll_account, warn_of_later_entries
from apps.ratemaking.methods.claims.z_factor import Claim
from apps.ratemaking.methods.price_cap.revenue import Revenue
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.problems import refusal
from apps.ratemaking.records.accounts import Disposal
from apps.ratemaking.result import VintageTaken
from apps.ratemaking.workings import Workings


@dataclass(frozen=True, slots=True)
class Sources:
    """What the rest of the filing has computed that a rider can take."""

    revenues: Mapping[str, Revenue]
    accounts: Mapping[str, Vintages]
    shared_tax: Value | None
    earnings_refund: Value | None
    claims: Mapping[str, Claim]
    capital: Value | None


@dataclass(frozen=True, slots=True)
class Amount:
    """Positive is a charge to customers. `by_class` is set when no allocation is needed."""

    value: Value
    origin: str
    by_class: Mapping[str, Value] = field(default_factory=dict)


def roll_rider_accounts(w: Workings) -> dict[str, Vintages]:
    ends: dict[str, Month] = {}
    for rider in w.filing.riders:
        if rider.source == "account" and (through := rider.interest_through):
            ends[rider.account] = max(through, ends.get(rider.account, through))
    return {code: roll_account(w, w.data.account(code), end) for code, end in ends.items()}


def vintages_taken(w: Workings, riders: Sequence[Rider]) -> list[VintageTaken]:
    """The vintages that approval disposes of."""
    taken: dict[tuple[str, int], tuple[str, Month]] = {}
    for rider in riders:
        if rider.source != "account" or not rider.interest_through:
            continue
        account, ref = w.data.account(rider.account), w.filing.ref("riders", rider.code)
        for year in rider.vintages:
            disposal, earlier = account.disposal_of(year), taken.get((account.code, year))
            rival = disposal.order if disposal else earlier and earlier[0]
            if rival:
                message = (
                    f"{rider.label} takes the {year} vintage of the {account.name}, which "
                    f"{rival} has already disposed of."
                )
                w.error("disposed-twice", message, ref.at("vintages"))
            elif rider.disposes:
                taken[account.code, year] = f"the rider {rider.code}", rider.interest_through
                through = rider.interest_through
                warn_of_later_entries(
                    w, account, Disposal(vintage=year, order=w.filing.docket, month=through)
                )
    return [
        VintageTaken(account=code, vintage=year, month=month)
        for (code, year), (_, month) in taken.items()
    ]


def rider_amount(w: Workings, rider: Rider, sources: Sources) -> Amount:
    ref = w.filing.ref("riders", rider.code)

    def needing(value: Value | None, what: str) -> Value:
        if value is None:
            raise refusal(ref.at("source"), f"{rider.label} needs {what}.")
        return value

    for claim in sources.claims.values():
        takes = claim.code == rider.claim or (claim.account and claim.account == rider.account)
        if takes and not claim.qualifies:
            message = f"{rider.label} recovers {claim.label}, which does not qualify as a Z-factor."
            w.error("not-eligible", message, ref.at("source"))

    match rider.source:
        case "account":
            return _account_balance(w, rider, sources.accounts[rider.account])
        case "foregone_revenue":
            return _foregone_revenue(w, rider, sources.revenues)
        case "residual":
            return _residual(w, rider)
        case "amount":
            key, label = f"rider/{rider.code}/amount", f"{rider.label}: stated amount"
            stated = w.given(key, rider.amount or 0, label, "$", ref.at("amount"))
            return Amount(stated, "as stated")
        case "shared_tax":
            shared = needing(sources.shared_tax, "the filing's shared tax settings")
            return Amount(shared, "customers' share of the change in tax")
        case "earnings_sharing":
            what = (
                "each year's net income and equity, and no sharing account. Where there is an "
                "account, a rider takes its balance instead"
            )
            return Amount(-needing(sources.earnings_refund, what), "customers' share of earnings")
        case "z_factor":
            claim = sources.claims[rider.claim]
            return Amount(claim.eligible, f"the Z-factor claim for {claim.label}")
        case "incremental_capital":
            capital = needing(sources.capital, "the filing's incremental capital settings")
            if not capital.number:
                message = f"{rider.label} recovers incremental capital, and none is eligible."
                w.error("not-eligible", message, ref.at("source"))
            return Amount(capital, "the recovery on eligible incremental capital")


def _residual(w: Workings, rider: Rider) -> Amount:
    """Each class keeps its own residual, unless the rider says how to allocate their sum."""
    ref = w.filing.ref("riders", rider.code).at("residual_of")
    earlier = track_recovery(w, rider.residual_of)
    twins = [each for each in w.filing.riders if each.residual_of == rider.residual_of]
    if rival := earlier.carried_by or (twins[0] is not rider and twins[0].label):
        message = (
            f"{rider.label} takes the residual of {earlier.title}, which {rival} already took."
        )
        w.error("disposed-twice", message, ref)
    if earlier.unbilled:
        message = (
            f"{earlier.title} has no billed quantities for {earlier.unbilled[0].name}, so its "
            "residual is not final."
        )
        w.warn("residual-early", message, ref)
    origin = f"what {earlier.title} left uncollected"
    if rider.allocate_by:
        return Amount(earlier.residual, origin)
    if set(rider.classes) != set(earlier.by_class):
        message = (
            f"{earlier.title} was for {listed(map(w.class_name, earlier.by_class))}. Give "
            f"{rider.label} the same classes, or say how to allocate the residual."
        )
        raise refusal(ref.at("classes"), message)
    by_class = {
        code: w.name(
            f"rider/{rider.code}/{code}/amount",
            value,
            f"{rider.label}: {w.class_name(code)}'s amount",
        )
        for code, value in earlier.by_class.items()
    }
    return Amount(total(by_class.values()), origin, by_class)


def _account_balance(w: Workings, rider: Rider, vintages: Vintages) -> Amount:
    account, through = w.data.account(rider.account), rider.interest_through
    assert through is not None
    balances = []
    for year in rider.vintages:
        months = [each for each in vintages.get(year, ()) if each.month <= through]
        if not months:
            raise refusal(
                w.filing.ref("riders", rider.code).at("vintages"),
                f"{rider.label} takes the {year} vintage of the {account.name}, which has no "
                f"entries by the end of {through.name}.",
            )
        balances.append(months[-1].balance)
    origin = (
        f"the {listed(map(str, rider.vintages))} balance of the {account.name}, "
        f"with interest to the end of {through.name}"
    )
    return Amount(total(balances) if account.positive == "debit" else -total(balances), origin)


def _foregone_revenue(w: Workings, rider: Rider, revenues: Mapping[str, Revenue]) -> Amount:
    ref = w.filing.ref("riders", rider.code)
    months = _foregone_months(w, rider)
    by_class = {}
    for code in rider.classes:
        if code not in revenues:
            message = f"{w.class_name(code)} has no price cap rules, so it forgoes no revenue."
            raise refusal(ref.at("classes"), message)
        by_class[code] = w.name(
            f"rider/{rider.code}/{code}/amount",
            (revenues[code].proposed - revenues[code].current) * months / 12,
            f"{rider.label}: {w.class_name(code)}'s amount",
        )
    origin = "each class's proposed less current revenue, for the months foregone"
    return Amount(total(by_class.values()), origin, by_class)


def _foregone_months(w: Workings, rider: Rider) -> Value:
    """As typed, or else the whole months by which implementation is late."""
    key, label = f"rider/{rider.code}/foregone_months", f"{rider.label}: months foregone"
    ref = w.filing.ref("riders", rider.code).at("foregone_months")
    if rider.foregone_months is not None:
        return w.given(key, rider.foregone_months, label, "months", ref)
    effective, implemented = w.filing.effective, w.filing.implemented_on
    if implemented <= effective or implemented.day != effective.day:
        message = (
            f"{rider.label} needs its months foregone: implementation is not a whole number of "
            "months after the effective date."
        )
        raise refusal(ref, message)
    months = (implemented.year - effective.year) * 12 + implemented.month - effective.month
    return w.given(key, months, label, "months", w.filing.ref().at("implemented"))
