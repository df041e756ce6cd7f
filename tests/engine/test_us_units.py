"""Nothing that the engine says to a reader of US units holds a metric one.

Figures stay SI in the JSON, for whoever shows them to convert. Only a formula and its inputs are read in SI.
"""

import ast
import copy
import re
from pathlib import Path

import pytest

from ductnoise import engine
from ductnoise.engine import calculate, calculate_draft
from ductnoise.engine.report.wording import Formula, method_record, with_messages_replaced, worded
from ductnoise.engine.workings import METHODS
from ductnoise.i18n import LANGUAGES, render
from tests.engine.builders import design, duct, fan, plain_end
from tests.engine.every_part import SETTINGS
from tests.engine.random_designs import random_design

UNITS = r"(?:mm|cm|km|m|m²|m³|m³/h|m³/s|m/s|L/s|CMH|[kMG]?Pa|mmAq|kg|°C)(?![A-Za-z])"
# "Loss per metre" is what a formula is given.
METRIC = re.compile(
    rf"(?<=[\d}}]) ?{UNITS}|(?<![A-Za-z])(?!m(?![²³/m])){UNITS}|(?<!loss per )(?:metre|litre)s?\b"
)


def messages_in(record):
    found = []
    with_messages_replaced(record, found.append)
    return [message for message in found if not isinstance(message, Formula)]


def metric_texts(messages):
    texts = {message.render(language, "us") for message in messages for language in LANGUAGES}
    return sorted(text for text in texts if METRIC.search(text))


def all_records(raw):
    result = calculate_draft(raw)
    yield result.records.analysis()
    yield list(result.records.details())
    if not result.faults:
        yield [result.records.outline(), result.records.schedule(), result.records.between_rooms()]


def scaled(setting, factor):
    """Far too large or too small, each number in turn draws the faults and warnings of its field."""
    for key, value in setting.subject.items():
        if isinstance(value, int | float) and not isinstance(value, bool):
            raw, subject = copy.deepcopy((setting.design, setting.subject))
            subject[key] = value * factor
            yield raw


def test_the_pattern_finds_metric_units():
    for text in ("3 m long", "{drop:.0f} Pa", "Volume (m³)", "20 °C", "a few metres", "600mm"):
        assert METRIC.search(text), text
    assert not METRIC.search("Velocity ratios m of 1 to 4; a 10 ft room, Part 3")


def test_every_record_of_the_examples_and_of_random_buildings(examples):
    designs = [*examples, *map(random_design, range(8))]
    assert metric_texts(messages_in([list(all_records(raw)) for raw in designs])) == []
    assert metric_texts(messages_in([calculate(raw).records.site_pictures() for raw in examples])) == []


def test_every_record_of_every_kind_of_part():
    assert metric_texts(messages_in([list(all_records(each.design)) for each in SETTINGS.values()])) == []


@pytest.mark.parametrize("factor", [-1, 0.05, 20])
def test_the_faults_and_findings_of_values_out_of_range(factor):
    drafts = [calculate_draft(raw).records for each in SETTINGS.values() for raw in scaled(each, factor)]
    messages = messages_in([[draft.states()["faults"], draft.verdict()["findings"]] for draft in drafts])
    assert len(messages) > 100
    assert metric_texts(messages) == []


def test_every_method():
    assert metric_texts(messages_in([method_record(method) for method in METHODS.values()])) == []


def test_every_sentence_in_the_source_even_if_no_design_here_draws_it():
    formulas = {method.formula for method in METHODS.values()}
    keys = {
        call.args[0].value
        for stage in ("resolve", "build", "solve", "checks", "report")
        for path in (Path(engine.__file__).parent / stage).rglob("*.py")
        for call in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(call, ast.Call)
        and getattr(call.func, "id", "") in ("N_", "Message")
        and isinstance(call.args[0], ast.Constant)
    }
    texts = {render(key, language, "us") for key in keys - formulas for language in LANGUAGES}
    assert len(keys) > 500
    assert sorted(text for text in texts if METRIC.search(text)) == []


def test_what_a_drawing_says_of_an_element_is_what_an_american_typed():
    cfm = 0.3048**3 * 60
    raw = design(
        fan(width_mm=609.6, height_mm=406.4),
        duct(3.048),
        plain_end(flow_m3h=1200 * cfm, count=2, diameter_mm=304.8),
    )
    (system,) = worded(calculate(raw).records.outline(), "en", "us")["systems"]
    assert [element["facts"] for element in system["elements"]] == [
        ["24×16", "2,400 cfm"],
        ["10 ft"],
        ["Ø12", "2 × 1,200 cfm"],
    ]
