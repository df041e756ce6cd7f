"""A diffuser or grille known by one number, and what a damper or a poor approach adds to any terminal."""

import numpy as np

from ductnoise.acoustics import duty, terminals
from ductnoise.acoustics.levels import to_db, to_power
from ductnoise.acoustics.ratings import nc_curve_db
from ductnoise.engine.build.batch import Batch
from ductnoise.engine.read.elements.ends import INLET_CONDITIONS, Terminal
from ductnoise.engine.workings import ASHRAE, UNUSED_FIELD, Check, Input, Method, Term
from ductnoise.i18n import N_, Message

USUAL_ROOM_EFFECT_DB = 10.0  # behind the NC of American catalogues
_CIBSE = N_(
    "The shape is that of CIBSE Guide B, 2005 (as reproduced elsewhere); fitting it to the rating is our own"
)
_SHAPE_RANGE = N_(
    "A diffuser or grille, not a slot, from half to twice its rated airflow. The maker's spectrum is better."
)
FROM_NC = Method(
    "terminal_from_nc",
    N_("Terminal noise, from its catalogue NC"),
    "Lw = s + min(NC + R − s) + 60 lg(Q/Q0); fp = 160 U",
    _CIBSE,
    _SHAPE_RANGE,
    estimate=True,
)
FROM_DBA = Method(
    "terminal_from_dba",
    N_("Terminal noise, from its catalogue dB(A)"),
    "Lw = s + LA + R − ⊕(s + A) + 60 lg(Q/Q0); fp = 160 U",
    _CIBSE,
    _SHAPE_RANGE,
    estimate=True,
)
POOR_INSTALLATION = Method(
    "terminal_installation",
    N_("Further noise of a damper or a poor approach"),
    "Lw = Lw0 + 10 lg(10^((Δd + Δi)/10) − 1)",
    ASHRAE,
    N_(
        "With the terminal's own noise Lw0, it makes Lw0 + Δd + Δi. The damper's table is for linear diffusers. "
        "The figures for the approach are upper values, partly recalled."
    ),
    estimate=True,
)
SHAPE_ASSUMED = Check(
    "spectrum_from_rating",
    N_("A terminal's spectrum is a typical one, fitted to its rating"),
    N_("Enter the maker's octave bands if this terminal governs a room."),
    "assumption",
)
INSTALLATION_ASSUMED = Check(
    "terminal_installation",
    N_("A typical allowance is added for a damper or a poor approach"),
    N_("Balance further upstream, and give the outlet three diameters of straight duct."),
    "assumption",
)


def check_ratings(batch: Batch[Terminal]) -> None:
    """Of terminals whose noise comes from their `rating`."""
    if not len(batch):
        return
    by_nc, by_dba = batch.has("rating.nc"), batch.has("rating.dba")
    batch.refuse(by_nc == by_dba, "rating.nc", Message("Give either an NC or a dB(A)."))
    message = Message("Say how much the catalogue took off for the room: 0 if the figure is a sound power.")
    batch.refuse(
        by_dba & ~by_nc & ~batch.has("rating.room_effect_db"), "rating.room_effect_db", message, "missing"
    )
    batch.require_section(True)


def add_rated_noise(batch: Batch[Terminal]) -> None:
    ratio = batch.flow_ratio("rating")
    each_m3h = batch.flow_m3h / batch.network.count[batch.index]
    moving = (each_m3h > 0) & (ratio > 0)
    batch, ratio = batch.where(moving), ratio[moving]
    velocity_m_s = batch.velocity_m_s / ratio
    shape_db = terminals.diffuser_shape_db(velocity_m_s=velocity_m_s)
    room_db = np.nan_to_num(batch.column("rating.room_effect_db"), nan=USUAL_ROOM_EFFECT_DB)
    nc, dba, by_nc = batch.column("rating.nc"), batch.column("rating.dba"), batch.has("rating.nc")
    curves_db = nc_curve_db(np.nan_to_num(nc), table=batch.effects.settings.nc_table) + room_db[:, np.newaxis]
    rated_db = np.where(
        by_nc[:, np.newaxis],
        terminals.lw_under_curve_db(shape_db, curve_lw_db=curves_db),
        terminals.lw_of_total_db(shape_db, lwa_db=np.nan_to_num(dba) + room_db),
    )
    lw_db = duty.at_flow_db(rated_db, flow_ratio=ratio, exponent=duty.TERMINAL_EXPONENT)
    for method, chosen, rating in (
        (FROM_NC, by_nc, Input("NC", N_("Catalogue NC"), nc)),
        (FROM_DBA, ~by_nc, Input("LA", N_("Catalogue dB(A)"), dba, "dB")),
    ):
        inputs = [
            rating,
            Input("R", N_("Room effect in the catalogue"), room_db, "dB"),
            Input("U", N_("Velocity at the rated airflow"), velocity_m_s, "m/s"),
            Input("s", N_("Typical shape"), shape_db, "dB"),
            Input("Q/Q0", N_("Airflow over that at which it was given"), ratio),
        ]
        batch.where(chosen).add_noise(
            method, lw_db[chosen], [each._replace(value=each.value[chosen]) for each in inputs]
        )
    batch.warn(
        by_nc, SHAPE_ASSUMED, Message("NC-{nc:g}, with {room:g} dB of room effect.", nc=nc, room=room_db)
    )
    batch.warn(
        ~by_nc,
        SHAPE_ASSUMED,
        Message("{dba:g} dB(A), with {room:g} dB of room effect.", dba=dba, room=room_db),
    )
    batch.warn_of_scaling(ratio)


def add_poor_installation(batch: Batch[Terminal]) -> None:
    """Call it once the terminals' own noise is known."""
    for i in batch.index[batch.has("neck_damper") | batch.has("inlet_condition")].tolist():
        one: Batch[Terminal] = batch.of(np.array([i]))
        part, own, inputs = one.parts[0], batch.effects.noise[i], []
        if damper := part.neck_damper:
            damper_db = terminals.outlet_damper_db(
                position=damper.position, pressure_ratio=damper.pressure_ratio
            )
            inputs.append(Input("Δd", N_("Damper at the outlet"), damper_db, "dB"))
        if condition := part.inlet_condition:
            inputs.append(
                Input("Δi", INLET_CONDITIONS[condition], terminals.INLET_CONDITION_DB[condition], "dB")
            )
        added_db = sum(each.value for each in inputs)
        if own.any():
            one.add_term(
                0, Term("generated", POOR_INSTALLATION, to_db(own * (to_power(added_db) - 1)), inputs)
            )
            one.warn(True, INSTALLATION_ASSUMED, Message("{added:.1f} dB in every band.", added=added_db))
        elif one.flow_m3h[0] and batch.network.running_share[i]:
            one.warn(
                True,
                UNUSED_FIELD,
                Message("The terminal has no noise of its own for the damper or approach to raise."),
            )
