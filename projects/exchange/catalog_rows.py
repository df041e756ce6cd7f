"""From the spectra read in a file to rows of the catalog."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from catalog.fields import MAX_TEST_POINTS
from catalog.matching import Row
from catalog.merging import NOTE_SEPARATOR
from catalog.models import KINDS
from ductnoise.acoustics.bands import WEIGHTS_DB
from ductnoise.files._grid import fold
from ductnoise.files._vocabulary import term
from ductnoise.files.spectra import ROLES, Item, Kind, Reading, Remark, face_area_m2
from ductnoise.i18n import Message, Quantity

Values = dict[str, Any]


class Target(NamedTuple):
    read_as: Kind
    fields: dict[str, str]  # the entry's field for each role


_LOSS_AND_NOISE = {"insertion_loss": "attenuation_db", "self_noise": "generated_lw_db"}
_SIDES = {"outlet": "outlet_lw_db", "inlet": "inlet_lw_db", "casing": "casing_lw_db"}
TARGETS = {
    "silencer": Target("silencers", _LOSS_AND_NOISE),
    "fan": Target("sources", {"sound_power": "outlet_lw_db", **_SIDES}),
    "source": Target("sources", dict.fromkeys(["sound_power", *_SIDES], "lw_db")),
    "terminal": Target("sources", dict.fromkeys(["sound_power", *_SIDES], "generated_lw_db")),
    "box": Target("silencers", _LOSS_AND_NOISE),
    "louvre": Target("silencers", _LOSS_AND_NOISE),
    "duct_tl": Target("tl", {"transmission_loss": "tl_out_db", "break_in": "tl_in_db"}),
    "lagging": Target("silencers", {"insertion_loss": "attenuation_db"}),
    "lining": Target("absorption", {"absorption": "absorption"}),
    "finish": Target("absorption", {"absorption": "absorption"}),
    "partition": Target("tl", {"transmission_loss": "tl_db"}),
}
IMPORTED_KINDS = [kind for kind in KINDS if kind in TARGETS or kind == "machine"]
_OTHER_NAMES = {
    "velocity_m_s": "face_velocity_m_s",
    "thickness_mm": "sheet_mm",
    "pressure_pa": "pressure_drop_pa",
}
_EVERY_PRODUCT = term("row.every_product")
_TEXTS = ("manufacturer", "source", "note", "model", "estimate")


@dataclass
class RowMaker:
    """`source` and `manufacturer` serve for the rows that state none. Remarks are added to the reading."""

    kind: str
    reading: Reading
    source: str
    manufacturer: str
    language: str
    is_pasted: bool  # a file lends its name to a table that has none; pasted text has only a made-up one

    def __post_init__(self) -> None:
        self._fields = TARGETS[self.kind].fields
        self._names = set(KINDS[self.kind].value_names())
        self._said: set[str] = set()

    def rows(self) -> list[tuple[Row, list[Item]]]:
        """Each entry's row, with the items that went into it."""
        return [(self._row(*product), product[2]) for product in self._products()]

    def _assume(self, code: str, message: Message) -> None:
        if code not in self._said:
            self._said.add(code)
            self.reading.assumptions.append(Remark(code, "", message))

    def _products(self) -> list[tuple[str, str, list[Item]]]:
        """Each entry's name, an ending for it, and its items. Those that would fill one field each make their own."""
        by_name: dict[tuple[object, str], list[Item]] = defaultdict(list)
        for item in self.reading.items:
            if item.role in self._fields:
                name = item.product if self.kind in ("silencer", "fan") and item.product else item.name
                by_name[item.properties.get("manufacturer"), name].append(item)
            elif item.role != "sound_pressure":  # which has its own question
                message = Message(
                    "Entries of this kind have no place for: {role}.", role=Message(ROLES[item.role])
                )
                self.reading.skipped.append(Remark("no_field", item.name, message))
        if self.kind == "silencer":
            self._share_self_noise(by_name)
        products = []
        for (_, name), items in by_name.items():
            counts = Counter(self._fields[item.role] for item in items)
            if self.kind == "silencer" or max(counts.values()) == 1:
                products.append((name, "", items))
            else:  # in English, so that the name is the same whoever imports the file again
                products += [(name, f" ({item.role.replace('_', ' ')})", [item]) for item in items]
        return products

    def _share_self_noise(self, by_name: dict[tuple[object, str], list[Item]]) -> None:
        """Makers give a model's loss for each length, and its self-noise once for all of them."""
        roles = {key: {item.role for item in items} for key, items in by_name.items()}
        for_all = {
            items[0].table: key
            for key, items in by_name.items()
            if _EVERY_PRODUCT.fullmatch(fold(key[1].partition(" (")[0]))
        }
        shared = set()
        for (maker, name), items in by_name.items():
            model = maker, name.rpartition(" (")[0]
            if roles.get(model) != {"self_noise"}:
                model = for_all.get(items[0].table + 1, model)
            if roles[maker, name] == {"insertion_loss"} and roles.get(model) == {"self_noise"}:
                items += by_name[model]
                shared.add(model)
                self._assume("shared_noise", Message("A model's self-noise was used for each of its sizes."))
        for model in shared:
            del by_name[model]

    def _row(self, name: str, ending: str, items: list[Item]) -> Row:
        stem, si_name = self.reading.origins.get(name, (name, name))
        by_rule = [item for item in items if item.properties.get("estimate")]
        return Row(
            self._values((name + ending)[:200], items),
            stem=stem,
            si_name=(si_name + ending)[:200],
            is_unnamed=self.is_pasted and any(item.is_unnamed for item in items),
            guessed_hz=frozenset(hz for item in by_rule for hz in item.filled),
        )

    def _values(self, name: str, items: list[Item]) -> Values:
        facts: Values = {key: value for item in reversed(items) for key, value in item.properties.items()}
        items = [self._at_own_face(item, facts) for item in items]
        notes = [facts.get("model") if facts.get("model") != name else "", facts.get("note")]
        notes += [note.render(self.language, self.reading.units) for item in items for note in item.notes]
        row: Values = {
            "name": name,
            "manufacturer": facts.get("manufacturer", self.manufacturer)[:200],
            "estimate": bool(facts.get("estimate")),
        }
        if source := facts.get("source", self.source):
            row["source"] = source[:500]
        if note := NOTE_SEPARATOR.join(dict.fromkeys(filter(None, notes))):
            row["note"] = note[:2000]
        row |= self._quantities(facts)
        if self.kind == "silencer":
            if "velocity_m_s" in facts and any(
                item.role == "self_noise" and "velocity_m_s" not in item.properties for item in items
            ):
                message = Message(
                    "Self-noise that states no velocity was taken to hold at that of each loss."
                )
                self._assume("noise_velocity", message)
            points = _with_drops(self._with_losses(_test_points(items)), items)
            if "test_area_m2" in facts and face_area_m2(facts):
                row["test_area_m2"] = None  # the self-noise is now that of its own face
            return row | {"test_points": points}
        return row | self._spectra(items)

    def _at_own_face(self, item: Item, facts: Values) -> Item:
        """An entry that has a size stores the self-noise of that size, whatever size the maker tested."""
        if not (tested_m2 := float(item.properties.get("test_area_m2", 0))):
            return item
        if not (own_m2 := face_area_m2(facts)):
            return item
        self._assume(
            "area_scaled",
            Message("Self-noise is stored for each product's own face area: 10 lg(S/S0) is added."),
        )
        gain_db = round(10 * math.log10(own_m2 / tested_m2), 2)
        note = Message(
            "Self-noise scaled from {area} to this size: {gain:+g} dB.",
            area=Quantity(tested_m2, "m²"),
            gain=gain_db,
        )
        values = [None if value is None else round(value + gain_db, 2) for value in item.values]
        return replace(item, values=values, notes=[*item.notes, note])

    def _with_losses(self, points: list[Values]) -> list[Values]:
        tested = [point for point in points if "attenuation_db" in point]
        for point in points:
            if tested and "attenuation_db" not in point:
                gaps = [abs(other["velocity_m_s"] - point["velocity_m_s"]) for other in tested]
                point["attenuation_db"] = tested[gaps.index(min(gaps))]["attenuation_db"]
                message = Message("A velocity that has only self-noise takes the loss of the nearest one.")
                self._assume("nearest_loss", message)
        return points

    def _quantities(self, facts: Values) -> Values:
        found = {
            key if key in self._names else _OTHER_NAMES.get(key, key): v
            for key, v in facts.items()
            if key not in _TEXTS
        }
        found = {key: value for key, value in found.items() if key in self._names}
        if ("width_mm" in found) != ("height_mm" in found):
            self._assume(
                "half_a_size",
                Message("A width without a height, or a height without a width, is not stored."),
            )
            return {key: value for key, value in found.items() if key not in ("width_mm", "height_mm")}
        return found

    def _spectra(self, items: list[Item]) -> Values:
        if self.kind == "fan" and any(item.role == "sound_power" for item in items):
            self._assume(
                "fan_side", Message("A fan's spectrum that names no side is stored as its outlet's.")
            )
        if "weighting" not in self._names:
            return {self._fields[item.role]: item.values for item in items}
        # Stored as the maker gives them, so that the calculation sheet shows the weighting being removed.
        weighting = items[0].weighting if len({item.weighting for item in items}) == 1 else "Z"
        weights = WEIGHTS_DB[weighting].tolist()
        values: Values = {"weighting": weighting}
        for item in items:
            pairs = zip(item.values, weights, strict=True)
            values[self._fields[item.role]] = [
                None if v is None else round(v + weight, 6) for v, weight in pairs
            ]
        return values


