"""What headings and labels mean, in English and Japanese, and in the commonest words of a few other languages."""

import re
from functools import lru_cache

from ductnoise.files._grid import fold
from ductnoise.files._sizes import SIZE_HEADING
from ductnoise.files.spectra._model import Kind
from ductnoise.i18n import N_


def words(english: str, japanese: str = "(?!)") -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{english})(?![a-z])|{japanese}")


USES = {
    "name": N_("Name"),
    "label": N_("Describes the spectrum"),
    "manufacturer": N_("Manufacturer"),
    "model": N_("Model"),
    "note": N_("Note"),
    "source": N_("Source of the data"),
    "total": N_("Overall level, to check the bands"),
    "distance_m": N_("Measuring distance"),
    "length_mm": N_("Length"),
    "width_mm": N_("Width"),
    "height_mm": N_("Height"),
    "diameter_mm": N_("Diameter"),
    "size_mm": N_("Width × height × length"),
    "thickness_mm": N_("Thickness"),
    "flow_m3h": N_("Airflow"),
    "velocity_m_s": N_("Face velocity"),
    "pressure_pa": N_("Static pressure"),
    "pressure_drop_pa": N_("Pressure drop"),
    "free_area_pct": N_("Free area"),
    "surface_mass_kg_m2": N_("Surface mass"),
    "price": N_("Price"),
    "quantity": N_("Number of units"),
    "ignore": N_("Not read"),
}
# The first that matches decides. "tag", "title", "place" and "type" are candidates for the name.
_HEADINGS = [
    ("distance_m", words(r"dist|distance|abstand|distancia", "距離")),
    (
        "ignore",
        words(
            r"(max|maximum|limit).*(velocity|fpm)|(min|minimum|oa|outside air|outdoor air)\b.*cfm"
            r"|module|splitter|airway|nrc|stc|rw|weight|kg(?! ?/? ?m2)"
            r"|(outer|outside|external) dia\w*|(loss|drop|pressure) (coeff\w*|factor)|k[- ]?factor|zeta"
            r"|(velocity|dynamic) pressure|(price|cost).*(per |/ ?)(m2?|ft2?|sq\w*)|total (price|cost)",
            "重量|外径|動圧|円 ?/ ?m|[ζξ]|(損失|抵抗|圧損)係数|(最大|許容)面?風速",
        ),
    ),
    ("free_area_pct", words(r"(free|open) ?area", "開口率")),
    (
        "total",
        words(
            r"(total|overall)(?! (static|pressure|air|flow|length|width|height))"
            r"|tot|o\.?a\.?(?!.*(cfm|flow|m3|l/s))|db ?\(?a|l[wp] ?\(?a|lw|lp|a-?weighted|sum|ap|gesamt",
            "合成|合計|オー[バル]|a特性|騒音値",
        ),
    ),
    (
        "pressure_drop_pa",
        words(
            r"(pressure|press\.?) ?(drop|loss)|a?p\.?d|[δ∆d] ?p|druckverlust|perdida de carga|perte de charge",
            "圧力損失|圧損|抵抗",
        ),
    ),
    ("velocity_m_s", words(r"velocity|vel|fpm|m/s|geschwindigkeit|velocidad|vitesse", "風速|流速")),
    (
        "flow_m3h",
        words(
            r"(air ?)?flow|flowrate|air volume|cfm|cm[hm]|m3 ?/? ?(h|hr|s|min)|l/s|volumenstrom|caudal|debit",
            "風量|流量",
        ),
    ),
    ("pressure_pa", words(r"(?<!sound )pressure|static|[et]?\.?s\.?p|pa", "静圧|全圧")),
    ("surface_mass_kg_m2", words(r"kg ?/? ?m2|surface (mass|density)|psf|lbs?/ft2", "面密度")),
    ("price", words(r"price|cost|preis|precio|prix|usd|eur|jpy|gbp", "価格|単価|定価|金額")),
    ("size_mm", SIZE_HEADING),
    (
        "length_mm",
        words(r"length|len|depth|lange|laenge|longitud|longueur|^l(?= ?[(\[m]|$)", "長さ|全長|奥行"),
    ),
    ("width_mm", words(r"width|breite|ancho|largeur|^w(?= ?[(\[m]|$)", "幅")),
    ("height_mm", words(r"height|hohe|hoehe|alto|hauteur|^h(?= ?[(\[m]|$)", "高さ")),
    ("diameter_mm", words(r"diameter|diam?|durchmesser|diametro|diametre|dn", "径|[øφ⌀]")),
    ("thickness_mm", words(r"thickness|thk|dicke|espesor|epaisseur", "厚")),
    ("size_mm", words(r"size|dimensions?", "寸法|サイズ")),
    ("quantity", words(r"quantity|qty|number of \w+|count", "台数|数量|個数")),
    (
        "model",
        words(
            r"model|modell|modelo|modele|part (no|number)|product", "型式|形式|型番|形番|機種|型名|形名|品番"
        ),
    ),
    ("manufacturer", words(r"manufacturer|make|maker|mfr|brand|hersteller|fabricante?", "メーカ|製造")),
    ("source", words(r"references?|literature|data source|quelle", "出典|文献")),
    ("note", words(r"notes?|remarks?|comments?|series", "備考|注記|摘要|シリーズ")),
    (
        "tag",
        words(
            r"tag|mark|code|symbol|designation|unit (no|id)|equipment (no|id)", "記号|機器番号|機番|コード"
        ),
    ),
    (
        "label",
        words(
            r"path|side|role|position|measurement|spectrum|data|direction|condition",
            "測定|部位|区分|項目|位置",
        ),
    ),
    ("place", words(r"location|serves|serving|service|room|system", "場所|系統|室名")),
    ("type", words(r"type|typ|tipo|category", "種類|種別|分類")),
    (
        "title",
        words(
            r"name|description|material|finish|construction|partition|equipment|item|unit|fan|silencer"
            r"|attenuator|source|bezeichnung|nombre|nom",
            "名|材料|機器|仕上|構造|仕様",
        ),
    ),
    ("serial", words(r"id|no|nr|ref|index", "番号")),
]

