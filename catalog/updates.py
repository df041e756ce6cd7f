"""Bringing a design's copies up to their entries' present values, without undoing the engineer's edits."""

import copy
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from catalog import models
from catalog.places import Place, places_in
from catalog.search import entries_by_id
from catalog.usage import differences, edited_fields, is_outdated, missing_bands, write_values
from catalog.values import Values, reference_to
from ductnoise.accounts.models import Team
from ductnoise.engine import calculate_draft
from ductnoise.engine.read.walk import items

_RATING = ("status", "rating_label", "margin_db", "dba")


class Renewal(NamedTuple):
    """What an entry's present values do to one outdated copy."""

    part: str
    within: str  # "" for the part itself, or a place in it such as "options.2"
    name: str  # the entry's title
    fields: list[Values]  # {field, before, after} for each field that changes
    edits_kept: list[str]  # fields edited in the design that the catalog has not changed
    edits_lost: list[str] | None  # those that it has; None if the values that were copied are not known


def renewed_design(design: Values, team: Team, language: str) -> tuple[Values, list[Renewal]]:
    """A new design in which every outdated copy has its entry's present values, and what changed in each."""
    references = [reference for place in places_in(design) for _key, reference in place.references()]
    return _renewed(design, entries_by_id(team, (each.get("id") for each in references)), language)


def update_offer(design: Values, entry: models.Entry, language: str) -> Values:
    """The design with its outdated copies of an entry renewed, what that changes, and the effect on each receiver."""
    updated, renewals = _renewed(design, {str(entry.id): entry}, language)
    changes = [renewal._asdict() for renewal in renewals]
    return {"design": updated, "changes": changes} | effects_of(design, updated, language)


def effects_of(design: Values, updated: Values, language: str) -> Values:
    """The `effects` on each receiver whose level changes, and those that are `incomplete` afterwards."""
    before, after = (
        calculate_draft(each).analysis(None, language)["receivers"] for each in (design, updated)
    )
    effects = [
        {"receiver": name, "name": new["name"]}
        | {
            when: {key: result[key] for key in _RATING}
            for when, result in (("before", before[name]), ("after", new))
        }
        for name, new in after.items()
        if name in before and (new["lp_db"], new["status"]) != (before[name]["lp_db"], before[name]["status"])
    ]
    unknown = [name for name, new in after.items() if new["status"] == "incomplete"]
    return {"effects": effects, "incomplete": unknown}


def _renewed(design: Values, entries: dict[str, models.Entry], language: str) -> tuple[Values, list[Renewal]]:
    updated, renewals = copy.deepcopy(design), []
    past: dict[tuple[str, str], models.Entry | None] = {}
    for place in places_in(updated):
        for key, reference in list(place.references()):
            version = str(reference.get("id")), str(reference.get("digest"))
            entry = entries.get(version[0])
            if entry and is_outdated(reference, entry) and place.values_of(entry, language):
                if version not in past:
                    past[version] = entry.as_it_was(version[1])
                renewals.append(_renew(place, key, entry, past[version], language))
    return updated, renewals


def _renew(place: Place, key: str, entry: models.Entry, past: models.Entry | None, language: str) -> Renewal:
    def values_of(version: models.Entry) -> Values:
        return place.values_of(version, language) or {}

    present, reference = values_of(entry), place.holder[key]
    copied = _as_copied(values_of(past), reference) if past else {}
    edited = edited_fields(place, copy.deepcopy(copied))
    changes = list(differences(place, values_of(entry)))
    kept = [
        name
        for name, *_values in changes
        if name in edited and (name in ("name", "model") or copied[name] == present[name])
    ]
    fields = [{"field": name, "before": old, "after": new} for name, old, new in changes if name not in kept]
    renewed = reference_to(entry, language) | dict(_about_missing_bands(entry, present, reference, language))
    write_values(place, {each["field"]: each["after"] for each in fields}, key, renewed)
    lost = [each["field"] for each in fields if each["field"] in edited] if past else None
    return Renewal(place.part["id"], place.within, entry.title(language), fields, kept, lost)


def _as_copied(values: Values, reference: Values) -> Values:
    """The entry may have had another title then."""
    return values | {name: reference.get("name") for name in ("name", "model") if values.get(name)}


def _about_missing_bands(
    entry: models.Entry, values: Values, reference: Values, language: str
) -> Iterator[tuple[str, Any]]:
    if missing := missing_bands(values):
        remark = _("%(bands)s Hz are not from this source.") % {"bands": ", ".join(map(str, missing))}
        yield "source", f"{entry.texts(language)['source']} / {remark}"
        if assumed := [hz for hz in missing if hz in items(reference, "assumed_hz")]:
            yield "assumed_hz", assumed
