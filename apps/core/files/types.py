"""Python knows these types only from a table of the system's, which a slim image lacks."""

import mimetypes

_OFFICE = "application/vnd.openxmlformats-officedocument"
TYPES = {
    ".csv": "text/csv",
    ".docx": f"{_OFFICE}.wordprocessingml.document",
    ".pdf": "application/pdf",
    ".xlsx": f"{_OFFICE}.spreadsheetml.sheet",
    ".zip": "application/zip",
}


def register() -> None:
    for extension, kind in TYPES.items():
        mimetypes.add_type(kind, extension)
