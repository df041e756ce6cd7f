"""The tender schedule by API and by command, its files, and offers that come back."""

import csv
import io
import json

import pytest
from lxml import html

from ductnoise.cli import main
from ductnoise.engine.report.wording import worded
from ductnoise.engine.selection.tender import specify_tender
from ductnoise.files.printed import as_csv, as_xlsx
from ductnoise.files.tender import judge_table, offer_form, schedule_table
from projects.designs import editing
from projects.jobs import run_pending
from projects.revisions.issuing import issue_revision
from tests.engine.selection.networks import codes, one_system, option, outlet, room, single, slot

BANDS = (63, 125, 250, 500, 1000, 2000, 4000, 8000)
# At 8 kHz this asks for a loss of 29 dB and a self-noise of 25 dB, as the engine's tests work out by hand.
DESIGN = single(option("Brand", 40, 100), max_silencer_drop_pa=75)


@pytest.fixture(scope="module")
def schedule():
    return worded(specify_tender(DESIGN))


def table(name="S", loss=35, noise=10, drop=50, **columns):
    bands = [f"{what} {hz}" for what in ("IL", "Self-noise") for hz in BANDS][: 8 if noise is None else 16]
    cells = [name, drop, *columns.values(), *[loss] * 8, *[noise] * 8 * (noise is not None)]
    return "\t".join(["Tag", "Pressure drop (Pa)", *columns, *bands]) + "\n" + "\t".join(map(str, cells))


@pytest.mark.parametrize(
    ("offer", "complies", "passes"),
    [
        ({}, True, True),
        ({"name": "t1"}, True, True),
        ({"loss": 28}, False, True),  # 32 dB and 10 dB make 32.03
        ({"loss": 27}, False, False),
        ({"noise": 33}, False, False),
        ({"drop": 75, "Airflow (cfm)": 1059}, True, True),  # 1800 m³/h is 1059.4 cfm
        ({"drop": 76}, False, False),
        ({"noise": None}, None, None),
        ({"drop": ""}, None, None),
        ({"name": "other"}, None, None),
        ({"drop": 40, "Airflow (m3/h)": 1200}, False, False),  # 40 × 1.5² = 90 Pa at 1800 m³/h
        ({"drop": 40, "Face velocity (m/s)": 2}, True, True),  # 40 × 1.25² = 62.5 Pa at 2.5 m/s
    ],
)
def test_an_offer_is_judged_by_the_schedule_and_by_the_rooms(schedule, offer, complies, passes):
    found = judge_table(DESIGN, schedule, table(**offer))
    (line,) = found["lines"]
    assert (line["complies"], line["rooms_pass"], found["passes"]) == (complies, passes, passes)
    assert bool(line["shortfalls"]) == (not complies)


@pytest.mark.parametrize("heading", ["Type", "タイプ", "Line"])
def test_an_offer_by_type_is_matched_though_it_also_names_a_model(schedule, heading):
    (line,) = judge_table(DESIGN, schedule, table("T1", Model="AX-15").replace("Tag", heading))["lines"]
    assert (line["model"], line["complies"]) == ("AX-15", True)


@pytest.mark.parametrize(("language", "units"), [("en", "si"), ("en", "us"), ("ja", "jp"), ("ja", "si_ls")])
def test_the_offer_form_is_read_back_once_filled_in(schedule, language, units):
    form = offer_form(schedule, "Test", language, units)
    form.lines[0] = form.lines[0]._replace(
        cells=["S", "X-1", 1800, 500, 400, None, 900, 90, *[35] * 8, *[10] * 8]
    )
    found = judge_table(DESIGN, schedule, as_xlsx([form], language, "Test", units))
    (line,) = found["lines"]
    assert (line["model"], line["complies"], "unmatched" in codes(found["notes"])) == ("X-1", False, False)
    assert "pressure drop is" in line["shortfalls"][0]


def test_a_limit_in_other_units_is_never_rounded_up(schedule):
    # 75 Pa is 7.65 mmAq.
    rows = list(
        csv.reader(io.StringIO(as_csv(schedule_table(schedule, "", "en", "jp"), "jp").decode("utf-8-sig")))
    )
    assert (rows[1][6], rows[1][15], rows[2][15]) == ("7.6", "29", "25")


def test_the_api_specifies_hands_over_and_judges(client_for, editor, make_project):
    client, project = client_for(editor), make_project(DESIGN)
    job = client.post(f"/api/v1/projects/{project.pk}/tender/", {}).json()
    assert client.get(job["url"] + "tender/schedule.csv").status_code == 409
    run_pending()
    result = client.get(job["url"]).json()["result"]
    assert (result["feasible"], result["slots"]["S"]["attenuation_db"][7]) == (True, 29)
    assert "Brand" not in json.dumps(result)
    assert client.get(job["url"] + "tender/schedule.xlsx").content.startswith(b"PK")
    assert client.post(job["url"] + "tender/offers/", {"text": table()}).json()["passes"] is True
    assert client.post(job["url"] + "tender/offers/", {"text": "Dear Sir"}).status_code == 400

    url, unclear = job["url"] + "tender/offers/preview/", table(L=36)
    asking = client.post(url, {"text": unclear}).json()
    [question] = asking["questions"]
    assert asking["judged"] is None
    assert client.post(url, {"text": unclear, "answers": {question["key"]: "in"}}).json()["judged"]["lines"]


