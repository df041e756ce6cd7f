import io
import json
import random
from importlib.resources import files

import openpyxl
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from ductnoise.engine import calculate, describe_forms
from ductnoise.files.design_workbook import design_template, write_design_workbook
from ductnoise.files.design_workbook._sheets import design_layout
from ductnoise.files.errors import UnreadableFile
from tests.files.merging.helpers import floor, parts, read_draft

EXAMPLES = sorted(
    (path for path in (files("ductnoise") / "examples").iterdir() if path.name.endswith(".json")), key=str
)


@pytest.fixture(scope="module")
def template():
    return design_template()


def edited(content, change):
    """The workbook after a spreadsheet program has changed and saved it."""
    book = openpyxl.load_workbook(io.BytesIO(content))
    change(book)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def cell(book, part_id, key, sheet="Ducts and fittings"):
    keys = [one.value for one in book[sheet][2]]
    row = next(row for row in book[sheet].iter_rows(min_row=3) if row[keys.index("id")].value == part_id)
    return row[keys.index(key)]


def elements(design):
    return {element["id"]: element for element in design["systems"][0]["elements"]}


@pytest.mark.parametrize(("language", "units"), [("en", "si"), ("en", "si_ls"), ("ja", "jp"), ("en", "us")])
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_an_example_comes_back_unchanged(example, language, units):
    design = json.loads(example.read_text("utf-8"))
    assert read_draft(write_design_workbook(design, language, units)) == (design, [])


def test_the_template_is_a_design_that_calculates(template):
    design, notices = read_draft(template)
    assert notices == []
    assert calculate(design).to_dict()["elements"]["SF-1"]["flow_m3h"] == 1200


def test_every_plain_field_of_every_kind_has_a_column(template):
    keys = {
        one.value.split(".")[0]
        for one in openpyxl.load_workbook(io.BytesIO(template))["Ducts and fittings"][2]
    }
    fields = [field for form in describe_forms()["elements"].values() for field in form["fields"]]
    assert {field["name"] for field in fields if field["item"] != "object"} <= keys


NUMBERS = st.integers(-(10**6), 10**6) | st.floats(allow_nan=False, allow_infinity=False)
TEXTS = st.text(max_size=6) | st.sampled_from(
    ["=1+1", "007", "1-2", "TRUE", "-", "_x0041_", "<r>a</r>", "#N/A", "duct"]
)
VALUES = st.one_of(
    st.none(),
    st.booleans(),
    NUMBERS,
    TEXTS,
    st.lists(NUMBERS | st.none(), min_size=8, max_size=8),
    st.lists(NUMBERS | TEXTS, max_size=3),
    st.lists(st.lists(NUMBERS, max_size=3), max_size=2),
    st.dictionaries(st.sampled_from(["room", "id", "tl_in_db"]), NUMBERS | TEXTS, max_size=2),
    st.lists(
        st.dictionaries(st.sampled_from(["id", "cost", "area_m2"]), NUMBERS | TEXTS, max_size=2), max_size=2
    ),
)
KEYS = [
    "id",
    "kind",
    "name",
    "length_m",
    "lw_db",
    "absorption",
    "listeners_m",
    "position_m",
    "passes",
    "options",
    "surfaces",
    "locked",
    "misspelt",
]
PARTS = st.lists(st.dictionaries(st.sampled_from(KEYS), VALUES, max_size=6), max_size=5)


@settings(derandomize=True, max_examples=20, deadline=None, phases=[Phase.generate])
@given(
    ids=st.lists(TEXTS, max_size=3),
    parts=PARTS,
    rooms=PARTS,
    site=VALUES,
    units=st.sampled_from(["si", "us"]),
)
def test_any_draft_comes_back_unchanged(ids, parts, rooms, site, units):
    systems = [{"id": system_id, "elements": parts} for system_id in ids]
    draft = {"format": "ductnoise/1", "name": "Draft", "systems": systems, "rooms": rooms, "site": site}
    assert read_draft(write_design_workbook(draft, "en", units))[0] == draft


