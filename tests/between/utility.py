"""A generated utility's billing system, with arithmetic of its own.

It knows its customers' use, and asks Ratecase only for published rates, as a real one would.
"""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction

from apps.ratemaking.tariff.listing import rates_on
from tests.support.areas import D, Draft

HOME = 16, 14, 12, 7, 4, 2, 2, 2, 2, 5, 10, 14  # a home's use in each month
SUMMER = range(5, 11)
GAS = "reference_price", "gpra"

AREA = """format = 1
code = "alder"
name = "Alder"
utility = "Alder Gas (invented)"
unit = "GJ"
[classes]
RES = { name = "Residential" }
COM = { name = "Commercial" }
DRY = { name = "Dryers", seasons = { summer = ["05-01", "10-31"], winter = ["11-01", "04-30"] } }
CON = { name = "Contract" }
BIG = { name = "Large commercial" }
NEW = { name = "A new town" }
[accounts]
held = { name = "Amounts held", interest = false }
esm = { name = "Earnings sharing", positive = "credit", interest = false }
[orders]
BASE = { effective = 2020-01-01, status = "final", complete = true }
"""
CHARGES = """order,classes,code,season,label,group,basis,block,up_to,rate,unit,of
BASE,RES,daily,,Daily,delivery,day,,,0.6000,$/day,
BASE,RES,delivery_1,,Delivery,delivery,volume,1,5,3.0000,$/GJ,
BASE,RES,delivery_2,,Delivery,delivery,volume,2,,2.5000,$/GJ,
BASE,COM,fixed,,Monthly,delivery,month,,,50.00,$/month,
BASE,COM,delivery,,Delivery,delivery,volume,,,2.0000,$/GJ,
BASE,DRY,fixed,summer,Monthly,delivery,month,,,100.00,$/month,
BASE,DRY,delivery,summer,Delivery,delivery,volume,,,1.5000,$/GJ,
BASE,DRY,delivery,winter,Delivery,delivery,volume,,,4.0000,$/GJ,
BASE,CON,fixed,,Monthly,delivery,month,,,500.00,$/month,
BASE,CON,demand,,Demand,delivery,demand,,,12.0000,$/GJ,
BASE,CON,delivery,,Delivery,delivery,volume,,,0.5000,$/GJ,
BASE,RES COM DRY CON,fee,,Fee,rider,percent,,,3,%,delivery
BASE,RES COM DRY CON,carbon,,Carbon,carbon,volume,,,1.0000,$/GJ,
BASE,RES COM DRY CON,reference_price,,Gas,supply,volume,,,4.0000,$/GJ,
"""


@dataclass
class Customers:
    """Some who are alike, with a year's quantities. They pay `before`'s rates until theirs open."""

    code: str
    year: dict
    before: str = ""
    months: range = range(1, 13)
    shape: tuple = (1,) * 12

    def quantity(self, rate, month):
        if month.number not in self.months:
            return 0
        if rate["basis"] == "volume":
            name = f"block_{rate['block']}" if rate["block"] else "volume"
            share = Fraction(
                self.shape[month.number - 1], sum(self.shape[n - 1] for n in self.months)
            )
            return self.year[name] * share
        if rate["basis"] == "demand":
            return Fraction(self.year.get("demand", 0), 12)
        return self.year["customers"] * (Fraction(365, 12) if rate["basis"] == "day" else 1)


def town(rng):
    def some(customers, each, **more):
        count = rng.randint(customers, 2 * customers)
        return {"customers": count, "volume": count * rng.randint(each, 2 * each), **more}

    homes = some(5_000, 80)
    first = homes["volume"] // 3
    homes |= {"block_1": first, "block_2": homes["volume"] - first}
    return [
        Customers("RES", homes, shape=HOME),
        Customers("COM", some(600, 300)),
        Customers("BIG", some(60, 2_000), before="COM"),
        Customers("DRY", some(40, 2_000), months=SUMMER),
        Customers("CON", some(4, 100_000, demand=24_000)),
        Customers("NEW", some(200, 100)),
    ]


