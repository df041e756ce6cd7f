"""Why a design cannot be calculated."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from ductnoise.engine.read.fields import unit_at
from ductnoise.engine.time_limit import check_time
from ductnoise.i18n import N_, Message, Quantity

MAX_SUGGESTIONS = 50  # each compares a name with up to 2,000 others
_LIMITS = {"gt", "ge", "lt", "le"}
_LIMIT_FIGURES = 4  # enough to tell a refused value from its limit
_LARGEST_SHOWN = 1e15
_BANDS = ("63", "125", "250", "500", "1000", "2000", "4000", "8000")
_PLAIN = {
    "missing": N_("A value is needed."),
    "extra_forbidden": N_("This key is not known."),
    "float_type": N_("Must be a number, not {value}."),
    "finite_number": N_("Must be a finite number."),
    "int_type": N_("Must be a whole number, not {value}."),
    "bool_type": N_("Must be true or false, not {value}."),
    "string_type": N_("Must be text, not {value}."),
    "string_too_short": N_("A value is needed."),
    "string_too_long": N_("Must be at most {max_length} characters long."),
    "string_pattern_mismatch": N_("Holds a character that cannot be stored."),
    "string_unicode": N_("Holds a character that cannot be stored."),
    "list_type": N_("Must be a list, not {value}."),
    "model_type": N_("Must be an object, not {value}."),
    "model_attributes_type": N_("Must be an object, not {value}."),
    "greater_than": N_("Must be more than {gt}, not {value}."),
    "greater_than_equal": N_("Must be at least {ge}, not {value}."),
    "less_than": N_("Must be less than {lt}, not {value}."),
    "less_than_equal": N_("Must be at most {le}, not {value}."),
    "too_short": N_("Must hold at least {min_length} values, not {actual_length}."),
    "too_long": N_("Must hold at most {max_length} values."),
    "literal_error": N_("{value} is not one of: {expected}."),
    "union_tag_invalid": N_("{value} is not one of: {expected_tags}."),
    "union_tag_not_found": N_("A value is needed."),
    "criterion": N_(
        "{value} is not a criterion. Write NC-15 to NC-65, NR-30, RC-35, RC-30(N), 45 dBA or 55 dBC."
    ),
    "band_gap": N_("At least five bands in a row are needed. Only those at either end may be left out."),
    "reading_bands": N_("Must hold 8 octaves, 63 Hz to 8 kHz, or 24 third octaves, 50 Hz to 10 kHz."),
    "date": N_("{value} is not a date. Write it as 2025-03-31."),
    "outline": N_("Its sides must enclose an area, and not cross or touch each other."),
    "plan_scale": N_("It is too large to be true. Check the drawing's scale."),
    "source_kind": N_("This is no kind of machine. A plain source has no kind."),
    "dict_type": N_("Must be an object, not {value}."),
}
# Faults in how parts are joined, which are worth telling even of a part that has others.
_STRUCTURAL = {
    "unknown_room",
    "unknown_storey",
    "unknown_element",
    "duct_loop",
    "after_end",
    "dead_end",
    "needs_branch",
    "duplicate_id",
}


@dataclass(frozen=True)
class Fault:
    """One thing to put right: `at` is a part's id (None for the design), `field` a dotted path within it."""

    code: str
    at: str | None
    field: str | None
    message: Message
    case: str | None = None  # the id of the case in which it arises, if not in the design as drawn

    def to_dict(self, language: str = "en", units: str = "si") -> dict[str, str | None]:
        return {
            "code": self.code,
            "at": self.at,
            "field": self.field,
            "message": self.message.render(language, units),
        } | ({"case": self.case} if self.case else {})

    def in_case(self, case: str, title: str | None = None) -> "Fault":
        message = Message("In the case {case}: {message}", case=quoted(title or case), message=self.message)
        return replace(self, message=message, case=case)

    def __str__(self) -> str:
        return ": ".join(part for part in (self.case, self.at, self.field, str(self.message)) if part)


