"""Laying an entry's fields over a part."""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

from ductnoise.engine.read.elements import KINDS
from ductnoise.engine.read.fields import OUTSIDE, Model
from ductnoise.engine.read.machines import MACHINE_KINDS
from ductnoise.engine.read.plan import line_length_m, polygon_area_m2
from ductnoise.engine.read.room import Room
from ductnoise.engine.read.source import Source
from ductnoise.engine.read.walk import items
from ductnoise.files._grid import fold
from ductnoise.files.design_workbook import column_of, field_label
from ductnoise.files.ifc import Notices
from ductnoise.files.merging._entry import SECTION, Entry, Json
from ductnoise.files.merging._tags import Found, Tags
from ductnoise.i18n import Message, Quantity

_ROUNDING = 0.005  # three significant figures, as 589 cfm is of 1,000 m³/h
_AS_TRACED = 0.05
_SAME_AREA = 0.01


def number(value: object) -> float | None:
    return value if isinstance(value, int | float) and not isinstance(value, bool) else None


@cache
def _model(collection: str, kind: str | None) -> type[Model] | None:
    if collection == "rooms" or (collection, kind) == ("sources", None):
        return Room if collection == "rooms" else Source
    models = {"elements": KINDS, "sources": MACHINE_KINDS}.get(collection, ())
    return next((model for model in models if model.key() == kind), None)


def _is_same(old: Any, new: Any, *, is_rounded: bool) -> bool:
    if number(old) is None or number(new) is None:
        return bool(old == new)
    return math.isclose(old, new, rel_tol=_ROUNDING if is_rounded else 1e-9)


def _laid_over(old: Any, new: Any) -> Any:
    """A blank cell of a group, or of a spectrum, leaves that value as it is."""
    if isinstance(old, dict) and isinstance(new, dict):
        return old | {key: _laid_over(old.get(key), value) for key, value in new.items()}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [was if now is None else now for was, now in zip(old, new, strict=True)]
    return new