def test_a_field_that_two_kinds_use_differently_has_one_column():
    parts = [{"id": "f", "kind": "fan", "blades": 12}, {"id": "d", "kind": "damper", "blades": "opposed"}]
    design = {"format": "ductnoise/1", "name": "x", "systems": [{"id": "s", "elements": parts}]}
    book = openpyxl.load_workbook(io.BytesIO(content := write_design_workbook(design)))
    assert [cell(book, part_id, "blades").value for part_id in "fd"] == [12, "opposed"]
    assert read_draft(content)[0] == design


def test_more_data_than_a_cell_holds_comes_back():
    draft = {"format": "ductnoise/1", "name": "Long", "rooms": [{"id": "a", "note": "長い 文 " * 9000}]}
    assert read_draft(write_design_workbook(draft))[0] == draft


def test_edits_in_a_spreadsheet_arrive(template):
    def change(book):
        cell(book, "D-1", "length_m").value = "１２,５"
        cell(book, "D-11", "width_mm").value = "16 in"
        cell(book, "SIL-1", "attenuation_db.63").value = None
        cell(book, "SIL-1", "name").value = 101
        book["Ducts and fittings"].append([None, "D-9", "Duct"])
        book["Rooms"].insert_cols(1)
        book["Rooms"]["A2"], book["Rooms"]["A3"] = "Checked by", "KT"

    design, notices = read_draft(edited(template, change))
    found = elements(design)
    assert (found["D-1"]["length_m"], found["D-11"]["width_mm"]) == (12.5, 406.4)
    assert (found["SIL-1"]["attenuation_db"][:2], found["SIL-1"]["name"]) == ([None, 10], "101")
    assert found["D-9"] == {"id": "D-9", "kind": "duct"}
    assert [notice.code for notice in notices] == ["column-not-read"]


def test_every_bad_cell_is_named_and_nothing_is_read(template):
    def change(book):
        cell(book, "D-1", "length_m").value = "long"
        cell(book, "D-11", "width_mm").value = "1,200"
        cell(book, "T-1", "flow_m3h").value = "=300*2"
        cell(book, "B-1", "kind").value = "splitter"
        cell(book, "R-101", "absorption.63", "Rooms").value = 0.1

    with pytest.raises(UnreadableFile) as refusal:
        read_draft(edited(template, change))
    lines = str(refusal.value).splitlines()
    assert lines[0] == "Ducts and fittings, row 4, column F (D-1, Length): “long” is not a number."
    for line, cause in zip(
        lines[1:], ["not one of", "1.2 or 1200", "no calculated value", "not both"], strict=True
    ):
        assert cause in line


def test_a_name_that_looks_like_a_formula_stays_text():
    content = write_design_workbook(
        {"format": "ductnoise/1", "name": "x", "rooms": [{"id": "a", "name": "=A1"}]}
    )
    name = cell(openpyxl.load_workbook(io.BytesIO(content)), "a", "name", "Rooms")
    assert (name.value, name.data_type) == ("=A1", "s")


def test_an_engineers_own_list_is_read_by_its_labels_and_units():
    text = "Level 2 ducts\nTag;Type;Length (ft);Width (in);Airflow (cfm)\nD1;Duct;10;12;\nT1;Diffuser;;;100"
    design, notices = read_draft(text.encode("utf-16"), name="Level 2")
    assert elements(design) == {
        "D1": {"id": "D1", "kind": "duct", "length_m": 3.048, "width_mm": 304.8},
        "T1": {"id": "T1", "kind": "terminal", "flow_m3h": pytest.approx(169.9, abs=0.01)},
    }
    assert (design["name"], [notice.code for notice in notices]) == ("Level 2", ["system-made"])


