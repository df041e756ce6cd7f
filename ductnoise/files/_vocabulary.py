"""The words of `vocabulary.toml`, as patterns for folded text."""

import re
import tomllib
from pathlib import Path

_TERMS: dict[str, dict[str, dict[str, list[str]]]] = tomllib.loads(
    Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8")
)
_WITHIN_WORDS = ("ja", "signs")


def words(whole: str, within: str = "") -> re.Pattern[str]:
    """`whole` must be a word of its own. `within` may be part of one, as Japanese has no spaces."""
    return re.compile(rf"(?<![a-z])(?:{whole or '(?!)'})(?![a-z])|{within or '(?!)'}")


def term(*names: str) -> re.Pattern[str]:
    """Any word for any of the terms, such as "level.power"."""
    entries = [
        (language in _WITHIN_WORDS, entry)
        for group, _, name in (each.partition(".") for each in names)
        for language, own in _TERMS[group][name].items()
        for entry in own
    ]
    return words(*("|".join(entry for flag, entry in entries if flag == wanted) for wanted in (False, True)))


def terms(group: str) -> dict[str, re.Pattern[str]]:
    """Each term of a group, in the file's order."""
    return {name: term(f"{group}.{name}") for name in _TERMS[group]}
