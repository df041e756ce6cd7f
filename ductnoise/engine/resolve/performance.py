"""What a silencer or louvre does at its actual airflow: as given, from a maker's tests, or estimated."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

import numpy as np

from ductnoise.acoustics import ducts, pressure, silencers
from ductnoise.acoustics.bands import floats
from ductnoise.acoustics.duty import SILENCER_EXPONENT
from ductnoise.engine.read.elements.silencer import Attenuator
from ductnoise.engine.read.elements.silencer_data import FLOW_DIRECTIONS, FlowTest, SilencerData
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.workings import (
    DESIGN,
    FITTING_TABLES,
    GIVEN_DROP,
    OUT_OF_RANGE,
    REYNOLDS,
    SCALED_DROP,
    VDI,
    Check,
    Input,
    Method,
    Term,
    range_message,
    scaled_noise,
    scaling_warnings,
    while_running,
)
from ductnoise.i18n import N_, Message

_SCALING = N_("Exponents of Fry's and Ver's estimates (as reproduced elsewhere)")
_NEAR_TEST = N_("From half to twice the tested velocity.")
_SPLITTERS = N_("Fibrous splitters 200 mm thick, gaps of 75 to 250 mm, lengths of 0.6 to 3 m.")

GIVEN_INSERTION_LOSS = Method("given_insertion_loss", N_("Insertion loss, as given"), "", DESIGN)
GIVEN_SELF_NOISE = Method("given_self_noise", N_("Self-noise, as given"), "", DESIGN)
TESTED_LOSS = Method(
    "tested_loss",
    N_("Insertion loss, from the tests"),
    "",
    N_("The maker's test points for this direction of flow"),
    N_("Interpolated in velocity between the tests, and held beyond them."),
)
TESTED_NOISE = Method(
    "tested_noise",
    N_("Self-noise, scaled from a test"),
    "Lw = Lw0 + 55 lg(U/U0) + 10 lg(S/S0)",
    _SCALING,
    _NEAR_TEST,
)
TESTED_DROP = Method(
    "tested_drop", N_("Pressure drop, scaled from a test"), "Δp = Δp0 (U/U0)²", _SCALING, _NEAR_TEST
)
SPLITTER_LOSS = Method(
    "splitter_loss",
    N_("Insertion loss of a generic splitter, estimated"),
    "ΔL = min(e + 3 α L/s − σ, 40)",
    N_("Our own fit, in the form of Piening's formula, to 116 catalogue entries"),
    N_("It sizes a space and does not select a product: it may be 5 to 14 dB optimistic from 2 kHz."),
    estimate=True,
)
SPLITTER_NOISE = Method(
    "splitter_noise",
    N_("Self-noise of a generic splitter, estimated"),
    "Lw = 43.6 lg V − 0.5 lg Δp + 10 lg S + 12.2 − 14.9 y − 1.4 y² + 2.2 y³ − 0.5 y⁴; V = U (s + 0.2)/s; y = lg(2 s f/V)",
    VDI,
    _SPLITTERS,
    estimate=True,
)
SPLITTER_DROP = Method(
    "splitter_drop",
    N_("Pressure drop of a generic splitter, estimated"),
    "Δp = (0.255 p^−2.82 + 0.015 p^−2.91 L/dh) ρU²/2",
    VDI,
    _SPLITTERS,
    estimate=True,
)
_AS_LINED_DUCT = N_(
    "Taken as lined round duct, 150 to 1520 mm across, without a pod. It sizes a space and does not select a product."
)
ROUND_LOSS = Method(
    "round_silencer_loss",
    N_("Insertion loss of a generic round silencer, estimated"),
    N_("ΔL = min((a0 + a1 t + a2 t² + a3 D + a4 D² + a5 D³) L/0.3048, 40) (t and D in inches)"),
    REYNOLDS,
    _AS_LINED_DUCT,
    estimate=True,
)
ROUND_NOISE = Method(
    "round_silencer_noise",
    N_("Self-noise of a generic round silencer, estimated"),
    "Lw = 5 + 50 lg U + 10 lg S − 26 lg(1.14 + 0.02 f/U)",
    VDI,
    N_("The flow noise of plain duct. A perforated skin may make more."),
    estimate=True,
)
ROUND_DROP = Method(
    "round_silencer_drop",
    N_("Pressure drop of a generic round silencer, estimated"),
    "Δp = λ (L/D) ρU²/2",
    FITTING_TABLES,
    _AS_LINED_DUCT,
    estimate=True,
)
OTHER_DIRECTION = Check(
    "tested_other_way",
    N_("A silencer was tested only with the air going the other way"),
    N_("Those tests are used. Ask the maker for this direction: both the loss and the self-noise differ."),
)


@dataclass(frozen=True)
class Duty:
    """The place where a silencer stands. Without a section, its area and height are NaN."""

    flow_m3h: float
    area_m2: float
    height_m: float
    forward: bool
    drop_factor: float = 1.0  # system effect
    estimate_noise: bool = True
    rated_flow_m3h: float = (
        0.0  # at which given figures hold, unless they name their own; 0 for the actual airflow
    )
    unscaled: Collection[str] = ()  # fields that a case sets, and that hold as they stand
    running_share: float = 1.0
    as_drawn: bool = True

    def flow_ratio(self, data: SilencerData, field: str) -> float:
        rated_m3h = data.rated_flow_m3h or self.rated_flow_m3h
        as_it_stands = not rated_m3h or field in self.unscaled or "options" in self.unscaled
        return 1.0 if as_it_stands else round(self.flow_m3h / rated_m3h, 9)


def duty_at(network: Network, i: int) -> Duty:
    """The airflow and section that any silencer would meet at element i."""
    element = network.elements[i]
    height_m = network.diameter_m[i] if network.is_round[i] else network.height_m[i]
    return Duty(
        float(network.flow_m3h[i]),
        float(network.area_m2[i]),
        float(height_m),
        bool(network.forward[i]),
        element.drop_factor if isinstance(element, Attenuator) else 1.0,
        element.flow_noise,
        element.rated_flow_m3h or float(network.drawn.each_m3h[i]),
        network.operation.pinned.get(element.id, ()),
        float(network.running_share[i]),
        network.operation.case is None,
    )


@dataclass
class Performance:
    """A silencer at its duty. `noise` and `drop_pa` are None or NaN where the data do not say."""

    velocity_m_s: float
    loss: Term | None = None
    noise: Term | None = None
    drop_pa: float = np.nan
    drop_method: Method = GIVEN_DROP
    warnings: list[tuple[Check, Message]] = field(default_factory=list)


def performance(data: SilencerData, duty: Duty) -> Performance:
    """Evaluate data that have no `data_faults`."""
    area_m2, height_m = duty.area_m2, duty.height_m
    if data.face_mm is not None:
        area_m2, height_m = data.face_mm[0] * data.face_mm[1] / 1e6, data.face_mm[1] / 1000
    elif data.face_diameter_mm is not None:
        height_m = data.face_diameter_mm / 1000
        area_m2 = np.pi / 4 * height_m**2
    result = Performance(duty.flow_m3h / 3600 / area_m2)
    if data.splitter_gap_mm is not None:
        _estimate_splitter(result, data, area_m2, height_m, duty)
    elif data.round_lining_mm is not None:
        _estimate_round(result, data, area_m2, duty)
    if data.tests:
        _scale_tests(result, data, area_m2, duty)
    if data.attenuation_db is not None:
        result.loss = Term("loss", GIVEN_INSERTION_LOSS, np.array(data.attenuation_db, dtype=np.float64))
    _take_given(result, data, duty)
    result.drop_pa *= duty.drop_factor
    if result.noise is not None:
        (result.noise,) = while_running([result.noise], duty.running_share)
    return result


def _take_given(result: Performance, data: SilencerData, duty: Duty) -> None:
    if data.generated_lw_db is not None:
        given_db, ratio = floats(data.generated_lw_db), duty.flow_ratio(data, "generated_lw_db")
        result.noise = Term("generated", GIVEN_SELF_NOISE, given_db)
        if ratio != 1:
            result.noise = scaled_noise(given_db, ratio, SILENCER_EXPONENT)
            result.warnings += scaling_warnings(
                duty.flow_m3h, data.rated_flow_m3h or duty.rated_flow_m3h, duty.as_drawn
            )
    if data.pressure_drop_pa is not None:
        ratio = duty.flow_ratio(data, "pressure_drop_pa")
        result.drop_pa, result.drop_method = (
            data.pressure_drop_pa * ratio**2,
            GIVEN_DROP if ratio == 1 else SCALED_DROP,
        )


def _face_inputs(velocity_m_s: float, area_m2: float) -> list[Input]:
    return [Input("U", N_("Face velocity"), velocity_m_s, "m/s"), Input("S", N_("Face area"), area_m2, "m²")]


def _estimate_splitter(
    result: Performance, data: SilencerData, area_m2: float, height_m: float, duty: Duty
) -> None:
    gap_m, length_m, velocity = (data.splitter_gap_mm or 0) / 1000, data.length_m or 0, result.velocity_m_s
    gap = Input("s", N_("Gap between splitters"), gap_m, "m")
    loss_db = silencers.splitter_loss_db(gap_m=gap_m, length_m=length_m)
    result.loss = Term("loss", SPLITTER_LOSS, loss_db, [gap, Input("L", N_("Length"), length_m, "m")])
    result.drop_method = SPLITTER_DROP
    result.drop_pa = float(
        silencers.splitter_pressure_drop_pa(
            velocity_m_s=velocity, gap_m=gap_m, height_m=height_m, length_m=length_m
        )
    )
    if duty.estimate_noise and velocity > 0:
        lw_db = silencers.splitter_lw_db(
            velocity_m_s=velocity, area_m2=area_m2, gap_m=gap_m, pressure_drop_pa=result.drop_pa
        )
        inputs = [
            *_face_inputs(velocity, area_m2),
            gap,
            Input("Δp", N_("Pressure drop"), result.drop_pa, "Pa"),
        ]
        result.noise = Term("generated", SPLITTER_NOISE, lw_db, inputs)


def _estimate_round(result: Performance, data: SilencerData, area_m2: float, duty: Duty) -> None:
    """In a rectangular duct it has the bore of the same area."""
    bore_m, length_m = round(float(np.sqrt(4 * area_m2 / np.pi)), 9), data.length_m or 0
    lining_mm, velocity = data.round_lining_mm or 0, result.velocity_m_s
    loss_db = ducts.lined_round_loss_db(diameter_m=bore_m, length_m=length_m, lining_mm=lining_mm)
    inputs = [
        Input("D", N_("Diameter"), bore_m * 1000, "mm"),
        Input("t", N_("Lining"), lining_mm, "mm"),
        Input("L", N_("Length"), length_m, "m"),
    ]
    result.loss = Term("loss", ROUND_LOSS, loss_db, inputs)
    if (valid := ducts.LINED_ROUND_DIAMETER_RANGE_M).excludes(bore_m):
        result.warnings.append((OUT_OF_RANGE, range_message(valid, bore_m, N_("Diameter"), "mm", 1000)))
    result.drop_method = ROUND_DROP
    result.drop_pa = float(
        pressure.duct_pressure_drop_pa(
            velocity_m_s=velocity,
            area_m2=area_m2,
            perimeter_m=np.pi * bore_m,
            length_m=length_m,
            roughness_mm=pressure.ROUGHNESS_MM["lined"],
        )
    )
    if duty.estimate_noise and velocity > 0:
        lw_db = ducts.duct_flow_lw_db(velocity_m_s=velocity, area_m2=area_m2)
        result.noise = Term("generated", ROUND_NOISE, lw_db, _face_inputs(velocity, area_m2))


def _scale_tests(result: Performance, data: SilencerData, area_m2: float, duty: Duty) -> None:
    velocity, direction = result.velocity_m_s, "forward" if duty.forward else "reverse"
    warnings: dict[object, tuple[Check, Message]] = {}

    def usable(field: str) -> list[FlowTest]:
        tests = sorted(data.tested(field), key=lambda test: test.velocity_m_s)
        fitting = [test for test in tests if test.direction == direction or test.velocity_m_s == 0]
        if tests and not fitting and field != "pressure_drop_pa":
            message = Message(
                "No test has this direction of flow ({direction}).",
                direction=Message(FLOW_DIRECTIONS[direction]),
            )
            warnings[direction] = OTHER_DIRECTION, message
        return fitting or tests

    def nearest(tests: Sequence[FlowTest]) -> FlowTest:
        test = min(tests, key=lambda test: abs(np.log(max(velocity, 1e-9) / test.velocity_m_s)))
        if silencers.SCALING_RANGE.excludes(velocity / test.velocity_m_s):
            valid = silencers.SCALING_RANGE
            message = range_message(
                valid, velocity / test.velocity_m_s, N_("Face velocity"), "m/s", test.velocity_m_s
            )
            warnings[test.velocity_m_s] = OUT_OF_RANGE, message
        return test

    if tests := usable("attenuation_db"):
        result.loss = _interpolated_loss(tests, velocity)
    if tests := usable("generated_lw_db"):
        result.noise = _scaled_noise(nearest(tests), velocity, area_m2, data.test_area_m2 or area_m2)
    if tests := usable("pressure_drop_pa"):
        test = nearest(tests)
        drop_pa = silencers.scaled_pressure_drop_pa(
            test.pressure_drop_pa or 0, velocity_m_s=velocity, tested_velocity_m_s=test.velocity_m_s
        )
        result.drop_pa, result.drop_method = float(drop_pa), TESTED_DROP
    result.warnings += warnings.values()


def _interpolated_loss(tests: Sequence[FlowTest], velocity: float) -> Term:
    speeds, losses = [test.velocity_m_s for test in tests], np.array([test.attenuation_db for test in tests])
    loss_db = np.array([np.interp(velocity, speeds, band) for band in losses.T])
    above = int(np.searchsorted(speeds, velocity))
    inputs = [Input("U", N_("Face velocity"), velocity, "m/s")]
    for k in sorted({max(above - 1, 0), min(above, len(tests) - 1)}):
        inputs.append(Input("U0", FLOW_DIRECTIONS[tests[k].direction], speeds[k], "m/s"))
        inputs.append(Input("ΔL0", N_("Insertion loss"), losses[k], "dB"))
    return Term("loss", TESTED_LOSS, loss_db, inputs)


def _scaled_noise(test: FlowTest, velocity: float, area_m2: float, tested_m2: float) -> Term:
    tested_db = np.array(test.generated_lw_db, dtype=np.float64)
    lw_db = silencers.scaled_self_noise_db(
        tested_db,
        velocity_m_s=velocity,
        tested_velocity_m_s=test.velocity_m_s,
        area_m2=area_m2,
        tested_area_m2=tested_m2,
    )
    inputs = [
        *_face_inputs(velocity, area_m2),
        Input("U0", FLOW_DIRECTIONS[test.direction], test.velocity_m_s, "m/s"),
        Input("S0", N_("Face area tested"), tested_m2, "m²"),
        Input("Lw0", N_("Self-noise Lw"), tested_db, "dB"),
    ]
    return Term("generated", TESTED_NOISE, lw_db, inputs)
