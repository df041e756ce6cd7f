"""`ductnoise manage`: manage.py for an installed copy."""

import argparse

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError

from ductnoise.cli._django import add_data_argument, configure
from ductnoise.cli._input import BadInput
from ductnoise.web.storage import check_data_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_data_argument(parser)
    parser.add_argument("words", nargs=argparse.REMAINDER, metavar="COMMAND", help="`help` lists them")


def run(arguments: argparse.Namespace) -> int:
    configure(arguments.data)
    try:
        try:
            execute_from_command_line(["ductnoise manage", *arguments.words])
        except OperationalError:
            check_data_folder()  # the likeliest cause, and it is better worded
            raise
    except ImproperlyConfigured as error:
        raise BadInput(str(error)) from None
    return 0
