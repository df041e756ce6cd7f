"""What a datasheet says around its table and not in it: the product's name and its duty."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ductnoise.files._grid import Row, cell_text, fold
from ductnoise.files._numbers import parse_number
from ductnoise.files._units import UNITS, unit_in
from ductnoise.files._vocabulary import term, terms
from ductnoise.files.spectra._air_handlers import outer_opening
from ductnoise.files.spectra._log import Log
from ductnoise.files.spectra._model import Kind
from ductnoise.files.spectra._properties import POSSIBLE
from ductnoise.files.spectra._rows import Entry
from ductnoise.files.spectra._velocities import VELOCITY, velocity_in
from ductnoise.files.spectra._words import BAND_WORDS, PRESSURE, QUANTITY_ONLY, USES, heading_use, role_in
from ductnoise.i18n import Message

_LABELLED = [
    re.compile(
        rf"(?:^|[\s;,])(?:{label.pattern})(?: (?:name|no|number))?\.? ?(?::\s*|\t)(?P<name>[^\t;]+)", re.I
    )
    for label in terms("label").values()
]
_NEXT_LABEL = re.compile(r",? (?:(?:air|static|total|fan) )?[^\W\d]+ ?[:=].*|, .*\d.*| \d+/\d+$", re.I)
_CODE = re.compile(
    r"(?<![\w./-])(?:[A-Z]{2,}[ -]?\d|[A-Z]-?\d|\d+[A-Z]{2,}\d)[\w./-]*(?: [A-Z]{1,3}\b)?", re.A
)
# A code of letters alone counts after the word "Model", or as a title by itself: "Model RD-MV", "RD-MV".
_LETTER_CODE = re.compile(
    r"(?:(?<!\w)(?i:model|series|type)(?: (?i:no)\.?)? |(?:型式|型番|形式) ?)(?P<worded>[A-Z][A-Z\d]*(?:[-/][A-Z\d]+)+"
    r"|[A-Z]{2,4})(?![\w/-]| ?\d)|^(?P<alone>[A-Z]{2,4}(?:-[A-Z]{1,3})+)$"
)
_NOT_A_MODEL = re.compile("AND|NO|NAME|CODE|DATA|SIZE|TYPE|LIST|TEST|UNIT|LOSS|IL|DIL|TL|SWL|PWL")
_NOT_A_PRODUCT = re.compile(
    r"(ISO|EN|DIN|VDI|BS|AS|JIS|ASTM|AMCA|AH?RI|ANSI|ASHRAE|IEC|N[CR]|RC|STC|RPM|CFM|[ET]?SP|IP|RE|AT|FOR|OF"
    r"|TABLE|FIG|FIGURE|PAGE|SHEET|REV|NOTE|LEVEL|PHASE|BANDS?|SCHEDULE|LWA?)(?![A-Z])"
)
_BEFORE_A_REFERENCE = re.compile(
    r"(?:ISO|EN|JIS|ASTM|ANSI|sheet|drawing|report|project|job|rev|no|図番)\W*$", re.I
)
_DUTY = re.compile(
    r"(?<![\da-z.,^−-])(?<!\d )(?P<digits>\d{1,3}(?: \d{3})+|\d[\d.,]*) ?[(\[]?"
    r"(?P<unit>m\^?3 ?/ ?(?:hr?|min|s)|cm[hm]|l/s|cfm|k?pa|mm ?(?:aq|h2o)|(?:in\.?|\") ?w\.? ?[gc])(?![a-z])"
)
_NOT_A_DUTY = re.compile(
    r"max|min(?<!/min)\b|range|up to|\d ?(to|[–~〜]) ?\d|\d - \d|\bre\b.*pa\b|最大|最小|範囲"
)
# A speed, a length or a size such as "S".
_VARIANT = re.compile(rf"(speed )?[\d., ]*(rpm|%|v|hz)?|x{{0,2}}[sl]|[hm]|{term('speed.name').pattern}")
_TITLE_LINES = 60
_CODE_LINES = 20  # in which a code without a label is looked for
_FROM_TITLE = Message("Names were taken from the text above the rows.")
_OF_THE_JOB = re.compile("project|job|site|building|client|date|工事|件名|物件")
_OF_A_COMPONENT = term("component.part")
_OF_THE_SOUND = re.compile(r"sound|noise|\blwa?\b|measur|duty|operating point|騒音|パワー|測定")
_DISTANCE = re.compile(r"(?<![\w-])\d+([.,]\d+)? ?(m|ft)\b")
_STATIC = re.compile(r"static|\b(e?sp|ps|psf)\b|静圧")


def line_of(row: Row) -> str:
    return "\t".join(cell_text(cell) for cell in row.cells if cell != "")


def _is_heading(text: str) -> bool:
    """The cell beside "Model" may be the next column's heading."""
    speaks_of_bands = BAND_WORDS.search(fold(text)) or re.search("hz|frequency|周波数|パワー", fold(text))
    return bool(speaks_of_bands or (heading_use(text) and not re.search(r"\d", text)))


