"""What changes a figure by decibels is decided by the table's own words. Anything weaker is a question."""

import pytest

from ductnoise.files.duties import read_duties
from tests.files.spectra.helpers import (
    A_WEIGHTED_FAN,
    BANDS,
    FAN,
    FAN_CELLS,
    HZ,
    LOSS,
    LOSS_CELLS,
    codes,
    read,
    spectra,
)

WEIGHTED = ",".join(map(str, A_WEIGHTED_FAN))
TABLE = f"Tag,{BANDS}\nF1,{FAN_CELLS}"
NOISE = [48, 44, 40, 36, 33, 30, 27, 24]
NOISE_CELLS = ",".join(map(str, NOISE))


def asked(text, kind="sources"):
    return [question.key for question in read(text, kind).open_questions]


def down(*columns):
    return "\n".join(",".join(map(str, row)) for row in zip(*columns, strict=True))


@pytest.mark.parametrize(
    "other",
    ["Tag,Level dB(A),X,Y\nCU-1,71,10,20\n\n", "Tag,Lp dB(A)\nCU-1,71\n", "Sound level dB(A),61\n"],
)
def test_another_tables_headings_say_nothing(other):
    assert (spectra(other + TABLE), asked(other + TABLE)) == ([("F1", "sound_power", FAN)], [])


@pytest.mark.parametrize(
    "text",
    [
        f"Tag,Level dB(A),Note\nCU-1,n/a,later\n{TABLE}",
        f"All levels are A-weighted\nTag,X,Y\nCU-1,10,20\n\n{TABLE}",
        f"Sound power in dB and dB(A)\n{TABLE}",
        f"Sound power, dB(B)\n{TABLE}",
        f"A-weighted sound power\nTag,{BANDS}\n{',dB' * 8}\nF1,{FAN_CELLS}",
        f"Tag,{BANDS}\nLevels in dB(A)\nF0,{WEIGHTED}\nRoof fans\nF1,{FAN_CELLS}",
    ],
)
def test_weaker_words_about_weighting_are_a_question(text):
    assert (spectra(text)[-1][2], asked(text)) == (FAN, ["weighting.1.1"])
    assert read(text, weighting__1__1="A").items[-1].values[0] == pytest.approx(82 + 26.2)


def test_a_title_holds_for_its_own_table_and_is_only_asked_about_for_the_next():
    text = f"Sound power in dB(A)\nTag,{BANDS}\nF0,{WEIGHTED}\n\nExtract fans\n{TABLE}"
    assert ([item.weighting for item in read(text).items], asked(text)) == (["A", "Z"], ["weighting.2.1"])


def test_the_tables_own_total_settles_a_doubt():
    assert asked(f"Lw in dB and dB(A)\nTag,{BANDS},dB(A)\nF1,{FAN_CELLS},81") == []


@pytest.mark.parametrize(
    "title",
    [
        "Puissance acoustique pondérée A",
        "A-bewerteter Schallleistungspegel",
        "Potencia sonora ponderada A",
        "A特性パワーレベル",
    ],
)
def test_weighting_in_each_language(title):
    assert spectra(f"{title}\nTyp,{BANDS}\nF1,{WEIGHTED}")[0][2] == pytest.approx(FAN)


@pytest.mark.parametrize(
    "words",
    ["LZeq", "LAFmax", "Sound level", "Schalldruckpegel", "Niveau de pression sonore", "Presión sonora"],
)
def test_words_that_may_mean_pressure(words):
    assert spectra(f"Hz,{BANDS}\n{words},{FAN_CELLS}")[0][1] == "sound_pressure"


@pytest.mark.parametrize(
    ("loss", "noise"),
    [
        ("Einfügungsdämpfung dB", "Strömungsgeräusch Lw dB"),
        ("Atténuation", "Bruit régénéré"),
        ("Atenuación", "Ruido regenerado"),
        ("Insertion loss", "Self-noise and pressure loss"),
    ],
)
def test_loss_and_noise_in_each_language(loss, noise):
    text = f"{loss}\nTyp,{BANDS}\nKS 1,{LOSS_CELLS}\n\n{noise}\nTyp,{BANDS}\nKS 1,{NOISE_CELLS}"
    assert spectra(text, "silencers") == [("KS 1", "insertion_loss", LOSS), ("KS 1", "self_noise", NOISE)]


