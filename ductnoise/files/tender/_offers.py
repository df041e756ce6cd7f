"""A contractor's table of silencers, read and judged."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from ductnoise.engine.report.wording import worded
from ductnoise.engine.selection.tender import OfferedSilencer, judge_offers
from ductnoise.files.errors import UnreadableFile
from ductnoise.files.spectra import Item, Reading, read_spectra
from ductnoise.i18n import Message

Json = dict[str, Any]

_FIELDS = {"insertion_loss": ("attenuation_db", 0.0), "self_noise": ("generated_lw_db", -100.0)}
_MOST_REMARKS = 12


def judge_table(
    design: Json,
    schedule: Any,
    content: bytes | str,
    request: Mapping[str, Any] | None = None,
    *,
    language: str = "en",
    units: str = "si",
) -> Json:
    """Worded `JudgedOffers` for a file or pasted text, whose notes also say how it was read."""
    reading = read_offers(content, {}, units, schedule)
    if questions := [each.text for each in reading.open_questions if isinstance(each.text, Message)]:
        raise UnreadableFile(*questions)
    return judge_reading(design, schedule, reading, request, language)


def read_offers(content: bytes | str, answers: Mapping[str, str], units: str, schedule: Any) -> Reading:
    read = partial(read_spectra, content, "silencers", name="–", units=units)
    reading = read(answers=answers)
    named = {} if "name" in answers.values() else _named_as_scheduled(reading, schedule)
    return read(answers={**named, **answers}) if named else reading


def judge_reading(
    design: Json, schedule: Any, reading: Reading, request: Mapping[str, Any] | None, language: str
) -> Json:
    units = reading.units
    by_name: dict[str, list[Item]] = {}
    for item in reading.items:
        if item.role in _FIELDS:
            by_name.setdefault(item.product or item.name, []).append(item)
    remarks = [*reading.warnings, *reading.skipped, *reading.assumptions]
    if not by_name:
        message = Message(
            "No silencer was found. Give each row a tag or a type, and its insertion loss by band."
        )
        raise UnreadableFile(message, *(remark.message for remark in remarks[:3]))
    offers = [_offer(name, items) for name, items in by_name.items()]
    found: Json = worded(judge_offers(design, schedule, offers, request), language, units)
    texts = [remark.message for remark in remarks if remark.code != "face_velocity"]
    for text in list(dict.fromkeys(worded(texts, language, units)))[:_MOST_REMARKS]:
        found["notes"].append({"code": "reading", "at": [], "cases": [], "message": text})
    return found


def _named_as_scheduled(reading: Reading, schedule: Any) -> dict[str, str]:
    """The reader names a row by its model sooner than by its type, but here the schedule's own names decide."""
    known = {each["name"].casefold() for each in schedule["types"]}
    known |= {place["tag"].casefold() for each in schedule["types"] for place in each["places"]}
    answers: dict[str, str] = {}
    for table in reading.tables:
        names = [each for each in table.columns if each.use.value == "name"]
        holding = [each for each in table.columns if each.example.strip().casefold() in known]
        if holding and not any(each.use.value == "name" for each in holding):
            has_model = any(each.use.value == "model" for each in table.columns)
            answers |= {each.use.key: "ignore" if has_model else "model" for each in names}
            answers[holding[0].use.key] = "name"
    return answers


def _offer(name: str, items: Sequence[Item]) -> OfferedSilencer:
    facts: Json = {key: value for item in items for key, value in item.properties.items()}
    data: Json = {"model": facts.get("model"), "length_m": facts.get("length_mm", 0) / 1000 or None}
    if "width_mm" in facts and "height_mm" in facts:
        data["face_mm"] = [facts["width_mm"], facts["height_mm"]]
    else:
        data["face_diameter_mm"] = facts.get("diameter_mm")
    one_duty = len({item.role for item in items}) == len(items)
    if one_duty and ("flow_m3h" in facts or not facts.get("velocity_m_s")):
        data |= {"rated_flow_m3h": facts.get("flow_m3h"), "pressure_drop_pa": facts.get("pressure_drop_pa")}
        data |= dict(map(_spectrum, items))
    else:
        data["tests"] = [test for item in items for test in _tests(item)]
    missing = {
        role: [any(item.values[b] is None for item in some) or not some for b in range(8)]
        for role in _FIELDS
        for some in [[item for item in items if item.role == role]]
    }
    if all(missing["insertion_loss"]):
        data["attenuation_db"] = [0.0] * 8
    stated = {key: value for key, value in data.items() if value is not None}
    return OfferedSilencer(name, stated, missing["insertion_loss"], missing["self_noise"])


def _spectrum(item: Item) -> tuple[str, list[float]]:
    field, nothing = _FIELDS[item.role]
    return field, [nothing if value is None else value for value in item.values]


def _tests(item: Item) -> list[Json]:
    """The reader gives reverse flow a negative velocity."""
    velocity = float(item.properties.get("velocity_m_s", 0))
    drops_pa = item.drops_pa
    if not drops_pa and "pressure_drop_pa" in item.properties:
        drops_pa = {item.drop_velocity_m_s or velocity: float(item.properties["pressure_drop_pa"])}
    test = {"velocity_m_s": abs(velocity), "direction": "reverse" if velocity < 0 else "forward"}
    return [
        test | dict([_spectrum(item)]),
        *(test | {"velocity_m_s": abs(at), "pressure_drop_pa": drop_pa} for at, drop_pa in drops_pa.items()),
    ]
