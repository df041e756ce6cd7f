import json
import os
import subprocess
import sys

import pytest
from pypdf import PdfReader

from ductnoise.cli import main


@pytest.fixture
def file(design, tmp_path):
    path = tmp_path / "design.json"
    path.write_text(json.dumps(design))
    return path


def test_it_writes_a_pdf_without_a_database(file, tmp_path):
    output, data = tmp_path / "out.pdf", tmp_path / "data"
    (scratch := tmp_path / "scratch").mkdir()
    command = [
        sys.executable,
        "-m",
        "ductnoise",
        "report",
        file,
        "-o",
        output,
        "--lang",
        "ja",
        "--firm",
        "響音響",
    ]
    environment = {key: value for key, value in os.environ.items() if key != "DJANGO_SETTINGS_MODULE"}
    done = subprocess.run(
        [*command, "--sections", "cover,verdict"],
        env=environment | {"DUCTNOISE_DATA": str(data), "TMPDIR": str(scratch)},
        capture_output=True,
    )

    assert (done.returncode, done.stderr) == (0, b"")
    cover, verdict = (page.extract_text() for page in PdfReader(output).pages)
    assert "響音響" in cover
    assert "結果の概要" in verdict
    assert not list(data.glob("*"))
    assert not list(scratch.iterdir())


def test_us_units_bring_letter_paper(design, file, tmp_path):
    design["rooms"][0] |= {"length_m": 7.3152, "width_m": 4.8768, "height_m": 2.7432}
    file.write_text(json.dumps(design))

    assert (
        main(["report", str(file), "-o", str(tmp_path / "a.pdf"), "--sections=criteria", "--units=us"]) == 0
    )
    (page,) = PdfReader(tmp_path / "a.pdf").pages
    assert "24 × 16 × 9" in page.extract_text()
    assert page.mediabox.height == 792


def test_a_fault_is_named_and_nothing_is_written(design, file, tmp_path, capsys):
    design["systems"][0]["elements"][2]["length_m"] = -1
    file.write_text(json.dumps(design))

    assert main(["report", str(file), "-o", str(tmp_path / "out.pdf")]) == 2
    error = capsys.readouterr().err
    assert "duct" in error
    assert "length_m" in error
    assert not (tmp_path / "out.pdf").exists()


@pytest.mark.parametrize("output", ["design.json", "missing/out.pdf", "."])
def test_an_output_that_cannot_or_must_not_be_written_is_refused(design, file, tmp_path, output):
    assert main(["report", str(file), "-o", str(tmp_path / output)]) == 2
    assert json.loads(file.read_text()) == design


def test_letters_that_no_font_has_are_named(file, tmp_path, capsys):
    firm = "響 \U0010fffd"  # the last letter for private use

    assert main(["report", str(file), "-o", str(tmp_path / "a.pdf"), "--sections=cover", "--firm", firm]) == 0
    assert capsys.readouterr().err.endswith("printed as boxes: \U0010fffd\n")


def test_it_prints_every_case_when_asked(design, file, tmp_path):
    file.write_text(
        json.dumps(design | {"cases": [{"id": "night", "name": "Night", "flow_ratio": {"SA": 0.8}}]})
    )
    output = tmp_path / "a.pdf"

    assert main(["report", str(file), "-o", str(output), "--sections=cases,receivers", "--cases=all"]) == 0
    cases, drawn, night = (" ".join(page.extract_text().split()) for page in PdfReader(output).pages)
    assert "Night SA Airflow 100 % 80 %" in cases
    assert "Governing case: As drawn" in drawn
    assert "Office – Night" in night
