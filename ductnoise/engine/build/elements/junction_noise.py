"""The flow noise of a turn without vanes, shared by elbows and the legs of a branch."""

from typing import Any

from ductnoise.acoustics import fittings, sections
from ductnoise.acoustics.bands import Flags, Floats
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.read.elements.base import CORNER, TURBULENT
from ductnoise.engine.workings import REYNOLDS, Input, Method, Term
from ductnoise.i18n import N_

JUNCTION_NOISE = Method(
    "junction_noise",
    N_("Flow noise of the turn"),
    N_(
        "Lw = K + 10 lg f + 50 lg U + 10 lg S + 10 lg D + Δr + ΔT; St = max(1, f D/U); "
        "K = 1.7 + 12.388 m^0.673 − 16.482 m^−0.303 lg St − 5.047 m^−0.254 (lg St)²; "
        "Δr = (1 − min(r/D, 0.2)/0.15)(6.793 − 1.86 lg St); ΔT = −1.667 + 1.8 m − 0.133 m² (turbulent); "
        "m > 20: U → U m/20, m → 20"
    ),
    REYNOLDS,
    N_("Velocity ratios m of 1 to 4 and Strouhal numbers of 1 to 200; it reads high outside."),
)


def junction_noise(turns: Batch[Any], velocity_ratio: Floats, radius_m: Floats, turbulent: Flags) -> Term:
    """A term with a row for each turn, at that element's own velocity and section."""
    lw_db = fittings.junction_lw_db(
        velocity_m_s=turns.velocity_m_s,
        area_m2=turns.area_m2,
        velocity_ratio=velocity_ratio,
        corner_radius_m=radius_m,
        turbulent=turbulent,
    )
    inputs = [
        *turns.flow_inputs,
        Input("D", N_("Equivalent diameter"), sections.equivalent_diameter_m(area_m2=turns.area_m2), "m"),
        Input("m", N_("Velocity ratio, main to leg"), velocity_ratio),
        Input("r", CORNER, radius_m, "m"),
        Input("", TURBULENT, turbulent),
    ]
    return Term("generated", JUNCTION_NOISE, lw_db, inputs)
