import math
import re
from xml.etree import ElementTree

import pytest

from ductnoise.drawings import room_plan, site_plan, spectrum_chart


def points(path):
    return [(float(x), float(y)) for x, y in re.findall(r"[ML](-?[\d.]+) (-?[\d.]+)", path.get("d"))]


def stroked(svg, width):
    return [
        path for path in ElementTree.fromstring(svg).iterfind("{*}path") if path.get("stroke-width") == width
    ]


def chart(lp_db):
    detail = {"name": "A & B", "rating_label": None, "governing_band_hz": None, "limit_db": None}
    return spectrum_chart(detail | {"lp_db": lp_db, "curves": [], "shares": []})


def read_off(svg):
    """The level's trace as (band, dB), by the figures on the chart's own axes."""
    labels = {text.text: text for text in ElementTree.fromstring(svg).iterfind("{*}text")}
    x0, x7 = (float(labels[name].get("x")) for name in ("63", "8k"))
    y0, y50 = (float(labels[name].get("y")) - 2.3 for name in ("0", "50"))
    return [(7 * (x - x0) / (x7 - x0), 50 * (y - y0) / (y50 - y0)) for x, y in points(stroked(svg, "1.5")[0])]


@pytest.mark.parametrize("lp_db", [[58, 50, 44, 38, 33, 28, 24, 20], [104, 99, 90, 90, 85, 80, 71, 60]])
def test_a_spectrum_can_be_read_off_the_charts_axes(lp_db):
    assert read_off(chart(lp_db)) == [pytest.approx(point, abs=0.1) for point in enumerate(lp_db)]


def test_a_level_below_the_scale_or_silence_is_not_drawn_as_zero():
    # From 10 dB at 125 Hz to −30 dB at 250 Hz, the line leaves the chart a quarter of the way along.
    trace = read_off(chart([20, 10, -30, -40, None, None, None, None]))

    assert trace == [pytest.approx(point, abs=0.1) for point in [(0, 20), (1, 10), (1.25, 0)]]


def test_the_limits_contour_lies_where_the_level_passes_it():
    x_m, y_m = [k / 4 for k in range(41)], [k / 4 for k in range(25)]
    values = [[50 - 5 * math.dist((x, y), (3, 4)) for x in x_m] for y in y_m]  # 45 at 1 m from (3, 4)
    room = {"name": "Office", "length_m": 10, "width_m": 6, "items": []}
    svg = room_plan(room, {"x_m": x_m, "y_m": y_m, "values": values, "limit": 45}, [])
    left, top, width = map(
        float, re.match(r"M(\S+) (\S+)h([\d.]+)", stroked(svg, "1.4")[0].get("d")).groups()
    )

    contour = [
        ((x - left) * 10 / width, 6 - (y - top) * 10 / width) for x, y in points(stroked(svg, "0.9")[0])
    ]
    assert len(contour) > 12
    assert all(math.dist(point, (3, 4)) == pytest.approx(1, abs=0.04) for point in contour)


def test_an_endless_barrier_is_cut_at_the_edge_of_the_site_plan():
    barrier = {"key": "B1", "outline_m": [[-1000, 5], [1000, 5], [1000, 5], [-1000, 5]]}
    svg = site_plan({"bounds_m": [0, 0, 20, 10], "level_map": None, "items": [], "barriers": [barrier]})

    across = [x for x, _ in points(stroked(svg, "2")[0])]
    assert 0 < min(across) < 20
    assert 480 < max(across) < 500
    assert ">B1<" in svg


def test_a_louvre_that_faces_north_has_an_arrow_up_the_plan():
    louvre = {"key": "S1", "symbol": "terminal", "position_m": [5, 5, 2], "outline_m": [], "facing_deg": 90}
    svg = site_plan({"bounds_m": [0, 0, 20, 10], "level_map": None, "items": [louvre], "barriers": []})

    (x0, y0), (x1, y1) = points(stroked(svg, "1")[0])
    assert x1 == x0
    assert y1 < y0
