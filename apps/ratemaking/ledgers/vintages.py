"""Deferral and variance accounts, by vintage."""

from collections.abc import Mapping

from apps.ratemaking.dates import Month
from apps.ratemaking.graph.figures import Value
from apps.ratemaking.ledgers.continuity import Closing, Continuity, is_forecast, who_owes
from apps.ratemaking.records.accounts import Account, Disposal, LedgerEntry, Variance
from apps.ratemaking.workings import Workings, row

Vintages = Mapping[int, list[Closing]]


def roll_account(w: Workings, account: Account, through: Month) -> Vintages:
    """Each vintage's months, from its first entry to `through` or to its disposal."""
    ledger = [entry for entry in w.data.ledger if entry.account == account.code]
    variances = [each for each in w.data.variances if each.account == account.code]
    rolled = {}
    for year in sorted({e.arose for e in ledger} | {v.month.year for v in variances}):
        months = _roll_vintage(
            w,
            account,
            year,
            [entry for entry in ledger if entry.arose == year],
            {each.month: each for each in variances if each.month.year == year},
            through,
        )
        if months:
            rolled[year] = months
            show_continuity(w, account, months, year)
    return rolled


def _roll_vintage(
    w: Workings,
    account: Account,
    year: int,
    ledger: list[LedgerEntry],
    variances: Mapping[Month, Variance],
    through: Month,
) -> list[Closing]:
    name = f"{account.name} {year}"
    activity: list[LedgerEntry | Variance] = [*ledger, *variances.values()]
    if disposal := account.disposal_of(year):
        through = min(through, disposal.month)
        warn_of_later_entries(w, account, disposal)

    continuity = Continuity(w, account, f"account/{account.code}/{year}", name, ledger)
    for month in min(each.month for each in activity).through(through):
        variance = variances.get(month)
        continuity.close(month, [_variance(w, account, variance)] if variance else [])
    return continuity.months


def warn_of_later_entries(w: Workings, account: Account, disposal: Disposal) -> None:
    year = disposal.vintage
    activity: list[LedgerEntry | Variance] = [e for e in w.data.ledger if e.arose == year]
    activity += [each for each in w.data.variances if each.month.year == year]
    for late in activity:
        if late.account == account.code and late.month > disposal.month:
            message = (
                f"{account.name} {year} has an entry in {late.month.name}, but {disposal.order} "
                f"takes its balance as of {disposal.month.name}. The entry would never be "
                "recovered; move it to a later vintage."
            )
            w.warn("after-disposal", message, late.ref.at("month"))


def _variance(w: Workings, account: Account, variance: Variance) -> Value:
    """Cost less what rates collected, with the sign of what customers owe in this account."""
    key, name = f"{account.code}/{variance.month}", f"{account.name}, {variance.month.name}"
    given = w.inputs(variance, variance.ref, f"variance/{key}/", f"{name}: ")
    cost, volume = given("cost", "cost"), given("volume", "volume", "m3")
    price = given("reference_price", "reference price", "$/m3")
    owed = cost - volume * price if account.positive == "debit" else volume * price - cost
    return w.name(f"variance/{key}", owed.round(2), f"{name}: variance")


def show_continuity(w: Workings, account: Account, months: list[Closing], year: int = 0) -> None:
    forecast = {each.month for each in months if each.percent and is_forecast(w, each.month)}
    notes = [who_owes(account, months[-1].month, months[-1].balance.number)]
    if (disposal := account.disposal_of(year)) and disposal.month == months[-1].month:
        notes.append(f"{disposal.order} disposed of this balance, so the schedule ends there.")
    if forecast:
        notes.append("* Interest is a forecast, at the last prescribed rate.")
    w.show(
        "accounts",
        f"{account.name}, {year} vintage ($)" if year else f"{account.name} ($)",
        (
            *("Month", "Entries", "Principal", "Interest rate", "Carrying charge"),
            *("Entries to interest", "Interest", "Balance"),
        ),
        [
            row(
                each.month.name + (" *" if each.month in forecast else ""),
                *(each.entries, each.principal, each.percent, each.carrying_charge),
                *(each.interest_entries, each.interest, each.balance),
                style="total" if each is months[-1] else "",
            )
            for each in months
        ],
        notes,
        optional=["Entries to interest", "Interest rate"],
    )
