"""The face velocity at which a silencer's figures hold, where words state it and not a column."""

import math
import re
from functools import lru_cache

from ductnoise.files._grid import fold
from ductnoise.files._numbers import parse_number
from ductnoise.files._units import UNITS
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Item
from ductnoise.i18n import Message, Quantity
from ductnoise.units import format_quantity

VELOCITY = re.compile(r"(?<![\d.,])((?:(?<!\w)[-+−])?\d[\d.,]*) ?(m/s(?:ec)?|fpm)(?![a-z])", re.I)
SIGNED = re.compile(r"[-+−]\d[\d.,]*|0")
_NOT_A_TEST = re.compile(r"max|limit|up to|\d ?(to|[-–~〜/]) ?[-+]?\d[\d.,]* ?(m/s|fpm)|最大|以下|許容")
_REVERSE = re.compile("reverse|against|逆流|逆方向|逆風")
_FORWARD = re.compile("forward|順流|順方向|正流")
_SCALED = Message("Pressure drops were scaled with the square of the velocity to that of each spectrum.")


@lru_cache(maxsize=4096)
def velocity_in(text: str) -> float | None:
    """The one velocity that a text states, as "Self-noise at 5 m/s" does, in m/s."""
    folded = fold(text)
    found = set(VELOCITY.findall(folded))
    if len(found) != 1 or _NOT_A_TEST.search(folded):
        return None
    digits, unit = found.pop()
    if not (number := parse_number(digits)):
        return None
    if unit == "fpm":  # "1,000 fpm" is a thousand, and "2,500 m/s" is not
        return round(number.readings[-1] * UNITS["velocity_m_s"]["fpm"].factor, 4)
    return number.readings[0]


@lru_cache(maxsize=4096)
def _is_reverse(text: str) -> bool:
    return bool(_REVERSE.search(fold(text))) and not _FORWARD.search(fold(text))


def split_names(names: list[str]) -> list[tuple[str, str]] | None:
    """The names and velocities of rows that begin "3S -2000" and "+1000", as a PDF's unheaded column leaves them."""
    parts = [name.rpartition(" ") for name in names]
    figures = [figure for _, _, figure in parts]
    if not all(map(SIGNED.fullmatch, figures)) or not any(figure[0] == "+" for figure in figures):
        return None
    unit = "fpm" if any(abs(n.readings[-1]) >= 100 for n in map(parse_number, figures) if n) else "m/s"
    found, name = [], ""
    for own, _, figure in parts:
        name = own or name
        found.append((name, f"{figure} {unit}"))
    return found


def state_velocity(item: Item, own: list[str], around: list[str], log: Log) -> None:
    """A spectrum's `own` words outweigh its row's velocity; the titles `around` it only fill a gap."""
    row_velocity = item.properties.get("velocity_m_s")
    for text in own if row_velocity is not None else [*own, *around]:
        if (velocity := velocity_in(text)) is not None:
            item.properties["velocity_m_s"] = velocity
            _say(text, velocity, log)
            break
    if "velocity_m_s" in item.properties and any(map(_is_reverse, [*own, *around[:1]])):
        item.properties["velocity_m_s"] = -abs(float(item.properties["velocity_m_s"])) + 0.0
    if row_velocity and "pressure_drop_pa" in item.properties:
        item.drop_velocity_m_s = float(row_velocity)


def _match_several_drops(items: list[Item], table: int, log: Log) -> None:
    """Each spectrum that has a velocity takes the drop given nearest to it. The item keeps them all."""
    tested = {item.name for item in items if "velocity_m_s" in item.properties or item.role == "self_noise"}
    for item in (item for item in items if item.drops_pa):
        facts = item.properties
        if item.name not in tested:
            facts["velocity_m_s"] = next(iter(item.drops_pa))
        if item.role == "self_noise" and "velocity_m_s" not in facts:
            question = Message(
                "At what face velocity does the self-noise hold, in {unit}?", unit=log.unit_label("m/s")
            )
            log.ask(f"velocity.{table}", question, {}, code="unknown_velocity")
            if answer := log.number(f"velocity.{table}", 0.1, 50, "m/s"):
                facts["velocity_m_s"] = answer
        if speed := abs(float(facts.get("velocity_m_s", 0))):
            nearest = min((abs(math.log(speed / given)), given) for given in item.drops_pa)[1]
            facts["pressure_drop_pa"] = round(item.drops_pa[nearest] * (speed / nearest) ** 2, 4)
            if speed != nearest:
                log.assume("drop_scaled", _SCALED)
        units = log.reading.units
        drops = ", ".join(
            f"{format_quantity(pa, 'Pa', units)} ({format_quantity(given, 'm/s', units)})"
            for given, pa in item.drops_pa.items()
        )
        item.notes.append(Message("Pressure drops: {drops}.", drops=drops))
        log.assume(
            "several_drops", Message("Each column of pressure drops was read at its own face velocity.")
        )


def match_drops(items: list[Item], heading: str, table: int, log: Log) -> None:
    """Make each pressure drop hold at its spectrum's velocity. `heading` is that of the drops' column."""
    if any(item.drops_pa for item in items):
        _match_several_drops(items, table, log)
        return
    stated = velocity_in(heading)
    tested = {item.name for item in items if "velocity_m_s" in item.properties}
    for item in items:
        facts, reference = item.properties, stated or item.drop_velocity_m_s
        if not reference or "pressure_drop_pa" not in facts:
            continue
        if "velocity_m_s" in facts:
            ratio = abs(float(facts["velocity_m_s"]) / reference)
            if ratio != 1:
                facts["pressure_drop_pa"] = round(float(facts["pressure_drop_pa"]) * ratio**2, 4)
                log.assume("drop_scaled", _SCALED)
        elif item.name in tested:  # one loss for all velocities: the other spectra carry the drop
            del facts["pressure_drop_pa"]
        else:
            facts["velocity_m_s"] = reference
            _say(heading, reference, log)


def _say(text: str, velocity: float, log: Log) -> None:
    message = Message(
        "From “{text}”, the figures were taken to hold at a face velocity of {velocity}.",
        text=text[:80],
        velocity=Quantity(velocity, "m/s", 3),
    )
    log.assume("stated_velocity", message, about=f"{velocity:g}")
