"""Meters' files. Each fixture is our own, in a maker's layout."""

import io
import json
import random

import pytest
from openpyxl import Workbook

from ductnoise.cli import main
from ductnoise.engine.read.measurements import Measurement
from ductnoise.files.errors import FileTooLarge, UnreadableFile
from ductnoise.files.meters import read_meter

THIRDS = [
    6.3,
    8,
    10,
    12.5,
    16,
    20,
    25,
    31.5,
    40,
    50,
    63,
    80,
    100,
    125,
    160,
    200,
    250,
    315,
    400,
    500,
    630,
    800,
]
THIRDS += [1000, 1250, 1600, 2000, 2500, 3150, 4000, 5000, 6300, 8000, 10000, 12500, 16000, 20000]
# IEC 61672-1, table 3.
A_WEIGHTS = [-85.4, -77.8, -70.4, -63.4, -56.7, -50.5, -44.7, -39.4, -34.6, -30.2, -26.2, -22.5, -19.1, -16.1]
A_WEIGHTS += [-13.4, -10.9, -8.6, -6.6, -4.8, -3.2, -1.9, -0.8, 0, 0.6, 1, 1.2, 1.3, 1.2, 1, 0.5, -0.1, -1.1]
A_WEIGHTS += [-2.5, -4.3, -6.6, -9.3]
OCTAVES = [63, 125, 250, 500, 1000, 2000, 4000, 8000]
# Rows of 30 and 40 dB in each third average 37.40 dB, and three thirds add 4.77 dB.
MEAN = [42.17] * 8


def table(*rows, mark=","):
    return "\n".join(mark.join(map(str, row)) for row in rows)


def every(level):
    return [level] * len(THIRDS)


def named(pattern, kilo=False):
    return [
        pattern.format(f"{hz / 1000:g} kHz" if kilo and hz >= 1000 else f"{hz:g}{' Hz' * kilo}")
        for hz in THIRDS
    ]


def workbook(*rows):
    book, content = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def a_weighted(level):
    return [round(level + weight, 1) for weight in A_WEIGHTS]


XL2_REPORT = table(
    ["XL2 Sound Level Meter RTA Reporting:", "", "site"],
    ["# Hardware Configuration"],
    ["", "Device Info:  ", "XL2, SNo. 1"],
    ["", "Start:  ", "2025-03-04, 10:00:00"],
    ["# RTA Results"],
    ["", "Band [Hz]", *(f"{hz:<8.1f}" for hz in THIRDS)],
    ["", "   ", *every("[dB]  ")],
    ["", "LZFmax ", *every(70)],
    ["", "LZeq ", *every(37.4)],
    ["", "L_Capt ", *every("-.-")],
    ["", "LZF90.0% ", *every(20)],
    mark="\t",
)
LAYOUTS = {
    "XL2 report": XL2_REPORT,
    "XL2 log": table(
        ["", "Date", "Time", "", *every("LZeq_dt"), "", *every("LZeq")],
        ["", "[YYYY-MM-DD]", "[hh:mm:ss]", "Band [Hz]", *THIRDS, "Band [Hz]", *THIRDS],
        ["", "", "", "", *every("[dB]"), "", *every("[dB]")],
        ["", "2025-03-04", "10:00:01", "", *every(30), "", *every(30)],
        ["", "2025-03-04", "10:00:02", "", *every(40), "", *every(37.4)],
        mark="\t",
    ),
    "Larson Davis 821": table(
        ["Record Type", " Date/Time", " LAeq", " Overload", *named(" 1/3 LAeq {}"), " Invalid", " Markers"],
        ["Run", "2025-03-04 10:00:00"],
        ["", "2025-03-04 10:00:01", 42, "No", *a_weighted(30), "", ""],
        ["", "2025-03-04 10:00:02", 99, "Yes", *a_weighted(90), "", ""],
        ["", "2025-03-04 10:00:03", 52, "No", *a_weighted(40), "", ""],
    ),
    "Larson Davis 831": workbook(
        [
            "Record #",
            "Record Type",
            "Date",
            "Time",
            "OBA Ovrld.",
            *(each.replace(".", ",") for each in named("1/3 LZeq {}")),
        ],
        [1, "Calibration Change", "2025-03-04", "09:59:00"],
        [2, "", "2025-03-04", "10:00:01", "No", *every(30)],
        [3, "", "2025-03-04", "10:00:02", "Yes", *every(90)],
        [4, "", "2025-03-04", "10:00:03", "No", *every(40)],
    ),
    "Svantek": table(
        ["Site"],
        ["Serial: 1 Meter: SV 971"],
        [],
        ["", "", "ovl_time", *every("1/3 Octave"), *every("1/3 Octave")],
        ["", "", "", *every("1/3 Oct LZmax (TH) [dB]"), *every("1/3 Oct LZeq (TH) [dB]")],
        ["Date & time", "flags", "", *named("{} Hz"), *named("{} Hz")],
        ["2025-03-04 10:00:01", 0, 369676288, *every(70), *every(30)],
        ["2025-03-04 10:00:02", 1, 369676288, *every(70), *every(40)],
    ),
    "Norsonic": table(
        [
            "Time",
            "Markers",
            "LAeq [dB]",
            *named("Lfeq {} (1/3) [dB]", True),
            *named("LfFmax {} (1/3) [dB]", True),
        ],
        ["2025-03-04 10:00:01", "", "42,0", *every("30,0"), *every("70,0")],
        ["2025-03-04 10:00:02", "Overload", "99,0", *every("90,0"), *every("99,0")],
        ["2025-03-04 10:00:03", "", "52,0", *every("40,0"), *every("70,0")],
        mark="\t",
    ),
    "Rion": table(
        ["CSV"],
        ["Address", "Start Time", "Main", "Sub", *named(" {}", True)[3:], "Over"],
        [1, "2025/03/04 10:00:01", 42, 50, *every(" 30.0")[3:], "----"],
        [2, "2025/03/04 10:00:02", 99, 99, *every(" 90.0")[3:], "Over"],
        [3, "2025/03/04 10:00:03", 52, 60, *every(" 40.0")[3:], "----"],
    ),
}
UNSTATED = ("Norsonic", "Rion")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_its_unweighted_mean_without_the_overloads(layout):
    reading = read_meter(LAYOUTS[layout])
    [item] = reading.items
    assert item.values == pytest.approx(MEAN, abs=0.02)
    assert item.thirds_db == pytest.approx([37.4] * 24, abs=0.01)
    assert item.properties["date"] == "2025-03-04"
    assert [question.key for question in reading.open_questions] == ["weighting"] * (layout in UNSTATED)
    assert {remark.code for remark in reading.warnings} <= {"overloaded", "weighting_unstated"}
    assert ("untried_layout" in {remark.code for remark in reading.assumptions}) == (layout != "XL2 report")


