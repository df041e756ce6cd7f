"""One table for each kind of entry."""

from catalog.models.entry import Entry, PastValues, SizedEntry
from catalog.models.equipment import Box, Fan, FanType, Machine, Source, Terminal
from catalog.models.materials import DuctWall, Finish, Lagging, Lining, Louvre, Partition, Silencer

__all__ = [
    "KINDS",
    "Box",
    "DuctWall",
    "Entry",
    "Fan",
    "FanType",
    "Finish",
    "Lagging",
    "Lining",
    "Louvre",
    "Machine",
    "Partition",
    "PastValues",
    "Silencer",
    "SizedEntry",
    "Source",
    "Terminal",
]

KINDS: dict[str, type[Entry]] = {
    model.kind: model
    for model in (
        *(Silencer, Fan, FanType, Machine, Source, Terminal, Box, Louvre),
        *(DuctWall, Lagging, Lining, Finish, Partition),
    )
}
