"""The submittal as a Word document, from the same HTML as its PDF."""

import io
import re
from collections.abc import Callable
from datetime import datetime, time
from typing import Any

import docx
from django.utils.translation import gettext as _
from docx.enum.section import WD_ORIENT
from docx.shared import Mm
from lxml import html

from ductnoise.drawings.text import printable
from projects.submittal._markup import Markup, wording_of
from projects.submittal._word_body import Body
from projects.submittal._word_styles import add_field, field_mark, set_styles
from projects.submittal.dossier import Dossier
from projects.submittal.options import Options

_PAPERS_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}
_MARGINS_MM = {"left": 16, "right": 14, "top": 21, "bottom": 18}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def make_word(
    dossier: Dossier, options: Options, progress: Callable[[float], None] = lambda _: None
) -> bytes:
    document = docx.Document()
    set_styles(document)
    with wording_of(options):
        markup = Markup(dossier, options, for_browser=True)
        body, pieces = Body(document, markup.stylesheet()), markup.chapters.pieces
        _set_page(document.sections[0], markup, wide=False)

        def write(text: str) -> None:
            for section in html.fragments_fromstring(_NOT_IN_XML.sub(" ", text).strip()):
                wide, is_first = "wide" in section.classes, not body.has_begun
                if wide != (document.sections[-1].orientation == WD_ORIENT.LANDSCAPE):
                    _set_page(document.sections[0] if is_first else document.add_section(), markup, wide=wide)
                elif not is_first and ("follows" not in section.classes or body.is_after_front):
                    body.break_page()
                body.write(section)

        if options.wants("cover"):
            document.sections[0].different_first_page_header_footer = True
            write(markup.front({})[0])
        if options.wants("contents") and pieces:
            _contents(document, markup, new_page=body.has_begun)
            body.has_begun = True
        body.is_after_front = True
        for done, piece in enumerate(pieces):
            progress(done / len(pieces))
            write(markup.body([piece])[0])
            body.is_after_front = False
        about = document.core_properties
        about.title, about.subject = printable(markup.name)[:255], markup.kind
    about.author, about.comments, about.last_modified_by = printable(dossier.title.firm)[:255], "", ""
    about.created = about.modified = datetime.combine(dossier.title.dated, time())
    document.save(content := io.BytesIO())
    return content.getvalue()


def _set_page(section: Any, markup: Markup, *, wide: bool) -> None:
    width, height = _PAPERS_MM[markup.options.paper][:: -1 if wide else 1]
    section.orientation = WD_ORIENT.LANDSCAPE if wide else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = Mm(width), Mm(height)
    section.different_first_page_header_footer = False
    for side, margin in _MARGINS_MM.items():
        setattr(section, f"{side}_margin", Mm(margin))
    section.header_distance = section.footer_distance = Mm(9)
    texts, lines = markup.running_texts(), []
    for part, left in ((section.header, texts["header"]), (section.footer, texts["footer"])):
        part.is_linked_to_previous = False
        lines.append(part.paragraphs[0].clear())
        lines[-1].paragraph_format.tab_stops.add_tab_stop(Mm(width - 30), alignment=2)
        lines[-1].add_run(f"{left}\t")
    header, footer = lines
    header.add_run(texts["draft"], "Strong")
    footer.add_run(texts["before"])
    add_field(footer, "PAGE")
    footer.add_run(texts["between"])
    add_field(footer, "NUMPAGES")
    footer.add_run(texts["after"])


def _contents(document: Any, markup: Markup, *, new_page: bool) -> None:
    """A table of contents of Word's own. It gains its page numbers when the user updates it."""
    document.add_paragraph(_("Contents"), "TOC Heading").paragraph_format.page_break_before = new_page
    for k, heading in enumerate(markup.chapters.headings):
        line = document.add_paragraph(style=f"toc {heading.level}")
        if k == 0:
            field_mark(line, "begin", r'TOC \o "1-2" \h')
        line.add_run(f"{heading.number}\u2002{printable(heading.title)}")
    field_mark(line, "end")
