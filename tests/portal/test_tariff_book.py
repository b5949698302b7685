"""The book has the rates of the page that links to it."""

import html
import re
from datetime import date

import pytest

from tests.support import site


@pytest.mark.parametrize(
    ("query", "rate"),
    [("", "20.7692"), ("&as_of=2030-11-30", "20.0000"), ("&billed=on&utm=x", "20.0000")],
)
def test_the_book_and_the_csv_follow_the_page(area, client, query, rate):
    area.filings.update(implemented=date(2031, 3, 1))
    site.file("N-2")
    site.approve("N-2", decided=date(2030, 12, 1))
    page = client.get(f"/rates/northfield/?on=2031-02-01{query}").text
    table, book = map(html.unescape, re.findall(r'href="([^"]*(?:=csv|tariff\.pdf[^"]*))"', page))
    assert client.get(book).status_code == 202
    site.run_jobs("tariffs.render")
    printed = " ".join(site.pdf_pages(client.get(book).getvalue()))
    for text in (page, client.get(table).text, printed):
        assert [each for each in ("20.0000", "20.7692") if each in text] == [rate]
    assert ("N-2" in printed) == (not query)
