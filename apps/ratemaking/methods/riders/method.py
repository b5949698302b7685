"""The riders' part in a filing."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from apps.ratemaking.dates import next_year
from apps.ratemaking.methods.protocol import Method, Worksheet
from apps.ratemaking.methods.riders.amounts import roll_rider_accounts, vintages_taken
from apps.ratemaking.methods.riders.inputs import Rider
from apps.ratemaking.methods.riders.rates import RiderCalculation
from apps.ratemaking.methods.riders.wording import RiderWording
from apps.ratemaking.problems import Problem, Ref
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.names import Names, located
from apps.ratemaking.records.rules import between
from apps.ratemaking.result import VintageTaken
from apps.ratemaking.workings import Workings


class RiderMethod(Method[tuple[Rider, ...]]):
    name, record, wording = "riders", Rider, RiderWording
    needs_determinants = True

    def tidied(self, rank: Callable[[str], int]) -> tuple[Rider, ...]:
        return tuple(
            replace(r, classes=tuple(sorted(set(r.classes), key=rank))) for r in self.settings
        )

    def problems(self, names: Names) -> Iterator[Problem]:
        for rider in self.settings:
            yield from _problems(rider, names, self.ref.inside(rider.code))

    def unfinished(self, names: Names) -> Iterator[Problem]:
        for rider in self.settings:
            ref = self.ref.inside(rider.code)
            yield from names.check("approved rider", rider.residual_of, ref.at("residual_of"))
            yield from located(ref, rider.claim_faults(self.filing))

    def uses(self) -> Iterator[tuple[str, str]]:
        for rider in self.settings:
            yield "ledger", rider.account
            yield "account", rider.record_in
            yield "approved rider", rider.residual_of

    def calculate(self, w: Workings, sheet: Worksheet) -> None:
        accounts = roll_rider_accounts(w)
        for rider in self.settings:
            RiderCalculation(w, rider, sheet, accounts)
        sheet.disposals += vintages_taken(w, self.settings)
        sheet.carried += [r.residual_of for r in self.settings if r.residual_of and r.disposes]

    def disposes(self) -> Iterator[VintageTaken]:
        for rider in self.settings:
            if rider.disposes and (month := rider.interest_through):
                for year in rider.vintages:
                    yield VintageTaken(account=rider.account, vintage=year, month=month)

    def following(self, data: AreaData, months: int, notes: list[str]) -> tuple[Rider, ...]:
        riders = []
        for rider in self.settings if months == 12 else ():
            if following := _next_rider(data, rider):
                riders.append(following)
            elif rider.vintages:
                why = f"its account has no {max(rider.vintages) + 1} vintage to take"
                notes.append(f"{rider.label} is not carried: {why}.")
            else:
                notes.append(f"{rider.label} is not carried: it was for this filing alone.")
        return tuple(riders)


def _problems(rider: Rider, names: Names, ref: Ref) -> Iterator[Problem]:
    yield from located(ref, rider.faults())
    if not rider.classes:
        yield Problem(ref.at("classes"), f"{rider.label} needs at least one class.")
    for code in rider.classes:
        yield from names.check("class", code, ref.at("classes"))
    yield from names.check("account", rider.account, ref.at("account"))
    yield from names.check("account", rider.record_in, ref.at("record_in"))
    for field in ("volumes", "period_volumes"):
        for code, volume in getattr(rider, field).items():
            yield from located(ref, between(field, volume, 0))
            if code not in rider.classes:
                yield Problem(ref.at(field), f"{rider.label} does not apply to class {code}.")
    if rider.period_volumes and rider.recover_by != "volume":
        message = f"{rider.label} is not recovered by volume, so it has no period volumes."
        yield Problem(ref.at("period_volumes"), message)


def _next_rider(data: AreaData, rider: Rider) -> Rider | None:
    code = next_year(rider.code)
    code = f"{code}_next" if code == rider.code else code
    rolled = replace(
        rider, code=code, label=next_year(rider.label), starts=None, volumes={}, period_volumes={}
    )
    if rider.source == "shared_tax":
        return rolled
    if rider.source != "account" or rider.interest_through is None:
        return None
    account, year = data.account(rider.account), max(rider.vintages) + 1
    years = {entry.arose for entry in data.ledger if entry.account == account.code}
    years |= {each.month.year for each in data.variances if each.account == account.code}
    if year not in years or account.disposal_of(year):
        return None
    return replace(rolled, vintages=(year,), interest_through=rider.interest_through + 12)
