"""Data sheets as PDF."""

import random

import pytest

from ductnoise.files.duties import read_duties
from ductnoise.files.errors import UnreadableFile
from tests.files.documents import pdf, rule, table, text
from tests.files.spectra.helpers import A_WEIGHTED_FAN, FAN, HZ, LOSS, codes, read, spectra

pytestmark = pytest.mark.usefixtures("in_process")
QUIET = [level - 10 for level in FAN]
SIDES = [["Hz", *HZ], ["Inlet", *QUIET], ["Outlet", *FAN]]
PROSE = [text(40, 100, "Install the unit level, and leave room to change its filters.")]


@pytest.mark.parametrize("style", [{}, {"ruled": True}, {"right_aligned": True, "step": 50}])
def test_the_page_with_sound_data_is_found_with_its_model_and_duty(style):
    page = [
        table([["Model", "KD-450"], ["Airflow", "5400 m³/h"], ["Sound pressure", "61 dB(A) at 3 m"]], top=40),
        text(40, 130, "Sound power level, dB"),
        table(SIDES, top=140, **style),
        text(40, 220, "Dimensions"),
        table([["Size", *"ABCDEFGH"], [450, 60, 70, 80, 55, 45, 90, 35, 40]], top=230, **style),
    ]
    reading = read(pdf(PROSE, page, PROSE))
    assert [(item.product, item.role, item.values) for item in reading.items] == [
        ("KD-450", "inlet", QUIET),
        ("KD-450", "outlet", FAN),
    ]
    assert (reading.items[0].properties, str(reading.items[0].place)) == ({"flow_m3h": 5400}, "page 2")
    assert reading.warnings == []


@pytest.mark.parametrize("rotate", [0, 90])
def test_a_spectrum_has_a_box_for_each_band_on_the_page_as_displayed(rotate):
    origin = read(pdf([table(SIDES)], rotate=rotate)).to_dict()["items"][1]["origin"]
    # The 82 starts 133 pt from the left, and its baseline is 138 pt from the top.
    x, y = (137 / 595, 135 / 842) if rotate == 0 else (1 - 135 / 842, 137 / 595)
    left, top, right, bottom = origin["boxes"][0]
    assert (origin["page"], len(origin["boxes"])) == (1, 8)
    assert left < x < right < left + 0.02 and top < y < bottom < top + 0.02


def test_a_model_and_duty_on_an_earlier_page_are_cited_and_two_models_are_a_question():
    cover = [text(40, 60, "Model AHU-07"), text(40, 80, "Supply airflow 7200 m³/h")]
    reading = read(pdf(cover, PROSE, [table(SIDES)]))
    assert (reading.items[0].product, reading.items[0].properties) == ("AHU-07", {"flow_m3h": 7200})
    assert "page 1" in str(reading.assumptions[0].message)
    two = pdf(cover, [*PROSE, text(40, 60, "Model AHU-08")], [table(SIDES)])
    assert [question.key for question in read(two).open_questions] == ["model.1"]
    assert read(two, model__1="AHU-08").items[0].product == "AHU-08"


