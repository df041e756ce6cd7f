"""Everything that is said of a design, as records that are not yet worded, and the report that words them."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NotRequired, cast

from typing_extensions import TypedDict

from ductnoise.acoustics.bands import A_WEIGHTS_DB
from ductnoise.engine.report.between_rooms import RoomPair
from ductnoise.engine.report.commissioning import Commissioning
from ductnoise.engine.report.detail import Detail, Working
from ductnoise.engine.report.equipment import EquipmentLine
from ductnoise.engine.report.findings import FaultRecord, Finding, WarningRecord
from ductnoise.engine.report.level_map import LevelMap
from ductnoise.engine.report.outline import Outline
from ductnoise.engine.report.schedule import ScheduleLine
from ductnoise.engine.report.site_pictures import SiteMap, SiteSection
from ductnoise.engine.report.summaries import (
    ElementResult,
    ElementState,
    Receiver,
    ReceiverResult,
    ReceiverVerdict,
)
from ductnoise.engine.report.uncertainty_records import OverallUncertainty
from ductnoise.engine.report.wording import Text, worded
from ductnoise.engine.solve.pressure import SystemPressure


class CaseLevels(TypedDict):
    name: Text
    receivers: dict[str, ReceiverResult]
    elements: dict[str, ElementResult]
    systems: dict[str, SystemPressure]


class Levels(TypedDict):
    name: str
    cases: NotRequired[dict[str, CaseLevels]]
    """Only if the design has cases; `design` is the design as drawn."""
    receivers: dict[str, ReceiverResult]
    """Each in its governing case. The elements and systems are as drawn."""
    elements: dict[str, ElementResult]
    systems: dict[str, SystemPressure]
    warnings: list[WarningRecord]


class Results(Levels):
    """The result of a valid design. Spectra run from 63 Hz to 8 kHz, and null is silence."""

    between_rooms: list[RoomPair]
    uncertainty: NotRequired[OverallUncertainty]
    """Only when asked for."""


class CaseVerdict(TypedDict):
    name: Text
    receivers: dict[str, ReceiverVerdict]


class Verdict(TypedDict):
    findings: list[Finding]
    receivers: dict[str, Receiver]
    """Each in its governing case."""
    cases: NotRequired[dict[str, CaseVerdict]]
    """Only if the design has cases and no one of them was asked for; `design` is the design as drawn."""


class States(TypedDict):
    faults: list[FaultRecord]
    elements: dict[str, ElementState]
    systems: dict[str, SystemPressure]


class Analysis(Verdict, States):
    """What the editor shows of a draft."""

    detail: Detail | None
    """The receiver that was asked for."""


class SitePictures(TypedDict):
    level_map: SiteMap
    case: str | None  # of the map: the one that governs the receiver with the least margin
    bounds_m: list[float]
    sections: dict[str, SiteSection]  # for each receiver, from whatever sends it the most


class Records(ABC):
    """They are either calculated or read from a revision. A record may be shared, so do not change one."""

    @abstractmethod
    def levels(self) -> Levels: ...

    @abstractmethod
    def between_rooms(self) -> list[RoomPair]: ...

    @abstractmethod
    def verdict(self) -> Verdict: ...

    @abstractmethod
    def states(self) -> States: ...

    @abstractmethod
    def detail(self, receiver: str, case: str | None = None) -> Detail: ...

    @abstractmethod
    def details(self, all_cases: bool = False) -> Iterator[Detail]: ...

    @abstractmethod
    def workings(self, all_cases: bool = False) -> Iterator[Working]: ...

    @abstractmethod
    def has_all_sheets(self) -> bool:
        """Whether there are details for the cases that do not govern. A large revision keeps none."""

    @abstractmethod
    def level_map(self, room: str) -> LevelMap | None: ...

    @abstractmethod
    def outline(self) -> Outline: ...

    @abstractmethod
    def schedule(self) -> list[ScheduleLine]: ...

    @abstractmethod
    def equipment(self) -> list[EquipmentLine]: ...

    @abstractmethod
    def site_pictures(self) -> SitePictures | None: ...

    def commissioning(self) -> Commissioning | None:
        return None

    def results(self) -> Results:
        return cast(Results, {**self.levels(), "between_rooms": self.between_rooms()})

    def analysis(self, receiver: str | None = None) -> Analysis:
        verdict = self.verdict()
        detail = self.detail(receiver) if receiver is not None and receiver in verdict["receivers"] else None
        return {**verdict, **self.states(), "detail": detail}

    def particulars(self) -> dict[str, Any]:
        outline, pictures = self.outline(), self.site_pictures()
        order = {room: k for k, room in enumerate(outline["rooms"])}
        return {
            **outline,
            "site": outline["site"] and {**outline["site"], **(pictures or {})},
            "a_weights_db": A_WEIGHTS_DB.tolist(),
            "between_rooms": sorted(
                (pair for pair in self.between_rooms() if not pair.get("is_helper")),
                key=lambda pair: order[pair["to"]["id"]],
            ),
            "schedule": self.schedule(),
            "equipment": self.equipment(),
            **({"commissioning": measured} if (measured := self.commissioning()) else {}),
        }


class Report:
    """Gives its `records` as plain JSON. Texts follow the language and the units; figures are always SI."""

    records: Records

    def to_dict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        """Receivers, elements, systems and warnings, unrounded."""
        return dict(worded(self.records.results(), language, units))

    def analysis(
        self, receiver: str | None = None, language: str = "en", units: str = "si"
    ) -> dict[str, Any]:
        """Faults, grouped findings and summaries, with one receiver in full. Levels are rounded to 0.1 dB."""
        return dict(worded(self.records.analysis(receiver), language, units))

    def verdict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        """Only the `receivers` and `findings` of the analysis."""
        return dict(worded(self.records.verdict(), language, units))

    def detail(
        self, receiver: str, language: str = "en", units: str = "si", *, case: str | None = None
    ) -> dict[str, Any]:
        """One receiver in full, by default in its governing case. `KeyError` if there is none such."""
        return dict(worded(self.records.detail(receiver, case), language, units))

    def details(
        self, language: str = "en", units: str = "si", *, all_cases: bool = False
    ) -> Iterator[dict[str, Any]]:
        """Every receiver in full, as for one document: a later sheet refers to the rows of an earlier one.

        Each is in its governing case. With `all_cases` the others follow, case by case.
        """
        return (worded(detail, language, units) for detail in self.records.details(all_cases))

    def level_map(self, room: str) -> dict[str, Any] | None:
        """A room's rating over its floor at ear height, in its governing case; None if it has no result."""
        found = self.records.level_map(room)
        return None if found is None else dict(found)

    def outline(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        """The systems, rooms and site of a valid design, for drawings and tables."""
        return dict(worded(self.records.outline(), language, units))

    def schedule(self, language: str = "en", units: str = "si") -> list[dict[str, Any]]:
        """The silencers and louvres, a line for each product and duty."""
        return list(worded(self.records.schedule(), language, units))

    def equipment(self, language: str = "en", units: str = "si") -> list[dict[str, Any]]:
        """The machines and VAV boxes, with their duty and sound power in each case that differs."""
        return list(worded(self.records.equipment(), language, units))

    def commissioning(self, language: str = "en", units: str = "si") -> dict[str, Any] | None:
        """The measurements beside the predictions, with what might explain them; None if there are none."""
        found = self.records.commissioning()
        return None if found is None else dict(worded(found, language, units))

    def particulars(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        """What a submittal needs beyond the analysis and the details: the outline, the schedules and pictures."""
        return dict(worded(self.records.particulars(), language, units))
