"""A line for each receiver, element and system."""

from typing import Literal

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.plain import exact, tenths
from ductnoise.engine.report.wording import Spectrum, Wordless
from ductnoise.engine.solve.blame import Blame
from ductnoise.engine.solve.pressure import SystemPressure, element_drops_pa
from ductnoise.engine.solve.solution import Solution

Status = Literal["pass", "fail", "no_criterion", "incomplete", "silent"]
_STATUSES: dict[bool | None, Status] = {None: "no_criterion", True: "pass", False: "fail"}


class _Verdict(TypedDict):
    name: str
    kind: Literal["room", "site"]
    criterion: str | None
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


class Receiver(_Verdict):
    """A room or a receiver on the site, with its levels to 0.1 dB."""

    governing_source: str | None


class ReceiverResult(_Verdict):
    """A room or a receiver on the site, with its levels unrounded."""

    dbc: float | None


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


class ElementResult(ElementState):
    attenuation_db: Spectrum
    generated_lw_db: Spectrum
    lw_in_db: Spectrum
    lw_out_db: Spectrum


def receiver_summaries(solution: Solution, blame: Blame) -> dict[str, Receiver]:
    rated = [r for r, complete in enumerate(solution.complete) if complete]
    hearings = solution.hearings
    weighted = [(hearings[r].nodes, hearings[r].gains * solution.verdicts.band_weights(r)) for r in rated]
    loudest = {
        solution.receivers[r].id: source.id
        for r, source in zip(rated, blame.loudest(weighted), strict=True)
        if source
    }
    return {
        name: {**verdict, "governing_source": loudest.get(name)}
        for name, verdict in _verdicts(solution).items()
    }


def receiver_results(solution: Solution) -> dict[str, ReceiverResult]:
    verdicts = solution.verdicts
    levels = zip(*map(exact, (verdicts.lp_db, verdicts.dba, verdicts.dbc)), strict=True)
    unrounded = {receiver.id: each for receiver, each in zip(solution.receivers, levels, strict=True)}
    found: dict[str, ReceiverResult] = Wordless()
    for name, verdict in _verdicts(solution).items():
        lp_db, dba, dbc = (
            (verdict["lp_db"], None, None) if verdict["status"] == "incomplete" else unrounded[name]
        )
        found[name] = {**verdict, "lp_db": lp_db, "dba": dba, "dbc": dbc}
    return found


def _verdicts(solution: Solution) -> dict[str, _Verdict]:
    verdicts = solution.verdicts
    lp_db, dba, margin_db = map(tenths, (verdicts.lp_db, verdicts.dba, verdicts.margin_db))
    nc, bands, silent = exact(verdicts.nc.value), verdicts.band.tolist(), verdicts.silent.tolist()
    found: dict[str, _Verdict] = {}
    for r, (receiver, criterion) in enumerate(zip(solution.receivers, solution.criteria, strict=True)):
        kind: Literal["room", "site"] = "room" if r < len(solution.design.rooms) else "site"
        written = None if criterion is None else str(criterion)
        if not solution.complete[r]:
            found[receiver.id] = _incomplete(receiver.title, kind, written)
            continue
        passes = verdicts.passes(r)
        found[receiver.id] = {
            "name": receiver.title,
            "kind": kind,
            "criterion": written,
            "status": "silent" if silent[r] else _STATUSES[passes],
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
        found.setdefault(name, _incomplete(title, "site", None))
    return found


def _incomplete(name: str, kind: Literal["room", "site"], criterion: str | None) -> _Verdict:
    return {
        "name": name,
        "kind": kind,
        "criterion": criterion,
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
