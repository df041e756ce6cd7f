"""The calculation sheet: every route to a receiver, in the order that sound travels, each row printed once.

Many sheets share a block, so `blocks` writes each once, `layout` says which ones a sheet prints and in what
sections, and `assembled_sheet` puts the two together. A revision stores the blocks and the layouts.
"""

from collections.abc import Callable, Mapping
from copy import copy
from typing import Literal, cast

from typing_extensions import TypedDict

from ductnoise.engine.report.wording import MethodRecord, Spectrum, Text
from ductnoise.engine.workings import ENERGY, Method
from ductnoise.i18n import N_, Message

ENERGY_SUM = Method("energy_sum", N_("Energy sum"), "L = 10 lg Σ 10^(Li/10)", ENERGY)

REMAINDER_DB = 0.0005

RowRole = Literal["generated", "carried", "loss", "level", "total", "limit", "required", "info"]


class SheetInput(TypedDict):
    symbol: str
    label: Text
    value: float | Text | list[float | None] | None
    unit: str
    """The unit of `value`, which is SI for every reader."""


class Row(TypedDict):
    role: RowRole
    """A loss is subtracted; generated and carried levels are added on energy; a level is the running result."""
    quantity: Literal["Lw", "Lp", ""]
    """Empty for a difference or a coefficient."""
    label: Text
    values: Spectrum
    dba: float | None
    method: str | None
    """A key of `methods`."""
    inputs: list[SheetInput]
    """What was put into the method's formula, in the formula's own units."""
    extrapolated: list[int]
    """Indexes of the bands that lie beyond the source's table."""
    refers_to: str | None
    """The key of the section that a carried level comes from, if the sheet has it."""


class FineRow(Row):
    """A row as the route sheets need it, since roundings would add up along a route. No sheet shows the extra key."""

    remainders: str
    """What rounding took off `values`: in hex, a signed byte for each band, in steps of `REMAINDER_DB`."""


class Block(TypedDict):
    id: str
    """The part that the block is about."""
    name: str
    kind: str
    kind_label: Text
    facts: list[SheetInput]
    """Size, flow, velocity and pressure drop, where the part has them."""
    rows: list[Row]


class Section(TypedDict):
    key: str
    number: int
    """1, 2, 3 … in the order printed."""
    title: Text
    blocks: list[Block]


class Sheet(TypedDict):
    sheet: list[Section]
    methods: dict[str, MethodRecord]


class SectionLayout(TypedDict):
    """A section with its blocks' keys. The rows of the block `lead` are printed at the top of the first."""

    key: str
    number: int
    title: Text
    lead: str | None
    blocks: list[str]


class Layout(TypedDict):
    """`origins` gives, for each block that a row is carried from, the key and number of its section."""

    sections: list[SectionLayout]
    origins: dict[str, tuple[str, int]]


class CarriedLabels(TypedDict):
    """The labels of carried rows, without their values. A revision keeps those that it was issued with."""

    printed: Message
    elsewhere: Message


CARRIED_LABELS: CarriedLabels = {
    "printed": Message("{name}, from part {number}"),
    "elsewhere": Message("{name}, from the sheet of its room"),
}


def block_keys(layout: Layout) -> list[str]:
    return [key for each in layout["sections"] for key in (each["lead"], *each["blocks"]) if key]


def assembled_sheet(
    layout: Layout,
    block_of: Callable[[str], Block],
    methods: Mapping[str, MethodRecord],
    labels: CarriedLabels = CARRIED_LABELS,
) -> Sheet:
    """In the blocks that `block_of` gives, a carried row refers to a block; in the sheet, to a section."""
    used: dict[str, MethodRecord] = {}

    def placed(row: Row) -> Row:
        if "remainders" in row:
            row = cast(Row, {name: value for name, value in row.items() if name != "remainders"})
        if key := row["method"]:
            used[key] = methods[key]
        if row["refers_to"] is None:
            return row
        section, number = layout["origins"].get(row["refers_to"], (None, None))
        label = copy(labels["printed" if section else "elsewhere"])
        label.values = {"name": row["label"], "number": number}
        return {**row, "label": label, "refers_to": section}

    sections: list[Section] = []
    for section in layout["sections"]:
        lead = block_of(section["lead"])["rows"] if section["lead"] else []
        blocks: list[Block] = []
        for block in map(block_of, section["blocks"]):
            blocks.append({**block, "rows": [placed(row) for row in (*lead, *block["rows"])]})
            lead = []
        sections.append(
            {"key": section["key"], "number": section["number"], "title": section["title"], "blocks": blocks}
        )
    return {"sheet": sections, "methods": used}
