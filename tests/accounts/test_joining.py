import json
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from pathlib import Path

import pytest
from django.db import connection
from django.test import Client
from django.utils import timezone

import ductnoise
from ductnoise.accounts.forms import AccountForm
from ductnoise.accounts.joining import first_account_path
from ductnoise.accounts.models import ApiToken, Invitation, Membership, User
from ductnoise.web import mail
from projects.designs import load_design


@pytest.fixture
def newcomer(password):
    return {"name": "Aki", "email": "Aki@Example.com", "password": password, "firm": "Aki Acoustics"}


def invite(client, role="editor", email=""):
    page = client.post(
        "/team/invitations/", {"role": role, "email": email}, format="multipart", follow=True
    ).text
    return re.search(r'value="http://testserver(/accounts/invitation/[^"]+)"', page)[1]


def test_the_first_account_owns_a_firm_with_every_example(client, db, newcomer):
    response = client.post(first_account_path(), newcomer | {"time_zone": "Asia/Tokyo"}, follow=True)

    user = User.objects.get(email="aki@example.com")
    assert response.redirect_chain == [("/", 302)]
    assert (user.is_owner, user.is_superuser, user.team.time_zone) == (True, True, "Asia/Tokyo")
    files = (Path(ductnoise.__file__).parent / "examples").glob("*.json")
    shipped = sorted(
        (json.loads(file.read_text("utf-8")) for file in files), key=lambda design: design["name"]
    )
    assert shipped
    assert [load_design(project) for project in user.team.projects.order_by("name")] == shipped


def test_no_set_up_link_works_once_there_is_an_account(client, db, newcomer):
    first, second = first_account_path(), first_account_path()
    client.post(first, newcomer)

    for path in [first, second]:
        assert client.post(path, newcomer | {"email": "other@example.com"}).status_code == 404
    assert first_account_path() is None


def test_a_weak_password_is_refused_and_the_link_is_not_spent(client, db, newcomer):
    path = first_account_path()
    assert "too short" in client.post(path, newcomer | {"password": "abc"}).text
    assert client.post(path, newcomer).status_code == 302


def test_sign_up_is_closed_unless_opened(client, owner, newcomer, settings):
    assert client.post("/accounts/sign-up/", newcomer).status_code == 404
    settings.OPEN_SIGN_UP = True
    client.post("/accounts/sign-up/", newcomer)

    user = User.objects.get(name="Aki")
    assert user.is_owner
    assert not user.is_staff
    assert user.team != owner.team


def test_an_invitation_admits_one_person_in_its_role(client, client_for, owner, newcomer, mailoutbox):
    path = invite(client_for(owner), "viewer", "aki@example.com")
    assert path.split("/")[-2] not in str(list(Invitation.objects.values()))
    assert not mailoutbox

    client.post(path, newcomer)
    user = User.objects.get(name="Aki")
    assert (user.team, user.role) == (owner.team, "viewer")
    assert client_for(None).get(path).status_code == 404


def test_an_invitation_is_emailed_where_smtp_is_configured(client_for, owner, settings, mailoutbox):
    settings.EMAIL_HOST = "localhost"
    path = invite(client_for(owner), email="aki@example.com")
    mail.send_waiting()
    assert (mailoutbox[0].to, mailoutbox[0].subject) == (["aki@example.com"], "Join Example Acoustics")
    assert path in mailoutbox[0].body


def test_an_expired_invitation_is_refused(client, client_for, owner):
    path = invite(client_for(owner))
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert client.get(path).status_code == 404


def test_a_member_of_another_firm_is_not_moved_by_a_link(client_for, owner, outsider):
    assert client_for(outsider).post(invite(client_for(owner))).status_code == 409


def test_the_last_owner_can_neither_leave_nor_step_down(client_for, owner, editor):
    client = client_for(owner)
    assert client.post("/team/leave/").status_code == 400
    step_down = [f"/team/members/{owner.membership.pk}/role/", {"role": "viewer"}, "multipart"]
    assert client.post(*step_down).status_code == 400

    client.post(f"/team/members/{editor.membership.pk}/role/", {"role": "owner"}, "multipart")
    client.post(*step_down)
    assert dict(Membership.objects.values_list("user__name", "role")) == {
        "Owner": "viewer",
        "Editor": "owner",
    }


