"""What a route's page and its worksheet both say: the lines under its steps, and which receivers share a sheet."""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import groupby
from typing import Any, Literal, NamedTuple

import numpy as np

from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.report.routes import RouteSheet, RouteStep
from ductnoise.engine.report.routes_limits import WEIGHTS_DB, RouteLimit, required_db
from ductnoise.engine.report.routes_tracing import level_db, power_of
from ductnoise.engine.report.wording import Spectrum, Text, phrase, worded
from ductnoise.i18n import N_, Message

MOST_SHARING = 10  # receivers on one sheet, so that their names fit

_COMPARED_AS = {"curve": "", "dBA": " (dBA)", "dBC": " (dBC)", "RC": " (500–2k)"}

TITLE = phrase(N_("Route sheet"))
LOSS_HEAD = phrase(N_("Loss or level, dB"))
NOISE_HEAD = phrase(N_("Regenerated sound power, dB"))
SILENCER_BELOW = phrase(N_("counted as a silencer, on line N"))
SIGNATURES = (phrase(N_("Prepared")), phrase(N_("Checked")), phrase(N_("Approved", "route sheet")))
NONE_KEPT = phrase(
    N_(
        "There are no route sheets: no source reaches a receiver, or this revision did not keep what they need."
    )
)
OTHERS_NOTE = phrase(
    N_(
        "Regenerated noise loses only what follows it, so a silencer does nothing for noise that arises after it."
        " Other routes are counted with their own silencers, and lined ducts among the natural losses."
        " So J is not the report's “Before”, which is without any silencer, lining or lagging."
    )
)

SAME_CUT_NOTE = phrase(
    N_(
        "For a limit on the total, L and M are the same cut in every band. Silencers that give less in some bands"
        " and more in others may meet it too, so line R decides."
    )
)
NOMINAL_NOTE = phrase(
    N_(
        "The target is a level difference. The levels follow from a test level of 100 dB in the source room, and"
        " are not a prediction of what is heard; K is 100 dB less the target."
    )
)


class Line(NamedTuple):
    """`step` is set if it shows one of the route's own. `how` works it out from the letters of earlier lines."""

    key: str
    letter: str
    label: Text
    values: Spectrum | None
    style: Literal["loss", "level", "total", "limit", "required", "place"]
    how: str = ""
    step: RouteStep | None = None
    limit: RouteLimit | None = None


class Shared(NamedTuple):
    """A sheet, and those of other receivers that have the same figures."""

    number: int
    sheet: RouteSheet
    same: list[RouteSheet]


def shared_sheets(sheets: Iterable[RouteSheet]) -> list[Shared]:
    """Receivers share their sheets if every figure of every one is the same to 0.1 dB."""
    found: list[Shared] = []
    firsts: dict[str, list[Shared]] = {}
    for _, group in groupby(sheets, key=lambda sheet: (sheet["receiver"], sheet["case"])):
        own = list(group)
        figures = repr([_figures(sheet) for sheet in own])
        if (first := firsts.get(figures)) and len(first[0].same) + 1 < MOST_SHARING:
            for shared, sheet in zip(first, own, strict=True):
                shared.same.append(sheet)
        else:
            firsts[figures] = [Shared(number, sheet, []) for number, sheet in enumerate(own, len(found) + 1)]
            found += firsts[figures]
    return found


def _figures(sheet: RouteSheet) -> Any:
    spectra = [line.values for line in route_lines(sheet)] + [step["noise_db"] for step in sheet["steps"]]
    kinds = [(step["role"], worded(step["facts"])) for step in sheet["steps"]]
    rounded = tenths(np.array([level_db(each) for each in spectra if each]))
    return sheet["case"], sheet["status"], sheet["limits"], len(sheet["alike"]), kinds, rounded


def heading(sheet: RouteSheet) -> Text:
    """The route in words, from its source to its receiver."""
    start = sheet["source"]
    if sheet["kind"] == "crosstalk" and start == sheet["name"] and len(sheet["steps"]) > 1:
        start = sheet["steps"][1]["name"]  # the opening that the speech enters
    stops = dict.fromkeys([start, *sheet["crosses"], sheet["through"]])
    return " → ".join([*stops, sheet["name"]])


def verdict(sheet: RouteSheet) -> Text:
    """The engine's, of the receiver as a whole."""
    said: list[Text] = [
        Message(
            "{rating} against {criterion}: margin {margin:z.1f} dB",
            rating=each["rating_label"] or "–",
            criterion=each["criterion"],
            margin=each["margin_db"],
        )
        if each["rating_label"]
        else Message(
            "{criterion}: margin {margin:z.1f} dB", criterion=each["criterion"], margin=each["margin_db"]
        )
        for each in sheet["limits"]
        if each["margin_db"] is not None
    ]
    if sheet["unbalanced"]:
        said.append(phrase(N_("the spectrum is not balanced")))
    if not said:
        return Message("{rating}; no criterion", rating=sheet["rating_label"] or "–")
    return reduce(lambda first, second: Message("{first}; {second}", first=first, second=second), said)


