"""The marked-up plan: its own PDF, the report's chapter, and a revision's pages."""

import base64
import io
import re
import zipfile

import pypdfium2
import pytest
from PIL import Image

from projects.designs import save_design
from projects.examples import examples
from projects.jobs import run_pending
from projects.models import ReviewLink
from tests.plan_files import office_plan, traced_office
from tests.projects.plans.helpers import add_drawing, finished


@pytest.fixture
def traced(project):
    design = traced_office(add_drawing(project, office_plan(pages=2)))
    design["cases"] = [{"id": "off", "name": "Night", "off": ["SA"]}]
    save_design(project, design)
    return design


def text_of(pdf):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)]


def test_a_viewer_gets_the_drafts_pdf_and_is_told_what_cannot_be_marked_up(
    client_for, viewer, project, traced
):
    client, address = client_for(viewer), f"/api/v1/projects/{project.pk}/marked-up-plan/"
    job = finished(client, client.post(address, {"case": "design"}))
    (text,) = text_of(client.get(job["file_url"]).content)
    assert all(
        words in text for words in ["LEVEL 1 DUCTWORK", "DRAFT", "Meeting room", "SIL-1", "Scale 1:50 when"]
    )
    assert client.post(address, {"case": "design"}).json()["id"] == job["id"]
    assert client.post(address, {"case": "boost"}).json()["faults"][0]["field"] == "case"
    assert "Nothing is traced" in client.post(address, {"storey": "L9"}).json()["detail"]
    assert client.post(address, {"revision": 10**30}).status_code == 404


def test_a_review_link_shows_the_sheet_that_was_issued_and_no_other(
    client_for, owner, project, traced, issue
):
    revision, issued_on = issue(project), traced["storeys"][0]["sheet"]["drawing"]
    traced["storeys"][0]["sheet"]["drawing"] = add_drawing(project, office_plan(revised=True))
    save_design(project, traced)
    member, client = client_for(owner), client_for(None)
    assert member.delete(f"/api/v1/projects/{project.pk}/drawings/{issued_on}/").status_code == 204
    made = member.post(f"/api/v1/projects/{project.pk}/revisions/{revision.pk}/links/", {"label": "Client"})
    assert made.status_code == 201
    link = ReviewLink.objects.get().path

    page = client.get(link).text
    assert "Drawing: plan.pdf, page 1." in page
    assert "Exceeds its criterion" in page
    picture = Image.open(io.BytesIO(base64.b64decode(re.search(r'<image href="[^,]+,([^"]+)', page)[1])))
    assert picture.getextrema() == (0, 255)
    at_night = client.get(f"{link}?case=off").text
    assert "Case: Night." in at_night
    assert "Exceeds its criterion" not in at_night

    assert client.get(f"{link}plans.pdf", follow=True).status_code == 200
    run_pending()
    assert "plans.pdf" in client.get(f"{link}report/?ending=plans").text
    pdf = client.get(f"{link}plans.pdf").content
    (text,) = text_of(pdf)
    assert "Revision A" in text
    assert "LEVEL 1 DUCTWORK" in text
    assert member.get(f"{revision.get_absolute_url()}plans.pdf").content == pdf
    assert client.get(f"/api/v1/projects/{project.pk}/drawings/{issued_on}/").status_code in {401, 403}


def test_the_report_says_that_a_drawing_is_missing_until_it_is_uploaded(client_for, editor, project, traced):
    content = office_plan(revised=True)
    digest = add_drawing(project, content)
    project.drawings.filter(digest=digest).delete()
    save_design(project, traced_office(digest))
    client = client_for(editor)

    def word():
        answer = client.get(f"/api/v1/projects/{project.pk}/report.docx?sections=plans")
        if answer.status_code == 202:
            answer = client.get(finished(client, answer)["file_url"])
        return zipfile.ZipFile(io.BytesIO(answer.content)).read("word/document.xml").decode()

    assert "is missing, so the tracing is shown alone" in word()
    add_drawing(project, content)
    assert "Drawing: plan.pdf, page 1." in word()


def test_a_project_from_the_traced_example_opens_with_its_drawing(client_for, viewer, make_project):
    design = examples()["traced-floor"]
    client, sheet = client_for(viewer), design["storeys"][0]["sheet"]
    page = f"/api/v1/projects/{make_project(design).pk}/drawings/{sheet['drawing']}/pages/1/"
    assert client.get(f"{page}tiles/0/0/0.png").status_code == 200
    finished(client, client.get(page))
    read = client.get(page).json()
    assert read["scales"][0]["metres_per_unit"] == pytest.approx(sheet["metres_per_unit"], rel=1e-3)
    assert "BOARDROOM" in [each["text"] for each in read["texts"]]
