"""Logos and site drawings are read by the same function."""

import io
import random

import numpy as np
import pytest
from django.core.exceptions import ValidationError
from PIL import ExifTags, Image, ImageFile

from ductnoise.accounts.logos import as_png


def encoded(image, kind, **options):
    content = io.BytesIO()
    image.save(content, kind, **options)
    return content.getvalue()


def stored(content, **options):
    return Image.open(io.BytesIO(as_png(io.BytesIO(content), **options)))


def test_sixteen_bit_greys_keep_their_shade_and_transparency():
    # By hand: an 8-bit level is the 16-bit one over 257.
    greys = Image.fromarray(np.array([[0, 64 * 257, 128 * 257, 65535]], dtype=np.uint16))
    pixels = np.asarray(stored(encoded(greys, "PNG", transparency=64 * 257)))[0]
    assert pixels[:, 0].tolist() == [0, 64, 128, 255]
    assert pixels[:, 3].tolist() == [255, 0, 255, 255]


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGB", "RGBA", "CMYK"])
def test_black_stays_black_in_every_mode(mode):
    black = Image.new("RGB", (40, 40)).convert(mode)
    image = stored(encoded(black, "JPEG" if mode == "CMYK" else "PNG"), size=(10, 10))
    assert image.getpixel((5, 5)) == (0, 0, 0, 255)


def test_a_photograph_is_turned_upright():
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6  # a quarter turn
    assert stored(encoded(Image.new("RGB", (40, 20)), "JPEG", exif=exif)).size == (20, 40)


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("PNG", {}),
        ("JPEG", {}),
        ("JPEG", {"progressive": True}),
        ("JPEG", {"comment": b"\xff\xda\0\2\xff\xd9"}),
    ],
    ids=["PNG", "JPEG", "progressive", "with a thumbnail's markers"],
)
def test_an_image_cut_anywhere_is_refused_even_once_weasyprint_is_loaded(kind, options, monkeypatch):
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)
    chance = random.Random(1)
    whole = encoded(Image.frombytes("RGB", (64, 64), chance.randbytes(64 * 64 * 3)), kind, **options)
    assert stored(whole).size == (64, 64)
    for length in [len(whole) // 2, *chance.sample(range(len(whole) - 12), 50)]:
        with pytest.raises(ValidationError):
            stored(whole[:length])
