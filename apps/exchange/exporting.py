"""An area out of the database, as a folder."""

import io
import zipfile
from pathlib import Path

from django.db import transaction

from apps.core.errors import RefusedError
from apps.core.files import read_upload
from apps.exchange.output import writing
from apps.filings.models import Revision
from apps.filings.selectors import area_data
from apps.folders.files import Files, as_bytes, files_at, write_files
from apps.folders.layout import TABLES, is_table
from apps.folders.writer import table_file, upload_files, write_area
from apps.tariffs.models import Area


@transaction.atomic
def area_files(area: Area) -> Files:
    area.lock()
    data = area_data(area)
    files = as_bytes(write_area(data)) | upload_files(data, read_upload)
    for revision in (
        Revision.objects.filter(filing__area=area)
        .select_related("filing", "run")
        .defer("run__output")
    ):
        frozen = as_bytes(revision.run.inputs) | upload_files(revision.run.case.data, read_upload)
        prefix = f"filings/{revision.filing.docket}/r{revision.number}/"
        files |= {prefix + name: content for name, content in frozen.items()}
    return files


@transaction.atomic
def area_zip(area: Area, extension: str) -> bytes:
    """With its own tables as csv or xlsx. Frozen revisions stay as they were filed."""
    files, data, buffer = dict(area_files(area)), area_data(area), io.BytesIO()
    for table in TABLES.values():
        if files.pop(table.file, None):
            files[f"{table.table}.{extension}"] = table_file(data, table, extension)
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in sorted(files.items()):
            archive.writestr(name, content)
    return buffer.getvalue()


def export(*, area: Area, path: Path, replace: bool = False) -> Files:
    """Write over an earlier export. Files that the new one lacks go only if `replace` says so."""
    files = area_files(area)
    stale = sorted(set(files_at(path)) - set(files)) if path.is_dir() else []
    stale = [name for name in stale if name.endswith(".toml") or is_table(name)]
    if stale and not replace:
        raise RefusedError(
            f"{path} holds files that this export does not have, such as {stale[0]}, and together "
            "they would not be one area. Export to a new folder, or remove them with --replace."
        )
    with writing(path):
        write_files(path, files, stale=stale)
    return files
