"""A form that is posted twice from one page counts once."""

import re

import pytest

from projects.models import Comment, Decision, Project, ReviewLink, Revision

ISSUE = {"letter": "B", "purpose": "For tender", "prepared_by": "Owner"}


def post_twice(client, page, action, fields, **encoding):
    token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', client.get(page).text)[1]
    first, second = (client.post(action, fields | {"csrfmiddlewaretoken": token}, **encoding) for _ in "12")
    assert (first.status_code, second.status_code, second["Location"]) == (302, 302, first["Location"])


@pytest.mark.parametrize(
    ("model", "fields"),
    [(Comment, {"name": "Ann", "text": "Why?"}), (Decision, {"name": "Ann", "outcome": "approved"})],
)
def test_a_clients_form(client, link, model, fields):
    post_twice(client, link, link, fields)
    assert model.objects.count() == 1


@pytest.mark.parametrize(
    ("action", "fields", "model", "added"),
    [
        ("/projects/create/", {"name": "New"}, Project, 1),
        ("{project}copy/", {"option_name": "Quieter"}, Project, 1),
        ("{project}delete/", {}, Project, 0),
        ("{project}revisions/", ISSUE, Revision, 1),
        ("{revision}", {"label": "Client", "language": "en"}, ReviewLink, 1),
        ("{revision}restore/", {}, Project, 0),
    ],
)
def test_a_firms_form(firm, project, revision, action, fields, model, added):
    before, page = model.objects.count(), revision.get_absolute_url()
    action = action.format(project=project.get_absolute_url(), revision=page)
    post_twice(firm, page, action, fields, format="multipart")
    assert model.objects.count() == before + added
