import random
import re

import pytest

from projects.jobs import run_pending
from projects.models import Comment, Decision, ReviewLink, Thread
from projects.reviews.links import revoke
from projects.reviews.standing import Standing, standing_of

ASKED = {"name": "Client Rep", "subject": "silencer", "text": "Is this long enough?"}
APPROVED, OBJECTED = "approved", "changes_requested"


def decide(client, link, name, outcome):
    assert client.post(link, {"name": name, "outcome": outcome}).status_code == 302


def boxes(page):
    """The text of each box that holds some, by the box's id."""
    return dict(re.findall(r'<textarea id="([^"]+)"[^>]*>([^<]+)</textarea>', page.text))


def test_an_approval_never_hides_another_partys_objection(client, firm, share, revision):
    architect, builder = share(revision, label="Architect"), share(revision, label="Builder")
    decide(client, architect, "Ann", OBJECTED)
    decide(client, builder, "Ben", APPROVED)

    for url in ["/", f"/projects/{revision.project_id}/revisions/"]:
        page = firm.get(url).text
        assert ("Changes requested" in page, "Approved" in page) == (True, False)
    for page in [firm.get(revision.get_absolute_url()).text, client.get(builder).text]:
        assert (
            page.index("Changes requested") < page.index("Ann<") < page.index("Approved") < page.index("Ben<")
        )

    decide(client, architect, " ann", APPROVED)
    assert "Changes requested" not in firm.get("/").text
    assert "Earlier decisions, since replaced: 1" in client.get(builder).text


def test_only_the_objector_can_withdraw_an_objection(client, share, revision):
    first = share(revision, email="ann@example.com")
    decide(client, first, "Ann", OBJECTED)
    decide(client, first, "Her colleague", APPROVED)
    decide(client, share(revision), "Ann", APPROVED)
    revoke(ReviewLink.objects.first())
    assert standing_of(revision.pk).outcome == OBJECTED

    decide(client, share(revision, email="Ann@example.com"), "Ann", APPROVED)
    assert standing_of(revision.pk).outcome == APPROVED


@pytest.mark.parametrize("seed", range(20))
def test_a_revision_is_approved_only_if_every_partys_last_word_is(seed):
    chance, links = random.Random(seed), [ReviewLink(pk=number) for number in (1, 2)]
    made = [
        Decision(
            link=chance.choice(links), name=chance.choice("AB"), outcome=chance.choice([APPROVED, OBJECTED])
        )
        for _ in range(chance.randint(1, 8))
    ]
    last_words = {(each.link_id, each.name): each.outcome for each in made}
    standing = Standing.of(reversed(made))
    assert (standing.outcome == APPROVED) == (OBJECTED not in last_words.values())
    assert (len(standing.decisions), len(standing.replaced)) == (len(last_words), len(made) - len(last_words))


def test_a_refused_text_stays_in_its_own_box(client, link):
    for _ in range(2):
        client.post(link, ASKED)
    first = Thread.objects.first().pk

    reply = client.post(link, {"thread": first, "name": " ", "text": "My reply"})
    assert (reply.status_code, boxes(reply)) == (400, {f"reply-{first}": "My reply"})
    assert reply.text.count("<details open>") == 1
    assert boxes(client.post(link, ASKED | {"name": " ", "text": "New"})) == {"comment-text": "New"}
    assert boxes(client.post(link, {"outcome": APPROVED, "note": "Fine"})) == {"decision-note": "Fine"}


def test_a_reply_to_a_deleted_thread_can_be_sent_as_a_new_comment(client, link):
    page = client.post(link, {"thread": 999, "name": "Ann", "text": "My reply"})
    assert (page.status_code, boxes(page)) == (404, {"comment-text": "My reply"})


def test_the_firm_deletes_a_comment_and_the_thread_goes_with_its_last(client, firm, link, revision):
    client.post(link, ASKED)
    thread = Thread.objects.get()
    client.post(link, ASKED | {"thread": thread.pk, "text": "Sent in error"})
    first, second = Comment.objects.all()

    firm.post(f"{revision.get_absolute_url()}comments/{second.pk}/delete/")
    page = client.get(link).text
    assert (first.text in page, second.text in page, "/delete/" in page) == (True, False, False)
    url = f"/api/v1/projects/{revision.project_id}/threads/{thread.pk}/comments/{first.pk}/"
    assert firm.delete(url).status_code == 204
    assert not Thread.objects.exists()


def test_a_comment_of_another_project_cannot_be_deleted_through_this_one(
    client, firm, link, issue, make_project, design
):
    client.post(link, ASKED)
    other = issue(make_project(design))
    firm.post(f"{other.get_absolute_url()}comments/{Comment.objects.get().pk}/delete/")
    assert Comment.objects.exists()


def test_an_answer_is_emailed_with_the_live_link_of_whoever_asked(
    client, firm, share, issue, revision, settings, mailoutbox
):
    withdrawn = share(revision, email="client@example.com")
    client.post(withdrawn, ASKED)
    revoke(ReviewLink.objects.get())
    later = issue(revision.project, "B")
    live = share(later, email="Client@example.com")
    share(later, email="bystander@example.com")
    settings.EMAIL_HOST = "localhost"

    thread = Thread.objects.get().pk
    firm.post(f"/api/v1/projects/{revision.project_id}/threads/{thread}/comments/", {"text": "Yes."})
    run_pending()
    [email] = mailoutbox
    assert email.to == ["Client@example.com"]
    assert f"{live}#thread-{thread}" in email.body
    assert "Yes." in client.get(live).text


def test_a_comment_of_the_greatest_length_may_have_line_breaks(client, link):
    text = "\r\n".join(["x" * 39] * 100) + "x"  # 4,000 characters as a browser counts them
    assert client.post(link, ASKED | {"text": text}).status_code == 302
    assert len(Comment.objects.get().text) == 4000
    assert client.post(link, ASKED | {"text": text + "x"}).status_code == 400
