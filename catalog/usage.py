"""Copying entries into a design, and keeping track of the copies. Nothing here stores a design."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from catalog import models
from catalog.fields import plain
from catalog.places import Place, find_place, places_in
from catalog.search import entries_by_id
from catalog.values import Values, caveats_of, nearest_rating, reference_to, spectra_in, values_for
from catalog.wording import figure_text
from ductnoise.accounts.models import Team
from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.engine import calculate_draft
from ductnoise.engine.checks import SAME_FLOW
from ductnoise.engine.read.walk import items
from ductnoise.files.spectra.filling import FILL_RULES, filled
from ductnoise.i18n import render
from ductnoise.web.errors import Refusal

# These may differ from the entry's without making its acoustic data any less the entry's.
_NOT_DATA = {"name", "model", "cost"}
NO_ENTRY = "sheet-"  # starts the id in the reference of a part that was filled straight from a data sheet
_FACES = ("face_mm", "face_diameter_mm")


def use_entry(
    design: Values, part_id: str, within: str, entry: models.Entry, fill: str, language: str
) -> Values:
    """The part with an entry's values, and the bands that are still missing. It alters `design`."""
    place = find_place(design, part_id, within)
    values = (
        values_for(entry, place.target, language, flow_m3h=place.holder.get("flow_m3h")) if place else None
    )
    if place is None or values is None:
        raise Refusal(_("This entry has no values for that part."))
    if place.target == "silencer" and place.holder.get("options"):
        raise Refusal(_("A slot takes its data from the chosen option. Add the entry as an option."))
    reference = reference_to(entry, language)
    if (missing := missing_bands(values)) and fill != "none":
        for path, bands in spectra_in(values):
            bands[:] = filled(bands, fill, is_level=str(path[-1]).endswith(("lw_db", "kw_db", "c_db")))
        assumed = _("%(bands)s Hz assumed: %(rule)s.")
        rule = render(FILL_RULES[fill], language)
        reference["source"] += " / " + assumed % {"bands": ", ".join(map(str, missing)), "rule": rule}
        reference["assumed_hz"] = missing
    if place.target == "option":
        _prepare_option(design, place, entry, language)
    elif place.target in ("surface", "panel"):
        _prepare_area(place, entry, language)
    elif place.target == "terminal":
        _keep_drop(place.holder, values)
    elif isinstance(entry, models.Machine) and place.holder.get("speed") not in [
        row.get("speed") for row in entry.ratings
    ]:
        place.holder.pop("speed", None)
    write_values(place, values, "lagging_catalog" if entry.kind == "lagging" else "catalog", reference)
    return {"part": place.part, "missing_bands_hz": missing_bands(values)}


def uses_in(design: Values, team: Team, language: str) -> list[Values]:
    """Every copy in a design, with its state: "current", "edited", "outdated" or "unavailable"."""
    references = [(place, *held) for place in places_in(design) for held in place.references()]
    entries = entries_by_id(team, (reference.get("id") for *_where, reference in references))
    uses: list[Values] = []
    for place, key, reference in references:
        entry = entries.get(str(reference.get("id")))
        values = place.values_of(entry, language) if entry else None
        use = {"part": place.part["id"], "within": place.within, "field": key, "entry": reference.get("id")}
        use["data_sheet"] = reference.get("data_sheet")
        if str(reference.get("id")).startswith(NO_ENTRY):
            state = "current" if reference.get("digest") == figures_digest(place.holder) else "edited"
            uses.append(use | {"name": reference.get("name"), "kind": None, "state": state, "cautions": []})
            continue
        if entry is None or values is None:
            uses.append(
                use | {"name": reference.get("name"), "kind": None, "state": "unavailable", "cautions": []}
            )
            continue
        state = "outdated" if is_outdated(reference, entry) else "current"
        if state == "current" and edited_fields(place, values) - _NOT_DATA:
            state = "edited"
        about = {"name": entry.title(language), "kind": entry.kind, "state": state}
        uses.append(use | about | {"cautions": list(cautions_of(place, entry))})
    return uses


