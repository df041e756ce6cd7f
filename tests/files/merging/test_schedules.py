"""Reading the engineer's tables, whatever their headings."""

import io
import random

import docx
import openpyxl
import pytest
from pytest import approx

from ductnoise.files.errors import UnreadableFile
from ductnoise.files.network import read_network
from tests.files.documents import ods, ods_row
from tests.files.merging.helpers import CFM, changes, floor, merge, noticed, parts, read_draft

US_BOXES = """Clinic fit-out,,,,Rev C
SINGLE DUCT VAV TERMINAL UNIT SCHEDULE
MARK,MANUFACTURER,INLET SIZE,PRIMARY AIRFLOW (CFM),,,STATIC PRESSURE (IN. W.G.),,REHEAT COIL,,,WIDTH,MAX NC
,,(IN),MAX,MIN,HEATING,MIN,ΔP,CFM,GPM,PD,(IN),
VAV-01,Acme,10,400,100,150,0.1,1.0,150,0.5,0.2,30,25
VAV-02,Acme,10,147,50,80,0.1,0.502,80,0.5,0.2,30,25

NOTES:
1.,Provide an access door.
"""
JAPANESE = """制気口リスト
記号,室名,形式,個数,風量,ネックサイズ,静圧,備考
,,,,ｍ３／ｈ,mm,Pa,
ＳＤ－２,Office,C2,2,"1,200",φ250,15,
合計,,,2,"2,400",,,
"""


def draft_parts(text):
    return parts(read_draft(text.encode())[0])


def test_a_us_schedule_of_boxes_gives_the_maximum_airflow_and_the_working_pressure():
    network = merge(US_BOXES, outlets="scale")
    found = changes(network)
    assert found["VAV-1"] == {
        "pressure_drop_pa": approx(249.089, abs=0.001),
        "diameter_mm": 254,
        "rated_flow_m3h": 500,
    }
    # 400 cfm is 679.6 m³/h, shared 3 to 2 as before. The second box's figures are the design's, rounded.
    assert [found[name]["flow_m3h"] for name in ("SD-1", "SD-2")] == approx([240 * CFM, 160 * CFM], abs=0.01)
    assert (found["VAV-2"], found["DU-3"]) == ({"diameter_mm": 254}, {"diameter_mm": 250})
    assert noticed(network, "tag-alike") == ["VAV-01 → VAV-1", "VAV-02 → VAV-2"]
    assert noticed(network, "sound-data-kept") == ["VAV-1", "VAV-2"]
    assert (network.merged.new, network.merged.missing) == ([], [])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932"])
def test_a_japanese_list_of_outlets_with_a_row_of_units_and_a_total(encoding):
    network = merge(JAPANESE.encode(encoding))
    assert changes(network)["SD-2"] == {"count": 2, "flow_m3h": 1200, "diameter_mm": 250}
    assert noticed(network, "rows-total") == ["Rows of totals are not read: 5."]


def test_a_room_schedule_changes_sizes_and_criteria_but_no_tracing():
    network = merge(
        'Number,Name,Level,Area,Ceiling Height,NC,Floor finish\n101,Office,1,"646 SF","10\' - 0""",30,Carpet\n'
        '102,Board,1,"300 SF","8\' - 10 1/4""",35,Vinyl'
    )
    found = changes(network)
    assert found["R-102"] == {"name": "Board"}
    office = found["R-101"]
    assert (office["height_m"], office["criterion"]) == (3.048, "NC-30")
    assert office["length_m"] * office["width_m"] == approx(646 * 0.3048**2, abs=0.01)
    assert office["length_m"] / office["width_m"] == approx(8 / 5, abs=0.001)
    assert noticed(network, "area-differs") == ["R-102"]


