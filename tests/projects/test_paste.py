"""Text pasted into a band cell. The expected values are the pasted ones, or worked by hand."""

import pytest

HEADINGS = "63\t125\t250\t500\t1k\t2k\t4k\t8k"
# With A-weights: 44.8 53.9 68.4 67.8 71 68.2 61 51.9, which add up to 75.3 dB(A).
FAN = [71, 70, 77, 71, 71, 67, 60, 53]
FAN_TEXT = " ".join(map(str, FAN))


@pytest.fixture
def paste(client_for, editor):
    client = client_for(editor)
    return lambda text, quantity, **more: client.post(
        "/api/v1/read-paste/", {"text": text, "quantity": quantity, **more}
    )


def spectra(response):
    assert response.status_code == 200, response.json()
    return [item["values"] for item in response.json()["items"]]


def test_headings_place_the_bands_and_a_missing_band_stays_missing(paste):
    text = "125 250 500 1k 2k 4k 8k\n5 10 15 20 25 30 35"
    assert spectra(paste(text, "loss")) == [[None, 5, 10, 15, 20, 25, 30, 35]]


@pytest.mark.parametrize("text", [f"{FAN_TEXT} 75", f"Supply air {FAN_TEXT} 75", f"Supply air {FAN_TEXT}"])
def test_a_label_and_a_total_are_not_bands(paste, text):
    assert spectra(paste(text, "power")) == [FAN]


@pytest.mark.parametrize(
    ("text", "quantity"), [(f"74 {FAN_TEXT}", "power"), (f"{FAN_TEXT} 75", "loss"), ("Hello", "tl")]
)
def test_numbers_that_could_be_other_bands_are_refused(paste, text, quantity):
    response = paste(text, quantity)
    assert response.status_code == 400
    assert "frequencies" in response.json()["detail"]


def test_third_octaves_are_combined_on_energy(paste):
    text = "50\t63\t80\t100\t125\t160\n70\t70\t70\t60\t60\t60"
    assert spectra(paste(text, "power"))[0][:3] == pytest.approx([74.8, 64.8, None], abs=0.05)


@pytest.mark.parametrize(("weighting", "at_63_hz"), [("Z", 76.2), ("A", 50)])
def test_a_weighting_comes_off_once_whether_here_or_in_the_engine(paste, weighting, at_63_hz):
    text = f"\t{HEADINGS}\nLwA dB(A)" + "\t50" * 8
    assert spectra(paste(text, "power", weighting=weighting))[0][0] == pytest.approx(at_63_hz, abs=0.05)


def test_each_field_takes_its_own_row_of_a_silencer_table(paste):
    text = f"\t{HEADINGS}\nInsertion loss" + "\t12" * 8 + "\nSelf-noise" + "\t40" * 8
    assert spectra(paste(text, "loss")) == [[12] * 8]
    assert spectra(paste(text, "generated")) == [[40] * 8]


def test_sound_pressure_is_never_taken_for_power(paste):
    response = paste(f"\t{HEADINGS}\nSound pressure at 1.5 m" + "\t60" * 8, "power")
    assert response.status_code == 400
    assert "pressure" in response.json()["detail"]


def test_very_low_flow_noise_is_taken_with_a_warning(paste):
    response = paste("18 14 9 3 -4 -11 -15 -19", "generated")
    assert spectra(response) == [[18, 14, 9, 3, -4, -11, -15, -19]]
    assert "too low" in response.json()["warnings"][0]


def test_a_paste_beyond_the_limit_is_too_large(paste):
    assert paste("1 " * 100_001, "loss").status_code == 413