def test_a_removed_member_loses_everything_at_once_and_can_be_invited_back(
    client_for, owner, editor, project
):
    theirs, url = client_for(editor), f"/api/v1/projects/{project.pk}/"
    ApiToken.issue(editor, "script")
    client_for(owner).post(f"/team/members/{editor.membership.pk}/remove/")

    assert theirs.get(url).status_code == 403
    assert theirs.get("/")["Location"] == "/accounts/no-firm/"
    assert not ApiToken.objects.exists()
    theirs.post(invite(client_for(owner)))
    assert theirs.get(url).status_code == 200


@pytest.mark.parametrize("joins_as", ["aki@example.com", "aki@home.example.com"])
def test_joining_ends_the_other_invitations_to_that_address(client, client_for, owner, newcomer, joins_as):
    addresses = ["aki@example.com", "AKI@example.com", "ben@example.com"]
    first, second, anothers = (invite(client_for(owner), email=each) for each in addresses)
    client.post(first, newcomer | {"email": joins_as})
    assert [client_for(None).get(path).status_code for path in [second, anothers]] == [404, 200]


@pytest.mark.parametrize("how", ["removed", "leaves", "removed in the admin"])
def test_the_end_of_a_membership_ends_invitations_to_and_from_the_member(client_for, owner, editor, how):
    Membership.objects.filter(user=editor).update(role="owner")
    paths = [invite(client_for(owner), email="Editor@example.com"), invite(client_for(editor))]
    ApiToken.issue(editor, "script")
    if how == "removed":
        client_for(owner).post(f"/team/members/{editor.membership.pk}/remove/")
    elif how == "leaves":
        client_for(editor).post("/team/leave/")
    else:
        Membership.objects.filter(user=editor).delete()

    assert [client_for(editor).post(path).status_code for path in paths] == [404, 404]
    assert not ApiToken.objects.exists()


def test_an_invitation_ends_with_its_makers_role_or_account(client, client_for, owner, outsider):
    paths = [invite(client_for(owner)), invite(client_for(outsider))]
    owner.membership.role = "editor"
    owner.membership.save()
    User.objects.filter(pk=outsider.pk).update(is_active=False)
    assert [client.get(path).status_code for path in paths] == [404, 404]


def test_whoever_removes_an_administrator_is_told_what_remains(client_for, owner, editor):
    User.objects.filter(pk=editor.pk).update(is_staff=True)
    page = client_for(owner).post(f"/team/members/{editor.membership.pk}/remove/", follow=True)
    assert "Editor still administers this server" in page.text


def test_two_invitations_accepted_at_once_make_one_account(
    transactional_db, client_for, owner, outsider, newcomer, monkeypatch
):
    paths = [invite(client_for(owner)), invite(client_for(outsider))]
    both_checked, unsaved_user = threading.Barrier(2, timeout=60), AccountForm.unsaved_user

    def after_both_forms_passed(form):
        both_checked.wait()
        return unsaved_user(form)

    def accept(path):
        try:
            return Client().post(path, newcomer)
        finally:
            connection.close()

    monkeypatch.setattr(AccountForm, "unsaved_user", after_both_forms_passed)
    with ThreadPoolExecutor(2) as pool:
        joined, refused = sorted(pool.map(accept, paths), key=lambda answer: answer.status_code)
    assert (joined.status_code, refused.status_code) == (302, 409)
    assert "already an account" in refused.text
    assert (User.objects.filter(name="Aki").count(), Invitation.objects.count()) == (1, 1)


@pytest.mark.parametrize(
    ("action", "values"),
    [
        ("/team/invitations/", {"role": "editor"}),
        ("/team/invitations/", {"email": "?"}),
        ("/team/leave/", {}),
    ],
    ids=["invited", "form refused", "error page"],
)
def test_the_language_can_be_switched_after_a_post(client_for, owner, action, values):
    client = client_for(owner)
    page = client.post(action, values, "multipart", follow=True, HTTP_REFERER="http://testserver/team/")
    back_to = re.search(r'name="next" value="([^"]+)"', page.text)[1]
    switched = client.post("/language/", {"language": "ja", "next": back_to}, "multipart", follow=True)
    assert (switched.status_code, switched.request["PATH_INFO"]) == (200, "/team/")