class DesignError(ValueError):
    """A design is invalid. `faults` holds everything found wrong with it."""

    def __init__(self, faults: Sequence[Fault]) -> None:
        super().__init__(faults)
        self.faults = list(faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def quoted(value: object) -> str:
    """A user's value, short and printable enough for a message."""
    if isinstance(value, list | dict):
        return "[…]" if isinstance(value, list) else "{…}"
    if isinstance(value, int) and abs(value) > 10**40:
        return "…"
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:59]}…"


def with_suggestion(message: Message, word: str, known: Iterable[str]) -> Message:
    check_time()
    close = difflib.get_close_matches(word[:200], list(islice(known, 2000)), n=1)
    if not close:
        return message
    return Message("{message} Did you mean {word}?", message=message, word=quoted(close[0]))


def from_validation(
    error: ErrorDetails, at: str | None, path: Sequence[int | str], fields: Mapping[str, FieldInfo]
) -> Fault:
    """Reword one of pydantic's errors. `path` is its place within the part, `fields` the part's own."""
    code, value, context = error["type"], error["input"], error.get("ctx", {})
    path = [step for step in path if not (isinstance(step, str) and step.startswith("<"))]
    if code.startswith("union_tag"):
        path, value = [*path, "kind"], context.get("tag")
    if code == "source_kind":
        path = ["kind"]
    if code == "literal_error":
        context = {"expected": context["expected"].replace("' or '", "', '")}
    if value is None and code.endswith(("_type", "literal_error")):
        code = "missing"
    values = {**context, "value": quoted(value)}
    if limits := context.keys() & _LIMITS:
        unit = unit_at(fields, path)
        values |= {name: Quantity(context[name], unit, _LIMIT_FIGURES) for name in limits}
        if abs(value) < _LARGEST_SHOWN:
            values["value"] = Quantity(value, unit, _LIMIT_FIGURES)
    message = Message(_PLAIN.get(code, N_("This value cannot be used.")), **values)
    holds_bands = [step for step in path[-2:] if isinstance(step, str) and _is_spectrum(step)]
    if code == "extra_forbidden" and len(path) == 1:
        message = with_suggestion(message, str(path[0]), fields)
    elif code in ("too_short", "too_long") and holds_bands and isinstance(value, list):
        message = Message("Must hold eight bands, 63 Hz to 8 kHz, not {count}.", count=len(value))
    elif holds_bands and isinstance(path[-1], int) and path[-1] < len(_BANDS):
        if code == "greater_than_equal" and context["ge"] == 0 and holds_bands[0].endswith("_db"):
            message = Message("Losses are written as positive numbers, not {value}.", value=quoted(value))
        message = Message("At {band} Hz: {message}", band=_BANDS[path[-1]], message=message)
        path = path[:-1]
    field = ".".join(str(step) for step in path).encode("utf-8", "replace").decode()[:200]
    return Fault(code, at, field or None, message)


def _is_spectrum(field: str) -> bool:
    if field in ("readings_db", "background_db"):  # of a measurement, which may be in third octaves
        return False
    return field.endswith(("_db", "absorption", "absorption_m2", "reverberation_s"))


def new_faults(known: list[Fault], found: list[Fault]) -> list[Fault]:
    """Those faults that do not merely follow from one already known in the same part."""
    unread = {fault.at for fault in known if fault.code not in _STRUCTURAL}
    said = {(fault.at, fault.field) for fault in known}
    fresh = {
        (fault.at, fault.field, fault.code): fault
        for fault in found
        if (fault.at, fault.field) not in said and (fault.at not in unread or fault.code in _STRUCTURAL)
    }
    return list(fresh.values())


def missing_error(loc: tuple[int | str, ...]) -> ErrorDetails:
    """As pydantic would report a required field that is absent."""
    return {"type": "missing", "loc": loc, "msg": "", "input": None}
