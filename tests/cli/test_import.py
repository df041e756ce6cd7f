import json

import pytest

from ductnoise.cli import main
from ductnoise.files.design_workbook import design_template
from tests.files.merging.helpers import floor, parts, read_draft


@pytest.fixture
def run(tmp_path, capsys):
    def command(content, *arguments):
        (path := tmp_path / "file").write_bytes(content)
        return main(["import", str(path), *arguments]), *capsys.readouterr()

    return command


TABLE = "型式,125,250,500\n甲,-5,-10,-15".encode("cp932")


def test_json_has_an_item_per_spectrum_and_the_warnings(run):
    code, out, _ = run(TABLE, "--as", "silencers", "--format", "json")
    [item], [warning] = json.loads(out)["items"], json.loads(out)["warnings"]
    assert (code, item["name"], item["role"], warning["code"]) == (0, "甲", "insertion_loss", "missing_bands")
    assert item["values"] == [None, 5, 10, 15, None, None, None, None]


def test_the_preview_shows_the_keys_that_set_corrects(run):
    _, out, _ = run(TABLE, "--as", "silencers", "--set", "column.1.B=63", "--set", "fill=cautious")
    assert out.splitlines()[1].split()[:4] == ["5", "0", "10", "15"]
    assert "column.1.C=250" in out


def test_a_schedule_becomes_a_design_file(run):
    code, out, _ = run(template := design_template(), "--as", "network")
    assert (code, json.loads(out)) == (0, read_draft(template)[0])


@pytest.mark.parametrize(
    ("content", "kind", "cause"),
    [
        (b"a,b\n1,2", "tl", "No band headings"),
        (b"Fan,63,125,250,dB(A)\nCU-1,,,,69", "sources", "CU-1 has no bands"),
        (b"id,kind,length_m\nD1,duct,long", "network", "D1, Length"),
    ],
)
def test_bad_input_exits_2_with_its_cause(run, content, kind, cause):
    code, out, err = run(content, "--as", kind)
    assert (code, out, cause in err) == (2, "", True)


def test_a_missing_file_exits_2(capsys, tmp_path):
    assert main(["import", str(tmp_path / "none.csv"), "--as", "tl"]) == 2
    assert "No such file" in capsys.readouterr().err


def test_output_goes_to_a_file_in_utf8_and_never_over_the_input(run, tmp_path):
    assert run(design_template("ja"), "--as", "network", "-o", str(out := tmp_path / "d.json"))[:2] == (0, "")
    assert json.loads(out.read_bytes().decode()) == read_draft(design_template("ja"))[0]
    assert run(TABLE, "--as", "silencers", "-o", str(tmp_path / "file"))[0] == 2
    assert (tmp_path / "file").read_bytes() == TABLE


def test_the_table_is_printed_in_the_units_asked_for(run):
    table = b"Model,Length (mm),125,250,500\nS1,914.4,5,10,15"
    assert "length=36 in" in run(table, "--as", "silencers", "--units", "us")[1]
    assert "length_mm=914.4" in run(table, "--as", "silencers")[1]


def test_a_schedule_is_merged_into_a_design_and_its_mapping_kept(run, tmp_path):
    (design := tmp_path / "design.json").write_text(json.dumps(floor()))
    out, mapping = tmp_path / "merged.json", tmp_path / "mapping.json"
    options = ["--as", "network", "--into", str(design), "-o", str(out), "--mapping", str(mapping)]
    code, _, err = run(b"Tag,Airflow\nSD-1,100", *options)
    assert (code, "--set 'unit.1.B=" in err, out.exists()) == (2, True, False)
    assert run(b"Tag,Airflow\nSD-1,100", *options, "--set", "unit.1.B=cfm")[0] == 0
    code, _, err = run(b"Tag,Airflow\nSD-1,300", *options, "--units", "us")
    assert parts(json.loads(out.read_text()))["SD-1"]["flow_m3h"] == pytest.approx(509.7, abs=0.01)
    for line in ("SD-1, Airflow: 177 cfm → 300 cfm", "Not in the file, and kept: SD-2, D-7", "R-101: NC-"):
        assert line in err
    assert json.loads(design.read_text()) == floor()