def test_a_fan_coils_water_flow_is_not_its_airflow():
    text = "FCU No.;Location;Cooling coil;;Fan;;\n;;kW;Flow (L/s);Airflow (L/s);ESP (Pa);Speed\n"
    text += "FCU-1~2;Office;2,5;0,12;150;30;Low"
    design = floor()
    design["sources"][0]["ratings"] = [{"speed": speed} for speed in "LMH"]
    network = merge(text, design)
    found = changes(network, design)
    assert noticed(network, "speed-not-found") == ["FCU-2"]
    assert found["FCU-1"] == {"room": "R-101", "flow_m3h": 540, "pressure_pa": 30, "speed": "L"}
    assert (found["FCU-2"]["kind"], found["FCU-2"]["room"], found["FCU-2"]["above"]) == (
        "fan_coil",
        "void",
        "R-101",
    )


def test_tables_under_one_another_are_each_read_by_their_own_headings():
    network = merge(
        "Room schedule\nRoom No,Height (mm)\nR-101,3000\n\nDiffuser schedule\nTag,Qty,Total L/s\nSD-2,2,200"
    )
    found = changes(network)
    assert (found["R-101"], found["SD-2"]) == ({"height_m": 3}, {"count": 2, "flow_m3h": 360})


def test_unknown_headings_are_mapped_once_and_then_remembered():
    text = "Pos.,Opmerking,Luchtdebiet\nSD-2,neu,100"
    assert changes(merge(text)) == {}
    first = merge(text, **{"column.1.C": "flow_m3h", "unit.1.C": "L/s"})
    again = merge(text.replace("100", "110"), remembered=first.dialogue.learnt)
    assert (changes(first)["SD-2"], changes(again)["SD-2"]) == ({"flow_m3h": 360}, {"flow_m3h": 396})
    # In a table of another form the heading keeps its use, but its unit is asked for again.
    other = merge("Pos.,Luchtdebiet\nSD-2,100", remembered=first.dialogue.learnt)
    assert [question.key for question in other.dialogue.questions] == ["unit.1.B"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Tag,Airflow\nSD-1,450", "states no unit"),
        ("Tag,Airflow (cfm),Air flow (L/s)\nSD-1,450,100", "several columns could be the Airflow"),
        ("Tag,Airflow (m3/h)\nSD-1,lots", r"row 2, column B \(SD-1, Airflow\)"),
        ("Tag;Airflow (m3/h)\nSD-1;1.200", "1.2 or 1200"),
        ("Tag,Airflow (m3/h)\nSD-1,#SPILL!", "shows the error"),
        ("Room No,Criterion\nR-101,35", "not a criterion"),
    ],
)
def test_what_is_in_doubt_stops_a_merge(text, cause):
    with pytest.raises(UnreadableFile, match=cause):
        merge(text).checked()


def test_columns_that_take_turns_are_both_read_and_rivals_are_asked_about_once():
    found = changes(merge("Tag,Supply (L/s),Return (L/s),Size\nSD-1,100,,300x300\nSD-2,-,50,200"))
    assert (found["SD-1"]["flow_m3h"], found["SD-1"]["width_mm"], found["SD-2"]) == (
        360,
        300,
        {"flow_m3h": 180},
    )
    text = "Tag,Supply (L/s),Return (L/s)\nSD-2,100,50"
    learnt = merge(text, **{"which.1.flow_m3h": "C"}).dialogue.learnt
    assert changes(merge(text, remembered=learnt))["SD-2"] == {"flow_m3h": 180}


def test_a_boxs_inlet_pressure_is_its_pressure_drop_only_if_the_user_says_so():
    text = "記号,入口静圧 (Pa),風量 m3/min\nVAV-1,200,10"
    network = merge(text)
    assert (changes(network), [each.key for each in network.dialogue.questions]) == (
        {},
        ["column.1.B", "outlets"],
    )
    assert changes(merge(text, **{"column.1.B": "pressure_drop_pa"})) == {"VAV-1": {"pressure_drop_pa": 200}}


