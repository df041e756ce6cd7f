"""What the PDF prints is what was calculated: all of it, in order, and as the design now stands."""

import math
import re

import pytest

from projects.designs import save_design
from projects.submittal._filters import band_inputs


def test_the_pdfs_numbers_equal_the_apis(client, design, make_project, pdf_of):
    design["systems"][0]["elements"].insert(2, {"id": "elbow", "kind": "elbow", "style": "square"})
    design["rooms"][0]["criterion"] = "NC-30"
    pdf = pdf_of(make_project(design))
    analysis = client.post("/api/v1/analyse/", {"design": design, "receiver": "office"}).json()
    detail = analysis["detail"]
    rows = [row for part in detail["sheet"] for block in part["blocks"] for row in block["rows"]]

    assert len(rows) > 15
    assert pdf.has_in_order(row["values"] + [row["dba"]] * (row["dba"] is not None) for row in rows)
    assert pdf.has_in_order([*share["lp_db"], share["dba"]] for share in detail["shares"])
    assert detail["status"] == "fail"
    figures = f"{detail['dba']} {detail['margin_db']} {detail['governing_band_hz']}"
    assert f"Office NC-30 {detail['rating_label']} {figures} × Fail fan" in pdf.pages[2]
    result = client.post("/api/v1/calculate/", design).json()
    assert pdf.has_in_order([result["elements"]["duct"]["lw_out_db"], result["receivers"]["office"]["lp_db"]])


def test_a_checker_can_follow_the_printed_rows_from_fan_to_room(project, page_of):
    sheet = page_of(project, "sections=sheets").replace("−", "-")
    rows = re.findall(r'<tr class="(loss|generated|level)">.*?<td class="run">(.*?)</td>', sheet)
    running, checked = [-math.inf] * 8, 0
    for role, run in rows:
        values = [float(figure) for figure in re.findall(r"-?\d+\.\d", run)[:8]]
        if role == "loss":
            running = [level - loss for level, loss in zip(running, values, strict=True)]
        elif role == "generated":
            running = [
                10 * math.log10(10 ** (a / 10) + 10 ** (b / 10)) for a, b in zip(running, values, strict=True)
            ]
        else:
            assert values == pytest.approx(running, abs=0.151)
            running, checked = values, checked + 1
    assert checked == 5  # four elements, and the room


def test_a_path_of_sixty_elements_prints_every_row_under_a_repeated_head(design, make_project, pdf_of):
    fan, *_, outlet = design["systems"][0]["elements"]
    steps = [{"id": f"step-{k}", "kind": "custom", "attenuation_db": [0.5] * 8} for k in range(1, 61)]
    design["systems"][0]["elements"] = [fan, *steps, outlet]
    del design["rooms"][0]["criterion"]
    pdf = pdf_of(make_project(design), "sections=sheets")

    assert re.findall(r"step-(\d+) Custom", pdf.text) == [str(k) for k in range(1, 61)]
    assert pdf.has_in_order([level - 0.5 * k for level in fan["lw_db"]] for k in range(61))
    sheets = [page for page in pdf.pages if "Sound power Lw" in page]
    assert len(sheets) > 2
    assert all("63 125 250 500 1k 2k 4k 8k dBA" in page for page in sheets)


def test_a_new_pdf_follows_a_new_order_and_a_new_size(design, make_project, pdf_of, owner):
    fan = {"id": "fan", "kind": "fan", "lw_db": [80] * 8, "width_mm": 300, "height_mm": 200}
    silencer = {"id": "silencer", "kind": "silencer", "attenuation_db": [30] * 8, "flow_noise": False}
    damper = {"id": "damper", "kind": "custom", "generated_lw_db": [60] * 8}
    outlet = design["systems"][0]["elements"][-1] | {"flow_m3h": 1080}
    design["systems"][0]["elements"] = [fan, silencer, damper, outlet]
    project = make_project(design)
    before = pdf_of(project, "sections=sheets")
    design["systems"][0]["elements"] = [fan | {"width_mm": 450}, damper, silencer, outlet]
    save_design(project, design, owner)
    after = pdf_of(project, "sections=sheets,schedule")

    # By hand: (80 − 30) ⊕ 60 = 60.4, and (80 ⊕ 60) − 30 = 50.0. 0.3 m³/s in 0.06 m², then in 0.09 m².
    assert before.has_in_order([[80] * 8, [50] * 8, [60.4] * 8])
    assert after.has_in_order([[80] * 8, [60] * 8, [80] * 8, [50] * 8])
    assert "60.4 60.4" not in after.text
    assert "U = 5 m/s" in before.text
    assert "U = 3.3 m/s" in after.text
    assert "450 × 200 × – 1,080 Forward 3.3" in after.text


def test_rows_that_two_rooms_share_are_printed_once_and_referred_to(design, make_project, page_of):
    elements = design["systems"][0]["elements"]
    outlet = elements.pop()
    elements += [
        {"id": "tee", "kind": "branch"},
        outlet,
        outlet | {"id": "other", "room": "store", "after": "tee"},
    ]
    design["rooms"].append(design["rooms"][0] | {"id": "store", "name": "Store"})
    first, second = page_of(make_project(design), "sections=sheets").split('id="receiver-1"')

    assert first.count("<b>silencer</b>") == 1
    assert "<b>silencer</b>" not in second
    assert "Entering tee, from part 1" in second


def test_every_cited_method_is_listed_with_its_source(project, page_of):
    sheets, formulas = page_of(project, "sections=sheets").split('id="sources"')
    cited = set(re.findall(r"\[\d+e?\]", sheets))

    assert len(cited) > 6
    assert cited == set(re.findall(r"<td>(\[\d+e?\])</td>", formulas))
    assert "VDI 2081" in formulas


def test_the_sources_that_are_not_listed_are_summed_in_every_band(make_project, pdf_of):
    source = {"room": "office", "lw_db": [60] * 8}
    room = {"id": "office", "length_m": 5, "width_m": 5, "height_m": 2.5, "absorption": 0.4}
    sources = [source | {"id": f"s{k}"} for k in range(16)]
    project = make_project({"format": "ductnoise/1", "name": "Many", "rooms": [room], "sources": sources})

    # A = 40 m², so each gives 60 + 10 lg(4/40) = 50 dB, and the ten that are not listed 60 dB.
    assert "(10) 62.5 %" + " 60.0" * 8 in pdf_of(project, "sections=receivers").text


def test_a_small_input_keeps_its_figures():
    areas = {"value": [0.0064, 0.00011, 0, None], "unit": "m²"}

    (shown,) = band_inputs([areas])
    assert (shown["power"], shown["decimals"]) == (6, 0)
    assert shown["value"] == [pytest.approx(6400), pytest.approx(110), 0, None]
