import pytest

from catalog.models import KINDS, Partition, Silencer

URL = "/api/v1/catalog/"
WALL = {"name": "Wall W1", "source": "Test report 7", "tl_db": [None, 30, 35, 40, 45, 50, 55, None]}


def titles(client, query):
    return [entry["title"] for entry in client.get(f"{URL}{query}").json()["results"]]


def test_an_editor_adds_changes_and_deletes_an_entry(client_for, editor):
    client = client_for(editor)
    created = client.post(f"{URL}partition/", WALL).json()
    assert created["tl_db"] == WALL["tl_db"] and not created["built_in"]
    url = f"{URL}partition/{created['id']}/"
    changed = client.put(url, created | {"surface_mass_kg_m2": 40}).json()
    assert changed["surface_mass_kg_m2"] == 40 and changed["digest"] != created["digest"]
    assert client.patch(url, {"name": "Wall W2"}).json()["digest"] == changed["digest"]
    assert client.delete(url).status_code == 204
    assert not Partition.objects.exists()


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"tl_db": [30] * 7}, "tl_db"),
        ({"tl_db": ["thirty"] * 8}, "tl_db"),
        ({"tl_db": []}, "tl_db"),
        ({"source": ""}, "source"),
        ({"surface_mass_kg_m2": "nan"}, "surface_mass_kg_m2"),
        ({"tl": [30] * 8}, "tl"),
        ({"name": "Model 1"}, "name"),
    ],
)
def test_a_fault_names_its_field(client_for, owner, add_entry, change, field):
    add_entry("partition", tl_db=[30] * 8)
    response = client_for(owner).post(f"{URL}partition/", WALL | change)
    assert response.status_code == 400
    assert {fault["field"] for fault in response.json()["faults"]} == {field}


def test_a_viewer_reads_and_an_outsider_sees_nothing(client_for, viewer, outsider, silencer):
    url = f"{URL}silencer/{silencer.id}/"
    for user, reading, writing in [(viewer, 200, 403), (outsider, 404, 404), (None, 401, 401)]:
        client = client_for(user)
        assert client.get(url).status_code == reading
        changes = [client.patch(url, {"price": 1}), client.delete(url), client.post(f"{url}copy/")]
        assert [response.status_code for response in changes] == [writing] * 3
    assert titles(client_for(outsider), "silencer/") == []


def test_a_built_in_is_read_only_but_can_be_copied(client_for, owner, built_ins):
    client = client_for(owner)
    url = f"{URL}silencer/{Silencer.objects.get(key='splitter_100_1200').id}/"
    assert client.patch(url, {"price": 1}).status_code == client.delete(url).status_code == 403
    first, second = (client.post(f"{url}copy/").json() for _ in range(2))
    assert first["name"] != second["name"] and first["digest"] == client.get(url).json()["digest"]
    priced = client.patch(f"{URL}silencer/{first['id']}/", {"price": 500, "estimate": False}).json()
    assert (priced["price"], priced["estimate"]) == (500, True)


def test_search_needs_every_word_in_either_language_and_width(client_for, owner, built_ins, silencer):
    client = client_for(owner)
    assert titles(client, "silencer/?q=splitter+75+900") == ["Generic splitter, 75 mm airways, 900 mm long"]
    assert titles(client, "silencer/?q=Ｓ－１２") == titles(client, "silencer/?origin=own") == ["S-12"]
    assert titles(client, "terminal/?q=パンカー&lang=ja") == ["パンカールーバー"]
    assert titles(client, "silencer/?q=%25") == []


def test_lists_sort_by_a_number(client_for, owner, add_entry):
    for name, mass in [("A", 50), ("B", None), ("C", 200)]:
        add_entry("partition", name, tl_db=[30] * 8, surface_mass_kg_m2=mass)
    client = client_for(owner)
    assert titles(client, "partition/?order=-surface_mass_kg_m2") == ["C", "A", "B"]
    assert client.get(f"{URL}partition/?order=team").status_code == 400


def test_every_kind_is_described_and_has_a_page(client_for, viewer):
    client = client_for(viewer)
    kinds = client.get(URL).json()["kinds"]
    assert [kind["kind"] for kind in kinds] == list(KINDS)
    for kind in kinds:
        assert {"name", "source"} <= {field["name"] for field in kind["fields"] if field["required"]}
        assert client.get(f"/catalog/{kind['kind']}/").status_code == 200
    assert client.get("/catalog/teapot/").status_code == 404


def test_the_admin_shows_built_ins_without_letting_them_change(client_for, owner, built_ins, silencer):
    owner.is_staff = owner.is_superuser = True
    owner.save()
    client, built_in = client_for(owner), Silencer.objects.get(key="splitter_100_1200")
    assert client.get("/admin/catalog/silencer/?q=S-12").status_code == 200
    assert b'name="price"' in client.get(f"/admin/catalog/silencer/{silencer.id}/change/").content
    assert b'name="price"' not in client.get(f"/admin/catalog/silencer/{built_in.id}/change/").content
    wall = {"team": owner.team.id, "name": "W", "source": "Report", "tl_db": "[1, 2, 3, 4, 5, 6, 7, 8]"}
    statuses = [
        client.post("/admin/catalog/partition/add/", wall, format="multipart").status_code for _ in range(2)
    ]
    assert statuses == [302, 200]  # the second is told that the name is taken
