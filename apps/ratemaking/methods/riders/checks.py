"""Checks of a filing's riders together, against what earlier orders approved."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from apps.ratemaking.graph.display import dollars, listed
from apps.ratemaking.graph.figures import total
from apps.ratemaking.ledgers.claims import approved_twice, is_interim_of
from apps.ratemaking.ledgers.forecast import still_to_collect
from apps.ratemaking.ledgers.outstanding import who_is_owed
from apps.ratemaking.ledgers.recovery import track_recovery
from apps.ratemaking.methods.riders.claims import Match
from apps.ratemaking.workings import Workings


def check_claims(w: Workings, matches: Mapping[str, Match], taken_over: Sequence[str]) -> None:
    """Staff are asked wherever it is in doubt whether an amount has been approved before."""
    data, filing = w.data, w.filing
    matched = {claim.name for each in matches.values() for claim in each.earlier}
    known = {each.name for each in data.claims} | {each.name for each in data.recoveries}
    spare = [
        each
        for each in data.claims
        if each.source in ("amount", "z_factor", "")
        and each.name not in {*matched, *taken_over}
        and is_interim_of(data, filing, each.order)
    ]
    unrecorded = {
        charge.code: f"{charge.order}/{charge.code}"
        for order in data.orders
        if is_interim_of(data, filing, order.docket)
        for charge in order.charges
        if charge.group == "rider"
        and charge.rate
        and charge.until
        and charge.origin == "stated"
        and f"{charge.order}/{charge.code}" not in known
    }
    for rider in (each for each in filing.riders if each.code in matches and each.disposes):
        match, ref = matches[rider.code], filing.ref("riders", rider.code).at("claim")
        is_stated, earlier = rider.source == "amount", match.earlier
        if is_stated and "/" in rider.claim and not earlier:
            message = f"{rider.label} is for {rider.claim}, which is no approved stated amount."
            w.error("approved-before", message, ref)
        elif match.is_guess:
            message = (
                f"{rider.label} is taken to be the final amount of {earlier[0].label} "
                f"({earlier[0].name}). If it is another, "
            ) + ("give it a claim of its own." if is_stated else "list the interim event too.")
            w.warn("approved-before", message, ref)
        elif rider.code in unrecorded:
            message = (
                f"{rider.label} takes the place of {unrecorded[rider.code]}, which has no rider "
                "recoveries on record. Enter them and what was billed."
            )
            w.error("disposed-twice", message, ref.at("code"))
        elif (
            is_stated and not (earlier or rider.claim) and any(c.source == "amount" for c in spare)
        ):
            message = (
                f"{rider.label} may be the final amount of one of the interim riders "
                f"({_names(c.name for c in spare)}). Give that one as its claim, or else a name of "
                "its own."
            )
            w.error("approved-before", message, ref)
        elif not earlier and (
            others := [
                *(c.name for c in spare if c.source in ("", rider.source)),
                *unrecorded.values(),
            ]
        ):
            message = (
                f"{rider.label} is billed on top of the interim {_names(others)}. If it is "
                "for the same amount, give it that rider’s code."
            )
            w.warn("approved-before", message, ref.at("code"))


def _names(names: Iterable[str]) -> str:
    return listed(dict.fromkeys(names))


def check_balances(w: Workings) -> None:
    """A rider must not take from an account an amount that has been approved elsewhere too."""
    for twice in approved_twice(w.data):
        places = {(each.order, each.account) for each in twice.rows}
        posted = {(e.account, e.arose) for e in w.data.ledger if (e.order, e.account) in places}
        for rider in w.filing.riders:
            is_in_it = any((rider.account, year) in posted for year in rider.vintages)
            if is_in_it and abs(rider.disallowed or Decimal(0)) < abs(twice.excess):
                message = (
                    f"{rider.label} would take an amount twice. {twice} Reverse that entry in the "
                    f"ledger, or enter {dollars(twice.excess)} as disallowed."
                )
                w.error(
                    "recovered-twice", message, w.filing.ref("riders", rider.code).at("vintages")
                )


def check_rescinded(w: Workings) -> None:
    """A claim is whole again once its order is rescinded, so what was collected is owed back."""
    taken = {rider.residual_of for rider in w.filing.riders if rider.disposes}
    rescinded = (r for r in w.data.recoveries if not (w.data.order(r.order) or r.carried_by))
    for name in dict.fromkeys(each.name for each in rescinded if each.name not in taken):
        scratch = Workings(w.data)
        tracked = track_recovery(scratch, name)
        if left := total(still_to_collect(scratch, tracked, name, w.filing.ref()).values()).number:
            message = (
                f"{tracked.title} was rescinded after it had been billed, which leaves "
                f"{who_is_owed(left)}. No rider here allows for that. Add one for its residual."
            )
            w.warn("left-open", message, w.filing.ref("riders"))
