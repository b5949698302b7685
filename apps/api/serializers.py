from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.api.fields import (
    DayField,
    DecimalInput,
    ExactDecimal,
    KeywordFields,
    NameField,
    Switch,
    TextField,
    WholeNumber,
)
from apps.filings.models import Filing
from apps.filings.public import published
from apps.filings.public_standing import PublicStanding, standing_of
from apps.ratemaking.graph.units import GAS_UNITS, UNITS
from apps.ratemaking.records.tariff import BASES, GROUPS
from apps.tariffs.models import Area, Order, RateClass

RATE_UNITS, GAS_CHOICES = list(UNITS), list(GAS_UNITS.items())


class RateClassSerializer(serializers.ModelSerializer[RateClass]):
    class Meta:
        model = RateClass
        fields = ["code", "name"]


class AreaSerializer(serializers.ModelSerializer[Area]):
    classes = RateClassSerializer(many=True)

    class Meta:
        model = Area
        fields = [
            "code",
            "name",
            "utility",
            "regulator",
            "rate_changes",
            "unit",
            "disclaimer",
            "classes",
        ]


class RatesQuery(KeywordFields):
    on = DayField(required=False, help_text="Today if absent.")
    as_of = DayField(required=False, help_text="Ignore orders decided after this day.")
    class_ = NameField(required=False, help_text="Only this rate class.")
    billed = Switch(
        required=False,
        help_text="Give the rates that a bill of that date uses, not those in force.",
    )


class ChargeSerializer(KeywordFields):
    class_ = serializers.CharField()
    code = serializers.CharField()
    season = serializers.CharField(allow_null=True)
    label_ = serializers.CharField()
    group = serializers.ChoiceField(list(GROUPS))
    basis = serializers.ChoiceField(list(BASES))
    block = serializers.IntegerField(allow_null=True)
    up_to = ExactDecimal(allow_null=True, help_text="The block's upper limit, in the area's unit.")
    when = serializers.CharField(
        allow_null=True, help_text="Only for customers with these options."
    )
    rate = ExactDecimal(
        allow_null=True, help_text="Null if negotiated, at cost or priced as another charge."
    )
    floor = ExactDecimal(allow_null=True)
    ceiling = ExactDecimal(allow_null=True)
    unit = serializers.ChoiceField(RATE_UNITS)
    from_ = serializers.DateField()
    until = serializers.DateField(allow_null=True)
    within = serializers.ListField(
        child=serializers.CharField(),
        allow_null=True,
        help_text="Printed as part of these charges, whose `rate` here does not include it.",
    )
    priced_as = serializers.CharField(allow_null=True)
    order = serializers.CharField()
    status = serializers.CharField(help_text="The order's: interim or final.")
    cites = serializers.CharField(allow_null=True)
    note = serializers.CharField(allow_null=True)
    implemented = serializers.DateField(help_text="The date of the first bills at this rate.")
    per = serializers.CharField(allow_null=True, help_text="What `up_to` is for; null is a month.")
    up_to_days = ExactDecimal(allow_null=True, help_text="Days of contract demand in the limit.")
    of = serializers.ListField(
        child=serializers.CharField(),
        allow_null=True,
        help_text="The codes and groups that a percentage or a minimum is of; null is every line.",
    )
    average = ExactDecimal(
        allow_null=True,
        help_text="The class's average of a negotiated rate. It is no customer's own price.",
    )


class RatesSerializer(serializers.Serializer[Any]):
    area = serializers.CharField()
    on = serializers.DateField()
    as_of = serializers.DateField(allow_null=True)
    charges = ChargeSerializer(many=True)


class HistoryQuery(KeywordFields):
    class_ = NameField()
    code = NameField()
    as_of = DayField(required=False, help_text="Ignore orders decided after this day.")


class SpellSerializer(ChargeSerializer):
    """`from` and `until` are the days on which this value was in force."""

    decided = serializers.DateField()


class HistorySerializer(serializers.Serializer[Any]):
    history = SpellSerializer(many=True)


def _numbers(help_text: str) -> serializers.DictField:
    return serializers.DictField(child=DecimalInput(), required=False, help_text=help_text)


class BillRequestSerializer(KeywordFields):
    class_ = NameField(source="rate_class")
    start = DayField()
    end = DayField(help_text="The period includes both its dates.")
    volume = DecimalInput(help_text="All the gas taken.")
    unit = serializers.ChoiceField(
        GAS_CHOICES, required=False, help_text="Of `volume`, if it is not the area's."
    )
    rendered = DayField(
        required=False, allow_null=True, help_text="The bill's date; `end` if absent."
    )
    options = serializers.DictField(child=TextField(), required=False)
    quantities = _numbers("By basis, such as demand; or a count by a service's code.")
    rates = _numbers("Negotiated or at-cost rates, by charge code.")
    shares = _numbers("The percent of the volume that a charge applies to, by its code.")
    overdue = DecimalInput(
        required=False, help_text="Adds the late payment charge on this balance."
    )
    minimum = DecimalInput(
        required=False, help_text="Bills the contract year's shortfall from this."
    )
    taken = DecimalInput(required=False, help_text="Counted toward the minimum before this bill.")
    peak = DecimalInput(required=False, help_text="The overrun's highest day, which resets demand.")
    months_billed = WholeNumber(required=False, min_value=0, max_value=12)
    unaccounted = DecimalInput(required=False, help_text="Percent, for the daily nomination.")
    fuel = DecimalInput(required=False, help_text="The fuel ratio in percent, likewise.")


