"""Ignored rows and columns among the charges that a filing states.

An approved order's rows cannot be edited, so they are not reported.
"""

from collections.abc import Iterator

from apps.ratemaking.cases.ignored.calculation import Calculation, Check, Ignored
from apps.ratemaking.dates import long_date
from apps.ratemaking.problems import unknown
from apps.ratemaking.tariff.fold import tariff_on
from apps.ratemaking.tariff.prices import describe


def _never_in_force(done: Calculation) -> Iterator[Ignored]:
    """The row with the latest start wins, even against a later order's."""
    w, filing = done.w, done.w.filing
    if not filing.charges:
        return
    tariff = tariff_on(w.data.classes, done.proposal.orders, filing.effective)
    winners = {charge.identity: charge for charge in (*tariff.charges, *tariff.lapsed)}
    for charge in filing.charges:
        if charge.start and charge.start > filing.effective:
            continue
        winner = winners.get(charge.identity)
        if winner is None:
            message = (
                f"{describe(w, charge)} is not billed, since the class is closed. Only a delivery "
                "charge opens it again."
            )
            yield Ignored(charge.ref.at("rate_class"), message, moves_money=True)
        elif charge.start and winner.order != filing.docket:
            message = (
                f"{describe(w, charge)} starts on {long_date(charge.start)}, so the rate that "
                f"{winner.order} set from a later day stays in force. Leave its start empty."
            )
            yield Ignored(charge.ref.at("start"), message, moves_money=True)


def _within(done: Calculation) -> Iterator[Ignored]:
    w = done.w
    known = dict.fromkeys(charge.code for charge in w.data.charges)
    apart = {
        entry.charge
        for book in done.result.books
        for sheet in book.sheets
        for entry in sheet.entries
    }
    for charge in (each for each in w.filing.charges if each.within):
        ref = charge.ref.at("within")
        if name := next((each for each in charge.within if each not in known), ""):
            message = f"{describe(w, charge)} is within nothing. {unknown('charge', name, known)}"
            yield Ignored(ref, message)
        elif charge in apart:
            message = (
                f"{describe(w, charge)} prints on a line of its own. It can be within only a "
                "charge of its class that has a fixed rate, the same basis and the same customers."
            )
            yield Ignored(ref, message)


def _bands(done: Calculation) -> Iterator[Ignored]:
    for charge in (each for each in done.w.filing.charges if each.priced_as):
        for field in ("floor", "ceiling"):
            if getattr(charge, field) is not None:
                message = (
                    f"{describe(done.w, charge)} is priced as {charge.priced_as}, so its {field} "
                    "limits no bill. Keep one of them."
                )
                yield Ignored(charge.ref.at(field), message, moves_money=True)


CHECKS: tuple[Check, ...] = _never_in_force, _within, _bands