def test_the_answer_about_the_weighting_is_applied_and_checked_against_the_meters_total():
    reading = read_meter(LAYOUTS["Norsonic"], answers={"weighting": "A"})
    assert reading.items[0].thirds_db[1] == pytest.approx(37.4 + 26.2, abs=0.01)
    assert not reading.open_questions
    assert "total_differs" in {remark.code for remark in reading.warnings}


LEVELS = [52, 47, 41, 37, 33, 29, 25, 21]


@pytest.mark.parametrize(
    "text",
    [
        table(["Position", *OCTAVES], ["L2 corner, max speed", *LEVELS], ["Desk", *LEVELS], mark=";"),
        table(["Position", "Time", *OCTAVES], ["L2 corner", "10:00", *LEVELS], ["Desk", "10:05", *LEVELS]),
        table(["Survey"], ["Hz", "L2 corner", "Desk"], *zip(OCTAVES, LEVELS, LEVELS, strict=True), mark="\t"),
        table(["L2 corner", *LEVELS], ["Desk", *LEVELS], mark=" "),
    ],
)
def test_a_typed_table_has_a_measurement_for_each_position(text):
    items = read_meter(text).items
    assert [(item.name[:4], item.values) for item in items] == [("L2 c", LEVELS), ("Desk", LEVELS)]


def test_an_impossible_level_is_a_missing_band_and_says_so():
    reading = read_meter(table(["", *OCTAVES], ["LZeq", *LEVELS[:6], "<20", 999]))
    assert reading.items[0].values == [*LEVELS[:6], None, None]
    assert {remark.code for remark in reading.warnings} == {"not_a_level", "bands_missing"}


def test_a_row_that_sums_up_the_others_is_left_out():
    log = table(
        ["Time", *OCTAVES], ["10:00", *LEVELS], ["10:01", *LEVELS], ["Total", *(2 * each for each in LEVELS)]
    )
    assert [item.values for item in read_meter(log).items] == [LEVELS]
    assert [item.values for item in read_meter(table(["", *OCTAVES], ["Mean", *LEVELS])).items] == [LEVELS]


ON, OFF = [50] * 8, [30] * 8


