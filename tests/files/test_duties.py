"""Rating tables. All figures are invented."""

import random

import pytest

from ductnoise.files.duties import read_duties

CFM, INCH = 1.699011, 249.089
AHRI = {"rated_by": "ahri"}
HZ = ["125", "250", "500", "1000", "2000", "4000"]


def bands(first, step=3):
    return [None, *(first - step * band for band in range(6)), None]


def cells(first):
    return [str(level) for level in bands(first)[1:7]]


def table(*rows, separator="\t"):
    return "\n".join(row if isinstance(row, str) else separator.join(map(str, row)) for row in rows)


def read(text, kind="box", **answers):
    found = read_duties(text, kind, answers=AHRI | answers if kind == "box" else answers, name="Sheet")
    return {product.name: product.values for product in found.products}, found.reading


def asked(reading):
    return [question.key for question in reading.open_questions]


def level(size, cfm, inches, side):
    return 50 + cfm // 100 + int(4 * inches) - size // 2 - (9 if side == "Radiated" else 0)


SIZES, PRESSURES, SIDES = {6: (200, 400), 8: (300, 500, 1100)}, (0.5, 1.5), ("Discharge", "Radiated")
DUTIES = [(size, cfm) for size, flows in SIZES.items() for cfm in flows]
PAD = [""] * 5


def lead(size, cfm):
    return [size if cfm == SIZES[size][0] else "", f"{cfm:,}"]


def across(size, cfm, sides):
    return [cell for side in sides for inches in PRESSURES for cell in cells(level(size, cfm, inches, side))]


def side_by_side():
    return [
        "Model QB, single duct",
        ["", "", "", "Discharge", *[""] * 11, "Radiated"],
        ["", "", "Min ΔPs", *['0.5" w.g. (125 Pa)', *PAD, '1.5" w.g. (375 Pa)', *PAD] * 2],
        ["Size", "CFM", "in. w.g.", *[2, 3, 4, 5, 6, 7] * 4],
        *([*lead(*duty), 0.04, *across(*duty, SIDES)] for duty in DUTIES),
    ]


def one_under_the_other():
    return [
        row
        for side in SIDES
        for row in (
            f"Model QB {side.lower()} sound power",
            ["", "", "ΔPs, in. w.g."],
            ["", "", 0.5, *PAD, 1.5],
            ["Size", "Airflow (cfm)", *HZ * 2],
            *([*lead(*duty), *across(*duty, [side])] for duty in DUTIES),
        )
    ]


def pressures_down():
    return [
        ["", "", "", "", "Discharge", *PAD, "Radiated"],
        ["Model", "Size", "CFM", "ΔPs (in. w.g.)", *HZ * 2],
        *(
            [
                "QB",
                size,
                cfm if inches == 0.5 else "",
                inches,
                *(cell for side in SIDES for cell in cells(level(size, cfm, inches, side))),
            ]
            for size, cfm in DUTIES
            for inches in PRESSURES
        ),
    ]


def in_sections():
    rows = ["Model QB", ["CFM", "Sound", *HZ]]
    for size, flows in SIZES.items():
        for inches in PRESSURES:
            rows.append(f"Size {size} at {inches} in. w.g.")
            rows += [[cfm, side, *cells(level(size, cfm, inches, side))] for cfm in flows for side in SIDES]
    return rows


def size_on_a_middle_row():
    return [
        *side_by_side()[:4],
        *(
            [size if cfm == SIZES[size][1] else "", cfm, 0.04, *across(size, cfm, SIDES)]
            for size, cfm in DUTIES
        ),
    ]


def assert_is_the_range(products):
    assert list(products) == ["QB 6", "QB 8"]
    for size, flows in SIZES.items():
        assert products[f"QB {size}"]["ratings"] == [
            {
                "flow_m3h": pytest.approx(cfm * CFM, abs=0.01),
                "pressure_pa": pytest.approx(inches * INCH, abs=0.01),
                **{f"{side.lower()}_lw_db": bands(level(size, cfm, inches, side)) for side in SIDES},
            }
            for cfm in flows
            for inches in PRESSURES
        ]


@pytest.mark.parametrize("separator", ["\t", ";"])
@pytest.mark.parametrize(
    "layout", [side_by_side, one_under_the_other, pressures_down, in_sections, size_on_a_middle_row]
)
def test_every_layout_gives_one_grid_for_each_size(layout, separator):
    products, reading = read(table(*layout(), separator=separator))
    assert (asked(reading), [each.code for each in reading.warnings]) == ([], [])
    assert_is_the_range(products)


