"""What the OpenAPI schema says beyond what the serializers imply."""

from typing import Any

from drf_spectacular.openapi import AutoSchema

from apps.api.errors import ErrorsSerializer
from apps.api.examples import COMPONENTS, parameter_example
from apps.api.fields import KeywordFields


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation: Any = super().get_operation(*args, **kwargs)
        if not operation:
            return operation
        errors = self.resolve_serializer(ErrorsSerializer(), "response").ref
        operation["responses"]["4XX"] = {
            "description": "The request is refused.",
            "content": {"application/json": {"schema": errors}},
        }
        if self.method == "GET":
            operation["responses"]["304"] = {"description": "If-None-Match has the current ETag."}
        for parameter in operation.get("parameters", ()):
            if parameter["schema"] == {"type": "string"}:
                parameter["schema"] = {"type": "string", "pattern": r"^[^\u0000]*$"}
            if parameter["in"] == "query" and not parameter.get("required"):
                parameter["allowEmptyValue"] = True  # the same as leaving it out
            if (example := parameter_example(operation["operationId"], parameter)) is not None:
                parameter["example"] = example
        return operation

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)  # type: ignore[no-untyped-call]
        if direction == "request" and isinstance(serializer, KeywordFields):
            schema["additionalProperties"] = False
        if example := COMPONENTS.get(type(serializer).__name__.removesuffix("Serializer")):
            schema["example"] = example
        return schema
