"""Keeping a rate on one line with its unit. Left alone, a line may end at the slash of $/m³."""

import re

_UNIT = r"(?:\(?\d[\d,.]*\)? )?\(?(?:[$¢]|MJ|GJ)/\w+\)?"
_PER = r"¢ per \w+"
_MONTHS = r"\b[A-Z][a-z]{2}–[A-Z][a-z]{2}\b"
_CELLS = "<td>", '<td class="per">'
_TAG_OR_PHRASE = re.compile(rf"<title>.*?</title>|<[^>]*>|({_UNIT}|{_PER}|{_MONTHS})")


def unbroken(html: str) -> str:
    def kept(found: re.Match[str]) -> str:
        # A table's column of units is wide enough for them, and a span in each would be slow.
        is_cell = html.endswith(_CELLS, 0, found.start()) and html.startswith("<", found.end())
        return f'<span class="unbroken">{found[0]}</span>' if found[1] and not is_cell else found[0]

    return _TAG_OR_PHRASE.sub(kept, html)
