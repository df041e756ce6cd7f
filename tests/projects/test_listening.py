import copy

from projects.designs import copy_project
from projects.models import Baseline


def labels(programme):
    return [sound["label"] for sound in programme["cases"][0]["sounds"]]


def quieter_option(project, design, name):
    quieter = copy.deepcopy(design)
    quieter["systems"][0]["elements"][1]["attenuation_db"] = [40] * 8
    return copy_project(project, name, design=quieter)


def test_a_draft_is_played_with_its_options_and_each_sound_has_a_file(client_for, viewer, project, design):
    quieter_option(project, design, "Long silencer")
    client = client_for(viewer)
    found = client.post(f"/api/v1/projects/{project.pk}/sounds/", {"receiver": "office"}).json()
    assert labels(found) == ["As designed", "Without silencers", "The NC-40 curve", "Option: Long silencer"]
    designed, bare, _, option = (sound["dba"] for sound in found["cases"][0]["sounds"])
    assert option < designed < bare

    wav = client.post(found["wav_url"], found["reference"])
    assert (wav["Content-Type"], wav.content[:4]) == ("audio/wav", b"RIFF")
    assert client.post(found["wav_url"], {"lp_db": [50] * 7}).status_code == 400
    unfinished = {"receiver": "office", "design": design | {"rooms": [{"id": "office"}]}}
    assert client.post(f"/api/v1/projects/{project.pk}/sounds/", unfinished).json()["cases"] == []


def test_a_client_hears_only_the_option_that_the_report_shows(client_for, owner, project, design, issue):
    quieter_option(project, design, "Private")
    Baseline.objects.create(project=project, option=quieter_option(project, design, "Shown"))
    revision = issue(project)
    link = (
        client_for(owner)
        .post(f"/api/v1{revision.get_absolute_url()}links/", {"label": "Client"})
        .json()["url"]
    )
    client = client_for(None)

    found = client.get(f"{link}sounds/?id=office").json()
    assert labels(found) == ["As designed", "Without silencers", "The NC-40 curve", "Option: Shown"]
    assert client.post(found["wav_url"], found["reference"]).content[:4] == b"RIFF"
    assert client.post(found["wav_url"], {"lp_db": "loud"}).status_code == 400
    assert client.get(f"{link}sounds/?id=hall").status_code == 404

    revision.snapshots.filter(
        kind="extra", receiver="sounds"
    ).delete()  # as in one issued before there were any
    assert labels(client.get(f"{link}sounds/?id=office").json()) == ["As designed", "Option: Shown"]
