import pytest
from jsonschema import Draft202012Validator

from catalog.built_in import load_built_ins
from catalog.models import Silencer
from catalog.upsert import upsert_entries
from projects.designs import load_design
from projects.jobs import run_pending

TESTED = {
    "generated_lw_db": [25] * 8,
    "pressure_drop_pa": 30,
    "face_velocity_m_s": 3,
    "source": "Test report 7",
}


@pytest.fixture
def slotted(design, make_project):
    design["systems"][0]["elements"][1] = {"id": "silencer", "kind": "silencer", "space_mm": {}}
    return make_project(design)


def select(client, project, **body):
    job = client.post(f"/api/v1/projects/{project.pk}/selection/", body).json()
    run_pending()
    return client.get(job["url"]).json()


def test_the_cheapest_of_a_firms_silencers_that_passes_is_proposed_and_can_be_stored(
    client_for, editor, slotted
):
    rows = [
        ("Short", [5] * 8, 100),
        ("Long", [35] * 8, 300),
        ("Longer", [45] * 8, 400),
        ("Gappy", [None] + [45] * 7, 1),
    ]
    upsert_entries(
        editor.team, "silencer", [{"name": n, "attenuation_db": a, "price": p} | TESTED for n, a, p in rows]
    )
    client, before = client_for(editor), load_design(slotted)
    found = select(client, slotted)["result"]
    assert (found["status"], found["cost"], found["choices"]) == ("optimal", 300, {"silencer": "Long"})
    assert "missing_bands" in [note["code"] for note in found["notes"]]
    assert load_design(slotted) == before
    stored = client.put(
        f"/api/v1/projects/{slotted.pk}/design/", found["design"], headers={"If-Match": found["etag"]}
    )
    assert stored.status_code == 200
    (use,) = client.post("/api/v1/catalog/uses/", {"design": load_design(slotted)}).json()["uses"]
    assert (use["name"], use["state"]) == ("Long", "current")


def test_a_firm_without_silencers_gets_the_generic_range_labelled_as_an_estimate(client_for, owner, slotted):
    load_built_ins()
    found = select(client_for(owner), slotted)["result"]
    assert (found["cost_basis"], [row["estimate"] for row in found["schedule"]]) == ("volume", [True])


def test_a_cancelled_selection_has_no_result(client_for, owner, slotted):
    client = client_for(owner)
    url = client.post(f"/api/v1/projects/{slotted.pk}/selection/", {}).json()["url"]
    client.post(f"{url}cancel/")
    run_pending()
    assert (client.get(url).json()["state"], client.get(url).json()["result"]) == ("cancelled", {})


def test_faults_in_the_request_or_the_design_are_named_before_a_job_starts(
    client_for, owner, design, make_project
):
    del design["rooms"][0]["length_m"]
    client, project = client_for(owner), make_project(design)
    for request, field in [({"time_limit_s": 1e6}, "time_limit_s"), ({}, "length_m")]:
        response = client.post(f"/api/v1/projects/{project.pk}/selection/", {"request": request})
        assert (response.status_code, response.json()["faults"][0]["field"]) == (400, field)
    assert not project.jobs.exists()


@pytest.mark.parametrize("origin", ["auto", "none"])
def test_selecting_again_after_a_price_rises_uses_the_new_price(
    client_for, owner, slotted, make_project, origin
):
    entry = {"name": "Long", "attenuation_db": [35] * 8, "price": 300} | TESTED
    upsert_entries(owner.team, "silencer", [entry])
    client = client_for(owner)
    chosen = make_project(select(client, slotted)["result"]["design"])
    upsert_entries(owner.team, "silencer", [entry | {"price": 900}])
    found = select(client, chosen, catalog=origin)["result"]
    assert found["cost"] == 900 and "renewed" in [note["code"] for note in found["notes"]]
    (use,) = client.post("/api/v1/catalog/uses/", {"design": found["design"]}).json()["uses"]
    assert use["state"] == "current"


def test_a_copy_whose_entry_was_deleted_is_said_to_be_one(client_for, owner, slotted, make_project):
    upsert_entries(
        owner.team, "silencer", [{"name": "Long", "attenuation_db": [35] * 8, "price": 300} | TESTED]
    )
    client = client_for(owner)
    first = select(client, slotted)["result"]
    assert "not_in_catalog" not in [note["code"] for note in first["notes"]]
    Silencer.objects.filter(team=owner.team).delete()
    notes = select(client, make_project(first["design"]))["result"]["notes"]
    assert ["Long" in note["message"] for note in notes if note["code"] == "not_in_catalog"] == [True]


@pytest.mark.parametrize("catalog", ["generic", "all"])
def test_a_selection_is_worded_in_the_units_asked_for(client_for, owner, slotted, catalog):
    load_built_ins()
    if catalog == "all":  # the generic range has no prices, so a note names it as not tried
        upsert_entries(
            owner.team, "silencer", [{"name": "Long", "attenuation_db": [35] * 8, "price": 3} | TESTED]
        )
    client, body = client_for(owner), {"request": {"default_budget_pa": 249.089}, "catalog": catalog}
    job = client.post(f"/api/v1/projects/{slotted.pk}/selection/?units=us", body).json()
    run_pending()
    found = client.get(job["url"]).json()["result"]
    said = " ".join([found["schedule"][0]["name"], *(note["message"] for note in found["notes"])])
    assert "1 in. w.g." in said and " mm" not in said


def test_the_answers_are_as_the_api_describes_them(client_for, owner, slotted):
    load_built_ins()
    client = client_for(owner)
    components = client.get("/api/v1/schema/?format=json").json()["components"]
    slot = {"design": load_design(slotted), "slot": "silencer"}
    calculators = client.get("/api/v1/calculators/").json()
    answers = [
        ("SelectionForm", client.get("/api/v1/selection/").json()),
        ("SelectionJobResult", select(client, slotted, request={"alternatives": True})["result"]),
        ("SelectionJobResult", select(client, slotted, catalog="none")["result"]),
        ("SlotSpecification", client.post("/api/v1/selection/slot/", slot).json()),
        ("Checklist", client.get(f"/api/v1/projects/{slotted.pk}/checklist/").json()),
        *(("CalculatorDescription", each) for each in calculators),
        *(
            ("CalculatorAnswer", client.post(f"/api/v1/calculators/{each['key']}/", each["example"]).json())
            for each in calculators
        ),
    ]
    for name, answer in answers:
        Draft202012Validator({"$ref": f"#/components/schemas/{name}", "components": components}).validate(
            answer
        )
