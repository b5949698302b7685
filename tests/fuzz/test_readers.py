"""A damaged file is read, or refused with its place. Anything else that is raised fails."""

import io
from collections import Counter
from contextlib import contextmanager, suppress
from datetime import date

import openpyxl
import polars as pl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from PIL import Image

from apps.documents.parts.pdf import to_pdf
from apps.folders import uploads
from apps.folders.files import files_in_zip
from apps.folders.layout import TABLES
from apps.folders.reader import read_folder
from apps.folders.writer import table_file
from apps.ratemaking.tariff.fold import tariff_on
from apps.tables import large
from apps.tables.errors import ReadError
from apps.usage.derivation import derive
from tests.fuzz.mutating import byte_mutant, seeded, text_mutant, zip_mutant, zipped
from tests.support import site, usage
from tests.support.areas import fernhollow, northfield, sample
from tests.support.documents import saved

USAGE = "account,class,segment,start,end,volume,unit,supply,demand,rate interruptible\n" + "".join(
    f"{n:03},{'RSC'[n % 3]},homes,2029-{n + 1:02}-10,2029-{n + 2:02}-08,"
    f"{n * 70.5},m3,system,{n % 3 // 2 * 40},\n"
    for n in range(11)
)


@contextmanager
def located(outcomes, number):
    try:
        yield
    except ReadError as error:
        if not all(fault.place and fault.place.file for fault in error.faults):
            pytest.fail(f"Round {number} gave an error with no place: {error}")
        outcomes["refused"] += 1
    except BaseException as error:
        error.add_note(f"In round {number}.")
        raise
    else:
        outcomes["read"] += 1


@pytest.fixture
def outcomes():
    """Damage that is always refused, or never, would be testing little."""
    yield (counted := Counter())
    assert set(counted) == {"read", "refused"}


@pytest.mark.parametrize(
    ("docket", "share"),
    [
        ("N-2", 4),
        ("EB-2022-0183", 0.3),
        ("EB-2018-0235", 0.3),
        ("EB-2017-0355", 0.3),
        ("FH-2025-07", 1),
    ],
)
def test_a_folder(docket, share, outcomes):
    draft = {"N-2": northfield, "FH-2025-07": fernhollow}.get(docket, lambda: sample(docket))()
    clean = {n: c for n, c in draft.files.items() if "printed" not in n or docket in n}
    names = [name for name in clean if "/" not in name] + [f"filings/{docket}.toml"] * 6
    for number, rng in seeded(docket, share):
        name = rng.choice(names)
        draft.files = clean | {name: text_mutant(rng, clean[name])}
        with located(outcomes, number):
            draft.compute()


def test_a_zip_of_workbooks(outcomes):
    draft = northfield()
    book = table_file(draft.read().data, TABLES["charges"], "xlsx")
    files = draft.remove("charges.csv").files
    for number, rng in seeded("zip"):
        content = zipped(files | {"charges.xlsx": zip_mutant(rng, book)})
        with located(outcomes, number):
            read_folder(
                files_in_zip("area.zip", byte_mutant(rng, content) if number % 3 == 0 else content)
            )


def as_workbook(text):
    book = openpyxl.Workbook()
    for line in text.splitlines():
        book.active.append(line.split(","))
    return saved(book)


def as_parquet(text):
    pl.read_csv(text.encode(), try_parse_dates=True).write_parquet(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "mutant", "share"),
    [(str.encode, text_mutant, 3), (as_workbook, zip_mutant, 1), (as_parquet, byte_mutant, 1)],
)
def test_a_usage_extract(make, mutant, share, outcomes, monkeypatch):
    monkeypatch.setattr(large, "_HEAD_BYTES", 300)
    clean, data = make(USAGE), usage.northfield_rates()[0]
    tariff = tariff_on(data.classes, data.orders, date(2030, 6, 1))
    for number, rng in seeded(make.__name__, share):
        content = mutant(rng, clean)
        with located(outcomes, number):
            usage.rebill(content)
            read = usage.read(content)
            derive(read.legend, read, data, tariff)


def test_an_attachment_and_a_logo(outcomes):
    Image.new("RGB", (9, 9)).save(png := io.BytesIO(), "PNG")
    Image.new("RGB", (9, 9)).save(jpeg := io.BytesIO(), "JPEG")
    checks = [
        (uploads.count_pages, to_pdf("<p>One</p>")),
        *((uploads.image_type, each.getvalue()) for each in (png, jpeg)),
    ]
    for _, rng in seeded("uploads", 3):
        check, clean = rng.choice(checks)
        outcomes["refused"] += 1
        with suppress(ValueError):  # which a form shows beside its field
            check(byte_mutant(rng, clean))
            outcomes.update(read=1, refused=-1)


def test_an_upload_or_a_paste_never_gives_a_server_error(area, admin_client, outcomes):
    files, root = northfield().files, "/admin/areas/northfield"
    grid = site.form_data(admin_client.get(url := f"{root}/grids/interest/"))
    [(field, [pasted])] = [(name, value) for name, value in grid.items() if "\t" in value[0]]
    for _, rng in seeded("pages"):
        name = rng.choice([*files, "paste"])
        mutant = text_mutant(rng, files.get(name, pasted.encode()))
        with transaction.atomic():
            if name == "paste":
                response = admin_client.post(url, grid | {field: mutant.decode(errors="replace")})
            elif name.endswith(".csv") and rng.random() < 0.5:
                response = admin_client.post(
                    f"{root}/files/{name[:-4]}/", {"file": SimpleUploadedFile(name, mutant)}
                )
            else:
                # As a new area, so that its approved order is stored too.
                content = files | {name: mutant}
                content = {
                    n.replace("N-2", "M-2"): c.replace(b"northfield", b"other").replace(
                        b"N-2", b"M-2"
                    )
                    for n, c in content.items()
                }
                response = admin_client.post(
                    "/admin/upload/", {"file": SimpleUploadedFile("a.zip", zipped(content))}
                )
            transaction.set_rollback(True)
        assert response.status_code in (200, 302)
        outcomes["refused" if 'role="alert"' in response.text else "read"] += 1
