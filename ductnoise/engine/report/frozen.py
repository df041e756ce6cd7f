"""The records that an issued revision keeps, and the reader that gives them back without calculating.

They are rows of plain JSON, each with a kind and a key. Raise `RECORDS_VERSION` with any change that this
reader could not follow, and keep a reader for each version that was released.

| Kind | Key | Holds |
| --- | --- | --- |
| levels, between_rooms, verdict, states, outline, schedule, equipment, site_pictures | | the record of that name |
| commissioning | | the same, if anything was measured |
| receiver | its id | its explanation, the layouts of its two sheets, and which rows hold their blocks |
| case_receiver | its place in `further` | the same in a case that does not govern, unless there are too many |
| blocks | a number | blocks of the sheets, in the order of first use |
| level_map | a room's id | its map |
| extra | a name | a record of the caller's |
| sheets | | the methods, the labels of carried rows, the receivers in a document's order, and the `further` sheets |
| phrases | | every phrase that the other rows use, in every language |
"""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property, partial
from typing import Any, cast

from typing_extensions import TypedDict

from ductnoise.engine.read.cases import AS_DRAWN
from ductnoise.engine.read.faults import DesignError
from ductnoise.engine.report.between_rooms import RoomPair
from ductnoise.engine.report.blocks import Ledger
from ductnoise.engine.report.calculated import CalculatedRecords
from ductnoise.engine.report.commissioning import Commissioning
from ductnoise.engine.report.detail import Detail, Explanation, Working
from ductnoise.engine.report.equipment import EquipmentLine
from ductnoise.engine.report.level_map import LevelMap
from ductnoise.engine.report.outline import Outline
from ductnoise.engine.report.phrasebook import Packer, StoredPhrase, unpacked
from ductnoise.engine.report.records import Levels, Records, Report, SitePictures, States, Verdict
from ductnoise.engine.report.result import Result
from ductnoise.engine.report.schedule import ScheduleLine
from ductnoise.engine.report.sheet import (
    CARRIED_LABELS,
    Block,
    CarriedLabels,
    Layout,
    assembled_sheet,
    block_keys,
)
from ductnoise.engine.report.wording import MethodRecord, worded
from ductnoise.engine.time_limit import check_time

RECORDS_VERSION = 2  # version 1 was stored already worded, and is not read here
_BLOCKS_IN_A_ROW = 100
_MOST_FURTHER_SHEETS = 200  # about a second's work

StoredRow = tuple[str, str, Any]


class _StoredReceiver(TypedDict):
    explanation: Explanation
    own: Layout
    in_document: Layout
    stored_in: dict[str, str]  # for each block, the key of the row that holds it


class _StoredSheets(TypedDict):
    methods: dict[str, MethodRecord]
    labels: CarriedLabels
    receivers: list[str]
    further: list[tuple[str, str]] | None  # receiver and case; None if there were too many to keep


def freeze(
    result: Result,
    progress: Callable[[float], object] = lambda fraction: None,
    extras: Mapping[str, Any] | None = None,
) -> Iterator[StoredRow]:
    """Every (kind, key, content) to store of a valid design. `extras` are other records to keep, by name."""
    if result.faults:
        raise DesignError(result.faults)
    records, packer = result.records, Packer()
    for kind, key, record in _rows(records, progress):
        check_time()
        yield kind, key, record if kind == "level_map" else packer.pack(record)  # a map has no text
    for name, record in (extras or {}).items():
        yield "extra", name, packer.pack(record)
    yield "phrases", "", packer.phrases


def _rows(records: CalculatedRecords, progress: Callable[[float], object]) -> Iterator[StoredRow]:
    verdict = records.verdict()
    yield "verdict", "", verdict
    yield "levels", "", records.levels()
    yield "between_rooms", "", records.between_rooms()
    yield "states", "", records.states()
    yield "outline", "", records.outline()
    yield "schedule", "", records.schedule()
    yield "equipment", "", records.equipment()
    yield "site_pictures", "", records.site_pictures()
    if measured := records.commissioning():
        yield "commissioning", "", measured

    receivers = list(verdict["receivers"])
    further = records.sheets(all_cases=True)[len(receivers) :]
    keeps_all = len(further) <= _MOST_FURTHER_SHEETS
    places = [("receiver", name) for name in receivers]
    places += [("case_receiver", str(number)) for number in range(len(further) * keeps_all)]
    # Blocks are handed on as they are written, so that a large building's are never all in memory.
    ledger, number = Ledger(fine=True), 0
    row_of: dict[str, str] = {}
    for done, ((kind, name), each) in enumerate(
        zip(places, records.explained(keeps_all, ledger), strict=True), 1
    ):
        row_of |= dict.fromkeys(ledger.blocks, str(number))
        stored: _StoredReceiver = {
            "explanation": each.explanation,
            "own": each.own,
            "in_document": each.in_document,
            "stored_in": {key: row_of[key] for key in (*block_keys(each.own), *block_keys(each.in_document))},
        }
        yield kind, name, stored
        if len(ledger.blocks) >= _BLOCKS_IN_A_ROW or done == len(places):
            yield "blocks", str(number), ledger.blocks
            ledger.blocks, number = {}, number + 1
        if kind == "receiver" and (grid := records.level_map(name)):
            yield "level_map", name, grid
        progress(done / len(places))
    sheets: _StoredSheets = {
        "methods": ledger.rows.methods,
        "labels": CARRIED_LABELS,
        "receivers": receivers,
        "further": further if keeps_all else None,
    }
    yield "sheets", "", sheets


