from playwright.sync_api import expect

from ductnoise.accounts.models import ApiToken, Invitation
from ductnoise.web import mail

SUBMIT_TWICE = "button => { button.click(); setTimeout(() => button.click(), 10); }"


def test_a_double_click_invites_once_and_the_page_follows_the_email(
    page, settings, monkeypatch, check_accessibility
):
    settings.EMAIL_HOST = "127.0.0.1"
    page.goto("/team/")
    page.get_by_label("Email (optional)").fill("aki@example.com")
    page.get_by_role("button", name="Create an invitation link").evaluate(SUBMIT_TWICE)
    expect(page.get_by_label("Invitation link")).to_be_in_viewport()
    expect(page.get_by_text("The email is waiting to be sent.").first).to_be_in_viewport()

    monkeypatch.setattr(mail, "_deliver", lambda email: False)
    mail.send_waiting()
    expect(page.get_by_text("The email was not sent.").first).to_be_in_viewport()
    expect(page.get_by_label("Invitation link")).to_be_visible()
    check_accessibility(page)

    page.get_by_role("button", name="日本語").click()
    expect(page.get_by_text("メールを送信できませんでした。")).to_be_visible()
    assert Invitation.objects.count() == 1

    page.goto("/accounts/tokens/")
    page.locator("[name=name]").fill("CI")
    page.locator("main .primary").evaluate(SUBMIT_TWICE)
    expect(page.locator(".copy-box")).to_be_visible()
    page.reload()
    expect(page.locator(".copy-box")).to_have_count(0)
    assert ApiToken.objects.count() == 1