@pytest.mark.parametrize("width", [0, 6])
def test_text_from_a_pdf_is_read_with_columns_lined_up_or_not(width):
    def line(row):
        return " ".join(str(cell).ljust(width) for cell in row if width or cell != "")

    rows = []
    for side in SIDES:
        labels = line(["", "", '0.5" w.g.' + " " * (5 * width + 2) * bool(width), '1.5" w.g.'])
        rows += [f"Model QB {side}", labels, line(["Size", "CFM", *HZ * 2])]
        rows += [line([*lead(*duty), *across(*duty, [side])]) for duty in DUTIES]
    assert_is_the_range(read(table(*rows))[0])


def test_the_order_of_the_rows_does_not_matter():
    rows = [
        ["QB", size, cfm, inches, side, *cells(level(size, cfm, inches, side))]
        for size, cfm in DUTIES
        for inches in PRESSURES
        for side in SIDES
    ]
    for seed in range(10):
        random.Random(seed).shuffle(rows)
        products, _ = read(table(["Model", "Size", "CFM", "Pressure in. w.g.", "Side", *HZ], *rows))
        assert_is_the_range(dict(sorted(products.items())))


RAGGED = table(
    "Discharge",
    ["", "100 Pa", *PAD, "200 Pa"],
    ["m³/h", *HZ * 2],
    [300, 50, 47, 44, "-", "-", "-", *cells(54)],
    [600, *cells(56), *cells(60)],
    [900, *"******", *cells(64)],
)


def test_dashes_and_stars_are_asked_about_and_never_taken_as_zero():
    def grid(remedy):
        values = read(RAGGED, gaps=remedy)[0]["Sheet"]
        return values["estimate"], {
            (row["flow_m3h"], row["pressure_pa"]): row["discharge_lw_db"] for row in values["ratings"]
        }

    reading = read(RAGGED)[1]
    assert asked(reading) == ["gaps"]
    assert "300 m³/h at 100 Pa; 900 m³/h at 100 Pa" in str(reading.to_dict()["warnings"])
    assert grid("flows") == (False, {(600, 100): bands(56), (600, 200): bands(60)})
    assert grid("pressures") == (False, {(300, 200): bands(54), (600, 200): bands(60), (900, 200): bands(64)})
    is_estimate, filled = grid("louder")
    assert (is_estimate, filled[300, 100], filled[900, 100]) == (
        True,
        [None, 50, 47, 44, 45, 42, 39, None],
        bands(64),
    )


def test_what_a_table_leaves_open_is_asked():
    text = table(["Airflow", "Pressure", *HZ], [100, 125, *cells(50)], [200, 125, *cells(55)])
    assert asked(read_duties(text, "box").reading) == ["unit.1.A", "unit.1.B", "spectrum.1.1", "rated_by"]
    products, _ = read(text, **{"unit.1.A": "L/s", "unit.1.B": "Pa", "spectrum.1.1": "discharge"})
    assert products["Sheet"]["ratings"][1] == {
        "flow_m3h": 720,
        "pressure_pa": 125,
        "discharge_lw_db": bands(55),
    }
    twice = table(
        "Discharge, AHRI 880-2017", ["L/s", "Pa", *HZ], [100, 125, *cells(50)], [100, 125, *cells(55)]
    )
    assert asked(read_duties(twice, "box").reading) == ["repeats"]


def test_a_total_row_another_case_of_letter_and_a_missing_125_hz():
    rows = [
        "Radiated",
        ["Model", "L/s", "Pa", *HZ],
        ["QB", 100, 125, *cells(50)],
        ["qb", 200, 125, *cells(55)],
    ]
    products, _ = read(table(*rows, ["Total", "", "", *cells(105)]))
    assert [row["radiated_lw_db"] for row in products["QB"]["ratings"]] == [bands(50), bands(55)]
    assert asked(read(table(*rows, ["QB", 300, 125, "n/a", *cells(60)[1:]]))[1]) == ["gaps"]


def test_a_fan_powered_box_has_its_fan_alone_only_if_it_is_parallel():
    text = table(
        ["", "", "Discharge"],
        ["", "", "Fan only", *PAD, "125 Pa"],
        ["Inlet size (mm)", "L/s", *HZ * 2],
        [200, 100, *cells(45), *cells(50)],
        [200, 200, *cells(48), *cells(55)],
    )
    assert asked(read(text)[1]) == ["type"]
    series = read(text, type="series")[0]["Sheet (200)"]
    assert (series["inlet_diameter_mm"], len(series["ratings"]), "fan_discharge_lw_db" in series) == (
        200,
        2,
        False,
    )
    (key,) = asked(read(text, type="parallel")[1])
    assert read(text, type="parallel", **{key: "720"})[0]["Sheet (200)"]["fan_discharge_lw_db"] == bands(48)


