"""Which parts count as treatment, and how a recommendation describes each."""

from collections.abc import Iterator
from typing import Any, Literal

from ductnoise.engine.plain import exact
from ductnoise.engine.read.fields import OUTSIDE
from ductnoise.engine.report.served import space_names
from ductnoise.engine.report.wording import Text, chosen_label, listed, phrase
from ductnoise.engine.solve.solution import Solution
from ductnoise.i18n import Message, Quantity

Kind = Literal["silencer", "lining", "lagging"]


def treatments_of(solution: Solution, i: int, part: Any) -> Iterator[tuple[Kind, Text]]:
    """Of the element with index `i`, or of a path. A lining that a given attenuation overrides is none."""
    if part.kind == "silencer":
        if part.data is not None:
            yield "silencer", listed(list(_silencer(solution, i, part.data)))
    elif getattr(part, "attenuation_db", None) is None and (lining := _lining(part)):
        length_m = getattr(part, "length_m", None)
        length = [Message("{length} long", length=Quantity(length_m, "m"))] if length_m else []
        size = _size(*exact(solution.network.section_mm[i])) if part.kind in ("duct", "elbow") else []
        yield "lining", listed([phrase(part.label), *size, *length, lining])
    if passes := getattr(part, "passes", None):
        space = space_names(solution, [passes.room or OUTSIDE])[0]
        if passes.lagging_db is not None:
            yield "lagging", Message("Lagging with the loss given in the design, in {space}", space=space)
        elif label := chosen_label(passes, "lagging"):
            yield "lagging", Message("{lagging}, in {space}", lagging=label, space=space)


def whereabouts(solution: Solution, i: int, part: Any) -> Text:
    network = solution.network
    if i >= len(network.elements):
        first, second = (space_names(solution, [space])[0] for space in (part.from_, part.to))
        return Message("Between {first} and {second}", first=first, second=second)
    system: str = network.systems[network.system_of[i]].title
    if network.parents[i] < 0:
        return system
    before = network.elements[network.parents[i]].id  # names may repeat
    return Message("{system}, after {element}", system=system, element=before)


def _size(width_mm: float | None, height_mm: float | None, diameter_mm: float | None) -> list[Text]:
    if diameter_mm:
        return [Message("Ø{diameter}", diameter=Quantity(diameter_mm, "mm"))]
    sides = {"width": Quantity(width_mm, "mm"), "height": Quantity(height_mm, "mm")}
    return [Message("{width:bare} × {height}", **sides)] if width_mm else []


def _silencer(solution: Solution, i: int, data: Any) -> Iterator[Text]:
    if data.model:
        yield data.model
    if data.is_generic:
        yield Message("Generic silencer (an estimate; no product is chosen)")
    width, height, diameter = exact(solution.network.section_mm[i])
    if data.has_face:
        (width, height), diameter = data.face_mm or (None, None), data.face_diameter_mm
    yield from _size(width, height, diameter)
    if data.length_m:
        yield Message("{length} long", length=Quantity(data.length_m, "m"))
    else:
        yield Message("length not given")


def _lining(part: Any) -> Text | None:
    given = vars(part)
    if given.get("lining_absorption") is not None:
        return Message("lined, with the absorption given in the design")
    if given.get("lining"):
        return chosen_label(part, "lining")
    if given.get("lining_mm"):
        return Message("lining {thickness} thick", thickness=Quantity(part.lining_mm, "mm"))
    if given.get("lined") and part.style != "radiused":
        return Message("lined inside")
    return None
