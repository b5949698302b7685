"""`rebill` against `bill`, on seeded tariffs and usage."""

import calendar
import random
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction

import pytest

from apps.ratemaking.billing.bill import exact_lines, make_bill
from apps.ratemaking.billing.exact import month_count
from apps.ratemaking.billing.request import BillError, BillRequest
from apps.ratemaking.cases.rebilling import RateChange
from apps.ratemaking.records.service_area import Area
from apps.ratemaking.records.tariff import Charge, RateClass, Season
from apps.ratemaking.tariff.fold import Tariff
from apps.tables.errors import ReadError
from tests.support.areas import D
from tests.support.usage import northfield_rates, rebill, said

CLASSES = [RateClass(code=code, name=code) for code in ("A", "B", "C")]
AREA = Area(code="a", name="A", utility="A", energy_content=D("38.95"))
IN_M3 = {
    "m3": 1,
    "ccf": Fraction("2.8316846592"),
    "mcf": Fraction("28.316846592"),
    "therms": Fraction("105.4804") / Fraction("38.95"),
    "GJ": 1000 / Fraction("38.95"),
}


def some_rate(rng, *, credit=False):
    unit, most, places = rng.choice(
        [
            ("c/m3", 30, 4),
            ("c/m3", 30, 1),
            ("$/m3", 1, 6),
            ("$/mcf", 3, 2),
            ("$/GJ", 9, 3),
            ("c/therm", 90, 3),
        ]
    )
    rate = D(rng.randint(1, most * 10**places)).scaleb(-places)
    return {"unit": unit, "rate": -rate if credit else rate}


def some_tariff(rng, shapes):
    """With `shapes`, charges also go by the day, by demand, and by the bill's other lines."""
    charges, seasons = [], {}
    for code in "ABC":
        turn, back = (
            date(2001, 4, 1) + timedelta(rng.choice([0, 14, 20])),
            date(2001, 10, rng.choice([9, 31])),
        )
        seasons[code] = rng.choice(
            [
                (),
                (
                    Season(code="warm", start=f"{turn:%m-%d}", end=f"{back:%m-%d}"),
                    Season(
                        code="cold",
                        start=f"{back + timedelta(1):%m-%d}",
                        end=f"{turn - timedelta(1):%m-%d}",
                    ),
                ),
            ]
        )

        def add(name, group, basis, code=code, **fields):
            charges.append(
                Charge(
                    order="O",
                    rate_class=code,
                    code=name,
                    label=name,
                    group=group,
                    basis=basis,
                    **fields,
                )
            )

        add("fixed", "delivery", "month", unit="$/month", rate=D(rng.randint(1, 9999)) / 100)
        add("refund", "rider", "month", unit="$/month", rate=D("-0.125"))
        for season in [each.code for each in seasons[code]] or [""]:
            limits = sorted(rng.sample([D(30), D("85.5"), D(100), D(1000)], rng.randint(0, 3)))
            per = rng.choice(["", "day"]) if shapes else ""
            if shapes and rng.random() < 0.6:
                rate = D(rng.randint(1, 90_000)).scaleb(-4)
                add(
                    "city",
                    "rider",
                    "percent",
                    season=season,
                    unit="%",
                    rate=rate,
                    of=("rider", "delivery", "low"),
                )
            if code == "C" and shapes:
                add(
                    "firm_1",
                    "delivery",
                    "firm_volume",
                    season=season,
                    block=1,
                    up_to=D(30),
                    up_to_days=D("1.5"),
                    **some_rate(rng),
                )
                add("firm_2", "delivery", "firm_volume", season=season, block=2, **some_rate(rng))
            elif code == "C":
                add("firm", "delivery", "firm_volume", season=season, **some_rate(rng))
            is_closed = code == "A" and season == "cold" and rng.random() < 0.3  # but to overrun
            for block, limit in enumerate([] if code == "C" or is_closed else [*limits, None], 1):
                add(
                    f"delivery_{block}",
                    "delivery",
                    "volume",
                    season=season,
                    block=block,
                    up_to=limit,
                    per=per,
                    **some_rate(rng),
                )
        if code == "B":
            add("storage", "upstream", "volume", unit="c/m3", priced_as="A/delivery")
        if shapes:
            add("daily", "delivery", "day", unit="$/day", rate=D(rng.randint(1, 9999)).scaleb(-4))
            add(
                "least",
                "delivery",
                "minimum",
                unit="$/month",
                rate=D(rng.randint(130, 300)),
                of=rng.choice([(), ("delivery",)]),
            )
            add("low", "rider", "percent", unit="%", rate=D(-25), when="supply=system")
        if code == "C":
            ladder = [(1, D(400)), (2, None)] if shapes else [(None, None)]
            for block, limit in ladder:
                add(
                    f"demand_{block}",
                    "delivery",
                    "demand",
                    block=block,
                    up_to=limit,
                    **some_rate(rng),
                )
            add("interruptible", "delivery", "interruptible_volume", **some_rate(rng))
        if code != "B":
            add("overrun", "delivery", "overrun_authorized", **some_rate(rng))
        add("credit", "rider", "volume", **some_rate(rng, credit=True))
        add("half", "rider", "volume", unit="c/m3", rate=D(rng.choice(["0.5", "-0.5"])))
        add("gas", "supply", "volume", when="supply=system", **some_rate(rng))
    return Tariff(date(2030, 1, 1), tuple(charges), (), seasons, {})


