"""The routes that a billing system writes through."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.api.errors import ConflictError
from apps.api.fields import ExactDecimal, KeywordFields, MonthField, TextField
from apps.api.permissions import HasPermissions
from apps.api.tokens import BearerToken
from apps.core.models import Job, Receipt
from apps.core.signals import input_changed
from apps.deferrals.services.ledger import enter
from apps.determinants.services import update_set
from apps.filings.models import Filing
from apps.filings.selectors import area_data
from apps.filings.services.runs import request_recompute
from apps.ratemaking.dates import YEARS
from apps.ratemaking.records.accounts import PARTS, LedgerEntry
from apps.ratemaking.records.quantities import QUANTITIES, Determinant
from apps.ratemaking.validation.area import area_problems
from apps.tariffs.models import Area

MAX_ROWS = 5000


class DeterminantSerializer(KeywordFields):
    class_ = TextField(source="rate_class")
    segment = TextField(required=False, allow_blank=True)
    season = TextField(required=False, allow_blank=True)
    quantity = serializers.ChoiceField(list(QUANTITIES))
    value = ExactDecimal()


class DeterminantSetSerializer(KeywordFields):
    set = TextField(max_length=64)
    rows = serializers.ListField(child=DeterminantSerializer(), min_length=1, max_length=MAX_ROWS)


class EntrySerializer(KeywordFields):
    account = TextField()
    month = MonthField()
    vintage = serializers.IntegerField(required=False, min_value=YEARS[0], max_value=YEARS[-1])
    part = serializers.ChoiceField(list(PARTS), default="principal")
    amount = ExactDecimal()
    memo = TextField(required=False, allow_blank=True)


class EntriesSerializer(KeywordFields):
    rows = serializers.ListField(child=EntrySerializer(), min_length=1, max_length=MAX_ROWS)


class SavedSerializer(serializers.Serializer[Any]):
    saved = serializers.IntegerField(help_text="The number of rows.")


class JobSerializer(serializers.ModelSerializer[Job]):
    class Meta:
        model = Job
        fields = ["id", "status", "percent", "error"]
        read_only_fields = fields


class TokenView(APIView):
    authentication_classes = [BearerToken]
    permission_classes = [HasPermissions]


def _valid(serializer: type[serializers.Serializer[Any]], request: Request) -> Any:
    body = serializer(data=request.data)
    body.is_valid(raise_exception=True)
    return body.validated_data


def _check(area: Area, table: Any, rows: Sequence[Any]) -> None:
    """By the same rules as a folder's rows."""
    index = {row.ref: number for number, row in enumerate(rows)}
    if table == "determinants" and len(index) < len(rows):
        raise ValidationError({"rows": ["Two rows are for the same quantity."]})
    errors = {}
    for problem in area_problems(
        replace(area_data(area, area.filings.none()), **{table: tuple(rows)})
    ):
        if problem.ref and problem.ref.table == table:
            field = {"rate_class": "class"}.get(problem.ref.field, problem.ref.field)
            errors[
                "set" if field == "set_name" else f"rows.{index[problem.ref.at('')]}.{field}"
            ] = [problem.message]
    if errors:
        raise ValidationError(errors)


def _once(
    request: Request, key: str, body: object, work: Callable[[], dict[str, int]]
) -> dict[str, int]:
    """The caller holds the area's lock, so a retry that overlaps the first try waits for it."""
    user: Any = request.user
    digest = hashlib.sha256(f"{request.path} {body!r}".encode()).hexdigest()
    receipt, is_new = Receipt.objects.get_or_create(
        user=user, key=key, defaults={"request_digest": digest, "response": {}}
    )
    if receipt.request_digest != digest:
        raise ConflictError("This Idempotency-Key was used for a different request.")
    if is_new:
        receipt.response = work()
        receipt.save()
    return dict(receipt.response)


class Determinants(TokenView):
    required = ["determinants.add_determinantset", "determinants.change_determinantset"]

    @extend_schema(request=DeterminantSetSerializer, responses=SavedSerializer)
    @transaction.atomic
    def post(self, request: Request, area: str) -> Response:
        """Make these rows the whole of a set of determinants. Repeating it changes nothing."""
        found, body = get_object_or_404(Area, code=area), _valid(DeterminantSetSerializer, request)
        found.lock()
        rows = [Determinant(set_name=body["set"], **row) for row in body["rows"]]
        _check(found, "determinants", rows)
        owner = found.determinant_sets.get_or_create(name=body["set"])[0]
        update_set(owner=owner, rows=rows)
        input_changed.send(type(owner), record=owner, user=request.user)
        return Response({"saved": len(rows)})


class Ledger(TokenView):
    required = ["deferrals.add_ledgerentry"]

    @extend_schema(
        request=EntriesSerializer,
        responses={201: SavedSerializer},
        parameters=[
            OpenApiParameter(
                "Idempotency-Key",
                {"type": "string", "pattern": "^[!-~]{1,200}$"},
                OpenApiParameter.HEADER,
                required=True,
                description=(
                    "Yours, and new for each batch. A retry with the same one posts nothing more."
                ),
            )
        ],
    )
    @transaction.atomic
    def post(self, request: Request, area: str) -> Response:
        """Post ledger entries, all of them or none."""
        found, key = get_object_or_404(Area, code=area), request.headers.get("Idempotency-Key", "")
        if not (0 < len(key) <= 200 and all("!" <= letter <= "~" for letter in key)):
            raise ValidationError(
                {"Idempotency-Key": ["Send this header, of 1 to 200 characters."]}
            )
        rows = [LedgerEntry(**row) for row in _valid(EntriesSerializer, request)["rows"]]
        found.lock()

        def work() -> dict[str, int]:
            _check(found, "ledger", rows)
            enter(area=found, records=rows)
            input_changed.send(Area, record=found, user=request.user)
            return {"saved": len(rows)}

        return Response(_once(request, key, rows, work), status.HTTP_201_CREATED)


class Recompute(TokenView):
    required = ["filings.change_filing"]

    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request, docket: str) -> Response:
        """Start a recompute of a draft. One that is still waiting serves again."""
        user: Any = request.user
        job = request_recompute(filing=get_object_or_404(Filing, docket=docket), user=user)
        return Response(JobSerializer(job).data, status.HTTP_202_ACCEPTED)


class JobDetail(TokenView):
    required = ["filings.view_filing"]

    @extend_schema(responses=JobSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """How a recompute is going."""
        return Response(JobSerializer(get_object_or_404(Job, pk=pk, task="filings.recompute")).data)
