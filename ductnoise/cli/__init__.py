"""The `ductnoise` command. Each subcommand is a module with `add_arguments(parser)` and `run(arguments)`."""

import argparse
import importlib
import sys
from collections.abc import Sequence

from ductnoise import __version__

_COMMANDS = {
    "serve": ("_serve", "run the web application"),
    "calc": ("_calc", "calculate a design file"),
    "report": ("_report", "write a design file's submittal as a PDF"),
    "plan": ("_plan", "write a design file's marked-up plans as a PDF at their original scale"),
    "select": ("_select", "choose the cheapest silencers for a design file's slots"),
    "import": ("_import", "read spectra from a table, or a network from IFC or a duct schedule"),
    "listen": ("_listen", "write what a room is predicted to sound like as a WAV file"),
    "manage": ("_manage", "run one of Django's management commands"),
}


def main(argv: Sequence[str] | None = None) -> int:
    from ductnoise.cli._input import BadInput

    words = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog="ductnoise", description="HVAC silencing design.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (module_name, summary) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if words[:1] == [name]:  # only the chosen command is imported, to start quickly
            module = importlib.import_module(f"{__name__}.{module_name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(words)
    try:
        return int(arguments.run(arguments))
    except BadInput as error:
        print(error, file=sys.stderr)
        return 2
