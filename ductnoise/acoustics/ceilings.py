"""Sound in the void above a suspended ceiling.

Source of the ceiling/space effect: AHRI Standard 885, and ASHRAE Handbook, HVAC Applications, "Noise and Vibration
Control".
"""

import numpy as np
from numpy.typing import ArrayLike

from ductnoise.acoustics.bands import Floats, floats, frozen, positive
from ductnoise.acoustics.levels import to_db
from ductnoise.acoustics.tables import Keys, load_table

#: What AHRI 885-2008 takes off a terminal unit's rated power, and off no other source. It gives 125 Hz to
#: 4 kHz; the outer bands get no credit.
TERMINAL_UNIT_ADJUSTMENT_DB = frozen([0, 2, 1, 0, 0, 0, 0, 0])
_RIGHT_ABOVE_M = 1.5
_MIRROR_IMAGES = np.arange(-400, 401)[:, np.newaxis]


def ceiling_space_effect_db(ceiling: Keys) -> Floats:
    """Sound power in the void less sound pressure in the room below, for keys of `ceiling_space_effect`.

    No room effect follows. It assumes an ordinary office under a wide, clear void; 8 kHz repeats 4 kHz.

    >>> ceiling_space_effect_db("mineral_fibre_16_heavy").tolist()
    [13.0, 16.0, 18.0, 20.0, 26.0, 31.0, 36.0, 36.0]
    """
    table = load_table("ceiling_space_effect")
    return floats(table.filled_spectra[table.index(ceiling)])


def along_void_db(*, distance_m: float, height_m: float, absorption: ArrayLike) -> Floats:
    """How much less a room gets of a source in the void that is d from it horizontally, than if it were above.

    ΔL = 10 lg[G(1.5)/G(1.5 + d)], with G(r) = Σ (1 − α)^|n|/(r² + n²h²) over the images between two mirrors h
    apart. Our own estimate: it is checked against no measurement, and ignores beams and ducts in the way.

    >>> [float(along_void_db(distance_m=d, height_m=0.9, absorption=0.2)[0].round(1)) for d in (1, 3, 10)]
    [3.1, 6.9, 13.9]
    """
    strengths = np.clip(1 - np.broadcast_to(absorption, 8), 0, 1) ** np.abs(_MIRROR_IMAGES)
    near, far = (
        (strengths / (r**2 + (_MIRROR_IMAGES * height_m) ** 2)).sum(axis=0)
        for r in (_RIGHT_ABOVE_M, _RIGHT_ABOVE_M + distance_m)
    )
    return to_db(near / far)


def over_partition_loss_db(
    *,
    source_ceiling_db: ArrayLike,
    receiving_ceiling_db: ArrayLike,
    length_m: float,
    height_m: float,
    hard_sides: bool,
) -> Floats:
    """The transmission loss by way of the void over a partition that stops at the ceiling, for the source room's
    ceiling area.

    R = R1 + R2 − 10 lg(ε² L2/(4h)), with the two ceilings' losses R1 and R2, the receiving room's length L2 from the
    partition and the void's height h. ε is 2 if the void's sides are hard and 1 if they absorb.
    Valid for a lightly damped void. Source: Vigran, Building Acoustics, eq. 9.20 (as reproduced elsewhere).

    >>> sizes = {"length_m": 4, "height_m": 0.6, "hard_sides": True}
    >>> float(over_partition_loss_db(source_ceiling_db=15, receiving_ceiling_db=15, **sizes).round(1))
    21.8
    """
    sides = 2 if hard_sides else 1
    ratio = positive("length_m", length_m) / (4 * positive("height_m", height_m))
    return floats(floats(source_ceiling_db) + floats(receiving_ceiling_db) - to_db(sides**2 * ratio))
