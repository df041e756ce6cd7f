import pytest

from ductnoise.engine.selection import select_silencers, specify_slot
from tests.engine.selection.networks import codes, option, selected, single, slots_of


def catalog(loss_db=30, cost=100, *, referenced):
    products = [option("A", loss_db, cost), option("B", 30, 200)]
    if referenced:
        for each in products:
            each["catalog"] = {"id": each["id"], "digest": f"{each['attenuation_db'][0]} {each['cost']}"}
    return products


@pytest.mark.parametrize("referenced", [True, False])
@pytest.mark.parametrize(
    ("change", "choice", "cost"),
    [({"cost": 900}, "B", 200), ({"loss_db": 5}, "B", 200), ({"cost": 150}, "A", 150)],
)
def test_selecting_again_uses_the_present_figures(referenced, change, choice, cost):
    design = select_silencers(single(), catalog=catalog(referenced=referenced)).design
    changed = catalog(**change, referenced=referenced)
    again = select_silencers(design, catalog=changed)
    found = again.to_dict()
    assert (found["choices"], found["cost"]) == ({"S": choice}, cost) and "renewed" in codes(found["notes"])
    assert slots_of(again.design)[0]["options"][0] == changed[0]
    assert "renewed" not in codes(selected(again.design, changed)["notes"])


def test_a_locked_choice_keeps_its_old_figures_and_the_answer_says_so():
    design = select_silencers(single(), catalog=catalog(referenced=True)).design
    slots_of(design)[0]["locked"] = True
    found = selected(design, catalog(loss_db=5, referenced=True))
    assert (found["status"], found["cost"]) == ("feasible", 100) and "outdated" in codes(found["notes"])


def test_the_ranking_offers_the_present_figures_of_the_option_in_place():
    design = select_silencers(single(), catalog=catalog(referenced=True)).design
    first = specify_slot(design, "S", catalog=catalog(cost=150, referenced=True))["candidates"][0]
    assert (first["option"], first["cost"], first["values"]["cost"]) == ("A", 150, 150)
