"""A page as a picture of itself, under which its text can still be searched and read aloud."""

import io
import zlib
from collections.abc import Iterable
from typing import Any, NamedTuple

from pikepdf import Dictionary, Name
from PIL import Image

_LOSSLESS_UP_TO = 400_000  # bytes; a scan is larger, and is kept as a JPEG
_COURIER_WIDTH = 0.6


class Line(NamedTuple):
    text: str
    left: float
    bottom: float
    right: float
    top: float


def replace_with_picture(pdf: Any, page: Any, picture: Image.Image, lines: Iterable[Line]) -> None:
    content, encoding = zlib.compress(picture.tobytes()), Name.FlateDecode
    if len(content) > _LOSSLESS_UP_TO:
        picture.save(jpeg := io.BytesIO(), "JPEG", quality=85)
        content, encoding = jpeg.getvalue(), Name.DCTDecode
    image = pdf.make_stream(
        content,
        Subtype=Name.Image,
        Width=picture.width,
        Height=picture.height,
        ColorSpace=Name.DeviceRGB,
        BitsPerComponent=8,
        Filter=encoding,
    )
    font = Dictionary(
        Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Courier, Encoding=Name.WinAnsiEncoding
    )
    left, bottom, right, top = map(float, page.mediabox)
    drawing = [f"q {right - left:f} 0 0 {top - bottom:f} {left:f} {bottom:f} cm /Page Do Q"]
    for line in lines:
        across = (line.right - line.left) / len(line.text) / _COURIER_WIDTH
        place = f"{across:f} 0 0 {line.top - line.bottom:f} {line.left:f} {line.bottom:f}"
        text = line.text.encode("cp1252", "replace").hex()
        drawing.append(f"BT 3 Tr /Text 1 Tf {place} Tm <{text}> Tj ET")
    page.Resources = Dictionary(XObject=Dictionary(Page=image), Font=Dictionary(Text=font))
    page.Contents = pdf.make_stream("\n".join(drawing).encode())