def test_a_schedule_in_a_word_document():
    document = docx.Document()
    table = document.add_table(3, 3)
    for cells, texts in zip(
        table.rows, (["Mark", "Airflow (L/s)", ""], ["", "Min", "Max"], ["SD-2", "20", "100"]), strict=True
    ):
        for cell, text in zip(cells.cells, texts, strict=True):
            cell.text = text
    table.cell(0, 1).merge(table.cell(0, 2))
    document.save(saved := io.BytesIO())
    assert changes(merge(saved.getvalue()))["SD-2"] == {"flow_m3h": 360}


def test_a_schedule_in_an_ods_workbook():
    content = ods(ods_row(["Tag", "Airflow (L/s)"]), ods_row(["SD-2", 100]))
    assert changes(merge(content))["SD-2"] == {"flow_m3h": 360}


def test_bad_cells_can_be_passed_over():
    network = merge("Tag,Airflow (m3/h)\nSD-1,lots\nSD-2,220\nSD-3,see plans", bad_cells="skip")
    assert changes(network).keys() == {"SD-2", "SIL-1", "VAV-1"}
    assert len(noticed(network, "cell-not-read")) == 2


def test_a_list_of_ducts_with_units_in_a_row_totals_and_a_lined_elbow():
    found = draft_parts(
        "Tag,Type,Width,Height,Length,Lining,Airflow\n,,mm,mm,m,mm,m3/h\nD1,duct,600,400,12.5,25,1250\n"
        "E1,elbow,600,400,,25,\nT1,terminal,300,300,,,1250\nTotal,,,,12.5,,1250\n,,,,12.5,,1250"
    )
    section = {"width_mm": 600, "height_mm": 400}
    assert list(found) == ["system-1", "D1", "E1", "T1"]
    assert found["D1"] == {"id": "D1", "kind": "duct", **section, "length_m": 12.5, "lining_mm": 25}
    assert found["E1"] == {"id": "E1", "kind": "elbow", **section, "lined": True}


def test_only_a_list_of_lengths_without_types_is_taken_for_ducts():
    assert draft_parts("Tag,Size (mm),Length (m)\nA1,400x300,2")["A1"]["kind"] == "duct"
    assert "kind" not in draft_parts("Tag,Type,Size (mm),Length (m)\nA1,Splitter,400x300,2")["A1"]


def test_lengths_in_feet_and_fractions_of_inches():
    found = draft_parts('Tag,Type,Size,Length (ft)\nD1,duct,"24x12""","4\' - 3 1/2"""')["D1"]
    assert [found[key] for key in ("width_mm", "height_mm", "length_m")] == approx(
        [609.6, 304.8, 51.5 * 0.0254]
    )


def test_a_workbooks_hidden_rows_and_sheets_are_named_and_not_read():
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("Old")):
        for row in (
            ["Tag", "Type", "Length (m)"],
            ["D1", "duct", 3],
            ["D2", "duct", 20],
            ["D3", "duct", "=C2+1"],
        ):
            sheet.append(row)
    book.active.row_dimensions[3].hidden, book["Old"].sheet_state = True, "hidden"
    book.save(saved := io.BytesIO())
    design, notices = read_draft(saved.getvalue())
    assert [(e["id"], e.get("length_m")) for e in design["systems"][0]["elements"]] == [
        ("D1", 3),
        ("D3", None),
    ]
    assert {"rows-hidden", "sheet-hidden", "cell-not-read"} <= {notice.code for notice in notices}


def test_schedules_alone_make_a_design_with_its_outlets_in_their_rooms():
    found = draft_parts(
        "Room No,Room Name,Area (m2),Height (m)\n101,Office,36,3\n\n"
        "Diffuser,Room,VAV,L/s\nSD-1,Office,VAV-1,50\nSD-2,101,VAV-1,50\n\nVAV Tag,Inlet (mm),Max L/s\nVAV-1,200,100"
    )
    assert (found["101"]["length_m"], found["SD-1"]["room"], found["SD-2"]["room"]) == (6, "101", "101")
    assert found[found["SD-1"]["after"]] == {"id": "VAV-1-BR", "kind": "branch", "after": "VAV-1"}
    assert found["SD-2"]["after"] == "VAV-1-BR"


