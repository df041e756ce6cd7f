import re

import pytest

from ductnoise import __version__, engine
from ductnoise.engine.report.wording import worded
from projects.designs import editing, load_design
from projects.examples import examples
from projects.models import Project, Revision
from projects.revisions.comparison import compare, design_changes
from projects.revisions.issuing import next_letter, restore_revision
from projects.selection.documents import tender_of
from projects.submittal.dossier import particulars

TITLE_BLOCK = {"letter": "B", "purpose": "For tender", "prepared_by": "Editor"}


def elements(design):
    return design["systems"][0]["elements"]


@pytest.mark.parametrize("example", sorted(examples()))
def test_a_revision_reads_as_the_engine_did_in_any_language_and_units(issue, make_project, example):
    design = examples()[example]
    revision, result = issue(make_project(design)), engine.calculate(design)
    room, tender = design["rooms"][0]["id"], tender_of(result)
    assert (revision.design, revision.engine_version) == (design, __version__)
    assert revision.level_map(room) == result.level_map(room)
    for wording in [("en", "si"), ("ja", "jp"), ("ja", "si_ls"), ("en", "us")]:
        assert revision.to_dict(*wording) == result.to_dict(*wording)
        assert revision.analysis(room, *wording) == result.analysis(room, *wording)
        assert list(revision.details(*wording)) == list(result.details(*wording))
        assert revision.particulars(*wording) == particulars(result, *wording) | {
            "tender": worded(tender, *wording)
        }
    assert not revision.snapshots.exclude(language="").exists()


def test_a_clients_findings_follow_the_links_units(client, share, issue, project):
    with editing(project) as draft:
        draft["systems"][0]["max_silencer_drop_pa"] = 24.9089  # 0.1 in. w.g., against the silencer's 30 Pa
    revision = issue(project)
    drops = {"si": "30 Pa", "si_ls": "30 Pa", "jp": "3.1 mmAq", "us": "0.12 in. w.g."}
    for units, drop in drops.items():
        page = client.get(share(revision, units=units)).text
        assert f"{drop} on one route" in page
    assert not re.search(r"\d (Pa|mm|m|m/s|m³/h)\b", page)


def test_an_unknown_room_is_not_found(client, firm, link, revision):
    for visitor, url in [(client, link), (firm, revision.get_absolute_url())]:
        assert {visitor.get(f"{url}room/?id={room}").status_code for room in ["", "attic"]} == {404}


def test_a_revision_outlasts_the_draft_the_letterhead_and_the_engine(
    client_for, owner, revision, monkeypatch
):
    client, url = client_for(owner), f"/api/v1{revision.get_absolute_url()}"

    def reading():
        return [
            client.get(url + page).json() for page in ["", "design/", "result/", "analysis/?receiver=office"]
        ]

    issued = reading()
    with editing(revision.project) as draft:
        draft.update(name="Renamed", systems=[])
    owner.team.name = "Merged Firm"
    owner.team.save()
    monkeypatch.setattr(engine.Result, "__init__", None)

    assert reading() == issued
    assert client.get(f"{revision.get_absolute_url()}room/?id=office").status_code == 200
    assert str(Revision.objects.get()) == "Small office A"
    assert Revision.objects.get().firm_name == "Example Acoustics"
    with pytest.raises(ValueError, match="never changes"):
        revision.save()


def test_a_faulty_draft_is_not_issued_and_the_page_says_where(client_for, editor, project):
    with editing(project) as draft:
        elements(draft)[2]["length_m"] = -1
    page = client_for(editor).post(f"{project.get_absolute_url()}revisions/", TITLE_BLOCK, "multipart").text
    assert ("Length" in page, "length_m" in page) == (True, False)
    assert 'value="For tender"' in page
    assert not Revision.objects.exists()


def test_a_taken_letter_and_a_draft_changed_unseen_are_refused(client_for, editor, revision):
    client, url = client_for(editor), f"/api/v1/projects/{revision.project_id}/revisions/"
    assert client.post(url, TITLE_BLOCK | {"letter": "a"}).json()["faults"][0]["field"] == "letter"
    assert client.post(url, TITLE_BLOCK, headers={"If-Match": '"0"'}).status_code == 412
    assert client.post(url, TITLE_BLOCK).status_code == 201


@pytest.mark.parametrize(
    ("last", "following"), [("A", "B"), ("AZ", "BA"), ("Z", "AA"), ("P09", "P10"), ("初版", "")]
)
def test_the_next_letter_follows_the_last(issue, project, last, following):
    issue(project, last)
    assert next_letter(project) == following


def test_a_comparison_names_the_input_and_its_effect_on_the_room(project, issue):
    # With the fan as the only source, 3 dB more loss in a band is 3 dB less in the room.
    with editing(project) as draft:
        elements(draft)[2]["flow_noise"] = elements(draft)[1]["flow_noise"] = False
        del elements(draft)[3]["generated_lw_db"]
    first = issue(project)
    with editing(project) as draft:
        elements(draft)[1]["attenuation_db"][0] += 3

    found = compare(first, issue(project, "B"))
    [change], [room] = found["changes"], found["receivers"]
    [field] = change["fields"]
    assert (change["id"], field["field"], field["before"][0], field["after"][0]) == (
        "silencer",
        "attenuation_db",
        6,
        9,
    )
    assert room["lp_change_db"] == pytest.approx([-3, 0, 0, 0, 0, 0, 0, 0], abs=1e-6)


def test_a_comparison_sees_a_reorder_an_addition_a_removal_and_a_setting(project, design):
    after = load_design(project) | {"rooms": [{"id": "hall"}], "settings": {"safety_margin_db": 2}}
    elements(after)[1:3] = elements(after)[2:0:-1]

    found = {
        each["id"]: (each["change"], [f["field"] for f in each["fields"]])
        for each in design_changes(design, after)
    }
    assert found.pop("office")[0] == "removed"
    assert found == {
        None: ("changed", ["settings.safety_margin_db"]),
        "hall": ("added", []),
        **{key: ("changed", ["after"]) for key in ["silencer", "duct", "outlet"]},
    }


def test_a_comparison_shows_a_catalog_entry_by_name_alone(project, design):
    after = load_design(project)
    elements(after)[1]["catalog"] = {"id": 7, "name": "S-900", "digest": "abc"}
    ((field,),) = [change["fields"] for change in design_changes(design, after)]
    assert (field["label"], field["before"], field["after"]) == ("Catalog", None, "S-900")


def test_a_comparison_names_the_room_that_a_field_refers_to(project, design):
    after = load_design(project)
    after["rooms"].append({"id": "r2", "name": "Hall"})
    elements(after)[-1]["room"] = "r2"
    (field,) = next(change["fields"] for change in design_changes(design, after) if change["id"] == "outlet")
    assert field["choices"][field["after"]] == "Hall"


def test_an_unfinished_draft_shows_no_improvement(client_for, viewer, project, revision):
    with editing(project) as draft:
        del elements(draft)[0]["lw_db"]
    assert compare(revision, project)["receivers"][0]["dba_change_db"] is None
    page = client_for(viewer).get(f"{project.get_absolute_url()}revisions/compare/?before={revision.pk}")
    assert "Incomplete" in page.text


def test_restoring_keeps_a_draft_that_was_never_issued(project, revision, design, owner):
    with editing(project) as draft:
        draft["rooms"] = []
    kept = restore_revision(revision, owner)

    assert load_design(project) == design
    assert (load_design(kept)["rooms"], kept.option_of) == ([], project)
    assert restore_revision(revision, owner) is None
    assert Project.objects.count() == 2
