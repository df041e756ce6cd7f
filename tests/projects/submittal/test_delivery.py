"""Asking for a submittal: choices, revisions, jobs, and a server without Pango."""

import io
import subprocess

import pytest
from PIL import Image

from ductnoise import engine
from projects.designs import save_design
from projects.jobs import run_pending
from projects.models import Job
from projects.submittal import _versions, delivery, pango, printable, views


def png(colour):
    file = io.BytesIO()
    Image.new("RGB", (30, 10), colour).save(file, "PNG")
    return file.getvalue()


def test_a_revision_reads_the_same_whatever_happens_later(
    client, project, design, issue, owner, printed, monkeypatch
):
    project.team.logo = png("red")
    project.team.save()
    revision = issue(project)
    address = f"/projects/{project.pk}/report.pdf?revision={revision.pk}&sections=cover,verdict,schedule"
    page_address = f"/projects/{project.pk}/report/?revision={revision.pk}"
    issued, page = client.get(address).content, client.get(page_address).content

    design["systems"][0]["elements"][1]["attenuation_db"] = [1] * 8
    save_design(project, design | {"name": "Renamed"}, owner)
    project.team.name, project.team.logo = "Another name", png("blue")
    project.team.save()
    issue(project, "B")
    monkeypatch.delattr(engine, "calculate")
    monkeypatch.setattr(delivery, "__version__", "99")
    monkeypatch.setattr(_versions, "__version__", "99")

    assert client.get(address).content == issued
    assert client.get(page_address).content == page
    document = printed(issued)
    assert "DRAFT" not in document.text
    assert f"A {revision.issued_on} For approval Owner Editor" in document.pages[0]
    assert document.reader.pages[0].images[0].image.getpixel((0, 0)) == (255, 0, 0)


def test_a_draft_says_so_and_lists_what_was_issued(project, revision, page_of):
    cover = page_of(project, "sections=cover")

    assert "DRAFT – not issued" in cover
    assert "For approval" in cover


def test_there_is_no_price_and_a_note_only_on_request(design, make_project, issue, page_of):
    option = {"id": "S-900", "attenuation_db": [20] * 8, "pressure_drop_pa": 25, "cost": 987654}
    design["systems"][0]["elements"][1] = {
        "id": "slot",
        "kind": "silencer",
        "options": [option],
        "chosen": "S-900",
    }
    design["systems"][0]["elements"][1]["note"] = "Galvanised casing"
    project = make_project(design)
    with_notes, for_client = (
        page_of(project, "notes=1"),
        delivery.client_page(issue(project), "en").content.decode(),
    )

    assert "S-900" in for_client
    assert "Galvanised casing" in with_notes
    assert "Galvanised casing" not in for_client + page_of(project)
    assert not any(price in with_notes + for_client for price in ("987654", "987,654", "9.8765"))


def test_users_text_stays_text(design, make_project, page_of):
    name = 'R&D <b>lab</b> "2" </style>'
    for part in (design, design["rooms"][0], design["systems"][0], *design["systems"][0]["elements"]):
        part["name"] = name
    design["systems"][0]["elements"][-1] |= {"position_m": [1, 1, 2.7], "distance_m": None}
    page = page_of(make_project(design))

    assert "R&amp;D &lt;b&gt;lab&lt;/b&gt;" in page
    assert "<b>lab" not in page
    assert page.count("</style>") == 1


def test_a_finding_is_printed_with_its_acknowledgement(design, make_project, page_of):
    assert "Not acknowledged" in page_of(make_project(design), "sections=findings")
    codes = {warning["code"] for warning in engine.calculate(design).to_dict()["warnings"]}
    design["acknowledgements"] = [{"code": code, "reason": "Agreed with the maker"} for code in codes]
    page = page_of(make_project(design), "sections=verdict,findings")

    assert "Agreed with the maker" in page
    assert "Not acknowledged" not in page
    assert "Warnings: 0 open" in page


def test_its_language_and_sections_are_chosen_apart_from_the_users(project, page_of):
    bar, document = page_of(project, "lang=ja&sections=schedule&sections=verdict").split("<main>")

    assert "Download the PDF" in bar
    assert document.index("結果の概要") < document.index("消音器一覧表")
    assert document.count("<h1") == 2


@pytest.mark.parametrize(
    "query", ["lang=fr", "paper=a3", "sections=prices", "sections=", "notes=yes", "units=imperial"]
)
def test_an_unknown_choice_is_refused_by_name(client, project, query):
    response = client.get(f"/api/v1/projects/{project.pk}/report/?{query}")

    assert response.status_code == 400
    assert [fault["field"] for fault in response.json()["faults"]] == [query.partition("=")[0]]


def test_a_person_who_ticks_no_section_is_not_shown_the_querys_names(client, project):
    response = client.get(f"/projects/{project.pk}/report/?sections=")

    assert response.status_code == 400
    assert "Choose at least one of the sections" in response.text
    assert "between_rooms" not in response.text


def test_an_unfinished_draft_is_refused_with_its_faults(client, design, make_project):
    del design["systems"][0]["elements"][2]["length_m"]
    response = client.get(f"/api/v1/projects/{make_project(design).pk}/report/")

    assert response.status_code == 400
    assert [(fault["at"], fault["field"]) for fault in response.json()["faults"]] == [("duct", "length_m")]


def test_a_long_one_is_a_job_that_prints_the_draft_as_it_was_asked_for(
    client, project, design, owner, printed, monkeypatch
):
    monkeypatch.setattr(delivery, "MOST_PAGES_AT_ONCE", 0)
    address = f"/api/v1/projects/{project.pk}/report/?sections=schedule"
    first = client.get(address, HTTP_ACCEPT="application/pdf")
    assert first.status_code == 202
    assert client.get(address).json()["id"] == first.json()["id"]
    design["systems"][0]["elements"][1]["attenuation_db"] = [9] * 8
    save_design(project, design, owner)
    waiting = client.get(f"/projects/{project.pk}/report.pdf?sections=schedule")
    run_pending()

    assert waiting.url == f"/jobs/{Job.objects.last().pk}/"
    old = client.get(client.get(first.json()["url"]).json()["file_url"])
    new = client.get(f"/projects/{project.pk}/report.pdf?sections=schedule")
    assert printed(old.content).has_in_order([[6, 12, 20, 30, 34, 30, 22, 16]])
    assert printed(new.content).has_in_order([[9] * 8])


def test_without_pango_the_printable_page_is_offered_with_the_line_to_install_it(
    client, project, monkeypatch
):
    for module in (delivery, printable, views):
        monkeypatch.setattr(module, "can_make_pdf", lambda: False)
    page = client.get(f"/projects/{project.pk}/report.pdf?paper=letter", follow=True)
    api = client.get(f"/api/v1/projects/{project.pk}/report/")

    assert page.redirect_chain == [(f"/projects/{project.pk}/report/?paper=letter", 302)]
    assert "Calculation sheet" in page.content.decode()
    assert api.status_code == 503
    for response in (page, api, client.get(f"/projects/{project.pk}/submittal/")):
        assert next(iter(pango.how_to_install_pango().values())) in response.content.decode()


def test_the_page_names_letters_that_no_font_has(client, project):
    address = f"/projects/{project.pk}/submittal/"
    project.client = "髙﨑建設"
    project.save()
    assert "as boxes" not in client.get(address).text

    project.client += "\U00013000"  # a hieroglyph, which few machines have
    project.save()
    if not subprocess.run(["fc-list", ":charset=13000"], capture_output=True, check=True).stdout:
        assert "as boxes: \U00013000." in client.get(address).text
