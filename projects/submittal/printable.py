"""The submittal as one web page, for a browser to print."""

import base64
import hashlib

from django.http import HttpResponse
from django.template.loader import render_to_string

from ductnoise.web.middleware import CONTENT_SECURITY_POLICY
from projects.submittal._markup import Markup, wording_of
from projects.submittal.dossier import Dossier
from projects.submittal.options import Options
from projects.submittal.pango import can_make_pdf, how_to_install_pango


def printable_page(dossier: Dossier, options: Options, links: dict[str, str]) -> HttpResponse:
    """`links` may give the addresses of the `pdf` and of the page to go `back` to. The bar is not printed."""
    bar = render_to_string(
        "submittal/bar.html", links | {"has_pango": can_make_pdf(), "install": how_to_install_pango()}
    )
    with wording_of(options):
        markup = Markup(dossier, options, for_browser=True)
        style = markup.stylesheet()
        sections = markup.front({}) + markup.body(markup.chapters.pieces)
        html = markup.document(sections, style=style, bar=bar, watermark=markup.draft_mark)
    # The running header is part of the style sheet, so that cannot be a static file. It is let in by its hash.
    digest = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
    policy = CONTENT_SECURITY_POLICY.replace("style-src 'self'", f"style-src 'sha256-{digest}'")
    return HttpResponse(html, headers={"Content-Security-Policy": policy})