def some_request(rng, unit, places):
    start = date(2028, 1, 1) + timedelta(rng.randrange(400))
    end = start + timedelta(rng.choice([0, 9, 23, 24, 29, 34, 35, 61, 72]))
    if rng.random() < 0.3:
        start, end = (
            start.replace(day=1),
            start.replace(day=calendar.monthrange(start.year, start.month)[1]),
        )
    edge = rng.choice([30, Fraction("85.5"), 100, 1000]) * month_count((end - start).days + 1)
    near_edge = int(edge / IN_M3[unit] * 10**places) + rng.randint(-1, 1)
    odd = (rng.randrange(500) * 2 + 1) * 10**places  # half a cent at 0.5 c/m³
    steps = rng.choice([0, near_edge, near_edge, odd, odd, rng.randrange(10 ** (places + 5))])
    written, code = D(steps * rng.choice([1, 1, 1, -1])).scaleb(-places), rng.choice("AABBC")
    given = {
        "demand": D(rng.choice([0, 4000, rng.randint(1, 9000), rng.randint(1, 9000)])) / 10,
        "interruptible_volume": D(rng.randint(1, 40)),
        "overrun_authorized": D(rng.randint(0, 3000)) / 1000,
    }
    named = {"A": ["overrun_authorized"] * (rng.random() < 0.2), "B": []}.get(code)
    named = rng.sample(sorted(given), rng.randint(0, 3)) if named is None else named
    quantities = {name: given[name] for name in named}
    request = BillRequest(
        rate_class=code,
        start=start,
        end=end,
        volume=Fraction(written) * IN_M3[unit],
        options={"supply": rng.choice(["system", "system", "direct"])},
        quantities={name: Fraction(number) * IN_M3[unit] for name, number in quantities.items()},
        shares={"gas": D(20)} if rng.random() < 0.1 else {},
    )
    cells = (code, start, end, f"{written:f}", unit, request.options["supply"])
    return request, [
        *cells,
        *(quantities.get(name, "") for name in given),
        request.shares.get("gas", ""),
    ]


