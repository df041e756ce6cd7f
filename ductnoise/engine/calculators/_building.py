"""Reverberation, sound insulation and vibration isolation."""

from typing import Annotated

import numpy as np
from pydantic import Field

from ductnoise.acoustics import air, ceilings, grades, isolators, rooms
from ductnoise.acoustics.bands import BANDS_HZ, Floats
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.outdoors.terrain import site_range_messages
from ductnoise.engine.build.paths.base import DR_GRADE
from ductnoise.engine.build.paths.panels import COMPOSITE, panel_assumptions, panel_terms
from ductnoise.engine.build.spaces import Spaces
from ductnoise.engine.calculators.base import Answer, Calculator, Figure, Spectrum, refusal
from ductnoise.engine.read.faults import DesignError, Fault
from ductnoise.engine.read.fields import REQUIRED, Absorption, Losses, declare
from ductnoise.engine.read.panels import Panel, panel_faults
from ductnoise.engine.read.room import Absorber, Room, Surface
from ductnoise.engine.read.site import Air, Site
from ductnoise.engine.workings import Method, band_list
from ductnoise.i18n import N_, Message

#: Eight bands, of which those that a grade does not use may be left empty.
SomeBands = Annotated[
    list[Annotated[float, Field(ge=-100, le=200)] | None], Field(min_length=8, max_length=8)
]
_NOTES = N_("Tsujihara, lecture notes on building acoustics")
_MID = BANDS_HZ.index(500)


class ReverberationTime(Calculator):
    key = "reverberation_time"
    title = N_("Reverberation time")
    summary = N_("By Sabine, Eyring and Eyring-Knudsen, from a room's size and finishes.")
    method = Method(
        "reverberation_time",
        N_("Reverberation time"),
        "T = 0.161 V/A; T = 0.161 V/[−S ln(1 − α)]; T = 0.161 V/[−S ln(1 − α) + 4mV] (SI)",
        _NOTES,
        N_("A diffuse field. Sabine's formula reads long once the mean absorption passes about 0.3."),
    )
    example = {"length_m": 12, "width_m": 6, "height_m": 2.7, "absorption": 0.2}

    length_m: float = declare(N_("Length"), "m", default=REQUIRED, ge=0.05, le=1000)
    width_m: float = declare(N_("Width"), "m", default=REQUIRED, ge=0.05, le=1000)
    height_m: float = declare(N_("Height"), "m", default=REQUIRED, ge=0.05, le=300)
    absorption: Absorption | None = declare(N_("Mean absorption coefficient"))
    surfaces: list[Surface] = declare(N_("Surfaces"), default=[], max_items=200)
    objects: list[Absorber] = declare(N_("Absorbing objects"), default=[], max_items=200, advanced=True)
    temperature_c: float = declare(N_("Temperature"), "°C", default=20, ge=-60, le=70, advanced=True)
    humidity_pct: float = declare(N_("Relative humidity"), "%", default=50, ge=0, le=100, advanced=True)

    def answer(self) -> Answer:
        if len(self.given("absorption", "surfaces")) != 1:
            raise refusal("absorption", Message("Give either a mean absorption or the surfaces."))
        spaces = Spaces([Room(id="room", **self.model_dump(exclude={"temperature_c", "humidity_pct"}))], {})
        if spaces.faults:
            raise refusal(spaces.faults[0].field or "absorption", spaces.faults[0].message)
        volume, surface, area = spaces.volume_m3[0], spaces.surface_m2[0], spaces.absorption_m2[0]
        air_db_per_m = air.air_absorption_db_per_m(
            temperature_c=self.temperature_c, humidity_pct=self.humidity_pct
        )
        knudsen = rooms.eyring_knudsen_time_s(
            volume_m3=volume, surface_m2=surface, absorption_m2=area, air_db_per_m=air_db_per_m
        )
        weather = Site(air=Air(temperature_c=self.temperature_c, humidity_pct=self.humidity_pct))
        notes = [*(notice.message for notice in spaces.notices()), *site_range_messages(weather)]
        figures = [
            Figure(N_("Eyring-Knudsen, at 500 Hz"), knudsen[_MID], "s"),
            Figure(N_("Volume"), volume, "m³"),
            Figure(N_("Surface of the room"), surface, "m²"),
        ]
        spectra = [
            Spectrum(N_("Sabine"), rooms.sabine_time_s(volume_m3=volume, absorption_m2=area), "s"),
            Spectrum(
                N_("Eyring"),
                rooms.eyring_time_s(volume_m3=volume, surface_m2=surface, absorption_m2=area),
                "s",
            ),
            Spectrum(N_("Eyring-Knudsen"), knudsen, "s"),
            Spectrum(N_("Absorption area"), area, "m²"),
            Spectrum(N_("Room constant"), spaces.constant_m2[0], "m²"),
        ]
        return Answer(figures, spectra, notes)


