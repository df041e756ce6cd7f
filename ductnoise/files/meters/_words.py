"""What meters write over and beside their levels. Each pattern reads text that `fold` has lowered."""

import re

from ductnoise.files._grid import Cell, cell_text, fold
from ductnoise.files._numbers import is_blank, plain_number

_LETTERS = r"(?<![a-z])l ?(?:[azcfp]|lin)?[fsi]? ?"
EQUIVALENT = re.compile(rf"{_LETTERS},?eq|等価")
#: Maxima, percentiles and the like, which are no mean level.
OTHER_QUANTITY = re.compile(
    rf"(?:{_LETTERS}|(?<![a-z]))(?:max|min|peak|pk|capt|live|sel)(?![a-z])|{_LETTERS}(?:e|n|\d+(?:[.,]\d+)?)(?![a-z\d])"
    r"|最大|最小"
)
_ONLY_OTHER_QUANTITY = re.compile(rf"(?:{OTHER_QUANTITY.pattern}) ?%?(?: dt| hold)?(?: ?[\[(]?db\w?[\])]?)?")
_WEIGHTINGS = {
    "Z": re.compile(
        r"(?<![a-z])(?:l ?z[fsi]? ?,?eq|leq[ (\[]*(?:z|lin)\b|db ?[(\[]?(?:z|lin)\b|unweighted|z.weight|linear\b|flat\b"
        r"|unbewertet)|z ?特性|平坦"
    ),
    **{
        letter.upper(): re.compile(
            rf"(?<![a-z])(?:l ?{letter}[fsi]? ?,?eq|leq[ (\[]*{letter}\b|db ?[(\[]?{letter}\b|{letter}.weight"
            rf"|{letter}.bewertet|{letter} ?特性)"
        )
        for letter in "ac"
    },
}
TOTAL_LAEQ = re.compile(r"(?:la ?eq(?: dt)?|leq[ (]*a\)?)(?: ?\((?:sr|th)\))?(?: ?[\[(]?db\w?[\])]?)?")
TIME = re.compile(r"(?<![a-z])(?:time|date|start|zeit|datum|heure)(?![a-z])|時刻|日時|日付")
NAME = re.compile(
    r"(?:name|position|pos\.?|location|room|point|messpunkt|raum|測定点|測定位置|場所|室名|名称)"
)
#: Headings of columns whose words name no place.
NO_NAME = re.compile(r"type|mark|flag|range|weight|status")
DURATION = re.compile(r"(?:duration|dauer|messdauer|measure(?:ment)?[ _]time|[測実][定測]時間)(?: ?[\[(].*)?")
PLANT_STATE = re.compile(
    r"(?<![a-z])(?:plant|hvac|fans?|system|state|condition|anlage)(?![a-z])|条件|運転|空調|状態"
)
_BACKGROUND = re.compile(
    r"(?<![a-z])(?:background|bgn?|(?:plant|hvac|fans?|system) off)(?![a-z])|hintergrund|fremdger|暗騒音|停止"
)
_SET_ASIDE = re.compile(r"exclu(?:ded?|sion)|paused?|calibrat(?:ion|e)|除外|一時停止|校正")
OVERLOAD = re.compile(
    r"(?<![a-z])(?:over ?load(?:ed)?|ovr?ld?|over|invalid|ubersteuer\w*)(?![a-z])|過負荷|オーバー"
)
_OVERLOAD_MARK = re.compile(rf"(?:{OVERLOAD.pattern})[.!]?")
_SUMMARY = re.compile(
    r"(?:grand |sub ?|log |energy )?(?:totals?|sum|average|avg|mean)\.?|summe|mittel(?:wert)?|合計|平均値?"
)
_UNSET = frozenset(["no", "n", "false", "off", "ok", "nein", "non", "いいえ", "なし"])
_CLOCK = re.compile(r"(?<!\d)\d{1,2}:\d\d(?!\d)")
_LONGEST_OVERLOAD_S = 86_400


def weighting_in(text: str) -> str | None:
    """ "Z", "A" or "C", if the text names exactly one."""
    named = [weighting for weighting, pattern in _WEIGHTINGS.items() if pattern.search(text)]
    return named[0] if len(named) == 1 else None


def is_other_quantity(label: Cell) -> bool:
    """Of a row's label, which must say nothing else: "L90" is a percentile, and "L2 office, max speed" a place."""
    return isinstance(label, str) and _ONLY_OTHER_QUANTITY.fullmatch(fold(label)) is not None


def is_summary(label: Cell) -> bool:
    return isinstance(label, str) and _SUMMARY.fullmatch(fold(label)) is not None


def is_set_aside(label: Cell) -> bool:
    return isinstance(label, str) and _SET_ASIDE.fullmatch(fold(label)) is not None


def is_background(label: Cell) -> bool:
    return isinstance(label, str) and _BACKGROUND.search(fold(label)) is not None


def is_off(state: Cell) -> bool:
    return isinstance(state, str) and fold(state) in ("off", "aus", "オフ")


def duration(cell: Cell) -> float | None:
    """A figure in whatever unit its column has, or h:mm:ss in seconds."""
    if number := plain_number(cell):
        return number.readings[0]
    if not (found := re.fullmatch(r"(\d{1,5}):(\d\d)(?::(\d\d(?:\.\d{1,6})?))?", cell_text(cell))):
        return None
    return 3600 * int(found[1]) + 60 * int(found[2]) + float(found[3] or 0)


def without_quantity(label: str) -> str:
    """A row's label as a name: nothing if it only says which Leq the row holds."""
    return (
        ""
        if re.fullmatch(rf"(?:{EQUIVALENT.pattern})(?: dt)?(?: ?[\[(]?db\w?[\])]?)?", fold(label))
        else label
    )


def is_clock(cell: Cell) -> bool:
    return isinstance(cell, str) and _CLOCK.search(cell) is not None


def marks_overload(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1].isalpha() and _OVERLOAD_MARK.fullmatch(fold(cell)) is not None


def is_set(flag: Cell) -> bool:
    """A cell under a heading such as "Overload". Svantek fills an unused overload time with a huge number."""
    if is_blank(flag):
        return False
    if number := plain_number(flag):
        return 0 < number.readings[0] <= _LONGEST_OVERLOAD_S
    return fold(cell_text(flag)) not in _UNSET and not re.fullmatch(r"[0:.]+", cell_text(flag))