@pytest.mark.parametrize("seed", range(24))
def test_every_bill_is_equal_to_the_cent(seed):
    rng, shapes = random.Random(seed), seed % 4 == 3
    change = RateChange(
        area=AREA,
        classes=tuple(CLASSES),
        before=some_tariff(rng, shapes),
        after=some_tariff(rng, shapes),
    )
    data = replace(
        change.data,
        orders=(replace(northfield_rates()[0].orders[0], charges=change.before.charges),),
    )
    units, places = (
        rng.choice([["m3"], ["m3"], [rng.choice(list(IN_M3))], list(IN_M3)]),
        rng.choice([0, 1, 3, 7, 12]),
    )
    contract = "demand,interruptible_volume,overrun_authorized"
    lines = [f"account,class,start,end,volume,unit,supply,{contract},share gas"]
    expected, seen = {}, Counter()
    for number in range(150):
        request, cells = some_request(rng, rng.choice(units), places)
        lines.append(",".join(map(str, [f"{number:04}", *cells])))
        try:
            bills = [
                make_bill(data, request, lambda _, t=t: t) for t in (change.before, change.after)
            ]
        except BillError:
            continue
        expected[f"{number:04}"] = [str(bill.total) for bill in bills]
        exact = (
            sum(p.values()) for p in exact_lines(data, request, lambda _: change.before)[0].values()
        )
        seen["half cents"] += any((dollars * 100).denominator == 2 for dollars in exact)
        seen.update(line.code for line in bills[0].lines)
        seen["negative"] += request.volume < 0

    report, accounts = rebill("\n".join(lines), (data, change), shards=seed % 3 + 1)
    assert {row["account"]: [row["before"], row["after"]] for row in accounts} == expected
    assert report.everyone.after == sum(D(after) for _, after in expected.values())
    assert bool(said(report, "unpriced")) == (len(expected) < 150)
    assert min(seen["half cents"], seen["negative"]) > 5
    assert not shapes or min(seen["least"], seen["low"], seen["daily"]) > 5


@pytest.mark.parametrize(
    "volume", ["9223372036854775807", "1e15", "-1000000000000", "999999999999"]
)
@pytest.mark.parametrize("demand", ["", "5"])
def test_what_could_overflow_is_refused_with_its_row(volume, demand, chunked):
    rows = "".join(f"{n},C,2029-01,5,\n" for n in range(60))
    with pytest.raises(ReadError, match=r"usage.csv, row 62.*too (large|many digits)"):
        rebill(f"account,class,month,volume,demand\n{rows}x,C,2029-01,{volume},{demand}\n")


def test_the_biller_runs_a_few_times_however_many_contracts_there_are(monkeypatch, chunked):
    data, change = northfield_rates()
    runs = []
    monkeypatch.setattr(
        "apps.usage.shapes.exact_lines", lambda *a: runs.append(a) or exact_lines(*a)
    )
    contracts = [(D(1000 + n * 7), D(n + 1) / 4) for n in range(500)]
    rows = (f"{n:03},C,2029-01,{volume},{demand}" for n, (volume, demand) in enumerate(contracts))
    _, accounts = rebill("\n".join(["account,class,month,volume,demand", *rows]))
    assert len(runs) == 2
    january = BillRequest(rate_class="C", start=date(2029, 1, 1), end=date(2029, 1, 31), volume=0)
    for account, (volume, demand) in zip(accounts, contracts, strict=True):
        request = replace(january, volume=volume, quantities={"demand": demand})
        assert D(account["after"]) == make_bill(data, request, lambda _: change.after).total


def test_working_that_needs_more_than_64_bits_is_still_exact():
    data, change = northfield_rates()
    volume = D("999999999.12345678901234567891")
    _, [account] = rebill(f"account,class,month,volume\n1,R,2029-01,{volume}\n")
    request = BillRequest(
        rate_class="R", start=date(2029, 1, 1), end=date(2029, 1, 31), volume=volume
    )
    assert D(account["after"]) == make_bill(data, request, lambda _: change.after).total


def test_a_surplus_decimal_decides_a_cent(chunked):
    """At 20 c/m³, 0.025 m³ is half a cent."""
    rows = "".join(f"{n},R,2029-01,1.5,direct\n" for n in range(60))
    rows += (
        "x,R,2029-01,0.025,direct\ny,R,2029-01,0.024999999,direct\nz,R,2029-01,24999999e-9,direct"
    )
    _, accounts = rebill(f"account,class,month,volume,supply\n{rows}")
    assert [row["before"] for row in accounts[-3:]] == ["21.01", "21.00", "21.00"]
