"""Small PDFs with something in them that a viewer draws for itself, or does not show."""

import io

import pikepdf
from pikepdf import Dictionary, Name

_FONT = {"Type": Name.Font, "Subtype": Name.Type1, "BaseFont": Name.Helvetica}


def words(text, height=700):
    return f"BT /Helv 14 Tf 72 {height} Td ({text}) Tj ET"


def _resources():
    return Dictionary(Font=Dictionary(Helv=Dictionary(**_FONT, Encoding=Name.WinAnsiEncoding)))


def page_of(*drawing):
    pdf = pikepdf.new()
    page = pdf.add_blank_page()
    page.Resources, page.Contents = _resources(), pdf.make_stream("\n".join(drawing).encode())
    return pdf


def _object(pdf, drawing, **more):
    box = [0, 0, 612, 792]
    return pdf.make_stream(
        drawing.encode(), Subtype=Name.Form, BBox=box, Resources=_resources(), **more
    )


def annotated(**entries):
    pdf = page_of(words("Shown"))
    annotation = Dictionary(Type=Name.Annot, Rect=[100, 300, 400, 324], **entries)
    pdf.pages[0].Annots = [pdf.make_indirect(annotation)]
    return pdf


def form(value, stale=False):
    pdf = annotated(Subtype=Name.Widget, FT=Name.Tx, T="amount", V=value, DA="/Helv 12 Tf 0 g", F=4)
    [field] = pdf.pages[0].Annots
    if stale:
        field.AP = Dictionary(N=_object(pdf, words("Secret")))
    pdf.Root.AcroForm = Dictionary(Fields=[field], NeedAppearances=True, DR=_resources())
    return pdf


def layered(way):
    """It shows "Shown" and "Layered". "Secret" is hidden in one of several ways."""
    secret = f"/OC /Off BDC {words('Secret', 500)} 50 50 99 99 re f EMC"
    is_object = way in ("object", "nested")
    pdf = page_of(
        words("Shown"), f"/OC /On BDC {words('Layered', 600)} EMC", "/X Do" if is_object else secret
    )
    on, off = (pdf.make_indirect(Dictionary(Type=Name.OCG, Name=name)) for name in ("On", "Off"))
    opening = {"base": Dictionary(BaseState=Name.OFF, ON=[on]), "usage": Dictionary()}
    pdf.Root.OCProperties = Dictionary(OCGs=[on, off], D=opening.get(way, Dictionary(OFF=[off])))
    if way == "usage":
        off.Usage = Dictionary(View=Dictionary(ViewState=Name.OFF))
    rules = {
        "rule": Dictionary(Type=Name.OCMD, OCGs=[on, off], P=Name.AllOn),
        "expression": Dictionary(Type=Name.OCMD, VE=[Name.Or, off, [Name.Not, on]]),
    }
    resources = pdf.pages[0].Resources
    resources.Properties = Dictionary(On=on, Off=rules.get(way, off))
    if way == "object":
        resources.XObject = Dictionary(X=_object(pdf, words("Secret", 500), OC=off))
    elif way == "nested":
        resources.XObject = Dictionary(X=_object(pdf, secret))
        resources.XObject.X.Resources.Properties = Dictionary(Off=off)
    return pdf


def saved(pdf, **options):
    content = io.BytesIO()
    pdf.save(content, **options)
    return content.getvalue()


def everything_in(content):
    """Every object and stream, uncompressed."""
    return saved(pikepdf.open(io.BytesIO(content)), qdf=True)