def silencer_catalog(team: Team, origin: str, language: str) -> tuple[list[Values], list[str]]:
    """Silencers as `select_silencers` takes them, and the names of those left out for missing bands.

    `origin` is "own", "generic", "all", "none", or "auto": the firm's own if it has any, else the generic range.
    """
    entries = list(models.Silencer.visible_to(team).order_by("position", "manufacturer", "name"))
    if origin == "auto":
        origin = "generic" if all(entry.built_in for entry in entries) else "own"
    wanted = {"own": [False], "generic": [True], "all": [False, True], "none": []}[origin]
    products, incomplete = [], []
    for entry in entries:
        if entry.built_in not in wanted:
            continue
        values = values_for(entry, "option", language) or {}
        if missing_bands(values):
            incomplete.append(entry.title(language))
            continue
        about = {
            "id": _option_stem(entry),
            "catalog": reference_to(entry, language),
            "diameter_mm": entry.diameter_mm,
        }
        products.append(plain(about | values))
    return products, incomplete


def figures_digest(holder: Values) -> str:
    """Changes when a part's sound data do. Without an entry to compare with, it shows that they were edited."""
    figures = {
        name: value
        for name, value in holder.items()
        if name.endswith(("lw_db", "attenuation_db")) or name in ("tests", "ratings", "rating", "weighting")
    }
    return hashlib.sha256(json.dumps(plain(figures), sort_keys=True).encode()).hexdigest()[:16]


def is_outdated(reference: Values, entry: models.Entry) -> bool:
    marked = bool(reference.get("estimate"))
    return reference.get("digest") != entry.digest or marked != ("estimate" in caveats_of(entry))


def write_values(place: Place, values: Values, key: str, reference: Values) -> None:
    for name, value in values.items():
        if value is None:
            place.holder.pop(name, None)
        else:
            place.holder[name] = value
    place.holder[key] = reference
    _forget_filled_bands(place, values)


def _forget_filled_bands(place: Place, values: Values) -> None:
    """The editor marks the bands that it filled in, and those spectra have just been replaced."""
    if isinstance(marks := place.part.get("assumed_bands_hz"), dict):
        replaced = tuple(f"{place.within}.{name}.".lstrip(".") for name in values)
        place.part["assumed_bands_hz"] = {k: v for k, v in marks.items() if not f"{k}.".startswith(replaced)}
        if not place.part["assumed_bands_hz"]:
            del place.part["assumed_bands_hz"]


def missing_bands(values: Values | None) -> list[int]:
    spectra = [bands for _path, bands in spectra_in(values)]
    return [hz for band, hz in enumerate(BANDS_HZ) if any(bands[band] is None for bands in spectra)]


def differences(place: Place, values: Values) -> Iterator[tuple[str, Any, Any]]:
    """(field, the design's, the entry's) where they differ. What the entry does not know stays the engineer's."""
    for path, bands in spectra_in(values):
        with suppress(LookupError, TypeError):
            held: Any = place.holder
            for key in path:
                held = held[key]
            bands[:] = [held[band] if value is None else value for band, value in enumerate(bands)]
    has_face = any(values.get(name) for name in _FACES)
    optional = {"length_m", "cost", "rated_flow_m3h", *(["casing_lw_db"] if place.target == "vav" else [])}
    for name, value in values.items():
        engineers = value is None and (name in optional or (name in _FACES and not has_face))
        if not engineers and (plain(place.holder.get(name)) or None) != (value or None):
            yield name, place.holder.get(name), value


def edited_fields(place: Place, values: Values) -> set[str]:
    """Where a copy differs from the values that it was given. Copies made by 0.1.0 lack some fields."""
    return {
        name
        for name, held, _given in differences(place, values)
        if held is not None or name not in ("face_diameter_mm", "rated_flow_m3h")
    }


