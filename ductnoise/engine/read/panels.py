"""One part of a partition, such as a wall or a door in it."""

from collections.abc import Iterator, Sequence

from ductnoise.engine.read.fields import (
    REQUIRED,
    CatalogReference,
    Losses,
    Model,
    Text,
    declare,
    table_choices,
)
from ductnoise.i18n import N_, Message


class PanelEstimate(Model):
    """A leaf, or two equal ones, known by its material. Without a thickness and stiffness it is limp."""

    surface_mass_kg_m2: float = declare(
        N_("Surface mass of one leaf"), "kg/m²", default=REQUIRED, ge=0.1, le=5000
    )
    thickness_mm: float | None = declare(N_("Thickness of one leaf"), "mm", ge=0.1, le=2000)
    youngs_modulus_gpa: float | None = declare(
        N_("Young's modulus"),
        "GPa",
        ge=0.001,
        le=1000,
        help=N_(
            "With the thickness it gives the coincidence dip. "
            "Roughly: gypsum 2 GPa, concrete 25 GPa, glass 70 GPa, steel 200 GPa."
        ),
    )
    poisson_ratio: float = declare(N_("Poisson's ratio"), default=0.3, ge=0, le=0.5, advanced=True)
    loss_factor: float = declare(N_("Loss factor"), default=0.01, ge=0.0001, le=1, advanced=True)
    cavity_mm: float | None = declare(
        N_("Cavity"),
        "mm",
        ge=1,
        le=2000,
        help=N_("Makes it two leaves, on separate frames with absorbent between."),
    )


class Panel(Model):
    name: Text | None = declare(N_("Name"))
    area_m2: float = declare(N_("Area"), "m²", default=REQUIRED, ge=0.0001, le=100_000)
    tl_db: Losses | None = declare(N_("Transmission loss"), "dB")
    construction: str | None = declare(
        N_("Built-in construction"), choices=table_choices("transmission_loss")
    )
    estimate: PanelEstimate | None = declare(N_("Estimate from its mass"))
    catalog: CatalogReference | None = None


def panel_faults(panels: Sequence[Panel]) -> Iterator[tuple[str, Message]]:
    """The field and message of whatever keeps the panels from being calculated."""
    if not panels:
        yield "panels", Message("At least one panel is needed.")
    for number, panel in enumerate(panels):
        if (panel.tl_db, panel.construction, panel.estimate).count(None) != 2:
            message = Message(
                "Give exactly one of: a transmission loss, a built-in construction, an estimate."
            )
            yield f"panels.{number}.tl_db", message
        elif panel.estimate and len(panel.estimate.given("thickness_mm", "youngs_modulus_gpa")) == 1:
            blank = "thickness_mm" if panel.estimate.thickness_mm is None else "youngs_modulus_gpa"
            message = Message("Coincidence needs both the thickness and Young's modulus.")
            yield f"panels.{number}.estimate.{blank}", message