def folder_of(customers):
    """It has a set of determinants for each way that the two later classes can be open."""
    draft = Draft.empty().write("area.toml", AREA).write("charges.csv", CHARGES)
    draft.add("determinants.csv", "set,class,season,quantity,value")
    for opened in ((), ("BIG",), ("NEW",), ("BIG", "NEW")):
        sums = Counter()
        for each in customers:
            code = (
                each.code if each.code not in ("BIG", "NEW") or each.code in opened else each.before
            )
            season = "summer" * (each.months is SUMMER)
            sums.update({(code, season, name): n for name, n in each.year.items() if code})
        draft.add(
            "determinants.csv", *(",".join([set_of(opened), *k, str(n)]) for k, n in sums.items())
        )
    draft.add("profiles.csv", "profile,class,month,volume")
    return draft.add("profiles.csv", *(f"home,RES,{n},{use}" for n, use in enumerate(HOME, 1)))


def set_of(opened):
    return "-".join(["y", *sorted(opened)])


def halves(month):
    """Rates change only on the first or the sixteenth. Each half has its days' share."""
    days = month.last_day.day
    return (month.first_day, Fraction(15, days)), (
        month.first_day.replace(day=16),
        Fraction(days - 15, days),
    )


def rates_of(customers, listed, month):
    own = [each for each in listed if each["class"] == customers.code]
    if not own and customers.before:
        own = [each for each in listed if each["class"] == customers.before]
    season = "summer" if month.number in SUMMER else "winter"
    return [each for each in own if each["season"] in (None, season)]


@dataclass
class Biller:
    customers: list
    base: Fraction = Fraction(0)  # all that it has billed, but for riders, gas and the fee
    riders: Fraction = Fraction(0)
    fees: dict = field(default_factory=dict)  # the percentage that each bill used
    quantities: Counter = field(default_factory=Counter)  # by order, rider, class and month
    months: list = field(default_factory=list)

    def bill(self, data, month):
        self.months.append(month)
        for day, part in halves(month):
            listed = rates_on(data, day, billed=True)
            for each in self.customers:
                rates = rates_of(each, listed, month)
                assert not rates or {"reference_price", "fee", "carbon"} <= {
                    r["code"] for r in rates
                }
                for rate in (r for r in rates if r["code"] not in GAS):
                    if rate["basis"] == "percent":
                        self.fees[each.code, day] = Fraction(rate["rate"])
                        continue
                    quantity = each.quantity(rate, month) * part
                    if rate["group"] == "rider":
                        self.riders += quantity * Fraction(rate["rate"])
                        self.quantities[rate["order"], rate["code"], rate["class"], month] += (
                            quantity
                        )
                    else:
                        self.base += quantity * Fraction(rate["rate"])

    def due(self, data):
        """What the tariffs, as they finally stand, would have billed in the same months.

        The fee is passed on to the town as it is collected, so only a change in its rate is owed.
        """
        whole = Fraction(0)
        for month in self.months:
            for day, part in halves(month):
                listed = rates_on(data, day)
                for each in self.customers:
                    rates, by_group = rates_of(each, listed, month), Counter()
                    for rate in (r for r in rates if r["group"] not in ("rider", "supply")):
                        quantity = each.quantity(rate, month) * part
                        by_group[rate["group"]] += quantity * Fraction(rate["rate"])
                    whole += by_group.total()
                    for fee in (r for r in rates if r["basis"] == "percent"):
                        more = Fraction(fee["rate"]) - self.fees.get((each.code, day), 0)
                        whole += by_group["delivery"] * more / 100
        return whole

    def rounding(self, months):
        """The most that half a last digit of every delivery rate comes to in some months."""
        yearly = sum(
            each.year["customers"] * (12 * D("0.005") + 365 * D("0.00005"))
            + (each.year["volume"] + each.year.get("demand", 0)) * D("0.00005")
            for each in self.customers
        )
        return Fraction(yearly) * months / 12


def decimal(fraction):
    return round(D(fraction.numerator) / fraction.denominator, 6)
