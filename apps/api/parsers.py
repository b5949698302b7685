import json
from collections.abc import Mapping
from decimal import Decimal
from typing import IO, Any

from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser


class ExactJSONParser(JSONParser):
    """A number that arrives without quotation marks still never passes through a float."""

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        try:
            return json.load(stream, parse_float=Decimal, parse_constant=str)
        except (ValueError, RecursionError, ArithmeticError) as error:
            raise ParseError(f"The body is not JSON: {error}") from None
