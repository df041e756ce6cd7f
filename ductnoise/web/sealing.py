"""Secrets that must be kept for a moment, such as the link in an email that waits to be sent.

They are encrypted with the secret key, so that a copy of the database alone opens nothing.
"""

import json
import time
from datetime import timedelta
from typing import Any

from django.core.signing import b64_decode, b64_encode
from django.utils.crypto import salted_hmac
from nacl.exceptions import CryptoError
from nacl.secret import SecretBox


def seal(value: object, purpose: str) -> str:
    """`value` is anything that JSON can hold. It can be unsealed only for the same `purpose`."""
    return b64_encode(_box(purpose).encrypt(json.dumps([time.time(), value]).encode())).decode()


def unseal(sealed: str, purpose: str, max_age: timedelta | None = None) -> Any:
    """None if it is too old, has been altered, or was sealed under another secret key."""
    try:
        sealed_at, value = json.loads(_box(purpose).decrypt(b64_decode(sealed.encode())))
    except (CryptoError, ValueError):
        return None
    return value if max_age is None or time.time() - sealed_at <= max_age.total_seconds() else None


def _box(purpose: str) -> SecretBox:
    return SecretBox(salted_hmac("sealing key", purpose, algorithm="sha256").digest())
