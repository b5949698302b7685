"""The whole filing as one zip, from which a reader can compute the same figures."""

import hashlib
import io
import zipfile
from collections.abc import Mapping
from dataclasses import replace

from apps.documents.subject import Subject
from apps.folders.files import as_bytes
from apps.folders.uploads import described
from apps.folders.writer import upload_files, write_area
from apps.ratemaking import ENGINE_VERSION
from apps.ratemaking.publishing import published
from apps.ratemaking.records.area import AreaData
from apps.ratemaking.records.service_area import Upload

PACKAGE = "package.zip"
MANIFEST = "manifest.sha256"


def package_zip(
    subject: Subject, documents: Mapping[str, bytes], shown: Mapping[str, bytes]
) -> bytes:
    """`shown` stands in for the attachments as uploaded, which may hold what was hidden."""
    data, uploads = _with_uploads_as_shown(subject, published(subject.case, subject.result), shown)
    filing, folder = data.filings[0], as_bytes(write_area(data))
    folder |= upload_files(data, uploads.__getitem__)
    about = (
        f"{filing.docket}: {filing.title}\n{data.area.utility}, "
        f"{data.area.name}\n{subject.mark}\n\n"
        "area/ holds the attachments, and the inputs that the figures rest on.\n"
        f"To compute the figures again (engine {ENGINE_VERSION}):\n"
        f"    ratecase compute area {filing.docket}\n\n"
        f"To check the files:\n    sha256sum --check {MANIFEST}\n"
    )
    files = {"README.txt": about.encode(), **documents}
    files |= {f"area/{name}": content for name, content in sorted(folder.items())}
    lines = (f"{hashlib.sha256(content).hexdigest()}  {name}\n" for name, content in files.items())
    files[MANIFEST] = "".join(lines).encode()

    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, each in files.items():
            member = zipfile.ZipInfo(name)  # undated, so the same files give the same zip
            member.external_attr = 0o644 << 16
            archive.writestr(member, each, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _with_uploads_as_shown(
    subject: Subject, data: AreaData, shown: Mapping[str, bytes]
) -> tuple[AreaData, dict[str, bytes]]:
    """The folder names each upload by the hash of what is published, and those bytes by hash."""
    contents: dict[str, bytes] = {}

    def kept(name: str, content: bytes) -> Upload:
        upload = described(name, content)
        contents[upload.sha256] = content
        return upload

    [filing], area = data.filings, data.area
    attachments = tuple(
        replace(each, file=kept(each.file.name, shown[each.file.sha256]))
        for each in filing.attachments
    )
    if logo := subject.logo():  # a photograph's own file may say who took it, and where
        area = replace(area, logo=kept("logo.png", logo))
    return replace(data, area=area, filings=(replace(filing, attachments=attachments),)), contents
