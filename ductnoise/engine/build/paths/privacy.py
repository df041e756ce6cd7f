"""Crosstalk held to a target. The talker is heard along the ducts alone, and by no room of the design."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ductnoise.acoustics import rooms, speech
from ductnoise.acoustics.bands import Floats, floats
from ductnoise.acoustics.criteria import Criterion
from ductnoise.engine.build.graph import Arrival, Graph, Probe
from ductnoise.engine.read.paths import Crosstalk, CrosstalkTarget
from ductnoise.engine.workings import DESIGN, GUIDE, Method, Term
from ductnoise.i18n import N_, Message

TEST_LEVEL_DB = 100.0
SPEECH = Method(
    "speech_power",
    N_("Sound power of a talker"),
    "Lw = Lp + 10 lg 4π",
    N_("ANSI S3.5-1997 (recalled)"),
    N_(
        "The talker radiates in every direction as to the front, and 63 and 125 Hz repeat 250 Hz. Both err on the loud side."
    ),
    estimate=True,
)
GIVEN_LEVEL = Method("talker_level", N_("Level in the talker's room"), "", DESIGN)
FROM_LEVEL = Method(
    "power_from_room_level", N_("Sound power that keeps up this level"), "Lw = Lp + 10 lg(A1/4)", GUIDE
)


def talker_node(graph: Graph, path: Crosstalk, target: CrosstalkTarget) -> int | None:
    """A source that stands for the talker's room, or None if the target is refused."""
    ways = target.given("voice", "speech_lp_db", "level_difference_db")
    if len(ways) != 1:
        message = Message("Give one of: a voice, a speech level, a level difference.")
        graph.refuse(path, f"target.{ways[1] if ways else 'voice'}", message)
        return None
    if target.level_difference_db is None and not _criteria(graph, path, target):
        message = Message("Speech is held to the receiving room's criterion, and it has none. Give one here.")
        graph.refuse(path, "target.criterion", message, "missing")
        return None
    if target.voice is not None:
        terms = [
            Term(
                "generated", SPEECH, speech.speech_lw_db(target.voice), extrapolated=speech.UNPUBLISHED_BANDS
            )
        ]
    else:
        lp_db = floats(target.speech_lp_db or [TEST_LEVEL_DB] * 8)
        absorption = graph.spaces.absorption_input(path.from_, "A1")
        label = None if target.speech_lp_db else N_("A test level in the source room")
        lw_db = lp_db + rooms.diffuse_room_effect_db(absorption_m2=absorption.value)
        terms = [
            Term("info", GIVEN_LEVEL, lp_db, label=label, quantity="Lp"),
            Term("generated", FROM_LEVEL, lw_db, [absorption]),
        ]
    return graph.link(path, N_("Talker"), None, terms)


def add_probe(graph: Graph, path: Crosstalk, twins: Sequence[tuple[Arrival, int]]) -> None:
    """`twins` pairs each of the path's arrivals with the node by which the talker arrives the same way."""
    assert path.target is not None
    arrivals = [replace(arrival, node=node) for arrival, node in twins]
    graph.probes.append(
        Probe(path, _criteria(graph, path, path.target), arrivals, [twin.node for twin, _ in twins])
    )


def _criteria(graph: Graph, path: Crosstalk, target: CrosstalkTarget) -> list[Criterion]:
    if (wanted_db := target.level_difference_db) is not None:
        return [
            Criterion.of_bands(TEST_LEVEL_DB - np.broadcast_to(wanted_db, 8), basis=_span(floats(wanted_db)))
        ]
    room = graph.spaces.rooms[graph.spaces.index[path.to]]
    criteria = [target.limit] if target.limit else room.limits
    return [replace(each, neutral=False) for each in criteria]  # speech has no balance to keep


def _span(wanted_db: Floats) -> str:
    low, high = wanted_db.min(), wanted_db.max()
    return f"D ≥ {low:g} dB" if low == high else f"D ≥ {low:g}–{high:g} dB"
