"""`ductnoise calc`: a design file's results as a table, JSON or CSV."""

import argparse
import csv
import io
import json
import sys
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ductnoise._text_width import text_width
from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.cli._input import BadInput, calculate_file, write_output
from ductnoise.cli._measured import explanation_lines, measured_rows
from ductnoise.engine import Result, UnknownCase
from ductnoise.engine.plain import tenths
from ductnoise.i18n import LANGUAGES, N_, translate
from ductnoise.units import UNIT_SYSTEMS

_STATUSES = {
    "pass": N_("Pass"),
    "fail": N_("Fail"),
    "no_criterion": N_("No criterion"),
    "silent": N_("No source"),
}
_BANDS = [str(hz) if hz < 1000 else f"{hz // 1000}k" for hz in BANDS_HZ]
_SIGNS = {"loss": "−", "generated": "⊕", "carried": "⊕", "level": "=", "total": "="}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a design file, or - for standard input")
    parser.add_argument("--format", choices=("table", "json", "csv"), default="table")
    parser.add_argument("--check", action="store_true", help="exit 1 if a receiver fails its criterion")
    parser.add_argument("--sheet", metavar="ID", help="add one receiver's calculation sheet and shares")
    parser.add_argument("--case", metavar="ID", help="only this operating case; design is the one drawn")
    parser.add_argument(
        "--uncertainty", action="store_true", help="add each receiver's chance of passing, from a fixed seed"
    )
    parser.add_argument("--lang", choices=LANGUAGES, default="en")
    parser.add_argument("--units", choices=UNIT_SYSTEMS, default="si", help="of texts; JSON figures stay SI")
    parser.add_argument(
        "-o", "--output", metavar="OUT", type=Path, help="a file, in place of standard output"
    )


def run(arguments: argparse.Namespace) -> int:
    result, language = calculate_file(arguments.file), arguments.lang
    if arguments.case is not None:
        try:
            result = result.in_case(arguments.case)
        except UnknownCase:
            known = ", ".join(result.verdict().get("cases", ["design"]))
            raise BadInput(f"--case: there is no case {arguments.case!r}, only {known}") from None
    found = result.to_dict(language, arguments.units, uncertainty=arguments.uncertainty)
    if arguments.sheet is not None:
        found["detail"] = _detail(result, arguments, found)
    if arguments.format == "json":
        text = json.dumps(found, ensure_ascii=False, allow_nan=False) + "\n"
    elif arguments.format == "csv":
        text = _csv(found)
    else:
        found["commissioning"] = result.commissioning(language, arguments.units)
        text = "".join(f"{line}\n" for line in _table(found, language))
    _write(text, arguments.output, arguments.file)
    return int(arguments.check and not result.passes)


def _write(text: str, output: Path | None, design_file: str) -> None:
    if output is None:
        if isinstance(sys.stdout, io.TextIOWrapper):  # a pipe on Windows is not UTF-8 unless told
            sys.stdout.reconfigure(encoding="utf-8")
        sys.stdout.write(text)
        return
    write_output(output, text, design_file, "the results")


def _detail(result: Result, arguments: argparse.Namespace, found: dict[str, Any]) -> dict[str, Any]:
    if arguments.format == "csv":
        raise BadInput("--sheet needs --format table or json")
    if arguments.sheet not in found["receivers"]:
        raise BadInput(f"--sheet: there is no room or receiver {arguments.sheet!r}")
    return result.detail(arguments.sheet, arguments.lang, arguments.units)


def _decibels(values: Sequence[float | None], blank: str = "–") -> list[str]:
    return [blank if value is None else f"{tenths(value):.1f}" for value in values]


def _csv(found: dict[str, Any]) -> str:
    """Each receiver in its governing case, which a last column names if the design has cases."""

    def text(value: str | None) -> str:
        return f"'{value}" if value and value[0] in "=+-@\t\r" else value or ""

    written = io.StringIO()
    written.write("\ufeff")  # without a byte-order mark, Excel does not take it for UTF-8
    writer = csv.writer(written, lineterminator="\n")
    bands = [f"lp_{hz}_db" for hz in BANDS_HZ]
    case = ["case"] if any(each["case"] for each in found["receivers"].values()) else []
    sampled = ["pass_probability", "dba_95", "margin_95_db", "uncertainty_note"] * ("uncertainty" in found)
    verdicts = ["nc", "nc_label", "criterion", "passes", "status"]
    writer.writerow(["id", "name", *bands, "dba", "margin_db", *verdicts, *case, *sampled])
    for name, receiver in found["receivers"].items():
        levels = _decibels([*receiver["lp_db"], receiver["dba"], receiver["margin_db"]], "")
        passes = "" if receiver["passes"] is None else str(receiver["passes"]).lower()
        ratings = [receiver[key] for key in ("nc", "nc_label", "criterion")]
        verdict = [passes, receiver["status"], *(text(receiver[key]) for key in case)]
        if sampled:
            own = receiver["uncertainty"] or {}
            verdict += [*map(own.get, sampled[:-1]), found["uncertainty"]["note"]]
        writer.writerow([text(name), text(receiver["name"]), *levels, *ratings, *verdict])
    return written.getvalue()


