from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.api.fields import ExactDecimal, KeywordFields
from apps.filings.models import Document, Filing
from apps.ratemaking.records.tariff import BASES, GROUPS
from apps.ratemaking.units import UNITS
from apps.tariffs.models import Area, Order, RateClass


class RateClassSerializer(serializers.ModelSerializer[RateClass]):
    class Meta:
        model = RateClass
        fields = ["code", "name"]


class AreaSerializer(serializers.ModelSerializer[Area]):
    classes = RateClassSerializer(many=True)

    class Meta:
        model = Area
        fields = ["code", "name", "utility", "regulator", "rate_changes", "disclaimer", "classes"]


class RatesQuery(KeywordFields):
    on = serializers.DateField(required=False, help_text="Today if absent.")
    as_of = serializers.DateField(required=False, help_text="Ignore orders decided after this day.")
    class_ = serializers.CharField(required=False, help_text="Only this rate class.")


class ChargeSerializer(KeywordFields):
    class_ = serializers.CharField()
    code = serializers.CharField()
    season = serializers.CharField(allow_null=True)
    label_ = serializers.CharField()
    group = serializers.ChoiceField(list(GROUPS))
    basis = serializers.ChoiceField(list(BASES))
    block = serializers.IntegerField(allow_null=True)
    up_to = ExactDecimal(allow_null=True, help_text="The block's upper limit, in m³ a month.")
    when = serializers.CharField(allow_null=True, help_text="Only for customers with this option.")
    rate = ExactDecimal(allow_null=True, help_text="Null if negotiated or at cost.")
    floor = ExactDecimal(allow_null=True)
    ceiling = ExactDecimal(allow_null=True)
    unit = serializers.ChoiceField(list(UNITS))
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


class RatesSerializer(serializers.Serializer[Any]):
    area = serializers.CharField()
    on = serializers.DateField()
    as_of = serializers.DateField(allow_null=True)
    charges = ChargeSerializer(many=True)


class OrderSerializer(serializers.ModelSerializer[Order]):
    status = serializers.CharField(source="status_now", help_text="interim or final")
    decided = serializers.DateField(source="decided_on")
    implemented = serializers.DateField(source="implemented_on")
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
        ]


class DocumentSerializer(serializers.ModelSerializer[Document]):
    url = serializers.SerializerMethodField()

    class Meta:
        model = Document
        fields = ["name", "title", "url", "sha256", "size"]

    def get_url(self, document: Document) -> str:
        revision = self.context["revision"]
        path = reverse(
            "portal:document", args=[revision.filing.docket, revision.number, document.name]
        )
        return str(self.context["request"].build_absolute_uri(path))


class FilingSerializer(serializers.ModelSerializer[Filing]):
    area = serializers.CharField(source="area.code")
    revision = serializers.SerializerMethodField()
    documents = serializers.SerializerMethodField()

    class Meta:
        model = Filing
        fields = [
            *("docket", "area", "title", "status", "filed", "effective", "implemented", "decided"),
            *("revision", "documents"),
        ]

    def get_revision(self, filing: Filing) -> int:
        return filing.revisions.all()[0].number

    @extend_schema_field(DocumentSerializer(many=True))
    def get_documents(self, filing: Filing) -> Any:
        revision = filing.revisions.all()[0]
        context = {**self.context, "revision": revision}
        return DocumentSerializer(revision.run.documents.all(), many=True, context=context).data
