"""The submittal as HTML: for WeasyPrint, or for a browser's Print command."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from django.conf import settings
from django.template import Context, Engine
from django.utils import translation
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from ductnoise.drawings.text import shortened
from ductnoise.web.language import override_units
from projects.submittal._chapters import Chapters
from projects.submittal._columns import HEADS
from projects.submittal._cover import cover
from projects.submittal._piece import Piece
from projects.submittal.dossier import Dossier, Json, png_url
from projects.submittal.options import PAPERS, Options


@cache
def _engine() -> Engine:
    libraries = {"i18n": "django.templatetags.i18n"}
    folders: Any = settings.TEMPLATES[0]["DIRS"]
    return Engine(
        dirs=folders,
        libraries=libraries,
        builtins=["projects.submittal._filters", "projects.submittal._columns"],
    )


def _render(name: str, context: Json) -> SafeString:
    return _engine().get_template(f"submittal/{name}").render(Context(context, use_l10n=False))


def render_part(template: str, context: Json) -> SafeString:
    return _render(f"{template}.html", context | {"band_names": HEADS})


def _css_string(text: str) -> SafeString:
    return mark_safe('"' + "".join(f"\\{ord(character):06x}" for character in text) + '"')


@contextmanager
def wording_of(options: Options) -> Iterator[None]:
    """The submittal's language and units, which need not be the user's."""
    with translation.override(options.language), override_units(options.units):
        yield


class Markup:
    """Use it inside `wording_of`."""

    def __init__(self, dossier: Dossier, options: Options, *, for_browser: bool = False) -> None:
        self.title, self.options, self.chapters = dossier.title, options, Chapters(dossier, options)
        self._common = {"units": options.units, "text_units": dossier.text_units, "for_browser": for_browser}
        self._common |= {"has_cases": "cases" in dossier.analysis, "has_report": options.has_report}
        self._common["after_route_sheets"] = options.wants(
            "route_sheets"
        )  # a page that is signed holds nothing else
        self.name = f"{self.title.name} – {self.issue}"

    @property
    def issue(self) -> str:
        return _("Revision %(letter)s") % {"letter": self.title.letter} if self.title.letter else _("DRAFT")

    @property
    def draft_mark(self) -> str:
        return "" if self.title.letter else _("DRAFT")

    @property
    def kind(self) -> str:
        return _("Noise control report") if self.options.has_report else _("Noise control calculation")

    def running_texts(self) -> dict[str, str]:
        """What heads and foots each page, and the words around its number."""
        title = self.title
        footer = [shortened(title.firm, 28), shortened(title.number, 12), self.issue, title.dated.isoformat()]
        before, between, after = (_("Page %(page)s of %(pages)s") % {"page": "|", "pages": "|"}).split("|")
        return {
            "header": shortened(title.name, 30),
            "footer": " · ".join(filter(None, footer)),
            "draft": self.draft_mark,
            "before": before,
            "between": between,
            "after": after,
        }

    def stylesheet(self) -> SafeString:
        """Only for a browser does it number the pages. A part of a PDF cannot know how many the others have."""
        context: Json = {key: text and _css_string(text) for key, text in self.running_texts().items()}
        context |= {
            "paper": PAPERS[self.options.paper],
            "numbered": self._common["for_browser"],
            "static_url": settings.STATIC_URL,
        }
        return mark_safe(
            _render("page.css", context) + _render("submittal.css", {}) + _render("route.css", {})
        )

    def front(self, pages: Mapping[str, int]) -> list[SafeString]:
        """The cover and the contents. `pages` gives the page of each anchor, if they are known."""
        contents = [(heading, pages.get(heading.anchor, "")) for heading in self.chapters.headings]
        context = {"title": self.title, "logo": png_url(self.title.logo), "contents": contents}
        context |= cover(self.title) | {"kind": self.kind}
        return [
            _render(f"{name}.html", context) for name in ("cover", "contents") if self.options.wants(name)
        ]

    def body(self, pieces: Sequence[Piece]) -> list[SafeString]:
        return [render_part(piece.template, piece.context() | self._common) for piece in pieces]

    def document(self, sections: Sequence[SafeString], **more: object) -> SafeString:
        return _render(
            "document.html",
            {"language": self.options.language, "name": self.name, "sections": sections} | more,
        )

    def page_numbers(self, wide: Sequence[bool], first: int) -> SafeString:
        return self.document([_render("page_numbers.html", {"pages": wide, "first": first})])
