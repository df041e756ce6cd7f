"""What is estimated is not a requirement, and what is unknown is not nothing."""

import re

import pytest

from projects.revisions.first_version import WordedReport

SPLITTER = {"kind": "silencer", "splitter_gap_mm": 150, "length_m": 1.2, "width_mm": 1500, "height_mm": 1200}


def test_a_generic_splitter_is_listed_apart_from_products_as_no_requirement(design, make_project, pdf_of):
    design["systems"][0]["elements"].insert(2, SPLITTER | {"id": "generic"})
    text = pdf_of(make_project(design), "sections=schematics,schedule").text
    products, estimates = text.split("Generic silencers: estimates, not requirements")

    assert "6.0 12.0 20.0 30.0 34.0 30.0 22.0 16.0" in products
    assert "Do not tender against them" in estimates
    assert re.search(r"generic 1 .* IL( \d+){8} Lw( \d+| <0){7} <0", estimates)
    assert not re.search("least|greatest|allows for", text)


def test_an_estimated_pressure_drop_is_not_promised(design, make_project, page_of):
    design["systems"][0]["elements"][1] = SPLITTER | {"id": "generic"}

    assert re.search(
        r"one route: about \S+\sPa, by estimate", page_of(make_project(design), "sections=schematics")
    )


def test_an_estimate_in_a_revision_of_the_first_release_is_known_by_its_note():
    notes = [
        "Estimated for a generic splitter, not from a maker's tests.",
        "Scaled to this airflow from the maker's test points.",
    ]
    report = WordedReport(lambda *_, **__: {"schedule": [{"notes": [note]} for note in notes]}, None)

    assert [line["estimated"] for line in report.particulars("en", "si")["schedule"]] == [True, False]


@pytest.mark.parametrize(
    ("known_pa", "claim"),
    [
        (0, " (the budget of 5 Pa cannot be checked)"),
        (3, "; it is at least 3 Pa on one route (the budget of 5 Pa cannot be checked)"),
        (30, "; it is at least 30 Pa on one route (over the budget of 5 Pa)"),
    ],
)
def test_an_unknown_pressure_drop_is_neither_zero_nor_within_budget(
    design, make_project, page_of, known_pa, claim
):
    system = design["systems"][0]
    system["max_silencer_drop_pa"] = 5
    system["elements"][1]["pressure_drop_pa"] = known_pa
    system["elements"].insert(2, {"id": "untested", "kind": "silencer", "attenuation_db": [5] * 8})
    page = " ".join(page_of(make_project(design), "sections=schematics,schedule").split())

    assert f"is not known, because none is given for untested{claim}" in page
    assert "at most" not in page
    assert page.count('<td class="num">Not known</td>') == 1
