"""HTML to PDF. WeasyPrint is imported on first use, so a web process never loads it."""

import atexit
import gc
import mimetypes
import time
from functools import lru_cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders

from apps.documents.parts.collector import collecting_afterwards
from apps.documents.parts.pango import look_in_homebrew
from apps.documents.parts.stack import with_stack_room
from apps.documents.parts.unbroken import unbroken

# Documents name the product's files under this address, which is only looked up on disk.
BASE_URL = "file:///static/"
# WeasyPrint copies fonts to a temporary folder, which the system may clear under an idle worker.
_STYLE_SECONDS = 3600


def static_file(url: str) -> Path:
    """The product's own static file at `url`. Anything else is refused."""
    name = url.removeprefix(BASE_URL)
    found = finders.find(name) if url.startswith(BASE_URL) and ".." not in name else None
    if not found:
        raise ValueError(f"A document may use only the product's own files, not {url}.")
    return Path(found)


def _fetcher() -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class StaticFiles(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url.startswith("data:image/"):  # a chart or the logo, carried in the page itself
                return super().fetch(url)
            path = static_file(url)
            kind = mimetypes.guess_type(path)[0] or "application/octet-stream"
            return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": kind})

    return StaticFiles(fail_on_errors=True)


@lru_cache(maxsize=1)
def _style(period: int) -> dict[str, Any]:
    """The style sheet and its fonts, which one process's documents share for a `period`."""
    from weasyprint import CSS
    from weasyprint.css.counters import CounterStyle
    from weasyprint.text.fonts import FontConfiguration

    shared = {"font_config": FontConfiguration(), "counter_style": CounterStyle()}
    sheet = CSS(url=f"{BASE_URL}css/print.css", url_fetcher=_fetcher(), **shared)
    return shared | {"stylesheets": [sheet]}


@atexit.register
def release_fonts() -> None:
    """Deletes their temporary folder."""
    if _style.cache_info().currsize:
        _style.cache_clear()
        gc.collect()


def _laid_out(html: str) -> bytes:
    from apps.documents.parts.defaults import LeanHTML

    page = LeanHTML(string=html, base_url=BASE_URL, url_fetcher=_fetcher())
    content: bytes = page.write_pdf(pdf_tags=True, **_style(int(time.time()) // _STYLE_SECONDS))
    return content


def to_pdf(html: str) -> bytes:
    """In the style of `print.css`, which the page's own styles override."""
    look_in_homebrew()
    from weasyprint.urls import FatalURLFetchingError

    try:
        with collecting_afterwards():
            return with_stack_room(lambda: _laid_out(unbroken(html)))
    except FatalURLFetchingError as error:  # not an Exception, so it would kill the worker
        raise ValueError(str(error)) from error
