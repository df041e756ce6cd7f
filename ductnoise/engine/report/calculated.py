"""The records of a design that is solved in some or all of its cases."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from ductnoise.engine.report import between_rooms, site_pictures, summaries
from ductnoise.engine.report.assessment import AssessmentTable
from ductnoise.engine.report.between_rooms import RoomPair, WindowChart
from ductnoise.engine.report.blocks import Blocks, Ledger
from ductnoise.engine.report.commissioning import Commissioning, commissioning
from ductnoise.engine.report.detail import Detail, Explained, Working, explain
from ductnoise.engine.report.equipment import EquipmentLine, equipment_schedule
from ductnoise.engine.report.findings import (
    Noticed,
    across_cases,
    fault_records,
    grouped_findings,
    warning_records,
)
from ductnoise.engine.report.layout import SheetPlanner
from ductnoise.engine.report.level_map import LevelMap, level_map
from ductnoise.engine.report.measured import by_receiver
from ductnoise.engine.report.one_case import OneCase
from ductnoise.engine.report.outline import Outline, design_outline
from ductnoise.engine.report.records import CaseLevels, Levels, Records, SitePictures, States, Verdict
from ductnoise.engine.report.schedule import ScheduleLine, silencer_schedule
from ductnoise.engine.report.shares import ways_in
from ductnoise.engine.report.sheet import assembled_sheet
from ductnoise.engine.report.site_pictures import SiteMap, SiteSection
from ductnoise.engine.report.summaries import Receiver, ReceiverVerdict
from ductnoise.engine.report.wording import Wordless
from ductnoise.engine.solve.cases import SolvedDesign

_PRINTED_MAP_SIZE = 60


class CalculatedRecords(Records):
    """Each is worked out when it is asked for. What several of them need is kept.

    A receiver is given in its governing case, and all else in the first: as drawn, or the only one solved.
    """

    def __init__(self, solved: SolvedDesign) -> None:
        self.solved = solved
        self._cases = {key: OneCase(key, each) for key, each in solved.cases.items()}
        self._first_case = next(iter(self._cases.values()))
        self.first = self._first_case.running
        self._assessments: dict[str, list[AssessmentTable]] = {}

    def levels(self) -> Levels:
        cases: dict[str, CaseLevels] = {
            key: {
                "name": each.name,
                "receivers": each.results(),
                "elements": summaries.element_results(each.running),
                "systems": summaries.system_states(each.running),
            }
            for key, each in self._cases.items()
        }
        for name, measurements in by_receiver(self.solved.measured).items():
            for case in cases.values():
                if name in case["receivers"]:
                    case["receivers"][name]["measurements"] = measurements
        first = next(iter(cases.values()))
        levels: Levels = {
            "name": self.first.design.name,
            "receivers": Wordless(
                {name: cases[key]["receivers"][name] for name, key in self._governing.items()}
            ),
            "elements": first["elements"],
            "systems": first["systems"],
            "warnings": warning_records(self.first, self._noticed),
        }
        if len(cases) > 1:
            levels["cases"] = cases
        return levels

    def between_rooms(self) -> list[RoomPair]:
        return between_rooms.all_room_pairs(self.first)

    def verdict(self) -> Verdict:
        verdict: Verdict = {
            "findings": grouped_findings(self.first, self._noticed),
            "receivers": Wordless(self._receivers),
        }
        if len(self._cases) > 1:
            verdict["cases"] = {
                key: {"name": each.name, "receivers": Wordless(each.verdicts)}
                for key, each in self._cases.items()
            }
        return verdict

    def states(self) -> States:
        return {
            "faults": fault_records(self.solved.faults),
            "elements": summaries.element_states(self.first),
            "systems": summaries.system_states(self.first),
        }

    def detail(self, receiver: str, case: str | None = None) -> Detail:
        case, ledger = case or self._governing[receiver], Ledger()
        blocks = Blocks(self._cases[case].running, self._scope(case), ledger)
        return _with_sheet(self._explain(receiver, case, blocks, None), ledger)

    def details(self, all_cases: bool = False) -> Iterator[Detail]:
        ledger = Ledger()
        return (_with_sheet(each, ledger) for each in self.explained(all_cases, ledger))

    def workings(self, all_cases: bool = False) -> Iterator[Working]:
        ledger = Ledger(fine=True)
        for each in self.explained(all_cases, ledger):
            yield Working(each.explanation, each.own, ledger.blocks.__getitem__, ledger.rows.methods)

    def has_all_sheets(self) -> bool:
        return True

    def sheets(self, all_cases: bool) -> list[tuple[str, str]]:
        """Each receiver and case, in a document's order: the governing cases, then the others case by case."""
        further = (
            (name, key)
            for key, each in self._cases.items()
            for name in each.verdicts
            if key != self._governing[name]
        )
        return [*self._governing.items(), *(further if all_cases else ())]

    def explained(self, all_cases: bool, ledger: Ledger) -> Iterator[Explained]:
        """The `sheets` with their layouts. Their blocks are written in the ledger."""
        numbers: dict[str, int] = {}
        writers: dict[str, tuple[Blocks, SheetPlanner]] = {}
        for receiver, case in self.sheets(all_cases):
            if (scope := self._scope(case)) not in writers:
                blocks = Blocks(self._cases[case].running, scope, ledger)
                writers[scope] = blocks, SheetPlanner(blocks, numbers)
            yield self._explain(receiver, case, *writers[scope])

    def level_map(self, room: str) -> LevelMap | None:
        if room not in self._governing:
            return None
        solution = self._cases[self._governing[room]].running
        r = solution.spaces.index.get(room)
        return level_map(solution, r) if r is not None and solution.complete[r] else None

    def outline(self) -> Outline:
        return design_outline(self.first)

    def schedule(self) -> list[ScheduleLine]:
        return silencer_schedule(list(self._cases.values()), self._verdicts)

    def equipment(self) -> list[EquipmentLine]:
        return equipment_schedule(list(self._cases.values()), self._verdicts)

    def commissioning(self) -> Commissioning | None:
        return commissioning(self.solved)

    def room_paths(self, room: str) -> list[RoomPair]:
        return between_rooms.room_pairs(self.first, [room])

    def window_chart(self, path: str) -> WindowChart:
        return between_rooms.window_chart(self.first, path)

    def site_map(self, height_m: float, bounds_m: Sequence[float] | None, size: int) -> SiteMap:
        return site_pictures.site_map(self.first, height_m, bounds_m, size)

    def site_section(self, source: str, receiver: str) -> SiteSection:
        return site_pictures.site_section(self.first, source, receiver)

    def site_pictures(self) -> SitePictures | None:
        if self.first.design.site is None:
            return None
        outdoors = {name: each for name, each in self._verdicts.items() if each["kind"] == "site"}
        margins = {
            name: margin for name, each in outdoors.items() if (margin := each["margin_db"]) is not None
        }
        worst = (
            self._cases[self._governing[min(margins, key=margins.__getitem__)]]
            if margins
            else self._first_case
        )
        grid, sections = site_pictures.site_map(worst.running, size=_PRINTED_MAP_SIZE), {}
        for name in outdoors:
            solution = self._cases[self._governing[name]].running
            r = solution.receiver_index.get(name)
            if r is not None and solution.complete[r] and (ways := ways_in(solution, r, solution.hearing(r))):
                sections[name] = site_pictures.site_section(solution, ways[0]["id"], name)
        bounds_m = [grid["x_m"][0], grid["y_m"][0], grid["x_m"][-1], grid["y_m"][-1]]
        return {"level_map": grid, "case": worst.id, "bounds_m": bounds_m, "sections": sections}

    def _scope(self, key: str) -> str:
        """What keeps the blocks of one case apart from those of the others."""
        number = list(self._cases).index(key)
        return f"c{number}-" if number else ""

    def _explain(self, receiver: str, key: str, blocks: Blocks, document: SheetPlanner | None) -> Explained:
        case = self._cases[key]
        if key == self._governing[receiver]:
            summary = self._receivers[receiver]
        else:
            summary = {
                **case.verdicts[receiver],
                "governing_source": case.loudest_sources([receiver]).get(receiver),
            }
        if receiver not in self._assessments:
            tables = (each.assessment(receiver) for each in self._cases.values())
            self._assessments[receiver] = list(filter(None, tables))
        return explain(
            blocks, case.blame(blocks.solution), receiver, summary, self._assessments[receiver], document
        )

    @cached_property
    def _governing(self) -> dict[str, str]:
        if len(self._cases) == 1:
            return dict.fromkeys(self._first_case.verdicts, next(iter(self._cases)))
        in_order = {name: None for each in self._cases.values() for name in each.verdicts}
        return {name: self.solved.governing[name] for name in in_order}

    @cached_property
    def _verdicts(self) -> dict[str, ReceiverVerdict]:
        return {name: self._cases[key].verdicts[name] for name, key in self._governing.items()}

    @cached_property
    def _noticed(self) -> list[Noticed]:
        return across_cases({key: each.notices for key, each in self._cases.items()})

    @cached_property
    def _receivers(self) -> dict[str, Receiver]:
        loudest: dict[str, str] = {}
        for key, case in self._cases.items():
            loudest |= case.loudest_sources(
                [name for name, governs in self._governing.items() if governs == key]
            )
        return {
            name: {**each, "governing_source": loudest.get(name)} for name, each in self._verdicts.items()
        }


def _with_sheet(explained: Explained, ledger: Ledger) -> Detail:
    sheet = assembled_sheet(explained.in_document, ledger.blocks.__getitem__, ledger.rows.methods)
    return {**explained.explanation, **sheet}
