"""A calculated design, and the forms in which it is handed out."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.plain import Json, exact, tenths
from ductnoise.engine.read.faults import Fault
from ductnoise.engine.report.between_rooms import room_paths
from ductnoise.engine.report.detail import incomplete_detail, receiver_detail
from ductnoise.engine.report.findings import acknowledged, gather_notices, grouped_findings
from ductnoise.engine.report.level_map import level_map
from ductnoise.engine.report.outline import design_outline
from ductnoise.engine.report.schedule import silencer_schedule
from ductnoise.engine.report.sheet import SheetWriter
from ductnoise.engine.solve.blame import Blame
from ductnoise.engine.solve.pressure import element_drops_pa
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.workings import Notice

_NO_RESULT = (
    "passes",
    "dba",
    "nc",
    "nc_label",
    "rating_label",
    "margin_db",
    "governing_band_hz",
    "governing_source",
)


class Result:
    """What `calculate` returns. Its methods give plain JSON, with None for silence."""

    def __init__(self, solution: Solution) -> None:
        self._solution = solution

    @property
    def faults(self) -> list[Fault]:
        """What is wrong with a draft; empty for a valid design."""
        return list(self._solution.faults)

    @property
    def passes(self) -> bool:
        """Whether the design is valid and every receiver that has a criterion meets it."""
        return not self._solution.faults and not (self._solution.verdicts.margin_db < 0).any()

    def to_dict(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        """Receivers, elements, systems and warnings, unrounded."""
        solution, verdicts = self._solution, self._solution.verdicts
        receivers = self._receivers()
        for r, (lp_db, dba, dbc) in enumerate(
            zip(*map(exact, (verdicts.lp_db, verdicts.dba, verdicts.dbc)), strict=True)
        ):
            if solution.complete[r]:
                receivers[solution.receivers[r].id] |= {"lp_db": lp_db, "dba": dba, "dbc": dbc}
        warnings = [
            {
                "code": n.check.code,
                "at": n.at,
                "message": n.message.render(language, units),
                "severity": n.check.severity,
            }
            | {"acknowledged": reason}
            for n, reason in zip(self._notices, acknowledged(solution, self._notices), strict=True)
        ]
        fed_rooms = dict.fromkeys(
            path.to for path in solution.design.paths if path.to in solution.spaces.index
        )
        return {
            "name": solution.design.name,
            "receivers": receivers,
            "elements": self._elements(spectra=True),
            "systems": self._systems(),
            "between_rooms": [pair for room in fed_rooms for pair in room_paths(self, room, language)],
            "warnings": warnings,
        }

    def analysis(
        self, receiver: str | None = None, language: str = "en", units: str = "si"
    ) -> dict[str, Any]:
        """Faults, grouped findings and summaries, with one receiver in full. Levels are rounded to 0.1 dB."""
        summaries = self._blamed_receivers
        writer = SheetWriter(self._solution, language)
        return {
            "faults": [fault.to_dict(language, units) for fault in self._solution.faults],
            "findings": grouped_findings(self._solution, self._notices, language, units),
            "receivers": {name: dict(summary) for name, summary in summaries.items()},
            "elements": self._elements(spectra=False),
            "systems": self._systems(),
            "detail": self._detail(receiver, writer, language) if receiver in summaries else None,
        }

    def detail(self, receiver: str, language: str = "en", units: str = "si") -> dict[str, Any]:
        """One receiver in full: ratings, shares, required loss and sheet. `KeyError` if there is none such."""
        return self._detail(receiver, SheetWriter(self._solution, language), language)

    def details(self, language: str = "en", units: str = "si") -> Iterator[dict[str, Any]]:
        """Every receiver in full, as for one document: a later sheet refers to the rows of an earlier one."""
        writer = SheetWriter(self._solution, language)
        return (self._detail(receiver, writer, language) for receiver in self._blamed_receivers)

    def own_sheet(self, receiver: str, language: str = "en", units: str = "si") -> dict[str, Any]:
        """What `detail` has in place of `details`' sheet: one that refers to no other. Of a valid design."""
        r = self._solution.receiver_index[receiver]
        hearing = self._solution.hearing(r)
        sheet, methods = SheetWriter(self._solution, language).write(r, hearing, self._blame.reach(hearing))
        return {"sheet": sheet, "methods": methods}

    def level_map(self, room: str) -> dict[str, Any] | None:
        """A room's rating over its floor at ear height; None if it has no result."""
        r = self._solution.spaces.index.get(room)
        return level_map(self._solution, r) if r is not None and self._solution.complete[r] else None

    def outline(self, language: str = "en", units: str = "si") -> dict[str, Any]:
        """The systems, rooms and site of a valid design, for drawings and tables."""
        return design_outline(self, language, units)

    def schedule(self, language: str = "en", units: str = "si") -> list[dict[str, Any]]:
        """The silencer schedule."""
        return silencer_schedule(self, language, units)

    @cached_property
    def _notices(self) -> list[Notice]:
        return gather_notices(self._solution)

    @cached_property
    def _blame(self) -> Blame:
        return Blame(self._solution.solver)

    def _detail(self, receiver: Any, writer: SheetWriter, language: str) -> Json:
        solution, summary = self._solution, {"id": receiver} | self._blamed_receivers[receiver]
        r = solution.receiver_index.get(receiver)
        if r is None or not solution.complete[r]:
            cause = receiver if r is None else solution.withheld.cause(solution.receivers[r])
            return summary | incomplete_detail(cause, language)
        return summary | receiver_detail(solution, self._blame, writer, r, language)

    @cached_property
    def _blamed_receivers(self) -> dict[str, Json]:
        solution, summaries = self._solution, self._receivers()
        rated = [r for r, complete in enumerate(solution.complete) if complete]
        hearings = solution.hearings
        weighted = [(hearings[r].nodes, hearings[r].gains * solution.verdicts.band_weights(r)) for r in rated]
        for r, source in zip(rated, self._blame.loudest(weighted), strict=True):
            summaries[solution.receivers[r].id]["governing_source"] = source and source.id
        return summaries

    def _receivers(self) -> dict[str, Json]:
        solution, verdicts = self._solution, self._solution.verdicts
        lp_db, dba, margin_db = map(tenths, (verdicts.lp_db, verdicts.dba, verdicts.margin_db))
        nc, bands, silent = exact(verdicts.nc.value), verdicts.band.tolist(), verdicts.silent.tolist()
        found: dict[str, Json] = {}
        for r, (receiver, criterion) in enumerate(zip(solution.receivers, solution.criteria, strict=True)):
            kind = "room" if r < len(solution.design.rooms) else "site"
            about = {"name": receiver.title, "kind": kind, "criterion": criterion and str(criterion)}
            if not solution.complete[r]:
                found[receiver.id] = about | _incomplete()
                continue
            passes = verdicts.passes(r)
            found[receiver.id] = about | {
                "status": "silent"
                if silent[r]
                else {None: "no_criterion", True: "pass", False: "fail"}[passes],
                "passes": passes,
                "lp_db": lp_db[r],
                "dba": dba[r],
                "nc": None if nc[r] is None else int(nc[r]),
                "nc_label": verdicts.nc_labels[r],
                "rating_label": verdicts.label(r, "dBA" if kind == "site" and criterion is None else None),
                "margin_db": margin_db[r],
                "governing_band_hz": None if silent[r] or bands[r] < 0 else BANDS_HZ[bands[r]],
            }
        for name, title in solution.withheld.lost_receivers.items():
            found.setdefault(name, {"name": title, "kind": "site", "criterion": None} | _incomplete())
        return found

    def _elements(self, *, spectra: bool) -> dict[str, Json]:
        solution, network, effects = self._solution, self._solution.network, self._solution.effects
        velocity_m_s = network.velocity_m_s.copy()
        velocity_m_s[list(effects.face_velocity_m_s)] = list(effects.face_velocity_m_s.values())
        ids = [element.id for element in network.elements]
        columns = {
            "after": [ids[before] if before >= 0 else None for before in network.parents],
            "flow_m3h": exact(network.flow_m3h),
            "velocity_m_s": exact(velocity_m_s if spectra else velocity_m_s.round(3)),
            "pressure_drop_pa": exact(
                element_drops_pa(effects) if spectra else element_drops_pa(effects).round(2)
            ),
            **dict(zip(("width_mm", "height_mm", "diameter_mm"), exact(network.section_mm.T), strict=True)),
        }
        if spectra:
            noise = effects.noise.copy()  # a branch shows the loudest of its legs' noise
            legs = np.flatnonzero(effects.entry_noise.any(axis=1))
            np.maximum.at(noise, network.parent[legs], effects.entry_noise[legs])
            columns |= {
                "attenuation_db": exact(effects.loss_db),
                "generated_lw_db": exact(to_db(noise)),
                "lw_in_db": exact(to_db(solution.power[: network.size])),
                "lw_out_db": exact(to_db(solution.power[network.size : 2 * network.size])),
            }
        rows = zip(*columns.values(), strict=True)
        return {name: dict(zip(columns, row, strict=True)) for name, row in zip(ids, rows, strict=True)}

    def _systems(self) -> dict[str, Json]:
        unfinished = self._solution.graph.unfinished
        return {
            name: dict(found) for name, found in self._solution.pressures.items() if name not in unfinished
        }


def _incomplete() -> Json:
    return {"status": "incomplete", "lp_db": [None] * 8, **dict.fromkeys(_NO_RESULT)}
