"""The transmission loss of a partition's panels."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ductnoise.acoustics import partitions
from ductnoise.acoustics.bands import CENTRES_HZ, Floats, floats
from ductnoise.acoustics.tables import load_table
from ductnoise.engine.read.fields import table_choices
from ductnoise.engine.read.panels import Panel, PanelEstimate
from ductnoise.engine.workings import DESIGN, MEMO, Input, Method, Role, Term, band_list
from ductnoise.i18n import N_, Message

GIVEN_TL = Method("given_tl", N_("Transmission loss, as given"), "", DESIGN)
TABLE_TL = Method(
    "table_tl",
    N_("Transmission loss, from the built-in table"),
    "",
    N_("ASHRAE Handbook, and Bies, Hansen and Howard, Engineering Noise Control (as reproduced elsewhere)"),
    N_("Laboratory values; a building achieves less. An unpublished band repeats the nearest."),
)
SINGLE_LEAF = Method(
    "single_leaf_tl",
    N_("Single leaf, by the mass law"),
    "TL = 10 lg x² − 10 lg ln(1 + x²) − ΔLc, x = π f m/ρc; fc = (c²/2π) √(m/B); "
    "ΔLc ≤ 15: TL = 10 lg(1 + x²) + 10 lg(2ηf/πfc) (f ≥ fc)",
    MEMO,
    N_("A large homogeneous panel without leaks or flanking. The depth of the dip is Cremer's, recalled."),
    estimate=True,
)
DOUBLE_LEAF = Method(
    "double_leaf_tl",
    N_("Double leaf, by the mass law"),
    "TL = max[TL(2m), 2 TL(m) + 20 lg(2 min(φ, 1))], φ = 2π f d/c; "
    "TL ≤ 10 lg[1 + 4x² (cos φ − x sin φ)²] (f < 2 f0)",
    MEMO,
    N_("Equal leaves on separate frames with absorbent between. Shared studs lose most of the gain."),
    estimate=True,
)
COMPOSITE = Method(
    "composite_tl", N_("Composite transmission loss"), "TL = 10 lg(ΣS/ΣSτ), τ = 10^(−TL/10)", MEMO
)
_FLANKED_ABOVE_DB = 75  # the double-leaf estimate has no ceiling of its own, but a building has


def panel_term(panel: Panel) -> Term:
    if panel.estimate is not None:
        return _estimated_term(panel.estimate)
    if panel.construction is None:
        return Term("info", GIVEN_TL, np.array(panel.tl_db, dtype=np.float64))
    return table_term(TABLE_TL, "transmission_loss", panel.construction, N_("Built-in construction"))


def _estimated_term(leaf: PanelEstimate) -> Term:
    mass, critical_hz = leaf.surface_mass_kg_m2, np.inf
    inputs = [Input("m", N_("Surface mass of one leaf"), mass, "kg/m²")]
    if leaf.thickness_mm is not None and leaf.youngs_modulus_gpa is not None:
        critical_hz = partitions.critical_frequency_hz(
            surface_mass_kg_m2=mass,
            thickness_m=leaf.thickness_mm / 1000,
            youngs_modulus_pa=leaf.youngs_modulus_gpa * 1e9,
            poisson_ratio=leaf.poisson_ratio,
        )
        inputs += [
            Input("t", N_("Thickness of one leaf"), leaf.thickness_mm, "mm"),
            Input("E", N_("Young's modulus"), leaf.youngs_modulus_gpa, "GPa"),
            Input("ν", N_("Poisson's ratio"), leaf.poisson_ratio),
            Input("η", N_("Loss factor"), leaf.loss_factor),
            Input("fc", N_("Critical frequency"), critical_hz, "Hz"),
        ]
    dip = {"critical_hz": critical_hz, "loss_factor": leaf.loss_factor}
    if leaf.cavity_mm is None:
        loss = partitions.single_leaf_tl_db(CENTRES_HZ, surface_mass_kg_m2=mass, **dip)
        return Term("info", SINGLE_LEAF, loss, inputs)
    leaves = {"leaf_mass_kg_m2": mass, "cavity_m": leaf.cavity_mm / 1000}
    inputs += [
        Input("d", N_("Cavity"), leaves["cavity_m"], "m"),
        Input("f0", N_("Cavity resonance"), partitions.cavity_resonance_hz(**leaves), "Hz"),
    ]
    return Term("info", DOUBLE_LEAF, partitions.double_leaf_tl_db(CENTRES_HZ, **leaves, **dip), inputs)


@lru_cache(maxsize=512)
def table_term(method: Method, name: str, key: str, label: str, role: Role = "info") -> Term:
    """A row of a built-in table, with its unpublished bands marked."""
    table = load_table(name)
    row = int(table.index(key))
    inputs = [Input("", label, table_choices(name)()[key])]
    unpublished = np.flatnonzero(table.unpublished[row]).tolist()
    return Term(role, method, table.filled_spectra[row], inputs, extrapolated=unpublished)


def panel_assumptions(panels: Sequence[Panel]) -> Iterator[Message]:
    for number, panel in enumerate(panels):
        if panel.tl_db is not None:
            continue
        name = _title(panel, number)
        if panel.estimate is not None and panel.estimate.thickness_mm is None:
            yield Message("{panel} is estimated as a limp mass, without its coincidence dip.", panel=name)
        elif panel.estimate is not None:
            yield Message("{panel} is estimated from its mass and stiffness.", panel=name)
        if panel.estimate is not None and panel.estimate.cavity_mm is not None:
            yield Message("{panel} is taken to have separate frames and absorbent in its cavity.", panel=name)
        if panel.estimate is not None and (beyond := panel_term(panel).values > _FLANKED_ABOVE_DB).any():
            yield Message(
                "{panel} comes out above {limit} dB at {bands} Hz. Flanking, which is not counted, will give less.",
                panel=name,
                limit=_FLANKED_ABOVE_DB,
                bands=band_list(beyond),
            )
        if panel.construction is not None and 0 in panel_term(panel).extrapolated:
            yield Message(
                "{panel} has no published value at 63 Hz; 125 Hz is repeated, which flatters it.", panel=name
            )


def transmission_loss_db(panels: Sequence[Panel]) -> Floats:
    """Of all the panels together."""
    losses_db = [floats(panel.tl_db) if panel.tl_db else panel_term(panel).values for panel in panels]
    if len(panels) == 1:
        return losses_db[0]
    return np.maximum(partitions.composite_tl_db(losses_db, area_m2=[panel.area_m2 for panel in panels]), 0)


def panel_terms(panels: Sequence[Panel]) -> list[Term]:
    """A row for each panel, shown aside, and last the loss of them all."""
    terms = []
    for number, panel in enumerate(panels):
        term = panel_term(panel)
        label = Message("{panel}: {method}", panel=_title(panel, number), method=Message(term.method.title))
        inputs = [Input("S", N_("Area"), panel.area_m2, "m²"), *term.inputs]
        terms.append(Term("info", term.method, term.values, inputs, label, term.extrapolated))
    if len(terms) == 1:
        return [replace(terms[0], role="loss")]
    extrapolated = sorted({band for term in terms for band in term.extrapolated})
    inputs = [Input("ΣS", N_("Total area"), sum(panel.area_m2 for panel in panels), "m²")]
    return [*terms, Term("loss", COMPOSITE, transmission_loss_db(panels), inputs, extrapolated=extrapolated)]


def _title(panel: Panel, number: int) -> str | Message:
    return panel.name or Message("Panel {number}", number=number + 1)