def test_a_fan_coil_has_a_row_for_each_speed():
    text = table(
        "Fan coil units",
        ["", "", "", "Outlet", *PAD, "Inlet + casing, dB(A)"],
        ["Model", "Speed", "Airflow l/s", *HZ * 2],
        ["FC-1", "Low", 60, *cells(40), *cells(30)],
        ["", "High", 110, *cells(52), *cells(42)],
        ["FC-2", "Low", 90, *cells(43), *cells(33)],
    )
    products, reading = read(text, "machine")
    assert (list(products), asked(reading), products["FC-1"]["machine_type"]) == (
        ["FC-1", "FC-2"],
        [],
        "fan_coil",
    )
    # IEC 61672-1's A curve, 125 Hz to 4 kHz: −16.1, −8.6, −3.2, 0, 1.2, 1.0
    casing = [None, 58.1, 47.6, 39.2, 33, 28.8, 26, None]
    assert products["FC-1"]["ratings"][1] == {
        "speed": "High",
        "flow_m3h": 396,
        "supply_lw_db": bands(52),
        "casing_lw_db": casing,
    }


@pytest.mark.parametrize(
    "openings",
    [
        ("Supply air", "Extract air", "Outdoor air", "Exhaust air", "Breakout"),
        ("給気", "還気", "外気", "排気", "本体"),
    ],
)
def test_each_printout_of_a_machines_openings_is_one_machine(openings):
    rows = [["", *HZ], *([name, *cells(70 - number)] for number, name in enumerate(openings))]
    products, reading = read(table(*rows, ["Room, Lp at 3 m", *cells(40)], *rows), "machine")
    assert (list(products), asked(reading)) == (["Sheet", "Sheet (2)"], ["type"])
    fields = ("supply", "return", "intake", "exhaust", "casing")
    assert products["Sheet"]["ratings"] == [{f"{name}_lw_db": bands(70 - n) for n, name in enumerate(fields)}]
    assert [each.code for each in reading.skipped] == ["sound_pressure"]


def test_terminals_are_read_with_their_airflows_down_or_across():
    across = table(
        "Model SQ",
        ['6" ø', "Airflow, cfm", 100, 150, 200],
        ["", "Total pressure, in. w.g.", 0.02, 0.05, 0.1],
        ["", "Throw", "2-3-5", "3-5-8", "4-6-9"],
        ["", "NC", "-", 18, 27],
        ['8" ø', "Airflow, cfm", 200, 300],
        ["", "NC", 16],
    )
    products, reading = read(across, "terminal")
    ((name, values),) = products.items()
    assert (name, values["diameter_mm"], [row["nc"] for row in values["ratings"]]) == (
        'SQ 6" ø',
        152.4,
        [18, 27],
    )
    assert values["ratings"][1] == pytest.approx(
        {"flow_m3h": 200 * CFM, "nc": 27, "pressure_drop_pa": 24.909}, abs=0.01
    )
    assert [each.code for each in reading.skipped] == ["ragged_line"]
    down = table(
        ["Model", "Neck size (mm)", "Airflow (l/s)", "dB(A)"], ["G", "300 × 150", 50, 22], ["", "", 80, 34]
    )
    assert asked(read(down, "terminal")[1]) == ["room_effect"]
    assert read(down, "terminal", room_effect="8")[0] == {
        "G 300 × 150": {
            "width_mm": 300,
            "height_mm": 150,
            "room_effect_db": 8,
            "ratings": [{"flow_m3h": 180, "dba": 22}, {"flow_m3h": 288, "dba": 34}],
        }
    }
    assert read(down.replace("dB(A)", "LwA"), "terminal")[0]["G 300 × 150"]["room_effect_db"] == 0


def test_a_list_of_notes_is_no_decimal_comma():
    text = 'Model,CFM,Notes,125,250,500,1k,2k,4k\nFC-1,"1,050","1,2",60,56,52,48,44,40'
    reading = read_duties(f"Casing sound power\n{text}", "machine").reading
    assert all(item.properties.get("flow_m3h", 1784) == pytest.approx(1784, abs=1) for item in reading.items)
    assert reading.items