def _test_points(items: list[Item]) -> list[Values]:
    points: dict[object, Values] = defaultdict(dict)
    for item in items:
        velocity = item.properties.get("velocity_m_s")
        points[velocity][_LOSS_AND_NOISE[item.role]] = item.values
        points[velocity] |= {
            key: item.properties[key]
            for key in ("velocity_m_s", "pressure_drop_pa")
            if key in item.properties
        }
    if None in points and len(points) > 1:  # one loss for all velocities, and self-noise at each
        shared = points.pop(None)
        return [
            {key: shared[key] for key in _LOSS_AND_NOISE.values() if key in shared} | point
            for point in points.values()
        ]
    return list(points.values())


def _with_drops(points: list[Values], items: list[Item]) -> list[Values]:
    """A further point for each velocity that has only a pressure drop, on the line between the tested losses."""
    drops = {speed: pa for item in items for speed, pa in item.drops_pa.items()}
    tested = [point for point in points if "attenuation_db" in point]
    if not drops or not tested or "velocity_m_s" not in tested[0]:
        return points
    for point in points:
        if abs(point["velocity_m_s"]) in drops:
            point.setdefault("pressure_drop_pa", drops[abs(point["velocity_m_s"])])
    sign = 1 if any(point["velocity_m_s"] >= 0 for point in tested) else -1
    losses = sorted(
        (abs(p["velocity_m_s"]), p["attenuation_db"]) for p in tested if sign * p["velocity_m_s"] >= 0
    )
    speeds, bands = [speed for speed, _ in losses], np.array([loss for _, loss in losses], dtype=float).T
    added = []
    for speed in (speed for speed in drops if speed not in speeds):
        loss = [float(np.interp(speed, speeds, band)) for band in bands]
        values = [None if math.isnan(value) else round(value, 2) for value in loss]
        added.append(
            {"velocity_m_s": sign * speed, "attenuation_db": values, "pressure_drop_pa": drops[speed]}
        )
    return points + added[: max(MAX_TEST_POINTS - len(points), 0)]
