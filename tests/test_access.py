"""Every route, as owner, editor, viewer, another firm's user, link holder and stranger."""

import io
import re
from fnmatch import fnmatchcase

import pytest
from django.db import transaction
from django.db.models import JSONField
from django.urls import get_resolver
from PIL import Image
from rest_framework.test import APIClient

from catalog.models import KINDS
from ductnoise.accounts.models import ApiToken, Invitation, digest_of
from projects.designs import delete_project
from projects.models import Job, ReviewLink
from projects.models.network import ReplacedDesign
from projects.plans import store
from tests.plan_files import office_plan
from tests.projects.plans.helpers import add_drawing
from tests.routes import ANYONE, ROUTES

SECRET_NAME = "Confidential tower"
METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"]
PARAMETER = re.compile(r"\(\?P<(\w+)>[^)]*\)|<(?:\w+:)?(\w+)>")


def walk(patterns, prefix="", namespace=""):
    for pattern in patterns:
        path = prefix + str(pattern.pattern).removeprefix("^").removesuffix("$")
        if not hasattr(pattern, "url_patterns"):
            yield (namespace + pattern.name if pattern.name else path), path, pattern.callback
        elif pattern.namespace != "admin":
            yield from walk(
                pattern.url_patterns, path, namespace + (f"{pattern.namespace}:" if pattern.namespace else "")
            )


def all_routes():
    return list(walk(get_resolver().url_patterns))


def entry_for(name):
    return ROUTES.get(name) or next((entry for key, entry in ROUTES.items() if fnmatchcase(name, key)), None)


class World:
    """One of everything, all belonging to the owner's firm."""

    def __init__(self, users, design, make_project, issue):
        self.users, self.owner, self.team = users, users["owner"], users["owner"].team
        logo = io.BytesIO()
        Image.new("RGB", (8, 8)).save(logo, "PNG")
        self.team.logo = logo.getvalue()
        self.team.save()
        design |= {"name": SECRET_NAME, "settings": {"report_uncertainty": True}}
        design["rooms"].append({"id": "store", "length_m": 3, "width_m": 3, "height_m": 3, "absorption": 0.1})
        design["sources"] = [{"id": "printer", "room": "store", "lw_db": [50] * 8, "distance_m": 2}]
        panels = [{"area_m2": 9, "tl_db": [30] * 8}]
        design["paths"] = [
            {"id": "wall", "kind": "partition", "from": "store", "to": "office", "panels": panels}
        ]
        self.project, self.deleted = make_project(design), make_project(design)
        delete_project(self.deleted)
        ReplacedDesign.objects.create(project=self.project, design=design, cause="import", version=1)
        self.revision = issue(self.project)
        self.link = ReviewLink(revision=self.revision, label="Client", created_by=self.owner)
        self.link.digest = digest_of(self.link.token)
        self.link.save()
        self.job = Job.objects.create(
            project=self.project, time_limit_s=1, state="done", filename="a.txt", content_type="text/plain"
        )
        self.parameters = {
            "project_id": self.project.pk,
            "revision_id": self.revision.pk,
            "link_id": self.link.pk,
            "thread_id": self.link.threads.create().pk,
            "job_id": self.job.pk,
            "token_id": ApiToken.issue(self.owner, "script")[0].pk,
            "invitation_id": Invitation.issue(team=self.team)[0].pk,
            "membership_id": users["viewer"].membership.pk,
        }
        self.sessions = {who: self._session(who) for who in ANYONE}
        self.route_name = ""
        self.client = APIClient()
        self.catalog = {kind: self._entry(model) for kind, model in KINDS.items()}
        self.drawing = store.add(self.project, bytes(self.team.logo), kind="image", is_site_picture=True)
        plan = add_drawing(self.project, office_plan())
        self.parameters |= {"digest": plan, "number": 1, "level": 0, "column": 0, "row": 0}

    def _entry(self, model):
        spectra = [field for field in model._meta.fields if isinstance(field, JSONField) and not field.blank]
        values = {field.name: [1] * 8 for field in spectra}
        return model.objects.create(team=self.team, name="Ours", source="Test", **values)

    def _session(self, who):
        client = APIClient()
        if who in self.users:
            client.force_login(self.users[who])
        session = client.session
        if who == "link holder":
            session[f"review-job-{self.link.pk}"] = self.job.pk
        session.save()
        return session.session_key

    def url(self, name, path, who):
        self.route_name, entry = name, entry_for(name)
        values = self.parameters | {"token": self.link.token if who == "link holder" else "x" * 43} | entry

        def fill(match):
            value = values[match[1] or match[2]]
            return str(value(self) if callable(value) else value)

        return f"/{PARAMETER.sub(fill, path)}?{entry.get('query', '')}"

    def request(self, who, method, url):
        """Whatever it changes is undone."""
        self.client.cookies.clear()
        self.client.cookies["sessionid"] = self.sessions[who]
        with transaction.atomic():
            response = self.client.generic(method, url)
            transaction.set_rollback(True)
        return response


