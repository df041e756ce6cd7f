"""Workbooks and documents as sheets of cells."""

import io
import random
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from ductnoise.files import limits
from ductnoise.files._documents import open_document
from ductnoise.files._grid import tidy
from ductnoise.files._numbers import is_error, parse_number
from ductnoise.files._xls import read_xls
from ductnoise.files.errors import UnreadableFile
from tests.files.documents import ods, ods_row, packed, pdf, table, text, word
from tests.files.spectra.helpers import FAN, HZ, LOSS, codes, read, spectra, workbook
from tests.files.spectra.test_bad_files import mutated, read_or_refuse

# Saved by LibreOffice. Its row 4 and its sheet "Old" are hidden, A2:A3 is merged, and its lengths have the format 0 "ft".
XLS = Path(__file__).with_name("silencers.xls").read_bytes()
OLE = b"\xd0\xcf\x11\xe0" + bytes(600)
ROWS = [["Tag", *HZ], ["F1", *FAN]]


def cells(content):
    return [row.cells for row in open_document(content, tidy)[0].rows]


@pytest.mark.parametrize(
    ("text", "inches"),
    [
        ("4' - 3 1/2\"", 51.5),
        ("0'-9 1/4\"", 9.25),
        ("12'-3/4\"", 144.75),
        ("4'3½\"", 51.5),
        ("1-1/2 in", 1.5),
        ('3/4"', 0.75),
    ],
)
def test_feet_and_inches_with_fractions(text, inches):
    number = parse_number(text)
    assert (number.readings, number.unit) == ((inches,), "in")


@pytest.mark.parametrize("text", ["4' - 3 1/0\"", "4' 3 5/4\"", "4' x 3\""])
def test_a_length_that_is_not_understood_is_no_number(text):
    assert parse_number(text) is None


def test_a_failed_formula_is_neither_a_name_nor_a_figure():
    assert all(map(is_error, ["#SPILL!", "#CALC!", "#REF!", "#N/A", "Err:502"])) and not is_error("#3 fan")
    reading = read(workbook(A=[ROWS[0], ["#SPILL!", *FAN], ["F2", "#CALC!", *FAN[1:]]]))
    assert [(item.name, item.values[0]) for item in reading.items] == [("F2", None)]
    assert codes(reading.warnings)[:2] == ["error_cell", "unreadable_cell"]


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (20.5, '0 "ft"', "20.5 ft"),
        (1.125, '0.0" m"', "1.1250 m"),  # which is not 1,125 m
        (0.8, "0%", "80%"),
        (1, '"AHU-"00', "AHU-01"),
        (7, "000", "007"),
        (2000, '0,"k"', "2k"),
        (1200, '"$"#,##0.00;("$"#,##0.00)', 1200),
        (0.5, "0.00_ ", 0.5),
    ],
)
def test_a_cell_is_what_its_number_format_shows(value, code, shown):
    assert cells(workbook(lambda book: setattr(book["A"]["A1"], "number_format", code), A=[[value]])) == [
        [shown]
    ]


def test_a_zero_stored_for_a_formula_that_was_never_calculated_is_no_figure():
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ROWS[0])
        sheet.write_row(1, 0, ["F1", "=80+2", *FAN[1:]])
    reading = read(saved.getvalue())
    assert (reading.items[0].values[0], codes(reading.warnings)[0]) == (None, "uncalculated")


def test_hidden_rows_and_columns_are_named_and_read_only_on_request():
    def hide(book):
        book["A"].row_dimensions[3].hidden = book["A"].column_dimensions["B"].hidden = True

    content = workbook(hide, A=[*ROWS, ["F2", *FAN]])
    assert spectra(content) == [("F1", "sound_power", [None, *FAN[1:]])]
    assert codes(read(content).skipped) == ["hidden_rows", "hidden_columns"]
    assert [values for *_, values in spectra(content, hidden="read")] == [FAN, FAN]


def test_an_xls_workbook():
    reading = read(XLS, "silencers")
    assert [(item.name, item.values) for item in reading.items] == [
        ("S1 (L 914.4 mm)", LOSS),
        ("S1 (L 1524 mm)", LOSS),
    ]
    assert codes(reading.warnings) == ["hidden_rows", "table"]


