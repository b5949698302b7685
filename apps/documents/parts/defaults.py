"""WeasyPrint's default styles, less the work that they make for every element and page.

Its rules for the markers of lists and notes name no element, so each cell of a table is given six
styles that nothing uses. Others are tried on every element, or made for every page, and are for
what no document has: `dir`, `hidden` parts of tables, forms, and boxes in the side margins.
"""

import re

from weasyprint import CSS, HTML
from weasyprint.css.counters import CounterStyle
from weasyprint.html import UA

_FOR_ANY_ELEMENT = re.compile(r"^(?=::)", re.MULTILINE)
_UNUSED = re.compile(
    r"^[^{}\n]*(\[dir\b|\)\[hidden|\[rules|:is\(input|@left-|@right-|-corner\b).*\}$", re.MULTILINE
)
_SHEET = CSS(string=_FOR_ANY_ELEMENT.sub("li", _UNUSED.sub("", UA)), counter_style=CounterStyle())


class LeanHTML(HTML):  # type: ignore[misc]
    def _ua_stylesheets(self, forms: bool = False) -> list[CSS]:
        return [_SHEET]
