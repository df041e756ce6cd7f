import gzip
import hashlib
import io
from functools import cache

import numpy as np
from PIL import Image

from ductnoise.files.plans import reading
from ductnoise.files.plans.records import Document
from projects.plans.shipped import lettering_font


@cache
def read(content):
    return reading.read_drawing(content, lettering_font())


def record(content):
    return read(content).read[0].record


def lines(content):
    return np.frombuffer(gzip.decompress(read(content).read[0].lines), "<f4").reshape(-1, 4)


def document(content):
    return Document(hashlib.sha256(content).hexdigest(), lambda: read(content).pdf or content)


def painted(content, window):
    return np.asarray(Image.open(io.BytesIO(reading.paint(document(content), window))).convert("L"))
