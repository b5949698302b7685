"""Users' own files in an area: its logo, and PDFs attached to filings."""

import hashlib
import io
import re
from collections.abc import Iterator

from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.service_area import Upload

MAX_PDF_BYTES = 20_000_000
MAX_PDF_PAGES = 500
MAX_LOGO_BYTES = 1_000_000
MAX_LOGO_PIXELS = 4000

FOLDER = "uploads"
DAMAGED = "This PDF is damaged. Save it again from the program that made it."


def described(name: str, content: bytes) -> Upload:
    """Under a name that is safe in any folder, zip or header."""
    safe = re.sub(r"[^\w.-]+", "-", name.replace("\\", "/").rpartition("/")[2]).strip(".-")
    return Upload(name=safe[-80:] or "file", sha256=hashlib.sha256(content).hexdigest())


def path_of(upload: Upload) -> str:
    """The start of the hash keeps two files of one name apart."""
    return f"{FOLDER}/{upload.sha256[:8]}/{upload.name}"


def uploads_of(data: AreaData) -> Iterator[Upload]:
    if data.area.logo:
        yield data.area.logo
    yield from (each.file for filing in data.filings for each in filing.attachments)


def count_pages(content: bytes) -> int:
    """Raises ValueError, with a message for the user, unless this PDF can be bound in."""
    import pikepdf

    if len(content) > MAX_PDF_BYTES:
        raise ValueError(f"An attachment may be {MAX_PDF_BYTES // 1_000_000} MB at most.")
    if b"%PDF-" not in content[:1024]:
        raise ValueError("This is not a PDF.")
    try:
        with pikepdf.open(io.BytesIO(content)) as pdf:
            count = len(pdf.pages)
            boxes = [pikepdf.Rectangle(page.cropbox) for page in pdf.pages[:MAX_PDF_PAGES]]
            sized = boxes and all(box.width and box.height for box in boxes)
    except pikepdf.PasswordError:
        raise ValueError("This PDF needs a password. Attach a copy without one.") from None
    except (pikepdf.PdfError, TypeError, ValueError, RuntimeError):
        raise ValueError(DAMAGED) from None
    if not sized or count > MAX_PDF_PAGES:
        raise ValueError(f"An attachment must have from 1 to {MAX_PDF_PAGES} pages.")
    return count


def image_type(content: bytes) -> str:
    """Raises ValueError, with a message for the user, unless this is a usable logo."""
    from PIL import Image

    if len(content) > MAX_LOGO_BYTES:
        raise ValueError(f"A logo may be {MAX_LOGO_BYTES // 1_000_000} MB at most.")
    try:
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as image:
            if max(image.size) <= MAX_LOGO_PIXELS:
                image.load()
                return "image/png" if image.format == "PNG" else "image/jpeg"
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise ValueError("A logo must be a PNG or JPEG image.") from None
    raise ValueError(f"A logo may be {MAX_LOGO_PIXELS:,} pixels a side at most.")
