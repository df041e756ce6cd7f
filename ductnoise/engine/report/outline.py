"""A design's systems, rooms and site as plain JSON for drawings and tables. It holds no price."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ductnoise.engine.plain import Json
from ductnoise.engine.read.fields import OUTSIDE, Declaration, Model
from ductnoise.engine.report.findings import all_parts
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.solve.solution import Solution
from ductnoise.i18n import N_, render, translate

if TYPE_CHECKING:
    from ductnoise.engine.report.result import Result


def design_outline(result: "Result", language: str = "en", units: str = "si") -> Json:
    """Of a valid design. `notes` are the designer's own, and `products` the catalog entries that it copied."""
    solution = result._solution
    design, parts = solution.design, list(all_parts(solution))
    notes = [(design.name, design.note), *((part.title, part.note) for part in parts)]
    return {
        "nc_table": _choice(design.settings, "nc_table", language),
        "safety_margin_db": design.settings.safety_margin_db,
        "systems": _systems(solution, language),
        "rooms": _rooms(solution, language),
        "site": _site(solution, language),
        "notes": [{"name": name, "note": note} for name, note in notes if note],
        "products": _products(parts),
    }


def _choice(part: Model, field: str, language: str) -> str | None:
    declared, value = type(part).model_fields[field].json_schema_extra, getattr(part, field)
    if value is None or not isinstance(declared, Declaration) or declared.choices is None:
        return None
    return render(declared.choices()[value], language)


def _products(parts: Sequence[Any]) -> list[Json]:
    users: dict[tuple[str, str], list[str]] = defaultdict(list)
    for part in parts:
        if entry := (getattr(part, "data", None) or part).catalog:
            users[entry.name, entry.source].append(part.title)
    return [{"name": name, "source": source, "parts": names} for (name, source), names in users.items()]


def _systems(solution: Solution, language: str) -> list[Json]:
    network = solution.network
    spaces = {room.id: room.title for room in solution.design.rooms}
    spaces[OUTSIDE] = translate(N_("Outdoors"), language)
    elements: dict[str, list[Json]] = defaultdict(list)
    for i, part in enumerate(network.elements):
        room, passes = getattr(part, "room", None), getattr(part, "passes", None)
        crossed = [f"({spaces[passes.room]})"] if passes else []
        elements[network.systems[network.system_of[i]].id].append(
            {
                "id": part.id,
                "after": network.elements[network.parents[i]].id if network.parents[i] >= 0 else None,
                "name": part.title,
                "symbol": _symbol(part),
                "kind_label": translate(part.label, language),
                "facts": [*_element_facts(network, i), *crossed],
                "room": room and f"→ {spaces[room]}",
            }
        )
    return [
        {
            "id": system.id,
            "name": system.title,
            "airflow": _choice(system, "airflow", language),
            "budget_pa": system.max_silencer_drop_pa,
            "elements": elements[system.id],
        }
        for system in solution.design.systems
    ]


def _symbol(part: Any) -> str:
    if part.kind == "silencer" and part.data is None:
        return "silencer empty"
    return (
        f"{part.kind} lined"
        if getattr(part, "lined", None) or getattr(part, "lining_mm", None)
        else part.kind
    )


def _element_facts(network: Network, i: int) -> Iterator[str]:
    part, before = network.elements[i], network.parents[i]
    width, height, diameter = section = network.section_mm[i]
    if before < 0 or not np.array_equal(section, network.section_mm[before], equal_nan=True):
        if math.isfinite(diameter):
            yield f"Ø{diameter:.0f}"
        elif math.isfinite(width):
            yield f"{width:.0f}×{height:.0f}"
    if length_m := getattr(getattr(part, "data", None) or part, "length_m", None):
        yield f"{length_m:g} m"
    if before < 0 or not network.children[i]:
        count = int(network.count[i]) if before >= 0 else 1
        yield f"{count} × " * (count > 1) + f"{network.flow_m3h[i] / count:.0f} m³/h"


def _rooms(solution: Solution, language: str) -> dict[str, Json]:
    items: dict[str, list[Json]] = defaultdict(list)
    placed: list[Any] = [*solution.network.elements, *solution.design.sources]
    for part in placed:
        if getattr(part, "position_m", None):
            items[part.room].append(
                {"name": part.title, "symbol": part.kind_key, "position_m": part.position_m}
            )
    return {
        room.id: {
            "name": room.title,
            "length_m": room.length_m,
            "width_m": room.width_m,
            "height_m": room.height_m,
            "use": _choice(room, "use", language),
            "preset": room.criterion is None and room.use is not None,
            "items": items[room.id],
        }
        for room in solution.design.rooms
    }


def _site(solution: Solution, language: str) -> Json | None:
    site = solution.design.site
    if site is None:
        return None
    items = [item for part in all_parts(solution) if (item := _outdoor_item(part, language))]
    barriers = [
        {
            "name": each.title,
            "start_m": each.start_m,
            "end_m": each.end_m,
            "height_m": each.height_m,
            "thickness_m": each.thickness_m,
            "outline_m": _strip(each.start_m, each.end_m, each.thickness_m),
        }
        for each in site.barriers
    ]
    return {
        "items": items,
        "barriers": barriers,
        "zones": {
            each.id: _choice(each, "zone", language) for each in site.receivers if each.criterion is None
        },
        "air": site.air and site.air.model_dump(),
        "ground_kpa_s_m2": site.ground and site.ground.flow_resistivity_kpa_s_m2,
        "drawing": site.drawing and site.drawing.model_dump(),
    }


def _outdoor_item(part: Any, language: str) -> Json | None:
    place = getattr(part, "passes", None) or part
    spaces = [getattr(place, field, None) for field in ("room", "to", "from_")]
    if not (part.kind_key == "receiver" or OUTSIDE in spaces) or not getattr(place, "position_m", None):
        return None
    (x, y, _), outline_m = place.position_m, []
    if extent := getattr(place, "extent", None):
        angle = math.radians(extent.angle_deg)
        dx, dy = extent.length_m / 2 * math.cos(angle), extent.length_m / 2 * math.sin(angle)
        outline_m = _strip(
            (x - dx, y - dy), (x + dx, y + dy), extent.width_m if extent.shape == "roof" else 0
        )
    return {
        "id": part.id,
        "name": part.title,
        "symbol": part.kind_key,
        "kind_label": translate(part.label, language),
        "position_m": place.position_m,
        "outline_m": outline_m,
    }


def _strip(start: Sequence[float], end: Sequence[float], width: float) -> list[list[float]]:
    """The corners of a rectangle centred on a line."""
    length = math.dist(start, end) or 1
    dx, dy = (start[1] - end[1]) / length * width / 2, (end[0] - start[0]) / length * width / 2
    return [[x + side * dx, y + side * dy] for (x, y), side in ((start, 1), (end, 1), (end, -1), (start, -1))]
