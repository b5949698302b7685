"""Every problem in an area's data: each record's own, and names that lead nowhere."""

from collections import Counter
from collections.abc import Iterable, Iterator

from apps.ratemaking.cases.case import Case
from apps.ratemaking.cases.filing_problems import (
    filing_problems,
    order_problems,
    season_problems,
    unfinished,
)
from apps.ratemaking.methods import methods_of
from apps.ratemaking.problems import Problem, Ref
from apps.ratemaking.records import rules
from apps.ratemaking.records.accounts import Billed, RecoveryEntry
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.records.quantities import seasonless_rows
from apps.ratemaking.records.study import study_problems


def area_problems(data: AreaData) -> Iterator[Problem]:
    names = Names(data)
    yield from located(data.area.ref, data.area.faults())
    for rate_class in data.classes:
        yield from located(rate_class.ref, rules.class_code(rate_class.code))
        yield from season_problems((*rate_class.ref.key, "seasons"), "area", rate_class.seasons)
        for key, value in rate_class.defaults.items():
            yield from located(rate_class.ref, rules.option("defaults", f"{key}={value}"))

    for order in data.orders:
        if filing := data.filing(order.docket):
            # An approved filing's own settings are checked with the filing.
            for charge in (each for each in order.charges if each not in filing.charges):
                yield from names.charge_problems(charge)
            continue
        yield from located(order.ref, rules.name("docket", order.docket))
        yield from located(order.ref, rules.dates(order, "effective", "decided", "implemented"))
        yield from order_problems(names, order, order.ref)

    yield from _account_problems(data, names)
    yield from _recovery_problems(data, names)
    yield from _quantity_problems(data, names)
    yield from _study_problems(data, names)
    for filing in data.filings:
        yield from filing_problems(filing, names)


def case_problems(case: Case) -> list[Problem]:
    """Everything that keeps a case from being calculated, as far as can be told without trying."""
    broken = list(area_problems(case.data))
    methods = [] if broken else methods_of(case.filing)
    lacking = dict.fromkeys(problem for each in methods for problem in each.lacking(case.data))
    return [*broken, *unfinished(case.filing, Names(case.data)), *lacking]


def _account_problems(data: AreaData, names: Names) -> Iterator[Problem]:
    for account in data.accounts:
        yield from located(account.ref, rules.code("code", account.code))
        for disposal in account.disposals:
            yield from located(account.ref, rules.year("disposed", disposal.vintage))
    for entry in data.ledger:
        yield from located(entry.ref, entry.faults())
        yield from names.check("account", entry.account, entry.ref.at("account"))
    for month in data.closed:
        yield from names.check("account", month.account, month.ref.at("account"))
    for variance in data.variances:
        yield from names.check("account", variance.account, variance.ref.at("account"))
    for rows in (data.purchases, data.throughput):
        yield from (problem for row in rows for problem in located(row.ref, row.faults()))


def _recovery_problems(data: AreaData, names: Names) -> Iterator[Problem]:
    for each in data.recoveries:
        yield from names.check("account", each.account, each.ref.at("account"))
        for _, message in each.faults_in(data.versions(each.order)):
            yield Problem(each.ref.at("rider"), message)
    for claim in data.claims:
        yield from located(claim.ref, claim.faults())
        yield from names.check("class", claim.rate_class, claim.ref.at("rate_class"))
        yield from names.check("account", claim.account, claim.ref.at("account"))
    approved = {each.ref.key for each in data.recoveries}
    rows: tuple[Billed | RecoveryEntry, ...] = (*data.billed, *data.recovery_entries)
    for row in rows:
        if row.ref.key[:3] not in approved:
            message = f"{row.name} has no approved amount for class {row.rate_class}."
            yield Problem(row.ref.at("rider"), message)


def _quantity_problems(data: AreaData, names: Names) -> Iterator[Problem]:
    for each in data.determinants:
        yield from located(each.ref, rules.name("set_name", each.set_name))
        yield from located(each.ref, each.faults())
        yield from names.class_and_season(each.rate_class, each.season, each.ref)
    for each, message in seasonless_rows(data.determinants):
        yield Problem(each.ref.at("season"), message)

    for month in data.profiles:
        yield from located(month.ref, rules.name("profile", month.profile))
        yield from located(month.ref, month.faults())
        yield from names.check("class", month.rate_class, month.ref.at("rate_class"))
    counts = Counter((month.profile, month.rate_class) for month in data.profiles)
    for (profile, rate_class), count in counts.items():
        if count < 12:
            rows = [m for m in data.profiles if (m.profile, m.rate_class) == (profile, rate_class)]
            yield _missing_months(profile, rows[0].ref, (row.month for row in rows))


def _study_problems(data: AreaData, names: Names) -> Iterator[Problem]:
    for rows in (data.costs, data.assets, data.factors):
        yield from (problem for row in rows for problem in located(row.ref, row.faults()))
    for each in data.factors:
        yield from names.check("class", each.rate_class, each.ref.at("rate_class"))
    yield from study_problems(data.costs, data.assets, data.factors)


def _missing_months(profile: str, ref: Ref, months: Iterable[int]) -> Problem:
    missing = ", ".join(map(str, sorted(set(range(1, 13)) - set(months))))
    return Problem(ref.at("month"), f"The profile {profile} has no volume for month {missing}.")