_INLET = words(
    r"inlet|intake|suction|return|in|extract|extraccion|aspiracion|aspiration|saugseit\w*|abluft",
    "吸込|吸い込|吸気|入口|還気",
)
_OUTLET = words(
    r"outlet|discharge|supply|out|impulsion|descarga|soufflage|refoulement|druckseit\w*|zuluft",
    "吐出|吐き出|吹出|吹き出|出口|給気",
)
_CASING = words(
    r"casing|radiated|cabinet|surroundings?|radiado|rayonne|gehause\w*", "ケーシング|本体|放射|機側"
)
_LOSS = words(r"d?il|insertion|attenuation|loss|\w*dampfung|atenuacion", "減音|減衰|挿入損失|消音量")
_SELF_NOISE = words(r"self|(re)?generated|regen|(air ?)?flow noise|gn|sn|stromungs\w+", "発生|自己|気流")
_TL = words(r"s?tl|transmission|sound reduction|sri|schalldamm\w*", "透過損失|遮音")
_BREAK_IN = words(r"break-? ?in|tl ?in", "侵入")
_ABSORPTION = words(r"absorption|absorcion|alpha", "吸音率|α")
SCATTERING = words(r"scatter\w*|diffusion|streu\w*", "散乱|拡散")
POWER = words(r"sound power|power levels?|lw[io]?a?|swl|pwl|potencia|puissance|schallleistung\w*", "パワー")
PRESSURE = words(
    r"sound pressure|pressure levels?|spl|lpa?|presion (sonora|acustica)|pression (sonore|acoustique)|schalldruck\w*"
    r"|(at|@) ?\d+([.,]\d+)? ?(m|ft|feet|met(er|re)s?)(?! ?/| per )"
    r"|\d ?(m|ft|feet|met(er|re)s?) (from|away|in front|below|distance)",
    r"音圧|運転音|騒音レベル|騒音値|(機側|距離|正面|側方|下方|直下) ?\d+(\.\d+)? ?m",
)
A_WEIGHTED = words(
    r"db ?[(\[]?a|l[wp][io]? ?\(?a|a-? ?weight\w*|a-bewertet|ponderad[oa] a", "a特性|aスケール"
)
C_WEIGHTED = words(r"db ?[(\[]?c|l[wp] ?\(?c|c-? ?weight\w*", "c特性|cスケール")
UNWEIGHTED = words(r"un-?weighted|not a-?weighted|linear|lin|db ?\(?z", "平坦|z特性")
BAND_WORDS = words(
    r"octave|band|sound power|[sp]wl|lw|insertion loss|d?il|self.noise|generated noise", "オクターブ"
)
SUMMARY_ROW = re.compile(
    r"(sub|grand )?totals?|sum|average|mean|a-? ?weighting|n[cr]-? ?\d\d|合計|小計|平均|a特性補正値?"
    r"|end reflection( loss)?|(room |design )?criteri(on|a)\b.*|background( noise)?|開口端反射|暗騒音"
)
PER_LENGTH = words(r"(db|attenuation|loss) ?(/|per) ?(m|met(er|re)|ft|foot)")
# A row's name that says only what is measured: "Lw (dB)", "Sound power level", "TL".
QUANTITY_ONLY = re.compile(
    r"(?:(?:sound|power|levels?|lwa?|swl|pwl|s?tl|transmission|loss|reduction|index|r(?= ?[(\[,]|$)|absorption"
    r"|coefficients?|alpha|α ?[sp]?|db ?\(?[az]?|in|re 1 ?pw|音響|パワー|レベル|透過損失|残響室法|吸音率)"
    r"(?![a-z])[ ,()\[\]-]*){1,8}"
)
# What a laboratory's report prints beside its result.
OTHER_QUANTITY = re.compile(
    r"(?:(?:95 ?% )?(?:confidence|uncertainty)(?: limits?| interval)?|deficienc(?:y|ies)|(?:stc|reference) (?:contour|curve)"
    r"|shifted (?:reference )?curve|reverberation time|残響時間|基準曲線)"
    r"(?: ?[(\[].{1,6}[)\]])?|t ?(?:[12]|[236]0)? ?[(\[]s[)\]]"
)
ALPHA = re.compile("alpha|α|absorption coefficient|吸音率")
_ABSORPTION_AREA = words(
    r"sabins?|per (seat|person|unit|item|piece|object)|absorption area", "吸音力|吸音面積"
)
_LIMIT = words("limit|criterion|criteria|tolerance|deviation", "許容値|偏差")


