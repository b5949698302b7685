"""Laying out each page of HTML as a PDF only once in a run, whichever test asks for it.

The HTML is still written afresh for every document, and it is all that the layout depends on.
Real workers share them too. The commands of an installation lay out their own.
"""

import hashlib

from apps.documents import catalogue
from apps.documents.application import as_pdf
from apps.documents.parts.pdf import to_pdf
from tests.support.sharing import once


def _to_pdf(html):
    name = f"{hashlib.sha256(html.encode()).hexdigest()}.pdf"
    return once(name, lambda path: path.write_bytes(to_pdf(html))).read_bytes()


def share():
    catalogue.to_pdf = as_pdf.to_pdf = _to_pdf