@pytest.fixture
def world(owner, editor, viewer, outsider, design, make_project, issue, monkeypatch):
    monkeypatch.setattr(
        "projects.submittal.delivery.make_pdf_apart", lambda *_arguments: b"%PDF"
    )  # for speed
    monkeypatch.setattr("projects.submittal._waiting.WORKER_TAKES_WITHIN_S", 0)  # there is none to wait for
    return World(
        {"owner": owner, "editor": editor, "viewer": viewer, "outsider": outsider},
        design,
        make_project,
        issue,
    )


def is_refusal(response):
    return response.status_code in {401, 403, 404} or response.get("Location", "").startswith(
        "/accounts/login/?"
    )


def declared_requests():
    for name, path, _view in all_routes():
        entry = entry_for(name) or {}
        yield from ((name, path, method, entry[method]) for method in METHODS if method in entry)


def test_every_route_and_method_is_declared():
    undeclared = []
    for name, _path, view in all_routes():
        offered = set()
        if api_class := getattr(view, "cls", None):
            handlers = getattr(view, "actions", None) or [
                m for m in api_class.http_method_names if hasattr(api_class, m)
            ]
            offered = {method.upper() for method in handlers} & set(METHODS)
        if entry_for(name) is None or offered - entry_for(name).keys():
            undeclared.append((name, *sorted(offered)))
    assert not undeclared, "add them to tests/routes.py"


def test_no_declaration_outlives_its_route():
    names = [name for name, *_ in all_routes()]
    assert not [key for key in ROUTES if not any(key == name or fnmatchcase(name, key) for name in names)]


@pytest.mark.parametrize("who", sorted(ANYONE))
def test_each_route_admits_its_audience_and_nobody_else(world, who):
    wrong = []
    world.client.raise_request_exception = False
    for name, path, method, audience in declared_requests():
        response = world.request(who, method, world.url(name, path, who))
        failed = response.status_code >= 500 or response.status_code == 405
        if failed or is_refusal(response) == (who in audience):
            wrong.append(f"{method} {name}: {response.status_code}")
        may_know = who in {"owner", "editor", "viewer"} or (
            who == "link holder" and name.startswith("review:")
        )
        if not may_know and SECRET_NAME.encode() in response.getvalue():
            wrong.append(f"{method} {name} shows the project's name")
    assert not wrong


def test_every_change_needs_a_csrf_token(world):
    world.client = APIClient(enforce_csrf_checks=True)
    unguarded = []
    for name, path, method, audience in declared_requests():
        who = "owner" if "owner" in audience else "link holder"
        if method != "GET" and world.request(who, method, world.url(name, path, who)).status_code != 403:
            unguarded.append(f"{method} {name}")
    assert not unguarded


def test_the_admin_is_for_administrators_only(world):
    for who in ANYONE:
        for url in ["/admin/", "/admin/projects/project/", "/admin/accounts/user/"]:
            assert world.request(who, "GET", url)["Location"].startswith(
                ("/admin/login/", "/accounts/login/")
            )
