"""Gathering spectra into one rating table for each model or size."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from ductnoise.files._grid import tidy
from ductnoise.files.duties._grids import Completion, Grid, duty_text, is_whole
from ductnoise.files.duties._points import STARRED
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Item, Text
from ductnoise.i18n import Message

Values = dict[str, Any]
_SIZES = ("inlet_diameter_mm", "outlet_width_mm", "outlet_height_mm", "diameter_mm", "width_mm", "height_mm")
_DUTY = ("speed", "flow_m3h", "pressure_pa")
_LARGEST_GRID = 2000  # points, gaps included; a table of unrelated rows would square its length
_REPEATS: dict[str, Text] = {
    "louder": Message("Take the louder in each band"),
    "first": Message("Take the first"),
}


@dataclass
class Product:
    """`values` has the catalog entry's fields, with `ratings` as the design file has them."""

    name: str
    is_unnamed: bool  # the table names no model, so the name is partly made up
    items: list[Item]
    manufacturer: str = ""
    stem: str = ""  # the model, without its size
    values: Values = field(default_factory=dict)
    notes: list[Message] = field(default_factory=list)


def field_of(role: str) -> str:
    return "outdoor_lw_db" if role == "outdoors" else f"{role}_lw_db"


def gathered(items: list[Item], kind: str, usual_name: str, log: Log) -> list[Product]:
    """Without their values. A machine's printout that repeats without a name is that of another machine."""
    by_name: dict[tuple[Any, ...], list[Item]] = defaultdict(list)
    tables: dict[tuple[Any, ...], list[str]] = defaultdict(list)
    spellings: dict[tuple[str, ...], tuple[str, ...]] = {}
    for item in items:
        who = tuple(str(item.properties.get(use, "")) for use in ("manufacturer", "name", "size"))
        who = spellings.setdefault(tuple(each.casefold() for each in who), who)
        seen, table = tables[*who, item.role, *map(item.properties.get, _DUTY)], item.key.partition(".")[0]
        if kind == "machine" and not any(who[1:]) and table not in seen:
            seen.append(table)
        by_name[*who, max(len(seen), 1)].append(item)
    products = []
    for (maker, model, size, number), own in by_name.items():
        mark = size or str(number) * (number > 1)
        name = (
            f"{model} {size}".strip() if model else f"{usual_name} ({mark})".strip() if mark else usual_name
        )
        typed = [
            log.choose(key, name, {}, None).value
            for item in own
            if (key := f"name.{item.key}") in log.answers
        ]
        product = Product(
            tidy(typed[-1] or "") or name if typed else name,
            not (model or typed),
            own,
            maker,
            "" if typed else model or usual_name,
        )
        product.values = {k: v for item in own for k, v in item.properties.items() if k in _SIZES}
        for item in own:
            item.name = item.product = product.name
        products.append(product)
    return products


def add_ratings(product: Product, kind: str, box_type: str | None, log: Log) -> None:
    items = [item for item in product.items if item.role != "sound_power"]  # whose question is open
    if fans := [item for item in items if item.role.startswith("fan_")]:
        _add_fan(product, fans, box_type, log)
    items = [item for item in items if not item.role.startswith("fan_")]
    if kind == "machine" and any("speed" in item.properties for item in items):
        product.values["ratings"] = _by_speed(product, _having(items, ["speed"], log), log)
    elif (
        kind == "machine"
        and len({item.properties.get("flow_m3h") for item in items}) == 1
        and len({item.properties.get("pressure_pa") for item in items}) == 1
    ):
        product.values["ratings"] = [row] if (row := _row(product, items, log)) else []
    else:
        product.values["ratings"] = _by_duty(
            product, _having(items, ["flow_m3h", *["pressure_pa"] * (kind == "box")], log), kind, log
        )
    for note in product.notes:
        log.warn("changed_table", product.name, note)


def _having(items: list[Item], uses: list[str], log: Log) -> list[Item]:
    lacking = [item for item in items if not all(item.properties.get(use) for use in uses)]
    if "speed" in uses:
        message = Message("The row names no speed.")
    elif "pressure_pa" in uses:
        message = Message("A box's rating needs its airflow and its pressure difference.")
    else:
        message = Message("The row has no airflow.")
    for item in {
        item.key.rpartition(".")[0]: item for item in lacking if not log.reading.open_questions
    }.values():
        log.skip_data("no_duty", item.place, message)
    return [item for item in items if all(item.properties.get(use) for use in uses)]


