"""`ductnoise import`: show what is read from a table of spectra, or read a network or merge it into a design."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from ductnoise.cli._input import BadInput
from ductnoise.files.duties import DUTY_KINDS, read_duties
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.ifc import FLOW_UNITS, MAX_IFC_BYTES
from ductnoise.files.limits import MAX_FILE_BYTES, check_file_size
from ductnoise.files.spectra import KINDS, Reading, read_spectra
from ductnoise.files.stored_units import unit_suffix
from ductnoise.i18n import LANGUAGES, Message
from ductnoise.units import UNIT_SYSTEMS, display_unit, format_quantity

_BANDS = ("63", "125", "250", "500", "1k", "2k", "4k", "8k")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="PDF, DOCX, a workbook, CSV, text or IFC; - for standard input"
    )
    parser.add_argument(
        "--as",
        dest="kind",
        required=True,
        choices=[*KINDS, *DUTY_KINDS, "measurement", "network"],
        help="what the file holds",
    )
    parser.add_argument(
        "--format", choices=["table", "json"], default="table", help="a network is always JSON"
    )
    parser.add_argument(
        "--set",
        dest="answers",
        action="append",
        default=[],
        type=_answer,
        metavar="KEY=VALUE",
        help="answer a question or correct the mapping, such as column.1.C=width_mm or fill=nearest",
    )
    parser.add_argument(
        "--into",
        metavar="DESIGN",
        type=Path,
        help="merge a network into this design file by tag; it is not changed",
    )
    parser.add_argument(
        "--mapping",
        metavar="FILE",
        type=Path,
        help="remember the --set answers on a schedule's columns here, and use them",
    )
    parser.add_argument(
        "--flow-unit", choices=list(FLOW_UNITS), help="the true unit of an IFC model's airflows"
    )
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="the language of the messages")
    parser.add_argument(
        "--units", choices=UNIT_SYSTEMS, default="si", help="of the messages, the table and --set"
    )
    parser.add_argument("-o", "--output", metavar="OUT", type=Path, help="write to a file, in UTF-8")


def _answer(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected KEY=VALUE, got {text!r}")
    return key, value


def run(arguments: argparse.Namespace) -> int:
    if arguments.kind != "network" and (arguments.into or arguments.mapping):
        raise BadInput("--into and --mapping need --as network")
    try:
        text = _network(arguments) if arguments.kind == "network" else _spectra(arguments)
    except UnreadableFile as error:
        raise BadInput(f"{arguments.file}: {error.render(arguments.lang, arguments.units)}") from error
    content = (
        text.encode(errors="replace") + b"\n"
    )  # UTF-8 whatever the locale, which may lack a name's letters
    if arguments.output:
        _write(arguments.output, content, Path(arguments.file))
    else:
        sys.stdout.buffer.write(content)
    return 0


def _write(path: Path, content: bytes, source: Path) -> None:
    try:
        if path.exists() and source.exists() and path.samefile(source):
            raise BadInput(f"{path}: --output would overwrite the file that is being read")
        path.write_bytes(content)
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from error


def _read(path: str, limit: int) -> bytes:
    try:
        with sys.stdin.buffer if path == "-" else Path(path).open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from error
    check_file_size(len(content), limit)
    return content


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, indent=1)


def _network(arguments: argparse.Namespace) -> str:
    from ductnoise.cli._import_network import import_network  # it loads the engine

    return _json(import_network(_read(arguments.file, MAX_IFC_BYTES), arguments))


def _spectra(arguments: argparse.Namespace) -> str:
    content, language = _read(arguments.file, MAX_FILE_BYTES), arguments.lang
    options = {
        "answers": dict(arguments.answers),
        "name": Path(arguments.file).stem,
        "units": arguments.units,
    }
    more = {}
    if arguments.kind in DUTY_KINDS:
        rated = read_duties(content, DUTY_KINDS[arguments.kind], **options)
        reading = rated.reading
        more["products"] = [{"name": each.name} | each.values for each in rated.products]
    elif arguments.kind == "measurement":
        from ductnoise.files.meters import read_meter

        reading = read_meter(content, **options)
    else:
        reading = read_spectra(content, arguments.kind, **options)
    reading.file_name = "" if arguments.file == "-" else Path(arguments.file).name
    if not reading.items:
        reasons = (
            f"{one['at']}: {one['message']}"
            for one in (r.to_dict(language, reading.units) for r in reading.skipped[:20])
        )
        heading = Message("No spectrum could be read.").render(language)
        raise BadInput("\n".join([f"{arguments.file}: {heading}", *reasons]))
    if arguments.format == "json":
        return _json(reading.to_dict(language) | more)
    return "\n".join(_preview(reading, language))


def _fact(key: str, value: float, units: str) -> str:
    """Under its key where that names the unit shown, and otherwise as `length=36 in`."""
    suffix, unit = unit_suffix(key)
    if display_unit(unit, units).label == unit:
        return f"{key}={value:g}"
    return f"{key.removesuffix(suffix)}={format_quantity(value, unit, units)}"


def _preview(reading: Reading, language: str) -> list[str]:
    shown = reading.to_dict(language)
    lines = ["".join(f"{band:>7}" for band in _BANDS)]
    for item in shown["items"]:
        values = "".join(f"{'-' if value is None else format(value, '.4g'):>7}" for value in item["values"])
        facts = " ".join(
            _fact(key, value, reading.units)
            for key, value in item["properties"].items()
            if isinstance(value, float)
        )
        facts += f" speed={speed}" if (speed := item["properties"].get("speed")) else ""
        lines.append(f"{values}  {item['name']} [{item['role']}] {facts}".rstrip())
    for table in shown["tables"]:
        lines += ["", f"{Message('Columns').render(language)} ({table['place']})"]
        for column in table["columns"]:
            choices = " ".join(f"{c['key']}={c['value']}" for c in (column["use"], column["unit"]) if c)
            lines.append(f"  {choices}  “{column['heading']}”")
        lines += [f"  {choice['key']}={choice['value']}  {choice['text']}" for choice in table["choices"]]
    lines += [f"  {choice['key']}={choice['value']}  {choice['text']}" for choice in shown["choices"]]
    titles = {
        "assumptions": Message("Assumed"),
        "skipped": Message("Skipped"),
        "warnings": Message("Warnings"),
    }
    for part, title in titles.items():
        remarks = [one for one in shown[part] if part != "warnings" or one not in shown["skipped"]]
        if remarks:
            lines += ["", title.render(language)]
            lines += [f"  {': '.join(filter(None, (one['at'], one['message'])))}" for one in remarks]
    return lines + open_questions(shown)


def open_questions(shown: dict[str, Any]) -> list[str]:
    """Each with the option that answers it."""
    lines = []
    for question in (one for one in shown["questions"] if one["value"] is None):
        answers = "|".join(option["value"] for option in question["options"]) or "NUMBER"
        lines += ["", question["text"], f"  --set '{question['key']}={answers}'"]
    return lines
