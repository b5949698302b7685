"""Storing a filing's settings from the engine's record of them."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.history.storing import build, content, create, create_all
from apps.core.models import Record
from apps.filings import models
from apps.filings.models.filing import LISTS, SECTIONS
from apps.ratemaking.methods.bill_comparisons.inputs import BillComparison
from apps.ratemaking.methods.claims.inputs import IncrementalCapital, ZFactor
from apps.ratemaking.methods.earnings.inputs import Earnings
from apps.ratemaking.methods.gas_supply.inputs import GasSupply
from apps.ratemaking.methods.price_cap.inputs import PriceCap
from apps.ratemaking.methods.riders.inputs import (
    Rider,
)
from apps.ratemaking.methods.shared_tax.inputs import SharedTax
from apps.ratemaking.records import filing as records
from apps.ratemaking.records.copying import fields_of
from apps.tariffs.models import Area
from apps.tariffs.services import classes_by_code, save_provisions


@transaction.atomic
def save_filing(*, area: Area, record: records.Filing) -> models.Filing:
    """Add a filing or replace its settings. An approved one's order must already be stored."""
    own_tables = *SECTIONS, *LISTS, "finalizes", "seasons", "charges", "terms"
    writer = _Writer(area)
    fields = fields_of(record, without=own_tables) | {
        "determinants": writer.sets[record.determinants],
        "scenario_of": area.filings.filter(docket=record.scenario_of).first(),
        "order": area.orders.get(docket=record.docket) if record.status == "approved" else None,
    }
    stored = area.filings.filter(docket=record.docket).first()
    before = stored.to_record() if stored else None

    def differs(*names: str) -> bool:
        """What is unchanged keeps its rows, so history and others' open forms stay true."""
        return any(
            repr(getattr(before, name, ...)) != repr(getattr(record, name)) for name in names
        )

    filing, _ = area.filings.update_or_create(docket=record.docket, defaults=fields)
    if differs("finalizes", "seasons", "charges", "terms"):
        stated = record.as_order(charges=record.charges, decided=None)
        save_provisions(owner=filing, record=stated, classes=writer.classes)
    for name in filter(differs, (*SECTIONS, *LISTS)):
        table: Any = models.Filing._meta.get_field(name).related_model
        value = getattr(record, name)
        if name in LISTS or not value:
            table.objects.filter(filing=filing).delete()
        if value:
            getattr(writer, name)(filing, value)
    return models.Filing.objects.get(pk=filing.pk)


class _Named(dict[str, Any]):
    """An empty name is None. Any other must exist."""

    def __init__(self, kind: str, records: Mapping[str, Any]) -> None:
        super().__init__(records)
        self._kind = kind

    def __missing__(self, name: str) -> None:
        if name:
            raise RefusedError(
                f"The filing needs the {self._kind} {name}, which has been renamed or removed."
            )


def _section(model: Any, record: Any, *, filing: models.Filing, **given: Any) -> Any:
    row = build(model, record, filing=filing, **given)
    row.pk = model.objects.filter(filing=filing).values_list("pk", flat=True).first()
    row.save()
    return row


def _rows(stored: Any, wanted: Iterable[Record]) -> None:
    wanted = list(wanted)
    if repr(list(map(content, stored.order_by("id")))) != repr(list(map(content, wanted))):
        stored.all().delete()
        create_all(wanted)


class _Writer:
    """A method for each of a filing's sections and lists."""

    def __init__(self, area: Area) -> None:
        self.classes = _Named("class", classes_by_code(area))
        self.sets = _Named("set of determinants", {s.name: s for s in area.determinant_sets.all()})
        self._profiles = _Named("profile", {each.name: each for each in area.profiles.all()})
        self._accounts = _Named("account", {each.code: each for each in area.accounts.all()})
        self._orders = _Named("order", {each.docket: each for each in area.orders.all()})

    def price_cap(self, filing: models.Filing, record: PriceCap) -> None:
        cap = _section(models.PriceCap, record, without=["rules"], filing=filing)
        _rows(
            cap.rules,
            (
                build(models.CapRule, rule, price_cap=cap, rate_class=self.classes[rule.rate_class])
                for rule in record.rules
            ),
        )

    def shared_tax(self, filing: models.Filing, record: SharedTax) -> None:
        tax = _section(
            models.SharedTax,
            record,
            without=["base", "current"],
            filing=filing,
            base_federal=record.base.federal,
            current_federal=record.current.federal,
        )
        _rows(
            tax.brackets,
            (
                build(models.TaxBracket, bracket, shared_tax=tax, year=year)
                for year in models.TaxBracket.YEARS
                for bracket in getattr(record, year).provincial
            ),
        )

    def earnings(self, filing: models.Filing, record: Earnings) -> None:
        earnings = _section(
            models.Earnings,
            record,
            without=["years"],
            filing=filing,
            account=self._accounts[record.account],
        )
        _rows(
            earnings.years,
            (build(models.EarningsYear, year, earnings=earnings) for year in record.years),
        )

    def incremental_capital(self, filing: models.Filing, record: IncrementalCapital) -> None:
        capital = _section(models.IncrementalCapital, record, without=["projects"], filing=filing)
        _rows(
            capital.projects,
            (
                models.CapitalProject(capital=capital, name=name, cost=cost)
                for name, cost in record.projects.items()
            ),
        )

    def z_factors(self, filing: models.Filing, claims: tuple[ZFactor, ...]) -> None:
        create_all(
            build(models.ZFactor, claim, filing=filing, account=self._accounts[claim.account])
            for claim in claims
        )

    def gas_supply(self, filing: models.Filing, record: GasSupply) -> None:
        profile = self._profiles[record.past_profile]
        _section(models.GasSupply, record, filing=filing, past_profile=profile)

    def riders(self, filing: models.Filing, riders: tuple[Rider, ...]) -> None:
        for record in riders:
            rider = create(
                models.Rider,
                record,
                without=["classes", "volumes", "period_volumes"],
                filing=filing,
                account=self._accounts[record.account],
                record_in=self._accounts[record.record_in],
            )
            rider.classes.set([self.classes[code] for code in record.classes])
            create_all(
                models.RiderVolume(
                    rider=rider,
                    rate_class=self.classes[code],
                    yearly=record.volumes.get(code),
                    period=record.period_volumes.get(code),
                )
                for code in {**record.volumes, **record.period_volumes}
            )

    def bills(self, filing: models.Filing, bills: tuple[BillComparison, ...]) -> None:
        for record in bills:
            comparison = create(
                models.BillComparison,
                record,
                without=["subtotals"],
                filing=filing,
                determinants=self.sets[record.determinants],
                profile=self._profiles[record.profile],
                before_order=self._orders[record.before_order],
            )
            create_all(
                models.Subtotal(comparison=comparison, name=name, members=members)
                for name, members in record.subtotals.items()
            )

    def narrative(self, filing: models.Filing, passages: tuple[records.Passage, ...]) -> None:
        create_all(build(models.Passage, each, filing=filing) for each in passages)

    def attachments(
        self, filing: models.Filing, attachments: tuple[records.Attachment, ...]
    ) -> None:
        create_all(
            build(models.Attachment, a.file, filing=filing, title=a.title, rates=a.rates)
            for a in attachments
        )

    def printed(self, filing: models.Filing, printed: tuple[records.PrintedFigure, ...]) -> None:
        create_all(build(models.PrintedFigure, each, filing=filing) for each in printed)
