import json
from collections.abc import Mapping
from decimal import Decimal
from typing import IO, Any, NoReturn

from rest_framework.exceptions import APIException, ParseError
from rest_framework.parsers import BaseParser

MAX_BYTES = 2_000_000


class TooLargeError(APIException):
    status_code = 413
    default_code = "too_large"


def _not_a_number(name: str) -> NoReturn:
    raise ValueError(f"{name} is not a number.")


class ExactJSONParser(BaseParser):
    """A number that arrives without quotation marks still never passes through a float."""

    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        body = stream.read(MAX_BYTES + 1)
        if len(body) > MAX_BYTES:
            raise TooLargeError(f"The body may have {MAX_BYTES:,} bytes at most.")
        try:
            return json.loads(body, parse_float=Decimal, parse_constant=_not_a_number)
        except (ValueError, RecursionError, ArithmeticError) as error:
            raise ParseError(f"The body is not JSON: {error}") from None
