from decimal import Decimal
from typing import Any

from rest_framework.renderers import BaseRenderer, JSONRenderer

from apps.ratemaking.listing import COLUMNS
from apps.tables.writer import encode, write_table

_NUMBERS = "up_to", "rate", "floor", "ceiling"


class ChargesCsvRenderer(BaseRenderer):
    media_type = "text/csv"
    format = "csv"

    def render(
        self, data: Any, accepted_media_type: Any = None, renderer_context: Any = None
    ) -> Any:
        response = renderer_context["response"]
        if response.exception:
            response["Content-Type"] = JSONRenderer.media_type
            return JSONRenderer().render(data)
        # As numbers again, or a credit's minus sign would be taken for text to be guarded.
        rows = (
            [
                Decimal(row[name]) if name in _NUMBERS and row[name] else row[name]
                for name in COLUMNS
            ]
            for row in data["charges"]
        )
        return encode(write_table(COLUMNS, rows))
