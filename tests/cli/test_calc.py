import csv
import json

import pytest

from ductnoise.cli import main
from tests.engine.builders import design, fan, flat, plain_end, room, silencer


@pytest.fixture
def calc(tmp_path, capsys):
    def run(content, *options, encoding="utf-8"):
        text = content if isinstance(content, str) else json.dumps(content, ensure_ascii=False)
        (tmp_path / "design.json").write_text(text, encoding)
        return main(["calc", str(tmp_path / "design.json"), *options]), *capsys.readouterr()

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_holds_the_result_however_the_file_was_saved(calc, encoding):
    code, out, _ = calc(
        design(fan(30), plain_end(), rooms=[room(name="会議室")]), "--format", "json", encoding=encoding
    )
    office = json.loads(out)["receivers"]["office"]
    assert (code, office["name"], office["lp_db"]) == (0, "会議室", pytest.approx(flat(30)))


def test_check_exits_1_only_when_a_receiver_fails(calc):
    loud, quiet = design(fan(60), plain_end()), design(fan(30), plain_end())
    assert [calc(loud)[0], calc(loud, "--check")[0], calc(quiet, "--check")[0]] == [0, 1, 0]


def test_the_table_can_add_a_sheet(calc):
    _, out, _ = calc(design(fan(90), plain_end()), "--sheet", "office")
    assert ">NC-65" in out
    assert "Loss still required" in out


def test_csv_keeps_a_name_as_text(calc):
    _, out, _ = calc(design(fan(30), plain_end(), rooms=[room(name="=1+1")]), "--format", "csv")
    (row,) = csv.DictReader(out.splitlines())
    assert (row["name"], row["lp_63_db"], row["passes"], row["status"]) == ("'=1+1", "30.0", "true", "pass")


def test_csv_goes_to_a_file_that_excel_reads_as_utf_8_but_never_over_the_design(calc, tmp_path):
    raw = design(fan(30), plain_end(), rooms=[room(name="会議室")])
    assert calc(raw, "--format", "csv", "-o", str(tmp_path / "rooms.csv")) == (0, "", "")
    assert (tmp_path / "rooms.csv").read_bytes().startswith(b"\xef\xbb\xbfid,name,")
    assert "会議室" in (tmp_path / "rooms.csv").read_text("utf-8-sig")

    assert calc(raw, "-o", str(tmp_path / "design.json"))[0] == 2
    assert json.loads((tmp_path / "design.json").read_text("utf-8")) == raw
    assert calc(raw, "-o", str(tmp_path / "no folder" / "out"))[0] == 2


def test_units_change_what_is_read_but_no_figure_of_the_json(calc):
    raw = design(fan(), silencer(pressure_drop_pa=124.5), plain_end())
    raw["systems"][0]["max_silencer_drop_pa"] = 62.3  # a quarter of an inch of water
    assert "0.5 in. w.g. on one route, against 0.25 in. w.g." in calc(raw, "--units", "us")[1]
    found = json.loads(calc(raw, "--units", "us", "--format", "json")[1])
    assert found["systems"]["system"]["max_silencer_drop_pa"] == 124.5


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (design(fan(diameter_mm=0), plain_end(room="ofice")), ["fan: diameter_mm", "outlet: room"]),
        ('{"format": ', ["line 1"]),
        ('{"id": "a", "id": "b"}', ["'id' is given twice"]),
        ("[" * 100_000, ["nested too deeply"]),
    ],
    ids=["faults", "broken", "repeated key", "deep"],
)
def test_bad_input_exits_2_and_says_why(calc, content, words):
    code, out, errors = calc(content)
    assert (code, out) == (2, "")
    assert all(word in errors for word in words)


def test_a_missing_file_exits_2(capsys):
    assert main(["calc", "no-such-file.json"]) == 2
    assert "no-such-file.json" in capsys.readouterr().err
