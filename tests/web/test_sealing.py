import time
from datetime import timedelta

import pytest
from django.core.signing import b64_decode, b64_encode

from ductnoise.web.sealing import seal, unseal


def test_a_seal_opens_only_for_its_purpose_and_under_its_key(settings):
    sealed = seal({"link": "秘密"}, "email")
    assert unseal(sealed, "email") == {"link": "秘密"}
    assert unseal(sealed, "other") is None
    settings.SECRET_KEY = "another key"
    assert unseal(sealed, "email") is None


def test_a_seal_shows_neither_its_content_nor_that_it_equals_another():
    first, second = (b64_decode(seal("a secret link", "email").encode()) for _ in range(2))
    assert b"secret" not in first
    assert first[-16:] != second[-16:]


def test_a_seal_with_any_byte_altered_does_not_open():
    content = b64_decode(seal("a secret link", "email").encode())
    for at in range(len(content)):
        altered = content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]
        assert unseal(b64_encode(altered).decode(), "email") is None


@pytest.mark.parametrize("text", ["", "x", "秘密", "x" * 40, "x" * 200])
def test_what_is_no_seal_does_not_open(text):
    assert unseal(text, "email") is None


def test_a_seal_expires(monkeypatch):
    sealed, later = seal("a secret link", "page"), time.time() + 90
    monkeypatch.setattr(time, "time", lambda: later)
    assert unseal(sealed, "page", timedelta(minutes=2)) == "a secret link"
    assert unseal(sealed, "page", timedelta(minutes=1)) is None
