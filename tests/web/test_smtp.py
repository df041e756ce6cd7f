"""Each setting of DUCTNOISE_SMTP_SECURITY against a real mail server on loopback."""

import runpy
import socket
import ssl
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
import trustme
from aiosmtpd import controller, smtp

import ductnoise.settings
from ductnoise.web import mail

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH")


@pytest.fixture
def configure(settings, monkeypatch):
    def read(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(f"DUCTNOISE_SMTP_{name}", str(value))
        for name, value in runpy.run_path(ductnoise.settings.__file__).items():
            if name.startswith("EMAIL_"):
                setattr(settings, name, value)
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"

    return read


@pytest.fixture
def serve(configure, monkeypatch, tmp_path):
    """`serve(security)` starts a server that wants a login, and returns the list of what it receives."""
    authority, received = trustme.CA(), []
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))

    async def keep(server, session, envelope):
        is_encrypted = server.transport.get_extra_info("ssl_object") is not None
        received.append((envelope.rcpt_tos, is_encrypted))
        return "250 OK"

    def check_login(server, session, envelope, mechanism, given):
        return smtp.AuthResult(success=(given.login, given.password) == (b"noise", b"right"), handled=False)

    def start(security, certified_name="127.0.0.1"):
        tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        authority.issue_cert(certified_name).configure_cert(tls)
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        options = {"tls": {"ssl_context": tls}, "starttls": {"tls_context": tls}, "none": {}}[security]
        login = {"authenticator": check_login, "auth_required": True, "auth_require_tls": False}
        server = controller.Controller(
            SimpleNamespace(handle_DATA=keep), "127.0.0.1", port, ready_timeout=60, **login, **options
        )
        server.start()
        servers.callback(server.stop)
        configure(HOST="127.0.0.1", PORT=port, SECURITY=security, USER="noise", PASSWORD="right")
        return received

    with ExitStack() as servers:
        yield start


def outcome(user):
    mail.send(user.email, "password_reset", {"url": "https://example.com/"}, "ja", about=user)
    mail.send_waiting()
    return mail.latest_about(user).state


@pytest.mark.parametrize("security", ["starttls", "tls", "none"])
def test_an_email_arrives_with_the_right_password_only(serve, configure, owner, security):
    received = serve(security)
    assert outcome(owner) == "sent"
    configure(PASSWORD="wrong")
    assert outcome(owner) == "failed"
    assert received == [([owner.email], security != "none")]


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_nothing_goes_to_a_server_with_anothers_certificate(serve, owner, security):
    received = serve(security, "other.example.com")
    assert (outcome(owner), received) == ("failed", [])


def test_nothing_goes_in_the_clear_when_starttls_is_not_offered(serve, configure, owner):
    received = serve("none")
    configure(SECURITY="starttls")
    assert (outcome(owner), received) == ("failed", [])


@pytest.mark.parametrize(("security", "port"), [("", 587), ("starttls", 587), ("tls", 465)])
def test_the_default_port_follows_the_security(configure, settings, security, port):
    configure(SECURITY=security)  # the ports are those of RFC 8314
    assert port == settings.EMAIL_PORT
