import json
import re
from datetime import timedelta
from pathlib import Path

import pytest
from django.utils import timezone

import ductnoise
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