def test_a_size_column_and_thousands_in_us_and_japanese_lists():
    text = 'Tag,Type,Size (in),Airflow (cfm)\nD1,Duct,24x16,\nT1,Diffuser,12ø,"1,000"'
    assert elements(read_draft(text.encode())[0]) == {
        "D1": {"id": "D1", "kind": "duct", "width_mm": 609.6, "height_mm": 406.4},
        "T1": {
            "id": "T1",
            "kind": "terminal",
            "diameter_mm": 304.8,
            "flow_m3h": pytest.approx(1699, abs=0.1),
        },
    }
    text = '記号,種類,寸法,長さ(mm)\nD1,ダクト,φ250,"6,000"'
    design, notices = read_draft(text.encode())
    assert elements(design) == {"D1": {"id": "D1", "kind": "duct", "diameter_mm": 250, "length_m": 6}}
    assert "unit-assumed" in [notice.code for notice in notices]
    with pytest.raises(UnreadableFile, match="not a section"):
        read_draft(text.replace("φ", "").encode())


def test_another_table_is_refused():
    with pytest.raises(UnreadableFile, match="neither an IFC model nor a duct schedule"):
        read_draft(b"Fan,63,125,250\nF1,70,70,70")


def test_us_figures_are_rounded_and_an_edit_is_read_in_the_columns_unit():
    duct = {"id": "D", "kind": "duct", "length_m": 8, "width_mm": 609.6, "height_mm": 500}
    outlet = {"id": "T", "kind": "terminal", "flow_m3h": 4077.6259}
    design = {"format": "ductnoise/1", "name": "x", "systems": [{"id": "s", "elements": [duct, outlet]}]}

    def change(book):
        shown = [("D", "length_ft"), ("D", "width_in"), ("D", "height_in"), ("T", "flow_cfm")]
        assert [cell(book, *place).value for place in shown] == [26.2, 24, 19.7, 2400]
        cell(book, "D", "length_ft").value = 10
        cell(book, "D", "width_in").value = "450 mm"

    found = elements(read_draft(edited(write_design_workbook(design, "en", "us"), change))[0])
    assert found == {"D": duct | {"length_m": 3.048, "width_mm": 450}, "T": outlet}


@pytest.mark.parametrize("units", ["si_ls", "jp", "us"])
def test_every_figure_comes_back_from_any_units(units):
    figure = random.Random(7).uniform

    def part(layout):
        made = {"id": layout.key}
        for column in (c for c in layout.columns.values() if c.unit and c.type in ("number", "points")):
            holder = made
            for name in column.path[:-1]:
                holder = holder.setdefault(name, {})
            figures = [figure(-40, 4000) for _ in range(column.length or 3)]
            holder[column.path[-1]] = (
                [figures] if column.type == "points" else figures if column.length else figures[0]
            )
        for child in (child for child in layout.children if not child.folding):
            holder = made.setdefault(child.path[0], {}) if len(child.path) > 1 else made
            holder[child.path[-1]] = [part(child)]
        return made

    design = part(design_layout("en")) | {"format": "ductnoise/1"}
    assert read_draft(write_design_workbook(design, "en", units)) == (design, [])


def with_cases():
    box = {
        "id": "V",
        "kind": "vav",
        "void_distances_m": {"R 1": 3.048, "a=b": 0.1},
        "ratings": [{"flow_m3h": 500.5}],
    }
    coil = {
        "id": "FCU",
        "kind": "fan_coil",
        "ratings": [{"speed": "1", "casing_lw_db": [None, *[40] * 6, None]}],
    }
    night = {
        "id": "night",
        "flow_ratio": {"SA": 0.6},
        "pressure_share": {"SA": 0.3, "EA": 0},
        "off": ["EA", "pump"],
        "set": {
            "R 1": {"criterion": "NC-25", "criteria": None},
            "V": {"pressure_drop_pa": 249.089},
            "FCU": {"speed": "1"},
        },
    }
    return {
        "format": "ductnoise/1",
        "name": "Cases",
        "systems": [{"id": "SA", "elements": [box]}],
        "rooms": [{"id": "R 1", "criteria": ["RC-30(N)", "55 dBC"]}],
        "sources": [coil, {"id": "pump", "lw_db": [70] * 8}],
        "cases": [night],
    }


