"""A logo or site drawing is decoded and encoded again, so that nothing but its pixels is kept."""

import io
import re
from typing import IO

import numpy as np
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

MAX_BYTES = 20 * 2**20
MAX_PIXELS = 40_000_000
_FORMATS = ["PNG", "JPEG"]
_STORED_SIZE = (1200, 600)
_JPEG_SEGMENT = re.compile(rb"\xff(?P<marker>[\xc0-\xcf\xda-\xfe])(?P<length>..)", re.DOTALL)
_START_OF_SCAN, _END_OF_IMAGE = b"\xda", b"\xff\xd9"


def as_png(upload: IO[bytes], size: tuple[int, int] = _STORED_SIZE) -> bytes:
    """Raises `ValidationError`, whose code is "too_large" past a limit."""
    content = upload.read(MAX_BYTES + 1)
    limits = {"megabytes": MAX_BYTES // 2**20, "megapixels": MAX_PIXELS // 10**6}
    too_large = ValidationError(
        _("The image may have at most %(megabytes)d MB and %(megapixels)d megapixels.") % limits, "too_large"
    )
    if len(content) > MAX_BYTES:
        raise too_large
    try:
        with Image.open(io.BytesIO(content), formats=_FORMATS) as image:
            if image.width * image.height > MAX_PIXELS:
                raise too_large
            is_whole = _is_whole_png(image) if image.format == "PNG" else _is_whole_jpeg(content)
        if not is_whole:
            raise ValidationError(_("The image is damaged or cut short. Save or copy it again."), "invalid")
        with Image.open(io.BytesIO(content), formats=_FORMATS) as image:
            logo = _reduced(image, size)
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise ValidationError(_("This is not a PNG or JPEG image."), "invalid") from None
    logo.info.clear()
    encoded = io.BytesIO()
    logo.save(encoded, "PNG")
    return encoded.getvalue()


# Decoding would notice neither: WeasyPrint tells Pillow to accept truncated files, in the whole process.
def _is_whole_png(image: Image.Image) -> bool:
    try:
        image.verify()
    except (OSError, SyntaxError):
        return False
    return True


def _is_whole_jpeg(content: bytes) -> bool:
    """Whether the end marker follows the first scan. Those in the segments before it are a thumbnail's."""
    at = 2
    while segment := _JPEG_SEGMENT.search(content, at):
        if segment["marker"] == _START_OF_SCAN:
            return content.find(_END_OF_IMAGE, segment.end()) >= 0
        at = segment.start("length") + int.from_bytes(segment["length"])
    return False


def _reduced(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    """Upright, in RGBA, and within `size`. Copies at the full size are avoided: each may take 160 MB."""
    ImageOps.exif_transpose(image, in_place=True)
    if image.mode.startswith("I"):
        image = _with_eight_bits(image)
    elif image.mode not in {"L", "RGB", "RGBA"} or "transparency" in image.info:
        image = image.convert("RGBA")
    image.thumbnail(size)
    return image.convert("RGBA")


def _with_eight_bits(grey: Image.Image) -> Image.Image:
    """Pillow's own conversion clips 16-bit greys at 255, which turns all but the darkest white."""
    levels = np.asarray(grey)
    image = Image.fromarray((levels >> 8).astype(np.uint8))
    if "transparency" in grey.info:
        image.putalpha(Image.fromarray(levels != grey.info["transparency"]))
    return image
