"""A logo in the one form that PDF and Word both take, whatever program saved it."""

import io
import struct
from contextlib import suppress
from functools import lru_cache

_MOST_PIXELS = 1200  # a side; it is printed about two inches wide


@lru_cache(maxsize=4)
def as_png(content: bytes) -> bytes:
    from PIL import Image, ImageCms, ImageOps

    image: Image.Image = Image.open(io.BytesIO(content), formats=["PNG", "JPEG"])
    with suppress(SyntaxError, ValueError, TypeError, struct.error):  # a camera's damaged notes
        image = ImageOps.exif_transpose(image)
    if image.mode == "CMYK" and (profile := image.info.get("icc_profile")):
        with suppress(ImageCms.PyCMSError, OSError):
            screen = ImageCms.createProfile("sRGB")
            image = (
                ImageCms.profileToProfile(image, io.BytesIO(profile), screen, outputMode="RGB")
                or image
            )
    if image.mode.startswith("I"):  # sixteen bits of grey, which converting would clip to white
        image = image.point(lambda grey: grey / 257)
    image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    image.thumbnail((_MOST_PIXELS, _MOST_PIXELS))
    image.info = {}
    image.save(png := io.BytesIO(), "PNG")
    return png.getvalue()
