"""`ductnoise select --specify`: the tender schedule, and offers judged against it."""

import argparse
from collections.abc import Iterator
from typing import Any

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.cli._calc import _aligned, _one_line
from ductnoise.cli._import import open_questions
from ductnoise.cli._input import BadInput
from ductnoise.engine.report.wording import worded
from ductnoise.engine.selection.tender import specify_tender
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.spectra import Reading
from ductnoise.files.tender import (
    conditions,
    drop_shown,
    judge_reading,
    offer_form,
    read_offers,
    schedule_file,
    schedule_table,
)
from ductnoise.i18n import N_, translate
from ductnoise.units import format_quantity

Json = dict[str, Any]

_VERDICTS = {True: N_("Pass"), False: N_("Fail"), None: N_("Unknown")}


def specified(design: Json, request: Json, arguments: argparse.Namespace) -> Json:
    """The schedule, with `offers` if any were given. It also writes the files asked for."""
    language, units = arguments.lang, arguments.units
    files = [
        (path, table)
        for path, table in ((arguments.output, schedule_table), (arguments.form, offer_form))
        if path
    ]
    if any(path.suffix.lower() not in (".xlsx", ".csv") for path, _ in files):
        raise BadInput("--specify writes a table, so the file must end in .xlsx or .csv")
    found: Json = worded(
        specify_tender(design, request, all_silencers=arguments.all_silencers), language, units
    )
    try:
        for path, table in files:
            content = table(found, design.get("name") or "", language, units)
            path.write_bytes(schedule_file(content, path.suffix.lower()[1:], language, units))
        if arguments.offers:
            found["offers"] = judge_reading(design, found, _offered(arguments, found), request, language)
    except OSError as error:
        raise BadInput(f"{error.filename}: {error.strerror}") from None
    except UnreadableFile as error:
        raise BadInput(f"{arguments.offers}: {error.render(language, units)}") from None
    return found


def _offered(arguments: argparse.Namespace, schedule: Json) -> Reading:
    """No verdict is given on a table that is still in doubt."""
    reading = read_offers(arguments.offers.read_bytes(), dict(arguments.answers), arguments.units, schedule)
    if lines := open_questions(reading.to_dict(arguments.lang)):
        raise BadInput("\n".join([f"{arguments.offers}:", *filter(None, lines)]))
    return reading


def printed(found: Json, language: str, units: str) -> Iterator[str]:
    if "offers" in found:
        yield from _offers(found["offers"], language)
        return
    yield found["summary"]
    yield from (_one_line(reason["message"]) for reason in found["reasons"])
    for each in found["types"]:
        direction = N_("Forward", "flow") if each["direction"] == "forward" else N_("Reverse", "flow")
        facts = [
            each["size"],
            format_quantity(each["flow_m3h"], "m³/h", units),
            translate(direction, language),
        ]
        if (drop_pa := drop_shown(each["pressure_drop_pa"], units)) is not None:
            facts.append(f"Δp ≤ {format_quantity(drop_pa, 'Pa', units)}")
        yield f"\n{each['name']}: {' · '.join(facts)}"
        yield from (_one_line(f"{place['tag']}: {place['location']}") for place in each["places"])
        yield from _aligned(
            [
                ["dB", *map(str, BANDS_HZ)],
                [translate(N_("Least insertion loss"), language), *map(str, each["attenuation_db"])],
                [translate(N_("Greatest self-noise"), language), *map(str, each["generated_lw_db"])],
            ]
        )
        yield from each["remarks"]
    yield ""
    yield from map(_one_line, conditions(found, language))


def _offers(judged: Json, language: str) -> Iterator[str]:
    yield judged["summary"]
    headings = [
        N_("Tag", "schedule"),
        N_("Model"),
        N_("Against the schedule"),
        N_("Recalculated"),
        N_("Margin"),
    ]
    rows = [[translate(heading, language) for heading in headings]]
    for line in judged["lines"]:
        verdicts = [translate(_VERDICTS[line[key]], language) for key in ("complies", "rooms_pass")]
        margin = "–" if line["margin_db"] is None else f"{line['margin_db']:.1f} dB, {line['tightest']}"
        rows.append([_one_line(line["tag"]), _one_line(line["model"] or "–"), *verdicts, _one_line(margin)])
    yield from _aligned(rows)
    yield from (
        _one_line(f"{line['tag']}: {text}") for line in judged["lines"] for text in line["shortfalls"]
    )
    yield from (_one_line(note["message"]) for note in judged["notes"])
