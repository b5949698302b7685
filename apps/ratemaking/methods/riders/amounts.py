"""What each rider has to recover, by its source."""

from collections.abc import Mapping

from apps.ratemaking.graph.display import dollars
from apps.ratemaking.methods.protocol import Amount, Worksheet
from apps.ratemaking.methods.riders.accounts import RiderAccount
from apps.ratemaking.methods.riders.earlier import residual
from apps.ratemaking.methods.riders.inputs import SOURCE_NEEDS, Rider
from apps.ratemaking.methods.riders.true_up import foregone_revenue
from apps.ratemaking.problems import refusal
from apps.ratemaking.workings import Workings


def rider_amount(
    w: Workings, rider: Rider, sheet: Worksheet, accounts: Mapping[str, RiderAccount]
) -> Amount:
    ref = w.filing.ref("riders", rider.code)
    given = w.inputs(rider, ref, f"rider/{rider.code}/", f"{rider.label}: ")
    match rider.source:
        case "account":
            return accounts[rider.account].amount(rider)
        case "foregone_revenue":
            amount = foregone_revenue(w, sheet, rider)
        case "residual":
            amount = residual(w, sheet, rider)
        case "amount":
            amount = Amount(given("amount", "stated amount"), "as stated")
        case source if offered := sheet.offered.get(
            f"{source}/{rider.claim}" if rider.claim else source
        ):
            amount = offered
        case source:
            raise refusal(ref.at("source"), f"{rider.label} needs {SOURCE_NEEDS[source]}.")
    if not rider.disallowed:
        return amount
    whole, refused = amount.value, given("disallowed", "amount disallowed")
    if not whole.number or (
        whole.number * refused.number > 0 and abs(refused.number) > abs(whole.number)
    ):
        message = (
            f"{rider.label} is for {dollars(whole.number)}, so {dollars(refused.number)} cannot "
            "be disallowed."
        )
        raise refusal(ref.at("disallowed"), message)
    by_class = {code: each - each * refused / whole for code, each in amount.by_class.items()}
    return Amount(
        whole - refused, f"{amount.origin}, less {dollars(refused.number)} disallowed", by_class
    )
