import csv
import json

import pytest

from ductnoise.cli import main
from tests.engine.selection.test_chance import RANGE, doubted, single


@pytest.fixture
def run(tmp_path, capsys):
    building = doubted(single(*RANGE))
    building["systems"][0]["elements"][1]["chosen"] = "loss-29"
    (tmp_path / "design.json").write_text(json.dumps(building))

    def run(command, *options):
        return main([command, str(tmp_path / "design.json"), *options]), capsys.readouterr().out

    return run


def test_calc_adds_the_chance_to_each_format(run):
    # 31 dB against 32 with 4 dB of doubt passes in 60 % of the draws.
    found = json.loads(run("calc", "--uncertainty", "--format", "json")[1])["receivers"]["office"][
        "uncertainty"
    ]
    assert found["pass_probability"] == pytest.approx(0.6, abs=0.04)
    (row,) = csv.DictReader(run("calc", "--uncertainty", "--format", "csv")[1].splitlines())
    assert float(row["pass_probability"]) == found["pass_probability"]
    table = run("calc", "--uncertainty")[1]
    assert found["chance"] in table
    assert row["uncertainty_note"] in table


def test_select_aims_at_a_chance_for_all_or_for_one_room(run):
    assert "The confidence costs 60 more" in run("select", "--chance", "90")[1]
    assert (
        json.loads(run("select", "--chance", "90", "--chance", "office=70", "--format", "json")[1])["cost"]
        == 310
    )
    assert run("select", "--chance", "90", "--specify")[0] == 2