def has_same_cut(sheet: RouteSheet) -> bool:
    """Whether a limit on the total is what sets line L in some band."""
    spare_db, before = sheet["safety_margin_db"], power_of(sheet["before"]["total_db"])
    totals = [each for each in sheet["limits"] if each["scheme"] in WEIGHTS_DB]
    return bool(totals) and bool(required_db(totals, spare_db, before).any())


def route_lines(sheet: RouteSheet) -> Iterator[Line]:
    """In the order printed. A line with nothing in it is left out."""
    steps, before, after = sheet["steps"], sheet["before"], sheet["after"]
    silencers = [step for step in steps if step["role"] == "silencer"]
    yield Line("source", "A", steps[0]["label"], steps[0]["noise_db"], "total", step=steps[0])
    for step in steps[1:]:
        if step["role"] == "natural":
            yield Line("natural", "", step["label"], step["loss_db"], "loss", step=step)
        elif step["role"] == "silencer":
            yield Line("place", "", SILENCER_BELOW, None, "place", step=step)
    yield Line("natural_sum", "B", phrase(N_("Natural losses, in all")), sheet["natural_db"], "total")
    for step in steps:
        if step["role"] == "listener":
            yield Line("listener", "C", step["label"], step["loss_db"], "loss", step=step)
    alike = " + D" * bool(sheet["alike"])
    if alike:
        label = Message("Added by alike routes ({count} more)", count=len(sheet["alike"]))
        yield Line("alike", "D", label, sheet["alike_db"], "loss")
    label = phrase(N_("The source at the listener, without silencers"))
    yield Line("bare_source", "E", label, before["source_db"], "level", f"A − B − C{alike}")
    added = [
        (
            "bare_upstream",
            "F",
            N_("Noise regenerated before the last silencer, at the listener"),
            before["upstream_db"],
        ),
        (
            "downstream",
            "G",
            N_("Noise regenerated after the last silencer, at the listener")
            if silencers
            else N_("Regenerated noise, at the listener"),
            before["downstream_db"],
        ),
        ("others", "H", N_("Other routes"), sheet["others_db"]),
        ("background", "I", N_("Noise from other sources"), sheet["background_db"]),
    ]
    heard = [
        Line(key, letter, phrase(text), values, "level")
        for key, letter, text, values in added
        if key == "others" or _sounds(values)
    ]
    yield from heard
    letters = [line.letter for line in heard]
    label = phrase(
        N_("Level without this route's silencers")
        if silencers
        else N_("Level with no silencer on this route")
    )
    yield Line("before", "J", label, before["total_db"], "total", " ⊕ ".join(["E", *letters]))
    yield from _requirement(sheet, has_silencers=bool(silencers))
    for step in silencers:
        yield Line("silencer", "N", step["label"], step["loss_db"], "loss", step=step)
    if silencers:
        label = phrase(N_("The source at the listener, with silencers"))
        yield Line("after_source", "P", label, after["source_db"], "level", "E − N")
        if _sounds(after["upstream_db"]):
            label = phrase(N_("Self-noise and earlier noise, after the silencers that follow"))
            yield Line("after_upstream", "Q", label, after["upstream_db"], "level")
    summed = ["P", *"Q" * _sounds(after["upstream_db"]), *(each for each in letters if each != "F")]
    label = phrase(N_("Result: level at the listener"))
    yield Line("result", "R", label, after["total_db"], "total", " ⊕ ".join(summed) if silencers else "J")


def _requirement(sheet: RouteSheet, *, has_silencers: bool) -> Iterator[Line]:
    spare_db = sheet["safety_margin_db"]
    for limit in sheet["limits"]:
        label = Message("Criterion {criterion}", criterion=limit["criterion"])
        yield Line("limit", "K", label, limit["limit_db"], "limit", limit=limit)
    if sheet["required_db"] is None:
        return
    if spare_db:
        yield Line("spare", "", phrase(N_("Safety margin")), exact(np.full(8, spare_db)), "limit")
    schemes = dict.fromkeys(each["scheme"] for each in sheet["limits"])
    how = ", ".join(f"J{_COMPARED_AS[scheme]}" for scheme in schemes)
    how = (f"{how} − K" if len(schemes) == 1 else "max(J − K)") + f" + {spare_db:g}" * bool(spare_db)
    yield Line(
        "required",
        "L",
        phrase(N_("Loss required before treatment of this route")),
        sheet["required_db"],
        "required",
        how,
    )
    if sheet["required_of_silencers_db"] is not None and (has_silencers or any(sheet["required_db"])):
        label = phrase(N_("Loss required of silencers on this route alone"))
        yield Line("of_silencers", "M", label, sheet["required_of_silencers_db"], "required")


def _sounds(values: Spectrum) -> bool:
    return any(value is not None for value in values)
