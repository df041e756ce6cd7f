"""What selection, the checks, the checklist and the calculators say to a reader in US units."""

import ast
import re
from pathlib import Path

import pytest

from ductnoise import engine
from ductnoise.engine import calculate_draft
from ductnoise.engine.calculators import describe_calculators, run_calculator
from ductnoise.engine.selection import describe_request, generic_splitters, select_silencers, specify_slot
from ductnoise.i18n import LANGUAGES, translate
from tests.engine.selection.networks import one_system, option, outlet, random_building, single, slot

METRIC = re.compile(r"(?<![A-Za-z_])(mm|m|m²|m³|m/s|m³/h|Pa|°C|kg/m[²³])(?![A-Za-z_])")
ENGINE = Path(engine.__file__).parent
SOURCES = [ENGINE / "report" / "checklist.py"] + [
    path for name in ("selection", "checks", "calculators") for path in sorted((ENGINE / name).glob("*.py"))
]


def texts(value):
    """Every string but the stored unit beside a figure, which whoever shows it converts, and formulas."""
    if isinstance(value, dict):
        value = [each for key, each in value.items() if key not in ("unit", "formula")]
    if isinstance(value, list):
        return [text for each in value for text in texts(each)]
    return [value] if isinstance(value, str) else []


def metric(value):
    return [text for text in texts(value) if METRIC.search(text)]


def test_no_sentence_has_a_metric_unit_written_into_it():
    sentences = [
        node.args[0].value
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", None) in ("Message", "N_")
        and isinstance(node.args[0], ast.Constant)
    ]
    assert len(sentences) > 300
    assert not metric([translate(text, language) for text in sentences for language in LANGUAGES])


@pytest.mark.parametrize("language", LANGUAGES)
def test_selections_and_their_findings_have_no_metric_unit(language):
    long = option("A", 30, 1) | {"length_m": 2}
    noisy = outlet("T", "office", flow_noise=True, terminal_type="round_diffuser", diameter_mm=300)
    designs = [
        single(option("A", 30, 1, 90), max_silencer_drop_pa=50),
        one_system(slot("S", long, chosen="A", locked=True, space_mm={"length": 900}), outlet("T", "office")),
        one_system(slot("S", long), noisy),
        one_system(slot("S"), outlet("T", "office", flow_m3h=5), fan_db=45),
        *map(random_building, range(3)),
    ]
    said = [describe_request(language, "us")]
    for design in designs:
        catalog, result = generic_splitters()[:7], calculate_draft(design)
        said += [
            select_silencers(design, {"default_budget_pa": 80}, catalog=catalog).to_dict(language, "us"),
            specify_slot(design, design["systems"][0]["elements"][1]["id"], language=language, units="us"),
            result.checklist(language, "us"),
            result.analysis(None, language, "us")["findings"],
        ]
    assert {"pressure_budget", "outlet_noise", "kept_misfit", "space_assumed", "unit_doubtful"} <= set(
        texts(said)
    )
    assert not metric(said)


def test_a_budget_that_would_do_is_rounded_up_in_the_readers_units():
    # 45 Pa is 0.1807 in. w.g., which 0.18 would not cover.
    selection = select_silencers(single(option("A", 30, 1, 45)), {"default_budget_pa": 10})
    assert "0.19 in. w.g. would do" in selection.to_dict(units="us")["reasons"][0]["message"]


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_calculators_have_no_metric_unit(language):
    described = describe_calculators(language, "us")
    examples = {each["key"]: each["example"] for each in described}
    unusual = [
        (
            "barrier",
            {"source_ground_kpa_s_m2": 200, "receiver_side_m": 900, "thickness_m": 5, "height_m": 0.5},
        ),
        ("reverberation_time", {"temperature_c": 60, "length_m": 200}),
        ("distance_decay", {"shape": "plane", "length_m": 3, "width_m": 2}),
    ]
    answers = [
        run_calculator(key, examples[key] | changes, language, "us")
        for key, changes in [*((key, {}) for key in examples), *unusual]
    ]
    assert not metric([described, answers])
    assert examples["reverberation_time"]["length_m"] == pytest.approx(39 * 0.3048)
