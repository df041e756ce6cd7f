"""Secrets that must be kept for a moment, such as the link in an email that waits to be sent.

They are encrypted with the secret key, so that a copy of the database alone opens nothing.
"""

import hashlib
import json
import secrets
from datetime import timedelta
from typing import Any

from django.core import signing
from django.utils.crypto import salted_hmac


def seal(value: object, purpose: str) -> str:
    """`value` is anything that JSON can hold. It can be unsealed only for the same `purpose`."""
    nonce = secrets.token_urlsafe(24)
    hidden = signing.b64_encode(_mask(json.dumps(value).encode(), nonce)).decode()
    return _signer(purpose).sign(f"{nonce}.{hidden}")


def unseal(sealed: str, purpose: str, max_age: timedelta | None = None) -> Any:
    """None if it is too old, has been altered, or was sealed under another secret key."""
    try:
        nonce, hidden = _signer(purpose).unsign(sealed, max_age).split(".")
    except signing.BadSignature:
        return None
    return json.loads(_mask(signing.b64_decode(hidden.encode()), nonce))


def _signer(purpose: str) -> signing.TimestampSigner:
    return signing.TimestampSigner(salt=f"sealed {purpose}")


def _mask(content: bytes, nonce: str) -> bytes:
    """SHAKE-256 as a stream cipher, under a key that is used once. Masking twice gives the content back."""
    key = salted_hmac("sealing key", nonce, algorithm="sha256").digest()
    return bytes(a ^ b for a, b in zip(content, hashlib.shake_256(key).digest(len(content)), strict=True))