def test_a_table_goes_on_overleaf_under_its_heading_and_title():
    rows = [[f"EF-{number}", *A_WEIGHTED_FAN] for number in range(6)]
    first = [
        text(40, 90, "A-weighted sound power"),
        table([["Tag", *HZ], *rows[:3]]),
        text(40, 800, "Page 1"),
    ]
    items = read(pdf(first, [text(40, 30, "Roof fans, continued"), table(rows[3:])])).items
    assert [(item.name, item.origin.page) for item in items] == [(f"EF-{n}", 1 + n // 3) for n in range(6)]
    assert all(item.values == pytest.approx(FAN) for item in items)


def test_a_heading_repeated_without_its_title_asks_about_the_weighting():
    rows = [table([["Tag", *HZ], [tag, *A_WEIGHTED_FAN]]) for tag in ("EF-1", "EF-2")]
    reading = read(pdf([text(40, 90, "A-weighted sound power"), rows[0]], [rows[1]]))
    assert [question.key for question in reading.open_questions] == ["weighting.2.1"]


def test_a_ruled_cell_holds_for_the_rows_that_it_spans():
    rows = [["Model", "Length", *HZ], ["", 900, *LOSS], [None, 1200, *LOSS], ["S2", 600, *LOSS]]
    items = read(pdf([table(rows, ruled=True), text(43, 131, "S1")]), "silencers").items
    assert [item.name for item in items] == ["S1 (L 900 mm)", "S1 (L 1200 mm)", "S2"]


def test_text_beside_a_table_is_not_part_of_its_rows():
    lines = [
        "Model: RF-315",
        "The casing is made of galvanised",
        "steel and has mineral wool all",
        "round it, behind a perforated sheet",
        "that is easily cleaned.",
    ]
    beside = [text(20, 103 + 10 * index, line) for index, line in enumerate(lines)]
    found = spectra(pdf([*beside, table(SIDES, left=200, first=40)]))
    assert found == [("RF-315 Inlet", "inlet", QUIET), ("RF-315 Outlet", "outlet", FAN)]


def test_empty_cells_and_a_footnotes_mark_move_no_figure():
    rows = [["Tag", *HZ], ["F1", "", *FAN[1:6], "", 60], ["F2", *FAN]]
    mark = text(141.9, 135, "1", size=5)  # raised, right after the 82
    assert [values for *_, values in spectra(pdf([table(rows), mark]))] == [[None, *FAN[1:6], None, 60], FAN]


def test_a_table_typed_with_spaces():
    lines = [text(40, 100 + 12 * index, " ".join(map(str, row))) for index, row in enumerate(SIDES)]
    assert [values for *_, values in spectra(pdf(lines))] == [QUIET, FAN]


def test_a_rating_table():
    rows = [["Speed", "m³/h", *HZ], ["Low", 300, *QUIET], ["High", 500, *FAN]]
    [product] = read_duties(
        pdf([text(40, 90, "Fan coil model FC-2: casing"), table(rows)]), "machine"
    ).products
    assert (product.name, product.values["ratings"][1]) == (
        "FC-2",
        {"speed": "High", "flow_m3h": 500, "casing_lw_db": FAN},
    )


def test_a_box_that_the_user_marks_is_read_as_they_say():
    page = [text(40, 60, "Sound data, measured in our laboratory"), table([["To duct", *FAN]], top=200)]
    with pytest.raises(UnreadableFile, match="No page of the PDF has a table"):
        read(pdf(page))
    [item] = read(pdf(page), **{"mark.1.0,0.23,1,0.26": "outlet"}).items
    assert (item.name, item.role, item.values, len(item.origin.to_dict()["boxes"])) == (
        "To duct",
        "outlet",
        FAN,
        8,
    )


def test_a_scan_is_named_as_such():
    scan = [rule(0, 0, 100, 100)]
    with pytest.raises(UnreadableFile, match="it is a scan"):
        read(pdf(scan))
    assert codes(read(pdf(scan, [table(SIDES)])).warnings) == ["scanned_pages"]
    assert codes(read(pdf(["3 Tr", table(SIDES)])).warnings) == ["recognised_text"]


def test_any_regular_table_comes_back_as_it_was_printed():
    chance = random.Random(18)
    for _ in range(25):
        rows = [
            [f"S-{n}", *(chance.choice(["", *[loss + n] * 7]) for loss in LOSS)]
            for n in range(chance.randint(2, 9))
        ]
        rows[0][1:] = LOSS
        style = {
            "step": chance.randint(26, 52),
            "pitch": chance.randint(11, 24),
            "ruled": chance.random() < 0.5,
            "right_aligned": chance.random() < 0.5,
        }
        found = spectra(pdf([table([["Model", *HZ], *rows], **style)]), "silencers")
        assert [[name, *("" if v is None else v for v in values)] for name, _, values in found] == rows, style


def test_a_charts_labels_beside_bands_that_run_down():
    rows = [["Hz", "R (dB)"], *zip(HZ, LOSS, strict=True)]
    axis = [text(300, 103 + 19 * index, 60 - 10 * index) for index in range(6)]
    [(_, _, values)] = spectra(pdf([table(rows, first=40), *axis]), "tl")
    assert values == LOSS


@pytest.mark.parametrize("seed", range(12))
def test_figures_at_either_side_of_their_cells_stay_in_their_bands(seed):
    chance = random.Random(seed)
    rows = [["Model", *HZ], *([f"S-{n}", *(loss + n for loss in LOSS)] for n in range(5))]
    marks = []
    for index, (name, *cells) in enumerate(rows):
        y, is_right = 100 + 14 * index, chance.random() < 0.5
        turn = chance.randint(0, 8) if index in (0, 5) else 8  # the column from which it takes the other side
        marks.append(text(40, y, name))
        for column, cell in enumerate(cells):
            is_cell_right = index == 1 or is_right != (column >= turn)
            marks.append(text(101.5 + 55 * column + is_cell_right * (52 - 4.45 * len(str(cell))), y, cell))
    assert [[name, *values] for name, _, values in spectra(pdf(marks), "silencers")] == rows[1:]


@pytest.mark.parametrize(("leading", "drop"), [(9, 0), (14, 0), (10, 5)])
def test_the_last_rows_label_is_read_to_the_end_of_its_ruled_cell(leading, drop):
    rows = [["Hz", *HZ], ["", *A_WEIGHTED_FAN], ["", *A_WEIGHTED_FAN]]
    labels = [text(43, 132 + 30 * n, words) for n, words in ((0, "Inlet Lw"), (1, "Outlet Lw"))]
    units = [text(43, 132 + 30 * n + leading, "dB(A)") for n in (0, 1)]
    grid = [rule(40, y, 402, y) for y in (100, 122, 152, 182)]
    grid += [rule(x, 100, x, 182) for x in (40, *range(130, 403, 34))]
    figures = [table([row], top=top) for row, top in zip(rows, (102, 122 + drop, 152 + drop), strict=True)]
    items = read(pdf([*labels, *units, *grid, *figures])).items
    assert [(item.role, item.weighting) for item in items] == [("inlet", "A"), ("outlet", "A")]


def test_a_word_that_is_too_long_for_its_cell_is_read_whole():
    rows = [["Hz ", *HZ], ["Surroundi", *QUIET], ["ngs"]]
    grid = [
        *(rule(40, y, 354, y) for y in (100, 114, 142)),
        *(rule(x, 100, x, 142) for x in (40, *range(82, 355, 34))),
    ]
    [item] = read(pdf([table(rows, first=42), *grid])).items
    assert (item.role, item.values) == ("casing", QUIET)
