"""Rendering documents from a folder, and opening them in LibreOffice."""

import io
import re
import subprocess
from html import unescape

import openpyxl

from apps.documents.catalogue import catalogue, render
from apps.documents.subject import Subject

_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""


def subject(draft, stage="filed", previous=None):
    folder = draft.read()
    return Subject(draft.case(), draft.compute(), stage, folder.uploads.__getitem__, previous)


def document(draft, name, stage="filed"):
    return render(subject(draft, stage), name)[name]


def words_of(html):
    body = re.sub(r"(?s)<(head|style)>.*?</\1>", "", html)
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", body)).split())


def said(draft, name="application.pdf", stage="filed"):
    """A document's text, without laying it out. The application's is without its appendices."""
    return words_of(next(i for i in catalogue(subject(draft, stage)) if i.name == name).source())


def through_libreoffice(folder, files, kind):
    """Each file as LibreOffice saves it, with every formula worked out again."""
    profile = folder / "profile"
    (profile / "user").mkdir(parents=True, exist_ok=True)
    (profile / "user/registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    command = ["soffice", f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    command += ["--convert-to", kind, "--outdir", "out", *files]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=300)
    return {name: (folder / "out" / name).with_suffix(f".{kind}").read_bytes() for name in files}


def workbook(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


def saved(book):
    """openpyxl keeps no cached values, so whatever opens this has to calculate."""
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def figures_in(content):
    sheet = workbook(content, data_only=True, read_only=True)["Figures"]
    return {key: value for key, value, _ in sheet.iter_rows(2, values_only=True)}
