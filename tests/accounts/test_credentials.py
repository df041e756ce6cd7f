import re
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from ductnoise.accounts.models import ApiToken, Attempt, Membership, User
from ductnoise.accounts.rate_limits import client_address
from ductnoise.web import mail

NEW_PASSWORD = {"new_password1": "a wholly new phrase", "new_password2": "a wholly new phrase"}


def sign_in(client, email, password, url="/accounts/login/"):
    return client.post(url, {"username": email, "password": password}).status_code


def choose_new_password(client, text):
    url = re.search(r"http://testserver(/accounts/reset/[\w/-]+)", text)[1]
    client.post(client.get(url)["Location"], NEW_PASSWORD)
    return url


def test_the_case_of_an_email_does_not_matter(client, owner, password):
    assert sign_in(client, "OWNER@example.com", password) == 302


def test_ten_wrong_passwords_lock_an_account_for_a_while(client, owner, editor, password):
    assert [sign_in(client, owner.email, "wrong") for _ in range(10)] == [200] * 10
    assert sign_in(client, owner.email, password) == 429
    assert sign_in(client, owner.email, password, "/admin/login/") == 429
    assert sign_in(client, editor.email, password) == 302

    Attempt.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert sign_in(client, owner.email, password) == 302


def test_right_passwords_are_not_counted(client, owner, password):
    assert {sign_in(client, owner.email, password) for _ in range(12)} == {302}


def test_a_forwarded_address_is_believed_only_from_our_own_proxy(rf, settings):
    request = rf.get("/", headers={"X-Forwarded-For": "192.0.2.1, 192.0.2.2"})
    assert client_address(request) == "127.0.0.1"
    settings.TRUSTED_PROXIES = 1
    assert client_address(request) == "192.0.2.2"


def test_a_token_is_shown_once_stored_hashed_and_revocable(client, client_for, owner):
    page = client_for(owner)
    secret = re.search(
        r'value="(dn_[^"]+)"', page.post("/accounts/tokens/", {"name": "CI"}, "multipart", follow=True).text
    )[1]
    assert secret not in page.get("/accounts/tokens/").text + str(list(ApiToken.objects.values()))

    headers = {"Authorization": f"Bearer {secret}"}
    assert client.get("/api/v1/me/", headers=headers).json()["email"] == owner.email
    page.post(f"/accounts/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert client.get("/api/v1/me/", headers=headers).status_code == 401


def test_a_token_has_only_its_users_role(client, viewer, project):
    headers = {"Authorization": f"Bearer {ApiToken.issue(viewer, 'script')[1]}"}
    assert client.get(f"/api/v1/projects/{project.pk}/", headers=headers).status_code == 200
    assert client.delete(f"/api/v1/projects/{project.pk}/", headers=headers).status_code == 403


def test_changing_a_password_signs_out_other_sessions(client_for, owner, password):
    here, elsewhere = client_for(owner), client_for(owner)
    here.post("/accounts/password/", NEW_PASSWORD | {"old_password": password}, "multipart")
    assert (here.get("/").status_code, elsewhere.get("/").status_code) == (200, 302)


def test_a_reset_link_by_email_works_once(client, owner, settings, mailoutbox):
    settings.EMAIL_HOST = "localhost"
    for email in [owner.email, "nobody@example.com"]:
        assert "on its way" in client.post("/accounts/reset/", {"email": email}, follow=True).text
    mail.send_waiting()
    [message] = mailoutbox

    url = choose_new_password(client, message.body)
    assert "has been used" in client.get(url).text
    assert sign_in(client, owner.email, NEW_PASSWORD["new_password1"]) == 302


def test_without_email_an_owner_makes_the_reset_link(client, client_for, owner, editor):
    choose_new_password(
        client, client_for(owner).post(f"/team/members/{editor.membership.pk}/reset-link/", follow=True).text
    )
    assert sign_in(client, editor.email, NEW_PASSWORD["new_password1"]) == 302


def test_an_owner_cannot_reset_an_administrators_password(client_for, owner, editor):
    editor.is_staff = True
    editor.save()
    assert client_for(owner).post(f"/team/members/{editor.membership.pk}/reset-link/").status_code == 403


@pytest.mark.parametrize(
    "change",
    [
        lambda maker, member, other_firm: Membership.objects.filter(user=maker).delete(),
        lambda maker, member, other_firm: Membership.objects.filter(user=maker).update(role="editor"),
        lambda maker, member, other_firm: User.objects.filter(pk=maker.pk).update(is_active=False),
        lambda maker, member, other_firm: Membership.objects.filter(user=member).delete(),
        lambda maker, member, other_firm: Membership.objects.filter(user=member).update(team=other_firm),
        lambda maker, member, other_firm: User.objects.filter(pk=member.pk).update(is_staff=True),
    ],
    ids=[
        "maker removed",
        "maker demoted",
        "maker disabled",
        "member left",
        "member moved",
        "member made admin",
    ],
)
def test_an_owners_reset_link_holds_only_while_they_could_make_it(
    client, client_for, owner, editor, outsider, change
):
    page = client_for(owner).post(f"/team/members/{editor.membership.pk}/reset-link/", follow=True).text
    url = re.search(r"http://testserver(/accounts/reset/[\w/-]+)", page)[1]
    form = client.get(url)["Location"]  # opened in good time, which leaves the token in the session
    change(owner, editor, outsider.team)

    client.post(form, NEW_PASSWORD)
    without_its_maker = re.sub(r"/\d+_", "/", url)
    assert all("has been used" in client.get(each).text for each in [url, without_its_maker])
    assert sign_in(client, editor.email, NEW_PASSWORD["new_password1"]) == 200


def test_a_reset_costs_the_same_queries_with_or_without_an_account(client, owner, settings, mailoutbox):
    def statements(email):
        with CaptureQueriesContext(connection) as queries:
            client.post("/accounts/reset/", {"email": email})
        return [query["sql"].split()[:3] for query in queries]

    settings.EMAIL_HOST = "localhost"
    assert statements(owner.email) == statements("nobody@example.com")
    assert not mailoutbox


def test_changepassword_takes_the_email_in_any_case(client, owner, monkeypatch):
    monkeypatch.setattr("getpass.getpass", lambda prompt: NEW_PASSWORD["new_password1"])
    call_command("changepassword", "Owner@Example.com")
    assert sign_in(client, owner.email, NEW_PASSWORD["new_password1"]) == 302