def labelled_product(lines: list[str]) -> str:
    """The name after a label such as "Model:"."""
    for pattern in _LABELLED:
        for line in reversed(lines):
            match = pattern.search(line)
            name = _NEXT_LABEL.sub("", match["name"]).strip(" /") if match else ""
            is_description = pattern is _LABELLED[-1] and not re.search(r"\d|[A-Z]{2}", name)  # "Type: axial"
            if name and not is_description and not (":" not in line and _is_heading(name)):
                return name[:80]
    return ""


def _product_in(lines: list[str]) -> str:
    """The name after a label, or else the only model or product code."""
    if name := labelled_product(lines):
        return name
    models = {
        code
        for line in lines
        for match in _LETTER_CODE.finditer(line)
        if not _NOT_A_PRODUCT.match(code := match["worded"] or match["alone"])
        and not _NOT_A_MODEL.fullmatch(code)
    }
    if len(models) == 1:
        return models.pop()
    codes = {
        match[0].rstrip("./-")
        for line in lines[-_CODE_LINES:]
        if not _OF_THE_JOB.match(fold(line)) and not _OF_A_COMPONENT.search(fold(line))
        for match in _CODE.finditer(line)
        if not _NOT_A_PRODUCT.match(match[0]) and not _BEFORE_A_REFERENCE.search(line[: match.start()])
    }
    return codes.pop() if len(codes) == 1 else ""


def lack_a_product(entries: list[Entry], titles: list[Row], kind: Kind) -> bool:
    """Whether the rows say only which sound or speed they are, and no title says whose."""
    is_vague = (
        (not _has_code(entry.name) and _side(entry.name, kind)) or _VARIANT.fullmatch(fold(entry.name))
        for entry in entries
    )
    return any(is_vague) and not _product_in([line_of(row) for row in titles[-_TITLE_LINES:]])


def name_products(entries: list[Entry], titles: list[Row], fallback_name: str, log: Log) -> None:
    """Rows named only "Inlet", "Outlet" or "Lw" belong to the product whose name stands above them."""
    kind = log.kind
    sides = [(entry.section, _side(entry.name, kind)) for entry in entries]
    named = [pair for pair in sides if pair[1]]
    tests = {(pair, velocity_in(e.name)) for e, pair in zip(entries, sides, strict=True) if pair[1]}
    above = [line_of(row) for row in titles[-_TITLE_LINES:]]
    if not named or len(tests) < len(named) or any(_has_code(entry.name) for entry in entries):
        _name_variants(entries, above, log)
        return
    is_one_product = all(side and not section for section, side in sides)
    has_sides = {section for section, side in named if side != "any"}
    tags = {section: _tag_in(lines or above) for section, lines in _sections(entries).items()}
    if not any(tag for section, tag in tags.items() if section):
        tags = dict.fromkeys(tags, _tag_in(above))
    for entry, (section, side) in zip(entries, sides, strict=True):
        tag = tags[section]
        if tag and (side or (section in has_sides and kind == "sources")):
            entry.name = tag if side == "any" else f"{tag} {entry.name}".strip()
            entry.machine = tag if side else ""
            log.assume("title_name", _FROM_TITLE)
        elif is_one_product and (len(sides) > 1 or (side == "any" and entry.name)):
            # As entries of their own, they would replace the "Inlet" and "Outlet" of the last import.
            entry.machine, entry.is_unnamed = fallback_name, True
            entry.name = fallback_name if side == "any" else entry.name
            message = Message("The rows were taken for one product, named “{name}”.", name=fallback_name)
            log.assume("one_product", message)


def _name_variants(entries: list[Entry], above: list[str], log: Log) -> None:
    """Rows that give only a length or a speed are those of the product in the title."""
    is_variant = (
        not entry.section and any(words.fullmatch(fold(entry.name)) for words in (_VARIANT, QUANTITY_ONLY))
        for entry in entries
    )
    if entries and all(is_variant) and (tag := _product_in(above)):
        for entry in entries:
            entry.name = f"{tag} {entry.name}".strip()
        log.assume("title_name", _FROM_TITLE)


