"""A worded schedule as a table, and the empty form for an offer."""

import math
from typing import Any

from ductnoise import __version__
from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.files.printed import Heading, Line, Table, as_csv, as_xlsx
from ductnoise.i18n import N_, translate
from ductnoise.units import display_unit, from_display, to_display

Json = dict[str, Any]

_CONDITIONS = (
    N_(
        "Each insertion loss is a minimum. Each self-noise (sound power, dB re 1 pW) and pressure drop is a maximum."
    ),
    N_(
        "The figures are those of the silencer alone, at the airflow and in the direction stated. The size is the duct's."
    ),
    N_("They count on the rest of the design being built as drawn, with all its linings and lagging."),
    N_("Forward: the air goes with the sound. Reverse: against it."),
)
_DIRECTIONS = {"forward": N_("Forward", "flow"), "reverse": N_("Reverse", "flow")}


def drop_shown(most_pa: float | None, units: str) -> float | None:
    """A limit rounded down to the figures that are shown of it, so that a product which meets that one complies.

    >>> round(drop_shown(42, "us") / 249.0889, 6)  # 0.1686 in. w.g.
    0.16
    """
    if not most_pa:
        return most_pa
    shown = to_display(most_pa, "Pa", units)
    steps = 10 ** max(display_unit("Pa", units).decimals, 1 - math.floor(math.log10(shown)))
    return from_display(math.floor(shown * steps + 1e-9) / steps, "Pa", units)


def conditions(schedule: Json, language: str) -> list[str]:
    """How the figures are to be read, then the schedule's own notes."""
    notes = [translate(text, language) for text in _CONDITIONS if schedule["types"]]
    if tags := ", ".join(place["tag"] for place in schedule["not_needed"]):
        notes.append(translate(N_("No silencer is needed at: {names}."), language).format(names=tags))
    return notes + [note["message"] for note in schedule["notes"]]


def schedule_table(schedule: Json, name: str, language: str = "en", units: str = "si") -> Table:
    """Two rows for each slot, those of a type together."""

    def say(text: str) -> str:
        return translate(text, language)

    headings = [
        Heading(say(N_("Type", "tender")), 7),
        Heading(say(N_("Tag", "schedule")), 14),
        Heading(say(N_("Location", "tender")), 36),
        Heading(say(N_("Size")), 24),
        Heading(say(N_("Airflow")), 9, 0, "m³/h"),
        Heading(say(N_("Direction of flow")), 11),
        Heading(say(N_("Greatest pressure drop")), 14, 0, "Pa"),
        Heading("dB", 22),
        *(Heading(f"{hz} Hz", 7.5, 0) for hz in BANDS_HZ),
        Heading(say(N_("Notes", "schedule")), 36),
    ]
    lines = []
    for each in schedule["types"]:
        duty = [each["size"], each["flow_m3h"], say(_DIRECTIONS[each["direction"]])]
        duty.append(drop_shown(each["pressure_drop_pa"], units))
        for place in each["places"]:
            about = [each["name"], place["tag"], place["location"], *duty]
            loss = [say(N_("Least insertion loss")), *each["attenuation_db"], " ".join(each["remarks"])]
            lines.append(Line([*about, *loss], "alert" if each["met_by"] == "none" else "plain"))
            lines.append(
                Line(
                    [
                        *about[:2],
                        *[None] * (len(about) - 2),
                        say(N_("Greatest self-noise")),
                        *each["generated_lw_db"],
                    ]
                )
            )
    reasons = [reason["message"] for reason in schedule["reasons"]]
    if not schedule["feasible"]:  # a CSV file has no notes, and must say this too
        lines.insert(0, Line([" ".join([schedule["summary"], *reasons])], "section"))
    lines += [
        Line([each["message"]], "section")
        for each in schedule["notes"]
        if each["code"] == "dropped_unchecked"
    ]
    notes = [schedule["summary"], *reasons, *conditions(schedule, language)]
    return Table(say(N_("Tender schedule")), f"{name} · ductnoise {__version__}", headings, lines, notes)


def offer_form(schedule: Json, name: str, language: str = "en", units: str = "si") -> Table:
    """A row for each slot, for the contractor to fill in. It is read back as it stands."""

    def say(text: str) -> str:
        return translate(text, language)

    headings = [
        Heading(say(N_("Tag", "offer")), 14),
        Heading(say(N_("Model")), 18),
        Heading(say(N_("Airflow")), 9, 0, "m³/h"),
        *(
            Heading(say(text), 9, 0, "mm")
            for text in (N_("Width"), N_("Height"), N_("Diameter"), N_("Length"))
        ),
        Heading(say(N_("Pressure drop")), 10, 0, "Pa"),
        *(
            Heading(f"{say(text)} {hz} Hz", 9, 0)
            for text in (N_("Insertion loss"), N_("Self-noise"))
            for hz in BANDS_HZ
        ),
    ]
    lines = [
        Line([place["tag"], None, each["flow_m3h"]]) for each in schedule["types"] for place in each["places"]
    ]
    return Table(say(N_("Offer form")), name, headings, lines)


def schedule_file(table: Table, ending: str, language: str, units: str) -> bytes:
    """`ending` is "csv" or "xlsx"."""
    return as_csv(table, units) if ending == "csv" else as_xlsx([table], language, table.title, units)
