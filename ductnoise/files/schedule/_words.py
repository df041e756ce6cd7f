"""The words of engineers' schedules. Patterns apply to text as `bare` leaves it."""

import re
from functools import lru_cache
from typing import NamedTuple

from ductnoise.files._grid import fold
from ductnoise.files._vocabulary import terms
from ductnoise.i18n import N_


class Subject(NamedTuple):
    """What a table lists."""

    label: str
    collection: str
    kind: str | None  # of a new part, unless its row says
    words: str  # in its title, or above its tags
    prefixes: str  # of its tags
    fields: tuple[str, ...]  # those offered for its columns


_SECTION = ("size", "width_mm", "height_mm", "diameter_mm")
_EQUIPMENT = ("name", "system", "room", "flow_m3h")
_MACHINE = ("name", "room", "flow_m3h", "pressure_pa", "speed", "model")
#: Where a title has the words of two, as "VAV terminal units" has, the earlier one holds.
SUBJECTS = {
    "boxes": Subject(
        N_("VAV units"),
        "elements",
        "vav",
        r"\b[vc]av\b|\bbox(es)?\b|terminal units?|fan powered|[変定]風量",
        "vav|cav|vvr|fpb|fptu|atu|tu|vb",
        (*_EQUIPMENT, "after", "primary_flow_m3h", "pressure_drop_pa", "size", "model"),
    ),
    "fan_coils": Subject(
        N_("Fan coils"), "sources", "fan_coil", r"fan ?coils?|\bfcus?\b|ファンコイル", "fcu?", _MACHINE
    ),
    "air_handlers": Subject(
        N_("Air handlers"),
        "sources",
        "air_handler",
        r"air handl\w+|\bahus?\b|空調機|空気調和機",
        "ahu",
        _MACHINE,
    ),
    "fans": Subject(
        N_("Fans"),
        "elements",
        "fan",
        r"\bfans?\b|[送排]風機|ファン",
        "[ser]f|f[se]",
        (*_EQUIPMENT, "pressure_pa", "rpm"),
    ),
    "terminals": Subject(
        N_("Diffusers and grilles"),
        "elements",
        "terminal",
        r"diffusers?|grilles?|registers?|air devices?|terminals?|outlets?|\bgrds?\b|制気口|吹出口|吸込口",
        "sd|cd|ld|[sre]g|sad|[sre]ag",
        (*_EQUIPMENT, "after", "total_flow", "count", *_SECTION, "kind", "rating.nc", "pressure_drop_pa"),
    ),
    "ducts": Subject(
        N_("Ducts and fittings"),
        "elements",
        "duct",
        r"\bduct(s|work)?\b|ダクト",
        "du",
        (*_EQUIPMENT, "kind", "after", *_SECTION, "length_m", "lining_mm", "count", "pressure_drop_pa"),
    ),
    "rooms": Subject(
        N_("Rooms"),
        "rooms",
        None,
        r"\b(rooms?|spaces?)\b|室|部屋",
        "r|rm",
        ("name", "length_m", "width_m", "height_m", "area", "volume", "criterion", "reverberation_s"),
    ),
}
#: Uses of a column that are no field of the design file, with their labels and stored units.
DERIVED = {
    "id": (N_("Tag"), ""),
    "system": (N_("System"), ""),
    "size": (N_("Section", "duct"), "mm"),
    "total_flow": (N_("Total airflow"), "m³/h"),
    "area": (N_("Floor area"), "m²"),
    "volume": (N_("Volume"), "m³"),
}
SPACE_UNITS = {
    "m²": {"m²": r"m\^?2|sq\.? ?m|sqm|平米", "ft²": r"ft\^?2|s\.?f\.?|sq\.? ?(ft|feet)\.?|square feet"},
    "m³": {"m³": r"m\^?3|cu\.? ?m", "ft³": r"ft\^?3|c\.?f\.?|cu\.? ?(ft|feet)\.?|cubic feet"},
}

