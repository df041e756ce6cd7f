import pytest

from ductnoise.files.ifc import read_ifc

pytestmark = pytest.mark.usefixtures("in_process")


def fan_between_two_ducts(model, air, *, grille=True, room=True):
    """A silencer 400 mm long and an opening to the west of the fan, and a room to its east."""
    model.part("IfcFan", "fan", (0, 2, 3), (1, 2, 3))
    model.part("IfcDuctSilencer", "silencer", (-0.4, 2, 3), (0, 2, 3))
    ducts = [model.duct("west", (-3, 2, 3), (-0.4, 2, 3), 0.3), model.duct("east", (1, 2, 3), (5, 2, 3), 0.3)]
    if grille:
        model.terminal("grille", (-3, 2, 3), 100)
    model.terminal("outlet", (5, 2, 3), 100)
    if room:
        model.space("office", [(4, 0), (10, 0), (10, 4), (4, 4)], 0, 3)
    model.new("IfcRelAssignsToGroup", RelatedObjects=ducts, RelatingGroup=model.new("IfcSystem", Name=air))
    result = read_ifc(model.data())
    west, east = sorted(result.design["systems"], key=lambda s: s["elements"][1]["kind"] != "silencer")
    return west, east, {notice.code for notice in result.notices}


def test_an_intake_called_supply_air_is_outdoor_air_and_its_silencer_keeps_its_length(build):
    west, east, codes = fan_between_two_ducts(build(), "Supply 1")
    assert (west["airflow"], east["airflow"], west["elements"][1]["length_m"]) == ("outdoor", "supply", 0.4)
    assert "intake-assumed" in codes


@pytest.mark.parametrize(("air", "side"), [("Supply 1", "inlet"), ("Exhaust 1", "outlet")])
def test_an_open_end_is_on_the_side_away_from_the_rooms(build, air, side):
    west, east, codes = fan_between_two_ducts(build(), air, grille=False)
    assert (west["fan_side"], "fan_side" in east, "fan-side-assumed" in codes) == (side, False, True)


def test_without_rooms_the_side_is_a_question(build):
    west, _east, codes = fan_between_two_ducts(build(), "Supply 1", room=False)
    assert ("fan_side" in west, "fan-side-unknown" in codes) == (False, True)
