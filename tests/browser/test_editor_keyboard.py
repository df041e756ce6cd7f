"""From an empty project to a rated room without the mouse."""

import pytest
from playwright.sync_api import expect

from ductnoise.engine import calculate
from projects.designs import load_design
from tests.browser.editing import SMALLEST_SCREEN, Editor

# The worked examples of the guide that docs/validation.md cites, joined in one system: what to insert, then
# what to type in each field. A choice is made by typing the start of its label.
STEPS = [
    ("room", {"id": "office", "length_m": "12x6x2.7", "absorption": "0.12", "criterion": "nc40"}),
    ("fan", {"fan_type": "Centrifugal, f", "pressure_pa": "60 mmAq", "percent_of_peak_efficiency": "８７"}),
    (
        "chamber",
        {
            "inside_mm": "1,500x1,100x700",
            "inlet_m2": "0.3025",
            "outlet_m2": "0.45",
            "distance_m": "770 mm",
            "angle_deg": "32.9",
            "more": " ",
            "lining_absorption": "0.79",
        },
    ),
    ("damper", {"blades": "Opposed", "loss_coefficient": "8", "width_mm": "500x500"}),
    (
        "silencer",
        {
            "attenuation_db": "8 14 22 32 36 34 28 20",
            "generated_lw_db": "50 46 43 41 40 38 33 27",
            "pressure_drop_pa": "45",
        },
    ),
    ("branch", {"more": " ", "flow_noise": " "}),
    ("offtake", {"flow_m3h": "7,600"}),
    (
        "terminal",
        {"flow_m3h": "400", "terminal_type": "Round diffuser", "width_mm": "φ200", "distance_m": "1.2"},
    ),
]
FOCUSED_FIELD = """() => document.activeElement.matches('.fm-more')
    ? 'more' : document.activeElement.closest('[data-field]')?.dataset.field"""


def tab_to(page, name):
    """Press Tab or Shift+Tab until the field has the focus."""
    is_behind = page.evaluate(
        """name => document.activeElement.compareDocumentPosition(
            document.querySelector(name === 'more' ? '.fm-more' : `[data-field="${name}"]`)) === 2""",
        name,
    )
    for _ in range(60):
        if page.evaluate(FOCUSED_FIELD) == name:
            return
        page.keyboard.press("Shift+Tab" if is_behind else "Tab")
    pytest.fail(f"The keyboard does not reach {name}.")


def test_the_guides_example_is_built_by_keyboard_alone(page_for, owner, make_project):
    project = make_project({"format": "ductnoise/1", "name": "Guide"})
    page = page_for(owner, viewport=SMALLEST_SCREEN)
    editor = Editor(page, project)

    for kind, fields in STEPS:
        editor.choose("Control+i", kind)
        for name, text in fields.items():
            tab_to(page, name)
            if page.evaluate("document.activeElement.type") == "text":
                page.keyboard.insert_text(text)
            else:
                page.keyboard.type(text)

    editor.press("Control+s")

    expect(editor.line("office")).to_contain_text("NC-28")
    editor.await_save()
    elements = calculate(load_design(project)).to_dict()["elements"]
    # Both spectra are printed in the guide.
    assert elements["F-1"]["lw_out_db"][:7] == pytest.approx([95, 91, 87, 86, 82, 80, 76], abs=0.5)
    assert elements["D-1"]["generated_lw_db"] == pytest.approx([45, 42, 39, 35, 31, 24, 18, 10], abs=0.5)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