def _spectra(product: Product, items: list[Item], log: Log) -> dict[str, list[float | None]]:
    """Of one duty."""
    found: dict[str, list[float | None]] = {}
    for item in items:
        earlier = found.setdefault(field_of(item.role), item.values)
        if earlier != item.values:
            log.warn(
                "repeated_duty",
                item.place,
                Message("{name} has other figures for this duty in an earlier row.", name=product.name),
            )
            question = Message("Some rows repeat a duty with other figures. Which should be kept?")
            if log.ask("repeats", question, _REPEATS, code="repeated_duty") == "louder":
                pairs = zip(earlier, item.values, strict=True)
                found[field_of(item.role)] = [
                    max((v for v in pair if v is not None), default=None) for pair in pairs
                ]
    return found


def _row(product: Product, items: list[Item], log: Log) -> Values:
    for item in (item for item in items if not is_whole(item.values)):
        log.skip_data(
            "too_few_bands",
            item.place,
            Message("A spectrum needs five bands in a row, from 125 Hz or lower. Type the others in."),
        )
    spectra = _spectra(product, [item for item in items if is_whole(item.values)], log)
    duty = {
        use: item.properties[use] for item in reversed(items) for use in _DUTY if item.properties.get(use)
    }
    return duty | spectra if spectra else {}


def _by_speed(product: Product, items: list[Item], log: Log) -> list[Values]:
    """A speed that is rated at several pressures has a row for each, named after both."""
    groups: dict[Any, dict[Any, list[Item]]] = defaultdict(lambda: defaultdict(list))
    for item in items:
        groups[item.properties["speed"]][item.properties.get("pressure_pa")].append(item)
    rows = []
    for speed, by_pressure in groups.items():
        shared = by_pressure.pop(None, []) if len(by_pressure) > 1 else []
        for pressure, own in by_pressure.items():
            if row := _row(product, own + shared, log):
                rows.append(row | ({"speed": f"{speed}, {pressure:.0f} Pa"} if len(by_pressure) > 1 else {}))
    return rows


def _by_duty(product: Product, items: list[Item], kind: str, log: Log) -> list[Values]:
    groups: dict[Any, list[Item]] = defaultdict(list)
    for item in items:
        groups[item.properties["flow_m3h"], item.properties.get("pressure_pa")].append(item)
    flows, pressures = ({duty[axis] for duty in groups} for axis in (0, 1))
    if kind == "machine" and len(groups) == len(flows) and len(pressures) > 1:
        product.notes.append(Message("Each airflow has one pressure, so the table is kept by airflow alone."))
        groups = {(flow, None): own for (flow, _pressure), own in groups.items()}
    elif len(pressures) > 1 and not all(pressures):
        product.notes.append(Message("Rows without a pressure, or at none, are left out."))
        groups = {duty: own for duty, own in groups.items() if duty[1]}
    elif len(flows) * len(pressures) > _LARGEST_GRID:
        log.skip_data("no_grid", product.name, Message("The rows are not a grid of airflows and pressures."))
        return []
    grid: Grid = {duty: _spectra(product, own, log) for duty, own in groups.items()}
    whole = Completion(product.name, grid, log)
    product.notes += whole.notes
    product.values["estimate"] = whole.is_estimate
    if starred := sorted(
        {duty for duty, own in groups.items() if any(STARRED in item.notes for item in own)}
    ):
        product.notes.append(
            Message("Starred, so below the box's minimum pressure, from {duty}.", duty=duty_text(starred[0]))
        )
    return whole.rows


def _add_fan(product: Product, items: list[Item], box_type: str | None, log: Log) -> None:
    if box_type != "parallel":
        message = Message("The fan-only figures are left out: a series box's ratings already hold its fan.")
        if box_type:
            log.assume("fan_only", message)
        return
    items = [item for item in items if is_whole(item.values)]
    flows = sorted({float(item.properties.get("flow_m3h", 0)) for item in items})
    chosen: str | None = f"{flows[0]:g}" if flows else None
    if len(flows) > 1:
        options: dict[str, Text] = {f"{flow:g}": duty_text((flow, None)) for flow in flows}
        question = Message("At which airflow does the fan of {name} run?", name=product.name)
        chosen = log.ask(f"fan.{items[0].key}", question, options, code="fan_airflow")
    own = [item for item in items if f"{float(item.properties.get('flow_m3h', 0)):g}" == chosen]
    product.values |= _spectra(product, own, log)
    if own and (flow := own[0].properties.get("flow_m3h")):
        product.notes.append(
            Message("The fan-only figures are for {duty}.", duty=duty_text((float(flow), None)))
        )
