"""An air handler's printout, read as fans: its four openings are the two sides of two fans."""

import re
from itertools import groupby

from ductnoise.files._grid import fold
from ductnoise.files._vocabulary import term
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Item
from ductnoise.files.spectra._rows import Entry
from ductnoise.i18n import Message

_OPENINGS = {"intake": term("machine.intake"), "exhaust": term("machine.exhaust")}
_FAN = term("topic.sources")


def outer_opening(name: str) -> str | None:
    """ "intake" or "exhaust". "Exhaust fan" and "EA-1" are products, and no openings."""
    folded = fold(name)
    found = [opening for opening, words in _OPENINGS.items() if words.search(folded)]
    return found[0] if len(found) == 1 and not _FAN.search(folded) and not re.search(r"\d", folded) else None


def part_into_fans(rows: list[tuple[Entry, Item]], log: Log) -> None:
    """The supply fan draws the outdoor air, and the extract fan discharges the exhaust air."""
    for _, group in groupby(rows, lambda row: (row[0].section, row[1].product)):
        openings = [(outer_opening(entry.printed_name), item) for entry, item in group]
        has_supply = any(not opening and item.role == "outlet" for opening, item in openings)
        if not has_supply or not any(opening and item.role != "casing" for opening, item in openings):
            continue
        for opening, item in openings:
            if item.product and (opening == "exhaust" or (not opening and item.role == "inlet")):
                item.product += (
                    " (extract fan)"  # in English, so that the name is the same whoever imports it
                )
            if opening and item.role in ("sound_power", "inlet", "outlet"):
                item.role = "inlet" if opening == "intake" else "outlet"
            if item.product.endswith(" (extract fan)"):
                _drop_supply_duty(item, rows)
        message = Message(
            "An air handler was read as two fans: outdoor air and supply are the sides of one, and extract and "
            "exhaust those of the other. Import it as a machine to keep it whole."
        )
        log.assume("air_handler", message)


def _drop_supply_duty(item: Item, rows: list[tuple[Entry, Item]]) -> None:
    """A duty that every row shares is from a title, which gives the supply fan's."""
    for use in ("flow_m3h", "pressure_pa"):
        if len({entry.properties.get(use) for entry, _ in rows}) == 1:
            item.properties.pop(use, None)
