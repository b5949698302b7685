from django.http import FileResponse

from apps.filings.models import Document


def download(document: Document, docket: str) -> FileResponse:
    response = FileResponse(document.file.open("rb"), filename=f"{docket}-{document.name}")
    response["ETag"] = f'"{document.sha256}"'
    return response
