"""Each asset's cost and depreciation year by year, and its three lines in the test year."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from apps.ratemaking.graph.display import dollars
from apps.ratemaking.graph.figures import Value, greatest, least, total
from apps.ratemaking.methods.cost_of_service.inputs import CostOfService
from apps.ratemaking.methods.cost_of_service.lines import Line, titled
from apps.ratemaking.problems import refusal
from apps.ratemaking.records.study import AssetYear, CostKind, naturally
from apps.ratemaking.schedules import Across, row
from apps.ratemaking.workings import Workings

_COST = {
    "opening_cost": "Opening cost",
    "additions": "Additions",
    "disposals": "Disposals",
    "cost": "Closing cost",
}
_RESERVE = {
    "opening_reserve": "Opening",
    "depreciation": "Depreciation",
    "disposals": "Disposals",
    "reserve": "Closing",
    "net": "Net book value",
}


@dataclass(frozen=True, slots=True)
class _Year:
    label: str
    record: AssetYear
    percent: Value
    opening_cost: Value
    additions: Value
    disposals: Value
    cost: Value
    opening_reserve: Value
    depreciation: Value
    reserve: Value
    net: Value


def asset_lines(w: Workings, settings: CostOfService, test_year: int) -> list[Line]:
    assets: dict[str, list[AssetYear]] = {}
    for each in sorted(w.data.assets, key=lambda row: (naturally(row.asset), row.year)):
        assets.setdefault(each.asset, []).append(each)
    lines: list[Line] = []
    by_year: dict[int, list[_Year]] = {}
    accounts = {code: _latest(rows, test_year, "account") for code, rows in assets.items()}
    for code, rows in sorted(assets.items(), key=lambda each: naturally(accounts[each[0]])):
        if rows[-1].year < test_year:
            message = (
                f"The asset {code} ends in {rows[-1].year}. It needs a row for each year up to "
                f"the test year, {test_year}."
            )
            raise refusal(rows[-1].ref.at("year"), message)
        if rows[0].year > test_year:
            _check_later(w, rows[0], test_year)
        year = None
        for each in rows:
            year = _roll(w, settings, _latest(rows, test_year, "label") or titled(code), each, year)
            by_year.setdefault(each.year, []).append(year)
            lines += _lines(w, settings, year, rows) if each.year == test_year else ()
    for number in sorted(by_year):
        _show(w, number, by_year[number], detail=number != test_year)
    return lines


def _check_later(w: Workings, first: AssetYear, test_year: int) -> None:
    """The next year's opening cost is the test year's closing one, so rate base must lack it."""
    message = (
        f"The asset {first.asset} starts after the test year, {test_year}, so it is in no cost."
    )
    ref = first.ref.at("year")
    if first.cost and first.year == test_year + 1:
        message += (
            f" Yet it opens {first.year} at {dollars(first.cost)}. Give it a row for {test_year}, "
            "or enter that cost as an addition."
        )
        w.error("later-asset", message, ref)
    else:
        (w.warn if first.cost else w.note)("later-asset", message, ref)


def _latest(rows: Sequence[AssetYear], year: int, field: str) -> Any:
    """What describes an asset need be typed only once."""
    nearest = sorted(rows, key=lambda each: (each.year > year, abs(each.year - year)))
    return next(filter(None, (getattr(each, field) for each in nearest)), getattr(rows[0], field))


def _roll(
    w: Workings, settings: CostOfService, label: str, record: AssetYear, last: _Year | None
) -> _Year:
    key, name = f"cost/asset/{record.asset}/{record.year}", f"{label}, {record.year}"

    def given(field: str, what: str, unit: str = "$") -> Value:
        number = getattr(record, field) or Decimal(0)
        return w.given(f"{key}/{field}", number, f"{name}: {what}", unit, record.ref.at(field))

    if last:
        opening, provided = last.cost, last.reserve
        _check_opening(record, last)
    else:
        opening, provided = given("cost", "opening cost"), given("reserve", "opening reserve")
    added, disposed = given("additions", "additions"), given("disposals", "disposals")
    percent = given("percent", "depreciation rate", "%")
    cost = w.name(f"{key}/cost", opening + added - disposed, f"{name}: closing cost")
    if cost.number * (opening.number or added.number or disposed.number) < 0:
        message = (
            f"{name} takes away more than the asset cost, which leaves {dollars(cost.number)}."
        )
        raise refusal(record.ref.at("disposals" if disposed.number else "additions"), message)
    base = cost if settings.first_year == "full" else opening + (added - disposed) / 2
    left = w.name(f"{key}/left", cost - (provided - disposed), f"{name}: cost left to depreciate")
    # No more than is left, whichever its sign.
    charge = greatest(least(base * percent / 100, greatest(left, 0)), least(left, 0))
    if left.number * (opening.number or added.number) < 0:
        message = f"{name} opens with more depreciation than cost, so it takes no more."
        w.warn("over-depreciated", message, record.ref.at("reserve"))
    charge = w.name(f"{key}/depreciation", charge, f"{name}: depreciation")
    reserve = w.name(f"{key}/reserve", provided + charge - disposed, f"{name}: closing reserve")
    net = w.name(f"{key}/net", cost - reserve, f"{name}: net book value")
    return _Year(
        label, record, percent, opening, added, disposed, cost, provided, charge, reserve, net
    )


def _check_opening(record: AssetYear, last: _Year) -> None:
    """A later year may repeat its opening balances, to the dollar."""
    for field in ("cost", "reserve"):
        typed, rolled = getattr(record, field), getattr(last, field).number
        if typed and abs(typed - rolled) > 1:
            message = (
                f"{last.label} closes {last.record.year} with a {field} of {dollars(rolled)}, not "
                f"{dollars(typed)}. Only an asset’s first year needs its opening balances."
            )
            raise refusal(record.ref.at(field), message)


def _lines(
    w: Workings, settings: CostOfService, year: _Year, rows: Sequence[AssetYear]
) -> Iterator[Line]:
    record, is_average = year.record, settings.rate_base == "average"
    account, builds, function = (
        _latest(rows, record.year, each) for each in ("account", "builds", "function")
    )
    parts: dict[CostKind, tuple[str, Value]] = {
        "plant": ("gross plant", (year.opening_cost + year.cost) / 2 if is_average else year.cost),
        "reserve": (
            "accumulated depreciation",
            -((year.opening_reserve + year.reserve) / 2 if is_average else year.reserve),
        ),
        "depreciation": ("depreciation", year.depreciation),
    }
    for kind, (what, value) in parts.items():
        code = f"{record.asset}.{kind}"
        amount = w.name(f"cost/line/{code}", value, f"{year.label}: {what}")
        own = tuple(dict.fromkeys(builds)) if kind == "plant" else ()
        yield Line(
            code, kind, account, year.label, amount, record.factor, own, function, record.ref
        )


def _show(w: Workings, number: int, years: Sequence[_Year], *, detail: bool) -> None:
    def sums(fields: dict[str, str], of: str) -> list[Value]:
        return [
            w.name(
                f"cost/assets/{number}/{field}",
                total(getattr(each, field) for each in years),
                f"All assets, {number}: {of}{label.lower()}",
            )
            for field, label in fields.items()
        ]

    rows = [row(each.label, *(getattr(each, field) for field in _COST)) for each in years]
    w.show(
        "rate_base",
        f"Cost of assets, {number} ($)",
        ("Asset", *_COST.values()),
        [*rows, row("Total", *sums(_COST, ""), style="total", of=rows)],
        detail=detail,
        topic="assets" * (not detail),
        summed=_COST.values(),
        across=[Across("Closing cost", ["Opening cost", "Additions"], ["Disposals"])],
    )
    rows = [
        row(each.label, each.percent, *(getattr(each, field) for field in _RESERVE))
        for each in years
    ]
    w.show(
        "rate_base",
        f"Accumulated depreciation, {number} ($)",
        ("Asset", "Rate", *_RESERVE.values()),
        [*rows, row("Total", "", *sums(_RESERVE, "reserve, "), style="total", of=rows)],
        detail=detail,
        topic="assets" * (not detail),
        summed=_RESERVE.values(),
        across=[Across("Closing", ["Opening", "Depreciation"], ["Disposals"])],
    )
