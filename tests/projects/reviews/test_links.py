import io
import re
from datetime import timedelta

import pytest
from django.utils import timezone
from pypdf import PdfReader

from projects.designs import delete_project, editing
from projects.jobs import run_pending
from projects.models import Comment, Decision, ReviewLink, Thread, Visit

ASKED = {"name": "Client Rep", "subject": "silencer", "text": "Is <b>this</b> long enough?"}


def thread_url(project, action):
    return f"/api/v1/projects/{project.pk}/threads/{Thread.objects.first().pk}/{action}/"


def test_a_link_shows_its_revision_and_never_the_draft(client, link, project):
    with editing(project) as draft:
        draft["name"] = draft["rooms"][0]["name"] = "Second thoughts"
    for page in [client.get(link), client.get(f"{link}room/?id=office")]:
        assert "Small office" in page.text
        assert "Second thoughts" not in page.text
        assert "noindex" in page["X-Robots-Tag"]
        assert (page["Referrer-Policy"], page["Cache-Control"]) == ("same-origin", "private, no-store")


def test_no_price_is_reachable_through_a_link(client, share, issue, project):
    with editing(project) as draft:
        elements = draft["systems"][0]["elements"]
        options = [{"id": name, "cost": 987654, "attenuation_db": [9] * 8} for name in ["short", "long"]]
        elements.insert(
            2, {"id": "slot", "kind": "silencer", "options": options, "chosen": "long", "cost": 987654}
        )
        elements[1]["cost"] = 987654
    link = share(issue(project))

    pdf = PdfReader(io.BytesIO(client.get(f"{link}report.pdf").content))
    printed = "".join(page.extract_text() for page in pdf.pages)
    for text in [client.get(link).text, client.get(f"{link}room/?id=office").text, printed]:
        assert "Office" in text
        assert "987654" not in text.replace(",", "")


def test_a_long_pdf_is_a_job_that_only_its_asker_can_watch(client, client_for, link, monkeypatch):
    monkeypatch.setattr("projects.submittal.delivery.MOST_PAGES_AT_ONCE", 0)
    monkeypatch.setattr("projects.submittal.delivery.make_pdf", lambda *_arguments, **_options: b"%PDF")
    waiting = client.get(f"{link}report.pdf")["Location"]
    assert client.get(waiting, headers={"Accept": "application/json"}).json()["state"] == "queued"
    assert client_for(None).get(waiting).status_code == 404

    run_pending()
    assert "Download the PDF" in client.get(waiting).text
    assert client.get(f"{link}report.pdf").content == b"%PDF"


def test_the_database_does_not_hold_the_token(link):
    assert link.split("/")[-2] not in str(list(ReviewLink.objects.values()))


def test_a_link_outlives_a_change_of_secret_key(client, link, settings):
    settings.SECRET_KEY = "another key"
    assert client.get(link).status_code == 200
    assert ReviewLink.objects.get().path is None


def test_a_viewer_is_not_given_the_link(client_for, viewer, link, revision):
    for url in [revision.get_absolute_url(), f"/api/v1{revision.get_absolute_url()}links/"]:
        assert link not in client_for(viewer).get(url).text


@pytest.mark.parametrize("ending", ["revoked", "expired", "project deleted"])
def test_an_ended_link_shows_and_takes_nothing(client, firm, link, revision, ending):
    if ending == "revoked":
        firm.delete(f"/api/v1{revision.get_absolute_url()}links/{ReviewLink.objects.get().pk}/")
    elif ending == "expired":
        ReviewLink.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    else:
        delete_project(revision.project)
    responses = [client.get(link), client.get(f"{link}report.pdf"), client.post(link, ASKED)]
    assert {response.status_code for response in responses} == {404}


