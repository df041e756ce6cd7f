"""Silencers, linings and chambers that will not give the loss claimed for them."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ductnoise.acoustics import chambers, ducts, silencers
from ductnoise.acoustics.bands import BANDS_HZ, Floats
from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.read.elements.bends import Elbow
from ductnoise.engine.read.elements.silencer import Silencer
from ductnoise.engine.resolve.network import Network
from ductnoise.engine.workings import Check, Notice, band_list
from ductnoise.i18n import N_, Message, Quantity

LINED_ELBOWS_CLOSE = Check(
    "lined_elbows_close",
    N_("Two lined elbows are too close together"),
    N_(
        "Both losses are counted in full, which needs two duct diagonals of straight duct between them. Move "
        "them apart, or enter the loss measured for the pair."
    ),
)
SILENCER_NEAR_FITTING = Check(
    "silencer_near_fitting",
    N_("A silencer stands beside a fitting"),
    N_(
        "Uneven flow raises its pressure drop and self-noise above the tested values. Leave three diameters "
        "of straight duct, or set its system effect."
    ),
)
FLANKING_LIMIT = Check(
    "silencer_over_50_db",
    N_("More than 50 dB is claimed from one silencer, or from silencers joined together"),
    N_(
        "It is counted in full, but the casing carries sound past the lining. Enter at most 50 dB, or part "
        "the units with duct and a flexible joint."
    ),
)
LINING_LIMIT = Check(
    "lining_over_40_db",
    N_("More than 40 dB is claimed from one straight stretch of lined duct"),
    N_(
        "The cap starts again at a change of section and spares a given attenuation, but the sheet metal that "
        "carries sound past the lining goes on. Enter a lower attenuation if this band matters."
    ),
)
SMALL_CHAMBER = Check(
    "chamber_small",
    N_("A chamber is small against the wavelength"),
    N_(
        "The formula overstates the loss in these bands. Make the chamber larger, or enter a measured or "
        "lower attenuation."
    ),
)
LINED_ELBOW_DIAGONALS = 2.0
# Below this, what a small chamber is credited with is not worth a finding.
NOTABLE_CHAMBER_LOSS_DB = 3.0

_FITTINGS = ("fan", "chamber", "elbow", "branch", "damper", "transition")


def attenuator_notices(survey: Survey) -> Iterator[Notice]:
    yield from _close_lined_elbows(survey)
    yield from _silencers_near_fittings(survey)
    yield from _flanked_silencers(survey)
    yield from _flanked_linings(survey)
    yield from _small_chambers(survey)


def _neighbour(survey: Survey, i: int, *, upstream: bool) -> tuple[int, float]:
    """The next element that is not straight duct (-1 if none), and the length of duct on the way."""
    network, length_m = survey.network, 0.0
    while True:
        i = network.parents[i] if upstream else next(iter(network.children[i]), -1)
        if i < 0:
            return i, length_m
        element: Any = network.elements[i]
        if survey.kinds[i] in ("duct", "flex"):
            length_m += element.length_m
        elif survey.kinds[i] == "silencer" and element.data is None:
            length_m += element.length_m or 0
        elif survey.kinds[i] != "transition" or element.abrupt:
            return i, length_m


def _installed_silencers(survey: Survey) -> Iterator[tuple[int, Silencer]]:
    for i in survey.indexes("silencer"):
        if isinstance(part := survey.network.elements[i], Silencer) and part.data is not None:
            yield i, part


def _close_lined_elbows(survey: Survey) -> Iterator[Notice]:
    network = survey.network
    lined = {i for i, part in _installed_silencers(survey) if part.form == "elbow"}
    lined |= {
        i for i in survey.indexes("elbow") if isinstance(part := network.elements[i], Elbow) and part.lined
    }
    for i in sorted(lined):
        before, length_m = _neighbour(survey, i, upstream=True)
        if before not in lined:
            continue
        diagonal_m = np.fmax(math.hypot(network.width_m[i], network.height_m[i]), network.diameter_m[i])
        needed_m, name = LINED_ELBOW_DIAGONALS * float(diagonal_m), network.elements[before].title
        if round(length_m, 2) < round(needed_m, 2):
            message = Message(
                "{length} of straight duct after {name}; {needed} is needed.",
                length=Quantity(length_m, "m", figures=3),
                name=name,
                needed=Quantity(needed_m, "m", figures=3),
            )
            yield Notice(LINED_ELBOWS_CLOSE, network.elements[i].id, message)
        elif length_m == 0:
            yield Notice(LINED_ELBOWS_CLOSE, network.elements[i].id, _touching(name))


def _touching(name: str) -> Message:
    return Message("There is no straight duct between it and {name}.", name=name)


def _silencers_near_fittings(survey: Survey) -> Iterator[Notice]:
    network = survey.network
    for i, part in _installed_silencers(survey):
        if part.form != "straight" or part.system_effect_factor is not None:
            continue
        needed_m = silencers.SYSTEM_EFFECT_DIAMETERS * math.sqrt(4 * network.area_m2[i] / math.pi)
        for upstream in (True, False):
            condition = part.inlet_condition if upstream == network.forward[i] else part.outlet_condition
            other, length_m = _neighbour(survey, i, upstream=upstream)
            allowed_for = condition not in (None, "inlet_straight", "outlet_straight")
            if other < 0 or survey.kinds[other] not in _FITTINGS or allowed_for:
                continue
            name = network.elements[other].title
            if length_m == 0:
                yield Notice(SILENCER_NEAR_FITTING, part.id, _touching(name))
            elif round(length_m, 2) < round(needed_m, 2):
                message = Message(
                    "{length} from {name}; three diameters are {needed}.",
                    length=Quantity(length_m, "m", figures=3),
                    name=name,
                    needed=Quantity(needed_m, "m", figures=3),
                )
                yield Notice(SILENCER_NEAR_FITTING, part.id, message)


def _flanked_silencers(survey: Survey) -> Iterator[Notice]:
    network = survey.network
    installed = dict(_installed_silencers(survey))
    # The loss of a row of units up to each, and the first of the row.
    joined: dict[int, tuple[Floats, int]] = {}
    for i in (i for i in network.order if i in installed):
        before, length_m = _neighbour(survey, i, upstream=True)
        earlier_db, first = joined[before] if before in joined and length_m == 0 else (np.zeros(8), i)
        loss_db = earlier_db + survey.effects.loss_db[i]
        joined[i] = loss_db, first
        if earlier_db.max() <= silencers.MAX_SILENCER_LOSS_DB < round(loss_db.max(), 1):
            yield _too_much(FLANKING_LIMIT, network, first, i, loss_db)


def _flanked_linings(survey: Survey) -> Iterator[Notice]:
    network, batch = survey.network, survey.batch("duct")
    lined_index = batch.index[np.array(batch.values("is_lined"), dtype=bool)]
    lined, straight = set(lined_index.tolist()), set(survey.indexes("duct", "transition"))
    stretches: dict[int, list[int]] = {}  # the lined ducts of each straight stretch, by its first element
    first: dict[int, int] = {}
    for i in filter(straight.__contains__, network.order) if lined else ():
        first[i] = first.get(network.parents[i], i)
        if i in lined:
            stretches.setdefault(first[i], []).append(i)
    most_db = survey.effects.loss_db.max(axis=1).tolist()
    for _, rows in sorted(stretches.items()):
        if sum(most_db[i] for i in rows) <= ducts.MAX_LINED_LOSS_DB:  # the usual case, and quick to tell
            continue
        loss_db = survey.effects.loss_db[rows].sum(axis=0)
        if round(loss_db.max(), 1) > ducts.MAX_LINED_LOSS_DB:
            yield _too_much(LINING_LIMIT, network, rows[0], rows[-1], loss_db)


def _too_much(check: Check, network: Network, first: int, last: int, loss_db: Floats) -> Notice:
    message = Message(
        N_("{loss:.1f} dB at {band} Hz.")
        if first == last
        else N_("{loss:.1f} dB at {band} Hz, counted from {first}."),
        loss=float(loss_db.max()),
        band=BANDS_HZ[loss_db.argmax()],
        first=network.elements[first].title,
    )
    return Notice(check, network.elements[last].id, message)


def _small_chambers(survey: Survey) -> Iterator[Notice]:
    boxes = survey.batch("chamber")
    boxes = boxes.where(~boxes.has("attenuation_db"))
    inside_m, loss_db = boxes.column("inside_mm").reshape(-1, 3) / 1000, survey.effects.loss_db[boxes.index]
    doubtful = chambers.overstated_bands(inside_m=inside_m) & (loss_db >= NOTABLE_CHAMBER_LOSS_DB)
    for j in np.flatnonzero(doubtful.any(axis=1)).tolist():
        message = Message(
            "Up to {loss:.1f} dB is counted at {bands} Hz, where the wavelength exceeds its {side}.",
            loss=float(loss_db[j, doubtful[j]].max()),
            bands=band_list(doubtful[j]),
            side=Quantity(float(inside_m[j].max()), "m"),
        )
        yield Notice(SMALL_CHAMBER, boxes.parts[j].id, message)
