"""The few figures beside a line of a route sheet, from which a checker can look its loss up."""

from typing import Any

from ductnoise.engine.report.sheet import Row, SheetInput
from ductnoise.engine.report.wording import Text
from ductnoise.i18n import Message, Quantity

_AT_500_HZ = 3


def facts_of(of_part: list[SheetInput], loss: Row | None) -> list[Text]:
    """What tells a checker the most comes last, as a crowded page drops the first."""
    part, inputs = _by_symbol(of_part), _by_symbol(loss["inputs"] if loss else [])
    for symbol in ("Q", "S"):
        if symbol in inputs and inputs.get(f"Σ{symbol}"):  # a branch, whose split is as drawn in every case
            share = Message("share {share:g} %", share=round(100 * inputs[symbol] / inputs[f"Σ{symbol}"], 1))
            return [_value(part["Q"], "m³/h"), share] if "Q" in part else [share]
    method = (loss and loss["method"]) or ""
    if method.startswith("duct_") and not part:  # a crosstalk path's ducts have only their inputs
        part = {symbol: inputs[symbol] for symbol in ("D", "L") if symbol in inputs}
    facts: list[Text] = [
        each["value"] for each in of_part if not each["symbol"] and isinstance(each["value"], str)
    ]
    if "W" in part and "H" in part:
        facts.append(_value((part["W"], part["H"]), "mm"))
    elif "D" in part:
        facts.append(Message("Ø{diameter}", diameter=Quantity(part["D"], "mm")))
    if method.startswith("duct_lined") and "t" in inputs:
        facts.append(_named("t", inputs["t"], "mm"))
    if "L" in part:
        facts.append(_value(part["L"], "m"))
    elif "Q" in part:
        facts.append(_value(part["Q"], "m³/h"))
    if method in ("split_among_terminals", "like_sources"):
        facts.append(Message("{symbol} = {value}", symbol="N", value=f"{inputs['N']:g}"))
    if method.startswith(("room_effect", "spreading")):
        facts += _of_the_space(inputs)
    return facts


def _of_the_space(inputs: dict[str, Any]) -> list[Text]:
    facts: list[Text] = []
    for symbol in [each for each in ("R", "A") if isinstance(inputs.get(each), list)][:1]:
        facts.append(_named(f"{symbol}(500 Hz)", float(f"{inputs[symbol][_AT_500_HZ]:.3g}"), "m²"))
    if isinstance(inputs.get("Q"), int | float):
        facts.append(Message("{symbol} = {value}", symbol="Q", value=f"{inputs['Q']:g}"))
    if "r" in inputs:
        facts.append(_named("r", inputs["r"], "m"))
    return facts


def _by_symbol(inputs: list[SheetInput]) -> dict[str, Any]:
    return {each["symbol"]: each["value"] for each in inputs if isinstance(each["value"], int | float | list)}


def _value(value: Any, unit: str) -> Text:
    return Message("{value}", value=Quantity(value, unit))


def _named(symbol: str, value: float, unit: str) -> Text:
    return Message("{symbol} = {value}", symbol=symbol, value=Quantity(value, unit))