def test_a_password_guards_every_page_of_its_own_link(client, share, revision):
    link, other = share(revision, password="first secret"), share(revision, password="second secret")
    for page in ["", "room/?id=office", "report.pdf", "report/", "logo.png"]:
        assert "needs a password" in client.get(link + page).text
    assert "Small office" not in client.post(link, ASKED | {"password": "second secret"}).text
    assert not Comment.objects.exists()

    assert "Small office" in client.post(link, {"password": "first secret"}, follow=True).text
    assert "needs a password" in client.get(other).text


def test_guessing_a_password_is_cut_short(client, share, revision):
    link = share(revision, password="secret")
    assert [client.post(link, {"password": "guess"}).status_code for _ in range(11)] == [200] * 10 + [429]


def test_a_flood_of_comments_is_cut_short_and_the_text_is_kept(client, link):
    assert {client.post(link, ASKED).status_code for _ in range(30)} == {302}
    refused = client.post(link, ASKED | {"text": "One too many"})
    assert (refused.status_code, Comment.objects.count()) == (429, 30)
    assert "One too many</textarea>" in refused.text


def test_a_comment_is_answered_and_shown_as_text(client, firm, link, project):
    client.post(link, ASKED)
    firm.post(thread_url(project, "comments"), {"text": "Yes, by 3 dB."})

    page = client.get(f"{link}room/?id=office").text
    assert "Is &lt;b&gt;this&lt;/b&gt; long enough?" in page
    assert "Yes, by 3 dB." in page


def test_a_comment_needs_a_name_and_a_part_of_this_revision(client, link):
    nameless = client.post(link, ASKED | {"name": " "})
    assert (nameless.status_code, "long enough?</textarea>" in nameless.text) == (400, True)
    assert client.post(link, ASKED | {"subject": "attic"}).status_code == 400
    assert not Thread.objects.exists()


def test_only_open_threads_carry_to_the_next_revision(client, firm, link, share, issue, project):
    for text in ["Settled", "Still open"]:
        client.post(link, ASKED | {"text": text})
    firm.put(thread_url(project, "resolution"), {"resolved": True})
    second = share(issue(project, "B"))
    client.post(second, ASKED | {"text": "About B"})

    def shown(url):
        page = client.get(url).text
        return [text for text in ["Settled", "Still open", "About B", "A later revision"] if text in page]

    assert shown(link) == ["Settled", "Still open", "A later revision"]
    assert shown(second) == ["Still open", "About B"]
    assert client.post(link, ASKED | {"thread": Thread.objects.last().pk}).status_code == 404


def test_a_clients_reply_reopens_a_thread(client, firm, link, project):
    client.post(link, ASKED)
    firm.put(thread_url(project, "resolution"), {"resolved": True})
    client.post(link, ASKED | {"thread": Thread.objects.get().pk})
    assert Thread.objects.get().resolved_at is None


def test_views_and_every_decision_are_on_record(client, firm, link):
    for visitor in [client, client, firm]:
        visitor.get(link)
    for outcome in ["changes_requested", "approved"]:
        client.post(link, {"name": "Client Rep", "outcome": outcome})

    assert list(Visit.objects.values_list("member", flat=True)) == ["Owner", ""]
    assert list(Decision.objects.values_list("outcome", flat=True)) == ["approved", "changes_requested"]
    assert "Approved" in firm.get("/").text


def test_each_side_is_emailed_in_its_language(client, firm, share, revision, settings, mailoutbox):
    settings.EMAIL_HOST = "localhost"
    link = share(revision, email="client@example.com", language="ja", password="a secret")
    client.post(link, {"password": "a secret"})
    client.post(link, ASKED | {"name": "Client\r\nRep"})
    firm.post(thread_url(revision.project, "comments"), {"text": "Yes."})
    client.post(link, {"name": "Client Rep", "outcome": "approved"})

    run_pending()
    sent = [(message.to[0], message.subject.isascii()) for message in mailoutbox]
    assert sent == [("client@example.com", False), ("owner@example.com", True)] * 2
    assert mailoutbox[1].subject.endswith("Client Rep")
    assert link in mailoutbox[0].body
    assert "a secret" not in mailoutbox[0].body
    assert '<html lang="ja">' in client.get(link).text


