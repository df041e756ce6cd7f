"""Check the translations against the source.

usage: python scripts/translations.py [PATH ...]

Prints each string that has no translation as an entry to paste into a catalog of ductnoise/locale/<language>/,
then any translation that conflicts with another or changes its placeholders. Without paths it reads the whole
project and also lists translations that nothing uses. Exits 1 if it printed anything.
"""

import ast
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import polib
from build_assets import language_folders, visible
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ["ductnoise", "catalog", "projects", "templates", "static/src"]
Key = tuple[str, str]  # context, text

PLAIN_CALLS = {"_", "gettext", "gettext_lazy", "gettext_noop", "ngettext", "ngettext_lazy", "Message", "N_"}
CONTEXT_CALLS = {"pgettext", "pgettext_lazy", "npgettext"}
PY_STRING = r"""u?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
JS_STRING = r'("(?:[^"\\]|\\.)*")'
PLACEHOLDER = re.compile(r"\{\w+[^{}]*\}|%\(\w+\)\w")


def python_keys(source: str) -> Iterator[Key]:
    for call in ast.walk(ast.parse(source)):
        if not (isinstance(call, ast.Call) and isinstance(call.func, ast.Name)):
            continue
        first, second, *_ = [a.value if isinstance(a, ast.Constant) else None for a in call.args] + [None] * 2
        if call.func.id in CONTEXT_CALLS and second:
            yield str(first), str(second)
        elif call.func.id in PLAIN_CALLS and first:
            yield str(second) if call.func.id == "N_" and second else "", str(first)


def template_keys(source: str) -> Iterator[Key]:
    code = templatize(source)
    for text in re.findall(rf"(?:\bn?gettext|\b_)\({PY_STRING}", code):
        yield "", ast.literal_eval(text)
    for context, text in re.findall(rf"\bn?pgettext\({PY_STRING}, {PY_STRING}", code):
        yield ast.literal_eval(context), ast.literal_eval(text)


def browser_keys(source: str) -> Iterator[Key]:
    for text in re.findall(rf"\bt\(\s*{JS_STRING}", source):
        yield "", json.loads(text)
    for context, text in re.findall(rf"\btc\(\s*{JS_STRING},\s*{JS_STRING}", source):
        yield json.loads(context), json.loads(text)


READERS = {
    ".py": python_keys,
    ".html": template_keys,
    ".txt": template_keys,
    ".ts": browser_keys,
    ".tsx": browser_keys,
}


def used_keys(places: list[Path]) -> list[Key]:
    files = [file for place in places for file in (visible(place, "**/*") if place.is_dir() else [place])]
    readable = [file for file in files if file.suffix in READERS and "migrations" not in file.parts]
    return list(dict.fromkeys(key for f in readable for key in READERS[f.suffix](f.read_text("utf-8"))))


def problems(paths: list[str]) -> Iterator[str]:
    used = used_keys([ROOT / path for path in paths or SOURCES])
    for folder in language_folders():
        known: dict[Key, tuple[str, str]] = {}
        for path in visible(folder, "*.po"):
            for entry in polib.pofile(str(path)).translated_entries():
                key, text = (entry.msgctxt or "", entry.msgid), entry.msgstr or entry.msgstr_plural[0]
                if paths and key not in used:
                    continue
                if key in known:
                    yield f"# {path.name} ({text}) repeats {known[key][1]} ({known[key][0]}): {entry.msgid}"
                known[key] = text, path.name
                if set(PLACEHOLDER.findall(text)) != set(PLACEHOLDER.findall(entry.msgid_plural or key[1])):
                    yield f"# {path.name} changes the placeholders of: {entry.msgid}"
        for context, text in used:
            if (context, text) not in known:
                yield polib.POEntry(msgctxt=context or None, msgid=text).__unicode__(wrapwidth=0)
        for key in sorted(known.keys() - set(used)):
            yield f"# {known[key][1]} translates what nothing uses: {key[1]}"


if __name__ == "__main__":
    found = list(problems(sys.argv[1:]))
    print("\n".join(found), end="\n" if found else "")
    sys.exit(bool(found))
