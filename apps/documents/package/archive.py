"""The whole filing as one zip, from which a reader can compute the same figures."""

import hashlib
import io
import zipfile
from collections.abc import Mapping

from apps.documents.subject import Subject
from apps.folders.files import as_bytes
from apps.folders.writer import upload_files, write_area
from apps.ratemaking import ENGINE_VERSION

PACKAGE = "package.zip"
MANIFEST = "manifest.sha256"


def package_zip(
    subject: Subject, documents: Mapping[str, bytes], shown: Mapping[str, bytes]
) -> bytes:
    """`shown` stands in for the attachments as uploaded, which may hold what was hidden."""
    data, filing = subject.case.data, subject.case.filing
    folder = as_bytes(write_area(data)) | upload_files(
        data, lambda sha256: shown.get(sha256) or subject.read_upload(sha256)
    )
    about = (
        f"{filing.docket}: {filing.title}\n{data.area.utility}, "
        f"{data.area.name}\n{subject.mark}\n\n"
        "area/ holds every input and attachment. To compute the figures again (engine "
        f"{ENGINE_VERSION}):\n"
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