_NUMBER = r"(no|nr|num|number|#)"
_THING = (
    r"(unit|equip(ment)?|plan|item|box|vav( box)?|cav|fcu|ahu|fan"
    r"|diffuser|grille|outlet|terminal|device|duct|segment|section)"
)
_TAG = r"(tag|mark|id|ref|reference|symbol|designation|identifier)"
#: Headings of the column of tags, the surest first.
TAG_HEADINGS = (
    re.compile(
        rf"({_THING} )?{_TAG}( {_NUMBER})?|(機器|器具)?記号|(機器|器具|ダクト)(番号|no)|機番|符号|タグ"
    ),
    re.compile(rf"{_THING} {_NUMBER}|区間(番号|名)?"),
    re.compile(rf"{_THING}( name)?"),
    re.compile(rf"{_NUMBER}|code|番号"),
)
ROOM_NUMBER = re.compile(rf"(room|space|rm) ?({_NUMBER}|{_TAG}|code)|(室|部屋) ?(番号|記号|no)")
ROOM_NAME = re.compile(r"(room|space)( name)?|室名称?|部屋名?")
TITLE = re.compile(r"schedule|\blist\b|表$|一覧|リスト")
TOTAL = re.compile(r"((grand|sub) ?)?totals?\b.*|.* (sub ?)?totals?|sum|summe|gesamt|.*[合小総] ?計|計")
NOTES = re.compile(r"(general )?(notes?|remarks?|legend)|注記?|備考|特記(事項)?|凡例")
ELSEWHERE = re.compile(r"(see|refer|per|by|as) .*|varies|various|note \d+|.*参照|図示.*")
EACH = re.compile(r"\b(each|ea|per|flow m3h)\b|[/1] ?(個|台)|当た?り")
UNLINED = re.compile("none|no|unlined|nil|なし|無し?")


class Rule(NamedTuple):
    """A heading that is wholly `words` has this use, unless it or a heading above it holds any of `unless`."""

    use: str
    words: str
    unless: str = ""
    subjects: tuple[str, ...] = ()  # by default, all that have the use
    is_doubtful: bool = False  # it often means something else, so the user is asked


