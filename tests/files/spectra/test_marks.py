"""Where a spectrum came from, and ranges that the user points out."""

import pytest

from ductnoise.files.errors import UnreadableFile
from ductnoise.files.spectra import sheet_to_dict, source_sheets
from tests.files.spectra.helpers import BANDS, FAN, FAN_CELLS, HZ, read, spectra, workbook


def test_an_item_names_its_sheet_and_cells():
    reading = read(workbook(Cover=[["Job 42"]], Fans=[["Fans"], ["Tag", *HZ], ["F1", *FAN]]))
    assert reading.to_dict()["items"][0]["origin"] == {
        "sheet": 2,
        "sheet_name": "Fans",
        "page": None,
        "cells": [[3, column] for column in range(2, 10)],
        "other_cells": [[3, 1]],
    }
    assert sheet_to_dict(reading.sheets[1])["rows"][2]["cells"] == ["F1", *map(str, FAN)]


def test_a_file_without_a_table_can_still_be_shown():
    assert sheet_to_dict(source_sheets("a,b")[0])["rows"] == [
        {"row": 1, "cells": ["a", "b"], "hidden": False}
    ]


def test_a_marked_row_takes_the_heading_above_it_and_replaces_what_was_read():
    text = f"Tag,{BANDS[3:]}\nF1,{FAN_CELLS[3:]}\nF2,{FAN_CELLS[3:]}"
    found = spectra(text, **{"mark.1.B3:H3": "casing"})
    assert found == [("F1", "sound_power", [None, *FAN[1:]]), ("F2", "casing", [None, *FAN[1:]])]
    assert len(spectra(text, **{"mark.1.A3:H3": "skip"})) == 1


@pytest.mark.parametrize(("text", "cells"), [(FAN_CELLS, "A1:H1"), (FAN_CELLS.replace(",", "\n"), "A1:A8")])
def test_eight_marked_figures_are_the_eight_octaves(text, cells):
    assert spectra(text, **{f"mark.1.{cells}": "inlet"}) == [("Unnamed", "inlet", FAN)]


def test_fewer_marked_figures_ask_for_their_first_band():
    mark = {"mark.1.A1:G1": "inlet"}
    assert [question.key for question in read(FAN_CELLS[3:], **mark).open_questions] == ["first_band.1"]
    assert spectra(FAN_CELLS[3:], first_band__1="125", **mark)[0][2] == [None, *FAN[1:]]


def test_a_marked_row_does_not_escape_its_tables_weighting():
    reading = read(f"Tag,{BANDS}\n{',dB(A)' * 8}\nF1,{FAN_CELLS}", **{"mark.1.A3:I3": "inlet"})
    assert [question.key for question in reading.open_questions] == ["weighting.2.1"]


@pytest.mark.parametrize("key", ["mark.2.A1:H1", "mark.0.A1:H1", "mark.1.0,0,1,1", "mark.1.row 3"])
def test_a_range_that_the_file_lacks_is_refused(key):
    with pytest.raises(UnreadableFile, match="no range of this file"):
        read(FAN_CELLS, **{key: "inlet"})


def test_the_last_eight_figures_of_a_schedules_row():
    answers = {"mark.1.A1:Z1": "inlet", "first_band.1": "last"}
    assert spectra(f"F1,9000,341,{FAN_CELLS}", **answers) == [("F1", "inlet", FAN)]
