"""The built-in entries, read from the engine's data files."""

import math
import uuid
from collections.abc import Iterator, Mapping
from typing import Any

from django.db import transaction

from catalog import models
from catalog.fields import plain
from catalog.upsert import Upserted, store
from ductnoise.acoustics.fans import PA_PER_MMAQ
from ductnoise.acoustics.tables import Table, load_table
from ductnoise.engine.resolve.performance import ROUND_LOSS, SPLITTER_LOSS
from ductnoise.engine.selection import generic_round_silencers, generic_splitters
from ductnoise.i18n import N_

# Ids are the same in every installation, so that a design file's references travel with it.
_NAMESPACE = uuid.UUID("6f1d3c0e-5b7a-4c59-9d0b-2f4a8e61c7d3")
_SPLITTER_NOTE = N_(
    "An estimate that sizes a space; it can be 5 to 14 dB optimistic from 2 kHz. "
    "Replace it with a maker's tested silencer before ordering."
)
_ROUND_NOTE = N_(
    "An estimate that sizes a space: lined round duct of the duct's diameter, without a pod. "
    "Replace it with a maker's tested silencer before ordering."
)
Row = Mapping[str, str]


def load_built_ins() -> Upserted:
    """Make the database's built-in entries those of the data files, writing only what differs."""
    wanted: dict[type[models.Entry], list[models.Entry]] = {model: [] for model in models.KINDS.values()}
    for position, entry in enumerate(_entries(), start=1):
        entry.position = position
        entry.id = uuid.uuid5(_NAMESPACE, f"{entry.kind}/{entry.key}")
        wanted[type(entry)].append(entry)
    created = updated = 0
    with transaction.atomic():
        for model, entries in wanted.items():
            present = {entry.id: _content(entry) for entry in model.objects.filter(team=None)}
            changed = [entry for entry in entries if present.get(entry.id) != _content(entry)]
            store(model, changed)
            created += sum(entry.id not in present for entry in changed)
            updated += sum(entry.id in present for entry in changed)
            if gone := present.keys() - {entry.id for entry in entries}:
                model.objects.filter(id__in=gone).delete()
    return Upserted(created, updated, sum(map(len, wanted.values())) - created - updated)


def _content(entry: models.Entry) -> Any:
    return plain([entry.position, entry.name_ja, *(getattr(entry, name) for name in entry.writable_names())])


def _number(row: Row, column: str) -> float | None:
    return float(row[column]) if row.get(column) else None


def _bands(table: Table, key: str) -> list[float | None]:
    return [None if math.isnan(value) else plain(value) for value in table.spectra[table.index(key)].tolist()]


def _rows(name: str) -> Iterator[tuple[Row, list[float | None], dict[str, Any]]]:
    table = load_table(name)
    for row in table.rows:
        book = f"{row['source']}. " if row.get("source", "derived") != "derived" else ""
        about = {name: row[name] for name in ("key", "name", "name_ja")}
        about |= {"source": book + table.source, "note": row.get("note") or table.note}
        yield row, _bands(table, row["key"]), about


def _entries() -> Iterator[models.Entry]:
    for row, bands, about in _rows("fan_kw"):
        yield models.FanType(
            **about,
            estimate=True,
            kw_db=bands,
            blade_increment_db=_number(row, "bfi_db"),
            blade_band_hz=int(row["bfi_band_hz"]) if row["bfi_band_hz"] else None,
            added_pressure_pa=round(float(row["added_pressure_mmaq"]) * PA_PER_MMAQ, 3),
        )
    for row, bands, about in _rows("terminal_types"):
        yield models.Terminal(**about, estimate=True, a=_number(row, "a"), b=_number(row, "b"), c_db=bands)
    for _row, bands, about in _rows("duct_lagging"):
        yield models.Lagging(**about, attenuation_db=bands)
    for row, bands, about in _rows("absorption"):
        yield (models.Lining if row["group"] == "lining" else models.Finish)(**about, absorption=bands)
    for row, bands, about in _rows("transmission_loss"):
        if row["group"] == "louvre":
            yield models.Louvre(**about, estimate=True, attenuation_db=bands)
        else:
            yield models.Partition(
                **about, tl_db=bands, surface_mass_kg_m2=_number(row, "surface_mass_kg_m2")
            )
    yield from _duct_walls()
    yield from _splitters()
    yield from _round_silencers()


def _duct_walls() -> Iterator[models.Entry]:
    for name in ("duct_tl_out", "duct_tl_round", "duct_tl_flat_oval"):
        for row, bands, about in _rows(name):
            spectra = {f"tl_{row.get('direction', 'out')}_db": bands}
            if name == "duct_tl_out":
                spectra["tl_in_db"] = _bands(load_table("duct_tl_in"), row["key"])
            yield models.DuctWall(
                **about,
                **spectra,
                width_mm=_number(row, "side_a_mm") or _number(row, "major_mm"),
                height_mm=_number(row, "side_b_mm") or _number(row, "minor_mm"),
                diameter_mm=_number(row, "diameter_mm"),
                sheet_mm=_number(row, "sheet_mm"),
            )


def _splitters() -> Iterator[models.Entry]:
    for splitter in generic_splitters():
        gap, length = splitter["splitter_gap_mm"], round(splitter["length_m"] * 1000)
        yield models.Silencer(
            key=splitter["id"],
            name=f"Generic splitter, {gap} mm airways, {length} mm long",
            name_ja=f"汎用スプリッタ型 通路幅{gap} mm 長さ{length} mm",
            source=SPLITTER_LOSS.source,
            note=_SPLITTER_NOTE,
            estimate=True,
            gap_mm=gap,
            length_mm=length,
            free_area_pct=round(100 * gap / (gap + 200), 1),
        )


def _round_silencers() -> Iterator[models.Entry]:
    for silencer in generic_round_silencers():
        lining, length = silencer["round_lining_mm"], round(silencer["length_m"] * 1000)
        yield models.Silencer(
            key=silencer["id"],
            name=f"Generic round, {lining} mm lining, {length} mm long",
            name_ja=f"汎用丸形 内貼り{lining} mm 長さ{length} mm",
            source=ROUND_LOSS.source,
            note=_ROUND_NOTE,
            estimate=True,
            lining_mm=lining,
            length_mm=length,
        )
