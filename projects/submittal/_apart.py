"""A PDF laid out by another process. In a web process, that work would slow every other request."""

import multiprocessing
import os
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from multiprocessing.connection import Connection

from django.conf import settings

from ductnoise.web.processes import start_child
from projects.submittal.dossier import Dossier
from projects.submittal.options import Options
from projects.submittal.pdf import make_pdf

_REPORT_EVERY_S = 1


def make_pdf_apart(dossier: Dossier, options: Options, progress: Callable[[float], None]) -> bytes:
    """As `make_pdf`. The child needs no database, and ends if `progress` raises."""
    receiving, sending = multiprocessing.Pipe(duplex=False)
    deadline, done = time.monotonic() + settings.JOB_TIME_LIMIT_S, 0.0
    with (
        tempfile.TemporaryDirectory(prefix="ductnoise-job-", ignore_cleanup_errors=True) as scratch,
        receiving,
    ):
        with sending:  # once ours is closed, a child that dies is an EOFError
            child = start_child(f"{__name__}.lay_out", _portable(dossier), options, scratch, sending)
        try:
            while time.monotonic() < deadline:
                if receiving.poll(_REPORT_EVERY_S):
                    if isinstance(news := receiving.recv(), bytes):
                        return news
                    done = news
                progress(done)
            raise TimeoutError("The pages were not laid out within a job's time limit.")
        finally:
            child.kill()
            child.join()


def lay_out(dossier: Dossier, options: Options, scratch: str, parent: Connection) -> None:
    """The child. It sends its progress and then the PDF."""
    tempfile.tempdir = os.environ["TMPDIR"] = scratch
    parent.send(make_pdf(dossier, options, parent.send))


def _portable(dossier: Dossier) -> Dossier:
    """With its maps read now, and not on demand from the engine or the database."""
    maps = {room: dossier.level_map(room) for room in dossier.particulars["rooms"]}
    return replace(dossier, level_map=maps.get)
