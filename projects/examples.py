"""The designs that ship with the application: a new firm's first projects, and templates for later ones."""

import json
from pathlib import Path
from typing import Any

import ductnoise
from ductnoise.accounts.models import Team, User
from ductnoise.web.language import current_language
from projects.designs import Design, create_project

_FOLDER = Path(ductnoise.__file__).parent / "examples"
_FIRST = "office"
_TEXTS = ("name", "note", "model", "speed")


def examples() -> dict[str, Design]:
    """With their names in the language of the request."""
    words = _words(current_language())

    def translated(part: dict[str, Any]) -> dict[str, Any]:
        return part | {key: words.get(part[key], part[key]) for key in _TEXTS if key in part}

    paths = sorted(_FOLDER.glob("[!.]*.json"), key=lambda path: (path.stem != _FIRST, path.stem))
    return {path.stem: json.loads(path.read_text("utf-8"), object_hook=translated) for path in paths}


def _words(language: str) -> dict[str, str]:
    """Each line of a language's file is an English text, a tab and its translation."""
    path = _FOLDER / f"{language}.tsv"
    lines = path.read_text("utf-8").splitlines() if path.exists() else []
    return dict(line.split("\t") for line in lines)


def template_choices() -> list[tuple[str, str]]:
    return [(key, design["name"]) for key, design in examples().items()]


def add_examples(team: Team, user: User, **_signal: Any) -> None:
    for design in reversed(examples().values()):  # the newest project is listed first
        create_project(team, design, user)
