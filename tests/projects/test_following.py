"""Following other people's saves, saving behind proxies and undoing a replacement."""

import pytest

from projects import designs


@pytest.fixture
def api(client_for, editor):
    return client_for(editor)


@pytest.fixture
def url(project):
    return f"/api/v1/projects/{project.pk}/"


@pytest.mark.parametrize(
    "form", ['W/"{}"', '"{}-zstd"', 'W/"{}-gzip"', '"{}--gzip"', '"{};br"', '"{}"-gzip', "{}", '"9", "{}-br"']
)
def test_a_tag_that_a_proxy_altered_still_names_its_version(api, url, design, form):
    def save():
        return api.put(f"{url}design/", design, headers={"If-Match": form.format(1)}).status_code

    assert [save(), save()] == [200, 412]


@pytest.mark.parametrize("tag", ['"11"', '"11-gzip"', '"1f3a"', '"gzip-1"', '""', '"１"', f'"{"1" * 5000}"'])
def test_another_tag_is_stale(api, url, design, tag):
    assert api.put(f"{url}design/", design, headers={"If-Match": tag}).status_code == 412


def test_the_design_comes_only_when_it_has_changed(api, url, project, design, django_assert_max_num_queries):
    with django_assert_max_num_queries(5):
        unchanged = api.get(f"{url}latest/", {"since": '"1"'}).json()
    assert unchanged == {"etag": '"1"', "deleted": False, "written": False, "replaced": False}

    designs.save_design(project, design | {"name": "Changed"})
    changed = api.get(f"{url}latest/", {"since": '"1"'}).json()
    assert (changed["etag"], changed["design"]) == ('"2"', design | {"name": "Changed"})


def test_a_writer_learns_whether_its_save_arrived_however_many_follow(api, url, project, design):
    api.put(f"{url}design/", design, headers={"Ductnoise-Writer": "mine"})
    for _ in range(120):
        designs.save_design(project, design, writer="busy")

    def written(writer, since):
        return api.get(f"{url}latest/", {"since": since, "writer": writer}).json()["written"]

    assert [written("mine", '"1"'), written("mine", '"2"'), written("other", '"1"')] == [True, False, False]


def test_only_its_firm_learns_that_a_project_is_deleted(api, url, project, client_for, outsider):
    designs.delete_project(project)
    assert api.get(f"{url}latest/").json()["deleted"] is True
    assert client_for(outsider).get(f"{url}latest/").status_code == 404


def test_a_replaced_design_is_kept(api, url, project, design, editor, owner, client_for):
    assert api.get(f"{url}replaced/").status_code == 404
    designs.save_design(project, designs.blank_design("Imported"), editor, replacing="import")
    assert api.get(f"{url}latest/").json()["replaced"] is True
    assert client_for(owner).get(f"{url}latest/").json()["replaced"] is False

    designs.save_design(project, designs.blank_design("Edited"), editor)
    assert api.get(f"{url}latest/").json()["replaced"] is False
    assert api.get(f"{url}replaced/").json() == {"design": design, "cause": "import", "version": 2}

    with designs.editing(project, editor, replacing="restore") as draft:
        draft["name"] = "Restored"
    assert api.get(f"{url}replaced/").json()["design"]["name"] == "Edited"
