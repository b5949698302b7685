"""An account laid out: its balance month by month, and the variances that gave rise to it."""

from apps.ratemaking.graph.display import listed
from apps.ratemaking.graph.figures import ZERO, Value, total
from apps.ratemaking.ledgers.continuity import Closing, is_forecast, who_owes
from apps.ratemaking.records.accounts import PARTS, Account
from apps.ratemaking.result import Row
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.workings import Workings

_MOVEMENTS = {"Entries": 1, "Carrying charge": 4, "Entries to interest": 5}  # and their columns


def show_continuity(
    w: Workings, account: Account, months: list[Closing], year: int = 0, ended_by: str = ""
) -> None:
    forecast = {each.month for each in months if each.percent and is_forecast(w, each.month)}
    first, last, rows = months[0], months[-1], []
    key, name = first.balance.key.rsplit("/", 2)[0], f"{account.name} {year or ''}".strip()
    # No interest has accrued by an account's first month, so any that it has was brought forward.
    if is_brought := bool(first.to_interest and not first.derived):
        balances = first.principal, first.interest, first.balance
        text = f"Opening, end of {first.month.short_name}"
    else:
        nothing = w.name(f"{key}/opening", ZERO, f"{name}: opening balance")
        text, balances = "Opening", (nothing, nothing, nothing)
    opening = row(text, "", balances[0], "", "", "", *balances[1:])

    is_cleared = bool(last.taken) and last.left.are_nil
    for each in months:
        if not (is_brought and each is first):
            rows.append(
                row(
                    each.month.name + (" *" if each.month in forecast else ""),
                    *(each.entries, each.principal, each.percent, each.carrying_charge),
                    *(each.interest_entries, each.interest, each.balance),
                )
            )
        if each.taken and not (each is last and is_cleared):
            rows.append(_taken_row(w, each))

    def moved(heading: str) -> Value | str:
        values = [w.get(each.cells[_MOVEMENTS[heading]].figure) for each in rows]
        part = f"{key}/total/{heading.lower().replace(' ', '_')}"
        return w.name(part, total(values), f"{name}: all {heading.lower()}") if any(values) else ""

    principal, interest, owed = (
        (last.principal, last.interest, last.balance) if is_cleared else last.left
    )
    entries, charges, to_interest = map(moved, _MOVEMENTS)
    closing = entries, principal, "", charges, to_interest, interest, owed
    notes = []
    if is_cleared or ended_by:
        taker = ended_by or _takers(last) or "A write-off"
        notes.append(f"{taker} disposed of this balance, so the schedule ends there.")
    if forecast:
        notes.append("* Interest is a forecast, at the last prescribed rate.")
    w.show(
        "accounts",
        f"{account.name}, {year} vintage ($)" if year else f"{account.name} ($)",
        (
            *("Month", "Entries", "Principal", "Interest rate", "Carrying charge"),
            *("Entries to interest", "Interest", "Balance"),
        ),
        [opening, *rows, row("Total and closing", *closing, style="total", of=rows)],
        notes,
        remarks=[who_owes(account, last.month, owed.number)],
        optional=["Entries to interest", "Interest rate"],
        summed=_MOVEMENTS,
        across=[Across("Balance", ["Principal", "Interest"])],
    )


def show_variances(w: Workings, account: Account, year: int) -> None:
    """Those of a vintage that has been rolled."""
    months = [
        v.month for v in w.data.variances if (v.account, v.month.year) == (account.code, year)
    ]
    volume = f"Volume ({w.gas.sign})"
    keys = {
        "Cost ($)": "input/variance/{}/cost",
        volume: "input/variance/{}/volume",
        f"Reference price ($/{w.gas.one})": "input/variance/{}/reference_price",
        "Collected in rates ($)": "variance/{}/collected",
        "Variance ($)": "variance/{}",
    }
    months = [month for month in months if w.get(f"variance/{account.code}/{month}")]
    if not months:
        return
    columns = {
        h: [w.get(key.format(f"{account.code}/{m}")) for m in months] for h, key in keys.items()
    }
    totals = {
        heading: w.name(
            f"variance/{account.code}/{year}/total/{part}",
            total(columns[heading]),
            f"{account.name} {year}: total {part}",
            w.gas.unit if heading == volume else "$",
        )
        for heading, part in zip(keys, ("cost", "volume", "", "collected", "variance"), strict=True)
        if part
    }
    rows = [row(m.name, *cells) for m, *cells in zip(months, *columns.values(), strict=True)]
    cost, collected = ["Cost ($)"], ["Collected in rates ($)"]
    w.show(
        "accounts",
        f"{account.name}: how the {year} variance arose",
        ("Month", *columns),
        [
            *rows,
            row("Total", *(totals.get(heading, "") for heading in keys), style="total", of=rows),
        ],
        ["Each month's variance is rounded to the cent."],
        topic=f"account-{account.code}",
        summed=totals,
        across=[
            Across("Variance ($)", *((cost, collected) if account.sign > 0 else (collected, cost)))
        ],
    )


def _takers(closing: Closing) -> str:
    return listed(dict.fromkeys(entry.order for entry, _ in closing.taken if entry.order))


def _taken_row(w: Workings, closing: Closing) -> Row:
    left = closing.left
    principal, interest = (
        w.name(
            f"{getattr(left, part).key}/taken",
            total(value for entry, value in closing.taken if entry.part == part),
            f"{w.figures[closing.balance.key].label}, {part} taken",
        )
        for part in PARTS
    )
    text = f"After {_takers(closing) or 'a write-off'}"
    return row(
        text,
        principal,
        left.principal,
        None,
        None,
        interest,
        left.interest,
        left.balance,
    )
