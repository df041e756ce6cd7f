"""A form that is posted twice counts once."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy

import pytest
from django.db import connection
from django.test import Client

from ductnoise.accounts.models import ApiToken, Invitation, User
from ductnoise.web.models import Submission


def open_form(client, path):
    return {"csrfmiddlewaretoken": re.search(r'csrfmiddlewaretoken" value="(\w+)"', client.get(path).text)[1]}


def with_same_cookies(client):
    """The browser as it is at the second click: it has discarded the first answer."""
    twin = Client(enforce_csrf_checks=True)
    twin.cookies = deepcopy(client.cookies)
    return twin


@pytest.fixture
def signed_in(owner):
    client = Client(enforce_csrf_checks=True)
    client.force_login(owner)
    return client


@pytest.mark.parametrize(
    ("page", "action", "values", "model", "secret"),
    [
        ("/accounts/tokens/", "/accounts/tokens/", {"name": "CI"}, ApiToken, r'value="(dn_[^"]+)"'),
        ("/team/", "/team/invitations/", {"role": "editor"}, Invitation, r"/invitation/([\w-]{20,})"),
    ],
)
def test_a_double_click_makes_one_and_shows_its_secret_once(signed_in, page, action, values, model, secret):
    form = open_form(signed_in, page) | values
    second_click = with_same_cookies(signed_in)
    first, second = (each.post(action, form, follow=True) for each in [signed_in, second_click])

    assert model.objects.count() == 1
    assert first.redirect_chain == second.redirect_chain == [(page, 302)]
    shown = re.search(secret, first.text)[1]
    assert shown in second.text
    assert shown not in second_click.get(page).text + str(list(Submission.objects.values()))


def test_other_values_or_a_fresh_page_count_again(signed_in):
    form = open_form(signed_in, "/accounts/tokens/")
    for posted in [
        form | {"name": "A"},
        form | {"name": "B"},
        open_form(signed_in, "/team/") | {"name": "B"},
    ]:
        signed_in.post("/accounts/tokens/", posted)
    assert ApiToken.objects.count() == 3


def test_a_refused_form_is_refused_again_in_full(signed_in):
    form = open_form(signed_in, "/accounts/tokens/") | {"name": ""}
    assert all("is required" in signed_in.post("/accounts/tokens/", form).text for _ in range(2))


def test_a_double_click_on_an_invitation_still_signs_the_newcomer_in(team, password):
    path = f"/accounts/invitation/{Invitation.issue(team=team)[1]}/"
    client = Client(enforce_csrf_checks=True)
    form = open_form(client, path) | {"name": "Aki", "email": "aki@example.com", "password": password}
    second_click = with_same_cookies(client)
    client.post(path, form)

    assert second_click.post(path, form).url == "/"
    assert second_click.get("/api/v1/me/").json()["name"] == "Aki"
    assert User.objects.count() == 1


def test_clicks_that_arrive_together_count_once(transactional_db, signed_in):
    form = open_form(signed_in, "/accounts/tokens/") | {"name": "CI"}
    together = threading.Barrier(4)

    def click(client):
        together.wait()
        try:
            return client.post("/accounts/tokens/", form).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(click, [with_same_cookies(signed_in) for _ in range(4)])) == [302] * 4
    assert ApiToken.objects.count() == 1


def test_a_line_break_counts_once(signed_in, team):
    lines = ["a" * 9] * 100  # 999 characters in the browser, whose limit is 1,000
    form = {"name": "Firm", "time_zone": "UTC", "letterhead": "\r\n".join(lines)}
    signed_in.post("/team/letterhead/", open_form(signed_in, "/team/") | form)
    team.refresh_from_db()
    assert team.letterhead == "\n".join(lines)