def _sections(entries: list[Entry]) -> dict[str, list[str]]:
    rows = {entry.section: entry.section_rows for entry in entries}
    return {section: list(map(line_of, rows[section])) for section in rows}


def _tag_in(lines: list[str]) -> str:
    last = lines[-1].replace("\t", " ") if lines else ""
    is_tag = len(last) < 30 and re.search(r"[A-Z]-?\d", last) and not _CODE.search(last)
    return _product_in(lines) or (last if is_tag else "")


def _has_code(name: str) -> bool:
    words = VELOCITY.sub("", fold(name))  # "at 5 m/s" and "Lp 3 m" name no product
    words = _DISTANCE.sub("", PRESSURE.sub("", words)) if PRESSURE.search(words) else words
    return bool(re.search(r"\d", words)) and not QUANTITY_ONLY.fullmatch(words)


def _side(name: str, kind: Kind) -> str | None:
    """The role that a row's name gives; "any" if the name says only what is measured, or nothing."""
    role = role_in(name, kind) if kind in ("sources", "silencers") else None
    role = (outer_opening(name) if kind == "sources" and role != "casing" else None) or role
    return role or ("any" if not name or QUANTITY_ONLY.fullmatch(fold(name)) else None)


def _stated(line: str) -> Iterator[tuple[str, str, str, str]]:
    """Each flow or pressure of a line: its use, digits and unit, and the words before it."""
    label, _, rest = line.partition("\t")
    use = heading_use(label)
    if use in ("flow_m3h", "pressure_pa") and parse_number(rest) and not re.search(r"\d ?[^\d.,/]", rest):
        if unit := unit_in(label, like=next(iter(UNITS[use]))):
            yield use, rest, unit, fold(label)
        return
    folded, start = fold(line), 0
    for match in _DUTY.finditer(folded):
        before, start = folded[start : match.start()], match.end()
        for use in ("flow_m3h", "pressure_pa"):
            unit = unit_in(match["unit"], like=next(iter(UNITS[use])))
            is_other = use == "pressure_pa" and heading_use(before[-25:]) in ("pressure_drop_pa", "ignore")
            if unit and not is_other:
                yield use, match["digits"], unit, before


def duty_in(lines: list[str]) -> dict[str, float]:
    found: dict[str, list[tuple[float, bool]]] = defaultdict(list)
    for line in (line for line in lines if not _NOT_A_DUTY.search(fold(line))):
        for use, digits, unit, before in _stated(line):
            number, (lowest, highest) = parse_number(digits), POSSIBLE[use]
            values = [value * UNITS[use][unit].factor for value in (number.readings if number else ())]
            found[use] += [(v, bool(_STATIC.search(before))) for v in values if lowest <= v <= highest]
    duty = {}
    for use, stated in found.items():
        values = [value for value, is_static in stated if is_static and use == "pressure_pa"]
        values = values or [value for value, _ in stated]
        if values and max(values) < 1.02 * min(values):  # one duty, perhaps in two units
            duty[use] = round(values[0], 4)
    return duty


def state_duties(entries: list[Entry], titles: list[Row], notes: list[Row], log: Log) -> None:
    """Give the rows the one airflow and the one pressure that the text around them states."""
    above, sections = [line_of(row) for row in titles[-_TITLE_LINES:]], _sections(entries)
    footnotes = list(map(line_of, notes))
    names = {entry.printed_name for entry in entries}
    if len(names) > 1 and not any(_side(name, "sources") for name in names):
        # The notes of a schedule also give the flows and pressures of filters and dampers.
        above = [line for line in above if _OF_THE_SOUND.search(fold(line))]
        sections = {
            section: [line for line in lines if _OF_THE_SOUND.search(fold(line))]
            for section, lines in sections.items()
        }
        footnotes = []
    if len(sections) == 1 or not any(map(duty_in, sections.values())):
        duties = dict.fromkeys(sections, duty_in([*above, *next(iter(sections.values()), []), *footnotes]))
    elif duty_in(footnotes):
        return  # text between two tables may belong to either
    else:
        duties = {section: duty_in(lines or above) for section, lines in sections.items()}
    for use in ("flow_m3h", "pressure_pa"):
        if any(use in entry.properties for entry in entries):
            continue
        for entry in entries:
            if use in duties[entry.section] and not _DUTY.search(
                fold(" ".join([entry.printed_name, *entry.labels]))
            ):
                entry.properties[use] = duties[entry.section][use]
                message = Message("{quantity} was taken from a title or a note.", quantity=Message(USES[use]))
                log.assume("title_duty", message, about=use)
