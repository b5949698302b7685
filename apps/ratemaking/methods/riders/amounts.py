"""What each rider has to recover, by its source."""

from collections.abc import Mapping, Sequence

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import Value, total
from apps.ratemaking.ledgers.recovery import track_recovery
from apps.ratemaking.ledgers.vintages import Vintages, roll_account, warn_of_later_entries
from apps.ratemaking.methods.protocol import Amount
from apps.ratemaking.methods.riders.inputs import SOURCE_NEEDS, Rider
from apps.ratemaking.problems import refusal
from apps.ratemaking.records.accounts import Disposal
from apps.ratemaking.result import VintageTaken
from apps.ratemaking.workings import Workings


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


def rider_amount(
    w: Workings, rider: Rider, accounts: Mapping[str, Vintages], offered: Mapping[str, Amount]
) -> Amount:
    ref = w.filing.ref("riders", rider.code)
    match rider.source:
        case "account":
            return _account_balance(w, rider, accounts[rider.account])
        case "foregone_revenue":
            return _foregone_revenue(w, rider)
        case "residual":
            return _residual(w, rider)
        case "amount":
            key, label = f"rider/{rider.code}/amount", f"{rider.label}: stated amount"
            stated = w.given(key, rider.amount or 0, label, "$", ref.at("amount"))
            return Amount(stated, "as stated")
    if amount := offered.get(f"{rider.source}/{rider.claim}" if rider.claim else rider.source):
        return amount
    raise refusal(ref.at("source"), f"{rider.label} needs {SOURCE_NEEDS[rider.source]}.")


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


def _foregone_revenue(w: Workings, rider: Rider) -> Amount:
    ref = w.filing.ref("riders", rider.code)
    months = _foregone_months(w, rider)
    by_class = {}
    for code in rider.classes:
        current, proposed = w.get(f"revenue/current/{code}"), w.get(f"revenue/proposed/{code}")
        if not (current and proposed):
            message = f"{w.class_name(code)} has no price cap rules, so it forgoes no revenue."
            raise refusal(ref.at("classes"), message)
        by_class[code] = w.name(
            f"rider/{rider.code}/{code}/amount",
            (proposed - current) * months / 12,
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
