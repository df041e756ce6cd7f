import json

import pytest

from ductnoise.cli import main
from ductnoise.engine import calculate
from tests.engine.selection.networks import one_system, option, outlet, slot


@pytest.fixture
def run(tmp_path, capsys):
    def run(options, *words):
        file = tmp_path / "design.json"
        file.write_text(json.dumps(one_system(slot("S", *options), slot("spare"), outlet("T", "office"))))
        return main(["select", str(file), *words]), capsys.readouterr()

    return run


def test_it_prints_the_choice_and_writes_a_design_that_passes(run, tmp_path):
    options, written = [option("A", 30, 200), option("B", 30, 150), option("C", 10, 1)], tmp_path / "out.json"
    status, printed = run(options, "--format", "json", "-o", str(written))
    found = json.loads(printed.out)
    assert (status, found["feasible"], found["cost"], found["choices"]) == (
        0,
        True,
        150,
        {"S": "B", "spare": None},
    )
    assert calculate(json.loads(written.read_text())).passes
    assert "150.00" in run(options)[1].out


def test_when_nothing_passes_it_exits_0_with_nulls_and_the_reason(run):
    status, printed = run([option("C", 10, 1)], "--format", "json")
    found = json.loads(printed.out)
    assert (status, found["feasible"], found["cost"], found["choices"]) == (0, False, None, None)
    assert "18.0 dB over NC-35" in run([option("C", 10, 1)])[1].out


def test_a_slot_is_specified_in_japanese(run):
    assert "所要挿入損失" in run([option("A", 30, 200)], "--slot", "S", "--lang", "ja")[1].out


def test_bad_input_exits_2_naming_the_field(run):
    status, printed = run([option("A", 30, 200)], "--objective", "life_cycle", "--hours", "3000")
    assert status == 2 and "energy.tariff_per_kwh" in printed.err


def test_drops_and_sizes_are_printed_in_the_units_asked_for(run):
    fitting = option("A", 30, 200, drop_pa=62.27) | {"face_mm": [609.6, 304.8], "length_m": 0.9144}
    options = [fitting, option("B", 30, 100) | {"length_m": 2}]
    for words in ([], ["--slot", "S"]):
        printed = run(options, "--units", "us", "--budget", "100", "--max-length", "1000", *words)[1].out
        assert "24×12 L36" in printed and "0.25" in printed and "Pa" not in printed.replace("Pass", "")
    assert "Does not fit" in printed


def test_an_unknown_drop_is_printed_as_unknown(run):
    options = [option("A", 30, 200, drop_pa=None)]
    printed = run(options, "--budget", "5")[1].out
    assert printed.count("Unknown") == 2 and "optimal" not in printed
    assert "Drop unknown" in run(options, "--budget", "5", "--slot", "S")[1].out