class FieldWriter:
    def __init__(self, design: Json, tags: Tags, notices: Notices) -> None:
        self._tags, self._notices = tags, notices
        paths = [path for path in items(design, "paths") if isinstance(path, dict)]
        self._void_over = {str(p.get("to")): p.get("from") for p in paths if p.get("kind") == "ceiling"}
        #: The airflows that the file gives for parts which carry whatever leaves by their ends.
        self.carried_m3h: dict[Found, float] = {}
        self._ducted = {str(f.part.get("machine")) for f in tags.by_id.values() if f.kind == "fan"}

    def write(self, found: Found, entry: Entry, *, is_new: bool) -> None:
        part, model = found.part, _model(found.collection, found.kind)
        fields = {name: value for name, value in entry.fields.items() if name != "after"}
        if not entry.is_literal:
            fields = dict(self._interpreted(found, fields, entry, is_new))
        elif not is_new:
            self._check_against_whole(found, fields)
        if not is_new and (given := [name for name in SECTION if name in fields]):
            for name in ("width_mm", "height_mm") if given == ["diameter_mm"] else ("diameter_mm",):
                if name not in given:
                    part.pop(name, None)
        for name, value in fields.items():
            declared = model.model_fields.get(name) if model else None
            if model and declared is None and not (is_new and entry.is_literal):
                self._pass_over(found, entry, name)
                continue
            if part.get(name) is not None and name in entry.weak:
                continue
            old = part.get(name, None if is_new or declared is None else declared.default)
            value = _laid_over(old, value)
            is_rounded = name in entry.converted or (name in SECTION and "size" in entry.converted)
            if not _is_same(old, value, is_rounded=is_rounded):
                part[name] = value

    def _check_against_whole(self, found: Found, fields: Json) -> None:
        """A model or a workbook states all that it has, so what it lacks may have been taken out."""
        if any(found.part.get(name) and name not in fields for name in ("lining_mm", "lined")):
            message = Message("These parts are lined in the design but not in the file. They stay lined.")
            self._notices.add("lining-kept", message, found.id)
        if found.part.get("outline_m"):
            for name in ("length_m", "width_m"):
                fields.pop(name, None)

    def _pass_over(self, found: Found, entry: Entry, name: str) -> None:
        is_labelled = entry.collection in ("elements", "sources", "rooms") and column_of(
            entry.collection, name
        )
        label = field_label(entry.collection, name) if is_labelled else name
        message = Message("{field} does not apply to these parts and was left out.", field=label)
        self._notices.add("field-not-applied", message, found.id)

    def _interpreted(
        self, found: Found, fields: Json, entry: Entry, is_new: bool
    ) -> Iterator[tuple[str, Any]]:
        """The part's own fields, from those of a schedule."""
        part, kind = found.part, found.kind
        if found.collection == "rooms":
            yield from self._room_size(found, fields, entry).items()
        if (total := fields.pop("total_flow", None)) is not None and "flow_m3h" not in fields:
            fields["flow_m3h"] = round(total / (number(fields.get("count", part.get("count"))) or 1), 6)
            entry.converted = {*entry.converted, "flow_m3h"}
        if (
            kind == "vav"
            and "primary_flow_m3h" in fields
            and part.get("box_type", "single_duct") == "single_duct"
        ):
            fields["flow_m3h"] = fields.pop("primary_flow_m3h")
        carries = (
            found.id in self._ducted
            if found.collection == "sources"
            else kind not in (None, "terminal", "offtake")
        )
        if carries and number(fields.get("flow_m3h")) is not None:
            self.carried_m3h[found] = fields["flow_m3h"] if kind == "fan" else fields.pop("flow_m3h")
        if kind == "elbow" and "lining_mm" in fields:
            fields["lined"] = bool(fields.pop("lining_mm"))
        if fields.get("lining_mm") == 0 and not part.get("lining_mm"):
            del fields["lining_mm"]
        if kind == "vav" and not is_new and not any(name in part for name in SECTION):
            fields = {
                name: value for name, value in fields.items() if name not in SECTION
            }  # it has its duct's
        if kind == "terminal" and part.keys() & {"generated_lw_db", "rating", "coefficients"}:
            fields.pop("terminal_type", None)
        if (
            "length_m" in fields
            and "length_m" not in part
            and _is_near(_measure(line_length_m, part.get("route_m")), fields["length_m"])
        ):
            del fields["length_m"]
        if "speed" in fields:
            yield from self._speed(found, str(fields.pop("speed"))).items()
        if isinstance(fields.get("room"), str):
            yield from self._place(found, fields.pop("room"), is_new).items()
        yield from fields.items()

    def _speed(self, found: Found, text: str) -> Json:
        """The row of the machine's rating table that a schedule's "HIGH" or "H" means."""
        speeds = {
            str(row["speed"])
            for row in items(found.part, "ratings")
            if isinstance(row, dict) and "speed" in row
        }
        fitting = [each for each in speeds if fold(each) == fold(text)] or [
            each
            for each in speeds
            if text.isalpha() and (fold(each).startswith(fold(text)) or fold(text).startswith(fold(each)))
        ]
        if len(fitting) == 1:
            return {"speed": fitting[0]}
        message = Message(
            "These machines have no sound data for the speed “{text}”, so theirs stays.", text=text[:40]
        )
        self._notices.add("speed-not-found", message, found.id)
        return {}

    def _place(self, found: Found, text: str, is_new: bool) -> Json:
        part = found.part
        field = "casing_room" if found.kind in ("vav", "fan") else "room"
        if found.collection == "elements" and found.kind not in (None, "vav", "fan", "terminal"):
            return {"room": text}
        rooms = [room.id for room in self._tags.find(text, ("rooms",))] or [OUTSIDE] * (text == OUTSIDE)
        if part.get(field) in rooms or part.get("above") in rooms:
            return {}
        if len(rooms) != 1:
            if is_new and field == "room":
                return {field: text}  # the editor then asks for that room
            message = Message(
                "“{text}” names no one room of the design, so these parts stay where they are.",
                text=text[:40],
            )
            self._notices.add("room-not-found", message, found.id)
            return {}
        # A schedule names the room, where the design has the void over its ceiling.
        void, present = self._void_over.get(rooms[0]), part.get(field)
        is_in_a_void = present is not None and present in self._void_over.values()
        if void is not None and (is_in_a_void or (is_new and found.kind in ("vav", "fan_coil"))):
            return {} if present == void and "above" not in part else {field: void, "above": rooms[0]}
        if is_in_a_void or (field == "casing_room" and present is None):
            message = Message(
                "The design does not say whether these parts are above their room's ceiling. Place them yourself."
            )
            self._notices.add("ceiling-unknown", message, found.id)
            return {}
        return {field: rooms[0]}

    def _room_size(self, found: Found, fields: Json, entry: Entry) -> Json:
        """Takes a room's sizes out of `fields`, and gives those to write."""
        part = found.part
        area_m2, volume_m3 = number(fields.pop("area", None)), number(fields.pop("volume", None))
        sides: Json = {name: fields.pop(name) for name in ("length_m", "width_m") if name in fields}
        if len(sides) == 2:
            area_m2 = math.prod(sides.values())
        traced_m2 = _measure(polygon_area_m2, part.get("outline_m"))
        length_m, width_m = (number((part | sides).get(name)) for name in ("length_m", "width_m"))
        drawn_m2 = traced_m2 or (length_m * width_m if length_m and width_m else None)
        if volume_m3 and "height_m" not in fields and (floor_m2 := traced_m2 or area_m2 or drawn_m2):
            sides["height_m"] = round(volume_m3 / floor_m2, 3)
            entry.converted = {*entry.converted, "height_m"}
        if traced_m2:
            if area_m2 and not _is_near(traced_m2, area_m2):
                message = Message(
                    "The file gives {given}, but the room is traced as {traced}. The tracing stays.",
                    given=Quantity(area_m2, "m²"),
                    traced=Quantity(traced_m2, "m²"),
                )
                self._notices.add("area-differs", message, found.id)
            return {name: value for name, value in sides.items() if name == "height_m"}
        if not area_m2 or area_m2 < 0 or (drawn_m2 and math.isclose(drawn_m2, area_m2, rel_tol=_SAME_AREA)):
            return sides
        ratio = abs(length_m / width_m) if length_m and width_m else 1
        message = Message(
            "These rooms have only an area in the file. Each keeps its proportions, or is taken as square."
        )
        self._notices.add("shape-assumed", message, found.id)
        return sides | {
            "length_m": round(math.sqrt(area_m2 * ratio), 3),
            "width_m": round(math.sqrt(area_m2 / ratio), 3),
        }


def _is_near(traced: float | None, given: float) -> bool:
    return traced is not None and math.isclose(traced, given, rel_tol=_AS_TRACED)


def _measure(formula: Any, points: Any) -> float | None:
    """A draft's points may be anything."""
    try:
        return float(formula(points)) if points else None
    except (TypeError, ValueError, LookupError, OverflowError):
        return None
