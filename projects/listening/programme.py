"""The sounds on offer for one receiver: of a draft with its options, or of an issued revision."""

from collections.abc import Mapping
from typing import Any

from django.http import Http404
from typing_extensions import TypedDict

from ductnoise.acoustics.bands import floats
from ductnoise.engine.read.cases import AS_DRAWN
from ductnoise.engine.report import sounds
from ductnoise.engine.report.frozen import StoredRecords
from ductnoise.engine.report.sounds import CaseSounds, Sound
from ductnoise.engine.solve.cases import solve_cases
from ductnoise.i18n import Message
from projects.designs import Design, load_design
from projects.models import Project, Revision
from projects.revisions.cases import case_names
from projects.writing.writings import of_revision

MOST_OPTIONS = 6  # the newest; each is calculated afresh


class Programme(TypedDict):
    cases: list[CaseSounds]
    """Empty while the receiver has no result."""
    reference: Sound
    """To set the volume by."""
    wav_url: str
    """It gives any of these sounds, for their `lp_db` and `tones`."""


def of_draft(project: Project, design: Design, receiver: str) -> list[CaseSounds]:
    cases = sounds.sounds_by_receiver(design, only=[receiver]).get(receiver, [])
    for option in list(project.family().exclude(pk=project.pk))[-MOST_OPTIONS:] if cases else ():
        solved = solve_cases(load_design(option)).cases
        for each in (each for each in cases if each["case"] in solved):
            for found in sounds.predicted_sounds(solved[each["case"]].running, [receiver]).values():
                each["sounds"].append({**found, "kind": "option", "label": _option_label(option.name)})
    return cases


def of_issued(revision: Revision, receiver: str) -> list[CaseSounds]:
    """Of the other designs, only that which its report shows as "before": a client is entitled to no other."""
    records = revision.records
    stored = records.extra("sounds") if isinstance(records, StoredRecords) else None
    cases: list[CaseSounds] = _from_levels(revision, receiver) if stored is None else stored.get(receiver)
    if not cases:
        raise Http404
    if before := of_revision(revision, pictures_at="unused").before:
        name = before["name"]
        label = (
            _option_label(name) if before["kind"] == "option" else Message("Revision {letter}", letter=name)
        )
        for each in cases:
            if (found := before["cases"].get(each["case"], {}).get(receiver)) and found["dba"] is not None:
                each["sounds"].append(_sound_of("option", label, found))
    return cases


def _option_label(name: str) -> Message:
    return Message("Option: {name}", name=name)


def _from_levels(revision: Revision, receiver: str) -> list[CaseSounds]:
    """A revision that was issued without sounds still has its levels."""
    verdict = revision.verdict()
    names, found = case_names(verdict), list[CaseSounds]()
    for case, each in (verdict.get("cases") or {AS_DRAWN: verdict}).items():
        if (own := each["receivers"].get(receiver)) and own["kind"] != "crosstalk":
            heard = [_sound_of("designed", sounds.AS_DESIGNED, own)]
            found.append({"case": case, "name": names.get(case, ""), "sounds": heard})
    return found


def _sound_of(kind: sounds.Kind, label: Message | str, verdict: Mapping[str, Any]) -> Sound:
    return sounds.sound(kind, label, floats(verdict["lp_db"]), verdict["rating_label"])