_FLOW = r"(air ?)?(flow ?(rate)?|volume|quantity)|q"
_AIR = r".*\b(air ?(flow|volume|quantity)|supply air|volume flow)\b.*|.*風量.*"
_OTHER_FLOW = (
    r"\b(min|minimum|(re)?heat(ing)?|htg|water|fluid|coil|gpm|chw|l?t?hw|outdoor|outside|oa|fresh|ventilation|low"
    r"|lo|med|medium|unocc\w*|leak\w*|range|pattern|direction|type|ratio|velocity|temp\w*|pressure|sensor)\b"
    r"|\b(night|setback|standby|tolerance|deviation|measured|smoke|purge|density)\b"
    r"|\bper\s*([)\]]|$|linear|foot|met(er|re)|person)|(cfm|/s|/h) ?/ ?(ft|m2?|sf|person|人)(?![a-z])"
    r"|%|水|最小|最低|暖房|外気|弱|中|調整|制御|夜間|排煙|実測"
)
_CHIEF = r".*(\b(design|max|maximum|cooling|clg|peak|high|hi|each|per \w+)\b|設計|最大|定格|強|個).*"
_OTHER_PRESSURE = (
    r"\b(min|minimum|max|maximum|coil|water|fluid|(re)?heat(ing)?|downstream|valve|filter|allow\w*)\b"
    "|水|最小|最大|許容|コイル"
)
_OTHER_SIZE = (
    r"\b(face|module|panel|frame|overall|casing|pipe|piping|valve|coil|filter|motor|discharge|wire)\b"
    "|配管|外形|フェース"
)
#: Of several columns with one use, that of the earliest rule is read.
RULES = (
    Rule("kind", r"(element |part |fitting )?(kind|type)|element|fitting|種類|種別"),
    Rule("system", r"(air |duct )?system( name| no)?|系統名?"),
    Rule("after", r"(comes )?after|upstream( \w+)?|from|parent|(served|fed|supplied) (by|from)( \w+)?|上流"),
    Rule("after", rf"(vav( box)?|box|fcu|terminal unit)( {_TAG}| {_NUMBER})?", subjects=("terminals",)),
    Rule("after", rf"(ahu|rtu|air handler)( {_TAG}| {_NUMBER})?", subjects=("boxes",)),
    Rule("room", ROOM_NUMBER.pattern, "serv|対象"),
    Rule("room", rf"{ROOM_NAME.pattern}|location|設置(場所|室)", "serv|対象"),
    Rule(
        "room",
        rf"((room|space|area) )?serv(ed|es|ing)( room)?|対象室|{ROOM_NAME.pattern}",
        subjects=("terminals",),
    ),
    Rule("name", rf"name|名称|名前|{ROOM_NAME.pattern}", subjects=("rooms",)),
    Rule("name", "name|名称|名前"),
    Rule("count", r"qty|quantity|count|no off?|number of \w+|個数|数量|台数", r"air|slots?|rows?"),
    Rule("total_flow", rf"(?=.*(\btotal\b|合計|総))({_AIR}|total {_FLOW}|total)", _OTHER_FLOW),
    Rule("primary_flow_m3h", rf"(?=.*(primary|一次))(?={_CHIEF})({_AIR}|.*\bflow\b.*)", _OTHER_FLOW),
    Rule("primary_flow_m3h", rf"(?=.*(primary|一次))({_AIR}|.*\bflow\b.*)", _OTHER_FLOW),
    Rule("flow_m3h", rf"(?=.*\b(design|each)\b|.*設計)({_AIR}|\w+ flow( rate)?|flow \w+)", _OTHER_FLOW),
    Rule("flow_m3h", rf"(?={_CHIEF})({_AIR}|(max|maximum|peak) flow( rate)?|flow max|v ?max)", _OTHER_FLOW),
    Rule("flow_m3h", rf"{_AIR}|(supply )?flow ?(rate)?", _OTHER_FLOW),
    Rule("flow_m3h", _FLOW, _OTHER_FLOW, ("boxes", "terminals", "ducts", "fans")),
    Rule(
        "pressure_drop_pa",
        r"((design|air|static|total|box|unit|operating) )*(press(ure)? (drop|loss|difference)|diff(erential)? press(ure)?"
        r"|(δ|∆|d|delta) ?ps?|s?pd)|差圧|前後差圧|圧力損失|圧損",
        _OTHER_PRESSURE,
    ),
    Rule(
        "pressure_pa",
        r".*\b(e ?s ?p|ext(ernal)? (static( pressure)?|s ?p|pressure))|機外静圧",
        _OTHER_PRESSURE,
    ),
    Rule("pressure_pa", r"(total )?static( pressure)?|t? ?s ?p|静圧", _OTHER_PRESSURE, ("fans",)),
    Rule(
        "size",
        r"(neck|inlet|spigot|connection)( (size|dia|diameter))?|ネック(サイズ|寸法|径)?|接続(口?径|サイズ)",
        _OTHER_SIZE,
    ),
    Rule(
        "size",
        r"(duct )?(size|section)( w x h| h x w)?|w x h|h x w|(ダクト)?(寸法|サイズ)",
        _OTHER_SIZE,
        ("ducts", "terminals"),
    ),
    Rule("width_mm", r"((duct|neck) )?(width|w)|(ダクト)?幅", _OTHER_SIZE),
    Rule("height_mm", r"((duct|neck) )?(height|depth|h)|(ダクト)?高さ", _OTHER_SIZE + "|mount|elev|取付"),
    Rule("diameter_mm", r"(duct )?(diameter|diam?|ø|φ)|直?径", _OTHER_SIZE + "|equiv|hydraulic|相当"),
    Rule("length_m", r"((duct|room) )?(length|len|l)|(ダクト)?長さ?|延長", "equiv|相当"),
    Rule("width_m", r"(room )?(width|w)|幅"),
    Rule("height_m", r"(ceiling|clg|clear) (height|ht|hgt)|ch|天井高さ?"),
    Rule("height_m", r"(room )?(height|ht|h)|高さ", "door|sill|window|skirting|base"),
    Rule("lining_mm", r"((duct|internal|acoustic) )*(lining|liner)( thickness| thk)?|内[貼張]り?(厚さ?)?"),
    Rule("area", r"((floor|room|net) )*area|(床|室)?面積", "wall|window|glaz|door|壁|窓"),
    Rule("volume", r"((room|net) )*volume|室?[容体]積", "air|supply|風"),
    Rule(
        "criterion",
        r"((noise|design|target|max|room|acoustic) )*(criteri(on|a)|n[cr]|rc)( (level|limit|target|rating|criteri(on|a)))?"
        r"|noise (limit|target)|(許容|目標) ?(騒音値?|nc値?)|nc値|騒音基準",
    ),
    Rule("reverberation_s", r"reverberation time|rt ?(60)?|残響時間"),
    Rule("speed", r"(fan )?speed( setting)?|ノッチ|運転ノッチ", "rpm|min-1", ("fan_coils",)),
    Rule("rpm", r"fan (speed|rpm)|rpm|回転数", "motor"),
    Rule(
        "pressure_drop_pa",
        r"(max(imum)? )?(inlet )?(static( pressure)?|s ?p|apd|(δ|∆|d|delta) ?ps?|pressure drop)|(入口)?静圧",
        r"\b(min|minimum|coil|water|downstream)\b",
        ("boxes",),
        is_doubtful=True,
    ),
    Rule("model", rf"model( {_NUMBER})?|型[式番]"),
)

