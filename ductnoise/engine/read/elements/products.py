"""Elements known only by their maker's spectra."""

from typing import Literal

from ductnoise.engine.read.elements.base import Element, declare_rated_flow
from ductnoise.engine.read.fields import Levels, Losses, declare
from ductnoise.i18n import N_


class Product(Element):
    attenuation_db: Losses | None = declare(N_("Attenuation"), "dB")
    generated_lw_db: Levels | None = declare(N_("Generated noise Lw"), "dB")
    pressure_drop_pa: float | None = declare(N_("Pressure drop"), "Pa", ge=0, le=20_000)
    rated_flow_m3h: float | None = declare_rated_flow()
    includes_end_reflection: bool = declare(
        N_("End reflection is already subtracted"),
        default=False,
        help=N_(
            "Only for data that give the power left after the duct's open end. "
            "None is then deducted at the terminals. "
            "Leave it off for AHRI 880 ratings: where they “include end reflection”, it was added, "
            "and they are the power in the duct."
        ),
    )


class Custom(Product):
    label = N_("Custom element")
    id_prefix = "X"
    search_words = N_("coil, filter, other")
    catalog_kinds = ("box",)

    kind: Literal["custom"]
