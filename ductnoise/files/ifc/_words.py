"""What classes and names say about a part. Patterns apply to lower-case text."""

import re

from ._model import Role

ROLES: dict[str, Role] = {
    "IfcFan": "fan",
    "IfcUnitaryEquipment": "fan",
    "IfcDuctSegment": "duct",
    "IfcDuctFitting": "fitting",
    "IfcDamper": "damper",
    "IfcDuctSilencer": "silencer",
    "IfcAirTerminalBox": "vav",
    "IfcAirTerminal": "terminal",
    "IfcStackTerminal": "terminal",
}
NOT_AIR = ("IfcPipe", "IfcCable", "IfcValve", "IfcPump", "IfcSanitary", "IfcElectric", "IfcJunctionBox")
# Classes that leave the purpose open, and the role to assume when the name is no help.
GENERIC: dict[str, Role] = {
    "IfcFlowSegment": "duct",
    "IfcFlowFitting": "fitting",
    "IfcFlowTerminal": "terminal",
    "IfcFlowMovingDevice": "fan",
    "IfcFlowController": "other",
    "IfcFlowTreatmentDevice": "other",
    "IfcEnergyConversionDevice": "other",
    "IfcDistributionElement": "other",
    "IfcDistributionFlowElement": "other",
    "IfcBuildingElementProxy": "other",
}
_NAMED_ROLES: dict[Role, str] = {
    "silencer": "silencer|attenuator|schalldämpfer|шумоглуш|消音器|サイレンサ",
    "damper": "damper|klappe|заслонк|ダンパ",
    "vav": r"\b[vc]av\b",
    "fan": r"\b(fan|ahu|fcu)\b|air handl|ventilator|вентилятор|送風機|排風機|ファン|空調機",
}
_AIRFLOWS = {
    "outdoor": r"(outdoor|outside|fresh) ?air|au(ß|ss)enluft|air neuf|наружн|外気|\boa\b",
    "exhaust": r"exhaust|extract|abluft|fortluft|вытяж|отработ|排気|\bea\b",
    "return": r"return|umluft|reprise|рециркул|還気|\bra\b",
    "supply": r"supply|zuluft|soufflage|приточ|給気|\bsa\b",
}
_ELBOW_STYLES = {
    "square_vaned": "(?<!no )(?<!without )(?<!un)vane|leitblech|ベーン付",
    "square": "mitre|miter|突付",
    "radiused": "radius|bogen|закругл|ラウンド|丸エルボ",
}
DUCT = re.compile("duct|luftkanal|gaine|воздуховод|ダクト")
PIPE = re.compile(r"\b(pipe|cable|conduit)|труб|配管")
BEND = re.compile("bend|elbow|bogen|coude|отвод|エルボ")
CAP = re.compile(r"\b(end ?)?cap\b|enddeckel|endboden|заглушк|キャップ|閉止")
OVAL = re.compile("oval|овальн|オーバル|楕円")
LINING = re.compile(r"\blin(ing|er)\b|auskleidung|innend[äa]mm|внутренн|内[貼張]|ライニング")
FLEXIBLE = re.compile("flex|гибк|フレキ")


def named_role(words: str) -> Role | None:
    return next((role for role, pattern in _NAMED_ROLES.items() if re.search(pattern, words)), None)


def named_airflow(words: str) -> str | None:
    """The one kind of air that a text names; equipment on several systems names several."""
    found = [airflow for airflow, pattern in _AIRFLOWS.items() if re.search(pattern, words)]
    return found[0] if len(found) == 1 else None


def named_elbow_style(words: str) -> str | None:
    return next((style for style, pattern in _ELBOW_STYLES.items() if re.search(pattern, words)), None)
