import pytest

from ductnoise.engine import describe_forms
from ductnoise.wording import convert_figures, field_label


# By definition 1 in is 25.4 mm and 1 lb is 0.45359237 kg, so 16 kg/m³ is 0.999 lb/ft³.
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Glass wool 16 kg/m³, 25 mm", "Glass wool 1 lb/ft³, 0.98 in"),
        ("2 × 16 mm gypsum board on 92 mm studs", "2 × 0.63 in gypsum board on 3.6 in studs"),
        ("Double glazing, 6-127-6 mm", "Double glazing, 0.24-5-0.24 in"),
        ("スパイラルダクト φ610 板厚0.7 mm（内→外）", "スパイラルダクト φ24 in 板厚0.028 in（内→外）"),
        ("From 152.4 to 1,219.2 mm, at 5.08 m/s.", "From 6 to 48 in, at 1,000 fpm."),
        ("Zone 2 mornings, 63 Hz, 13 % open", "Zone 2 mornings, 63 Hz, 13 % open"),
    ],
)
def test_figures_in_a_name_follow_the_units(text, expected):
    assert convert_figures(text, "us") == expected
    assert convert_figures(text, "si") == convert_figures(text, "jp") == text


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("length_m", "Length"),
        ("tests.0.attenuation_db", "Test points 1 › Insertion loss"),
        ("options.1.attenuation_db.4", "Options 2 › Insertion loss 1k Hz"),
        ("passes.position_m.1", "Passes through › Position y"),
        ("lenght_m", "lenght_m"),
    ],
)
def test_a_field_is_named_by_its_labels(path, expected):
    assert field_label(describe_forms()["elements"]["silencer"]["fields"], path) == expected
