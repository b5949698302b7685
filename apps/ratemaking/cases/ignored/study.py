"""Ignored settings of a rate case, and ignored columns of its study."""

from collections.abc import Iterator

from apps.ratemaking.cases.ignored.calculation import Calculation, Check, Ignored


def _settings(done: Calculation) -> Iterator[Ignored]:
    w, ref = done.w, done.w.filing.ref("cost_of_service")
    if not (own := w.filing.cost_of_service):
        return
    for field, choice, what in (
        ("first_year", "full", "A full first year’s depreciation"),
        ("rate_base", "closing", "A rate base of closing balances"),
    ):
        if not w.data.assets and getattr(own, field) == choice:
            message = f"{what} applies to assets, and the study has none. Its lines count as typed."
            yield Ignored(ref.at(field), message)
    if own.working_capital and not w.get("cost/kind/expense"):
        message = "Working capital is a percentage of the expense lines, and the study has none."
        yield Ignored(ref.at("working_capital"), message, moves_money=True)
    if own.band and not w.get("cost/target"):
        message = "No class has a target, so there is no proposed ratio to test against the band."
        yield Ignored(ref.at("band"), message)
    for blend in own.blends:
        if not any(key.startswith(f"cost/share/{blend}/") for key in w.figures):
            yield Ignored(ref.inside("blends", blend), f"Nothing is shared by the blend {blend}.")


def _rules(done: Calculation) -> Iterator[Ignored]:
    w = done.w
    if not (own := w.filing.cost_of_service):
        return
    closed = *done.sheet.current.closed, *w.filing.closes
    moving = (rule for rule in own.rules if rule.rule not in ("hold", "pass_through"))
    for code in dict.fromkeys(rule.rate_class for rule in moving):
        if code not in closed and not w.get(f"cost/class/{code}/target"):
            message = (
                f"{w.class_name(code)} has no target, so its rules move no rate. Give it a ratio, "
                "or determinants on which its charges earn revenue."
            )
            ref = w.filing.ref("cost_of_service", "classes", code)
            yield Ignored(ref, message, moves_money=True)


def _memos(done: Calculation) -> Iterator[Ignored]:
    for line in done.w.data.costs:
        if line.kind == "memo" and not line.builds:
            message = f"The memo line {line.line} is in no total, and builds no factor."
            yield Ignored(line.ref.at("builds"), message)


def _assets(done: Calculation) -> Iterator[Ignored]:
    """A study may serve another test year too, so a difference may be meant."""
    filing, assets = done.w.filing, done.w.data.assets
    if not filing.cost_of_service:
        return
    year = filing.cost_of_service.year or filing.effective.year
    tested = {row.asset: row for row in assets if row.year == year}
    for row in (each for each in assets if each.asset in tested):
        for field in ("factor", "builds", "function", "account", "label"):
            given, used = getattr(row, field), getattr(tested[row.asset], field)
            if given and used and given != used:
                message = (
                    f"The asset {row.asset} has another “{field}” in {row.year} than in the test "
                    f"year, {year}. Only the test year’s is used."
                )
                yield Ignored(row.ref.at(field), message)


CHECKS: tuple[Check, ...] = _settings, _rules, _memos, _assets
