"""The statement of method. It describes the engine, so a revision stores it with its results."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any

from ductnoise.acoustics.bands import AIR_DENSITY_KG_M3, SPEED_OF_SOUND_M_S
from ductnoise.engine.solve.listening import NEAREST_SEARCHED_M
from ductnoise.i18n import Message, Quantity


def statement_of_method(outline: Mapping[str, Any], verdict: Mapping[str, Any]) -> dict[str, Any]:
    """Not yet worded. `constants` is printed with the formulas, and like them in SI."""
    parts = [
        (Message("How the levels are calculated"), _calculation(outline)),
        (Message("How they are rated"), chain(_rating(outline), _further_rules(verdict))),
        (Message("What is not included"), _limits()),
    ]
    return {
        "basis": [{"title": title, "paragraphs": list(paragraphs)} for title, paragraphs in parts],
        "constants": Message(
            "In ducts and rooms the speed of sound is {speed:g} m/s and the density of air {density:g} kg/m³.",
            speed=SPEED_OF_SOUND_M_S,
            density=AIR_DENSITY_KG_M3,
        ),
    }


def _calculation(outline: Mapping[str, Any]) -> Iterator[Message]:
    yield Message(
        "Sound power is followed from every source to every receiver in the eight octave bands from 63 Hz to "
        "8 kHz. Each element takes off its attenuation and then adds the noise that it generates. At a branch "
        "the power divides among the legs. All that reaches a receiver, by every outlet, wall and other path "
        "in the design, is added on energy."
    )
    yield Message(
        "A room's result holds at the listener position with the least margin. Where none is given, it holds "
        "at the worst point at ear height, at least {distance} from each source.",
        distance=Quantity(NEAREST_SEARCHED_M, "m"),
    )
    if site := outline["site"]:
        if air := site["air"]:
            yield Message(
                "Outdoors, the air absorbs sound as at {temperature} and {humidity:g} % relative humidity.",
                temperature=Quantity(air["temperature_c"], "°C"),
                humidity=air["humidity_pct"],
            )
        else:
            yield Message("Outdoors, no absorption by the air is counted.")
        if resistivity := site["ground_kpa_s_m2"]:
            yield Message(
                "The ground's reflection is calculated by a wave model, for a flow resistivity of "
                "{resistivity} wherever no other is given.",
                resistivity=Quantity(resistivity, "kPa·s/m²"),
            )


def _rating(outline: Mapping[str, Any]) -> Iterator[Message]:
    yield Message(
        "Levels are rounded to 0.1 dB and then rated. NC and NR are found by tangency: each band is placed "
        "between two curves by linear interpolation, and the highest result, rounded up, is the rating. "
        "NC curves: {table}.",
        table=outline["nc_table"],
    )
    yield Message(
        "A receiver meets an NC or NR criterion if no band exceeds that curve, and a limit in dBA or RC if its "
        "single figure does not exceed it. The margin is the criterion less the level, in the band that governs."
    )
    if spare_db := outline["safety_margin_db"]:
        yield Message(
            "A safety margin of {spare:g} dB is required, and has been taken off every margin shown.",
            spare=spare_db,
        )
    else:
        yield Message("No safety margin is applied.")


def _further_rules(verdict: Mapping[str, Any]) -> Iterator[Message]:
    """Only those that this design calls on."""
    cases = verdict.get("cases", {}).values()
    receivers = [each for case in cases or [verdict] for each in case["receivers"].values()]
    if cases:
        yield Message(
            "Every operating case is calculated in full. Each receiver is reported in the case that governs it: "
            "one that fails, or else the one with the least margin, or else the loudest."
        )
    if any(each["criteria"] for each in receivers):
        yield Message("Where there are several criteria, all must be met, and the least margin is given.")
    if any((each["criterion"] or "").endswith("(N)") or each["unbalanced"] for each in receivers):
        yield Message(
            "A criterion such as RC-30(N) is not met by an unbalanced spectrum, whatever its margin."
        )
    if any(each["assessment"] for each in receivers):
        yield Message(
            "An assessment at a neighbour is made in whole decibels. On-time counts there, if the method allows "
            "it, and nowhere else. The software follows these standards only as quoted in reports and guidance."
        )
    if any(each["is_helper"] for each in receivers):
        yield Message(
            "Voids and other helper spaces without a criterion are not assessed. They are calculated, because "
            "rooms take sound from them."
        )


def _limits() -> Iterator[Message]:
    yield Message(
        "Only the sources and paths in the design are counted. Structure-borne sound, vibration, sound below "
        "the 63 Hz band and the noise of the occupants are not. The results are predictions: they depend on "
        "the makers' data, and on the system being built and balanced as drawn."
    )
