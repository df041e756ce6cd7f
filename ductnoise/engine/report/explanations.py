"""The explanations of what was measured as records, and the design that adopts one."""

from copy import deepcopy
from typing import Any

import numpy as np
from typing_extensions import TypedDict

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.acoustics.levels import to_db
from ductnoise.engine.build.uncertain_inputs import UncertainInput
from ductnoise.engine.plain import tenths
from ductnoise.engine.read.elements.silencer import Silencer
from ductnoise.engine.read.paths import Ceiling
from ductnoise.engine.read.room import Room
from ductnoise.engine.read.walk import raw_parts
from ductnoise.engine.report.wording import Spectrum, Text, phrase
from ductnoise.engine.solve.explanations import MOST_DEVIATIONS, Explanation, Fit, key_of
from ductnoise.engine.solve.site_trial import SiteTrial, best_trial
from ductnoise.engine.solve.solution import Solution
from ductnoise.engine.workings import band_list
from ductnoise.i18n import Message

#: What describes a silencer, whatever its figures are.
_KEPT_OF_A_SILENCER = (
    *("id", "kind", "name", "note", "after", "width_mm", "height_mm", "diameter_mm"),
    *("form", "passes", "flow_noise", "one_per_terminal"),
)
_KEPT_OF_ITS_PRODUCT = ("model", "length_m", "face_mm", "face_diameter_mm", "cost")


class ExplanationRecord(TypedDict):
    key: str
    """What names it when it is adopted."""
    at: str
    name: str
    row: Text
    """The kind of noise or loss."""
    sentence: Text
    change_db: Spectrum
    """To the noise or to the loss."""
    deviation_db: Spectrum
    explained: float
    """The share of the squared residuals, in all measured rooms together, that it removes."""
    advice: Text
    adoptable: bool
    if_switched_off: Text | None
    """What the `trial` shows if this one is right."""


class Explanations(TypedDict):
    explanations: list[ExplanationRecord]
    """The best first."""
    summary: Text
    trial: Text | None
    """What to switch off on site to tell them apart."""


def explanation_records(fit: Fit) -> Explanations:
    found = fit.explanations()
    best = [each for each in found if each.failure is None]
    trial = best_trial(fit, best)
    return {
        "explanations": [
            _record(each, None if each.failure else _outcome(trial, k)) for k, each in enumerate(found)
        ],
        "summary": _summary(fit, found),
        "trial": _instruction(trial) if len(best) > 1 else None,
    }


def _summary(fit: Fit, found: list[Explanation]) -> Message:
    if not np.isfinite(fit.residual_db).any():
        return Message("There is no prediction to compare the measurements with.")
    if not fit.needs_explaining:
        return Message("The measurements agree with the prediction as closely as they can be repeated.")
    if not found or max(each.explained for each in found) < 0.5:
        return Message(
            "No one noise or loss, within its own uncertainty, explains half of the difference. Look for several "
            "causes, or for a source or a path that the design lacks."
        )
    return Message(
        "Each of these moves one noise or loss by at most {most} of its standard deviations, to fit all the "
        "measurements together. A smaller move ranks higher. They are suspects, not findings.",
        most=MOST_DEVIATIONS,
    )


def _instruction(trial: SiteTrial | None) -> Message:
    if trial is None:
        return Message(
            "Switching plant off would not tell these apart. Check each part, or measure more rooms."
        )
    return Message(
        "To tell them apart, switch off {plant} and measure {place} again at {band} Hz.",
        plant=trial.off.title,
        place=trial.place.receiver.title,
        band=BANDS_HZ[trial.band],
    )


def _outcome(trial: SiteTrial | None, k: int) -> Message | None:
    if trial is None:
        return None
    if (fall_db := float(trial.falls_db[k])) < 1:
        return Message("It hardly changes.")
    if trial.is_floor[k]:
        return Message("It falls by {fall:.0f} dB or more, or to the background.", fall=fall_db)
    return Message("It falls by about {fall:.0f} dB.", fall=fall_db)


def _key(each: UncertainInput) -> str:
    at, role, leg, _ = key_of(each)
    return f"{role}:{leg or at}"


def _change_db(explanation: Explanation) -> list[float]:
    return list(tenths(explanation.louder_db if explanation.input.is_noise else -explanation.louder_db))


