"""Reads a revision that ductnoise 0.1.0 issued: the engine's answers, stored already worded in each language.

Its figures are given as they were stored, and the keys that answers have gained since are worked out from them.
Whatever the reader's units, its sentences stay in SI.
"""

from collections.abc import Callable, Iterator
from typing import Any

from ductnoise.i18n import Message
from projects.parts import parts_of

Json = dict[str, Any]

# How the note of a generic splitter begins, as it was stored in each language.
_ESTIMATED = ("Estimated for a generic splitter", "一般的なスプリッタ形としての推定値")
_NEW_IN_RECEIVER: Json = {
    "case": None,
    "is_helper": False,
    "criteria": [],
    "unbalanced": False,
    "assessment": None,
}
_NEW_IN_FINDING: Json = {"field": None, "cases": []}


class WordedReport:
    """Answers as the engine's `Frozen` does. `load(kind, receiver, language)` gives a snapshot's content."""

    def __init__(self, load: Callable[..., Any], documents: Callable[[str], Iterator[Json]]) -> None:
        self._load, self._documents = load, documents

    def to_dict(self, language: str, units: str) -> Json:
        return self._with_unknown_drops(self._answer("result", language))

    def analysis(self, receiver: str | None, language: str, units: str) -> Json:
        analysis = self._with_unknown_drops(self._answer("analysis", language))
        is_known = receiver is not None and receiver in analysis["receivers"]
        return analysis | {"detail": self.detail(str(receiver), language, units) if is_known else None}

    def verdict(self, language: str, units: str) -> Json:
        analysis = self._answer("analysis", language)
        return {key: analysis[key] for key in ("receivers", "findings")}

    def detail(self, receiver: str, language: str, units: str, *, case: str | None = None) -> Json:
        if case is not None or (detail := self._load("detail", receiver, language)) is None:
            raise KeyError(receiver)
        return _with_routes(detail, language)

    def details(self, language: str, units: str, *, all_cases: bool = False) -> Iterator[Json]:
        return (_with_routes(detail, language) for detail in self._documents(language))

    def has_all_sheets(self) -> bool:
        return True

    def treatment(self, language: str, units: str) -> None:
        return None

    def extra(self, name: str, language: str, units: str) -> None:
        return None

    def level_map(self, room: str) -> Json | None:
        level_map: Json | None = self._load("level_map", room)
        return level_map

    def particulars(self, language: str, units: str) -> Json:
        particulars: Json = self._load("submittal", language=language)
        for line in particulars["schedule"]:
            line["estimated"] = any(note.startswith(_ESTIMATED) for note in line["notes"])
            line |= {"cases": {}, "governing_case": None}
        return particulars | {"equipment": [], "paths": []}

    def _answer(self, kind: str, language: str) -> Json:
        answer: Json = self._load(kind, language=language)
        for receiver in answer["receivers"].values():
            receiver |= _NEW_IN_RECEIVER
        for pair in answer.get("between_rooms", ()):
            pair["is_helper"] = False
        places = (place for finding in answer.get("findings", ()) for place in finding["places"])
        for each in [*answer.get("warnings", ()), *places]:
            each |= _NEW_IN_FINDING
        return answer

    def _with_unknown_drops(self, answer: Json) -> Json:
        for system in parts_of(self._load("design"), "systems"):
            if system["id"] in answer["systems"]:
                answer["systems"][system["id"]]["silencers_without_drop"] = [
                    part["id"]
                    for part in system["elements"]
                    if part["kind"] == "silencer"
                    and answer["elements"][part["id"]]["pressure_drop_pa"] is None
                ]
        return answer


def _with_routes(detail: Json, language: str) -> Json:
    names = {arrival["id"]: arrival["name"] for arrival in detail["arrivals"]}
    for share in detail["shares"]:
        share |= {"breakout": None, "via": ""}
        if share["through"] != share["source"] and (name := names.get(share["through"])):
            alone, among = Message("via {name}", name=name), Message("via {name} and others", name=name)
            share["via"] = (alone if share["through_alone"] else among).render(language)
    return detail | _NEW_IN_RECEIVER | {"assessments": []}
