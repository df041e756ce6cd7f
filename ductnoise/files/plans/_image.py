"""A scan or a photograph of a plan. Its units are its pixels."""

import warnings
import zlib
from io import BytesIO

import numpy as np
from PIL import Image, ImageOps

from ductnoise.files.errors import FileTooLarge
from ductnoise.files.plans import limits
from ductnoise.files.plans._pdf import page_of
from ductnoise.files.plans.one_page import LONG_SIDE_PT, one_page_pdf, stream
from ductnoise.files.plans.records import METRES_PER_POINT, PageSize, Reading
from ductnoise.i18n import Message

_PIECE_PX = 1024  # the page is made of pieces, so that a tile decodes only those that it shows
_SCANNED_DPI = 149, 2401  # a lower figure is a program's default, and says nothing of the paper


def read(content: bytes) -> Reading:
    image = _opened(content)
    is_jpeg, (across_dpi, up_dpi) = image.format != "PNG", image.info.get("dpi", (0, 0))
    ImageOps.exif_transpose(image, in_place=True)
    is_scan = _SCANNED_DPI[0] < across_dpi < _SCANNED_DPI[1] and abs(across_dpi - up_dpi) < 0.5
    points = 72 / round(across_dpi) if is_scan else LONG_SIDE_PT / max(image.size)
    steps, pieces = [f"{points:.8f} 0 0 {points:.8f} 0 0 cm"], list[bytes]()
    for top in range(0, image.height, _PIECE_PX):
        for left in range(0, image.width, _PIECE_PX):
            right, bottom = min(left + _PIECE_PX, image.width), min(top + _PIECE_PX, image.height)
            place = f"{right - left} 0 0 {bottom - top} {left} {image.height - bottom}"
            steps.append(f"q {place} cm /I{len(pieces)} Do Q")
            pieces.append(_encoded(_on_white(image.crop((left, top, right, bottom))), is_jpeg))
    pdf = one_page_pdf(image.width * points, image.height * points, "\n".join(steps), pieces)
    size = PageSize(page=1, label="", width=image.width, height=image.height)
    page = page_of(size, np.empty((0, 4)), [], [], points * METRES_PER_POINT if is_scan else None, [])
    return Reading("image", pdf, [size], [page])


def _opened(content: bytes) -> Image.Image:
    too_large = FileTooLarge(
        Message(
            "The image has more than {limit} megapixels. Save it at a lower resolution.",
            limit=limits.MAX_PIXELS // 10**6,
        )
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(BytesIO(content), formats=["PNG", "JPEG"])
    except Image.DecompressionBombError:
        raise too_large from None
    if image.width * image.height > limits.MAX_PIXELS:
        raise too_large
    return image


def _on_white(piece: Image.Image) -> Image.Image:
    if piece.mode.startswith("I"):  # Pillow's own conversion clips 16-bit greys
        return Image.fromarray((np.asarray(piece) >> 8).astype(np.uint8))
    if piece.has_transparency_data:
        piece = Image.alpha_composite(Image.new("RGBA", piece.size, "white"), piece.convert("RGBA"))
    return piece.convert("L" if piece.mode in {"1", "L"} else "RGB")


def _encoded(piece: Image.Image, is_jpeg: bool) -> bytes:
    colours = "Gray" if piece.mode == "L" else "RGB"
    entries = f"/Subtype/Image/Width {piece.width}/Height {piece.height}/BitsPerComponent 8/ColorSpace/Device{colours}"
    if not is_jpeg:
        return stream(f"{entries}/Filter/FlateDecode", zlib.compress(piece.tobytes(), 3))
    piece.info.clear()
    piece.save(encoded := BytesIO(), "JPEG", quality=90)
    return stream(f"{entries}/Filter/DCTDecode", encoded.getvalue())