def test_levels_under_a_title_of_both_loss_and_noise_are_a_question():
    assert asked(f"Insertion loss and self-noise\nModel,{BANDS}\nS1,{NOISE_CELLS}", "silencers") == [
        "role.1.1"
    ]


def test_a_table_ends_where_another_begins():
    reading = read(f"Model,{BANDS}\nS1,{LOSS_CELLS}\nModel,Width,Height,Weight\nS1,60,30,25", "silencers")
    assert ([item.values for item in reading.items], codes(reading.warnings)) == ([LOSS], ["other_table"])


def test_tables_side_by_side_keep_their_own_names():
    text = f"Model,{BANDS},,Model,{BANDS}\nF1,{FAN_CELLS},,F7,{NOISE_CELLS}"
    assert [(name, values) for name, _, values in spectra(text)] == [("F1", FAN), ("F7", NOISE)]
    assert read(text).items[1].origin.to_dict()["cells"][0] == [2, 12]


def test_each_data_sheet_keeps_its_own_duty():
    sheet = "Model,{}\nAirflow (l/s),{}\nSpeed (rpm),900\n" + f"Hz,{BANDS}\nInlet,{FAN_CELLS}\n"
    items = read(sheet.format("F1", 500) + sheet.format("F2", 700)).items
    assert [(item.product, item.properties["flow_m3h"]) for item in items] == [("F1", 1800), ("F2", 2520)]


def test_a_name_on_the_middle_row_belongs_to_the_rows_around_it():
    rows = [
        f"{model * (speed == 'Mid')},{speed},{FAN_CELLS}"
        for model in ("A1", "B2")
        for speed in ("Low", "Mid", "High")
    ]
    names = [name for name, _, _ in spectra("\n".join([f"Unit,Speed,{BANDS}", *rows]))]
    assert names == [f"{model} ({speed})" for model in ("A1", "B2") for speed in ("Low", "Mid", "High")]


def test_names_whose_rows_nothing_shows_are_a_question():
    rows = (
        f"{name},{600 + 300 * index},{LOSS_CELLS}" for index, name in enumerate(["", "A", "", "", "B", ""])
    )
    text = "\n".join([f"Model,Length (mm),{BANDS}", *rows])
    assert asked(text, "silencers") == ["names.1"]
    assert [name[0] for name, _, _ in spectra(text, "silencers", names__1="middle")] == list("AAABBB")


@pytest.mark.parametrize("layout", ["{0},Inlet,{1},Outlet,{1}", "Inlet,{1},{0},Outlet,{1}"])
def test_a_cell_to_a_line_with_the_model_among_its_rows(layout):
    cells = ",".join([f"Hz,{BANDS}", *(layout.format(model, FAN_CELLS) for model in ("KS-100", "KS-200"))])
    items = read(cells.replace(",", "\n")).items
    assert [(item.product, item.values) for item in items] == [("KS-100", FAN)] * 2 + [("KS-200", FAN)] * 2


def test_a_size_named_s_is_no_scattering_coefficient():
    text = "Product,{},125,250,500,1000\nBaffle,{},.2,.4,.6,.8\nBaffle,{},.3,.5,.7,.9"
    assert len(spectra(text.format("Size", "M", "S"), "absorption")) == 2
    assert len(spectra(text.format("Data", "alpha", "s"), "absorption")) == 1


def test_octaves_in_a_table_of_thirds_and_a_flow_resistance():
    reading = read(
        "Material,Flow resistance,100,125,160,200,250,315,400,500,630\nCarpet,20 Rayl,,.05,,,.1,,,.2,",
        "absorption",
    )
    assert (reading.items[0].values[1:4], reading.questions) == ([0.05, 0.1, 0.2], [])
    assert codes(reading.assumptions) == ["octaves_among_thirds"]


def test_splitters_known_by_their_dimensions_with_drops_that_the_title_names():
    text = (
        "Einfügungsdämpfung [dB] und Druckdifferenz [Pa]\n"
        "Kulissendicke,Spalt,Länge,Frequenz [Hz],,,,,,,,Geschwindigkeit [m/s]\n"
        f"mm,mm,mm,{BANDS},5,10\n200,60,1000,{LOSS_CELLS},14,56"
    )
    [item] = read(text, "silencers").items
    assert item.name == "Unnamed (Kulissendicke 200 mm, Spalt 60 mm, Länge 1000 mm)"
    assert (item.values, item.drops_pa) == (LOSS, {5: 14, 10: 56})


