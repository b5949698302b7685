"""A file just past each documented limit, and the command that must refuse it."""

import io
import os
import resource
import subprocess
import sys
import zipfile

import pikepdf
import polars as pl
from PIL import Image

from tests.support.areas import northfield
from tests.support.installation import ROOT

MEMORY = 1_000_000_000
HEADING = b"account,class,month,volume\n"


def bomb(name, megabytes):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("area.toml", "")
        with archive.open(name, "w") as member:
            for _ in range(megabytes):
                member.write(b" " * 1_000_000)
    return content.getvalue()


def long_workbook():
    rows = "".join(f'<row r="{n}"><c><v>1</v></c></row>' for n in range(1, 200_002))
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            "xl/worksheets/sheet1.xml", f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
        )
    return content.getvalue()


def pages(count):
    pdf = pikepdf.new()
    for _ in range(count):
        pdf.add_blank_page()
    pdf.save(content := io.BytesIO())
    return content.getvalue()


def picture(side):
    Image.new("1", (side, side)).save(content := io.BytesIO(), "PNG")
    return content.getvalue()


def in_area(name, content):
    def make(folder):
        draft = northfield()
        draft.files.pop(name.replace(".xlsx", ".csv"), None)
        draft.files[name] = content()
        if name.endswith(".pdf"):
            draft.set(f'attachments = [{{ title = "A", file = "{name}" }}]')
        elif name.endswith(".png"):
            draft.change("area.toml", "format = 1", f'format = 1\nlogo = {{ file = "{name}" }}')
        return "rates", draft.save(folder / "area"), "--on=2030-06-01"

    return make


def as_usage(write):
    def make(folder):
        with (folder / "usage").open("wb") as file:
            write(file)
        return "rebill", northfield().save(folder / "area"), "N-2", folder / "usage"

    return make


def as_zip(folder):
    (folder / "area.zip").write_bytes(bomb("charges.csv", 201))
    return "rates", folder / "area.zip", "--on=2030-06-01"


def long_parquet(file):
    pl.select(volume=pl.repeat(1, 25_000_001, dtype=pl.Int8)).write_parquet(file)


# The words of each refusal, and how to earn it.
CASES = {
    "200 MB at most": as_zip,
    "unzip to 100 MB": in_area("ledger.xlsx", lambda: bomb("xl/sharedStrings.xml", 101)),
    "ledger.csv, row 200001": in_area(
        "ledger.csv", lambda: b"costs,2030-01,principal,1\n" * 1_900_000
    ),
    "ledger.xlsx, row 200001": in_area("ledger.xlsx", long_workbook),
    "500 columns": in_area("ledger.csv", lambda: (b"account," * 100_000 + b"\n") * 60),
    "row 1: A row may be": in_area("ledger.csv", lambda: b"account," * 6_000_000),
    "TOML file may be 2 MB": in_area(
        "filings/N-2.toml", lambda: b"a = [" + b"1, " * 10_000_000 + b"]"
    ),
    "attachment may be 20 MB": in_area("uploads/a.pdf", lambda: b"%PDF-" + b" " * 20_000_000),
    "1 to 500 pages": in_area("uploads/a.pdf", lambda: pages(501)),
    "logo may be 1 MB": in_area("uploads/a.png", lambda: b" " * 1_000_001),
    "4,000 pixels": in_area("uploads/a.png", lambda: picture(4001)),
    "1 GB at most": as_usage(lambda file: file.truncate(1_000_000_001)),
    "row 25000001: A table": as_usage(
        lambda file: file.writelines([HEADING, *[b"1,R,2029-01,1\n" * 1_000_000] * 25])
    ),
    "25,000,000 rows": as_usage(long_parquet),
    "row may be 1 MB": as_usage(lambda file: file.write(HEADING + b"1" * 30_000_000)),
    "a volume must be under": as_usage(lambda file: file.write(HEADING + b"1,R,2029-01,1e12")),
    "over $1,000,000,000": as_usage(lambda file: file.write(HEADING + b"1,R,2029-01,9e9")),
}


def capped(arguments):
    """The cap is on all writable memory, which is stricter than on what is resident."""
    return subprocess.run(
        [sys.executable, "manage.py", *map(str, arguments)],
        cwd=ROOT,
        env=os.environ | {"POLARS_MAX_THREADS": "2"},  # or their stacks would vary by machine
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY)),
    )
