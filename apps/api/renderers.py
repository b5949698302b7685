from decimal import Decimal
from typing import Any

from rest_framework.metadata import SimpleMetadata
from rest_framework.renderers import BaseRenderer, JSONRenderer

from apps.ratemaking.tariff.listing import COLUMNS
from apps.tables.writer import encode, write_table

_NUMBERS = "up_to", "up_to_days", "rate", "floor", "ceiling", "average"


def answer_in_json(request: Any) -> None:
    """Whatever format was asked for."""
    request.accepted_renderer = JSONRenderer()
    request.accepted_media_type = JSONRenderer.media_type


class JSONMetadata(SimpleMetadata):
    """The answer to OPTIONS, which no table or page could hold."""

    def determine_metadata(self, request: Any, view: Any) -> dict[str, Any]:
        answer_in_json(request)
        return dict(super().determine_metadata(request, view))


class ChargesCsvRenderer(BaseRenderer):
    media_type = "text/csv"
    format = "csv"

    def render(
        self, data: Any, accepted_media_type: Any = None, renderer_context: Any = None
    ) -> Any:
        # As numbers again, or a credit's minus sign would be taken for text to be guarded.
        rows = (
            [
                Decimal(row[name]) if name in _NUMBERS and row[name] else row[name]
                for name in COLUMNS
            ]
            for row in data["charges"]
        )
        return encode(write_table(COLUMNS, rows))