def _table(found: dict[str, Any], language: str) -> Iterator[str]:
    heads = [N_("Receiver"), *_BANDS, "dBA", N_("Rating"), N_("Criterion"), N_("Margin"), N_("Result")]
    cases = found.get("cases", {})
    rows = [[translate(head, language) for head in heads + [N_("Governing case")] * bool(cases)]]
    shown = {name: each for name, each in found["receivers"].items() if not each["is_helper"]}
    for name, receiver in shown.items():
        verdict = [
            "–" if receiver["status"] == "silent" else receiver["rating_label"] or "–",
            receiver["criterion"] or "–",
            *_decibels([receiver["margin_db"]]),
        ]
        status = translate(_status(receiver), language)
        case = [cases[receiver["case"]]["name"]] if cases else []
        rows.append(
            [
                _title(name, receiver),
                *_decibels([*receiver["lp_db"], receiver["dba"]]),
                *verdict,
                status,
                *case,
            ]
        )
    yield _one_line(found["name"])
    yield from _aligned(rows)
    if cases:
        yield ""
        yield from _by_case(found, language)
    if "uncertainty" in found:
        yield ""
        yield from _how_sure(shown, found["uncertainty"], language)
    if measured := found["commissioning"]:
        yield ""
        yield from _aligned(list(measured_rows(measured, _BANDS, language)))
        yield from map(_one_line, explanation_lines(measured, language))
    if "detail" in found:
        yield from _assessments(found["detail"]["assessments"], language)
        yield from _sheet(found["detail"])
    if found["warnings"]:
        yield ""
    alike: dict[tuple[str, str], list[str]] = {}
    for warning in found["warnings"]:
        alike.setdefault((warning["message"], warning["code"]), []).append(warning["at"])
    for (message, code), places in alike.items():
        yield _one_line(f"{', '.join(places)}: {message} [{code}]")


def _title(name: str, receiver: dict[str, Any]) -> str:
    return name if receiver["name"] == name else f"{name} ({receiver['name']})"


def _status(receiver: dict[str, Any]) -> str:
    return N_("Fail: not neutral") if receiver["unbalanced"] else _STATUSES[receiver["status"]]


def _by_case(found: dict[str, Any], language: str) -> Iterator[str]:
    def cell(receiver: dict[str, Any]) -> str:
        if receiver["status"] == "silent":
            return "–"
        margin = "" if receiver["margin_db"] is None else f" ({receiver['margin_db']:+.1f})"
        return f"{receiver['rating_label']}{margin}"

    cases = found["cases"].values()
    rows = [[translate(N_("Rating (margin) by case"), language), *(case["name"] for case in cases)]]
    for name, receiver in found["receivers"].items():
        if not receiver["is_helper"]:
            each = (case["receivers"].get(name) for case in cases)
            rows.append([_title(name, receiver), *(cell(one) if one else "–" for one in each)])
    return _aligned(rows)


def _how_sure(receivers: dict[str, Any], overall: dict[str, Any], language: str) -> Iterator[str]:
    heads = [N_("How sure"), N_("Chance of passing"), N_("95 % level (dBA)"), N_("95 % margin (dB)")]
    rows, origins = (
        [[translate(head, language) for head in heads]],
        [translate(N_("Largest doubt"), language)],
    )
    for name, receiver in receivers.items():
        if own := receiver["uncertainty"]:
            rows.append([_title(name, receiver), own["chance"] or "–", own["level_95"], own["margin_95"]])
            origins.append("".join(f"{each['label']}: {each['names']}" for each in own["origins"][:1]))
    if overall["all_chance"] and len(rows) > 2:
        rows.append([translate(N_("All at once"), language), overall["all_chance"], "", ""])
        origins.append("")
    width = max(map(text_width, lines := list(_aligned(rows))))
    for line, origin in zip(lines, origins, strict=True):
        yield f"{line}{' ' * (width - text_width(line))}  {_one_line(origin)}".rstrip()
    yield overall["note"]
    yield overall["limits"]


def _assessments(tables: list[dict[str, Any]], language: str) -> Iterator[str]:
    heads = [N_("Source"), "dBA", N_("On-time"), "LAeq,T", N_("Reduction needed")]
    for table in tables:
        yield ""
        yield _one_line(
            ", ".join(filter(None, [table["method"], table["case"] and table["case_name"], table["period"]]))
        )
        rows = [[translate(head, language) for head in heads]]
        for each in table["sources"]:
            on_time = "–" if each["on_time_pct"] is None else f"{each['on_time_pct']:g} %"
            running, *rest = _decibels([each["dba"], each["specific_dba"], each["reduction_db"]])
            rows.append([each["name"], running, on_time, *rest])
        yield from _aligned(rows)
        yield from _aligned([[row["label"], row["value"]] for row in table["rows"]])
    if tables:
        yield tables[0]["note"]


def _sheet(detail: dict[str, Any]) -> Iterator[str]:
    rows = []
    for section in detail["sheet"]:
        rows += [[""], [f"{section['number']}. {section['title']}", "", *_BANDS]]
        for block in section["blocks"]:
            rows.append([f"  {block['name']} ({block['kind_label']})"])
            for row in block["rows"]:
                label = f"    {_SIGNS.get(row['role'], ' ')} {row['label']}"
                rows.append([label, row["quantity"], *_decibels(row["values"])])
    rows += [[""], [detail["sentence"]]]
    for share in detail["shares"]:
        label = f"  {share['name']} {share['share']:.0%} {share['via']}".rstrip()
        rows.append([label, "Lp", *_decibels(share["lp_db"])])
    return _aligned(rows)


def _one_line(text: str) -> str:
    return "".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in text)


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    rows = [[_one_line(cell) for cell in row] for row in rows]
    widths = [
        max(map(text_width, column)) for column in zip(*(row for row in rows if len(row) > 1), strict=True)
    ]
    for row in rows:
        gaps = [" " * (width - text_width(cell)) for cell, width in zip(row, widths, strict=False)]
        yield "  ".join([row[0] + gaps[0], *map(str.__add__, gaps[1:], row[1:])]).rstrip()
