"""The consultant's own text: Markdown without raw HTML, with pictures and live tables and charts."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any

from django.utils.html import escape, format_html
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from markdown_it import MarkdownIt
from markdown_it.token import Token

Json = dict[str, Any]

LIVE_BLOCKS = ("results", "recommendations", "criteria", "margins", "site", "chart")

_LIVE = re.compile(r"\{\{ *([a-z_]+)(?: +([^{}\n]{1,200}))?\}\}")
_FIELD = re.compile(r"\{\{ *(project|client|number|firm) *\}\}")
_MARKER = re.compile(r"\{\{[^{}\n]{0,250}\}\}")
_PICTURE = re.compile(r"picture:([0-9a-f]{16})")
_LINK = re.compile(r"https?://|mailto:|picture:", re.IGNORECASE)
_ALIGNMENTS = {"text-align:right": "num", "text-align:center": "centred"}


@cache
def _markdown() -> MarkdownIt:
    markdown = MarkdownIt("commonmark", {"html": False, "breaks": True}).enable("table")
    markdown.validateLink = lambda url: bool(_LINK.match(url))  # type: ignore[method-assign]
    markdown.add_render_rule("image", _image)
    return markdown


def _image(_renderer: Any, tokens: list[Token], at: int, _options: Any, pictures: Mapping[str, str]) -> str:
    """Only a picture that was uploaded: no address is ever fetched."""
    caption, named = tokens[at].content, _PICTURE.fullmatch(str(tokens[at].attrs["src"]))
    if not named or named[1] not in pictures:
        return escape(_("[Missing picture: %(caption)s]") % {"caption": caption})
    html = '<img src="{}" alt="{}"><span class="caption">{}</span>'
    return format_html(html, pictures[named[1]], caption, caption)


def picture_keys(sections: Iterable[Json]) -> set[str]:
    return {key for section in sections for key in _PICTURE.findall(section["body"])}


def charted_ids(sections: Iterable[Json]) -> set[str]:
    found = (live for section in sections for live in _LIVE.finditer(section["body"]))
    return {live[2].strip() for live in found if live[1] == "chart" and live[2]}


def unknown_markers(body: str) -> list[str]:
    """What stands in double braces but will be printed as typed: it is misspelt, or a block inside a paragraph."""
    tokens = _markdown().parse(body)
    texts = (
        token.content
        for at, token in enumerate(tokens)
        if token.type == "inline" and not _live(tokens, at - 1)
    )
    return [marker for text in texts for marker in _MARKER.findall(text) if not _FIELD.fullmatch(marker)]


def figure_count(body: str) -> int:
    tokens = _markdown().parse(body)
    pictures = sum(child.type == "image" for token in tokens for child in token.children or ())
    return pictures + sum(_live(tokens, at) is not None for at in range(len(tokens)))


def sections_of(text: str) -> list[Json]:
    """A Markdown file cut at its first-level headings. Text before the first has an empty title."""
    tokens, lines = _markdown().parse(text), re.split(r"\r\n?|\n", text)
    heads = [("", 0, 0)] + [
        (tokens[at + 1].content, token.map[0], token.map[1])
        for at, token in enumerate(tokens)
        if (token.type, token.tag, token.level) == ("heading_open", "h1", 0) and token.map
    ]
    ends = [start for _title, start, _end in heads[1:]] + [len(lines)]
    sections = [
        {"title": title, "body": "\n".join(lines[start:end]).strip(), "leads": False}
        for (title, _head, start), end in zip(heads, ends, strict=True)
    ]
    return [each for each in sections if each["title"] or each["body"]]


def filled(text: str, fields: Mapping[str, str]) -> str:
    """A field without a value becomes words that still read as a sentence."""
    blank = {
        "client": _("the client"),
        "firm": _("the consultant"),
        "number": "–",
        "project": _("the project"),
    }
    return _FIELD.sub(lambda found: fields[found[1]] or blank[found[1]], text)


def blocks(body: str, fields: Mapping[str, str], pictures: Mapping[str, str]) -> Iterator[Json]:
    """Stretches of `html`, and between them each `live` block with its `subject` and its text as `typed`."""
    markdown = _markdown()
    tokens, start = markdown.parse(body), 0

    def html(some: list[Token]) -> Json:
        for token in some:
            _adapt(token, fields)
        return {"html": mark_safe(markdown.renderer.render(some, markdown.options, dict(pictures)))}

    for at in range(len(tokens)):
        if live := _live(tokens, at):
            yield html(tokens[start:at])
            yield {"live": live[1], "subject": (live[2] or "").strip(), "typed": live[0]}
            start = at + 3
    yield html(tokens[start:])


def _live(tokens: list[Token], at: int) -> re.Match[str] | None:
    if tokens[at].type != "paragraph_open" or tokens[at].level:
        return None
    found = _LIVE.fullmatch(tokens[at + 1].content)
    return found if found and found[1] in LIVE_BLOCKS else None


def _adapt(token: Token, fields: Mapping[str, str]) -> None:
    """To a document with headings of its own, and a policy that forbids inline styles."""
    if token.type.startswith("heading_"):
        token.tag = "h3" if token.tag <= "h2" else "h4"
    elif token.type == "table_open":
        token.attrs["class"] = "ruled"
    elif alignment := _ALIGNMENTS.get(str(token.attrs.pop("style", ""))):
        token.attrs["class"] = alignment
    for child in token.children or ():
        if child.type == "text":
            child.content = filled(child.content, fields)