class CompositeLoss(Calculator):
    key = "composite_tl"
    title = N_("Composite transmission loss")
    summary = N_("A wall with its doors, windows and gaps, each tested or estimated from its mass.")
    method = COMPOSITE
    example = {
        "panels": [
            {"area_m2": 14, "construction": "concrete_block_200"},
            {"area_m2": 2, "tl_db": [13, 17, 21, 26, 29, 31, 34, 32]},
        ]
    }

    panels: list[Panel] = declare(N_("Panels"), default=REQUIRED, max_items=100)

    def answer(self) -> Answer:
        if faults := [Fault("invalid", None, *fault) for fault in panel_faults(self.panels)]:
            raise DesignError(faults)
        terms = panel_terms(self.panels)
        figures = [
            Figure(N_("Transmission loss at 500 Hz"), terms[-1].values[_MID], "dB"),
            Figure(N_("Total area"), sum(panel.area_m2 for panel in self.panels), "m²"),
        ]
        notes = list(panel_assumptions(self.panels))
        if terms[-1].extrapolated:
            notes.append(
                Message("Assumed at {bands} Hz.", bands=band_list(np.isin(range(8), terms[-1].extrapolated)))
            )
        spectra = [
            Spectrum(term.label or term.method.title, term.values) for term in (terms[-1], *terms[:-1])
        ]
        return Answer(figures, spectra, notes, terms[-1].method)


class OverPartition(Calculator):
    key = "over_partition"
    title = N_("Over a partition that stops at the ceiling")
    summary = N_(
        "The loss through both ceilings and the void. Enter it as a panel with the source room's ceiling area."
    )
    method = Method(
        "over_partition",
        N_("Over a partition that stops at the ceiling"),
        "R = R1 + R2 − 10 lg(ε² L2/(4h))",
        N_("Vigran, Building Acoustics, eq. 9.20 (as reproduced elsewhere)"),
        N_("A lightly damped void, and ceilings that pass little of the sound in it."),
        estimate=True,
    )
    example = {"source_ceiling_db": [5, 8, 10, 13, 17, 21, 25, 25], "length_m": 4, "height_m": 0.6}

    source_ceiling_db: Losses = declare(N_("Transmission loss of the ceiling"), "dB", default=REQUIRED)
    receiving_ceiling_db: Losses | None = declare(
        N_("That of the receiving room's ceiling, if it differs"), "dB"
    )
    length_m: float = declare(
        N_("Receiving room's length from the partition"), "m", default=REQUIRED, ge=0.5, le=1000
    )
    height_m: float = declare(N_("Height of the void"), "m", default=REQUIRED, ge=0.05, le=300)
    hard_sides: bool = declare(N_("The void's sides are hard"), default=True)

    def answer(self) -> Answer:
        loss_db = ceilings.over_partition_loss_db(
            source_ceiling_db=self.source_ceiling_db,
            receiving_ceiling_db=self.receiving_ceiling_db or self.source_ceiling_db,
            length_m=self.length_m,
            height_m=self.height_m,
            hard_sides=self.hard_sides,
        )
        # The void cannot hand on more than the first ceiling lets into it.
        held = loss_db < self.source_ceiling_db
        loss_db = np.maximum(loss_db, self.source_ceiling_db)
        note = Message(
            "Outside the formula's range at {bands} Hz, where one ceiling's loss is given.",
            bands=band_list(held),
        )
        figures = [Figure(N_("Transmission loss at 500 Hz"), loss_db[_MID], "dB")]
        return Answer(figures, [Spectrum(N_("Transmission loss"), loss_db)], [note] if held.any() else [])


def _graded(grade: grades.Grade, given: Spectrum, rated: slice) -> Answer:
    figures = [
        Figure(N_("Grade"), grade.label),
        Figure(N_("Band that sets the grade"), BANDS_HZ[grade.band], "Hz"),
    ]
    missing = np.zeros(8, dtype=bool)
    missing[rated] = np.isnan(given.values[rated])
    notes = [Message("Graded without {bands} Hz.", bands=band_list(missing))] if missing.any() else []
    return Answer(
        figures, [given, Spectrum(Message("{name}", name=grade.label.lstrip("<>")), grade.curve_db)], notes
    )


