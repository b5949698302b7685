from typing import Any

from rest_framework.pagination import PageNumberPagination


class Pages(PageNumberPagination):
    page_size = 50
    last_page_strings = ()

    def get_paginated_response_schema(self, schema: Any) -> Any:
        """The examples are of a list that has one page, not DRF's addresses of another site."""
        page = super().get_paginated_response_schema(schema)
        for name, example in ("count", 1), ("next", None), ("previous", None):
            page["properties"][name]["example"] = example
        return page
