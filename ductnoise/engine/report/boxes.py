"""What a maker's catalogue would print for a VAV box at its duty."""

from typing_extensions import TypedDict

from ductnoise.acoustics.boxes import catalogue_discharge_nc, catalogue_radiated_nc
from ductnoise.engine.read.elements.vav import Vav
from ductnoise.engine.resolve.boxes import BoxDuty
from ductnoise.engine.solve.solution import Solution


class CatalogueNc(TypedDict):
    """By appendix E of AHRI 885, which assumes a duct, a ceiling and a room. It is no prediction."""

    discharge: str | None
    radiated: str | None


def box_duties(solution: Solution) -> dict[int, BoxDuty]:
    """By element: the boxes that have ratings and carry air."""
    network = solution.network
    return {
        i: BoxDuty(box, float(network.flow_m3h[i]))
        for i in network.kinds.get(Vav, ())
        if isinstance(box := network.elements[i], Vav)
        and box.ratings
        and solution.sound[i]
        and network.flow_m3h[i] > 0
    }


def catalogue_ratings(solution: Solution) -> dict[int, CatalogueNc]:
    return {i: _catalogue_nc(duty) for i, duty in box_duties(solution).items()}


def _catalogue_nc(duty: BoxDuty) -> CatalogueNc:
    discharge = catalogue_discharge_nc(duty.rated_db("discharge")[0], flow_m3h=duty.flow_m3h)
    has_casing = duty.grid.has("radiated_lw_db")
    return {
        "discharge": discharge.label(),
        "radiated": catalogue_radiated_nc(duty.rated_db("radiated")[0]).label() if has_casing else None,
    }
