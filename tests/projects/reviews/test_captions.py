import copy
import random
import re

import pytest

from ductnoise.units import UNIT_SYSTEMS
from ductnoise.web.language import override_units
from projects.designs import copy_project, editing
from projects.examples import examples
from projects.revisions.comparison import design_changes


def rows(before, after, units="si"):
    with override_units(units):
        changes = design_changes(before, after)
    return [(f["label"], f["before_text"], f["after_text"]) for change in changes for f in change["fields"]]


def changed(design, element, **fields):
    after = copy.deepcopy(design)
    after["systems"][0]["elements"][element].update(fields)
    return after


@pytest.mark.parametrize(
    ("units", "airflow", "drop"),
    [  # By hand: 1 cfm = 1.699011 m³/h, 1 mmAq = 9.80665 Pa and 1 in. w.g. = 249.089 Pa.
        ("si", ("900 m³/h", "4,078 m³/h"), ("30 Pa", "62 Pa")),
        ("si_ls", ("250 L/s", "1,133 L/s"), ("30 Pa", "62 Pa")),
        ("jp", ("900 CMH", "4,078 CMH"), ("3.1 mmAq", "6.35 mmAq")),
        ("us", ("530 cfm", "2,400 cfm"), ("0.12 in. w.g.", "0.25 in. w.g.")),
    ],
)
def test_a_change_reads_in_the_readers_units(design, units, airflow, drop):
    after = changed(changed(design, 3, flow_m3h=4077.6259), 1, pressure_drop_pa=62.27223)
    assert [row[1:] for row in rows(design, after, units)] == [drop, airflow]


def test_a_typed_figure_is_not_rounded_away(design):
    assert rows(design, changed(design, 1, pressure_drop_pa=12.5))[0][2] == "12.5 Pa"


@pytest.mark.parametrize("seed", range(10))
def test_two_values_that_differ_never_read_the_same(design, seed):
    chance = random.Random(seed)
    step = 10 ** chance.uniform(-5, 0)
    before = changed(changed(design, 2, length_m=chance.uniform(1, 50)), 0, lw_db=[80.0] * 8)
    length_m = before["systems"][0]["elements"][2]["length_m"] + step
    after = changed(changed(before, 2, length_m=length_m), 0, lw_db=[80 + step, *[80.0] * 7])
    for units in UNIT_SYSTEMS:
        assert [was != now for _label, was, now in rows(before, after, units)] == [True, True]


def test_no_field_is_named_by_its_key(design):
    after = changed(design, 1, tests=[{"velocity_m_s": 5, "attenuation_db": [9] * 8}])
    after = changed(after, 2, kind="flexible", sheet_mm=0.8, lining_mm=25) | {
        "note": "Second thoughts",
        "site": {"drawing": {"file": "abc", "origin_m": [1, 2], "width_m": 30, "height_m": 20, "opacity": 1}},
        "acknowledgements": [{"code": "out_of_range", "at": "office", "reason": "Agreed"}],
    }
    found = rows(design, after)
    assert ("Acknowledgements 1 › Place", "–", "Office") in found
    assert ("Acknowledgements 1 › Finding", "–", "Out of range") in found
    for example in examples().values():
        found += rows({"format": example["format"]}, example)
    assert [label for label, *_values in found if re.search(r"_|(^|› )[a-z]", label)] == []


def test_a_drafts_stray_values_are_shown_as_typed(design):
    after = changed(design, 2, length_m="five", lining_mm={"a": [1, None]}, width_mm=10**400)
    assert [now[:10] for _label, _was, now in rows(design, after, "us")] == ["five", "1, –", "1" + "0" * 9]


def test_both_comparison_pages_hold_in_us_units(firm, owner, project, revision):
    owner.units = "us"
    owner.save()
    copy_project(project, "As issued", owner)
    with editing(project) as draft:
        draft["rooms"][0].update(length_m=7.3152, height_m=2.7432)
        draft["systems"][0]["elements"][0]["width_mm"] = 609.6
    for page in ["revisions/compare/", "options/"]:
        text = firm.get(f"{project.get_absolute_url()}{page}").text
        assert all(f">{figure}<" in text for figure in ["24 ft", "9 ft", "24 in", "15.7 in"])
        assert not re.search(r"\d (mm?|Pa|m³/h)<", text)