def test_a_table_in_unknown_words_can_start_a_design():
    text = "Ruimtestaat\nRuimte;Omschrijving;Hoogte\nB.01;Büro;2,75".encode()
    assert read_network(text).problems
    answers = {"table.1": "rooms", "column.1.A": "id", "column.1.C": "height_m", "unit.1.C": "m"}
    assert read_network(text, answers=answers).checked().design["rooms"] == [{"id": "B.01", "height_m": 2.75}]


def test_no_jumble_of_cells_does_worse_than_a_refusal():
    rng = random.Random(18)
    cells = [
        *(
            "Tag",
            "Type",
            "Room",
            "Room No",
            "Upstream",
            "System",
            "CFM",
            "Size",
            "Area (m2)",
            "Qty",
            "Length (m)",
            "NC",
        ),
        *(
            "SD-1",
            "VAV-1",
            "DU-1",
            "R-101",
            "SA",
            "BR-1",
            "FCU-1",
            "N-1",
            "duct",
            "tee",
            "diffuser",
            "Total",
            "mm",
        ),
        *("", "", "0", "-3", "250", "1,200", "1e99", "24x12", "ø200", "Volume (m3)", "lw_db.63", "ΔP (Pa)"),
    ]
    answers = {"bad_cells": "skip", "new": "add", "outlets": "scale", "missing": "remove"}
    read = 0
    for number in range(150):
        rows = [
            ["Tag", *rng.sample(cells[1:12] + cells[-3:], 3)],
            *(rng.choices(cells[12:], k=4) for _ in range(4)),
        ]
        text = "\n".join("\t".join(row) for row in rows).encode()
        try:
            design = read_network(text, into=floor() if number % 2 else None, answers=answers).design
        except UnreadableFile:
            continue
        ids = [element["id"] for system in design.get("systems", []) for element in system["elements"]]
        assert len(ids) == len(set(ids))
        read += 1
    assert read > 100


@pytest.mark.parametrize(
    "headings",
    [
        "Pos.;Volumenstrom [m³/h];Volumenstrom min. [m³/h];Wasser Volumenstrom [l/s]",
        "Repère;Débit d'air (m3/h);Débit d'air neuf (m3/h);Débit d'eau (l/s)",
        "Código;Caudal (m3/h);Caudal mínimo (m3/h);Caudal de agua (l/s)",
    ],
)
def test_european_headings_give_the_design_airflow_and_no_other(headings):
    assert changes(merge(f"{headings}\nSD-2;240;80;2"))["SD-2"] == {"flow_m3h": 240}


def test_the_airflow_of_a_box_without_outlets_is_not_lost_in_silence():
    assert noticed(merge("Tag,Max airflow (m3/h)\nVAV-9,700", new="add"), "flow-without-outlets") == ["VAV-9"]


def test_only_columns_of_quantities_show_the_decimal_mark():
    us = merge('Tag,Airflow (cfm),Notes\nSD-2,"1,050","1,2"')
    assert changes(us)["SD-2"]["flow_m3h"] == pytest.approx(1050 * CFM, abs=0.01)
    unsure = merge("Tag;Airflow (m3/h);Item\nSD-2;1.050;3.1")
    assert unsure.dialogue.questions[0].key == "decimal"
    assert changes(merge("Tag;Airflow (m3/h);Power (kW)\nSD-2;1.050;3,1"))["SD-2"]["flow_m3h"] == 1050


@pytest.mark.parametrize(
    "heading", ["Airflow (L/s per m)", "Airflow (cfm/ft)", "Night airflow (cfm)", "Airflow tolerance (cfm)"]
)
def test_an_airflow_that_is_not_the_designs_is_not_read(heading):
    assert changes(merge(f"Tag,{heading}\nSD-2,40")) == {}


def test_a_size_follows_its_heading():
    assert changes(merge("Tag,Size (H x W) mm\nDU-1,300x600"))["DU-1"] == {"width_mm": 600, "height_mm": 300}
    assert noticed(merge("Tag,Size (in)\nSD-2,24x24"), "size-of-neck")