@lru_cache(maxsize=4096)
def heading_use(heading: str) -> str | None:
    folded = fold(heading)
    return next((use for use, pattern in _HEADINGS if pattern.search(folded)), None)


@lru_cache(maxsize=4096)
def role_in(text: str, kind: Kind, *, is_label: bool = True) -> str | None:
    """The one role that a text names, or "ignore" for another quantity.

    A label belongs to one spectrum, so that short words count in it which a title may hold by chance.
    """
    folded = fold(text)
    if is_label and _LIMIT.fullmatch(folded):
        return "ignore"
    if kind == "sources":
        return _side(folded, is_label)
    if kind == "silencers":
        folded = re.sub(r"\blow[- ].*|低\w+|noise (control|crit).*", "", folded)  # "low-noise type"
        noise = _SELF_NOISE.search(folded) or (is_label and (POWER.search(folded) or "noise" in folded))
        loss = _LOSS.search(folded) or _TL.search(folded) or "noise reduction" in folded
        if loss and not _SELF_NOISE.search(folded):
            return "insertion_loss"
        return "self_noise" if noise and not loss else None
    if kind == "absorption":
        scattering, absorption = SCATTERING.search(folded), _ABSORPTION.search(folded)
        other = scattering or _TL.search(folded) or folded == "s"
        is_area = _ABSORPTION_AREA.search(folded) or folded in ("m2", "ft2")
        return "ignore" if is_label and (is_area or (other and not absorption)) else None
    if is_label and _ABSORPTION.search(folded) and not _TL.search(folded):
        return "ignore"
    return "break_in" if _BREAK_IN.search(folded) and not re.search("out|in db", folded) else None


def _side(folded: str, is_label: bool) -> str | None:
    if re.search("[a-z] ?[+&] ?[a-z]", folded):  # the sum of several
        return None
    folded = re.sub("break-? ?out", "casing", folded)
    if not (is_label and re.fullmatch("(lwa? |swl |pwl )?(in|out)( lwa?)?( db)?", folded)):
        folded = re.sub(r"\b(in|out)\b", "", folded)
    sides = {"inlet": _INLET, "outlet": _OUTLET, "casing": _CASING}
    found = [role for role, pattern in sides.items() if pattern.search(folded)]
    if len(found) > 1 or re.search(
        "fan|ファン|送風機", folded
    ):  # in "supply fan inlet", supply names the fan
        folded = re.sub("supply|return|extract|給気|還気", "", folded)
        found = [role for role in found if sides[role].search(folded)]
    return found[0] if len(found) == 1 else None


_TOPICS: dict[Kind, re.Pattern[str]] = {
    "silencers": words(
        r"silencers?|attenuators?|louv(re|er)s?|insertion|attenuation|d?il|self|(re)?generated",
        "自己発生|気流|消音|減音|減衰|挿入損失|ガラリ",
    ),
    "sources": words(rf"fans?|sources|{POWER.pattern}", "送風機|音源|ファン"),
    "absorption": words(r"absorption|finishes", "吸音"),
    "tl": words(rf"partitions|{_TL.pattern}"),
}


def topics_in(text: str) -> set[Kind]:
    return {kind for kind, pattern in _TOPICS.items() if pattern.search(fold(text))}