def grid(rise_db=0):
    return [
        {"flow_m3h": flow, "pressure_pa": pressure, "discharge_lw_db": [60 + rise_db] * 8}
        for flow in (400, 800, 1200, 1600)
        for pressure in (125, 250, 500)
    ]


def test_a_rating_table_is_compared_by_duty_and_in_few_lines(design):
    def with_grid(ratings):
        return changed(design, 1, kind="vav", ratings=ratings)

    one_row = grid()[::-1]
    one_row[0]["discharge_lw_db"][0] = 61
    covered = "Rows: 12; 400 m³/h – 1,600 m³/h; 125 Pa – 500 Pa"

    assert rows(with_grid(grid()), with_grid(grid()[::-1])) == []
    assert [row[0] for row in rows(with_grid(grid()), with_grid(one_row))] == [
        "Ratings (1,600 m³/h, 500 Pa) › Discharge Lw"
    ]
    assert rows(with_grid(grid()), with_grid(grid(2))) == [
        ("Ratings", covered, f"{covered}. Rows changed: 12, added: 0, removed: 0. Levels move by +2 dB.")
    ]
    assert rows(with_grid([]), with_grid(grid())) == [("Ratings", "–", covered)]
    assert "235 cfm – 942 cfm" in rows(with_grid([]), with_grid(grid()), "us")[0][2]


def test_a_case_names_its_systems_parts_and_fields(design):
    system, room = design["systems"][0], design["rooms"][0]
    system["name"], fan = "Supply", system["elements"][0]["id"]
    night = {"id": room["id"], "name": "Night", "set": {room["id"]: {"criterion": "NC-25", "height_m": 3}}}
    later = night | {
        "flow_ratio": {system["id"]: 0.5},
        "off": [system["id"]],
        "set": {room["id"]: {"criterion": None, "criteria": ["RC-30(N)", "55 dBC"]}, fan: {"width_mm": 254}},
    }

    assert rows(design | {"cases": [night]}, design | {"cases": [later]}, "us") == [
        ("Airflow ratio › Supply", "–", "0.5"),
        ("Switched off", "–", "Supply"),
        ("Office › Criterion", "NC-25", "Not set"),
        ("Office › Further criteria", "As drawn", "RC-30(N), 55 dBC"),
        ("Office › Height", "9.8 ft", "As drawn"),
        (f"{system['elements'][0].get('name', fan)} › Width", "As drawn", "10 in"),
    ]
    (added,) = design_changes(design, design | {"cases": [night]})
    assert (added["name"], added["kind_label"], added["change"]) == ("Night", "Operating case", "added")


def test_machines_and_fields_keyed_by_id_have_labels(design):
    unit = {"id": "FCU", "kind": "fan_coil", "speed": "low", "void_distances_m": {"office": 3.048}}
    unit["assumed_bands_hz"] = {"ratings.0.casing_lw_db": [63]}
    after = design | {"sources": [unit]}

    assert design_changes(design, after)[0]["kind_label"] == "Fan coil"
    assert rows(design, after, "us") == [
        ("Speed setting", "–", "low"),
        ("Distances to other rooms › Office", "–", "10 ft"),
        ("Bands filled in › Ratings 1 › Casing Lw", "–", "63 Hz"),
    ]


@pytest.mark.parametrize(
    "stray", [7, "x", [], [1], [{"id": []}], {"a": 1}, {"a": {"ratings": [{"speed": []}]}}]
)
def test_a_drafts_stray_case_or_table_can_be_compared(design, stray):
    case = dict.fromkeys(["id", "flow_ratio", "off", "set"], stray)
    assert rows(design, design | {"cases": [stray, case, case]}) or stray == []
    assert rows(changed(design, 1, ratings=grid()), changed(design, 1, ratings=stray))
