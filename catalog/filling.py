"""Filling a part straight from a data sheet. The figures take an entry's way, through an entry that is never stored."""

import copy
import hashlib
import json

from catalog.fields import plain
from catalog.matching import Row
from catalog.merging import lay_over
from catalog.models import KINDS, Entry
from catalog.places import Place, find_place
from catalog.updates import effects_of
from catalog.usage import NO_ENTRY, cautions_of, figures_digest, missing_bands, use_entry
from catalog.values import Values, values_for
from ductnoise.engine.read.machines import MACHINE_KINDS

MACHINES = [kind.key() for kind in MACHINE_KINDS]
#: The kind of entry that a table is read as, for each place that a data sheet can fill.
READ_AS = {
    **{target: target for target in ("fan", "silencer", "louvre", "terminal", "source")},
    "option": "silencer",
    "vav": "box",
    "custom": "box",
    **dict.fromkeys(MACHINES, "machine"),
}


def entry_from(kind: str, row: Row, team_id: int, usual_source: str) -> Entry:
    entry = KINDS[kind](team_id=team_id)
    lay_over(entry, row, usual_source)
    return entry


def bands_lacking(entry: Entry, place: Place, language: str) -> list[int]:
    return missing_bands(values_for(entry, place.target, language, flow_m3h=place.holder.get("flow_m3h")))


def fill_offer(design: Values, part_id: str, within: str, entry: Entry, fill: str, language: str) -> Values:
    """The `part` as it would be, its `fields` that change, `cautions`, and the `effects` on the receivers."""
    filled, old = copy.deepcopy(design), find_place(copy.deepcopy(design), part_id, within)
    assert old is not None
    part = use_entry(filled, part_id, within, copy.deepcopy(entry), fill, language)["part"]
    new = find_place(filled, part_id, old.within)
    assert new is not None
    # Parts that are filled with one product share an id, as do the copies of one entry.
    product = json.dumps([entry.data_sheet, entry.title(language), entry.digest])
    new.holder["catalog"] |= {
        "id": NO_ENTRY + hashlib.sha256(product.encode()).hexdigest()[:16],
        "digest": figures_digest(new.holder),
    }
    old.holder.setdefault("weighting", "Z" if "weighting" in new.holder else None)
    fields = [
        {"field": name, "before": old.holder.get(name), "after": new.holder.get(name)}
        for name in new.holder | old.holder
        if name not in ("id", "catalog", "assumed_bands_hz")
        and plain(old.holder.get(name)) != plain(new.holder.get(name))
    ]
    about = {"part": part, "within": new.within, "fields": fields, "cautions": list(cautions_of(new, entry))}
    return about | effects_of(design, filled, language)