def test_the_command_does_the_same(tmp_path, capsys):
    (tmp_path / "design.json").write_text(json.dumps(DESIGN))
    (tmp_path / "offer.txt").write_text(table(loss=27))
    words = ["select", str(tmp_path / "design.json"), "--specify"]
    assert main([*words, "--format", "json", "-o", str(tmp_path / "out.csv")]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["feasible"], list(found["slots"]["S"])) == (
        True,
        ["attenuation_db", "generated_lw_db", "pressure_drop_pa"],
    )
    assert "Least insertion loss" in (tmp_path / "out.csv").read_text("utf-8-sig")
    assert main([*words, "--offers", str(tmp_path / "offer.txt")]) == 0
    assert "2 dB at 8000 Hz" in capsys.readouterr().out
    (tmp_path / "offer.txt").write_text(table(Length=60))
    assert main([*words, "--offers", str(tmp_path / "offer.txt")]) == 2
    assert "--set 'unit.1.C=" in capsys.readouterr().err
    assert main([*words, "--offers", str(tmp_path / "offer.txt"), "--set", "unit.1.C=in"]) == 0


def test_a_revision_keeps_its_schedule_and_offers_are_judged_against_that(client_for, editor, make_project):
    client, project = client_for(editor), make_project(DESIGN)
    revision = issue_revision(project, editor, letter="A")
    assert revision.particulars("ja", "us")["tender"]["types"][0]["size"] == "19.7 × 15.7 in"
    with editing(project, editor) as draft:
        draft["systems"][0]["elements"][0]["lw_db"] = [80] * 8
    job = client.post(f"/api/v1/projects/{project.pk}/tender/", {"revision": "A"}).json()
    run_pending()
    assert client.get(job["url"]).json()["result"]["slots"]["S"]["attenuation_db"][7] == 29
    assert client.post(job["url"] + "tender/offers/", {"text": table()}).json()["passes"] is True


def test_the_submittal_prints_the_figures_and_no_product(client, editor, make_project, schedule):
    project = make_project(DESIGN)
    client.force_login(editor)
    for query in ("", f"&revision={issue_revision(project, editor, letter='A').pk}"):
        page = client.get(f"/projects/{project.pk}/report/?sections=tender{query}").content.decode()
        text = " ".join(" ".join(html.fromstring(page).xpath("//table[@class='schedule']//text()")).split())
        for key in ("attenuation_db", "generated_lw_db"):
            assert " ".join(map(str, schedule["slots"]["S"][key])) in text
        assert "Brand" not in page


def test_a_failing_offer_is_blamed_on_no_other_line():
    legs = [
        part
        for n in "abc"
        for part in (slot(f"S{n}", option("o", 40, 1), after="tee"), outlet(f"T{n}", "office"))
    ]
    design = one_system({"id": "tee", "kind": "branch"}, *legs)
    offers = table("Sa", loss=0) + "\n" + table("Sb", loss=60).splitlines()[1]
    bad, good, absent = judge_table(design, worded(specify_tender(design)), offers)["lines"]
    assert (bad["complies"], bad["rooms_pass"]) == (False, False)
    assert (good["complies"], good["shortfalls"]) == (
        True,
        ["This line meets the schedule. Look for the cause in: Sa."],
    )
    assert (absent["rooms_pass"], absent["margin_db"], absent["shortfalls"]) == (
        None,
        None,
        ["Nothing is offered."],
    )


def test_a_revision_with_only_fitted_silencers_keeps_a_schedule_too(editor, make_project):
    design = one_system({"id": "S", "kind": "silencer", "attenuation_db": [40] * 8}, outlet("T", "office"))
    kept = issue_revision(make_project(design), editor, letter="A").particulars("en", "si")["tender"]
    assert kept["slots"]["S"]["attenuation_db"][7] == 29


def test_a_csv_file_has_no_notes_but_still_warns_of_silencers_dropped_unchecked():
    legs = [
        part for n in "ab" for part in (slot(f"S{n}", option("o", 40, 1), after="tee"), outlet(f"T{n}", n))
    ]
    rooms = [room("a"), room("b", "90 dBA")]
    schedule = worded(specify_tender(one_system({"id": "tee", "kind": "branch"}, *legs, rooms=rooms)))
    last = as_csv(schedule_table(schedule, ""), "si").decode("utf-8-sig").splitlines()[-1]
    assert "Check the crosstalk" in last
    assert "calculated: Sb." in last
