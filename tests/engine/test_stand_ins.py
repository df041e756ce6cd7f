"""Parts known by a name and a size, by one number, or with bands filled in. All figures are by hand."""

import pytest

from ductnoise.engine import calculate, describe_forms
from tests.engine.builders import design, fan, flat, part, plain_end, sheet_rows
from tests.engine.equipment import as_power, codes, heard, link, made, near, plus, refused, result
from tests.engine.every_part import SETTINGS

FORMS = describe_forms("ja")
PRESETS = {
    preset["key"]: (kind, preset)
    for group in FORMS.values()
    for kind, form in group.items()
    for preset in form["presets"]
}
SIZE = {"width_mm": 600, "height_mm": 300}


def inserted(key, outlet=None, **fields):
    kind, preset = PRESETS[key]
    return design(fan(**SIZE), part(kind, "it", **preset["fields"] | fields), plain_end(**outlet or {}))


def loss(raw):
    return result(raw)["elements"]["it"]["attenuation_db"]


@pytest.mark.parametrize("name", ["消音エルボ", "消音ボックス", "消音チャンバー", "内貼りダクト", "VD", "FD"])
def test_the_japanese_names_find_a_starting_point(name):
    assert any(name in preset["search_words"] for _, preset in PRESETS.values())


@pytest.mark.parametrize("key", PRESETS)
def test_a_starting_point_sets_only_fields_of_its_form(key):
    kind, preset = PRESETS[key]
    (form,) = (group[kind] for group in FORMS.values() if kind in group)
    assert set(preset["fields"]) <= {field["name"] for field in form["fields"]}


def test_a_silencing_elbow_is_ashraes_lined_elbow_and_says_so():
    assert loss(inserted("silencing_elbow")) == near([0, 1, 6, 11, 10, 10, 10, 10])
    assert "product_estimated" in codes(inserted("silencing_elbow"))
    assert calculate(inserted("silencing_elbow")).detail("office")["methods"]["elbow_generic"]["estimate"]


def test_a_box_takes_its_openings_from_the_ducts_and_its_angle_from_its_faces():
    # d² = 0.25² + 0.15² and cos θ = 0.514. At 500 Hz, α = 0.68 + 0.32 (0.18 + 0.0491)/1.1 = 0.747.
    raw = inserted("outlet_box_500", {"diameter_mm": 250})
    assert loss(raw)[3] == near(12.05)
    assert "product_estimated" in codes(raw)


def test_like_terminals_have_a_box_each_or_share_one():
    outlets = {"diameter_mm": 250, "count": 2}
    # Each inlet is a neck, so α = 0.68 + 0.32 × 2 × 0.0491/1.1 = 0.709.
    assert loss(inserted("outlet_box_500", outlets))[3] == near(11.83)
    assert loss(inserted("outlet_box_500", outlets, one_per_terminal=False))[3] == near(9.12)


def test_a_box_for_each_terminal_shows_its_own_airflow_and_its_openings_fit():
    raw = inserted("outlet_box_400", {"diameter_mm": 200, "count": 8, "flow_m3h": 500})
    sheet = calculate(raw).detail("office")["sheet"]
    (block,) = (each for section in sheet for each in section["blocks"] if each["id"] == "it")
    facts = {fact["symbol"]: fact["value"] for fact in block["facts"]}
    assert (facts["n"], facts["Q"], "W" in facts) == (8, 500, False)
    assert not [each for each in result(raw)["warnings"] if "does not fit" in each["message"]]


def test_a_chamber_by_its_faces_is_the_same_as_by_hand():
    box = {"inside_mm": [800, 1000, 600], "outlet_face": "bottom", "lining_mm": None}
    by_hand = {"inlet_m2": 0.18, "outlet_m2": 0.18, "distance_m": 0.5, "angle_deg": 53.13}
    absorption = [0.1, 0.17, 0.86, 1, 1, 1, 1, 1]
    expected = near(loss(inserted("silencing_chamber", **box | by_hand, lining_absorption=absorption)))
    assert loss(inserted("silencing_chamber", **box | {"lining_mm": 50})) == expected
    assert loss(inserted("silencing_chamber", **box, lining="plenum_lining_50")) == expected


