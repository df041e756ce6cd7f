import json

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from projects import _rows
from projects.designs import load_design, save_design
from projects.examples import examples
from projects.models import Project

TEXT = st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0"), max_size=6)
VALUE = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | TEXT,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(TEXT, inner, max_size=2),
    max_leaves=3,
)
PART = st.dictionaries(st.sampled_from(["id", "name", "kind", "lw_db", "未知"]), VALUE, max_size=3)
PARTS = st.lists(PART, max_size=3)
SYSTEMS = st.lists(
    st.fixed_dictionaries({}, optional={"id": TEXT, "elements": PARTS, "note": VALUE}), max_size=3
)
DRAFT = st.fixed_dictionaries(
    {"format": st.just("ductnoise/1")},
    optional={
        "name": VALUE,
        "systems": SYSTEMS,
        "rooms": PARTS,
        "sources": PARTS,
        "paths": PARTS,
        "site": VALUE,
    },
)


def grown(design, count):
    ducts = [{"id": f"d{number}", "kind": "duct", "length_m": 1} for number in range(count)]
    return design | {"systems": [*design["systems"], {"id": "long", "elements": ducts}]}


def queries_of(action):
    with CaptureQueriesContext(connection) as captured:
        assert action().status_code == 200
    return len(captured)


@given(DRAFT)
@settings(derandomize=True, max_examples=30, deadline=None, suppress_health_check=list(HealthCheck))
def test_any_draft_saved_over_any_other_comes_back_to_the_letter(project, draft):
    save_design(project, draft)
    assert json.dumps(load_design(project)) == json.dumps(draft)


def test_the_examples_come_back_to_the_letter(make_project):
    for design in examples().values():
        assert json.dumps(load_design(make_project(design))) == json.dumps(design)


def test_the_rows_are_the_network(project):
    [system] = project.systems.all()
    assert [(each.key, each.kind) for each in system.elements.all()][:2] == [
        ("fan", "fan"),
        ("silencer", "silencer"),
    ]
    assert project.rooms.get().name == "Office"


def test_a_save_that_fails_half_way_changes_nothing(project, design, monkeypatch):
    def fail(*_arguments):
        raise OSError

    monkeypatch.setattr(_rows, "_drop_surplus", fail)
    with pytest.raises(OSError):
        save_design(project, grown(design, 3))
    assert (load_design(project), project.version) == (design, 1)


def test_opening_and_saving_take_as_many_queries_for_2000_elements_as_for_4(
    client_for, owner, project, design
):
    client, url = client_for(owner), f"/api/v1/projects/{project.pk}/design/"

    def counts(draft):
        page = project.get_absolute_url()
        return [
            queries_of(act)
            for act in [lambda: client.put(url, draft), lambda: client.get(url), lambda: client.get(page)]
        ]

    assert counts(design) == counts(grown(design, 2000))
    assert counts(design)[1] == 4  # session, user, project, design


@pytest.mark.parametrize("url", ["/", "/api/v1/projects/"])
def test_listing_takes_as_many_queries_for_many_projects_as_for_one(client_for, owner, project, issue, url):
    client = client_for(owner)
    issue(project)
    for_one = queries_of(lambda: client.get(url))
    for number in range(5):
        copy = client.post(f"/api/v1/projects/{project.pk}/copy/", {"name": f"Option {number}"})
        issue(Project.objects.get(pk=copy.json()["id"]))
    assert queries_of(lambda: client.get(url)) == for_one


def test_a_design_with_too_many_parts_is_refused_as_too_large(client_for, owner, project, design):
    crowded = design | {"rooms": [{}] * 10_001}
    assert client_for(owner).put(f"/api/v1/projects/{project.pk}/design/", crowded).status_code == 413
    assert load_design(project) == design
