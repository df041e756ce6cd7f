"""Files that ship with the application: the examples' drawings, and the font for a DXF's text."""

import hashlib
from functools import cache
from pathlib import Path

from django.conf import settings

import ductnoise
from ductnoise.files.plans.records import PageSize

_FOLDER = Path(ductnoise.__file__).parent / "examples"
#: Each is one page of A3, so a project can start on one without waiting for a job.
SIZES = [PageSize(page=1, label="", width=1191, height=842)]


@cache
def shipped_drawings() -> dict[str, Path]:
    """By digest."""
    return {hashlib.sha256(path.read_bytes()).hexdigest(): path for path in _FOLDER.glob("[!.]*.pdf")}


def lettering_font() -> Path:
    return Path(str(settings.STATICFILES_DIRS[0])) / "fonts" / "NotoSansJP-Regular.ttf"