@pytest.mark.parametrize(
    "rows",
    [
        [["Reading", "Time", *OCTAVES], ["Corner", "10:00", *ON], ["Background", "10:10", *OFF]],
        [["Time", "Position", "Plant", *OCTAVES], ["10:00", "P1", "on", *ON], ["10:10", "P1", "off", *OFF]],
        [["Time", *OCTAVES, "Comment"], ["10:00", *ON, ""], ["10:01", *ON, ""], ["10:10", *OFF, "fans off"]],
        [["時刻", "測定点", "条件", *OCTAVES], ["10:00", "P1", "運転", *ON], ["10:10", "P1", "暗騒音", *OFF]],
    ],
)
def test_the_background_is_never_averaged_into_a_reading(rows):
    items = read_meter(table(*rows)).items
    assert [(item.values, item.is_background) for item in items] == [(ON, False), (OFF, True)]


def test_places_stay_apart_whatever_their_column_is_called():
    text = table(
        ["Where", "Time", *OCTAVES],
        ["Office", "10:00", *ON],
        ["office", "10:01", *ON],
        ["Lobby", "10:10", *OFF],
    )
    assert [(item.name, item.values) for item in read_meter(text).items] == [("Office", ON), ("Lobby", OFF)]


@pytest.mark.parametrize("durations", [("00:00:01", "00:16:40"), (1, 1000)])
def test_rows_are_weighted_by_their_stated_durations(durations):
    # 1 s of 70 dB holds the energy of 1000 s of 40 dB, so the mean is 3 dB above 40.
    text = table(
        ["Time", "Duration", *OCTAVES], ["10:00", durations[0], *[70] * 8], ["10:01", durations[1], *[40] * 8]
    )
    assert read_meter(text).items[0].values == [43.01] * 8


@pytest.mark.parametrize("row", [["Exclude", *[80] * 8], ["Calibration", *[94] * 8], ["", *[0] * 8]])
def test_a_row_that_measured_nothing_is_dropped_and_counted(row):
    reading = read_meter(table(["Time", "Markers", *OCTAVES], ["10:00", "", *ON], ["10:01", *row]))
    assert [item.values for item in reading.items] == [ON]
    assert "set_aside" in {remark.code for remark in reading.warnings}


def test_the_heading_of_a_total_does_not_weight_the_bands():
    reading = read_meter(table(["dB(A)", *OCTAVES], [57, *ON]))
    assert (reading.items[0].values, len(reading.open_questions)) == (ON, 1)


def test_maxima_are_never_taken_for_a_mean():
    assert not read_meter(table(["", *OCTAVES], ["LZFmax", *LEVELS])).items
    assert not read_meter(table(["Time", *(f"Lmax {hz}" for hz in OCTAVES)], ["10:00", *LEVELS])).items


def test_a_day_that_could_be_a_month_is_not_guessed():
    text = table(["Time", *OCTAVES], ["03/04/2025 10:00", *LEVELS])
    assert "date" not in read_meter(text).items[0].properties


def test_too_many_measurements_are_refused():
    with pytest.raises(FileTooLarge):
        read_meter(
            table(["", *OCTAVES], *([f"P{k}", *LEVELS] for k in range(501))), answers={"rows.1": "each"}
        )


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_damaged_file_is_refused_or_gives_readings_that_a_design_can_hold(layout):
    draw, content = random.Random(layout), LAYOUTS[layout]
    whole = content if isinstance(content, bytes) else content.encode()
    noise = [
        b"",
        b"\n",
        b"\t",
        b",",
        b'"',
        b"9e99",
        b"-",
        b"nan",
        b"\xff",
        b"\0",
        b" 63 Hz",
        b"99/99/9999",
        b"LAeq",
    ]
    for _ in range(25):
        damaged = bytearray(whole)
        for _ in range(draw.randint(1, 12)):
            at = draw.randrange(len(damaged))
            damaged[at : at + draw.choice([0, 1, 5, 40])] = draw.choice(noise)
        try:
            reading = read_meter(bytes(damaged))
        except UnreadableFile:
            continue
        json.dumps(reading.to_dict("ja"), allow_nan=False)
        for item in reading.items:
            Measurement(id="m", readings_db=[item.thirds_db or item.values], date=item.properties.get("date"))


def test_the_command_prints_an_item_for_each_measurement(tmp_path, capsys):
    (path := tmp_path / "office.txt").write_text(XL2_REPORT)
    assert main(["import", str(path), "--as", "measurement", "--format", "json"]) == 0
    [item] = json.loads(capsys.readouterr().out)["items"]
    assert (item["name"], item["values"], item["properties"]["instrument"]) == ("office", MEAN, "XL2, SNo. 1")
