"""Pressure drop along the routes of each system."""

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.bands import Floats
from ductnoise.engine.build.effects import Effects


class SystemPressure(TypedDict):
    """A system's airflow and pressure drops. Each drop is the sum of those that are known."""

    flow_m3h: float
    worst_route_drop_pa: float
    worst_route_end: str
    worst_route_silencer_drop_pa: float
    max_silencer_drop_pa: float  # the most that the silencers take on any one route
    silencers_without_drop: list[str]  # if there are any, every drop here is only a lower limit


def element_drops_pa(effects: Effects) -> Floats:
    """Each element's own drop; a branch whose legs differ shows the largest."""
    drop_pa = effects.drop_pa.copy()
    legs = np.flatnonzero(effects.entry_drop_pa > 0)
    np.fmax.at(drop_pa, effects.network.parent[legs], effects.entry_drop_pa[legs])
    return drop_pa


def system_pressures(effects: Effects) -> dict[str, SystemPressure]:
    """By system id: its flow, its worst route, and what the silencers take."""
    network = effects.network
    own_pa = np.nan_to_num(effects.drop_pa)
    total_pa = network.along_routes(own_pa + effects.entry_drop_pa)
    is_silencer = np.array([fields["kind"] == "silencer" for fields in network.fields], dtype=bool)
    silencers_pa = network.along_routes(own_pa * is_silencer)
    unknown = np.flatnonzero(is_silencer & np.isnan(effects.drop_pa)).tolist()
    found: dict[str, SystemPressure] = {}
    end = 0
    for system in network.systems:
        start, end = end, end + len(system.elements)
        ends = [i for i in range(start, end) if not network.children[i]]
        if ends:
            worst = ends[int(total_pa[ends].argmax())]
            found[system.id] = {
                "flow_m3h": float(network.flow_m3h[ends].sum()),
                "worst_route_drop_pa": float(total_pa[worst]),
                "worst_route_end": network.elements[worst].id,
                "worst_route_silencer_drop_pa": float(silencers_pa[worst]),
                "max_silencer_drop_pa": float(silencers_pa[ends].max()),
                "silencers_without_drop": [network.elements[i].id for i in unknown if start <= i < end],
            }
    return found
