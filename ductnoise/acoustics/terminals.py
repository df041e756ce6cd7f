"""Where a duct opens: the reflection at its end, and the noise of the diffuser or grille."""

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics._arrays import flags, moving, silent_where
from ductnoise.acoustics.bands import WAVELENGTHS_M, Floats, Range, band_index, floats, per_band, positive
from ductnoise.acoustics.levels import dba, to_db
from ductnoise.acoustics.sections import equivalent_diameter_m
from ductnoise.acoustics.tables import Keys, key_indexes, load_table

END_REFLECTION_DIAMETER_RANGE_M = Range(0.15, 1.83)
DAMPER_PRESSURE_RATIO_RANGE = Range(1.0, 6.0)
#: What a poor approach adds to every band. A sharp flexible bend: Krueger, after an ASHRAE research project.
#: The other two are the upper ends of ASHRAE's figures, recalled.
INLET_CONDITION_DB = {"flexible_bend": 5.0, "elbow_at_neck": 12.0, "flexible_offset": 15.0}
_PEAK_HZ_PER_M_S = 160.0


def end_reflection_db(*, area_m2: ArrayLike, free_space: ArrayLike = False) -> Floats:
    """Loss = 10 log[1 + (a c/(π f D))²] in dB, with D = √(4S/π) on a diffuser's neck or a grille's face.

    a is 0.7 flush with a wall or ceiling, and 1 in free space. Valid over `END_REFLECTION_DIAMETER_RANGE_M`,
    after a few diameters of straight duct. It never reduces the terminal's own noise.
    Source: ASHRAE Handbook, HVAC Applications (from 2011, after research project 1314).

    >>> end_reflection_db(area_m2=np.pi * 0.15**2).round(1).tolist()
    [12.4, 7.1, 3.1, 1.0, 0.3, 0.1, 0.0, 0.0]
    """
    size = np.pi * equivalent_diameter_m(area_m2=area_m2) / np.where(flags(free_space), 1.0, 0.7)
    return to_db(1 + (WAVELENGTHS_M / per_band(size)) ** 2)


def lw_from_coefficients_db(
    *, a: ArrayLike, b: ArrayLike, c_db: ArrayLike, velocity_m_s: ArrayLike, area_m2: ArrayLike
) -> Floats:
    """The formula of `terminal_lw_db` for any coefficients; `c_db` is a spectrum.

    >>> float(lw_from_coefficients_db(a=50, b=30, c_db=[-5] * 8, velocity_m_s=10, area_m2=0.1)[0])
    65.0
    """
    velocity, still = moving(velocity_m_s)
    overall = per_band(to_db(positive("area_m2", area_m2)) + floats(b)) + per_band(a) * np.log10(velocity)
    return silent_where(still, overall + floats(c_db))


def terminal_lw_db(*, terminal_type: Keys, velocity_m_s: ArrayLike, area_m2: ArrayLike) -> Floats:
    """Lw = 10 log A + a log V + b + c in dB re 1 pW, radiated into the room, with A and V at the neck.

    `terminal_type` is a key of the table "terminal_types". The source gives no range; it is for a terminal
    with an even approach flow and no damper in its neck. Source: the Japanese guide, equation 3.6.

    >>> terminal_lw_db(terminal_type="round_diffuser", velocity_m_s=3.537, area_m2=0.0314).round().tolist()
    [45.0, 42.0, 39.0, 35.0, 31.0, 24.0, 18.0, 10.0]
    """
    table = load_table("terminal_types")
    row = key_indexes("terminal_type", terminal_type, table.keys)
    a, b = table.column("a")[row], table.column("b")[row]
    return lw_from_coefficients_db(
        a=a, b=b, c_db=table.spectra[row], velocity_m_s=velocity_m_s, area_m2=area_m2
    )


def diffuser_shape_db(*, velocity_m_s: ArrayLike) -> Floats:
    """A diffuser's spectrum below its peak, which lies in the octave holding 160 U Hz; U is the approach velocity.

    It falls by 3 dB an octave below the peak and 5 dB above. It is not meant for slots.
    Source: CIBSE Guide B (2005), 5.A2.5 (as reproduced elsewhere).

    >>> diffuser_shape_db(velocity_m_s=3).tolist()
    [-9.0, -6.0, -3.0, 0.0, -5.0, -10.0, -15.0, -20.0]
    """
    above = np.arange(8) - per_band(band_index(_PEAK_HZ_PER_M_S * floats(velocity_m_s)))
    return np.where(above <= 0, 3 * above, -5 * above)


def lw_under_curve_db(shape_db: Floats, *, curve_lw_db: ArrayLike) -> Floats:
    """The shape raised until it touches a curve between 125 Hz and 4 kHz, as a catalogue's NC is found.

    >>> lw_under_curve_db(diffuser_shape_db(velocity_m_s=3), curve_lw_db=[67, 58, 51, 45, 42, 39, 38, 37]).tolist()
    [36.0, 39.0, 42.0, 45.0, 40.0, 35.0, 30.0, 25.0]
    """
    return floats(shape_db + per_band((floats(curve_lw_db) - shape_db)[..., 1:7].min(axis=-1)))


def lw_of_total_db(shape_db: Floats, *, lwa_db: ArrayLike) -> Floats:
    """The shape raised until it has an A-weighted sound power.

    >>> lw_of_total_db(diffuser_shape_db(velocity_m_s=3), lwa_db=35).round(1).tolist()
    [25.8, 28.8, 31.8, 34.8, 29.8, 24.8, 19.8, 14.8]
    """
    return floats(shape_db + per_band(floats(lwa_db) - dba(shape_db)))


def outlet_damper_db(*, position: str, pressure_ratio: float) -> float:
    """What a throttled damper at "neck", "plenum_inlet" or 1.5 m "upstream" adds to every band of its outlet.

    The ratio is the assembly's pressure drop over that with the damper open, within `DAMPER_PRESSURE_RATIO_RANGE`.

    >>> [outlet_damper_db(position=at, pressure_ratio=3.5) for at in ("neck", "plenum_inlet", "upstream")]
    [16.5, 5.5, 2.5]
    """
    table = load_table("neck_damper_correction")
    return float(np.interp(pressure_ratio, table.column("pressure_ratio"), table.column(position)))
