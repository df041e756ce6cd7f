import pytest

from projects.designs import copy_project, editing


@pytest.fixture
def quieter(project, owner):
    """An option whose two sources are both 10 dB quieter."""
    option = copy_project(project, "Quieter", owner)
    with editing(option, owner, None) as design:
        fan, *_, outlet = design["systems"][0]["elements"]
        fan["lw_db"] = [level - 10 for level in fan["lw_db"]]
        outlet["generated_lw_db"] = [20] * 8
    return option


def compared(client, project, query=""):
    return client.get(f"/projects/{project.pk}/options/{query}").context


def test_an_option_is_set_against_its_original_from_either_side(client_for, viewer, project, quieter):
    for opened in (project, quieter):
        context = compared(client_for(viewer), opened)
        assert [side["name"] for side in context["boot"]["both"]] == ["Small office", "Quieter"]
        # The room is linear in its sources; the duct's flow noise is far below them at 63 Hz.
        assert context["boot"]["receivers"][0]["lp_change_db"][0] == pytest.approx(-10, abs=0.11)
        assert [change["id"] for change in context["changes"]] == ["fan", "outlet"]


def test_the_address_chooses_the_sides(client_for, owner, project, quieter):
    boot = compared(client_for(owner), project, f"?a={quieter.pk}&b={project.pk}")["boot"]
    assert boot["receivers"][0]["lp_change_db"][0] == pytest.approx(10, abs=0.11)


def test_a_project_outside_the_family_is_never_a_side(
    client_for, owner, outsider, project, quieter, make_project, design
):
    foreign = make_project(design, outsider.team)
    boot = compared(client_for(owner), project, f"?a={foreign.pk}&b=nonsense")["boot"]
    assert [side["id"] for side in boot["both"]] == [project.pk, quieter.pk]


def test_an_unfinished_option_shows_no_improvement(client_for, owner, project, quieter):
    with editing(quieter, owner, None) as design:
        del design["systems"][0]["elements"][2]["length_m"]
    [room] = compared(client_for(owner), project)["boot"]["receivers"]
    assert (room["after"]["status"], room["dba_change_db"]) == ("incomplete", None)


def test_only_an_editor_is_offered_a_first_copy(client_for, editor, viewer, project):
    pages = [client_for(user).get(f"/projects/{project.pk}/options/").text for user in (editor, viewer)]
    assert ["Copy as a new option" in page for page in pages] == [True, False]
