"""`ductnoise serve`: prepare the database, serve the application and keep a job worker running."""

import argparse
import ctypes
import io
import os
import platform
import socket
import threading
import time
from contextlib import suppress

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import OperationalError, connection
from django.urls import reverse
from waitress.server import create_server

from ductnoise import __version__
from ductnoise.cli._django import add_data_argument, configure
from ductnoise.cli._input import BadInput
from ductnoise.web.processes import start_child, stopping_on_signal
from ductnoise.web.storage import check_data_folder

_EVERY_INTERFACE = {"0.0.0.0", "::"}
_MIGRATION_LOCK = 0x64756374  # any number that every process agrees on
_M_ARENA_MAX = -8  # from glibc's malloc.h
_CONNECTIONS = 500  # a browser keeps six open, so waitress's 100 would lock out the seventeenth user


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=int, default=8000, help="0 takes any free port (default: %(default)s)")
    parser.add_argument("--no-worker", action="store_true", help="leave jobs to `ductnoise manage run_jobs`")
    add_data_argument(parser)


def run(arguments: argparse.Namespace) -> int:
    _share_one_heap()
    configure(arguments.data)
    host = f"[{arguments.host}]" if ":" in arguments.host else arguments.host
    if arguments.host in _EVERY_INTERFACE:
        host = socket.gethostname()
    os.environ["DUCTNOISE_ALLOWED_HOSTS"] = f"{os.environ.get('DUCTNOISE_ALLOWED_HOSTS', '')} {host}"
    with stopping_on_signal():
        listener = _listen(arguments.host, arguments.port)
        try:
            django.setup()
            check_data_folder()
            str(settings.SECRET_KEY)  # made now, or refused now and not at the first sign-in
            _prepare_database()
        except (ImproperlyConfigured, OperationalError) as error:
            raise BadInput(f"ductnoise cannot start: {error}") from None
        server = create_server(
            get_wsgi_application(),
            sockets=[listener],
            threads=settings.SERVER_THREADS,
            connection_limit=_CONNECTIONS,
            asyncore_use_poll=True,
            ident="ductnoise",
            # Slightly more than the application takes, so that it is the one to word most refusals.
            max_request_body_size=settings.MAX_UPLOAD_BYTES + 2**24,
            clear_untrusted_proxy_headers=False,  # the settings decide whether to believe them
        )
        _warm_up()
        _announce(settings.PUBLIC_URL or f"http://{host}:{listener.getsockname()[1]}")
        if not arguments.no_worker:
            threading.Thread(target=_keep_a_worker, daemon=True).start()
        server.run()
    return 0


def _share_one_heap() -> None:
    """glibc gives threads heaps of their own, each of which stays as large as its heaviest request made it.

    Heavy requests that take turns, each on another thread, would then need as much memory as all at once.
    """
    if platform.libc_ver()[0] == "glibc" and "MALLOC_ARENA_MAX" not in os.environ:
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        raise BadInput(
            f"ductnoise cannot listen on {host}, port {port}: {error}. Try another --port."
        ) from None


def _prepare_database() -> None:
    if connection.vendor == "postgresql":  # servers that start together take turns; closing releases it
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
    call_command("migrate", interactive=False, verbosity=0)
    call_command("load_catalog", stdout=io.StringIO())
    connection.close()


def _warm_up() -> None:
    """Load what the first edit would wait for, and what a crowd asking for the first PDF would each load."""
    from ductnoise.engine.apart import Question
    from projects.api.calculation import ANALYSER
    from projects.examples import examples
    from projects.submittal.pango import can_make_pdf
    from projects.submittal.pdf import letters_without_font

    ANALYSER.start()
    reverse("health")  # imports every view
    for design in examples().values():
        question = Question(design, receiver=design["rooms"][0]["id"])
        question.answer()
        ANALYSER.answer(question)
    if can_make_pdf():
        letters_without_font("")


def _announce(url: str) -> None:
    from ductnoise.accounts.joining import first_account_path

    lines = [f"ductnoise {__version__} is at {url}/"]
    if connection.vendor == "sqlite":
        lines.append(f"Its data is in {settings.DATA_DIR}")
    if path := first_account_path():
        lines += ["", "Open this link to create the first account. It works once.", f"  {url}{path}", ""]
    connection.close()
    print("\n".join(lines), flush=True)


def _keep_a_worker() -> None:
    with suppress(RuntimeError):  # the interpreter is shutting down
        while True:
            start_child("projects.jobs.worker.work").join()
            time.sleep(5)
