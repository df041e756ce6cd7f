"""Real answers against the OpenAPI description, in which no key may be missing and none left undescribed."""

import json
from importlib.resources import files

import jsonschema
import pytest

from projects.api.openapi import record_schemas
from tests.engine.paths.helpers import building, path, source

EXAMPLES = {
    path.name: json.loads(path.read_text("utf-8"))
    for path in (files("ductnoise") / "examples").iterdir()
    if path.name.endswith(".json")
}


@pytest.fixture
def checked(client_for, owner):
    """Calls a route and gives its answer, once that has been validated."""
    client = client_for(owner)
    description = client.get("/api/v1/schema/").json()
    for name in record_schemas():
        description["components"]["schemas"][name]["additionalProperties"] = False

    def call(route, body=None, query="", **ids):
        method, pattern = "get" if body is None else "post", f"/api/v1/{route}/"
        url = f"{pattern.format(**ids)}?lang=ja&units=us{query}"
        answer = client.get(url) if body is None else client.post(url, body, content_type="application/json")
        assert answer.status_code == 200, answer.text
        schema = description["paths"][pattern][method]["responses"]["200"]["content"]["application/json"][
            "schema"
        ]
        assert "$ref" in schema.get("items", schema), "the answer is not described"
        jsonschema.Draft202012Validator(schema | {"components": description["components"]}).validate(
            answer.json()
        )
        return answer.json()

    return call


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_answer_about_an_example(checked, name):
    draft = {"design": EXAMPLES[name]}
    for receiver, summary in checked("calculate", draft["design"])["receivers"].items():
        detail = checked("analyse", draft | {"receiver": receiver})["detail"]
        if summary["kind"] == "room":
            checked("level-map", draft | {"room": receiver})
            checked("room-paths", draft | {"room": receiver})
        for way in detail["arrivals"] if summary["kind"] == "site" else ():
            checked("site-section", draft | {"receiver": receiver, "source": way["id"]})
    checked("site-map", draft)


def test_the_forms_and_a_pair_of_windows(checked):
    checked("forms")
    windows = path("open_windows", from_window_m=[2, 2], to_window_m=[2, 2], offset_m=[-3, 0])
    checked("window-chart", {"design": building(sources=[source()], paths=[windows]), "path": "open_windows"})


def test_an_unfinished_draft(checked, design):
    del design["systems"][0]["elements"][-1]["flow_m3h"]
    design["site"] = {"receivers": [{"id": "boundary"}]}
    for receiver in ("office", "boundary"):
        analysis = checked("analyse", {"design": design, "receiver": receiver})
        assert analysis["detail"]["status"] == "incomplete"


def test_a_stored_design_and_its_revision(checked, make_project, issue):
    project = make_project(EXAMPLES["five-routes.json"])
    ids = {"project_id": project.pk, "revision_id": issue(project).pk}
    for route in ("projects/{project_id}", "projects/{project_id}/revisions/{revision_id}"):
        checked(f"{route}/result", **ids)
        assert checked(f"{route}/analysis", query="&receiver=office", **ids)["detail"]["sheet"]
