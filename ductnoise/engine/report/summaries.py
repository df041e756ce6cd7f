"""A line for each receiver, element and system."""

from collections.abc import Sequence
from typing import Literal, NotRequired, cast

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.acoustics.levels import dba, to_db
from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.read.fields import Part
from ductnoise.engine.read.paths import Path
from ductnoise.engine.report.assessment import AssessedLevels, assessed_levels
from ductnoise.engine.report.boxes import CatalogueNc, catalogue_ratings
from ductnoise.engine.report.measured import MeasuredLevels
from ductnoise.engine.report.rating_labels import rating_label
from ductnoise.engine.report.uncertainty_records import ReceiverUncertainty
from ductnoise.engine.report.wording import Spectrum, Wordless
from ductnoise.engine.solve.blame import Blame
from ductnoise.engine.solve.pressure import SystemPressure, element_drops_pa
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.solve.verdicts import Verdicts

Status = Literal["pass", "fail", "no_criterion", "incomplete", "silent"]
ReceiverKind = Literal["room", "site", "crosstalk"]
_STATUSES: dict[bool | None, Status] = {None: "no_criterion", True: "pass", False: "fail"}


class CriterionVerdict(TypedDict):
    criterion: str
    rating_label: str | None
    margin_db: float | None
    fails: bool


class ReceiverVerdict(TypedDict):
    """A room, a receiver on the site or a crosstalk path with a target, in one case."""

    name: str
    kind: ReceiverKind
    case: str | None
    """The case that these figures are of; null in a design without cases."""
    is_helper: bool
    """A void, plant room or enclosure without a criterion, which counts and tables leave out."""
    criterion: str | None
    """Of several, the one that governs."""
    criteria: list[CriterionVerdict]
    """Each one's verdict, if there are several."""
    unbalanced: bool
    """It fails a criterion such as RC-30(N) by the shape of its spectrum, whatever the margin."""
    assessment: AssessedLevels | None
    status: Status
    """Only `pass` means that the criterion is met: `silent` is a receiver that nothing reaches."""
    passes: bool | None
    """Whether the criterion is not exceeded, which is also true of a silent receiver."""
    lp_db: Spectrum
    dba: float | None
    nc: int | None
    nc_label: str | None
    rating_label: str | None
    """The result in the criterion's own terms: NC-34, NR-35, RC-33(N), 41.4 dBA."""
    margin_db: float | None
    """Criterion less safety margin less level, in the governing band; negative fails."""
    governing_band_hz: int | None


class Receiver(ReceiverVerdict):
    """A receiver with its levels to 0.1 dB."""

    governing_source: str | None


class ReceiverResult(ReceiverVerdict):
    """A receiver with its levels unrounded."""

    dbc: float | None
    uncertainty: NotRequired[ReceiverUncertainty | None]
    """Only when asked for, and only among the governing results. Null if nothing reaches it."""
    measurements: NotRequired[dict[str, MeasuredLevels]]
    """By id, if it has any. Each is compared with the prediction of its own case."""


class ElementState(TypedDict):
    after: str | None
    """The element upstream, with the default applied."""
    flow_m3h: float | None
    velocity_m_s: float | None
    pressure_drop_pa: float | None
    """Null if it is not known."""
    width_mm: float | None
    height_mm: float | None
    diameter_mm: float | None
    catalogue_nc: NotRequired[CatalogueNc]
    """Of a box with ratings."""
    lw_dba: NotRequired[float | None]
    """Of a duct with a route on the plan: the A-weighted power that leaves it. Null if it is silent or not known."""


class ElementResult(ElementState):
    attenuation_db: Spectrum
    generated_lw_db: Spectrum
    lw_in_db: Spectrum
    lw_out_db: Spectrum


def loudest_sources(solution: Solution, blame: Blame, names: Sequence[str]) -> dict[str, str]:
    """For those of the receivers that hear anything, the source with the largest share."""
    index, weights = solution.receiver_index, solution.verdicts.band_weights
    rated = [index[name] for name in names if name in index and solution.complete[index[name]]]
    hearings = solution.hearings
    weighted = [(hearings[r].nodes, hearings[r].gains * weights(r)) for r in rated]
    return {
        solution.receivers[r].id: source.id
        for r, source in zip(rated, blame.loudest(weighted), strict=True)
        if source
    }


def receiver_results(solution: Solution, rounded: dict[str, ReceiverVerdict]) -> dict[str, ReceiverResult]:
    verdicts = solution.verdicts
    levels = zip(*map(exact, (verdicts.lp_db, verdicts.dba, verdicts.dbc)), strict=True)
    unrounded = {receiver.id: each for receiver, each in zip(solution.receivers, levels, strict=True)}
    found: dict[str, ReceiverResult] = Wordless()
    for name, verdict in rounded.items():
        lp_db, total_dba, dbc = (
            (verdict["lp_db"], None, None) if verdict["status"] == "incomplete" else unrounded[name]
        )
        found[name] = cast(ReceiverResult, {**verdict, "lp_db": lp_db, "dba": total_dba, "dbc": dbc})
    return found


