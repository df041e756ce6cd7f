"""What a workbook's number format adds to a figure: a unit, a per cent sign, or the rest of an id.

The cell that shows "20 ft" holds 20, the one that shows "80%" holds 0.8, and "AHU-01" may hold 1.
"""

import re
from collections.abc import Callable
from datetime import date, timedelta
from functools import lru_cache, partial

from ductnoise.files._grid import Cell, tidy

_DATES = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%", **dict.fromkeys(_DATES, "y")}
_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|[\\!](?P<escaped>.)|\[[^\]]*\]|[_*].|(?P<digits>general|g/標準|[0#?][0#?,.]*(?:e[-+]0+)?|@)'
    r"|(?P<bare>.)",
    re.I,
)
_CONDITION = re.compile(r"\[[<>=]")
# Signs and currencies leave a figure as it is.
_DECORATION = re.compile(r"[\s()+\-−▲△$€£¥￥\\円/]*")


@lru_cache(maxsize=1024)
def number_format(code: str) -> Callable[[float], Cell] | None:
    """What gives a number as the text that is shown, unrounded. None if the format only styles the figure.

    >>> [number_format(code)(value) for code, value in [('0 "ft"', 20.5), ("0%", 0.8), ('"AHU-"00', 1)]]
    ['20.5 ft', '80%', 'AHU-01']
    """
    tokens = list(_TOKEN.finditer(code[:255]))
    tokens = tokens[: next((i for i, token in enumerate(tokens) if token["bare"] == ";"), None)]
    bare = "".join(token["bare"] or "" for token in tokens)
    if re.search("[ymdhs]", bare, re.I):  # "1-2" typed into Excel: its serial number means nothing
        return _date_text
    texts = [token["quoted"] or token["escaped"] or token["bare"] or "" for token in tokens]
    places = [index for index, token in enumerate(tokens) if token["digits"]]
    if not places or _CONDITION.search(code):  # which part holds depends on the value
        return None
    before, after = "".join(texts[: places[0]]), "".join(texts[places[-1] :])
    digits = tokens[places[0]]["digits"]
    is_padded = len(places) == 1 and re.fullmatch("00+", digits)
    if not is_padded and _DECORATION.fullmatch(before + after):
        return None
    # A comma after the digits divides by a thousand: 2000 is shown as "2k".
    scale = (100 if "%" in bare else 1) / 1000 ** min(len(digits) - len(digits.rstrip(",")), 3)
    return partial(_shown, before=before, after=after, scale=scale, width=len(digits) if is_padded else 0)


def _shown(value: float, *, before: str, after: str, scale: float, width: int) -> Cell:
    return tidy(before + unambiguous(value * scale).zfill(width) + after)


def unambiguous(value: float) -> str:
    """A figure whose point cannot be taken for a separator of thousands."""
    text = f"{value:.12g}"
    return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def _date_text(serial: float) -> str:
    return (date(1899, 12, 30) + timedelta(serial)).isoformat() if 0 <= serial < 2_900_000 else "#VALUE!"