def _needing(field: str, values: list[float | None], needed: slice) -> Floats:
    bands = np.array(values, dtype=np.float64)
    if np.isnan(bands[needed]).any():
        low, high = BANDS_HZ[needed.start], BANDS_HZ[needed.stop - 1]
        raise refusal(field, Message("Every band from {low} to {high} Hz is needed.", low=low, high=high))
    return bands


class DrGrade(Calculator):
    key = "dr_grade"
    title = N_("Dr grade")
    summary = N_("The grade of a level difference between two rooms.")
    method = DR_GRADE
    example = {"level_difference_db": [None, 34, 41, 50, 56, 59, 58, None]}

    level_difference_db: SomeBands = declare(
        N_("Level difference"), "dB", default=REQUIRED, help=N_("Only 125 Hz to 4 kHz are graded.")
    )

    def answer(self) -> Answer:
        bands = _needing("level_difference_db", self.level_difference_db, slice(1, 6))
        return _graded(grades.grade_dr(bands), Spectrum(N_("Level difference"), bands), slice(1, 7))


class LrGrade(Calculator):
    key = "lr_grade"
    title = N_("Lr grade")
    summary = N_("The grade of a floor impact sound level.")
    method = Method(
        "lr_grade",
        N_("Lr grade"),
        "Lr-N: L − 2 ≤ N + 23, N + 13, N + 6, N, N − 3, N − 4, N − 4 (63 Hz … 4 kHz)",
        N_("JIS A 1419-2, annex 1 (recalled, and not confirmed against the standard)"),
        N_("Lr-30 to Lr-80. Confirm the curves before quoting a grade."),
        estimate=True,
    )
    example = {"impact_level_db": [74, 65, 55, 46, None, None, None, None]}

    impact_level_db: SomeBands = declare(
        N_("Floor impact level"),
        "dB",
        default=REQUIRED,
        help=N_("63 Hz to 4 kHz are graded. Leave empty the bands that were not measured."),
    )

    def answer(self) -> Answer:
        bands = _needing("impact_level_db", self.impact_level_db, slice(1, 4))
        return _graded(grades.grade_lr(bands), Spectrum(N_("Floor impact level"), bands), slice(0, 7))


class Isolator(Calculator):
    key = "isolator"
    title = N_("Isolator transmissibility")
    summary = N_("How much of a machine's force passes through its springs or pads.")
    method = Method(
        "isolator",
        N_("Isolator transmissibility"),
        "f0 = (1/2π) √(g/δ); τ = √{[1 + (2ζr)²]/[(1 − r²)² + (2ζr)²]}, r = f/f0",
        _NOTES,
        N_(
            "One mass on a rigid floor. Rubber is stiffer in motion than at rest: give its natural frequency."
        ),
    )
    example = {"rpm": 1450, "static_deflection_mm": 25, "damping_ratio": 0.05}

    rpm: float = declare(
        N_("Speed"), "rpm", default=REQUIRED, ge=1, le=1e6, help=N_("60 times the forcing frequency.")
    )
    static_deflection_mm: float | None = declare(N_("Static deflection"), "mm", ge=0.001, le=1000)
    natural_frequency_hz: float | None = declare(
        N_("Natural frequency"), "Hz", ge=0.1, le=1000, help=N_("In place of the deflection.")
    )
    damping_ratio: float = declare(N_("Damping ratio"), default=0.05, ge=0.0001, le=1)

    def answer(self) -> Answer:
        if len(self.given("static_deflection_mm", "natural_frequency_hz")) != 1:
            raise refusal(
                "static_deflection_mm", Message("Give either the deflection or the natural frequency.")
            )
        natural_hz = self.natural_frequency_hz or float(
            isolators.natural_frequency_hz((self.static_deflection_mm or 0) / 1000)
        )
        forcing_hz = self.rpm / 60
        passed = isolators.transmissibility(
            forcing_hz, natural_hz=natural_hz, damping_ratio=self.damping_ratio
        )
        figures = [
            Figure(N_("Transmissibility"), passed),
            Figure(N_("Isolation efficiency"), 100 * (1 - passed) if passed < 1 else np.nan, "%"),
            Figure(N_("Reduction of the force"), -2 * to_db(passed), "dB"),
            Figure(N_("Natural frequency"), natural_hz, "Hz"),
            Figure(N_("Frequency ratio"), forcing_hz / natural_hz),
        ]
        amplifies = Message(
            "The isolator amplifies: the forcing frequency must exceed √2 times the natural one."
        )
        return Answer(figures, notes=[amplifies] if passed >= 1 else [])