@pytest.mark.parametrize(("language", "units"), [("en", "si"), ("ja", "jp"), ("en", "us")])
def test_machines_ratings_and_cases_have_cells_of_their_own(language, units):
    content = write_design_workbook(with_cases(), language, units)
    assert read_draft(content) == (with_cases(), [])
    for sheet in openpyxl.load_workbook(io.BytesIO(content)).worksheets[1:]:
        other = [one.value for one in sheet[2]].index("other")
        assert not any(row[other].value for row in sheet.iter_rows(min_row=3)), sheet.title


def test_an_override_is_read_and_edited_in_the_readers_units():
    def change(book):
        sheet = book["Overrides by case"]
        drop = sheet.cell(4, 1 + [one.value for one in sheet[2]].index("pressure_drop_inwg"))
        distances = cell(book, "V", "void_distances_ft")
        assert (drop.value, distances.value) == (1, "R 1 = 10; a=b = 0.328")
        drop.value, distances.value = 2, "R 1 = 20"

    content = write_design_workbook(with_cases(), "en", "us")
    design, _ = read_draft(edited(content, change))
    assert design["cases"][0]["set"]["V"] == {"pressure_drop_pa": pytest.approx(498.178, abs=0.001)}
    assert elements(design)["V"]["void_distances_m"] == {"R 1": 6.096}
    with pytest.raises(UnreadableFile, match="repeats an earlier row"):
        read_draft(edited(content, lambda book: book["Airflows by case"].append(["night", "SA", 1])))


def test_a_drafts_odd_cases_come_back_unchanged():
    rng = random.Random(15)
    odd = [
        None,
        {},
        [],
        "",
        " a;b",
        1.5,
        ["x", "y; z"],
        {"": 1},
        {"a": None},
        {"a": {"b": None, "id": "c", "passes": {}}},
    ]
    fields = ("flow_ratio", "pressure_share", "off", "set")
    cases = [
        {"id": f"c{n % 70}"} | {name: rng.choice(odd) for name in rng.sample(fields, 3)} for n in range(80)
    ]
    cases += [
        {"id": f"s{n}", "set": {"p": {name: value}}}
        for n, (name, value) in enumerate(
            (name, value) for name in ("criteria", "void_distances_m", "rating", "part") for value in odd
        )
    ]
    design = with_cases() | {"cases": cases}
    assert read_draft(write_design_workbook(design, "en", "us"))[0] == design


@pytest.mark.parametrize(("language", "units"), [("ja", "jp"), ("en", "us")])
def test_plans_measurements_and_uncertainties_have_cells_of_their_own(language, units):
    sheet = {
        "drawing": "0" * 63 + "1",
        "file_name": "M-2.pdf",
        "page": 3,
        "origin": [120.5, -88.25],
        "angle_deg": 90,
    }
    measured = [
        {"id": "M-1", "date": "2026-01-02", "readings_db": [[40.5] * 8, [41] * 24], "background_db": [30] * 8}
    ]
    design = floor() | {
        "storeys": [{"id": "L2", "elevation_m": 4.2, "sheet": sheet | {"metres_per_unit": 48 * 0.0254 / 72}}],
        "site": {"receivers": [{"id": "N", "measurements": measured}]},
        "adjustments": [{"at": "SD-1", "row": "noise", "change_db": [1.5] * 8}],
    }
    found = parts(design)
    found["R-102"] |= {"storey": "L2", "measurements": measured}
    found["VAV-1"] |= {"point_m": [1 / 3, 2 / 7, 6.9], "uncertainty_db": 2.5}
    found["FCU-1"] |= {"uncertainty_db": [3] * 8}
    content = write_design_workbook(design, language, units)
    assert read_draft(content) == (design, [])
    for page in openpyxl.load_workbook(io.BytesIO(content)).worksheets[1:]:
        other = [one.value for one in page[2]].index("other")
        assert not any(row[other].value for row in page.iter_rows(min_row=3)), page.title
