"""A rider that follows another: it carries a residual, or takes over from an interim order."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import TypeVar

from apps.ratemaking.dates import ONE_DAY, Month
from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import ZERO, rounded, total
from apps.ratemaking.ledgers.claims import is_interim_of
from apps.ratemaking.ledgers.effects import riders_of
from apps.ratemaking.ledgers.forecast import still_to_collect
from apps.ratemaking.ledgers.recovery import carriers, is_carried_whole, track_recovery
from apps.ratemaking.methods.protocol import Amount, Worksheet
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.problems import refusal
from apps.ratemaking.records.accounts import RecoveryEntry, RecoveryKind, order_of
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.workings import Workings

_Key = TypeVar("_Key")


def to_cents(parts: Mapping[_Key, Decimal], whole: Decimal) -> dict[_Key, Decimal]:
    """The largest part takes up the rounding, so that none of the whole is lost."""
    cents = {code: rounded(number, 2) for code, number in parts.items()}
    cents[max(cents, key=lambda code: abs(cents[code]))] += rounded(whole, 2) - sum(cents.values())
    return cents


def _settle(
    w: Workings,
    sheet: Worksheet,
    rider: Rider,
    name: str,
    kind: RecoveryKind,
    amounts: Mapping[str, Decimal],
) -> None:
    order, _, code = name.rpartition("/")
    month, by = Month.of(w.filing.effective), f"{w.filing.docket}/{rider.code}"
    sheet.settlements += (
        RecoveryEntry(
            order=order, rider=code, rate_class=each, month=month, kind=kind, amount=amount, by=by
        )
        for each, amount in amounts.items()
    )


def interim_carriers(data: AreaData, filing: Filing, rider: Rider) -> list[str]:
    """The interim riders that carry the residual which a final rider is for."""
    entries = (each for each in data.recovery_entries if each.name == rider.residual_of)
    return list(
        dict.fromkeys(
            each.by
            for each in entries
            if each.kind == "carried"
            and is_interim_of(data, filing, order_of(each.by))
            and order_of(each.by) in carriers(data, rider.residual_of)
        )
    )


def residual(w: Workings, sheet: Worksheet, rider: Rider) -> Amount:
    """Each class keeps its own residual, unless the rider says how to allocate their sum."""
    name, ref = rider.residual_of, w.filing.ref("riders", rider.code).at("residual_of")
    earlier = track_recovery(w, name)
    left = still_to_collect(w, earlier, name, ref)
    is_taken = not interim_carriers(w.data, w.filing, rider) and (
        not any(each.number for each in left.values())
        or any(is_carried_whole(w.data, each) for each in w.data.recoveries if each.name == name)
    )
    twin = next(each for each in w.filing.riders if each.residual_of == name)
    replaced = (
        each
        for a in w.data.accounts
        for n in sheet.replaced
        for each in riders_of(w.data, a.code, n)
    )
    if (
        rival := (is_taken and earlier.carried_by)
        or (twin is not rider and twin.label)
        or (name in {*sheet.replaced, *replaced} and "this filing")
    ):
        message = (
            f"{rider.label} takes the residual of {earlier.title}, which {rival} already took."
        )
        w.error("disposed-twice", message, ref)
    amount = Amount(total(left.values()), f"what {earlier.title} left uncollected")
    if not rider.allocate_by:
        if set(rider.classes) != set(left):
            message = (
                f"{earlier.title} was for {listed(map(w.class_name, left))}. Give {rider.label} "
                "the same classes, or say how to allocate the residual."
            )
            raise refusal(ref.at("classes"), message)
        amount = replace(amount, by_class=left)
    if rider.disposes:
        whole, refused = amount.value.number, dict.fromkeys(left, Decimal(0))
        if rider.disallowed and whole:
            shares = {code: each.number * rider.disallowed / whole for code, each in left.items()}
            refused = to_cents(shares, rider.disallowed)
            _settle(w, sheet, rider, name, "written_off", {c: -each for c, each in refused.items()})
        kind: RecoveryKind = "carried" if rider.is_collected(w.filing) else "moved"
        _settle(
            w, sheet, rider, name, kind, {c: refused[c] - each.number for c, each in left.items()}
        )
        sheet.carried.append(name)
    return amount


def take_over(w: Workings, sheet: Worksheet, rider: Rider, amount: Amount, name: str) -> Amount:
    """The interim rider's approval is undone, and what it has collected counts toward this one."""
    earlier, ref = track_recovery(w, name), w.filing.ref("riders", rider.code).at("source")
    starts = rider.starts or w.filing.implemented_on
    left = still_to_collect(w, earlier, name, ref, starts)
    if amount.by_class and not set(left) <= set(rider.classes):
        message = (
            f"{earlier.title} was for {listed(map(w.class_name, left))}. Give {rider.label} those "
            "classes too, or say how to allocate its amount."
        )
        raise refusal(ref.at("classes"), message)

    # What it took of the claim is its approved amount, and what it took over in its turn.
    took = {code: each.approved for code, each in earlier.by_class.items()}
    inherited = (e for e in w.data.recovery_entries if e.by == name and e.kind == "carried")
    for number, entry in enumerate(inherited, 1):
        code = entry.rate_class if entry.rate_class in took else next(iter(took))
        label = f"{earlier.title}: collected before it by {entry.name}"
        took[code] += w.given(
            f"recovery/{name}/inherited/{number}", entry.amount, label, "$", entry.ref.at("amount")
        )
    paid = {
        code: w.name(
            f"rider/{rider.code}/{code}/paid/{name}",
            took[code] - each,
            f"{rider.label}: {w.class_name(code)} has paid under {earlier.title}",
        )
        for code, each in left.items()
    }
    _settle(w, sheet, rider, name, "approved", {code: -each.number for code, each in took.items()})
    kind: RecoveryKind = "carried" if rider.is_collected(w.filing) else "moved"
    _settle(w, sheet, rider, name, kind, {code: each.number for code, each in paid.items()})
    _end(w, sheet, rider, name, starts)
    return replace(
        amount,
        origin=f"{amount.origin}, less what {earlier.title} has collected",
        paid={
            code: total([amount.paid.get(code), paid.get(code)]) for code in {**amount.paid, **paid}
        },
    )


def _end(w: Workings, sheet: Worksheet, rider: Rider, name: str, starts: date) -> None:
    """Take the interim rider off the bills, where this one's own row does not replace it."""
    order = w.data.order(order_of(name))
    for old in order.charges if order else ():
        first = order.start_of(old) if order else starts
        is_replaced = (
            rider.publish
            and old.code == rider.code
            and old.rate_class in rider.classes
            and starts >= first
        )
        if f"{old.order}/{old.code}" != name or is_replaced or (old.until and old.until < starts):
            continue
        price, begins = sheet.prices[old], max(first, w.filing.effective)
        charge = replace(
            old, order=w.filing.docket, origin="computed", start=begins, until=starts - ONE_DAY
        )
        if starts <= begins:  # it is never billed at all
            nil = w.name(
                f"rider/{rider.code}/{old.rate_class}/ends/{name}",
                ZERO,
                f"{old.label}: withdrawn",
                old.unit,
            )
            price, charge = replace(price, rate=nil), replace(charge, rate=Decimal(0), until=begins)
        sheet.rates.append(replace(price, charge=charge))
        w.computed_by[charge] = w.filing.ref("riders", rider.code)