def test_a_table_far_down_a_pasted_document():
    prose = "Motor at winter duty   0,5 kW   2,0 A, filter class F7\n" * 300
    assert spectra(prose + f"Hz,{BANDS}\nOutlet,{FAN_CELLS}".replace(",", "   ")) == [
        ("Outlet", "outlet", FAN)
    ]


def test_many_spectra_of_thirds_in_a_row():
    thirds = "6.3,8,10,12.5,16,20,25,31.5,40,50,63,80,100,125,160,200,250,315,400,500,630,800,1000"
    thirds += ",1250,1600,2000,2500,3150,4000,5000"
    found = spectra(f"Time{f',{thirds}' * 6}\n09:00{',45.2' * 180}")
    assert [values[0] for *_, values in found] == [pytest.approx(50, abs=0.05)] * 6  # 45.2 + 10 lg 3


def test_the_first_band_beside_the_label_of_bands_that_run_down():
    first, *rest = down(HZ, FAN, NOISE).split("\n")
    text = "\n".join(["Speed,1,2", f"Octave band Hz,{first}", *rest])
    assert [values for *_, values in spectra(text)] == [FAN, NOISE]


def test_two_tables_whose_bands_run_down_keep_their_own_names_and_titles():
    text = f"Inlet Lw\nHz,F1\n{down(HZ, FAN)}\n\nOutlet LwA\nHz,F2\n{down(HZ, A_WEIGHTED_FAN)}"
    assert spectra(text) == [("F1", "inlet", FAN), ("F2", "outlet", pytest.approx(FAN))]
    assert read(text).items[1].origin.to_dict()["cells"] == [[row, 2] for row in range(14, 22)]


def test_a_rating_table_whose_bands_run_down():
    text = f"Fan coil casing sound power\nModel,FC-2,,FC-3\nSpeed,Low,High,Low\n{down(HZ, NOISE, FAN, NOISE)}"
    ratings = {product.name: product.values["ratings"] for product in read_duties(text, "machine").products}
    low, high = {"speed": "Low", "casing_lw_db": NOISE}, {"speed": "High", "casing_lw_db": FAN}
    assert ratings == {"FC-2": [low, high], "FC-3": [low]}


def test_a_rating_tables_note_about_a_distance_is_a_question():
    text = f"Fan coil casing, size S\nSpeed,{BANDS}\nLow,{FAN_CELLS}\nMeasured at 1.5 m"
    assert [question.key for question in read_duties(text, "machine").reading.open_questions] == [
        "quantity.1"
    ]


def test_a_description_of_the_product_names_no_side():
    assert spectra(f"The casing is made of galvanised steel\n{TABLE}") == [("F1", "sound_power", FAN)]


def test_a_list_of_notes_is_not_the_next_tables_title():
    text = f"Tag,{BANDS}\nF0,{FAN_CELLS}\n\n1. Levels in dB(A)\n2. Free field\n\nSound power\n{TABLE}"
    assert (spectra(text)[1][2], "weighting.2.1" in asked(text)) == (FAN, True)


def test_a_heading_of_velocities_under_the_frequencies():
    text = f"Model,Hz,{BANDS}\n,Face velocity (fpm),Dynamic insertion loss\n3S,-2000,{LOSS_CELLS}"
    assert read(text, "silencers").items[0].properties == {"velocity_m_s": -10.16}  # 2000 × 0.00508


def test_a_machine_is_named_by_its_label_and_rated_at_its_supply_airflow():
    text = (
        "Air handling unit\nUnit name: LA01\nSupply air flow 1.2 m3/s\nExtract air flow 1.1 m3/s\n"
        f"Band,{BANDS},,All\nTo supply air duct,{FAN_CELLS},dB,81,dB(A)"
    )
    [product] = read_duties(text, "machine").products
    assert (product.name, product.values["ratings"]) == ("LA01", [{"flow_m3h": 4320, "supply_lw_db": FAN}])
    assert (spectra(text)[0][2], asked(text)) == (FAN, [])
