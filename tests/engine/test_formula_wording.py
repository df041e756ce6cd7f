import re

import ductnoise.engine.calculators  # noqa: F401  (it declares methods of its own)
from ductnoise.engine.report.wording import method_record, worded
from ductnoise.engine.workings import METHODS

NOTATION = {"max", "min", "exp", "cos", "sin", "atan", "asinh", "kHz", "Lmax", "Lwb", "TLin", "TLout", "Lwf"}


def test_a_japanese_formula_holds_no_english_word():
    formulas = " ".join(worded(method_record(method), "ja")["formula"] for method in METHODS.values())
    words = re.findall(r"[A-Za-z]*[a-z][A-Za-z]*", formulas)

    assert {word for word in words if len(word) > 2 or word in ("at", "in", "of", "if")} <= NOTATION
