"""HTML to PDF. WeasyPrint is imported on first use, so a web process never loads it."""

import gc
import mimetypes
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders

from apps.documents.parts.pango import look_in_homebrew

# Documents name the product's files under this address, which is only looked up on disk.
BASE_URL = "file:///static/"


def static_file(url: str) -> Path:
    """The product's own static file at `url`. Anything else is refused."""
    name = url.removeprefix(BASE_URL)
    found = finders.find(name) if url.startswith(BASE_URL) and ".." not in name else None
    if not found:
        raise ValueError(f"A document may use only the product's own files, not {url}.")
    return Path(found)


def to_pdf(html: str) -> bytes:
    look_in_homebrew()
    from weasyprint import HTML
    from weasyprint.urls import FatalURLFetchingError, URLFetcher, URLFetcherResponse

    class StaticFiles(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url.startswith("data:image/"):  # a chart or the logo, carried in the page itself
                return super().fetch(url)
            path = static_file(url)
            kind = mimetypes.guess_type(path)[0] or "application/octet-stream"
            return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": kind})

    # Laying out makes millions of objects and frees few, so collecting meanwhile only costs time.
    gc.disable()
    try:
        document = HTML(
            string=html, base_url=BASE_URL, url_fetcher=StaticFiles(fail_on_errors=True)
        )
        content: bytes = document.write_pdf(pdf_tags=True)
    except FatalURLFetchingError as error:  # not an Exception, so it would kill the worker
        raise ValueError(str(error)) from error
    finally:
        gc.enable()
    return content