ODS = ods(
    ods_row(["Tag", "Length", "Free area", *HZ]),
    ods_row(
        [
            "S1",
            '<table:table-cell table:style-name="c" office:value-type="float" office:value="3"/>',
            '<table:table-cell office:value-type="percentage" office:value="0.4"/>',
            '<table:table-cell table:number-columns-repeated="8" office:value-type="float" office:value="9"/>',
            '<table:table-cell table:number-columns-repeated="16000"/>',
        ]
    ),
    ods_row(["S2", 1, 1, *LOSS], 'table:visibility="collapse"'),
    ods_row(["<table:table-cell/>"], 'table:number-rows-repeated="1000000"'),
    styles='<number:number-style style:name="n"><number:number/><number:text> ft</number:text></number:number-style>'
    '<style:style style:name="c" style:data-style-name="n"/>',
)


def test_an_ods_workbook():
    [item] = read(ODS, "silencers").items
    assert (item.name, item.values, item.properties) == (
        "S1",
        [9] * 8,
        {"length_mm": 914.4, "free_area_pct": 40},
    )


def test_a_word_document_with_merged_cells_a_footnote_and_hidden_text():
    def adjust(document):
        grid = document.tables[0]
        grid.cell(1, 0).merge(grid.cell(2, 0))
        grid.cell(1, 2).paragraphs[0].add_run("1").font.superscript = True
        grid.cell(1, 3).paragraphs[0].add_run("9").font.hidden = True

    rows = [["Tag", "Side", *HZ], ["F1", "Inlet", *FAN], ["", "Outlet", *FAN]]
    reading = read(word("Sound power", rows, "Dimensions", [["A", "B", "C"], [60, 70, 80]], adjust=adjust))
    assert [(item.name, item.role, item.values) for item in reading.items] == [
        ("F1", "inlet", FAN),
        ("F1", "outlet", FAN),
    ]
    assert (str(reading.items[1].place), reading.warnings) == ("table 1, row 3", [])


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: OLE + "WordDocument\0".encode("utf-16-le"), r"old Word document \(DOC\)"),
        (lambda: OLE + "EncryptedPackage\0".encode("utf-16-le"), "has a password"),
        (lambda: b"<html><table>", "a web page"),
        (lambda: b"{\\rtf1 a}", "RTF"),
        (lambda: b"\x89PNG\r\n", "a picture"),
        (lambda: packed({"xl/workbook.bin": ""}), "XLSB"),
        (lambda: pdf(*[[]] * (limits.MAX_PAGES + 1)), "more than 2,000 pages"),
        (lambda: pdf(*[[text(9, 20, "63 125 250 500 1000 2000")]] * 301), "More than 300 pages"),
        (lambda: ods(ods_row(["a"], 'table:number-rows-repeated="999999999"')), "more than 50,000 rows"),
        (
            lambda: ods(ods_row(['<table:table-cell table:number-columns-repeated="999999999"/>', "a"])),
            "1,024 columns",
        ),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(make, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read(make())


def damaged_package(content, part, chance):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if "styles" not in name}
    xml = parts[part].decode()
    # Damage to the markup is always refused, so half of the time only a value changes.
    pieces = xml.split('"') if chance.random() < 0.5 else [xml]
    index = chance.randrange(len(pieces)) | (len(pieces) > 1)
    pieces[index : index + 1] = [mutated("".join(pieces[index : index + 1]), chance)]
    return packed(parts | {part: '"'.join(pieces)})


def damaged_page(chance):
    lines = table([["Model", "L mm", *HZ], ["S1", 900, *LOSS], [None, 1200, *LOSS]], ruled=True).split("\n")
    for _ in range(chance.randint(0, 12)):
        stray = text(
            chance.uniform(0, 500), chance.uniform(80, 160), chance.choice(["63", "Lw dB(A)", "-", "a b c"])
        )
        turn = chance.choice(["", "q 0 1 -1 0 700 0 cm", "q 9 0 0 0.1 0 0 cm", "Q"])
        lines[chance.randrange(len(lines))] = chance.choice([stray, turn])
    return pdf(lines, lines[chance.randrange(len(lines)) :])


@pytest.mark.usefixtures("in_process")
def test_damaged_documents_are_read_or_refused_and_never_crash():
    chance, document = random.Random(18), word("Model: F1", ROWS)
    makers = [
        lambda: damaged_page(chance),
        lambda: damaged_package(document, "word/document.xml", chance),
        lambda: damaged_package(ODS, "content.xml", chance),
    ]
    for make in makers:
        readings = [read_or_refuse(make(), "silencers") for _ in range(40)]
        assert any(readings)


def test_a_damaged_xls_or_pdf_fails_in_its_own_process():
    assert len(read_xls(XLS, tidy)) == 2
    chance = random.Random(18)
    for content in (XLS, pdf([table(ROWS)])):
        for _ in range(2):
            start = chance.randrange(8, len(content))
            assert (
                read_or_refuse(content[:start] + chance.randbytes(40) + content[start + 40 :], "sources") < 4
            )