@pytest.mark.parametrize("field", ["outlet_face", "lining_mm"])
def test_an_unfinished_chamber_is_refused_at_its_field(field):
    assert refused(inserted("outlet_box_400", **{field: None})) == [("it", field)]


@pytest.mark.parametrize(
    ("key", "setting"),
    [
        ("volume_damper", {"blades": "opposed", "angle_deg": 20}),
        ("fire_damper", {"blades": "parallel", "angle_deg": 0}),
    ],
)
def test_a_damper_by_name_takes_a_stated_setting(key, setting):
    stated = inserted(key, damper_type=None, **setting)
    assert made(inserted(key), "it") == near(made(stated, "it"))
    assert "damper_setting_assumed" in codes(inserted(key))
    assert "damper_setting_assumed" not in codes(inserted(key, pressure_drop_pa=30))


def overall(**fields):
    return design(sources=[as_power(id="plant", room="office", **fields)])


def test_every_shape_keeps_the_overall_level():
    (field,) = (each for each in FORMS["parts"]["source"]["fields"] if each["name"] == "spectrum_shape")
    for choice in field["choices"]:
        raw = overall(lw_dba=69, spectrum_shape=choice["value"])
        assert result(raw)["receivers"]["office"]["dba"] == near(69)
        assert "spectrum_from_overall" in codes(raw)


def test_a_pressure_is_never_taken_for_a_power():
    # 10 lg(4π 1.5²/2) = 11.5 dB.
    assert heard(overall(lp_dba=69, measured_at_m=1.5)) == near(plus(heard(overall(lw_dba=69)), 11.5))
    assert refused(overall(lp_dba=69)) == [("plant", "measured_at_m")]
    assert refused(overall(lw_dba=69, lp_dba=69)) == [("plant", "lp_dba")]
    assert "unused_field" in codes(overall(lw_dba=69, measured_at_m=1.5))


def marks(raw):
    return {
        row["method"]: row["extrapolated"]
        for row in sheet_rows(calculate(raw).detail("office"))
        if row["extrapolated"]
    }


@pytest.mark.parametrize(
    ("raw", "method"),
    [
        (overall(lw_db=flat(60), weighting="A", assumed_bands_hz={"lw_db": [63, 8000]}), "unweighted_power"),
        (
            design(
                fan(),
                part(
                    "custom",
                    attenuation_db=flat(5),
                    generated_lw_db=flat(70),
                    rated_flow_m3h=900,
                    assumed_bands_hz={"generated_lw_db": [63, 8000]},
                ),
                plain_end(),
            ),
            "given_noise_scaled",
        ),
        (
            SETTINGS["wall"].design
            | {
                "paths": [
                    link(
                        "partition",
                        "plant",
                        "office",
                        panels=[{"area_m2": 9, "tl_db": flat(20)}],
                        assumed_bands_hz={"panels.0.tl_db": [63, 8000]},
                    )
                ]
            },
            "given_tl",
        ),
    ],
)
def test_bands_that_were_filled_in_are_marked_and_listed(raw, method):
    assert marks(raw) == {method: [0, 7]}
    assert "bands_filled_in" in codes(raw)


def test_a_bare_null_is_still_a_fault():
    assert refused(overall(lw_db=[None, *[60] * 7], assumed_bands_hz={"lw_db": [63]})) == [("plant", "lw_db")]


def fields_of(fields, *path):
    for name in path:
        (fields,) = (field["fields"] for field in fields if field["name"] == name)
    return {field["name"]: field["when"] for field in fields}


def test_a_form_says_when_a_field_applies():
    assessment = fields_of(FORMS["parts"]["receiver"]["fields"], "assessment")
    assert assessment["method"] is None
    assert assessment["character_db"] == {"field": "method", "values": ["bs4142", "ta_laerm"]}
    row = fields_of(FORMS["machines"]["fan_coil"]["fields"], "ratings")
    assert "exhaust_lw_db" not in row
    assert row["return_lw_db"] == {"field": "mounting", "values": ["ducted"]}
