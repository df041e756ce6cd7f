"""The records of a solution."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from ductnoise.engine.report import between_rooms, site_pictures, summaries
from ductnoise.engine.report.between_rooms import RoomPair, WindowChart
from ductnoise.engine.report.blocks import Blocks
from ductnoise.engine.report.detail import Detail, Explained, explain
from ductnoise.engine.report.findings import fault_records, gather_notices, grouped_findings, warning_records
from ductnoise.engine.report.layout import SheetPlanner
from ductnoise.engine.report.level_map import LevelMap, level_map
from ductnoise.engine.report.outline import Outline, design_outline
from ductnoise.engine.report.records import Levels, Records, SitePictures, States, Verdict
from ductnoise.engine.report.schedule import ScheduleLine, silencer_schedule
from ductnoise.engine.report.shares import ways_in
from ductnoise.engine.report.sheet import Block, assembled_sheet
from ductnoise.engine.report.site_pictures import SiteMap, SiteSection
from ductnoise.engine.report.summaries import Receiver
from ductnoise.engine.report.wording import MethodRecord
from ductnoise.engine.solve.blame import Blame
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.workings import Notice

_PRINTED_MAP_SIZE = 60


class CalculatedRecords(Records):
    """Each is worked out when it is asked for. What several of them need is kept."""

    def __init__(self, solution: Solution) -> None:
        self._solution = solution

    def levels(self) -> Levels:
        return {
            "name": self._solution.design.name,
            "receivers": summaries.receiver_results(self._solution),
            "elements": summaries.element_results(self._solution),
            "systems": summaries.system_states(self._solution),
            "warnings": warning_records(self._solution, self._notices),
        }

    def between_rooms(self) -> list[RoomPair]:
        return between_rooms.all_room_pairs(self._solution)

    def verdict(self) -> Verdict:
        return {"findings": grouped_findings(self._solution, self._notices), "receivers": self._receivers}

    def states(self) -> States:
        return {
            "faults": fault_records(self._solution),
            "elements": summaries.element_states(self._solution),
            "systems": summaries.system_states(self._solution),
        }

    def detail(self, receiver: str) -> Detail:
        return self._with_sheet(explain(self._blocks, self._blame, receiver, self._receivers[receiver], None))

    def details(self) -> Iterator[Detail]:
        return map(self._with_sheet, self.explained())

    def explained(self) -> Iterator[Explained]:
        """Every receiver with the layouts of its sheets, whose `blocks` and `methods` are then written."""
        document = SheetPlanner(self._blocks)
        for receiver, summary in self._receivers.items():
            yield explain(self._blocks, self._blame, receiver, summary, document)

    @property
    def blocks(self) -> Mapping[str, Block]:
        return self._blocks.written

    @property
    def methods(self) -> Mapping[str, MethodRecord]:
        return self._blocks.rows.methods

    def level_map(self, room: str) -> LevelMap | None:
        r = self._solution.spaces.index.get(room)
        return level_map(self._solution, r) if r is not None and self._solution.complete[r] else None

    def outline(self) -> Outline:
        return design_outline(self._solution)

    def schedule(self) -> list[ScheduleLine]:
        return silencer_schedule(self._solution)

    def room_paths(self, room: str) -> list[RoomPair]:
        return between_rooms.room_pairs(self._solution, [room])

    def window_chart(self, path: str) -> WindowChart:
        return between_rooms.window_chart(self._solution, path)

    def site_map(self, height_m: float, bounds_m: Sequence[float] | None, size: int) -> SiteMap:
        return site_pictures.site_map(self._solution, height_m, bounds_m, size)

    def site_section(self, source: str, receiver: str) -> SiteSection:
        return site_pictures.site_section(self._solution, source, receiver)

    def site_pictures(self) -> SitePictures | None:
        solution = self._solution
        if solution.design.site is None:
            return None
        grid = site_pictures.site_map(solution, size=_PRINTED_MAP_SIZE)
        sections = {
            hearing.receiver.id: self.site_section(ways[0]["id"], hearing.receiver.id)
            for r, hearing in enumerate(solution.site_hearings, len(solution.design.rooms))
            if solution.complete[r] and (ways := ways_in(solution, r, hearing))
        }
        bounds_m = [grid["x_m"][0], grid["y_m"][0], grid["x_m"][-1], grid["y_m"][-1]]
        return {"level_map": grid, "bounds_m": bounds_m, "sections": sections}

    def _with_sheet(self, explained: Explained) -> Detail:
        sheet = assembled_sheet(explained.in_document, self.blocks.__getitem__, self.methods)
        return {**explained.explanation, **sheet}

    @cached_property
    def _notices(self) -> list[Notice]:
        return gather_notices(self._solution)

    @cached_property
    def _blame(self) -> Blame:
        return Blame(self._solution.solver)

    @cached_property
    def _blocks(self) -> Blocks:
        return Blocks(self._solution)

    @cached_property
    def _receivers(self) -> dict[str, Receiver]:
        return summaries.receiver_summaries(self._solution, self._blame)
