from functools import cache
from itertools import takewhile
from operator import mul
from string import ascii_letters, digits, punctuation
from xml.etree import ElementTree

from django.conf import settings as django_settings
from fontTools.ttLib import TTFont
from hypothesis import given, settings
from hypothesis import strategies as st

from ductnoise.drawings import system_schematics
from ductnoise.drawings._tree_layout import lay_out
from ductnoise.drawings.text import shortened, width_em, wrapped


def tree(steps_back):
    """Element k + 1 follows the one that many places before it."""
    after = [None, *(f"e{max(0, k - back)}" for k, back in enumerate(steps_back))]
    return [
        {"id": f"e{k}", "after": parent, "name": f"e{k}", "symbol": "duct", "facts": [], "room": None}
        for k, parent in enumerate(after)
    ]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.sampled_from([0, 0, 0, 1, 3, 9]), max_size=120), st.integers(3, 14))
def test_each_element_has_one_cell_of_its_own_and_is_joined_to_the_one_before(steps_back, columns):
    elements = tree(steps_back)
    cells = lay_out(elements, columns)

    assert sorted(cell.element["id"] for cell in cells if cell.element) == sorted(
        each["id"] for each in elements
    )
    assert len({(cell.row, cell.column) for cell in cells}) == len(cells)
    assert all(cell.column < columns for cell in cells)
    for cell in (each for each in cells if each.element and each.before):
        before = cell.before if cell.before.element else cell.before.partner.before
        assert before.element["id"] == cell.element["after"]
        passed = [
            each for each in cells if each.column == cell.column and cell.before.row < each.row < cell.row
        ]
        assert all(each.before is cell.before for each in passed)  # so no duct crosses another


def test_a_large_system_takes_more_sheets_and_not_smaller_letters():
    elements = tree([0, 0, 0, 3] * 300)
    sheets = [ElementTree.fromstring(svg) for svg in system_schematics({"name": "SA", "elements": elements})]
    texts = [(sheet, text) for sheet in sheets for text in sheet.iterfind("{*}text")]

    assert len(sheets) > 5
    assert {each["name"] for each in elements} <= {text.text for _, text in texts}
    for sheet, text in texts:
        _, _, width, height = map(float, sheet.get("viewBox").split())
        assert (sheet.get("width"), height <= 595 - 130) == (
            f"{width:.0f}pt",
            True,
        )  # A4, less margins
        assert float(text.get("font-size")) >= 6
        assert 0 < float(text.get("x")) < width
        assert 0 < float(text.get("y")) < height


@cache
def advances(weight):
    """Each letter's width in em, from the font that the PDF embeds."""
    font = TTFont(django_settings.STATICFILES_DIRS[0] / "fonts" / f"NotoSansJP-{weight}.ttf", lazy=True)
    widths, em = font["hmtx"], font["head"].unitsPerEm
    return {chr(code): widths[glyph][0] / em for code, glyph in font.getBestCmap().items()}


def inked(text):
    size, x, y = (float(text.get(name)) for name in ("font-size", "x", "y"))
    half = size * sum(map(advances("Bold" if text.get("font-weight") else "Regular").get, text.text)) / 2
    return x - half, x + half, y - 0.88 * size, y + 0.12 * size


NAMES = st.builds(
    mul,
    st.text(ascii_letters + digits + punctuation + " 会議室ÆÖЖØ→", min_size=1, max_size=4),
    st.integers(1, 30),
)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.sampled_from([0, 0, 0, 1, 3]), max_size=40), NAMES, NAMES)
def test_no_two_captions_overlap(steps_back, name, room):
    captions = {"name": name, "facts": ["1200×1000", "12.5 m", f"({room})"], "room": f"→ {room}"}
    for svg in system_schematics({"name": "SA", "elements": [each | captions for each in tree(steps_back)]}):
        boxes = sorted(map(inked, ElementTree.fromstring(svg).iterfind("{*}text")), key=lambda box: box[2])
        for k, (left, right, _, bottom) in enumerate(boxes):
            level = takewhile(lambda box, bottom=bottom: box[2] < bottom, boxes[k + 1 :])
            assert all(other[1] + 1 < left or right + 1 < other[0] for other in level)


def test_a_name_stays_text():
    (element,) = tree([])
    (svg,) = system_schematics({"name": '"A" & <B>', "elements": [element | {"name": "<a>&\x07"}]})
    sheet = ElementTree.fromstring(svg)

    assert sheet.get("aria-label") == '"A" & <B>'
    assert sheet.find("{*}text").text == "<a>&"


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.text("Wil 会議室-é", max_size=80), st.integers(2, 20))
def test_wrapping_loses_nothing_and_fits(text, limit_em):
    lines = wrapped(text, limit_em)

    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(width_em(line) <= limit_em for line in lines)
    assert width_em(shortened(text, limit_em)) <= limit_em + 1e-9