class BillLineSerializer(KeywordFields):
    code = serializers.CharField()
    label_ = serializers.CharField()
    group = serializers.CharField()
    season = serializers.CharField(allow_null=True)
    quantity = ExactDecimal(help_text="Shown to six decimals; the amount uses the exact quantity.")
    quantity_unit = serializers.CharField()
    rate = ExactDecimal()
    unit = serializers.CharField()
    amount = ExactDecimal()
    order = serializers.CharField(allow_null=True)


class BillSerializer(serializers.Serializer[Any]):
    days = serializers.IntegerField()
    months = ExactDecimal()
    lines = BillLineSerializer(many=True)
    total = ExactDecimal(help_text="Before sales tax.")
    notes = serializers.ListField(child=serializers.CharField())
    nomination = ExactDecimal(allow_null=True)


class CorrectionSerializer(serializers.Serializer[Any]):
    on = serializers.DateField()
    rescinds = serializers.BooleanField(help_text="False if a corrected order took its place.")
    reason = serializers.CharField()


class OrderSerializer(serializers.ModelSerializer[Order]):
    status = serializers.CharField(source="status_now", help_text="interim, final or rescinded")
    changed = serializers.DateField(
        source="changed_on", help_text="The date of its decision, or of its last correction."
    )
    recorded = serializers.DateTimeField(
        source="recorded_at",
        help_text="When it was last recorded, corrected, rescinded or given another status here.",
    )
    corrections = serializers.SerializerMethodField()
    decided = serializers.DateField(source="decided_on")
    implemented = serializers.DateField(source="implemented_on")
    closes = serializers.ListField(
        child=serializers.CharField(), help_text="Classes that it closes."
    )
    ends = serializers.ListField(
        child=serializers.CharField(), help_text="Charges that it ends, as CODE or CLASS/CODE."
    )
    finalizes: Any = serializers.SlugRelatedField("docket", many=True, read_only=True)

    class Meta:
        model = Order
        fields = [
            "docket",
            "status",
            "effective",
            "decided",
            "implemented",
            "complete",
            "finalizes",
            "closes",
            "ends",
            "changed",
            "recorded",
            "corrections",
        ]

    @extend_schema_field(CorrectionSerializer(many=True))
    def get_corrections(self, order: Order) -> Any:
        """All that the docket has had, oldest first. `status` says whether it stands now."""
        made = self.context["corrections"].get(order.docket, [])
        return CorrectionSerializer(made, many=True).data


class DocumentSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.CharField()
    url = serializers.CharField()
    sha256 = serializers.CharField()
    size = serializers.IntegerField()


class FilingSerializer(serializers.Serializer[Any]):
    """A filing as it stands. Once it is approved, its dates are those of its order."""

    docket = serializers.CharField()
    area = serializers.CharField(source="filing.area.code")
    title = serializers.CharField()
    status = serializers.CharField(help_text="filed, approved or withdrawn")
    filed = serializers.DateField(allow_null=True, help_text="The date of its latest revision.")
    effective = serializers.DateField()
    implemented = serializers.DateField(allow_null=True)
    decided = serializers.DateField(allow_null=True)
    kind = serializers.CharField(help_text="price_cap, cost_of_service, gas_supply or stated")
    interim = serializers.BooleanField(
        source="is_interim", help_text="It is approved as interim, and has not been made final."
    )
    made_final_by = serializers.CharField(
        allow_null=True, help_text="The order that made its interim rates final."
    )
    corrected = serializers.DateField(
        allow_null=True, help_text="When the order that stands was last corrected."
    )
    rescinded = serializers.DateField(
        allow_null=True, help_text="When its approval was rescinded, unless it is approved again."
    )
    revision = serializers.IntegerField()
    documents = serializers.SerializerMethodField()

    def to_representation(self, instance: Filing) -> dict[str, Any]:
        return super().to_representation(standing_of(instance))

    @extend_schema_field(DocumentSerializer(many=True))
    def get_documents(self, standing: PublicStanding) -> Any:
        """The approved documents, if there are any, and those of the latest revision."""
        filing, request = standing.filing, self.context["request"]
        latest = filing.revisions.all()[0]
        return [
            {
                "name": document.name,
                "title": document.title,
                "url": request.build_absolute_uri(url),
                "sha256": document.rendering.sha256,
                "size": document.rendering.size,
            }
            for group in published(filing)
            if group.revision in (None, latest)
            for document, url in group.documents
        ]
