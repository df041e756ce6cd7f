import io

import docx
import pytest
from django.contrib.messages import get_messages
from lxml import html
from PIL import Image

from projects.models import Section


@pytest.fixture
def firm(client_for, editor):
    return client_for(editor)


@pytest.fixture
def write(firm, project):
    def add(title, body="", **more):
        address = f"/api/v1/projects/{project.pk}/report/sections/"
        response = firm.post(address, {"title": title, "body": body, **more})
        assert response.status_code == 201, response.content
        return response.json()

    return add


@pytest.fixture
def submit(firm):
    return lambda address, fields: firm.post(address, fields, format="multipart")


def png():
    Image.new("RGB", (80, 40), "navy").save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def headings(page):
    return [each.text_content().partition("\u2002")[2] for each in html.fromstring(page).xpath("//h1[@id]")]


def test_text_stays_text(write, project, page_of):
    write(
        "<i>Scope</i>",
        "<script>1</script> **a** [b](javascript:c) ![d](https://example.org/e.png) {{ 1|add:1 }}",
    )
    page = html.fromstring(page_of(project, "sections=text"))
    assert not page.xpath("//main//*[self::script or self::i or self::img or self::a]")
    assert page.xpath("//strong/text()") == ["a"]
    for typed in ("<i>Scope</i>", "<script>1</script>", "[Missing picture: d]", "{{ 1|add:1 }}"):
        assert typed in page.text_content()


def test_sections_move_past_each_other_and_past_the_recommendations(write, submit, project, page_of):
    write("One")
    two = write("Two")
    for _ in range(3):
        submit(f"/projects/{project.pk}/writing/", {"action": "up", "section": two["id"]})
    page = page_of(project, "sections=summary,text,recommendations")
    assert headings(page) == ["Summary", "Two", "Recommendations", "One"]


def test_two_writers_lose_nothing(write, firm, submit, project):
    section = write("Scope", "First")
    api = f"/api/v1/projects/{project.pk}/report/sections/{section['id']}/"
    assert firm.put(api, {"title": "Scope", "body": "Theirs", "version": 1}).json()["version"] == 2
    assert firm.put(api, {"title": "Scope", "body": "Late", "version": 1}).status_code == 412
    assert firm.delete(f"{api}?version=1").status_code == 412

    address, mine = (
        f"/projects/{project.pk}/writing/section/?id={section['id']}",
        {"title": "S", "body": "Mine"},
    )
    refused = submit(address, mine | {"version": 1})
    page = html.fromstring(refused.content)
    assert refused.status_code == 412
    assert [each.text.split() for each in page.xpath("//textarea")] == [["Mine"], ["Scope", "Theirs"]]
    assert page.xpath("//input[@name='version']/@value") == ["2"]
    assert project.sections.get().body == "Theirs"

    firm.delete(api)
    submit(address, mine | {"version": 2})
    assert project.sections.get().body == "Mine"


def test_a_revision_freezes_its_text_and_shows_only_its_own_pictures(
    write, firm, project, issue, page_of, client_for
):
    pictures = f"/api/v1/projects/{project.pk}/report/pictures/"
    assert firm.post(pictures, b"no picture", content_type="image/png").status_code == 400
    earlier = issue(project)
    write(
        "Issued", firm.post(pictures, png(), content_type="image/png").json()["markdown"] + "\n\n{{results}}"
    )
    revision = issue(project, letter="B")
    project.sections.update(title="Later")
    assert headings(page_of(project, f"sections=text&revision={revision.pk}")) == ["Issued"]
    api = f"/api/v1/projects/{project.pk}/revisions/{revision.pk}/"
    assert [each["title"] for each in firm.get(f"{api}sections/").json()] == ["Issued"]

    firm.post(f"{api}links/", {"label": "Client"})
    link, holder = revision.links.get().path, client_for(None)
    (source,) = html.fromstring(holder.get(link).content).xpath("//*[@id='text-0']//img/@src")
    assert Image.open(io.BytesIO(holder.get(link + source).content)).size == (80, 40)
    assert firm.get(earlier.get_absolute_url() + source).status_code == 404
    word = firm.get(f"/projects/{project.pk}/report.docx?sections=text&revision={revision.pk}")
    assert len(docx.Document(io.BytesIO(word.content)).inline_shapes) == 1


def test_a_changed_text_is_printed_afresh(write, project, pdf_of):
    write("Scope", "First")
    assert "First" in pdf_of(project, "sections=text").text
    project.sections.update(body="Second")
    assert "Second" in pdf_of(project, "sections=text").text


def test_a_template_takes_its_picture_to_another_project(
    submit, project, make_project, design, page_of, client_for, outsider
):
    upload = io.BytesIO(png())
    upload.name = "plant.png"
    submit(
        f"/projects/{project.pk}/writing/section/",
        {"title": "Basis", "body": "Of {{project}}", "picture": upload},
    )
    submit(f"/projects/{project.pk}/writing/", {"action": "keep", "section": project.sections.get().pk})
    project.delete()
    other, template = make_project(design | {"name": "Other"}), Section.objects.get()
    submit(f"/projects/{other.pk}/writing/", {"action": "use", "section": template.pk})
    page = page_of(other, "sections=text")
    assert "Of Other" in page
    assert '<img src="data:image/png' in page
    assert client_for(outsider).get("/api/v1/report-templates/").json() == []


def test_a_marker_that_will_print_as_typed_is_pointed_out_on_saving(project, submit):
    body = "For {{client}} and {{clinet}}\n\n{{results}}\n\nSee {{margins}} here"
    saved = submit(f"/projects/{project.pk}/writing/section/", {"title": "Scope", "body": body})
    [warning] = map(str, get_messages(saved.wsgi_request))
    assert warning.startswith("{{clinet}}, {{margins}} will be printed as typed.")
    assert project.sections.get().body == body
