"""Cases that override a slot. One silencer stands there in every case, so only its duty may differ."""

from collections.abc import Collection, Iterator

from ductnoise.engine.read.cases import Case
from ductnoise.engine.read.design import Design
from ductnoise.engine.read.elements.silencer import Silencer
from ductnoise.engine.read.elements.silencer_data import SilencerData
from ductnoise.engine.read.faults import DesignError, Fault
from ductnoise.i18n import Message

# The slot's length serves only its break-out, and its rated airflow is part of the duty.
_THE_SILENCER_ITSELF = {"options", "chosen", "locked", "space_mm", *SilencerData.model_fields} - {
    "length_m",
    "rated_flow_m3h",
}


def overridden(design: Design) -> Iterator[tuple[Case, str, str]]:
    """Each case that sets a field of the silencer itself, with the part's id and the first such field."""
    for case in design.cases:
        for name, fields in case.set.items():
            if changed := fields.keys() & _THE_SILENCER_ITSELF:
                yield case, name, min(changed)


def kept_as_overridden(design: Design, open_slots: Collection[str]) -> list[Silencer]:
    """The locked slots in which a case puts another silencer. For an open one, `DesignError`."""
    silencers = {part.id: part for part in design.parts() if isinstance(part, Silencer)}
    kept, faults = {}, []
    for case, name, field in overridden(design):
        if name in silencers and name in open_slots:
            message = Message(
                "The case “{case}” overrides this, but one silencer is chosen for every case. "
                "Remove the override, or lock the slot to keep it as it is.",
                case=case.title,
            )
            faults.append(Fault("overridden_slot", name, field, message))
        elif name in silencers and silencers[name].is_slot:
            kept[name] = silencers[name]
    if faults:
        raise DesignError(faults)
    return list(kept.values())
