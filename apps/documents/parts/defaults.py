"""WeasyPrint's default styles, less the work that they make for every element.

Its rules for the markers of lists and notes name no element, so each cell of a table is given six
styles that nothing uses. Its rules for `dir`, which no document sets, search each one's ancestors.
"""

import re

from weasyprint import CSS, HTML
from weasyprint.css.counters import CounterStyle
from weasyprint.html import UA

_FOR_ANY_ELEMENT = re.compile(r"^(?=::)", re.MULTILINE)
_FOR_DIRECTION = re.compile(r"^[^{}\n]*\[dir\b.*\}$", re.MULTILINE)
_SHEET = CSS(
    string=_FOR_ANY_ELEMENT.sub("li", _FOR_DIRECTION.sub("", UA)), counter_style=CounterStyle()
)


class LeanHTML(HTML):  # type: ignore[misc]
    def _ua_stylesheets(self, forms: bool = False) -> list[CSS]:
        return [_SHEET]