def _record(explanation: Explanation, outcome: Message | None) -> ExplanationRecord:
    each = explanation.input
    return {
        "key": _key(each),
        "at": each.part.id,
        "name": f"{each.part.title} → {each.leg.title}" if each.leg else each.part.title,
        "row": phrase(each.kind.label),
        "sentence": _sentence(explanation),
        "change_db": list(_change_db(explanation)),
        "deviation_db": tenths(each.deviation_db),
        "explained": round(max(explanation.explained, 0), 2),
        "advice": _advice(each),
        "adoptable": each.role != "effect",
        "if_switched_off": outcome,
    }


def _sentence(explanation: Explanation) -> Message:
    louder_db, is_noise = explanation.louder_db, explanation.input.is_noise
    band = int(np.abs(louder_db).argmax())
    figures = {"change": abs(float(louder_db[band])), "band": BANDS_HZ[band]}
    if is_noise and louder_db[band] > 0:
        text = Message("It is {change:.0f} dB louder than predicted at {band} Hz.", **figures)
    elif is_noise:
        text = Message("It is {change:.0f} dB quieter than predicted at {band} Hz.", **figures)
    elif louder_db[band] > 0:
        text = Message("It takes off {change:.0f} dB less than predicted at {band} Hz.", **figures)
    else:
        text = Message("It takes off {change:.0f} dB more than predicted at {band} Hz.", **figures)
    if (others := (louder_db != 0) & (np.arange(8) != band)).any():
        text = Message("{sentence} It differs at {bands} Hz too.", sentence=text, bands=band_list(others))
    if explanation.at_limit.any():
        text = Message("{sentence} A larger change would fit better, but is unlikely.", sentence=text)
    if failure := explanation.failure:
        text = Message(
            "{sentence} That would account for most of the difference in {place}, which fails.",
            sentence=text,
            place=failure.receiver.title,
        )
    return text


def _advice(each: UncertainInput) -> Message:
    if each.is_noise:
        return Message("Check its duty, its setting and how the air reaches it.")
    if each.role == "split":
        return Message("Check the sizes and the airflows of the legs.")
    if isinstance(each.part, Room):
        return Message(
            "Measure the reverberation time and the distance to the outlets, and enter them in the design."
        )
    if each.role == "effect" and not isinstance(each.part, Ceiling):
        return Message(
            "Check the distances, the screening and the reflections, and enter them in the design."
        )
    return Message("Check that it is built as designed, and that no sound leaks round it.")


def adopted(raw: dict[str, Any], drawn: Solution, fit: Fit, key: str) -> dict[str, Any] | None:
    """A copy of the design file in which one explanation is true; None if there is no such one to adopt."""
    found = next((each for each in fit.explanations() if _key(each.input) == key), None)
    if found is None or found.input.role == "effect":
        return None
    design, each = deepcopy(raw), found.input
    if isinstance(each.part, Silencer) and each.role != "wall":
        part = next(
            part for _, part in raw_parts(design) if isinstance(part, dict) and part.get("id") == each.part.id
        )
        installed = _as_installed(part, each.part, drawn, found)
        part.clear()
        part.update(installed)
        others = [
            other
            for other in design.pop("adjustments", [])
            if other["at"] != each.part.id or other["row"] not in ("noise", "loss")
        ]
        return design | ({"adjustments": others} if others else {})
    adjustment = {"at": (each.leg or each.part).id, "row": each.role, "change_db": _change_db(found)}
    return design | {"adjustments": [*design.get("adjustments", []), adjustment]}


def _as_installed(
    raw: dict[str, Any], silencer: Silencer, drawn: Solution, found: Explanation
) -> dict[str, Any]:
    """The change goes into the silencer's own figures, so that it leaves with it when selection picks another."""
    effects, i, data = drawn.effects, drawn.network.index[silencer.id], silencer.data or silencer
    product = data.model_dump(include=set(_KEPT_OF_ITS_PRODUCT), exclude_none=True)
    part = product | {key: raw[key] for key in (*_KEPT_OF_A_SILENCER, "length_m") if key in raw}
    change_db, is_noise = np.array(_change_db(found)), found.input.is_noise
    part["attenuation_db"] = (
        np.clip(effects.loss_db[i] + change_db * (not is_noise), 0, 150).round(2).tolist()
    )
    if effects.noise[i].any():
        part["generated_lw_db"] = (
            np.clip(to_db(effects.noise[i]) + change_db * is_noise, -100, 200).round(2).tolist()
        )
    if np.isfinite(effects.drop_pa[i]):
        part["pressure_drop_pa"] = round(float(effects.drop_pa[i]), 1)
    return part
