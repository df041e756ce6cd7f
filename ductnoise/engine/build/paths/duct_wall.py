"""The wall of one duct or silencer: its losses outward and inward, from whichever data it has."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from ductnoise.acoustics import duct_walls
from ductnoise.acoustics.bands import Floats, Range, floats
from ductnoise.acoustics.tables import load_table
from ductnoise.engine.build.graph import Graph
from ductnoise.engine.build.paths.panels import GIVEN_TL, table_term
from ductnoise.engine.read.passes import LAGGINGS, Passes
from ductnoise.engine.workings import (
    ASHRAE,
    DESIGN,
    GUIDE,
    OUT_OF_RANGE,
    REYNOLDS,
    Check,
    Input,
    Method,
    Term,
    range_message,
)
from ductnoise.i18n import N_, Message, Quantity

_LAGGED_SIDE_RANGE_M = Range(0.3, 2.2)
_LIKE_SPECIMEN = 1.25  # the factor on a size within which a measured duct stands for this one
_ROUND, _OVAL, _MEASURED = "duct_tl_round", "duct_tl_flat_oval", "duct_breakout_level_difference"

_PLAIN_SHEET = N_("Plain sheet, with sides of 300 to 2400 mm.")
TL_OUT = Method(
    "duct_tl_out",
    N_("Transmission loss of a rectangular duct, outward"),
    "TLout = 10 lg[f q²/(a + b)] − 13 (f < 613/√(ab)); 20 lg(q f) − 45; 10 lg[2L(1/a + 1/b)] ≤ TLout ≤ 45",
    REYNOLDS,
    _PLAIN_SHEET,
)
TL_IN = Method(
    "duct_tl_in",
    N_("Transmission loss of a rectangular duct, inward"),
    "TLin = TLout − 3; max{TLout − 4 − 10 lg(a/b) + 20 lg(f/f1), 10 lg[L(1/a + 1/b)]} (f < f1 = 171.8/a)",
    REYNOLDS,
    _PLAIN_SHEET,
)
SPECIMEN = Method(
    "duct_tl_specimen",
    N_("Transmission loss of a measured specimen"),
    "",
    ASHRAE,
    N_(
        "Some low bands are lower limits. For an unpublished band, round duct repeats the nearest "
        "and flat-oval duct takes the rectangular formula."
    ),
)
BREAKOUT = Method(
    "breakout",
    N_("Break-out"),
    "ΔL = max[0, TLout − 10 lg(P L*/S)]; L* = (γ^L − 1)/ln γ, γ = 10^(−α/10)",
    ASHRAE,
    N_("α is the duct's own loss per metre. A silencer's is not counted, which errs on the loud side."),
)
GIVEN_BREAKOUT = Method("breakout_given", N_("Break-out level difference, as given"), "", DESIGN)
MEASURED_BREAKOUT = Method(
    "breakout_measured",
    N_("Break-out level difference, as measured"),
    "",
    GUIDE,
    N_("It holds for the size and length that were measured."),
)
BREAK_IN = Method(
    "break_in",
    N_("Break-in"),
    "ΔL = TLin + 6 + 3 − 10 lg(P L)",
    ASHRAE,
    N_("From a diffuse level round the duct to the half of the power that travels on, away from the fan."),
)
LAGGING = Method(
    "lagging",
    N_("Lagging"),
    "",
    GUIDE,
    N_("Measured on rectangular ducts with long sides of 300 to 2200 mm."),
)
GIVEN_LAGGING = Method("lagging_given", N_("Lagging, as given"), "", DESIGN)
WALL_ASSUMED = Check(
    "duct_wall_assumed",
    N_("A duct wall's construction is assumed"),
    N_("Enter its sheet thickness or its measured transmission loss."),
    "assumption",
)


class DuctWall:
    def __init__(self, graph: Graph, element: int, passes: "Passes", length_m: float) -> None:
        network = graph.network
        self._graph, self._passes, self._length_m = graph, passes, length_m
        self._part = network.elements[element]
        self._is_round = bool(network.is_round[element])
        sides = (
            [network.diameter_m[element]] * 2
            if self._is_round
            else [network.width_m[element], network.height_m[element]]
        )
        self._long_m, self._short_m = float(max(sides)), float(min(sides))
        self._perimeter_m, self._area_m2 = network.perimeter_m[element], network.area_m2[element]
        self._is_oval = passes.specimen in load_table(_OVAL).keys
        if self._is_oval:
            flat_m = self._long_m - self._short_m
            self._perimeter_m = 2 * flat_m + np.pi * self._short_m
            self._area_m2 = self._short_m * (flat_m + np.pi / 4 * self._short_m)
        # A silencer's casing must not depend on which option is chosen for it.
        self._fading_db = graph.effects.loss_db[element] if self._part.kind_key == "duct" else np.zeros(8)

    def check(self) -> bool:
        """Refuse the element if its wall cannot be known."""
        passes = self._passes
        if np.isnan(self._area_m2):
            field, message = "width_mm", Message("Break-out and break-in need its section.")
        elif passes.specimen is not None and self._is_oval == self._is_round:
            field = "passes.specimen"
            message = Message("A round specimen needs a diameter, and a flat-oval one a width and a height.")
        elif self._is_round and not passes.given(
            "specimen", "breakout_difference_db", "measured_duct", "tl_out_db"
        ):
            field, message = (
                "passes.specimen",
                Message("Round duct has no formula: choose a specimen, or give its loss."),
            )
        else:
            return True
        self._graph.refuse(self._part, field, message)
        return False

    def outward(self) -> list[Term]:
        passes = self._passes
        if passes.breakout_difference_db is not None:
            return [Term("loss", GIVEN_BREAKOUT, floats(passes.breakout_difference_db)), *self._lagging]
        if passes.measured_duct is not None:
            row = load_table(_MEASURED).row(passes.measured_duct)
            self._compare(
                row,
                {
                    "width_mm": 1000 * self._long_m,
                    "height_mm": 1000 * self._short_m,
                    "length_m": self._length_m,
                },
            )
            measured = table_term(MEASURED_BREAKOUT, _MEASURED, passes.measured_duct, N_("Specimen"), "loss")
            return [measured, *self._lagging]
        effective_m = duct_walls.effective_length_m(length_m=self._length_m, attenuation_db=self._fading_db)
        difference_db = duct_walls.breakout_difference_db(
            self._tl_out.values, surface_m2=self._perimeter_m * effective_m, area_m2=self._area_m2
        )
        inputs = [
            Input("P", N_("Perimeter"), self._perimeter_m, "m"),
            Input("S", N_("Section area"), self._area_m2, "m²"),
            Input("L*", N_("Effective length"), effective_m, "m"),
        ]
        loss = Term("loss", BREAKOUT, difference_db, inputs, extrapolated=self._tl_out.extrapolated)
        return [self._tl_out, loss, *self._lagging]

    def inward(self) -> list[Term]:
        """From the pressure round the duct to the power in it."""
        tl_in = self._tl_in()
        loss_db = duct_walls.break_in_loss_db(tl_in.values, surface_m2=self._perimeter_m * self._length_m)
        inputs = [
            Input("P", N_("Perimeter"), self._perimeter_m, "m"),
            Input("L", N_("Length"), self._length_m, "m"),
        ]
        return [
            tl_in,
            Term("loss", BREAK_IN, loss_db, inputs, extrapolated=tl_in.extrapolated),
            *self._lagging,
        ]

    @property
    def _size(self) -> dict[str, float]:
        return {"width_m": self._long_m, "height_m": self._short_m, "length_m": self._length_m}

    @cached_property
    def _tl_out(self) -> Term:
        passes = self._passes
        if passes.tl_out_db is not None:
            return Term("info", GIVEN_TL, floats(passes.tl_out_db), label=N_("Transmission loss, outward"))
        if passes.specimen is None:
            return self._by_formula(self._sheet_mm())
        row = load_table(_OVAL if self._is_oval else _ROUND).row(passes.specimen)
        sizes = (
            {"major_mm": self._long_m, "minor_mm": self._short_m}
            if self._is_oval
            else {"diameter_mm": self._long_m}
        )
        self._compare(row, {name: 1000 * size for name, size in sizes.items()})
        if not self._is_oval:
            return table_term(SPECIMEN, _ROUND, passes.specimen, N_("Specimen"))
        return self._oval(passes.specimen, self._rectangular_db(float(row["sheet_mm"])))

    def _tl_in(self) -> Term:
        passes = self._passes
        if passes.tl_in_db is not None:
            return Term("info", GIVEN_TL, floats(passes.tl_in_db), label=N_("Transmission loss, inward"))
        if self._is_round:
            term = table_term(
                SPECIMEN, _ROUND, _nearest_inward_specimen(passes.specimen, self._long_m), N_("Specimen")
            )
            message = Message("Break-in is that of the nearest specimen: {name}.", name=term.inputs[0].value)
            self._graph.warn(WALL_ASSUMED, self._part, message)
            return term
        tl_in_db = duct_walls.rectangular_tl_in_db(self._tl_out.values, **self._size)
        if passes.specimen is not None:
            return self._oval(passes.specimen.replace("out_", "in_", 1), tl_in_db)
        inputs = [Input("TLout", N_("Transmission loss, outward"), self._tl_out.values, "dB"), *self._sides()]
        return Term("info", TL_IN, tl_in_db, inputs)

    def _oval(self, key: str, formula_db: Floats) -> Term:
        term = table_term(SPECIMEN, _OVAL, key, N_("Specimen"))
        return replace(
            term, values=np.where(np.isin(np.arange(8), term.extrapolated), formula_db, term.values)
        )

    def _sheet_mm(self) -> float:
        stated: float | None = self._passes.sheet_mm or getattr(self._part, "sheet_mm", None)
        if stated is not None:
            return stated
        usual = load_table("duct_lagging")  # its rows give the sheet that the guide pairs with each size
        row = min(
            int(np.searchsorted(usual.column("long_side_max_mm"), round(1000 * self._long_m))), len(usual) - 1
        )
        sheet_mm = float(usual.column("sheet_mm")[row])
        message = Message(
            "The sheet is taken as {sheet}, as is usual in Japan at this size.",
            sheet=Quantity(sheet_mm, "mm"),
        )
        self._graph.warn(WALL_ASSUMED, self._part, message)
        return sheet_mm

    def _rectangular_db(self, sheet_mm: float) -> Floats:
        return duct_walls.rectangular_tl_out_db(
            **self._size, wall_kg_m2=duct_walls.sheet_mass_kg_m2(sheet_mm)
        )

    def _by_formula(self, sheet_mm: float) -> Term:
        for side_m in {self._long_m, self._short_m}:
            self._warn_outside(duct_walls.SIDE_RANGE_M, side_m, N_("A side of the duct"))
        inputs = [
            *self._sides(),
            Input("t", N_("Sheet thickness"), sheet_mm, "mm"),
            Input("q", N_("Surface mass of the wall"), duct_walls.sheet_mass_kg_m2(sheet_mm), "kg/m²"),
        ]
        return Term("info", TL_OUT, self._rectangular_db(sheet_mm), inputs)

    def _sides(self) -> list[Input]:
        return [
            Input("a", N_("Long side"), self._long_m, "m"),
            Input("b", N_("Short side"), self._short_m, "m"),
            Input("L", N_("Length"), self._length_m, "m"),
        ]

    @cached_property
    def _lagging(self) -> list[Term]:
        passes = self._passes
        if passes.lagging_db is not None:
            return [Term("loss", GIVEN_LAGGING, floats(passes.lagging_db))]
        if passes.lagging is None:
            return []
        name, lead_mm, wool_mm = LAGGINGS[passes.lagging]
        self._warn_outside(_LAGGED_SIDE_RANGE_M, self._long_m, N_("Long side"))
        if self._is_round or self._is_oval:
            self._graph.warn(
                OUT_OF_RANGE, self._part, Message("The lagging was measured on rectangular ducts.")
            )
        added_db = duct_walls.lagging_db(
            lead_mm=lead_mm, glass_wool_mm=wool_mm, long_side_mm=round(1000 * self._long_m)
        )
        return [Term("loss", LAGGING, added_db, [Input("", N_("Lagging"), Message(name)), self._sides()[0]])]

    def _compare(self, specimen: Mapping[str, str], sizes: Mapping[str, float]) -> None:
        if any(
            abs(np.log(size / float(specimen[name]))) > np.log(_LIKE_SPECIMEN) for name, size in sizes.items()
        ):
            message = Message("The duct differs from the specimen by more than a quarter in size or length.")
            self._graph.warn(OUT_OF_RANGE, self._part, message)

    def _warn_outside(self, valid: Range, side_m: float, quantity: str) -> None:
        if valid.excludes(round(side_m, 6)):
            self._graph.warn(OUT_OF_RANGE, self._part, range_message(valid, side_m, quantity, "mm", 1000))


@lru_cache(maxsize=512)
def _nearest_inward_specimen(specimen: str | None, diameter_m: float) -> str:
    """By diameter, among those of the chosen specimen's construction; of two alike, the nearer sheet."""
    table = load_table(_ROUND)
    chosen = table.row(specimen) if specimen else {"construction": "", "sheet_mm": "0"}
    seam = chosen["construction"].removesuffix(" lined")
    rows = [row for row in table.rows if row["direction"] == "in" and seam in ("", row["construction"])]
    return min(
        rows,
        key=lambda row: (
            abs(np.log(float(row["diameter_mm"]) / 1000 / diameter_m)),
            abs(float(row["sheet_mm"]) - float(chosen["sheet_mm"])),
        ),
    )["key"]
