"""The duct is 500 × 400 mm, and any option here that takes 30 dB passes."""

import pytest

from ductnoise.engine import calculate
from ductnoise.engine.selection import select_silencers, specify_slot
from tests.engine.selection.networks import codes, one_system, option, outlet, selected, slot

LONG = option("long", 30, 100) | {"length_m": 1.2}
SHORT = option("short", 30, 300) | {"length_m": 0.9}
UNMEASURED = option("unmeasured", 30, 50)


def spaced(*options, space, **fields):
    return one_system(slot("S", *options, space_mm=space, **fields), outlet("T", "office"))


def findings(design):
    warnings = calculate(design).to_dict()["warnings"]
    return [(each["code"], each["message"]) for each in warnings if "fit" in each["code"].split("_")]


def test_a_slots_own_option_that_is_too_long_is_not_chosen():
    found = selected(spaced(LONG, SHORT, space={"length": 900}, chosen="long"))
    assert (found["status"], found["choices"]) == ("optimal", {"S": "short"})
    assert "does_not_fit" in codes(found["notes"])
    alone = selected(spaced(LONG, space={"length": 900}, chosen="long"))
    assert alone["feasible"] is False and {"does_not_fit", "no_candidates"} <= codes(alone["notes"])


@pytest.mark.parametrize("in_catalog", [False, True])
def test_an_unknown_length_does_not_fit_a_stated_one(in_catalog):
    options, catalog = ([], [UNMEASURED, SHORT]) if in_catalog else ([UNMEASURED, SHORT], [])
    found = selected(spaced(*options, space={"length": 900}), catalog)
    assert found["choices"] == {"S": "short"} and "size_unknown" in codes(found["notes"])
    assert "Others lack data" in found["summary"]
    assert selected(spaced(*options, space={}), catalog)["choices"] == {"S": "unmeasured"}


def test_a_product_without_a_face_is_not_tried_where_the_width_is_limited():
    found = selected(spaced(space={"width": 800}), [SHORT])
    assert found["feasible"] is False and "size_unknown" in codes(found["notes"])


@pytest.mark.parametrize(
    ("size", "space", "fits"),
    [
        ({"face_mm": [400, 600]}, {"width": 600, "height": 400}, True),
        ({"face_mm": [601, 400]}, {"width": 600, "height": 400}, False),
        ({"face_mm": [500, 500]}, {"height": 450}, False),
        ({"face_diameter_mm": 500}, {"height": 450}, False),
        ({}, {"width": 500, "height": 400}, True),
        ({}, {"width": 450}, False),
    ],
)
def test_selection_and_the_finding_agree_on_which_faces_fit(size, space, fits):
    design = spaced(SHORT | size, space=space, chosen="short")
    assert selected(design)["feasible"] is fits
    assert [code for code, _ in findings(design)] == ([] if fits else ["silencer_does_not_fit"])


def test_a_fitted_silencer_that_is_too_long_or_of_unknown_length_is_a_finding():
    fixed = {**LONG, "id": "S", "kind": "silencer", "space_mm": {"length": 900}}
    assert findings(one_system(fixed, outlet("T", "office"))) == [
        ("silencer_does_not_fit", "It is 1,200 mm long, in a space of 900 mm.")
    ]
    ((code, _),) = findings(spaced(UNMEASURED, space={"length": 900}, chosen="unmeasured"))
    assert code == "silencer_fit_unknown"
    assert not findings(spaced(LONG, space={"length": 900}))


def test_a_locked_choice_that_does_not_fit_stays_but_is_not_called_optimal():
    found = selected(spaced(LONG, SHORT, space={"length": 900}, chosen="long", locked=True))
    assert (found["status"], found["choices"], found["gap_pct"]) == ("feasible", {"S": "long"}, None)
    assert "kept_misfit" in codes(found["notes"]) and "optimal" not in found["summary"]


@pytest.mark.parametrize(
    ("space", "limit", "choice"), [({}, 900, "short"), ({"length": 900}, 5000, "short"), ({}, 1200, "long")]
)
def test_the_shorter_of_the_requests_limit_and_the_slots_holds(space, limit, choice):
    assert selected(spaced(LONG, SHORT, space=space), max_length_mm=limit)["choices"] == {"S": choice}
    assert selected(spaced(space=space), [LONG, SHORT], max_length_mm=limit)["choices"] == {"S": choice}


def test_the_requests_limit_replaces_the_length_that_is_assumed():
    design, catalog = spaced(space={}), [LONG | {"length_m": 3.6}]
    assert select_silencers(design, catalog=catalog).status == "infeasible"
    assert select_silencers(design, {"max_length_mm": 4000}, catalog=catalog).status == "optimal"


def test_the_ranking_passes_only_what_is_known_to_fit():
    ranked = specify_slot(spaced(LONG, UNMEASURED, SHORT, space={"length": 900}), "S")["candidates"]
    assert [(row["option"], row["fits"], row["passes"]) for row in ranked] == [
        ("short", True, True),
        ("unmeasured", None, None),
        ("long", False, False),
    ]
