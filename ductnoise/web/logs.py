"""Logs that hold no secrets."""

import logging
import re

# Addresses whose next segment is itself the credential, and API tokens.
_SECRET = re.compile(r"(/(?:review|accounts/(?:setup|invitation|reset/[\w-]+))/|\bdn_)[\w-]{20,}")


class RedactingFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _SECRET.sub(r"\1[hidden]", super().format(record))


class WithoutBusyAnswers(logging.Filter):
    """Django logs every 5xx as an error. A 503 is ours on purpose, and any fault behind it is logged already."""

    def filter(self, record: logging.LogRecord) -> bool:
        return getattr(record, "status_code", None) != 503
