"""Changing any one setting changes the result, draws a finding, or is refused.

The walk reads the records' own fields, so a new setting is tried without being listed. If it fails
here, give it an effect, or a check in `cases/ignored`.
"""

from collections import abc
from dataclasses import fields, is_dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from types import NoneType, UnionType
from typing import Literal, Union, get_args, get_origin, get_type_hints

import pytest

from apps.ratemaking.cases.application import parts_of
from apps.ratemaking.cases.case import case_of
from apps.ratemaking.compute import compute
from apps.ratemaking.dates import Month
from apps.ratemaking.methods import METHODS
from apps.ratemaking.problems import CaseError
from apps.ratemaking.records.filing import Filing
from apps.ratemaking.tariff.conflicts import history_problems
from tests.support.areas import fernhollow, northfield

# What these do is outside a calculation and the application's words.
ELSEWHERE = {
    "Filing.docket": "names the filing",
    "Charge.order": "says whose row it is",
    "Filing.title": "heads the documents",
    "Filing.status": "is its place in its life",
    "Filing.filed": "dates the documents",
    "Filing.decided": "dates its order",
    "Filing.reason": "is published with a revision",
    "Filing.scenario_of": "groups drafts on staff's pages",
    "Filing.carried": "is kept by the product, and cleared as staff confirm inputs",
    "Filing.publish_memos": "decides what the frozen case holds",
    "Filing.attachments": "are bound into the application",
}
# These have an effect only beside other inputs, and the tests of their own methods give them those.
TRIED_APART = {
    "Filing.as_of",
    "Filing.complete",
    "Filing.earnings",
    "Filing.gas_supply",
    "Filing.seasons",
    "Rider.waits",
}
INDEXES = "gdp_ipi_prior = 100\ngdp_ipi_latest = 102\nawe_prior = 100\nawe_latest = 104"
CLAIMS = """
[shared_tax]
taxable_income = 100000
share = 50
base = { federal = 15, provincial = [{ up_to = 50000, rate = 4 }, { rate = 10 }] }
current = { federal = 16, provincial = [{ rate = 11 }] }
[z_factors.flood]
label = "Flood"
amount = 90000
occurred = 2030-01-01
notified = 2030-07-01
causation = true
prudence = true
outside_control = true
[incremental_capital]
budget = 900000
threshold = 600000
projects = { main = 400000 }
"""


def fractional():
    return northfield().change("determinants.csv", "block_2,600000", "block_2,600400")


def typed_inflation():
    return fractional().add("charges.csv", "N-2,R,fee,,Fee,delivery,month,,,,2,,,$/month,,,")


def claims():
    draft = fractional().change("filing", "inflation = 2.5", INDEXES).add("filing", CLAIMS)
    draft.change("filing", 'determinants = "y2029"\nsubtotals', 'profile = "home"\nsubtotals')
    return draft.change("profiles.csv", "R,1,300", "R,1,300.4")


def rate_case():
    return fernhollow().change("determinants.csv", "block_1,7000000", "block_1,7000400")


def study_alone():
    settings = 'title = "T"\neffective = 2031-01-01\n[cost_of_service]\nstudy = "s"\nreturn = 5\n'
    draft = northfield().write("filing", settings)
    draft.write("costs.csv", "study,line,kind,amount,factor\ns,a,expense,9,f\ns,b,plant,9,f\n")
    return draft.write("factors.csv", "study,factor,class,weight\ns,f,R,1\ns,f,C,2\n")


def hints_of(record):
    return get_type_hints(type(record), localns={m.record.__name__: m.record for m in METHODS})


def another(hint, value):
    """A different value of a type, or None if the type is a record that is not there."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        return another(next(each for each in arguments if each is not NoneType), value)
    if origin is Literal:
        return next(each for each in reversed(arguments) if each != value)
    if origin is tuple:
        item = another(arguments[0], None)
        return None if item is None else (*(value or ()), item)
    if origin is abc.Mapping:
        item = another(arguments[1], None)
        return None if item is None else {**(value or {}), next(iter(value or ()), "R"): item}
    if hint is Month:
        return (value or Month(2031, 1)) + 1
    if is_dataclass(hint):
        return None
    return {
        bool: lambda: not value,
        int: lambda: (value or 0) + 1,
        Decimal: lambda: (value or 0) + Decimal(7),
        str: lambda: f"{value or ''}other",
        date: lambda: (value or date(2031, 1, 1)) + timedelta(40),
    }[hint]()


def variants(record):
    """Each field's name, and the record with that one field changed, however deep it lies."""
    hints = hints_of(record)
    for field in (each.name for each in fields(record)):
        name, value = f"{type(record).__name__}.{field}", getattr(record, field)
        if name in ELSEWHERE or name in TRIED_APART:
            continue
        if isinstance(value, tuple) and value and is_dataclass(value[0]):
            changes = [(inner, (each, *value[1:])) for inner, each in variants(value[0])]
        elif is_dataclass(value) and not isinstance(value, Month):
            changes = list(variants(value))
        else:
            changed = another(hints[field], value)
            changes = [] if changed is None else [(name, changed)]
        yield from ((inner, replace(record, **{field: each})) for inner, each in changes)


def changed_areas(data):
    [filing] = data.filings
    for name, each in variants(filing):
        yield name, replace(data, filings=(each,))
    for table in ("determinants", "costs", "assets", "factors"):
        for first in getattr(data, table)[:1]:
            for name, each in variants(first):
                yield name, replace(data, **{table: (each, *getattr(data, table)[1:])})


def outcome(data):
    """All that a reader sees. An input's own figure counts only where a schedule prints it."""
    if problems := list(history_problems(data)):
        return problems
    case = case_of(data, data.filings[0].docket)
    try:
        result = compute(case)
    except CaseError as error:
        return error.problems
    cells = (cell for each in result.schedules for row in each.rows for cell in row.cells)
    printed = [result.figures[cell.figure].number for cell in cells if cell.figure]
    return replace(result, figures={}), result.computed, printed, parts_of(case.data, result)


STARTS = typed_inflation, claims, rate_case, study_alone


@pytest.mark.parametrize("start", STARTS)
def test_no_setting_is_silently_ignored(start):
    data = start().case().data
    before = outcome(data)
    assert [name for name, each in changed_areas(data) if outcome(each) == before] == []


def test_the_walk_reaches_every_method_and_names_only_fields_that_exist():
    tried = {name for start in STARTS for name, _ in changed_areas(start().case().data)}
    methods = {m.record.__name__ for m in METHODS if f"Filing.{m.name}" not in TRIED_APART}
    assert methods <= {name.partition(".")[0] for name in tried}
    listed = {name for name in (*ELSEWHERE, *TRIED_APART) if name.startswith("Filing.")}
    assert listed <= {f"Filing.{each.name}" for each in fields(Filing)}