_FLOW_UNIT = r"[sa]?cfm|cmh|cmm|l ?/ ?s(?:ec)?|lps|m\^?3 ?/ ?(?:hr?|min|s)"
_UNITS = re.compile(
    rf"(?<![a-z/])(?:{_FLOW_UNIT}|in(?:ch(?:es)?)?\.? ?(?:w\.? ?[gc]\.?|h2o)|w\.?[gc]\.?|mm ?aq|k?pa|[mc]?m\^?[23]?"
    r"|sq\.? ?(?:ft|m)\.?|s\.?f\.?|ft\^?[23]?|feet|in(?:ch(?:es)?)?|dba?|hz|kw)(?![a-z/\d])"
)
_BRACKETED = re.compile(r"[(\[【]([^)\]】]*)[)\]】]")
_QUALIFIER = re.compile(r"\b(max|min|design|each|total|cool|heat|high|low|med|per)|最|設計|強|中|弱|個|合計")
_TRANSLATED = terms("schedule")


def _in_english(folded: str) -> str:
    for english, words in _TRANSLATED.items():
        folded = words.sub(english.replace("_", " "), folded)
    return folded


@lru_cache(maxsize=4096)
def bare(heading: str) -> str:
    """A heading's words, without units and punctuation. A unit of airflow says "airflow" where nothing else does.

    >>> bare("Max. CFM"), bare("Length (ft-in)"), bare("Room #")
    ('max airflow', 'length', 'room no')
    """
    text = _in_english(fold(heading.replace("#", " no ")))
    words = _BRACKETED.sub(lambda found: f" {found[1]} " if _QUALIFIER.search(found[1]) else " ", text)
    words = " ".join(re.sub(r"[^\w%∆ø×]", " ", _UNITS.sub(" ", words)).replace("×", " x ").split())
    if re.search(rf"(?<![a-z/])(?:{_FLOW_UNIT})(?! ?/|[a-z])", text) and not re.search(
        "flow|風量|volume|quantity", words
    ):
        return f"{words} airflow".strip()
    return words


def has_unit(heading: str) -> bool:
    return bool(_UNITS.search(fold(heading)))


def is_unit(cell: str) -> bool:
    text = fold(cell)
    return (
        bool(text)
        and not re.sub(r"[\W\d]|gpm|fpm|mbh|rpm|deg|\b[fcs]\b", "", _UNITS.sub("", text))
        and not (re.fullmatch(r"[^a-z]*\d.*", text))
    )


@lru_cache(maxsize=4096)
def tag_rank(words: str) -> int | None:
    """How surely a heading is that of tags: 0 is the surest."""
    return next((rank for rank, pattern in enumerate(TAG_HEADINGS) if pattern.fullmatch(words)), None)


def rule_for(levels: tuple[str, ...], subject: str) -> int | None:
    """The number of the first rule that fits a heading, whose levels are given from the top row down."""
    whole = bare(" ".join(levels))
    # A heading above may be a neighbour's, so the lower ones are tried alone too.
    readings = list(dict.fromkeys(bare(" ".join(levels[start:])) for start in range(len(levels))))
    guarded = _UNITS.sub(" ", _in_english(fold(" ".join(levels))))
    for words in reversed(readings):
        for number, rule in enumerate(RULES):
            applies = subject in rule.subjects if rule.subjects else rule.use in SUBJECTS[subject].fields
            if (
                applies
                and re.fullmatch(rule.words, words)
                and not (rule.unless and re.search(rule.unless, guarded))
            ):
                # "Max" under "Primary airflow" says more than "Max cfm" alone.
                fuller = (n for n, r in enumerate(RULES[:number]) if _refines(r, rule, whole, subject))
                return next(fuller, number)
    return None


def _refines(rule: Rule, found: Rule, whole: str, subject: str) -> bool:
    are_flows = "flow" in rule.use and "flow" in found.use
    return are_flows and rule.use in SUBJECTS[subject].fields and bool(re.fullmatch(rule.words, whole))


_ANY_HEADING = re.compile("|".join(f"(?:{rule.words})" for rule in RULES))


@lru_cache(maxsize=4096)
def is_known_heading(words: str) -> bool:
    return bool(words) and (tag_rank(words) is not None or bool(_ANY_HEADING.fullmatch(words)))
