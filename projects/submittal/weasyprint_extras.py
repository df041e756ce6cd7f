"""All that is asked of WeasyPrint beyond its documented interface. Its version is bounded for this file."""

import logging
import re
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_NO_GLYPH = ".notdef glyph rendered"


@contextmanager
def font_configuration() -> Iterator[Any]:
    """WeasyPrint copies our fonts, 11 MB, to a temporary folder that it removes only when garbage is collected."""
    from weasyprint.text.fonts import FontConfiguration

    fonts = FontConfiguration()
    try:
        yield fonts
    finally:
        if fonts._folder:
            shutil.rmtree(fonts._folder, ignore_errors=True)


@contextmanager
def missing_letters() -> Iterator[set[str]]:
    """Gathers the letters that this thread prints as boxes, which WeasyPrint tells only to its log."""
    found: set[str] = set()
    thread, logger = threading.get_ident(), logging.getLogger("weasyprint")

    def gather(record: logging.LogRecord) -> bool:
        if record.thread == thread and str(record.msg).startswith(_NO_GLYPH):
            found.update(chr(int(code, 16)) for code in re.findall(r"U\+([0-9A-F]+)", record.getMessage()))
            return False
        return True

    logger.addFilter(gather)
    try:
        yield found
    finally:
        logger.removeFilter(gather)