def test_an_email_that_was_not_sent_is_told_beside_its_link(firm, revision, settings, monkeypatch):
    def refuse(*_arguments):
        raise ConnectionRefusedError

    settings.EMAIL_HOST = "localhost"
    monkeypatch.setattr("django.core.mail.backends.locmem.EmailBackend.send_messages", refuse)
    form = {"label": "Client", "language": "en", "email": "client@example.com"}
    landing, _, anchor = firm.post(revision.get_absolute_url(), form, "multipart")["Location"].partition("#")
    assert "was sent" not in firm.get(landing).text

    run_pending()
    assert "The email was not sent" in firm.get(landing).text.partition(f'id="{anchor}"')[2]
    assert firm.get(f"/api/v1{landing}links/").json()[0]["email_state"] == "failed"


def test_a_link_sent_to_a_member_ends_with_their_membership(client, share, revision, editor):
    theirs, clients = share(revision, email="Editor@example.com"), share(revision, email="client@example.com")
    editor.membership.delete()
    assert [client.get(link).status_code for link in [theirs, clients]] == [404, 200]


def test_a_refused_form_keeps_the_password_that_was_typed(client, firm, revision):
    form = {"label": "Client", "language": "en", "password": "plant room", "expires_at": "2001-01-01"}
    refused = firm.post(revision.get_absolute_url(), form, "multipart").text
    assert "Choose today or a later day." in refused
    assert re.search(r'<input type="password"[^>]* value="plant room"', refused)
    assert not ReviewLink.objects.exists()


@pytest.mark.parametrize("ending", ["revoked_at", "expires_at"])
def test_an_ended_link_answers_in_its_language(client, share, revision, ending):
    link = share(revision, language="ja")
    ReviewLink.objects.update(**{ending: timezone.now()})
    page = client.get(link, headers={"Accept-Language": "en"})
    assert (page.status_code, '<html lang="ja">' in page.text) == (404, True)
    assert "This link has expired" not in page.text


def test_a_link_keeps_its_own_units_whoever_opens_it(client, firm, owner, share, revision):
    owner.units = "us"
    owner.save()
    by_default, chosen = share(revision), share(revision, units="jp")
    owner.units = "si"
    owner.save()
    for visitor in [client, firm]:
        pages = [visitor.get(f"{link}room/?id=office") for link in [by_default, chosen]]
        assert [page.context["boot"]["units"] for page in pages] == ["us", "jp"]


def test_a_rooms_page_says_nothing_of_the_rest_of_the_building(client, share, issue, make_project, design):
    design["note"] = design["rooms"][0]["note"] = "Fee dispute"
    alone = client.get(share(issue(make_project(design))) + "room/?id=office").text
    for number in range(20):
        room = design["rooms"][0] | {"id": f"other-{number}", "name": "Elsewhere"}
        design["rooms"].append(room)
        design.setdefault("sources", []).append(
            {"id": f"pump-{number}", "room": room["id"], "lw_db": [60] * 8, "distance_m": 2}
        )
    among_many = client.get(share(issue(make_project(design))) + "room/?id=office").text

    assert len(among_many) == len(alone)
    assert not any(word in among_many for word in ["Elsewhere", "pump-", "Fee dispute"])


def test_a_link_gives_the_route_sheets_workbook(client, link, monkeypatch):
    monkeypatch.setattr("projects.submittal.delivery.MOST_PAGES_AT_ONCE", 0)
    assert f"{link}report.pdf?preset=routes" in client.get(link).text
    waiting = client.get(f"{link}report.xlsx")["Location"]
    run_pending()
    assert f"{link}report.xlsx" in client.get(waiting).text
    answer = client.get(f"{link}report.xlsx")
    assert answer["Content-Type"].endswith("spreadsheetml.sheet")
    assert answer.content.startswith(b"PK")
