"""The submittal as a PDF. It is laid out in parts of a few dozen pages, because a layout takes much memory."""

import threading
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.utils.html import escape
from django.utils.safestring import SafeString

from projects.submittal._binding import PrintedPages, bind
from projects.submittal._markup import Markup, wording_of
from projects.submittal._piece import Piece
from projects.submittal.dossier import Dossier
from projects.submittal.options import Options
from projects.submittal.pango import can_make_pdf
from projects.submittal.weasyprint_extras import font_configuration, missing_letters

PAGES_PER_PART = 40

_BASE_URL = "https://ductnoise.invalid"  # only gives relative addresses a form; nothing is requested
_FONTS = ("NotoSansJP-Regular.ttf", "NotoSansJP-Bold.ttf")
_MOST_LETTERS_TRIED = 500
_trying_letters = threading.Lock()


def make_pdf(dossier: Dossier, options: Options, progress: Callable[[float], None] = lambda _: None) -> bytes:
    """The same dossier and options give the same file."""
    if not can_make_pdf():
        raise OSError("Pango is not installed")
    with font_configuration() as fonts, wording_of(options):
        markup = Markup(dossier, options)
        press, done = _Press(markup, fonts), 0.0
        parts: list[PrintedPages] = []
        total = sum(piece.pages for piece in markup.chapters.pieces)
        for pieces in _parts(markup.chapters.pieces):
            progress(0.95 * done / total)
            parts.append(press.print(markup.body(pieces)))
            done += sum(piece.pages for piece in pieces)
        progress(0.95)
        parts = _front(press, markup, parts) + parts or [press.print([])]
        wide = [is_wide for part in parts for is_wide in part.wide]
        numbers = press.page_numbers(wide, first=2 if options.wants("cover") else 1)
        about = {
            "/Title": markup.name,
            "/Subject": markup.kind,
            "/Author": dossier.title.firm,
        }
        return bind(parts, numbers, markup.chapters.headings, about, options.language)


def letters_without_font(text: str) -> str:
    """The letters of a text that neither our font nor any of this machine's can print."""
    unusual = sorted({c for c in text if not c.isascii() and c.isprintable()} - _own_letters())
    if not unusual or not can_make_pdf():
        return ""
    with _trying_letters:  # those who ask at once find the first one's answer
        return _boxed(" ".join(unusual[:_MOST_LETTERS_TRIED]))


@cache
def _own_letters() -> frozenset[str]:
    from fontTools.ttLib import TTFont

    with TTFont(_font_folder() / _FONTS[0], lazy=True) as font:
        return frozenset(map(chr, font.getBestCmap()))


@lru_cache(maxsize=64)
def _boxed(letters: str) -> str:
    import weasyprint

    with missing_letters() as missing:
        weasyprint.HTML(string=f"<p>{escape(letters)}", url_fetcher=own_files_only()).write_pdf()
    return " ".join(sorted(missing))


def _font_folder() -> Path:
    return Path(str(settings.STATICFILES_DIRS[0])) / "fonts"


def font_files() -> list[Path]:
    return [_font_folder() / name for name in _FONTS]


def _parts(pieces: Sequence[Piece]) -> Iterator[list[Piece]]:
    part: list[Piece] = []
    for piece in pieces:
        if part and sum(each.pages for each in part) + piece.pages > PAGES_PER_PART:
            yield part
            part = []
        part.append(piece)
    if part:
        yield part


def _front(press: "_Press", markup: Markup, body: Sequence[PrintedPages]) -> list[PrintedPages]:
    """The contents count their own pages, so they are set again if they take more than was assumed."""
    assumed = len(markup.front({}))
    while assumed:
        pages: dict[str, int] = {}
        before = assumed
        for part in body:
            pages |= {anchor: before + page + 1 for anchor, (page, _) in part.anchors.items()}
            before += len(part.wide)
        front = press.print(markup.front(pages))
        if len(front.wide) == assumed:
            return [front]
        assumed = len(front.wide)
    return []


def own_files_only() -> Any:
    """A fetcher for WeasyPrint that gives our fonts and PNGs held in the address itself, and nothing else."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    fonts = {f"{_BASE_URL}{settings.STATIC_URL}fonts/{name}": _font_folder() / name for name in _FONTS}

    class OwnFiles(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in fonts:
                return URLFetcherResponse(url, fonts[url].read_bytes())
            if url.startswith("data:image/png;base64,"):
                return super().fetch(url, headers)
            raise ValueError(f"A submittal does not load {url[:80]}")

    if missing := [str(path) for path in fonts.values() if not path.exists()]:
        raise FileNotFoundError(
            f"Japanese would print as boxes without {missing[0]}: run scripts/build_assets.py"
        )
    return OwnFiles(allowed_protocols={"data"})


class _Press:
    def __init__(self, markup: Markup, fonts: Any) -> None:
        import weasyprint

        self._markup, self._fonts = markup, fonts
        self._place = {"base_url": _BASE_URL, "url_fetcher": own_files_only()}
        self._style = weasyprint.CSS(string=markup.stylesheet(), font_config=self._fonts, **self._place)

    def _lay_out(self, html: str) -> Any:
        import weasyprint

        return weasyprint.HTML(string=html, **self._place).render(self._fonts, stylesheets=[self._style])

    def print(self, sections: Sequence[SafeString]) -> PrintedPages:
        return PrintedPages.of(self._lay_out(self._markup.document(sections)))

    def page_numbers(self, wide: Sequence[bool], first: int) -> bytes:
        """Pages that are blank but for their number, to be laid over the others."""
        return bytes(self._lay_out(self._markup.page_numbers(wide, first)).write_pdf())