def receiver_verdicts(solution: Solution, case: str | None) -> dict[str, ReceiverVerdict]:
    verdicts, helpers = solution.verdicts, solution.helper_spaces
    lp_db, total_dba, margin_db = map(tenths, (verdicts.lp_db, verdicts.dba, verdicts.margin_db))
    nc, bands, silent = exact(verdicts.nc.value), verdicts.band.tolist(), verdicts.silent.tolist()
    unbalanced, rooms = verdicts.unbalanced.tolist(), len(solution.design.rooms)
    found: dict[str, ReceiverVerdict] = {}
    for r, (receiver, criterion) in enumerate(zip(solution.receivers, solution.criteria, strict=True)):
        kind: ReceiverKind = (
            "room" if r < rooms else "site" if r < rooms + len(solution.site_hearings) else "crosstalk"
        )
        written = None if criterion is None else str(criterion)
        title = _receiver_title(solution, receiver)
        if not solution.complete[r]:
            found[receiver.id] = _incomplete(title, kind, written, case, receiver.id in helpers)
            continue
        passes = verdicts.passes(r)
        is_rated = verdicts.scheme(r) != "bands"  # a test level has no NC
        found[receiver.id] = {
            "name": title,
            "kind": kind,
            "case": case,
            "is_helper": receiver.id in helpers,
            "criterion": written,
            "criteria": _each_criterion(verdicts, r) if r in verdicts.margins_db else [],
            "unbalanced": unbalanced[r],
            "assessment": assessed_levels(solution, r) if kind == "site" else None,
            "status": "silent" if silent[r] else _STATUSES[passes],
            "passes": passes,
            "lp_db": lp_db[r],
            "dba": total_dba[r],
            "nc": int(nc[r]) if is_rated and nc[r] is not None else None,
            "nc_label": verdicts.nc_labels[r] if is_rated else None,
            "rating_label": verdicts.label(r, "dBA")
            if kind == "site" and criterion is None
            else rating_label(verdicts, r, criterion),
            "margin_db": margin_db[r],
            "governing_band_hz": None if silent[r] or bands[r] < 0 else BANDS_HZ[bands[r]],
        }
    for name, title in solution.withheld.lost_receivers.items():
        found.setdefault(name, _incomplete(title, "site", None, case, False))
    return found


def _receiver_title(solution: Solution, receiver: Part) -> str:
    if receiver.name or not isinstance(receiver, Path):
        return receiver.title
    spaces = solution.spaces
    return " → ".join(spaces.rooms[spaces.index[room]].title for room in (receiver.from_, receiver.to))


def _each_criterion(verdicts: Verdicts, r: int) -> list[CriterionVerdict]:
    return [
        {
            "criterion": str(criterion),
            "rating_label": rating_label(verdicts, r, criterion),
            "margin_db": tenths(margin_db),
            "fails": margin_db < 0 or (criterion.neutral and bool(verdicts.unbalanced[r])),
        }
        for criterion, margin_db in verdicts.margins_db[r].items()
    ]


def _incomplete(
    name: str, kind: ReceiverKind, criterion: str | None, case: str | None, is_helper: bool
) -> ReceiverVerdict:
    return {
        "name": name,
        "kind": kind,
        "case": case,
        "is_helper": is_helper,
        "criterion": criterion,
        "criteria": [],
        "unbalanced": False,
        "assessment": None,
        "status": "incomplete",
        "passes": None,
        "lp_db": [None] * 8,
        "dba": None,
        "nc": None,
        "nc_label": None,
        "rating_label": None,
        "margin_db": None,
        "governing_band_hz": None,
    }


def element_states(solution: Solution, *, rounded: bool = True) -> dict[str, ElementState]:
    network, effects = solution.network, solution.effects
    velocity_m_s, drop_pa = network.velocity_m_s.copy(), element_drops_pa(effects)
    velocity_m_s[list(effects.face_velocity_m_s)] = list(effects.face_velocity_m_s.values())
    if rounded:
        velocity_m_s, drop_pa = velocity_m_s.round(3), drop_pa.round(2)
    ids = [element.id for element in network.elements]
    columns = map(exact, (network.flow_m3h, velocity_m_s, drop_pa, *network.section_mm.T))
    states: dict[str, ElementState] = Wordless()
    for name, before, flow, velocity, drop, width, height, diameter in zip(
        ids, network.parents, *columns, strict=True
    ):
        states[name] = {
            "after": ids[before] if before >= 0 else None,
            "flow_m3h": flow,
            "velocity_m_s": velocity,
            "pressure_drop_pa": drop,
            "width_mm": width,
            "height_mm": height,
            "diameter_mm": diameter,
        }
    for i, rated in catalogue_ratings(solution).items():
        states[ids[i]]["catalogue_nc"] = rated
    if routed := [i for i, fields in enumerate(network.fields) if fields.get("route_m")]:
        leaving = np.where(solution.sound[routed, np.newaxis], solution.power[network.size :][routed], 0)
        for i, lw_dba in zip(routed, tenths(dba(to_db(leaving))), strict=True):
            states[ids[i]]["lw_dba"] = lw_dba
    return states


def element_results(solution: Solution) -> dict[str, ElementResult]:
    network, effects, n = solution.network, solution.effects, solution.network.size
    noise = effects.noise.copy()  # a branch shows the loudest of its legs' noise
    legs = np.flatnonzero(effects.entry_noise.any(axis=1))
    np.maximum.at(noise, network.parent[legs], effects.entry_noise[legs])
    spectra = map(
        exact, (effects.loss_db, to_db(noise), to_db(solution.power[:n]), to_db(solution.power[n : 2 * n]))
    )
    states = element_states(solution, rounded=False)
    results: dict[str, ElementResult] = Wordless()
    for element, loss, generated, entering, leaving in zip(network.elements, *spectra, strict=True):
        results[element.id] = {
            **states[element.id],
            "attenuation_db": loss,
            "generated_lw_db": generated,
            "lw_in_db": entering,
            "lw_out_db": leaving,
        }
    return results


def system_states(solution: Solution) -> dict[str, SystemPressure]:
    return {
        name: found for name, found in solution.pressures.items() if name not in solution.graph.unfinished
    }