class StoredRecords(Records):
    def __init__(self, load: Callable[[str, str], Any]) -> None:
        self._load = load
        self._shared: dict[str, dict[str, Any]] = {}  # rows of blocks, still packed

    def levels(self) -> Levels:
        return cast(Levels, self._read("levels"))

    def between_rooms(self) -> list[RoomPair]:
        return cast(list[RoomPair], self._read("between_rooms"))

    def verdict(self) -> Verdict:
        return cast(Verdict, self._read("verdict"))

    def states(self) -> States:
        return cast(States, self._read("states"))

    def detail(self, receiver: str, case: str | None = None) -> Detail:
        stored = self._read("receiver", receiver)
        if stored is not None and case not in (None, stored["explanation"].get("case") or AS_DRAWN):
            further = list(map(tuple, self._sheets.get("further") or ()))
            is_kept = (receiver, case) in further
            stored = self._read("case_receiver", str(further.index((receiver, case)))) if is_kept else None
        if stored is None:
            raise KeyError(receiver)
        return self._with_sheet(stored, stored["own"])

    def details(self, all_cases: bool = False) -> Iterator[Detail]:
        return (self._with_sheet(stored, stored["in_document"]) for stored in self._receivers(all_cases))

    def workings(self, all_cases: bool = False) -> Iterator[Working]:
        for stored in self._receivers(all_cases):
            block_of = cache(partial(self._block, stored))
            yield Working(stored["explanation"], stored["own"], block_of, self._sheets["methods"])

    def has_all_sheets(self) -> bool:
        return self._sheets.get("further", []) is not None

    def level_map(self, room: str) -> LevelMap | None:
        return cast(LevelMap | None, self._load("level_map", room))

    def outline(self) -> Outline:
        return cast(Outline, self._read("outline"))

    def schedule(self) -> list[ScheduleLine]:
        return cast(list[ScheduleLine], self._read("schedule"))

    def equipment(self) -> list[EquipmentLine]:
        return cast(list[EquipmentLine], self._read("equipment") or [])

    def site_pictures(self) -> SitePictures | None:
        return cast(SitePictures | None, self._read("site_pictures"))

    def commissioning(self) -> Commissioning | None:
        return cast(Commissioning | None, self._read("commissioning"))

    def extra(self, name: str) -> Any:
        return self._read("extra", name)

    def _receivers(self, all_cases: bool) -> Iterator[_StoredReceiver]:
        places = [("receiver", name) for name in self._sheets["receivers"]]
        if all_cases:
            places += [
                ("case_receiver", str(number)) for number in range(len(self._sheets.get("further") or ()))
            ]
        return (self._read(kind, key) for kind, key in places)

    def _block(self, stored: _StoredReceiver, key: str) -> Block:
        if (row := stored["stored_in"][key]) not in self._shared:
            self._shared[row] = self._load("blocks", row)
        return cast(Block, unpacked(self._shared[row][key], self._phrases))

    def _with_sheet(self, stored: _StoredReceiver, layout: Layout) -> Detail:
        block_of = partial(self._block, stored)
        sheet = assembled_sheet(layout, block_of, self._sheets["methods"], self._sheets["labels"])
        return {**stored["explanation"], **sheet}

    def _read(self, kind: str, key: str = "") -> Any:
        return unpacked(self._load(kind, key), self._phrases)

    @cached_property
    def _phrases(self) -> list[StoredPhrase]:
        return list(self._load("phrases", ""))

    @cached_property
    def _sheets(self) -> _StoredSheets:
        return cast(_StoredSheets, self._read("sheets"))


class Frozen(Report):
    """Answers as the `Result` that was frozen did. `load(kind, key)` gives a row's content, or None."""

    records: StoredRecords

    def __init__(self, load: Callable[[str, str], Any]) -> None:
        self.records = StoredRecords(load)

    def extra(self, name: str, language: str = "en", units: str = "si") -> Any:
        """One of the `extras` that it was frozen with, or None."""
        return worded(self.records.extra(name), language, units)
