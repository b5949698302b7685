"""The routes that a billing system writes through."""

import hashlib
import json
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.api.errors import ConflictError, broken_rules
from apps.api.fields import (
    DecimalInput,
    KeywordFields,
    MonthField,
    NameField,
    TextField,
    WholeNumber,
)
from apps.api.permissions import HasPermissions
from apps.api.tokens import BearerToken
from apps.core.errors import RefusedError
from apps.core.history.storing import build
from apps.core.models import Job, Receipt
from apps.core.signals import input_changed
from apps.deferrals import models as stored
from apps.deferrals.services.ledger import enter
from apps.determinants.services import update_set
from apps.filings.models import Filing
from apps.filings.selectors import area_data
from apps.filings.services.runs import request_recompute
from apps.ratemaking.cases.area_problems import area_problems
from apps.ratemaking.dates import YEARS
from apps.ratemaking.records.accounts import PARTS, LedgerEntry
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.quantities import QUANTITIES, Determinant
from apps.tariffs.models import Area

MAX_ROWS = 1000
KEY_HEADER = "Idempotency-Key"
_KEY = re.compile(r"^[!-~]{1,200}$")


class DeterminantSerializer(KeywordFields):
    class_ = NameField(source="rate_class")
    segment = TextField(required=False)
    season = TextField(required=False)
    quantity = serializers.ChoiceField(list(QUANTITIES))
    value = DecimalInput()


class DeterminantSetSerializer(KeywordFields):
    set = NameField(help_text="Its name, such as actual-2024. A new name makes a new set.")
    rows = serializers.ListField(child=DeterminantSerializer(), min_length=1, max_length=MAX_ROWS)


class EntrySerializer(KeywordFields):
    account = NameField()
    month = MonthField()
    vintage = WholeNumber(
        required=False,
        min_value=YEARS[0],
        max_value=YEARS[-1],
        help_text="The month's year if absent.",
    )
    part = serializers.ChoiceField(list(PARTS), default="principal")
    amount = DecimalInput(help_text="In dollars, with the sign that the account uses.")
    memo = TextField(required=False)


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
    required: Sequence[str] = ()
    alternative: Sequence[str] = ()


def _check(data: AreaData, rows: Sequence[Determinant | LedgerEntry]) -> None:
    """Check `rows`, which are in `data`, by the same rules as a folder's."""
    numbers = {row.ref: number for number, row in reversed(list(enumerate(rows)))}
    errors: dict[str, str] = {}
    for problem in area_problems(data):
        if (ref := problem.ref) and (number := numbers.get(ref.at(""))) is not None:
            place = f"rows.{number}.{ref.field.removeprefix('rate_')}"
            errors.setdefault("set" if ref.field == "set_name" else place, problem.message)
    if errors:
        raise broken_rules(errors)


def _check_distinct(rows: Sequence[Determinant]) -> None:
    first: dict[object, int] = {}
    for number, row in enumerate(rows):
        if (earlier := first.setdefault(row.ref, number)) != number:
            raise broken_rules(
                {f"rows.{number}.quantity": f"Row {earlier} gives this quantity too."}
            )


def _check_open(area: Area, rows: Sequence[LedgerEntry]) -> None:
    """Name each row that is for a closed month or a disposed vintage."""
    accounts = {account.code: account for account in area.accounts.all()}
    errors: dict[str, str] = {}
    for number, row in enumerate(rows):
        entry = build(stored.LedgerEntry, row, account=accounts[row.account])
        faults = [("month", reason)] if (reason := entry.locked_out) else entry.faults()
        errors |= {f"rows.{number}.{field}": message for field, message in faults}
    if errors:
        raise ConflictError(errors)


def _once(
    request: Request, key: str, body: object, work: Callable[[], dict[str, int]]
) -> dict[str, int]:
    """The caller holds the area's lock, so a retry that overlaps the first try waits for it."""
    user: Any = request.user
    content = json.dumps([request.path_info, body], sort_keys=True, default=str)
    digest = hashlib.sha256(content.encode()).hexdigest()
    receipt, is_new = Receipt.objects.get_or_create(
        user=user, key=key, defaults={"request_digest": digest, "response": {}}
    )
    if receipt.request_digest != digest:
        raise ConflictError(
            {KEY_HEADER: "This key was used for a different request."}, "key_reused"
        )
    if is_new:
        receipt.response = work()
        receipt.save()
    return dict(receipt.response)


# Each view reads its body before its transaction begins, so that a slow upload holds no lock.


class Determinants(TokenView):
    required = ["determinants.add_determinantset", "determinants.change_determinantset"]

    @extend_schema(request=DeterminantSetSerializer, responses=SavedSerializer)
    def post(self, request: Request, area: str) -> Response:
        """Make these rows the whole of a set of determinants. Repeating it changes nothing."""
        found = get_object_or_404(Area, code=area)
        body = DeterminantSetSerializer.read(request.data)
        rows = tuple(Determinant(set_name=body["set"], **row) for row in body["rows"])
        _check_distinct(rows)
        with transaction.atomic():
            found.lock()
            _check(replace(area_data(found), determinants=rows), rows)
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
                KEY_HEADER,
                {"type": "string", "pattern": _KEY.pattern},
                OpenApiParameter.HEADER,
                required=True,
                description="New for each batch. A retry with the same one posts nothing more.",
            )
        ],
    )
    def post(self, request: Request, area: str) -> Response:
        """Post ledger entries, all of them or none."""
        found, key = get_object_or_404(Area, code=area), request.headers.get(KEY_HEADER, "")
        if not _KEY.fullmatch(key):
            message = "Send this header, of 1 to 200 ASCII characters with no spaces."
            raise ValidationError({KEY_HEADER: message}, "invalid" if key else "required")
        body = EntriesSerializer.read(request.data)
        rows = tuple(LedgerEntry(**row) for row in body["rows"])

        def work() -> dict[str, int]:
            _check(replace(area_data(found, found.filings.none()), ledger=rows), rows)
            try:
                enter(area=found, records=rows)
            except RefusedError:
                _check_open(found, rows)
                raise
            input_changed.send(Area, record=found, user=request.user)
            return {"saved": len(rows)}

        with transaction.atomic():
            found.lock()
            return Response(_once(request, key, body, work), status.HTTP_201_CREATED)


class Recompute(TokenView):
    required = ["filings.change_filing"]

    @extend_schema(
        request=None,
        responses={202: JobSerializer},
        parameters=[
            OpenApiParameter(
                "Location",
                str,
                OpenApiParameter.HEADER,
                description="The job, to poll.",
                response=[202],
            )
        ],
    )
    def post(self, request: Request, docket: str) -> Response:
        """Start a recompute of a draft. One that is still waiting serves again."""
        user: Any = request.user
        job = request_recompute(filing=get_object_or_404(Filing, docket=docket), user=user)
        headers = {"Location": reverse("api:job", args=[job.pk])}
        return Response(JobSerializer(job).data, status.HTTP_202_ACCEPTED, headers=headers)


class JobDetail(TokenView):
    required = ["filings.view_filing"]
    alternative = Recompute.required

    @extend_schema(responses=JobSerializer)
    def get(self, request: Request, job: int) -> Response:
        """How a recompute is going."""
        found = get_object_or_404(Job, pk=job, task="filings.recompute")
        return Response(JobSerializer(found).data)