def _option_stem(entry: models.Entry) -> str:
    return (
        entry.key
        or "".join(c if c.isalnum() else "-" for c in f"{entry.manufacturer} {entry.name}".strip())[:150]
    )


def _prepare_option(design: Values, place: Place, entry: models.Entry, language: str) -> None:
    if diameter_mm := getattr(entry, "diameter_mm", None):
        state = calculate_draft(design).analysis(None, language)["elements"].get(place.part["id"], {})
        if abs((state.get("diameter_mm") or 0) - diameter_mm) >= 1:
            raise Refusal(
                _("This silencer needs a round duct of %(size)s. Give the slot that size.")
                % {"size": figure_text(diameter_mm, "mm")}
            )
    taken = [option.get("id") for option in items(place.part, "options") if isinstance(option, dict)]
    names = (_option_stem(entry) + (f"-{number}" if number > 1 else "") for number in count(1))
    place.holder.setdefault("id", next(name for name in names if name not in taken))


def _prepare_area(place: Place, entry: models.Entry, language: str) -> None:
    earlier = place.holder.get("catalog")
    if place.holder.get("name") in (None, "", earlier.get("name") if isinstance(earlier, dict) else None):
        place.holder["name"] = entry.title(language)
    for other_way in (
        ("absorption", "absorption_preset", "reverberation_s") if place.target == "surface" else ()
    ):
        place.part.pop(other_way, None)


def _keep_drop(terminal: Values, values: Values) -> None:
    """The engineer's own pressure drop is restated at the new rated airflow, so that it stays what it was."""
    flow_m3h, drop_pa = terminal.get("flow_m3h"), terminal.get("pressure_drop_pa")
    old_m3h, new_m3h = terminal.get("rated_flow_m3h") or flow_m3h, values["rated_flow_m3h"] or flow_m3h
    figures: list[Any] = [drop_pa, old_m3h, new_m3h]
    if old_m3h != new_m3h and all(isinstance(each, int | float) and 1e-3 < each < 1e15 for each in figures):
        terminal["pressure_drop_pa"] = plain(round(figures[0] * (figures[2] / figures[1]) ** 2, 3))


def cautions_of(place: Place, entry: models.Entry) -> Iterator[str]:
    rated_m3h, flow_m3h = caveats_of(entry).get("flow_m3h"), place.holder.get("flow_m3h")
    as_rated = rated_m3h and isinstance(flow_m3h, int | float) and abs(flow_m3h / rated_m3h - 1) <= SAME_FLOW
    if rated_m3h and not as_rated and not place.holder.get("rated_flow_m3h"):
        message = _("Its figures hold at %(flow)s. They are not scaled to this part's airflow.")
        yield message % {"flow": figure_text(rated_m3h, "m³/h")}
    if isinstance(entry, models.Terminal) and entry.ratings:
        nearest_m3h = nearest_rating(entry, flow_m3h)["flow_m3h"]
        if flow_m3h and nearest_m3h != place.holder.get("rated_flow_m3h"):
            message = _(
                "The entry has a rating nearer to this airflow, at %(flow)s. Pick it again to use that."
            )
            yield message % {"flow": figure_text(nearest_m3h, "m³/h")}
    if isinstance(entry, models.Box) and entry.rated_by == "ahri_before_2012" and entry.outlet_width_mm:
        outlet = entry.outlet_width_mm, entry.outlet_height_mm
        if (place.holder.get("width_mm"), place.holder.get("height_mm")) != outlet:
            message = _(
                "Ratings from before 2012 are corrected by the box's section. Its outlet is %(size)s."
            )
            yield message % {"size": " × ".join(figure_text(side, "mm") for side in outlet)}
    if place.target in ("silencer", "louvre") and place.holder.get("generated_lw_db") and entry.kind != "box":
        yield _("Its self-noise has no test velocity, so it is not scaled to this part's airflow.")
    if any(alpha and alpha > 1 for alpha in getattr(entry, "absorption", ())):
        yield _("Absorption coefficients above 0.99 are taken as 0.99.")
