"""What a room can be played as: in each case as designed, without its silencers, and at its criterion."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from typing import Any, Literal, cast

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.criteria import Criterion
from ductnoise.acoustics.levels import dba
from ductnoise.acoustics.speech import speech_lp_db
from ductnoise.engine.plain import tenths
from ductnoise.engine.read.elements.silencer import Silencer
from ductnoise.engine.report.one_case import OneCase
from ductnoise.engine.report.rating_labels import rating_label
from ductnoise.engine.report.treatment import Measure, without
from ductnoise.engine.report.wording import Spectrum, Text, phrase
from ductnoise.engine.solve.cases import SolvedDesign, solve_cases
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.solve.tones import blade_tones
from ductnoise.i18n import N_, Message

Kind = Literal["designed", "without_silencers", "criterion", "option", "reference"]
AS_DESIGNED = N_("As designed")


class HeardTone(TypedDict):
    fan: str
    frequency_hz: float
    lp_db: float
    """It is a part of its band's level, not an addition to it."""


class Sound(TypedDict):
    kind: Kind
    label: Text
    rating_label: str | None
    dba: float | None
    lp_db: Spectrum
    tones: list[HeardTone]


class CaseSounds(TypedDict):
    case: str
    name: Text
    sounds: list[Sound]


def sound(kind: Kind, label: Text, lp_db: Floats, rating: str | None = None) -> Sound:
    lp_db = np.nan_to_num(lp_db, nan=-np.inf, neginf=-np.inf)
    return {
        "kind": kind,
        "label": phrase(label),
        "rating_label": rating,
        "dba": tenths(dba(lp_db)),
        "lp_db": tenths(lp_db),
        "tones": [],
    }


def reference_sound() -> Sound:
    """Something whose loudness everybody knows, to set the volume by."""
    return sound("reference", N_("Noise as loud as someone talking across a table"), speech_lp_db("normal"))


def sounds_by_receiver(
    raw: Any, solved: SolvedDesign | None = None, only: Collection[str] | None = None
) -> dict[str, list[CaseSounds]]:
    """Of the rooms and site receivers that have a result, or of `only` some of them."""
    solved = solved or solve_cases(raw)
    bare = _without_silencers(raw, solved)
    found: dict[str, list[CaseSounds]] = defaultdict(list)
    for case, each in solved.cases.items():
        solution, name = each.running, OneCase(case, each).name
        designed = predicted_sounds(solution, only)
        unsilenced = (
            predicted_sounds(bare.cases[case].running, designed) if bare and case in bare.cases else {}
        )
        for receiver, own in designed.items():
            sounds = [own]
            if (other := unsilenced.get(receiver)) and other["lp_db"] != own["lp_db"]:
                sounds.append(
                    {**other, "kind": "without_silencers", "label": phrase(N_("Without silencers"))}
                )
            sounds += _at_criterion(solution, solution.receiver_index[receiver])
            found[receiver].append({"case": case, "name": name, "sounds": sounds})
    return dict(found)


def predicted_sounds(solution: Solution, only: Collection[str] | None = None) -> dict[str, Sound]:
    places = solution.receivers[: len(solution.design.rooms) + len(solution.site_hearings)]
    chosen = [
        r for r, place in enumerate(places) if (only is None or place.id in only) and solution.complete[r]
    ]
    tones, verdicts, found = blade_tones(solution, chosen), solution.verdicts, dict[str, Sound]()
    for r, lp_db, total_dba in zip(
        chosen, tenths(verdicts.lp_db[chosen]), tenths(verdicts.dba[chosen]), strict=True
    ):
        found[places[r].id] = {
            "kind": "designed",
            "label": phrase(AS_DESIGNED),
            "rating_label": None if verdicts.silent[r] else rating_label(verdicts, r, verdicts.criteria[r]),
            "dba": total_dba,
            "lp_db": lp_db,
            "tones": [
                {"fan": fan.title, "frequency_hz": round(frequency_hz, 1), "lp_db": tenths(tone_db)}
                for fan, frequency_hz, tone_db in tones.get(r, ())
            ],
        }
    return found


def _without_silencers(raw: Mapping[str, Any], solved: SolvedDesign) -> SolvedDesign | None:
    network = solved.drawn.network
    silencers = [network.elements[i].id for i in network.kinds.get(Silencer, ())]
    if not silencers or solved.faults:  # a draft with faults may not have the shape that `without` needs
        return None
    measures = [cast(Measure, {"id": name, "kind": "silencer"}) for name in silencers]
    return solve_cases(without(dict(raw), measures))


def _at_criterion(solution: Solution, r: int) -> Iterator[Sound]:
    verdicts = solution.verdicts
    criterion: Criterion | None = verdicts.criteria[r]
    if criterion is None:
        return
    if criterion.weights_db is None:
        yield _curve_sound(criterion, verdicts.settings.nc_table)
    elif not verdicts.silent[r]:  # a limit on the total has no spectrum of its own
        label = Message("The same sound at the limit, {criterion}", criterion=str(criterion))
        yield sound("criterion", label, verdicts.lp_db[r] + criterion.margin_db(verdicts.lp_db[r]))


@lru_cache(maxsize=64)
def _curve_sound(criterion: Criterion, table: str) -> Sound:
    label = Message("The {criterion} curve", criterion=str(criterion))
    return sound("criterion", label, cast(Floats, criterion.curve_db(table)))
