"""The ways from each source to one receiver, traced back through the blocks of its calculation sheet.

It needs no solution, so a revision's routes come from what that stored. Levels and losses are in dB.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ductnoise.acoustics.bands import Floats
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.engine.plain import tenths
from ductnoise.engine.report.rows import unrounded_db
from ductnoise.engine.report.sheet import Block, Layout, Row, SectionLayout
from ductnoise.engine.report.wording import MethodRecord, Spectrum, Text
from ductnoise.engine.time_limit import check_time
from ductnoise.i18n import Message

_TREATMENT = ("silencer", "chamber")
_FOLLOWED = 1e-3  # sound that joins a route is followed to its source if it is within 30 dB of the total
_MOST_PLACES = 20_000  # beyond these, what joins is only summed
_NO_WAY_DB = 999.0  # the loss into a leg without air


class Loss(NamedTuple):
    label: Text
    values_db: Floats
    estimated: bool
    row: Row


class Feed(NamedTuple):
    """Sound that is added to a stage's. `key` is the stage that it comes from, if the sheet has that."""

    key: str | None
    name: Text
    power: Floats


@dataclass(eq=False)
class Stage:
    """A block as arithmetic: what it gives is (what comes `after`, less the losses) ⊕ its noise ⊕ its feeds."""

    block: Block
    after: str | None
    losses: list[Loss]
    noise_rows: list[Row]
    noise: Floats
    feeds: list[Feed]
    power: Floats
    gain: Floats

    @cached_property
    def crosses_a_duct_wall(self) -> bool:
        return any((row["method"] or "").startswith("break") for row in self.block["rows"])

    @property
    def is_silencer(self) -> bool:
        return self.block["kind"] in _TREATMENT and bool(self.losses) and not self.crosses_a_duct_wall

    @property
    def is_room(self) -> bool:
        return self.block["rows"][-1]["role"] == "total"


@dataclass(eq=False)
class Place:
    """A stage on one way to the listener. A stage that has several ways there has a place on each."""

    stage: Stage
    onward: "Place | None"
    gain: Floats  # from what the stage gives to the listener
    joins: bool = False  # it is added to a duct that has a source of its own
    share: Floats | None = None  # what enters the next room over what it gives, if they differ
    before: list["Place"] = field(default_factory=list)
    unfollowed: Floats | float = 0.0  # at the listener, of the feeds that have no place

    def to_listener(self) -> Iterator["Place"]:
        place: Place | None = self
        while place is not None:
            yield place
            place = place.onward


def level_db(values: Spectrum) -> Floats:
    return np.array([-np.inf if value is None else value for value in values])


def power_of(values: Spectrum) -> Floats:
    return to_power(level_db(values))


def _power(row: Row) -> Floats:
    return to_power(unrounded_db(row))


class Trace:
    """`starts` are the places where a route begins, and `places` all of them. `total` is the engine's."""

    def __init__(
        self,
        layout: Layout,
        block_of: Callable[[str], Block],
        methods: Mapping[str, MethodRecord],
    ) -> None:
        self._layout, self._block_of, self._methods = layout, block_of, methods
        self._sections = {section["key"]: section for section in layout["sections"]}
        self._position = {
            key: (each, k) for each in layout["sections"] for k, key in enumerate(each["blocks"])
        }
        self._stages: dict[str, Stage] = {}
        self.places: list[Place] = []
        self.starts: list[Place] = []
        self.background = np.zeros(8)
        rows = block_of(layout["sections"][-1]["blocks"][0])["rows"]
        self.total = next(_power(row) for row in rows if row["role"] == "total")
        for row in rows:
            if row["refers_to"]:
                self.places.append(Place(self._stage(row["refers_to"]), None, np.ones(8)))
            elif row["role"] == "carried":
                self.background = _power(row)
        for place in self.places:  # which grows meanwhile, so the nearest come first
            self._follow(place)
        check_time()

    def is_estimate(self, row: Row) -> bool:
        return bool(row["method"] and self._methods[row["method"]]["estimate"])

    def _follow(self, place: Place) -> None:
        stage = place.stage
        if stage.after is not None and (before := self._stage(stage.after)).power.any():
            self._add(Place(before, place, place.gain * stage.gain))
        elif stage.noise.any():
            self.starts.append(place)
        is_a_loop = stage.is_room and sum(each.stage is stage for each in place.to_listener()) > 1
        for feed in stage.feeds:
            heard = feed.power * place.gain
            if is_a_loop or len(self.places) > _MOST_PLACES or not (heard > _FOLLOWED * self.total).any():
                place.unfollowed = place.unfollowed + heard
                continue
            giver = self._stage(feed.key) if feed.key else _from_elsewhere(stage, feed)
            share = np.divide(feed.power, giver.power, out=np.ones(8), where=giver.power > 0)
            differs = not np.array_equal(feed.power, giver.power)
            self._add(Place(giver, place, place.gain * share, not stage.is_room, share if differs else None))

    def _add(self, place: Place) -> None:
        self.places.append(place)
        if place.onward is not None:
            place.onward.before.append(place)

    def _stage(self, key: str) -> Stage:
        if key not in self._stages:
            block, after = self._block_of(key), self._preceding(*self._position[key])
            rows = block["rows"]
            noise_rows = [row for row in rows if row["role"] == "generated"]
            feeds = [
                Feed(self._worked_in(row["refers_to"]), row["label"], _power(row))
                for row in rows
                if row["role"] == "carried"
            ]
            losses = [
                Loss(row["label"], unrounded_db(row, _NO_WAY_DB), self.is_estimate(row), row)
                for row in rows
                if row["role"] == "loss" and row["method"] != "no_reflection"
            ]
            self._stages[key] = Stage(
                block,
                after,
                losses,
                noise_rows,
                sum((_power(row) for row in noise_rows), np.zeros(8)),
                feeds,
                _power(rows[-1]),
                to_power(-sum((loss.values_db for loss in losses), np.zeros(8))),
            )
        return self._stages[key]

    def _preceding(self, section: SectionLayout, k: int) -> str | None:
        """The block whose sound enters block k of a section."""
        if k:
            return section["blocks"][k - 1]
        if section["lead"] is None:
            return None
        lead = self._block_of(section["lead"])
        return self._worked_in(lead["rows"][0]["refers_to"], lead)

    def _worked_in(self, key: str | None, lead: Block | None = None) -> str | None:
        """The block that ends with a carried level. A point where nothing happens has no block of its own."""
        if key is None or key in self._position:
            return key
        origin = self._layout["origins"].get(key)
        if lead is None or origin is None:
            return None
        section = self._sections[origin[0]]
        blocks = [self._block_of(each) for each in section["blocks"]]
        level = lead["rows"][0]["values"]
        alike = [k for k, block in enumerate(blocks) if block["rows"][-1]["values"] == level]
        part = max((k for k, block in enumerate(blocks) if block["id"] == lead["id"]), default=len(blocks))
        last = max((k for k in alike if k < part), default=min(alike, default=-1))
        return self._preceding(section, last + 1)


def _from_elsewhere(room: Stage, feed: Feed) -> Stage:
    """Sound whose way into another room only that room's own sheet shows."""
    row: Row = {
        **room.block["rows"][0],
        "role": "generated",
        "label": Message("{name}, from the sheet of its room", name=feed.name),
        "values": tenths(to_db(feed.power)),
    }
    block: Block = {**room.block, "rows": [row]}
    return Stage(block, None, [], [row], feed.power, [], feed.power, np.ones(8))
