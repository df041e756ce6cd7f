"""What the data of one part lack: each function looks at a part and tells what is missing or assumed."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from ductnoise.engine.checks._data import loss_is_estimated
from ductnoise.engine.checks._survey import Survey
from ductnoise.engine.read.elements.bends import Elbow
from ductnoise.engine.read.elements.branch import Branch
from ductnoise.engine.read.elements.damper import Damper
from ductnoise.engine.read.elements.ends import Terminal
from ductnoise.engine.read.elements.fan import Fan
from ductnoise.engine.read.elements.silencer import Louvre, Silencer
from ductnoise.engine.read.elements.vav import Vav
from ductnoise.engine.read.fields import OUTSIDE, Part
from ductnoise.engine.read.machines import Machine
from ductnoise.engine.read.room import Room
from ductnoise.engine.read.source import Source
from ductnoise.i18n import N_

Status = Literal["missing", "assumed", "not_modelled", "given", "not_applicable"]


class Gap(NamedTuple):
    status: Literal["missing", "assumed"]
    text: str


def no_gaps(survey: Survey, part: Part) -> Iterator[Gap]:
    """For data without which a part is refused, so that its faults say everything."""
    return iter(())


def fan_gaps(survey: Survey, part: Part) -> Iterator[Gap]:
    network = survey.network
    if isinstance(part, Machine):
        duty = survey.effects.running.duties[part.id]
        if part.room is not None and not duty.has("casing_lw_db"):
            yield Gap("missing", N_("Its casing's sound power is not given."))
    elif isinstance(part, Fan) and part.spectrum_field(bool(network.forward[network.index[part.id]])) is None:
        yield Gap("assumed", N_("The sound power is estimated from the fan's type and duty."))
        if part.percent_of_peak_efficiency is None:
            yield Gap("assumed", N_("The efficiency is taken as 85 to 89 % of its peak."))
    if part.kind_key == "system":
        yield Gap("missing", N_("The system has no fan."))


def finish_gaps(survey: Survey, part: Part) -> Iterator[Gap]:
    if not isinstance(part, Room):
        return
    if part.absorption_preset is not None:
        yield Gap("assumed", N_("The absorption is a typical value, not worked out from the finishes."))
    elif isinstance(part.absorption, float | int):
        yield Gap("assumed", N_("One absorption coefficient stands for every band."))


def partition_gaps(survey: Survey, part: Part) -> Iterator[Gap]:
    panels = getattr(part, "panels", ())
    if any(panel.estimate is not None for panel in panels):
        yield Gap("assumed", N_("The transmission loss is estimated from the mass."))
    if any(panel.construction is not None for panel in panels):
        yield Gap("assumed", N_("The transmission loss is a laboratory value for a typical construction."))


def layout_gaps(survey: Survey, part: Part) -> Iterator[Gap]:
    i = survey.network.index[part.id]
    if part.kind_key in ("duct", "flex", "elbow", "branch") and np.isnan(survey.network.area_m2[i]):
        yield Gap("missing", N_("It has no size."))
    if part.kind_key in ("duct", "flex") and getattr(part, "length_m", None) == 0:
        yield Gap("missing", N_("The length is 0."))
    if isinstance(part, Branch | Elbow) and not part.flow_noise and part.generated_lw_db is None:
        yield Gap("assumed", N_("Its flow noise is left out."))
    if part.kind_key == "offtake" and getattr(part, "flow_m3h", None) == 0:
        yield Gap("missing", N_("The airflow is 0."))


def silencer_gaps(survey: Survey, part: Part) -> Iterator[Gap]:
    if not isinstance(part, Silencer | Louvre):
        return
    data = part.data
    if data is None:
        yield Gap("missing", N_("No silencer is chosen for the slot."))
    elif loss_is_estimated(data):
        yield Gap("assumed", N_("It is a generic silencer, not a product."))
    if data is not None and not data.is_generic:
        if data.generated_lw_db is None and not data.tested("generated_lw_db"):
            yield Gap("missing", N_("Its self-noise is not given."))
        if data.pressure_drop_pa is None and not data.tested("pressure_drop_pa"):
            yield Gap("missing", N_("Its pressure drop is not given."))
    network = survey.network
    system = network.systems[network.system_of[network.index[part.id]]]
    if isinstance(part, Silencer) and part.is_slot and system.max_silencer_drop_pa is None:
        yield Gap("missing", N_("Its system has no pressure budget for silencers."))


def damper_gaps(survey: Survey, part: Part) -> Iterator[Gap]:
    if not isinstance(part, Damper) or part.generated_lw_db is not None:
        return
    if not part.flow_noise:
        yield Gap("assumed", N_("It is taken to be silent."))
    elif part.damper_type and not part.given("angle_deg", "pressure_drop_pa", "loss_coefficient"):
        yield Gap("assumed", N_("Its setting is a typical one for its type."))
    elif part.angle_deg is not None:
        yield Gap("assumed", N_("The loss coefficient is read from a table by blade angle."))


def vav_gaps(survey: Survey, part: Part) -> Iterator[Gap]:
    if not isinstance(part, Vav):
        return
    if not part.ratings and part.generated_lw_db is None:
        yield Gap("missing", N_("The unit has no sound power."))
    elif part.has_casing_sound and part.casing_room is None:
        yield Gap("missing", N_("It stands in no room."))
    elif part.casing_room is not None and not part.has_casing_sound:
        yield Gap("missing", N_("Its casing's sound power is not given."))


def terminal_gaps(survey: Survey, part: Part) -> Iterator[Gap]:
    if not isinstance(part, Terminal):
        return
    if part.generated_lw_db is None:
        if not part.flow_noise:
            yield Gap("assumed", N_("It is taken to be silent."))
        elif part.rating is not None:
            yield Gap("assumed", N_("Its spectrum is a typical one, fitted to the catalogue's one number."))
        elif part.terminal_type is None and part.coefficients is None:
            yield Gap("missing", N_("The terminal has neither a type nor a sound power."))
        else:
            yield Gap("assumed", N_("Its noise is estimated from its type."))
    if np.isnan(survey.network.area_m2[survey.network.index[part.id]]):
        yield Gap("missing", N_("It has no size."))
    if part.flow_m3h == 0:
        yield Gap("missing", N_("The airflow is 0."))
    judged = np.isfinite(survey.room_nc[survey.solution.spaces.index.get(part.room, -1)])
    if part.room != OUTSIDE and judged and not part.given("distance_m", "position_m", "room_effect_db"):
        yield Gap("missing", N_("It has no position or distance."))


def criterion_gaps(survey: Survey, part: Any) -> Iterator[Gap]:
    is_assessed = getattr(part, "assessment", None) is not None
    if not (part.criterion or part.limits or is_assessed):
        yield Gap("missing", N_("It has no criterion."))
    elif part.criterion is None and not is_assessed and len(part.limits) > len(part.criteria):
        yield Gap("assumed", N_("The criterion is the strict end of a preset: confirm it."))


def name_gaps(survey: Survey, part: Part) -> Iterator[Gap]:
    if not part.name:
        yield Gap("missing", N_("It has no name."))


def source_gaps(survey: Survey, part: Part) -> Iterator[Gap]:
    if isinstance(part, Source) and part.given("lw_dba", "lp_dba"):
        yield Gap("assumed", N_("Its spectrum is a typical one, fitted to the catalogue's one number."))
